"""Which reader a file needs: by its first bytes, else by its extension, else by the look of its text."""

import re

from certify.formats.reading import Reading
from games.reading.errors import BadInput

READERS = {
    "json": "json_file",
    "table": "tables",
    "triples": "tables",
    "edgelist": "tables.edge_list",
    "pasted": "pasted.matrices",
    "xlsx": "xlsx",
    "npy": "npy",
    "nfg": "nfg",
    "efg": "efg",
    "graphml": "graphml",
    "gml": "gml",
    "tntp": "tntp",
    "steinlib": "steinlib",
    "dimacs": "dimacs",
    "tsplib": "tsplib",
    "newick": "newick",
    "psplib": "psplib",
    "patterson": "patterson",
    "knapsack": "knapsack",
    "setcover": "setcover",
    "lp": "models.lp",
    "mps": "models.mps",
}
"""Each format's module. Its `read(content, reading)` takes bytes if the format is in BINARY, else text."""
BINARY = ("xlsx", "npy")

BY_EXTENSION = {
    ".json": "json",
    ".csv": "table",
    ".tsv": "table",
    ".txt": "table",
    ".edgelist": "edgelist",
    ".xlsx": "xlsx",
    ".xlsm": "xlsx",
    ".npy": "npy",
    ".nfg": "nfg",
    ".efg": "efg",
    ".graphml": "graphml",
    ".gml": "gml",
    ".tntp": "tntp",
    ".stp": "steinlib",
    ".gr": "dimacs",
    ".tsp": "tsplib",
    ".atsp": "tsplib",
    ".newick": "newick",
    ".nwk": "newick",
    ".tre": "newick",
    ".sm": "psplib",
    ".rcp": "patterson",
    ".lp": "lp",
    ".mps": "mps",
}

_UNREAD = {
    b"\xd0\xcf\x11\xe0": "this is an old .xls workbook, or an encrypted one; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "this is a gzip archive; unpack it first",
    b"%%MatrixMarket": "this is a Matrix Market file, which is not read; save the matrix as CSV",
    b"%PDF": "this is a PDF document, not a game",
}
_SIGNATURES = {
    "json": r'\A\s*+(\{(?!\s*+\{)|\[\s*+\[[^]]*?")',
    "nfg": r"\A\s*+NFG\s++[0-9]++\s++[RD]\b",
    "efg": r"\A\s*+EFG\s++[0-9]++\s++[RD]\b",
    "graphml": r"\A\s*+<(\?xml|graphml|!)",
    "gml": r"^[ \t]*+graph\s*+\[",
    "tntp": r"^[ \t]*+<NUMBER OF ",
    "steinlib": r"\A\s*+33D32945|^[ \t]*+SECTION\s++Graph",
    "dimacs": r"^[ \t]*+p[ \t]++(sp|edge|col|tw|max|min)[ \t]++[0-9]++[ \t]++[0-9]++\s*?$",
    "tsplib": r"^[ \t]*+EDGE_WEIGHT_TYPE\b",
    "edgelist": r"\A\S++ \S++ \{('weight'|\})",
    "psplib": r"^[ \t]*+PRECEDENCE RELATIONS",
    "lp": r"\A(\s*+\\.*+)*+\s*+m(ax|in)(imi[sz]e|imum)?\s(?s:.*?)^\s*+(subject to|s\.t\.|st)\s",
    "mps": r"^ROWS[ \t]*+\n(\*.*+\n)*+[ \t]++[NLGE][ \t]",
}
_NUMBER_STREAMS = {"hspe": "knapsack", "sub": "setcover", "prec": "patterson"}


def binary_format(data: bytes, reading: Reading) -> str | None:
    """The format of a file that is not text. A workbook may be named as the kind of table that it holds."""
    if reading.input_format:
        return (
            "xlsx"
            if reading.input_format in ("table", "triples") and data.startswith(b"PK\x03\x04")
            else None
        )
    for start, cause in _UNREAD.items():
        if data.startswith(start):
            raise BadInput(cause)
    if data.startswith(b"PK\x03\x04"):
        return "xlsx"
    if data.startswith(b"\x93NUMPY"):
        return "npy"
    named = BY_EXTENSION.get(reading.extension)
    return named if named in BINARY else None


def text_format(text: str, reading: Reading) -> str:
    """The format of a text. Tables come under every extension, so theirs says little."""
    named = BY_EXTENSION.get(reading.extension, "table")
    if named != "table":
        return named
    start = text[:8192]
    for name, signature in _SIGNATURES.items():
        if re.search(signature, start, re.IGNORECASE | re.MULTILINE):
            return name
    if re.match(r"\s*+(\[[^\]]*+\]\s*+)*+\(", start) and text.rstrip().endswith(";"):
        return "newick"
    from certify.formats.pasted.signs import is_pasted  # its patterns take a while to compile

    if is_pasted(start):
        return "pasted"
    if re.match(r"(\s*+#.*+)*+\s*+[0-9]++\s++[0-9]", start):
        return _NUMBER_STREAMS.get(reading.game or "", "table")
    return "table"
