"""`certify check`: the trusted code alone, with no third-party package, unless `--game` needs a reader."""

import argparse
import json
import os

from certify.checker import Proved, check
from certify.checker.certificate import Ranges
from certify.checker.checking import opened
from certify.terminal import DOWN, UP, print_json, print_notes, say, show_number
from games.game import Game
from games.reading import fields
from games.reading.errors import BadInput, Rejected
from games.reading.numbers import write_number
from games.reading.text import source_name

_SHOWN_CHARACTERS = 600
_RANGES = {"ranges": "Player I", "player2_ranges": "Player II"}

EXAMPLES = (
    "certify check proof.json",
    "certify check proof.json --game examples/boxes.json",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERTIFICATE", help="a certificate, or - for standard input")
    parser.add_argument("--game", metavar="FILE", help="reject the certificate unless it is about this game")
    parser.add_argument(
        "--steps", metavar="N", help="the limit on work, such as 3e10, which raises those on memory too (1e9)"
    )


def run(args: argparse.Namespace) -> int:
    try:
        proved = check(args.certificate, game=_game(args), steps=args.steps)
    except Rejected as error:
        if args.json:
            print_json({"verdict": "rejected", "lower": None, "upper": None, "reason": str(error)})
        else:
            say(f"rejected: {error}")
        return 1
    print_notes(proved.game.notes)
    if args.json:
        bounds = {"lower": write_number(proved.lower), "upper": write_number(proved.upper)}
        ranges = {key: _written(getattr(proved, key)) for key in _RANGES if getattr(proved, key)}
        print_json(
            {"verdict": "accepted", **bounds, **ranges, "reason": None, "game": proved.game.document()}
        )
    else:
        _print_proved(proved)
        if args.game is not None:
            say(f"it is the game of {source_name(args.game)}")
    return 0


def _game(args: argparse.Namespace) -> Game | str | None:
    """A JSON game file is left to the trusted code. Only another format loads the readers."""
    path: str | None = args.game
    if path == args.certificate == "-":
        raise BadInput("only one of the certificate and the game can come from standard input")
    if path is None or not os.path.isfile(path) or _is_game_file(path):
        return path
    try:
        from certify.formats import load

        game = load(path)
    except ImportError:  # in a bare checkout, the trusted code says why it is no game file
        return path
    reader = f"{path} is no JSON game file, so a reader outside the trusted code read it"
    options = "to read it with options such as --rows or --root, first write it as JSON with certify convert"
    print_notes([reader, *game.notes, options])
    return game


def _is_game_file(path: str) -> bool:
    try:
        with opened(path, []) as document:
            return isinstance(fields.lower_keys(document, path).get("game"), str)
    except BadInput:
        return False


def _written(ranges: Ranges) -> dict[str, list[str]]:
    return {name: list(map(write_number, ends)) for name, ends in ranges.items()}


def _print_proved(proved: Proved) -> None:
    game, lower, upper = proved
    if lower == upper:
        say(f"accepted: the value is {show_number(lower)}")
    else:
        say(f"accepted: the value is at least {show_number(lower, DOWN)}")
        say(f"{'':10}and at most {show_number(upper, UP)}")
    for key, player in _RANGES.items():
        if ranges := getattr(proved, key):
            count = (
                "only one optimal strategy"
                if all(a == b for a, b in ranges.values())
                else "many optimal strategies"
            )
            say(f"{key}: as stated, so {player} has {count}")
    text = json.dumps(game.document(), ensure_ascii=False)
    if len(text) > _SHOWN_CHARACTERS:
        text = f"{text[:_SHOWN_CHARACTERS]} ... (whole with --json)"
    say(f"game: {game.describe()}", text)
