"""The caps on memory follow the limit on steps."""

import pytest

from games.reading.errors import TooLarge
from games.reading.limits import MAX_WORK, Meter


@pytest.mark.parametrize(("limit", "most"), [(0, 30), (MAX_WORK, 30), (MAX_WORK * 7 // 2, 105)])
def test_room_rises_in_proportion_and_never_falls(limit, most):
    meter = Meter(limit)
    meter.hold(most, 30, "full")
    with pytest.raises(TooLarge, match="^full$"):
        meter.hold(most + 1, 30, "full")


def test_the_limit_needed_covers_both_work_and_the_most_that_was_held():
    meter = Meter(10 * MAX_WORK)
    assert meter.needed == 0
    meter.spend(5, "work")
    meter.hold(3, 3, "full")
    assert meter.needed == 5
    meter.hold(1, 0, "full")
    assert meter.needed == MAX_WORK
    meter.hold(7, 3, "full")
    meter.hold(4, 3, "full")
    assert meter.needed == 2_333_333_334
    meter.spend(3 * MAX_WORK, "work")
    assert meter.needed == 3 * MAX_WORK + 5
