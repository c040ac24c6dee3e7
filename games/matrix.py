"""A game whose payoffs are all listed."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import gcd
from operator import mul
from typing import Any

from games.game import Game, refuse_witness
from games.reading import fields
from games.reading.errors import BadInput, TooLarge
from games.reading.limits import MAX_ROWS, MAX_VECTOR_BITS, Meter
from games.reading.numbers import SHORT_DECIMAL, as_ratio, bit_size, clear_ratios, json_number
from games.reading.text import Numeral

_DECIMALS = re.compile(f"(?:{SHORT_DECIMAL.pattern} )++")


class Matrix(Game):
    """A payoff matrix of any sign. The row player maximises.

    Args:
        payoffs: A list of rows, a NumPy array, or a pandas frame, whose labels become the names.
        rows: The rows' names. They are "1", "2" and so on by default.
        columns: The columns' names, likewise.
    """

    kind = "matrix"
    required = ("payoffs",)
    optional = ("rows", "columns")

    def __init__(self, payoffs: Any, rows: Any = None, columns: Any = None) -> None:
        if hasattr(payoffs, "itertuples"):
            rows = [str(label) for label in payoffs.index] if rows is None else rows
            columns = [str(label) for label in payoffs.columns] if columns is None else columns
            # Column by column, since a frame's own conversion makes one type of them all.
            payoffs = zip(*(column.to_numpy() for _, column in payoffs.items()))
        elif hasattr(payoffs, "tolist"):
            # A short float is written out first, or 0.1 would become 0.10000000149011612.
            is_short = str(getattr(payoffs, "dtype", "")) in ("float16", "float32", ">f2", ">f4")
            payoffs = (payoffs.astype(str) if is_short else payoffs).tolist()
        lines = fields.items(payoffs, "payoffs")
        if len(lines) > MAX_ROWS:
            raise TooLarge(f"payoffs: {len(lines):,} rows are past the limit of {MAX_ROWS:,}")
        lines = [fields.items(line, f"payoffs, row {at}") for at, line in enumerate(lines, 1)]
        if not lines or not lines[0]:
            raise BadInput("payoffs: there must be at least one row and one column")
        self.entries: list[list[int]] = []
        self._units: list[Fraction] = []
        room = MAX_VECTOR_BITS
        for at, line in enumerate(lines, 1):
            entries, denominator = _clear_row(line, at, len(lines[0]), room)
            room -= (len(entries) - entries.count(0)) * (denominator.bit_length() - 1)
            self.entries.append(entries)
            self._units.append(Fraction(1, denominator))
        notes: list[str] = []
        self._rows = _labels(rows, "rows", len(lines), notes)
        self.columns = _labels(columns, "columns", len(lines[0]), notes)
        self.notes = tuple(notes)

    @property
    def rows(self) -> Sequence[str]:
        return self._rows

    @property
    def units(self) -> Sequence[Fraction]:
        return self._units

    @cached_property
    def column_index(self) -> dict[str, int]:
        return {column: position for position, column in enumerate(self.columns)}

    def describe(self) -> str:
        return f"matrix game, {len(self.rows):,} x {len(self.columns):,}"

    def document(self) -> dict[str, Any]:
        payoffs = [_write_row(line, unit.denominator) for line, unit in zip(self.entries, self.units)]
        document: dict[str, Any] = {"game": self.kind, "payoffs": payoffs}
        for key, labels in (("rows", self._rows), ("columns", self.columns)):
            if labels != fields.numbered(len(labels)):
                document[key] = list(labels)
        return document

    def read_play(self, value: object, place: str) -> int:
        return fields.find(value, self.column_index, place)

    def write_play(self, play: int) -> str:
        return self.columns[play]

    def raw(self, play: int) -> list[int]:
        return [line[play] for line in self.entries]

    def ideal(self) -> list[int]:
        return [min(line) for line in self.entries]

    def totals(self, weights: Sequence[int]) -> list[int]:
        """Each column's weighted raw payoff."""
        used = [weight for weight in weights if weight]
        lines = [line for line, weight in zip(self.entries, weights) if weight]
        return [sum(map(mul, used, column)) for column in zip(*lines)] or [0] * len(self.columns)

    def bound(self, weights: Sequence[int], witness: object, meter: Meter) -> int:
        refuse_witness(witness)
        meter.spend(sum(map(bool, weights)) * len(self.columns), "player1", bit_size(weights))
        return min(self.totals(weights))


def _clear_row(line: list[Any], row: int, width: int, room: int) -> tuple[list[int], int]:
    if len(line) != width:
        raise BadInput(f"payoffs, row {row}: has {len(line)} entries, but row 1 has {width}")
    types = set(map(type, line))
    if types == {int}:
        return line.copy(), 1
    if types <= {int, float, str, Numeral} and (cleared := _clear_decimals(line, room)):
        return cleared
    ratios = []
    try:
        for entry in line:
            ratios.append(as_ratio(entry))
        return clear_ratios(ratios, room)
    except BadInput as error:
        column = f", column {len(ratios) + 1}" if len(ratios) < width else ""
        raise type(error)(f"payoffs, row {row}{column}: {error}") from None


def _clear_decimals(line: list[Any], room: int) -> tuple[list[int], int] | None:
    """The quick way for a row of ordinary decimals: move all the points by the same number of places."""
    try:
        text = " ".join(map(str, line)) + " "
    except ValueError:  # an integer past the interpreter's digit cap
        return None
    if text.count(" ") != len(line) or not _DECIMALS.fullmatch(text):
        return None
    parts = [(f"{Decimal(cell):f}" if "e" in cell else cell).partition(".") for cell in text.lower().split()]
    places = max([len(fraction) for _, _, fraction in parts])
    if 4 * places * len(line) > room:
        return None
    entries = [int(whole + fraction.ljust(places, "0")) for whole, _, fraction in parts]
    common = gcd(10**places, *entries)
    return entries if common == 1 else [entry // common for entry in entries], 10**places // common


def _write_row(line: list[int], denominator: int) -> Sequence[int | str]:
    if denominator == 1 and min(line) > -(2**53) and max(line) < 2**53:
        return line.copy()
    return [json_number(entry, denominator) for entry in line]


def _labels(given: object, key: str, count: int, notes: list[str]) -> tuple[str, ...]:
    if given is None:
        return fields.numbered(count)
    labels = [fields.name(label, key) for label in fields.items(given, key, count)]
    return fields.unique_names(labels, f"names of {key}", notes)
