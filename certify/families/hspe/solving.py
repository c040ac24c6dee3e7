"""HSPE is a covering problem: the Searcher must visit each location in inverse proportion to its payoff."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import inf, lcm
from typing import cast

import numpy as np

from certify.families.hspe.covering import cover
from certify.families.hspe.full_sets import MOST_MATCHED, full_sets, fullest
from certify.families.hspe.knapsack import by_capacity
from certify.methods.clock import MORE_TIME, Stop
from certify.methods.exact.column_generation import ColumnGeneration
from certify.methods.floats import Floats, integer_shares
from certify.methods.run import Run
from games.hspe import Hspe
from games.reading.numbers import clear_denominators

_MAX_MASTER_ROWS = 2500
_MAX_MIX_CELLS = 10**8  # plays times locations: what the checker sums in a few seconds
_MAX_MIX_BITS = 10**7
_FEW = 30
_NEIGHBOURS = 20
_FINE = Fraction(1, 10**4)  # a share of the budget
_FRACTIONAL = {"rule": "cases", "splits": [None]}


def solve(run: Run) -> None:
    game = cast(Hspe, run.game.base)
    costs, units = [game.raw_costs[row] for row in run.game.kept], run.game.units
    safest = min(range(len(costs)), key=lambda row: units[row] * (costs[row] <= game.raw_budget))
    run.offer_player1([int(row == safest) for row in range(len(costs))])
    run.offer_player2({run.responder.good([1] * len(costs)): 1})
    run.tick()  # this ends a game of value 0, and one whose budget covers everything
    is_short = _is_short(units, run.clock.stretched(_MAX_MIX_BITS, 8))
    if min(costs) == max(costs) and len(costs) <= _MAX_MASTER_ROWS and is_short:
        run.offer_player1([1 / unit for unit in units], dict(_FRACTIONAL))
        run.offer_player2(_wrapped(run, game.raw_budget // costs[0]))
        run.tick()
        # The cost of a location that is no row can hide from that witness that some budget must go unspent.
        run.prove_player1([1 / unit for unit in units], inf)
    elif len(costs) < _FEW:
        ColumnGeneration(run).solve()
    else:
        plays = _offer_cover(run, costs, game.raw_budget, np.array([float(units[safest] / u) for u in units]))
        run.tick()
        if len(costs) > _MAX_MASTER_ROWS:
            raise Stop("too many locations for the exact method")
        columns = _Covering(run, plays).converged()
        if not is_short:
            run.tick()
            raise Stop("the exact strategies' numbers would be too long" + MORE_TIME)
        (_among_fullest(run, costs, game.raw_budget) or columns).solve()


def _among_fullest(run: Run, costs: list[int], budget: int) -> ColumnGeneration | None:
    """If the waste that is left is too fine for floats, a pool of the sets that waste least."""
    shares = [cost / unit for cost, unit in zip(costs, run.game.units)]
    wasteless, lower = budget / sum(shares), run.bounds[0] or 0
    if budget * _FINE < 1 or lower < wasteless * (1 - _FINE) or sum(costs) >= 2**62:
        return None
    run.offer_player1(shares, dict(_FRACTIONAL))
    if len(costs) <= MOST_MATCHED:
        return _pool(run, [members for _, members in fullest(costs, budget, 40 * len(costs))])
    sets: list[list[int]] = []
    wanted = 3 * len(costs)
    for batch in full_sets(costs, budget, np.array([float(wasteless / unit) for unit in run.game.units])):
        run.tick()
        sets += batch
        if len(sets) >= wanted:
            columns, wanted = _pool(run, sets), len(sets) * 5 // 4
            if columns.meets_player1():
                return columns
    return None


def _pool(run: Run, sets: Sequence[Sequence[int]]) -> ColumnGeneration:
    """The game over these sets alone, solved in floats."""
    plays = [tuple(sorted(run.game.kept[row] for row in rows)) for rows in sets]
    columns = ColumnGeneration(run, lambda _: plays[0])
    for play in plays:
        columns.add(play)
    columns.converge(prove=False)
    columns.price = run.responder.good
    return columns


def _is_short(units: Sequence[Fraction], most_bits: int) -> bool:
    """Whether an exact mix can be written down: its probabilities share the demands' denominator."""
    common = 1
    for unit in units:
        common = lcm(common, unit.numerator)
        if len(units) * common.bit_length() > most_bits:
            return False
    return True


def _offer_cover(run: Run, costs: list[int], budget: int, demands: Floats) -> list[tuple[int, ...]]:
    """Offer a mix that wastes little of the budget, and the Hider who is optimal if it wastes none."""
    by_cost = demands * np.array([cost / budget for cost in costs])
    run.offer_player1(integer_shares(by_cost), dict(_FRACTIONAL))
    amounts = cover(costs, budget, demands, run.clock)
    plays = [tuple(run.game.kept[row] for row in rows) for rows in amounts]
    if len(plays) * len(costs) > run.clock.stretched(_MAX_MIX_CELLS, 4):
        raise Stop("too many locations to list a good mix" + MORE_TIME)
    run.offer_player2(
        {play: 1 + share for play, share in zip(plays, integer_shares(np.array([*amounts.values()])))}
    )
    return plays


def _wrapped(run: Run, visits: int) -> dict[tuple[int, ...], int]:
    """With equal costs: lay the demands end to end on `visits` tracks, and search those above one point."""
    demands = [visits * demand for demand in clear_denominators([1 / unit for unit in run.game.units])[0]]
    track, ends = max(*demands, sum(demands) // visits), list(accumulate(demands))
    changes: dict[int, set[int]] = {0: set(), track: set()}
    searched = set()
    for location, (start, end) in zip(run.game.kept, pairwise([0, *ends])):
        if -start % track < end - start:
            searched.add(location)
        for point in (start, end):
            changes.setdefault(point % track, set()).symmetric_difference_update({location})
    mix: dict[tuple[int, ...], int] = {}
    for point, following in pairwise(sorted(changes)):
        searched ^= changes[point] if point else set()
        play = tuple(sorted(searched))
        mix[play] = mix.get(play, 0) + following - point
    return mix


class _Covering:
    """Column generation from a first cover, with several plays in each round."""

    def __init__(self, run: Run, plays: Sequence[tuple[int, ...]]) -> None:
        self.run, self.game = run, cast(Hspe, run.game.base)
        self.random = np.random.default_rng(0)
        self.columns = ColumnGeneration(run)
        self.columns.price = self._price
        for play in plays:
            self.columns.add(play)
        if run.player1 is not None:
            self.columns.centre = np.array([float(share) for share in run.player1.strategy])
            self.columns.centre_value = float(run.player1.guarantee / self.columns.view.scale)

    def converged(self) -> ColumnGeneration:
        # A pass ends when the best play is in the pool, perhaps only since it was put there as a neighbour.
        value = inf
        while self.columns.converge() and self.columns.solution and self.columns.solution.value < value:
            value = self.columns.solution.value
        self.columns.price = self.run.responder.good
        self.columns.offer()
        return self.columns

    def _price(self, weights: Sequence[int]) -> tuple[int, ...]:
        """A good play. Others, each without some locations of the last, go straight to the pool."""
        first: tuple[int, ...] = self.run.responder.good(weights)
        solution, budget = self.columns.solution, self.game.raw_budget
        if solution is None:
            return first
        step = 1 + budget // 2**13
        sizes = np.array([min(-(-cost // step), budget // step + 1) for cost in self.game.raw_costs])
        left, play = (
            np.array(self.run.game.lift(weights), dtype=float) * (sizes <= budget // step),
            list(first),
        )
        for _ in range(_NEIGHBOURS):
            left[self.random.permutation(play)[:2].tolist()] = 0
            core = np.argsort(-left / (sizes + 1e-9))[: min(np.count_nonzero(left), 2 * len(first) + 32)]
            play = core[by_capacity(left[core], sizes[core].tolist(), budget // step, np.float64)].tolist()
            payoff = solution.player1 @ self.columns.view.column(self.run.game.raw(play))
            if payoff < solution.value * (1 + 1e-8) and (found := tuple(sorted(play))) != first:
                self.columns.add(found)
        return first
