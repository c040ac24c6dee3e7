"""Failures that cost a search only time or tightness. Whoever meets one says so, and it becomes a note."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_notes: ContextVar[tuple[list[str], ...]] = ContextVar("notes", default=())


@contextmanager
def noting(notes: list[str]) -> Iterator[None]:
    """Add each different failure within to `notes`, and to any that are being kept further out."""
    token = _notes.set((*_notes.get(), notes))
    try:
        yield
    finally:
        _notes.reset(token)


def note_highs_failure(cause: str) -> None:
    """HiGHS gave no usable answer."""
    note_failure(f"HiGHS failed ({cause}), which can cost time or tightness but never correctness")


def note_failure(note: str) -> None:
    for notes in _notes.get():
        if note not in notes:
            notes.append(note)
