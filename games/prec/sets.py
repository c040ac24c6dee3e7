"""The rule `sets`: the cheapest way to each set of unpaid parts, dropping those that must reach a ceiling."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from games.prec.exact import users_of
from games.prec.problem import Problem
from games.prec.shares import Part, Sharer, Shares
from games.reading import fields
from games.reading.limits import Meter
from games.reading.numbers import Exact, bit_size

MAX_HELD = 25_000_000
"""The most users and unpaid parts, summed over the sets that are kept. It bounds the memory."""


class Bill:
    """What the sets cost. `parts` counts their unpaid parts, and `uses` counts those parts' users."""

    def __init__(self, weights: Sequence[int], parts: Sequence[Part], meter: Meter, room: int) -> None:
        self.meter, self.room, self.users, self.held = meter, room, len(weights), 0
        self.bits = bit_size(weights) + bit_size([part.cost for part in parts]) + len(parts)
        uses = [0] * len(weights)
        for part in parts:
            for user in part.users:
                uses[user] += len(part.users)
        self.per_test = 20 + 2 * self.users + max([0, *uses]) // 2

    def test(self, sets: int) -> None:
        self.meter.spend(sets * self.per_test, "player1", self.bits)

    def share(self, sets: int, parts: int, uses: int) -> None:
        self.meter.spend(sets * (40 + 8 * self.users) + 8 * parts + 4 * uses, "player1", self.bits)

    def keep(self, sets: int, parts: int, uses: int) -> None:
        self.meter.spend(sets * (self.per_test + 4 * self.users) + uses, "player1", self.bits)
        self.held += (sets * (10 + self.users) + parts) * (1 + self.bits // 1024)
        self.meter.hold(self.held, self.room, "player1: too many sets stay below the witness's time")


class _Kept(NamedTuple):
    """A set that was kept, as the sets one step on need it."""

    unpaid: int
    shares: Shares
    due: list[int]
    """For each user, the cost of its unpaid parts."""
    unfound: int
    """The weight of the users that have some."""


def bound(problem: Problem, witness: object, place: str, meter: Meter) -> Exact:
    time = fields.nonnegative(fields.record(witness, place, ("rule", "time"))["time"], f"{place}.time")
    ceiling = time * sum(problem.weights) / problem.unit
    chosen, parts = parts_of(problem, meter)
    weights = [problem.weights[location] for location in chosen]
    sweep = _Sweep(weights, parts, Bill(weights, parts, meter, MAX_HELD))
    times: list[Exact] = [ceiling, *sweep.least_time(ceil(ceiling))]
    return min(times)


def parts_of(problem: Problem, meter: Meter) -> tuple[list[int], list[Part]]:
    """The locations that have weight, and the costs that they need. A user is a position among the first."""
    count, size = sum(map(bool, problem.weights)), len(problem.costs) + len(problem.precedence.arcs)
    meter.spend(50 * count * size, "player1", count)
    chosen, users = users_of(problem)
    merged: dict[int, int] = {}
    for group, cost in zip(users, problem.costs):
        if group and cost:
            merged[group] = merged.get(group, 0) + cost
    return chosen, [Part(cost, _members(group)) for group, cost in merged.items()]


def _members(mask: int) -> list[int]:
    members = []
    while mask:
        members.append(last := mask.bit_length() - 1)
        mask ^= 1 << last
    return members


class _Sweep:
    def __init__(self, weights: Sequence[int], parts: Sequence[Part], bill: Bill) -> None:
        self.weights, self.parts, self.bill = weights, parts, bill
        self.sharer, self.needs = Sharer(weights, parts), [0] * len(weights)
        self.sizes = [len(part.users) for part in parts]
        for at, part in enumerate(parts):
            for user in part.users:
                self.needs[user] |= 1 << at

    def least_time(self, ceiling: int) -> list[int]:
        """The least weighted time of any order, if that is below the ceiling. Else nothing, or no less."""
        count = len(self.parts)
        start = self._kept((1 << count) - 1, self.sharer.share(range(count), [1] * len(self.weights)))
        layers: list[dict[int, tuple[int, _Kept]]] = [*({} for _ in range(count)), {start.unpaid: (0, start)}]
        while len(layers) > 1:
            layer = layers.pop()
            self.bill.test(len(layer))
            for unpaid, (time, last) in layer.items():
                if shares := self._shares(unpaid, last, ceiling - time):
                    here = self._kept(unpaid, shares)
                    for after, step in self._steps(last, here):
                        known = layers[after.bit_count()]
                        if after not in known or time + step < known[after][0]:
                            known[after] = time + step, here
        return [time for time, _ in layers[0].values()]

    def _shares(self, unpaid: int, last: _Kept, spare: int) -> Shares | None:
        """A set's own shares; None if these, or those of the set before, show that the rest takes `spare`."""
        rest, loads = self.sharer.bound(last.shares, _members(last.unpaid ^ unpaid))
        if rest >= spare:
            return None
        listed = [at for at in last.shares.parts if unpaid >> at & 1]
        uses = sum(map(self.sizes.__getitem__, listed))
        self.bill.share(1, len(listed), uses)
        shares = self.sharer.share(listed, self.sharer.pulls(listed, loads))
        if self.sharer.bound(shares, ())[0] >= spare:
            return None
        self.bill.keep(1, len(listed), uses)
        return shares

    def _kept(self, unpaid: int, shares: Shares) -> _Kept:
        due = [0] * len(self.weights)
        for at in shares.parts:
            cost, users = self.parts[at]
            for user in users:
                due[user] += cost
        return _Kept(unpaid, shares, due, sum([weight for weight, cost in zip(self.weights, due) if cost]))

    def _steps(self, last: _Kept, here: _Kept) -> Iterator[tuple[int, int]]:
        """Each next set and the step's time, unless the step would have been better before the last one."""
        paid = sum([self.parts[at].cost for at in _members(last.unpaid ^ here.unpaid)])
        found = last.unfound - here.unfound
        for weight, needs, cost, earlier in zip(self.weights, self.needs, here.due, last.due):
            if cost and weight * (paid + cost - earlier) <= found * cost:
                yield here.unpaid & ~needs, cost * here.unfound
