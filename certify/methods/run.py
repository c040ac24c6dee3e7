"""One solve in progress: the best strategy so far for each player, and when to stop."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from certify.methods.clock import Stop
from certify.methods.responder import Proof, Responder
from games.game import Game, Play
from games.guarantees import best_row, mixed_payoffs, player1_guarantee
from games.reading.numbers import Exact

DEFAULT_TIME_LIMIT = 45.0
"""Seconds of search for a game whose best response is NP-hard, unless the user gives a limit."""

MOST_LISTED_LOCATIONS = 2000
"""Past this size, a mix that has a compact form is not listed play by play."""


class Progress(NamedTuple):
    """The bounds after some rounds. They are proved only when the run ends."""

    round: int
    lower: Fraction | None
    upper: Fraction | None


class Side(NamedTuple):
    """A strategy and what it guarantees.

    Player I's is a probability for each row. Player II's is a list of (probability, play), or a
    compact form. Either may be the name of a strategy.
    """

    guarantee: Fraction
    strategy: Any
    witness: Any = None


class Run:
    """Keeps the best offer for each player, so a solver may be cut off at any instruction."""

    def __init__(
        self,
        responder: Responder[Any],
        gap: Fraction | None = None,
        watch: Callable[[Progress], None] | None = None,
    ) -> None:
        self.responder, self.clock, self.watch = responder, responder.clock, watch
        self.game: Game = responder.game
        if self.clock.deadline == math.inf and responder.hard:
            self.clock.allow(DEFAULT_TIME_LIMIT - self.clock.elapsed)
        self.gap = self.responder.default_gap if gap is None else gap
        self.player1: Side | None = None
        self.player2: Side | None = None
        self.rounds = 0
        self.notes: list[str] = []
        self.errands: list[Callable[[], None]] = []
        """What each `tick` does besides, such as saving or hearing from other processes."""
        self.given_plays: list[Play] = []
        """The plays of an earlier run or of other processes, as they come. Column generation uses them."""
        self.given_player1: Sequence[Fraction] | None = None
        """An earlier run's probabilities for Player I."""
        self.focus: int | None = None
        """The one player whose strategy this process is to improve, while others see to the rest."""
        self.seed = 0
        """Differs between processes that have the same focus."""

    @property
    def bounds(self) -> tuple[Fraction | None, Fraction | None]:
        """The lower and the upper bound so far."""
        first, second = (side.guarantee if side else None for side in (self.player1, self.player2))
        return (first, second) if self.game.sign > 0 else (second, first)

    @property
    def is_settled(self) -> bool:
        """Whether the bounds are as close as was asked for."""
        lower, upper = self.bounds
        return lower is not None and upper is not None and within_gap(lower, upper, self.gap)

    def keep_player1(self, side: Side) -> None:
        """Keep Player I's strategy if it is the best so far. The checker will test its guarantee."""
        if self.player1 is None or self.game.sign * (side.guarantee - self.player1.guarantee) > 0:
            self.player1 = side

    def keep_player2(self, side: Side) -> None:
        """The same for Player II."""
        if self.player2 is None or self.game.sign * (side.guarantee - self.player2.guarantee) < 0:
            self.player2 = side

    def offer_player1(self, shares: Sequence[Exact], witness: object = None) -> None:
        """Offer a strategy in proportion to `shares`, valued by the game's own rule."""
        strategy = normalised(shares)
        guarantee = player1_guarantee(self.game, strategy, witness, self.clock.meter())
        self.keep_player1(Side(guarantee, strategy, witness))

    def prove_player1(self, shares: Sequence[Exact], seconds: float) -> Proof:
        """Offer a strategy in proportion to `shares`, with the best witness found in `seconds`."""
        strategy = normalised(shares)
        weights, divisor = self.game.weigh(strategy)
        proof = self.responder.prove(weights, min(seconds, self.clock.remaining))
        self.keep_player1(Side(Fraction(proof.bound, divisor), strategy, proof.witness))
        return proof

    def offer_player2(self, shares: Mapping[Play, Exact]) -> None:
        """Offer a mix of plays in proportion to `shares`."""
        mix = [(share, play) for share, play in zip(normalised(list(shares.values())), shares) if share]
        self.keep_player2(
            Side(best_row(self.game, *mixed_payoffs(self.game, mix, self.clock.meter()))[0], mix)
        )

    def tick(self) -> None:
        """Show progress, and raise Stop if the bounds are close enough or the time is up."""
        for errand in self.errands:
            errand()
        if self.watch:
            self.watch(Progress(self.rounds, *self.bounds))
        if self.is_settled:
            raise Stop("gap reached")
        self.clock.check()


def normalised(shares: Sequence[Exact]) -> list[Fraction]:
    """Probabilities in proportion to shares that are >= 0 and not all 0."""
    total = Fraction(sum(shares))
    return [Fraction(share) if total == 1 else share / total for share in shares]


def within_gap(lower: Fraction, upper: Fraction, gap: Fraction | None) -> bool:
    return gap is not None and upper - lower <= gap * min(abs(lower), abs(upper))
