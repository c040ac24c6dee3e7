"""Cells with two numbers: both players' payoffs, as in `(7,-7)` or `6-4`, or a mean and its deviation."""

import re
from collections.abc import Iterator
from math import isfinite
from typing import NamedTuple

from certify.formats.bimatrix import check_constant_sum
from certify.formats.reading import MEANS, Reading
from certify.formats.tables.cells import Row, date_as_fraction, is_date, is_name, is_number, mean_of
from certify.formats.tables.values import Values
from certify.formats.tables.views import Chart
from games.reading.errors import BadInput
from games.reading.numbers import write_number
from games.reading.text import Numeral

_PART = (
    r"[-+−–]?(?:[0-9]{1,30}(?:[%s][0-9]{0,30})?|\.[0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?(?:/[0-9]{1,30})? ?%%?"
)
_FORMS = [
    re.compile(rf"[(\[{{]? *({_PART % marks}) *([{parting}]) *({_PART % marks}) *[)\]}}]?")
    for marks, parting in ((".", ","), (".,", ";:|/\\\\–—-"))
]
_SAMPLED = 30


class Pair(NamedTuple):
    own: str
    mark: str
    other: str


def pair_in(cell: str) -> Pair | None:
    if cell.removeprefix("-").isdigit():  # the commonest cell, for speed
        return None
    if len(cell) < 200 and type(cell) is not Numeral and not is_date(cell):
        for form in _FORMS:
            if match := form.fullmatch(cell):
                return Pair(*match.groups())
    return None


def _start(rows: list[Row]) -> int:
    """1 if the corner shows that names come first, which may well be such as `(1,2)`."""
    corner = rows[0].cells[0]
    if corner or len(rows) < 2 or len(rows[0].cells) < 2:
        return int("\\" in corner and is_name(corner))
    return int(bool(rows[1].cells[1]) or is_name(rows[1].cells[0]))  # else it starts an empty diagonal


def sample(rows: list[Row]) -> Iterator[tuple[int, int, str]]:
    """The first cells that may be payoffs, with their positions."""
    start = _start(rows)
    for down, row in enumerate(rows[start:_SAMPLED]):
        for across, cell in enumerate(row.cells[start:_SAMPLED]):
            if re.search("[0-9]", cell) and (not is_name(cell) or pair_in(cell)):
                yield down, across, cell


def first_numbers(rows: list[Row], reading: Reading) -> list[Row]:
    """The rows with one number to a cell, where cells plainly hold two or `--pairs` says so."""
    cells = [cell for _, _, cell in sample(rows)]
    if any(map(mean_of, cells)):
        rows = _means(rows, reading)
    found = [cell for cell in cells if pair_in(cell)]
    is_plain = _are_payoffs(rows, len(found), len(cells)) and not all(map(is_number, found))
    if reading.pairs is False or not (is_plain or (reading.pairs and (found or any(map(is_date, cells))))):
        return rows
    reading.used.add("pairs")
    return _own_payoffs(rows, reading)


def _are_payoffs(rows: list[Row], pairs: int, cells: int) -> bool:
    """Whether so many pairs are the table's payoffs, and not its names or a column of remarks."""
    inner = [cell for row in rows[1:_SAMPLED] or rows for cell in row.cells[1:_SAMPLED] or row.cells]
    is_long = len(rows[0].cells) > 2 and all(is_name(row.cells[1]) for row in rows[:_SAMPLED])
    return pairs > 1 and any(map(pair_in, inner)) and (2 * pairs >= cells or is_long)


def first_columns(chart: Chart, reading: Reading) -> Chart:
    """With `--pairs` and one number to a cell, each two columns hold the two players' payoffs."""
    width = len(chart.body[0].cells)
    if not reading.pairs or "pairs" in reading.used:
        return chart
    if width % 2:
        raise BadInput("--pairs: no cell holds two scores, and the columns cannot be taken two by two")
    own, other = (chart.keeping(range(len(chart.body)), range(at, width, 2)) for at in (0, 1))
    reading.note("every second column holds the second player's payoffs")
    check_opposed(own.body, other.body, reading)
    return own


def seem_opposed(own: list[list[float]], other: list[list[float]]) -> bool:
    """Whether two matrices have about the same sum everywhere."""
    sums = (a + b for mine, theirs in zip(own, other) for a, b in zip(mine, theirs))
    return len({round(total, 9) for total in sums if isfinite(total)}) == 1


def check_opposed(own: list[Row], other: list[Row], reading: Reading) -> None:
    """Refuse two players' matrices unless their sum is constant."""
    values = Values((row.cells for row in own + other), reading)
    sums = (
        (row, at + 1, values.number(mine, at) + values.number(theirs, at))
        for row, (mine, theirs) in enumerate(zip(own, other), 1)
        for at in range(len(mine.cells))
    )
    check_constant_sum(sums, reading)


def _means(rows: list[Row], reading: Reading) -> list[Row]:
    reading.doubt(MEANS)
    start = _start(rows)
    return rows[:start] + [
        row._replace(cells=row.cells[:start] + [mean_of(cell) or cell for cell in row.cells[start:]])
        for row in rows[start:]
    ]


def _own_payoffs(rows: list[Row], reading: Reading) -> list[Row]:
    start, sums = _start(rows), []
    rows = [row._replace(cells=row.cells.copy()) for row in rows]
    for row in rows[start:]:
        for at, cell in enumerate(row.cells[start:], start):
            typed = date_as_fraction(cell, reading.dates) if reading.dates else None
            if pair := pair_in(typed or cell):
                own, other = (reading.number(part, row.place_of(at)) for part in (pair.own, pair.other))
                sums.append((row.number, row.column(at), own + other))
                row.cells[at] = Numeral(write_number(own))
    reading.note("each cell holds both players' payoffs, and the row player's comes first")
    check_constant_sum(sums, reading)
    return rows
