"""What a solve returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

import certify
from certify.checker.certificate import Choice, Player1, Player2, Ranges
from certify.methods.run import Progress
from certify.plays import play_as_json
from certify.solving.guarantee import Guarantee
from certify.solving.writing import write_strategies
from games.game import Game
from games.reading.limits import MAX_WORK
from games.reading.numbers import write_number


@dataclass(frozen=True, kw_only=True)
class Result:
    """Bounds on a game's value, and the strategies that the checker found to secure them.

    Attributes:
        value: The value if the bounds are equal, and otherwise None.
        lower: A number that the value is at least.
        upper: A number that the value is at most.
        status: "optimal" if the bounds are equal, and otherwise "bounded".
        reason: Why the bounds are no tighter, or None if they are equal.
        player1: A dict from each row's name to its probability, without the rows of probability 0.
        player2: A list of pairs `(probability, play)`. In a very large game, or one with picks, a strategy
            may instead have a compact form, as in a certificate.
        proof: "proved", or "conditional" if the bounds rest on a user's own code.
        assumption: What a conditional result rests on.
        certificate: The certificate as JSON data, or None if the result is conditional.
        steps: A limit that is enough for `certify.check`. It is the default, `10**9`, unless a note says so.
        game: The game that was solved.
        notes: The choices that were made in reading and solving it.
        method: The method that was used.
        rounds: The number of its rounds.
        trace: The bounds by round, thinned to at most a thousand entries. They are not checked.
        guarantee: The verdict on the promise of one of the paper's methods, or None for `exact`.
        ranges: If asked for, each row's least and greatest probability over Player I's optimal strategies.
        unique: Whether she has only one optimal strategy, or None without `ranges`.
        player2_ranges: The same ranges for a matrix game's columns.
        player2_unique: Whether Player II has only one optimal strategy in such a game.
    """

    game: Game
    lower: Fraction
    upper: Fraction
    player1: Player1 = field(repr=False)
    player2: Player2 = field(repr=False)
    method: str
    rounds: int
    reason: str | None
    certificate: dict[str, Any] | None = field(repr=False)
    steps: int = field(default=MAX_WORK, repr=False)
    notes: tuple[str, ...] = ()
    trace: tuple[Progress, ...] = field(default=(), repr=False)
    guarantee: Guarantee | None = None
    ranges: Ranges | None = field(default=None, repr=False)
    player2_ranges: Ranges | None = field(default=None, repr=False)

    @property
    def unique(self) -> bool | None:
        """Whether Player I has only one optimal strategy; None without `ranges`."""
        return _is_unique(self.ranges)

    @property
    def player2_unique(self) -> bool | None:
        return _is_unique(self.player2_ranges)

    @property
    def status(self) -> Literal["optimal", "bounded"]:
        return "optimal" if self.lower == self.upper else "bounded"

    @property
    def value(self) -> Fraction | None:
        """The value, if the bounds pin it down."""
        return self.lower if self.lower == self.upper else None

    @property
    def proof(self) -> Literal["proved", "conditional"]:
        return "proved" if self.assumption is None else "conditional"

    @property
    def assumption(self) -> str | None:
        """What a conditional result rests on."""
        return self.game.assumption

    def to_json(self) -> dict[str, Any]:
        """The result as `certify solve --json` prints it."""
        return {
            "status": self.status,
            "proof": self.proof,
            "lower": write_number(self.lower),
            "upper": write_number(self.upper),
            "value": None if self.value is None else write_number(self.value),
            "method": self.method,
            "rounds": self.rounds,
            "reason": self.reason,
            "assumption": self.assumption,
            "game": self.game.describe(),
            "notes": list(self.notes),
            **({} if self.guarantee is None else {"guarantee": self.guarantee.to_json()}),
            **_written_ranges("", self.ranges),
            **_written_ranges("player2_", self.player2_ranges),
            **write_strategies(self.player1, self._plain_player2()),
        }

    def _plain_player2(self) -> Player2:
        if not isinstance(self.player2, list):
            return self.player2
        return [Choice(share, play_as_json(play)) for share, play in self.player2]

    def _repr_html_(self) -> str:
        view: str = certify._notebook_view(self)
        return view


def _is_unique(ranges: Ranges | None) -> bool | None:
    return None if ranges is None else all(least == greatest for least, greatest in ranges.values())


def _written_ranges(prefix: str, ranges: Ranges | None) -> dict[str, Any]:
    if ranges is None:
        return {}
    written = {name: list(map(write_number, ends)) for name, ends in ranges.items()}
    return {f"{prefix}ranges": written, f"{prefix}unique": _is_unique(ranges)}
