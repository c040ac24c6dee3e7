"""`certify convert`."""

import argparse
import os
import sys

from certify.cli.reading import add_reading_options, reading_options
from certify.files import check_writable, write_atomically
from certify.formats import load
from certify.formats.nfg_export import DIALECTS
from certify.terminal import print_json, print_notes
from certify.tools import converting
from games.game import Game
from games.reading.errors import BadInput, TooLarge
from games.reading.text import source_name

_FORMATS = ("json", "nfg", "csv", "vipr")

EXAMPLES = (
    "certify convert examples/penalties.csv --out penalties.json",
    "certify convert examples/pursuit.json --to nfg",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the game, or - for standard input")
    parser.add_argument("--out", metavar="PATH", help="the file to write (default: standard output)")
    parser.add_argument(
        "--to",
        type=str.lower,
        choices=dict.fromkeys((*_FORMATS, *DIALECTS)),
        metavar="FORMAT",
        help="json, nfg or csv (default: by the extension of --out, or json); gambit and openspiel are .nfg "
        "for one program, with labels or with rounding; vipr is the proof in a model's certificate",
    )
    parser.add_argument("--steps", metavar="N", help="for vipr: the checker's limit, as in certify check")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    out = None if args.out == "-" else args.out
    to = args.to or _format_of(out)
    if out is not None:
        check_writable(out)
    game, text = _proof(args) if to == "vipr" else _game(args, to)
    if out is not None:
        write_atomically(out, text)
        if args.json:
            print_json({"format": to, "out": out, "game": game.describe(), "notes": game.notes})
    elif args.json and to != "json":
        print_json({"format": to, "text": text, "game": game.describe(), "notes": game.notes})
    else:
        _print_as_utf8(text)
    return 0


def _game(args: argparse.Namespace, to: str) -> tuple[Game, str]:
    if args.steps is not None:
        raise BadInput("--steps applies only to a certificate's proof, with --to vipr")
    game = load(args.file, **reading_options(args))
    print_notes((f"read: {game.describe()}", *game.notes))
    try:
        return game, _written(game, to)
    except TooLarge as error:
        raise TooLarge(f"{source_name(args.file)}: {error}") from None


def _proof(args: argparse.Namespace) -> tuple[Game, str]:
    if given := [name for name, value in reading_options(args).items() if value is not None]:
        raise BadInput(f"--{given[0].replace('_', '-')} does not apply: a certificate states its own game")
    game, text = converting.as_vipr(args.file, args.steps)
    print_notes([f"read: the certificate of a {game.describe()}"])
    return game, text


def _format_of(out: str | None) -> str:
    extension = "json" if out is None else os.path.splitext(out)[1][1:].lower()
    if extension not in _FORMATS:
        raise BadInput(f"{out}: the extension names no format; give --to json, nfg, csv or vipr")
    return extension


def _written(game: Game, to: str) -> str:
    if to == "json":
        return converting.as_json(game)
    listing = converting.list_plays(game)
    notes = list(listing.notes)
    text = converting.as_csv(listing) if to == "csv" else converting.as_nfg(listing, to, notes)
    print_notes(notes)
    return text


def _print_as_utf8(text: str) -> None:
    """The output is a file's content, so the terminal's encoding must not change its names."""
    if hasattr(sys.stdout, "buffer") and not sys.stdout.isatty():
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode("utf-8", "backslashreplace"))
    else:
        print(*("".join(c if c.isprintable() else "?" for c in line) for line in text.splitlines()), sep="\n")
