"""The exact method ends with the right answer, whatever floats say."""

import random
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from benchmarks import instances
from certify.families import new_run
from certify.families.matrix.small import solve_small
from certify.methods.exact.column_generation import ColumnGeneration
from certify.methods.exact.elimination import Factors
from certify.methods.exact.float_master import FloatMaster, FloatSolution
from certify.methods.exact.simplex import ExactMaster
from certify.methods.run import Side
from certify.solving.checking import conclude, search
from certify.testing import game_files
from games import Matrix, from_document
from tests import brute
from tests.support import ROOT

TINY, HUGE = Fraction(1, 10**400), 10**400
ENTRIES = [[0, 1], [-1, 0, 1, 2], [1, 1 + TINY, 1 - TINY, 1 + 3 * TINY], [HUGE, HUGE + 1, -HUGE, 1, TINY, 0]]
FINITE = ("matrix", "box", "prec", "sub", "exp", "hspe", "kbox")


@st.composite
def awkward_matrices(draw):
    entry, width = st.sampled_from(draw(st.sampled_from(ENTRIES))), draw(st.integers(1, 6))
    rows = draw(st.lists(st.lists(entry, min_size=width, max_size=width), min_size=1, max_size=5))
    return rows + draw(st.lists(st.sampled_from(rows), max_size=2))


def by_columns(game, **limits):
    run = new_run(game, **limits)
    return conclude(run, "exact", search(run, lambda run: ColumnGeneration(run).solve()))


def without(game, *shortcuts):
    with pytest.MonkeyPatch.context() as patch:
        for shortcut in shortcuts:
            patch.setattr(f"certify.families.matrix.solving.{shortcut}", 0)
        return certify.solve(game)


def by_probing(game):
    return without(game, "_MOST_PLAIN_WORK")


def by_hints(game):
    return without(game, "_MOST_PLAIN_WORK", "_MOST_PROBING_WORK")


@given(rows=awkward_matrices())
def test_plain_python_gives_the_optimum_or_no_answer(rows):
    game = Matrix(rows)
    if found := solve_small(game.entries, game.units, lambda: None):
        assert found[0] == brute.matrix_value(zip(*rows))


@pytest.mark.parametrize(
    "document",
    [instances.dense(12, 15), instances.dense(100, 90), instances.tournament(61), instances.blotto(9, 8, 3)],
)
def test_plain_python_answers_an_ordinary_matrix(document):
    game = from_document(document)
    assert solve_small(game.entries, game.units, lambda: None)[0] == by_hints(game).value


@pytest.mark.parametrize("seed", range(5))
def test_penalties_that_overflow_fixed_point_leave_the_value_right(seed):
    draw = random.Random(seed)
    rows = [[draw.randint(1, 100) if draw.random() < 0.9 else -(10**6) for _ in range(12)] for _ in range(12)]
    assert certify.solve(rows).value == brute.matrix_value(zip(*rows))


@pytest.mark.parametrize(
    ("game", "loaded"),
    [("dense(100, 100)", []), ("low_rank(400, 10)", []), ("blotto(16, 14, 4)", ["numpy"])],
)
def test_small_supports_spare_the_libraries(game, loaded):
    code = (
        f"import sys, certify; from benchmarks import instances; result = certify.solve(instances.{game});"
        "print(result.status, sorted({'numpy', 'flint'} & set(sys.modules)))"
    )
    printed = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=ROOT
    )
    assert printed.stdout == f"optimal {loaded}\n"


@pytest.mark.parametrize("solve", [certify.solve, by_probing, by_hints, by_columns])
@settings(max_examples=80)
@given(rows=awkward_matrices())
def test_ties_equal_rows_and_extreme_payoffs(solve, rows):
    assert solve(Matrix(rows)).value == brute.matrix_value(zip(*rows))


@pytest.mark.parametrize("solve", [certify.solve, by_columns])
@pytest.mark.parametrize("kind", FINITE)
@settings(max_examples=25)
@given(data=st.data())
def test_every_finite_game_matches_brute_force(solve, kind, data):
    document = data.draw(game_files(kind, max_size=4))
    assert solve(from_document(document)).value == brute.value(document)


@given(game_files("matrix"))
def test_hints_respect_regret_and_scale(document):
    assert by_hints(from_document(document)).value == brute.value(document)


@pytest.mark.parametrize("kind", ["box", "prec"])
@pytest.mark.parametrize("costs", [[HUGE, 1, HUGE + 1], [1, 1 + TINY, TINY]])
def test_column_generation_survives_extreme_costs(kind, costs):
    document = {"game": kind, "costs": costs, "regret": True}
    assert by_columns(from_document(document)).value == brute.value(document)


@settings(max_examples=200)
@given(awkward_matrices(), st.data())
def test_exact_pivots_go_on_from_any_suggested_basis(rows, data):
    master = ExactMaster(Matrix(rows).units, lambda: None)
    for column in zip(*Matrix(rows).entries):
        master.add(column)
    master.suggest(*(data.draw(st.lists(st.integers(0, len(side) - 1))) for side in (rows, rows[0])))
    assert master.solve().value == brute.matrix_value(zip(*rows))


@pytest.mark.parametrize(
    "document",
    [instances.tournament(31), instances.blotto(7, 6, 3), instances.low_rank(30, 3), instances.dense(90, 7)],
)
def test_degenerate_and_tall_games_match_the_textbook_simplex(document):
    assert certify.solve(from_document(document)).value == brute.value(document)


@pytest.mark.parametrize("unprobed", [0, 1000])
def test_a_good_guess_needs_no_pivots(unprobed, monkeypatch):
    monkeypatch.setattr(ExactMaster, "_pivot", None)
    monkeypatch.setattr("certify.families.matrix.hints._MOST_ROWS_UNPROBED", unprobed)
    for document in (
        instances.dense(40, 50),
        instances.dense(50, 40),
        instances.blotto(7, 6, 3),
        instances.low_rank(150, 2),
    ):
        assert by_hints(from_document(document)).status == "optimal"


def break_highs(monkeypatch, fault):
    draw = random.Random(fault)

    def crash(_):
        raise RuntimeError("out of luck")

    def noise(master):
        return FloatSolution(
            draw.gauss(0, 9), *(np.array([draw.random() for _ in range(n)]) for n in sizes(master))
        )

    def sizes(master):
        return master.rows, master.count

    class NotNumbers:
        def __init__(self, model):
            self.col_value, self.row_dual = [np.nan] * model.getNumCol(), [np.inf] * model.getNumRow()

    if fault == "crash":
        monkeypatch.setattr("highspy.Highs.run", crash)
    elif fault == "idle":
        monkeypatch.setattr("highspy.Highs.run", lambda _: None)
    elif fault == "not numbers":
        monkeypatch.setattr("highspy.Highs.getSolution", lambda model: NotNumbers(model))
    else:
        monkeypatch.setattr(FloatMaster, "solve", noise)
        monkeypatch.setattr(FloatMaster, "basis", lambda m: [draw.sample(range(n), n // 2) for n in sizes(m)])


@pytest.mark.parametrize("fault", ["crash", "idle", "not numbers", "noise"])
@settings(max_examples=15)
@given(document=game_files(*FINITE, max_size=4))
def test_a_failing_highs_costs_only_time(fault, document):
    with pytest.MonkeyPatch.context() as patch:
        break_highs(patch, fault)
        game = from_document(document)
        assert by_columns(game).value == by_hints(game).value == brute.value(document)


@given(game_files(max_size=4))
def test_no_time_at_all_still_gives_proved_bounds(document):
    game = from_document(document)
    rushed, full = certify.solve(game, time_limit=0), certify.solve(game)
    assert rushed.lower <= full.upper
    assert full.lower <= rushed.upper
    assert certify.check(rushed.certificate)[1:] == (rushed.lower, rushed.upper)


def test_an_interrupt_keeps_the_bounds_so_far():
    def interrupt(progress):
        if progress.round == 6:
            raise KeyboardInterrupt

    game = from_document(instances.dense(140, 140))
    result = certify.solve(game, callback=interrupt)
    assert (result.status, result.reason, result.value) == ("bounded", "interrupted", None)
    assert result.lower < certify.solve(game).value < result.upper < result.lower * Fraction(105, 100)


def test_a_gap_ends_column_generation_early():
    game = from_document(instances.tree(40, regret=True))
    result = by_columns(game, gap=Fraction(1, 10))
    assert result.reason == "gap reached"
    assert result.lower <= certify.solve(game).value <= result.upper <= result.lower * Fraction(11, 10)


def test_a_lying_solver_is_not_believed(monkeypatch):
    monkeypatch.setattr(
        "certify.solving.solve_exactly", lambda run: run.keep_player1(Side(Fraction(2), [1, 0]))
    )
    with pytest.raises(certify.Rejected, match="lower: claimed 2"):
        certify.solve(Matrix([[2, 0], [0, 2]]))


def test_crossed_bounds_expose_a_false_assumption():
    run = new_run(certify.oracle_game(1, lambda row, play: play, lambda x: 2))
    run.keep_player1(Side(Fraction(2), [1]))
    run.keep_player2(Side(Fraction(1), [(Fraction(1), 1)]))
    with pytest.raises(certify.BadInput, match="this assumption is false"):
        conclude(run, "exact", "method finished")


def solve_sums(sums):
    columns = {}
    for row, (unknowns, _) in enumerate(sums):
        for unknown in unknowns:
            columns.setdefault(unknown, {})[row] = mpq(1)
    return Factors(columns, lambda: None).combination(
        {row: mpq(total) for row, (_, total) in enumerate(sums)}
    )


@given(st.lists(st.integers(-(10**30), 10**30), min_size=8, max_size=8), st.data())
def test_sparse_sums_are_solved_even_if_they_repeat_or_leave_freedom(hidden, data):
    lists = data.draw(st.lists(st.lists(st.integers(0, 7), unique=True), max_size=10))
    sums = [(unknowns, sum(hidden[at] for at in unknowns)) for unknowns in lists]
    found = solve_sums(sums)
    assert [(unknowns, sum(found.get(at, 0) for at in unknowns)) for unknowns in lists] == sums


def test_sparse_sums_may_need_fractions():
    halves = dict.fromkeys(range(3), Fraction(1, 2))
    assert solve_sums([([0, 1], 1), ([1, 2], 1), ([0, 2], 1)]) == halves
