"""Bounds on input and on the checker's work, so that the absurd is refused and not attempted."""

from games.reading.errors import TooLarge

MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 100
MAX_VALUES = 30_000_000
MAX_DIGITS = 1_000_000
MAX_EXPONENT = 100_000
MAX_EXPANSION = 5_000_000
"""The digits that one file's exponents may add in all, not counting those up to `FREE_EXPONENT`."""
FREE_EXPONENT = 500
MAX_ROWS = 1_000_000
MAX_VECTOR_BITS = 2 * 10**9
MAX_WORK = 10**9
"""The checker's limit on steps, unless the user sets another."""


class Meter:
    """Counts the checker's steps. A rule pays before it works, so a refusal comes early."""

    def __init__(self, limit: int = MAX_WORK) -> None:
        self.limit = limit
        self.spent = 0
        self.room = max(limit, MAX_WORK)
        """The caps on memory rise in proportion to this."""
        self.held = 0
        """The least limit whose caps allow all that was held."""

    @property
    def needed(self) -> int:
        """The least limit that allows all the work so far, and its memory."""
        return max(self.spent, self.held)

    def hold(self, amount: int, usual: int, refusal: str) -> None:
        """Make room for `amount` of something, of which the default limit allows `usual`."""
        if amount > usual:
            self.held = max(self.held, -(-amount * MAX_WORK // max(usual, 1)))
            if self.held > self.room:
                raise TooLarge(refusal)

    def spend(self, steps: int, what: str, bits: int = 0) -> None:
        """Pay for `steps` additions or multiplications on integers of `bits` bits."""
        size = bits // 1024
        self.spent += steps * (1 + size + size * size // 4)  # long products cost more than their length
        if self.spent > self.limit:
            raise TooLarge(f"{what}: checking would take more than the limit of {self.limit:,} steps")
