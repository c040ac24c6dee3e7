"""The best Hider may be out of reach of a proof, so look for one who can be proved to do well."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from certify.families.orders.few_rows import FewRows
from certify.families.orders.replies import CHECK_STEPS, STEP_SECONDS, OrderResponder
from certify.methods.exact.column_generation import ColumnGeneration
from certify.methods.run import Run

_MANY_ROWS = 32
_STRIDE = 4
_PATIENCE = 6  # turns without a gain, each longer than the last
_WORTH_A_PROOF, _HOPELESS = Fraction(1001, 1000), Fraction(9, 10)


class Hiders:
    """A well-mixed Hider; the pool's own; and Hiders on ever more rows, for as long as that pays."""

    def __init__(
        self, run: Run, plain: OrderResponder[Any], columns: ColumnGeneration, useful: Sequence[int]
    ) -> None:
        self.run, self.plain, self.columns, self.useful = run, plain, columns, useful
        self.few, self.turns, self.idle = FewRows(run, plain, columns.view), 0, 0
        self.stride = _STRIDE
        """How many more rows the next Hider may have."""

    @property
    def may_gain(self) -> bool:
        return self.idle < _PATIENCE

    def renew(self) -> None:
        """Try everything again, in longer turns."""
        self.turns, self.idle, self.stride = 0, 0, _STRIDE

    def improve(self, seconds: float) -> None:
        before, self.turns = self.run.bounds[0], self.turns + 1
        if self.turns == 1 and len(self.useful) > _MANY_ROWS:
            self.plain.offer_mixed_hider(self.run, self.useful, 3 * seconds)
        if self.turns & (self.turns - 1) == 0 and self.turns not in (2, 4):
            self.columns.prove(self.columns.centre, seconds)
        self._on_few_rows(seconds)
        self.idle = self.idle + 1 if self.run.bounds[0] == before else 0

    def _on_few_rows(self, seconds: float) -> None:
        few, centre, size, before = self.few, self.columns.centre, self.few.size, self.run.bounds[0] or 0
        few.size = min(size + self.stride, len(self.useful) - 1) if size else 0
        estimate, strategy = few.search(sorted(self.useful, key=lambda row: -centre[row]), seconds)
        self.idle += estimate < before * _HOPELESS
        if estimate > before * _WORTH_A_PROOF:
            self.columns.prove(strategy, max(4 * seconds, 2 * CHECK_STEPS * STEP_SECONDS))
            if size and self.run.bounds[0] == before:
                few.size, self.stride = size, self.stride // 2
                return
        few.size = len(few.rows)
