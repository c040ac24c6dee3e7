"""The rule `lines`: its bound against brute force, and what it keeps against its definition."""

import random
from fractions import Fraction
from functools import cache
from math import ceil, floor

import pytest

import certify
from games import BadInput, Rejected, Sub, TooLarge
from games.reading.limits import MAX_WORK, Meter
from games.sub import lines
from games.sub.choices import Grid, Line, choices_of, lines_of
from tests.families.test_sub import CONCAVE, COVERAGE
from tests.order_games import optimum, proved, random_concave
from tests.support import LONG, price


def witness(time, prices, cells=100):
    return {"rule": "lines", "time": time, "cells": cells, "prices": prices}


def case(seed):
    """A game, weights with twins and zeros among them, and prices of about the right size."""
    source = random.Random(seed)
    count, top = source.randint(1, 5), source.choice([2, 6, 40, 10**6])
    document = random_concave(seed, count, source.randint(1, 4), top, least=source.randint(0, 1))
    game, costs = Sub(document["function"]), document["function"]["costs"]
    weights = [source.choice([0, 1, 1, cost, cost, source.randint(1, 99)]) for cost in costs]
    weights[0] += not any(weights)
    best = optimum(document, weights)
    top = game.function.height(sum(costs)) * game.unit / sum(weights)
    prices = [top * weight * Fraction(source.randint(70, 130), 100) for weight in weights]
    return game, weights, best, prices, source.choice([1, 2, 3, 7, 50])


@pytest.mark.parametrize("seed", range(0, 600, 100))
def test_the_bound_is_the_lesser_of_the_time_and_the_optimum(seed):
    for game, weights, best, prices, cells in map(case, range(seed, seed + 100)):
        for raw in (best + Fraction(1, 1000), 2 * best + 1, best, best * Fraction(9, 10)):
            given = witness(raw * game.unit / sum(weights), prices, cells)
            assert proved(game, weights, given) == min(raw, best)


def kept_by_definition(function, task):
    """The sets after each choice, by the page's words, with each chord found by recursion."""
    weights, costs, prices, limit, cells = task
    choices = choices_of(weights, costs, lines_of(function, sum(costs)))
    width = max(1, ceil(Fraction(sum(costs), cells)))
    full, span = sum(cost // width for cost in costs), max(1, sum(cost % width for cost in costs))

    def charge(at, now):
        location, line, _ = choices[at]
        return weights[location] * (line.height + line.slope * (now + costs[location])) - prices[location]

    @cache
    def chord(at, cell):
        if at == len(choices):
            return (0, 0) if cell == full else (10**60, 10**60)
        cost, line, ends = costs[choices[at].location], choices[at].line, chord(at + 1, cell)
        if cell + cost // width > full or not line.start - span <= cell * width + cost <= line.end:
            return ends
        taking = (
            charge(at, cell * width + r) + rest(at + 1, cell + cost // width, r + cost % width)
            for r in (0, span)
        )
        return tuple(map(min, ends, taking))

    def rest(at, cell, remainder):
        low, high = chord(at, cell)
        return low + floor(Fraction((high - low) * remainder, span))

    layers = [{frozenset(): sum(prices)}]
    for at, (location, line, _) in enumerate(choices):
        kind, layer = (weights[location], costs[location]), dict(layers[-1])
        twins = {other for other in range(location) if (weights[other], costs[other]) == kind}
        for done, time in layers[-1].items():
            now = sum(costs[member] for member in done)
            if location not in done and twins <= done and line.start <= now + kind[1] <= line.end:
                layer[done | {location}] = min(time + charge(at, now), layer.get(done | {location}, 10**60))
        later = {choice.location for choice in choices[at + 1 :]}
        places = {
            done: [sum(divmod(costs[j], width)[part] for j in done) for part in (0, 1)] for done in layer
        }
        layers.append(
            {
                done: time
                for done, time in layer.items()
                if len(done | later) == len(costs) and time + rest(at + 1, *places[done]) <= limit
            }
        )
    return [{sum(1 << member for member in done): time for done, time in layer.items()} for layer in layers]


@pytest.mark.parametrize("seed", range(0, 400, 100))
def test_the_sweep_keeps_just_the_sets_that_its_definition_keeps(seed):
    for game, weights, best, prices, cells in map(case, range(seed, seed + 100)):
        for raw, times in [(best, 1), (best + 1, 1), (best * Fraction(21, 20), 1), (best, 30)]:
            given = witness(raw * game.unit / sum(weights), [times * each for each in prices], cells)
            _, task = lines.read(game.function, weights, given, Meter())
            layers = lines.Sweep(game.function, task, Meter()).layers()
            found = [{done: way[0] for done, way in layer.items()} for layer in layers]
            assert found == kept_by_definition(game.function, task)


def test_a_witness_is_read_for_weights_that_sum_to_one():
    function = Sub({"concave": [[0, 0], [4, 2]], "costs": [3, 5, 2]}).function  # a raw unit is 1/2
    given = witness("7/3", {"3": "1/3", "1": 2, "2": 9}, 4)
    fine = 2**lines.FINE
    task = lines.Task([3 * fine, fine], [3, 2], [16 * fine, 8 * fine // 3], 18 * fine, 4)
    assert lines.read(function, [3, 0, 1], given, Meter()) == (Fraction(56, 3), task)


@pytest.mark.parametrize(
    ("total", "wanted"),
    [
        (0, [(0, 3, 0, 0)]),
        (4, [(0, 3, 0, 4)]),
        (5, [(0, 3, 0, 4), (8, 1, 4, 5)]),
        (9, [(0, 3, 0, 4), (8, 1, 4, 6), (14, 0, 6, 9)]),
    ],
)
def test_equal_slopes_make_one_line_and_lines_past_the_total_are_left_out(total, wanted):
    function = Sub({"concave": [[0, 0], [2, 6], [4, 12], [6, 14]], "costs": [1]}).function
    assert lines_of(function, total) == wanted


def test_choices_go_by_falling_ratio_then_by_line_then_by_location():
    steep, gentle = Line(0, 2, 0, 3), Line(3, 1, 3, 5)
    assert choices_of([1, 4, 1, 1], [1, 2, 0, 1], [steep, gentle]) == [
        (2, steep, 0),
        (2, gentle, 0),
        (1, steep, 0),
        (0, steep, 0),
        (3, steep, 1),
        (1, gentle, 0),
        (0, gentle, 0),
        (3, gentle, 1),
    ]


def test_the_grid_by_hand():
    grid = Grid([25, 13, 9], 5)
    assert (grid.width, grid.last, grid.span) == (10, 3, 17)
    assert grid.starts(13, Line(0, 1, 0, 22)) == (0, 1) and grid.starts(13, Line(0, 1, 41, 47)) == (2, 3)
    assert grid.starts(25, Line(0, 1, 0, 9)) == (0, 0)
    assert [vars(Grid(costs, 9)) for costs in ([0], [4])] == [
        {"width": 1, "last": n, "span": 1} for n in (0, 4)
    ]


def test_equal_locations_are_not_searched_in_every_order():
    game = Sub({"concave": [[0, 0], [10, 20], [100, 110]], "costs": [1] * 100})
    assert price(game.bound, [1] * 100, witness(999, [0] * 100)) < 10**6
    assert proved(game, [1] * 100, witness(999, [0] * 100)) == sum(map(game.function.height, range(101)))


def test_a_hider_whose_rows_all_pay_nothing_is_proved_nothing():
    game = {"game": "sub", "function": CONCAVE, "scale": [0, 1, 1]}
    plays = [{"probability": 1, "play": ["a", "b", "c"]}]
    claim = {"format": "certify/1", "game": game, "lower": 0, "upper": 99, "player1": {"a": 1}}
    claim |= {"player2": plays, "witness": witness(99, [9, 9, 9])}
    assert certify.check(claim).lower == 0
    with pytest.raises(Rejected, match="lower"):
        certify.check(claim | {"lower": "1/1000"})


def test_a_time_above_the_optimum_does_not_prove_a_false_bound():
    certificate = certify.solve(Sub(CONCAVE)).certificate
    value = Fraction(certificate["lower"])
    honest = certificate | {"witness": witness(99, [1, 1, 1], 2), "upper": 99}
    assert certify.check(honest).lower == value
    with pytest.raises(Rejected, match="lower"):
        certify.check(honest | {"lower": str(value + Fraction(1, 10**12))})


@pytest.mark.parametrize(
    ("function", "change", "error", "message"),
    [
        (COVERAGE, {}, Rejected, "no rule 'lines' for a coverage"),
        (CONCAVE, {"time": -1}, BadInput, "witness.time: must be at least 0"),
        (CONCAVE, {"cells": 0}, BadInput, "witness.cells: expected a whole number from 1"),
        (CONCAVE, {"cells": MAX_WORK + 1}, BadInput, "witness.cells"),
        (CONCAVE, {"prices": [1, 1]}, BadInput, "witness.prices: expected 3 entries"),
        (CONCAVE, {"cells": -1}, BadInput, "witness.cells"),
        (CONCAVE, {"prices": {}}, BadInput, "witness.prices: there must be at least one"),
        (CONCAVE, {"prices": {"a": 1, "b": 1}}, BadInput, "no number for 'c'"),
        (CONCAVE, {"prices": {"a": 1, "\u00e9": 1, "e\u0301": 1}}, BadInput, "a name appears twice"),
        (CONCAVE, {"prices": [1, -1, 1]}, BadInput, "location 'b': must be at least 0"),
        (CONCAVE, {"prices": {"a": 1, "b": 1, "x": 1}}, BadInput, "no location is named 'x'"),
        (CONCAVE, {"bound": 1}, BadInput, "unknown key"),
    ],
)
def test_wrong_witnesses_are_refused(function, change, error, message):
    with pytest.raises(error, match=message):
        proved(Sub(function), [1, 1, 1], witness(1, [1, 1, 1]) | change)


def straight(costs, slope=1):
    return Sub({"concave": [[0, 0], [sum(costs), slope * sum(costs)]], "costs": costs})


def test_a_huge_table_is_refused_before_it_is_built():
    with pytest.raises(TooLarge, match="witness"):
        proved(straight([10**12] * 3), [1, 2, 3], witness(1, [0] * 3, MAX_WORK))


def test_each_choice_chord_and_set_is_paid_for_and_given_room(monkeypatch):
    monkeypatch.setattr("games.sub.lines.MAX_HELD_BITS", 1)
    function = Sub({"concave": [[0, 0], [50, 100], [200, 250]], "costs": [30, 40, 50]}).function
    meter = Meter(10**30)
    sweep = lines.Sweep(function, lines.Task([1, 2, 3], [30, 40, 50], [0] * 3, 10**4, 12), meter)
    sets = [len(layer) for layer in sweep.layers()][:-1]
    # Four entries for each piece and location, and one more location. The two lines have 6 and 24 chords.
    kept, bits = 4 * 3 * 4 + 12 + 6 + 24, 2 + 2 + 2 * 6 + 3
    assert meter.spent == lines.STEPS_PER_ENTRY * (kept + 2 * sum(sets))
    assert meter.held == (kept + 2 * max(sets)) * (2048 + 2 * bits) * MAX_WORK
    with pytest.raises(TooLarge, match="too many cells and sets"):
        proved(straight([1]), [1], witness(0, [0]))


@pytest.mark.parametrize("long", ["cost", "slope", "weight", "time", "price", "denominator"])
def test_long_numbers_are_paid_for(long):
    def steps(cost=1, slope=1, weight=1, time=0, price_=0):
        return price(straight([cost], slope).bound, [weight], witness(time, [price_], 1))

    changes = {"price": {"price_": LONG}, "denominator": {"price_": Fraction(1, LONG)}}
    assert steps(**changes.get(long, {long: LONG})) > 100 * steps()
