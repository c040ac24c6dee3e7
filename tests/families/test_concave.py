"""Concave games that are solved by the rule `lines`, against the dynamic programme and closed forms."""

import random
from fractions import Fraction

import numpy as np
import pytest

import certify
import games
from certify.families.sub.concave_replies import ConcaveResponder
from certify.families.sub.line_search import LineSearch
from certify.methods.clock import Clock
from certify.methods.exact.float_master import FloatMaster
from tests.order_games import legal_total, oracles, proved, random_concave


def by_lines_alone(monkeypatch):
    monkeypatch.setattr(ConcaveResponder, "exact_steps", lambda self, weights: 10**15)


def varied(seed):
    """Zeros, twins, long costs, costs of very different sizes, regret and scales all occur."""
    source = random.Random(seed)
    top = source.choice([2, 9, 100, 10**9, 10**400])
    document = random_concave(seed, 7, source.randint(1, 5), top, least=seed % 2)
    if seed % 5 == 0:
        costs = document["function"]["costs"]
        costs[:3] = (Fraction(cost + 1, 10 ** source.randint(5, 40)) for cost in costs[:3])
    if seed % 3 == 0:
        document["scale"] = [source.choice([0, 1, 1, 2, 7]) for _ in range(7)]
    return document | {"regret": seed % 4 == 1}


@pytest.mark.parametrize("seed", range(30))
def test_the_value_is_that_of_the_dynamic_programme(seed, monkeypatch):
    value = certify.solve(games.from_document(varied(seed))).value
    by_lines_alone(monkeypatch)
    result = certify.solve(games.from_document(varied(seed)), cores=1)
    assert result.value == value is not None and result.certificate["witness"] is not None


@pytest.mark.parametrize("seed", range(20))
def test_a_best_reply_is_found_and_proved(seed, monkeypatch):
    by_lines_alone(monkeypatch)
    game, responder = oracles({"game": "sub", "function": varied(seed)["function"]})
    source = random.Random(seed)
    weights = [source.randint(0, 3) * (1 + cost) for cost in game.function.raw_costs]
    proof = responder.prove(weights, 60)
    assert proof.bound == proved(game, weights, proof.witness) == proved(game, weights, None)
    assert legal_total(responder, weights, proof.play) == proof.bound


def aimed(document):
    game = games.from_document(document)
    search, weights = LineSearch(game.function, Clock()), [cost + 1 for cost in game.function.raw_costs]
    assert search.aim(weights, range(len(weights)))
    return game, search, weights


def test_the_rule_itself_finds_an_order_that_floats_miss(monkeypatch):
    game, search, weights = aimed(random_concave(1, 8, 3, 50))
    sweep, worse = search.lines.sweep, search.time
    monkeypatch.setattr(
        search.lines, "sweep", lambda *given: sweep(*given)._replace(orders=[], complete_to=np.inf)
    )
    bound, _ = search.prove(60, 10**8)
    assert bound == proved(game, weights, None) < worse
    assert (
        sum(weights[at] * time for at, time in zip(search.order, game.function.chain(search.order))) == bound
    )


def test_few_steps_buy_a_bound_that_beats_the_area_and_more_buy_the_optimum():
    game, search, weights = aimed(random_concave(4, 22, 4, 100))
    bounds = [search.prove(600, steps) for steps in (10**6, 10**9)]
    assert [proved(game, weights, witness) for _, witness in bounds] == [bound for bound, _ in bounds]
    assert proved(game, weights, {"rule": "area"}) < bounds[0][0] <= bounds[1][0] == search.time


def test_a_game_past_the_dynamic_programme_is_solved_exactly():
    result = certify.solve(games.from_document(random_concave(1, 24, 2, 30)), cores=1, time_limit=600)
    assert result.status == "optimal" and result.certificate["witness"]["rule"] == "lines"


def test_equal_costs_give_the_mean_height_even_for_many_locations():
    game = games.Sub({"concave": [[0, 0], [20, 60], [70, 110]], "costs": [2] * 70})
    heights = [min(3 * time, 40 + time, 110) for time in range(2, 141, 2)]
    assert certify.solve(game, cores=1, time_limit=600).value == Fraction(sum(heights), 70)


def test_the_value_is_reached_without_highs(monkeypatch):
    game = games.from_document(random_concave(2, 6, 3, 50))
    value = certify.solve(game).value
    by_lines_alone(monkeypatch)
    monkeypatch.setattr(FloatMaster, "solve", lambda self: None)
    assert certify.solve(game, cores=1).value == value
