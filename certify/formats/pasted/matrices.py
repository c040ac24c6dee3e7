"""From a pasted matrix to a game."""

import re
from contextlib import suppress

from certify.formats import json_file, tables
from certify.formats.pasted import brackets, latex, r_code, signs
from certify.formats.reading import Document, Reading
from certify.formats.tables import diagonal, doubts, matrix, pairs
from certify.formats.tables.cells import Row
from certify.formats.tables.splitting import check_size
from certify.formats.tables.views import Chart, Grid
from games.game import counted
from games.reading.errors import BadInput
from games.reading.text import parse_json


def read(text: str, reading: Reading) -> Document:
    if re.match(r"\s*+\[\s*+\[", text):
        value = None
        with suppress(BadInput):
            value = parse_json(text)
        if value is not None:
            return json_file.from_list(value, reading)
    check_size(text)
    reading.is_table = True
    is_latex = signs.LATEX.search(text) or signs.LATEX_ROWS.match(text)
    if is_latex:
        rows, has_names = latex.rows(text, reading)
    else:
        rows, has_names = (
            r_code.rows(text) if signs.is_r_code(text) else brackets.rows(text, reading),
            False,
        )
    if has_names or reading.game not in (None, "matrix") or reading.header or reading.labels or reading.cells:
        return tables.interpret(rows, reading)
    return _bare_matrix(rows, reading)


def _bare_matrix(rows: list[Row], reading: Reading) -> Document:
    """Brackets hold nothing but payoffs, so no row is taken for a title or a header."""
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            own, first = counted(len(row.cells), "entry", "entries"), len(rows[0].cells)
            raise BadInput(
                f"{row.place}: the rows are ragged: this one has {own}, but the first has {first:,}"
            )
    reading.decimal = reading.decimal or (None if any("," in cell for cell in rows[0].cells) else ".")
    rows = diagonal.filled(pairs.first_numbers(rows, reading), reading)
    doubts.check(Grid(rows, is_bare=True), reading)
    reading.note("read as a pasted matrix; the row player maximises")
    return matrix.from_chart(Chart("", [], [], rows), reading)
