"""How a pasted matrix is told from a table, whose titles and names may have brackets too."""

import re

LATEX = re.compile(r"\\begin\{(\w*matrix\*?|array|tabular[x*]?|game)\}|\\(\w*matrix)\s*+\{")
LATEX_ROWS = re.compile(r"(?:\s|\\hline)*+[^\n&,\"\t]*+&[^\n\"]*?\\\\")
"""The inside of an environment, without its first and last lines."""
_R_CODE = re.compile(r"^[^\n\",#]{0,100}?\b(?:matrix|[rc]bind)\(\s*+(?:\w++\s*+=\s*+)?c\(", re.MULTILINE)
OPENING = re.compile(r"\[\s*+[\[(]|\{\s*+\{|\(\s*+\(|(?<![\w\]])\[(?=\s*+(?:[-+−.0-9]|nan))", re.IGNORECASE)
_CLOSING = {"[": "]", "{": "}", "(": ")"}
_NUMBER = re.compile(r"(?<![\w.])[0-9.]*[0-9]")
_ONE_LINE = re.compile(r"\s*+[-+./0-9]++(?:,? ++[-+./0-9]++)++ *+;[-+./0-9,;\s]*+")


def closing(opening: str) -> str:
    return _CLOSING[opening]


def end_of(text: str, start: int) -> int | None:
    """The position after the bracket that closes the one at `start`."""
    opening, depth = text[start], 0
    for bracket in re.compile(f"[{re.escape(opening + closing(opening))}]").finditer(text, start):
        depth += 1 if bracket[0] == opening else -1
        if not depth:
            return bracket.end()
    return None


def is_r_code(text: str) -> bool:
    """Whether a text builds a matrix in R, and does not go on to print it."""
    return bool(_R_CODE.search(text, 0, 8192)) and "[,1]" not in text


def is_pasted(start: str) -> bool:
    """Whether a text that starts so is LaTeX or R, or has its numbers in brackets, or is MATLAB's rows."""
    text = re.sub(r"(?m)^[ \t]*+(?:[#%].*+|(?:In|Out) ?\[[0-9]*+\]:)", "", start)
    latex = LATEX.search(text)
    if is_r_code(text) or LATEX_ROWS.match(text) or (latex and not _is_in_cell(text, latex.start())):
        return True
    match = OPENING.search(text)
    if match is None:
        return _is_bare_rows(text)
    end = end_of(text, match.start()) or len(text)
    before, inside = text[: match.start()], text[match.start() : end]
    if _is_in_cell(text, match.start()) or re.match(r"[,;\t ]++[-+.0-9]", text[end:]):
        return False
    unbracketed = re.sub(r"(?s)[\[{].*[\]}]", "", text[end:])
    if len(_NUMBER.findall(before + unbracketed)) > len(_NUMBER.findall(inside)):
        return False
    return len(match[0]) > 1 or _is_matlab(before.rpartition("\n")[2], inside, unbracketed)


def _is_matlab(before: str, inside: str, after: str) -> bool:
    """Not an interval such as `[0, 5)` in a name, nor `p = [0.1, 0.2]` in the title of a table."""
    is_statement = "=" in before or before.strip() in ("", ">>")
    has_rows = ";" in inside or "\n" in inside or "=" in before
    is_title = re.search(r"(?m)^[-+.0-9,;\t ]*[0-9][,;\t ]*$", after.partition("\n")[2][:200])
    return is_statement and has_rows and inside.count("(") == inside.count(")") and not is_title


def _is_in_cell(text: str, position: int) -> bool:
    return bool(re.search(r'["|]|,\s*+\Z|\w\t+\Z', text[:position].rpartition("\n")[2]))


def _is_bare_rows(text: str) -> bool:
    """`1 2; 3 4`, but not a table whose semicolons part numbers such as `1 234` or `1 1/2`, or pairs."""
    lines = text.strip().split("\n")
    is_one_to_a_line = not any(";" in line.rstrip("; ") for line in lines)
    is_grouped = re.search(r"[0-9] ([0-9]{3}\b|[0-9]++/)", text) and not re.search(
        r"[0-9] [-0-9.]++ [-0-9]|; ", text
    )
    return bool(_ONE_LINE.fullmatch(text)) and (len(lines) == 1 or is_one_to_a_line) and not is_grouped
