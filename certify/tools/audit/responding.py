"""`certify.respond`: Player II's best response."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Literal

from certify.methods.failures import noting
from certify.methods.run import DEFAULT_TIME_LIMIT
from certify.plays import play_as_json
from certify.tools.audit.claims import opened, read_claim, read_player1, with_peers
from certify.tools.audit.measuring import (
    Measure,
    amounts_taken,
    measure_picks,
    measure_player1,
    seconds_allowed,
)
from certify.tools.audit.policies import read_moves
from games.game import Game
from games.picks import Picks
from games.reading.errors import BadInput, Rejected
from games.reading.numbers import write_number


@dataclass(frozen=True, kw_only=True)
class Response:
    """Player II's response to a strategy of Player I.

    Attributes:
        play: A legal play.
        payoff: Its exact payoff.
        bound: No play does better for him than this.
        status: "optimal" if the payoff equals the bound, and otherwise "bounded".
        changes: How the strategy that was answered differs from the one written.
        assumption: What a user's own code is trusted for, if anything.
        notes: The choices that were made on the way.
    """

    play: Any
    payoff: Fraction
    bound: Fraction
    changes: tuple[str, ...]
    assumption: str | None
    notes: tuple[str, ...]

    @property
    def status(self) -> Literal["optimal", "bounded"]:
        return "optimal" if self.payoff == self.bound else "bounded"

    def to_json(self) -> dict[str, Any]:
        """The response as `certify respond --json` prints it."""
        return {
            "play": play_as_json(self.play),
            "payoff": write_number(self.payoff),
            "status": self.status,
            "bound": write_number(self.bound),
            "changes": list(self.changes),
            "assumption": self.assumption,
            "notes": list(self.notes),
        }


def respond(game: Game, claim: Any, *, time_limit: Any = None) -> Response:
    """Find Player II's best response to a strategy of Player I.

    Args:
        game: A game.
        claim: A dict, a path or a result, whose `player1` is her strategy.
        time_limit: If the best response is NP-hard and so many seconds do not suffice, the best play found
            is returned.

    Raises:
        BadInput: `player1` is missing, or is no strategy of this game.
    """
    seconds, notes = seconds_allowed(time_limit), list[str]()
    game, claim = with_peers(game, claim)
    with opened(claim, notes) as document:
        if not isinstance(document, Mapping) or "player1" not in (str(k).strip().lower() for k in document):
            raise BadInput('the claim must be an object with the key "player1", the strategy to respond to')
        read = read_claim(game, document, [])
        if isinstance(read.player1, str):
            raise BadInput("player1: a response needs probabilities, not the name of a strategy")
        try:
            measure, repairs = _measure(game, read.player1)
        except Rejected as error:
            raise BadInput(str(error)) from None
    with noting(notes):
        seconds = DEFAULT_TIME_LIMIT if seconds is None else seconds
        bound, payoff, play = measure(seconds, read.witness, seconds)
    changes = (*read.changes, *repairs)
    return Response(
        play=play,
        payoff=payoff,
        bound=bound,
        changes=changes,
        assumption=game.assumption,
        notes=(*game.notes, *notes, *changes),
    )


def _measure(game: Game, player1: Any) -> tuple[Callable[..., Measure], tuple[str, ...]]:
    """What measures the strategy, as `measure_player1` does; and how the strategy was mended."""
    if isinstance(game, Picks):
        moves = read_moves(game.strategies, player1, "player1")
        return partial(measure_picks, game, amounts_taken(game, moves.form)), moves.repairs
    shares = read_player1(game, player1)
    return partial(measure_player1, game, shares.probabilities), shares.repairs
