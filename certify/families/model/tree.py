"""Branch and bound that leaves a proof. Floats steer it, and every leaf is valued by the checker's rule."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import NamedTuple

import numpy as np

from certify.families.model.branching import Pseudocosts, halved
from certify.families.model.relaxation import Duals, Estimate, as_float
from certify.families.model.stock import Stock
from certify.methods.exact.programme import Infeasible
from games.model.derivation import Combination, Split, is_whole, least
from games.model.game import Point
from games.model.linear import Range, evaluate
from games.reading.errors import Rejected
from games.reading.numbers import Exact

_TOLERANCE = 1e-9
_FRACTIONAL = 1e-6
_SMALL_DENOMINATORS = 720720  # duals often have a denominator up to 16, and then this makes them exact
_MOST_NUMBERS = 2_000_000  # multipliers held, which keeps the search and its certificate within 1 GB


class Leaf(NamedTuple):
    reason: Combination
    bound: Exact | None
    """None if the case is empty."""


@dataclass(slots=True, eq=False)
class Case:
    """A box. Until its own relaxation is solved, `value` and `duals` are its parent's."""

    parent: "Case | None" = None
    bounds: Range = Range(None, None)  # noqa: RUF009
    distance: float = 1.0
    value: float = -math.inf
    duals: Duals | None = None
    split: Split | None = None
    halves: tuple["Case", ...] = ()
    leaf: Leaf | None = None

    def changes(self) -> dict[int, Range]:
        found: dict[int, Range] = {}
        case = self
        while case.parent is not None and case.parent.split is not None:
            found.setdefault(case.parent.split.variable, case.bounds)
            case = case.parent
        return found


class Tree:
    """Minimises the form at which the stock's relaxation is aimed. It may be stopped at any point."""

    def __init__(self, stock: Stock, pseudocosts: Pseudocosts) -> None:
        self.stock, self.relaxation, self.pseudocosts = stock, stock.relaxation, pseudocosts
        self.form, self.scale = self.relaxation.form, self.relaxation.scale
        self.step = int(is_whole(self.form, stock.game.integer))
        """1 if the form is a whole number at every play, so that a bound may be rounded up."""
        self.root = Case()
        self.play: Point | None = None
        self.best: Exact | None = None
        self._waiting: list[tuple[float, int, Case]] = []
        self._next: Case | None = self.root
        self._order, self._numbers = count(0, -1), 0
        self._most_numbers = self.relaxation.clock.stretched(_MOST_NUMBERS, 4)
        self.offer(stock.best())

    @property
    def is_finished(self) -> bool:
        return self._next is None

    def value(self, play: Point) -> Exact:
        return evaluate(self.form, play)

    def offer(self, play: Point | None) -> None:
        """Keep a play if it is the best so far."""
        if play is not None and (self.best is None or self.value(play) < self.best):
            self.play, self.best = play, self.value(play)

    def grow(self) -> bool:
        """Close or split one case. False if there are no more, or no room for more."""
        if (case := self._next) is None:
            return False
        self._settle(case)
        self._numbers += 20 + (0 if case.duals is None else len(case.duals.rows))
        if case.halves:  # the nearer half comes next, since its basis is at hand
            self._next, farther = sorted(case.halves, key=lambda half: half.distance)
            heapq.heappush(self._waiting, (farther.value, next(self._order), farther))
        else:
            self._next = heapq.heappop(self._waiting)[2] if self._waiting else None
        return not self.is_finished and self._numbers <= self._most_numbers

    def open_cases(self) -> Iterator[Case]:
        if self._next is not None:
            yield self._next
        yield from (case for _, _, case in self._waiting)

    def suffices(self, leaf: Leaf | None, wanted: Exact | None) -> bool:
        """Whether the leaf shows that no play in its case is below `wanted`; None stands for infinity."""
        if leaf is None or leaf.bound is None:
            return leaf is not None
        return wanted is not None and (leaf.bound > wanted - 1 if self.step else leaf.bound >= wanted)

    def _cutoff(self) -> float:
        return math.inf if self.best is None else as_float(Fraction(self.best - self.step, self.scale))

    def _settle(self, case: Case) -> None:
        if not self.form and self.play is not None:
            case.leaf = Leaf(Combination(1, []), 0)
            return
        changes = case.changes()
        found = self.relaxation.estimate(changes)
        self._learn(case, found.value if isinstance(found, Estimate) else math.inf)
        leaf = None
        if isinstance(found, Estimate):
            case.value, case.duals = found.value, found.duals
            fractional = self._fractional(found, changes)
            if not len(fractional) and found.value < self._cutoff() + _TOLERANCE:
                self.offer(self.stock.near(found.levels))
            cutoff = self._cutoff()
            if found.value >= cutoff - _TOLERANCE * (1 + abs(found.value)):
                leaf = self.rounded_leaf(case, self.best)
            elif len(fractional):
                split = self.pseudocosts.choose(changes, found, fractional, cutoff)
                self._split(case, split, found.levels[split.variable] % 1)
                return
        elif found is not None:
            leaf = self._empty_leaf(found, changes)
        self._close(case, leaf)

    def _close(self, case: Case, leaf: Leaf | None) -> None:
        if self.suffices(leaf, self.best):
            case.leaf = leaf
        else:
            self._settle_exactly(case)

    def _learn(self, case: Case, value: float) -> None:
        if case.parent is not None and case.parent.split is not None:
            side, gain = case.parent.halves.index(case), min(value, self._cutoff()) - case.parent.value
            self.pseudocosts.record(case.parent.split.variable, side, case.distance, gain)

    def _fractional(self, found: Estimate, changes: dict[int, Range]) -> np.ndarray:
        """The integer variables that are strictly between two integers that their bounds allow."""
        apart = np.flatnonzero(self.stock.integer & (abs(found.levels - np.rint(found.levels)) > _FRACTIONAL))
        box, floors = self.stock.game.box, np.floor(found.levels[apart]).astype(np.int64).tolist()
        return apart[[_is_inside(changes.get(j, box[j]), at) for j, at in zip(apart.tolist(), floors)]]

    def _split(self, case: Case, split: Split, part: float) -> None:
        bounds = case.changes().get(split.variable, self.stock.game.box[split.variable])
        sides = zip(halved(bounds, split.at), (max(part, _FRACTIONAL), max(1 - part, _FRACTIONAL)))
        case.split = split
        case.halves = tuple(Case(case, half, distance, case.value, case.duals) for half, distance in sides)

    def _settle_exactly(self, case: Case) -> None:
        leaf, levels = self.exact_leaf(case)
        apart = [j for j, level in enumerate(levels) if level.denominator > 1 and self.stock.integer[j]]
        if levels and not apart:
            self.offer(self.stock.keep(levels))
        if self.suffices(leaf, self.best):
            case.leaf = leaf
        else:
            variable = max(apart, key=lambda j: min(levels[j] % 1, -levels[j] % 1))
            self._split(case, Split(variable, math.floor(levels[variable])), float(levels[variable] % 1))

    def exact_leaf(self, case: Case) -> tuple[Leaf, list[Fraction]]:
        """The relaxation's exact bound, and a point that attains it unless the case is empty."""
        try:
            optimum = self.relaxation.exact(case.changes())
        except Infeasible as empty:
            return Leaf(self.relaxation.cleared(empty.multipliers, 0), None), []
        duals = {row: dual for row, dual in enumerate(optimum.duals) if dual}
        return Leaf(self.relaxation.cleared(duals, 1), optimum.value), optimum.levels

    def rounded_leaf(self, case: Case, wanted: Exact | None) -> Leaf | None:
        """A leaf from the case's float duals, with no more digits than it takes to reach `wanted`."""
        if case.duals is None:
            return None
        slack = 0 if wanted is None else Fraction(case.value) * self.scale - wanted + self.step
        short = [1 << int(4 * len(case.duals.rows) / slack).bit_length()] if slack * 10**4 > 1 else []
        changes, leaf = case.changes(), None
        for over in (*short, _SMALL_DENOMINATORS << (0 if wanted is not None else 20)):
            leaf = self.valued(self.relaxation.rounded(case.duals, over, over * self.scale), changes) or leaf
            if self.suffices(leaf, wanted):
                break
        return leaf

    def _empty_leaf(self, ray: Duals, changes: dict[int, Range]) -> Leaf | None:
        unit = Duals(ray.rows, ray.values / abs(ray.values).max(initial=1e-100))
        return self.valued(self.relaxation.rounded(unit, 0, _SMALL_DENOMINATORS), changes)

    def valued(self, reason: Combination, changes: dict[int, Range]) -> Leaf | None:
        """What a combination proves in a box, or None if the checker would reject it."""
        try:
            total = least(self.form, reason, self.relaxation.model.known, self.relaxation.box(changes))
        except Rejected:
            return None
        if reason.over:
            return Leaf(reason, Fraction(total, reason.over))
        return Leaf(reason, None) if total > 0 else None


class Sketch(Tree):
    """A search for a good play alone. Once it has one, it takes the floats' word that a case is closed."""

    def rounded_leaf(self, case: Case, wanted: Exact | None) -> Leaf | None:
        return None

    def _close(self, case: Case, leaf: Leaf | None) -> None:
        if self.play is None or case.duals is None:
            super()._close(case, leaf)


def _is_inside(bounds: Range, at: int) -> bool:
    return bounds.holds(at) and bounds.holds(at + 1)
