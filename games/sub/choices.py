"""A concave curve is the least of its lines. So a best order is a choice of one line for each location."""

from collections.abc import Sequence
from typing import NamedTuple

from games.rules.smith import smith_order
from games.sub.functions import Concave


class Line(NamedTuple):
    """`height + slope * t`. It lies on the curve from `start` to `end`, and above it elsewhere."""

    height: int
    slope: int
    start: int
    end: int


class Choice(NamedTuple):
    """A location that is charged by one line."""

    location: int
    line: Line
    twin: int
    """The set that holds the last earlier location of the same weight and cost, if there is one."""


def lines_of(function: Concave, total: int) -> list[Line]:
    """The distinct lines that the curve follows from 0 to `total`, steepest first."""
    firsts: dict[int, tuple[int, int]] = {}
    for start, height, slope in zip(function.starts, function.heights, function.slopes):
        if start < total or not firsts:
            firsts.setdefault(slope, (start, height - slope * start))
    ends = [*(start for start, _ in firsts.values()), total][1:]
    return [Line(height, slope, start, end) for (slope, (start, height)), end in zip(firsts.items(), ends)]


def choices_of(weights: Sequence[int], costs: Sequence[int], lines: Sequence[Line]) -> list[Choice]:
    """Each location with each line, in Smith's order for the weights times the slopes."""
    latest: dict[tuple[int, int], int] = {}
    twins = []
    for location, kind in enumerate(zip(weights, costs)):
        twins.append(latest.get(kind, 0))
        latest[kind] = 1 << location
    choices = [Choice(location, line, twin) for line in lines for location, twin in enumerate(twins)]
    rates = [weights[location] * line.slope for location, line, _ in choices]
    return [choices[at] for at in smith_order(rates, [costs[choice.location] for choice in choices])]


class Grid:
    """A time is some whole cells and a remainder. Each of the two adds up over the locations."""

    def __init__(self, costs: Sequence[int], cells: int) -> None:
        self.width = max(1, -(-sum(costs) // cells))
        self.last = sum(cost // self.width for cost in costs)
        self.span = max(1, sum(cost % self.width for cost in costs))
        """No set of locations has a greater remainder."""

    def starts(self, cost: int, line: Line) -> tuple[int, int]:
        """The range of cells from which a search of this cost can end on the line's part of the curve."""
        first = max(0, -((self.span + cost - line.start) // self.width))
        last = min((line.end - cost) // self.width, self.last - cost // self.width)
        return first, max(first, last + 1)
