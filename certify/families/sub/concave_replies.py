"""Best and good searches when a set costs a concave function of its summed costs."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from certify.families.orders.replies import QUICK_STEPS, Order, chosen_by
from certify.families.sub.replies import SubResponder
from certify.methods.clock import Stop
from certify.methods.responder import Proof
from games.reading.errors import TooLarge
from games.reading.numbers import Exact
from games.rules.smith import smith_order
from games.sub.functions import Concave

if TYPE_CHECKING:
    from certify.families.sub.line_search import LineSearch

_MOST_LOCATIONS, _MOST_CHOICES = 200, 20_000
_STEPS_PER_CHOICE = 10_000  # the dynamic programme is quicker unless it takes more than this


class ConcaveResponder(SubResponder):
    """Each set of most weight/cost is a prefix of Smith's order, which is thus Sidney's too."""

    function: Concave
    latest: Order | None = None
    """A play that the next proof may start from."""

    def sidney(self, weights: Sequence[int]) -> list[int]:
        return smith_order(weights, self.function.raw_costs)

    def box_costs(self, rows: Sequence[int]) -> list[Exact]:
        return [self.function.raw_costs[row] for row in rows]

    def box_witness(self, rows: Sequence[int], weights: Sequence[int]) -> dict[str, Any]:
        return {"rule": "area"}

    def prove(self, weights: Sequence[int], seconds: float) -> Proof:
        if not seconds or not self.suits_lines(weights):
            return super().prove(weights, seconds)
        proof, search = self.bounded(weights, seconds), self.line_search
        play = min(proof.play, self.latest or proof.play, key=lambda play: self.total(weights, play))
        with suppress(Stop, TooLarge):
            if proof.bound < self.total(weights, play) and search.aim(weights, play):
                bound, witness = search.prove(min(seconds, self.clock.remaining), self.closing_steps)
                play = self.completed(search.order)
                proof = Proof(bound, witness, play) if bound > proof.bound else proof
        if proof.bound < self.total(weights, play):
            return self.exact_proof(weights, seconds) or proof._replace(play=play)
        return proof._replace(play=play)

    def suits_lines(self, weights: Sequence[int]) -> bool:
        """Whether the dynamic programme is slow, and the locations few enough for prices to be found."""
        count = len(chosen_by(weights))
        choices = count * len(self.function.slopes)
        fits = count <= _MOST_LOCATIONS and choices <= _MOST_CHOICES
        return fits and self.exact_steps(weights) > QUICK_STEPS + choices * _STEPS_PER_CHOICE

    @cached_property
    def line_search(self) -> "LineSearch":
        from certify.families.sub.line_search import LineSearch

        return LineSearch(self.function, self.clock)

    def bounded(self, weights: Sequence[int], seconds: float) -> Proof:
        play = self.searched(weights) if seconds else tuple(self.sidney(weights))
        return self.witnessed(weights, {"rule": "area"}, play)
