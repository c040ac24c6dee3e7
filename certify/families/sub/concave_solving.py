"""The `exact` method for a concave function: plays and proofs both come from the sweep of `lines`."""

import math
from collections.abc import Sequence
from fractions import Fraction

from certify.families.orders.replies import STEP_SECONDS, Order
from certify.families.orders.solving import OrderSolver
from certify.families.sub.concave_replies import ConcaveResponder
from certify.families.sub.line_search import FIRST_WIDTH
from certify.methods.clock import CHECK_RATE
from certify.methods.exact.column_generation import ColumnGeneration

_TUNING_ROUNDS = 8  # for each play that is sought, once the prices are good
_NARROW_PLAYS, _WIDE_PLAYS = 16, 64  # the most that are taken from one sweep
_NEARLY = 0.1  # of the gap that prices leave


class ConcaveSolver(OrderSolver):
    plain: ConcaveResponder

    def take_turns(self) -> None:
        if self.plain.suits_lines(self.marked(self.useful)):
            _Columns(self, self.plain).solve()
        else:
            super().take_turns()


class _Columns(ColumnGeneration):
    """Goes on from the solver's first plays. Twins, the rows of one cost and unit, are hidden in alike."""

    def __init__(self, solver: OrderSolver, plain: ConcaveResponder) -> None:
        super().__init__(solver.run)
        self.solver, self.plain, self.centre = solver, plain, solver.columns.centre
        for play in solver.columns.pool:
            self.add(play)
        kinds: dict[tuple[int, Fraction], list[int]] = {}
        for row, (location, unit) in enumerate(zip(self.game.kept, self.game.units)):
            kinds.setdefault((plain.function.raw_costs[location], unit), []).append(row)
        self.twins = [rows for rows in kinds.values() if len(rows) > 1]
        self.price, self.width = self._price, 4 * FIRST_WIDTH

    def solve(self) -> None:
        """Generate plays, with a bound now and then, until even the widest sweep finds no better one."""
        clock, due = self.run.clock, 0.0
        while True:
            seconds = 0.03 * self.solver.budget + min(clock.elapsed, clock.remaining) / 4
            end = clock.elapsed + seconds
            if self.converge(seconds, prove=False):
                if self.meets_player1() or not self._add_distant_plays():
                    break
            elif clock.elapsed < end:  # where HiGHS fails, exact arithmetic must do without it
                break
            if self.run.focus != 2 and clock.elapsed > due:
                self.prove(self.centre, seconds / 4)
                due = clock.elapsed + min(4 * seconds, clock.remaining / 2)
        self.plain.closing_steps = self.solver.allowance(CHECK_RATE)
        self.finish()

    def _price(self, weights: Sequence[int]) -> Order:
        search = self.plain.line_search
        if self._aim(weights):
            is_warm = len(search.prices.rests) > len(search.chosen)
            search.prices.tune(_TUNING_ROUNDS if is_warm else 10 * len(search.chosen))
            for order in search.sweep(FIRST_WIDTH, -1e-10, _NARROW_PLAYS)[1][1:]:
                self.add(self._favouring(weights, order))
        return self._favouring(weights, search.order)

    def _add_distant_plays(self) -> bool:
        """Sweep ever more widely. Plays that are nearly best are kept too, since the Hider will move."""
        search = self.plain.line_search
        if self.solution is None or not self._aim(weights := self.view.weights(self.solution.player1)):
            return False
        search.prices.tune(20 * len(search.chosen))
        width: int | None = self.width
        while width:
            swept, orders = search.sweep(width, _NEARLY * (1 - search.prices.bound), _WIDE_PLAYS)
            if search.time / search.unit < 1 - 1e-9:
                self.width = max(self.width, width // 4)
                return sum(self.add(self._favouring(weights, order)) for order in orders) > 0
            steps = min(self.solver.allowance(CHECK_RATE), self.run.clock.remaining / STEP_SECONDS)
            width = search.wider(width, swept, steps)
        return False

    def prove_shares(self, shares: Sequence[int], seconds: float) -> None:
        shares = self._evened(shares)
        self.plain.latest = self._best_known(self.game.weigh(shares)[0])
        super().prove_shares(shares, seconds)

    def exactly_better_play(self, shares: list[int], value: Fraction) -> Order | None:
        play = super().exactly_better_play(self._evened(shares), value)
        return None if play is None else self._favouring(shares, play)

    def _aim(self, weights: Sequence[int]) -> bool:
        lifted = self.game.lift(evened := self._evened(weights))
        self.plain.latest = self.plain.searched(lifted, self._best_known(evened))
        return self.plain.line_search.aim(lifted, self.plain.latest)

    def _best_known(self, weights: Sequence[int]) -> Order:
        play: Order = list(self.pool)[self.totals(weights).argmin()]
        return play

    def _evened(self, shares: Sequence[int]) -> list[int]:
        """Twins get their mean. The game is symmetric in them, so that is no worse for Player I."""
        factor = math.lcm(*map(len, self.twins))
        evened = [share * factor for share in shares]
        for rows in self.twins:
            mean = sum(evened[row] for row in rows) // len(rows)
            for row in rows:
                evened[row] = mean
        return evened

    def _favouring(self, shares: Sequence[int], wished: Sequence[int]) -> Order:
        """The play with the likelier twins first. It does no worse against `shares` than against the mean."""
        play, kept = self.plain.completed(wished), self.game.kept
        order = list(play)
        for rows in self.twins:
            places = sorted(play.index(kept[row]) for row in rows)
            for place, row in zip(places, sorted(rows, key=lambda row: -shares[row])):
                order[place] = kept[row]
        return tuple(order)
