"""One linear relaxation of expanding search. Its dual gives tolls, and the Hider that suits them."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from certify.families.exp import cuts
from certify.families.exp.contraction import MOST_NODES, Array, Sketch, merged_nodes
from certify.families.exp.saddle_point import Point, Saddle
from certify.families.exp.tolls import Packing
from certify.methods.clock import Clock
from games.exp import Exp
from games.exp.network import prim

_CALM = 1e-5  # the relative error at which a round is calm
_CALM_ROUNDS = 5
_STEPS, _MORE_STEPS = 60, 3  # towards the saddle point in the first round, and more in each later one
_SLACK = 0.02  # a cut with more flow to spare, and no amount, is idle
_HIDER_GRID = 2.0**40
_LEAST_WORTH = Fraction(1, 10**30)


class Relaxation:
    """Alternates between steps towards the saddle point and changes to the cuts and arcs in use.

    `worth` maps each vertex that the Hider may use to the payoff of one raw unit there, above 0.
    """

    def __init__(self, sketch: Sketch, worth: Mapping[int, Fraction], *, free: bool) -> None:
        self.sketch, self.vertices, self.free = sketch, list(worth), free
        top, count = max(worth.values()), len(worth)
        self.worth = np.array([float(value / top) for value in worth.values()])
        self._payoff_unit = top * sketch.scale
        self.homes = sketch.nodes[self.vertices]
        self.cuts = cuts.first_cuts(sketch, self.homes)
        self.in_use = np.tile(sketch.in_tree | sketch.is_short, (count, 1))
        self.flows = np.tile(sketch.in_tree / 2, (count, 1))
        self.before = (np.eye(count) + 1) / 2
        self.hider = self._usual_hider = self.worth / self.worth.sum() if free else np.ones(count)
        self.best: Packing | None = None
        self.payoffs: list[Fraction] = []
        """The best after each round, as floats reckon it."""
        self._calm_rounds, self._random = 0, np.random.default_rng(0)

    @property
    def settled(self) -> bool:
        """Whether more rounds would be of no use."""
        return self._calm_rounds >= _CALM_ROUNDS

    def improve(self, clock: Clock) -> None:
        """One round, which the deadline cuts short."""
        with np.errstate(all="ignore"):
            estimate = self._approach_saddle(clock)
            packing = self._fit_and_choose_arcs()
            if not np.isfinite((bound := packing.total()) + estimate):
                self._calm_rounds = _CALM_ROUNDS
                return
            error = abs(estimate - bound) / (bound or 1)
            self.payoffs.append(max([Fraction(bound) * self._payoff_unit, *self.payoffs[-1:]]))
            if self.best is None or self.payoffs[-1] > self.payoffs[-2]:
                self.best = packing
            if clock.remaining:
                least = min(max(5 * error, 1e-4), 0.005)
                flow = cuts.Flow(self.sketch, self.homes, self.flows, self.before, least)
                self.cuts = cuts.renewed(*self.cuts, flow, self._random)
        self._calm_rounds = self._calm_rounds + 1 if error <= _CALM else 0

    def tree(self) -> list[int]:
        """The parents in a spanning tree that follows the arcs of most flow."""
        sketch, graph = self.sketch, self.sketch.game.neighbours
        use = np.eye(sketch.size) * len(self.homes)
        use[sketch.tails, sketch.heads] = np.nan_to_num(self.flows).clip(0, 1).sum(axis=0)
        lack, nodes = (1000 * (len(self.homes) - use)).astype(int).tolist(), sketch.nodes.tolist()
        return prim([{end: lack[nodes[v]][nodes[end]] for end in edges} for v, edges in enumerate(graph)])[0]

    def _dues(self, moats: cuts.Moats, joint: cuts.Joint) -> Iterator[tuple[int, Array, Array, Array]]:
        """Each target, the cuts that it pays for, and which nodes are in its parts and outside the cuts."""
        ends = np.searchsorted(moats.targets, np.arange(len(self.homes) + 1))
        pays = np.zeros((len(self.homes) + 1, len(joint.payers)), bool)
        pays[joint.payers.T, np.arange(len(joint.payers))] = True
        for target, (start, stop) in enumerate(pairwise(ends)):
            shared = np.flatnonzero(pays[target])
            members, payers = moats.members[start:stop], joint.payers[shared]
            part, outside = np.vstack([members, payers == target]), np.vstack([~members, payers < 0])
            yield (
                target,
                np.append(np.arange(start, stop), ends[-1] + shared),
                part.T.copy(),
                outside.T.copy(),
            )

    def _saddle(self) -> Saddle:
        (targets, arcs), (moats, joint) = np.nonzero(self.in_use), self.cuts
        firsts, entries = np.searchsorted(targets, np.arange(len(self.homes))), []
        for target, rows, part, outside in self._dues(moats, joint):
            entering = self.sketch.entering(part, outside, np.flatnonzero(self.in_use[target]))
            flows, places = np.divmod(np.flatnonzero(entering), len(rows))
            entries.append((rows[places], flows + firsts[target]))
        # A joint cut asks for a flow of 1, as the first entry of `before` does.
        pairs = np.append(moats.targets * len(self.homes) + moats.owners, np.zeros(len(joint.payers), int))
        return Saddle(np.hstack(entries), targets, self.sketch.lengths[arcs] * self.worth[targets], pairs)

    def _approach_saddle(self, clock: Clock) -> float:
        """Returns the Hider's payoff against the flows, which is near the relaxation's value at the end."""
        saddle, (moats, joint) = self._saddle(), self.cuts
        self._usual_hider = (self._usual_hider + self.hider) / 2
        sizes = self._usual_hider + 0.1 / len(self.homes)
        typical = sizes * self.worth * self.sketch.lengths[self.sketch.in_tree].mean()
        typical = np.append(typical[moats.targets], np.full(len(joint.payers), typical.mean()))
        point = Point(
            self.flows[self.in_use], self.before, np.append(moats.amounts, joint.amounts), self.hider
        )
        paces = saddle.paces(point, typical, sizes * self.free)
        point = saddle.approach(point, paces, _STEPS + _MORE_STEPS * len(self.payoffs), clock)
        self.flows[self.in_use], self.before, amounts, self.hider = point
        needed = (amounts > 0) | (saddle.slack(point.flows, point.before) < _SLACK)
        idle, count = np.where(needed, 0, np.append(moats.idle, joint.idle) + 1), len(moats.idle)
        self.cuts = (
            moats._replace(amounts=amounts[:count], idle=idle[:count]),
            joint._replace(amounts=amounts[count:], idle=idle[count:]),
        )
        return float(self.hider @ saddle.times(point.flows))

    def _fit_and_choose_arcs(self) -> Packing:
        """The cuts, each shrunk by its fullest arc's excess. Full arcs come into use, and slack ones go."""
        sketch, hider = self.sketch, np.rint(self.hider * _HIDER_GRID)
        weights, (moats, joint) = hider / _HIDER_GRID * self.worth, self.cuts
        moats, joint = cuts.picked(moats, moats.amounts > 0), cuts.picked(joint, joint.amounts > 0)
        amounts = np.append(moats.amounts, joint.amounts)
        excess = np.ones(len(amounts))
        for target, rows, part, outside in self._dues(moats, joint):
            loads = sketch.loads(part, outside, amounts[rows])
            fullness = (loads / (weights[target] * sketch.lengths + 1e-300)).clip(0.0, 1e300)
            over = np.flatnonzero(fullness > 1)
            worst = (sketch.entering(part, outside, over) * fullness[over, None]).max(axis=0, initial=1.0)
            excess[rows] = np.maximum(excess[rows], worst)
            unused = np.flatnonzero((fullness > 0.95) & ~self.in_use[target])
            self.in_use[target] &= sketch.in_tree | (self.flows[target] > 0) | (fullness > 0.6)
            self.in_use[target, unused[np.argsort(-fullness[unused])[: sketch.size // 2]]] = True
        moats.amounts[:], joint.amounts[:] = np.split(amounts / excess, [len(moats.amounts)])
        return Packing(
            sketch, dict(zip(self.vertices, map(int, np.nan_to_num(hider)))), weights.sum(), moats, joint
        )


def relaxation(
    game: Exp, worth: Sequence[Fraction], likely: Sequence[float], *, free: bool
) -> Relaxation | None:
    """The relaxation for a `free` Hider, or else for the weights `worth`; None if it would see too little.

    `likely` is how much each vertex adds to the payoff, roughly.
    """
    costs = prim(game.neighbours)[1]
    reach = max((distance for distance, share in zip(game.distances, likely) if share), default=0)
    scale = min(sum(costs), reach * MOST_NODES)
    if not scale:
        return None
    nodes = merged_nodes(game, scale)
    seen = [v for v, value in enumerate(worth) if value and 0 < nodes[v] < MOST_NODES - 1]
    least = max((worth[v] for v in seen), default=0) * _LEAST_WORTH
    seen = [v for v in seen if worth[v] >= least]
    if free:  # of the vertices of one node, only the one of most worth matters
        seen = list({nodes[v]: v for v in sorted(seen, key=worth.__getitem__)}.values())
    else:
        seen = sorted(seen, key=lambda v: -likely[v])[:MOST_NODES]
    homes = {nodes[v] for v in seen}
    if not seen or sum(share for share, node in zip(likely, nodes) if node in homes) < 0.8 * sum(likely):
        return None
    return Relaxation(Sketch(game, nodes, scale), {v: worth[v] for v in seen}, free=free)
