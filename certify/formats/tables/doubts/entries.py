"""Doubts about what cells mean: names, pairs of scores, the diagonal and margins."""

import re
from collections import Counter
from math import gcd

from certify.formats.reading import Reading
from certify.formats.tables import diagonal, margins, pairs
from certify.formats.tables.cells import estimate, estimates, is_name, is_number, spellings
from certify.formats.tables.roles import edge_ends, is_place, role
from certify.formats.tables.views import Chart, Grid, Sign, Table, headed
from games.reading.errors import quoted

_ROUND_SUMS = (0, 1, 10, 100)
_TWO_NAMES = re.compile(r"\(?(.+?)( vs?\.? | versus | to |, ?| ?(?:-++>?|[–→]) ?)(.+?)\)?")
_NAME_AND_NUMBER = re.compile(r"(.+?)( *+(?:[:=\t]|->)\s*+| ++)[-−]?[0-9./]++(\s++[-−]?[0-9./]++)*+")
_TITLE = re.compile(r"(?i)tab(le|elle|\.)|fig(ure|\.)|game|matrix|example|exercise|problem|instance")
_SERIES = re.compile(r"(?i)row|strategy|plan|option|action|player|route|policy|agent|case")
_Scores = dict[tuple[int, int], tuple[float, float]]


def names_alike(table: Table, reading: Reading) -> Sign | None:
    """`Market` and `market`, which would be two vertices, locations or strategies."""
    names, body = headed(table.rows)
    ends = edge_ends(names, is_graph=reading.game == "exp")
    called = [at for at, name in enumerate(names[:5]) if role(name) in ("name", "row", "column")]
    called = [0, 1] if reading.game == "exp" else called
    wordy = ends or [at for at, cell in enumerate(body[0].cells[:5]) if is_name(cell) or at in called][:2]
    lists = [[row.cells[at] for row in body] for at in wordy]
    if ends or reading.game == "exp":
        lists = [[cell for row in zip(*lists) for cell in row]]
    alike = next(filter(None, map(spellings, (names, *lists))), None)
    if alike is None or _are_bits([cell for cells in lists or [names] for cell in cells]):
        return None
    second, first = next(iter(alike.items()))
    more = f", like {len(alike) - 1:,} more," * (len(alike) > 1)
    return Sign(
        f"{quoted(second)} and {quoted(first)}{more} differ only in case, spacing, accents or padding, "
        "but are different names; give --merge-names or --no-merge-names",
        False,
    )


def _are_bits(names: list[str]) -> bool:
    """Whether the names are strings of bits, as in a binary tree, where `01` and `1` do differ."""
    return not "".join(names).strip("01") and any(name.startswith("00") for name in names)


def numbers_in_names(chart: Chart, reading: Reading) -> Sign | None:
    """`a 1 2 0,5` or `a,6 4,3 7`, where the wrong delimiter leaves cells in the name."""
    if chart.columns or not chart.labels or chart.body[0].quoted or reading.delimiter not in (",", " ", "|"):
        return None
    labels = [label[:200] for label in chart.labels[:100]]
    if reading.delimiter != ",":
        other, is_joined = "comma", all(re.fullmatch(r"\w*[^\W\d]\w*,[-0-9.]++", label) for label in labels)
    else:
        other, is_joined = "space", all(sum(map(is_number, label.split())) > 1 for label in labels)
    if not is_joined or (other == "space" and len(chart.body[0].cells) > 1):
        return None
    advice = f"give --delimiter {other} if it is several cells, or --labels if it is a name"
    return Sign(f"{chart.body[0].place}: {quoted(labels[0])} holds numbers; {advice}", True)


def numbers_after_names(table: Table, reading: Reading) -> Sign | None:
    """`up: 3, 1` and `down: 0, 2`. Names such as `k=1` and `k=2` differ only by their numbers."""
    names, body = headed(table.rows[:100])
    named = [row for row in body if is_name(row.cells[0]) and row.cells[1:] and is_number(row.cells[1])]
    found = [
        match for row in named if not row.quoted and (match := _NAME_AND_NUMBER.fullmatch(row.cells[0][:200]))
    ]
    if not reading.delimiter or not found or len({match[1] for match in found}) < len(named):
        return None
    is_marked = all(match[2].strip(" ") or match[3] for match in found)
    if not is_marked and (names or len(found) < 2):
        return None
    advice = "part it from the name as the other cells are parted, or give --labels if it is part of the name"
    return Sign(f"{named[0].place}: {quoted(named[0].cells[0])} ends in a number; {advice}", False)


def numbered_first_name(chart: Chart, reading: Reading) -> Sign | None:
    """`Site 1 4 -2` as the only row, or the title `Table 2` above rows of a name and a number."""
    top, name = chart.body[0], "".join(chart.labels[:1])
    if reading.delimiter != " " or " " in name or top.quoted or not "".join(top.cells[:1]).isdigit():
        return None
    is_title = len(top.cells) == 1 and not chart.columns and _TITLE.fullmatch(name)
    is_alone = len(chart.body) == 1 and top.cells[0] == "1" and (is_place(name) or _SERIES.fullmatch(name))
    if not (is_title or is_alone):
        return None
    advice = "put it in quotes if so, or choose the table with --cells"
    return Sign(
        f"{top.place}: {quoted(f'{name} {top.cells[0]}')} may be a title or one name; {advice}", False
    )


def repeated_names(chart: Chart, reading: Reading) -> Sign | None:
    """Names that run twice, as in tables that were joined, or that leave the next cell to tell rows apart."""
    if not chart.is_matrix:
        return None
    for names, noun in ((chart.labels, "rows"), (chart.columns, "columns")):
        period = len(set(names))
        if 1 < period < len(names) and names == names[:period] * (len(names) // period) and all(names):
            advice = "choose one with --cells, as in A1:C3, or give --cells the whole table"
            return Sign(f"the names of the {noun} repeat, as if there were several tables; {advice}", False)
    if any(chart.labels) and (len(set(chart.labels)) < len(chart.labels) or "" in chart.labels):
        return Sign(
            "some rows have the same name or none, so the numbers beside or above them may be names too; "
            "choose the payoffs with --cells, as in B2:D5",
            False,
        )
    return None


def pairs_in_names(chart: Chart, reading: Reading) -> Sign | None:
    """`a vs b` or `a-b` in one cell, where each line is a pairing or an edge."""
    pairs = [_TWO_NAMES.fullmatch(label[:200]) for label in chart.labels[:100]]
    found = [pair for pair in pairs if pair]
    if len(found) < max(3, len(pairs)):
        return None
    ones, others = ({pair[at] for pair in found} for at in (1, 3))
    is_pairings = len(chart.body[0].cells) == 1 or "v" in found[0][2]
    is_edges = bool(ones & others) and all(map(is_name, ones | others))
    if len(ones | others) > len(found) + 1 or not (is_pairings if chart.is_matrix else is_edges):
        return None
    advice = "put the two in columns of their own, or give --labels if each is one name"
    return Sign(f"names such as {quoted(chart.labels[0])} may be pairings or edges; {advice}", False)


def two_scores(grid: Grid, reading: Reading) -> Sign | None:
    """`6/4` or `55,45` in the cells, always with one sum, or mirrored across the diagonal."""
    cells = {} if grid.is_bare else {(down, across): cell for down, across, cell in pairs.sample(grid.rows)}
    found = {at: pair for at, cell in cells.items() if (pair := pairs.pair_in(cell))}
    scores = {at: (estimate(pair.own), estimate(pair.other)) for at, pair in found.items()}
    distinct, is_all = len(set(scores.values())), len(found) == len(cells)
    is_most = 2 * len(found) >= len(cells) or (len({at[1] for at in found}) == 1 and len(found) > 3)
    if distinct < (2 if is_all else 3) or not is_most:
        return None
    ((total, count),) = Counter(round(a + b, 9) for a, b in scores.values()).most_common(1)
    is_constant = count == len(scores) or (count >= 0.8 * len(scores) and total in (10, 100) and distinct > 3)
    if not is_constant and not (is_all and distinct > 2 and _is_mirrored(scores)):
        return None
    is_unreduced = any(found[at].mark == "/" and _is_unreduced(*score) for at, score in scores.items())
    is_round = total in _ROUND_SUMS and (is_all or total > 1)
    return Sign(
        f"cells such as {quoted(cells[min(found)])} may be two players' scores, or one number each; "
        "give --pairs or --no-pairs",
        distinct > (2 if is_all else 4) or is_unreduced or is_round,
    )


def _is_mirrored(scores: _Scores) -> bool:
    top, left = min(down for down, _ in scores), min(across for _, across in scores)
    mirrors = {(across - left + top, down - top + left): (b, a) for (down, across), (a, b) in scores.items()}
    return mirrors == scores


def _is_unreduced(over: float, under: float) -> bool:
    return over.is_integer() and under.is_integer() and gcd(int(over), int(under)) > 1


def scores_in_two_columns(chart: Chart, reading: Reading) -> Sign | None:
    """`55,45,90,10`: pairs whose own comma has parted them."""
    width = len(chart.body[0].cells)
    if not chart.is_matrix or len(chart.body) < 2 or width < 4 or width % 2:
        return None
    rows = estimates(chart.body[:12], 40)
    numbers = {x for row in rows for x in row}
    if len(numbers) < 5 or not pairs.seem_opposed([row[::2] for row in rows], [row[1::2] for row in rows]):
        return None
    total = round(rows[0][0] + rows[0][1], 9)
    message = "each two columns have the same sum, as two players' scores would; give --pairs or --no-pairs"
    has_lost_header = bool(chart.labels) and not chart.columns  # it would have had too few names
    return Sign(message, has_lost_header or total == 100 or (total in (1, 10) and len(rows) * width > 8))


def empty_diagonal(grid: Grid, reading: Reading) -> Sign | None:
    spots = [] if grid.is_long else diagonal.empty(grid.rows)
    if not spots:
        return None
    (down, across), even = spots[0], diagonal.even_payoff(grid.rows, spots)
    advice = diagonal.advice(None if even is None else f"{even:.12g}")
    return Sign(f"{grid.rows[down].place_of(across)}: the diagonal is empty; {advice}", True)


def stand_in_on_diagonal(grid: Grid, reading: Reading) -> Sign | None:
    """Win rates in which a number such as 0 stands for an empty diagonal."""
    spots = diagonal.stand_ins(grid.rows)
    even = diagonal.even_rate(grid.rows, spots)
    if even is None:
        return None
    cell, advice = grid.rows[spots[0][0]].cells[spots[0][1]], diagonal.advice(f"{even:g}")
    return Sign(
        f"these look like win rates, but the diagonal holds {cell}; {advice}, or --diagonal {cell}", False
    )


def margins_beside(chart: Chart, reading: Reading) -> Sign | None:
    """Totals, means, ranks or row minima, which would pass for further strategies."""
    below, beside = margins.find(chart)
    if not below.positions and not beside.positions:
        return None
    joint = below.chance * beside.chance
    sides = ((below, reading.labels), (beside, reading.header))
    return Sign(
        f"{margins.describe(below, beside)} may hold totals, means, ranks or other margins; "
        "give --margins to leave such out, or --no-margins to keep them",
        any(side.is_strong(joint) and not (told and _is_total(side.names)) for side, told in sides),
    )


def _is_total(names: tuple[str, ...]) -> bool:
    """--labels and --header say that a strategy has this name."""
    return len(names) == 1 and bool(re.fullmatch(r"(grand )?totals?:?|sum:?", names[0], re.IGNORECASE))
