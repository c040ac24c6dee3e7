"""KBOX's exact rule. Every set of boxes can be opened first, so one flat table holds the programme."""

from collections.abc import Mapping, Sequence

from games.reading.limits import MAX_VECTOR_BITS, Meter
from games.reading.numbers import bit_size
from games.rules.subsets import subset_sums

Hidden = Mapping[tuple[int, ...], int]
"""The positive weight of each set of boxes in which the objects may be."""


def boxes_in_use(hidden: Hidden) -> list[int]:
    """The boxes that may hold an object, ascending."""
    return sorted({box for boxes in hidden for box in boxes})


def pay(boxes: int, weight: int, costs: Sequence[int], meter: Meter) -> None:
    """Pay for the table of so many boxes, given the total weight."""
    bits = weight.bit_length() + bit_size(costs)
    refusal = f"player1: the exact rule cannot hold {bits:,} bits for each subset of {boxes:,} boxes"
    meter.hold((bits + 400) << boxes, MAX_VECTOR_BITS, refusal)
    meter.spend((3 + bit_size(costs) // 64) * boxes << boxes, "player1", bits)


def least_times(hidden: Hidden, costs: Sequence[int], meter: Meter) -> list[int]:
    """For each set of opened boxes, the least weighted time that the search still takes.

    Bit i of a set's number stands for the i-th box in use. No other box is worth opening early.
    """
    used = boxes_in_use(hidden)
    pay(len(used), sum(hidden.values()), costs, meter)
    bit = {box: 1 << at for at, box in enumerate(used)}
    by_mask = {sum(bit[box] for box in boxes): weight for boxes, weight in hidden.items()}
    found = subset_sums(by_mask, len(used))
    least, moves = [0] * len(found), [(bit[box], costs[box]) for box in used]
    for opened in reversed(range(len(found) - 1)):
        unfound = found[-1] - found[opened]
        least[opened] = min([cost * unfound + least[opened | box] for box, cost in moves if not opened & box])
    return least
