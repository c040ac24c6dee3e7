"""The checker's limit follows the time limit. The tests shrink the default, so that small games pass it."""

import json
import re
from fractions import Fraction
from random import Random

import pytest

import certify
from benchmarks.hard_games import random_coverage
from certify.families import responder_for
from certify.families.orders import replies, solving
from certify.methods import clock
from certify.methods.clock import Clock
from certify.solving.writing import ample_steps, check_command
from certify.tools.batch.job import run_job
from certify.tools.batch.messages import Job
from games import BadInput, KBox, Scaled, Sub, TooLarge, from_document
from games.reading.limits import MAX_WORK
from tests import brute

GAME = {
    "game": "prec",
    "costs": [3, 1, 4, 1, 5, 9],
    "before": [["1", "3"], ["1", "4"], ["2", "3"], ["2", "4"]],
}
GIB = 2**30


@pytest.fixture
def tiny_default(monkeypatch, tmp_path):
    """GAME in a file, and a default limit of 300 steps. Each second adds one."""
    for module in ("methods.clock", "checker.checking", "solving.writing"):
        monkeypatch.setattr(f"certify.{module}.MAX_WORK", 300)
    monkeypatch.setattr(clock, "CHECK_RATE", 1)
    monkeypatch.setattr(Clock, "room", MAX_WORK)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "game.json").write_text(json.dumps(GAME))


@pytest.mark.parametrize(
    ("seconds", "memory", "steps", "room"),
    [(None, 64, 1, 1), (0, 64, 1, 1), (45, 64, 1, 1), (500, 64, 10, 10), (500, 12, 10, 4), (500, 1, 10, 1)],
)
def test_steps_follow_the_time_and_room_the_memory_too(seconds, memory, steps, room, monkeypatch):
    monkeypatch.setattr(clock, "machine_bytes", lambda: memory * GIB)
    timed = Clock(seconds)
    timed.allow(1)
    assert (timed.meter().limit, timed.meter(5).room) == (steps * MAX_WORK, room * MAX_WORK)
    assert timed.stretched(7, 5) == 7 * min(room, 5)


@pytest.mark.parametrize(
    ("needed", "option"),
    [(5, ""), (10**9, ""), (10**9 + 1, "--steps 1.1e9 "), (29_900_000_001, "--steps 3.0e10 ")],
)
def test_the_command_rounds_the_steps_up(needed, option):
    assert check_command(ample_steps(needed), "p.json") == f"certify check {option}p.json"


def test_a_long_proof_comes_with_the_command_that_checks_it(cli, tiny_default, tmp_path):
    status, _, notes = cli(
        "solve", "game.json", "--time-limit", 10**6, "--out", "p.json", "--report", "r.html"
    )
    (steps,) = re.findall(r"certify check --steps (\S+) FILE", notes)
    assert status == 0 and f"check --steps {steps} certificate.json" in (tmp_path / "r.html").read_text()
    status, _, error = cli("check", "p.json")
    assert status == 2 and "a larger --steps" in error
    assert cli("check", "--steps", steps, "p.json")[0] == 0
    assert certify.check("p.json", steps=steps).lower == brute.value(GAME)


def test_other_commands_take_a_long_proof_given_time(cli, tiny_default):
    game = from_document(GAME)
    long = certify.solve(game, time_limit=10**6)
    assert certify.check(long.certificate, steps=long.steps).upper == long.value
    with pytest.raises(BadInput, match="start: .* a larger --time-limit"):
        certify.solve(game, start=long)
    assert certify.solve(game, start=long, time_limit=10**6).rounds == 0
    game = from_document(GAME | {"before": [["1", "2"]]})
    claim = {"player1": {"1": "1/2", "3": "1/2"}, "witness": {"rule": "sets", "time": 1}}
    assert any("a larger --time-limit" in note for note in certify.respond(game, claim).notes)
    assert not certify.respond(game, claim, time_limit=10**6).notes
    assert not certify.audit(game, claim, time_limit=10**6).notes


def test_convert_takes_steps_for_a_proof_alone(cli, tmp_path):
    model = {"game": "model", "variables": {"x": {"min": 1, "max": 9}}, "rows": {"r": {"terms": {"x": 1}}}}
    (path := tmp_path / "p.json").write_text(json.dumps(certify.solve(from_document(model)).certificate))
    assert "a larger --steps" in cli("convert", path, "--to", "vipr", "--steps", 1)[2]
    assert cli("convert", path, "--to", "vipr", "--steps", "1e10")[0] == 0
    assert "only to a certificate" in cli("convert", path, "--steps", 1)[2]


def test_a_batch_never_loses_a_long_proof(tiny_default, tmp_path):
    long, content = {"time_limit": 10**6}, json.dumps(GAME).encode()
    first = run_job(Job("g.json", content, {}, long, None, None, None))
    loose = json.dumps(first.certificate | {"lower": 0}).encode()
    for options, recorded in ((long, long), ({}, long)):
        row = first.row._replace(lower="0")
        again = run_job(Job("g.json", content, {}, options, loose, row, recorded))
        assert again.row.resumed and "--steps" in again.row.notes and not again.solved
    for recorded in (None, [], {"time_limit": "soon"}):
        lost = run_job(Job("g.json", content, {}, {}, loose, None, recorded))
        assert lost.row.status == "error" and "kept, but not checked" in lost.row.reason and not lost.solved


def python_coverage(size):
    document = random_coverage(size, Random(1))
    sets, weights = document["function"]["coverage"], document["function"]["weights"]

    def cost(names):
        return sum(weights[element] for element in set().union(*map(sets.get, names)))

    return Sub(cost, locations=list(sets)), from_document(document)


def test_a_python_function_closes_once_the_time_pays_for_its_sets(cli, monkeypatch):
    for module in (replies, solving):
        monkeypatch.setattr(module, "CHECK_STEPS", 10**5)
    monkeypatch.setattr(replies, "QUICK_STEPS", 10**5)
    monkeypatch.setattr("certify.families.sub.replies.QUICK_STEPS", 10**5)
    monkeypatch.setattr("certify.families.orders.hiders._PATIENCE", 0)
    monkeypatch.setattr("certify.families.orders.hiders.Hiders.improve", lambda *_: None)
    monkeypatch.setattr(solving, "CHECK_RATE", 2000)
    monkeypatch.setattr(solving, "_BOUNDING_RATE", 0)
    game, twin = python_coverage(11)
    short, long = (certify.solve(game, time_limit=seconds) for seconds in (45, 3600))
    assert short.reason == "no tighter proof found"
    assert "a longer time limit may help" in short._repr_html_()
    assert short.lower < long.value == certify.solve(twin, time_limit=3600, cores=1).value


def test_a_run_says_when_memory_and_not_time_is_short(monkeypatch):
    def give_up(run):
        raise clock.Stop(clock.NO_PROOF)

    monkeypatch.setattr("certify.solving.solve_exactly", give_up)
    monkeypatch.setattr(clock, "machine_bytes", lambda: 6 * GIB)
    notes = [certify.solve(from_document(GAME), time_limit=seconds).notes for seconds in (100, 101)]
    assert not notes[0] and "memory" in notes[1][0]


def test_the_exact_rules_reach_further_with_time_and_memory(monkeypatch):
    monkeypatch.setattr(clock, "machine_bytes", lambda: 12 * GIB)
    boxes, function = KBox([1] * 30, 2), python_coverage(25)[0]
    for seconds, most in ((45, 22), (100, 23), (3600, 24)):
        oracles = responder_for(boxes, Clock(seconds))
        assert [oracles.is_in_reach(count, 1, seconds) for count in (most, most + 1)] == [True, False]
        oracles = responder_for(function, Clock(seconds))
        assert (
            oracles.exact_steps([1] * (most + 1)) == oracles.clock.room + 1 != oracles.exact_steps([1] * most)
        )
    with pytest.raises(TooLarge, match="cannot hold"):
        responder_for(boxes, Clock(3600)).best([1] * 435)


def test_a_longer_time_limit_allows_a_longer_mix(monkeypatch):
    monkeypatch.setattr("certify.families.hspe.solving._MAX_MIX_BITS", 3000)
    monkeypatch.setattr(clock, "machine_bytes", lambda: 64 * GIB)
    capture = [f"{at + 100}/211" for at in range(40)]
    game = from_document({"game": "hspe", "costs": [1] * 40, "capture": capture, "budget": 5})
    assert "a longer time limit may help" in certify.solve(game).reason
    assert certify.solve(game, time_limit=400).value == 5 / sum(Fraction(211, at + 100) for at in range(40))


def test_the_floats_find_the_best_order_of_more_boxes_than_a_window():
    game, draw = KBox([Random(box).randint(1, 99) for box in range(15)], 2), Random(0)
    oracles, weights = responder_for(game), [draw.randint(0, 99) for _ in game.rows]
    play = oracles.floats.order(weights, range(15), 15)
    assert oracles.total(weights, play) == oracles.total(weights, oracles.best(weights))


def test_regret_with_costs_thirty_digits_apart_is_solved():
    draw = Random(1)
    costs = {str(at): draw.randint(1, 9) * 10 ** draw.randint(0, 30) for at in range(40)}
    before = sorted({tuple(map(str, sorted(draw.sample(range(40), 2)))) for _ in range(40)})
    game = Scaled(from_document({"game": "prec", "costs": costs, "before": before}), regret=True)
    result = certify.solve(game, cores=1)
    assert certify.check(result.certificate).lower == result.upper
