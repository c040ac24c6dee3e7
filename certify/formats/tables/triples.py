"""A matrix given as one (row, column, payoff) to a line."""

from fractions import Fraction
from math import comb

from certify.formats.reading import Document, Reading
from certify.formats.spreadsheet_safety import csv_text
from certify.formats.tables import diagonal, pairings
from certify.formats.tables.cells import Row, is_name, is_number
from certify.formats.tables.roles import role
from certify.formats.tables.values import Values
from certify.formats.tables.views import headed
from games.reading import fields
from games.reading.errors import BadInput, quoted, some
from games.reading.numbers import write_decimal

_ROLES = ["row", "column", "payoff"]


def _named_columns(names: list[str]) -> list[int] | None:
    roles = [role(name) for name in names] if len(names) <= 20 else []
    return [roles.index(wanted) for wanted in _ROLES] if all(roles.count(x) == 1 for x in _ROLES) else None


def are_triples(rows: list[Row], reading: Reading) -> bool:
    """Whether the header says so, or the first two of three columns hold names."""
    if reading.header is not False and _named_columns(rows[0].cells):
        return True
    if len(rows[0].cells) != 3:
        return False
    body = rows[reading.header or not is_number(rows[0].cells[2]) :]
    return bool(body) and all(is_name(row.cells[1]) for row in body)


def _columns(rows: list[Row], reading: Reading) -> tuple[int, int, int]:
    """Those of the row's name, the column's name and the payoff."""
    names, body = (rows[0].cells, rows[1:] or rows) if reading.header else headed(rows)
    if len(rows[0].cells) < 3:
        raise BadInput(f"{rows[0].place}: expected a row, a column and a payoff")
    named = _named_columns(names)
    found = named or (len(rows[0].cells) > 3 and pairings.sides(names, body)) or (0, 1)
    first, second = int(found[0]), int(found[1])
    called = names or list(fields.numbered(len(rows[0].cells)))
    payoffs = named[2:] if named else pairings.payoff_columns(names, body, (first, second))
    if reading.weight is not None:
        reading.used.add("weight")
        payoffs = [at for at, name in enumerate(called) if name.casefold() == reading.weight.casefold()]
        if not payoffs:
            hint = fields.nearest(reading.weight, called)
            raise BadInput(f"--weight: no column is named {quoted(reading.weight)}; {hint}")
    if len(payoffs) > 1:
        raise BadInput(
            f"the payoff may be any of {some([called[at] for at in payoffs])}; choose with --weight"
        )
    if len(called) > 3:
        used = (quoted(called[at]) for at in (first, second, payoffs[0]))
        reading.note("the rows are from {}, the columns from {}, and the payoffs from {}".format(*used))
    return first, second, payoffs[0]


def from_rows(rows: list[Row], reading: Reading) -> Document:
    first, second, third = _columns(rows, reading)
    header = is_name(rows[0].cells[third]) if reading.header is None else reading.header
    body = rows[header:]
    values = Values(([row.cells[third] for row in body],), reading)
    cells: dict[tuple[str, str], Fraction] = {}
    for row in body:
        pair = csv_text(row.cells[first]), csv_text(row.cells[second])
        if pair in cells:
            raise BadInput(
                f"{row.place}: a second payoff for row {quoted(pair[0])}, column {quoted(pair[1])}; "
                "keep one line for each pairing, such as the mean of its runs"
            )
        cells[pair] = values.number(row, third)
    names, columns = (list(dict.fromkeys(pair[at] for pair in cells)) for at in (0, 1))
    if reading.diagonal is not None:
        payoff = reading.number(reading.diagonal, "--diagonal")
        cells = {(name, name): payoff for name in names} | cells
        columns = names if set(columns) == set(names) else columns
    _check_complete(cells, names, columns, bool(_named_columns(rows[0].cells)), reading)
    reading.note("each line was read as a row, a column and a payoff; the row player maximises")
    payoffs = [[cells[name, column] for column in columns] for name in names]
    return {"game": "matrix", "payoffs": payoffs, "rows": names, "columns": columns}


def _diagonal_advice(cells: dict[tuple[str, str], Fraction]) -> str:
    sums = {payoff + cells[b, a] for (a, b), payoff in cells.items() if (b, a) in cells}
    return diagonal.advice(write_decimal(sums.pop() / 2) if len(sums) == 1 else None)


def _check_complete(
    cells: dict[tuple[str, str], Fraction],
    names: list[str],
    columns: list[str],
    named: bool,
    reading: Reading,
) -> None:
    if missing := next(((a, b) for a in names for b in columns if (a, b) not in cells), None):
        name, column = missing
        lacks_diagonal = name == column and len(cells) == len(names) * (len(names) - 1)
        everyone = len({*names, *columns})
        is_one_way = len({frozenset(pair) for pair in cells if pair[0] != pair[1]}) == comb(everyone, 2) > 1
        is_one_way = is_one_way and not any(a != b and (b, a) in cells for a, b in cells)
        raise BadInput(
            f"there is no payoff for row {quoted(name)}, column {quoted(column)}; "
            + f"{_diagonal_advice(cells)}; " * lacks_diagonal
            + "each pairing is listed one way only, so add a line for the other way; " * is_one_way
            + "if the lines are the edges of a graph, give --game exp"
        )
    if 1 in (len(names), len(columns)) and not named and reading.game is None:
        raise BadInput(
            "these lines are ambiguous: they may be the edges of a star or the payoffs of one row or column; "
            "give --game exp or --game matrix"
        )
