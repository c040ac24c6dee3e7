"""Finding the table among the titles, comments, footers and empty columns around it."""

import re
from collections import Counter
from itertools import takewhile
from typing import NamedTuple

from certify.formats.reading import Reading
from certify.formats.tables.cells import Row, is_name, is_number
from certify.formats.tables.roles import edge_ends, is_known_header, role
from games.game import counted
from games.reading.errors import BadInput, quoted

_COMMENT = re.compile(r"(?:#|%|//)++\s*+")
_RULE = re.compile(r"[-=_:+| ]*+")
_SAMPLED_ROWS = 1000


class _Typical(NamedTuple):
    """A row of data that the others are compared with."""

    cells: list[str]
    filled: int
    indent: int
    names: int
    is_labelled: bool
    blanks: int


def trimmed(rows: list[Row], reading: Reading) -> list[Row]:
    """The table's own rows, of which the first may be a header. Nothing is dropped without a note."""
    rules = {row.number for row in rows if any(row.cells) and _is_rule(row)}
    rows = [row for row in rows if any(row.cells) and row.number not in rules]
    rows = rows if reading.header is False else _without_axis_name(rows, reading)
    commented = [row for row in rows if _is_comment(row, reading)]
    content = [row for row in rows if not _is_comment(row, reading)] if commented else rows
    if not content:
        raise BadInput("there is no table: every row is empty or a comment (--no-comments reads those too)")
    typical = _typical(content)
    start = _start(content, typical)
    if reading.delimiter == "|" and typical.filled == 1 and content[start + 2 :]:
        top, second = content[start : start + 2]  # Markdown's rule is under the header, whatever is above
        start += rules == {second.number + 1} and is_name(_first(top)) and not is_known_header(top.cells)
    end = _end(content, typical, start, reading)
    _check_comments(commented, typical, reading)
    _check_skipped(content, start, end, typical, reading)
    table = _commented_header(commented, content[start], typical, reading) + content[start:end]
    _note_skipped(
        [*content[:start], *content[end:], *(row for row in commented if row.number != table[0].number)],
        reading,
    )
    return _without_empty_columns(table)


def _without_axis_name(rows: list[Row], reading: Reading) -> list[Row]:
    """Below the header of a pivot table, pandas names the rows on a line that is otherwise empty."""
    for at, (top, name, row) in enumerate(zip(rows[:9], rows[1:], rows[2:])):
        is_table = len(top.cells) == len(name.cells) == len(row.cells) > 2 and all(top.cells)
        is_alone = _filled(name) == 1 and is_name(name.cells[0]) and name.number == top.number + 1
        if is_table and is_alone and is_number(row.cells[-1]) and not is_number(top.cells[0]):
            is_typed = not at and reading.delimiter in (",", ";")  # in CSV, pandas puts a line above too
            if is_typed or is_known_header(top.cells) or _is_comment(name, reading):
                break
            doubt_axis(name.cells[0], reading)
            _note_skipped(rows[:at], reading)
            return [top._replace(cells=["", *top.cells[1:]]), *rows[at + 2 :]]
        if is_number(top.cells[-1]):
            break
    return rows


def doubt_axis(name: str, reading: Reading) -> None:
    if not reading.header:
        reading.doubt(
            f"{quoted(name)} has no payoffs, and was read as the name of a pivot table's rows; "
            "give --header if it is, or else fill its row"
        )


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _first(row: Row) -> str:
    return next(filter(None, row.cells))


def _indent(row: Row) -> int:
    return row.cells.index(_first(row))


def _is_rule(row: Row) -> bool:
    first = _first(row)
    if first.startswith("```"):  # the fence of a table pasted from Markdown
        return _filled(row) == 1
    return (
        first[0] in "-=_:+|"
        and (len(first) > 2 or first in ("-:", ":-", "==") or row.cells[1:3] == ["--", "--"])
        and bool(_RULE.fullmatch("".join(row.cells)))
    )


def _is_comment(row: Row, reading: Reading) -> bool:
    first = row.cells[0]
    if not first.startswith(("#", "%", "//")) or row.quoted or reading.comments is False:
        return False
    # What a spreadsheet shows for an error, or for a number too wide for its column, is a faulty cell.
    return not re.fullmatch(r"#N/A|#[A-Z/0]+[!?]", first) and not (
        first[3:4] == "#" and is_number(row.cells[-1])
    )


def _typical(rows: list[Row]) -> _Typical:
    """A row of the commonest width among those with numbers; of equally common ones, the least wordy."""
    sample = rows[:_SAMPLED_ROWS]
    sample = [row for row in sample if any(map(is_number, row.cells))] or sample
    if (
        sample[1:]
        and _filled(sample[0]) == _filled(sample[1]) - 1
        and _indent(sample[0]) > _indent(sample[1])
    ):
        sample = sample[1:]  # a header of numbers, after an empty corner
    counts, by_width = Counter(map(_filled, sample)), {_filled(row): row for row in sample}
    row = max(by_width.values(), key=lambda row: (counts[_filled(row)], _numeric_share(row), row.number))
    names = sum(map(is_name, row.cells))
    return _Typical(row.cells, _filled(row), _indent(row), names, not is_number(_first(row)), row.indent)


def _numeric_share(row: Row) -> float:
    cells = [cell for cell in row.cells[:100] if cell] or [""]
    return min(0.6, sum(map(is_number, cells)) / len(cells))


def _is_prose(row: Row, typical: _Typical) -> bool:
    """Whether a row cannot be one of the table's rows of data, not even a faulty one."""
    cells = [cell for cell in row.cells if cell]
    if all(map(is_name, cells)):
        return True
    if len(cells) == typical.filled or not is_name(cells[0]):
        return False
    if len(row.cells) == len(typical.cells) and is_number(row.cells[-1]):
        return False
    if not typical.names:
        return True
    is_aligned = any(is_number(own) and is_number(usual) for own, usual in zip(row.cells, typical.cells))
    return 2 * sum(map(is_number, cells)) < len(cells) and (not is_aligned or len(cells) > typical.filled + 2)


def _fits(row: Row, typical: _Typical) -> bool:
    """Whether a row has a name for each column, except perhaps for a column of labels."""
    missing = typical.filled - _filled(row)
    return missing == 0 or (missing == 1 and _indent(row) > typical.indent)


def _fits_loosely(row: Row, typical: _Typical) -> bool:
    """Whether a row could be a header with empty names, or one without a cell above the labels."""
    if _filled(row) == 1:
        return (row.quoted or row.indent > typical.blanks) and len(row.cells) == 1 and len(typical.cells) == 2
    missing = len(typical.cells) - len(row.cells)
    return missing == 0 or (missing == 1 and not any(map(is_number, row.cells)))


def _start(rows: list[Row], typical: _Typical) -> int:
    """How many rows are titles."""
    # Lines such as "Year,2024" are titles too, if a whole header follows them.
    lead = list(takewhile(lambda row: _may_be_title(row, typical), rows[:_SAMPLED_ROWS]))
    if lead and rows[len(lead) :] and _is_header_of_numbers(rows[len(lead)], lead[-1], typical):
        return len(lead)
    if fitting := [at for at, row in enumerate(lead) if _fits(row, typical)]:
        known = [at for at in fitting[:2] if is_known_header(lead[at].cells)]
        is_set_off = len(fitting) == 2 and lead[fitting[0] + 1].number > lead[fitting[0]].number + 1
        return (known or fitting[is_set_off:])[0]
    titles = list(takewhile(lambda row: _is_prose(row, typical), lead))[: len(rows) - 1]
    known = [at for at, row in enumerate(titles) if is_known_header(row.cells)]
    if known and _filled(titles[known[-1]]) == len(typical.cells) > typical.filled:
        return known[-1]  # above rows with empty cells; a row of units below it must not pass for the header
    has_corner = _indent(rows[len(titles)]) > typical.indent
    return len(titles) - bool(titles and not has_corner and _fits_loosely(titles[-1], typical))


def _is_header_of_numbers(row: Row, above: Row, typical: _Typical) -> bool:
    """Whether a row has an empty corner above the labels, and is set off from the words above it."""
    is_set_off = row.number > above.number + 1 or row.indent > above.indent
    return is_set_off and typical.is_labelled and _indent(row) > typical.indent and _fits(row, typical)


def _may_be_title(row: Row, typical: _Typical) -> bool:
    return _is_prose(row, typical) or (is_name(_first(row)) and _filled(row) != typical.filled)


def _end(rows: list[Row], typical: _Typical, start: int, reading: Reading) -> int:
    """Where the footers start. Right under a column of names, only a sentence is one: else a faulty row."""
    end = len(rows)
    while end > max(start + 1, len(rows) - _SAMPLED_ROWS) and _is_footer(rows[end - 1], typical):
        end -= 1
    if end < len(rows) and rows[end].number == rows[end - 1].number + 1 and typical.is_labelled:
        cells = list(filter(None, rows[end].cells))
        text = " ".join(cells)
        is_one_text = len(cells) == 1 or (reading.delimiter == " " and not any(map(is_number, cells)))
        if not is_one_text or (len(text.split()) < 3 and ":" not in text):
            return len(rows)
    return end


def _is_footer(row: Row, typical: _Typical) -> bool:
    if _filled(row) == typical.filled:
        return len(_first(row).split()) > 2 and _filled(row) == 1 and is_name(_first(row))
    is_graph = typical.names > 1
    return _is_prose(row, typical) and (_filled(row) == 1 or not is_graph or _filled(row) > typical.filled)


def _check_comments(commented: list[Row], typical: _Typical, reading: Reading) -> None:
    if reading.comments or not typical.is_labelled:
        return
    for row in commented:
        if (
            _filled(row) == typical.filled > 1
            and row.cells[0].strip("#%/")
            and any(map(is_number, row.cells))
        ):
            raise BadInput(
                f"{row.place}: {quoted(row.cells[0])} may start a comment or be a name; "
                "give --comments or --no-comments"
            )


def _check_skipped(rows: list[Row], start: int, end: int, typical: _Typical, reading: Reading) -> None:
    """A skipped line may be a row with a long name, or code that changes the table, or the real table."""
    count = len(list(takewhile(is_number, reversed(typical.cells))))
    for skipped, kept in ((start - 1, start), (end, end - 1)):
        if not 0 <= skipped < len(rows) or reading.cells is not None:
            continue
        row, text = rows[skipped], " ".join(filter(None, rows[skipped].cells))
        is_row = count + typical.is_labelled > 1 and 0 < count < len(row.cells)
        is_row = is_row and all(map(is_number, row.cells[-count:] + rows[kept].cells[-1:]))
        is_near = abs(row.number - rows[kept].number) == 1 and (
            is_row or text.endswith(("(", "[", "{", " *", "×"))
        )
        if is_near or sum(map(is_number, row.cells)) > 1 + (end - start) * typical.filled:
            reading.doubt(
                f"{row.place}, {quoted(text)}, was skipped, but may belong to the table; "
                "put a name with spaces in quotes, or choose the table with --cells"
            )


def _commented_header(commented: list[Row], first: Row, typical: _Typical, reading: Reading) -> list[Row]:
    """The last comment above the table, if it names the columns and nothing else does."""
    above = [row for row in commented if row.number < first.number]
    if not above or reading.header is False or not any(map(is_number, first.cells)) or not first.cells[0]:
        return []
    row = above[-1]
    names = [_COMMENT.sub("", row.cells[0], count=1), *row.cells[1:]]
    if not names[0]:
        names = names[1:] if reading.delimiter == " " else ["#", *names[1:]] * any(names)
    header = row._replace(cells=names)
    if _filled(header) != typical.filled or not all(is_name(name) or name in ("#", "") for name in names):
        return []
    # Prose of the right length is no header: it must name what we know, or stand above labelled rows.
    is_known = all(map(role, filter(None, names))) or edge_ends(names)
    if not is_known and (is_known_header(names) or (reading.delimiter == " " and not typical.is_labelled)):
        return []
    if reading.header and not is_known:
        return []
    reading.note(f"the comment on {row.place} was read as the header")
    return [header]


def _note_skipped(rows: list[Row], reading: Reading) -> None:
    if rows:
        first = min(rows, key=lambda row: row.number)
        more = f" and {counted(len(rows) - 1, 'more line')}" if len(rows) > 1 else ""
        text = quoted(" ".join(filter(None, first.cells)))
        reading.note(f"skipped as titles or comments: {first.place} ({text}){more}")


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    """Drop the columns that are empty in every row, and empty cells past the last column."""
    if not any("" in row.cells for row in rows):
        return rows
    used = sorted({at for row in rows for at, cell in enumerate(row.cells) if cell})
    if used[-1] == len(used) - 1:
        return [row._replace(cells=row.cells[: len(used)]) for row in rows]
    columns = [rows[0].columns[at] if rows[0].columns else at + 1 for at in used]
    return [
        row._replace(cells=[row.cells[at] for at in takewhile(len(row.cells).__gt__, used)], columns=columns)
        for row in rows
    ]
