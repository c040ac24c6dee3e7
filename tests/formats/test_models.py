"""LP files, MPS files and PuLP problems, against what HiGHS reads and writes."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings

import certify
from certify import BadInput
from certify.methods.highs import new_model
from certify.testing import game_files
from tests.format_samples import SAMPLES
from tests.support import SHARED, needs_shared

LP, MPS = SAMPLES["a.lp"].content, SAMPLES["a.mps"].content
pytestmark = pytest.mark.filterwarnings("ignore:.*PuLP 4:DeprecationWarning")

EVERY_MPS_RULE = """\
* ranges of each sign, each kind of bound, markers, and a constant
NAME          RULES
ROWS
 N  COST
 N  SPARE
 L  L1
 G  G1
 E  E1
 E  E2
 E  E3
 L  L2
COLUMNS
    M1        'MARKER'                 'INTORG'
    BARE      COST      1.5            L1        1
    LOW       COST      -2             G1        1
    HIGH      E1        1              SPARE     9
    M2        'MARKER'                 'INTEND'
    MINUS     E2        1.             L2        .5
    FREE      E3        1e1
    FIXED     L1        +2
    BIN       G1        3
    WHOLE     G1        4
    BOTH      L2        1D1
RHS
    RHS       COST      -7.25          L1        4
    RHS       G1        1              E1        2
    RHS       E2        3
RANGES
    RNG       L1        -2.5           G1        -1.5
    RNG       E1        2              E2        -2
BOUNDS
 LO BND       LOW       2
 UP BND       HIGH      8
 MI BND       MINUS
 UP BND       MINUS     -1
 FR BND       FREE
 FX BND       FIXED     0.5
 BV BND       BIN
 LI BND       WHOLE     -3
 UI BND       WHOLE     3
 LO BND       BOTH      -1e30
 UP BND       BOTH      1e+30
ENDATA
"""
EVERY_LP_RULE = """\
\\* a name *\\
MAXIMIZE
 obj: - 2.5 a + 3b + 1e1 c + 4
   + 0 d
SUBJECT TO
 one: a + 2 b
      - c >= -1
 two: - a + d(1,2) <= 3e0
 three: b + e + g = 2
BOUNDS
 -inf <= a <= 5
 b free
 c = 2
 1.5 <= d
 e >= -1e30
 d(1,2) <= +infinity
GENERAL
 b d
BINARY
 g
END
"""


def _named(names, numbers):
    return {name: pytest.approx(number) for name, number in zip(names, numbers) if number}


def by_highs(path):
    highs = new_model()
    highs.readModel(str(path))
    lp = highs.getLp()
    names, starts, matrix = list(lp.col_names_), list(lp.a_matrix_.start_), lp.a_matrix_
    entries, terms = list(zip(matrix.index_, matrix.value_)), [{} for _ in range(lp.num_row_)]
    for name, start, end in zip(names, starts, starts[1:], strict=False):
        for row, value in entries[start:end]:
            terms[row][name] = value
    integer = [bool(int(kind)) for kind in lp.integrality_] or [False] * len(names)
    return (
        -int(lp.sense_) < 0,
        dict(zip(names, zip(lp.col_lower_, lp.col_upper_, integer))),
        [(row, pytest.approx(ends)) for row, *ends in zip(terms, lp.row_lower_, lp.row_upper_)],
        _named(names, lp.col_cost_),
        lp.offset_,
    )


def by_certify(path):
    def ends(bounds):
        return [sign * math.inf if end is None else float(end) for sign, end in zip((-1, 1), bounds)]

    def named(terms):
        return {game.variables[at]: float(value) for at, value in terms.items()}

    game = certify.load(path)
    return (
        game.sign > 0,
        {name: (*ends(box), whole) for name, box, whole in zip(game.variables, game.box, game.integer)},
        [(named(terms), ends(allowed)) for terms, allowed, _ in game.constraints],
        named(game.pays[0].terms),
        float(game.pays[0].constant),
    )


@pytest.mark.parametrize(
    ("text", "name"), [(EVERY_MPS_RULE, "a.mps"), (EVERY_LP_RULE, "a.lp"), (MPS, "b.mps")]
)
def test_files_are_read_as_highs_reads_them(saved, text, name):
    assert by_certify(saved(text, name)) == by_highs(saved(text, name))


@needs_shared
@pytest.mark.parametrize(
    "name", ["afiro.mps", "exmip1.lp", "exmip1.mps", "lseu.mps", "p0033.mps", "p0201.mps"]
)
def test_public_files_are_read_as_highs_reads_them(name):
    assert by_certify(SHARED / "data/mps" / name) == by_highs(SHARED / "data/mps" / name)


@pytest.mark.parametrize("name", ["written.lp", "written.mps"])
def test_what_highs_writes_is_read(saved, name):
    highs, path = new_model(), saved("", name)
    highs.readModel(str(saved(EVERY_MPS_RULE.replace("FREE", "LOOSE").replace("BIN", "BIT"), "a.mps")))
    highs.writeModel(str(path))
    assert by_certify(path) == by_highs(path)


def test_other_ways_to_write_an_lp_file(saved):
    text = "min\n3 * x + 1/3 bin - - end\nst\n -1 <= x + 2 + x <= 4\n 5 >= bin >= 1\n c: <= 0\ngen\nbin\nEnd"
    document = certify.load(saved(text, "a.lp")).document()
    assert document["rows"] == {"objective": {"terms": {"x": 3, "bin": "1/3", "end": 1}}}
    assert document["variables"]["bin"] == {"min": 0, "integer": True}
    assert document["constraints"] == [
        {"terms": {"x": 2}, "min": -3, "max": 2},
        {"terms": {"bin": 1}, "min": 1, "max": 5},
        {"name": "c", "terms": {}, "max": 0},
    ]


def test_names_with_spaces_in_fixed_columns(saved):
    game = certify.load(
        saved(
            EVERY_MPS_RULE.replace("FIXED", "FIX D").replace("L2 ", "L 2").replace("L2\n", "L 2\n"), "a.mps"
        )
    )
    assert "FIX D" in game.variables and game.constraints[-1].name == "L 2"


@pytest.mark.parametrize("text", [LP, MPS])
def test_the_format_is_known_without_its_extension(saved, text):
    assert certify.load(saved(text, "model.txt")).document() == SAMPLES["a.lp"].document


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (LP, "+ 3", "+ [ x ^ 2 ] / 2", "line 3: quadratic terms"),
        (LP, "c: x", "c: x * y", "line 5: quadratic terms"),
        (LP, "End", "SOS\n s: S1:: x:1 y:2\nEnd", "line 11: SOS constraints"),
        (LP, "End", "Semi-continuous\n y\nEnd", "semi-continuous"),
        (LP, "End", "General Constraints\n g: x = ABS ( y )\nEnd", "general constraints"),
        (LP, "c: x", "c: b = 1 -> x", "indicator"),
        (LP, "End\n", "", "expected .*`End`, found the end of the file"),
        (LP, "End\n", "End\nx <= 1", "nothing after `End`"),
        (LP, "<= 4", "<= 4 + y", "right side is one number"),
        (LP, "<= 4", "<= 4,5", "line 5"),
        (LP, "<= 4", "<= y", "expected a number, found 'y'"),
        (LP, "2 x - y", "2 x y", "line 3: expected a sign"),
        (LP, "Maximize", "max:", "lp_solve"),
        (LP, "Maximize", "", "`Minimize` or `Maximize`"),
        (LP, "-1 <= y <= 1", "y <= -1", r"\['y'\]: the model is infeasible"),
        (LP, "-1 <= y <= 1", "y >= inf", "infeasible"),
        (MPS, "ENDATA", "QUADOBJ\n x x 1\nENDATA", "line 18: quadratic terms"),
        (MPS, "ENDATA", "SOS\n S1 s\nENDATA", "SOS constraints"),
        (MPS, "UP B y", "SC B y", "semi-continuous"),
        (MPS, "ENDATA\n", "", "cut short"),
        (MPS, " MAX", " MOST", "`MAX` or `MIN`"),
        (MPS, "x gain 2 c 1", "x gain 2 d 1", "line 9: no row is named 'd'"),
        (MPS, "x gain 2 c 1", "x c 2 c 1", "the column 'x' is given twice"),
        (MPS, "x gain 2", "x gain 2,5", "expected a number"),
        (MPS, "PL B x", "PL B z", "no column is named 'z'"),
        (MPS, "PL B x", "UP B x -1", "negative upper bound"),
        (MPS, "PL B x", "UP B y 2", "the max of 'y' is given twice"),
        (MPS, "PL B x", "PL C x", "a second set"),
    ],
)
def test_faults(saved, text, old, new, message):
    assert old in text
    with pytest.raises(BadInput, match=message):
        certify.load(saved(text.replace(old, new, 1), "a.lp" if text is LP else "a.mps"))


def test_each_matching_variable_is_a_row_that_pays_itself_plus_the_objective(saved):
    path = saved(LP.replace(" x", " x[1]"), "a.lp")
    own = {"terms": {"x[1]": 3, "y": -1}, "constant": 3}
    assert certify.load(path, rows="x[*]").document()["rows"] == {"x[1]": own}
    assert certify.load(path, rows="[xy]*").rows == ("x[1]", "y")
    with pytest.raises(BadInput, match=r"--rows 'X\*' matches no variable; the variables are 'x\[1\]', 'y'"):
        certify.load(path, rows="X*")
    for other in ([[1]], certify.load(path)):
        with pytest.raises(BadInput, match="--rows applies only"):
            certify.load(other, rows="x*")


def as_problem(pulp, document):
    """With every number times 420, which makes it whole."""

    def total(part):
        terms = (int(420 * Fraction(a)) * variables[x] for x, a in part["terms"].items())
        return pulp.lpSum(terms) + int(420 * Fraction(part.get("constant", 0)))

    problem = pulp.LpProblem("game", pulp.LpMaximize if document["player1"] == "min" else pulp.LpMinimize)
    variables = {
        x: problem.add_variable(x, v["min"], v["max"], "Integer") for x, v in document["variables"].items()
    }
    for constraint in document["constraints"]:
        if "min" in constraint:
            problem += total(constraint) >= int(420 * Fraction(constraint["min"]))
        if "max" in constraint:
            problem += total(constraint) <= int(420 * Fraction(constraint["max"]))
    return problem, {row: total(pays) for row, pays in document["rows"].items()}


@settings(max_examples=15)
@given(game_files("model", regret=False, scale=False))
def test_a_pulp_problem_is_the_same_game(document):
    problem, rows = as_problem(pytest.importorskip("pulp"), document)
    assert certify.solve(certify.load(problem, rows=rows)).value == 420 * certify.solve(document).value


def test_pulps_files_keep_its_direction_and_lose_its_placeholder(tmp_path):
    pulp = pytest.importorskip("pulp")
    problem = pulp.LpProblem("share", pulp.LpMaximize)
    a, b = problem.add_variable("a", cat="Binary"), problem.add_variable("b", 0, None, "Integer")
    problem += a + b <= 1
    problem.writeLP(tmp_path / "a.lp")
    problem.writeMPS(tmp_path / "a.mps")
    for source in (problem, tmp_path / "a.lp", tmp_path / "a.mps"):
        assert certify.solve(certify.load(source, rows="*")).player1 == dict.fromkeys("ab", Fraction(1, 2))
    problem += 0.1 * a + 2
    game = certify.load(problem, rows={"a": a, "third": b / 3, "five": 5})
    assert game.document()["rows"]["a"] == {"terms": {"a": "11/10"}, "constant": 2}
    assert any("15 digits" in note for note in game.notes)
    for rows, message in (
        ({"r": a <= 1}, "found a constraint"),
        ({"r": problem.add_variable("a")}, "both named 'a'"),
    ):
        with pytest.raises(BadInput, match=message):
            certify.load(problem, rows=rows)
