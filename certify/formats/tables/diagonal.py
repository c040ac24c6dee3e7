"""The diagonal of a chart of matchups, which is often left empty: nobody plays against themselves."""

import re
from itertools import combinations

from certify.formats.reading import Reading
from certify.formats.tables.cells import Row, counts_from, estimate, folded, is_name, is_number
from games.reading.numbers import write_number
from games.reading.text import Numeral

_EMPTY = re.compile(r"[-–—−.·*x×/\\_■]{0,5}|nan|n/?a|#n/a|<na>|none|null|mirror", re.IGNORECASE)
Spots = list[tuple[int, int]]


def restored(rows: list[Row]) -> list[Row]:
    """Give back the cells of a diagonal that spaces cannot show, or that the end of a line has lost."""
    top, body = rows[0], rows[1:]
    names = [name for name in top.cells if name]
    is_mirror = len(body) > 1 and names == [row.cells[0] for row in body] and all(map(is_name, names))
    if is_mirror and all(len(row.cells) == len(names) and "" not in row.cells for row in body):
        return [top._replace(cells=["", *names]), *_gapped(body, 1)]
    is_short = len(rows) > 2 and all(len(row.cells) == len(body) for row in rows)
    if is_short and is_number(top.cells[0]) and top.indent > body[0].indent + len(body[0].cells[0]):
        gapped = _gapped(rows, 0)
        return rows if even_payoff(gapped, [(at, at) for at in range(len(rows))]) is None else gapped
    if len(rows) > 2 and len(rows[-1].cells) == len(rows[-2].cells) - 1 and rows[-2].cells[-2] == "":
        return [*rows[:-1], rows[-1]._replace(cells=[*rows[-1].cells, ""])]
    return rows


def _gapped(rows: list[Row], start: int) -> list[Row]:
    return [row._replace(cells=[*row.cells[:at], "", *row.cells[at:]]) for at, row in enumerate(rows, start)]


def _diagonals(rows: list[Row]) -> list[Spots]:
    """Where it may lie: where the names agree, else from the corner of the numbers."""
    top, found = rows[0].cells, []
    if any(map(is_name, top[1:2])) or (not top[0] and counts_from(top[1:], 0, 1)):
        columns = {folded(name): at for at, name in enumerate(top) if at and name}
        keys = ((at, folded(row.cells[0])) for at, row in enumerate(rows[1 : 2 * len(top)], 1))
        found.append([(at, columns[key]) for at, key in keys if key in columns])
    for down, across in ((0, 0), (1, 1), (1, 0), (0, 1)):
        if abs((height := len(rows) - down) - (width := len(top) - across)) <= 3:
            found.append([(down + at, across + at) for at in range(min(height, width))])
    return [spots for spots in found if len(spots) > 1]


def _mirrored(rows: list[Row], spots: Spots) -> list[tuple[str, str]]:
    """Some of the cells off the diagonal, each with its mirror image."""
    return [(rows[a].cells[d], rows[c].cells[b]) for (a, b), (c, d) in combinations(spots[:12], 2)]


def empty(rows: list[Row]) -> Spots:
    """The diagonal's cells, if all are empty and the cells around them are numbers."""
    found: Spots = []
    for spots in _diagonals(rows):
        is_better = not found or (set(found) < set(spots) and (0, 0) not in spots)  # some names may differ
        is_empty = is_better and all(_EMPTY.fullmatch(rows[down].cells[across]) for down, across in spots)
        if is_empty and all(is_number(one) and is_number(other) for one, other in _mirrored(rows, spots)):
            found = spots
    return found


def stand_ins(rows: list[Row]) -> Spots:
    """The diagonal's cells, if all are 0, or if among win rates all are 1, -1 or 100."""
    for spots in _diagonals(rows):
        first, *others = {estimate(rows[down].cells[across]) for down, across in spots}
        if not others and (first == 0 or (first in (1, -1, 100) and even_rate(rows, spots))):
            return spots
    return []


def even_rate(rows: list[Row], spots: Spots) -> float | None:
    """The payoff of an even match, if this looks like a chart of win rates."""
    even = even_payoff(rows, spots) if len(spots) > 2 else None
    return (
        even
        if even in (0.5, 5, 50) and estimate(rows[spots[0][0]].cells[spots[1][1]]) not in (0, 1)
        else None
    )


def even_payoff(rows: list[Row], spots: Spots) -> float | None:
    """Half of what each cell and its mirror image add up to, if that is always the same."""
    sums = {round(estimate(one) + estimate(other), 9) for one, other in _mirrored(rows, spots)}
    total = sums.pop()
    return total / 2 if not sums and abs(total) < 1e15 else None


def advice(even: str | None) -> str:
    return (
        f"give --diagonal {even} for an even match" if even else "give the diagonal's payoff with --diagonal"
    )


def filled(rows: list[Row], reading: Reading) -> list[Row]:
    """The rows with the payoff of `--diagonal` in place."""
    if reading.diagonal is None:
        return rows
    spots, payoff = (
        empty(rows) or stand_ins(rows),
        write_number(reading.number(reading.diagonal, "--diagonal")),
    )
    reading.note(
        f"the diagonal was filled with {payoff}" if spots else "--diagonal has no effect: none is empty"
    )
    rows = [row._replace(cells=row.cells.copy()) for row in rows]
    for down, across in spots:
        rows[down].cells[across] = Numeral(payoff)
    return rows
