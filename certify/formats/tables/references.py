"""A column whose cells name other rows, as a list of what each task depends on does."""

import re
from itertools import islice, permutations

from certify.formats.tables.cells import Row, folded, is_name, without_point

_AFTER = re.compile(r"^(after|needs|requires|depends on|follows):? ", re.IGNORECASE)
_NOBODY = re.compile(r"[-–—]*+|\[\]|0|none|n/?a|nan|null|nil", re.IGNORECASE)


def named_in(cell: str, known: set[str]) -> list[str]:
    """The names that a cell lists. Those that are not known come back as they are."""
    parts = [cell] if cell in known else [part.strip() for part in re.split("[,;|]", _AFTER.sub("", cell))]
    words = (word for part in parts for word in ([part] if part in known else _words(part, known)))
    names = (
        word if word in known or without_point(word) not in known else without_point(word) for word in words
    )
    return [name for name in names if name in known or not _NOBODY.fullmatch(name)]


def _words(part: str, known: set[str]) -> list[str]:
    pieces = [piece.strip(" []'\"") for piece in re.split(r" and |[&+/]", part)]
    return pieces if known.issuperset(pieces) else part.split()


def referring(body: list[Row], columns: list[int]) -> tuple[int, int] | None:
    """Among these columns, one that names other rows, and the one that holds those rows' names."""
    # Numbers could name rows by chance, so among them some row must wait for nobody.
    cells = {at: [row.cells[at] for row in body[:1000]] for at in columns}
    possible = [at for at in columns if any(_NOBODY.fullmatch(cell) or is_name(cell) for cell in cells[at])]
    for column, names in permutations(columns, 2):
        if column in possible and len(known := {row.cells[names] for row in body} - {""}) == len(body):
            filled = islice((row for row in body if row.cells[column]), 1000)
            lists = [(row.cells[names], named_in(row.cells[column], known)) for row in filled]
            loosely = set(map(folded, known))
            others = [folded(name) in loosely and name != own for own, listed in lists for name in listed]
            if others and 3 * sum(others) >= 2 * len(others):  # a misspelt name must not hide the column
                return column, names
    return None
