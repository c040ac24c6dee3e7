"""Ever dearer proofs for one Hider, until a play is proved best or the time is up."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

from certify.families.orders.replies import BRIEF_STEPS, CHECK_STEPS, Order, chosen_by
from certify.families.prec.cases import TREE_STEPS, CaseTree
from certify.families.prec.legal_orders import MAX_PAIRS, pairs_size
from certify.families.prec.sweeps import Sweeps, sweeps_for
from certify.methods.clock import Clock, Stop
from certify.methods.responder import Proof
from games.reading.errors import TooLarge
from games.reading.limits import MAX_WORK

if TYPE_CHECKING:
    from certify.families.prec.replies import PrecResponder

_WIDTH = 200
_CLIMBS = 8
_SWEEP_RATE = 3 * 10**7  # of the checker's steps that floats surely get through in a second


class Prover:
    """Improves on `proof`, whose play is the best one known."""

    def __init__(self, oracles: "PrecResponder", weights: Sequence[int], proof: Proof, clock: Clock) -> None:
        self.oracles, self.weights, self.proof, self.clock = oracles, weights, proof, clock
        self.problem, self.total = oracles.game.problem(weights), oracles.total(weights, proof.play)

    def best(self) -> Proof:
        with suppress(Stop):
            for found in filter(None, self._attempts()):
                self._consider(found.play)
                if found.bound > self.proof.bound:
                    self.proof = found._replace(play=self.proof.play)
                if self.proof.bound >= self.total:
                    break
        return self.proof

    def _attempts(self) -> Iterator[Proof | None]:
        """Cases pay where the multipliers are nearly tight, and sets where they are not."""
        oracles, tree = self.oracles, self._tree()
        yield tree.proof() if tree else None
        steps = oracles.exact_steps(self.weights)
        sweeps = sweeps_for(self.problem, self.clock) if steps > BRIEF_STEPS else None
        if tree and sweeps and steps > CHECK_STEPS and 100 * self.proof.bound > 99 * self.total:
            yield tree.grown()
        if sweeps:
            if near := sweeps.beam(int(self.total), _WIDTH):
                self._consider(oracles.completed(near.best_order()))
            most = steps // 2 if steps <= CHECK_STEPS else self._in_time(oracles.closing_steps)
            yield self._swept(sweeps, int(self.total), most)
        yield oracles.exact_proof(self.weights, self.clock.remaining)
        if sweeps:
            yield from self._climb(sweeps)
        most = oracles.clock.stretched(TREE_STEPS, 16)
        if tree and (most > TREE_STEPS or not sweeps):
            yield tree.grown(most)

    def _in_time(self, steps: int) -> int:
        """A sweep that the clock cuts off proves nothing, so a long one must fit in the time."""
        return int(min(steps, max(MAX_WORK, _SWEEP_RATE * self.clock.remaining)))

    def _tree(self) -> CaseTree | None:
        def polish(wished: Sequence[int]) -> Order:
            return self.oracles.searched(self.weights, self.oracles.completed(wished))

        if pairs_size(self.problem.precedence, chosen_by(self.weights)) > MAX_PAIRS:
            return None
        return CaseTree(self.problem, self.proof.play, polish, self.clock, math.inf)

    def _swept(self, sweeps: Sweeps, ceiling: int, steps: int) -> Proof | None:
        """The ceiling, or the optimum if that is less. None if the checker would need more steps."""
        try:
            network = sweeps.network(ceiling, self.oracles.clock.meter(steps))
        except TooLarge:
            return None
        if network:
            self.oracles.networks.append(network)
            self._consider(self.oracles.completed(network.best_order()))
        proved = min(ceiling, int(self.total))
        return Proof(proved, sweeps.witness(proved), self.proof.play)

    def _climb(self, sweeps: Sweeps) -> Iterator[Proof | None]:
        """Find about the highest ceiling that the steps allow. The work grows exponentially with it."""
        steps, last_work = self._in_time(self.oracles.bounding_steps), 0
        stride = Fraction(self.total - self.proof.bound) / 4
        for _ in range(_CLIMBS):
            stride = min(stride, Fraction(self.total - self.proof.bound) / 2)
            if not (proof := self._swept(sweeps, math.ceil(self.proof.bound + stride), steps)):
                stride, last_work = stride / 3, 0
                continue
            yield proof
            work, allowed = sweeps.spent - sweeps.first_steps, steps - sweeps.first_steps
            if 2 * work > allowed:
                return
            if 0 < 2 * last_work < work:
                stride *= Fraction(min(1.0, math.log(0.7 * allowed / work, work / last_work)))
            last_work = work

    def _consider(self, play: Order) -> None:
        if (total := self.oracles.total(self.weights, play)) < self.total:
            self.total, self.proof = total, self.proof._replace(play=play)
