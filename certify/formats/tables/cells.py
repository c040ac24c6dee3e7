"""A table's rows, and what a cell looks like: a number, a damaged number, or a name."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import isfinite, nan
from typing import NamedTuple
from unicodedata import normalize

from games.reading.numbers import as_ratio, write_number
from games.reading.text import Numeral

_SPACES = " \u00a0\u202f\u2009"
_WHOLE = rf"[0-9]{{1,3}}(?:[{_SPACES}'’.,][0-9]{{3}}(?![0-9]))++|[0-9]++"
_PART = rf"(?:(?:{_WHOLE})(?:\.[0-9]*+|,[0-9]++)?|[.,][0-9]++)(?:[eE][-+−]?[0-9]++)?"
_NUMBER = re.compile(rf"[-+−–]?{_PART}(?: ?[/⁄] ?[-+−–]?{_PART})?(?:[{_SPACES}]?%)?")
_DEVIATION = re.compile(rf"({_NUMBER.pattern}) *+(?:(?:±|\+/?[-−]) *+{_PART} ?%?|\((?:± ?)?{_PART} ?%?\))")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = f"(?:{'|'.join(_MONTHS)}|mrz|mär|mai|okt|dez|ene|abr|ago|dic|fév|avr|aoû|déc)[a-zé]{{0,6}}\\.?"
_DATE = re.compile(
    rf"[0-9]{{1,2}}[-./ ]{{1,2}}{_MONTH}(?:[-./ ][0-9]{{2,4}})?|{_MONTH}[-./ ][0-9]{{1,4}}"
    r"|[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9:]+)?|[0-9]{1,2}([-./])[0-9]{1,2}\1[0-9]{2,4}|[0-9]{2}-[0-9]{4}",
    re.IGNORECASE,
)
_DAMAGED = re.compile(
    r"[-+−]?(?:nan|inf|infinity|∞)|n/?a|<na>|null|none|true|false|#[A-Z/0]++[!?]?|#++|[-?—–]++"
    r"|=[-+(0-9].*|(?=\D*+\d)[-+−–\d\s.,;:'/%()$€£¥*±]++",
    re.IGNORECASE,
)
_PADDING = re.compile(r"(?<![0-9.,])0+(?=[0-9])|(?<=[^\W\d]{2})\.(?![\w.])")
_FOR_FLOAT = str.maketrans("−–", "--", _SPACES)
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "æ": "ae", "ø": "oe", "œ": "oe"})
_UNSEEN = str.maketrans("’‐‑–", "'---", "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff")


class Row(NamedTuple):
    """One row's trimmed cells. A `Numeral` among them was stored as a number, not typed as text."""

    number: int
    cells: list[str]
    quoted: bool = False
    """Whether the first cell was in quotes."""
    unit: str = "line"
    columns: Sequence[int] = ()
    """Each cell's column in the file, where that is not its position."""
    indent: int = 0
    """The blanks before the first cell, where spaces part the cells."""
    like_names: bool = False
    """Whether the layout suggests that numbers are names: all those of a first row, or another's first."""

    @property
    def place(self) -> str:
        return f"{self.unit} {self.number}"

    def place_of(self, position: int) -> str:
        return f"{self.place}, {'entry' if self.unit == 'location' else 'column'} {self.column(position)}"

    def column(self, position: int) -> int:
        return self.columns[position] if position < len(self.columns) else position + 1

    def keeping(self, positions: Sequence[int]) -> "Row":
        """The row with only these cells."""
        return self._replace(
            cells=[self.cells[at] for at in positions], columns=list(map(self.column, positions))
        )

    def without(self, count: int) -> "Row":
        """The row without its first cells."""
        columns = self.columns or range(1, len(self.cells) + 1)
        return self._replace(cells=self.cells[count:], columns=columns[count:])


def stored(value: object) -> str:
    """The cell for a workbook's or a frame's value."""
    if value is None or isinstance(value, str):
        return (value or "").strip()
    try:
        ratio = as_ratio(value)
    except ValueError:
        return str(value)
    return Numeral(repr(value).removesuffix(".0") if type(value) is float else write_number(Fraction(*ratio)))


def is_number(cell: str) -> bool:
    """Whether the cell has the form of a number, under some decimal mark."""
    return _NUMBER.fullmatch(cell) is not None


def is_date(cell: str) -> bool:
    return _DATE.fullmatch(cell) is not None


def is_name(cell: str) -> bool:
    """Whether the cell is text that nobody meant as a number, as they might `NaN`, `$5` or `2-Jan`."""
    return bool(cell) and not (is_number(cell) or _DAMAGED.fullmatch(cell) or is_date(cell))


def mean_of(cell: str) -> str | None:
    """The mean in `0.7 ± 0.1` or `0.7 (0.1)`."""
    match = _DEVIATION.fullmatch(cell)
    return match[1] + "%" * (cell.endswith("%") and "%" not in match[1]) if match else None


def estimate(cell: str) -> float:
    """About the number in a cell, or NaN. Good for raising a doubt, and never for a payoff."""
    if len(cell) < 20 and cell.removeprefix("-").isdecimal():  # the commonest cell, for speed
        return float(cell)
    text = cell.translate(_FOR_FLOAT) if len(cell) < 100 else ""
    text = text.replace(",", "" if "." in text else ".")
    over, _, under = text.removesuffix("%").partition("/")
    try:
        number = float(over) / float(under or 1) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        return nan
    return number if isfinite(number) and abs(number) < 1e100 else nan


def estimates(rows: Sequence[Row], width: int | None = None) -> list[list[float]]:
    return [list(map(estimate, row.cells[:width])) for row in rows]


def folded(name: str) -> str:
    """A name without its letter case, spacing and choice of Unicode form."""
    name = re.sub(r"(?<=[^\W\d])_(?=[^\W\d])", "", name) if "_" in name else name
    return "".join(
        (name if name.isascii() else normalize("NFKC", name[:1000]).translate(_UNSEEN)).casefold().split()
    )


def _loosely(name: str) -> str:
    """Also without leading zeros, a word's accents and an abbreviation's point. `Ā` is not `A`."""
    if not name.isascii() and len(folded(name)) > 2:
        name = re.sub("[\u0300-\u036f]", "", normalize("NFD", name[:1000]))
    return folded(_PADDING.sub("", name))


def spellings(cells: Sequence[str]) -> dict[str, str]:
    """Each name that is another spelling of an earlier one, with that one."""
    keys = {cell: _loosely(cell) for cell in dict.fromkeys(cells)}
    spelt_out = {
        _loosely(normalize("NFC", cell[:1000]).lower().translate(_SPELT_OUT)): key
        for cell, key in keys.items()
        if not cell.isascii() and len(key) > 2
    }
    first: dict[str, str] = {}
    found = {cell: first.setdefault(spelt_out.get(key, key), cell) for cell, key in keys.items()}
    pairs = (pair for pair in found.items() if pair[0] != pair[1])
    return dict(pair for pair in pairs if all(is_name(cell) or cell.isdigit() for cell in pair))


def without_point(name: str) -> str:
    """`12` for `12.0` or `1.200000e+01`, as pandas and NumPy write a whole number that names something."""
    if re.fullmatch(r"[0-9]\.[0-9]{6,18}e\+0[0-9]", name) and float(name).is_integer():
        return str(int(float(name)))
    return name[:-2] if name.endswith(".0") and name[:-2].isdigit() else str(name)


def counts_from(cells: Sequence[str], *starts: int) -> bool:
    """Whether the cells are consecutive integers from one of the `starts`, as an index is."""
    return any(all(cell == str(at) for at, cell in enumerate(cells, start)) for start in starts)


def date_as_fraction(cell: str, order: str) -> str | None:
    """The fraction that a spreadsheet took for this date, if it can be recovered."""
    if match := re.fullmatch(r"([0-9]{1,2})[-./]([0-9]{1,2})[-./][0-9]{2,4}", cell):
        return f"{match[1]}/{match[2]}"  # shown in the order in which it was typed
    if match := re.fullmatch(r"[0-9]{4}-([0-9]{2})-([0-9]{2})(?:[ T][0:]+)?", cell):
        month, day = match.groups()
    elif (match := re.fullmatch(r"([0-9]{1,2})[-. ]+([a-z]{3})", cell.lower())) and match[2] in _MONTHS:
        month, day = str(_MONTHS.index(match[2]) + 1), match[1]
    else:
        return None
    return f"{month}/{day}" if order == "month/day" else f"{day}/{month}"
