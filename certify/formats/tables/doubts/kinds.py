"""Doubts about the kind of game: tables that would pass for a matrix, or for plain boxes."""

import re
from math import comb, factorial, prod

from certify.formats.reading import Reading
from certify.formats.tables import references, sizes
from certify.formats.tables.cells import counts_from, estimate, is_name, is_number, without_point
from certify.formats.tables.roles import edge_ends, hinted, is_known_header, is_place, plain, role
from certify.formats.tables.views import Chart, Grid, Lines, Sign, Table, headed, unindexed
from games.reading.errors import quoted

_STRATEGY = re.compile(r"[rcs] ?[0-9]|row|col|strategy")


def benchmark_file(lines: Lines, reading: Reading) -> Sign | None:
    """Spaced numbers that start with two counts, as knapsack, set cover and Patterson files do."""
    first, *rest = lines.rows
    is_counts = len(first.cells) == 2 and all(cell.isdigit() for cell in first.cells)
    if reading.delimiter != " " or reading.sizes is False or len(rest) < 2 or not is_counts:
        return None
    widths = [len(row.cells) for row in rest if not row.cells[0].startswith("#")]
    items = len(widths) - (widths[-1:] != [2])
    if first.cells[0] == str(items) and set(widths[:items]) == {2}:
        advice = "give --game hspe if it is one, or else --game matrix"
        stops = items > sizes.FEW_ITEMS or items < len(widths)
        return Sign(f"{first.place} counts the lines below it, as in a knapsack instance; {advice}", stops)
    if sizes.counts_edges(lines.rows) and is_number(rest[0].cells[0]):
        return Sign(f"{first.place} may count the vertices and edges of a graph; give --game exp if so", True)
    if len(widths) > sizes.FEW_ITEMS and len(set(widths)) > 1 and 2 * widths.count(2) < len(widths):
        advice = "give --game sub for a set cover instance, or --game prec for a Patterson project"
        return Sign(f"{first.place}: the rows are ragged, so this is no matrix; {advice}", True)
    return None


def column_naming_rows(table: Table, reading: Reading) -> Sign | None:
    """A column that would be ignored beside the costs, though its cells name other rows."""
    names, body = headed(table.rows)
    if not 2 < len(names) < 30 or edge_ends(names) or any(role(name) == "after" for name in names):
        return None
    numeric = [at for at in range(1, len(names)) if all(is_number(row.cells[at]) for row in body[:100])]
    is_locations = is_known_header(names)
    is_hinted = is_place(names[0]) and [hinted(name) for name in names].count("cost") == 1
    free = [at for at, name in enumerate(names) if (hinted(name) if is_hinted else role(name)) != "cost"]
    found = references.referring(body, free) if is_locations or is_hinted or len(numeric) == 1 else None
    if found is None or (is_locations and hinted(names[found[0]]) in ("after", "before")):
        return None
    when = "later" if hinted(names[found[0]]) == "before" else "first"
    advice = f"give --game prec if those must be searched {when}, or --game box to ignore them"
    return Sign(f"the cells of the column {quoted(names[found[0]])} name other rows; {advice}", True)


def bare_edge_list(grid: Grid, reading: Reading) -> Sign | None:
    """Two columns that join vertices into one graph, and perhaps a third of lengths."""
    if grid.is_long or reading.labels is not None or len(grid.rows[0].cells) > 6:
        return None
    rows = unindexed(grid.rows)
    names, body = headed(rows)
    if names[:1] == [""] or len(body[0].cells) < 2 or len(body) < 2:
        return None
    if len({frozenset(row.cells) for row in body[:100]}) == 1:  # permutations, as in a Latin square
        return None
    edges = [(without_point(row.cells[0]), without_point(row.cells[1])) for row in body]
    lengths = [estimate(cell) for row in body for cell in row.cells[2:]]
    ends = {end for edge in edges for end in edge}
    if not all(end.isdecimal() or is_name(end) for end in ends) or not all(length > 0 for length in lengths):
        return None
    chance = _chance_of_graph(edges, lengths) if _is_graph(edges) else 1
    chance /= 3 if reading.delimiter == " " else 1
    message = "each line may be an edge of a graph, or a row of payoffs; give --game exp or --game matrix"
    is_rare = chance < (6e-4 if len(body[0].cells) < 4 else 1e-6)
    if grid.is_bare or rows is not grid.rows or edges[0][0] != body[0].cells[0]:  # written as matrices are
        return Sign(message, False) if is_rare else None
    return Sign(message, is_rare) if chance < 0.01 else None


def _is_graph(edges: list[tuple[str, str]]) -> bool:
    """Whether the edges are connected, with no loop and no repeat."""
    if len(set(edges)) < len(edges) or any(one == other for one, other in edges):
        return False
    neighbours: dict[str, list[str]] = {}
    for one, other in edges:
        neighbours.setdefault(one, []).append(other)
        neighbours.setdefault(other, []).append(one)
    waiting = [edges[0][0]]
    while waiting:
        waiting += neighbours.pop(waiting.pop(), ())
    return not neighbours


def _chance_of_graph(edges: list[tuple[str, str]], lengths: list[float]) -> float:
    """About how often random numbers in the table's range are such a graph, and as tidily listed."""
    if any(is_name(other) for _, other in edges):
        return 0.0
    if not all(one.isdecimal() for one, _ in edges):  # words only in the first column are labels
        return 0.0 if len(edges) > 2 and any(one.isdecimal() for one, _ in edges) else 1.0
    ends = [(estimate(one), estimate(other)) for one, other in edges]
    vertices, count = {end for edge in ends for end in edge}, min(len(edges), 50)
    span = min(max(*vertices, *lengths), 1e9) - min(*vertices, *lengths, 1) + 1
    span *= 1 if all(length.is_integer() for length in lengths) else 3
    if len(edges) < 3 or not span < 1e10:
        return 1.0
    chance = prod((len(vertices) * (len(vertices) - 1) - at) / span**2 for at in range(count))
    if min(vertices) > 1 or max(vertices) - min(vertices) >= len(vertices):
        chance *= float(comb(int(span) + 1, min(len(vertices), 25, int(span) // 2 + 1)))
    if len(set(lengths)) == 1:
        chance /= span ** (count - 1) if count < 20 else 1
    if all(one < other for one, other in ends):
        chance /= 2**count
    is_sorted = any(ends == sorted(ends, key=lambda edge: edge[at]) for at in (0, 1))
    return chance / (factorial(count) / 2) if is_sorted else chance


def line_of_costs(chart: Chart, reading: Reading) -> Sign | None:
    """One column or row of amounts. As a matrix, it leaves one player no choice."""
    height, width = len(chart.body), len(chart.body[0].cells)
    if not chart.is_matrix or (height == 1) == (width == 1):
        return None
    if not all(estimate(cell) >= 0 for row in chart.body[:100] for cell in row.cells[:100]):
        return None
    own, others = (chart.columns, chart.labels) if width == 1 else (chart.labels, chart.columns)
    is_called = any(hinted(name) == "cost" for name in own) or is_place(chart.corner)
    is_list = height > 2 and bool(others) and is_name(others[0]) and reading.labels is None
    is_titled = reading.delimiter == " " and chart.body[0].number == 2  # perhaps by one strategy's name
    is_list = (
        is_list
        and bool(chart.corner or not (own or is_titled))
        and all(estimate(row.cells[0]) != 0 for row in chart.body)
    )
    is_list = is_list and not any(_STRATEGY.match(plain(name)) for name in (others[0], *own))
    message = "may be the costs of boxes; give --game box or --game matrix"
    return Sign(f"a single {'column' if width == 1 else 'row'} of numbers {message}", is_called or is_list)


def columns_of_locations(chart: Chart, reading: Reading) -> Sign | None:
    """A cost beside other numbers, under names that are not quite the known ones."""
    hints = [hinted(name) for name in chart.columns[:10]]
    if not chart.is_matrix or hints.count("cost") != 1 or len(hints) == 1:
        return None
    kind = "overlook" if "detection" in hints else "hspe" if "capture" in hints else "box"
    is_numbered = len(hints) == 2 and not hints[0] and counts_from([row.cells[0] for row in chart.body], 0, 1)
    if kind == "box" and not (is_numbered or is_place(chart.corner if chart.labels else chart.columns[0])):
        return None
    name = quoted(chart.columns[hints.index("cost")])
    return Sign(f"{name} suggests locations, not payoffs; give --game {kind} or --game matrix", True)
