"""The dynamic programme over sets of locations: the cheapest way to each set, one member at a time.

A set is a bit mask. PREC, SUB and EXP differ only in which steps there are, and in what they cost.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import add
from typing import NamedTuple

from games.reading.limits import Meter
from games.reading.numbers import Exact

Layer = dict[int, Exact]
"""The sets that some number of steps reach, each with the least cost of reaching it."""

Steps = Callable[[int, Exact], Iterable[tuple[int, Exact]]]
"""From a set and its cost so far: each set that one step leads to, with the cost so far there."""


class Allowance(NamedTuple):
    """The limits of one programme. Sets cannot be counted in advance, so each is paid for before its use."""

    meter: Meter
    most_sets: int
    """In one layer, under the default limit on steps."""
    refusal: str
    work_to_leave: int
    work_to_test: int = 0
    bits: int = 0

    def leaving(self, layer: Layer, following: Layer) -> Iterator[tuple[int, Exact]]:
        """The layer's entries, for as long as the following one has room."""
        self.meter.spend(len(layer) * self.work_to_leave, "player1", self.bits)
        for entry in layer.items():
            yield entry
            if len(following) > self.most_sets:
                self.meter.hold(len(following), self.most_sets, self.refusal)

    def testing(self, layer: Layer) -> Iterable[tuple[int, Exact]]:
        self.meter.spend(len(layer) * self.work_to_test, "player1", self.bits)
        return layer.items()


class Programme(NamedTuple):
    """`length` steps from the set `start`. A set that `is_hopeless` at its cost is dropped."""

    start: int
    length: int
    steps: Steps
    allowance: Allowance
    is_hopeless: Callable[[int, Exact], bool] | None = None


def layers(programme: Programme) -> Iterator[Layer]:
    """The layer after each number of steps, from 0."""
    start, length, steps, allowance, is_hopeless = programme
    layer: Layer = {start: 0}
    for _ in range(length):
        yield layer
        following: Layer = {}
        for here, so_far in allowance.leaving(layer, following):
            for there, cost in steps(here, so_far):
                if (known := following.get(there)) is None or cost < known:
                    following[there] = cost
        if is_hopeless is not None:
            following = {at: cost for at, cost in allowance.testing(following) if not is_hopeless(at, cost)}
        layer = following
    yield layer


def least_cost(programme: Programme) -> Exact | None:
    """The least cost of taking all the steps; None if every way was dropped."""
    for layer in layers(programme):
        costs = layer.values()
    return min(costs, default=None)


def subset_sums(values: Mapping[int, int], count: int) -> list[int]:
    """For each set, the sum of the values of its subsets. A pass sums over one bit, and rotates."""
    table = [values.get(mask, 0) for mask in range(1 << count)]
    for _ in range(count):
        table = [*table[::2], *map(add, table[::2], table[1::2])]
    return table
