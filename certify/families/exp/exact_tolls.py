"""Tolls that add up to a play's time exactly, from ones that come within rounding of it.

Against an optimal Hider millions of sets may tie, and tolls that fall short by any amount drop none of them.
"""

from collections.abc import Callable, Sequence
from typing import Any

import highspy
import numpy as np

from certify.methods.exact.sparse import solve_sums
from certify.methods.highs import new_model, optimise_unsliced
from games.exp import Exp, tolls
from games.reading.limits import Meter
from games.reading.numbers import clear_denominators, json_number

_TOTAL = 1000  # in the units that HiGHS sees
_TOLERANCE = 1e-7


def exact_tolls(
    game: Exp, weights: Sequence[int], witness: dict[str, Any], total: int, tick: Callable[[], None]
) -> dict[str, Any] | None:
    """The same tolls with the best amounts, if floats say that those reach `total`. They are untested."""
    size = len(game.neighbours)
    debts: dict[tuple[int, int], int] = {}  # a row for each payer and arc
    columns = [
        [
            debts.setdefault((payer, arc), len(debts))
            for payer, part in toll.parts.items()
            for arc in part.arcs
            if not toll.members >> arc // size & 1
        ]
        for toll in tolls.read(game.network, witness["parts"], witness["tolls"], Meter(), 0)
    ]
    rooms = [weights[payer] * game.neighbours[arc // size][arc % size] for payer, arc in debts]
    scaled = [_TOTAL * min(room, 2 * total) / total for room in rooms]
    basis = _float_basis(columns, scaled, tick) if columns else None
    if basis is None:
        return None
    equations: dict[int, list[int]] = {row: [] for row in basis[0]}
    for toll in basis[1]:
        for row in equations.keys() & columns[toll]:
            equations[row].append(toll)
    amounts = solve_sums([(unknowns, rooms[row]) for row, unknowns in equations.items()], tick)
    whole, denominator = clear_denominators(list(amounts.values()))
    paid = [(amount, witness["tolls"][toll][1]) for toll, amount in zip(amounts, whole) if amount > 0]
    used = {part: at for at, part in enumerate({n: n for _, payers in paid for n in payers.values()})}
    return {
        "rule": "tolls",
        "unit": json_number(game.unit, denominator * sum(weights)),
        "parts": [witness["parts"][part] for part in used],
        "tolls": [[json_number(x), {name: used[n] for name, n in payers.items()}] for x, payers in paid],
    }


def _float_basis(
    columns: list[list[int]], rooms: list[float], tick: Callable[[], None]
) -> tuple[list[int], list[int]] | None:
    """The full rows and the basic columns of the heaviest packing, if that weighs `_TOTAL`."""
    model, count, rows = new_model(solver="ipm", presolve="on"), len(columns), np.concatenate(columns)
    starts = np.cumsum([0, *map(len, columns[:-1])])
    model.addRows(len(rooms), np.full(len(rooms), -np.inf), rooms, 0, [], [], [])
    bounds = np.zeros(count), np.full(count, np.inf)
    model.addCols(count, -np.ones(count), *bounds, len(rows), starts, rows, np.ones(len(rows)))
    if not optimise_unsliced(model, tick) or -model.getObjectiveValue() < _TOTAL - _TOLERANCE:
        return None
    basis, basic = model.getBasis(), highspy.HighsBasisStatus.kBasic
    return (
        [row for row, status in enumerate(basis.row_status) if status != basic],
        [column for column, status in enumerate(basis.col_status) if status == basic],
    )
