"""Floats' guess at a listed game's optimal strategies and basis."""

from contextlib import suppress
from fractions import Fraction

import numpy as np

from certify.families.matrix.entries import Basis
from certify.families.matrix.interior_point import Point, central_path
from certify.methods.floats import Floats, integer_shares
from certify.methods.run import Run

_MOST_ROWS_UNPROBED = 450  # past this, it pays to look for small supports before the dense solves


class MatrixHints:
    """Works on the game or its negated transpose, whichever has fewer rows."""

    def __init__(self, run: Run, entries: list[list[int]]) -> None:
        payoffs = _unit_range(entries, list(run.game.units))
        self.run, self.flipped = run, payoffs.shape[0] > payoffs.shape[1]
        self.payoffs = 1 - payoffs.T if self.flipped else payoffs
        self._unoffered: tuple[Floats, Floats] | None = None

    def offer(self) -> None:
        """Offer the latest float strategies to the run, if they are new."""
        if self._unoffered:
            player1, player2 = self._unoffered[:: -1 if self.flipped else 1]
            self.run.offer_player1(integer_shares(player1, 40))
            self.run.offer_player2(dict(enumerate(integer_shares(player2, 40))))
            self._unoffered = None

    def basis(self) -> Basis:
        """The rows that seem tight and the columns that seem basic."""
        height, basis = len(self.payoffs), None
        if height > _MOST_ROWS_UNPROBED:
            basis = self._simplex_basis([0], [0], height // 4)
        basis = basis or self._interior_basis() or ([], [])
        return (basis[1], basis[0]) if self.flipped else basis

    def _interior_basis(self) -> Basis | None:
        promise = -self.payoffs.max(axis=0)
        for point in central_path(1 + self.payoffs):
            self._unoffered, promise = (point.rows, point.columns), point.columns / point.column_slack
            self.run.rounds += 1
            self.run.tick()
            if basis := self._evident_basis(point):
                return basis
        # A degenerate game has no evident basis: HiGHS finds one, from the likeliest columns.
        self.offer()
        self.run.tick()
        height = len(self.payoffs)
        likeliest = np.argsort(-promise)[: min(2 * height, max(1, int((promise > 1).sum())))]
        return self._simplex_basis(list(range(height)), likeliest.tolist(), height)

    def _evident_basis(self, point: Point) -> Basis | None:
        """The supports, if they are of one size and solving on them gives an equilibrium in floats."""
        rows = np.flatnonzero(point.rows > point.row_slack)
        columns = np.flatnonzero(point.columns > point.column_slack)
        if len(rows) != len(columns) or not len(rows) or point.rows @ point.row_slack > 1e-6:
            return None
        kernel, ones = 1 + self.payoffs[np.ix_(rows, columns)], np.ones(len(rows))
        try:
            x, y = np.linalg.solve(kernel.T, ones), np.linalg.solve(kernel, ones)
        except np.linalg.LinAlgError:
            return None
        if not (x.min() > 0 and y.min() > 0):
            return None
        lower, upper = (
            (x @ self.payoffs[rows]).min() / x.sum(),
            (self.payoffs[:, columns] @ y).max() / y.sum(),
        )
        return (rows.tolist(), columns.tolist()) if upper - lower < 1e-12 else None

    def _simplex_basis(self, rows: list[int], columns: list[int], most_rows: int) -> Basis | None:
        """HiGHS's basis on a submatrix that gains the best replies; None if it fails or needs too many."""
        from certify.methods.exact.float_master import FloatMaster

        while len(rows) <= most_rows:
            master = FloatMaster(len(rows), self.run.clock, simplex_strategy=1)
            master.add(self.payoffs[np.ix_(rows, columns)].T)
            if (solution := master.solve()) is None:
                break
            x, y = (np.zeros(size) for size in self.payoffs.shape)
            x[rows], y[columns] = solution.player1, solution.player2
            self._unoffered, count = (x, y), max(16, len(rows) // 3)
            self.run.rounds += 1
            better_rows = _best(self.payoffs @ y - solution.value, rows, count)
            better_columns = _best(solution.value - x @ self.payoffs, columns, count)
            if not better_rows and not better_columns:
                tight, support = master.basis()
                return [rows[at] for at in tight], [columns[at] for at in support]
            rows, columns = rows + better_rows, columns + better_columns
        return None


def _best(gains: Floats, known: list[int], count: int) -> list[int]:
    gains[known] = 0
    return [int(at) for at in np.argsort(-gains)[:count] if gains[at] > 1e-11]


def _unit_range(entries: list[list[int]], units: list[Fraction]) -> Floats:
    """The payoffs, moved and stretched to fill [0, 1]; exactly first, where floats would lose them."""
    with suppress(OverflowError, FloatingPointError), np.errstate(all="raise"):
        factors = np.array(units, dtype=float)
        payoffs: Floats = np.array(entries, dtype=float)
        payoffs *= factors[:, None]
        low, width = payoffs.min(), np.ptp(payoffs)
        if abs(low) < 1000 * width and np.count_nonzero(factors) == sum(map(bool, units)):
            payoffs -= low
            payoffs /= width
            return payoffs
    ends = [unit * end for line, unit in zip(entries, units) for end in (min(line), max(line))]
    spread = max(ends) - min(ends) or Fraction(1)
    shift, rows = min(ends) / spread, []
    for line, factor in zip(entries, (unit / spread for unit in units)):
        a, b = factor.numerator * shift.denominator, shift.numerator * factor.denominator
        rows.append([(a * entry - b) / (factor.denominator * shift.denominator) for entry in line])
    return np.array(rows)
