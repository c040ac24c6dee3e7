"""PREC past the exact rule's reach: the Hider of the LP over pairs is often optimal, and is a good start."""

from typing import cast

import numpy as np

from certify.families.orders.replies import QUICK_STEPS
from certify.families.orders.solving import OrderSolver
from certify.families.prec.legal_orders import pairs_size
from certify.families.prec.relaxed_hider import relaxed_hider
from certify.methods.clock import Clock
from games.prec import Prec

_MAX_LP = 100_000


class PrecSolver(OrderSolver):
    def start(self) -> None:
        base, kept, lower = cast(Prec, self.game.base), self.game.kept, self.run.bounds[0] or 0
        total = sum(base.raw_costs)
        # A row that pays less than the value even when it is searched last is of no use to the Hider.
        self.useful = [row for row in self.useful if self.game.units[row] * total >= lower]
        self.columns.centre = self.spread(self.useful, np.ones(len(self.useful)))
        if self.plain.exact_steps(self.marked(self.useful)) <= QUICK_STEPS:
            return
        if pairs_size(base.precedence, [kept[row] for row in self.useful]) <= _MAX_LP:
            worth = self.columns.view.column([total] * len(kept))
            clock = Clock(0.2 * self.budget)
            if (
                shares := relaxed_hider(base, {kept[row]: worth[row] for row in self.useful}, clock)
            ) is not None:
                self.columns.centre = self.spread(self.useful, shares)
                return self.columns.prove(self.columns.centre, 0)
        super().start()
