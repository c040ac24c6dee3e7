"""Each of the checker's own rules accepts the truth and rejects the least falsehood."""

import copy
import json
from fractions import Fraction
from unittest import mock

import pytest

import certify
import games
from certify import BadInput, Rejected, TooLarge
from games.reading.limits import Meter

TINY = Fraction(1, 10**40)
BOX = {
    "format": "certify/1",
    "game": {"game": "box", "costs": [1, 2]},
    "lower": "7/3",
    "upper": "7/3",
    "player1": {"1": "1/3", "2": "2/3"},
    "player2": [{"probability": "1/3", "play": ["1", "2"]}, {"probability": "2/3", "play": ["2", "1"]}],
}
PATH = {
    **BOX,
    "game": {"game": "exp", "root": "O", "edges": [["O", "1", 1], ["1", "2", 2]]},
    "lower": 3,
    "upper": 3,
    "player1": {"2": 1},
    "player2": [{"probability": 1, "play": ["1", "2"]}],
}
MATRIX = {
    **BOX,
    "game": {"game": "matrix", "payoffs": [[-1, "1/2"], ["1/3", -1]]},
    "lower": "-5/17",
    "upper": "-5/17",
    "player1": {"1": "8/17", "2": "9/17"},
    "player2": [{"probability": "9/17", "play": "1"}, {"probability": "8/17", "play": "2"}],
}
PURSUIT = {
    **BOX,
    "game": {"game": "hspe", "costs": [1, 1], "capture": [1, "1/2"], "budget": 1},
    "lower": "1/3",
    "upper": "1/3",
    "player2": [{"probability": "1/3", "play": ["1"]}, {"probability": "2/3", "play": ["2"]}],
}
SAMPLES = [BOX, PATH, MATRIX, PURSUIT]


def mix(*pairs):
    return [{"probability": probability, "play": play} for probability, play in pairs]


@pytest.mark.parametrize("sample", SAMPLES)
def test_exact_and_looser_bounds_are_accepted(sample):
    value = Fraction(sample["lower"])
    assert certify.check(sample)[1:] == (value, value)
    assert certify.check({**sample, "lower": value - 1, "upper": value + 2})[1:] == (value - 1, value + 2)


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize(("key", "shift"), [("lower", TINY), ("upper", -TINY)])
def test_a_bound_off_by_a_hair_is_rejected(sample, key, shift):
    with pytest.raises(Rejected, match=rf"^{key}: claimed .*off by 1e-40"):
        certify.check({**sample, key: str(Fraction(sample[key]) + shift)})


@pytest.mark.parametrize(
    ("sample", "change", "reason"),
    [
        (BOX, {"player1": {"1": "1/3", "2": "1/2"}}, "player1: claimed sum = 1, computed 5/6"),
        (BOX, {"player1": {"1": "2/3", "2": "2/3"}}, "player1: claimed sum = 1, computed 4/3"),
        (BOX, {"player1": {}}, "player1: claimed sum = 1, computed 0"),
        (BOX, {"player1": {"1": -1, "2": 2}, "lower": 0}, "player1: claimed probabilities >= 0, found -1"),
        (BOX, {"player1": {"1": "1/3", "3": "2/3"}}, "player1: '3' is not a choice"),
        (BOX, {"player1": {"1": "1/2", "2": "1/2"}}, "player1 is proved to guarantee only 2 "),
        (BOX, {"player1": "optimal"}, "player1: this game has no strategy named 'optimal'"),
        (BOX, {"player1": "optimal", "witness": {"rule": "rowwise"}}, "a named strategy takes no witness"),
        (BOX, {"player2": "optimal"}, "player2: this game has no strategy named 'optimal'"),
        (BOX, {"player2": []}, "player2: claimed sum = 1, computed 0"),
        (BOX, {"player2": mix(("1/2", ["1", "2"]))}, "player2: claimed sum = 1, computed 1/2"),
        (BOX, {"player2": mix((2, ["1", "2"]), (-1, ["2", "1"])), "upper": 9}, "probabilities >= 0"),
        (BOX, {"player2": mix((1, ["1", "2"]))}, "player2 concedes, against '2', 3 "),
        (BOX, {"player2": mix((1, ["2", "1"]))}, "player2 concedes, against '1', 3 "),
        (BOX, {"player2": mix((1, ["1"]))}, r"player2\[0\].play: the search leaves out '2'"),
        (BOX, {"player2": mix((1, ["1", "1"]))}, "leaves out '2'"),
        (BOX, {"player2": mix((1, ["1", "2", "1"]))}, "visits a location twice"),
        (BOX, {"player2": mix((1, ["1", "x"]))}, r"play\[1\]: 'x' is not a choice"),
        (BOX, {"player2": [*BOX["player2"], *mix((0, ["1"]))]}, r"player2\[2\].play"),
        (BOX, {"witness": {"rule": "trust me"}}, "takes no such witness"),
        (BOX, {"witness": {"rule": "rowwise"}}, "guarantee only 5/3 "),
        (PATH, {"player2": mix((1, ["2", "1"]))}, "no edge joins '2'"),
        (PATH, {"player2": mix((1, ["O", "1", "2"]))}, "'O' is not a choice"),
        (MATRIX, {"player2": mix((1, "3"))}, "'3' is not a choice"),
        (MATRIX, {"player2": {"form": "blocks", "blocks": []}}, "no compact strategies"),
        (MATRIX, {"witness": 0}, "takes no such witness"),
    ],
)
def test_false_claims_are_rejected_with_their_reason(sample, change, reason):
    with pytest.raises(Rejected, match=reason):
        certify.check({**sample, **change})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "certify/2"}, "this release reads 'certify/1', found 'certify/2'"),
        ({"format": 1}, "this release reads"),
        ({"format": None}, "not a certificate"),
        ({"uper": 3}, "unknown key 'uper'; did you mean 'upper'"),
        ({"lower": True}, "lower: true is not a number"),
        ({"upper": "1/0"}, "upper: '1/0' divides by zero"),
        ({"player1": [1, 0]}, "player1: expected an object"),
        ({"player1": {"1": None}}, r"player1\['1'\]: null is not a number"),
        ({"player2": 3}, "player2: expected a list"),
        ({"player2": [{"play": ["1", "2"]}]}, "'probability' is missing"),
        ({"player2": mix((1, "12"))}, "expected a list"),
        ({"game": {"game": "box", "costs": [1, -2]}}, "must be at least 0"),
        ({"game": {"game": "oracle"}}, "unknown kind 'oracle'"),
    ],
)
def test_malformed_certificates_are_bad_input(change, cause):
    with pytest.raises(BadInput, match=cause):
        certify.check({**BOX, **change})


@pytest.mark.parametrize("key", list(BOX))
def test_every_key_is_required(key):
    with pytest.raises(BadInput, match=f"'{key}' is missing"):
        certify.check({other: value for other, value in BOX.items() if other != key})


@pytest.mark.parametrize("witness", [None, {}])
def test_an_empty_witness_is_none(witness):
    assert certify.check({**BOX, "witness": witness}).lower == Fraction(7, 3)


def test_the_rowwise_witness_proves_its_own_bound():
    assert certify.check({**BOX, "witness": {"Rule": "ROWWISE"}, "lower": "5/3"}).lower == Fraction(5, 3)


def test_a_row_that_regret_leaves_out_cannot_be_played():
    game = {"game": "box", "costs": [0, 2], "regret": True}
    claim = {**BOX, "game": game, "lower": 1, "upper": 1, "player1": {"2": 1}}
    assert certify.check(claim).lower == 1
    free_leaf = {"game": "expr", "root": "O", "edges": [["O", "1", 0], ["O", "2", 2]]}
    assert games.from_document(free_leaf).lift([7]) == [0, 7]
    with pytest.raises(Rejected, match="'1' is not a choice"):
        certify.check({**claim, "player1": {"1": 1}})


def test_two_spellings_of_one_row_cannot_hide_a_negative_probability():
    claim = {
        **BOX,
        "game": {"game": "box", "costs": {"\u00e9": 1}},
        "lower": 1,
        "player2": mix((1, ["\u00e9"])),
    }
    assert certify.check({**claim, "player1": {"e\u0301": 1}}).lower == 1
    with pytest.raises(BadInput, match="two spellings"):
        certify.check({**claim, "player1": {"e\u0301": -5, "\u00e9": 1}})


LONG = Fraction(1, 2**300_000)


@pytest.mark.parametrize(
    "change",
    [
        {"game": {"game": "kbox", "costs": [2**300_000] * 16, "objects": 8, "regret": True}},
        {"game": {"game": "box", "costs": [2**300_000] + [1] * 9999}},
        {"game": {"game": "prec", "costs": [2**300_000] + [1] * 9999}},
        {"game": {"game": "sub", "function": {"concave": [[0, 0], [1, 2**300_000]], "costs": [1] * 9999}}},
        {
            "game": {
                "game": "sub",
                "function": {"coverage": {at: ["x"] for at in range(9999)}, "weights": {"x": 2**300_000}},
            }
        },
        {
            "game": {
                "game": "exp",
                "root": 0,
                "edges": [[at, at + 1, 1 if at else 2**300_000] for at in range(9999)],
            }
        },
        {"game": {"game": "matrix", "payoffs": [[1]] * 9000}, "player2": mix((LONG, "1"), (1 - LONG, "1"))},
    ],
)
def test_a_huge_number_that_every_row_would_inherit_is_refused(change):
    with pytest.raises(TooLarge, match="too many to hold"):
        certify.check({**BOX, **change})


@pytest.mark.parametrize(
    ("change", "steps"),
    [
        ({}, 48),
        ({"player1": {"1": 1}, "witness": {"rule": "rowwise"}, "lower": 0}, 10),
        ({"game": {"game": "box", "costs": [2**1024] * 2}, "upper": 2**1025}, 92),
        ({"game": {"game": "box", "costs": [1, 2**1024]}, "upper": 2**1025}, 92),
        (
            {
                "player2": {
                    "form": "blocks",
                    "blocks": [
                        {"parts": ["1", "2"], "rotations": [Fraction(1, 2**1100), 1 - Fraction(1, 2**1100)]}
                    ],
                },
                "upper": 3,
            },
            1128,
        ),
    ],
)
def test_long_numbers_are_paid_for(change, steps):
    meter = Meter()
    with mock.patch("certify.checker.checking.Meter", lambda _: meter):
        certify.check({**BOX, **change})
    assert meter.spent == steps


@pytest.mark.parametrize("batch_bits", [0, 2000, 10**9])
def test_every_play_of_a_long_mix_counts(batch_bits, monkeypatch):
    monkeypatch.setattr("games.guarantees._BATCH_BITS", batch_bits)
    claim = {**BOX, "player2": mix(*[("1/200", ["1", "2"])] * 199, ("1/200", ["2", "1"])), "upper": "599/200"}
    assert certify.check(claim).upper == Fraction(599, 200)
    with pytest.raises(Rejected):
        certify.check({**claim, "upper": Fraction(599, 200) - TINY})


def test_checking_leaves_the_certificate_as_it_was():
    certificate = copy.deepcopy(BOX)
    certify.check(certificate)
    assert certificate == BOX


def test_a_conditional_result_has_nothing_to_check():
    with pytest.raises(BadInput, match="no certificate"):
        certify.check(None)


@pytest.mark.parametrize(
    ("sample", "steps"),
    [(BOX, 48), (MATRIX, 12), ({**BOX, "player2": BOX["player2"] + mix((0, ["1", "2"]))}, 52)],
)
def test_work_past_the_limit_is_refused(sample, steps):
    assert certify.check(sample, steps=steps).steps == certify.check(sample).steps == steps
    with pytest.raises(TooLarge, match=f"limit of {steps - 1} steps; a larger --steps allows more"):
        certify.check(sample, steps=steps - 1)


@pytest.mark.parametrize("steps", [0, -1, "1.5", "many", True, 10**18 + 1])
def test_a_limit_on_steps_is_a_positive_whole_number(steps):
    with pytest.raises(BadInput, match="^steps: "):
        certify.check(BOX, steps=steps)


def test_the_ends_of_the_range_of_limits():
    assert certify.check(BOX, steps="1e18") and certify.check(BOX, steps=3e10)
    with pytest.raises(TooLarge, match="limit of 1 steps"):
        certify.check(BOX, steps=1)


def test_a_limit_that_steps_cannot_raise_does_not_name_them(monkeypatch):
    def refuse(game, player1, witness, meter):
        meter.spend(meter.limit - meter.spent, "player1")
        raise TooLarge("too long")

    monkeypatch.setattr("certify.checker.checking.hard_side", refuse)
    with pytest.raises(TooLarge, match="^too long$"):
        certify.check(BOX)


def test_many_huge_exponents_are_refused():
    game = {"game": "box", "costs": [f"{at}e100000" for at in range(1, 5000)]}
    with pytest.raises(TooLarge):
        certify.check({**BOX, "game": game})


def test_a_file_s_errors_and_notes_are_reported(tmp_path):
    path = tmp_path / "old.json"
    text = json.dumps({**PATH, "game": {**PATH["game"]}}).replace('"O"', '"Zürich"')
    path.write_bytes(text.encode("cp1252"))
    proved = certify.check(path)
    assert (proved.game.root, len(proved.game.notes)) == ("Zürich", 1)
    path.write_text(text[:-5], encoding="utf-8")
    with pytest.raises(BadInput, match=r"old.json: line 1, column \d+: not valid JSON"):
        certify.check(str(path))
