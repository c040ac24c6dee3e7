"""Tolls that add up to a play's time exactly, from ones that come within rounding of it.

Against an optimal Hider millions of sets may tie, and tolls that fall short by any amount drop none of them.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from certify.families.exp.tolls import written_tolls
from certify.methods.clock import Clock
from certify.methods.exact.elimination import Factors
from certify.methods.exact.float_programme import FloatProgramme
from certify.methods.exact.programme import Column, Programme
from games.exp import Exp, tolls
from games.reading.limits import Meter
from games.reading.numbers import clear_ratios

_TOTAL = 1000  # in the units that HiGHS sees
_TOLERANCE = 1e-7


def exact_tolls(
    game: Exp, weights: Sequence[int], witness: dict[str, Any], total: int, clock: Clock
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
    basic = _float_basis(columns, rooms, total, clock) if columns else None
    if basic is None:
        return None
    kernel = {at: {row: mpq(1) for row in columns[at] if ~row not in basic} for at in basic if at >= 0}
    amounts = Factors(kernel, clock.check).combination(dict(enumerate(map(mpq, rooms))))
    whole, denominator = clear_ratios([(int(x.numerator), int(x.denominator)) for x in amounts.values()])
    paid = [(amount, witness["tolls"][at][1]) for at, amount in zip(amounts, whole) if amount > 0]
    return written_tolls(game.unit / (denominator * sum(weights)), paid, witness["parts"].__getitem__)


def _float_basis(columns: list[list[int]], rooms: list[int], total: int, clock: Clock) -> set[int] | None:
    """The basic variables of the heaviest packing, if that weighs `total`."""
    programme = Programme(
        columns=[Column(-1, dict.fromkeys(rows, 1)) for rows in columns],
        constraints=[(None, Fraction(_TOTAL * min(room, 2 * total), total)) for room in rooms],
    )
    floats = FloatProgramme(programme, clock)
    optimum = floats.solve_afresh(clock.check)
    return set(floats.basis().basic) if optimum and optimum.levels.sum() >= _TOTAL - _TOLERANCE else None
