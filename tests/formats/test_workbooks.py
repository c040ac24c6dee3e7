"""Workbooks as XlsxWriter saves them: formulas that were never computed, fractions, and several tables."""

import io
from fractions import Fraction
from types import SimpleNamespace

import pytest

from certify import BadInput, load
from certify.formats import xlsx
from tests.formats.reading_help import doubts, payoffs, settled

xlsxwriter = pytest.importorskip("xlsxwriter")


def workbook(lines, number_format=None, saved_values=None, calc_on_load=True):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.calc_on_load = calc_on_load
        sheet, style = book.add_worksheet(), book.add_format({"num_format": number_format or "General"})
        for at, line in enumerate(lines):
            sheet.write_row(at, 0, line, style)
        for cell, (formula, value) in (saved_values or {}).items():
            sheet.write_formula(cell, formula, None, value)
        book.add_worksheet("My rates").write_row(0, 0, [0.1, "=A1*3"])
    return file.getvalue()


@pytest.mark.parametrize("calc_on_load", [True, False])
@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=A1-B1-1", -5),
        ("=1/3+$A$1*B1", Fraction(64, 3)),
        ("=-2^2", 4),
        ("=2^-1^2", Fraction(1, 4)),
        ("=(A1 + B1) / 2 * 10%", Fraction(1, 2)),
        ("=A2*A2", 36),
        ("=SUM(A1:B1, A2, 1)", 17),
        ("=max(A1:A2)-MIN(A1,B1)", 3),
        ("=AVERAGE(A1:D1)", 5),
        ("=IF(A1>=B1, 1, ABS(A1-B1))", 4),
        ("='My rates'!B1+D9", Fraction(3, 10)),
        ("=A1-3", 0),
    ],
)
def test_formulas_without_saved_values_are_computed(saved, formula, value, calc_on_load):
    data = workbook([[3, 7], ["=A1*2", formula]], calc_on_load=calc_on_load)
    assert payoffs(load(saved(data, "a.xlsx"))) == [[3, 7], [6, value]]


@pytest.mark.parametrize(
    "formula",
    ["=SQRT(A1)", "=B2+1", "=1/0", "=A1^0.5", '=A1&"0"', "=rate*2", "{=SUM(A1:B1*A1:B1)}", "=9^99^99"],
)
def test_a_formula_that_cannot_be_computed_is_never_read_as_zero(saved, formula):
    with pytest.raises(BadInput, match="B2 has no saved value"):
        load(saved(workbook([[3, 7], [1, formula]]), "a.xlsx"))


def test_saved_values_are_kept(saved):
    data = workbook([[4, 7], [1]], saved_values={"B2": ("=SQRT(A1)", 2)})
    assert payoffs(load(saved(data, "a.xlsx"))) == [[4, 7], [1, 2]]
    game = load(saved(workbook([[4, 7], [1, "=SIN(0)"]], calc_on_load=False), "a.xlsx"))
    assert (payoffs(game), len(doubts(game))) == ([[4, 7], [1, 0]], 1)


@pytest.mark.parametrize("number_format", ["# ?/?", "# ??/??", "?/?", "# ???/???", "# ?/6", "0/0"])
def test_a_fraction_s_format_gives_the_fraction(saved, number_format):
    game = load(saved(workbook([[1 / 3, -7 / 6], [0.35, 22 / 7]], number_format), "a.xlsx"))
    assert payoffs(game) == [[Fraction(1, 3), Fraction(-7, 6)], [Fraction(7, 20), Fraction(22, 7)]]


def test_other_floats_stay_decimals(saved):
    assert payoffs(load(saved(workbook([[1 / 3]], "0.00"), "a.xlsx"))) == [[Fraction("0.3333333333333333")]]
    game = load(saved(workbook([[0.33333]], "# ?/?"), "a.xlsx"))
    assert (payoffs(game), len(doubts(game))) == ([[Fraction("0.33333")]], 1)


@pytest.mark.parametrize(
    "lines",
    [
        [[5, 2, None, 1, 1], [3, 4, None, 0, 9]],
        [[], [None, None, "l", "r", None, None, "l"], [None, "a", 5, 2, None, "a", 1], [None, "b", 3, 4]],
        [[None, "l", "r", "Sum"], ["a", 5, 2, "=SUM(B2:C2)"], ["b", 3, 4, "=SUM(B3:C3)"]],
        [["me", "you", "n", "score"], *([a, b, 9, x] for a, b, x in zip("aabb", "lrlr", [5, 2, 3, 4]))],
    ],
)
def test_a_sheet_meets_the_doubts_of_any_table(saved, lines):
    path = saved(workbook(lines), "a.xlsx")
    with pytest.raises(BadInput):
        load(path)
    assert payoffs(settled(path)) == [[5, 2], [3, 4]]


def test_a_cover_sheet_with_a_number_is_a_doubt(saved):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("About").write_row(0, 0, ["version", 3])
        sheet = book.add_worksheet("Game")
        sheet.write_row(0, 0, [3, 1])
        sheet.write_row(1, 0, [0, 2])
    path = saved(file.getvalue(), "a.xlsx")
    assert "--sheet" in doubts(load(path))[0]
    assert payoffs(load(path, sheet="Game")) == [[3, 1], [0, 2]]


@pytest.mark.parametrize("hiding", ["set_row", "set_column", None])
def test_hidden_cells_and_a_fuller_sheet_are_doubts(saved, hiding):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        first, second = book.add_worksheet(), book.add_worksheet()
        for at, line in enumerate([[3, 7, 1], [6, 2, 9]]):
            first.write_row(at, 0, line[:2])
            second.write_row(at, 0, line)
        if hiding:
            getattr(second, hiding)(*[1] * (1 + (hiding == "set_column")), options={"hidden": True})
    path = saved(file.getvalue(), "a.xlsx")
    assert ["--sheet" in doubt for doubt in doubts(load(path))] == [True]
    assert ["hidden" in doubt for doubt in doubts(load(path, sheet=2))] == [True] * bool(hiding)
    assert payoffs(load(path, sheet=2, cells="A1:C2")) == [[3, 7, 1], [6, 2, 9]]


def test_a_workbook_that_was_left_open_at_another_table(saved):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for sheet in (book.add_worksheet(), book.add_worksheet()):
            sheet.write_row(0, 0, [3, -7, 6, 2])
            sheet.activate()
    assert "--sheet" in doubts(load(saved(file.getvalue(), "a.xlsx")))[0]


def test_hidden_cells_outside_the_table_raise_no_doubt(saved):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [3, 7])
        sheet.write_row(1, 0, [6, 2])
        sheet.set_column("D:XFD", options={"hidden": True})
        sheet.set_row(5, options={"hidden": True})
    game = load(saved(file.getvalue(), "a.xlsx"))
    assert (payoffs(game), doubts(game)) == ([[3, 7], [6, 2]], [])


def test_hidden_cells_are_a_doubt_without_openpyxl_s_private_attribute(saved, monkeypatch):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [3, -7, 5])
        sheet.set_column("B:B", options={"hidden": True})
    choose = xlsx._choose

    def choose_nameless(*arguments):
        sheet, values = choose(*arguments)
        return SimpleNamespace(title=sheet.title), values

    monkeypatch.setattr(xlsx, "_choose", choose_nameless)
    assert "hidden" in doubts(load(saved(file.getvalue(), "a.xlsx")))[0]
