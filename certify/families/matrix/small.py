"""A small matrix in plain Python, which is done before NumPy or FLINT could even be loaded."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import mul

from certify.families.matrix.entries import Basis, Entries, Solution
from certify.families.matrix.packed_simplex import guess_basis
from games.reading.numbers import clear_denominators


def solve_small(
    entries: Entries, units: Sequence[Fraction], tick: Callable[[], None], guess: Basis | None = None
) -> Solution | None:
    """The optimum, if the guess at a basis, given or made here, is exactly optimal."""
    factors, divisor = clear_denominators(units)
    payoffs = [line if k == 1 else [k * entry for entry in line] for k, line in zip(factors, entries)]
    # With every payoff above 0, the value is too, and so the basis is a regular matrix.
    low, high = min(map(min, payoffs)), max(map(max, payoffs))
    shift = (high - low) // 4 + 1 - low
    payoffs = [[entry + shift for entry in line] for line in payoffs]
    rows, columns = guess or guess_basis(payoffs, tick)
    if not (levels := _both_solutions([[payoffs[row][at] for at in columns] for row in rows], tick)):
        return None
    x, y, level = levels
    kept = [payoffs[row] for row in rows]
    if (
        min(*x, *y) < 0
        or min(sum(map(mul, x, column)) for column in zip(*kept)) < level
        or max(sum(map(mul, y, map(line.__getitem__, columns))) for line in payoffs) > level
    ):
        return None
    shares = dict(zip(rows, x))
    player1 = [shares.get(row, 0) for row in range(len(payoffs))]
    player2 = {column: share for column, share in zip(columns, y) if share}
    return (Fraction(level, sum(x)) - shift) / divisor, player1, player2


def _both_solutions(
    kernel: list[list[int]], tick: Callable[[], None]
) -> tuple[list[int], list[int], int] | None:
    """Integers x, y and d > 0 with x @ kernel = kernel @ y = d in every place. None if it is singular.

    Bareiss's elimination, with a border of ones, leaves both triangular factors in the one table.
    """
    size, previous = len(kernel), 1
    table = [[*line, 1] for line in (*kernel, [1] * size)]
    order = list(range(size))
    for k in range(size):
        tick()
        if (at := next((at for at in range(k, size) if table[at][k]), None)) is None:
            return None
        table[k], table[at], order[k], order[at] = table[at], table[k], order[at], order[k]
        pivot, tail = table[k][k], table[k][k + 1 :]
        for line in table[k + 1 :]:
            factor = line[k]
            line[k + 1 :] = [(pivot * a - factor * b) // previous for a, b in zip(line[k + 1 :], tail)]
        previous = pivot
    level = abs(previous)
    swapped = dict(zip(order, _substituted(list(zip(*table)), level)))
    return ([swapped[at] for at in range(size)], _substituted(table, level), level) if size else None


def _substituted(table: Sequence[Sequence[int]], level: int) -> list[int]:
    """The solution of the table's upper triangle, whose last column is the right-hand side, times `level`."""
    solution: list[int] = []
    for k in reversed(range(len(table) - 1)):
        line = table[k]
        solution.insert(0, (level * line[-1] - sum(map(mul, line[k + 1 :], solution))) // line[k])
    return solution
