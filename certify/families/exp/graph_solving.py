"""Expanding search on a graph with cycles: start from the spanning tree, then tighten each side in turn."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import cast

import numpy as np

from certify.families.exp.first_strategies import PRIM, balanced_searches, box_hider, staged_searches
from certify.families.exp.graph_replies import GraphResponder
from certify.families.exp.local_search import Order, relative
from certify.families.exp.relaxation import Relaxation, relaxation
from certify.families.exp.tolls import Packing
from certify.methods.clock import NO_PROOF, Clock, Stop
from certify.methods.exact.column_generation import ColumnGeneration
from certify.methods.floats import Floats, integer_shares
from certify.methods.run import Run, Side, normalised, within_gap
from games.guarantees import ROWWISE

_MIX_STEPS = 6 * 10**7  # the most work that the Searcher's mix may ask of the checker
_FIRST_TRIES = 10
_BATCH, _LEARNING, _DRIFT = 4, 3.0, 0.1  # further replies in a round; how their Hider moves, and how far
_STARTS = 5  # a reply starts from one of so many best plays in the pool
_PRIZE_TURNS = 12
_WORTH_HEEDING = Fraction(1, 50)  # a Hider who is further from the upper bound leads the pricing astray


def solve_graph(run: Run) -> None:
    """Leave optimal strategies in `run`, or raise Stop with the best ones found."""
    oracles = cast(GraphResponder, getattr(run.responder, "plain", run.responder))
    if oracles.is_tiny:
        ColumnGeneration(run).solve()
        return
    hider, searcher = _Hider(run, oracles), _Searcher(run, oracles)
    oracles.tick, oracles.known_plays = run.tick, searcher.columns.pool
    try:
        while (run.focus != 1 and searcher.may_gain) or (run.focus != 2 and hider.may_gain):
            seconds = 0.05 + min(run.clock.elapsed / 4, run.clock.remaining / 2)
            if run.focus != 1:
                searcher.improve(seconds)
                searcher.confirm(2 * seconds)
            if run.focus != 2:
                hider.improve(seconds, searcher.columns)
            run.tick()
    finally:
        oracles.tick, oracles.known_plays, oracles.turn = lambda: None, (), Clock()
        hider.offer()
    run.tick()
    raise Stop(NO_PROOF)


class _Searcher:
    """Column generation, priced by local search from the pool's best plays. It tries harder after a miss."""

    def __init__(self, run: Run, oracles: GraphResponder) -> None:
        self.run, self.oracles, game = run, oracles, oracles.game
        self.most_plays = max(
            2, run.clock.stretched(_MIX_STEPS, 4) // (game.play_steps() + 10 * len(game.rows))
        )
        self.plays = self._first_plays()
        top = max(run.game.units)
        self.units = np.array([max(float(unit / top), 1e-300) for unit in run.game.units])
        self.tries, self.converged, self.settled = _FIRST_TRIES, False, False
        self.is_stuck = False
        """Whether the proof that the pool is optimal has gone as far as it can."""
        self._heeded: Side | None = None
        oracles.search.random.seed(run.seed)
        self.columns = ColumnGeneration(run, lambda _: self.plays[0])
        self.columns.price = self._price
        for play in self.plays:
            self.columns.add(play)
            run.tick()

    @property
    def may_gain(self) -> bool:
        return not (self.settled and self.is_stuck)

    def _first_plays(self) -> list[Order]:
        run, pairs = self.run, max(1, min(16, self.most_plays // 16))
        mixes = [balanced_searches(*self.oracles.spanning_tree, 2 * pairs)]
        run.offer_player2(mixes[0])
        run.tick()
        if len(set(run.game.units)) > 1:
            mixes.append(Counter(staged_searches(self.oracles.game, 3, min(pairs, 4))))
            run.offer_player2(mixes[1])
        return [play for mix in mixes for play in mix]

    def improve(self, seconds: float) -> None:
        clock, end = self.run.clock, self.run.clock.elapsed + seconds
        self._heed_the_hider()
        while not self.settled and clock.elapsed < end:
            size = len(self.columns.pool)
            self.converged = self.columns.converge(end - clock.elapsed, prove=False)
            if self.converged and len(self.columns.pool) == size:
                self.tries += self.tries // 4
            solution = self.columns.solution
            self.settled = (
                (self.converged and self.tries > 100 * len(self.oracles.search.edges))
                or (not self.converged and clock.elapsed < end)  # HiGHS failed
                or (solution is not None and int(np.count_nonzero(solution.player2)) > self.most_plays)
            )

    def confirm(self, seconds: float) -> None:
        """Once better plays seem unlikely, solve the pool exactly and work so long on its Hider's proof."""
        run, oracles, (lower, upper) = self.run, self.oracles, self.run.bounds
        is_likely = self.tries > 5 * len(oracles.search.edges) or oracles.steps < math.inf
        only_rounding = (
            lower is not None and upper is not None and within_gap(lower, upper, Fraction(1, 10**9))
        )
        if not (only_rounding or (self.converged and is_likely)):
            self.is_stuck = self.settled
            return
        size, oracles.turn = len(self.columns.pool), Clock(seconds)
        try:
            self.columns.finish()
        except Stop as stop:
            if stop.reason != NO_PROOF:
                raise
        self.is_stuck, oracles.turn = oracles.is_stuck, Clock()
        self.settled &= len(self.columns.pool) == size
        run.tick()

    def _price(self, weights: Sequence[int]) -> Order:
        """A good reply. If it is of use, so are replies to Hiders who have learnt from it."""
        columns, hider = self.columns, np.array(relative(weights)) / self.units
        play = self._reply(weights, hider)
        if columns.solution is None:
            return play
        value, strategy, _ = columns.solution
        payoffs = columns.view.column(self.run.game.raw(play))
        if payoffs @ strategy < value * (1 - 1e-4):
            for _ in range(_BATCH):
                strategy = strategy * np.exp(_LEARNING * np.minimum(payoffs / value, 3))
                strategy /= strategy.sum()
                mixed = (1 - _DRIFT) * columns.centre + _DRIFT * strategy
                columns.add(reply := self._reply(columns.view.weights(mixed), mixed))
                payoffs = columns.pool[reply]
        return play

    def _reply(self, weights: Sequence[int], hider: Floats) -> Order:
        self.run.tick()
        pool, search = self.columns.pool, self.oracles.search
        start = list(pool)[search.random.choice(np.argsort(np.array(list(pool.values())) @ hider)[:_STARTS])]
        return search.improve(start, self.run.game.lift(weights), self.tries)

    def _heed_the_hider(self) -> None:
        """Price near the best Hider that has been proved, once she is nearly as good as the pool's."""
        side, (lower, upper) = self.run.player1, self.run.bounds
        if side and side is not self._heeded and lower and upper and within_gap(lower, upper, _WORTH_HEEDING):
            self._heeded, self.columns.centre = side, np.array(side.strategy, dtype=float)
            self.columns.centre_value = float(upper / self.columns.view.scale)


class _Hider:
    """Cheaper boxes at once; then tolls, or prizes where the graph is too large for those."""

    def __init__(self, run: Run, oracles: GraphResponder) -> None:
        self.run, game, base = run, run.game, oracles.game
        self.worth = [Fraction(0)] * len(base.rows)
        for vertex, unit in zip(game.kept, game.units):
            self.worth[vertex] = unit
        self.boxes = box_hider(oracles.spanning_tree[1], self.worth)
        run.offer_player1([self.boxes[vertex] for vertex in game.kept], dict(PRIM))
        farthest = max(game.kept, key=lambda vertex: self.worth[vertex] * base.distances[vertex])
        run.offer_player1([int(vertex == farthest) for vertex in game.kept], dict(ROWWISE))
        self.oracles, self.turns, self.next_offer, self.may_gain = oracles, 0, 0.0, True
        self.offered: Packing | None = None

    @cached_property
    def relaxed(self) -> Relaxation | None:
        return relaxation(self.oracles.game, self.worth, relative(self.boxes), free=True)

    def improve(self, seconds: float, columns: ColumnGeneration) -> None:
        run, relaxed, end = self.run, self.relaxed, self.run.clock.elapsed + seconds
        self.turns += 1
        if relaxed and not relaxed.settled:
            while run.clock.elapsed < end and not relaxed.settled:
                relaxed.improve(run.clock)
                if run.clock.elapsed >= self.next_offer:
                    self.offer()
                run.tick()
        elif relaxed and relaxed.best:
            self.offer()
            run.prove_player1([relaxed.best.hider.get(v, 0) for v in run.game.kept], seconds)
            self.may_gain = not self.oracles.is_stuck
        elif len(set(self.worth)) == 1 or self.turns > _PRIZE_TURNS:
            self.may_gain = False  # with equal units, prizes prove at most half the tree, as boxes do
        elif seconds * 50_000 > self.oracles.game.play_steps():
            shares = [self.boxes[vertex] for vertex in run.game.kept]
            run.prove_player1(shares if self.turns % 2 else integer_shares(columns.centre, 44), seconds)

    def offer(self) -> None:
        """Offer the relaxation's Hider, if it is better than the one in hand."""
        run, relaxed = self.run, self.relaxed if self.turns else None
        if (
            relaxed
            and (best := relaxed.best)
            and best is not self.offered
            and relaxed.payoffs[-1] > (run.bounds[0] or 0)
        ):
            self.offered, start = best, run.clock.elapsed
            strategy = normalised([best.hider.get(v, 0) for v in run.game.kept])
            weights, divisor = run.game.weigh(strategy)
            bound, witness = best.proof(run.game.lift(weights))
            run.keep_player1(Side(Fraction(bound, divisor), strategy, witness))
            self.next_offer = start + 10 * (run.clock.elapsed - start)
