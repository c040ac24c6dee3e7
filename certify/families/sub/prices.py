"""Prices for the rule `lines`, by cutting planes. They follow a Hider who changes a little at a time."""

import math
from collections.abc import Sequence

import numpy as np

from certify.families.sub.float_lines import FloatLines
from certify.methods.clock import Clock
from certify.methods.exact.float_master import FloatMaster
from certify.methods.floats import Floats

_SMOOTHING = 0.6  # the best prices' share in those that are tried
_RADIUS = 10  # times the gap that is left: how far the prices may move in one stride
_ENOUGH = 0.05  # of that gap; a smaller gain is not sought
_PRECISION = 1e-13
_RESTS_PER_LOCATION = 4


class Prices:
    """For one list of locations. `shares` are the Hider's weights, in units in which `order` takes time 1."""

    def __init__(self, lines: FloatLines, shares: Floats, order: Sequence[int], clock: Clock) -> None:
        self.clock, self.shares, self.rests = clock, shares, list[Floats]()
        self.prices, charges = _marginal_times(lines, order)
        self.waits = charges / shares
        """How fast each price should rise with its location's share."""
        self.follow(lines, shares)

    def follow(self, lines: FloatLines, shares: Floats) -> None:
        """Turn to a new Hider. The rests that were found so far still bound what prices can prove."""
        self.prices = self.prices + (shares - self.shares) * self.waits
        self.lines, self.shares, self.is_tuned = lines, shares, False
        self.bound, rest = lines.cheapest_rest(self.prices)
        self.radius = max(_PRECISION, _RADIUS * (1 - self.bound))
        self.rests.append(rest)

    def tune(self, rounds: int, seconds: float = math.inf) -> None:
        """Raise the bound, for so many rounds or until little is left to gain."""
        end = self.clock.elapsed + seconds
        while rounds > 0 and not self.is_tuned and self.clock.elapsed < end:
            rounds -= self._stride(min(rounds, 2 * len(self.shares)), end)

    def _stride(self, rounds: int, end: float) -> int:
        """The prices within a simplex about the present ones are the mixed strategies of a small game."""
        lines, count, centre, level = self.lines, len(self.shares), self.prices, self.bound
        radius, master = self.radius / count, FloatMaster(count, self.clock)

        def columns(rests: Floats) -> Floats:
            missing = 1 - rests.reshape(len(rests), -1, count).sum(axis=1)
            values = (lines.charges(rests).sum(axis=1) + missing @ centre - level) / radius
            table: Floats = (values - missing.sum(axis=1)).clip(-1e6, 1e6)[:, None] + count * missing
            return table

        master.add(columns(np.array(self.rests)))
        mix, blur, done = None, 0.0, 0
        while done < rounds and self.clock.elapsed < end:
            if (solution := master.solve()) is None:
                self.is_tuned = True
                break
            (value, point, mix), gap, done = solution, 1 - self.bound, done + 1
            if level + radius * value - self.bound < max(_PRECISION, _ENOUGH * gap, blur):
                self.is_tuned = point.min() > 1e-9 or self.radius > 10 * _RADIUS * gap
                self.radius *= 4
                break
            move = _SMOOTHING * (self.prices - centre) / radius + (1 - _SMOOTHING) * (count * point - 1)
            bound, rest = lines.cheapest_rest(centre + radius * move)
            self.rests.append(rest)
            master.add(column := columns(rest[None]))
            # Chords lie a little below every rest, and no price can make up for that.
            blur = level + radius * float(column[0] @ (move + 1)) / count - bound
            if bound > self.bound:
                self.prices, self.bound = centre + radius * move, bound
        if mix is not None:
            self._keep_useful_rests(mix)
        return done

    def _keep_useful_rests(self, mix: Floats) -> None:
        rests = np.array(self.rests)
        self.waits = mix @ self.lines.charges(rests[: len(mix)]) / self.shares
        used = np.zeros(len(rests), dtype=bool)
        used[: len(mix)] = mix > 0
        self.rests = [*rests[~used], *rests[used]][-_RESTS_PER_LOCATION * len(self.shares) :]


def _marginal_times(lines: FloatLines, order: Sequence[int]) -> tuple[Floats, Floats]:
    """What each location adds to the time of this order, and its own part of that."""
    count = len(order)
    starts, own, rates = np.empty(count), np.full(count, np.inf), np.zeros(count)
    starts[order] = np.cumsum(lines.costs[order]) - lines.costs[order]
    for stage in lines.stages:
        if (charge := stage.fixed + stage.rate * starts[stage.location]) < own[stage.location]:
            own[stage.location], rates[stage.location] = charge, stage.rate
    later = np.empty(count)
    later[order] = rates.sum() - np.cumsum(rates[order])
    return own + lines.costs * later, own
