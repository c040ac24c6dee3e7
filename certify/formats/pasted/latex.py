"""A matrix, array or tabular in LaTeX."""

import re

from certify.formats.pasted.signs import LATEX
from certify.formats.reading import Reading
from certify.formats.tables.cells import Row
from games.reading.errors import BadInput, quoted

_GROUP = r"\{(?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*+\})*+\}"
_ARGUMENTS = {"array": 1, "tabular": 1, "tabular*": 2, "tabularx": 2, "game": 2}
_RULES = re.compile(
    rf"\\(?:hline|(?:top|mid|bottom)rule|addlinespace)\b(?:\[[^]\n]*+\])?|\\(?:cline|cmidrule|hhline|noalign|rowcolor)(?:\(\w*+\))?{_GROUP}"
)
_PART = r"\s*+(?:\{([^{}]*+)\}|([0-9]))"
_MARKUP = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (rf"\\(?:[hv]?phantom|cellcolor|textcolor|color|hspace|rule{_GROUP})(?:\[\w*+\])?{_GROUP}", ""),
        (rf"\\multi(?:column|row)\{{1\}}{_GROUP}", ""),
        (rf"\\(?:diagbox|backslashbox)({_GROUP})({_GROUP})", "\\1\0\\2"),
        (rf"([0-9]?)\s*+\\(?:[dtcs]|nice)?frac{_PART}{_PART}", r"\1 \2\3/\4\5"),
        (r"\\over\b", "/"),
        (r"(?:[_^]\{ *+)?\\pm(?![a-z])", "±"),
        (r"--(?=\.?[0-9])|\\textminus", "-"),
        (r"\\(?:times|cdot)\s*+10\^\{?(-?[0-9]++)\}?", r"e\1"),
        (r"\^(?:\{\s*+)?(?:\*++|\\ast|\\star)", ""),
        (r"\\(?:text(?:bf|it|rm|sf|tt|sc)?|math(?:bf|it|rm|sf)|emph|underline|boxed)\b", ""),
        (
            r"\\(?:boldsymbol|bm|mbox|num|bf|bfseries|it|left|right|displaystyle|q?quad)\b",
            "",
        ),
        (r"\\[,;:!()]|[${}]", ""),
        (r"\\ |~|\s++", " "),
        (r"(?<![\w)])([-+]) ++|(?<=[0-9]) ++(?=e-?[0-9])", r"\1"),
        (r"\\([%&_#])", r"\1"),
        (r"\\(?=[A-Za-z]++\b)", ""),
        ("\0", r"\\"),
    )
]
# What stands right before or after a matrix and would change it: a factor, a sign, a power or a transpose.
_FACTOR = re.compile(
    rf"(?:(?<![\w^_{{])[0-9.]++|[-+]|\\cdot|\\times|frac(?:[0-9]{{2}}|(?:{_GROUP}){{2}})"
    rf"|\\sqrt ?(?:[0-9]|{_GROUP})"
    r"|\\(?:alpha|beta|gamma|delta|(?:var)?epsilon|theta|kappa|lambda|mu|pi|rho|sigma|tau)\b)"
    r"(?:[ \t]|\\,|\\left|\\big+|[(\[])*+\Z"
)
_POWER = re.compile(r"(?:[ \t]|\\right|[)\]])*+(\s*+\^|['/]|[-+] *+[0-9\\]|\\cdot|\\times)")


def rows(text: str, reading: Reading) -> tuple[list[Row], bool]:
    """The cells without their markup, and whether the environment is one that may hold names."""
    text = re.sub(r"(?<!\\)%.*+", "", text)
    starts = list(LATEX.finditer(text))
    if len(starts) > 1:
        raise BadInput(f"found {len(starts):,} matrices or tables in LaTeX; a file holds one game")
    kind = starts[0][1] or starts[0][2] if starts else "array"
    found = _rows(_inside(text, starts[0]) if starts else text, reading)
    if not found:
        raise BadInput("the matrix is empty")
    return found, kind == "bordermatrix" or "matrix" not in kind


def _inside(text: str, start: re.Match[str]) -> str:
    place, kind = "line " + str(text.count("\n", 0, start.start()) + 1), start[1]
    if kind:
        arguments = rf"(?:\[\w\])?(?:\s*+{_GROUP}){{{_ARGUMENTS.get(kind, 0)}}}"
        players = r"(?:\[[^]]*+\])*+" if kind == "game" else ""
        pattern = rf"{arguments}{players}(.*?)\\end\{{{re.escape(kind)}\}}"
    else:
        pattern = rf"((?:[^{{}}]++|{_GROUP})*+)\}}"
    body = re.compile(pattern, re.DOTALL).match(text, start.end())
    if body is None:
        raise BadInput(f"{place}: {quoted(start[0])} is never closed, or lacks its columns")
    before = "" if "tabular" in start[0] else text[: start.start()][-100:].rstrip()
    if change := _FACTOR.search(before) or _POWER.match(text, body.end()):
        code = quoted(change[0].strip())
        raise BadInput(f"{place}: {code} may change the matrix, and is not computed; paste the result")
    return body[1]


def _rows(body: str, reading: Reading) -> list[Row]:
    found: list[Row] = []
    for line in re.split(r"\\\\(?:\[[-0-9.]++\w*+\])?|\\cr\b|\\tabularnewline", _RULES.sub("", body)):
        if not found and re.search(rf"\\multicolumn\{{(?!1\}})[0-9]++\}}{_GROUP}\{{[^}}]", line):
            reading.note("skipped a heading that spans several columns")
        elif any(cells := _cells(line)):
            found.append(Row(len(found) + 1, cells, unit="row"))
    return found


def _cells(line: str) -> list[str]:
    line = re.sub(rf"\\multicolumn\{{([2-9])\}}{_GROUP}\{{\}}", lambda match: "&" * (int(match[1]) - 1), line)
    line = re.sub(
        rf"\\multirow(?:\[\w\])?\{{-?[2-9]\}}(?:\*|{_GROUP}){_GROUP}", "", line
    )  # a player's name, beside the strategies
    return [_plain(cell) for cell in re.split(r"(?<!\\)&", line)]


def _plain(cell: str) -> str:
    cell = " ".join(cell.split())
    for pattern, plain in _MARKUP:
        cell = pattern.sub(plain, cell)
    return cell.strip()
