"""The `certify` command. Each subcommand is a module with EXAMPLES, `add_arguments` and `run`."""

import atexit
import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from certify import __version__
from certify.terminal import Parser, guarded

COMMANDS = {
    "solve": "Solve a game and prove the answer.",
    "check": "Check a certificate with the trusted code alone.",
    "audit": "Judge someone's strategies or value.",
    "respond": "Find Player II's best response to a claim's player1.",
    "conjecture": "Hunt for the smallest game on which a formula is wrong.",
    "formula": "Derive the value as a formula in the costs, and where it is valid.",
    "batch": "Solve many games in parallel.",
    "convert": "Write a game as JSON, or with all plays listed as .nfg or CSV.",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    if argv is None:  # the process is ours, so seek cyclic garbage seldom, and not at all at its end
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    words = list(sys.argv[1:] if argv is None else argv)
    return guarded("certify", lambda: _dispatch(words))


def _dispatch(words: list[str]) -> int:
    parser = Parser(
        prog="certify",
        description="Solve zero-sum games and prove the answer in exact arithmetic.",
        epilog="Exit status: 0 done, or the claim holds; 1 false or rejected; 2 bad input; 3 undecided.",
    )
    parser.examples = ("certify solve examples/boxes.json --out proof.json", "certify check proof.json")
    parser.add_argument("--version", action="version", version=f"certify {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:  # only this command's code is loaded
            module = import_module(f"certify.cli.{name}")
            command.examples = module.EXAMPLES
            module.add_arguments(command)
            command.add_argument(
                "--json", action="store_true", help="print one JSON document and nothing else"
            )
            command.set_defaults(run=module.run)
    args = parser.parse_args(words)
    status: int = args.run(args)
    return status
