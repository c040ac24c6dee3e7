"""Branch and bound on the order of pairs. Wherever it stops, its tree is a witness."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any

from certify.families.orders.replies import CHECK_STEPS, Order
from certify.families.prec.pairs import Relaxation
from certify.methods.clock import Clock
from certify.methods.responder import Proof
from games.prec.problem import Problem
from games.reading.numbers import Exact, bit_size
from games.rules.smith import weighted_time

TREE_STEPS = CHECK_STEPS // 2


@dataclass(order=True)
class _Case:
    bound: Exact
    assumed: list[tuple[int, int]]
    entry: Any = field(compare=False)
    """What the witness lists for it: multipliers at a leaf, else the pair that is split."""
    steps: int = field(compare=False)
    pair: tuple[int, int] | None = field(default=None, compare=False)
    children: list["_Case"] = field(default_factory=list, compare=False)


class CaseTree:
    """Always splits the case of least bound. `polish` makes a good play from an order of some locations."""

    def __init__(
        self,
        problem: Problem,
        play: Order,
        polish: Callable[[Sequence[int]], Order],
        clock: Clock,
        seconds: float,
    ) -> None:
        self.problem, self.play, self.polish = problem, play, polish
        self.deadline = min(clock.deadline, time.monotonic() + seconds)
        self.cost = weighted_time(play, problem.weights, problem.costs)
        self.root = self._case([])
        self.leaves, self.steps = [self.root], self.root.steps

    def expired(self) -> bool:
        return time.monotonic() >= self.deadline

    def grown(self, most_steps: int = TREE_STEPS) -> Proof:
        """Split until the play is proved best, the time is up, or the checker would have too much to do."""
        while (case := self.leaves[0]).bound < self.cost and case.pair and self.steps < most_steps:
            children = [self._case([*case.assumed, arc]) for arc in (case.pair, (case.pair[1], case.pair[0]))]
            if self.expired():
                break
            heappop(self.leaves)
            case.entry, case.children = [self.problem.precedence.names[at] for at in case.pair], children
            self.steps += sum(child.steps for child in children) - case.steps
            for child in children:
                heappush(self.leaves, child)
        return self.proof()

    def proof(self) -> Proof:
        entries, pending = [], [self.root]
        while pending:
            case = pending.pop()
            entries.append(case.entry)
            pending += reversed(case.children)
        witness = {"rule": "cases", "cases": entries} if self.root.children else self.root.entry
        return Proof(self.leaves[0].bound, witness, self.play)

    def _case(self, assumed: list[tuple[int, int]]) -> _Case:
        weights, costs = self.problem.weights, self.problem.costs
        relaxation = Relaxation(self.problem.assuming(assumed), self.expired)
        witness = relaxation.witness()
        size = len(witness["multipliers"]) + len(costs) + len(self.problem.precedence.arcs)
        steps = (200 * size + 10 * len(relaxation.pairs.first)) * (
            1 + (bit_size(weights) + bit_size(costs)) // 256
        )
        case = _Case(relaxation.bound, assumed, witness, steps)
        if relaxation.finished and case.bound < self.cost:
            wished, case.pair = relaxation.rounded()
            play = self.polish(wished)
            self.cost, self.play = min((self.cost, self.play), (weighted_time(play, weights, costs), play))
        return case
