"""From delimited text to rows of cells.

The `csv` module is not used: its limit on a cell's length is global, and belongs to the host program.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice, pairwise, takewhile

from certify.formats.reading import Reading
from certify.formats.tables import printed
from certify.formats.tables.cells import Row, is_number
from certify.formats.tables.pairs import pair_in
from certify.formats.tables.roles import hinted, role
from games.reading.errors import BadInput, TooLarge, quoted
from games.reading.limits import MAX_ROWS, MAX_VALUES

_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
"""In order of preference."""
_SEP_LINE = re.compile(r'\s*+"?sep=(.)"?[,;\t ]*+\n', re.IGNORECASE)
_BRACKETED = re.compile(r"^[ \t]*+[(\[](.*)[)\]],?[ \t]*+$", re.MULTILINE)
_RUN_TOGETHER = re.compile(r"(?=\D*+\d)(?=[^\s,;|]*+.)[-+−\d\s.,;|/eE%]++")
# A no-break space before three digits parts thousands, not cells.
_SPACED_CELL = re.compile(r"(?:\S++|(?<=[0-9])[\u00a0\u202f\u2009](?=[0-9]{3}(?![0-9])))++")
# These stay within one cell, though they may hold the delimiter: a pair in brackets, and a deviation.
_PAIR = r"\([-+−–0-9./% ]{1,70}+[,;][-+−–0-9.,;/% ]{1,70}+\)"
_DEVIATION = r"(?<=[0-9%]) *+(?:(?:±|\+/?-) *+[0-9.]++%?|\([0-9.]++%?\))"
_COMPOUND = re.compile(f"{_PAIR}|{_DEVIATION}")
_HALVED = {
    mark: re.compile(rf"(?:[^-0-9]\S*+ ++)?{number}(?:{gap}{number})++")
    for mark, number, gap in (
        (" ", r"-?[0-9]{1,3} (?:[0-9]{3}|[0-9]++/[0-9]++)", " (?: ++|(?=-))"),
        (",", r"-?[0-9]++,[0-9]++", ", ++"),
    )
}
_SPARE_LINES = 1000
_SAMPLED_LINES = 100


def split_rows(text: str, reading: Reading) -> list[Row]:
    """The rows of a text. Sets `reading.delimiter` to the one found."""
    if declared := _SEP_LINE.match(text):
        reading.delimiter = reading.delimiter or declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    quotes, sample = '"', _sample(text)
    if sample and all(map(_is_tuple, sample[1:] if _is_prompt(sample) else sample)):
        text, quotes = _BRACKETED.sub(r"\1", text), "\"'"
        sample = _sample(text)
    if reading.delimiter is None:
        reading.delimiter = _find_delimiter(sample, quotes, reading)
    rows = list(_rows(text, reading.delimiter, quotes))
    rows = printed.by_gaps(rows, text) if reading.delimiter == " " else rows
    may_have_corner = reading.delimiter == " " and reading.header is not False and reading.labels is not False
    return printed.with_corner(rows, text, reading) if may_have_corner else rows


def check_size(text: str) -> None:
    """Count before splitting, so that the refusal is quick."""
    if _runs(text, "\n", MAX_ROWS) > MAX_ROWS + _SPARE_LINES:
        raise TooLarge(f"the table has more rows than the limit of {MAX_ROWS:,}")
    if max(_runs(text, " ", MAX_VALUES), *map(text.count, ",;\t|")) > MAX_VALUES:
        raise TooLarge(f"the table has more cells than the limit of {MAX_VALUES:,}")


def _runs(text: str, character: str, few: int) -> int:
    """The number of runs of a character, or of its occurrences if those are few."""
    while (count := text.count(character)) > few and character * 2 in text:
        text = text.replace(character * 8, character).replace(character * 2, character)
    return count


def _sample(text: str) -> list[str]:
    """The first lines that are not comments, with long ones cut short."""
    found = (match[0] for match in re.finditer(r"^[^\S\n]*+[^\s#].*+", text, re.MULTILINE))
    lines = list(islice(found, _SAMPLED_LINES)) or text.split("\n", _SAMPLED_LINES)[:_SAMPLED_LINES]
    return [_shortened(line) for line in lines if line.strip()]


def _shortened(line: str) -> str:
    """The line without what is in quotes, which says nothing of the delimiter, and without long numbers."""
    line = re.sub(r"([0-9]{20})[0-9]++", r"\1", line[:300_000] + line[300_000:][-1:])
    line = line if len(line) < 600 else line[:600] + line[-1]
    line = re.sub(rf"{_DEVIATION}(?:,[0-9]++(?=[;\t]|$))?", "", line)
    parts = (line if _is_tuple(line) else re.sub(_PAIR, "0", line)).split('"')
    if len(parts) % 2 == 0:  # a lone quote must not swallow the lines after it
        parts[-2:] = [parts[-2] + "x" + parts[-1]]
    parts[1::2] = ["0" if is_number(part.strip()) else "x" for part in parts[1::2]]
    return '"'.join(parts)


def _is_tuple(line: str) -> bool:
    """Whether a line is a Python tuple or list."""
    return bool(_BRACKETED.fullmatch(line)) and not re.search(r"[)\]][,;\s]++[(\[]", line)


def _is_prompt(sample: list[str]) -> bool:
    """Whether the first of several lines is such as `A =` or `sage: A`."""
    return len(sample) > 2 and bool(re.fullmatch(r"\w++ = *+|\w*+(?::|>++) \w++", sample[0]))


def _find_delimiter(sample: list[str], quotes: str, reading: Reading) -> str:
    """The first delimiter that makes sense of most of the lines that any does."""
    if not sample or _is_one_column(sample, reading):
        return "\t"
    text = "\n".join(sample)
    splits = {mark: [row.cells for row in _rows(text, mark, quotes) if row.cells[1:]] for mark in _NAMES}
    has_decimal_commas = reading.decimal == "," or _are_commas_decimal(sample)
    if has_decimal_commas and '"' not in text and any(splits[mark] for mark in "\t; "):
        del splits[","]
    if any(_is_clean(cells) for mark in splits if mark != " " for cells in splits[mark]):
        # A footnote that holds a year must not outvote a short table.
        splits[" "] = [words for words in splits[" "] if 4 * sum(map(is_number, words)) >= len(words)]
        splits[" "] = [words for words in splits[" "] if words.count("|") < 2]
    scores = {mark: sum(map(_is_clean, lines)) for mark, lines in splits.items()}
    if not any(scores.values()):
        scores = {mark: len(lines) for mark, lines in splits.items()}
    best = max(scores.values())
    found = next((mark for mark, score in scores.items() if 2 * score > best), None)
    if found is None or (found == " " and _is_titled_column(sample)):
        return "\t"
    if found != ",":
        reading.note(f"cells are separated by {_NAMES[found]}")
    return found


def _are_commas_decimal(sample: list[str]) -> bool:
    """Whether spaces make rows of numbers of all the lines that commas do, as of `a 1 0,5`, and of more."""
    lines = [line.split() for line in sample]
    spaced = {at for at, words in enumerate(lines) if words[2:] and all(map(is_number, words[1:]))}
    if not spaced:
        return False
    parted = {at for at, line in enumerate(sample) if "," in line and _is_clean(_plain_cells(line, ","))}
    has_header = any(line[0] == " " and "," not in line for line in sample)
    return parted < spaced or (has_header and bool(parted) and parted == spaced)


def _is_one_column(sample: list[str], reading: Reading) -> bool:
    """Whether each line is one number, commas and all, as in a column of costs."""
    titles = list(takewhile(lambda line: not is_number(line.strip()), sample))
    if len(titles) == len(sample) or not all(is_number(line.strip()) for line in sample[len(titles) :]):
        return False
    if titles:
        is_cost = role(titles[-1]) == "cost" or (reading.decimal == "," and hinted(titles[-1]) == "cost")
        return is_cost and not re.search(r"[,;\t]", titles[-1].strip())
    return reading.decimal == "," and not any(" " in line.strip() for line in sample)


def _is_titled_column(sample: list[str]) -> bool:
    """Whether the spaces are only those of sentences around one column of numbers."""
    lines = [line.split() for line in sample]
    is_prose = all(2 * sum(map(is_number, words)) < len(words) for words in lines if len(words) > 1)
    return is_prose and any(len(words) == 1 and is_number(words[0]) for words in lines)


def _is_clean(cells: list[str]) -> bool:
    """Whether there are numbers, and none that a wrong delimiter has left joined to the next."""
    singles = [cell for cell in cells if ";" in cell or "|" in cell or not pair_in(cell)]
    if len(singles) < len(cells) - 1 and not any(
        "," in cell or _RUN_TOGETHER.fullmatch(cell) for cell in singles
    ):
        return True
    others = [cell for cell in cells[:-1] if not is_number(cell)]
    last_is_number = is_number(cells[-1])
    if not last_is_number and len(cells) < 8:  # the last of many may have been cut by the sampling
        others.append(cells[-1])
    has_numbers = last_is_number or any(map(is_number, cells))
    return has_numbers and not any(map(_RUN_TOGETHER.fullmatch, others))


def _rows(text: str, delimiter: str, quotes: str) -> Iterator[Row]:
    position, number = 0, 1
    while position < len(text):
        end = text.find("\n", position)
        end = len(text) if end < 0 else end
        line = text[position:end]
        indent = len(line) - len(line.lstrip()) if delimiter == " " else 0
        is_compound = any(mark in line for mark in ("(", "±", "+/", "+-")) and _COMPOUND.search(line)
        if (is_compound or any(quote in line for quote in quotes)) and not line.lstrip().startswith("#"):
            cells, end = _quoted_cells(text, position, delimiter, quotes)
            yield Row(number, cells, line.lstrip()[0] in quotes, indent=indent)
            number += text.count("\n", position, end)
        elif line and not line.isspace():
            yield Row(number, _plain_cells(line, delimiter), indent=indent)
        position, number = end + 1, number + 1


def _plain_cells(line: str, delimiter: str) -> list[str]:
    if delimiter != " ":
        return list(map(str.strip, line.split(delimiter)))
    line = line.strip().partition(" # ")[0].rstrip()
    return line.split() if line.isascii() else _SPACED_CELL.findall(line)


@cache
def _cell_pattern(delimiter: str, quotes: str) -> re.Pattern[str]:
    mark = " \t" if delimiter == " " else re.escape(delimiter)
    blank = " " if delimiter == "\t" else " \t"
    inner = "|".join(f"{quote}(?:[^{quote}]++|{quote}{quote})*+{quote}" for quote in quotes)
    after = rf"(?=[{mark}\n]|\Z)" if delimiter == " " else rf"[{blank}]*+(?=[{mark}\n]|\Z)"
    whole = _COMPOUND.pattern if delimiter == " " else _PAIR
    return re.compile(rf"[{blank}]*+(?:({inner}){after}|((?:{whole}|[^{mark}\n])*+))")


def _quoted_cells(text: str, position: int, delimiter: str, quotes: str) -> tuple[list[str], int]:
    """A row's cells and where it ends, which is on a later line if a cell in quotes holds a line break."""
    pattern, cells = _cell_pattern(delimiter, quotes), []
    while match := pattern.match(text, position):
        if enclosed := match[1]:
            cells.append(enclosed[1:-1].replace(enclosed[0] * 2, enclosed[0]).strip())
        elif match[2] or delimiter != " ":
            cells.append(match[2].strip())
        position = match.end() + 1
        if text[match.end() : position] in ("", "\n"):
            break
    return cells, position - 1


def check_gaps(text: str, reading: Reading) -> None:
    """Doubt `1 200   3 400` or `0,5, 1,5`, where narrow and wide gaps take turns."""
    pattern = _HALVED.get(reading.delimiter or "")
    lines = [line.strip() for line in text[:2000].split("\n")[:20]]
    lines = [line for line in lines if re.fullmatch("[^0-9]*+[0-9].*[0-9]", line)]
    if pattern and lines and all(map(pattern.fullmatch, lines)):
        reading.doubt(
            f"the narrow gaps in {quoted(lines[0])} may lie within numbers; put each number in quotes "
            f"if so, or give --delimiter {_NAMES[str(reading.delimiter)][:-1]}"
        )


def check_thousands(rows: list[Row], delimiter: str) -> None:
    """Refuse `1,000` or `1 000` where that mark parts the cells: nobody writes a number as 000."""
    for row in rows:
        for before, cell in pairwise(row.cells):
            if cell[:1] == "0" and re.fullmatch(r"-?[1-9][0-9]{0,2},0[0-9]{2}([.,].*)?", f"{before},{cell}"):
                raise BadInput(
                    f"{row.place}: {quoted(before + delimiter + cell)} is ambiguous: "
                    "it may be one number or two; "
                    f"put it in quotes if it is one, or give --delimiter {_NAMES[delimiter][:-1]}"
                )
