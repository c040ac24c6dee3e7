"""Witnesses for the rule `tolls`, from the relaxation's cuts."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from certify.families.exp.contraction import Array, Sketch
from certify.families.exp.cuts import Joint, Moats, distinct
from games.reading.errors import TooLarge
from games.reading.limits import MAX_WORK, Meter
from games.reading.numbers import Exact, json_number

CHECKER_STEPS = 6 * 10**7
_PRECISION = 17  # bits of a unit below the mean amount


class Packing(NamedTuple):
    """Cuts whose amounts fit in the arcs, with the Hider's share at each target, and their total weight."""

    sketch: Sketch
    hider: dict[int, int]
    weight: float
    moats: Moats
    joint: Joint

    def total(self) -> float:
        """Of two targets, the later pays for the moats that the other owns."""
        shares = np.zeros((len(self.hider),) * 2)
        np.add.at(shares, (self.moats.targets, self.moats.owners), self.moats.amounts)
        return float((np.minimum(shares, shares.T).sum() + shares.trace()) / 2 + self.joint.amounts.sum())

    def proof(self, weights: Sequence[int]) -> tuple[Exact, dict[str, Any]]:
        """A bound and its witness, less the smallest tolls if the checker would take too long."""
        whole = self.weight / max(sum(weights[vertex] for vertex in self.hider) / sum(weights), 1e-100)
        mean = self.total() / whole / (1 + len(self.moats.amounts) + len(self.joint.amounts))
        sketch, bits = self.sketch, _PRECISION - int(np.log2(mean + 1e-200))
        lines, tolls = self._tolls(2.0**bits / whole * (1 - 1e-9))
        tolls.sort(key=lambda toll: -toll[0])
        while True:
            witness = written_tolls(sketch.unit(bits), tolls, lambda line: sketch.side(lines[line]))
            try:
                return sketch.game.bound(
                    weights, witness, Meter(CHECKER_STEPS if tolls else MAX_WORK)
                ), witness
            except TooLarge:
                if not tolls:
                    raise
                tolls = tolls[: len(tolls) * 2 // 3]

    def _tolls(self, factor: float) -> tuple[Array, list[tuple[int, dict[str, int]]]]:
        """The distinct parts, and each toll's amount with each of its payers' parts."""
        moats, payers = self.moats, self.joint.payers
        names = [self.sketch.game.locations[vertex] for vertex in self.hider]
        rows, nodes = np.nonzero(payers >= 0)
        rows, owing = np.divmod(np.unique(rows * len(names) + payers[rows, nodes]), len(names))
        parts = np.vstack([moats.members, payers[rows] == owing[:, None]])
        firsts, lines = distinct(parts)
        dues = list(zip([names[target] for target in np.append(moats.targets, owing)], lines.tolist()))
        tolls: list[tuple[int, dict[str, int]]] = [(int(a * factor), {}) for a in self.joint.amounts]
        for row, (name, line) in zip(rows, dues[len(moats.targets) :]):
            tolls[row][1][name] = line
        tolls += [(amount, dict((dues[one], dues[other]))) for amount, one, other in _matched(moats, factor)]
        return parts[firsts], [toll for toll in tolls if toll[0]]


def written_tolls(
    unit: Exact, tolls: Sequence[tuple[int, dict[str, int]]], side: Callable[[int], list[str]]
) -> dict[str, Any]:
    """The witness, with only the parts that these tolls use. `side` names the vertices of a part."""
    used = {part: at for at, part in enumerate({n: n for _, own in tolls for n in own.values()})}
    return {
        "rule": "tolls",
        "unit": json_number(unit),
        "parts": [side(part) for part in used],
        "tolls": [[json_number(amount), {name: used[n] for name, n in own.items()}] for amount, own in tolls],
    }


def _matched(moats: Moats, factor: float) -> Iterator[tuple[int, int, int]]:
    """Match the moats of t that v owns with those of v that t owns, amount for amount, the smallest first."""
    low, high = np.minimum(moats.targets, moats.owners), np.maximum(moats.targets, moats.owners)
    pairs, amounts = np.unique(low << 20 | high, return_inverse=True)[1], (moats.amounts * factor).astype(int)
    order = np.lexsort((moats.members.sum(axis=1), pairs))
    sides = [order[(moats.targets == end)[order]] for end in (low, high)]
    totals = [np.bincount(pairs[side], amounts[side], len(pairs)).astype(int) for side in sides]
    common = np.minimum(*totals)
    # Lay each side along one line, on which a pair's stretch is as long as the lesser of its two totals.
    ends = [
        np.minimum(
            np.cumsum(amounts[side]) - np.cumsum(total - common)[pairs[side]] + (total - common)[pairs[side]],
            np.cumsum(common)[pairs[side]],
        )
        for side, total in zip(sides, totals)
    ]
    breaks = np.setdiff1d(np.concatenate(ends), [0])
    one, other = (side[np.searchsorted(end, breaks)].tolist() for side, end in zip(sides, ends))
    return zip(np.diff(breaks, prepend=0).tolist(), one, other)
