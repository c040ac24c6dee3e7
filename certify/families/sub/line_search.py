"""Best orders for a concave function, and their proofs by the rule `lines`."""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from statistics import fmean
from typing import Any

import numpy as np

from certify.families.orders.replies import STEP_SECONDS, chosen_by
from certify.families.sub.float_lines import FloatLines, Swept
from certify.families.sub.prices import Prices
from certify.methods.clock import Clock
from games.reading.limits import MAX_WORK
from games.reading.numbers import Exact, write_number
from games.sub import lines
from games.sub.functions import Concave

FIRST_WIDTH = 128
_CELLS_PER_LOCATION = 256
_MOST_CHORDS = 600_000
_MARGIN = 1e-12  # more than the error of a bound in floats
_KEPT_LISTS = 4


class LineSearch:
    """Takes one Hider at a time. `order` is the best known of the locations that have weight.

    It takes `time`, and floats are in a `unit` that is the time of the first order known.
    """

    def __init__(self, function: Concave, clock: Clock) -> None:
        self.function, self.clock = function, clock
        self._prices: dict[tuple[int, ...], Prices] = {}
        """For the last few lists of locations that had weight."""

    def aim(self, weights: Sequence[int], play: Sequence[int]) -> bool:
        """Turn to this Hider, against whom `play` is good. False if it takes no time at all."""
        self.weights, self.chosen = weights, tuple(chosen_by(weights))
        self.order = [location for location in play if weights[location]]
        self.time = self.unit = self._time(self.order)
        if not self.unit:
            return False
        costs, own = ([values[at] for at in self.chosen] for values in (self.function.raw_costs, weights))
        self.cells = min(_CELLS_PER_LOCATION * len(costs), _MOST_CHORDS // len(costs))
        self.lines = FloatLines(self.function, own, costs, self.cells, self.unit)
        top = self.function.height(sum(costs))
        shares = np.array([min(weight * top, self.unit << 300) / self.unit for weight in own]).clip(1e-100)
        if prices := self._prices.pop(self.chosen, None):
            prices.follow(self.lines, shares)
        else:
            prices = Prices(self.lines, shares, list(map(self.chosen.index, self.order)), self.clock)
        self.prices = prices
        self._prices = dict([*self._prices.items(), (self.chosen, prices)][-_KEPT_LISTS:])
        return True

    def sweep(self, width: int, margin: float, most: int = 1) -> tuple[Swept, list[list[int]]]:
        """At most so many orders that take less than the best known and a margin."""
        ceiling = self.time / self.unit + margin
        swept = self.lines.sweep(self.prices.prices, ceiling, width, most, self.clock)
        orders = [[self.chosen[at] for at in order] for order in swept.orders]
        if orders and (time := self._time(orders[0])) < self.time:
            self.order, self.time = orders[0], time
        return swept, orders

    def wider(self, width: int, swept: Swept, steps: float) -> int | None:
        """The next width to try, if this one lost sets and the checker could follow a greater."""
        if swept.complete_to >= self.time / self.unit + self._margin():
            return None
        bits = self.unit.bit_length() + 2 * lines.FINE + len(self.chosen)
        per_set = 2 * lines.STEPS_PER_ENTRY * (1 + bits // 1024 + (bits // 1024) ** 2 // 4)
        held = lines.MAX_HELD_BITS * self.clock.room // MAX_WORK // (2048 + 2 * bits) - _MOST_CHORDS
        factor = min(8, 0.8 * steps / per_set / max(swept.sets, 1), held / 2 / width)
        return int(width * factor) if factor > 1.5 else None

    def prove(self, seconds: float, steps: int) -> tuple[Exact, dict[str, Any]]:
        """The best bound that so many steps can check, and its witness. Raises Stop or TooLarge."""
        end = self.clock.elapsed + seconds
        self.prices.tune(50 * len(self.chosen), seconds / 3)
        width: int | None = FIRST_WIDTH
        while width:
            swept, _ = self.sweep(width, self._margin())
            width = self.wider(width, swept, min(steps, (end - self.clock.elapsed) / STEP_SECONDS))
        ceiling: Exact = self.time
        if swept.complete_to < self.time / self.unit + self._margin():
            ceiling = min(Fraction(self.time), self.unit * Fraction(max(0.0, swept.complete_to - _MARGIN)))
        return self._checked(ceiling, steps)

    def _margin(self) -> float:
        """Where an order's time is a short whole number, the checker drops the sets that tie with it."""
        return _MARGIN - 1 / self.unit

    def _checked(self, ceiling: Exact, steps: int) -> tuple[Exact, dict[str, Any]]:
        """Run the rule itself. If it finds a better order, trace that."""
        witness = self._witness(ceiling)
        meter = self.clock.meter(steps)
        ceiling, task = lines.read(self.function, self.weights, witness, meter)
        for layer in lines.Sweep(self.function, task, meter).layers():
            self.clock.check()
            ways = layer.values()
        for time, _, _ in ways:
            ceiling = self.time = time >> lines.FINE
            sweep = lines.Sweep(self.function, task._replace(limit=time), self.clock.meter())
            self.order = [self.chosen[at] for at in self._traced(sweep)]
        return ceiling, witness

    def _traced(self, sweep: lines.Sweep) -> list[int]:
        """A set took a choice if its way is not the one that it had before."""
        takers, before = [], dict[int, lines.Way]()
        for layer in sweep.layers():
            self.clock.check()
            takers.append({done for done, way in layer.items() if before.get(done) is not way})
            before = layer
        (done,), order = before, []
        for choice, took in zip(reversed(sweep.choices), reversed(takers)):
            if done in took:
                order.append(choice.location)
                done ^= 1 << choice.location
        return order[::-1]

    def _witness(self, ceiling: Exact) -> dict[str, Any]:
        """Twins share their prices, which cannot lower the bound. Adding a multiple of the cells is free."""
        worth, costs = self.function.unit / sum(self.weights), self.function.raw_costs
        cells = np.array(self.lines.cells)
        raised = self.prices.prices + cells * (-self.prices.prices / cells.clip(1))[cells > 0].max(initial=0)
        kinds: dict[tuple[int, int], list[float]] = {}
        for location, price in zip(self.chosen, raised.clip(0).tolist()):
            kinds.setdefault((self.weights[location], costs[location]), []).append(price)
        prices = [
            _short(Fraction(fmean(kinds.get(kind, [0.0]))) * self.unit * worth)
            for kind in zip(self.weights, costs)
        ]
        return {"rule": "lines", "time": write_number(ceiling * worth), "cells": self.cells, "prices": prices}

    def _time(self, order: Sequence[int]) -> int:
        time: int = sum(map(mul, (self.weights[location] for location in order), self.function.chain(order)))
        return time


def _short(number: Fraction) -> str:
    """The number to about 18 digits."""
    digits = (number.numerator.bit_length() - number.denominator.bit_length()) * 3 // 10 - 18
    power = Fraction(10) ** digits
    return write_number(round(number / power) * power)
