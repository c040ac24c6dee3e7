"""The options that say how to read a game, shared by every command that takes one."""

import argparse
from typing import Any

# Each option's metavar and help. One without a metavar is a switch, with a --no- form.
_GAME = {
    "game": ("KIND", "what a table or benchmark file means: matrix, box, exp, hspe, sub, ..."),
    "regret": (None, "divide each row by its best payoff for Player II"),
    "root": ("NAME", "the vertex where an expanding search starts (default: the first)"),
    "weight": ("NAME", "the attribute or column that holds the lengths or costs"),
    "budget": ("K", "the Searcher's budget in hspe"),
    "objects": ("K", "the number of hidden objects in kbox"),
    "rows": ("PATTERN", "the variables of an LP or MPS file that are Player I's rows, such as 'x_*'"),
}
_LAYOUT = {
    "input_format": ("NAME", "json, table, triples, nfg, efg, graphml, patterson, ..."),
    "sheet": ("NAME", "a workbook's sheet, by name or by number from 1"),
    "header": (None, "whether a table's first row holds names"),
    "labels": (None, "whether a table's first column holds names"),
    "comments": (None, "whether a table's lines that start with # are comments"),
    "delimiter": ("NAME", "comma, semicolon, tab, space or bar"),
    "decimal": ("MARK", "the decimal mark: point or comma"),
    "dates": ("ORDER", "read dates as the fractions month/day or day/month that a spreadsheet changed"),
    "encoding": ("NAME", "the text's encoding, such as cp1250"),
    "cells": ("RANGE", "read only this part of a table, such as B2:D5"),
    "margins": (None, "whether a table has totals, means, ranks or the like, which are left out"),
    "pairs": (None, "whether cells such as 6/4 or 55,45 hold both players' scores"),
    "sizes": (None, "whether the first line gives the numbers of rows and columns"),
    "diagonal": ("NUMBER", "the payoff on an empty diagonal, such as 0.5 in a chart of win rates"),
    "merge_names": (None, "whether names that differ only in case, spacing, accents or padding are one"),
}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    for title, options in (
        ("the game", _GAME),
        ("the file's layout (found unasked if it is clear)", _LAYOUT),
    ):
        group = parser.add_argument_group(title)
        for name, (metavar, text) in options.items():
            flag = "--" + name.replace("_", "-")
            if metavar is None:
                group.add_argument(flag, action=argparse.BooleanOptionalAction, help=text)
            else:
                group.add_argument(flag, metavar=metavar, help=text)


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for `certify.load`."""
    return {name: getattr(args, name) for name in (*_GAME, *_LAYOUT)}
