"""A guess at a small matrix's optimal basis, by the simplex method in fixed point.

Each column of the tableau is one long integer with 64 bits for each row, so that a single multiplication
updates the whole column. That is three times as fast as lists of floats, and needs no NumPy.
"""

from collections.abc import Callable
from math import hypot
from operator import sub
from struct import Struct

from certify.families.matrix.entries import Basis, Entries

_PLACES = 24  # of each factor in an update; an entry has twice as many, and 15 bits before the point
_ONE = 1 << 2 * _PLACES
_NOISE, _LEAST_PIVOT = _ONE >> 19, _ONE >> 14
_FIELD, _OFFSET = 2**64 - 1, 2**63
_CANDIDATES = 6  # for the steepest edge: measuring more of them costs as much as it saves in pivots


class _Tableau:
    """Entries are offset, so that none borrows from the next. An overflow only spoils the guess."""

    def __init__(self, columns: list[list[int]]) -> None:
        self.layout = Struct(f"<{len(columns[0])}q")
        self.whole = (1 << 8 * self.layout.size) - 1
        self.ones = self.whole // _FIELD
        self.zeros = self.ones * _OFFSET
        self.columns = [int.from_bytes(self.layout.pack(*line), "little") ^ self.zeros for line in columns]

    def column(self, at: int) -> tuple[int, ...]:
        packed = (self.columns[at] ^ self.zeros) & self.whole
        return self.layout.unpack(packed.to_bytes(self.layout.size, "little"))

    def last_row(self) -> list[int]:
        start = 8 * self.layout.size - 64
        return [(column >> start) - _OFFSET for column in self.columns]

    def pivot(self, row: int, at: int) -> None:
        start, entering = 64 * row, self.columns[at]
        scale = 2**_PLACES / ((entering >> start & _FIELD) - _OFFSET)
        rounded = (entering + (self.ones << _PLACES - 1)) >> _PLACES & self.ones * (_FIELD >> _PLACES)
        step = rounded - (self.zeros >> _PLACES) - (1 << start + _PLACES)
        self.columns[at] = self.zeros + (_ONE << start)  # the leaving variable's column takes this place
        factors = [round(((column >> start & _FIELD) - _OFFSET) * scale) for column in self.columns]
        self.columns = list(map(sub, self.columns, map(step.__mul__, factors)))


def guess_basis(payoffs: Entries, tick: Callable[[], None]) -> Basis:
    """Maximise sum(y), with payoffs @ y <= 1, for payoffs above 0. Row i's slack is the variable ~i."""
    height, width, high = len(payoffs), len(payoffs[0]), max(map(max, payoffs))
    columns = [[*[entry * _ONE // high for entry in column], -_ONE] for column in zip(*payoffs)]
    tableau = _Tableau([*columns, [_ONE] * height + [0]])
    basic, idle = [~row for row in range(height)], list(range(width))
    for _ in range(3 * (height + width)):  # far more than it needs, unless it cycles
        tick()
        costs = tableau.last_row()
        cheapest = sorted(range(width), key=costs.__getitem__)[:_CANDIDATES]
        if not (edges := {at: tableau.column(at) for at in cheapest if costs[at] < -_NOISE}):
            break
        entering = min(edges, key=lambda at: costs[at] / hypot(_ONE, *edges[at]))
        # Adding the noise breaks a tie in favour of the larger pivot.
        steps = zip(tableau.column(width), edges[entering], range(height))
        ratios = [((level + _NOISE) / entry, row) for level, entry, row in steps if entry > _LEAST_PIVOT]
        if not ratios:
            break
        leaving = min(ratios)[1]
        tableau.pivot(leaving, entering)
        basic[leaving], idle[entering] = idle[entering], basic[leaving]
    return [~variable for variable in idle if variable < 0], [variable for variable in basic if variable >= 0]
