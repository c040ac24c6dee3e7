"""The rules for sub pay for their work, refuse what is too large, and do the rest."""

from fractions import Fraction

import pytest

from games import Sub, TooLarge
from games.reading.limits import Meter
from tests.families.test_sub import TABLE, boxes
from tests.support import LONG, price

AREA = {"rule": "area"}


def straight(costs, corners=1):
    return Sub({"concave": [[at, at] for at in range(corners + 1)], "costs": costs})


def test_the_exact_rule_of_sub_counts_only_locations_with_weight(monkeypatch):
    monkeypatch.setattr("games.sub.witnesses.MAX_CHOSEN", 2)
    game = Sub({"coverage": [["x"], ["y"], ["z"]]})
    assert game.bound([1, 0, 1], None, Meter()) == 3
    with pytest.raises(TooLarge, match="too many for the exact rule"):
        game.bound([1, 1, 1], None, Meter())


@pytest.mark.parametrize("witness", [None, boxes((1, "1"))])
def test_rules_pay_for_each_covered_element(witness):
    game = Sub({"coverage": [list(range(1000))]})
    assert game.play_steps() >= 1000 and price(game.bound, [1], witness) >= 1000


def test_coverage_is_paid_for_before_it_is_rewritten():
    game = Sub({"coverage": [list(range(100))]})
    with pytest.raises(TooLarge):
        game.bound([1], {"rule": "prec", "witness": {"rule": "unknown"}}, Meter(100))
    assert "as_prec" not in vars(game.function)


def test_boxes_pay_for_each_order_and_for_sorting():
    game = straight([1] * 50)
    one, two = (price(game.bound, [1] * 50, boxes(*[(f"1/{count}", "1")] * count)) for count in (1, 2))
    assert two - one >= 50 and one - (two - one) >= 50


@pytest.mark.parametrize(
    ("cost", "weight", "share"), [(LONG, 1, 2), (1, LONG, 2), (1, 1, LONG)], ids=["cost", "weight", "share"]
)
def test_boxes_pay_for_long_numbers_and_need_room(cost, weight, share, monkeypatch):
    game = Sub({"coverage": [["x"], ["y"], []], "weights": {"x": cost, "y": cost}})
    witness = boxes((Fraction(1, share), "1"), (1 - Fraction(1, share), "2"))
    assert price(game.bound, [weight] * 3, witness) > 10**4
    monkeypatch.setattr("games.reading.memory.MAX_VECTOR_BITS", 200_000)
    with pytest.raises(TooLarge, match="too many to hold"):
        game.bound([weight] * 3, witness, Meter())


def test_the_area_pays_for_each_location_and_for_long_numbers():
    assert price(straight([1] * 200).bound, [1] * 200, AREA) >= 200
    steep = Sub({"concave": [[0, 0], [1, LONG]], "costs": [1]})
    for game, weight in [(straight([1]), LONG), (straight([LONG]), 1), (steep, 1)]:
        assert price(game.bound, [weight], AREA) > 100 * price(straight([1]).bound, [1], AREA)


def test_the_area_pays_for_the_common_denominator_of_its_remainders():
    few, many = (price(straight([2**900], corners).bound, [1], AREA) for corners in (20, 200))
    assert many > 20 * few


def test_a_concave_function_pays_for_products_of_long_costs_and_long_slopes(monkeypatch):
    def concave(cost, slope):
        return Sub({"concave": [[0, 0], [1, slope]], "costs": [cost] * 10})

    assert concave(LONG, LONG).play_steps() >= 10 * 10**4
    monkeypatch.setattr("games.sub.functions.Meter", lambda: Meter(10**5))
    assert concave(LONG, 1).play_steps() == concave(1, LONG).play_steps() < 1000
    with pytest.raises(TooLarge, match="function: checking"):
        concave(LONG, LONG)


def test_functions_need_room_for_their_values(monkeypatch):
    monkeypatch.setattr("games.reading.memory.MAX_VECTOR_BITS", 200_000)
    for function in (
        {"coverage": [[1]] * 3, "weights": [LONG]},
        {"concave": [[0, 0], [1, LONG]], "costs": [1]},
        {"concave": [[0, 0], [1, 1]], "costs": [LONG]},
    ):
        with pytest.raises(TooLarge, match="too many to hold"):
            Sub(function)


@pytest.mark.parametrize(
    ("limit", "build"),
    [
        ("sub.functions.MAX_TABLE_LOCATIONS", lambda: Sub(TABLE)),
        ("sub.functions.MAX_ROWS", lambda: Sub({"coverage": [[], []]})),
        ("sub.python_function.MAX_LOCATIONS", lambda: Sub(len, locations=["a", "b"])),
    ],
)
def test_the_number_of_locations_is_bounded(limit, build, monkeypatch):
    monkeypatch.setattr(f"games.{limit}", 2)
    assert len(build().rows) == 2
    monkeypatch.setattr(f"games.{limit}", 1)
    with pytest.raises(TooLarge):
        build()


def test_a_python_function_pays_for_building_each_set():
    small, large = Sub(len, locations=12).function, Sub(len, locations=64).function
    assert large.steps >= 64 * 64 and large.steps / 64 > small.steps / 12 + 64
    assert large.restricted([0]).steps > small.restricted([0]).steps + 64
    assert large.restricted(range(11)).steps > large.restricted([0]).steps + 10 * 10


def test_a_python_function_remembers_its_values_within_a_bound():
    assert 2**16 <= Sub(len, locations=16).function.value.cache_info().maxsize <= 2**20
