"""Reading a text as a user would: first unaided, then with the option that the refusal names first."""

import re
import shlex
from argparse import ArgumentParser

from certify import BadInput, load
from certify.cli.reading import add_reading_options, reading_options

_PARSER = ArgumentParser()
add_reading_options(_PARSER)


def advice(message):
    """The words of the first option that a message tells the user to give."""
    valued = (
        r"--(?:game|input-format|diagonal|cells|dates|decimal|delimiter) [\w:./-]*\w(?: --weight '[^']*')?"
    )
    found = re.search(rf"give ({valued}|--header --labels|--[a-z-]+)", message)
    assert found, message
    return shlex.split(found[1])


def settled(path, **options):
    """The game, once each refusal has been answered with its first option."""
    for _ in range(3):
        try:
            return load(path, **options)
        except BadInput as error:
            given = reading_options(_PARSER.parse_args(advice(str(error))))
            options |= {key: value for key, value in given.items() if value is not None}
    return load(path, **options)


def payoffs(game):
    return [[unit * entry for entry in line] for unit, line in zip(game.units, game.entries)]


def doubts(game):
    return [note for note in game.notes if note.startswith("doubt: ")]
