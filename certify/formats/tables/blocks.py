"""Several tables in one file, and the range of cells that chooses one."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from certify.formats.reading import Reading
from certify.formats.tables.cells import Row, is_number
from games.reading.errors import BadInput, quoted

_RANGE = re.compile(r"([A-Z]{1,5})([0-9]{1,9}):([A-Z]{1,5})([0-9]{1,9})")
_FEW_CELLS = 100_000


class Area(NamedTuple):
    """Rows and columns as the file numbers them, from 1."""

    rows: range
    columns: range

    def __str__(self) -> str:
        return f"{_letters(self.columns[0])}{self.rows[0]}:{_letters(self.columns[-1])}{self.rows[-1]}"

    def cut(self, rows: list[Row]) -> list[Row]:
        return [
            row.keeping([at for at in range(len(row.cells)) if row.column(at) in self.columns])
            for row in rows
            if row.number in self.rows
        ]


def _letters(column: int) -> str:
    rest, last = divmod(column - 1, 26)
    return (_letters(rest) if rest else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**at for at, letter in enumerate(reversed(letters)))


def chosen(rows: list[Row], reading: Reading) -> list[Row]:
    """The part of the rows that `--cells` names."""
    if reading.cells is None:
        return rows
    match = _RANGE.fullmatch(reading.cells.upper().replace("$", "").strip())
    if not match:
        raise BadInput(f"--cells: expected a range such as B2:D5, found {quoted(reading.cells)}")
    columns = range(column_number(match[1]), column_number(match[3]) + 1)
    kept = [row for row in Area(range(int(match[2]), int(match[4]) + 1), columns).cut(rows) if any(row.cells)]
    if not kept:
        raise BadInput(f"--cells: there is nothing in {match[0]}")
    return kept


def whole(rows: list[Row]) -> Area:
    last = max(row.column(len(row.cells) - 1) for row in rows if row.cells)
    return Area(range(1, rows[-1].number + 1), range(1, last + 1))


def _runs(numbers: Iterable[int]) -> list[range]:
    runs = (list(run) for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return [range(run[0][1], run[-1][1] + 1) for run in runs]


def with_numbers(rows: list[Row]) -> list[Row]:
    """The rows that end in a number, as titles, headers and comments seldom do."""
    return [
        row
        for row in rows
        if is_number(next(filter(None, reversed(row.cells)), "")) and row.cells[0][:1] != "#"
    ]


def side_by_side(rows: list[Row]) -> list[Area]:
    """The parts between empty columns that hold numbers."""
    sample = rows[: 2 + _FEW_CELLS // max(1, len(rows[-1].cells))][:200]
    if not any(row.columns or "" in row.cells for row in sample):
        return []
    used = {row.column(at) for row in sample for at, cell in enumerate(row.cells) if cell}
    areas = [Area(range(1, rows[-1].number + 1), columns) for columns in _runs(sorted(used))[:20]]
    return [area for area in areas if with_numbers(area.cut(sample))] if len(areas) > 1 else []


def stacked(rows: list[Row]) -> list[Area]:
    """The runs of rows with numbers, each with the titles above it."""
    if len(rows) > _FEW_CELLS:
        return []
    runs = _runs(row.number for row in with_numbers(rows))
    if len(runs) < 2 or min(map(len, runs)) < 2:
        return []
    starts, columns = [1, *(run.stop for run in runs)], whole(rows).columns
    return [Area(range(start, run.stop), columns) for start, run in zip(starts, runs)]
