"""Ever tighter proofs for one Hider on a graph, ending with her exact guarantee if that is in reach."""

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from operator import mul
from typing import TYPE_CHECKING, Any

from certify.families.exp.first_strategies import PRIM
from certify.families.exp.local_search import Order, TreeSearch, best_on_tree, relative
from certify.families.exp.prizes import prize_witness
from certify.families.orders.tracing import timed_layers, traced_steps
from certify.methods.clock import Clock, Stop
from certify.methods.responder import Proof
from games.exp import sets, tolls
from games.reading.errors import Rejected, TooLarge
from games.reading.limits import Meter
from games.reading.numbers import Exact, exact, json_number

if TYPE_CHECKING:
    from certify.families.exp.relaxation import Relaxation
    from certify.families.exp.tolls import Packing

_CLOSE, _SLIGHT, _ROUNDING = (Fraction(1, 10**n) for n in (2, 4, 5))  # gaps, as shares of the best time
_PROGRESS = 3  # a gap so many times smaller is worth a new attempt, and so many times the rounds
_GROWTH = 3  # a layer of sets cannot pause, and may take so many times as long as the last
_TRIES = 60  # of each local search, after each round of the relaxation


class Prover:
    """Works in short turns, and goes on where it left off. No programme over sets passes `most_steps`."""

    def __init__(
        self, search: TreeSearch, weights: Sequence[int], play: Order, most_steps: int, *, few_sets: bool
    ) -> None:
        self.search, self.game, self.weights, self.most_steps = search, search.game, weights, most_steps
        self.play, self.total = play, self._time(play)
        self.bound: Exact = sum(map(mul, weights, self.game.distances))
        self.witness: dict[str, Any] = {"rule": "moats", "unit": 1, "targets": {}}
        self._offer(self.game.bound(weights, PRIM, Meter()), dict(PRIM))
        self.is_done = self.bound == self.total
        self._relaxed: Relaxation | None = None
        self._packing: Packing | None = None
        self._tolls: dict[str, Any] | None = None
        self._closing = self._close()
        """The latest attempt at her exact guarantee, which may have paused."""
        self._turns, self._clock = self._efforts(few_sets), Clock(0)

    def work(self, seconds: float, tick: Callable[[], None], *, until_better: bool = False) -> Proof:
        """The best proof after so long, or if so asked, as soon as a better play is found."""
        self._clock, enough = Clock(seconds), self.total if until_better else 0
        while self._clock.remaining and not self.is_done and self.total >= enough:
            self.is_done = next(self._turns, True) is not None or self.bound == self.total
            if self._clock.remaining and not self.is_done:
                tick()
        self._offer_tolls()
        return Proof(self.bound, self.witness, self.play)

    def _efforts(self, few_sets: bool) -> Iterator[None]:
        if few_sets:
            yield from self._sweep(self.total, self.most_steps)
            yield
        from certify.families.exp.relaxation import relaxation

        waits = list(map(mul, self.weights, self.game.raw(self.play)))
        self._relaxed = relaxation(self.game, list(map(Fraction, self.weights)), relative(waits), free=False)
        clock = Clock(self._clock.remaining / (4 if self._relaxed else 2))  # a replay takes as long again
        prizes = prize_witness(self.game, self.weights, Fraction(self.total, sum(self.weights)), clock)
        self._offer(self.game.bound(self.weights, prizes, Meter()), prizes)
        yield
        if self._relaxed:
            yield from self._relax(self._relaxed)
        self._offer_tolls()
        if self.total - self.bound < _SLIGHT * self.total:  # a better bound would hardly show
            yield from self._closing
        yield from self._climb()
        yield from self._closing

    def _relax(self, relaxed: "Relaxation") -> Iterator[None]:
        """Better tolls and plays. Once they are close, the sets get half of the time."""
        lead, next_layer, useful_gap, rounds, least_rounds = 0.0, math.inf, _CLOSE, 0, 0
        while not relaxed.settled or rounds < least_rounds:
            watch, rounds = Clock(), rounds + 1
            if (gap := self._improve(relaxed)) < useful_gap:
                if useful_gap > _ROUNDING:
                    self._closing, next_layer = self._close(), 0.0
                if gap < _ROUNDING:
                    self._make_tolls_exact()
                if gap < _SLIGHT:
                    least_rounds = _PROGRESS * rounds
                useful_gap = gap / _PROGRESS
            lead += watch.elapsed
            yield
            while lead > next_layer:
                watch = Clock()
                is_over = next(self._closing, True)
                lead, next_layer = lead - watch.elapsed, math.inf if is_over else _GROWTH * watch.elapsed
                yield

    def _improve(self, relaxed: "Relaxation") -> Fraction:
        """One round. Returns the gap that is left, as floats reckon it."""
        relaxed.improve(self._clock)
        for start in (self.play, best_on_tree(self.game, relaxed.tree(), self.weights)):
            self._consider(self.search.improve(start, self.weights, _TRIES))
        return max(Fraction(0), 1 - max(relaxed.payoffs, default=Fraction(0)) / self.total)

    def _close(self) -> Iterator[None]:
        self._offer_tolls()
        yield from self._sweep(self.total, self.most_steps)
        yield

    def _make_tolls_exact(self) -> None:
        from certify.families.exp.exact_tolls import exact_tolls

        self._offer_tolls()
        game, clock = self.game, self.search.clock
        with suppress(Stop, Rejected, TooLarge):
            if self._tolls and (witness := exact_tolls(game, self.weights, self._tolls, self.total, clock)):
                self._offer(game.bound(self.weights, witness, Meter(self.most_steps)), witness)

    def _climb(self) -> Iterator[None]:
        """Find the highest ceiling that the sets can prove. It takes many tries, so each gets few steps."""
        grain, high = sets.grain(self.game.neighbours, self.weights), self.total
        ceiling, close_enough = high, (high - self.bound) // 50
        while ceiling - self.bound > close_enough:
            if not (yield from self._sweep(ceiling, self.most_steps // 5)):
                high = ceiling
            ceiling = (2 * self.bound + min(high, self.total)) // (3 * grain) * grain
            yield

    def _sweep(self, total: int, steps: int) -> Generator[None, None, bool]:
        """Prove `total`, or else find the best play. False if that takes too many steps, or too long."""
        game, witness, tables = self.game, self._tolls or {"rule": "sets"}, []
        ceiling, meter = sets.Ceiling(total), self.search.clock.meter(steps)
        try:
            if self._tolls:
                listed = tolls.read(game.network, witness["parts"], witness["tolls"], Meter(), 0)
                worth = exact(witness["unit"], "unit") / game.unit * sum(self.weights)
                ceiling = sets.Ceiling(total, tolls.StillDue(listed, len(self.weights), meter), worth)
            programme = sets.searches(game.neighbours, self.weights, meter, ceiling)
            for layer in timed_layers(programme, self.search.clock):
                tables.append(layer)
                yield
        except (Stop, TooLarge):
            return False
        if tables[-1]:
            self._consider(tuple(traced_steps(programme, tables)))
        total = min(total, self.total)
        self._offer(total, {**witness, "time": json_number(total * game.unit, sum(self.weights))})
        return True

    def _offer_tolls(self) -> None:
        if self._relaxed and (best := self._relaxed.best) and best is not self._packing:
            self._packing, (bound, self._tolls) = best, best.proof(self.weights)
            self._offer(bound, self._tolls)

    def _offer(self, bound: Exact, witness: dict[str, Any]) -> None:
        if bound > self.bound:
            self.bound, self.witness = bound, witness

    def _consider(self, play: Order) -> None:
        self.total, self.play = min((self.total, self.play), (self._time(play), play))

    def _time(self, play: Order) -> int:
        return sum(map(mul, self.weights, self.game.raw(play)))
