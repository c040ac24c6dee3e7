"""A table of payoffs, with or without a header and a column of labels."""

import re
from itertools import pairwise
from math import factorial

from certify.formats.reading import Document, Reading
from certify.formats.spreadsheet_safety import csv_text
from certify.formats.tables import doubts, margins, pairs
from certify.formats.tables.cells import Row, counts_from, estimate, is_date, is_name, is_number
from certify.formats.tables.roles import is_axis, role
from certify.formats.tables.shaping import is_blank
from certify.formats.tables.values import Values
from certify.formats.tables.views import Chart, is_converted
from games.reading.errors import BadInput, quoted, some


def is_marked(corner: str) -> bool:
    """Whether the first cell, as in `row\\column`, says that names lie beside it and below it."""
    return "\\" in corner


def from_rows(rows: list[Row], reading: Reading) -> Document:
    rows = _without_remarks(rows, reading)
    header = _has_header(rows, reading) if reading.header is None else reading.header
    if len(rows) == header:
        raise BadInput(f"{rows[0].place}: there are no numbers: found {quoted(' '.join(rows[0].cells))}")
    labels = _has_labels(rows, header, reading) if reading.labels is None else reading.labels
    body = [row.without(1) for row in rows[header:]] if labels else rows[header:]
    chart = Chart(
        corner=rows[0].cells[0] if header and labels else "",
        columns=rows[0].cells[labels:] if header else [],
        labels=[row.cells[0] for row in rows[header:]] if labels else [],
        body=body,
    )
    if not is_converted(rows):
        chart = margins.dropped(chart, reading)
        chart = pairs.first_columns(chart, reading)
        doubts.check(chart, reading)
    document = from_chart(chart, reading)
    if header or labels:
        named = [f"{rows[0].place} names the columns"] * header + ["the first column names the rows"] * labels
        reading.note(f"{', and '.join(named)}; the row player maximises")
    return document


def from_chart(chart: Chart, reading: Reading) -> Document:
    values = Values((row.cells for row in chart.body), reading)
    document: Document = {"game": "matrix", "payoffs": [values.line(row) for row in chart.body]}
    for key, names in (("columns", chart.columns), ("rows", chart.labels)):
        if names:
            document[key] = list(map(csv_text, names))
    return document


def _without_remarks(rows: list[Row], reading: Reading) -> list[Row]:
    """Under a header, the first column of words holds the labels wherever it is, and others are remarks."""
    top, body = rows[0].cells, rows[1:]
    if len(body) < 2 or reading.header is False or any(map(is_number, top)):
        return rows
    wordy = [at for at in range(1, len(top)) if _holds_words(body, at)]
    if not wordy or (len(wordy) == len(top) - 1 and not is_number(body[0].cells[0])):
        return rows
    if wordy[0] == 1 and is_name(body[0].cells[0]) and not any(row.cells[0] for row in body[1:]):
        reading.note(f"ignored the first column, which only holds {quoted(body[0].cells[0])}")
        return _without_remarks([row.without(1) for row in rows], reading)
    has_labels = reading.labels is not None or is_blank(top[0]) or not is_number(body[0].cells[0])
    kept = wordy[: not has_labels] + sorted(set(range(len(top))) - set(wordy))
    if not has_labels:
        reading.note(f"the column {quoted(top[wordy[0]])} was put first")
    if remarks := wordy[not has_labels :]:
        reading.note(f"ignored the columns without numbers: {some([top[at] for at in remarks])}")
    return [row.keeping(kept) for row in rows]


def _holds_words(body: list[Row], column: int) -> bool:
    """Not `12 kg`, `n/a` or nothing at all, which are faulty payoffs."""
    if any(re.search(r"\d", row.cells[column]) for row in body):
        return False
    cells = [row.cells[column] for row in body if row.cells[column]]
    return bool(cells) and all(map(is_name, cells))


def _has_header(rows: list[Row], reading: Reading) -> bool:
    top, (corner, *rest) = rows[0], rows[0].cells
    if len(rows) == 1 or not (rest or is_number(corner)):
        return is_name(corner) and not any(map(is_number, rest))
    below = [row.cells[0] for row in rows[1:]]
    is_labelled = not any(map(is_number, below))
    if is_marked(corner) or corner.startswith("Unnamed: "):
        return True
    if rest and not any(map(is_number, rest)) and (any(map(is_name, rest)) or not corner):
        return not is_number(corner) or _refuse(top, 1)
    if not corner and (is_labelled or any(map(is_name, rest)) or reading.labels):
        return True
    if not all(map(is_number, rest)):
        return _refuse(top, 1 + [is_number(cell) for cell in rest].index(False))
    if not is_number(corner) and not is_labelled and all(map(is_number, below)) and not reading.labels:
        return (
            counts_from(rest, 0, 1) and counts_from(below, 0, 1) and (not corner or is_name(corner))
        ) or _refuse(top, 0)
    return _numbers_are_header(rows, rest if is_labelled else top.cells, reading)


def _refuse(top: Row, position: int) -> bool:
    """A first row with both numbers and something else."""
    cell = top.cells[position]
    if is_date(cell):
        return False  # reading it as a number gives the better message, or --dates mends it
    if cell and not is_name(cell) and position and any(map(is_number, top.cells)):
        return False
    options = "--header" if position else "--header --labels"
    problem = f"{quoted(cell)} is not a number" if cell else "the cell is empty"
    raise BadInput(f"{top.place_of(position)}: {problem}; if this row holds names, give {options}")


def _numbers_are_header(rows: list[Row], numbers: list[str], reading: Reading) -> bool:
    """Never, but the user must say so where a first row of numbers has the look of one."""
    top = rows[0]
    is_labelled = len(numbers) < len(top.cells)
    doubt = _index_doubt(numbers, len(rows), is_named=is_labelled)
    is_set_off = len(rows) > 2 and rows[1].number - top.number > 1 == rows[2].number - rows[1].number
    is_set_off |= top.like_names
    is_set_off |= len(rows) == 2 and reading.delimiter == "|" and rows[1].number - top.number == 2
    is_split = is_labelled and ["/" in row.cells[0] for row in rows].count(True) == 1 and "/" in top.cells[0]
    if is_labelled and (_is_corner(top.cells[0]) or (doubt and "/" in top.cells[0])):
        doubt = 2
    # By the rule under Markdown's header, by a corner `A/B`, or by being unlike the rows below.
    doubt = doubt or int(
        is_set_off or is_split or (is_labelled and _are_levels([row.cells for row in rows[:20]]))
    )
    if doubt == 2:
        raise BadInput(
            f"{top.place}: this row of numbers is ambiguous: it may be a header or payoffs; "
            "give --header or --no-header"
        )
    if doubt:
        reading.doubt(f"{top.place} was read as payoffs; if it is a header, give --header")
    return False


def _are_levels(lines: list[list[str]]) -> bool:
    """Whether the first line's numbers may be settings, such as doses or years."""
    (_, *levels), *others = ([*map(estimate, line[:50])] for line in lines)
    payoffs = [abs(x) for line in others for x in line[1:]]
    if len(levels) < 2 or len(others) < 2:
        return False
    is_whole, name = all(map(str.isdigit, lines[0][1:])), lines[0][0]
    if is_whole and all(1900 <= x < 2100 for x in levels) and all(x < 1000 for x in payoffs):
        return True
    is_rising = all(0 <= a < b for a, b in pairwise(levels))
    if is_axis(name) and (is_rising or (levels[2:] and all(a > b >= 0 for a, b in pairwise(levels)))):
        return True
    # Ordinary payoffs seldom rise in one line alone, least of all if many of them are negative.
    is_alone = not any(line[1:] == sorted(line[1:]) for line in others)
    share = sum(x >= 0 for line in others for x in line[1:]) / len(payoffs)
    is_rare = is_rising and is_alone and share ** len(levels) / factorial(len(levels)) < 0.015
    if is_rare and not margins.is_in_series(name, [line[0] for line in lines]):
        return True
    if not is_rising or not is_whole or not levels[0]:
        return False
    is_apart = all(2 * x < levels[0] for x in payoffs) or not any(x.is_integer() for x in payoffs)
    return is_apart or margins.is_odd(name, [line[0] for line in lines[1:]])


def _is_corner(cell: str) -> bool:
    """Whether a cell names the column of labels, as `name` does, and is not a label such as `Player 1`."""
    return role(cell) in ("name", "row") and not cell[-1].isdigit()


def _index_doubt(cells: list[str], lines: int, *, is_named: bool) -> int:
    """Whether the first of so many lines may be an index: 0 no, 1 perhaps, 2 as likely as not.

    It is likelier if the table is square without it, or if the other side has names.
    """
    if len(cells) < 2 or lines < 2:
        return 0
    if counts_from(cells, 0):
        return 2 if lines > 2 and lines != len(cells) else 1
    is_years = re.fullmatch("(19|20)[0-9]{2}", cells[0]) and counts_from(cells, int(cells[0]))
    if not is_years and not counts_from(cells, 1):
        return int(is_named and _is_scale(cells))
    squares = lines == len(cells) + 1
    if is_named:
        return 2 if squares or is_years or (len(cells) > 3 and lines != len(cells)) else 1
    return 2 if squares and len(cells) > 2 else int(squares or len(cells) > 2)


def _is_scale(cells: list[str]) -> bool:
    """Whether numbers rise as levels of a bid or a dose do: evenly, as 5, 10, 20, or as years."""
    levels = list(map(estimate, cells[:100]))
    steps = {round(high - low, 9) for low, high in pairwise(levels)}
    if len(levels) < 3 or not all(step > 0 for step in steps):
        return False
    is_years = 1900 <= levels[0] < levels[-1] < 2100
    is_even = len(steps) == 1 and (levels[0] >= 0 or len(levels) > 3)
    return is_even or is_years or (levels[0] > 1 and all(level % levels[0] == 0 for level in levels))


def _has_labels(rows: list[Row], header: bool, reading: Reading) -> bool:
    body, corner = rows[header:], rows[0].cells[0] if header else None
    cells = [row.cells[0] for row in body]
    if len(body[0].cells) == 1:
        return False
    if corner is not None and (is_blank(corner) or is_marked(corner)):
        return True
    numbers = [is_number(cell) for cell in cells]
    if not any(numbers):
        if all(map(is_date, cells)) and reading.dates is None:
            raise BadInput(
                f"{body[0].place_of(0)}: {quoted(cells[0])} is a date; "
                "give --labels if this column holds names, "
                "or --dates month/day or --dates day/month if a spreadsheet made it of a fraction"
            )
        return any(map(is_name, cells))
    if not all(numbers):
        row = body[numbers.index(False)]
        if is_name(row.cells[0]):
            raise BadInput(
                f"{row.place_of(0)}: {quoted(row.cells[0])} is not a number; "
                "if this column holds names, give --labels"
            )
        return False
    return _numbers_are_labels(rows, cells, corner, reading)


def _numbers_are_labels(rows: list[Row], cells: list[str], corner: str | None, reading: Reading) -> bool:
    is_index = counts_from(cells, 0, 1)
    is_called_names = corner is not None and _is_corner(corner)
    if (
        is_index
        and corner
        and (is_called_names or (is_name(corner) and all(map(is_number, rows[0].cells[1:]))))
    ):
        return True
    doubt = 2 if is_called_names else _index_doubt(cells, len(rows[0].cells), is_named=corner is not None)
    if doubt == 2:
        raise BadInput(
            "the first column is ambiguous: its numbers may be names or payoffs; give --labels or --no-labels"
        )
    is_list = len(cells) > 1 and cells == [f"{at}." for at in range(1, len(cells) + 1)]
    columns = zip(*(row.cells[:20] for row in rows[:50]))
    is_unlike = corner is not None and (rows[-1].like_names or _are_levels(list(map(list, columns))))
    if doubt or is_list or is_unlike:
        reading.doubt("the first column was read as payoffs; if it holds names, give --labels")
    return False
