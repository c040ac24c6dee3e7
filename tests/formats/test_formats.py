"""Each reader against its format's rules, another library's writer, or a published figure."""

import csv
import datetime
import io
import subprocess
import sys
import zipfile
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import openpyxl
import pytest

from certify import BadInput, TooLarge, load, solve
from games import Box
from tests.format_samples import SAMPLES, npy_bytes, workbook_bytes
from tests.fuzz_readers import fuzz
from tests.support import CASES, SHARED, needs_shared


@pytest.fixture
def read(tmp_path):
    def read(content, name="game", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load(tmp_path / name, **options)

    return read


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_by_extension_by_content_and_as_windows_saves_them(read, name):
    content, options, document = SAMPLES[name]
    assert read(content, name.upper(), **options).document() == document
    told = {"game": "prec"} if name.endswith(".rcp") else options
    assert read(content, **told).document() == document
    if isinstance(content, str):
        saved = ("\n" + content + "\n\n").replace("\n", " \r\n").encode("utf-16")
        assert read(saved, name, **options).document() == document


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("a.nfg", "1 2 0 1", "1 2 0", "line 7: an outcome number is missing"),
        ("a.nfg", "1 2 0 1", "1 2 0 1 1", "too many"),
        ("a.nfg", "1 2 0 1", "1 2 0 3", "line 7: an outcome must be .* 0 to 2"),
        ("a.nfg", "3, -3", "3, -2", "not constant-sum"),
        ("a.nfg", "3, -3", "3, -3, 0", "line 5: expected '}'"),
        ("a.nfg", "NFG 1", "EFG 2", "extensive form"),
        ("a.nfg", '"II"', '"II" "III"', "three players"),
        ("b.nfg", "{ 2 1 }", "{ 1000000 1000000 }", "a payoff is missing"),
        ("a.graphml", 'target="3"', 'target="4"', "line 9: an edge ends at '4'"),
        ("a.graphml", 'id="3"', 'id="2"', "two nodes have the id '2'"),
        ("a.graphml", "<default>2</default>", "", "line 8: the edge from '1' to '2' has no 'Weight'"),
        ("a.graphml", ">0.1000", ">-0.1000", "at least 0"),
        ("a.graphml", "</graph>", "<hyperedge/></graph>", "hyperedge"),
        ("a.graphml", "</graph>", "</graph><graph/>", "second graph"),
        ("a.graphml", "</graph>", '<node id="x"/></graph>', "not connected"),
        ("a.graphml", "</graphml>", "", "not valid XML"),
        ("a.graphml", "<graphml ", '<!DOCTYPE g [<!ENTITY a "b">]><graphml ', "entities"),
        ("a.graphml", "</graph>", "<a>" * 200, "nested"),
        ("a.gml", "target 3", "target 4", "an edge ends at '4'"),
        ("a.gml", "id 3", "id 2", "two nodes"),
        ("a.gml", "length 2", "length NAN", "'NAN' is not a number"),
        ("a.gml", "length 2", "length 2 length 3", "not a number"),
        ("a.gml", "length 2", "a [ " * 200, "nested"),
        ("a.gml", "source 1", "", "'source' is missing"),
        ("a.newick", ":2", "", "has no 'length'"),
        ("a.newick", ";", ";(a,b);", "one tree to a file"),
        ("a.newick", ")1", "", "expected ',' or '\\)'"),
        ("a.newick", ":2", ":-2", "at least 0"),
        ("a.tntp", "LINKS> 3", "LINKS> 4", "is 4, but the file has 3"),
        ("a.tntp", "\t2\t3", "\t2\tx", "line 8: a node must be"),
        ("a.stp", "Edges 2", "Edges 3", "announces 3 edges, but has 2"),
        ("a.stp", "Nodes 3", "Nodes 4", "not connected"),
        ("a.stp", "Nodes 3", "Nodes 2", "a node must be .* 1 to 2"),
        ("a.tsp", "DIMENSION : 3", "DIMENSION : 4", "has 3 cities"),
        ("a.tsp", "DIMENSION : 3", "DIMENSION : 99999", "past the limit"),
        ("a.tsp", "EUC_2D", "XRAY1", "are not read"),
        ("a.tsp", "TYPE : TSP", "TYPE : SOP", "not a table of distances"),
        ("a.tsp", "3 0 2.5", "2 0 2.5", "city 2 appears twice"),
        ("a.tsp", "3 0 2.5", "3 0 1e999", "limit"),
        ("a.sm", "2 1 1 3", "2 1 2 3", "2 successors are announced, but 1"),
        ("a.sm", "2 1 1 3", "2 3 1 3", "one mode"),
        ("a.sm", "3 1 5 1\n", "", "job 3 is missing"),
        ("a.sm", ":  4", ":  5", "announces 5 jobs"),
        ("a.rcp", "0 0 0\n", "0 0\n", "the file ends"),
        ("a.rcp", "0 0 0\n", "0 0 0 7\n", "'7' after the last"),
        ("knapsack", "2 5", "4 5", "4 knapsack items are announced"),
        ("setcover", "2 1 2", "2 1 3", "a set's number must be"),
    ],
)
def test_faults(read, name, old, new, message):
    content, options, _ = SAMPLES[name]
    assert old in content
    with pytest.raises(BadInput, match=f"{name}: .*{message}"):
        read(content.replace(old, new, 1), name, **options)


@pytest.mark.parametrize("name", ["a.nfg", "a.graphml", "a.gml", "a.xlsx", "knapsack"])
def test_what_a_file_states_once_and_uses_often_is_limited(read, name, monkeypatch):
    monkeypatch.setattr("certify.formats.limits.MAX_FILE_BYTES", 1)
    with pytest.raises(TooLarge, match="written out in full"):
        read(SAMPLES[name].content, name, **SAMPLES[name].options)


def test_options_fill_in_override_or_are_refused(read):
    assert not read('{"game": "box", "costs": [1], "regret": true}', regret=False).document().get("regret")
    assert (
        read('{"costs": [1], "capture": [1], "budget": 1}', game="HSPE", budget="7").document()["budget"] == 7
    )
    assert read(SAMPLES["a.graphml"].content, root="Köln").root == "2"
    assert read(SAMPLES["a.tntp"].content, weight="free_flow_time").document()["edges"][0][2] == 7
    assert read("from,to\na,e\u0301", root="\u00e9").root == "\u00e9"
    assert "no effect" in read(SAMPLES["a.json"].content, decimal="comma").notes[0]
    assert load(load(Box([1, 2]), regret=True), regret=False).document() == Box([1, 2]).document()
    for options in ({"root": 1}, {"weight": "w"}, {"budget": 1}, {"objects": 1}, {"game": "exp"}):
        with pytest.raises(BadInput, match=f"--{next(iter(options))}"):
            read('{"game": "box", "costs": [1]}', **options)
    for options in (
        {"game": "bxo"},
        {"decimal": "x"},
        {"encoding": "hex"},
        {"header": 0},
        {"input_format": ""},
    ):
        with pytest.raises(BadInput):
            read("4,1", **options)


def test_standard_input_and_a_light_start():
    program = (
        "import sys; before = set(sys.modules); import certify; print(certify.load('-'));"
        "print(sorted({m.split('.')[0] for m in set(sys.modules) - before} - sys.stdlib_module_names))"
    )
    for text in ("4,1\n1,2", '{"game": "matrix", "payoffs": [[4, 1], [1, 2]]}'):
        done = subprocess.run([sys.executable, "-c", program], input=text, capture_output=True, text=True)
        assert done.stdout == "<matrix game, 2 x 2>\n['certify', 'games']\n", done.stderr


def lengths(game):
    return {frozenset(edge[:2]): edge[2] for edge in game.edges}


def test_what_networkx_holds_or_writes(tmp_path):
    graph = nx.relabel_nodes(nx.petersen_graph(), lambda node: f'<ü & "{node}">')
    for at, (_, _, data) in enumerate(graph.edges(data=True), 1):
        data["weight"] = at / 7e5
    wanted = {frozenset(edge): Fraction(repr(weight)) for *edge, weight in graph.edges(data="weight")}
    nx.write_gml(graph, tmp_path / "a.gml")
    nx.write_graphml(graph, tmp_path / "a.graphml")
    for source in (graph, nx.MultiDiGraph(graph), tmp_path / "a.gml", tmp_path / "a.graphml"):
        assert lengths(load(source)) == wanted
    assert load(nx.grid_2d_graph(2, 2), root=(1, 1)).root == "(1, 1)"
    with pytest.raises(BadInput, match="written alike"):
        load(nx.Graph([(1, "1")]))


def test_a_deep_tree_needs_no_recursion(read):
    assert max(read("(" * 5000 + "a" + ":1)" * 5000 + ";").distances) == 5000


@pytest.mark.parametrize("side", ["UPPER", "LOWER"])
@pytest.mark.parametrize("diagonal", ["", "_DIAG"])
@pytest.mark.parametrize("direction", ["ROW", "COL"])
def test_tsplib_triangles(read, side, diagonal, direction):
    cells = [(i, j) if direction == "ROW" else (j, i) for i in range(1, 5) for j in range(1, 5)]
    kept = [(i, j) for i, j in cells if (bool(diagonal) if i == j else (i < j) == (side == "UPPER"))]
    game = read(
        f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {side}{diagonal}_{direction}\n"
        "EDGE_WEIGHT_SECTION\n" + " ".join(str(10 * min(cell) + max(cell)) for cell in kept)
    )
    assert game.edges == [(a, b, int(a + b)) for a, b in combinations("1234", 2)]


def test_workbooks(read):
    data = workbook_bytes(
        Notes=[["read me"]], First=[[0.1, 1.234]], Second=[[datetime.date(2024, 1, 2), "1/3"]]
    )
    first = read(data)
    assert first.document()["payoffs"] == [["1/10", "617/500"]]
    assert "'First'" in " ".join(first.notes)
    assert read(data, sheet=2, decimal="comma").document() == first.document()
    assert read(data, sheet="second", dates="month/day").document()["payoffs"] == [["1/2", "1/3"]]
    for content, options, message in [
        (data, {"sheet": "Second"}, "sheet 'Second': row 1, column 1: '2024-01-02' is a date"),
        (data, {"sheet": "Third"}, "no sheet 'Third'"),
        (workbook_bytes(A=[[1, 2], ["=SQRT(A1)", "=B1"]]), {}, "A2 has no saved value"),
        (workbook_bytes(A=[[], [None, 5, 2], [None, 3, True]]), {}, "row 3, column 3: 'True'"),
        (workbook_bytes(A=[]), {}, "no table"),
        (data[:-30], {}, "damaged"),
    ]:
        with pytest.raises(BadInput, match=message):
            read(content, **options)


def rewritten(data, old, new):
    source, target = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(old, new))
    return target.getvalue()


def test_workbooks_that_mislead_or_expand(read):
    data = workbook_bytes(A=[[5, 0.1], [3, 4]])
    for old, new in [(b'ref="A1:B2"', b'ref="A1:A1"'), (b">0.1<", b">0.10000000000000001<")]:
        assert read(rewritten(data, old, new)).document()["payoffs"] == [[5, "1/10"], [3, 4]]
    with pytest.raises(TooLarge, match="unpacks"):
        read(rewritten(data, b"<sheetData>", b"<sheetData>" + b" " * 3_000_000))
    with pytest.raises(BadInput, match="entities"):
        read(rewritten(data, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'))
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A2"], book.active["XFD2"] = 5, 7
    book.save(file)
    assert read(file.getvalue()).document()["payoffs"] == [[5, 7]]


def test_arrays(read):
    for array in (np.array([[1, 2], [3, 4]], ">i2"), np.asfortranarray([[1.0, 2], [3, 4]])):
        assert read(npy_bytes(array)).entries == [[1, 2], [3, 4]]
    assert read(npy_bytes(np.array([1, 2])), game="box").costs == [1, 2]
    for content, message in [
        (npy_bytes(np.array([[1]], object)), "pickled"),
        (npy_bytes(np.array([[True]])), "bool"),
        (npy_bytes(np.array([[np.nan]])), "row 1, column 1"),
        (npy_bytes(np.zeros((1, 1, 1))), "shape"),
        (npy_bytes(np.zeros((9, 0))), "shape"),
        (npy_bytes(np.zeros((2, 2)))[:-1], "needs 32 bytes"),
        (b"\x93NUMPY", "damaged"),
    ]:
        with pytest.raises(BadInput, match=message):
            read(content)


def test_frames():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"l": [2**60 + 1, 2], "r": np.array([0.1, 3], "f4")}, index=["a", "b"])
    matrix = {
        "game": "matrix",
        "payoffs": [[str(2**60 + 1), "1/10"], [2, 3]],
        "rows": [*"ab"],
        "columns": [*"lr"],
    }
    assert load(frame).document() == load(frame.reset_index()).document() == matrix
    triples = pd.DataFrame([("a", "l", 1), ("a", "r", 2), ("b", "l", 3), ("b", "r", Decimal(4))])
    assert load(triples).entries == [[1, 2], [3, 4]]
    boxes = pd.DataFrame({"Cost": [1.234, 2]}, index=["a", "b"])
    assert load(boxes).document() == {"game": "box", "costs": {"a": "617/500", "b": 2}}
    assert load(boxes.reset_index(names="name")).document() == load(boxes["Cost"], game="box").document()
    graph = nx.Graph([(1, 2, {"weight": 0.5})])
    assert load(nx.to_pandas_edgelist(graph)).document() == load(graph).document()
    for faulty in (pd.DataFrame(), pd.DataFrame([[1, None]]), pd.DataFrame({"cost": [1, None]})):
        with pytest.raises(BadInput):
            load(faulty)


def test_nashpy_games():
    nashpy = pytest.importorskip("nashpy")
    own = np.array([[4, 1], [1, 2]])
    assert load(nashpy.Game(own)).entries == load(nashpy.Game(own, 5 - own)).entries == own.tolist()
    with pytest.raises(BadInput, match="not constant-sum"):
        load(nashpy.Game(own, own))


def expected_rows():
    with open(CASES / "expected.csv", newline="") as file:
        rows = [
            row
            for row in csv.DictReader(file)
            if row["file"].endswith((".csv", ".txt", ".nfg")) or row["value"] == "error"
        ]
    return [
        pytest.param(row, id=row["file"], marks=[needs_shared] * row["file"].startswith("data"))
        for row in rows
    ]


@pytest.mark.parametrize("row", expected_rows())
def test_known_values(row):
    path = (SHARED if row["file"].startswith("data") else CASES.parent) / row["file"]
    words = row["options"].split()
    options = {flag[2:]: value for flag, value in zip(words[::2], words[1::2])}
    if row["value"] == "error":
        with pytest.raises(BadInput, match=row["basis"]):
            load(path, **options)
    elif row["value"].startswith("~"):
        assert float(solve(load(path, **options)).value) == pytest.approx(float(row["value"][1:]), abs=1e-9)
    else:
        assert solve(load(path, **options)).value == Fraction(row["value"])


@needs_shared
def test_public_files_agree_with_other_readers():
    data = SHARED / "data"
    for path in sorted(data.glob("graphs/*.graphml")):
        if nx.is_connected(graph := nx.read_graphml(path)):
            assert lengths(load(path)) == lengths(load(graph))
    for name in ("Abilene", "Heanet"):
        assert len(load(data / f"graphs/{name}.gml").edges) == len(
            load(data / f"graphs/{name}.graphml").edges
        )
    # TSPLIB's optimal tour of gr17 has length 2085.
    tour = [str(city) for city in (1, 4, 13, 7, 8, 6, 17, 14, 15, 3, 11, 10, 2, 5, 9, 12, 16, 1)]
    distance = lengths(load(data / "graphs/gr17.tsp"))
    assert sum(distance[frozenset(pair)] for pair in zip(tour, tour[1:])) == 2085  # noqa: RUF007
    # A PSPLIB file states the length of its longest path.
    for path in sorted(data.glob("psplib/*.sm")):
        project = load(path).document()
        finish = dict(project["costs"])
        for first, then in sorted(project["before"], key=lambda pair: int(pair[0])):
            finish[then] = max(finish[then], finish[first] + project["costs"][then])
        assert max(finish.values()) == int(path.read_text().split("MPM-Time")[1].split()[5])
    assert len(load(data / "matrices/bot_table_file.txt").rows) == 43
    assert load(data / "matrices/atari_rainbow_table5.txt").document()["payoffs"][0][4] == "2973/2"
    with pytest.raises(BadInput, match="a table holds one game"):
        load(data / "overlook/clarkson_lin_120.csv")


def test_only_our_own_errors_come_out_of_damaged_files(tmp_path):
    assert 200 < fuzz(3000, 1, tmp_path) < 2000


def test_a_game_file_is_read_without_the_patterns_for_pasted_text(saved):
    path = saved('{"game": "box", "costs": [1, 2]}', "game.json")
    code = "import sys, certify; certify.load(sys.argv[1]); print('certify.formats.pasted' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code, path], text=True) == "False\n"
