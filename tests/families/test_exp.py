"""Expanding search on graphs: the rules, the oracles and the tactic, judged by brute force."""

import copy
import random
import subprocess
import sys
import time
from fractions import Fraction
from itertools import combinations
from operator import mul

import networkx
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import certify
from certify.families import new_run, responder_for
from certify.families.exp import contraction, graph_replies, graph_solving, proving, relaxation, tolls
from certify.families.exp.connected_sets import count_connected_sets
from certify.families.exp.exact_tolls import exact_tolls
from certify.families.exp.first_strategies import balanced_searches, box_hider, staged_searches
from certify.families.exp.local_search import TreeSearch, best_on_tree, relative, tree_of
from certify.families.exp.prizes import prize_witness
from certify.methods.clock import Clock
from games.exp import Exp, sets
from games.exp.network import prim
from games.exp.prizes import Ascent
from games.reading import memory
from games.reading.errors import BadInput, Rejected, TooLarge
from games.reading.limits import Meter
from games.scaled import Scaled
from tests import brute
from tests.support import SHARED, needs_shared

TRIANGLE = Exp([["O", "a", 3], ["O", "b", 3], ["a", "b", 1]], "O")
MOATS = {
    "rule": "moats",
    "unit": 1,
    "targets": {
        "a": [[2, "a", ["O"]], [1, "a", ["a"]], [1, "b", ["b"]]],
        "b": [[2, "b", ["a", "b"]], [1, "b", ["b"]], [1, "a", ["a"]]],
    },
}
PRIZES = {
    "rule": "prizes",
    "unit": 1,
    "duals": [{"price": 4, "until": 4, "steps": [["a", 1], ["b", 1], ["a", 2]]}],
}


@st.composite
def graphs(draw, most=5):
    """A game with a cycle, perhaps with free, parallel and fractional edges."""
    size = draw(st.integers(2, most))
    pairs = [(0, 1), (1, 2), (2, 0), *((draw(st.integers(0, v - 1)), v) for v in range(3, size + 1))]
    pairs += draw(st.lists(st.tuples(st.integers(0, size), st.integers(0, size)), max_size=5))
    lengths = st.sampled_from([1, 2, 3, 5, 9, "1/2", "7/3", 0])
    return Exp([[u, v, draw(lengths)] for u, v in pairs], draw(st.integers(0, size)))


@st.composite
def weighted(draw):
    game = draw(graphs())
    return game, draw(
        st.lists(st.integers(0, 9), min_size=len(game.rows), max_size=len(game.rows)).filter(any)
    )


def optimum(game, weights):
    return brute.player1_guarantee(game.document(), dict(zip(game.rows, weights))) / game.unit


def bound(game, weights, witness):
    return game.bound(weights, witness, Meter())


def total(game, weights, play):
    return sum(map(mul, weights, game.raw(game.read_play(game.write_play(play), "play"))))


def grid(size):
    """A square grid of random lengths, searched from its middle."""
    pick, edges = random.Random(size).randint, networkx.grid_2d_graph(size, size).edges
    return Exp([(str(u), str(v), pick(1, 20)) for u, v in edges], str((size // 2, size // 2)))


def sparse(size, seed):
    """A random graph with 1.8 edges a vertex."""
    pick = random.Random(seed)
    pairs = {(pick.randrange(v), v) for v in range(1, size)}
    while len(pairs) < round(1.8 * size):
        pairs.add(tuple(sorted(pick.sample(range(size), 2))))
    return Exp([[u, v, pick.randint(1, 100)] for u, v in sorted(pairs)], 0)


def toll_witness(game, weights, rounds=4):
    relaxed = relaxation.relaxation(game, list(map(Fraction, weights)), relative(weights), free=False)
    if relaxed is None:
        return None
    for _ in range(rounds):
        relaxed.improve(Clock())
    return relaxed.best.proof(weights)[1]


@pytest.fixture
def not_tiny(monkeypatch):
    """Small games take the path of those that need a ceiling."""
    monkeypatch.setattr(graph_replies, "_INSTANT", 0)


@pytest.fixture
def many_sets(monkeypatch):
    """Small games take the path of those that need tolls as well."""
    monkeypatch.setattr(graph_replies, "_FEW", 0)


@pytest.fixture
def too_large(monkeypatch, many_sets):
    """Small games take the path of those that the exact rule cannot reach."""
    monkeypatch.setattr(graph_replies, "_MOST_SHARE", 0)


# The rules


@given(weighted(), st.fractions(0, 12, max_denominator=7))
def test_the_exact_rule_gives_the_optimum_up_to_its_ceiling(case, time):
    game, weights = case
    best, ceiling = optimum(game, weights), time * sum(weights) / game.unit
    assert bound(game, weights, None) == best
    assert min(best, ceiling) <= bound(game, weights, {"rule": "sets", "time": time}) <= best


@given(weighted())
def test_prim_is_sound_and_within_a_factor_2(case):
    game, weights = case
    assert bound(game, weights, {"rule": "prim"}) <= optimum(game, weights)
    costs = prim(game.neighbours)[1]
    graph = networkx.Graph((u, v, {"weight": c}) for u, e in enumerate(game.neighbours) for v, c in e.items())
    assert sum(costs) == networkx.minimum_spanning_tree(graph).size("weight")
    assert 2 * bound(game, costs, {"rule": "prim"}) >= sum(costs) ** 2


def test_the_worked_examples():
    assert bound(TRIANGLE, [1, 1], MOATS) == 7
    assert bound(TRIANGLE, [1, 1], PRIZES) == 4
    assert bound(TRIANGLE, [3, 1], {"rule": "prim"}) == 13
    assert bound(TRIANGLE, [1, 2], {**MOATS, "targets": {}}) == 9
    assert bound(TRIANGLE, [1, 2], {**PRIZES, "duals": []}) == 0


@given(weighted(), st.randoms(use_true_random=False))
def test_moats_packed_at_random_until_nothing_fits_are_sound(case, chance):
    game, weights = case
    witness = {"rule": "moats", "unit": "1/2", "targets": {row: [] for row in game.rows}}
    best, pick = optimum(game, weights), random.Random(chance.random())
    for _ in range(100):
        moats = witness["targets"][pick.choice(game.rows)]
        side = [name for name in (*game.rows, game.root) if pick.random() < 0.4]
        moats.append([pick.randint(1, 3), pick.choice(game.rows), side])
        try:
            assert bound(game, weights, witness) <= best
        except Rejected:
            moats.pop()


@given(
    weighted(), st.integers(1, 60), st.lists(st.tuples(st.integers(0, 9), st.integers(0, 30)), max_size=12)
)
def test_an_ascent_bounds_every_prize_collecting_tree(case, price, steps):
    game, weights = case
    ascent = Ascent(game.neighbours, weights, price)
    for vertex, amount in steps:
        ascent.grow(vertex % len(weights), amount)
    assert min(*ascent.prizes, *(left for arcs in ascent.spare for left in arcs.values())) >= 0
    assert ascent.total <= price
    for play in responder_for(game).plays():
        for at, vertex in enumerate(play):
            missed = Fraction(sum(weights[later] for later in play[at + 1 :]), sum(weights))
            assert game.raw(play)[vertex] + price * missed >= ascent.total


def _leaves(value):
    """Every (container, key) at which a witness holds a number or a name."""
    for key in value if isinstance(value, dict) else range(len(value)):
        if isinstance(value[key], dict | list):
            yield from _leaves(value[key])
        else:
            yield value, key


@settings(max_examples=25)
@given(weighted(), st.integers())
def test_built_witnesses_are_sound_and_no_mutation_proves_too_much(case, seed):
    game, weights = case
    best, pick = optimum(game, weights), random.Random(seed)
    assume(best)
    built = [toll_witness(game, weights), prize_witness(game, weights, best / sum(weights), Clock())]
    for witness in filter(None, built):
        assert 0 < bound(game, weights, witness) <= best
        for _ in range(15):
            mutant = copy.deepcopy(witness)
            holder, key = pick.choice(list(_leaves(mutant)))
            old = holder[key]
            numbers = [2 * old + 1, -old, 0] if isinstance(old, int) else [game.root, *game.rows]
            holder[key] = pick.choice(numbers)
            try:
                assert bound(game, weights, mutant) <= best
            except (Rejected, BadInput):
                continue


def _moat(*moat):
    return {**MOATS, "targets": {"a": [list(moat)]}}


def _dual(**changes):
    return {**PRIZES, "duals": [*PRIZES["duals"], {**PRIZES["duals"][0], **changes}]}


@pytest.mark.parametrize(
    ("witness", "error", "message"),
    [
        ({"rule": "moat"}, Rejected, "did you mean 'moats'"),
        ({}, BadInput, "witness.rule"),
        ([], BadInput, "expected an object"),
        ({"rule": "prim", "costs": [9, 9]}, BadInput, "unknown key 'costs'"),
        ({"rule": "sets"}, BadInput, "'time' is missing"),
        ({"rule": "sets", "time": -1}, BadInput, "at least 0"),
        ({**MOATS, "unit": 0}, Rejected, "above 0"),
        ({**MOATS, "unit": -1}, Rejected, "above 0"),
        ({**MOATS, "unit": "101/100"}, Rejected, "that edge has only"),
        ({**MOATS, "targets": []}, BadInput, "expected an object"),
        ({**MOATS, "targets": {"O": []}}, Rejected, "'O' is not a choice"),
        ({**MOATS, "targets": {"a": [[2, "a", ["O"]]] * 2}}, Rejected, "take 4 units from 'O'"),
        (_moat(2, "a", ["a"]), Rejected, "take 2 units from 'b' to 'a', but that edge has only 1"),
        (_moat(2, "a", ["O", "b"]), Rejected, "take 2 units from 'b' to 'a'"),
        (_moat(4, "a", ["a", "b", "a"]), Rejected, "take 4 units from 'O'"),
        (_moat(-1, "a", ["a"]), Rejected, "whole number of at least 0"),
        (_moat("1/2", "a", ["a"]), Rejected, "whole number of at least 0"),
        (_moat(1, "a", ["b"]), Rejected, "does not part"),
        (_moat(9, "a", []), Rejected, "does not part"),
        (_moat(9, "a", ["O", "a", "b"]), Rejected, "does not part"),
        (_moat(1, "O", ["a"]), Rejected, "'O' is not a choice"),
        (_moat(1, "a", ["a", "z"]), Rejected, "'z' is not a choice"),
        (_moat(1, "a"), BadInput, "expected 3 entries"),
        (_dual(price=0), Rejected, "price must be above 0"),
        (_dual(price=-4), Rejected, "at least 0"),
        (_dual(until=3), Rejected, "must not fall"),
        (_dual(steps=[["O", 1]]), Rejected, "'O' is not a choice"),
        (_dual(steps=[["a", -1]]), Rejected, "at least 0"),
        (_dual(total=9), BadInput, "unknown key 'total'"),
    ],
)
def test_a_wrong_witness_is_refused_with_its_cause(witness, error, message):
    with pytest.raises(error, match=message):
        bound(TRIANGLE, [1, 1], witness)


def test_a_dual_listed_twice_counts_once():
    assert bound(TRIANGLE, [1, 1], _dual()) == bound(TRIANGLE, [1, 1], PRIZES)


@pytest.mark.parametrize("witness", [None, {"rule": "sets", "time": 9}, MOATS, PRIZES])
def test_each_rule_pays_for_its_work(witness):
    meter = Meter()
    TRIANGLE.bound([1, 1], witness, meter)
    with pytest.raises(TooLarge):
        TRIANGLE.bound([1, 1], witness, Meter(meter.spent // 2))


def test_the_exact_rule_bounds_its_memory(monkeypatch):
    monkeypatch.setattr(sets, "MAX_SETS", 100)
    with pytest.raises(TooLarge, match="more than 100 connected sets"):
        bound(grid(6), [1] * 35, None)


@pytest.mark.parametrize("witness", [{**MOATS, "unit": Fraction(1, 2**9000)}, _dual(price=2**9000)])
def test_a_witness_of_huge_numbers_is_refused_before_it_fills_the_memory(monkeypatch, witness):
    monkeypatch.setattr(memory, "MAX_VECTOR_BITS", 10_000)
    with pytest.raises(TooLarge, match="too many to hold"):
        bound(TRIANGLE, [1, 1], witness)


def test_a_disconnected_graph_is_refused_by_name():
    with pytest.raises(BadInput, match="not connected.*'c', 'd'"):
        Exp([["O", "a", 1], ["c", "d", 1]], "O")


# The oracles


@given(graphs(7))
def test_connected_sets_are_counted(game):
    root = len(game.rows)
    graph = networkx.Graph(dict(enumerate(map(list, game.neighbours))))
    subsets = (subset for size in range(root + 1) for subset in combinations(range(root), size))
    count = sum(networkx.is_connected(graph.subgraph([root, *subset])) for subset in subsets)
    assert count_connected_sets(game, count) == count
    assert count_connected_sets(game, count - 1) is None


@given(weighted())
def test_the_exact_oracle_is_best_from_any_ceiling(case):
    game, weights = case
    oracles, best = responder_for(game), optimum(game, weights)
    assert total(game, weights, oracles.exact().respond(weights)) == best
    prover = proving.Prover(oracles.search, weights, next(oracles.plays()), 10**6, few_sets=True)
    proof = prover.work(60, lambda: None)
    assert total(game, weights, proof.play) == proof.bound == bound(game, weights, proof.witness) == best
    assert all(
        time <= most for play in oracles.plays() for time, most in zip(game.raw(play), oracles.ceiling())
    )


@given(weighted())
def test_local_search_finds_the_optimum_of_a_small_game(case):
    game, weights = case
    start = next(responder_for(game).plays())
    assert total(game, weights, best_on_tree(game, tree_of(game, start), weights)) <= total(
        game, weights, start
    )
    found = TreeSearch(game, Clock()).improve(start, weights, 300)
    assert total(game, weights, found) == optimum(game, weights)


@given(graphs(9))
def test_the_first_searches_are_legal_and_meet_their_bound(game):
    tree, costs = prim(game.neighbours)
    mix = balanced_searches(tree, costs, 8)
    depth = max(Exp(zip(range(len(tree)), tree, costs), len(tree)).distances)
    for row in range(len(tree)):
        one = [int(vertex == row) for vertex in range(len(tree))]
        assert sum(count * total(game, one, play) for play, count in mix.items()) <= 4 * (sum(costs) + depth)
    for play in staged_searches(game, 3, 2):
        assert game.read_play(game.write_play(play), "play") == play


@given(st.lists(st.tuples(st.integers(1, 9), st.integers(1, 9)), min_size=1, max_size=4))
def test_the_box_hider_is_optimal(boxes):
    costs, units = [cost for cost, _ in boxes], [Fraction(1, under) for _, under in boxes]
    game, shares = {"game": "box", "costs": costs, "scale": units}, box_hider(costs, units)
    strategy = {str(row): Fraction(share, sum(shares)) for row, share in enumerate(shares, 1)}
    assert brute.player1_guarantee(game, strategy) == brute.value(game)


def test_tolls_are_nearly_tight_and_prizes_beat_boxes_on_few_vertices():
    game = grid(4)
    weights = [3 * (vertex % 5 == 4) for vertex in range(15)]
    best = bound(game, weights, None)
    assert 0.995 * best < bound(game, weights, toll_witness(game, weights, 12)) <= best
    prizes = prize_witness(game, weights, Fraction(best, sum(weights)), Clock())
    assert bound(game, weights, {"rule": "prim"}) < bound(game, weights, prizes) <= best


def test_tolls_near_the_root_hold_in_the_whole_graph(monkeypatch):
    for module in (relaxation, contraction):
        monkeypatch.setattr(module, "MOST_NODES", 7)
    game = grid(4)
    weights = [int(distance <= sorted(game.distances)[3]) for distance in game.distances]
    best = bound(game, weights, None)
    assert 0.9 * best < bound(game, weights, toll_witness(game, weights, 8)) <= best


def test_a_large_graph_has_bounds_but_no_exact_oracle(monkeypatch):
    monkeypatch.setattr(graph_replies, "_REPLY_SECONDS", 0.1)
    game, weights = grid(9), [1] * 80
    oracles = responder_for(game)
    proof = oracles.prove(weights, 0)
    assert bound(game, weights, proof.witness) == proof.bound < total(game, weights, proof.play)
    assert oracles.exact() is None
    with pytest.raises(TooLarge, match="exact best response"):
        oracles.best(weights)


@settings(max_examples=10)
@given(case=weighted())
def test_proofs_without_the_exact_rule_are_sound(too_large, case):
    game, weights = case
    proof = responder_for(game).prove(weights, 0.2)
    assert bound(game, weights, proof.witness) == proof.bound <= optimum(game, weights)


def test_tolls_that_would_take_too_long_to_check_are_thinned(monkeypatch):
    game, weights = grid(4), [1] * 15
    whole = toll_witness(game, weights)
    monkeypatch.setattr(tolls, "CHECKER_STEPS", 20_000)
    thinned = toll_witness(game, weights)
    assert 0 < game.bound(weights, thinned, Meter(30_000)) < bound(game, weights, whole)


def test_more_steps_prove_more_until_the_proof_is_exact(monkeypatch):
    monkeypatch.setattr(relaxation, "relaxation", lambda *_, **__: None)
    game, weights, bounds = sparse(21, 2), [1 + vertex % 3 for vertex in range(20)], []
    oracles = responder_for(game)
    for steps in (0, 300_000, 10**7):
        prover = proving.Prover(oracles.search, weights, oracles.good(weights), steps, few_sets=False)
        proof = prover.work(60, lambda: None)
        assert prover.is_done
        assert bound(game, weights, proof.witness) == proof.bound
        bounds.append(proof.bound)
    assert bounds[0] < bounds[1] < bounds[2] == total(game, weights, proof.play)


@settings(max_examples=25)
@given(weighted())
def test_exact_tolls_prove_the_optimum_or_are_not_offered(case):
    game, weights = case
    best, rounded = optimum(game, weights), toll_witness(game, weights, 12)
    if rounded and best:
        exact = exact_tolls(game, weights, rounded, best, Clock())
        assert exact is None or bound(game, weights, exact) == best
        assert exact_tolls(game, weights, rounded, 2 * best, Clock()) is None


def test_exact_tolls_settle_a_graph_on_which_millions_of_sets_tie():
    # A wheel with a long rim is searched as boxes are, and then every order is best against this Hider.
    costs = [7 + 3 * spoke for spoke in range(24)]
    rim = [[spoke, spoke % 24 + 1, 1000] for spoke in range(1, 25)]
    game = Exp([*([0, spoke, cost] for spoke, cost in enumerate(costs, 1)), *rim], 0)
    best = (sum(costs) ** 2 + sum(cost * cost for cost in costs)) // 2
    rounded = toll_witness(game, costs, 12)
    assert bound(game, costs, rounded) < best
    assert bound(game, costs, exact_tolls(game, costs, rounded, best, Clock())) == best


def test_a_proof_pauses_at_a_better_play_if_asked_and_then_goes_on():
    game, weights = sparse(14, 1), [1 + vertex % 3 for vertex in range(13)]
    oracles = responder_for(game)
    prover = proving.Prover(oracles.search, weights, first := next(oracles.plays()), 10**7, few_sets=False)
    proof = prover.work(60, lambda: None, until_better=True)
    assert proof.bound < total(game, weights, proof.play) < total(game, weights, first)
    assert prover.work(60, lambda: None).bound == bound(game, weights, None)


def test_the_relaxations_tree_holds_a_best_search():
    game, weights = sparse(14, 3), [1 + 30 * (vertex % 4 == 0) for vertex in range(13)]
    relaxed = relaxation.relaxation(game, list(map(Fraction, weights)), relative(weights), free=False)
    for _ in range(12):
        relaxed.improve(Clock())
    best = bound(game, weights, None)
    assert total(game, weights, best_on_tree(game, relaxed.tree(), weights)) == best
    assert total(game, weights, best_on_tree(game, prim(game.neighbours)[0], weights)) > best


# The tactic


def test_a_searcher_whose_turn_ends_while_he_still_finds_plays_has_not_given_up(not_tiny):
    run = new_run(sparse(12, 1))
    searcher = graph_solving._Searcher(run, run.responder)
    searcher.tries = 10**4
    searcher.columns.converge = lambda seconds, prove: bool(time.sleep(seconds))
    searcher.improve(0.01)
    searcher.confirm(0.01)
    assert searcher.may_gain


@st.composite
def scaled(draw):
    game = draw(graphs(4))
    scale = draw(st.none() | st.lists(st.integers(0, 3), min_size=len(game.rows), max_size=len(game.rows)))
    return Scaled(game, scale, regret=any(game.distances) and draw(st.booleans()))


@given(scaled())
def test_small_games_are_solved_exactly(game):
    assert certify.solve(game).value == brute.value(game.document())


@settings(max_examples=25)
@given(game=scaled())
def test_small_games_are_solved_exactly_with_a_ceiling(not_tiny, game):
    assert certify.solve(game).value == brute.value(game.document())


@settings(max_examples=10)
@given(game=scaled())
def test_small_games_are_solved_exactly_with_tolls(many_sets, game):
    assert certify.solve(game).value == brute.value(game.document())


@pytest.mark.parametrize("regret", [False, True])
def test_tolls_and_the_unpruned_rule_agree_on_the_value(many_sets, regret):
    result = certify.solve(Scaled(sparse(15, 2), regret=regret), cores=1)
    assert result.certificate["witness"]["rule"] == "tolls"
    assert certify.check({**result.certificate, "witness": None}).lower == result.value


@settings(max_examples=20)
@given(game=scaled())
def test_bounds_without_the_exact_rule_hold_the_value(too_large, game):
    result = certify.solve(game, gap="1/5")
    assert result.lower <= brute.value(game.document()) <= result.upper <= result.lower * Fraction(6, 5)


def test_a_graph_too_large_for_the_exact_rule_is_bounded_by_tolls():
    result = certify.solve(grid(6), gap="3%")
    assert (result.reason, result.certificate["witness"]["rule"]) == ("gap reached", "tolls")


def test_a_sparse_hider_on_a_graph_too_large_for_tolls_is_bounded_by_prizes(monkeypatch):
    for module in (relaxation, contraction):
        monkeypatch.setattr(module, "MOST_NODES", 3)
    result = certify.solve(Scaled(grid(8), [int(vertex % 4 == 0) for vertex in range(63)]), gap="3/5")
    assert (result.reason, result.certificate["witness"]["rule"]) == ("gap reached", "prizes")


def test_with_no_time_the_bounds_are_the_spanning_trees():
    result = certify.solve(grid(12), time_limit=0)
    assert result.reason == "time limit"
    assert result.upper <= 2 * result.lower


def test_a_large_graph_is_exact_where_boxes_are_tight():
    """A search of all n vertices and its reverse find each at time (n + 1) / 2 on average."""
    assert certify.solve(Exp([(u, v, 1) for u, v in combinations(range(35), 2)], 0)).value == Fraction(35, 2)


@pytest.mark.parametrize("regret", [False, True])
def test_lengths_of_any_magnitude(too_large, regret):
    edges = [
        [0, 1, "1e-400"],
        [1, 2, "3e-400"],
        [2, 0, "2e-400"],
        [2, 3, "1e400"],
        [3, 4, 7],
        [4, 1, "2e400"],
    ]
    game = Scaled(Exp(edges, 0), regret=regret)
    result = certify.solve(game, gap="1/4", time_limit=2)
    assert result.lower <= brute.value(game.document()) <= result.upper


def test_a_tree_loads_no_numerical_library():
    code = (
        "import sys, certify, games; from certify.families import responder_for;"
        "tree = games.Exp([[0, 1, 2], [1, 2, 1], [0, 3, 3]], 0); certify.solve(tree);"
        "print(responder_for(tree).hard, {'numpy', 'highspy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False set()"


@needs_shared
@pytest.mark.parametrize(
    ("name", "regret", "gap"),
    [
        ("graphs/Abilene.graphml", False, 0),
        ("graphs/Abilene.graphml", True, 0),
        ("graphs/b01.stp", False, Fraction(1, 20)),
        ("graphs/nyc_graph.graphml", True, Fraction(1, 10)),
    ],
)
def test_public_networks(name, regret, gap):
    result = certify.solve(certify.load(SHARED / "data" / name, regret=regret), gap=gap)
    assert result.upper <= (1 + gap) * result.lower
