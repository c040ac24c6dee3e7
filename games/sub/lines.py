"""The rule `lines`: take or leave each choice in turn, and drop the sets that must reach a ceiling."""

from collections.abc import Iterator, Sequence
from math import ceil, floor
from typing import NamedTuple

from games.reading import fields
from games.reading.limits import MAX_WORK, Meter
from games.reading.numbers import Exact, bit_size
from games.sub.choices import Choice, Grid, choices_of, lines_of
from games.sub.functions import Concave

FINE = 32
"""Times are counted in units of 2^-FINE, so that rounding costs little even where the weights are small."""
STEPS_PER_ENTRY = 12
MAX_HELD_BITS = 2**32

Chord = tuple[int, int]
"""A lower bound on what the later choices add, as a line in the remainder: its values at 0 and the span."""
Way = tuple[int, int, int]
"""The least weighted time of a set plus the prices of the other locations; its cell; and its remainder."""


class Task(NamedTuple):
    """The locations that have weight, in fine units. Only times up to `limit` matter."""

    weights: Sequence[int]
    costs: Sequence[int]
    prices: Sequence[int]
    limit: int
    cells: int


def bound(function: Concave, weights: Sequence[int], witness: object, meter: Meter) -> Exact:
    ceiling, task = read(function, weights, witness, meter)
    for layer in Sweep(function, task, meter).layers():
        ways = layer.values()
    times: list[Exact] = [ceiling, *(time >> FINE for time, _, _ in ways)]
    return min(times)


def read(function: Concave, weights: Sequence[int], witness: object, meter: Meter) -> tuple[Exact, Task]:
    """The witness's time in raw units, and the task of finding an order that takes less."""
    given = fields.record(witness, "witness", ("rule", "time", "cells", "prices"))
    time = fields.nonnegative(given["time"], "witness.time")
    cells = fields.whole(given["cells"], "witness.cells", 1, MAX_WORK)
    _, prices = fields.per_location(given["prices"], "witness.prices", function.locations)
    scale, chosen = sum(weights) / function.unit, [at for at, weight in enumerate(weights) if weight]
    parts = [part for number in (scale, time, *prices) for part in number.as_integer_ratio()]
    meter.spend(50 * len(prices), "witness", bit_size(parts))
    return time * scale, Task(
        [weights[at] << FINE for at in chosen],
        [function.raw_costs[at] for at in chosen],
        [floor(prices[at] * scale * 2**FINE) for at in chosen],
        (ceil(time * scale) - 1) << FINE,
        cells,
    )


class _Bill:
    """An entry is a choice, a chord or a set."""

    def __init__(self, function: Concave, task: Task, meter: Meter) -> None:
        charges = bit_size(task.weights) + bit_size(function.slopes) + 2 * bit_size(task.costs)
        self.bits = max(charges, bit_size([task.limit, *task.prices])) + len(task.costs)
        self.meter, self.kept = meter, 0

    def use(self, entries: int) -> None:
        """Pay for them, and make room for them beside those that are kept."""
        self.meter.spend(entries * STEPS_PER_ENTRY, "witness", self.bits)
        held = (self.kept + entries) * (2048 + 2 * self.bits)
        self.meter.hold(held, MAX_HELD_BITS, "witness: too many cells and sets must be held")

    def keep(self, entries: int) -> None:
        self.use(entries)
        self.kept += entries


class Sweep:
    """The ways to choose whose weighted time may be within the task's limit."""

    def __init__(self, function: Concave, task: Task, meter: Meter) -> None:
        self.task, self.bill = task, _Bill(function, task, meter)
        self.bill.keep(4 * (len(task.costs) + 1) * len(function.slopes))
        self.choices = choices_of(task.weights, task.costs, lines_of(function, sum(task.costs)))
        self.grid = Grid(task.costs, task.cells)
        ranges = [self.grid.starts(task.costs[location], line) for location, line, _ in self.choices]
        self.bill.keep(self.grid.last + sum(stop - first for first, stop in ranges))

    def layers(self) -> Iterator[dict[int, Way]]:
        """The sets that are kept, at the start and after each choice. Only the full set can last."""
        (chords, undoing), span, limit = self._chords(), self.grid.span, self.task.limit
        final = {choice.location: choice for choice in self.choices}
        layer = {0: (sum(self.task.prices), 0, 0)}
        yield layer
        for choice, (first, later) in zip(self.choices, reversed(undoing)):
            self.bill.use(2 * len(layer))
            chords[first : first + len(later)] = later
            needed = 1 << choice.location if choice == final[choice.location] else 0
            layer = {
                done: way
                for done, way in (layer | self._taking(choice, layer)).items()
                for time, cell, remainder in [way]
                for low, high in [chords[cell]]
                if done & needed == needed and time + low + (high - low) * remainder // span <= limit
            }
            yield layer

    def _charge(self, choice: Choice) -> tuple[int, int]:
        """What taking the choice at time t adds, less its price, as a number and a multiple of t."""
        (location, line, _), task = choice, self.task
        charge = task.weights[location] * (line.height + line.slope * task.costs[location])
        return charge - task.prices[location], task.weights[location] * line.slope

    def _taking(self, choice: Choice, layer: dict[int, Way]) -> dict[int, Way]:
        """The sets that taking the choice reaches no later than the layer does."""
        (location, line, twin), (fixed, rate), width = choice, self._charge(choice), self.grid.width
        cost, bit, reached = self.task.costs[location], 1 << location, {}
        cells, extra = divmod(cost, width)
        for done, (time, cell, remainder) in layer.items():
            now = cell * width + remainder
            if done & (bit | twin) == twin and line.start <= now + cost <= line.end:
                way = time + fixed + rate * now, cell + cells, remainder + extra
                if way <= layer.get(done | bit, way):
                    reached[done | bit] = way
        return reached

    def _chords(self) -> tuple[list[Chord], list[tuple[int, list[Chord]]]]:
        """Each cell's chord before the first choice; and for each choice from the last, those it replaced.

        A location may here be taken many times or never, but the cells must add up.
        """
        width, span = self.grid.width, self.grid.span
        never = abs(self.task.limit) + len(self.choices) * sum(self.task.prices) + 1
        chords, undoing = [*[(never, never)] * self.grid.last, (0, 0)], []
        for choice in reversed(self.choices):
            (fixed, rate), cost = self._charge(choice), self.task.costs[choice.location]
            (first, stop), (cells, extra) = self.grid.starts(cost, choice.line), divmod(cost, width)
            undoing.append((first, leaving := chords[first:stop]))
            taking = chords[first + cells : stop + cells]
            chords[first:stop] = [
                (min(least, low + added), min(most, high + added + rate * span))
                for cell, (least, most), (low, high) in zip(range(first, stop), leaving, taking)
                for added in [fixed + rate * cell * width + (high - low) * extra // span]
            ]
        return chords, undoing
