"""Plays and proofs from the rule `sets`, for one Hider."""

from fractions import Fraction
from typing import Any

from certify.families.prec.float_sets import MOST_USERS, FloatSets, Sweep
from certify.families.prec.network import Network
from certify.methods.clock import Clock
from games.prec.problem import Problem
from games.prec.sets import MAX_HELD, Bill, parts_of
from games.reading.limits import Meter
from games.reading.numbers import json_number

_MOST_USES = 500_000  # locations and pairs, times users
_SLACK, _SPARE_WIDTH = 250, 3000  # ways a little above the best are those that the next Hider will need
_ROOM = MAX_HELD * 9 // 10  # the checker's count differs a little from the one in floats


class Sweeps:
    """A sweep raises Stop when the clock runs out."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.clock, meter = problem, clock, Meter()
        self.chosen, parts = parts_of(problem, meter)
        self.model = FloatSets([problem.weights[location] for location in self.chosen], parts)
        self.first_steps = self.spent = meter.spent
        """The checker's work before any set, and with those of the last sweep."""

    def network(self, ceiling: int, meter: Meter) -> Network | None:
        """All ways within the ceiling, and some near it. Raises TooLarge if the checker's meter would."""
        meter.spend(self.first_steps, "player1")
        network = self._swept(ceiling, ceiling, _SPARE_WIDTH, meter)
        self.spent = meter.spent
        return network

    def beam(self, total: int, width: int) -> Network | None:
        """Some ways that cost little more than `total`, or less."""
        return self._swept(-total, total, width, Meter())

    def _swept(self, ceiling: int, total: int, width: int, meter: Meter) -> Network | None:
        bill = Bill(self.model.exact_weights, self.model.parts, meter, _ROOM)
        sweep = Sweep(self.model, ceiling, total + total // _SLACK, width, bill, self.clock.check)
        return Network(self.chosen, sweep) if sweep.is_through else None

    def witness(self, total: int) -> dict[str, Any]:
        time = Fraction(total * self.problem.unit, sum(self.problem.weights))
        return {"rule": "sets", "time": json_number(time)}


def sweeps_for(problem: Problem, clock: Clock) -> Sweeps | None:
    """None if the Hider uses too many locations, or the numbers are too far apart for floats."""
    users, size = sum(map(bool, problem.weights)), len(problem.costs) + len(problem.precedence.arcs)
    if not 0 < users <= MOST_USERS or users * size > _MOST_USES:
        return None
    sweeps = Sweeps(problem, clock)
    return sweeps if sweeps.model.parts and sweeps.model.is_faithful else None
