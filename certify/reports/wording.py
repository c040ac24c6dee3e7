"""The words for a result, which the terminal, HTML and LaTeX share. All of it is plain text."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import nlargest
from typing import Any, NamedTuple

from certify.checker.certificate import is_compact
from certify.families import family_of
from certify.families.telling import Telling
from certify.methods.clock import MORE_TIME, NO_PROOF
from certify.plays import MOST_IN_ORDER, short_names, told_apart
from certify.solving.result import Result
from certify.terminal import DOWN, UP, exact_decimal, is_short, rounded, show_number
from games.game import counted
from games.reading.numbers import write_decimal, write_number


class Table(NamedTuple):
    """A strategy for a reader. A strategy that is not listed has no rows, only a `remark`."""

    title: str
    headers: tuple[str, ...]
    rows: list[tuple[str, ...]]
    remark: str
    shares: Sequence[Fraction] = ()
    """Each row's probability, if the table is a strategy."""
    outline: Sequence[tuple[int, str]] = ()
    """Lines to follow the table, each with its depth."""
    words: int = 1
    """How many columns hold words. The others hold numbers."""


def title(result: Result) -> str:
    description = result.game.describe()
    return description[:1].upper() + description[1:]


def in_print(assumption: str) -> str:
    """With quotation marks where a terminal has backticks round the name of a function."""
    return re.sub(r"`(\w+)`", r"‘\1’", assumption)


def facts(result: Result) -> list[tuple[str, str]]:
    """The headline, as (label, text). An empty label continues the one above."""
    lines = [("Game", result.game.describe())]
    if result.value is not None:
        lines.append(("Value", show_number(result.value)))
    else:
        lines.append(("Value", f"at least {show_number(result.lower, DOWN)}"))
        lines.append(("", f"at most {show_number(result.upper, UP)}"))
        advice = MORE_TIME * (result.reason == NO_PROOF)
        lines.append(("Gap", f"{_gap(result.lower, result.upper)} ({result.reason}{advice})"))
    claim = (
        "both strategies are optimal" if result.value is not None else "the strategies secure these bounds"
    )
    if result.assumption is None:
        lines.append(("Proved", f"{claim}, checked in exact arithmetic"))
    else:
        lines.append(("Conditional", f"{claim}, on one assumption: {result.assumption}"))
    lines.extend(("" if at else "Unique", line) for at, line in enumerate(_uniqueness(result)))
    lines.append(
        ("Method", result.method + (f", {counted(result.rounds, 'round')}" if result.rounds else ""))
    )
    if result.guarantee is not None:
        lines.extend(("" if at else "Guarantee", line) for at, line in enumerate(result.guarantee.summary()))
    return lines


def _uniqueness(result: Result) -> list[str]:
    return [
        f"Player {player} has only one optimal strategy"
        if unique
        else f"Player {player} has many optimal strategies, and the most even one is shown"
        for player, unique in (("I", result.unique), ("II", result.player2_unique))
        if unique is not None
    ]


def _gap(lower: Fraction, upper: Fraction) -> str:
    name, gap = (
        ("upper/lower {} 1 +", upper / lower - 1) if lower > 0 else ("upper - lower {}", upper - lower)
    )
    return f"{name.format('=' if exact_decimal(gap, 3) else '<')} {rounded(gap, UP, 3)}"


def strategy_tables(result: Result, most_rows: int = 12, most_items: int = 12) -> list[Table]:
    """Each player's likeliest choices, in the figure's order: plays from the likeliest down."""
    family, game = family_of(result.game), result.game.base
    player1: Any = result.player1
    player2: Any = result.player2
    if isinstance(player1, dict) and not is_compact(player1):
        player1 = [(share, row) for row, share in player1.items()]
    if isinstance(player2, list) and family.play_names(game) is None:
        player2 = sorted(player2, key=lambda choice: choice[0], reverse=True)
    first, second = family.players
    return [
        _table(f"Player I ({first})", "choice", player1, most_rows, most_items, family.telling(game, 1)),
        _table(f"Player II ({second})", "play", player2, most_rows, most_items, family.telling(game, 2)),
        *_range_tables(result, most_rows),
    ]


def _range_tables(result: Result, most_rows: int) -> Iterator[Table]:
    """The choices whose probability is not the same in every optimal strategy."""
    for player, ranges in (("I", result.ranges), ("II", result.player2_ranges)):
        if loose := [(name, *ends) for name, ends in (ranges or {}).items() if ends[0] != ends[1]]:
            names, least, greatest = zip(*loose[:most_rows])
            is_rounded = not all(map(is_short, least + greatest))
            ends = (
                [rounded(end, direction, 6) if is_rounded else write_number(end) for end in column]
                for column, direction in ((least, DOWN), (greatest, UP))
            )
            rows = list(zip(told_apart(names, short_names(names)), *ends))
            remarks = [f"and {len(loose) - most_rows:,} more"] * (len(loose) > most_rows)
            remark = "; ".join(remarks + ["the ends are rounded outwards"] * is_rounded)
            title = f"Probabilities that differ between Player {player}'s optimal strategies"
            yield Table(title, ("choice", "least", "greatest"), rows, remark)


def _table(
    title: str,
    noun: str,
    mix: Sequence[tuple[Fraction, Any]] | dict[str, Any] | str,
    most_rows: int,
    most_items: int,
    telling: Telling,
) -> Table:
    if isinstance(mix, str):
        return Table(title, (), [], f"the strategy named {mix!r}, which has too many {noun}s to list")
    if isinstance(mix, dict):
        return _listing(title, telling.compact_noun, *telling.compact(mix, most_rows))
    shown = (
        mix
        if len(mix) <= min(most_rows, MOST_IN_ORDER)
        else nlargest(most_rows, mix, key=lambda choice: choice[0])
    )
    shares, plays = zip(*shown)
    left_out = 1 - sum(shares, Fraction(0))
    rest = exact_decimal(left_out, 3) or f"about {_probability(left_out, 3)}"
    remark = f"and {len(mix) - len(shown):,} more, with probability {rest} in all" * (len(shown) < len(mix))
    outline = telling.outline(max(mix, key=lambda choice: choice[0])[1])
    heading = [(0, f"The likeliest {noun} as a tree. Each line is a state, and the moves made from there.")]
    table = _listing(title, noun, list(zip(shares, telling.lines(plays, most_items))), remark)
    return table._replace(outline=outline and heading + [(depth + 1, x) for depth, x in outline])


def _listing(title: str, noun: str, lines: Sequence[tuple[Fraction, str]], remark: str) -> Table:
    """With fractions only if all of them are short enough to help."""
    shares = [share for share, _ in lines]
    if all(map(is_short, shares)):
        exact = [(text, write_number(share), _probability(share)) for share, text in lines]
        return Table(title, (noun, "probability", "decimal"), [*exact], remark, shares)
    rows = [(text, _probability(share)) for share, text in lines]
    remark = f"{remark}; all are rounded" if remark else "the probabilities are rounded"
    return Table(title, (noun, "probability"), [*rows], remark, shares)


def _probability(share: Fraction, digits: int = 6) -> str:
    """It reads 1 only if it is certain."""
    text = write_decimal(share, digits)
    return f"0.{'9' * digits}" if text == "1" and share < 1 else text
