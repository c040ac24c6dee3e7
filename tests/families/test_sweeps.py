"""The rule `sets` in floats, and the solves that rest on it, against the plain programme."""

import math
from fractions import Fraction

import pytest
from hypothesis import given

import certify
import games
from certify.families import responder_for
from certify.families.prec.sweeps import sweeps_for
from certify.methods.clock import Clock, Stop
from games import Prec, TooLarge
from games.reading.limits import Meter
from tests.games.prec.test_sets import even_cover
from tests.order_games import (
    legal_total,
    optimum,
    oracles,
    proved,
    random_coverage,
    weighted,
    without_exact_rule,
)
from tests.support import price


@given(weighted("prec"))
def test_a_sweep_finds_the_best_order_exactly(case):
    document, weights = case
    (game, responder), best = oracles(document), int(optimum(document, weights))
    if sweeps := sweeps_for(game.problem(weights), Clock()):
        for ceiling in (best, 2 * best):
            play = responder.completed(sweeps.network(ceiling, Meter()).best_order())
            assert legal_total(responder, weights, play) == best
        assert sweeps.network(best * 99 // 100, Meter()) is None


def test_ties_in_floats_are_broken_exactly():
    game, weights = even_cover(3, 8)
    for favoured in range(8):
        weights[:8] = [10**30 + (user == favoured) * 8 + user for user in range(8)]
        responder, sweeps = responder_for(game), sweeps_for(game.problem(weights), Clock())
        play = responder.completed(sweeps.network(10**40, Meter()).best_order())
        assert responder.total(weights, play) == proved(game, weights, None)


@pytest.mark.parametrize("seed", range(3))
def test_floats_foresee_the_checkers_work(seed):
    game, weights = even_cover(seed, 15, 10**20)
    sweeps, responder = sweeps_for(game.problem(weights), Clock()), responder_for(game)
    best = responder.total(weights, responder.completed(sweeps.beam(10**40, 300).best_order()))
    sweeps.network(best, Meter())
    assert 0.93 < price(game.bound, weights, sweeps.witness(best)) / sweeps.spent < 1.05
    with pytest.raises(TooLarge):
        sweeps.network(best, Meter(sweeps.spent - 1))


def test_a_network_serves_other_weights():
    game, weights = even_cover(2, 8)
    network, responder = (
        sweeps_for(game.problem(weights), Clock()).network(10**9, Meter()),
        responder_for(game),
    )
    weights[0] += 1
    play = responder.completed(network.good_order(weights))
    assert responder.total(weights, play) == proved(game, weights, None)


def test_a_sweep_heeds_the_clock_and_declines_what_floats_cannot_hold():
    game, weights = even_cover(2, 8)
    with pytest.raises(Stop):
        sweeps_for(game.problem(weights), Clock(0)).network(10**9, Meter())
    assert sweeps_for(game.problem([10**400, *weights[1:]]), Clock()) is None
    assert sweeps_for(Prec([1] * 63).problem([1] * 63), Clock()) is None


def test_where_the_optimum_is_too_much_work_a_lower_time_is_proved(monkeypatch):
    game, weights = even_cover(1, 21)
    without_exact_rule(monkeypatch)
    monkeypatch.setattr("certify.families.prec.proving.MAX_PAIRS", 0)
    responder = responder_for(game)
    exact = responder.prove(weights, math.inf)
    responder.bounding_steps = responder.closing_steps = allowed = (
        price(game.bound, weights, exact.witness) // 2
    )
    proof = responder.prove(weights, math.inf)
    assert proof.witness["rule"] == "sets" and price(game.bound, weights, proof.witness) <= 1.05 * allowed
    assert Fraction(97, 100) * exact.bound < proved(game, weights, proof.witness) == proof.bound < exact.bound


@pytest.mark.parametrize("regret", [False, True])
def test_sets_alone_reach_the_value_that_the_plain_programme_does(regret, monkeypatch):
    game = games.from_document(random_coverage(7, 11, 16, 4) | {"regret": regret})
    value = certify.solve(game).value
    without_exact_rule(monkeypatch)
    result = certify.solve(game)
    assert result.value == value and result.certificate["witness"]["witness"]["rule"] == "sets"
