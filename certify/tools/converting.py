"""A game as text: its game file, or a matrix of all its plays for Gambit, lrs or a spreadsheet."""

import json
import os
from collections.abc import Callable
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from certify.checker.certificate import parse_certificate
from certify.checker.checking import opened, read_steps, verify
from certify.families import family_of, responder_for
from certify.families.picks.replies import every_picks
from certify.files import write_atomically
from certify.formats import nfg_export
from certify.formats.limits import MAX_LISTED_PAYOFFS
from certify.formats.spreadsheet_safety import csv_cell
from games.game import Game, Play
from games.picks import Picks, with_rows
from games.reading import fields
from games.reading.errors import BadInput, TooLarge, quoted
from games.reading.numbers import write_number
from games.reading.text import Source

_MOST_PICKS = 10_000


class Listing(NamedTuple):
    """A game with every play listed, in which the row player maximises. Its value is the game's."""

    title: str
    players: tuple[str, str]
    rows: list[str]
    columns: list[str]
    payoffs: list[list[Fraction]]
    notes: tuple[str, ...]


def list_plays(game: Game) -> Listing:
    """Raises TooLarge unless the game is small. Where Player I minimises, Player II gets the rows."""
    inner, notes = with_rows(game), list[str]()
    rows, payoffs = _listed_picks(game, notes) if isinstance(game, Picks) else (list(game.rows), game.payoffs)
    is_listed = inner is game and family_of(game).play_names(game.base) is not None
    most = None if is_listed else MAX_LISTED_PAYOFFS // max(len(rows), inner.play_steps())
    plays = list(islice(responder_for(game).plays(), None if most is None else most + 1))
    if most is not None and len(plays) > most:
        raise TooLarge(
            f"the game has more than {most:,} plays, the limit for listing one of its size; write JSON"
        )
    names = list(
        fields.unique_names([_name(game.write_play(play)) for play in plays], "names of plays", notes)
    )
    by_play = [payoffs(play) for play in plays]
    if game.sign < 0:
        notes.append(
            "Player I minimises in this game, so Player II's plays are the rows, and the value is kept"
        )
        return Listing(game.describe(), ("Player II", "Player I"), names, rows, by_play, tuple(notes))
    by_row = [list(line) for line in zip(*by_play)]
    return Listing(game.describe(), ("Player I", "Player II"), rows, names, by_row, tuple(notes))


def _listed_picks(game: Picks, notes: list[str]) -> tuple[list[str], Callable[[Play], list[Fraction]]]:
    """The names of Player I's pure strategies, and what gives their payoffs against a play."""
    most = min(_MOST_PICKS, MAX_LISTED_PAYOFFS // len(game.inner.rows))
    listed = list(islice(every_picks(game), most + 1))
    if len(listed) > most:
        raise TooLarge(f"Player I has more than {most:,} pure strategies, the limit for listing; write JSON")
    taken = [[(row, amount) for row, amount in enumerate(amounts) if amount] for _, amounts in listed]

    def payoffs(play: Play) -> list[Fraction]:
        by_row = game.inner.payoffs(play)
        return [Fraction(sum(amount * by_row[row] for row, amount in terms)) for terms in taken]

    return list(fields.unique_names([_name(play) for play, _ in listed], "names of picks", notes)), payoffs


def _name(play: Any) -> str:
    if isinstance(play, dict):
        return f"[{'; '.join(f'{key}: {value}' for key, value in play.items())}]"
    return play if isinstance(play, str) else f"[{' '.join(play)}]"


def as_json(game: Game) -> str:
    """The game file, one key to a line."""
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in game.document().items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def save(game: Game, path: Source) -> None:
    """Write a game as a JSON file, which every command reads. The same game always gives the same bytes.

    Raises:
        BadInput: The game rests on a user's own code, or the file cannot be written.
    """
    if not isinstance(game, Game):
        raise BadInput(f"expected a game, found {quoted(game)}")
    if game.assumption is not None:
        raise BadInput("a game that rests on a user's own code has no file; build it with decision_game")
    if not isinstance(path, str | os.PathLike) or not os.fspath(path).lower().endswith(".json"):
        raise BadInput("path: expected the name of a .json file; `certify convert` writes the other formats")
    write_atomically(path, as_json(game))


def as_vipr(source: object, steps: object = None) -> tuple[Game, str]:
    """A certificate's game, and the proof of its hard side. Raises Rejected unless the checker accepts it."""
    most_steps = read_steps(steps)
    with opened(source, []) as document:
        certificate = parse_certificate(document)
        verify(certificate, most_steps)
        return certificate.game, family_of(certificate.game).vipr(certificate)


def as_nfg(listing: Listing, dialect: str = "nfg", notes: list[str] | None = None) -> str:
    """Gambit's format, in one of `nfg_export.DIALECTS`. Whatever that changes is added to `notes`."""
    strategies, notes = (listing.rows, listing.columns), [] if notes is None else notes
    return nfg_export.write(listing.title, listing.players, strategies, listing.payoffs, dialect, notes)


def as_csv(listing: Listing) -> str:
    """A header, then each row's name and payoffs. The corner tells our reader that both hold names."""
    lines = [["\\".join(listing.players), *map(_csv_name, listing.columns)]]
    lines += (
        [_csv_name(name), *map(write_number, line)] for name, line in zip(listing.rows, listing.payoffs)
    )
    return "".join(",".join(line) + "\n" for line in lines)


def _csv_name(name: str) -> str:
    """Always in quotes, so that no name passes for a comment or a delimiter."""
    return '"' + csv_cell(name).replace('"', '""') + '"'
