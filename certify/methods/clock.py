"""The time that a search may take, and the work that its proof may leave to the checker."""

import math
import os
import time
from contextlib import suppress
from functools import cache

from games.reading.limits import MAX_WORK, Meter

CHECK_RATE = 2 * 10**7
"""The checker's steps for each second of the time limit: who allows a long search will wait for a check."""
_USUAL_BYTES = 3 * 2**29  # about what a proof needs, if it fills the checker's default caps on memory
_ASSUMED_BYTES = 2**33  # where the system does not tell its memory

NO_PROOF = "no tighter proof found"
"""The reason for a `Stop` when the bounds differ and no better witness is within reach."""
MORE_TIME = "; a longer time limit may help"


class Stop(Exception):
    """Ends a search early. The best bounds so far stand, and `reason` says why there are no better."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Clock:
    """A deadline that solvers and oracles share. Long loops call `check`."""

    def __init__(self, seconds: float | None = None) -> None:
        self.started = time.monotonic()
        self.allow(seconds)
        self.steps = max(MAX_WORK, int(CHECK_RATE * seconds)) if seconds and seconds < math.inf else MAX_WORK
        """The checker's limit for a run of this length. Moving the deadline does not change it."""

    @property
    def room(self) -> int:
        """As `steps`, for work that is held in memory: it may fill about half of the machine's."""
        return max(MAX_WORK, min(self.steps, MAX_WORK * machine_bytes() // (2 * _USUAL_BYTES)))

    def meter(self, steps: int | None = None) -> Meter:
        """For a proof of at most so many steps."""
        meter = Meter(self.steps if steps is None else steps)
        meter.room = self.room
        return meter

    def stretched(self, usual: int, most_times: int) -> int:
        """A cap on a certificate's size. It rises with `room`, but the file must stay within its limit."""
        return min(usual * self.room // MAX_WORK, usual * most_times)

    def allow(self, seconds: float | None) -> None:
        """Move the deadline to `seconds` from now; None removes it."""
        self.deadline = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def check(self) -> None:
        """Raise Stop if the time is up."""
        if time.monotonic() >= self.deadline:
            raise Stop("time limit")


@cache
def machine_bytes() -> int:
    """The memory of this machine, or of the container that this process is in."""
    size = _ASSUMED_BYTES
    with suppress(AttributeError, OSError, ValueError):
        size = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        with open("/sys/fs/cgroup/memory.max", encoding="ascii") as limit:
            size = min(size, int(limit.read()))
    return size
