"""The rule `lines` in floats: its table of chords, the cheapest rest, and a sweep that may be narrowed."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from certify.methods.clock import Clock
from certify.methods.floats import Floats, Positions
from games.sub.choices import Grid, choices_of, lines_of
from games.sub.functions import Concave

_NEVER = 1e4
_LARGEST = 10**100


class Swept(NamedTuple):
    """What a sweep found below its ceiling."""

    orders: list[list[int]]
    """The best first."""
    complete_to: float
    """No set with a bound below this was lost to the sweep's width."""
    sets: int
    """The sets that were kept, summed over the choices."""


class _Stage(NamedTuple):
    """One choice. Times are shares of the total cost, and charges are shares of a known order's time."""

    location: int
    twin: int
    start: float
    end: float
    fixed: float
    rate: float
    cells: slice
    landing: slice
    charges: Floats
    """For each of `cells`, at both ends of the remainder's span."""


class FloatLines:
    """Weights are positive, and `known` is the weighted time of some order, which counts as 1."""

    def __init__(
        self, function: Concave, weights: Sequence[int], costs: Sequence[int], cells: int, known: int
    ) -> None:
        total, grid = sum(costs) or 1, Grid(costs, cells)
        lines = lines_of(function, sum(costs))
        self.last, self.span, self.size = grid.last, grid.span, len(costs) * len(lines)
        self.costs = np.array([cost / total for cost in costs])
        self.cells = [cost // grid.width for cost in costs]
        self.extras = [cost % grid.width / grid.span for cost in costs]
        self.is_whole = not any(self.extras)
        self.shifts = [np.array([[1 - extra, -extra], [extra, 1 + extra]]) for extra in self.extras]
        times = np.arange(grid.last + 1)[:, None] * (grid.width / total) + [0, grid.span / total]
        times = times[:, :1] if self.is_whole else times
        self.stages, self.names, place = [], [], {line: at for at, line in enumerate(lines)}
        for location, line, twin in choices_of(weights, costs, lines):
            weight, cost, step = weights[location], costs[location], self.cells[location]
            first, stop = grid.starts(cost, line)
            fixed = min(weight * (line.height + line.slope * cost), known * _LARGEST) / known
            rate = min(weight * line.slope * total, known * _LARGEST) / known
            window = (line.start - cost) / total - 1e-14, (line.end - cost) / total + 1e-14
            here, there = slice(first, stop), slice(first + step, stop + step)
            charges = fixed + rate * times[here]
            self.stages.append(_Stage(location, twin, *window, fixed, rate, here, there, charges))
            self.names.append(place[line] * len(costs) + location)
        self.locations = np.array([stage.location for stage in self.stages])
        self.fixed, self.rates = np.array([(stage.fixed, stage.rate) for stage in self.stages]).T

    def _chords(self, prices: Floats) -> tuple[Floats, list[tuple[Floats, Floats]]]:
        """The first chords; and for each choice, those of leaving it and of taking it."""
        chords, options = np.full((self.last + 1, 1 if self.is_whole else 2), _NEVER), []
        chords[-1] = 0
        listed = prices.tolist()
        for stage in reversed(self.stages):
            later, changed = chords[stage.landing], chords[stage.cells]
            taking = stage.charges + (later if self.is_whole else later @ self.shifts[stage.location])
            taking -= listed[stage.location]
            options.append((changed.copy(), taking))
            np.minimum(changed, taking, out=changed)
        return chords, options[::-1]

    def cheapest_rest(self, prices: Floats) -> tuple[float, Floats]:
        """The bound on all orders, and a 1 for each choice, by its name, of a rest that about attains it."""
        chords, options = self._chords(prices)
        cell, remainder, taken = 0, 0.0, np.zeros(self.size)
        for stage, name, (leaving, taking) in zip(self.stages, self.names, options):
            if stage.cells.start <= cell < stage.cells.stop:
                gain = leaving[cell - stage.cells.start] - taking[cell - stage.cells.start]
                if gain[0] + (gain[-1] - gain[0]) * min(remainder, 1) > 0:
                    cell += self.cells[stage.location]
                    remainder += self.extras[stage.location]
                    taken[name] = 1
        return float(chords[0, 0] + prices.sum()), taken

    def charges(self, rests: Floats) -> Floats:
        """What each of these sets of choices charges each location."""
        taken, costs = rests[:, self.names], self.costs[self.locations]
        each = np.empty_like(rests)
        each[:, self.names] = taken * (self.fixed + self.rates * (np.cumsum(taken * costs, axis=1) - costs))
        charges: Floats = each.reshape(len(rests), -1, len(self.costs)).sum(axis=1)
        return charges

    def sweep(self, prices: Floats, ceiling: float, width: int, most: int, clock: Clock) -> Swept:
        """Keep at most `width` sets after each choice, those of least bound."""
        chords, options = self._chords(prices)
        count, final = len(self.costs), {stage.location: stage for stage in self.stages}
        keys = np.random.default_rng(0).integers(1 << 62, size=count)
        # A column for each set: its time, summed cost and remainder; and its cell, key and members.
        numbers, marks = np.array([[prices.sum()], [0], [0]]), np.zeros((3 + count // 62, 1), dtype=np.int64)
        sources, complete_to, sets = [], math.inf, 0
        for stage, (leaving, _) in zip(self.stages, options):
            clock.check()
            location, chords[stage.cells] = stage.location, leaving
            has = _holds(marks, location)
            may = ~has & (numbers[1] >= stage.start) & (numbers[1] <= stage.end)
            takers = np.flatnonzero(may & _holds(marks, stage.twin.bit_length() - 1) if stage.twin else may)
            leavers = np.flatnonzero(has) if stage is final[location] else np.arange(len(has))
            source = np.concatenate([leavers, takers])
            numbers, marks = numbers.take(source, axis=1), marks.take(source, axis=1)
            moved, marked = numbers[:, len(leavers) :], marks[:, len(leavers) :]
            moved[0] += stage.fixed - prices[location] + stage.rate * moved[1]
            moved[1] += self.costs[location]
            moved[2] += self.extras[location]
            marked[0] += self.cells[location]
            marked[1] ^= keys[location]
            marked[2 + location // 62] |= 1 << location % 62
            low = chords[:, 0].take(marks[0])
            bounds = numbers[0] + low
            if not self.is_whole:
                bounds += (chords[:, 1].take(marks[0]) - low) * numbers[2]
            kept = np.flatnonzero(bounds < ceiling)
            if len(takers) and stage is not final[location]:  # ways that meet later give many orders
                kept = _least_of_each(kept, marks[1].take(kept), bounds)
            if len(kept) > width:
                ranked = kept[np.argpartition(bounds[kept], width)]
                kept, complete_to = ranked[:width], min(complete_to, bounds[ranked[width]])
            if not len(kept):
                return Swept([], complete_to, sets)
            numbers, marks, sets = numbers.take(kept, axis=1), marks.take(kept, axis=1), sets + len(kept)
            sources.append(np.where(kept < len(leavers), source[kept], ~source[kept]).astype(np.int32))
        ends = np.argsort(numbers[0])[:most]
        return Swept(self._traced(sources, ends), complete_to, sets)

    def _traced(self, sources: Sequence[NDArray[np.int32]], ends: NDArray[Any]) -> list[list[int]]:
        taken = np.zeros((len(sources), len(ends)), dtype=bool)
        for at in reversed(range(len(sources))):
            ends = sources[at][ends]
            taken[at] = ends < 0
            ends = np.where(taken[at], ~ends, ends)
        return [self.locations[column].tolist() for column in taken.T]


def _holds(marks: Positions, location: int) -> Positions:
    holds: Positions = marks[2 + location // 62] & 1 << location % 62 != 0
    return holds


def _least_of_each(kept: Positions, keys: Positions, bounds: Floats) -> Positions:
    """Of two neighbours with one key, drop the one of greater bound. A set seldom has more ways than two."""
    order = np.argsort(keys)
    kept, keys = kept[order], keys[order]
    pairs = np.flatnonzero(keys[1:] == keys[:-1])
    return np.delete(kept, pairs + (bounds[kept[pairs]] <= bounds[kept[pairs + 1]]))
