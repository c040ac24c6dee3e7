"""From the layers of the exact rule's programme back to the steps of a cheapest way through them."""

from collections.abc import Iterable

from certify.methods.clock import Clock
from games.reading.numbers import Exact
from games.rules.subsets import Layer, Programme, layers

_UNTIMED_STEPS = 2_000_000  # so little work is done even after the deadline


def cheapest_steps(programme: Programme, clock: Clock) -> list[int]:
    """The member that each step adds or removes; [] if every way was dropped. Raises TooLarge or Stop."""
    tables, meter = [], programme.allowance.meter

    def timed_steps(here: int, cost: Exact) -> Iterable[tuple[int, Exact]]:
        if meter.spent > _UNTIMED_STEPS:
            clock.check()
        return programme.steps(here, cost)

    for layer in layers(programme._replace(steps=timed_steps)):
        if not layer:
            return []
        tables.append(layer)
    return traced_steps(programme, tables)


def traced_steps(programme: Programme, tables: list[Layer]) -> list[int]:
    """The same from all the layers, of which the last is not empty."""
    members, (reached,) = [], tables.pop().items()
    for layer in reversed(tables):
        for member in range(programme.length):
            before = reached[0] ^ 1 << member
            if before in layer and reached in programme.steps(before, layer[before]):
                members.append(member)
                reached = before, layer[before]
                break
    return members[::-1]
