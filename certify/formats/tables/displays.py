"""What a program does to fit a table on the screen: blocks of columns, a common factor, parts left out.

The text is put back together in place, so that each row keeps the number of its first line.
"""

import re
from itertools import takewhile

from certify.formats.reading import Reading
from certify.formats.tables.cells import is_number
from certify.formats.tables.printed import settle_labels
from games.reading.errors import BadInput, quoted

_START = 8192
_TITLES = 30
_COLUMNS = r"Columns? ([0-9]{1,7})(?: (?:through|and|to) ([0-9]{1,7}))?:?"
_FACTOR = r"(?:[\w.]++ = ++)?(?:1\.0++e|10\^)([+-]?[0-9]{1,3}) ++[*×]"
_MATLAB = re.compile(
    rf"^[ \t]*+(?:{_COLUMNS}|{_FACTOR}|[\w.]++ =(?: [0-9]++×[0-9]++)?)[ \t]*+$", re.MULTILINE
)
_DRAWN = dict.fromkeys(range(ord("─"), ord("╿")), "-") | str.maketrans("│┃║┆⎡⎢⎣⎤⎥⎦", "||||      ")
_MARKED = r"(\*\*|\$)(\(?[-+−]?[0-9][-+−0-9.,/%±() ]*+)\1(?![0-9])"
_SCORES = r"(?<!\S)[-+−]?[0-9][0-9./]*+, [-+−]?[0-9][0-9./]*+"
# MATLAB shows five digits or more. If the last is in use, or only zeros are left, there may have been others.
_ROUNDED = re.compile(r"(?<![0-9.])(?=[0-9.]{6})(?:[0-9]++\.[0-9]*[1-9]|0\.0++)(?![0-9])")


def restored(text: str, reading: Reading) -> str:
    """The text with each row of its table on one line, and with no factor."""
    text = _undecorated(text, reading)
    if _MATLAB.search(text, 0, _START):
        return "\n".join(_from_matlab(text.split("\n"), reading))
    if "  " not in text[:_START] or any(mark in text[:_START] for mark in "\t;|"):
        return text
    return "\n".join(_unwrapped(text.split("\n"), reading))


def _undecorated(text: str, reading: Reading) -> str:
    """The text with plain rules and bracketed pairs, and no markup, polars' types, knitr's `##` or count."""
    start = text[:_START]
    if "─" in start or "━" in start or "⎡" in start:
        text = re.sub(r"(?m)^│ --- .*+\n.*+", "\n", text, count=1).translate(_DRAWN)
    if " rows" in text[-100:]:
        text = re.sub(r"\n[\[(][0-9]++ rows(?: x [0-9]++ columns)?[\])]\s*+\Z", "", text)
    if "|" in start and ("**" in start or "$" in start):
        text = re.sub(_MARKED, r"\2", text.replace("\\pm", "±"))
    if ", " in start and re.search(rf"(?m){_SCORES}  ++{_SCORES} *+$", start):
        text = re.sub(rf"(?m){_SCORES}(?=  | ?$)", r"(\g<0>)", text)
    if reading.comments is None and re.fullmatch(r"\s*+(?:#[#>](?: .*+)?(?:\n\s*+|\Z))++", text):
        text = re.sub(r"(?m)^#[#>] ?", "", text)
    return text


def _join(lines: list[str], blocks: list[list[int]], labels: int, reading: Reading) -> None:
    """Move the later blocks beside the first, without the labels in their first so many characters."""
    pieces: list[list[str]] = []
    for block in blocks:
        cut = [lines[at][labels if pieces else 0 :] for at in block]
        width = max(map(len, cut))
        pieces.append([line.ljust(width) for line in cut])
        for at in block:
            lines[at] = ""
    for at, parts in zip(blocks[0], zip(*pieces)):
        lines[at] = " ".join(parts)
    reading.note(f"joined {len(blocks):,} blocks of columns, side by side")


def _from_matlab(lines: list[str], reading: Reading) -> list[str]:
    """MATLAB and Octave number their blocks of columns, and put a common factor above the first."""
    heads = [at for at, line in enumerate(lines) if _MATLAB.match(line)]
    blocks: list[list[int]] = []
    exponent, done, first = "", 0, ""
    for head, end in zip(heads, [*heads[1:], len(lines)]):
        title, place = lines[head].strip(), f"line {head + 1}: {quoted(lines[head].strip())}"
        below = [at for at in range(head + 1, end) if lines[at].strip()]
        block = list(takewhile(lambda at: all(map(_is_entry, lines[at].split())), below))
        if factor := re.fullmatch(_FACTOR, title):
            if not block and not "".join(lines[head + 1 : end + 1]).strip().startswith("Column"):
                raise BadInput(f"{place} is not applied, since no plain rows of numbers follow it")
            exponent, lines[head] = "e" + factor[1], ""
            reading.note(f"the numbers were multiplied by the factor on line {head + 1}")
        elif (columns := re.fullmatch(_COLUMNS, title)) and (blocks or (columns[2] and block)):
            last = int(columns[2] or columns[1])
            is_next = int(columns[1]) == done + 1 and len(block) == len(blocks[0] if blocks else block)
            if not is_next or any(len(lines[at].split()) != last - done for at in block):
                raise BadInput(f"{place} does not fit the numbers around it; paste all of one matrix")
            blocks.append(block)
            done, first, lines[head] = last, first or place, ""
        else:
            exponent = ""
        if block and (exponent or any(_ROUNDED.search(lines[at]) for at in block)):
            reading.doubt(
                "MATLAB and Octave round what they display, and the numbers were read as shown; "
                "for all their digits, paste the result of mat2str(A)"
            )
        for at in below if exponent else ():
            entries = lines[at].split()
            if at <= max(block[-1:], default=0) and not re.search("[/%eE]", lines[at]):
                lines[at] = " ".join(entry + exponent * is_number(entry) for entry in entries)
            elif is_number(entries[0]):
                raise BadInput(f"line {at + 1}: the common factor is applied only to plain rows of decimals")
    if len(blocks) == 1:
        raise BadInput(f"{first} is only the first block of columns; paste all of the matrix")
    if blocks:
        _join(lines, blocks, 0, reading)
    return lines


def _is_entry(word: str) -> bool:
    return is_number(word) or word in ("NaN", "Inf", "-Inf")


def _unwrapped(lines: list[str], reading: Reading) -> list[str]:
    """pandas and R repeat the labels in each block. pandas ends all headers but the last with a backslash."""
    filled = [at for at, line in enumerate(lines) if line.strip()]
    marked = [at for at in filled if lines[at].rstrip().endswith("  \\")]
    heads = marked or [at for at in filled if lines[at][0] == " "]
    if not heads or heads[0] not in filled[:_TITLES] or not (marked or heads[1:]):
        return lines
    filled = filled[filled.index(heads[0]) :]
    run = len(list(takewhile(lambda pair: pair[0] == pair[1], enumerate(filled, heads[0]))))
    height = run if marked else heads[1] - heads[0]
    chunks = [filled[at : at + height] for at in range(0, len(filled) if marked else run, height)]
    labels = [lines[at].partition(" ")[0] for at in chunks[0]]
    blocks = list(takewhile(lambda block: [lines[at].partition(" ")[0] for at in block] == labels, chunks))
    if marked and marked != [block[0] for block in blocks[:-1]]:
        raise BadInput(f"line {marked[-1] + 1}: the table goes on after this backslash; paste all of it")
    width = _label_width(lines, blocks) if blocks[1:] and height > 1 else 0
    names = [tuple(lines[block[0]].split()) for block in blocks]
    # With no backslash, only an empty corner and new names tell a further block from further rows.
    if not width or not (marked or (lines[heads[0]][:width].isspace() and len(set(names)) == len(names))):
        return lines
    for at in marked:
        lines[at] = lines[at].rstrip().removesuffix("\\")
    _join(lines, blocks, width, reading)
    lines[heads[0]] = " " * width + lines[heads[0]][width:]
    settle_labels(lines[blocks[0][-1]].split()[0], reading)
    return lines


def _label_width(lines: list[str], blocks: list[list[int]]) -> int:
    """How far the blocks are the same, up to a gap in every line."""
    strips = (zip(*(lines[at][:200].ljust(200) for at in block)) for block in blocks)
    shared = takewhile(lambda copies: len(set(copies)) == 1, zip(*strips))
    return max((at for at, copies in enumerate(shared) if set(copies[0]) == {" "}), default=0)
