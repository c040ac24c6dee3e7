"""Player II's replies on a graph with cycles, where the best one is NP-hard to find."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import cached_property

from certify.families.exp.connected_sets import unpruned_steps
from certify.families.exp.local_search import Order, TreeSearch, best_on_tree
from certify.families.exp.proving import Prover
from certify.families.exp.replies import ExpResponder
from certify.families.orders.tracing import cheapest_steps
from certify.methods.clock import Clock
from certify.methods.responder import Oracle, Proof
from games.exp import Exp
from games.exp.network import prim
from games.exp.sets import searches
from games.reading.errors import TooLarge
from games.reading.limits import Meter

# Unpruned, the exact rule is instant, quick enough for every round, or quicker than finding tolls for it.
_INSTANT, _QUICK, _FEW = 10**5, 10**7, 10**8
_REPLY_SECONDS = 20.0
_MOST_SHARE = 0.8  # of the checker's steps; the tolls and the easy side need some too


class GraphResponder(ExpResponder):
    hard = True

    def __init__(self, game: Exp, clock: Clock) -> None:
        super().__init__(game, clock)
        self.known_plays: Collection[Order] = ()
        self.tick: Callable[[], None] = lambda: None
        self.turn = Clock()
        """A solver may give its plays, something to call during a proof, and a time for proofs to pause.

        With such a time they also pause at a better play, since that changes the Hider to be proved.
        """
        self._provers: dict[tuple[int, ...], Prover] = {}

    @cached_property
    def steps(self) -> float:
        """The work in the exact rule without a ceiling, if there are few connected sets."""
        return unpruned_steps(self.game, _FEW) or math.inf

    @property
    def is_tiny(self) -> bool:
        return self.steps <= _INSTANT

    @cached_property
    def spanning_tree(self) -> tuple[list[int], list[int]]:
        """Parents and lengths in a minimum spanning tree."""
        return prim(self.game.neighbours)

    @cached_property
    def search(self) -> TreeSearch:
        return TreeSearch(self.game, self.clock)

    @property
    def is_stuck(self) -> bool:
        """Whether the latest proof has gone as far as it can."""
        return all(prover.is_done for prover in list(self._provers.values())[-1:])

    def best(self, weights: Sequence[int]) -> Order:
        proof = self.prove(weights, math.inf if self.steps <= _FEW else _REPLY_SECONDS)
        if proof.bound < self.total(weights, proof.play):
            self.clock.check()
            raise TooLarge(f"no exact best response on this graph was proved in {_REPLY_SECONDS:.0f} s")
        return tuple(proof.play)

    def good(self, weights: Sequence[int]) -> Order:
        """The better of two local searches, from the minimum spanning tree and from the shortest paths."""
        game, tries = self.game, min(100, 20_000 // len(weights))
        if self.is_tiny:
            return tuple(cheapest_steps(searches(game.neighbours, weights, Meter(), None), Clock()))
        plays = [best_on_tree(game, tree, weights) for tree in (self.spanning_tree[0], game.parents)]
        if tries > 1:
            plays += [self.search.improve(play, weights, tries // 2) for play in plays]
        return min(plays, key=lambda play: self.total(weights, play))

    def exact(self) -> Oracle | None:
        return super().exact() if self.steps <= _QUICK else None

    def ceiling(self) -> list[int]:
        return [sum(max(edges.values()) for edges in self.game.neighbours[:-1])] * len(self.game.rows)

    def prove(self, weights: Sequence[int], seconds: float) -> Proof:
        if self.is_tiny:
            return Proof(self.total(weights, play := self.good(weights)), None, play)
        prover = self._provers.pop(key := tuple(weights), None) or self._new_prover(weights)
        self._provers = dict([*self._provers.items(), (key, prover)][-2:])  # a solver alternates between two
        seconds = min(seconds, self.clock.remaining, self.turn.remaining)
        return prover.work(seconds, self.tick, until_better=self.turn.deadline < math.inf)

    def _new_prover(self, weights: Sequence[int]) -> Prover:
        play = min([self.good(weights), *self.known_plays], key=lambda play: self.total(weights, play))
        steps = int(_MOST_SHARE * self.clock.room)
        return Prover(self.search, weights, play, steps, few_sets=self.steps <= _FEW)
