"""Best and good searches under a submodular cost, and witnesses for them."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import permutations
from typing import TYPE_CHECKING, Any

from certify.families.orders.replies import (
    BRIEF_STEPS,
    CHECK_STEPS,
    QUICK_STEPS,
    Order,
    OrderResponder,
    chosen_by,
)
from certify.families.prec.replies import PrecResponder
from certify.families.prec.sidney import decompose
from certify.families.sub.minimisation import marginals, sidney_order
from certify.methods.clock import Clock
from certify.methods.responder import Oracle, Proof
from certify.methods.run import Run
from games.prec.precedence import MAX_LOCATIONS
from games.prec.problem import Problem
from games.reading.limits import MAX_WORK
from games.reading.numbers import Exact, write_number
from games.rules.set_orders import SetCosts, steps_per_set
from games.sub import Sub
from games.sub.functions import Coverage
from games.sub.witnesses import MAX_CHOSEN

if TYPE_CHECKING:
    from certify.families.sub.local_search import Search

_QUICK_ROUNDS = 30
_MAX_ROUNDS = 1000


class SubResponder(OrderResponder[Sub]):
    """For any set function, through its values alone."""

    def __init__(self, game: Sub, clock: Clock) -> None:
        super().__init__(game, clock)
        self.function = game.function
        self.hard = self.full_steps > QUICK_STEPS

    def plays(self) -> Iterator[Order]:
        return permutations(range(len(self.game.rows)))

    def ceiling(self) -> list[Exact]:
        return [self.function.chain(range(len(self.game.rows)))[-1]] * len(self.game.rows)

    def approximate(self, epsilon: Fraction) -> Oracle:
        return Oracle(
            lambda weights: self.completed(self.sidney(weights) if any(weights) else []), Fraction(2)
        )

    def sidney(self, weights: Sequence[int]) -> Sequence[int]:
        """The locations that have weight, within a factor 2. Floats may find it, if a bound confirms it."""
        proof = self.bounded(weights, 0)
        if self.total(weights, proof.play) <= 2 * proof.bound:
            return tuple(proof.play)
        return sidney_order(
            self.function.chain, weights, [at for at in proof.play if weights[at]], self.clock
        )

    def exact_steps(self, weights: Sequence[int]) -> int:
        if MAX_WORK << len(chosen := chosen_by(weights)) > self.clock.room << MAX_CHOSEN:
            return self.clock.room + 1
        return steps_per_set([weights[at] for at in chosen], self.function.restricted(chosen)) << len(chosen)

    def set_costs(self, weights: Sequence[int]) -> tuple[list[int], SetCosts]:
        return chosen_by(weights), self.function.restricted(chosen_by(weights))

    def completed(self, wished: Sequence[int]) -> Order:
        """The play that begins with the wished locations, and takes the rest cheapest first."""
        return tuple(dict.fromkeys([*wished, *self._cheapest_first]))

    def searched(self, weights: Sequence[int], start: Order | None = None) -> Order:
        return self.completed(self._search(weights, start))

    def box_costs(self, rows: Sequence[int]) -> list[Exact]:
        return marginals(self.function.chain, rows)

    def box_witness(self, rows: Sequence[int], weights: Sequence[int]) -> dict[str, Any]:
        return self._boxes({tuple(rows): 1})

    def prove(self, weights: Sequence[int], seconds: float) -> Proof:
        return self.exact_proof(weights, seconds) or self.bounded(weights, seconds)

    def bounded(self, weights: Sequence[int], seconds: float) -> Proof:
        """A proof that does without the exact rule."""
        from certify.families.sub.boxes import nearest_base

        end = (
            min(self.clock.elapsed + seconds, self.clock.elapsed + self.clock.remaining)
            if seconds
            else math.inf
        )
        play = self.searched(weights)
        rounds = min(_MAX_ROUNDS if seconds else _QUICK_ROUNDS, CHECK_STEPS // (10 * self.function.steps))
        start = tuple(location for location in play if weights[location])
        mixture, order = nearest_base(self.function, weights, start, rounds, lambda: self.clock.elapsed > end)
        play = min(play, self.completed(order), key=lambda play: self.total(weights, play))
        return self.witnessed(weights, self._boxes(mixture), play)

    def _boxes(self, mixture: dict[Order, int]) -> dict[str, Any]:
        """The witness for lists of locations that are mixed in these proportions."""
        total = sum(mixture.values())
        orders = [
            {"probability": write_number(Fraction(share, total)), "order": self.game.write_play(order)}
            for order, share in mixture.items()
            if share
        ]
        return {"rule": "boxes", "orders": orders}

    @cached_property
    def _cheapest_first(self) -> list[int]:
        return sorted(range(len(self.game.rows)), key=self.game.ideal().__getitem__)

    @cached_property
    def _search(self) -> "Search":
        from certify.families.sub.local_search import search_for

        return search_for(self.game)


class CoverageResponder(SubResponder):
    """Coverage is PREC with elements before sets, so minimum cuts serve it."""

    function: Coverage

    def completed(self, wished: Sequence[int]) -> Order:
        """Each location also moves up to where all its elements are paid for, which hurts no other."""
        order, covers, found = super().completed(wished), self.function.covers, dict[int, int]()
        for rank, location in enumerate(order):
            for element in covers[location]:
                found.setdefault(element, rank)
        return tuple(sorted(order, key=lambda at: max(map(found.__getitem__, covers[at]), default=-1)))

    def sidney(self, weights: Sequence[int]) -> list[int]:
        order = decompose(self._as_prec(weights), self.clock).order
        return [location for location in order if location < len(weights)]

    def explore(self, weights: Sequence[int], play: Order, width: int) -> bool:
        return self._fits_prec and self._prec.explore(
            self._as_prec(weights).weights, self._prec.completed(play), width
        )

    def offer_mixed_hider(self, run: Run, useful: Sequence[int], seconds: float) -> None:
        from certify.families.prec.mixed_hider import offer_mixed_hider

        if self._fits_prec:
            offer_mixed_hider(run, self.function.as_prec, useful, seconds, _through_prec)

    def recalled(self, weights: Sequence[int]) -> Order | None:
        play = self._prec.recalled(weights) if self._fits_prec else None
        return play and self._from_prec(play)

    def prove(self, weights: Sequence[int], seconds: float) -> Proof:
        if self._fits_prec and self.exact_steps(weights) > BRIEF_STEPS:  # PREC has quicker ways to be exact
            return self.bounded(weights, seconds)
        return super().prove(weights, seconds)

    def bounded(self, weights: Sequence[int], seconds: float) -> Proof:
        play = self.searched(weights, self.recalled(weights) if seconds else None)
        if not self._fits_prec:
            return self.witnessed(weights, self._boxes({tuple(at for at in play if weights[at]): 1}), play)
        self._prec.latest = self._prec.completed(play)
        self._prec.bounding_steps, self._prec.closing_steps = self.bounding_steps, self.closing_steps
        proof = self._prec.prove(self._as_prec(weights).weights, seconds)
        return Proof(proof.bound, _through_prec(proof.witness), self._from_prec(proof.play))

    @property
    def _fits_prec(self) -> bool:
        return len(self.function.covers) + len(self.function.elements) <= MAX_LOCATIONS

    def _from_prec(self, play: Order) -> Order:
        return self.completed([location for location in play if location < len(self.function.covers)])

    def _as_prec(self, weights: Sequence[int]) -> Problem:
        return self.function.as_prec.problem([*weights, *[0] * len(self.function.elements)])

    @cached_property
    def _prec(self) -> PrecResponder:
        return PrecResponder(self.function.as_prec, self.clock)


def _through_prec(witness: Any) -> dict[str, Any]:
    return {"rule": "prec", "witness": witness}
