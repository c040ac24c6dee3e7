from fractions import Fraction
from itertools import combinations, permutations
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify.families import responder_for
from certify.families.kbox import replies as oracles
from certify.families.kbox import scaled_solving
from certify.families.kbox.float_replies import FloatOrders
from games import BadInput, KBox, Rejected, Scaled, TooLarge, from_document
from games.kbox.proportional import kbox_value, symmetric_sums
from games.reading.limits import Meter
from tests import brute

PROPORTIONAL = {"rule": "proportional"}


@st.composite
def documents(draw, most=5):
    costs = draw(st.lists(st.sampled_from([1, 2, 3, 7, "1/2", 0]), min_size=1, max_size=most))
    return {"game": "kbox", "costs": costs, "objects": min(len(costs), draw(st.sampled_from([2, 3, 1, 4])))}


@st.composite
def weighted(draw):
    game = from_document(draw(documents(6)))
    least = draw(st.integers(0, 1))
    return game, draw(st.lists(st.integers(least, 9), min_size=len(game.rows), max_size=len(game.rows)))


def least_total(game, weights):
    rows, plays = brute.table(game.document())
    return min(sum(w * payoffs[row] for w, row in zip(weights, rows)) for _, payoffs in plays) / game.unit


@given(documents())
def test_the_plain_game_agrees_with_brute_force_and_the_closed_form(document):
    game = from_document(document)
    result = certify.solve(game)
    assert result.value == brute.value(document) == kbox_value(game.costs, game.objects)
    assert brute.player1_guarantee(document, result.player1) == result.value
    assert isinstance(result.player2, list)


@given(documents(), st.data())
def test_regret_and_scale_agree_with_brute_force(document, data):
    rows = len(from_document(document).rows)
    document["regret"] = any(document["costs"]) and data.draw(st.booleans())
    if not document["regret"] or data.draw(st.booleans()):
        document["scale"] = data.draw(st.lists(st.integers(0, 5), min_size=rows, max_size=rows))
    assert certify.solve(from_document(document)).value == brute.value(document)


@given(documents())
def test_each_named_strategy_guarantees_what_its_definition_does(document):
    game, (rows, plays) = from_document(document), brute.table(document)
    costs, k = dict(zip(game.locations, game.costs)), game.objects

    def named(player, strategy):
        return game.named_guarantee(player, strategy, Meter())

    dearest = max(rows, key=lambda row: sum(costs[box] for box in row.split("+")))
    assert named(1, "dearest") == brute.player1_guarantee(document, {dearest: 1})
    assert named(2, "in order") == max(plays[0][1].values())
    products = {row: prod(costs[box] for box in row.split("+")) for row in rows}
    if not (total := sum(products.values())):
        with pytest.raises(Rejected, match="boxes of cost above 0"):
            named(1, "proportional")
        return
    hider = {row: share / total for row, share in products.items()}
    assert named(1, "proportional") == brute.player1_guarantee(document, hider)
    shares = [prod(costs[box] for box in order[:k]) for order, _ in plays]
    for row in rows:
        mean = sum(share * payoffs[row] for share, (_, payoffs) in zip(shares, plays)) / sum(shares)
        assert named(2, "proportional") == mean


@given(st.lists(st.integers(0, 9), min_size=1, max_size=9), st.integers(1, 9))
def test_symmetric_sums(costs, k):
    k = min(k, len(costs))
    assert symmetric_sums(costs, k, Meter()) == tuple(
        sum(map(prod, combinations(costs, j))) for j in (k, k + 1)
    )


@given(weighted())
def test_the_rules_and_oracles_against_brute_force(case):
    game, weights = case
    responder, least = responder_for(game), least_total(game, weights)
    assert game.bound(weights, None, Meter()) == least >= game.bound(weights, PROPORTIONAL, Meter())
    for play in (responder.exact().respond(weights), FloatOrders(game).order(weights)):
        assert responder.total(weights, game.read_play(game.write_play(play), "play")) == least
    assert set(responder.plays()) == set(permutations(range(len(game.costs))))


def test_the_heuristic_for_many_boxes_is_close():
    game = KBox([1 + box * box % 11 for box in range(15)], 2)
    weights, responder = [row * row % 13 for row in range(len(game.rows))], responder_for(game)
    play = game.read_play(game.write_play(responder.good(weights)), "play")
    assert responder.total(weights, play) <= 1.01 * game.bound(weights, None, Meter())


@pytest.mark.parametrize("provable", [3, 6])
def test_the_tactic_for_many_boxes_encloses_the_value_on_few(monkeypatch, provable):
    game = Scaled(KBox([4, 5, 5, 6, 7, 7], 2), regret=True)
    value = certify.solve(game).value
    monkeypatch.setattr(scaled_solving, "_SUBGAME_BOXES", 3)
    monkeypatch.setattr(oracles.KBoxResponder, "is_in_reach", lambda _, boxes, *__: boxes <= provable)
    monkeypatch.setattr(oracles, "QUICK_BOXES", 3)
    result = certify.solve(game)
    assert 0.8 * value < result.lower <= value <= result.upper < 1.000001 * value
    assert result.reason == (None if provable == 6 else "no tighter proof found")


def test_a_huge_plain_game_is_proved_without_its_rows():
    game = KBox([1] * 200, 100)
    result = certify.solve(game)
    assert result.player1 == result.player2 == "proportional"
    # The last of 100 objects among 200 equal boxes lies, on average, at 100 * 201 / 101.
    assert certify.check(result.certificate).lower == result.value == Fraction(100 * 201, 101)
    assert not {"rows", "sets"} & vars(game).keys()


def test_a_huge_game_with_few_costs_is_worth_their_sum():
    result = certify.solve(KBox([0] * 150 + [2] * 50, 100))
    assert (result.value, result.player1, result.player2) == (100, "dearest", "in order")


def test_a_middling_game_lists_the_hider_and_names_the_searcher():
    result = certify.solve(KBox(range(1, 31), 2))
    assert (len(result.player1), result.player2) == (435, "proportional")
    assert result.value == kbox_value(range(1, 31), 2)


def test_one_object_is_the_box_game():
    costs = list(range(1, 400))
    value = certify.solve(from_document({"game": "box", "costs": costs, "regret": True})).value
    assert certify.solve(Scaled(KBox(costs, 1), regret=True)).value == value


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"lower": "200"}, Rejected, "guarantee only"),
        ({"upper": "199"}, Rejected, "concedes"),
        ({"player1": "dearest"}, Rejected, "guarantee only 100"),
        ({"player2": "in order"}, Rejected, "concedes 200"),
        ({"player1": "in order"}, Rejected, "no strategy named"),
        ({"player2": "dearest"}, Rejected, "no strategy named"),
        ({"witness": PROPORTIONAL}, Rejected, "takes no witness"),
        ({"player1": {"1+2": 1}}, TooLarge, "too many to list"),
    ],
)
def test_mutated_named_certificates_are_refused(change, error, message):
    with pytest.raises(error, match=message):
        certify.check({**certify.solve(KBox([1] * 200, 100)).certificate, **change})


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"player1": {"1+2": "1/3", "1+3": "1/3", "2+3": "1/3"}}, Rejected, "guarantee only"),
        ({"player1": {"2+1": 1}}, Rejected, "not a choice"),
        ({"witness": {"rule": "equal"}}, Rejected, "found 'equal'"),
        ({"witness": {**PROPORTIONAL, "share": 2}}, BadInput, "unknown key"),
        ({"player2": {"blocks": []}}, Rejected, "no compact strategies"),
    ],
)
def test_mutated_listed_certificates_are_refused(change, error, message):
    with pytest.raises(error, match=message):
        certify.check({**certify.solve(KBox([1, 2, 3], 2)).certificate, **change})


def test_names_do_not_carry_over_to_a_scaled_game():
    certificate = certify.solve(KBox([1, 2, 3], 2)).certificate
    scaled = {**certificate["game"], "scale": [9, 9, 9]}
    with pytest.raises(Rejected, match="no strategy named"):
        certify.check({**certificate, "game": scaled, "player2": "proportional"})


def test_limits_and_bad_input():
    with pytest.raises(TooLarge, match="100 objects in 200 boxes.*too many to list"):
        Scaled(KBox([1] * 200, 100), regret=True)
    with pytest.raises(TooLarge, match="each subset of 23 boxes"):
        KBox([1] * 23, 2).bound([1] * 253, None, Meter())
    with pytest.raises(TooLarge, match="closed form"):
        kbox_value([3] * 50_000, 25_000)
    for objects in (0, 4, "3/2"):
        with pytest.raises(BadInput, match="objects: expected a whole number from 1 to 3"):
            KBox([1, 2, 3], objects)


def test_a_plus_in_a_name_is_refused_only_where_it_is_ambiguous():
    assert certify.solve(KBox({"C++": 1, "Go": 1}, 2)).player1 == {"C+++Go": 1}
    with pytest.raises(BadInput, match=r"both written 'a\+b\+c'"):
        certify.solve(KBox({"a": 1, "a+b": 1, "b+c": 1, "c": 1}, 2))
