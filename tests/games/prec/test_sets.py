"""The rule `sets` and its bound by shares, against brute force, their definitions and the plain programme."""

import random
from fractions import Fraction
from itertools import combinations, permutations

import pytest
from hypothesis import given

import certify
import games
from games import BadInput, Prec, Rejected, TooLarge
from games.prec import shares as sharing
from games.prec.sets import Bill, _Sweep, parts_of
from games.prec.shares import Part, Sharer
from games.reading.limits import Meter
from tests.families.test_prec import JOBS, TRIANGLE, cases
from tests.order_games import optimum, proved, random_coverage, weighted
from tests.support import price


def sets(time):
    return {"rule": "sets", "time": time}


def at(game, weights, total):
    return sets(str(total * game.unit / sum(weights)))


def even_cover(seed, count, scale=1):
    """A cover as a search with precedence, and weights under which many orders are nearly best."""
    function = games.from_document(random_coverage(seed, count, 2 * count, 4)).function
    source = random.Random(seed)
    weights = [source.randint(20 * scale, 30 * scale) for _ in range(count)]
    return function.as_prec, weights + [0] * len(function.elements)


@given(weighted("prec"))
def test_the_bound_is_the_time_or_the_optimum_if_that_is_less(case):
    document, weights = case
    game, best = games.from_document(document), optimum(document, weights)
    for total in (0, best * Fraction(2, 3), best, best + Fraction(1, 7), best + 1, 3 * best + 9):
        assert proved(game, weights, at(game, weights, total)) == min(total, best)


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_the_plain_programme_where_many_sets_are_dropped(seed):
    game, weights = even_cover(seed, 9, 10 ** (seed % 3 * 10))
    best = proved(game, weights, None)
    assert proved(game, weights, at(game, weights, best + Fraction(1, 2))) == best


def test_a_time_is_in_the_units_of_the_file_and_serves_in_a_case():
    assert proved(Prec(["1/2", "1/3"], [(1, 2)]), [0, 5], sets("2/3")) == 5 * 4
    assert proved(games.from_document(TRIANGLE), JOBS, cases(["c", "y"], sets(9), sets("5/2"))) == 7.5
    assert proved(Prec([1, 1]), [0, 0], sets(3)) == proved(Prec([0, 0]), [1, 1], sets(3)) == 0


@pytest.mark.parametrize("witness", [{"rule": "sets"}, sets(-1), sets("soon"), sets(1) | {"more": 1}])
def test_a_malformed_witness_is_refused(witness):
    with pytest.raises(BadInput, match="witness"):
        proved(Prec([1, 1]), [1, 1], witness)


def test_a_time_above_the_optimum_proves_no_more():
    play = {"probability": 1, "play": list("xyzabc")}
    claim = {"format": "certify/1", "game": TRIANGLE, "upper": 3, "witness": sets(3), "player2": [play]}
    claim["player1"] = dict.fromkeys("abc", "1/3")
    assert certify.check(claim | {"lower": "8/3"}).lower == Fraction(8, 3)
    with pytest.raises(Rejected, match="lower"):
        certify.check(claim | {"lower": "2.667"})


def test_parts_join_the_locations_that_have_the_same_users():
    game = Prec({"x": 2, "y": 3, "a": 0, "b": 7, "idle": 1}, [("x", "y"), ("y", "a"), ("y", "b")])
    chosen, parts = parts_of(game.problem([0, 0, 1, 1, 0]), Meter())
    assert (chosen, parts) == ([2, 3], [Part(5, [1, 0]), Part(7, [1])])


def least_time(weights, parts):
    def time(order):
        first = [min(map(order.index, users)) for _, users in parts]
        return sum(part.cost * weights[user] for part, at in zip(parts, first) for user in order[at:])

    return min(map(time, permutations(range(len(weights)))))


@pytest.mark.parametrize("seed", range(20))
def test_shares_give_what_their_definition_says_and_never_pass_the_optimum(seed):
    source, scale = random.Random(seed), 2 ** (seed % 2 * 40)
    weights, pulls = ([source.randint(1, 999) * factor for _ in range(5)] for factor in (scale, 1))
    parts = [
        Part(source.randint(1, 999) * scale, source.sample(range(5), source.randint(1, 4))) for _ in range(6)
    ]
    boxes, wanted = [Fraction(0)] * 5, Fraction(0)
    for cost, users in parts[2:]:
        rate = Fraction(cost, sum(weights[user] * pulls[user] for user in users))
        for user in users:
            boxes[user] += rate * weights[user] * pulls[user]
        wanted += sum(
            rate * weights[i] * weights[j] * min(pulls[i], pulls[j]) for i, j in combinations(users, 2)
        )
    wanted += sum(box * weight for box, weight in zip(boxes, weights))
    wanted += sum(min(boxes[i] * weights[j], boxes[j] * weights[i]) for i, j in combinations(range(5), 2))
    sharer = Sharer(weights, parts)
    bound, _ = sharer.bound(sharer.share(range(6), pulls), [0, 1])
    assert sharer.bound(sharer.share([], pulls), []) == (0, [0] * 5)
    assert wanted * (1 - Fraction(1, 10**15)) - 1 <= bound <= wanted <= least_time(weights, parts[2:])


def test_numbers_are_cut_downwards_and_a_weight_may_vanish():
    top = 2**sharing.DIGITS
    assert sharing.shortened([top - 1, 3]) == ([top - 1, 3], 0)
    assert sharing.shortened([2 * top - 1, 3, 1]) == ([top - 1, 1, 0], 1)
    game, weights = Prec([1, 1, 1, 1], [(1, 3), (1, 4), (2, 3)]), [0, 0, 1, 10**30]
    assert proved(game, weights, sets(9)) == 2 * 10**30 + 4


def test_a_lower_time_is_less_work_and_far_less_than_every_set():
    game, weights = even_cover(1, 13)
    best = proved(game, weights, None)
    low, tight, loose = (
        price(game.bound, weights, at(game, weights, best * share / 10)) for share in (8, 10, 20)
    )
    assert low < tight < loose / 10


def test_repeated_scaling_gives_all_boxes_one_ratio():
    weights, parts = [3, 4, 5, 1], [Part(9, [0, 1]), Part(8, [1, 2]), Part(7, [0, 2]), Part(5, [0, 1, 2])]
    sharer, pulls = Sharer(weights, parts), [1, 900, 40, 1]
    for _ in range(4):
        pulls = sharer.pulls(range(4), sharer.share(range(4), pulls).loads)
    ratios = [pull * load for pull, load in zip(pulls, sharer.share(range(4), pulls).loads)]
    assert 0 < max(ratios) < 1.01 * min(ratios[:3]) and ratios[3] == 0
    assert max(pulls) == 2**sharing.PULL_DIGITS + 1 and pulls[3] == 1


def test_boxes_are_only_ever_tried_in_falling_ratio(monkeypatch):
    """Each step out of order is skipped, so every set is reached by just one step."""
    steps = []
    monkeypatch.setattr(_Sweep, "_steps", spy(_Sweep._steps, steps))
    assert proved(Prec([1, 2, 3, 4]), [9, 7, 3, 1], sets(99)) == 9 + 21 + 18 + 10
    assert len(steps) == 2**4 - 1


def spy(method, seen):
    def spying(*args):
        seen.extend(found := list(method(*args)))
        return found

    return spying


def test_the_bill_counts_sets_parts_uses_and_long_numbers():
    def spent(action, *size, weight=1, cost=1, room=10**9):
        bill = Bill([weight] * 50, [Part(cost, list(range(41)))] * 9, Meter(), room)
        getattr(bill, action)(*size)
        return bill.meter.spent, bill.held

    assert spent("test", 10) == (10 * (20 + 100 + 184), 0)
    assert spent("share", 10, 7, 11) == (10 * 440 + 56 + 44, 0)
    assert spent("keep", 1, 7, 11, room=67) == (515, 67)
    assert spent("keep", 1, 7, 11, weight=2**506, cost=2**507) == (2 * 515, 2 * 67)
    with pytest.raises(TooLarge):
        spent("keep", 1, 7, 11, room=66)


def test_too_many_sets_or_users_are_refused(monkeypatch):
    game, weights = even_cover(1, 9)
    with pytest.raises(TooLarge, match="steps"):
        Prec([1] * 300).bound([1] * 300, sets(0), Meter(10**6))
    monkeypatch.setattr("games.prec.sets.MAX_HELD", 500)
    with pytest.raises(TooLarge, match="too many sets"):
        proved(game, weights, sets(99))
