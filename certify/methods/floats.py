"""Between a game's exact numbers and floats, at any magnitude. What is lost only weakens a hint."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from games.game import Game
from games.reading.numbers import Exact

Floats = NDArray[np.float64]
Positions = NDArray[np.intp]

_LARGEST = Fraction(10**12)  # HiGHS refuses entries past 1e15
_NARROW_BITS = 24  # of units further apart, the least would lose its weight in rounding


def binary_scale(number: Exact) -> Fraction:
    """A power of two within a factor 2 of the number's size; 1 for 0."""
    return Fraction(2) ** (number.numerator.bit_length() - number.denominator.bit_length() if number else 0)


def as_floats(numbers: Sequence[int]) -> Floats:
    """Floats in about the proportions of integers of any size, the largest being at most 1."""
    top = max(numbers) or 1
    return np.array([number / top for number in numbers])


def clipped_floats(numbers: Iterable[Exact]) -> Floats:
    """The nearest floats that HiGHS takes."""
    listed = list(numbers)
    try:
        floats = np.array([number.numerator / number.denominator for number in listed])
    except OverflowError:
        floats = np.array([float(max(-_LARGEST, min(_LARGEST, number))) for number in listed])
    return floats.clip(-float(_LARGEST), float(_LARGEST))


def integer_shares(floats: Floats, bits: int = 52) -> list[int]:
    """Integers >= 0, not all 0, in about the proportions of floats that may be nonsense."""
    clean = np.nan_to_num(floats, nan=0.0, posinf=0.0, neginf=0.0).clip(0.0, None)
    top = clean.max()
    if not top:
        return [1] * len(clean)
    rounded = np.rint(clean / top * 2.0**bits)
    shares: list[int] = rounded.astype(np.int64).tolist() if bits < 63 else list(map(int, rounded))
    return shares


class FloatView:
    """A game's payoffs divided by `scale`, and negated if need be so that Player I maximises."""

    def __init__(self, game: Game, sample: Sequence[Exact]) -> None:
        """`sample` holds the raw payoffs of a typical play."""
        sizes = sorted(abs(unit * payoff) for unit, payoff in zip(game.units, sample) if unit and payoff)
        self.scale = game.sign * binary_scale(sizes[len(sizes) // 2] if sizes else 0)
        self._units = [unit / self.scale for unit in game.units]
        self._ordinary = all(not unit or 1e-150 < abs(unit) < 1e150 for unit in self._units)
        self._float_units = np.array([float(unit) for unit in self._units] if self._ordinary else [])
        largest = max(game.units) or 1
        self._relative_units = np.array([float(unit / largest) for unit in game.units])
        spread = int(largest / min(filter(None, game.units), default=1)).bit_length()
        self.is_wide = spread > _NARROW_BITS
        self._bits = min(52 + spread, 1000) if self.is_wide else 52

    def column(self, raw: Sequence[Exact]) -> Floats:
        """A play's payoffs, from its raw ones."""
        if self._ordinary and max(raw) < 1e150 and min(raw) > -1e150:
            column: Floats = np.array(raw, dtype=np.float64) * self._float_units
            return column.clip(-1e12, 1e12)
        return np.array([float(max(-_LARGEST, min(_LARGEST, u * p))) for u, p in zip(self._units, raw)])

    def weights(self, strategy: Floats) -> list[int]:
        """An oracle's weights for about this strategy of Player I."""
        return integer_shares(strategy * self._relative_units, self._bits)
