"""A listed game: in plain Python if it or its supports are small, and otherwise from NumPy's guess."""

from fractions import Fraction
from typing import cast

from certify.families.matrix.double_oracle import solve_from
from certify.families.matrix.entries import Basis, Entries, Solution
from certify.families.matrix.small import solve_small
from certify.methods.run import Run, Side, normalised
from games.matrix import Matrix
from games.reading.numbers import bit_size

# Work is counted, not timed, so that a game gets the same strategies on every machine.
_MOST_PLAIN_WORK = 2_000_000  # about the time that NumPy and FLINT take to load
_MOST_PROBING_WORK = 150_000  # enough for supports of about 15, and a tenth of that time if it fails
_MOST_PROBED_SIDE = 1000


class _NeedsLibraries(Exception):
    """Plain Python has failed, or has become the slower way."""


def solve(run: Run) -> None:
    matrix = cast(Matrix, run.game.base)
    entries = [matrix.entries[row] for row in run.game.kept]
    try:
        value, player1, player2 = _plainly(run, entries)
    except _NeedsLibraries:
        value, player1, player2 = _from_hints(run, entries)
    columns = sorted(player2)
    run.rounds += 1
    run.keep_player1(Side(value, normalised(player1)))
    run.keep_player2(Side(value, list(zip(normalised([player2[at] for at in columns]), columns))))


def _plainly(run: Run, entries: Entries) -> Solution:
    """All at once if the game is small. Otherwise from one entry, in the hope that the supports are."""
    height, width = len(entries), len(entries[0])
    if height * width * min(height, width) <= _MOST_PLAIN_WORK:
        start, allowance = (list(range(height)), list(range(width))), _MOST_PLAIN_WORK
    else:
        start, allowance = ([], []), _MOST_PROBING_WORK if max(height, width) <= _MOST_PROBED_SIDE else 0

    def solve_part(part: Entries, units: list[Fraction]) -> Solution:
        nonlocal allowance
        allowance -= _work(part, units)
        if allowance < 0 or not (solution := solve_small(part, units, run.clock.check)):
            raise _NeedsLibraries
        return solution

    return solve_from(run.game, entries, start, solve_part)


def _work(part: Entries, units: list[Fraction]) -> int:
    height, width = len(part), len(part[0])
    bits = bit_size([end for line in part for end in (min(line), max(line))])
    bits += sum(unit.numerator.bit_length() + unit.denominator.bit_length() - 2 for unit in set(units))
    return height * width * min(height, width) * (1 + bits // 32) ** 2


def _from_hints(run: Run, entries: list[list[int]]) -> Solution:
    from certify.families.matrix.hints import MatrixHints

    hints = MatrixHints(run, entries)
    basis: Basis

    def tick() -> None:
        hints.offer()
        run.rounds += 1
        run.tick()

    def solve_part(part: Entries, units: list[Fraction]) -> Solution:
        nonlocal basis
        is_small = len(basis[0]) == len(basis[1]) and _work(part, units) <= _MOST_PROBING_WORK
        if is_small and (solution := solve_small(part, units, run.clock.check, basis)):
            return solution
        from certify.methods.exact.simplex import ExactMaster

        master = ExactMaster(units, tick)
        for column in zip(*part):
            master.add(column)
        master.suggest(*basis)
        solution = master.solve()
        basis = master.tight, master.support
        return solution

    try:
        rows, columns = hints.basis()
        basis = list(range(len(rows))), list(range(len(columns)))
        return solve_from(run.game, entries, (rows, columns), solve_part)
    except BaseException:
        hints.offer()  # a run that is cut short keeps the float strategies
        raise
