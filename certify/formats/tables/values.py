"""The numbers of a table, all read with one decimal mark."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from certify.formats.reading import MEANS, Reading
from certify.formats.tables.cells import Row, date_as_fraction, is_date, is_number, mean_of
from games.reading import fields
from games.reading.errors import BadInput, quoted
from games.reading.numbers import SHORT_DECIMAL, parse_ratio
from games.reading.text import Numeral

_INTEGERS = re.compile(r"(?:-?[0-9]{1,99}+\0)++")
_DECIMALS = re.compile(rf"(?:{SHORT_DECIMAL.pattern}\0)++")
# A point or comma that cannot part thousands: it is not between one to three digits and exactly three.
_IS_DECIMAL = r"(?:(?![0-9]{3}(?![0-9]))|(?<![0-9].)|(?<=[0-9]{4}.)|(?<=[^0-9]0.))"
_SHOWS_POINT = re.compile(rf"\.{_IS_DECIMAL}|,[0-9]{{3}}[.,]")
_SHOWS_COMMA = re.compile(rf",{_IS_DECIMAL}|\.[0-9]{{3}}[.,]")
_EITHER_WAY = re.compile(r"[-+−–]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,]).*")


def _typed(line: Sequence[str]) -> str:
    """The cells that were typed as text, and so may show the decimal mark."""
    text = "\0".join(line)
    has_marks = "." in text or "," in text
    return "\0".join([cell for cell in line if type(cell) is not Numeral]) if has_marks else text


class Values:
    """Reads the cells of a table, having looked at all those that should be numbers."""

    def __init__(self, lines: Iterable[Sequence[str]], reading: Reading) -> None:
        self._reading = reading
        self._mark = reading.decimal or self._find_mark(lines)

    def _find_mark(self, lines: Iterable[Sequence[str]]) -> str | None:
        """The decimal mark, if the numbers agree on one. With None, each must be clear by itself."""
        typed = map(_typed, lines)
        text, note = "\0" + "\0".join(typed), self._reading.note
        if "." not in text and "," not in text:
            return "."
        point = bool(_SHOWS_POINT.search(text))
        comma = bool(_SHOWS_COMMA.search(text))
        if comma and not point:
            note("read ',' as the decimal mark" + ", and '.' as a thousands separator" * ("." in text))
            return ","
        if point and not comma:
            if "," in text:
                note("read ',' in numbers as a thousands separator")
            return "."
        # Where semicolons part the cells, or commas occur in numbers too, 1.234 may well be a thousand.
        if comma or "," in text or self._reading.delimiter == ";":
            return None
        say = self._reading.doubt if re.search(r"\0-?[1-9][0-9]{2}(?![^\0])", text) else note  # 950 and 1.200
        say("read '.' as the decimal mark; if it separates thousands, give --decimal comma")
        return "."

    def line(self, row: Row) -> Sequence[object]:
        """A whole row, in a form that `Matrix` reads fast."""
        text = "\0".join(row.cells) + "\0"
        if _INTEGERS.fullmatch(text):
            return list(map(int, row.cells))
        if self._mark == "," and "." not in text:
            text = text.replace(",", ".")
        elif self._mark != ".":
            text = ""
        if _DECIMALS.fullmatch(text):
            return text.split("\0")[:-1]
        return [
            cell if self._mark == "." and SHORT_DECIMAL.fullmatch(cell) else self.number(row, position)
            for position, cell in enumerate(row.cells)
        ]

    def amount(self, row: Row, position: int) -> Fraction:
        """A number that is at least 0."""
        number = self.number(row, position)
        return number if number.numerator >= 0 else fields.nonnegative(number, row.place_of(position))

    def number(self, row: Row, position: int) -> Fraction:
        """One cell. Raises BadInput, naming its place and what would settle it."""
        try:
            return self._parse(row.cells[position])
        except BadInput as error:
            raise type(error)(f"{row.place_of(position)}: {error}") from None

    def _parse(self, cell: str) -> Fraction:
        if cell.isascii() and cell.isdigit() and len(cell) < 100:
            return Fraction(int(cell))
        mark = "." if type(cell) is Numeral else self._mark
        if mark is None and _EITHER_WAY.fullmatch(cell):
            raise BadInput(
                f"{quoted(cell)} is ambiguous: its mark may be decimal or separate thousands; "
                "say which the decimal mark is, with --decimal point or --decimal comma"
            )
        try:
            return Fraction(*parse_ratio(cell, mark))
        except BadInput as error:
            if type(error) is not BadInput:
                raise
            return self._repair(cell, error)

    def _repair(self, cell: str, error: BadInput) -> Fraction:
        """What a spreadsheet does to fractions."""
        if mixed := re.fullmatch(r"(-?)([0-9]{1,99}) +([0-9]{1,2})/([1-9][0-9]{0,99})", cell):
            return int(f"{mixed[1]}1") * (int(mixed[2]) + Fraction(int(mixed[3]), int(mixed[4])))
        if is_date(cell):
            return self._undate(cell)
        if not cell:
            raise BadInput("the cell is empty; every payoff or amount must be given")
        if mean := mean_of(cell):
            self._reading.doubt(MEANS)
            return self._parse(mean)
        if len(parts := cell.split()) > 1 and all(map(is_number, parts)):
            raise BadInput(
                f"{quoted(cell)} is several numbers; a table holds one game, with one number to a cell"
            )
        if is_number(cell) and self._mark and "not a number" in str(error):
            raise BadInput(f"{error} with {self._mark!r} as the decimal mark; --decimal chooses the mark")
        raise error

    def _undate(self, cell: str) -> Fraction:
        order = self._reading.dates
        fraction = date_as_fraction(cell, order or "")
        if order is None or fraction is None:
            option = "give --dates month/day or --dates day/month, or " * (fraction is not None)
            raise BadInput(
                f"{quoted(cell)} is a date, which a spreadsheet makes of a fraction such as 1/2; "
                f"{option}format the cells as text and type the fractions again"
            )
        self._reading.note(f"read dates as the fractions {order}")
        return Fraction(*parse_ratio(fraction))
