"""Mutated certificates against brute force: whatever the checker accepts must be true.

    python -m assurance.forgeries [--count N] [--seed S]

Most forgeries go on to claim the very bounds that the trusted rules compute for them, which is the
boldest claim that could pass.
"""

import argparse
import copy
import json
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any
from unittest import mock

from hypothesis import HealthCheck, Phase, given, seed, settings

import certify
from assurance.truth import is_true
from assurance.witnesses import random_witness
from certify.checker.certificate import parse_certificate
from certify.checker.sides import easy_side, hard_side
from certify.families.decisions.plays import as_policy
from certify.testing import game_files
from games import CLASSES, BadInput, Rejected, from_document
from games.picks import with_rows
from games.reading.limits import Meter
from tests import brute

Json = Any


def honest_certificates(per_kind: int, random_seed: int) -> Iterator[Json]:
    """Certificates of small games of every kind, with compact mixes among them."""
    documents = []
    for kind, picks in product(CLASSES, (False, True)):
        files = game_files(kind, min_size=2, max_size=4, picks=picks)
        collect = given(files)(lambda game: documents.append(game))
        options = {"phases": [Phase.generate], "suppress_health_check": list(HealthCheck), "deadline": None}
        seed(random_seed)(
            settings(
                max_examples=2 + per_kind // 4 if picks else per_kind,
                database=None,
                derandomize=False,
                **options,
            )(collect)
        )()
    for at, document in enumerate(documents):
        with mock.patch("certify.families.forest.shuffles.MOST_LISTED_LOCATIONS", 9 * (at % 2)):
            game = from_document(document)
            result = certify.solve(game, gap="1e-3", ranges=at % 3 == 0 and _has_few_vertices(game))
        compact = {"player2": _by_moves(result)} if at % 2 and document["game"] == "decisions" else {}
        yield json.loads(json.dumps(result.certificate | compact))


def _has_few_vertices(game: Any) -> bool:
    """Whether brute force can list the vertices of the set of optimal strategies."""
    return game.kind not in ("overlook", "model", "picks") and len(game.rows) <= 3


def _by_moves(result: certify.Result) -> Json:
    game = with_rows(result.game).base
    if isinstance(result.player2, dict):
        return result.player2
    mix = [(share, game.read_play(play, "play")) for share, play in result.player2]
    return game.strategies.write_policy(as_policy(game.graph, mix))


def _slots(holder: Json) -> Iterator[tuple[Json, Any]]:
    for key in holder if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from _slots(holder[key])


def _other_number(draw: Random, number: Fraction) -> Json:
    hair = Fraction(1, 10**40)
    other = draw.choice(
        [0, -number, number + 1, number - 1, 2 * number, number / 2, number + hair, number - hair]
    )
    return int(other) if other.denominator == 1 and draw.random() < 0.7 else str(other)


def _mutate(draw: Random, certificate: Json, names: list[str]) -> None:
    """Change, drop, repeat or move one piece, anywhere in one section."""
    sections = ["game", "lower", "upper", "player1", "player2", "player2", "witness", "witness"]
    sections += [key for key in ("ranges", "player2_ranges") if certificate.get(key)] * 8
    section = draw.choice(sections + ["ideal"] * 3 * bool(certificate.get("ideal")))
    slots = list(_slots({section: certificate[section]}))[1:] or [(certificate, section)]
    (holder, key), (other_holder, other_key) = draw.choice(slots), draw.choice(slots)
    value, move = holder[key], draw.random()
    if move < 0.15 and holder is not certificate:
        del holder[key]
    elif move < 0.3 and isinstance(holder, list):
        holder.insert(draw.randint(0, len(holder)), copy.deepcopy(value))
    elif move < 0.5 and isinstance(holder, list):
        draw.shuffle(holder)
    elif move < 0.55:
        holder[key] = copy.deepcopy(draw.choice([other_holder[other_key], None, [], {}, True]))
    elif isinstance(value, bool):
        holder[key] = not value
    elif isinstance(value, str) and value in names and key not in ("probability", *names):
        holder[key] = draw.choice(names)
    else:
        with suppress(ValueError, TypeError):
            holder[key] = _other_number(draw, Fraction(value))


def _shift_probability(draw: Random, slots: list[tuple[Json, Any]]) -> None:
    """Move probability between two choices, keeping the sum, and now and then past 0."""
    (giver, key), (taker, other) = draw.choice(slots), draw.choice(slots)
    amount = Fraction(giver.get(key, 0)) * Fraction(draw.randint(1, 5), 4)
    giver[key] = str(Fraction(giver.get(key, 0)) - amount)
    taker[other] = str(Fraction(taker.get(other, 0)) + amount)


def _shift_move(draw: Random, form: Json, graph: Json) -> None:
    """The same in one state of a graph, and perhaps give the states that were left out a move."""
    state, chances = draw.choice(list(form["moves"].items()))
    _shift_probability(draw, [(chances, move) for move in graph["states"][state]])
    for state, moves in graph["states"].items() if draw.random() < 0.5 else ():
        form["moves"].setdefault(state, {draw.choice(list(moves)): 1})


def _forge_divisor(draw: Random, certificate: Json, names: list[str]) -> None:
    """Pass off some other play as the best against one row, perhaps with another witness."""
    proof = draw.choice(list(certificate["ideal"].values()))
    proof["play"] = dict(draw.choice(brute.table(certificate["game"])[1])[0])
    if draw.random() < 0.5:
        proof["witness"] = random_witness(draw, certificate["game"], names)


def _claim_boldly(certificate: Json) -> None:
    game, player1, player2, _, _, witness = parse_certificate(certificate)[:6]
    bounds = hard_side(game, player1, witness, Meter()), easy_side(game, player2, Meter())[0]
    certificate["lower"], certificate["upper"] = map(str, bounds[:: game.sign])


def _names(game: Any) -> list[str]:
    if game.kind == "decisions":
        return [*game.graph.states, *sorted({move.name for moves in game.graph.moves for move in moves})]
    return list(getattr(game, "locations", None) or getattr(game, "variables", None) or game.columns)


def forge(draw: Random, honest: Json) -> Json:
    """A certificate that differs from the honest one."""
    game, picks = with_rows(from_document(honest["game"])), honest["game"].get("picks")
    names = _names(game.base)
    while True:
        forged = copy.deepcopy(honest)
        if draw.random() < 0.5:
            forged["witness"] = random_witness(draw, forged["game"], names, forged["player1"])
        if "ideal" in forged and draw.random() < 0.3:
            _forge_divisor(draw, forged, names)
        if draw.random() < 0.4 and not picks:
            _shift_probability(draw, [(forged["player1"], row) for row in game.rows])
        if picks and draw.random() < 0.6:
            _shift_move(draw, forged["player1"], picks)
        if draw.random() < 0.2 and isinstance(forged["player2"], list):
            _shift_probability(draw, [(choice, "probability") for choice in forged["player2"]])
        if draw.random() < 0.4 and "moves" in forged["player2"]:
            _shift_move(draw, forged["player2"], forged["game"])
        if draw.random() < 0.3 and "ranges" in forged:
            forged["ranges"]["strategies"] = []  # so that only the proofs of the limits refute uniqueness
            forged["ranges"]["limits"] = {row: [forged["player1"].get(row, 0)] * 2 for row in game.rows}
        for _ in range(draw.choice([0, 1, 1, 1, 2])):
            _mutate(draw, forged, names)
        if draw.random() < 0.7:
            with suppress(BadInput, Rejected):
                _claim_boldly(forged)
        if forged != honest:
            return forged


def campaign(count: int, random_seed: int, per_kind: int) -> tuple[Counter[str], list[Json]]:
    """How many forgeries met each fate, and those that were accepted though false."""
    draw, fates, false = Random(random_seed), Counter(), []
    honest = list(honest_certificates(per_kind, random_seed))
    for at in range(count):
        forged = forge(draw, honest[at * len(honest) // count])
        try:
            game = certify.check(forged).game
        except (BadInput, Rejected) as error:
            fates["rejected" if isinstance(error, Rejected) else "malformed"] += 1
            continue
        fates["accepted"] += 1
        fates[f"accepted: {game.kind} by {(forged.get('witness') or {}).get('rule', 'its exact rule')}"] += 1
        if not is_true({**forged, "game": game.document()}):
            false.append(forged)
    return fates, false


def main() -> int:
    parser = argparse.ArgumentParser(description="Check mutated certificates against brute force.")
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    fates, false = campaign(args.count, args.seed, per_kind=1 + args.count // 1000)
    print(*(f"{count:>7,} {fate}" for fate, count in sorted(fates.items())), sep="\n")
    print(*map(json.dumps, false[:5]), f"{len(false):>7,} falsely accepted", sep="\n")
    return int(bool(false))


if __name__ == "__main__":
    sys.exit(main())
