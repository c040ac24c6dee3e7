"""What the oracles of PREC and SUB share: the exact rule's best order, and heuristics past its reach."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from certify.families.orders.tracing import cheapest_steps
from certify.methods.clock import Clock, Stop
from certify.methods.responder import G, Oracle, Proof, Responder
from certify.methods.run import Run
from games.reading.errors import TooLarge
from games.reading.limits import MAX_WORK
from games.reading.numbers import Exact
from games.rules.set_orders import SetCosts, backwards

Order = tuple[int, ...]

INSTANT_STEPS = 20_000
QUICK_STEPS = 1_000_000
BRIEF_STEPS = 10_000_000
CHECK_STEPS = 80_000_000
"""The work that a witness may always leave to the checker."""
STEP_SECONDS = 1e-7


class OrderResponder(Responder[G]):
    """The oracles of a game in which the exact rule's work depends on which locations have weight."""

    def __init__(self, game: G, clock: Clock) -> None:
        super().__init__(game, clock)
        self.bounding_steps = self.closing_steps = CHECK_STEPS + (clock.room - MAX_WORK) * 9 // 10
        """The most work that a witness may leave to the checker, for a bound and for the optimum."""

    @abstractmethod
    def exact_steps(self, weights: Sequence[int]) -> int:
        """About the exact rule's work, or any number past the clock's `room`."""

    @abstractmethod
    def set_costs(self, weights: Sequence[int]) -> tuple[list[int], SetCosts]:
        """The locations that have weight, and what the exact rule knows of them."""

    @abstractmethod
    def completed(self, wished: Sequence[int]) -> Order:
        """A play that reaches each of these locations as soon as searching them in this order does."""

    @abstractmethod
    def searched(self, weights: Sequence[int], start: Order | None = None) -> Order:
        """A play from local search, which begins at `start` or else at a greedy order."""

    @abstractmethod
    def box_costs(self, rows: Sequence[int]) -> Sequence[Exact]:
        """Costs for these rows, such that they take at least as long to search as boxes of those costs."""

    @abstractmethod
    def box_witness(self, rows: Sequence[int], weights: Sequence[int]) -> Any:
        """The witness for that, in about linear time."""

    def explore(self, weights: Sequence[int], play: Order, width: int) -> bool:
        """Search so widely for orders about as good as `play`. False if there is no such search."""
        return False

    def offer_mixed_hider(self, run: Run, useful: Sequence[int], seconds: float) -> None:
        """Offer the Hider for whom the rule `spectral` proves most, if this game has that rule."""

    def recalled(self, weights: Sequence[int]) -> Order | None:
        """The best play of those that the last few wide searches and proofs came across."""
        return None

    @cached_property
    def full_steps(self) -> int:
        """The exact rule's work when every location has weight."""
        return self.exact_steps([1] * len(self.game.rows))

    def exact_order(self, weights: Sequence[int]) -> Order:
        """A best play, by the exact rule."""
        chosen, sets = self.set_costs(weights)
        programme = backwards([weights[at] for at in chosen], sets, self.clock.meter())
        return self.completed([chosen[at] for at in reversed(cheapest_steps(programme, self.clock))])

    def best(self, weights: Sequence[int]) -> Order:
        if self.full_steps <= QUICK_STEPS:
            return self.exact_order(weights)
        proof = self.prove(weights, math.inf)
        if proof.bound < self.total(weights, proof.play):
            self.clock.check()
            raise TooLarge("no search could be proved best with a witness that is small enough to check")
        return tuple(proof.play)

    def good(self, weights: Sequence[int]) -> Order:
        return self.exact_order(weights) if self.full_steps <= INSTANT_STEPS else self.searched(weights)

    def exact(self) -> Oracle | None:
        return super().exact() if self.full_steps <= QUICK_STEPS else None

    def witnessed(self, weights: Sequence[int], witness: Any, play: Order) -> Proof:
        """What the game's own rule makes of a witness."""
        return Proof(self.game.bound(weights, witness, self.clock.meter()), witness, play)

    def exact_proof(self, weights: Sequence[int], seconds: float) -> Proof | None:
        """The exact optimum, if the rule is likely to reach it in `seconds`, or no more are left."""
        least = CHECK_STEPS if seconds >= self.clock.remaining > 0 else QUICK_STEPS
        if self.exact_steps(weights) > min(self.closing_steps, max(least, seconds / STEP_SECONDS)):
            return None
        try:
            play = self.exact_order(weights)
        except (Stop, TooLarge):
            return None
        return Proof(self.total(weights, play), None, play)


def chosen_by(weights: Sequence[int]) -> list[int]:
    """The locations of positive weight."""
    return [location for location, weight in enumerate(weights) if weight]
