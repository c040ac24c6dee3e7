"""Which columns hold what, in a table with one pairing of two strategies to a line."""

import re
from itertools import permutations
from math import factorial
from typing import NamedTuple

from certify.formats.tables.cells import Row, counts_from, estimate, is_name, is_number
from certify.formats.tables.roles import plain, role

_SEARCHED = 8
_SIDES = re.compile(
    r"(.*?) ?(?:1|a|i|one)\|\1 ?(?:2|b|ii|two)|i\|j|.*\|(?:opp(?:onent)?|vs|versus|against)\b.*"
    r"|row\b.*\|col(?:umn)?\b.*|home\b.*\|away\b.*|attack.*\|defen.*|hider\|searcher"
)
_PAYOFF = re.compile(
    r"\b(payoffs?|values?|scores?|utility|rewards?|results?|win ?(rate|pct|percent\w*|prob\w*)|wr)\b|^win$"
)


class Sides(NamedTuple):
    """The two columns that name the strategies."""

    one: int
    other: int
    chance: float
    """About how often two columns of ordinary payoffs would look so."""


def sides(names: list[str], body: list[Row]) -> Sides | None:
    """Two of the first columns that repeat their cells as the two sides of pairings do."""
    if len(body) < 3 or len(body[0].cells) < 3:
        return None
    columns = {at: [row.cells[at] for row in body] for at in range(min(_SEARCHED, len(body[0].cells)))}
    repeating = [at for at, cells in columns.items() if 1 < len(set(cells)) < len(cells)]
    found = []
    for one, other in permutations(repeating, 2):
        is_called = bool(names) and _are_called_sides(names, one, other)
        if one > other and not is_called:
            continue
        if is_name(columns[one][0]) and is_name(columns[other][0]):
            is_listing = all(is_name(cell) for at in (one, other) for cell in columns[at][:100])
            chance = 0.0 if is_listing and (is_called or not _has_labels(columns, one)) else 1.0
        elif is_called or (other == one + 1 and (one == 0 or len(body) > 8)):
            chance = _chance_of_grid(columns[one], columns[other], body, is_called)
        else:
            continue
        found.append((chance, not is_called, Sides(one, other, chance)))
    return min(found)[2] if found and min(found)[0] < 1 else None


def _are_called_sides(names: list[str], one: int, other: int) -> bool:
    """`p1` and `p2` are, unless there is a `p3`."""
    words = [plain(name) for name in names[:20]]
    is_series = sum(word[:-1] == words[one][:-1] for word in words) > 2
    return bool(_SIDES.fullmatch(f"{words[one]}|{words[other]}")) and not is_series


def _has_labels(columns: dict[int, list[str]], one: int) -> bool:
    """Whether each row has a name of its own, with payoffs between that and the repeated words."""
    return one > 1 and is_name(columns[0][0]) and is_number(columns[1][0])


def _chance_of_grid(ones: list[str], others: list[str], body: list[Row], is_called: bool) -> float:
    count, height, width = len(body), len(set(ones)), len(set(others))
    everyone = len({*ones, *others})
    counts = (height * width, everyone * (everyone - 1), everyone * (everyone - 1) // 2 if is_called else 0)
    if is_called and count >= 2 * height * width == 2 * len(set(zip(ones, others))):
        return 0.005  # each pairing several times, as with several seeds
    pairs = list(zip(ones, others)) if count in counts else []
    if not pairs and is_called and len(body[0].cells) == 3 and len(set(zip(ones, others))) == count:
        is_numbered = all(counts_from(sorted(set(ids), key=estimate), 0, 1) for ids in (ones, others))
        return 0.005 if is_numbered else 1.0  # a sparse listing
    if len(set(pairs)) < count or (count != height * width and any(a == b for a, b in pairs)):
        return 1.0
    if count > 30 or is_name(ones[0]) or is_name(others[0]):
        return 0.0
    numbers = [x for row in body for x in map(estimate, row.cells[:20]) if abs(x) < 1e9] or [0.0]
    is_whole = all(map(float.is_integer, numbers))
    span = max(len(set(numbers)), max(numbers) - min(numbers) + 1 if is_whole else 0)
    if not is_whole and all(cell.isdigit() for cell in ones + others):
        span *= 2
    if count != height * width and not is_called and span <= everyone:
        return 1.0  # such as the permutations of 1, 2, 3
    by_number = [(estimate(a), estimate(b)) for a, b in pairs]
    is_ordered = by_number in (sorted(by_number), sorted(by_number, key=lambda pair: pair[::-1]))
    free = sum(
        len(set(ids)) for ids in (ones, others) if not set(ids) <= set(map(str, range(len(set(ids)) + 1)))
    )
    chance = (2 if is_ordered else factorial(count)) * float(span) ** (free - 2 * count)
    return chance / 1000 if is_called else chance


def payoff_columns(names: list[str], body: list[Row], taken: tuple[int, int]) -> list[int]:
    """The columns that may hold the payoff: those so named if there are any, else all with numbers."""
    free = [at for at in range(len(body[0].cells)) if at not in taken]
    numeric = [
        at for at in free if (not names or names[at]) and any(is_number(row.cells[at]) for row in body[:100])
    ]
    exact = [at for at in numeric if names and role(names[at]) == "payoff"]
    return exact or [at for at in numeric if names and _PAYOFF.search(plain(names[at]))] or numeric or free
