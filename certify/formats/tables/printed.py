"""Tables set out with spaces, as pandas and R print them, where only position shows an empty cell."""

import re
from itertools import pairwise

from certify.formats.tables.cells import Row, counts_from, is_name, is_number
from certify.formats.tables.roles import hinted

_TITLES = 30


def by_gaps(rows: list[Row], text: str) -> list[Row]:
    """The rows cut at two spaces or more, if only the words in names make them ragged."""
    body = [row for row in rows if row.cells[1:] and is_number(row.cells[-1])]
    if len({len(row.cells) for row in body}) < 2 or "  " not in text or '"' in text:
        return rows
    lines = text.split("\n")
    cut = {row.number: re.split(r"\s{2,}+", lines[row.number - 1].strip()) for row in rows}
    width = len(cut[body[0].number])
    for row in body:
        cells = cut[row.number]
        if (
            len(cells) != width
            or width < 3
            or list(filter(is_number, row.cells)) != list(filter(is_number, cells))
        ):
            return rows
    return [row._replace(cells=cut[row.number]) if len(cut[row.number]) >= width - 1 else row for row in rows]


def with_corner(rows: list[Row], text: str) -> list[Row]:
    """The rows, with an empty cell before a header that stands further right than the rows below it."""
    for at, (top, below) in enumerate(pairwise(rows[:_TITLES])):
        if top.cells[0].startswith(("#", "%", "//")):
            continue
        if top.indent > below.indent and any(map(is_number, below.cells)):
            table = _by_position(_unbroken(rows[at:]), text) or _by_count(top, rows[at + 1 :])
            done = {row.number: row for row in table}
            if done:
                return [done.get(row.number, row) for row in rows]
        if is_number(top.cells[-1]) and is_number(below.cells[-1]) and len(top.cells) == len(below.cells):
            break
    return rows


def _unbroken(rows: list[Row]) -> list[Row]:
    """The rows before the first empty line, comment or footer."""
    for at, row in enumerate(rows[1:], 1):
        if row.number > rows[0].number + at or row.cells[0][:1] == "#" or all(map(is_name, row.cells)):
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


def name_ends(top: str, row: str) -> list[int]:
    """Where the words of a header end. pandas pads whole numbers on the right, to one width."""
    words = list(re.finditer(r"\S++", top))
    width = max((len(word[0]) for word in words), default=0)
    padded = [word.start() + width for word in words]
    is_padded = (
        "".join(top.split()).isdigit()
        and padded == [x.end() for x in re.finditer(r"\S++", row)][-len(words) :]
    )
    return padded if is_padded else [word.end() for word in words]


def _by_position(table: list[Row], text: str) -> list[Row]:
    """The table cut where its names end, if its numbers all end there too. Names may then hold spaces."""
    if len(table) < 2 or any(row.quoted for row in table):
        return []
    top, *body = text.split("\n", table[-1].number)[table[0].number - 1 : table[-1].number]
    ends = [
        end
        for end in name_ends(top, body[0])
        if any(re.fullmatch(r"\S ?", line[end - 1 : end + 1]) for line in body[:3])
    ]
    if not ends or ends[-1] < len(top.rstrip()):
        return []
    # The labels stop where the widest cell of the first column starts.
    start = min(line[: ends[0]].rfind(" ") + 1 for line in (top[: table[0].indent + 1], *body))
    spans = list(pairwise([0, start, *ends]))
    lines = [[line[a:b].strip() for a, b in spans] for line in (top, *body)]
    for line, (label, *cells) in zip(body, lines[1:]):
        is_cut = any(line[end - 1 : end + 1].count(" ") == 0 and line[end:] for end in (start, *ends))
        if is_cut or line[ends[-1] :].strip() or " " in "".join(cells) or not _is_label(label):
            return []
    is_called = hinted(top) == "cost" or (is_name(lines[1][0]) and "  " in body[0].strip())
    is_joined = any(" " in name and not is_name(name) for name in lines[0])
    if is_joined or (len(ends) == 1 and not is_called):  # a title or a row may end there by luck
        return []
    return [row._replace(cells=cells) for row, cells in zip(table, lines)]


def _is_label(text: str) -> bool:
    """One word, or a name such as `Plan 1`; not a label with payoffs that the header has left unnamed."""
    words = text.split(" ")
    return all(words) and (len(words) == 1 or (is_name(words[0]) and sum(map(is_number, words)) < 2))
