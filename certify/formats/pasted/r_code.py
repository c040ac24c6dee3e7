"""R's `matrix(c(...), nrow = 2)`, `rbind(c(...), c(...))` and `cbind`. The text is only split, never run."""

import re

from certify.formats.tables.cells import Row
from games.reading.errors import BadInput

_VECTOR = r"c\(([^()]*+)\)"
_COUNT = "[1-9][0-9]{0,6}"
_START = r"\s*+(?:[\w.]++\s*+(?:<-|=)\s*+)?"
_BOUND = re.compile(rf"{_START}([rc])bind\(((?:\s*+{_VECTOR}\s*+,?)++)\)[\s;]*+")
_MATRIX = re.compile(
    rf"{_START}matrix\(\s*+(?:data\s*+=\s*+)?{_VECTOR}"
    rf"((?:\s*+,\s*+(?:(?:nrow|ncol)\s*+=\s*+{_COUNT}|{_COUNT}|byrow\s*+=\s*+(?:TRUE|FALSE|T|F)))++)\s*+\)[\s;]*+"
)


def rows(text: str) -> list[Row]:
    text = re.sub(r"(?m)#.*+|^[>+] ", "", text)
    if match := _BOUND.fullmatch(text):
        lines, by_row = list(map(_entries, re.findall(_VECTOR, match[2]))), match[1] == "r"
    elif match := _MATRIX.fullmatch(text):
        by_row = "T" in match[2]
        lines = _cut(_entries(match[1]), match[2], by_row)
    else:
        raise BadInput("R code is not run; paste one call of matrix, rbind or cbind, or the printed result")
    if len(set(map(len, lines))) > 1:
        raise BadInput("the vectors have different lengths")
    return [Row(at, list(cells), unit="row") for at, cells in enumerate(lines if by_row else zip(*lines), 1)]


def _entries(vector: str) -> list[str]:
    return [entry.strip() for entry in vector.split(",")]


def _cut(entries: list[str], arguments: str, by_row: bool) -> list[list[str]]:
    """The rows if the matrix is filled by row, and else the columns."""
    given = re.findall(r"(?:(nrow|ncol)\s*+=\s*+)?([0-9]++)", arguments)
    sizes = {name: int(count) for name, count in given if name}
    unnamed = [int(count) for name, count in given if not name]
    sizes |= zip([name for name in ("nrow", "ncol") if name not in sizes], unnamed)
    height = sizes.get("nrow") or len(entries) // sizes.get("ncol", 1)
    width = sizes.get("ncol") or len(entries) // max(1, height)
    if height * width != len(entries) or len(given) != len(sizes) or not given:
        raise BadInput(f"the {len(entries):,} entries do not fill a matrix of the size that is given")
    step = width if by_row else height
    return [entries[at : at + step] for at in range(0, len(entries), step)]
