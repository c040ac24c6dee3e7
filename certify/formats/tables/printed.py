"""Tables set out with spaces, as pandas and R print them, where only position shows an empty cell."""

import re
from itertools import pairwise

from certify.formats.reading import Reading
from certify.formats.tables.cells import Row, counts_from, is_name, is_number
from certify.formats.tables.margins import is_odd
from certify.formats.tables.roles import hinted, is_axis
from certify.formats.tables.trimming import doubt_axis

_TITLES = 30
_CORNER = re.compile(r"((?:[^\s0-9]\S*+(?: [^\s0-9]++)*+(?=  ))?) ++(?=\S)")


def by_gaps(rows: list[Row], text: str) -> list[Row]:
    """The rows cut at two spaces or more, if words make them ragged, or their names run as `Plan 1` does."""
    body = [row for row in rows if row.cells[1:] and is_number(row.cells[-1])]
    is_series = len(body) > 1 and all(is_name(x.cells[0]) and x.cells[0] == body[0].cells[0] for x in body)
    if not (is_series or len({len(row.cells) for row in body}) > 1) or "  " not in text or '"' in text:
        return rows
    lines = text.split("\n")
    cut = {row.number: re.split(r"\s{2,}+", lines[row.number - 1].strip()) for row in rows}
    width = len(cut[body[0].number])
    is_series = is_series and counts_from([row.cells[1] for row in body], 0, 1)
    for row in body:
        cells = cut[row.number]
        numbers = list(filter(is_number, row.cells[2 * is_series :]))
        if len(cells) != width or width < 3 or numbers != list(filter(is_number, cells)):
            return rows
    return [row._replace(cells=cut[row.number]) if len(cut[row.number]) >= width - 1 else row for row in rows]


def with_corner(rows: list[Row], text: str, reading: Reading) -> list[Row]:
    """The rows, cut below a header that stands further right than they do, or has a name in its corner."""
    for at, (top, below) in enumerate(pairwise(rows[:_TITLES])):
        if top.cells[0].startswith(("#", "%", "//")):
            continue
        table = _by_position(rows[at:], text, reading)
        if not table and top.indent > below.indent and any(map(is_number, below.cells)):
            table = _by_count(top, rows[at + 1 :])
        if table:
            return rows[:at] + table + [row for row in rows if row.number > table[-1].number]
        if is_number(top.cells[-1]) and is_number(below.cells[-1]) and len(top.cells) == len(below.cells):
            break
    return rows


def _unbroken(rows: list[Row]) -> list[Row]:
    """The rows before the first empty line, comment or footer. The second may name a pivot table's rows."""
    for at, row in enumerate(rows[1:], 1):
        is_words = at > 1 and all(map(is_name, reversed(row.cells)))
        if row.number > rows[0].number + at or row.cells[0][:1] == "#" or is_words:
            return rows[:at]
    return rows


def _by_count(top: Row, body: list[Row]) -> list[Row]:
    """The header with its corner, if it lacks just one cell, above labels that are names."""
    is_short = len(top.cells) == len(body[0].cells) - 1
    is_header = is_short and (is_name(body[0].cells[0]) or _is_index(top, body))
    return [top._replace(cells=["", *top.cells])] * is_header


def _is_index(top: Row, body: list[Row]) -> bool:
    """Whether the first column counts from 0, below something that is no title."""
    labels = [
        row.cells[0] for row in body if len(row.cells) == len(body[0].cells) and is_number(row.cells[-1])
    ]
    is_titled = len(top.cells) == 1 and hinted(top.cells[0]) != "cost"
    is_named = counts_from(top.cells, 0) or (all(map(is_name, top.cells)) and not is_titled)
    return is_named and counts_from(labels, 0)


def _by_position(rows: list[Row], text: str, reading: Reading) -> list[Row]:
    """The table cut where its numbers end, if its names all end there too. Names may then hold spaces."""
    top = text.split("\n", rows[0].number)[rows[0].number - 1]
    head = _CORNER.match(top)
    if head is None or (head[1] and not is_name(head[1])):
        return []
    corner, start, table = head[1], head.end(), _unbroken(rows)
    if not any(is_number(cell) for row in table[1:3] for cell in row.cells) or any(x.quoted for x in table):
        return []
    body = text.split("\n", table[-1].number)[table[0].number : table[-1].number]
    lines = _cut(top, body, start)
    if not lines:
        return []
    lines[0][0], (label, *cells) = corner, lines[1]
    is_pivot = is_name(label) and not any(cells) and not table[1].indent
    is_called = hinted(top) == "cost" or (is_name(label) and "  " in body[0].strip() and not corner)
    if len(cells) == 1 and not is_called and not is_pivot:  # a title or a row may end there by luck
        return []
    rows = [row._replace(cells=line) for row, line in zip(table, lines)]
    if not is_pivot:
        return _marked(rows, top, body) if corner else rows
    # pandas names a pivot table's columns in the corner, and its rows on a line of its own below that.
    if len(body[0]) < len(body[1].rstrip()):  # it pads this line, but a row left unfilled is not padded
        doubt_axis(label, reading)
    settle_labels(lines[2][0], reading)
    return [rows[1]._replace(cells=["", *lines[0][1:]]), *rows[2:]]


def settle_labels(label: str, reading: Reading) -> None:
    """The layout has shown that the first column holds names, even if they are numbers."""
    if reading.labels is None and is_number(label):
        reading.labels = True


def _cut(top: str, body: list[str], start: int) -> list[list[str]]:
    """Each line's label and cells, if all that ends after `start` ends where a name in the top line does."""
    lines: list[list[str]] = []
    ends = sorted({end for line in body[:4] for end in _words(line) if end > start})
    names = [top[a:b].ljust(b - a) for a, b in pairwise([start, *ends])]
    is_flush = [not name.endswith(" ") for name in names]
    # pandas pads names that are numbers on the right, to one width.
    is_padded = len({len(x.lstrip(" -")) for x in names}) == 1 and all(is_number(x.strip()) for x in names)
    if not any(is_flush) or not (all(is_flush) or is_padded) or top[ends[-1] :].strip():
        return []
    names = [name.strip() for name in names]
    if any(top[end : end + 1].strip() for end in ends) or any(" " in x and not is_name(x) for x in names):
        return []
    for line in body:
        words = _words(line)
        cells = [words.pop(end, "") for end in ends]
        label = line[: max(words, default=0)].strip()
        if not _is_label(label) or max(words) > start:
            return []
        lines.append([label, *cells])
    return [["", *names], *lines]


def _words(line: str) -> dict[int, str]:
    """Each word, by where it ends."""
    return {word.end(): word[0] for word in re.finditer(r"\S++", line)}


def _marked(rows: list[Row], top: str, body: list[str]) -> list[Row]:
    """The rows, marked where their corner may be the name that pandas gives to all the columns."""
    (corner, *names), *lines = (row.cells for row in rows[:_TITLES])
    labels = [line[0] for line in lines]

    def is_apart(others: list[str]) -> bool:
        return is_axis(corner) or (len(others) > 1 and is_odd(corner, others))

    def starts(line: str) -> list[int]:
        return [end - len(word) for end, word in _words(line).items()]

    is_shifted = any(len(corner) not in _words(line) for line in body[:_TITLES])
    is_left = is_shifted and any(starts(line)[1:] != starts(top)[1:] for line in body[:_TITLES])
    is_unlike = all(("." in x) != ("." in name) for line in lines for x, name in zip(line[1:], names))
    is_padded = any(end not in _words(top) for end in list(_words(body[0]))[-len(names) :])
    is_unlike = is_unlike and len(lines) * len(names) > 3
    is_header = len(set(names)) == len(names) and (is_apart(labels) or is_padded or is_unlike)
    is_index = len(set(labels)) == len(labels) and (is_apart(names) or is_left)
    return [row._replace(like_names=is_index if at else is_header) for at, row in enumerate(rows)]


def _is_label(text: str) -> bool:
    """One word, or a name such as `Plan 1`; not a label with payoffs that the header has left unnamed."""
    words = text.split(" ")
    return all(words) and (len(words) == 1 or (is_name(words[0]) and sum(map(is_number, words)) < 2))
