"""Best orders in which to open boxes when several objects must all be found."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations
from typing import TYPE_CHECKING

from certify.methods.clock import Clock
from certify.methods.responder import Oracle, Proof, Responder
from games.kbox import KBox, exact
from games.reading.errors import TooLarge
from games.reading.limits import Meter
from games.rules.smith import smith_order

if TYPE_CHECKING:
    from certify.families.kbox.float_replies import FloatOrders

Order = tuple[int, ...]

QUICK_BOXES = 12
_STEPS_PER_SECOND = 10**7


class KBoxResponder(Responder[KBox]):
    def __init__(self, game: KBox, clock: Clock) -> None:
        super().__init__(game, clock)
        self.hard = game.objects > 1

    def best(self, weights: Sequence[int]) -> Order:
        costs = self.game.raw_costs
        if self.game.objects == 1:
            return tuple(smith_order(weights, costs))
        hidden = self.game.hidden(weights)
        least = exact.least_times(hidden, costs, self.clock.meter())
        bit = {box: 1 << at for at, box in enumerate(exact.boxes_in_use(hidden))}
        left = {sum(bit[box] for box in boxes): weight for boxes, weight in hidden.items()}
        order, opened = [], 0
        while bit:
            unfound = sum(weight for boxes, weight in left.items() if boxes & ~opened)
            order.append(min(bit, key=lambda box: costs[box] * unfound + least[opened | bit[box]]))
            opened |= bit.pop(order[-1])
        return (*order, *sorted(set(range(len(costs))) - set(order), key=costs.__getitem__))

    def good(self, weights: Sequence[int]) -> Order:
        if self.game.objects == 1 or len(self.game.costs) <= 7:
            return self.best(weights)
        return self.floats.order(weights)

    @cached_property
    def floats(self) -> "FloatOrders":
        from certify.families.kbox.float_replies import FloatOrders  # the plain game needs no NumPy

        return FloatOrders(self.game)

    def plays(self) -> Iterator[Order]:
        return permutations(range(len(self.game.costs)))

    def ceiling(self) -> list[int]:
        return [sum(self.game.raw_costs)] * len(self.game.rows)

    def exact(self) -> Oracle | None:
        return super().exact() if self.game.objects == 1 or len(self.game.costs) <= 16 else None

    def is_in_reach(self, boxes: int, weight: int, seconds: float) -> bool:
        """Whether the exact rule fits in the time, and in the checker's limits, for this total weight."""
        meter = self.clock.meter(int(min(0.9 * self.clock.steps, seconds * _STEPS_PER_SECOND)))
        try:
            exact.pay(boxes, weight, self.game.raw_costs, meter)
        except TooLarge:
            return False
        return True

    def prove(self, weights: Sequence[int], seconds: float) -> Proof:
        used = len(exact.boxes_in_use(self.game.hidden(weights)))
        if self.game.objects == 1 or used <= QUICK_BOXES or self.is_in_reach(used, sum(weights), seconds):
            return super().prove(weights, seconds)
        witness = {"rule": "proportional"}
        return Proof(self.game.bound(weights, witness, Meter()), witness, self.good(weights))
