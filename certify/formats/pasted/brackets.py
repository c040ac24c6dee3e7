"""Matrices in brackets: `[1 2; 3 4]`, `[[1 2] [3 4]]`, `array([[1, 2], [3, 4]])`, `{{1, 2}, {3, 4}}`.

The text is only split, never run. So whatever would change the matrix, such as a factor, is refused.
"""

import re
from typing import NamedTuple

from certify.formats.pasted.signs import OPENING, closing, end_of
from certify.formats.reading import Reading
from certify.formats.tables.cells import Row
from certify.formats.tables.pairs import check_opposed
from games.reading.errors import BadInput, quoted

_PROMPT = r"^[ \t]*+(?:>>>?|\.\.\.:?(?= )|\w*+>|(?:In|Out) ?\[[0-9]*+\][^ \n]*+)"
_COMMENT = re.compile(rf"\(\*[^*]*+\*\)|#.*+|(?<![0-9])%.*+|{_PROMPT}", re.MULTILINE)
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"[^\S\n]++", " "),
        (r"\b(?:\w++\.)?(?:Fraction|Rational)[(\[] *+(-?[0-9]++), *+([0-9]++) *+[)\]]", r"\1/\2"),
        (r"(?:np|numpy)\.\w++\(([-+.0-9e]++)\)", r"\1"),
        (r"(?<=[0-9]) *+//? *+(?=[0-9])", "/"),
        (r"(?<=[{, ]-)\(([0-9]++/[0-9]++)\)", r"\1"),
        (r"(?<=[0-9.])`[0-9.]*+", ""),
        (r"\*\^", "e"),
    )
]
_WRAPPER = r"(?:\w++\.)*+(?:array|asarray|matrix|mat|tensor|game|dataframe|sym|matrixform)\s*+[(\[]\s*+"
_BEFORE = re.compile(rf"\s*+(?:[\w.$\[\] ]++(?::?=|<-)\s*+)?(?:{_WRAPPER})*+", re.IGNORECASE)
_SETTING = r"\s*+,\s*+(?:dtype|device|requires_grad)\s*+=\s*+[\w.:'\"<]++"
_AFTER = re.compile(rf"(?:{_SETTING}|[ \t)\];.]|//\s*+(?:MatrixForm|TableForm))*+")
_PAIR = r"\([^][(){}]*+\)|\{[^][(){}]*+\}"
_SPACED, _LISTED = re.compile(rf"{_PAIR}|[^\s,]++"), re.compile(rf"{_PAIR}|[^\s,][^,]*+")


class _Literal(NamedTuple):
    start: int
    end: int


def rows(text: str, reading: Reading) -> list[Row]:
    """The rows of the one matrix in the text, or of the first of the two players' matrices."""
    text = _COMMENT.sub(lambda match: "\n" * match[0].count("\n"), text)
    for pattern, plain in _SPELLINGS:
        text = pattern.sub(plain, text)
    literals = _literals(text)
    if not literals:
        return _split(text, _Literal(0, len(text)), "[^;\n]++")
    _check_surroundings(text, literals, reading)
    own, *others = (_rows_of(text, literal) for literal in literals)
    if others:
        if others[1:] or [len(row.cells) for row in own] != [len(row.cells) for row in others[0]]:
            raise BadInput(f"{others[-1][0].place}: here is another matrix; a file holds one game")
        if len(own) == 1 and reading.pairs is False:
            return own + others[0]
        if len(own) == 1 and reading.pairs is None:
            reading.doubt(
                "two lists may be the two players' payoffs, or two rows; give --pairs or --no-pairs"
            )
        reading.note(f"the matrix from {others[0][0].place} on holds the second player's payoffs")
        check_opposed(own, others[0], reading)
    return own


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _literals(text: str) -> list[_Literal]:
    """The first few pairs of outermost brackets."""
    found: list[_Literal] = []
    while len(found) < 3 and (match := OPENING.search(text, found[-1].end if found else 0)):
        end = end_of(text, match.start())
        if end is None:
            raise BadInput(f"line {_line(text, match.start())}: the bracket {match[0][0]} is never closed")
        found.append(_Literal(match.start(), end))
    return found


def _check_surroundings(text: str, literals: list[_Literal], reading: Reading) -> None:
    """A name may be assigned the matrix, and a constructor may wrap it. Other lines are skipped."""
    for literal in literals:
        _check_unchanged(text, literal)
    edges = [0, *(edge for literal in literals for edge in literal), len(text)]
    for start, end in zip(edges[::2], edges[1::2]):
        lines = text[start:end].split("\n")
        if start:
            after = _AFTER.match(lines[0])
            lines[0] = lines[0][after.end() if after else 0 :].removeprefix(",")
            if lines[0].strip() and (len(lines) > 1 or end == len(text)):
                _refuse(lines[0], _line(text, start))
        if end < len(text) and not _BEFORE.fullmatch(last := lines.pop().rpartition(";")[2]):
            _refuse(last, _line(text, end))
        code = [line.strip() for line in lines if not _BEFORE.fullmatch(line) and not _AFTER.fullmatch(line)]
        if code := [line for line in code if not re.match(r"(import|from|using|clear|clc|format)\b", line)]:
            reading.doubt(f"only the matrix was read, and not the text around it, such as {quoted(code[0])}")


def _check_unchanged(text: str, literal: _Literal) -> None:
    """Refuse a later line such as `A = A / 10` or `A(1, 2) = 0`, but not `A = np.array(A)`."""
    statement = re.split("[;\n]", text[max(0, literal.start - 200) : literal.start])[-1]
    if named := re.match(r" *+(\w++) *+(?::?=|<-)", statement):
        target = rf"{named[1]}(?:[(\[][^=\n]{{0,99}})? *+(?:\.?[-+*/]?=(?!=)|<-)"
        kept = rf"{named[1]} *+= *+(?i:{_WRAPPER})*+(?:[\[{{]|{named[1]} *+[,)])"
        if change := re.compile(rf"^ *+(?!{kept}){target}.*+", re.MULTILINE).search(text, literal.end):
            _refuse(change[0], _line(text, change.start()))


def _refuse(code: str, line: int) -> None:
    raise BadInput(
        f"line {line}: {quoted(code.strip())} may change the matrix, and is not computed; paste the result"
    )


def _rows_of(text: str, literal: _Literal) -> list[Row]:
    inside = _Literal(literal.start + 1, literal.end - 1)
    content = text[inside.start : inside.end]
    opening = content.lstrip()[:1]
    if re.search(r"; ?;", content) or (
        opening == "[" and ";" in re.sub(_PAIR, "", content.partition("]")[0])
    ):
        raise BadInput(
            f"line {_line(text, literal.start)}: blocks are not joined into a matrix; paste the result"
        )
    if opening not in ("[", "{", "("):
        return _split(text, inside, r"(?:\.\.\.[ \t]*+\n|[^;\n])++")
    row = rf"{re.escape(opening)}((?:[^][(){{}}]++|{_PAIR})*+){re.escape(closing(opening))}"
    if rest := re.sub(rf"{row}|[\s,;]++", "", content):
        problem = (
            "the matrix was printed in part, with '...'"
            if "..." in rest
            else "this is not a list of rows of numbers"
        )
        raise BadInput(f"line {_line(text, literal.start)}: {problem}; found {quoted(rest)}")
    return _split(text, inside, row)


def _split(text: str, span: _Literal, row: str) -> list[Row]:
    found, number, position = [], 1, 0
    for match in re.compile(row).finditer(text, *span):
        number, position = number + text.count("\n", position, match.start()), match.start()
        content = match[match.lastindex or 0]
        if not match.lastindex:
            content = re.sub(r"\.\.\.[ \t]*+\n", " ", content)  # MATLAB's way to go on in the next line
        if "..." in content or "…" in content:
            raise BadInput(
                f"line {number}: the matrix was printed in part, with '...'; print or save all of it"
            )
        if re.search(r"(?:^|,)\s*+,", content):
            raise BadInput(f"line {number}: an entry is missing between two commas")
        has_commas = bool(match.lastindex) and "," in re.sub(_PAIR, "", content)
        entries = (_LISTED if has_commas else _SPACED).findall(content)
        if cells := [entry.strip().replace("{", "(").replace("}", ")") for entry in entries]:
            found.append(Row(number, cells))
    if not found:
        raise BadInput("the matrix is empty")
    return found
