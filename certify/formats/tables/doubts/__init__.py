"""The list of doubts: signs that a table is not the game which its plain reading gives.

Each test looks at one view of the table. A strong sign stops the run, and a weak one is shown beside the
value. Its message names the option that settles it. A test must not stop an ordinary matrix, so where small
numbers can fall into a pattern by luck, it weighs that chance.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from certify.formats.reading import Reading
from certify.formats.tables.doubts import entries, kinds, layout
from certify.formats.tables.views import Chart, Grid, Lines, Sign, Table
from games.reading.errors import BadInput


class Doubt(NamedTuple):
    view: type
    test: Callable[[Any, Reading], Sign | None]
    settled_by: str
    """The option. Once it is given, the test is not run."""


DOUBTS = (
    Doubt(Lines, layout.part_left_out, "cells"),
    Doubt(Lines, layout.line_of_sizes, "sizes"),
    Doubt(Lines, layout.sparse_listing, "sizes"),
    Doubt(Lines, layout.count_above_costs, "sizes"),
    Doubt(Lines, layout.counts_above_edges, "sizes"),
    Doubt(Lines, layout.index_above_list, "header"),
    Doubt(Lines, layout.costs_with_commas, "decimal"),
    Doubt(Lines, layout.rows_with_commas, "decimal"),
    Doubt(Lines, kinds.benchmark_file, "game"),
    Doubt(Lines, layout.scale_in_title, "cells"),
    Doubt(Lines, layout.losses_in_title, "cells"),
    Doubt(Lines, layout.tables_side_by_side, "cells"),
    Doubt(Lines, layout.tables_stacked, "cells"),
    Doubt(Table, layout.game_to_a_row, "game"),
    Doubt(Table, layout.column_of_games, "cells"),
    Doubt(Table, kinds.column_naming_rows, "game"),
    Doubt(Table, entries.names_alike, "merge_names"),
    Doubt(Table, entries.numbers_after_names, "labels"),
    Doubt(Grid, entries.two_scores, "pairs"),
    Doubt(Grid, entries.empty_diagonal, "diagonal"),
    Doubt(Grid, entries.stand_in_on_diagonal, "diagonal"),
    Doubt(Grid, layout.pairing_to_a_line, "input_format"),
    Doubt(Grid, kinds.bare_edge_list, "game"),
    Doubt(Chart, entries.numbers_in_names, "labels"),
    Doubt(Chart, entries.pairs_in_names, "labels"),
    Doubt(Chart, entries.numbered_first_name, "cells"),
    Doubt(Chart, entries.repeated_names, "cells"),
    Doubt(Chart, entries.margins_beside, "margins"),
    Doubt(Chart, entries.scores_in_two_columns, "pairs"),
    Doubt(Chart, kinds.line_of_costs, "game"),
    Doubt(Chart, kinds.columns_of_locations, "game"),
)


def check(view: Lines | Table | Grid | Chart, reading: Reading) -> None:
    """Run the open doubts about this view. Raises BadInput at the first that stops the run."""
    for doubt in DOUBTS:
        is_open = isinstance(view, doubt.view) and getattr(reading, doubt.settled_by) is None
        if is_open and (sign := doubt.test(view, reading)):
            if sign.stops:
                raise BadInput(sign.message)
            reading.doubt(sign.message)
