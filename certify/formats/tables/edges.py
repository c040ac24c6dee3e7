"""A table with one edge to a row."""

import re
from typing import Any

from certify.formats.graphs import check_default_lengths, graph_document, weight_name
from certify.formats.reading import Document, Reading
from certify.formats.tables.cells import Row, is_name, is_number, without_point
from certify.formats.tables.roles import edge_ends, plain, role
from certify.formats.tables.values import Values
from games.reading.errors import BadInput, quoted, some

_ARROW = re.compile(r"<?[-=]{1,3}>?|[–—→↔]")


def from_rows(rows: list[Row], reading: Reading) -> Document:
    if all(row.cells[2:] and _ARROW.fullmatch(row.cells[1]) for row in rows):
        rows = [row.keeping([0, *range(2, len(row.cells))]) for row in rows]
        for row in rows:
            row.cells[1] = row.cells[1].removesuffix(":")
    if reading.header is None and _is_adjacency(rows):
        raise BadInput("this may be a matrix of distances; list one edge to a line, as from, to and length")
    header = _has_header(rows) if reading.header is None else reading.header
    names, body = rows[0].cells if header else [], rows[header:]
    one, other = edge_ends(names, is_graph=True) or _unnamed_ends(rows, header, reading)
    column = _length_column(names, body, (one, other), reading)
    values = Values(([row.cells[column] for row in body],) if column is not None else (), reading)
    edges: list[list[Any]] = [
        [_end(row, one), _end(row, other), 1 if column is None else values.amount(row, column)]
        for row in body
    ]
    if any(row.cells[one] != edge[0] or row.cells[other] != edge[1] for row, edge in zip(body, edges)):
        reading.note("a vertex written as 12.0 is the vertex 12")
    if names:
        reading.note(f"each row is an edge from {quoted(names[one])} to {quoted(names[other])}")
        check_units(names, body)
        if column is not None:
            others = {
                name: [row.cells[at] for row in body[:100]]
                for at, name in enumerate(names[:50])
                if at not in (one, other) and name and role(name) != "name"
            }
            check_default_lengths(edges, others, reading)
        has_loop = any(edge[0] == edge[1] for edge in edges)
        if has_loop and reading.game is None and column is not None and role(names[column]) == "payoff":
            reading.doubt(
                "each line may be a pairing of strategies; give --input-format triples or --game exp"
            )
    return graph_document(dict.fromkeys(end for edge in edges for end in edge[:2]), edges, reading)


def _is_adjacency(rows: list[Row]) -> bool:
    """Whether the table is square and symmetric, names and all, with nothing but 0 on its diagonal."""
    lines = [row.cells for row in rows]
    is_square = len(lines) == len(lines[0]) > 2 and lines == list(map(list, zip(*lines)))
    return is_square and all(not line[at].strip("0.") for at, line in enumerate(lines[1:], 1))


def _has_header(rows: list[Row]) -> bool:
    top = rows[0].cells
    if edge_ends(top, is_graph=True) and not is_number(top[-1]):
        return True
    if len(top) > 2:
        if not any(is_number(row.cells[2]) for row in rows) and any(
            row.cells[1] == top[1] for row in rows[1:]
        ):
            return False  # as in `a likes b`
        return not any(map(is_number, top)) and is_name(top[-1])
    return (
        len(rows) > 1 and all(map(is_name, top)) and all(is_number(c) for row in rows[1:] for c in row.cells)
    )


def _unnamed_ends(rows: list[Row], header: bool, reading: Reading) -> tuple[int, int]:
    top = rows[0].cells
    start = int(header and not top[0])  # past the index that pandas writes
    has_length = header and (
        reading.weight is not None or any(role(name) in ("length", "cost") for name in top)
    )
    if len(top) - start not in (2, 3) and not (
        has_length and len(top) > start + 2 and role(top[start]) is None
    ):
        raise BadInput(
            f"{rows[0].place}: an edge list needs the columns from, to and length, in that order or so named"
        )
    ends = top[start : start + 2] if header else []
    if any(
        role(name) in ("length", "cost", "name") or plain(name) in ("dist", "km", "miles") for name in ends
    ):
        raise BadInput(f"{rows[0].place}: name the columns of the edges' two ends from and to")
    if not header:
        reading.note(
            "each row is an edge, the first too" + "; if it is a header, give --header" * (len(top) == 2)
        )
    return start, start + 1


def _length_column(names: list[str], body: list[Row], ends: tuple[int, int], reading: Reading) -> int | None:
    if not names:
        if len(body[0].cells) == 3:
            return 2
        reading.note("there is no column of lengths, so each edge has length 1")
        return None
    others = [at for at, name in enumerate(names) if at not in ends and name]
    exact = weight_name([names[at] for at in others], reading)
    if exact is not None:
        found = [at for at in others if names[at] == exact]
    else:
        found = [at for at in others if role(names[at]) == "length" or plain(names[at]).startswith("length")]
        found = found or [at for at in others if role(names[at]) != "name" and _has_numbers(body, at)]
    if len(found) > 1:
        raise BadInput(f"the length may be any of {some([names[at] for at in found])}; choose with --weight")
    if not found:
        reading.note("there is no column of lengths, so each edge has length 1")
        return None
    reading.note(f"each edge's length is its {quoted(names[found[0]])}")
    return found[0]


def _has_numbers(body: list[Row], column: int) -> bool:
    return any(row.cells[column] and not is_name(row.cells[column]) for row in body)


def _end(row: Row, position: int) -> str:
    if not row.cells[position]:
        raise BadInput(f"{row.place_of(position)}: the edge has no end here")
    return without_point(row.cells[position])


def check_units(names: list[str], body: list[Row]) -> None:
    for at, name in enumerate(names):
        if plain(name) in ("unit", "units"):
            units = sorted({row.cells[at].casefold() for row in body} - {""})
            if len(units) > 1:
                raise BadInput(f"column {quoted(name)}: the amounts are in different units, {some(units)}")
