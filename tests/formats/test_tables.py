"""Tables as people save them: each gives the clean table's game, or a message that settles the doubt."""

import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify import BadInput, load


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")

    def read(content, name="game.csv", **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load(folder / name, **options)

    return read


def payoffs(game):
    return [[unit * entry for entry in line] for unit, line in zip(game.units, game.entries)]


CLEAN = [[4, Fraction(-3, 2), 1000], [Fraction(1, 4), 2, 7]]
BODY = "4,-1.5,1000\n0.25,2,7\n"
LABELLED = "a,4,-1.5,1000\nb,0.25,2,7\n"


@pytest.mark.parametrize(
    "text",
    [
        BODY.replace("\n", "\r"),
        BODY.replace("\n", ",\r\n"),
        BODY.replace("\n", "\n\n"),
        BODY.replace(",", " , "),
        BODY.replace(",", "\t"),
        "  4   -1.5\t1e3 # first\n.25 2 7",
        "4;-1,5;1.000\n0,25;2;7",
        "4 -1,5 1\u00a0000\n0,25 2 7",
        "4\t−1,5\t1 000\n25 %\t2\t7",
        '"4","-1.5","1,000"\n"1/4","200%","7"',
        '4,"-1,5",1000\n"0,25",2,7',
        "4,-1 1/2,1000\n 1/4,2,7",
        "sep=:\n4:-1.5:1000\n0.25:2:7",
        "(4, -1.5, 1000)\n(0.25, 2, 7)",
        "[[4, -1.5, 1000],\n [0.25, 2, 7]]",
        "Payoffs,,\n,,\n" + BODY + ",,\nSource: our survey,,\n",
        "Payoffs, by season\n\nl,m,r\n" + BODY,
        "Exported,2024\n" + BODY,
        "Results 2024\n4\t-1.5\t1000\n0.25\t2\t7",
        "Table 6: the payoffs\n4 -1.5 1000\n0.25 2 7",
        "# cost matrix here\n4 -1.5 1000\n# 1 2 3\n0.25 2 7",
        "% it's \"quoted\n// more\n" + BODY,
        ",,,\n,4,-1.5,1000\n,0.25,2,7",
        "l,m,r\n" + BODY,
        "V1,V2,V3\n" + BODY,
        LABELLED,
        "l,m,who,r,remark\n4,-1.5,a,1000,\n0.25,2,b,7,checked",
        "```csv\n" + LABELLED + "```",
        ",l,m,r\n" + LABELLED,
        "who,l,m,r\n" + LABELLED,
        "l,m,r\n" + LABELLED,
        ",10,20,30\n" + LABELLED,
        ",l,,l\n" + LABELLED,
        ',"two\nlines","a,b","say ""x"""\n' + LABELLED,
        ",0,1,2\n0,4,-1.5,1000\n1,0.25,2,7",
        "Unnamed: 0,l,m,r\n0,4,-1.5,1000\n1,0.25,2,7",
        ",name,l,m,r\n0,a,4,-1.5,1000\n1,b,0.25,2,7",
        "id,l,m,r\n1,4,-1.5,1000\n2,0.25,2,7",
        "0,1,2\nl,m,r\n" + BODY,
        "      0    1     2\n0  4.00 -1.5  1000\n1  0.25  2.0     7",
        '"","V1","V2","V3"\n"1",4,-1.5,1000\n"2",0.25,2,7',
        '"V1" "V2" "V3"\n"1" 4 -1.5 1000\n"2" 0.25 2 7',
        "| | l | m | r |\n|---|---|---|---|\n| a | 4 | -1.5 | 1000 |\n| b | 0.25 | 2 | 7 |",
        "a,l,4\nb,r,7\na,m,-1.5\na,r,1000\nb,m,2\nb,l,0.25".replace("b,r,7\n", "") + "\nb,r,7",
        "Payoff,Row,Column\n4,1,1\n-1.5,1,2\n1000,1,3\n0.25,2,1\n2,2,2\n7,2,3",
    ],
)
def test_saved_forms_of_one_matrix(read, text):
    assert payoffs(read(text)) == CLEAN


@pytest.mark.parametrize(
    ("text", "message", "options", "wanted"),
    [
        ("1,234;5\n6;7", "'1,234' is ambiguous.*--decimal", {"decimal": "point"}, [[1234, 5], [6, 7]]),
        ("1.234;5\n6;7", "'1.234' is ambiguous.*--decimal", {"decimal": "comma"}, [[1234, 5], [6, 7]]),
        ("1 000 2\n3 000 4", "one number or two", {"delimiter": "space"}, [[1, 0, 2], [3, 0, 4]]),
        ("x,1,2\na,4,1\nb,1,2", "--header", {"header": True}, [[4, 1], [1, 2]]),
        ("year,a\n2020,4\n2021,1", "--labels", {"labels": True}, [[4], [1]]),
        ("May 1,4\nMay 2,1", "--labels", {"labels": True}, [[4], [1]]),
        ("1,000\n2,500", "one number or two", {"delimiter": "comma"}, [[1, 0], [2, 500]]),
        ("0,1\n4,1\n1,2", "--header or --no-header", {"header": True}, [[4, 1], [1, 2]]),
        ("0,1\n4,1\n1,2", "--header or --no-header", {"header": False}, [[0, 1], [4, 1], [1, 2]]),
        ("name,5,6\na,4,1\nb,1,2", "--header", {"header": True}, [[4, 1], [1, 2]]),
        ("0,4,1\n1,1,2", "--labels or --no-labels", {"labels": True}, [[4, 1], [1, 2]]),
        (",5,6\n7,4,1\n8,1,2", "--header --labels", {"header": True, "labels": True}, [[4, 1], [1, 2]]),
        ("a,4,1\n7,1,2\nc,0,0", "--labels", {"labels": True}, [[4, 1], [1, 2], [0, 0]]),
        ("x y\n1 4 1\n2 1 2", "one cell short.*--header", {"header": True}, [[4, 1], [1, 2]]),
        ("2-Jan,1\n3,4", "is a date.*--dates", {"dates": "month/day"}, [[0.5, 1], [3, 4]]),
        ("3,4\n01-Feb,2024-04-01", "is a date.*--dates", {"dates": "day/month"}, [[3, 4], [0.5, 0.25]]),
        ("a,4,1\n#b,1,2", "--comments or --no-comments", {"comments": False}, [[4, 1], [1, 2]]),
        ("a,4,1\n#b,1,2", "--comments or --no-comments", {"comments": True}, [[4, 1]]),
        ("a,4\nb,1\nTotal,5", "totals", {"labels": True}, [[4], [1], [5]]),
        ("time,l,r\n4,1,0\n7,2,0", "--game box or --game matrix", {"game": "matrix"}, [[4, 1, 0], [7, 2, 0]]),
        ("O,a,1\nO,b,2", "--game exp or --game matrix", {"game": "matrix"}, [[1, 2]]),
        ("5 9\n" + "7 2\n" * 5, "--game hspe", {"game": "matrix"}, [[5, 9]] + [[7, 2]] * 5),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(read, text, message, options, wanted):
    with pytest.raises(BadInput, match=message):
        read(text)
    assert payoffs(read(text, **options)) == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("# only this", "no table"),
        ("just some words", "no numbers"),
        ("5,2,3\n4,5", "line 2: the rows are ragged"),
        ("5,2\n4,5,6\n7,8,9", "ragged"),
        ("a,5\nb,2,3\nc,4,5", "ragged"),
        (",l,r\na,5,2\nb,3,4\nc", "line 4: the rows are ragged"),
        (",l,r\na,,\nb,3,4\nc,5,6", "line 2, column 2: the cell is empty"),
        (",l,r\na,x,y\nb,3,4\nc,5,6", "line 2, column 2: 'x'"),
        ("5,,3\n4,5,6", "line 1, column 2: the cell is empty"),
        (",5,3\n4,5,6", "line 1, column 1: the cell is empty"),
        ("\t5\t3\n4\t\t6\n7\t8\t", "empty"),
        ("5,x\n3,4", "line 1, column 2: 'x' is not a number"),
        ("x,5\n3,4", "line 1, column 1: 'x' is not a number"),
        ("5,2\n3,NaN", "line 2, column 2: 'NaN'"),
        ("NaN,NaN\n3,4", "'NaN' is not a number"),
        ("3,4\nNA,NA", "'NA' is not a number"),
        ("inf,1\ninf,4", "'inf' is not a number"),
        ("TRUE,FALSE\n1,0", "'FALSE' is not a number"),
        ("#N/A,1\n3,4", "'#N/A' is not a number"),
        ("########,1\n3,4", "is not a number"),
        ("$5,$6\n3,4", "is not a number"),
        ("Jan-32,1\n3,4", "is a date"),
        ("5,1/0", "column 2: '1/0' divides by zero"),
        ("5,1e999999999", "limit"),
        ("a,b,1\nb,c,2", "no payoff for row 'a', column 'c'.*--game exp"),
        ("a,b,1\na,b,2", "line 2: a second payoff"),
        ("name,cost\na,unknown\nb,2\nc,3", "line 2, column 2: 'unknown'"),
        ("name,cost\na,\nb,2\nc,3", "line 2, column 2: the cell is empty"),
        ("name,cost\na,1\nb,-2", "line 3, column 2: must be at least 0"),
        ("name,cost\na,1\nb,2\ntotal,3", "totals"),
        ("job,time,after\na,1,\nb,2,\nc,3,a,b", "line 4: the rows are ragged"),
        (",l,r\na,1,2 kg\nb,3,4 kg", "line 2, column 3"),
        ("é,1\nü,2\nö,3\n".encode() + b"\xff,4", "line 4: a stray byte"),
        ("name,cost", "no locations"),
        ("cost,capture\n1,0.5", "--budget"),
        ("cost,time\n1,2", "two columns.*--weight"),
        ("from,to,length\na,,1", "line 2, column 2: the edge has no end"),
        ("from,to,length\na,b,1\nb,c\n", "line 3: the rows are ragged"),
        ("from,to,length\na,b,1\nc,d,1", "not connected"),
        ("from,to,km,minutes\na,b,1,2", "--weight"),
        ("from,to,length,unit\na,b,1,m\nb,c,1,km", "different units"),
    ],
)
def test_faults_name_the_file_the_place_and_the_cause(read, text, message):
    with pytest.raises(BadInput, match=f"game.csv: .*{message}"):
        read(text)


@pytest.mark.parametrize(
    "text",
    ["0,1\n1,0", "0,1,2\n1,0,1\n2,1,0", "1,2,3\n4,5,6", "a,1,2\nb,3,4", "2 1\n1 2\n0 3", "1 100\n2 300"],
)
def test_plain_matrices_that_resemble_something_else_are_read_as_they_stand(read, text):
    assert payoffs(read(text)) == [list(map(int, re.findall("[0-9]+", line))) for line in text.split("\n")]


def test_a_banner_is_no_header(read):
    assert payoffs(read("#####\n7\n5")) == [[7], [5]]


def test_names_and_notes(read):
    game = read("Title\n,x,x,\n石,1,2,3\n,4,5,6")
    assert (game.rows, game.columns) == (("石", "2"), ("x", "x (2)", "3"))
    assert sum("renamed" in note for note in game.notes) == 2
    assert "line 1 ('Title')" in game.notes[0]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["café", "Straße"], "cp1252"),
        (["камень", "ножницы", "бумага"], "cp1251"),
        (["ぐうの手", "ちょきの手", "ぱあの手"], "cp932"),
        (["石", "Ω"], "utf-16"),
        (["石", "Ω"], "utf-8-sig"),
    ],
)
def test_encodings(read, names, encoding):
    data = "".join(f"{name},5,{at}\r\n" for at, name in enumerate(names)).encode(encoding)
    assert list(read(data, "GAME.CSV").rows) == list(read(data, encoding=encoding).rows) == names


BOX = {"game": "box", "costs": {"a": 1, "b": "5/2"}}
BARE = {"game": "box", "costs": [1, "5/2"]}
PATH = {"game": "exp", "root": "a", "edges": [["a", "b", 1], ["b", "c", "5/2"]]}
UNIT_PATH = {**PATH, "edges": [["a", "b", 1], ["b", "c", 1]]}


@pytest.mark.parametrize(
    ("text", "options", "document"),
    [
        ("name,cost\na,1\nb,2.5", {}, BOX),
        ("COST (min);Note;Location\n1;near;a\n2,5;far;b", {}, BOX),
        (",box,Search time\n0,a,1\n1,b,2.5", {}, BOX),
        (",cost\na,1\nb,2.5", {}, BOX),
        ("# name cost\na 1\nb 2.5", {}, BOX),
        (",a,b\ncost,1,2.5", {}, BOX),
        ("a,1\nb,2.5", {"game": "box"}, BOX),
        ("a,b\n1,2.5", {"game": "box"}, BOX),
        ("ort,x,dauer\na,7,1\nb,8,2.5", {"weight": "Dauer", "game": "box"}, BOX),
        ("cost\n1\n2,5", {}, BARE),
        ("My boxes\nsearch time\n1\n2.5", {}, BARE),
        ("1\n2.5", {"game": "box"}, BARE),
        ("1 2.5", {"game": "box"}, BARE),
        ("cost\n1\n2.5", {"game": "kbox", "objects": "1"}, {**BARE, "game": "kbox", "objects": 1}),
        ("cost,scale\n1,3\n2.5,4", {}, {**BARE, "scale": [3, 4]}),
        (
            "cost,detection probability\n1,50%\n2.5,1",
            {},
            {**BARE, "game": "overlook", "detection": ["1/2", 1]},
        ),
        ("capture,cost\n1,1\n1,2.5", {"budget": 3}, {**BARE, "game": "hspe", "capture": [1, 1], "budget": 3}),
        ("job,duration,predecessors\na,1,\nb,2.5,a", {}, {**BOX, "game": "prec", "before": [["a", "b"]]}),
        ("from,to,length\na,b,1\nb,c,2.5", {}, PATH),
        ("Weight;Target;Source\n1;b;a\n2,5;c;b", {}, PATH),
        (",u,v,length\n0,a,b,1\n1,b,c,2.5", {}, PATH),
        ("id,from,to,km\n1,a,b,1\n2,b,c,2.5", {}, PATH),
        ("from,to,length,t\na,b,7,1\nb,c,7,2.5", {"weight": "T"}, PATH),
        ("#from,to,length\na,b,1\nb,c,2.5", {}, PATH),
        ("a b 1\nb c 2.5", {"game": "exp"}, PATH),
        ("von,nach,Länge\na,b,1\nb,c,2.5", {"game": "expr"}, {**PATH, "regret": True}),
        ("from,to\n1,2.0\n2,3.0", {}, {"game": "exp", "root": "1", "edges": [["1", "2", 1], ["2", "3", 1]]}),
        ("from,to\na,b\nb,c", {}, UNIT_PATH),
        ("a b\nb c", {"game": "exp"}, UNIT_PATH),
    ],
)
def test_locations_and_edge_lists(read, text, options, document):
    assert read(text, **options).document() == document


@st.composite
def saved_matrices(draw):
    """A matrix, and a text that holds it under a random choice of habits."""
    width = draw(st.integers(1, 4))
    cell = st.integers(0, 3).map(str) | st.sampled_from(["-7", "0.5", "1.125", "1234.5", "2/7", "1e-3"])
    lines = draw(st.lists(st.lists(cell, min_size=width, max_size=width), min_size=1, max_size=4))
    wanted = [list(map(Fraction, line)) for line in lines]
    delimiter = draw(st.sampled_from([",", ";", "\t", " ", ", "]))
    if "," not in delimiter and width > 1 and draw(st.booleans()):
        lines = [[cell.replace(".", ",") for cell in line] for line in lines]
    labels, header = (draw(st.sampled_from([None, "text", "index"])) for _ in range(2))
    if header != labels and "index" in (header, labels) and None in (header, labels):
        labels = header = None  # an index on one side only is a doubt, tested above
    if labels:
        lines = [[f"r{at}" if labels == "text" else str(at), *line] for at, line in enumerate(lines)]
    if header:
        lines.insert(
            0, [""] * bool(labels) + [f"c{at}" if header == "text" else str(at) for at in range(width)]
        )
    above = draw(st.sampled_from(["", "\n", "# made by hand\n", "The payoffs of our little game\n\n"]))
    below = draw(st.sampled_from(["", "\n", "\n\n", "\n# end", "\n\nTaken from the yearly report of 2020"]))
    return wanted, above + "\n".join(map(delimiter.join, lines)) + below


@settings(max_examples=300)
@given(saved_matrices())
def test_no_habit_is_silently_misread(read, saved):
    wanted, text = saved
    try:
        game = read(text)
    except BadInput as error:
        assert " --" in str(error)
    else:
        assert payoffs(game) == wanted


@pytest.mark.parametrize(("table", "wanted"), [("\tc0\n0\t7", [[7]]), ("2/7, 3", [[Fraction(2, 7), 3]])])
def test_a_footnote_does_not_choose_the_delimiter(read, table, wanted):
    assert payoffs(read(f"{table}\n\nTaken from the yearly report of 2020")) == wanted
