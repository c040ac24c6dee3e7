"""Ever tighter proofs for one Hider on a graph, ending with her exact guarantee if that is in reach."""

from collections.abc import Callable, Generator, Iterator, Sequence
from fractions import Fraction
from operator import mul
from typing import TYPE_CHECKING, Any

from certify.families.exp.first_strategies import PRIM
from certify.families.exp.local_search import Order, TreeSearch, relative
from certify.families.exp.prizes import prize_witness
from certify.families.orders.tracing import traced_steps
from certify.methods.clock import Clock
from certify.methods.responder import Proof
from games.exp import sets, tolls
from games.reading.errors import TooLarge
from games.reading.limits import Meter
from games.reading.numbers import Exact, exact, json_number
from games.rules.subsets import layers

if TYPE_CHECKING:
    from certify.families.exp.relaxation import Relaxation
    from certify.families.exp.tolls import Packing

STEPS_PER_SECOND = 10**7
_TRIES = 100  # of the local search, after each round of the relaxation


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
        self._turns, self._clock = self._efforts(few_sets), Clock(0)

    def work(self, seconds: float, tick: Callable[[], None]) -> Proof:
        """The best proof after so long."""
        self._clock = Clock(seconds)
        while self._clock.remaining and not self.is_done:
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
        yield from self._climb()

    def _relax(self, relaxed: "Relaxation") -> Iterator[None]:
        """Better tolls and plays. Now and then, if they are close, try the sets for as long as those took."""
        seconds, due = 0.0, 0.0
        while not relaxed.settled:
            watch = Clock()
            relaxed.improve(self._clock)
            self._consider(self.search.improve(self.play, self.weights, _TRIES))
            seconds += watch.elapsed
            yield
            if seconds > due and relaxed.payoffs and 100 * relaxed.payoffs[-1] > 99 * self.total:
                self._offer_tolls()
                yield from self._sweep(self.total, min(self.most_steps, int(seconds * STEPS_PER_SECOND)))
                due = 2 * seconds
                yield

    def _climb(self) -> Iterator[None]:
        """Find the highest ceiling that the sets can prove in the steps allowed."""
        self._offer_tolls()
        grain, high = sets.grain(self.game.neighbours, self.weights), self.total
        ceiling, close_enough = high, (high - self.bound) // 50
        while ceiling - self.bound > close_enough:
            if not (yield from self._sweep(ceiling, self.most_steps)):
                high = ceiling
            ceiling = (2 * self.bound + min(high, self.total)) // (3 * grain) * grain
            yield

    def _sweep(self, total: int, steps: int) -> Generator[None, None, bool]:
        """Prove `total`, or else find the best play. False if that takes more than so many steps."""
        game, witness, tables = self.game, self._tolls or {"rule": "sets"}, []
        ceiling, meter = sets.Ceiling(total), self.search.clock.meter(steps)
        try:
            if self._tolls:
                listed = tolls.read(game.network, witness["parts"], witness["tolls"], Meter(), 0)
                worth = exact(witness["unit"], "unit") / game.unit * sum(self.weights)
                ceiling = sets.Ceiling(total, tolls.StillDue(listed, len(self.weights), meter), worth)
            programme = sets.searches(game.neighbours, self.weights, meter, ceiling)
            for layer in layers(programme):
                tables.append(layer)
                yield
        except TooLarge:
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
