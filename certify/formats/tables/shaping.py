"""Bringing a table to one shape: a rectangle, without the index that pandas or R wrote around it."""

from certify.formats.reading import Reading
from certify.formats.tables import diagonal, margins
from certify.formats.tables.cells import Row, counts_from, is_name, is_number
from certify.formats.tables.trimming import trimmed
from certify.formats.tables.views import unindexed
from games.game import counted
from games.reading.errors import BadInput


def squared(rows: list[Row], reading: Reading) -> list[Row]:
    """The table's own rows, all of one width. The first may be a header."""
    rows = _with_corner(diagonal.restored(_with_short_margin(trimmed(rows, reading))), reading)
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            raise BadInput(
                f"{row.place}: the rows are ragged: this one has {counted(len(row.cells), 'cell')}, "
                f"but {rows[0].place} has {len(rows[0].cells):,}"
            )
    return _without_index(rows, reading)


def is_blank(name: str) -> bool:
    """Whether a column has no name, or the one that pandas gives to such a column."""
    return not name or name.startswith("Unnamed: ")


def _with_short_margin(rows: list[Row]) -> list[Row]:
    """A last row of totals or maxima often ends before the column of margins."""
    last = rows[-1]
    missing = len(rows[-2].cells) - len(last.cells) if len(rows) > 2 else 0
    if missing > 0 and margins.is_likely(last.cells[0]):
        return [*rows[:-1], last._replace(cells=last.cells + [""] * missing)]
    return rows


def _with_corner(rows: list[Row], reading: Reading) -> list[Row]:
    """R and pandas write a header that has no cell above the labels. Give it one."""
    if len(rows) < 2 or len(rows[0].cells) != len(rows[1].cells) - 1:
        return rows
    top, labels = rows[0], [row.cells[0] for row in rows[1:]]
    is_text = not any(map(is_number, top.cells))
    is_header = reading.header or (is_text and reading.labels)
    if reading.labels is not False and reading.header is not False:
        is_labelled = rows[1].quoted or not any(map(is_number, labels))
        is_printed = counts_from(top.cells, 0) and is_labelled
        is_indexed = counts_from(labels, 0)
        is_word = len(top.cells) == 1 and not top.quoted  # as likely a title
        is_printed |= is_indexed and ((is_text and not is_word) or counts_from(top.cells, 0))
        if is_header or is_printed or ((is_text or top.quoted) and is_labelled):
            return [top._replace(cells=["", *top.cells], columns=()), *rows[1:]]
        if (is_text and (reading.delimiter != " " or counts_from(labels, 0, 1))) or (
            not is_text and is_labelled and is_number(top.cells[0])
        ):
            raise BadInput(
                f"{top.place}: the rows are ragged: this one is one cell short; give --header if it is "
                "a header and the first column holds names" + ", or --no-header if it is a title" * is_text
            )
        if is_text and (top.indent, rows[1].indent) == (1, 0):  # as if an empty corner came first
            reading.doubt(f"{top.place} was skipped as a title; if it is a header, give --header")
    if is_text:
        reading.note(f"skipped the title on {top.place}")
    return rows[is_text:]


def _without_index(rows: list[Row], reading: Reading) -> list[Row]:
    """An index is dropped only where the table has names of its own; else it serves as the names."""
    if len(rows) < 2 or len(rows[0].cells) < 2 or reading.header is False:
        return rows
    bare = unindexed(rows)
    is_list = reading.input_format == "triples" or (
        reading.game not in (None, "matrix") and len(bare) < len(rows)
    )
    if is_list and reading.labels is None and bare is not rows:
        reading.note("ignored the index in the first column" + ", and its header" * (len(bare) < len(rows)))
        return bare
    has_corner = is_blank(rows[0].cells[0])
    is_indexed = has_corner and counts_from([row.cells[0] for row in rows[1:]], 0, 1)
    names = rows[1].cells[1 + has_corner :]
    if len(rows) > 2 and counts_from(rows[0].cells[has_corner:], 0) and _is_header(names, rows[2]):
        reading.note(f"ignored the index on {rows[0].place}")
        rows = rows[1:]
    elif (
        reading.labels is not None or len(rows[0].cells) < 3 or not all(is_name(r.cells[1]) for r in rows[1:])
    ):
        return rows
    if not is_indexed:
        return rows
    reading.note("ignored the index in the first column")
    return [row.without(1) for row in rows]


def _is_header(names: list[str], below: Row) -> bool:
    return bool(names) and all(map(is_name, names)) and any(map(is_number, below.cells[-len(names) :]))
