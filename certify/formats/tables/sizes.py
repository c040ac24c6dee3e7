"""A matrix below a line that gives its size, and lrsnash's input, which has both players' matrices."""

import re
from itertools import pairwise
from typing import NamedTuple

from certify.formats.reading import Reading
from certify.formats.tables.cells import Row, is_name, is_number
from certify.formats.tables.pairs import check_opposed
from games.reading.errors import BadInput

FEW_ITEMS = 4
"""A knapsack instance has more."""
_INDEX = re.compile(r"[0-9]{1,7}")
_SIZES = re.compile(r"([1-9][0-9]{0,6})(?:[\s,;]++([1-9][0-9]{0,6}))?")


class Sized(NamedTuple):
    line: Row
    own: list[Row]
    other: list[Row]
    """The second player's payoffs, if they follow."""
    is_headed: bool
    """Whether the title above could be the names of the columns."""

    @property
    def is_plain(self) -> bool:
        """Whether the lines could not be one matrix, or blank lines set them out as lrsnash's are."""
        if len(self.line.cells) != len(self.own[0].cells):
            return True
        gaps = [at for at, (a, b) in enumerate(pairwise(self.own + self.other), 1) if b.number > a.number + 1]
        return bool(self.other) and len(self.own) > 1 and gaps == [len(self.own)]


def announced(rows: list[Row]) -> Sized | None:
    """The matrices below the first line of numbers, if that line gives their size."""
    content = (row for row in rows if any(row.cells) and not row.cells[0].startswith(("#", "%", "*")))
    lines, title = map(_filled, content), None
    while (first := next(lines, None)) and _is_words(first):
        title = first
    if first is None or len(first.cells) > 2 or not (match := _SIZES.fullmatch(" ".join(first.cells))):
        return None
    body = list(lines)
    while body and _is_words(body[-1]):
        body.pop()
    height, width = int(match[1]), int(match[2] or match[1])
    if not match[2] and body[1:] and len(body[0].cells) == 1 < len(body[1].cells):
        width = (
            int(body.pop(0).cells[0])
            if _SIZES.fullmatch(body[0].cells[0]) and body[0].cells[0].isdigit()
            else 0
        )
    if len(body) == 1 < height and width > 1 and len((row := body[0]).cells) == height * width:
        body = [row.keeping(range(at, at + width)) for at in range(0, height * width, width)]
    if len(body) not in (height, 2 * height) or any(len(row.cells) != width for row in body):
        return None
    if not all(is_number(row.cells[0]) for row in body):
        return None
    return Sized(first, body[:height], body[height:], title is not None and len(title.cells) == width > 1)


def _is_words(row: Row) -> bool:
    return all(map(is_name, row.cells))


def _filled(row: Row) -> Row:
    used = [at for at, cell in enumerate(row.cells) if cell] if "" in row.cells else None
    return row.keeping(range(used[0], used[-1] + 1)) if used else row


def counts_edges(rows: list[Row]) -> bool:
    """Whether the first line gives the numbers of vertices and edges, above the edges and their lengths."""
    first = rows[0].cells
    is_counted = len(first) == 2 and first[0].isdigit() and first[1] == str(len(rows) - 1)
    return is_counted and all(len(row.cells) == 3 and is_number(row.cells[2]) for row in rows[1:])


def may_count_edges(rows: list[Row]) -> bool:
    """Whether a first line that could be an edge holds the numbers of vertices and edges below it."""
    first = rows[0].cells
    if len(rows) < 3 or str(len(rows) - 1) not in first[1:]:
        return False
    return first[0] == str(len({end for row in rows[1:] for end in row.cells[:2]}))


def counts_entries(rows: list[Row]) -> bool:
    """Whether the first line gives a sparse matrix's height, width and number of entries, above those."""
    if len(rows) < 3 or rows[0].cells[2:] != [str(len(rows) - 1)]:
        return False
    if not all(len(row.cells) == 3 and all(map(_INDEX.fullmatch, row.cells[:2])) for row in rows):
        return False
    (height, width), *places = ((int(row.cells[0]), int(row.cells[1])) for row in rows)
    is_inside = all(row <= height and column <= width for row, column in places)
    return is_inside and len(set(places)) == len(places)


def counts_costs(rows: list[Row]) -> bool:
    return len(rows) > 2 and rows[0].cells == [str(len(rows) - 1)]


def without_counts(rows: list[Row], reading: Reading) -> list[Row]:
    """A list of edges or costs, without a first line that counts them."""
    is_edges = reading.game == "exp" and bool(rows)
    is_edges = is_edges and (counts_edges(rows) or (bool(reading.sizes) and may_count_edges(rows)))
    is_costs = reading.game in ("box", "kbox") and bool(reading.sizes) and counts_costs(rows)
    if not is_edges and not is_costs:
        return rows
    reading.note(f"{rows[0].place} counts what follows it")
    return rows[1:]


def payoffs(rows: list[Row], reading: Reading) -> list[Row] | None:
    """The first player's rows, where the file plainly starts with its size or `--sizes` says so."""
    if reading.sizes is False or reading.header or reading.game not in (None, "matrix"):
        return None
    sized = announced(rows)
    if sized is None and reading.sizes:
        raise BadInput("--sizes: the first line does not give the numbers of rows and columns below it")
    if sized is None or not (reading.sizes or sized.is_plain):
        return None
    reading.note(f"{sized.line.place} gives the size of the matrix; the row player maximises")
    if sized.other:
        reading.note(f"the matrix from {sized.other[0].place} on holds the second player's payoffs")
        check_opposed(sized.own, sized.other, reading)
    return sized.own
