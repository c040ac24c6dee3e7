"""A table at each stage of its reading, as the doubts see it."""

from collections.abc import Sequence
from typing import NamedTuple

from certify.formats.tables.cells import Row, counts_from, is_name, is_number


class Lines(NamedTuple):
    """Every row of the file, titles and all."""

    rows: list[Row]


class Table(NamedTuple):
    """The rectangle, before the kind of game is known."""

    rows: list[Row]


class Grid(NamedTuple):
    """A rectangle that is about to be read as payoffs, before its names are known."""

    rows: list[Row]
    is_long: bool = False
    """Whether it is known to hold one pairing to a line."""
    is_bare: bool = False
    """Whether it is known to hold payoffs and nothing else."""


class Chart(NamedTuple):
    """Cells that should be numbers, and the names around them. A side without names has an empty list."""

    corner: str
    columns: list[str]
    labels: list[str]
    body: list[Row]
    is_matrix: bool = True

    def keeping(self, rows: Sequence[int], columns: Sequence[int]) -> "Chart":
        return self._replace(
            columns=[self.columns[at] for at in columns] if self.columns else [],
            labels=[self.labels[at] for at in rows] if self.labels else [],
            body=[self.body[at].keeping(columns) for at in rows],
        )


class Sign(NamedTuple):
    """What a doubt finds in a view."""

    message: str
    stops: bool


def headed(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """The first row if it is plainly a header, else no names; and the other rows."""
    top = rows[0].cells
    is_header = len(rows) > 1 and any(map(is_name, top)) and not any(map(is_number, top))
    return (top, rows[1:]) if is_header else ([], rows)


def unindexed(rows: list[Row]) -> list[Row]:
    """The rows without the 0, 1, 2 that pandas writes before them, and above them if they have no header."""
    if rows[0].cells[0] or len(rows) < 3 or not counts_from([row.cells[0] for row in rows[1:]], 0):
        return rows
    if rows[0].cells[1:] == ["level_0", "level_1", "0"] or counts_from(rows[0].cells[1:], 0):
        rows = rows[1:]
    return [row.without(1) for row in rows]


def is_converted(rows: list[Row]) -> bool:
    """Whether `convert` wrote these rows, which then mean just what they say."""
    corners = ("Player I\\Player II", "Player II\\Player I")
    return len(rows) > 1 and rows[0].cells[0] in corners and all(row.quoted for row in rows[1:])
