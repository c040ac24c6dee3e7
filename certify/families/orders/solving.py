"""The `exact` method for PREC and SUB: plays come from local search, and Hiders are proved by witnesses."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from operator import add, mul
from typing import Any, cast

import numpy as np

from certify.families.orders.float_subsets import MOST_LOCATIONS, FloatSubsets
from certify.families.orders.hiders import Hiders
from certify.families.orders.replies import (
    CHECK_STEPS,
    INSTANT_STEPS,
    STEP_SECONDS,
    Order,
    OrderResponder,
    chosen_by,
)
from certify.methods.clock import CHECK_RATE, MORE_TIME, NO_PROOF, Stop
from certify.methods.exact.column_generation import ColumnGeneration
from certify.methods.floats import Floats
from certify.methods.run import DEFAULT_TIME_LIMIT, Run, normalised
from certify.methods.scaled_responder import ScaledResponder
from games.guarantees import ROWWISE
from games.reading.errors import TooLarge
from games.reading.numbers import clear_denominators

_CLOSE = Fraction(1, 10**7)
_MANY_ROWS = 150  # past this the master is slow, and multiplicative weights find plays sooner
_MOST_POOLED = 4_000_000  # payoffs that multiplicative weights may put in the master
_RATE = 3.0
_FRESH_EVERY = 10
_RESTARTS = 400  # divided by the number of rows
_HOPEFUL_ROWS = 32  # the rule `sets` seldom gets through more
_FIRST_WIDTH, _WIDEST = 64, 1024
_BOUNDING_RATE = CHECK_RATE // 5  # the checker's steps for each second of the time limit


class OrderSolver:
    """Gives the two players turns. `useful` lists the undominated rows."""

    def __init__(self, run: Run, useful: Sequence[int]) -> None:
        self.run, self.game, self.useful, self._calls = run, run.game, useful, 0
        responder = run.responder
        self.plain = cast(
            OrderResponder[Any], responder.plain if isinstance(responder, ScaledResponder) else responder
        )
        self.budget = min(run.clock.remaining, 10 * DEFAULT_TIME_LIMIT)
        self.columns = ColumnGeneration(run)
        self.columns.centre = self.spread(useful, np.ones(len(useful)))
        self.insists = not self.plain.hard
        """Whether `price` turns to the dynamic programme where local search finds nothing."""
        self.reach = CHECK_STEPS
        """The most work for which it does so. That rises if nothing else can tell whether a play is best."""
        self.converged, self.width = False, _FIRST_WIDTH
        self.is_stuck = False
        """Whether the pool seems optimal, and its Hider's proof has gone as far as it can."""
        self._subsets: FloatSubsets | None = None
        if self.plain.full_steps > INSTANT_STEPS:
            self.columns.price = self.price

    def solve(self) -> None:
        """Leave optimal strategies in the run, or raise Stop with the best ones found."""
        try:
            if self.plain.hard:
                self.begin()
                self.take_turns()
            else:
                self.columns.solve()
        except TooLarge:
            raise Stop("better strategies would be too long to check" + MORE_TIME) from None

    def begin(self) -> None:
        """First strategies, in case the time runs out."""
        self.plain.bounding_steps = self.plain.closing_steps = self.allowance(_BOUNDING_RATE)
        self.run.offer_player2(dict.fromkeys(self.columns.pool, 1))
        self.offer_boxes()
        self.start()
        self.converged = self.columns.converge(0.1 * self.budget)
        self.columns.prove(self.columns.centre, 0)

    def allowance(self, rate: int) -> int:
        """The checker's steps: a user who allows a long search will wait for a long check."""
        seconds = self.run.clock.elapsed + self.run.clock.remaining
        return int(max(CHECK_STEPS, min(0.9 * self.run.clock.room, rate * seconds)))

    def take_turns(self) -> None:
        """Improve each player's strategy, in ever longer turns, until the best ones can be proved."""
        run, hiders = self.run, Hiders(self.run, self.plain, self.columns, self.useful)
        while True:
            seconds = 0.02 * self.budget + min(run.clock.elapsed, run.clock.remaining) / 8
            self.insists = self.is_exact_in_reach() and not self.is_close()
            is_hopeful = self.insists or self.is_close() or len(self.rows_in_use()) <= _HOPEFUL_ROWS
            if run.focus != 2 and not (self.insists or self.is_close()):
                hiders.improve(seconds / 4 if is_hopeful and not self.is_stuck else seconds)
            if run.focus != 1 and not self.is_stuck:
                self.improve_searcher(4 * seconds if is_hopeful else seconds)
                if (
                    self.converged
                    and (is_hopeful or run.focus == 2 or not hiders.may_gain)
                    and self.confirm()
                ):
                    return
            run.tick()
            if (run.focus == 1 or self.is_stuck) and (
                run.focus == 2 or not hiders.may_gain or self.insists or self.is_close()
            ):
                if self.budget >= run.clock.remaining:
                    raise Stop(NO_PROOF)
                self.budget *= 4  # longer turns can pay for longer proofs
                hiders.renew()

    def improve_searcher(self, seconds: float) -> None:
        """Generate plays. When local search finds no more, search ever more widely."""
        columns, clock = self.columns, self.run.clock
        end, value = clock.elapsed + seconds, math.inf
        while columns.converge(end - clock.elapsed) and columns.solution:
            if columns.solution.value > value * (1 - 1e-9):
                self.width *= 4
            value, strategy = columns.solution.value, columns.solution.player1
            weights = self.game.lift(columns.view.weights(strategy * (strategy > 1e-10)))
            play = min(columns.pool, key=lambda play: columns.pool[play] @ strategy)
            if (
                self.insists
                or self.is_close()
                or self.width > _WIDEST
                or not (self.plain.explore(weights, play, self.width) or self.reach_further())
            ):
                self.converged = True
                return
        self.converged = clock.elapsed < end  # where HiGHS fails, exact arithmetic must do without it

    def reach_further(self) -> bool:
        """Turn to the dynamic programme, if there is time to run it in floats and then exactly."""
        affordable = min(self.allowance(CHECK_RATE), int(self.run.clock.remaining / STEP_SECONDS / 2))
        self.reach = max(CHECK_STEPS, affordable)
        self.insists = self.is_exact_in_reach()
        return self.insists

    def confirm(self) -> bool:
        """Solve the pool exactly, and say whether its Hider can be proved to do as well."""
        if self.insists or len(self.rows_in_use()) <= 2 * _HOPEFUL_ROWS:
            self.plain.closing_steps = self.allowance(CHECK_RATE)
        try:
            self.columns.finish()
        except Stop as stop:
            if stop.reason != NO_PROOF:
                raise
            self.is_stuck = True
        self.plain.closing_steps = self.plain.bounding_steps
        return not self.is_stuck

    def price(self, weights: Sequence[int]) -> Order:
        """Local search from the best plays known until it beats them, and at times from a greedy one."""
        plays, lifted = list(self.columns.pool), self.game.lift(weights)
        times = self.columns.totals(weights)
        starts: list[Order | None] = [plays[at] for at in np.argsort(times)[: 1 + _RESTARTS // len(weights)]]
        best: Order = plays[times.argmin()]
        known = least = self.plain.total(lifted, best)
        self._calls += 1
        starts.insert(0 if self._calls % _FRESH_EVERY == 1 else 1, None)
        if recalled := self.plain.recalled(lifted):
            starts.insert(0, recalled)
        for start in starts:
            if (total := self.plain.total(lifted, play := self.plain.searched(lifted, start))) < least:
                best, least = play, total
            if start and (least < known or not self.run.clock.remaining):
                return best
        if self.insists and (subsets := self._subsets_for(lifted)):
            play = self.plain.completed(subsets.order(lifted))
            return play if self.plain.total(lifted, play) < least else best
        return best

    def _subsets_for(self, weights: Sequence[int]) -> FloatSubsets | None:
        """One that holds the locations with weight, and if it can all that may come to have any."""
        if self._subsets and set(chosen_by(weights)) <= set(self._subsets.chosen):
            return self._subsets
        widest = list(map(add, weights, self.marked(self.useful)))
        for wanted, most in (
            (widest, min(self.reach, 4 * self.plain.exact_steps(weights) + CHECK_STEPS)),
            (weights, self.reach),
        ):
            if 0 < len(chosen_by(wanted)) <= MOST_LOCATIONS and self.plain.exact_steps(wanted) <= most:
                self._subsets = FloatSubsets(*self.plain.set_costs(wanted), self.run.clock)
                return self._subsets
        return None

    def offer_boxes(self) -> None:
        """Treat the rows of highest unit as boxes, and give each a weight in proportion to its cost.

        Without regret or scaling this alone proves the value within a factor 2.
        """
        units, ideal = self.game.units, self.game.ideal()
        rows = sorted((row for row in self.useful if units[row]), key=lambda row: (-units[row], -ideal[row]))
        costs, _ = clear_denominators(self.plain.box_costs([self.game.kept[row] for row in rows]))
        top = max(units) * 2**40  # the shares are rounded, since the units' common denominator may be vast
        shares = [cost * (top // units[row]) for row, cost in zip(rows, costs)]
        times = accumulate(map(mul, costs, accumulate(costs)))
        values = [Fraction(time, mass or 1) for time, mass in zip(times, accumulate(shares))]
        if any(values):
            chosen = dict(zip(rows[: values.index(max(values)) + 1], shares))
            strategy = [chosen.get(row, 0) for row in range(len(units))]
            weights = self.game.lift(self.game.weigh(normalised(strategy))[0])
            self.run.offer_player1(
                strategy, self.plain.box_witness([self.game.kept[at] for at in chosen], weights)
            )
        else:
            self.run.offer_player1([1] * len(units), dict(ROWWISE))
        self.run.tick()

    def start(self) -> None:
        """Give column generation a good Hider to begin from, and in a large game many plays."""
        if len(self.useful) > _MANY_ROWS:
            self.multiplicative_weights(0.15 * self.budget)

    def multiplicative_weights(self, seconds: float) -> None:
        """Raise the probability of each row that a greedy reply serves badly, and pool the replies."""
        view, end, rows = self.columns.view, self.run.clock.elapsed + seconds, self.useful
        scores, total, plays = np.zeros(len(rows)), np.zeros(len(self.game.rows)), dict[Order, int]()
        for count in range(1, min(len(rows), _MOST_POOLED // len(self.game.rows)) + 1):
            strategy = self.spread(rows, np.exp((scores - scores.max()).clip(-30.0)))
            play = self.plain.searched(self.game.lift(view.weights(strategy)))
            column = view.column(self.game.raw(play))
            scores += (column[rows] / (column @ strategy or 1.0)).clip(0.0, 3.0) * _RATE / count**0.5
            total += count * strategy
            plays[play] = plays.get(play, 0) + count
            self.columns.add(play)
            self.run.rounds += 1
            if count & (count - 1) == 0:
                self.run.offer_player2(plays)
            self.run.tick()
            if self.run.clock.elapsed > end:
                break
        self.run.offer_player2(plays)
        self.columns.centre = total / total.sum()

    def is_close(self) -> bool:
        lower, upper = self.run.bounds
        return lower is not None and upper is not None and upper - lower <= _CLOSE * lower

    def rows_in_use(self) -> Sequence[int]:
        solution = self.columns.solution
        return self.useful if solution is None else np.flatnonzero(solution.player1 > 1e-10).tolist()

    def is_exact_in_reach(self) -> bool:
        return self.plain.exact_steps(self.marked(self.rows_in_use())) <= self.reach

    def marked(self, rows: Sequence[int]) -> Sequence[int]:
        """A weight of 1 on the locations of these rows."""
        chosen = set(rows)
        return self.game.lift([int(row in chosen) for row in range(len(self.game.rows))])

    def spread(self, rows: Sequence[int], shares: Floats) -> Floats:
        """The strategy that gives these rows probabilities in proportion to `shares`."""
        strategy = np.zeros(len(self.game.rows))
        strategy[rows] = shares / shares.sum()
        return strategy
