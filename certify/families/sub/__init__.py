"""Submodular search."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, cast

from certify.families.family import SearchFamily
from games.reading.errors import BadInput

if TYPE_CHECKING:
    from certify.families.generating import Generator
    from certify.families.statement import Statement
    from certify.families.symbolic import Symbolic
    from certify.methods.clock import Clock
    from certify.methods.responder import Responder
    from certify.methods.run import Run
    from games.sub import Sub


class SubFamily(SearchFamily["Sub"]):
    splits_work = True

    def responder(self, game: Sub, clock: Clock) -> Responder[Any]:
        from certify.families.sub.concave_replies import ConcaveResponder
        from certify.families.sub.replies import CoverageResponder, SubResponder

        special = {"concave": ConcaveResponder, "coverage": CoverageResponder}
        return special.get(game.function.form, SubResponder)(game, clock)

    def solve(self, run: Run) -> None:
        from certify.families.orders.solving import OrderSolver
        from certify.families.sub.concave_solving import ConcaveSolver

        is_concave = cast("Sub", run.game.base).function.form == "concave"
        (ConcaveSolver if is_concave else OrderSolver)(run, list(range(len(run.game.rows)))).solve()

    def generators(self) -> Mapping[str, Generator]:
        from certify.families.sub.generating import GENERATORS

        return GENERATORS

    def variables(self, document: Mapping[str, Any]) -> dict[str, Any]:
        return super().variables(document["function"])

    def costs(self, game: Sub) -> dict[str, dict[str, Fraction]]:
        return {
            "cost alone": {row: unit * raw for row, unit, raw in zip(game.rows, game.units, game.ideal())}
        }

    def statement(self, game: Sub) -> Statement:
        from certify.families.sub.statement import statement

        return statement(game)

    def symbolic(self, game: Sub) -> type[Symbolic]:
        from certify.families.sub.symbols import SymbolicConcave, SymbolicCoverage

        if game.function.form == "table":
            raise BadInput(
                "a table function has no costs for a formula to be in; coverage and concave functions do"
            )
        return SymbolicCoverage if game.function.form == "coverage" else SymbolicConcave
