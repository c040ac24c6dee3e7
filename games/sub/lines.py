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
STEPS_PER_CELL, STEPS_PER_SET = 12, 12
_MAX_HELD_BITS = 2**32

Chord = tuple[int, int]
"""A lower bound on what the later choices add, as a line in the remainder: its values at 0 and the span."""


class Searched(NamedTuple):
    """The best way to a set: its weighted time plus the prices of the other locations, and when it ends."""

    time: int
    cell: int
    remainder: int


def bound(function: Concave, weights: Sequence[int], witness: object, meter: Meter) -> Exact:
    ceiling, sweep = read(function, weights, witness, meter)
    for layer in sweep.layers():
        ways = layer.values()
    times: list[Exact] = [ceiling, *(way.time >> FINE for way in ways)]
    return min(times)


def read(function: Concave, weights: Sequence[int], witness: object, meter: Meter) -> tuple[Exact, "Sweep"]:
    """The witness's time in raw units, and the sweep over the locations that have weight."""
    given = fields.record(witness, "witness", ("rule", "time", "cells", "prices"))
    time = fields.nonnegative(given["time"], "witness.time")
    cells = fields.whole(given["cells"], "witness.cells", 1, MAX_WORK)
    _, prices = fields.per_location(given["prices"], "witness.prices", function.locations)
    scale, chosen = sum(weights) / function.unit, [at for at, weight in enumerate(weights) if weight]
    sizes = bit_size([part for number in (time, *prices) for part in number.as_integer_ratio()])
    bits = FINE + sizes + bit_size([*weights, len(chosen)]) + bit_size(scale.as_integer_ratio())
    bits += bit_size(function.raw_costs) + bit_size([*function.heights, *function.slopes]) + len(chosen)
    bill = _Bill(meter, bits)
    bill.keep((len(chosen) + 1) * len(function.slopes), 100)
    return time * scale, Sweep(
        function,
        [weights[at] << FINE for at in chosen],
        [function.raw_costs[at] for at in chosen],
        [floor(prices[at] * scale * 2**FINE) for at in chosen],
        (ceil(time * scale) - 1) << FINE,
        cells,
        bill,
    )


class _Bill:
    def __init__(self, meter: Meter, bits: int) -> None:
        self.meter, self.bits, self.kept = meter, bits, 0

    def use(self, count: int, steps: int) -> None:
        """Pay for so many cells or sets, and make room for them beside what is kept."""
        self.meter.spend(count * steps, "witness", self.bits)
        held = (self.kept + count) * (2048 + 2 * self.bits)
        self.meter.hold(held, _MAX_HELD_BITS, "witness: too many cells and sets must be held")

    def keep(self, count: int, steps: int) -> None:
        self.use(count, steps)
        self.kept += count


class Sweep:
    """The ways to choose whose weighted time may be at most `limit`."""

    def __init__(
        self,
        function: Concave,
        weights: Sequence[int],
        costs: Sequence[int],
        prices: Sequence[int],
        limit: int,
        cells: int,
        bill: _Bill,
    ) -> None:
        self.weights, self.costs, self.prices, self.limit, self.bill = weights, costs, prices, limit, bill
        self.choices = choices_of(weights, costs, lines_of(function, sum(costs)))
        self.grid = Grid(costs, cells)
        ranges = [self.grid.starts(costs[location], line) for location, line, _ in self.choices]
        bill.keep(self.grid.last + sum(stop - first for first, stop in ranges), STEPS_PER_CELL)

    def layers(self) -> Iterator[dict[int, Searched]]:
        """The sets that are kept, at the start and after each choice. Only the full set can last."""
        chords, undoing = self._chords()
        final, span = {choice.location: choice for choice in self.choices}, self.grid.span
        layer = {0: Searched(sum(self.prices), 0, 0)}
        yield layer
        for choice, (first, later) in zip(self.choices, reversed(undoing)):
            self.bill.use(2 * len(layer), STEPS_PER_SET)
            chords[first : first + len(later)] = later
            needed = 1 << choice.location if choice == final[choice.location] else 0
            layer = {
                done: way
                for done, way in (layer | self._taking(choice, layer)).items()
                for low, high in [chords[way.cell]]
                if done & needed == needed
                and way.time + low + (high - low) * way.remainder // span <= self.limit
            }
            yield layer

    def _charge(self, choice: Choice) -> tuple[int, int]:
        """What taking the choice at time t adds, less its price, as a number and a multiple of t."""
        location, line, _ = choice
        weight, cost = self.weights[location], self.costs[location]
        return weight * (line.height + line.slope * cost) - self.prices[location], weight * line.slope

    def _taking(self, choice: Choice, layer: dict[int, Searched]) -> dict[int, Searched]:
        """The sets that taking the choice reaches sooner than the layer does."""
        (location, line, twin), (fixed, rate), width = choice, self._charge(choice), self.grid.width
        cost, bit, reached = self.costs[location], 1 << location, {}
        cells, extra = divmod(cost, width)
        for done, (time, cell, remainder) in layer.items():
            now = cell * width + remainder
            if done & (bit | twin) == twin and line.start <= now + cost <= line.end:
                way = Searched(time + fixed + rate * now, cell + cells, remainder + extra)
                if way <= layer.get(done | bit, way):
                    reached[done | bit] = way
        return reached

    def _chords(self) -> tuple[list[Chord], list[tuple[int, list[Chord]]]]:
        """Each cell's chord before the first choice; and for each choice from the last, those it replaced.

        A location may here be taken many times or never, but the cells must add up.
        """
        width, span = self.grid.width, self.grid.span
        never = abs(self.limit) + len(self.choices) * sum(self.prices) + 1
        chords, undoing = [*[(never, never)] * self.grid.last, (0, 0)], []
        for choice in reversed(self.choices):
            (fixed, rate), cost = self._charge(choice), self.costs[choice.location]
            (first, stop), (cells, extra) = self.grid.starts(cost, choice.line), divmod(cost, width)
            undoing.append((first, leaving := chords[first:stop]))
            taking = chords[first + cells : stop + cells]
            chords[first:stop] = [
                (min(least, low + added), min(most, high + added + rate * span))
                for cell, (least, most), (low, high) in zip(range(first, stop), leaving, taking)
                for added in [fixed + rate * cell * width + (high - low) * extra // span]
            ]
        return chords, undoing
