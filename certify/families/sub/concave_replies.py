"""Best and good searches when a set costs a concave function of its summed costs."""

from collections.abc import Sequence
from typing import Any

from certify.families.sub.replies import SubResponder
from certify.methods.responder import Proof
from games.reading.numbers import Exact
from games.rules.smith import smith_order
from games.sub.functions import Concave


class ConcaveResponder(SubResponder):
    """Each set of most weight/cost is a prefix of Smith's order, which is thus Sidney's too."""

    function: Concave

    def sidney(self, weights: Sequence[int]) -> list[int]:
        return smith_order(weights, self.function.raw_costs)

    def box_costs(self, rows: Sequence[int]) -> list[Exact]:
        return [self.function.raw_costs[row] for row in rows]

    def box_witness(self, rows: Sequence[int], weights: Sequence[int]) -> dict[str, Any]:
        return {"rule": "area"}

    def bounded(self, weights: Sequence[int], seconds: float) -> Proof:
        play = self.searched(weights) if seconds else tuple(self.sidney(weights))
        return self.witnessed(weights, {"rule": "area"}, play)
