"""Good orders of boxes for several objects, found in floats."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from games.kbox import KBox

_WINDOW = 12  # boxes that one dynamic programme reorders
_WHOLE = 14
_SWEEPS = 4
_BATCH = 4096


class FloatOrders:
    """The best order of a few boxes; for more, a greedy order improved window by window."""

    def __init__(self, game: KBox) -> None:
        self.sets, top = np.array(game.sets), max(game.raw_costs) or 1
        self.costs = np.array([cost / top for cost in game.raw_costs])

    def order(
        self, weights: Sequence[int], known: Sequence[int] | None = None, whole: int = _WHOLE
    ) -> tuple[int, ...]:
        """It improves on `known`, if that is given. With at most `whole` boxes in use it is the best."""
        top = max(weights) or 1
        shares = np.array([weight / top for weight in weights])
        sets, shares = self.sets[shares > 0], shares[shares > 0]
        boxes = set(np.unique(sets).tolist())
        order = (
            np.array(sorted(known, key=lambda box: box not in boxes)) if known else self._peeled(sets, shares)
        )
        width = used if (used := len(boxes)) <= whole else _WINDOW
        starts = [*range(0, used - width, width // 2 or 1), used - width]
        for _ in range(_SWEEPS if len(starts) > 1 else 1):
            before = order.copy()
            for start in starts[:12]:  # the early boxes matter most, and the time stays bounded
                self._reorder(order, start, width, sets, shares)
            if (order == before).all():
                break
        return tuple(order.tolist())

    def _peeled(self, sets: Any, shares: Any) -> Any:
        """Put last, again and again, the box that holds up the least weight for its cost."""
        used = np.unique(sets)
        idle = np.setdiff1d(np.arange(len(self.costs)), used)
        late, left = [], np.isin(np.arange(len(self.costs)), used)
        for _ in used:
            held = np.bincount(sets.ravel(), np.repeat(shares, sets.shape[1]), len(left))
            late.append(int(np.where(left, held / (self.costs + 1e-200), np.inf).argmin()))
            left[late[-1]] = False
            kept = (sets != late[-1]).all(axis=1)
            sets, shares = sets[kept], shares[kept]
        return np.array([*late[::-1], *idle[np.argsort(self.costs[idle], kind="stable")]])

    def _reorder(self, order: Any, start: int, width: int, sets: Any, shares: Any) -> None:
        """Put the boxes of one window in their best order. Only the sets that end in it are affected."""
        places = np.argsort(order)[sets] - start
        ends = places.max(axis=1)
        inside = (ends >= 0) & (ends < width)
        masks = np.where(places[inside] >= 0, 1 << places[inside].clip(0, None), 0).sum(axis=1)
        found = np.bincount(masks, shares[inside], 1 << width)
        boxes = order[start : start + width]
        order[start : start + width] = boxes[_best_order(found, self.costs[boxes])]


def _best_order(found: Any, costs: Any) -> list[int]:
    for bit in range(len(costs)):
        halves = found.reshape(-1, 2, 1 << bit)
        halves[:, 1] += halves[:, 0]
    unfound, least, bits = found[-1] - found, np.full(len(found), np.inf), 1 << np.arange(len(costs))
    least[-1] = 0.0
    for opened in _batches(len(costs)):  # an open box leads to the set itself, whose time is still infinite
        least[opened] = (costs[:, None] * unfound[opened] + least[opened | bits[:, None]]).min(axis=0)
    order, state = [], 0
    for _ in costs:
        times = np.where(state & bits, np.inf, costs * unfound[state] + least[state | bits])
        order.append(int(times.argmin()))
        state |= 1 << order[-1]
    return order


@lru_cache(maxsize=4)
def _batches(size: int) -> list[Any]:
    """The sets with a closed box, by falling size, in batches of one size that fit the processor's cache."""
    sizes = np.zeros(1, np.int8)
    for _ in range(size):
        sizes = np.concatenate([sizes, sizes + 1])
    layers = (np.flatnonzero(sizes == count) for count in reversed(range(size)))
    return [layer[at : at + _BATCH] for layer in layers for at in range(0, len(layer), _BATCH)]
