"""The checker. Trusted: nothing is shown as proved until `verify` has accepted it."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

from certify.checker.certificate import Certificate, Ranges, parse_certificate
from certify.checker.sides import easy_side, hard_side
from games.catalogue import from_document
from games.comparing import first_difference
from games.game import Game
from games.reading import fields
from games.reading.errors import BadInput, Rejected, TooLarge
from games.reading.limits import MAX_WORK, Meter
from games.reading.numbers import abridged, limited_expansion, write_decimal
from games.reading.text import Source, decode, parse_json, read_bytes, source_name

_MOST_STEPS = 10**18


class _Bounds(NamedTuple):
    game: Game
    lower: Fraction
    upper: Fraction


class Proved(_Bounds):
    """What an accepted certificate proves: lower <= the value of game <= upper."""

    ranges: Ranges | None = None
    player2_ranges: Ranges | None = None
    """Each choice's least and greatest probability in an optimal strategy, if the certificate proves them."""
    steps: int = MAX_WORK
    """The least limit on steps under which it is accepted."""


@limited_expansion()
def check(
    certificate: Mapping[str, Any] | Source | None,
    *,
    game: Game | Mapping[str, Any] | Source | None = None,
    steps: object = None,
) -> Proved:
    """Check a certificate, using the trusted code alone.

    Args:
        certificate: A certificate as JSON data, or its path.
        game: If given, the certificate must be about this game. It may be a game, or the content or path of
            a JSON game file.
        steps: The limit on the checker's work, such as `3e10`. The default is `10**9`, and the limits on
            memory rise in proportion past that. It decides whether a check is tried, and never its verdict.

    Returns:
        What was proved, as the attributes `game`, `lower` and `upper`. The attributes `ranges` and
        `player2_ranges` are None unless the certificate proves them.

    Raises:
        Rejected: The certificate does not prove its claim, or is about another game.
        BadInput: It cannot be parsed, or is past a limit.
    """
    if certificate is None:
        raise BadInput("there is no certificate: a result that rests on a user's own code has none")
    most_steps, notes = read_steps(steps), list[str]()
    meant = None if game is None else _game_file(game, notes)
    with opened(certificate, notes) as document:
        claim = parse_certificate(document)
        if meant is not None:
            require_same_game(claim.game, meant)
        proved = verify(claim, most_steps)
    proved.game.notes += tuple(notes)
    return proved


def read_steps(steps: object) -> int:
    """A user's limit on steps."""
    return MAX_WORK if steps is None else fields.whole(steps, "steps", 1, _MOST_STEPS)


def require_same_game(stated: Game, meant: dict[str, Any]) -> None:
    """Raises Rejected, naming the first difference, unless `meant` is the file of the stated game."""
    if difference := first_difference(stated.document(), meant):
        place, one, other = difference
        raise Rejected(f"another game: {place} is {one} in the certificate, but {other} in the game given")


@contextmanager
def opened(source: object, notes: list[str]) -> Iterator[object]:
    """Parsed JSON, from a path or as it is given. Bad input within is blamed on the file."""
    if not isinstance(source, str | os.PathLike):
        yield source
        return
    try:
        with limited_expansion():
            yield parse_json(decode(read_bytes(source), notes))
    except BadInput as error:
        raise type(error)(f"{source_name(source)}: {error}") from None


def _game_file(source: object, notes: list[str]) -> dict[str, Any]:
    """The game as `document()` writes it. Regret is not worked out, since in a model that takes a solver."""
    if isinstance(source, Game):
        return source.document()
    with opened(source, notes) as document:
        given = fields.lower_keys(document, "the game")
        regret = {"regret": given.pop("regret")} if given.get("regret") is True else {}
        return from_document(given).document() | regret


def verify(certificate: Certificate, most_steps: int = MAX_WORK, option: str = "--steps") -> Proved:
    """Establish both bounds from the strategies alone, or raise Rejected. `option` sets `most_steps`."""
    meter = Meter(most_steps)
    try:
        return _established(certificate, meter)
    except TooLarge as error:
        if meter.needed > most_steps:
            raise TooLarge(f"{error}; a larger {option} allows more") from None
        raise


def _established(certificate: Certificate, meter: Meter) -> Proved:
    game, player1, player2, lower, upper, witness = certificate[:6]
    easy, where = easy_side(game, player2, meter)
    # The maximiser's strategy proves the lower bound, and the minimiser's the upper.
    if game.sign > 0:
        _require(easy <= upper, "upper", upper, f"player2 concedes{where}", easy)
    else:
        _require(easy >= lower, "lower", lower, f"player2 gets{where}", easy)
    hard = hard_side(game, player1, witness, meter)
    if game.sign > 0:
        _require(hard >= lower, "lower", lower, "player1 is proved to guarantee only", hard)
    else:
        _require(hard <= upper, "upper", upper, "player1 is proved to hold the payoff only to", hard)
    proved = Proved(game, lower, upper)
    if certificate.ranges is not None or certificate.player2_ranges is not None:
        from certify.checker.ranges import verify_ranges

        proved.ranges, proved.player2_ranges = verify_ranges(certificate, meter)
    proved.steps = meter.needed
    return proved


def _require(holds: bool, key: str, claimed: Fraction, finding: str, computed: Fraction) -> None:
    if not holds:
        miss = write_decimal(abs(claimed - computed), 3)
        raise Rejected(
            f"{key}: claimed {abridged(claimed)}, but {finding} {abridged(computed)} (off by {miss})"
        )
