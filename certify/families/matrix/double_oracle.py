"""A listed game solved exactly on a submatrix, which gains the best replies until there are none."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from heapq import nlargest
from operator import mul

from certify.families.matrix.entries import Basis, Entries, Solution
from games.game import Game

_LEAST_ADDED = 8


def solve_from(
    game: Game, entries: Entries, start: Basis, solve_part: Callable[[Entries, list[Fraction]], Solution]
) -> Solution:
    """The optimum, from any rows and columns. Each submatrix has the one before it as its first corner."""
    rows, columns = start[0] or [0], start[1] or [0]
    while True:
        part = [list(map(entries[row].__getitem__, columns)) for row in rows]
        value, shares, mix = solve_part(part, [game.units[row] for row in rows])
        player1 = [0] * len(entries)
        for row, share in zip(rows, shares):
            player1[row] = share
        player2 = {columns[at]: share for at, share in mix.items()}
        most = max(_LEAST_ADDED, len(mix) // 2)
        better_rows = _greatest(_row_gains(entries, game.units, value, player2, set(rows)), most)
        better_columns = _greatest(_column_gains(entries, game, value, player1, set(columns)), most)
        if not better_rows and not better_columns:
            return value, player1, player2
        rows, columns = rows + better_rows, columns + better_columns


def _row_gains(
    entries: Entries, units: Sequence[Fraction], value: Fraction, player2: dict[int, int], known: set[int]
) -> dict[int, int]:
    """How far each other row beats the value, in some unit, and rounded up."""
    columns, shares = list(player2), list(player2.values())
    over, under = (value * sum(shares)).as_integer_ratio()
    gains = {}
    for row, (line, unit) in enumerate(zip(entries, units)):
        if row not in known:
            total = sum(map(mul, shares, map(line.__getitem__, columns)))
            gains[row] = -(-total * under * unit.numerator // unit.denominator) - over
    return gains


def _column_gains(
    entries: Entries, game: Game, value: Fraction, player1: list[int], known: set[int]
) -> dict[int, int]:
    """The same for the other columns."""
    weights, divisor = game.weigh(player1)
    level = -(-value * sum(player1) * divisor // 1)
    used = [row for row, weight in enumerate(weights) if weight] or [0]
    factors, columns = [weights[row] for row in used], enumerate(zip(*(entries[row] for row in used)))
    return {at: level - sum(map(mul, factors, column)) for at, column in columns if at not in known}


def _greatest(gains: dict[int, int], count: int) -> list[int]:
    return [at for at in nlargest(count, gains, key=gains.__getitem__) if gains[at] > 0]
