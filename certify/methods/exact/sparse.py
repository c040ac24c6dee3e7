"""Sparse equations, by elimination. FLINT's matrices are dense, and it cannot be interrupted."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction

from flint import fmpq


def solve_sums(sums: Sequence[tuple[Sequence[int], int]], tick: Callable[[], None]) -> dict[int, Fraction]:
    """Unknowns, numbered from 0, of which each list adds up to its total, if any do. One left out is 0."""
    lines = {at: dict.fromkeys(unknowns, fmpq(1)) for at, (unknowns, _) in enumerate(sums)}
    totals = [fmpq(total) for _, total in sums]
    holders: dict[int, set[int]] = defaultdict(set)
    for at, line in lines.items():
        for unknown in line:
            holders[unknown].add(at)
    pivots = []
    while lines:
        tick()
        # The shortest line and its rarest unknown keep the others short.
        at = min(zip(map(len, lines.values()), lines))[1]
        if not (line := lines.pop(at)):
            continue
        for unknown in line:
            holders[unknown].remove(at)
        chosen = min(line, key=lambda unknown: len(holders[unknown]))
        pivot = line.pop(chosen)
        pivots.append((chosen, pivot, line, totals[at]))
        for other in holders.pop(chosen):
            target = lines[other]
            factor = target.pop(chosen) / pivot
            totals[other] -= factor * totals[at]
            for unknown, entry in line.items():
                target[unknown] = target.get(unknown, 0) - factor * entry
                holders[unknown].add(other)
                if not target[unknown]:
                    del target[unknown]
                    holders[unknown].remove(other)
    found: dict[int, fmpq] = {}
    for chosen, pivot, line, total in reversed(pivots):
        found[chosen] = (total - sum(entry * found.get(u, 0) for u, entry in line.items())) / pivot
    return {unknown: Fraction(int(value.p), int(value.q)) for unknown, value in found.items()}
