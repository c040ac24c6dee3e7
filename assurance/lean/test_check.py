"""The Lean checker as a user runs it. These tests need `lake` on the path, so `.ci/lean` runs them."""

import json
import os
import subprocess
from fractions import Fraction
from itertools import accumulate
from pathlib import Path
from random import Random

import pytest

from assurance.agreement import HAIR, LEAN, compare, lean_verdicts, python_verdict, trials
from assurance.forgeries import honest_certificates
from assurance.witnesses import random_lines
from tests import brute

FROZEN = sorted((LEAN.parents[2] / "tests" / "frozen").glob("*/*.json"))
BOXES = """{"format": "certify/1", "game": {"game": "box", "costs": {"é": 0.1, "😀": 2e-1}},
 "lower": "7/30", "upper": "7/30", "player1": {"\\u00e9": "1/3", "\\ud83d\\ude00": "2/3"},
 "player2": [{"probability": "1/3", "play": ["é", "😀"]}, {"probability": "2/3", "play": ["😀", "é"]}],
 "witness": null}"""


def check(*paths):
    return subprocess.run([LEAN, *paths], capture_output=True, encoding="utf-8")


def test_every_frozen_certificate_is_accepted():
    run = check(*FROZEN)
    assert run.returncode == 0, run.stdout + run.stderr
    assert run.stdout.count(": accepted: ") == len(FROZEN) >= 30


def test_no_exact_value_can_be_moved_by_a_hair():
    samples = [json.loads(path.read_text(encoding="utf-8")) for path in FROZEN]
    exact = [sample for sample in samples if sample["lower"] == sample["upper"]]
    moved = [
        sample | dict.fromkeys(("lower", "upper"), str(Fraction(sample["lower"]) + step))
        for sample in exact
        for step in (HAIR, -HAIR)
    ]
    assert [verdict.fate for verdict in lean_verdicts(moved)] == ["rejected"] * len(moved) != []


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ("\n", "\r\n", 0, "accepted: 7/30 <= value <= 7/30 (box, 2 rows)"),
        ('"lower": "7/30"', '"lower": "1/4"', 1, "player1: claimed 1/4, but the rule gives 7/30"),
        ('"upper": "7/30"', '"upper": "1/5"', 1, 'player2: claimed 1/5, but row "é" gets 7/30'),
        ('["é", "😀"]', '["é", "é"]', 1, "exactly once"),
        ('"witness": null', '"witness": null, "l\\u006fwer": 9', 2, 'the key "lower" only once'),
        ("null}", "null} 0", 2, "the end of the file"),
        ("null}", "null,}", 2, "expected a key"),
        ("0.1", '"10%"', 2, "not a number in plain form"),
        ("0.1", '"1/0"', 2, "not a number in plain form"),
        ("0.1", "NaN", 2, "expected a value"),
        ("0.1", "-0.1", 2, "a cost is negative"),
        ("2e-1", "2e999999999", 2, "an exponent of at most"),
        ("null", "[" * 200 + "]" * 200, 2, "less nesting"),
        ("\\ude00", "", 2, "expected an escape"),
        ('"box"', '"chess"', 3, 'the game "chess"'),
        ("null", '{"rule": "magic"}', 3, 'the rule "magic"'),
    ],
)
def test_exit_statuses(tmp_path, old, new, status, words):
    path = tmp_path / "certificate.json"
    path.write_bytes(BOXES.replace(old, new).encode())
    run = check(path)
    assert (run.returncode, words in run.stdout) == (status, True), run.stdout


def test_a_missing_file_is_bad_input(tmp_path):
    assert check(tmp_path / "absent.json").returncode == 2


def test_both_checkers_accept_the_same_forgeries():
    fates, disagreements = compare(list(trials(Random(0), list(honest_certificates(4, 0)), 3000)))
    assert disagreements == []
    assert fates["accepted", "accepted"] > 300 < fates["rejected", "rejected"]


def concave_claim(corners, costs, weights, lower, witness):
    names = [str(at + 1) for at in range(len(costs))]
    return {
        "format": "certify/1",
        "game": {"game": "sub", "function": {"concave": corners, "costs": costs}},
        "lower": str(lower),
        "upper": corners[-1][1],
        "player1": {name: f"{weight}/{sum(weights)}" for name, weight in zip(names, weights)},
        "player2": [{"probability": 1, "play": names}],
        "witness": witness,
    }


def random_concave_claim(draw):
    """Few different numbers, so that there are twins, ties, zeros, corners in a line and flat tails."""
    unit, count = draw.choice([1, 1, Fraction(2, 3), 1000]), draw.randint(1, 5)
    slopes = sorted(draw.choices([0, Fraction(1, 2), 1, 2, 3, 7], k=draw.randint(1, 5)), reverse=True)
    widths = [draw.randint(1, 12) * unit for _ in slopes]
    rises = [slope * width for slope, width in zip(slopes, widths)]
    corners = [[str(x), str(y)] for x, y in zip(accumulate(widths, initial=0), accumulate(rises, initial=0))]
    costs = [str(cost * unit) for cost in draw.choices(draw.sample(range(12), 4), k=count)]
    weights = [1, *draw.choices([0, 1, 1, 2, 5], k=count - 1)]
    claim = concave_claim(corners, costs, weights, 0, None)
    return claim | {"witness": random_lines(draw, claim["game"], claim["player1"])}


def test_lines_proves_the_lesser_of_its_time_and_the_optimum():
    draw, claims = Random(0), []
    for claim in (random_concave_claim(draw) for _ in range(400)):
        optimum = brute.player1_guarantee(claim["game"], claim["player1"])
        bound = min(Fraction(claim["witness"]["time"]), optimum)
        claims += [claim | {"lower": str(bound)}, claim | {"lower": str(bound + HAIR)}]
    for verdicts in (lean_verdicts(claims), map(python_verdict, claims)):
        assert [verdict.fate == "accepted" for verdict in verdicts] == [True, False] * 400


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({}, ""),
        ({"cells": 10**9, "prices": {"2": "1/2", "1": 0}}, ""),
        ({"cells": "4/2"}, ""),
        ({"time": -1}, "at least 0"),
        ({"cells": 0}, "from 1 to"),
        ({"cells": 10**9 + 1}, "from 1 to"),
        ({"cells": "3/2"}, "not a whole number"),
        ({"prices": [1, -1]}, "at least 0"),
        ({"prices": [1]}, "expected 2 numbers"),
        ({"prices": {"1": 1, "3": 1}}, "unknown name"),
        ({"prices": None}, "expected a list"),
        ({"price": 1}, "unknown key"),
    ],
)
def test_both_checkers_read_lines_alike(change, words):
    witness = {"rule": "lines", "time": 9, "cells": 4, "prices": [2, 2]} | change
    claim = concave_claim([[0, 0], [2, 4], [4, 6]], [2, 2], [1, 1], 5, witness)
    [lean] = lean_verdicts([claim])
    assert lean.fate == python_verdict(claim).fate == ("bad input" if words else "accepted")
    assert words in lean.reason


def test_lines_takes_twins_in_turn():
    """Every order ties and the time drops no set, so without twins there would be 2^60 sets."""
    optimum = Fraction(sum(min(2 * at, 30 + at) for at in range(1, 61)), 60)
    witness = {"rule": "lines", "time": 1000, "cells": 60, "prices": [0] * 60}
    claim = concave_claim([[0, 0], [30, 60], [60, 90]], [1] * 60, [1] * 60, optimum, witness)
    assert lean_verdicts([claim])[0].fate == "accepted"


def test_lines_drops_orders_that_only_tie_with_its_time():
    """All 2^40 sets lie on a best order, and rounding leaves their bounds just short of the time."""
    costs = list(range(1, 41))
    total, prices = sum(costs), [Fraction(cost**2, 2 * sum(costs)) for cost in costs]
    optimum = Fraction(total, 2) + sum(prices)
    rounded = [str(price - HAIR) for price in prices]
    witness = {"rule": "lines", "time": str(optimum), "cells": total, "prices": rounded}
    claim = concave_claim([[0, 0], [total, total]], costs, costs, optimum, witness)
    assert lean_verdicts([claim])[0].fate == python_verdict(claim).fate == "accepted"


def test_lines_may_hold_over_four_million_cells():
    witness = {"rule": "lines", "time": 1, "cells": 420_000, "prices": [0] * 10}
    claim = concave_claim([[0, 0], [420_000, 420_000]], [42_000] * 10, [1] * 10, 1, witness)
    assert lean_verdicts([claim])[0].fate == "accepted"


def test_running_out_of_memory_is_no_rejection(tmp_path):
    witness = {"rule": "lines", "time": 1, "cells": 10**9, "prices": [0, 0]}
    path = tmp_path / "certificate.json"
    path.write_text(json.dumps(concave_claim([[0, 0], [10**9, 10**9]], [10**8] * 2, [1, 1], 1, witness)))
    limited = ["bash", "-c", 'ulimit -v 2500000 && exec "$@"', "-", LEAN, path]
    run = subprocess.run(limited, capture_output=True, text=True)
    assert (run.returncode, run.stdout, "lack of memory" in run.stderr) == (2, "", True)


def coverage_claim(sets, weights, lower, time):
    return {
        "format": "certify/1",
        "game": {"game": "sub", "function": {"coverage": sets, "weights": weights}},
        "lower": str(lower),
        "upper": sum(weights.values()),
        "player1": dict.fromkeys(sets, f"1/{len(sets)}"),
        "player2": [{"probability": 1, "play": list(sets)}],
        "witness": {"rule": "prec", "witness": {"rule": "sets", "time": str(time)}},
    }


def test_sets_proves_the_lesser_of_its_time_and_the_optimum():
    """Some costs are too long for a machine word, and others are rounded to nothing beside them."""
    draw, claims = Random(0), []
    for _ in range(100):
        weights = {name: draw.randint(0, 9) * draw.choice([1, 1, 10**25 + 1]) for name in "abcdefg"}
        sets = {f"s{at}": draw.sample(list(weights), draw.randint(0, 4)) for at in range(draw.randint(1, 5))}
        claim = coverage_claim(sets, weights, 0, 0)
        optimum = brute.player1_guarantee(claim["game"], claim["player1"])
        time = draw.choice([optimum * Fraction(9, 10), optimum, optimum + HAIR, 2 * optimum])
        claims += [coverage_claim(sets, weights, min(time, optimum) + extra, time) for extra in (0, HAIR)]
    assert [verdict.fate for verdict in lean_verdicts(claims)] == ["accepted", "rejected"] * 100


def test_sets_drops_nearly_all_of_too_many_sets():
    """Forty boxes share one more cost, so they are best searched from the cheapest up."""
    weights = {"shared": 5} | {f"e{at}": at + 1 for at in range(40)}
    sets = {f"s{at}": ["shared", f"e{at}"] for at in range(40)}
    optimum = 5 + Fraction(sum(accumulate(range(1, 41))), 40)
    claim = coverage_claim(sets, weights, optimum, optimum + HAIR)
    assert lean_verdicts([claim])[0].fate == "accepted"


def test_the_comparison_notices_a_disagreement():
    false = json.loads(BOXES) | {"lower": 1}
    assert len(compare([(false, python_verdict(json.loads(BOXES)))])[1]) == 1


@pytest.mark.parametrize(
    ("declaration", "complaint"),
    [
        ("def fine := 1", None),
        ("theorem gap : False := sorry", "depends on the axiom sorryAx"),
        ("axiom wish : False", "is an axiom"),
        ("theorem ran : 2 + 2 = 4 := by native_decide", "axiom"),
        ("def other := 2\n@[implemented_by other] def one := 1", "is implemented by other code"),
        ("unsafe def raw : Nat := unsafeCast ()", "is unsafe"),
        ("partial def loop (n : Nat) : Nat := loop n", "is opaque or partial"),
    ],
)
def test_the_audit_refuses_every_shortcut(tmp_path: Path, declaration, complaint):
    (tmp_path / "Certify.lean").write_text(f"theorem Certify.sound : True := trivial\n{declaration}\n")
    (tmp_path / "lean-toolchain").write_text((LEAN.parent / "lean-toolchain").read_text())
    subprocess.run(["lean", "Certify.lean", "-o", "Certify.olean"], cwd=tmp_path, check=True)
    environment = os.environ | {"LEAN_PATH": str(tmp_path)}
    run = subprocess.run(
        ["lean", "Audit.lean"], cwd=LEAN.parent, env=environment, capture_output=True, text=True
    )
    assert (run.returncode == 0) if complaint is None else (run.returncode != 0 and complaint in run.stdout)
