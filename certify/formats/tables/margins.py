"""Totals, means, ranks, minima and maxima beside a table, found by their names and by their arithmetic.

All is said of columns; rows are found by turning the table. Floats serve, since the outcome is only a doubt.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import takewhile
from math import isfinite, prod
from statistics import median
from string import ascii_lowercase
from typing import NamedTuple

from certify.formats.reading import Reading
from certify.formats.tables.cells import counts_from, estimate, folded
from certify.formats.tables.roles import plain
from certify.formats.tables.views import Chart
from games.reading.errors import BadInput, some

_SURE = re.compile(
    r"(grand |sub ?)?totals?|sums?|[σς∑]|rank(ing)?|m(ax|in)i?m(ax|in)"
    r"|gesamt|summe|totale|totaal|somme|suma|итого|合[計计]"
    r"|(row|col|column)s? ?(total|sum|mean|average|avg|min|max|minim(um|a)|maxim(um|a))s?"
    r"|(total|sum|mean|average|avg|min|max|minimum|maximum) (of |in |per )?(the |each )?(row|col|column)s?"
)
_LIKELY = re.compile(
    r"\b(totals?|sums?|means?|averages?|avg|median|min|max|\w*minim(um|a|o)|\w*maxim(um|a|o)|overall|rank"
    r"|std|stdev|expect(ed|ation)|prob|probabilit(y|ies)|mittel\w*|\w*schnitt|moyenne|promedio)\b"
    r"|^(hurwicz|laplace|savage|emv|eol|δ|diff|difference)\b"
    r"|^(row |col |column )?(all|worst|best|lowest|highest|tier|score|points|pts|sd|security|wins|weighted"
    r"|guaranteed?|floor|ceiling|media|range?|ev|win ?(rate|pct)|count|games|samples|trials|(optimal )?mix)"
    r"( case| level| payoff| outcome| value| result| matchup)*$"
)
_IDENTIFIER = re.compile(r"#|id|index|n[or]\.|nr|unnamed: 0|level_0|#? ?params\b.*", re.IGNORECASE)
_COUNT = re.compile(r"n|(n|num|no of|number of) ?(games|obs|runs|trials|samples)|obs")
_FACT = re.compile(rf"{_COUNT.pattern}|runs|played|elo|rating|seed|pos")
_CHANCE = re.compile(r"pr?\(|prob|prior|weight|likelihood|chance|freq|wahrsch", re.IGNORECASE)
_SPREAD = re.compile(r"±|\+/?-|(\b|_)(sd|std|stdev|stderr|sem?|err|error|ci|deviation)(\b|_)", re.IGNORECASE)
_MOST_MARGINS, _MOST_LINES, _LONGEST_LINE = 8, 12, 2000


def is_sure(name: str) -> bool:
    """Whether nobody would call a strategy so."""
    return bool(_SURE.fullmatch(plain(name) or name.strip()))


def is_likely(name: str) -> bool:
    """Whether the name suits a margin, though perhaps a strategy too, as `Average` does."""
    return is_sure(name) or bool(
        _LIKELY.search(plain(name.replace("%", " pct"))) or _IDENTIFIER.fullmatch(name)
    )


class Found(NamedTuple):
    """The margins on one side, and the evidence for them."""

    positions: tuple[int, ...] = ()
    names: tuple[str, ...] = ()
    chance: float = 1.0
    """About how often ordinary payoffs would show the same arithmetic."""
    is_named: bool = False
    """Whether one has both a margin's arithmetic and a margin's name."""
    stands_out: bool = False
    """Whether their names break the pattern of the others."""
    matters: bool = False
    """False if the lines are too few to tell, or if these are dominated and cannot change the value."""

    def is_suspect(self, joint: float) -> bool:
        """Whether to speak of them. `joint` is the chance of both sides' arithmetic together."""
        is_rare = self.chance < (0.2 if self.stands_out else 0.015) or joint < 1e-3
        return self.is_strong(joint) or is_rare or any(map(is_likely, self.names))

    def is_strong(self, joint: float) -> bool:
        """Whether to stop. Without a name, or with one of a series such as `c4`, only a rare chance does."""
        is_worded = any(self.names) and not any(re.search(r"\d|^.?$", name) for name in self.names)
        is_rare = self.matters and self.chance < 1 and joint < (0.002 if is_worded else 1e-7)
        return (
            self.is_named
            or any(map(is_sure, self.names))
            or (self.stands_out and self.chance < 0.05)
            or is_rare
        )


class _Side:
    """The first lines of a table, each of which runs across the margins."""

    def __init__(self, names: list[str], others: list[str], lines: dict[int, list[str]], sign: int) -> None:
        self.names, self.others, self.sign = names, others, sign
        self.cells = lines
        self.width = len(next(iter(lines.values()), ()))
        self.lines = {
            at: list(map(estimate, line)) for at, line in lines.items() if self.width <= _LONGEST_LINE
        }

    def name(self, at: int) -> str:
        return self.names[at] if self.names else ""

    @cached_property
    def square(self) -> int:
        """The size of the fair chart of matchups that the table starts with, if any."""
        size = len(
            list(takewhile(lambda pair: folded(pair[0]) == folded(pair[1]), zip(self.names, self.others)))
        )
        shown = range(min(size, len(self.lines)))
        sums = {round(self.lines[a][b] + self.lines[b][a], 6) for a in shown for b in shown if a <= b}
        return size if len(shown) > 2 and len(sums) == 1 and len(set(self.lines[0][:size])) > 1 else 0

    def named(self) -> list[int]:
        """The columns at either end that have a margin's name."""
        ends = (range(min(3, self.width - 1)), range(self.width - 1, 0, -1)[:_MOST_MARGINS])
        return sorted({at for end in ends for at in takewhile(lambda at: is_likely(self.name(at)), end)})

    def mix(self, count: int, names: list[str]) -> Found | None:
        """The last or first of `count` lines, if it holds probabilities, alone or under such a name."""
        for at in (count - 1, 0) if 2 < count == len(self.lines) else ():
            line, name = self.lines[at], names[at] if names else ""
            others = (x for other in self.lines if other != at for x in self.lines[other])
            is_varied = len(set(line)) > 2 - is_odd(name, names[:at] + names[at + 1 :])
            is_alone = is_varied and (name or at) and not any(0 < abs(x) < 1 for x in others)
            if _is_mix(line) and (is_alone or _CHANCE.match(name)):
                return Found((at,), (name,), chance=0.01)
        return None

    def with_facts(self, found: Found) -> Found:
        """Add the columns at either end, such as `n`, or `Elo` if it counts from 1 or exceeds all payoffs."""
        known = found if found.is_suspect(1) else Found()
        ends = {0, 1, self.width - 1} if len(self.names) > 2 else set()
        named = {at for at in ends if is_likely(self.names[at]) or _FACT.fullmatch(plain(self.names[at]))}
        outer = {*named, *known.positions}
        inner = [x for line in self.lines.values() if named for at, x in enumerate(line) if at not in outer]
        for at in sorted(named - set(known.positions)) if len(inner) > 3 else ():
            is_count = len(self.lines) > 2 and counts_from([line[at] for line in self.cells.values()], 1)
            least = 0 if self._is_called_count(at) else max(inner)
            if is_count or all(x[at] > least and x[at].is_integer() for x in self.lines.values()):
                positions = tuple(sorted([*known.positions, at]))
                names, chance = tuple(map(self.name, positions)), min(known.chance, 0.01)
                found = known = known._replace(positions=positions, names=names, chance=chance)
        return found

    def off_scale(self) -> Found | None:
        """A column at either end, such as years, that lies far from all others and is not named like them."""
        lines = [list(map(abs, line)) for line in self.lines.values()] if len(self.names) > 2 else []
        for at in (0, self.width - 1) if len(lines) > 2 else ():
            own, inner = {line[at] for line in lines}, range(not at, self.width - bool(at))
            others = [x for line in lines for x in line[inner.start : inner.stop]]
            low, high = min(others), max(others)
            # A timid strategy is common enough, and if it is dominated it cannot change the value.
            is_small = all(3 * x < low for x in own) and not self._is_dominated(at, inner, list(self.lines))
            is_far = is_small or all(x > 3 * high > 0 for x in own)
            if is_far and len(own) > 2 and not is_in_series(self.names[at], self.names):
                return Found((at,), (self.names[at],), chance=0.01)
        return None

    def _is_called_count(self, at: int) -> bool:
        """`n` is, unless it is a letter among letters, as in `y`, `n` or `N`, `NE`, `E`."""
        name, others = self.names[at], self.names[:at] + self.names[at + 1 :]
        is_letter = any(len(x) < 3 and x.isalpha() and x.islower() == name.islower() for x in others)
        return bool(_COUNT.fullmatch(plain(name))) and (not is_letter or is_odd(name, others))

    def search(self, skipped: Collection[int]) -> Found:
        """The likeliest margins, on the evidence of the lines that are not skipped."""
        named, lines = self.named(), [at for at in self.lines if at not in skipped]
        starts = range(1 + len(list(takewhile(named.__contains__, range(3)))))
        # Without a margin's name or a chart of matchups, `_judged` accepts at most two columns.
        is_plain = not self.square and not any(map(is_likely, self.names[:3] + self.names[-_MOST_MARGINS:]))
        stops = range(max(2, self.width - (2 if is_plain else _MOST_MARGINS)), self.width + 1)
        tried = (self._judged(range(a, b), lines) for a in starts for b in stops if 2 <= b - a < self.width)
        _, best = min(filter(None, tried), default=(1.0, Found()), key=lambda pair: pair[0])
        if not best.positions and len(named) < self.width - 1:
            is_first = is_sure(self.name(0)) or _IDENTIFIER.fullmatch(self.name(0))
            positions = tuple(at for at in named if at or is_first)
            return Found(positions, tuple(map(self.name, positions)))
        return best

    def _judged(self, inner: range, lines: list[int]) -> tuple[float, Found] | None:
        """The columns around `inner` as margins, and a score that is lower the better they fit."""
        outer = [*range(inner.start), *range(inner.stop, self.width)]
        chances = self._chances(outer, inner, lines)
        matched = [at for at in outer if chances[at] is not None]
        unexplained = [at for at in outer if at not in matched and not is_likely(self.name(at))]
        is_extra = inner == range(self.square)
        is_named = any(is_likely(self.name(at)) for at in matched)
        if is_extra and any(map(self._is_apart, outer)):
            matched, is_named = outer, True
        if not matched or ((unexplained or len(outer) > 2) and not (is_named or is_extra)):
            return None
        chance = prod(filter(None, chances.values()))
        stands_out = is_extra or self._stands_out(inner, matched)
        matters = len(lines) > 2 and not all(self._is_dominated(at, inner, lines) for at in outer)
        found = Found(tuple(outer), tuple(map(self.name, outer)), chance, is_named, stands_out, matters)
        named = sum(is_likely(self.name(at)) for at in outer)
        return chance * 10.0 ** (2 * len(unexplained) - 3 * named - 3 * is_extra), found

    def _chances(self, outer: list[int], inner: range, lines: list[int]) -> dict[int, float | None]:
        """For each outer column that follows from the inner ones, how likely that is by luck."""
        chances: dict[int, float | None] = dict.fromkeys(outer)
        rows = [list(filter(isfinite, self.lines[at][inner.start : inner.stop])) for at in lines]
        if not lines or not all(rows):
            return chances
        guesses = list(_summaries(rows, [self._without_mirror(at, inner) for at in lines]))
        for column in outer:
            shown = [self.lines[at][column] for at in lines]
            if all(map(isfinite, shown)):
                step = min(_step(self.cells[at][column]) for at in lines)
                for guess, slack in guesses:
                    if all(abs(a - b) <= step * slack + 1e-9 * abs(b) for a, b in zip(guess, shown)):
                        chances[column] = _chance_of(shown, step, Counter(x for row in rows for x in row))
                        break
        return chances

    def _without_mirror(self, line: int, inner: range) -> list[float]:
        cells = self.lines[line][inner.start : inner.stop]
        return cells[:line] + cells[line + 1 :]

    def _stands_out(self, inner: range, matched: list[int]) -> bool:
        """As `Floor` does after `B1` and `B2`, or an empty name after others."""
        shapes = {shape(self.name(at)) for at in inner}
        outside = {shape(self.name(at)) for at in matched}
        return (len(shapes) == 1 and not outside & shapes) or (outside == {""} and "" not in shapes)

    def _is_apart(self, column: int) -> bool:
        """Whether a column after the chart of matchups is on another scale."""
        lines = list(self.lines.values())[: self.square]
        inside = [x for line in lines for x in line[: self.square]]
        return all(not min(inside) <= line[column] <= max(inside) for line in lines)

    def _is_dominated(self, column: int, inner: range, lines: list[int]) -> bool:
        rows = [self.lines[at] for at in lines]
        return any(all(self.sign * (row[column] - row[other]) >= 0 for row in rows) for other in inner)


def _chance_of(shown: list[float], step: float, counts: Counter[float]) -> float:
    """About how often numbers like the counted ones come out as just these."""
    low, high = min(counts), max(counts)
    if len(set(shown)) == 1 and low <= shown[0] <= high:
        return 1.0
    evenly = step / (max(high, *shown) - min(low, *shown) + step)
    if len(counts) < 6 and all(x in counts for x in shown):  # among so few values, extremes are often alike
        evenly = max(evenly, 0.7 if len(counts) < 4 else 0.35)
    outside = sum(not low - step <= x <= high + step for x in shown)
    return max(1e-100, 0.3**outside * prod(max(evenly, (counts[x] - 1) / counts.total()) for x in shown))


def _summaries(
    rows: list[list[float]], off_diagonal: list[list[float]]
) -> Iterator[tuple[Sequence[float], float]]:
    """What a margin may hold, and by how much of its last digit rounding may have moved it."""
    for lines in (rows, off_diagonal):
        yield list(map(sum, lines)), 0
        yield [sum(line) / len(line) for line in lines], 0.501
        yield list(map(min, lines)), 0
        yield list(map(max, lines)), 0
    if len(rows[0]) > 2:
        yield list(map(median, rows)), 0
    totals = list(map(sum, rows))
    if len(totals) > 2:
        yield [1 + sum(other > total + 1e-9 for other in totals) for total in totals], 0


def _step(cell: str) -> float:
    """What the last digit that a cell shows is worth."""
    if "/" in cell:
        return estimate("1/" + cell.partition("/")[2].lstrip("-"))
    places = re.search(r"[.,]([0-9]{1,12})", cell)
    return 10.0 ** -(len(places[1]) if places else 0) / (100 if cell.endswith("%") else 1)


def shape(name: str) -> str:
    """What the names of one series share: `B#` for `B1` and `B2`."""
    return (
        "letter"
        if len(name) == 1 and name.isascii() and name.isalpha()
        else re.sub("[0-9]+", "#", name[:100])
    )


def is_in_series(name: str, names: list[str]) -> bool:
    """Whether another of the names has the shape of this one, as `r2` has of `r1`."""
    return list(map(shape, names)).count(shape(name)) > 1


def is_odd(name: str, others: list[str]) -> bool:
    """Whether a name breaks the pattern of the others, as `x` does that of `r1`, `r2` or of `a`, `b`."""
    shapes = set(map(shape, others))
    if shapes == {"letter"} == {shape(name)}:
        letters = "".join(others)
        is_run = ascii_lowercase.startswith(letters.lower())
        return is_run and not ascii_lowercase.startswith((letters + name).lower())
    is_capital = name[:1].isupper() and all(other[:1].islower() for other in others)
    return is_capital or (len(shapes) == 1 and shape(name) not in shapes)


def find(chart: Chart) -> tuple[Found, Found]:
    """The rows and the columns that look like margins."""
    rows = {at: row.cells for at, row in enumerate(chart.body[:_MOST_LINES])}
    columns = {at: [row.cells[at] for row in chart.body] for at in range(len(rows[0]))[:_MOST_LINES]}
    down = _Side(chart.labels, chart.columns, columns, -1)
    across = _Side(chart.columns, chart.labels, rows, 1)
    below, beside = _both(down, across) if chart.is_matrix else (down.search(()), Found())
    if chart.is_matrix:
        below = _deviations(chart.labels) or down.with_facts(below)
        below = (
            below
            if below.is_suspect(1)
            else across.mix(len(chart.body), chart.labels) or down.off_scale() or below
        )
        beside = _deviations(chart.columns) or across.with_facts(beside)
        beside = (
            beside
            if beside.is_suspect(1)
            else down.mix(across.width, chart.columns) or across.off_scale() or beside
        )
        if not below.is_suspect(1) or not beside.is_suspect(1):
            below, beside = _two_mixes(chart) or (below, beside)
    joint = below.chance * beside.chance
    return below if below.is_suspect(joint) else Found(), beside if beside.is_suspect(joint) else Found()


def _is_mix(line: list[float]) -> bool:
    """Whether the numbers may be rounded probabilities."""
    return abs(sum(line) - 1) < 0.011 and min(line) >= 0


def _two_mixes(chart: Chart) -> tuple[Found, Found] | None:
    """Both players' probabilities, in the last row and column of a solved game. They may meet in anything."""
    *rows, last = (row.cells for row in chart.body)
    lines = ([*map(estimate, cells)] for cells in (last[:-1], [x for row in rows for x in row[-1:]]))
    if not all(_is_mix(line) and max(line) < 1 for line in lines):
        return None
    if all(0 <= estimate(cell) <= 1 for row in rows[:_MOST_LINES] for cell in row[:-1]):
        return None
    return (
        Found((len(rows),), tuple(chart.labels[-1:]), chance=0.01),
        Found((len(last) - 1,), tuple(chart.columns[-1:]), chance=0.01),
    )


def _deviations(names: list[str]) -> Found | None:
    """Every second column, under a name such as `sd` or `±`."""
    positions = tuple(at for at, name in enumerate(names) if _SPREAD.search(name[:100]))
    if len(positions) < 2 or positions != tuple(range(1, len(names), 2)):
        return None
    return Found(positions, tuple(names[1::2]), is_named=True)


def _both(down: _Side, across: _Side) -> tuple[Found, Found]:
    """Where two margins meet, a cell may hold anything, so each side is judged without the other's."""
    beside = across.search(down.named())
    below = down.search(beside.positions if beside.is_suspect(1) else across.named())
    if below.is_suspect(1) and not beside.is_named:
        beside = across.search(below.positions)
    if not (below.is_named or beside.is_named):
        last_row, last_column = down.search([across.width - 1]), across.search([down.width - 1])
        is_both = max(last_row.chance, last_column.chance) < 1
        if is_both and last_row.chance * last_column.chance < below.chance * beside.chance:
            return last_row, last_column
    return below, beside


def describe(below: Found, beside: Found) -> str:
    """Such as `the row 'Total' and the last column`."""
    parts = []
    for found, noun in ((below, "row"), (beside, "column")):
        nouns = noun + "s" * (len(found.positions) > 1)
        if found.positions:
            parts.append(
                f"the {nouns} {some(list(found.names))}" if any(found.names) else f"the last {nouns}"
            )
    return " and ".join(parts)


def dropped(chart: Chart, reading: Reading) -> Chart:
    """The chart without its margins, if `--margins` says that it has some."""
    if not reading.margins:
        return chart
    below, beside = find(chart)
    if not below.positions and not beside.positions:
        raise BadInput(
            "--margins: no row or column looks like one; choose the payoffs with --cells, as in B2:D5"
        )
    reading.note(f"left out as margins: {describe(below, beside)}")
    return chart.keeping(
        [at for at in range(len(chart.body)) if at not in below.positions],
        [at for at in range(len(chart.body[0].cells)) if at not in beside.positions],
    )
