"""Tables, from text, a workbook or a frame: a matrix, triples, locations or an edge list."""

import re

from certify.formats.reading import Document, Reading
from certify.formats.tables import blocks, diagonal, doubts, edges, locations, matrix, pairs, sizes, triples
from certify.formats.tables.cells import Row, spellings
from certify.formats.tables.displays import restored
from certify.formats.tables.roles import edge_ends, is_known_header
from certify.formats.tables.shaping import squared
from certify.formats.tables.splitting import check_gaps, check_size, check_thousands, split_rows
from certify.formats.tables.views import Chart, Grid, Lines, Table, is_converted
from games.reading.errors import BadInput


def read(text: str, reading: Reading) -> Document:
    was_told = reading.delimiter is not None
    check_size(text)
    text = restored(text, reading)
    rows = split_rows(text, reading)
    if not was_told:
        check_gaps(text, reading)
    document = interpret(rows, reading)
    if (
        reading.delimiter in (",", " ")
        and not was_told
        and document["game"] == "matrix"
        and re.search(f"{reading.delimiter}0[0-9][0-9]", text)
    ):
        check_thousands(rows, str(reading.delimiter))
    return document


def interpret(rows: list[Row], reading: Reading) -> Document:
    """The game in these rows."""
    reading.is_table = True
    rows = blocks.chosen(rows, reading)
    if is_converted(rows) and reading.game in (None, "matrix"):
        return matrix.from_rows(squared(rows, reading), reading)
    if payoffs := sizes.payoffs(rows, reading):
        doubts.check(Grid(payoffs), reading)
        return matrix.from_chart(Chart("", [], [], payoffs), reading)
    rows = sizes.without_counts(rows, reading)
    if rows:
        doubts.check(Lines(rows), reading)
    rows = _with_names_merged(squared(rows, reading), reading)
    doubts.check(Table(rows), reading)
    return _by_kind(rows, reading)


def _with_names_merged(rows: list[Row], reading: Reading) -> list[Row]:
    if not reading.merge_names:
        return rows
    usual = spellings([cell for row in rows[1:] + rows[:1] for cell in row.cells])
    reading.note("names that differ only in case, spacing, accents or padding were read as one")
    return [row._replace(cells=[usual.get(cell, cell) for cell in row.cells]) for row in rows]


def _by_kind(rows: list[Row], reading: Reading) -> Document:
    """The names of the columns say what kind of game it is, unless `--game` does."""
    kind, top = "matrix" if reading.input_format == "triples" else reading.game, rows[0].cells
    if kind == "sub":
        raise BadInput("a table cannot hold a sub game; give a game file, or a set cover file of OR-Library")
    is_open = kind is None and not matrix.is_marked(top[0])
    names = top if reading.header is not False and is_open else []
    if kind == "exp" or edge_ends(names):
        return edges.from_rows(rows, reading)
    if (is_open or kind not in (None, "matrix")) and (turned := locations.turned(rows, reading)):
        return locations.from_rows(turned, reading)
    if kind not in (None, "matrix") or is_known_header(names):
        return locations.from_rows(rows, reading)
    rows = pairs.first_numbers(rows, reading)
    if reading.input_format == "triples" or triples.are_triples(rows, reading):
        doubts.check(Grid(rows, is_long=True), reading)
        return triples.from_rows(rows, reading)
    rows = diagonal.filled(rows, reading)
    doubts.check(Grid(rows), reading)
    return matrix.from_rows(rows, reading)
