"""A table with one location to a row: box, kbox, prec, hspe or overlook."""

import re

from certify.formats.reading import Document, Reading
from certify.formats.tables import doubts, margins
from certify.formats.tables.cells import Row, counts_from, is_name, is_number
from certify.formats.tables.edges import check_units
from certify.formats.tables.references import named_in, referring
from certify.formats.tables.roles import hinted, is_known_header, plain, role
from certify.formats.tables.values import Values
from certify.formats.tables.views import Chart
from games.reading import fields
from games.reading.errors import BadInput, quoted, some

_KEYS = {"cost": "costs", "capture": "capture", "detection": "detection", "scale": "scale"}
_PERCENT = re.compile(r"(?i)%|per ?cent|pct")
_OWN_COLUMN = {"hspe": "capture", "overlook": "detection", "prec": "after"}


def turned(rows: list[Row], reading: Reading) -> list[Row] | None:
    """The table with one location to a row, if it has one to a column."""
    if len(rows) > len(_KEYS) + 1 or len(rows[0].cells) < 2:
        return None
    roles = [role(row.cells[0]) or (hinted(row.cells[0]) if reading.game else None) for row in rows]
    is_named = (
        "cost" in roles and all(kind in _KEYS for kind in roles[1:]) and roles[0] in (None, "name", *_KEYS)
    )
    is_named = is_named and all(is_number(row.cells[-1]) for row, kind in zip(rows, roles) if kind in _KEYS)
    if is_named and roles[0] is None and rows[0].cells[0] and all(map(is_number, rows[0].cells[1:])):
        return None
    is_bare = reading.game in ("box", "kbox") and len(rows) <= 2 and all(map(is_number, rows[-1].cells))
    is_bare = is_bare and (
        len(rows) == 1 or (all(map(is_name, rows[0].cells)) and not is_known_header(rows[0].cells))
    )
    if not is_named and not is_bare:
        return None
    reading.note("each column is a location")
    return [
        Row(at, list(cells), unit="location") for at, cells in enumerate(zip(*(row.cells for row in rows)), 1)
    ]


def from_rows(rows: list[Row], reading: Reading) -> Document:
    header = _has_header(rows[0].cells) if reading.header is None else reading.header
    body = rows[header:]
    if not body:
        raise BadInput(f"{rows[0].place}: there are no locations below this header")
    columns = _named_columns(rows[0], reading) if header else {}
    if "cost" not in columns:
        columns["cost"] = _only_numbers(rows, body, columns, reading)
    _add_names(columns, rows[0].cells if header else [], body, reading)
    if header:
        _add_precedence(columns, rows[0].cells, body, reading)
    kind = reading.game or _kind(columns)
    columns = _needed(columns, kind)
    body = _without_margins(body, columns, reading)
    names = _names(body, columns.get("name"), reading)
    numeric = {_KEYS[wanted]: at for wanted, at in columns.items() if wanted in _KEYS}
    values = Values(([row.cells[at] for row in body] for at in numeric.values()), reading)
    document: Document = {"game": kind}
    for key, at in numeric.items():
        document[key] = {name: values.amount(row, at) for name, row in zip(names, body)}
        is_percent = header and key in ("capture", "detection") and _PERCENT.search(rows[0].cells[at])
        if is_percent and not any("%" in row.cells[at] for row in body):
            reading.doubt(
                f"the numbers under {quoted(rows[0].cells[at])} were not divided by 100; "
                "write % after each if they are percentages, or else take it out of the name"
            )
    if "after" in columns:
        document["before"] = _all_precedence(names, rows[0].cells, body, columns)
    if header:
        _account_for_columns(rows[0], body, columns, kind, reading)
    return document


def _has_header(top: list[str]) -> bool:
    return any(map(is_name, top)) and not any(map(is_number, top)) and (is_name(top[-1]) or not top[-1])


def _named_columns(header: Row, reading: Reading) -> dict[str, int]:
    columns: dict[str, int] = {}
    chosen = _weight_column(header, reading)
    for at, name in enumerate(header.cells):
        kind = "cost" if at == chosen else role(name)
        if kind in (*_KEYS, "after") and (kind != "cost" or chosen in (None, at)):
            if kind in columns:
                both = some([header.cells[columns[kind]], name])
                hint = "; choose with --weight" if kind == "cost" else ""
                raise BadInput(f"{header.place}: two columns may hold the {kind}: {both}{hint}")
            columns[kind] = at
    if reading.game is not None:  # the user has said what to look for, so a word in the name is enough
        for kind in ("cost", "capture", "detection"):
            found = [at for at, name in enumerate(header.cells) if hinted(name) == kind]
            if len(found) == 1 and found[0] not in columns.values():
                columns.setdefault(kind, found[0])
    return columns


def _weight_column(header: Row, reading: Reading) -> int | None:
    if reading.weight is None:
        return None
    reading.used.add("weight")
    names = [name.casefold() for name in header.cells]
    if names.count(reading.weight.casefold()) != 1:
        hint = fields.nearest(reading.weight, header.cells)
        raise BadInput(f"--weight: no one column is named {quoted(reading.weight)}; {hint}")
    return names.index(reading.weight.casefold())


def _only_numbers(rows: list[Row], body: list[Row], columns: dict[str, int], reading: Reading) -> int:
    """The column of costs where none is named so."""
    top, is_headed = rows[0].cells, len(body) < len(rows)
    found = [
        at
        for at in range(bool(reading.labels), len(top))
        if at not in columns.values()
        and any(is_number(row.cells[at]) for row in body)
        and not (is_headed and (not top[at] or role(top[at]) == "name"))
    ]
    if len(found) != 1:
        raise BadInput(
            f"{rows[0].place}: cannot tell which column holds the costs; name it 'cost', "
            "or give --weight NAME, or --labels if the first column holds names"
        )
    return found[0]


def _add_names(columns: dict[str, int], top: list[str], body: list[Row], reading: Reading) -> None:
    """A column of names: the first of text, else one so called, else an index."""
    if reading.labels is False:
        return
    free = [at for at in range(len(body[0].cells)) if at not in columns.values()]
    free = [
        at
        for at in free
        if not (top and hinted(top[at]) in ("after", "before")) or all(row.cells[at] for row in body)
    ]
    called = [at for at in free if top and role(top[at]) == "name"]
    text = [at for at in free if any(is_name(row.cells[at]) for row in body)]
    first = [0] if 0 in free and (reading.labels or not top or not top[0]) else []
    by_choice = first * bool(reading.labels) + [at for at in called if at in text] + called + text + first
    if "after" in columns:  # predecessors are given by the first identifier
        by_choice = called + by_choice
    if by_choice:
        columns["name"] = by_choice[0]


def _add_precedence(columns: dict[str, int], top: list[str], body: list[Row], reading: Reading) -> None:
    """A column such as `depends on` or `successors`; with `--game prec`, any whose cells name other rows."""
    is_open = reading.game == "prec" or (reading.game is None and _kind(columns) == "box")
    if "after" in columns or not is_open or len(top) > 30:
        return
    free = [at for at in range(len(top)) if at != columns["cost"]]
    called = [at for at in free if hinted(top[at]) in ("after", "before") and at != columns.get("name")]
    found = referring(body, free)
    if found and (reading.game or found[0] in called or hinted(top[found[0]]) in ("after", "before")):
        columns["after"], columns["name"] = found
    elif called and (reading.game or len({bool(row.cells[called[0]]) for row in body}) == 2):
        columns["after"] = called[0]
    elif called and any(row.cells[called[0]] for row in body):
        reading.doubt(f"the column {quoted(top[called[0]])} was ignored; give --game prec or --game box")


def _without_margins(body: list[Row], columns: dict[str, int], reading: Reading) -> list[Row]:
    labels = [row.cells[columns["name"]] for row in body] if "name" in columns else []
    chart = Chart("", [], labels, [row.keeping([columns["cost"]]) for row in body], is_matrix=False)
    if labels:
        doubts.check(chart, reading)
    kept = {row.number for row in margins.dropped(chart, reading).body} if reading.margins else None
    return body if kept is None else [row for row in body if row.number in kept]


def _kind(columns: dict[str, int]) -> str:
    kinds = [kind for kind, column in _OWN_COLUMN.items() if column in columns]
    if len(kinds) > 1:
        raise BadInput(f"the columns fit {' and '.join(kinds)} alike; choose with --game")
    return kinds[0] if kinds else "box"


def _needed(columns: dict[str, int], kind: str) -> dict[str, int]:
    own = _OWN_COLUMN.get(kind)
    if own and own not in columns:
        raise BadInput(
            f"a table for {kind} needs a column named {'predecessors' if own == 'after' else own!r}"
        )
    return {wanted: at for wanted, at in columns.items() if wanted in ("name", "cost", "scale", own)}


def _names(body: list[Row], column: int | None, reading: Reading) -> tuple[str, ...]:
    if column is None:
        return fields.numbered(len(body))
    notes: list[str] = []
    names = fields.unique_names([str(row.cells[column]) for row in body], "names of locations", notes)
    reading.notes.update(dict.fromkeys(notes))
    return names


def _all_precedence(
    names: tuple[str, ...], top: list[str], body: list[Row], columns: dict[str, int]
) -> list[list[str]]:
    """From the column of predecessors or successors, and from its series, as in `pred 1`, `pred 2`."""
    stems = [plain(name).rstrip(" 0123456789") for name in top]
    first = columns["after"]
    for at, stem in enumerate(stems):
        if stem == stems[first] and at not in columns.values():
            columns[f"after {at}"] = at
    pairs = [
        pair
        for key, at in columns.items()
        if key.startswith("after")
        for pair in _precedence(names, body, at)
    ]
    return [pair[::-1] for pair in pairs] if hinted(top[first]) == "before" else pairs


def _precedence(names: tuple[str, ...], body: list[Row], column: int) -> list[list[str]]:
    known, pairs = set(names), []
    for name, row in zip(names, body):
        for other in named_in(row.cells[column], known):
            if other not in known:
                hint = fields.nearest(other, names)
                raise BadInput(f"{row.place_of(column)}: no location is named {quoted(other)}; {hint}")
            pairs.append([other, name])
    return pairs


def _account_for_columns(
    header: Row, body: list[Row], columns: dict[str, int], kind: str, reading: Reading
) -> None:
    """Say what each column was taken for. Numbers left over may mean that this is a matrix after all."""
    ignored = [at for at in range(len(header.cells)) if at not in columns.values()]
    check_units(header.cells, body)
    for at in ignored:
        cells = [row.cells[at] for row in body]
        is_index = (not header.cells[at] or role(header.cells[at]) == "name") or (
            at == 0 and counts_from(cells, 0, 1) and len(cells) > 2
        )
        if reading.game is None and reading.weight is None and not is_index and all(map(is_number, cells)):
            raise BadInput(
                f"{header.place}: {quoted(header.cells[columns['cost']])} suggests locations, but "
                f"the numbers in {quoted(header.cells[at])} would go unused; "
                f"give --game {kind} or --game matrix"
            )
        filled = list(filter(None, cells))
        is_sparse = (
            reading.game is None
            and 2 * len(filled) > len(cells) > len(filled)
            and all(map(is_number, filled))
        )
        is_order = kind == "prec" and (
            hinted(header.cells[at]) in ("after", "before") or plain(header.cells[at]) == "before"
        )
        if filled and (is_order or (is_sparse and not is_index)):
            reading.doubt(
                f"the column {quoted(header.cells[at])} was ignored, though it may be part of the game"
            )
    uses = ", ".join(f"{wanted.split()[0]} from {quoted(header.cells[at])}" for wanted, at in columns.items())
    left = f"; ignored {some([header.cells[at] for at in ignored])}" if ignored else ""
    reading.note(f"read as locations: {uses.replace('after from', 'precedence from')}{left}")
