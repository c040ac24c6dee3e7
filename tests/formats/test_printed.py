"""Tables that are set out with spaces, where only position shows which cell is which."""

import re

import pytest

from certify import BadInput, load
from tests.formats.reading_help import doubts, payoffs, settled

CHART = [[3, -1, 4], [-2, 6, 1], [5, 2, -3]]


@pytest.mark.parametrize("columns", [["l", "m", "r"], [10, 20, 30], ["far left", "Site 2", "r"], None])
@pytest.mark.parametrize("rows", [list("abc"), ["Plan 1", "Plan 2", "Plan 3"], ["all in", "b", "c"], None])
def test_what_pandas_prints(saved, rows, columns):
    frame = pytest.importorskip("pandas").DataFrame(CHART, rows, columns)
    game = settled(saved(frame.to_string())) if rows is None else load(saved(frame.to_string()))
    assert (payoffs(game), list(game.rows)) == (CHART, list(map(str, frame.index)))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (" 0\nr0 1\n# end", [[1]]),
        (" 0\nr0 2\n\nTaken from a paper of 2020", [[2]]),
        *((f"The payoffs of our little game\n\n{mark}0\nr0{mark}1\n\n", [[1]]) for mark in ";,\t"),
        ("    l  r\n10  3  1\n20  0  2", [[3, 1], [0, 2]]),
        ("r0 0 0,5\nr1 0 0,5\nr2 0,5 -7", [[0, 0.5], [0, 0.5], [0.5, -7]]),
        ("r0 0 0,5\nr1 0 0\nr2 0 0,5", [[0, 0.5], [0, 0], [0, 0.5]]),
        ("# made by hand\n 0 1\nr0 1234,5 2\n# end", [[1234.5, 2]]),
        (" 0 1\nr0 2 1,5\nr1 3 0,5", [[2, 1.5], [3, 0.5]]),
        ("Plan 1,5\nPlan 2,7\nTable 2 of 3", [[5], [7]]),
        ("Game\n0 1\n1 0", [[0, 1], [1, 0]]),
        ("  Game\n  0 1\n  1 0", [[0, 1], [1, 0]]),
        ("   Game\na 2 3 4\nb 6 7 8", [[2, 3, 4], [6, 7, 8]]),
    ],
)
def test_corners_and_decimal_commas(saved, text, wanted):
    assert payoffs(load(saved(text), game="matrix")) == wanted


@pytest.mark.parametrize("above", ["", "# made by hand\n"])
@pytest.mark.parametrize(("body", "column"), [("0 2\n1 2", [2, 2]), ("0 5e-1", [0.5])])
def test_one_word_above_an_index_may_be_a_header_or_a_title(saved, above, body, column):
    path = saved(f"{above} c0\n{body}")
    with pytest.raises(BadInput, match=r"--header .* --no-header"):
        load(path)
    assert payoffs(load(path, header=True)) == [[payoff] for payoff in column]
    assert payoffs(load(path, header=False, labels=False)) == list(map(list, enumerate(column)))


def test_a_title_that_is_set_in_as_a_header_would_be(saved):
    path = saved(" left right\n10 3 1\n20 0 2")
    assert "--header" in doubts(load(path))[0]
    assert payoffs(load(path, header=True)) == [[3, 1], [0, 2]]


def test_a_printed_column_of_costs(saved):
    assert load(saved("   cost\n0     4\n1     7")).document() == {"game": "box", "costs": {"0": 4, "1": 7}}


@pytest.mark.parametrize("axes", [("me", "you"), ("my plan", None), (None, "k"), (None, "defender")])
@pytest.mark.parametrize("columns", [["Site 0", "Site 1", "Site 2"], [7, -4, 15], [2.5, 0.5, 10.5]])
@pytest.mark.parametrize("rows", [["Plan 1", "Plan 2", "Plan 3"], [8, -6, 3], [70, 5, 21], list("abc")])
def test_pandas_named_axes_are_never_silently_misread(saved, rows, columns, axes):
    frame = pytest.importorskip("pandas").DataFrame(CHART, rows, columns)
    path = saved(frame.rename_axis(index=axes[0], columns=axes[1]).to_string())
    told = load(path, header=True, labels=True)
    assert (payoffs(told), list(told.rows)) == (CHART, list(map(str, rows)))
    try:
        game = load(path)
    except BadInput as error:
        assert not axes[0] and "--header" in str(error)
    else:
        is_open = not axes[0] and re.search("--header|--labels", "".join(doubts(game)))
        assert is_open or (payoffs(game), doubts(game)) == (CHART, [])


@pytest.mark.parametrize(
    "text",
    [
        "up    3 -1  4\ndown -2  6  1\nstay  5  2 -3",
        "Plan 1  3  -1  4\nPlan 2  -2  6  1\nPlan 3  5  2  -3",
        "l  m  r\nPlan 1  3  -1  4\nPlan 2  -2  6  1\nPlan 3  5  2  -3",
        "r1  3 -1  4\nr2 -2  6  1\nr3  5  2 -3",
        "left  mid  right\n   3   -1      4\n  -2    6      1\n   5    2     -3",
        "left  mid  right\n3     -1   4\n-2    6    1\n5     2    -3",
        "Plan    far left   m   r\nPlan 1         3  -1   4\nPlan 2        -2   6   1\n"
        "Plan 3         5   2  -3",
    ],
)
def test_columns_that_were_lined_up_by_hand(saved, text):
    game = load(saved(text))
    assert (payoffs(game), doubts(game)) == (CHART, [])
