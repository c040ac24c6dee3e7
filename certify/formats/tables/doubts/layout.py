"""Doubts about how a file is laid out: where its table is, and how many games it holds."""

import re
from collections import Counter

from certify.formats.reading import Reading
from certify.formats.tables import blocks, pairings, sizes
from certify.formats.tables.cells import Row, counts_from, estimates, is_name, is_number
from certify.formats.tables.pairs import seem_opposed
from certify.formats.tables.roles import hinted, is_known_header, plain, role
from certify.formats.tables.views import Grid, Lines, Sign, Table, headed, unindexed
from games.reading.errors import quoted, some

_INSTANCE = re.compile(r"(game|instance|problem|graph|network|matrix)( ?(id|no|nr|number|name))?")
_PARAMETERS = frozenset(["t", "c", "q", "p", "alpha", "prob"])
_DOTS = frozenset(["..", "...", "…", "⋯", "⋮", "⋱", "cdots", "dots", "ldots", "vdots", "ddots"])
_OMITTED = re.compile(
    r"([0-9] more|omitted [0-9]++|showing top [0-9]++) (row|variable|col)|(row|column)s? omitted"
)
_LOSSES = re.compile(
    r"\b(loss|cost|regret) (matrix|table)|^\W*+losses\b(?! (of|to|for) (the )?(col|player (2|ii|b)))"
    r"|row player\W++(\w++ )?minimi|payoffs? (of|to|for) (the )?(column|player (2|ii))\b",
    re.IGNORECASE,
)
_SCALE = re.compile(
    r"(\bin |\()(thousands|millions|billions|['$€£]{0,2}(1,?)?000s)\b|\bin (%|per ?cent)|scale factor"
    r"|(?<![0-9] )(?<![0-9])(×|(?<=[ (])x) ?(10\^|10[²³⁴⁵⁶⁻]|1[,.]?000|100\))",
    re.IGNORECASE,
)


def part_left_out(lines: Lines, reading: Reading) -> Sign | None:
    """A row or column of `...`, or a footer that counts what did not fit on the screen."""
    rows = lines.rows[:100]
    dots = [(row, at) for row in rows for at, cell in enumerate(row.cells[:100]) if cell in _DOTS]
    in_row, in_column = (
        Counter(row.number for row, _ in dots),
        Counter(len(row.cells) - at for row, at in dots),
    )
    count = sum(any(map(is_number, row.cells[:100])) for row in rows) if dots else 0
    cut = [
        row
        for row, at in dots
        if (in_row[row.number] >= len(row.cells) - 1 and row.cells[0] in _DOTS)
        or in_column[len(row.cells) - at] > max(1, count - 2, count // 2)
    ]
    cut += [row for row in rows[:3] + lines.rows[-5:] if _OMITTED.search(" ".join(row.cells[:12]))]
    if not cut:
        return None
    advice = "print or save all of it, or choose a part with --cells"
    return Sign(f"{cut[0].place}: the table was printed in part; {advice}", True)


def line_of_sizes(lines: Lines, reading: Reading) -> Sign | None:
    """`2 2` above two lines of two. Commas seldom part sizes, and a dominated row would change nothing."""
    is_open = reading.game in (None, "matrix") and reading.header is None
    sized = sizes.announced(lines.rows) if is_open else None
    if sized is None or len(sized.own) < 2 or (sized.is_headed and reading.delimiter != " "):
        return None
    (first,), own, other = map(estimates, ([sized.line], sized.own, sized.other))
    if other and not seem_opposed(own, other):
        return None
    is_dominated = not other and any(all(a >= b for a, b in zip(row, first)) for row in own)
    is_set_off = sized.own[0].number > sized.line.number + 1
    is_typical = reading.delimiter in (" ", "\t") or is_set_off or bool(other and len(other) > 2)
    message = f"{sized.line.place} may give the matrix's size, or be payoffs; give --sizes or --no-sizes"
    if len(own) > sizes.FEW_ITEMS:
        return Sign(
            f"{message}, or --game hspe for a knapsack instance",
            reading.game is None and is_typical and not sized.is_headed,
        )
    return Sign(message, is_typical and not is_dominated and not sized.is_headed)


def sparse_listing(lines: Lines, reading: Reading) -> Sign | None:
    """`2 2 4` above four lines of a row, a column and an entry. A few small numbers can fit by luck."""
    if reading.game not in (None, "matrix") or reading.header or not sizes.counts_entries(lines.rows):
        return None
    is_typical = reading.delimiter in (" ", "\t") and len(lines.rows) > 4
    return Sign(
        f"{lines.rows[0].place} may give the size of a sparse matrix whose entries follow, one to a line; "
        "write the matrix in full, or give --no-sizes if every line is a row of payoffs",
        is_typical,
    )


def count_above_costs(lines: Lines, reading: Reading) -> Sign | None:
    if reading.game not in ("box", "kbox") or reading.header or not sizes.counts_costs(lines.rows):
        return None
    return Sign(f"{lines.rows[0].place} may count the costs below it; give --sizes or --no-sizes", False)


def counts_above_edges(lines: Lines, reading: Reading) -> Sign | None:
    if reading.game != "exp" or reading.header or not sizes.may_count_edges(lines.rows):
        return None
    return Sign(f"{lines.rows[0].place} may count the vertices and edges; give --sizes or --no-sizes", False)


def index_above_list(lines: Lines, reading: Reading) -> Sign | None:
    """`0` above costs, or `0,1,2` above edges: what pandas writes for columns that have no names."""
    top = lines.rows[0]
    is_list = reading.game not in (None, "matrix") and reading.delimiter != " "
    if not is_list or not counts_from(top.cells, 0) or len(lines.rows) < 3 or len(top.cells) == 2:
        return None
    return Sign(
        f"{top.place} was read as data, but may number the columns; give --header or --no-header", False
    )


def costs_with_commas(lines: Lines, reading: Reading) -> Sign | None:
    """`Kosten` above `4,5` and `7,25`."""
    title, *body = lines.rows[:100]
    if (
        reading.delimiter != ","
        or len(title.cells) > 1
        or hinted(title.cells[0]) != "cost"
        or reading.game == "matrix"
    ):
        return None
    if not body or not all(len(row.cells) == 2 and "".join(row.cells).isdigit() for row in body):
        return None
    return Sign(
        "each line may be one cost with a decimal comma; give --decimal comma or --decimal point", False
    )


def rows_with_commas(lines: Lines, reading: Reading) -> Sign | None:
    """`3,1;0,2`, whose semicolons may end rows as in MATLAB."""
    rows = [list(filter(None, row.cells[:100])) for row in lines.rows[:100]]
    if reading.delimiter != ";" or (len(rows) > 1 and any(row[1:] for row in rows)):
        return None
    if not all(re.fullmatch("-?[0-9]++,[0-9]++", cell) for row in rows for cell in row):
        return None
    return Sign("the commas may part cells; put the matrix in brackets if so, or give --decimal comma", False)


def scale_in_title(lines: Lines, reading: Reading) -> Sign | None:
    """`in thousands`, `×1000` or `in %`, in a title, the corner or a footer."""
    has_percents = any(
        cell[-2:-1].isdigit() and "%" in cell for row in lines.rows[:9] for cell in row.cells[:9]
    )
    for row in lines.rows[:9] + lines.rows[-3:]:
        words = [cell[:300] for cell in row.cells[:30] if cell]
        is_prose = sum(map(is_number, words)) <= 2 * (reading.delimiter == " ")
        match = is_prose and _SCALE.search(" ".join(words if reading.delimiter == " " else words[:1]))
        if match and not (has_percents and re.search("(?i)%|cent", match[0])):
            advice = "scale the numbers themselves, or choose them with --cells to keep this unit"
            return Sign(
                f"{row.place}: the scale {quoted(match[0].strip('()'))} was not applied; {advice}", False
            )
    return None


def losses_in_title(lines: Lines, reading: Reading) -> Sign | None:
    """`Cost matrix`, or `Payoffs to the column player`, where the row player would be taken to maximise."""
    for row in lines.rows[:5] if reading.game in (None, "matrix") else ():
        is_title = reading.delimiter == " " or not any(row.cells[2:])  # else only the corner speaks
        words = " ".join(filter(None, row.cells[: 30 if is_title else 1]))
        if not is_number(row.cells[-1]) and (match := _LOSSES.search(words[:300])):
            advice = "transpose the table if it should minimise, or choose the payoffs with --cells"
            message = f"{row.place} says {quoted(match[0])}, but the row player maximises; {advice}"
            return None if _has_one_known_header(lines.rows) else Sign(message, False)
    return None


def tables_side_by_side(lines: Lines, reading: Reading) -> Sign | None:
    """An empty column between two parts that could each stand alone."""
    areas = blocks.side_by_side(lines.rows)
    if len(areas) < 2 or len(areas[0].columns) < 2 or _has_one_known_header(lines.rows):
        return None
    one, other = (blocks.with_numbers(area.cut(lines.rows[:200])) for area in areas[:2])
    is_alike = len(areas[0].columns) == len(areas[1].columns)
    is_table = is_alike or len(one) != len(other) or is_name(other[0].cells[0])
    return _several("side by side", areas, lines, len(areas[1].columns) > 1 and is_table)


def tables_stacked(lines: Lines, reading: Reading) -> Sign | None:
    """A gap between two parts of one shape: several games, or both players' payoffs."""
    areas = blocks.stacked(lines.rows)
    if not areas:
        return None
    one, other, *more = (blocks.with_numbers(area.cut(lines.rows)) for area in areas[:3])
    if len(one) != len(other) and more:
        return None
    is_list = reading.game not in (None, "matrix") or reading.input_format == "triples"
    is_list = is_list or _has_one_known_header(lines.rows) or sum(map(is_name, one[0].cells[:3])) > 1
    if is_name(one[0].cells[0]):
        is_twin = [row.cells[0] for row in one] == [row.cells[0] for row in other]
    else:
        is_twin = (
            bool(more) or len(one) == len(one[0].cells) or seem_opposed(estimates(one), estimates(other))
        )
    return _several("one above another", areas, lines, len(one) == len(other) and is_twin and not is_list)


def _has_one_known_header(rows: list[Row]) -> bool:
    """Whether the rows are one list of locations or edges, in which gaps mean nothing."""
    headers = [row.cells for row in rows[:200] if not any(map(is_number, row.cells[:8]))]
    names = [name for cells in headers if is_known_header(cells[:8]) for name in cells if name]
    return bool(names) and len(set(names)) == len(names)


def _several(how: str, areas: list[blocks.Area], lines: Lines, stops: bool) -> Sign:
    advice = (
        f"give --cells {areas[0]} for the first, or --cells {blocks.whole(lines.rows)} to read all as one"
    )
    return Sign(f"there may be {len(areas):,} tables here, {how}; {advice}", stops)


def game_to_a_row(table: Table, reading: Reading) -> Sign | None:
    """Columns such as `t1, t2, q1, q2`, or `a11, a12, a21, a22`: each row holds the numbers of one game."""
    names, body = headed(table.rows)
    series = _series(names)
    if not series or len(body) < 2:
        return None
    stems = [stem for stem, numbers in series.items() if len(numbers) > 1 and counts_from(numbers, 0, 1)]
    is_parallel = len(stems) > 1 and len({len(series[stem]) for stem in stems}) == 1
    is_parameters = is_parallel and sum(stem in _PARAMETERS or bool(hinted(stem)) for stem in stems) > 1
    is_entries = any(numbers[:2] == ["11", "12"] and "21" in numbers for numbers in series.values())
    is_game = is_parameters or is_entries or any(role(stem) == "cost" for stem in stems)
    is_unlabelled = is_number(body[0].cells[0])
    if is_parallel and _has_amounts_and_chances(names, body, stems):
        is_game = is_unlabelled = True
    stops = (is_game or is_parallel) if _INSTANCE.fullmatch(plain(names[0])) else is_game and is_unlabelled
    is_listed = plain(names[0]).startswith(("instance", "problem")) and bool(_PARAMETERS & set(stems))
    if not (stops or is_parameters or is_listed or (is_unlabelled and (is_parallel or stems == ["t"]))):
        return None
    advice = "a file holds one game, so save each by itself, or give --game matrix if these are payoffs"
    return Sign(f"the columns {some(names)} suggest a table of many games, one to a row; {advice}", stops)


def _has_amounts_and_chances(names: list[str], body: list[Row], stems: list[str]) -> bool:
    """Whether one series holds only probabilities, and another only amounts from 1 up."""
    lines = estimates(body[:100], 200)
    series = [
        [line[at] for line in lines for at, name in enumerate(names[:200]) if stem in _series([name])]
        for stem in stems[:4]
    ]
    return any(all(0 < x < 1 for x in xs) for xs in series) and any(all(x >= 1 for x in xs) for xs in series)


def _series(names: list[str]) -> dict[str, list[str]]:
    """The numbers that follow each stem: 1 and 2 for `t`, given `t1` and `t2`."""
    series: dict[str, list[str]] = {}
    for name in names[:200]:
        words = plain(name.replace("[", " ").replace("(", " "))
        if part := re.fullmatch(r"(\D+?)(?: ?([0-9]{1,3})| ([a-h]))", words):
            series.setdefault(part[1], []).append(part[2] or str(ord(part[3]) - ord("a") + 1))
    return series


def column_of_games(table: Table, reading: Reading) -> Sign | None:
    """A first column such as `instance`, which parts the rows into groups."""
    names, body = headed(table.rows)
    at = int(names[:1] == [""])
    if len(names) < at + 3 or not _INSTANCE.fullmatch(plain(names[at])):
        return None
    has_sides = len(names) > at + 3 and any(map(role, names[at + 1 : at + 3]))
    if not has_sides and not is_known_header(names):
        return None  # a game may also be one player's choice, as in a table of agents' scores
    groups = Counter(row.cells[at] for row in body)
    if len(groups) < 2 or min(groups.values()) < 2:
        return None
    advice = f"save each by itself, or give --cells {blocks.whole(table.rows)} to read all as one"
    return Sign(f"the column {quoted(names[at])} suggests a table of many games; {advice}", True)


def pairing_to_a_line(grid: Grid, reading: Reading) -> Sign | None:
    """Two columns that run through the pairs of strategies, and further columns about each pair."""
    names, body = headed(unindexed(grid.rows))
    found = None if grid.is_long or grid.is_bare else pairings.sides(names, body)
    if found is None or found.chance > 0.01:
        return None
    columns = pairings.payoff_columns(names, body, found[:2])
    one, other, *payoffs = (quoted(names[at]) if names else str(at + 1) for at in (*found[:2], *columns))
    weight = f" --weight {payoffs[0]}" * (len(body[0].cells) > 3 and len(payoffs) == 1)
    choice = f" and choose the payoff with --weight among {', '.join(payoffs[:8])}" * (len(payoffs) > 1)
    return Sign(
        f"the columns {one} and {other} suggest one pairing of strategies to a line; "
        f"give --input-format triples{weight}{choice}, "
        "or --input-format table if each line is a row of payoffs",
        found.chance < 1e-5,
    )
