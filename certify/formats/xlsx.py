"""Excel workbooks: one sheet's cells, read as a table."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from fractions import Fraction
from typing import Any

import openpyxl

from certify.formats import tables
from certify.formats.limits import (
    MAX_WORKBOOK_BYTES,
    MAX_WORKBOOK_RATIO,
    SMALL_WORKBOOK_BYTES,
    check_written_size,
)
from certify.formats.reading import Document, Reading
from certify.formats.tables.cells import Row, is_number, stored
from certify.formats.xlsx_formulas import Sheet, Spot, computed
from games.reading import fields
from games.reading.errors import BadInput, TooLarge, quoted, some
from games.reading.limits import MAX_ROWS, MAX_VALUES

_HIDDEN = re.compile(rb"<(?:\w++:)?((?:row|col) [^<>]*?hidden=.(?:1|true)[^<>]*+)")
_FRACTION_FORMAT = re.compile(r"[?#0] ?/ ?[?#0-9]")


def read(data: bytes, reading: Reading) -> Document:
    try:
        with warnings.catch_warnings(action="ignore"):
            title, rows = _sheet_rows(data, reading)
    except (BadInput, MemoryError):
        raise
    except Exception as error:  # openpyxl reports damage with exceptions of every kind
        raise BadInput(f"not an .xlsx workbook, or a damaged one: {quoted(str(error))}") from None
    try:
        return tables.interpret(rows, reading)
    except BadInput as error:
        raise type(error)(f"sheet {quoted(title)}: {error}") from None


def _sheet_rows(data: bytes, reading: Reading) -> tuple[str, list[Row]]:
    has_formulas, asks_to_compute, hides = _inspect(data)
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheet, values = _choose(book.worksheets, book.active, reading)
    if any(type(cell.value) is float for line in values.values() for cell in line):
        reading.note("each stored float was read as its shortest decimal")
    texts = _texts(values, reading)
    if has_formulas:
        typed = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)

        def cells_of(title: str) -> Sheet:
            if title not in book.sheetnames:
                raise BadInput(f"there is no sheet {quoted(title)}")
            saved = texts if title == sheet.title else _texts(_values(book[title]), reading)
            return Sheet(saved, _formulas(typed[title]))

        texts |= computed(sheet.title, cells_of, asks_to_compute, reading)
    numbers, used = (sorted({spot[at] for spot in texts}) for at in (0, 1))
    if len(used) * len(numbers) > MAX_VALUES:
        raise TooLarge(f"the sheet spans more cells than the limit of {MAX_VALUES:,}")
    # openpyxl does not promise to say which part a sheet is in. Failing that, any part counts.
    part = getattr(sheet, "_worksheet_path", None)
    tags = [tag for name, own in hides.items() if part in (name, None) for tag in own]
    if reading.cells is None and any(_covers(tag, numbers if tag[:3] == b"row" else used) for tag in tags):
        reading.doubt("hidden rows or columns were read like the rest; delete them, or choose with --cells")
    lines = ((number, [texts.get((number, column), "") for column in used]) for number in numbers)
    return sheet.title, [Row(number, cells, unit="row", columns=used) for number, cells in lines]


def _covers(tag: bytes, used: list[int]) -> bool:
    """Whether the tag of a row, or of a range of columns, may cover one of those in use."""
    span = [int(number) for number in re.findall(rb"\s(?:r|min|max)=.([0-9]{1,9})", tag)]
    return not span or bisect_left(used, min(span)) < bisect_right(used, max(span))


def _inspect(data: bytes) -> tuple[bool, bool, dict[str, list[bytes]]]:
    """Refuse what would expand hugely, before openpyxl sees it.

    Returns whether there are formulas, whether they ask to be computed, and each part's tags that hide cells.
    """
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "[Content_Types].xml" not in archive.namelist():
        raise BadInput("this is a zip archive, such as .npz or .ods, but not an .xlsx workbook")
    # zipfile stops at a part's stated size, but only deflation is unpacked piece by piece.
    size = sum(part.file_size for part in archive.infolist())
    limit = min(MAX_WORKBOOK_BYTES, max(SMALL_WORKBOOK_BYTES, MAX_WORKBOOK_RATIO * len(data)))
    if size > limit:
        raise TooLarge(f"the workbook unpacks to {size:,} bytes, past the limit of {limit:,} for its size")
    has_formulas = asks_to_compute = False
    hides = {}
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise BadInput("the workbook is compressed in a way that the format does not allow")
        with archive.open(part) as file:
            content = file.read(part.file_size + 1).replace(b"\0", b"")
            if file.read(1):
                raise BadInput("the workbook is damaged: a part is longer than it states")
        if b"<!ENTITY" in content or b"<!ATTLIST" in content:
            raise BadInput("the workbook declares XML entities, which can expand hugely and are not read")
        has_formulas = has_formulas or bool(re.search(rb"[<:]f[ >]", content))
        asks_to_compute = asks_to_compute or bool(re.search(rb"fullCalcOnLoad=.(1|true)", content))
        if b"hidden=" in content:
            hides[part.filename] = _HIDDEN.findall(content)
    return has_formulas, asks_to_compute, hides


def _choose(sheets: list[Any], active: Any, reading: Reading) -> tuple[Any, dict[int, list[Any]]]:
    titles = [sheet.title for sheet in sheets]
    if reading.sheet is not None:
        by_number = dict(zip(fields.numbered(len(sheets)), sheets))
        sheet = {**by_number, **{sheet.title.casefold(): sheet for sheet in sheets}}.get(
            reading.sheet.casefold()
        )
        if sheet is None:
            raise BadInput(
                f"--sheet: there is no sheet {quoted(reading.sheet)}; the sheets are {some(titles)}"
            )
        return sheet, _values(sheet)
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    for sheet in visible:
        values = _values(sheet)
        if any(is_number(_text(cell)) for line in values.values() for cell in line):
            break
    else:
        sheet, values = visible[0], _values(visible[0])
    if len(sheets) > 1:
        own = _first_numbers(sheet)
        is_cover = any(_first_numbers(other) > max(3, own) for other in visible[:10])
        is_left = active is not sheet and active in visible and _first_numbers(active) > 3
        say = reading.doubt if is_cover or is_left else reading.note
        say(f"read the sheet {quoted(sheet.title)}; --sheet chooses among {some(titles)}")
    return sheet, values


def _first_numbers(sheet: Any) -> int:
    """How many numbers are near the corner."""
    lines = sheet.iter_rows(max_row=50, max_col=50, values_only=True)
    return sum(is_number(stored(value)) for line in lines for value in line)


def _values(sheet: Any) -> dict[int, list[Any]]:
    """The cells that hold something, by row number."""
    sheet.reset_dimensions()  # the stated ones are often wrong, and would cut the table short
    lines, spanned = {}, 0
    for number, line in enumerate(sheet.iter_rows(), 1):
        spanned += len(line)
        if number > 1.05 * MAX_ROWS or spanned > MAX_VALUES:
            raise TooLarge(
                f"the sheet spans more than the limit of {MAX_ROWS:,} rows or {MAX_VALUES:,} cells"
            )
        if filled := [cell for cell in line if cell.value is not None or cell.data_type == "str"]:
            lines[number] = filled
    check_written_size(sum(len(c.value) for line in lines.values() for c in line if isinstance(c.value, str)))
    return lines


def _formulas(sheet: Any) -> dict[Spot, str]:
    cells = (cell for line in _values(sheet).values() for cell in line if cell.data_type == "f")
    # An array formula comes as an object, and is not one that we can compute.
    return {(cell.row, cell.column): cell.value if isinstance(cell.value, str) else "" for cell in cells}


def _texts(values: dict[int, list[Any]], reading: Reading) -> dict[Spot, str]:
    cells = ((number, cell) for number, line in values.items() for cell in line)
    return {(number, cell.column): _fraction(cell, reading) or _text(cell) for number, cell in cells}


def _fraction(cell: Any, reading: Reading) -> str | None:
    """The fraction that was typed into a cell with a fraction's format, which stores the nearest float."""
    if (
        type(cell.value) is not float
        or not abs(cell.value) < 1e9
        or not _FRACTION_FORMAT.search(cell.number_format)
    ):
        return None
    simple = Fraction(cell.value).limit_denominator(10_000)
    if abs(simple - cell.value) > 1e-14 * abs(cell.value):  # some programs save only 15 digits
        reading.doubt("a cell that is shown as a fraction is only near one; its stored decimal was read")
        return None
    reading.note("cells in a fraction's format were read as exact fractions")
    return stored(simple)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.date):
        # A fraction such as 1/32 becomes a month and a year, and its cell shows no day.
        return f"{value:%Y-%m-%d}" if "d" in cell.number_format.lower() else f"{value:%m}-{value.year}"
    return stored(value)
