"""Best and good searches with precedence, and witnesses for them."""

from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from certify.families.orders.listing import legal_orders
from certify.families.orders.replies import QUICK_STEPS, Order, OrderResponder
from certify.families.prec.legal_orders import exact_rule_steps, legalised, quick_order
from certify.families.prec.sidney import decompose, greedy_blocks, shifts_witness
from certify.methods.clock import Clock
from certify.methods.responder import Oracle, Proof
from certify.methods.run import Run
from games.prec import Prec
from games.prec.exact import closure_costs, forest_order
from games.rules.set_orders import SetCosts

if TYPE_CHECKING:
    from certify.families.orders.insertion import Cover
    from certify.families.prec.local_search import LocalSearch
    from certify.families.prec.network import Network

_MAX_SEARCHED = 5000  # local search holds the square of this in bytes
_MAX_EASY_IN_FOREST = 100


class PrecResponder(OrderResponder[Prec]):
    def __init__(self, game: Prec, clock: Clock) -> None:
        super().__init__(game, clock)
        self.precedence = game.precedence
        self.is_forest = self.precedence.parents is not None or self.precedence.children is not None
        if self.precedence.parents is None:
            self.hard = (
                len(game.rows) > _MAX_EASY_IN_FOREST if self.is_forest else self.full_steps > QUICK_STEPS
            )
        self.latest: Order = tuple(self.precedence.order)
        """The last play found. A proof begins from it."""
        self.networks: deque[Network] = deque(maxlen=3)

    def plays(self) -> Iterator[Order]:
        needs = self.precedence.predecessors
        return legal_orders(len(needs), lambda location, done: all(at in done for at in needs[location]))

    def ceiling(self) -> list[int]:
        return [sum(self.game.raw_costs)] * len(self.game.rows)

    def approximate(self, epsilon: Fraction) -> Oracle:
        return Oracle(
            lambda weights: tuple(decompose(self.game.problem(weights), self.clock).order), Fraction(2)
        )

    def exact_steps(self, weights: Sequence[int]) -> int:
        return 0 if self.is_forest else exact_rule_steps(self.game.problem(weights), self.clock.room)

    def set_costs(self, weights: Sequence[int]) -> tuple[list[int], SetCosts]:
        return closure_costs(self.game.problem(weights))

    def exact_order(self, weights: Sequence[int]) -> Order:
        return tuple(forest_order(self.game.problem(weights)) or super().exact_order(weights))

    def completed(self, wished: Sequence[int]) -> Order:
        """The play that takes the wished locations as soon as it may, and then the rest, nearest first."""
        return tuple(legalised(self.precedence, [*wished, *self._nearest_first]))

    def searched(self, weights: Sequence[int], start: Order | None = None) -> Order:
        if self.is_forest:
            return self.exact_order(weights)
        if len(weights) > _MAX_SEARCHED:
            return tuple(quick_order(self.game.problem(weights)))
        if any(weight and later for weight, later in zip(weights, self.precedence.successors)):
            self.latest = tuple(
                self._local.improve(start or quick_order(self.game.problem(weights)), weights)
            )
        else:
            self.latest = self.completed(self._last_locations.search(weights, start))
        return self.latest

    def box_costs(self, rows: Sequence[int]) -> list[int]:
        times = self.game.raw(self.completed(rows))
        reached = [0]
        for row in rows:
            reached.append(max(reached[-1], times[row]))
        return [after - before for before, after in pairwise(reached)]

    def box_witness(self, rows: Sequence[int], weights: Sequence[int]) -> dict[str, Any]:
        problem = self.game.problem(weights)
        return shifts_witness(problem, greedy_blocks(problem, rows))

    def prove(self, weights: Sequence[int], seconds: float) -> Proof:
        if proof := self.exact_proof(weights, 0):
            return proof
        end, problem = self.clock.elapsed + seconds, self.game.problem(weights)
        decomposition = decompose(problem, self.clock)
        witness = shifts_witness(problem, decomposition)
        plays = [self.latest, tuple(decomposition.order)]
        if seconds:
            plays += filter(None, [self.recalled(weights)])
            plays += [self.searched(weights, play) for play in plays]
        play = min(plays, key=lambda play: self.total(weights, play))
        proof = self.witnessed(weights, witness, play)
        return self._tightened(weights, proof, end) if seconds else proof

    def explore(self, weights: Sequence[int], play: Order, width: int) -> bool:
        from certify.families.prec.sweeps import sweeps_for

        if sweeps := sweeps_for(self.game.problem(weights), self.clock):
            self.networks.extend(filter(None, [sweeps.beam(int(self.total(weights, play)), width)]))
        return sweeps is not None

    def offer_mixed_hider(self, run: Run, useful: Sequence[int], seconds: float) -> None:
        from certify.families.prec.mixed_hider import offer_mixed_hider

        offer_mixed_hider(run, self.game, useful, seconds, lambda witness: witness)

    def recalled(self, weights: Sequence[int]) -> Order | None:
        plays = [self.completed(network.good_order(weights)) for network in self.networks]
        return min(plays, key=lambda play: self.total(weights, play), default=None)

    def _tightened(self, weights: Sequence[int], proof: Proof, end: float) -> Proof:
        if proof.bound == self.total(weights, proof.play):
            return proof
        from certify.families.prec.proving import Prover

        return Prover(self, weights, proof, Clock(min(end - self.clock.elapsed, self.clock.remaining))).best()

    @cached_property
    def _nearest_first(self) -> list[int]:
        return sorted(range(len(self.game.rows)), key=self.game.ideal().__getitem__)

    @cached_property
    def _local(self) -> "LocalSearch":
        from certify.families.prec.local_search import LocalSearch

        return LocalSearch(self.precedence, self.game.raw_costs)

    @cached_property
    def _last_locations(self) -> "Cover":
        """While only locations without successors have weight, the game is one of coverage."""
        from certify.families.orders.insertion import Cover

        ends = zip(self._local.needs, self.precedence.successors)
        return Cover(
            [[] if later else needs.nonzero()[0].tolist() for needs, later in ends], self._local.costs
        )
