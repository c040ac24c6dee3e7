"""Tables that are not the game of their plain reading, and ordinary ones that no doubt may stop."""

import csv
import json
import random
from fractions import Fraction

import pytest

from certify import BadInput, load
from tests.formats.reading_help import advice, doubts, payoffs, settled
from tests.support import CASES

AS_TYPED = CASES / "as_typed"
ROWS = list(csv.DictReader((AS_TYPED / "expected.csv").read_text().splitlines()))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_files_as_typed(cli, row):
    words = ["solve", AS_TYPED / row["file"], *row["options"].split(), "--json"]
    status, out, err = cli(*words)
    if row["value"] == "error":
        assert (status, "many games" in err) == (2, True)
        return
    if status == 2 and row["may_refuse"]:
        status, out, err = cli(*words, *advice(err))
    assert (status, json.loads(out)["value"]) == (0, row["value"])


CHART = [[5, 7, 4], [3, 5, 6], [6, 4, 5]]
NAMES = ["Monk", "Witch", "Golem"]


def chart(*extras, below=(), cell=str, columns=NAMES, rows=NAMES, mark=","):
    """The chart, with further columns and rows, each a name and its cells."""
    lines = [["", *columns, *(extra[0] for extra in extras)]]
    lines += [[name, *map(cell, CHART[at]), *(x[at + 1] for x in extras)] for at, name in enumerate(rows)]
    return "\n".join(mark.join(map(str, line)) for line in [*lines, *below])


def long_form(header, line, skip=lambda a, b: False):
    lines = (
        line.format(
            a=a, b=b, A=NAMES[a], B=NAMES[b], x=CHART[a][b], y=10 - CHART[a][b], n=100 + 7 * a + b * b
        )
        for a in range(3)
        for b in range(3)
        if not skip(a, b)
    )
    return "\n".join([header, *lines]).strip()


OTHERS = {"columns": ["left", "middle", "right"], "rows": ["up", "stay", "down"]}
SERIES = {"columns": ["B1", "B2", "B3"], "rows": ["A1", "A2", "A3"]}


@pytest.mark.parametrize(
    "text",
    [
        chart(("Row min", 4, 3, 4), **OTHERS),
        chart(("Worst case", 4, 3, 4), **OTHERS),
        chart(("Boden", 4, 3, 4), **SERIES),
        chart(("", 4, 3, 4), **OTHERS),
        chart(("Zeilenminimum", 4, 3, 4), mark=";", **OTHERS),
        chart(("Yhteensä", 16, 14, 15)),
        chart(("Σ", 16, 14, 15), **OTHERS),
        chart(("Average", 5.33, 4.67, 5), **OTHERS),
        chart(("Keskiarvo", 5.33, 4.67, "5.00"), **OTHERS),
        chart(("Avg", 5.5, 4.5, 5)),
        chart(("Mean", 5.3, 4.7, 5), ("SD", 1.5, 1.5, 1), **OTHERS),
        chart(("Games", 120, 340, 95), ("Total", 16, 14, 15)),
        chart(("Total", 16, 14, 15), ("Elo", 1510, 1480, 1500), **OTHERS),
        chart(("Elo", 1510, 1480, 1500)),
        chart(("Place", 1, 3, 2)),
        chart(("Rank", 2, 1, 3), **OTHERS),
        chart(("Rank", "1st", "3rd", "2nd")),
        chart(("Total", 17, 14, 15), **OTHERS),
        chart(("Total", 16, 14, 15), ("Tier", "S", "B", "A")),
        chart(("Min", 4, 3, 4), ("Max", 7, 6, 6), **OTHERS),
        chart(below=[("Column Maximum", 6, 7, 6)], **OTHERS),
        chart(below=[("Decke", 6, 7, 6)], **SERIES),
        chart(below=[("", 14, 16, 15)], **OTHERS),
        chart(below=[("Total", 14, 16, 15), ("Mean", 4.67, 5.33, 5)], **OTHERS),
        chart(("Row min", 4, 3, 4), below=[("Col max", 6, 7, 6, "")], **SERIES),
        chart(("Row min", 4, 3, 4), below=[("Col max", 6, 7, 6)], **SERIES),
        chart(("min", 4, 3, 4), below=[("max", 6, 7, 6)], mark=" ", **SERIES),
        chart(("Row min", "4*", 3, "4*"), below=[("Col max", "6*", 7, "6*", "")], **SERIES),
        chart(("alpha", 4, 3, 4), below=[("beta", 6, 7, 6, "4\\6")], **SERIES),
        chart(("All", 16, 14, 15), below=[("All", 14, 16, 15, 45)]),
        chart(("Row min", 4, 3, 4), below=[(), ("Col max", 6, 7, 6, ""), ("Maximin = 4",)], **SERIES),
        "A\\B" + chart(("Row minimum", 4, 3, 4)),
        "Player I\\Player II" + chart(("Total", 16, 14, 15)),
        "5,7,4,16\n3,5,6,14\n6,4,5,15\n14,16,15,45",
        "Rank,Name,Monk,Witch,Golem\n1,Monk,5,7,4\n3,Witch,3,5,6\n2,Golem,6,4,5",
        ",Total,Monk,Witch,Golem\nMonk,16,5,7,4\nWitch,14,3,5,6\nGolem,15,6,4,5",
        *(
            chart(cell=lambda x, mark=mark: f"{x}{mark}{10 - x}")
            for mark in ("/", "-", ":", "–", " - ", " : ", " / ")
        ),
        *(chart(cell=lambda x, mark=mark: f"{x}{mark}{10 - x}", mark="\t") for mark in (",", ", ", ";", "/")),
        chart(cell=lambda x: f"{x}-{10 - x}", mark=" "),
        chart(cell=lambda x: f"{x}/{11 - x}", **OTHERS),
        chart(cell=lambda x: f'"{x},{10 - x}"'),
        chart(cell=lambda x: f"{x},{10 - x}", mark=";"),
        chart(cell=lambda x: f"{x}.0-{10 - x}.0"),
        chart(("Total", 16, 14, 15), cell=lambda x: f"{x}/{10 - x}"),
        chart(("Total", 16, 14, 15), cell=lambda x: f"{x}-{10 - x}"),
        "5/5 7/3 4/6\n3/7 5/5 6/4\n6/4 4/6 5/5",
        "5-5,7-3,4-6\n3-7,5-5,6-4\n6-4,4-6,5-5",
        "5:5\t7:3\t4:6\n3:7\t5:5\t6:4\n6:4\t4:6\t5:5",
        chart(cell=lambda x: f"{x},{100 - x}"),
        chart(cell=lambda x: f"{x},{-x}"),
        chart(cell=lambda x: f'"[{x},{-x}]"'),
        *(
            chart(cell=lambda x, gap=gap: gap if x == 5 else x)
            for gap in ("", "-", "—", "x", "X", "NaN", "n/a", "*")
        ),
        chart(cell=lambda x: "" if x == 5 else x).rstrip(","),
        chart(cell=lambda x: "" if x == 5 else x, mark="\t"),
        chart(cell=lambda x: "" if x == 5 else x, mark="   "),
        chart(cell=lambda x: "-" if x == 5 else x, mark=" "),
        "Deck" + chart(cell=lambda x: "" if x == 5 else x),
        chart(cell=lambda x: "" if x == 5 else x, **OTHERS),
        chart(cell=lambda x: "-" if x == 5 else f"{x}-{10 - x}"),
        chart(cell=lambda x: "" if x == 5 else f"{x}/{10 - x}"),
        chart(("Average", 5.5, 4.5, 5), cell=lambda x: "" if x == 5 else x),
        ",7,4\n3,,6\n6,4,",
        "-,7,4\n3,-,6\n6,4,-",
        "a,,7,4\nb,3,,6\nc,6,4,",
        "a,b,c\n,7,4\n3,,6\n6,4,",
        ",0,1,2\n0,,7,4\n1,3,,6\n2,6,4,",
        "| | a | b | c |\n|---|---|---|---|\n| a | | 7 | 4 |\n| b | 3 | | 6 |\n| c | 6 | 4 | |",
        long_form("deck,opponent,games,win rate", "{A},{B},{n},{x}"),
        long_form("deck,opponent,win %,games", "{A},{B},{x},{n}"),
        long_form("p1,p2,payoff,stderr,n", "{a},{b},{x},0.1,{n}"),
        long_form("row,column,payoff,games", "{a},{b},{x},{n}"),
        long_form("match,home,away,score", "{n},{A},{B},{x}"),
        long_form("season,home,away,score", "2024,{A},{B},{x}"),
        long_form("me,you,score,remark", "{A},{B},{x},fine"),
        long_form("agent,level,reward,steps", "{A},{b},{x},{n}"),
        long_form("level,agent,reward,steps", "{a},{B},{x},{n}"),
        long_form("win rate,games,player 2,player 1", "{x},{n},{b},{a}"),
        long_form("n,x,y,score", "{n},{a},{b},{x}"),
        chart(cell=lambda x: "" if x == 5 else x, rows=["The monk", *NAMES[1:]]),
        long_form("x,y,z", "{a},{b},{x}"),
        long_form("", "{a} {b} {x}"),
        long_form("a,b,result", "{A},{B},{x}-{y}"),
        long_form("a,b,result", "{A},{B},{x}/{y}"),
        long_form("deck,opponent,win rate", "{A},{B},{x}", skip=lambda a, b: a == b),
        long_form("deck,opponent,games,win rate", "{a},{b},{n},{x}", skip=lambda a, b: a == b),
        "3\n5 7 4\n3 5 6\n6 4 5",
        "my own game\n3 3\n5 7 4\n3 5 6\n6 4 5\nend of file",
        "Table 2\n| | a | b | c |\n|:-|-:|-:|-:|\n| x | 5 | 7 | 4 |\n| y | 3 | 5 | 6 |\n| z | 6 | 4 | 5 |",
        chart(cell=lambda x: f"{x}|{10 - x}"),
        chart(cell=lambda x: f"{x},0.{x}", columns=["l,l sd", "m,m sd", "r,r sd"]),
        ",level_0,level_1,0"
        + "".join(f"\n{at},{at // 3},{at % 3},{CHART[at // 3][at % 3]}" for at in range(9)),
        "5,7,4,,1,2,3\n3,5,6,,4,5,6\n6,4,5,,7,8,9",
        ",a,b,c,,,a,b\nx,5,7,4,,x,1,2\ny,3,5,6,,y,1,2\nz,6,4,5,,,,",
        "5 7 4\n3 5 6\n6 4 5\n\n-5 -7 -4\n-3 -5 -6\n-6 -4 -5",
        "5 7 4\n3 5 6\n6 4 5\n\n1 2 3\n1 0 0\n2 2 1",
        "Game 1\n" + chart() + "\n\nGame 2\n" + chart(),
        chart() + "\n" + chart(),
    ],
)
def test_one_chart_in_many_guises(saved, text):
    assert payoffs(settled(saved(text))) == CHART


@pytest.mark.parametrize(
    "text",
    [
        "2 2\n6 -3\n-1 2",
        "2 2\n\n6 -3\n-1 2",
        "2\n6 -3\n-1 2",
        "2 2\n6 -3\n-1 2\n-6 3\n1 -2",
        "2 2\n6,-3\n-1,2",
    ],
)
def test_a_line_of_sizes(saved, text):
    assert payoffs(settled(saved(text))) == [[6, -3], [-1, 2]]


def test_a_sparse_listing_is_not_taken_for_its_matrix(saved):
    path = saved("2 2 4\n1 1 3\n1 2 1\n2 1 0\n2 2 5")
    with pytest.raises(BadInput, match="line 1 may give the size of a sparse matrix"):
        load(path)
    assert payoffs(load(path, sizes=False))[:2] == [[2, 2, 4], [1, 1, 3]]
    assert "sparse matrix" in doubts(load(saved("3 2 2\n1 1 3\n3 2 1")))[0]
    assert not doubts(load(saved("3 2 2\n1 1 3\n4 2 1")))


BOX = {"game": "box", "costs": {"a": 1, "b": 2, "c": 4}}
PREC = {**BOX, "game": "prec", "before": [["a", "b"], ["a", "c"]]}
GRAPH = {"game": "exp", "root": "1", "edges": [["1", "2", 1], ["1", "3", 2], ["2", "3", 3], ["3", "4", 5]]}


@pytest.mark.parametrize(
    ("text", "document"),
    [
        *(
            (f"{top}\na,1\nb,2\nc,4", BOX)
            for top in ("site,effort", "Ort,Kosten", "x,minutes", ",look-up cost", "hylly,hinta")
        ),
        ("a,1\nb,2\nc,4", BOX),
        ("shelf,effort\n1,1\n2,2\n3,4", {"game": "box", "costs": [1, 2, 4]}),
        ("task,duration,pred 1,pred 2\na,1,,\nb,2,a,\nc,4,,a", PREC),
        ("id,duration,dep\na,1,0\nb,2,a\nc,4,a", PREC),
        ("inspection cost,box\n1,a\n2,b\n4,c", BOX),
        ("box,a,b,c\ninspection cost,1,2,4", BOX),
        ("inspection cost\n1\n2\n4", {"game": "box", "costs": [1, 2, 4]}),
        ("box,inspection cost\n1,1\n2,2\n3,4", {"game": "box", "costs": [1, 2, 4]}),
        ("room,floor,inspection cost\na,0,1\nb,0,2\nc,1,4", BOX),
        ("name,cost\na,1\nb,2\nc,4\nAverage,2.33", BOX),
        ("name,cost\na,1\nb,2\nc,4\n,7", BOX),
        ("name,cost\na,1\nb,2\nc,4\nTotal cost,7", BOX),
        ("name,cost\na,1 ± 0.1\nb,2 ± 1\nc,4 ± 1", BOX),
        (
            "box,look cost,detection chance\na,1,1\nb,2,1\nc,4,1",
            {**BOX, "game": "overlook", "detection": dict.fromkeys("abc", 1)},
        ),
        *(
            (f"task,duration,{name}\na,1,\nb,2,a\nc,4,a", PREC)
            for name in ("Depends on", "prerequisites", "Vorgänger", "behind")
        ),
        ("task,days,needs\na,1,-\nb,2,a\nc,4,a", PREC),
        ("task,duration,note\na,1,\nb,2,after a\nc,4,after a", PREC),
        ("task,duration,deps\na,1,[]\nb,2,['a']\nc,4,['a']", PREC),
        ("task,needs,days\na,none,1\nb,a,2\nc,a,4", PREC),
        ('task,duration,successors\na,1,"b, c"\nb,2,\nc,4,', PREC),
        ("task,duration,unlocks\na,1,b and c\nb,2,\nc,4,", PREC),
        ("what,code,duration,waits for\nDig,a,1,\nPour,b,2,a\nBuild,c,4,a", PREC),
        (
            "task,duration,waits for\n1,1,\n2,2,1\n3,4,1",
            {"game": "prec", "costs": [1, 2, 4], "before": [["1", "2"], ["1", "3"]]},
        ),
        *(
            (f"{top}1 2 1\n1 3 2\n2 3 3\n3 4 5".replace(" ", mark), GRAPH)
            for mark in " ,\t"
            for top in ("", "p q w\n")
        ),
        ("4 4\n1 2 1\n1 3 2\n2 3 3\n3 4 5", GRAPH),
        ("1 2 {'weight': 1}\n1 3 {'weight': 2}\n2 3 {'weight': 3.0}\n3 4 {'weight': 5}", GRAPH),
        (
            "o,1,2\no,2,3\n2,3,1",
            {"game": "exp", "root": "o", "edges": [["o", "1", 2], ["o", "2", 3], ["2", "3", 1]]},
        ),
        (
            "a b\nb c\nb d",
            {"game": "exp", "root": "a", "edges": [["a", "b", 1], ["b", "c", 1], ["b", "d", 1]]},
        ),
    ],
)
def test_search_games_that_would_pass_for_something_else(saved, text, document):
    assert settled(saved(text)).document() == document


@pytest.mark.parametrize(
    "text",
    [
        "c1,c2,c3,p1,p2,p3\n1,2,3,.1,.2,.3\n4,5,6,.4,.5,.6",
        "cost_1,cost_2,cost_3\n1,2,3\n4,5,6",
        "id,time 1,time 2,detect 1,detect 2\n1,1,2,.1,.2\n2,4,5,.4,.5",
        "instance,x1,x2,y1,y2\nfirst,1,2,.1,.2\nsecond,4,5,.4,.5",
        ",t1,t2,q1,q2,value\n0,1,2,.1,.2,7\n1,4,5,.4,.5,9",
        "name,s1,s2,d1,d2\nfirst,1,2,.1,.2\nsecond,4,5,.4,.5",
        "cost_a,cost_b,prob_a,prob_b\n1,2,1,.2\n4,5,.4,.5",
        "a11,a12,a21,a22\n1,2,3,4\n5,6,7,9",
        "instance,box,cost\n1,a,1\n1,b,2\n2,a,3\n2,b,4",
        "game,row,column,payoff\nx,a,l,1\nx,a,r,2\ny,a,l,3\ny,a,r,4",
        "graph,from,to,length\n1,a,b,1\n1,b,c,2\n2,a,b,3\n2,a,c,4",
        "game,strategy,l,r\n1,up,1,2\n1,down,3,0\n2,up,3,1\n2,down,0,4",
    ],
)
def test_a_table_of_many_games_is_refused(saved, text):
    with pytest.raises(BadInput, match="many games"):
        load(saved(text))


@pytest.mark.parametrize(
    "other", ["old mill", "OLD MILL", "Old  Mill", "OldMill", "Old\u00a0Mill", "Old Mi\u200bll", "Ｏld Mill"]
)
def test_names_that_are_nearly_the_same(saved, other):
    path = saved(f"from,to,length\nport,Old Mill,3\n{other},farm,3\nfarm,port,4")
    assert "--merge-names" in doubts(load(path))[0]
    assert load(path, merge_names=True).rows == ("Old Mill", "farm")
    assert (len(load(path, merge_names=False).rows), doubts(load(path, merge_names=False))) == (3, [])
    with pytest.raises(BadInput, match=r"not connected.*--merge-names"):
        load(saved(f"from,to,length\nport,Old Mill,3\n{other},farm,3"))


@pytest.mark.parametrize(
    ("text", "option", "wanted"),
    [
        ("2 2\n6 -3\n-1 2", {"sizes": False}, [[2, 2], [6, -3], [-1, 2]]),
        (",a,b,Total\nx,1,2,3\ny,4,1,5", {"margins": False}, [[1, 2, 3], [4, 1, 5]]),
        ("6/4,4/6\n4/6,6/4", {"pairs": False}, [[1.5, Fraction(2, 3)], [Fraction(2, 3), 1.5]]),
        ("box,effort\na,1\nb,2", {"game": "matrix"}, [[1], [2]]),
        ("9,2,,3,4\n5,6,,7,8", {"cells": "a1:e2"}, [[9, 2, 3, 4], [5, 6, 7, 8]]),
        ("1,2,,3,4\n5,6,,7,8", {"cells": "$D$1:$E$2"}, [[3, 4], [7, 8]]),
        (",2\n3,", {"diagonal": Fraction(1, 3)}, [[Fraction(1, 3), 2], [3, Fraction(1, 3)]]),
        (
            "0 0 5\n0 1 7\n1 0 9\n1 1 2",
            {"input_format": "table"},
            [[0, 0, 5], [0, 1, 7], [1, 0, 9], [1, 1, 2]],
        ),
    ],
)
def test_the_other_answer_to_a_doubt(saved, text, option, wanted):
    with pytest.raises(BadInput, match="give "):
        load(saved(text))
    game = load(saved(text), **option)
    assert (payoffs(game), doubts(game)) == (wanted, [])


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (",Good,Poor,Average\nx,9,1,4\ny,3,5,7", "--margins"),
        ("2,2\n6,-3\n-1,2", "--sizes"),
        ("0,0.6,0.3\n0.4,0,0.8\n0.7,0.2,0", "--diagonal 0.5"),
        ("1\n2\n4", "--game box"),
        ("L1,L2,R1,R2\n1,5,3,4\n4,3,2,7", "--game matrix"),
        ("1/4,2/3\n2/3,1/4", "--pairs"),
    ],
)
def test_a_weak_doubt_keeps_the_plain_reading(saved, text, option):
    assert option in " ".join(doubts(load(saved(text))))


RATES = [[0.5, 0.62, 0.35], [0.38, 0.5, 0.71], [0.65, 0.29, 0.5]]
BODY = "5,7,4\n3,5,6\n6,4,5"
STAR = {
    "game": "exp",
    "root": "0",
    "edges": [["0", "1", 4], ["0", "2", 7], ["1", "2", 2], ["2", "3", 5], ["2", "4", 9]],
}


def edges(line):
    return "".join(
        line.format(int(a), int(b), length, at=at) for at, (a, b, length) in enumerate(STAR["edges"])
    )


@pytest.mark.parametrize(
    ("text", "sign", "option", "wanted"),
    [
        ("Order,10,20,30\na,5,7,4\nb,3,5,6\nc,6,4,5", "--header", {"header": True}, CHART),
        ("bid,l,m,r\n5,5,7,4\n10,3,5,6\n20,6,4,5", "--labels", {"labels": True}, CHART),
        ("|9|2|8|\n|-:|-:|-:|\n|5|7|4|\n|3|5|6|\n|6|4|5|", "--header", {"header": True}, CHART),
        ("1. 5 7 4\n2. 3 5 6\n3. 6 4 5", "--labels", {"labels": True}, CHART),
        ("Plan 1 5 7 4\nPlan 2 3 5 6\nPlan 3 6 4 5", "same name", {"cells": "C1:E3"}, CHART),
        (",,1,2,3\nAnn,1,5,7,4\n,2,3,5,6\n,3,6,4,5", "same name", {"cells": "C2:E4", "header": False}, CHART),
        (chart(**OTHERS) + "\nup,1,2,0\nstay,9,2,8\ndown,0,7,7", "rows repeat", {"cells": "A1:D4"}, CHART),
        ("t(\n" + BODY + "\n)", "was skipped", {"cells": "A2:C4"}, CHART),
        ("Name,ID,l,m,r\na,17,5,7,4\nb,22,3,5,6\nc,35,6,4,5", "'ID'", {"margins": True}, CHART),
        (",index,l,m,r\n0,0,5,7,4\n1,1,3,5,6\n2,2,6,4,5", "'index'", {"margins": True}, CHART),
        (chart(("Expected value", 5.7, 4.9, 4.7), **OTHERS), "--margins", {"margins": True}, CHART),
        (chart(below=[("Probability", 0.2, 0.5, 0.3)], **OTHERS), "--margins", {"margins": True}, CHART),
        (chart(("p", 0.2, 0.5, 0.3), **OTHERS), "--margins", {"margins": True}, CHART),
        (BODY + "\n0.2,0.5,0.3", "--margins", {"margins": True}, CHART),
        (chart(("Win %", 55.5, 41, 48), **OTHERS), "--margins", {"margins": True}, CHART),
        ("Team,2019,2021,2024\na,5,7,4\nb,3,5,6\nc,6,4,5", "--header", {"header": True}, CHART),
        ("model,0.01,0.03,0.1\nViT,5,7,4\nMLP,3,5,6\nCNN,6,4,5", "--header", {"header": True}, CHART),
        ("eps,l,m,r\n0.3,5,7,4\n0.1,3,5,6\n0.05,6,4,5", "--labels", {"labels": True}, CHART),
        ("Jahr,l,m,r\n2018,5,7,4\n2015,3,5,6\n2021,6,4,5", "--labels", {"labels": True}, CHART),
        (",l,m,r\nP(s),0.2,0.5,0.3\na,5,7,4\nb,3,5,6\nc,6,4,5", "'P(s)'", {"margins": True}, CHART),
        (",l,r\nprior,0.5,0.5\na,0.5,7\nb,3,0.25", "'prior'", {"margins": True}, [[0.5, 7], [3, 0.25]]),
        ("from,to,weight,km\n" + edges("{},{},1.0,{}\n"), "'km'", {"weight": "km"}, STAR),
        (",Year,l,m,r\na,2018,5,7,4\nb,2021,3,5,6\nc,2019,6,4,5", "'Year'", {"margins": True}, CHART),
        (chart(("Gap", 0, 0.6, 0.2), **OTHERS), "'Gap'", {"margins": True}, CHART),
        (chart(("EMV", 5.7, 4.9, 4.7), **OTHERS), "'EMV'", {"margins": True}, CHART),
        (",Params (M),l,m,r\na,7,5,7,4\nb,2,3,5,6\nc,9,6,4,5", "'Params", {"margins": True}, CHART),
        (
            "Troops,left,right\n0,-4,2\n2,3,-1\n3,-2,5\n7,1,-6",
            "--labels",
            {"labels": True},
            [[-4, 2], [3, -1], [-2, 5], [1, -6]],
        ),
        *(
            (f"{title}\n{BODY}", "row player maximises", {"cells": "A2:C4"}, CHART)
            for title in ("Cost matrix", "# Payoffs to the column player", "Losses per day")
        ),
        ("950\t1.200\n1.100\t800", "thousands", {"decimal": "comma"}, [[950, 1200], [1100, 800]]),
        ("from,to,weight,distance\n" + edges("{},{},0.5,{}\n"), "'distance'", {"weight": "distance"}, STAR),
        ("A/B,7,3,9\na,5,7,4\nb,3,5,6\nc,6,4,5", "--header", {"header": True}, CHART),
        ("x,40,75,90\na,5,7,4\nb,3,5,6\nc,6,4,5", "--header", {"header": True}, CHART),
        *(
            (f"{corner},4,9\n{one},5,7\n{other},3,5", "--header", {"header": True}, [[5, 7], [3, 5]])
            for corner, one, other in (("x", "r1", "r2"), "xab", ("Dose", "low", "high"))
        ),
        *(
            (chart(("n", 3, 2, 6), columns=columns), "'n'", {"margins": True}, CHART)
            for columns in (NAMES, "abc", "LMR", SERIES["columns"])
        ),
        ("x,4,9\na,0.5,7.5\nb,3.5,1.5", "--header", {"header": True}, [[0.5, 7.5], [3.5, 1.5]]),
        ("| 0 |\n|--:|\n| 4 |\n| -2 |", "--header", {"header": True}, [[4], [-2]]),
        ("r1 = [7, 2, 9]\nr2 = [3, 8, 1]", "two rows", {"pairs": False}, [[7, 2, 9], [3, 8, 1]]),
        ("A = [7 2 9]\nB = [3 8 1]", "two rows", {"pairs": True}, [[7, 2, 9]]),
        ("Site 1 -5 4 3", "'Site 1' may be", {"cells": "C1:E1"}, [[-5, 4, 3]]),
        ("Table 2\nup -5\ndown 4", "'Table 2' may be", {"cells": "A2:B3"}, [[-5], [4]]),
        *(
            (f"{title}\n{BODY.replace(',', mark)}", "not applied", {"cells": "A2:C4"}, CHART)
            for title in (
                "Profit in thousands",
                "# gain ×1000",
                "Share in %",
                "Loss (x 10^3)",
                "Sales ($000s)",
            )
            for mark in ", "
        ),
        (chart(("n", 120, 85, 97), **OTHERS), "'n'", {"margins": True}, CHART),
        (chart(below=[("N", 120, 85, 97)], **OTHERS), "'N'", {"margins": True}, CHART),
        (",Elo,l,m,r\na,1510,5,7,4\nb,1432,3,5,6\nc,1620,6,4,5", "'Elo'", {"margins": True}, CHART),
        ("Pos,Team,l,m,r\n1,a,5,7,4\n2,b,3,5,6\n3,c,6,4,5", "'Pos'", {"margins": True}, CHART),
        ("My game\n2 2\n3 1\n0 2", "--sizes", {"sizes": True}, [[3, 1], [0, 2]]),
        ("1,0.62,0.35\n0.38,1,0.71\n0.65,0.29,1", "--diagonal 0.5", {"diagonal": 0.5}, RATES),
        (
            "Kosten\n4,5\n7,25",
            "--decimal",
            {"decimal": "comma", "game": "box"},
            {"game": "box", "costs": ["9/2", "29/4"]},
        ),
        (edges("{:.18e} {:.18e} {:.18e}\n"), "--game exp", {"game": "exp"}, STAR),
        (f"[{edges('({}, {}, {}), ')[:-2]}]", "--game exp", {"game": "exp"}, STAR),
        (",0,1,2\n" + edges("{at},{},{},{}\n"), "--game exp", {"game": "exp"}, STAR),
    ],
)
def test_a_weak_doubt_names_what_would_be_misread(saved, text, sign, option, wanted):
    assert sign in " ".join(doubts(load(saved(text))))
    game = load(saved(text), **option)
    got = game.document() if isinstance(wanted, dict) else [list(map(float, line)) for line in payoffs(game)]
    assert (got, doubts(game)) == (wanted, [])


@pytest.mark.parametrize(
    ("text", "options", "sign"),
    [
        ("go far up 3 1\ndown 0 2\nmid 4 0", {}, "'go far up 3 1', was skipped"),
        ("hub old mill 4\nhub farm 7\nfarm port 5", {"game": "exp"}, "was skipped"),
        ("A = 10³ ×\n3 1\n0 2", {}, "was skipped"),
        ("Common scale factor is 1000\n\n3 1\n0 2", {}, "not applied"),
        ('graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 label "6 km" ] ]', {}, "'label'"),
        ("A = 1/2 *\n3 1\n0 2", {}, "was skipped"),
        *(
            (f"up{gap}3, 1, 5\ndown{gap}0, 2, 4", {}, "ends in a number")
            for gap in (": ", " = ", " ", " -> ")
        ),
        ("costs: 4, 7, 2", {"game": "box"}, "ends in a number"),
        ("   L  R | min\nU  3  1 | 1\nD  0  2 | 0", {}, "ends in a number"),
        ("1 200   3 400\n2 500   1 100", {}, "narrow gaps"),
        ("1 1/2   2 1/4\n3 1/3   1 3/4", {}, "narrow gaps"),
        ("0,5, 1,5\n2,5, 0,25", {}, "narrow gaps"),
        ("3,1;0,2", {}, "commas may part cells"),
        ("from,to,payoff\na,a,3\na,b,1\nb,a,0\nb,b,2", {}, "--input-format triples"),
        ("name,cost,chance\na,4,0.5\nb,7,\nc,2,0.3", {}, "'chance' was ignored"),
        ("task,duration,after,before\na,4,,c\nb,7,a,\nc,2,,", {}, "'before' was ignored"),
        ("0\n4\n7\n2", {"game": "box"}, "may number the columns"),
        ("0,1,2\n" + edges("{},{},{}\n"), {"game": "exp"}, "may number the columns"),
        (long_form("matchup,rate,games", "{A} vs {B},{x},{n}"), {}, "pairings or edges"),
        ("road,cost\nhub-mill,4\nhub-farm,7\nmill-farm,2", {}, "pairings or edges"),
        ("Table 2\nhall 4\nattic 7", {"game": "box"}, "'Table 2' may be"),
        ("name,cost,detection (%)\na,4,0.5\nb,7,1", {}, "not divided by 100"),
        ("from,to,length\n0,1,4\n01,10,7\n10,0,5", {}, "--merge-names"),
        ("1 2 4\n02 3 7\n3 1 5", {"game": "exp"}, "--merge-names"),
        ("i,j,value\n1,1,3\n1,2,1\n2,2,2", {}, "one pairing"),
        ("from,to,length\nhub,old mill,4\nold_mill,farm,7\nhub,farm,1", {}, "--merge-names"),
    ],
)
def test_what_cannot_be_mended_is_a_doubt(saved, text, options, sign):
    assert sign in " ".join(doubts(load(saved(text), **options)))


@pytest.mark.parametrize(
    "text",
    [
        "Table 2\n5\n-7\n4",
        "k=1,3,1\nk=2,0,2",
        "up 1 -5 4",
        "        a  b\nSite 1  1 -3",
        "a,6.0,979.0\nb,550.5,130.5\nc,710.5,106.5",
        "Losses of the column player\n" + BODY,
        "Cost table\nname,cost\na,4\nb,7",
        ",c1,c2,c3\na,1,2,50\nb,4,3,90\nc,2,5,70",
        "T,4,9\nM,5,7\nB,3,5",
        "c,4,9\na,5,7\nb,3,5",
        ",N,NE,E\na,5,7,4\nb,3,5,9",
        ",left,right,n\na,5,7,-4\nb,3,5,9",
        "from,to\nBauer,Baur\nBaur,Köln",
        ",l,m,n\na,5,7,4\nb,3,5,9",
        ",A,Ā\nup,3,1\ndown,0,2",
        "Share in %\n5%,70%\n30%,20%",
        "A 2 x 1000 game in part\n" + BODY,
        "name,cost,detection (%)\na,4,50%\nb,7,1%",
        "from,to\n0,00\n0,01\n0,1",
        "| | l | r |\n|--|--|--|\n| up | 3 | 1 |\n| down | 0 | 2 |",
        "  5 100\n 20 300",
        "Results of 2024\n" + BODY,
        ",l,r\n3-0,5,2\n2-1,3,4\n1-2,0,7\n0-3,6,1",
        "name,cost\nA-1,4\nA-2,7\nB-1,9",
        ",,Bob,\n,,l,r\nAnn,up,3,1\n,down,0,2",
        "      My game\n10 3 1\n20 0 2",
    ],
)
def test_titles_and_names_that_raise_no_doubt(saved, text):
    assert not doubts(load(saved(text)))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Zürich", "Zurich"),
        ("01", "1"),
        ("Bus 7", "Bus 07"),
        ("St. Paul", "St Paul"),
        ("Zuerich", "Zürich"),
        ("Århus", "Aarhus"),
    ],
)
def test_two_spellings_of_a_vertex(saved, one, other):
    path = saved(f"from,to,length\nhub,{one},1.05\n{other},farm,1.5\nfarm,hub,10")
    assert "--merge-names" in doubts(load(path))[0]
    merged = load(path, merge_names=True).document()["edges"]
    assert merged == [["hub", one, "21/20"], [one, "farm", "3/2"], ["farm", "hub", 10]]


def test_names_with_no_payoffs_are_refused(saved):
    with pytest.raises(BadInput):
        load(saved("5,7,4\n3,5,6"), labels=True, delimiter="space")


def test_deviations_in_every_second_row(saved):
    assert payoffs(settled(saved(",l,r\na,5,7\na sd,1,2\nb,6,3\nb sd,2,1"))) == [[5, 7], [6, 3]]


def test_counts_above_edges_that_have_no_lengths(saved):
    path = saved("4 3\n1 2\n2 3\n2 4")
    assert "--sizes" in doubts(load(path, game="exp"))[0]
    assert [len(load(path, game="exp", sizes=told).document()["edges"]) for told in (True, False)] == [3, 4]


def test_arrows_between_the_ends_of_edges(saved):
    assert load(saved(edges("{} -- {} {}\n")), game="exp").document() == STAR


def test_a_diagonal_that_only_position_shows(saved):
    assert payoffs(settled(saved("   7  4\n3     6\n6  4"))) == CHART


def ordinary_matrix(rng):
    """Random payoffs, and a text that holds them."""
    height, width = rng.randint(1, 7), rng.randint(1, 7)
    low, high = rng.choice([(0, 1), (-1, 1), (0, 2), (0, 3), (1, 4), (0, 9), (1, 9), (-5, 5), (-99, 99)])
    under = rng.choice([1, 1, 1, 1, 2, 10])
    wanted = [[Fraction(rng.randint(low, high), under) for _ in range(width)] for _ in range(height)]
    spell = rng.choice([str, lambda x: f"{float(x):g}"])
    lines = [list(map(spell, line)) for line in wanted]
    if rng.random() < 0.5:
        lines = [["", *(f"c{at}" for at in range(width))], *([f"r{at}", *x] for at, x in enumerate(lines))]
    return wanted, "\n".join(map(rng.choice(",,;").join, lines))


def test_no_doubt_stops_an_ordinary_matrix(saved):
    rng = random.Random(1)
    for _ in range(1500):
        wanted, text = ordinary_matrix(rng)
        try:
            assert payoffs(load(saved(text))) == wanted, text
        except BadInput as error:
            assert "--no-header" in str(error) or "--no-labels" in str(error), text  # it starts 0, 1, 2


def test_what_convert_writes_raises_no_doubt(cli, saved):
    names = {"rows": ["a", "A", "Total"], "columns": ["t1", "t2", "Row minimum"]}
    for lines in ([[1, 2, 1], [4, 3, 3], [5, 5, 4]], [["1/9", "3/7", "7/3"]] * 3):
        game = {"game": "matrix", "payoffs": lines, **names}
        back = load(saved(cli("convert", saved(json.dumps(game), "game.json"), "--to", "csv")[1]))
        assert (back.document(), doubts(back)) == (game, [])


def test_solve_shows_the_corner_and_each_doubt_beside_the_value(cli, saved):
    lines = cli("solve", AS_TYPED / "misspelt_vertex.csv")[1].splitlines()
    assert [line.split() for line in lines[1:3]] == [["from", "to", "length"], ["Harbour", "Market", "3"]]
    value = next(at for at, line in enumerate(lines) if line.startswith("Value"))
    assert lines[value + 1].startswith("Doubt   'market' and 'Market'")
    large = "\n".join(",".join(f"{row * column % 7}.5" for column in range(9)) for row in range(20))
    shown = [line.split() for line in cli("solve", saved(large))[1].splitlines()[1:7]]
    assert (shown[0], shown[-1]) == (
        ["1", "2", "3", "4", "...", "9"],
        ["20", "0.5", "5.5", "3.5", "1.5", "...", "5.5"],
    )


def test_doubts_reach_json_audit_and_batch(cli, saved, tmp_path):
    path = AS_TYPED / "misspelt_vertex.csv"
    assert json.loads(cli("solve", path, "--json")[1])["notes"][0].startswith("doubt: 'market'")
    assert "doubt: 'market'" in cli("audit", path, saved('{"value": 7.9}', "claim.json"))[1]
    assert "doubt" in cli("batch", path, "--out", tmp_path, "--jobs", 1)[1]
    assert "doubt: 'market'" in (tmp_path / "summary.csv").read_text()


def test_a_frame_s_margins():
    pandas = pytest.importorskip("pandas")
    long = pandas.DataFrame({"a": list("xxyy"), "b": list("lrlr"), "payoff": [5, 2, 3, 4], "n": [9] * 4})
    frame = long.pivot_table("payoff", "a", "b", margins=True)
    with pytest.raises(BadInput, match="--margins"):
        load(frame)
    assert (
        payoffs(load(frame, margins=True)) == payoffs(load(long, input_format="triples")) == [[5, 2], [3, 4]]
    )


def test_all_that_pandas_says_of_a_frame_is_left_out(saved):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(CHART, OTHERS["rows"], OTHERS["columns"])
    assert payoffs(settled(saved(pandas.concat([frame, frame.describe()]).to_csv()))) == CHART


def test_numbers_that_a_wrong_delimiter_would_leave_in_a_name(saved):
    assert payoffs(settled(saved("r0 1 2 0,5"))) == [[1, 2, 0.5]]


def test_lengths_under_an_unknown_name_are_a_doubt(saved):
    text = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 km 4 ] ]"
    assert "--weight" in doubts(load(saved(text, "a.gml")))[0]
    assert not doubts(load(saved(text.replace("km 4", 'label "road"'), "a.gml")))


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3\n1,3,2\n2,1,3\n2,3,1\n3,1,2\n3,2,1",
        "1,2,3\n2,4,6\n3,6,9",
        "1 2 3\n2 3 1\n3 1 2",
        "1 2\n3 4",
        "1/3,2/3\n2/3,1/3",
        ",Fold,Call,All in\na,1,2,1\nb,0,3,0",
        ",Ann,Bob,Max\nAnn,0,1,-1\nBob,-1,0,1\nMax,1,-1,0",
        ",Low,Average,High\na,1,2,3\nb,4,3,2",
        ",1-2,3-4\n1-2,5,2\n3-4,3,4",
        ",[1 2],[2 1]\na,5,2\nb,3,4",
        "[0;5),5,2\n[5;9),3,4",
        "[0;5],5,2\n[5;9],3,4",
        "\x1b[1;31ma,5,2\nb,3,4",
        "Payoffs for p = [0.1, 0.2]\n5,2\n3,4",
    ],
)
def test_ordinary_matrices_with_a_pattern_keep_their_last_cell(saved, text):
    assert payoffs(load(saved(text)))[-1][-1] == Fraction(text.replace(" ", ",").rpartition(",")[2])


@pytest.mark.parametrize("rest", ["a,1,\nb,2,A\nc,4,", "a,1,\nb,2,z\nc,4,", "-,min,-\na,1,\nb,2,a\nc,4,"])
def test_faulty_dependencies_are_not_dropped(saved, rest):
    with pytest.raises(BadInput, match=r"no location is named|not a number"):
        load(saved("task,duration,depends on\n" + rest))


@pytest.mark.parametrize(
    "text",
    [
        chart(("W-L", "2-1", "1-2", "3-0")),
        ",a,b\nx,6 4,3 7\ny,2 8,5 5",
        "name,cost,unit\na,4,min\nb,7,h",
        "duration,deps\n4,\n7,attic\n2,attic",
        "node,cost,up\na,1,root\nb,2,a\nc,4,a",
        "1 2 900 5\n1 3 900 2\n2 3 800 6\n3 4 900 1",
        "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 5\n2 2 7",
        "\tL\tR\nU\t3,3\t0,5\nD\t5,0\t1,1",
    ],
)
def test_what_has_no_sure_reading_is_refused(saved, text):
    with pytest.raises(BadInput):
        load(saved(text))


def test_a_count_above_costs(saved):
    path = saved("3\n4\n1\n7")
    assert "--sizes" in doubts(load(path, game="box"))[0]
    assert load(path, game="box", sizes=True).document()["costs"] == [4, 1, 7]


@pytest.mark.parametrize("body", [[3], [3, 5]])
@pytest.mark.parametrize("title", ["My game\n", "Table 2\n\n"])
def test_a_title_does_not_pass_for_the_header_of_a_markdown_column(saved, title, body):
    path = saved(title + "| 7 |\n|---|\n" + "".join(f"| {payoff} |\n" for payoff in body))
    assert "--header" in doubts(load(path, game="matrix"))[0]
    assert payoffs(load(path, game="matrix", header=True)) == [[payoff] for payoff in body]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,2\n1,0,3\n2,3,0", "matrix of distances"),
        (",a,b\na,0,4\nb,4,0", "matrix of distances"),
        ("km,a,b\n1,2,3\n2,3,1\n3,1,2", "two ends"),
        ("hub road mill\nhub road farm", "'mill' is not a number"),
    ],
)
def test_a_graph_in_another_layout_is_not_read_as_edges(saved, text, message):
    with pytest.raises(BadInput, match=message):
        load(saved(text), game="exp")


def test_a_colon_before_the_length_is_no_part_of_a_name(saved):
    assert load(saved(edges("{} - {}: {}\n")), game="exp").document() == STAR


@pytest.mark.parametrize("line", ["Bound,8,6", "q,0.3,0.7"])
def test_an_oddly_named_margin_below_two_columns(saved, line):
    path = saved(f",B1,B2\nA1,8,3\nA2,2,6\n{line}")
    assert "--margins" in doubts(load(path))[0]
    assert payoffs(load(path, margins=True)) == [[8, 3], [2, 6]]


@pytest.mark.parametrize(
    "text",
    [
        ",l,m,r\nSafe,1,2,3\nBold,30,14,20\nWild,12,40,19",
        ",Losses,Gains\nup,4,1\ndown,0,2",
        "Losses of Player B\n,l,r\nup,4,1\ndown,0,2",
    ],
)
def test_a_timid_strategy_or_the_other_player_s_losses_raise_no_doubt(saved, text):
    assert doubts(load(saved(text))) == []


def test_named_instances_may_be_many_games(saved):
    assert "many games" in doubts(load(saved("instance,c1,c2,c3\nsmall,1,5,3\nbig,40,9,25")))[0]


def test_pairings_that_repeat_or_go_one_way_say_what_to_mend(saved):
    runs = [f"{seed},{a},{b},{CHART[a][b] + seed}" for seed in (1, 2) for a in (0, 1) for b in (0, 1)]
    path = saved("\n".join(["seed,agent_a,agent_b,score", *runs]))
    assert "--input-format triples" in doubts(load(path))[0]
    with pytest.raises(BadInput, match="mean of its runs"):
        load(path, input_format="triples")
    with pytest.raises(BadInput, match="one way only"):
        load(saved(long_form("p1,p2,rate", "{A},{B},{x}", skip=lambda a, b: a >= b)))


def test_numbered_predecessors_beside_costs_under_other_names(saved):
    game = settled(saved("Job,Days,Prior job\n1,4,0\n2,9,1\n3,2,1\n4,6,3"))
    assert sorted(map(tuple, game.document()["before"])) == [("1", "2"), ("1", "3"), ("3", "4")]


@pytest.mark.parametrize("corner", ["4.67", ""])
def test_both_players_mixes_beside_a_solved_game(saved, corner):
    path = saved(f",l,r,x\nup,8,3,0.44\ndown,2,6,0.56\ny,0.33,0.67,{corner}")
    try:
        assert "--margins" in doubts(load(path))[0]
    except BadInput as error:
        assert not corner and "--margins" in str(error)
    assert payoffs(load(path, margins=True)) == [[8, 3], [2, 6]]
