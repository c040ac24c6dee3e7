"""Tables as programs show them on the screen: in blocks of columns, under a factor, or in part."""

import random
import shutil
import subprocess
from fractions import Fraction

import pytest

from certify import BadInput, load
from tests.formats.reading_help import doubts, payoffs, settled

WIDE = [[4, -2, 7, 1, 9], [-3, 5, 0, 8, 6]]
BLOCKS = "A =\n\n  Columns 1 through 3\n\n  4 -2  7\n -3  5  0\n\n  Columns 4 through 5\n\n  1  9\n  8  6\n"


@pytest.mark.parametrize(
    "text",
    [
        BLOCKS,
        ">> A\n" + BLOCKS.replace("\n\n", "\n") + ">> ",
        BLOCKS.replace("4 through 5", "4 and 5:").replace("through 3", "through 3:"),
        " Columns 1 through 4:\n\n 4 -2 7 1\n -3 5 0 8\n\n Column 5:\n\n 9\n 6",
        "     [,1] [,2] [,3]\n[1,]    4   -2    7\n[2,]   -3    5    0\n"
        "     [,4] [,5]\n[1,]    1    9\n[2,]    8    6",
        "      a  b c\nup    4 -2 7\ndown -3  5 0\n     d e\nup   1 9\ndown 8 6",
    ],
)
def test_blocks_of_columns_are_joined(saved, text):
    game = load(saved(text))
    assert (payoffs(game), doubts(game)) == (WIDE, [])


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("A =\n\n   1.0e+03 *\n\n   1.5000   -0.0020\n        0    4.5000\n", [[1500, -2], [0, 4500]]),
        ("A = 2×2\n10^3 ×\n   1.5000   -0.0020\n        0    4.5000\n", [[1500, -2], [0, 4500]]),
        ("A = 1.0e+02 *\n\n 1.5 2\n 4 3", [[150, 200], [400, 300]]),
        ("1.0e+02 *\n 1 2\n −3 .5\n +4 6\n>> ", [[100, 200], [-300, 50], [400, 600]]),
        ("  1.0e-01 *\n" + BLOCKS[4:], [[Fraction(x, 10) for x in row] for row in WIDE]),
        ("A =\n\n   0.3333   2.0000\n   1.0000        0\n", [[Fraction("0.3333"), 2], [1, 0]]),
        ("A =\n\n   0.0000   2.0000\n   1.0000        0\n", [[0, 2], [1, 0]]),
    ],
)
def test_a_display_that_may_be_rounded_says_so(saved, text, wanted):
    game = load(saved(text))
    assert payoffs(game) == wanted
    assert "mat2str" in doubts(game)[0]


def test_a_display_with_digits_to_spare_raises_no_doubt(saved):
    assert not doubts(load(saved("A =\n\n   0.2500   2.0000\n   1.1250        0\n")))


@pytest.mark.skipif(not shutil.which("octave"), reason="needs Octave")
@pytest.mark.parametrize(
    "setting", ["format short", "format long", "format compact", "fixed_point_format(1)"]
)
def test_what_octave_displays(saved, setting):
    rng = random.Random(1)
    wanted = [[Fraction(rng.randint(-300, 300), 2) for _ in range(17)] for _ in range(3)]
    code = f"{setting}; A = [{';'.join(' '.join(map(str, row)) for row in wanted)}]"
    shown = subprocess.run(
        ["octave", "--no-gui", "-q", "--eval", code], capture_output=True, check=True
    ).stdout
    assert b"Columns" in shown
    assert payoffs(load(saved(shown))) == wanted


@pytest.mark.parametrize("width", [None, 24])
@pytest.mark.parametrize("axes", [(None, None), ("me", "you"), ("my own plan", "k"), ("me", None)])
@pytest.mark.parametrize("columns", [list("vwxyz"), [70, 10, 25, 30, 5], [f"Site {at}" for at in range(5)]])
@pytest.mark.parametrize("rows", [["up", "all in"], [15, 3]])
def test_what_pandas_wraps_or_pivots(saved, rows, columns, axes, width):
    frame = pytest.importorskip("pandas").DataFrame(WIDE, rows, columns)
    game = (load if any(axes) else settled)(
        saved(frame.rename_axis(index=axes[0], columns=axes[1]).to_string(line_width=width))
    )
    assert (payoffs(game), list(game.rows), doubts(game)) == (WIDE, list(map(str, rows)), [])


@pytest.mark.parametrize(
    "limits", [{"max_cols": 2}, {"max_rows": 2}, {"max_cols": 4, "show_dimensions": True}]
)
def test_what_pandas_shortens_is_refused(saved, limits):
    frame = pytest.importorskip("pandas").DataFrame(WIDE * 2, list("abcd"), list("vwxyz"))
    with pytest.raises(BadInput, match="printed in part"):
        load(saved(frame.to_string(**limits)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BLOCKS.partition("  Columns 4")[0], "line 3.*only the first block"),
        (BLOCKS.replace("4 through 5", "7 through 8"), "line 8.*does not fit"),
        (BLOCKS.removesuffix("  8  6\n"), "does not fit"),
        (BLOCKS + BLOCKS, "one matrix"),
        ("1.0e+03 *\n,l,r\na,1,2\nb,4,3", "not applied"),
        ("1.0e+03 *\n1/2 2\n4 3", "line 2.*plain rows"),
        ("1.0e+03 *\n1 2\n4 3 # best\n5 0", "line 3.*plain rows"),
        ("    a  b  \\\nup  1  2\ndo  4  3\n", "goes on after"),
        ("  l r\na 1 2\nb 4 3\n# ℹ 3 more rows", "printed in part"),
        ("  l r\na 1 2\nb 4 3\n [ reached 'max' / getOption(\"max.print\") -- omitted 2 rows ]", "in part"),
        ("|l|r|\n|1|2|\n|4|3|\nonly showing top 2 rows", "printed in part"),
        ("2×40 Matrix{Int64}:\n 1  2  …  7\n 4  3     9", "in part|ragged"),
        ("  l r\na 1 2\nb 4 3\n  l r\na 0 1\nb 5 2", "tables here"),
    ],
)
def test_a_display_with_a_part_missing_is_refused(saved, text, message):
    with pytest.raises(BadInput, match=message):
        load(saved(text))


def test_rows_that_start_alike_are_not_joined(saved):
    assert payoffs(load(saved("  1  2\n-10  4\n  1  6\n-10  8"))) == [[1, 2], [-10, 4], [1, 6], [-10, 8]]


@pytest.mark.parametrize(
    "text",
    [
        "┌────┬───┬────┐\n│    │ l │ r  │\n╞════╪═══╪════╡\n│ up │ 4 │ -2 │\n│ do │ -3 │ 5 │",
        "shape: (2, 2)\n┌─────┬─────┐\n│ l   ┆ r   │\n│ --- ┆ --- │\n│ i64 ┆ i64 │\n│ 4 ┆ -2 │\n│ -3 ┆ 5 │",
        "⎡4   -2⎤\n⎢      ⎥\n⎣-3  5 ⎦",
        "| | l | r |\n|--|--|--|\n| up | **4** | -2 |\n| down | **-3** | 5 |",
        "| | l | r |\n|--|--|--|\n| up | $4, -4$ | $-2, 2$ |\n| down | $-3, 3$ | $5, -5$ |",
        "       l       r\nup     4, -4   -2, 2\ndown   -3, 3   5, -5",
        "##       l  r\n## up    4 -2\n## down -3  5\n",
        "         far left    r\n-------  --------  ---\ngo up           4   -2\ndown           -3    5",
        " k | l | r\n---+---+--\n a | 4 | -2\n b | -3 | 5\n(2 rows)\n",
        "   l  r\na  4 -2\nb -3  5\n\n[2 rows x 2 columns]",
        "A =\n \n[ 4, -2]\n[-3,  5]",
        "sage: A\n[ 4 -2]\n[-3  5]",
        "go up  4  -2\ndown  -3  5",
    ],
)
def test_lines_and_marks_around_the_cells(saved, text):
    game = load(saved(text))
    assert (payoffs(game), doubts(game)) == ([[4, -2], [-3, 5]], [])


@pytest.mark.parametrize(
    "text",
    [
        ",gain,gain\nyou,l,r\nme,,\nup,4,-2\ndown,-3,5",
        "you\t25\t10\nme\t\t\nup\t4\t-2\ndown\t-3\t5",
        "you    l  r\nme\nup     4 -2\ndown  -3  5",
        r"\begin{tabular}{lrr} you & l & r \\ me & & \\ up & 4 & -2 \\ down & -3 & 5 \end{tabular}",
    ],
)
def test_the_name_of_a_pivot_table_s_rows_may_be_a_row_left_unfilled(saved, text):
    game = load(saved(text))
    assert payoffs(game) == [[4, -2], [-3, 5]]
    assert "'me' has no payoffs" in doubts(game)[0]
    assert not doubts(load(saved(text), header=True))


def test_numbers_as_labels_below_the_name_of_the_columns(saved):
    frame = pytest.importorskip("pandas").DataFrame(WIDE, [31, 7], [f"Site {at}" for at in range(5)])
    frame = frame.rename_axis(columns="you")
    assert "--labels" in doubts(load(saved(frame.to_string())))[0]
    assert payoffs(load(saved(frame.to_string()), labels=True)) == WIDE
    assert payoffs(load(saved(frame.to_string(line_width=24)))) == WIDE
