"""The exact rule's dynamic programme in floats: many times faster, and best up to rounding."""

from collections.abc import Sequence

import numpy as np

from certify.methods.clock import Clock
from certify.methods.floats import as_floats
from games.rules.set_orders import SetCosts

MOST_LOCATIONS = 62


class FloatSubsets:
    """The searchable sets of `chosen`, by size, with their costs and where each is without each member."""

    def __init__(self, chosen: Sequence[int], sets: SetCosts, clock: Clock) -> None:
        self.chosen, self.layers = chosen, []
        total, before = sets.cost((1 << len(chosen)) - 1) or 1, np.zeros(1, dtype=np.int64)
        places = range(len(chosen))
        needs = [sum(1 << other for other in places if sets.followers[other] >> at & 1) for at in places]

        def cost(mask: int) -> float:
            clock.check()  # a user's function may be slow
            return float(sets.cost(mask) / total)

        for _ in chosen:
            grown = [
                before[(before & need == need) & (before < 1 << at)] | 1 << at
                for at, need in enumerate(needs)
            ]
            masks = np.concatenate(
                grown
            )  # ascending, as each part is, and has a higher top bit than the last
            without = np.empty((len(chosen), len(masks)), dtype=np.int32)
            for at in range(len(chosen)):
                found = np.searchsorted(before, masks ^ 1 << at).clip(0, len(before) - 1)
                without[at] = np.where(before[found] == masks ^ 1 << at, found, -1)
            self.layers.append((np.array(list(map(cost, masks.tolist()))), without))
            before = masks

    def order(self, weights: Sequence[int]) -> list[int]:
        """A best order of `chosen`, for weights on all locations."""
        shares = as_floats([weights[location] for location in self.chosen])
        tables = [np.array([0.0, np.inf])]  # index -1 stands for a set that cannot be searched
        for costs, without in self.layers:
            least = np.full(len(costs) + 1, np.inf)
            for share, positions in zip(shares, without):
                np.minimum(least[:-1], tables[-1][positions] + share * costs, out=least[:-1])
            tables.append(least)
        order, position = [], 0
        for (costs, without), table in zip(reversed(self.layers), reversed(tables[:-1])):
            last = int((table[without[:, position]] + shares * costs[position]).argmin())
            order.append(self.chosen[last])
            position = without[last, position]
        return order[::-1]
