"""Best sets of locations to search, and witnesses that no set does better."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from operator import mul
from typing import Any

from certify.families.hspe.knapsack import CaseTree, Knapsack, exact_table, near_best, scheme
from certify.methods.clock import Clock
from certify.methods.responder import Oracle, Proof, Responder
from games.hspe import Hspe, knapsack
from games.reading.errors import TooLarge
from games.reading.limits import Meter
from games.reading.numbers import bit_size, write_number

Searched = tuple[int, ...]

_REPLY_STEPS = 5 * 10**7  # a few seconds
_TREE_STEPS = 375 * 10**6
_QUICK_STEPS = 2 * 10**5
_STEPS_PER_SECOND = 5 * 10**6
_GOOD_CELLS = 10**6


class _TimedMeter(Meter):
    def __init__(self, limit: int, clock: Clock) -> None:
        super().__init__(limit)
        self.clock = clock

    def spend(self, steps: int, what: str, bits: int = 0) -> None:
        super().spend(steps, what, bits)
        if self.spent > _QUICK_STEPS:
            self.clock.check()


class HspeResponder(Responder[Hspe]):
    hard = True

    def problem(self, weights: Sequence[int]) -> Knapsack:
        return Knapsack(list(map(mul, weights, self.game.ideal())), self.game.raw_costs, self.game.raw_budget)

    def best(self, weights: Sequence[int]) -> Searched:
        proof = self._prove(weights, _REPLY_STEPS)
        if proof.bound != self.total(weights, proof.play):
            raise TooLarge("this knapsack is too hard to solve exactly; the approximate oracle can be used")
        play: Searched = proof.play
        return play

    def good(self, weights: Sequence[int]) -> Searched:
        return self._play(near_best(self.problem(weights), _GOOD_CELLS))

    def plays(self) -> Iterator[Searched]:
        costs = self.game.raw_costs
        stack: list[tuple[Searched, int]] = [((), self.game.raw_budget)]
        while stack:
            play, room = stack.pop()
            yield play
            later = range(play[-1] + 1 if play else 0, len(costs))
            stack += [((*play, item), room - costs[item]) for item in later if costs[item] <= room]

    def ceiling(self) -> list[int]:
        return self.game.ideal()

    def exact(self) -> Oracle | None:
        size = len(self.game.costs)
        return super().exact() if size <= 30 or knapsack.suits_table(size, self.game.raw_budget) else None

    def approximate(self, epsilon: Fraction) -> Oracle:
        def respond(weights: Sequence[int]) -> Searched:
            return self._play(scheme(self.problem(weights), epsilon, self.clock))

        return Oracle(respond, 1 + epsilon)

    def prove(self, weights: Sequence[int], seconds: float) -> Proof:
        most = self.clock.steps * 3 // 4  # the easy side needs some of the checker's steps too
        return self._prove(weights, int(min(most, _QUICK_STEPS + seconds * _STEPS_PER_SECOND)))

    def _prove(self, weights: Sequence[int], steps: int) -> Proof:
        """The cheap rules first; where none is exact, the tighter of a tree of cases and a grid."""
        problem = self.problem(weights)
        count, length = len(knapsack.useful(*problem)), 1 + bit_size(problem.weights) // 1024
        table_steps = count * problem.budget * length
        bits = bit_size(problem.weights) + problem.budget.bit_length()
        if knapsack.suits_table(count, problem.budget, bits) and table_steps <= steps:
            play = self._play(exact_table(problem))
            return Proof(problem.weight(play), None, play)
        tree = CaseTree(problem, near_best(problem, min(steps, _GOOD_CELLS)))
        self._grow(tree, min(steps, _QUICK_STEPS) // 20)
        if not tree.closed:
            with suppress(TooLarge):
                return self._by_lists(problem, steps)
            self._grow(tree, min(steps // 2, self.clock.stretched(_TREE_STEPS, 8)))
        splits = [None if item is None else self.game.locations[item] for item in tree.preorder()]
        proof = Proof(tree.bound, {"rule": "cases", "splits": splits}, self._play(tree.best))
        if tree.closed or steps <= _QUICK_STEPS:
            return proof
        return min(proof, self._by_grid(problem, steps // (count * length), proof), key=lambda p: p.bound)

    def _grow(self, tree: CaseTree, steps: int) -> None:
        each = (len(self.game.costs) + 20) * (1 + bit_size(tree.problem.weights) // 1024)
        while not tree.closed and tree.size * (each + 200) < steps and self.clock.remaining:
            tree.split()

    def _by_lists(self, problem: Knapsack, steps: int) -> Proof:
        """The checker's own rule, with one low bit for each item, so that the optimum spells out its set."""
        items = knapsack.useful(*problem)
        if len(items) ** 2 > steps:
            raise TooLarge("too many items to mark")
        marked = [problem.weights[item] << len(items) | 1 << at for at, item in enumerate(items)]
        costs = [problem.costs[item] for item in items]
        best = knapsack.optimum(marked, costs, problem.budget, _TimedMeter(steps, self.clock))
        play = self._play([item for at, item in enumerate(items) if best >> at & 1])
        return Proof(problem.weight(play), None, play)

    def _by_grid(self, problem: Knapsack, levels: int, known: Proof) -> Proof:
        count = len(knapsack.useful(*problem))
        levels = min(levels, knapsack.MAX_TABLE_CELLS // len(problem.costs), 2**18)
        if levels < 1 or not knapsack.suits_table(count, levels) or not self.clock.remaining:
            return known
        step = self.game.budget / levels
        chosen = exact_table(Knapsack(problem.weights, [cost // step for cost in self.game.costs], levels))
        play = max(known.play, self._play(problem.filled([], chosen)), key=problem.weight)
        witness: dict[str, Any] = {"rule": "grid", "step": write_number(step)}
        return Proof(problem.weight(chosen), witness, play)

    def _play(self, items: Sequence[int]) -> Searched:
        """The set, with whatever else still fits: searching more never hurts."""
        everything = Knapsack((), self.game.raw_costs, self.game.raw_budget)
        return tuple(sorted(everything.filled(items, range(len(self.game.costs)))))
