"""Tolls that add up to a play's time exactly, from ones that come within rounding of it.

Against an optimal Hider millions of sets may tie, and tolls that fall short by any amount drop none of them.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import highspy
import numpy as np
from flint import fmpz_mat

from certify.methods.highs import new_model, optimise_unsliced
from games.exp import Exp, tolls
from games.reading.limits import Meter
from games.reading.numbers import json_number

_MOST_BASIC = 2500  # FLINT's solve is dense, and cannot be interrupted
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
    if basis is None or not 0 < len(basis[0]) == len(basis[1]) <= _MOST_BASIC:
        return None
    tight, basic = {row: at for at, row in enumerate(basis[0])}, basis[1]
    kernel = fmpz_mat(len(basic), len(basic))
    for at, toll in enumerate(basic):
        for row in tight.keys() & columns[toll]:
            kernel[tight[row], at] = 1
    try:
        amounts, denominator = kernel.solve(fmpz_mat([[rooms[row]] for row in tight])).numer_denom()
    except ZeroDivisionError:
        return None
    paid = [(int(x), witness["tolls"][toll][1]) for toll, x in zip(basic, amounts.entries()) if x > 0]
    used = {part: at for at, part in enumerate({n: n for _, payers in paid for n in payers.values()})}
    return {
        "rule": "tolls",
        "unit": json_number(game.unit * Fraction(1, int(denominator) * sum(weights))),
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
