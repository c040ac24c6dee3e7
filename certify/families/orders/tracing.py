"""From the layers of the exact rule's programme back to the steps of a cheapest way through them."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from certify.methods.clock import Clock
from games.reading.numbers import Exact
from games.rules.subsets import Layer, Programme, layers

T = TypeVar("T")

_UNTIMED_STEPS = 2_000_000  # so little work is done even after the deadline


def timed_layers(programme: Programme, clock: Clock) -> Iterator[Layer]:
    """The programme's layers. The deadline raises Stop even within one."""
    meter = programme.allowance.meter

    def timed(function: Callable[[int, Exact], T]) -> Callable[[int, Exact], T]:
        def call(here: int, cost: Exact) -> T:
            if meter.spent > _UNTIMED_STEPS:
                clock.check()
            return function(here, cost)

        return call

    is_hopeless = programme.is_hopeless and timed(programme.is_hopeless)
    return layers(programme._replace(steps=timed(programme.steps), is_hopeless=is_hopeless))


def cheapest_steps(programme: Programme, clock: Clock) -> list[int]:
    """The member that each step adds or removes; [] if every way was dropped. Raises TooLarge or Stop."""
    tables = []
    for layer in timed_layers(programme, clock):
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
