"""What all graph formats share: the choice of the root and of the edges' lengths."""

import re
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

from certify.formats.limits import check_written_size, written_size
from certify.formats.reading import Document, Reading
from games.game import counted
from games.reading import fields
from games.reading.errors import BadInput, quoted, some
from games.reading.numbers import SHORT_DECIMAL

LENGTH_NAMES = ("length", "weight", "cost")


class Edge(NamedTuple):
    """An edge as a file gives it, before one of its attributes is chosen as the length."""

    one: str
    other: str
    attributes: Mapping[str, Any]
    place: str


def weight_name(available: Collection[str], reading: Reading) -> str | None:
    """Which of the edges' attributes is the length, if any."""
    reading.used.add("weight")
    if reading.weight in available:
        return reading.weight
    for wanted in LENGTH_NAMES if reading.weight is None else (reading.weight,):
        matches = [name for name in available if name.strip().casefold() == wanted.strip().casefold()]
        if len(matches) > 1:
            raise BadInput(f"the edges have {some(matches)}; choose the length with --weight")
        if matches:
            rivals = [
                name for name in available if re.match(r"(?i)(dist|distance|len|length|km)(\b|_)", name)
            ]
            if rivals and reading.weight is None and wanted != "length":
                reading.doubt(f"{quoted(rivals[0])} may be the length; choose with --weight")
            return matches[0]
    if reading.weight is not None:
        hint = fields.nearest(reading.weight, available) if available else "they have no attributes"
        raise BadInput(f"--weight: no edge has {quoted(reading.weight)}; {hint}")
    return None


def measured(
    edges: Sequence[Edge], reading: Reading, defaults: Mapping[str, str] | None = None
) -> list[list[Any]]:
    """The edges as (from, to, length). `defaults` holds attributes for the edges that lack them."""
    available = dict.fromkeys(name for edge in edges for name in edge.attributes) | dict(defaults or {})
    name = weight_name(available, reading)
    keys = dict.fromkeys(key for edge in edges[:100] for key in edge.attributes if key not in ("id", "key"))
    values = {key: [edge.attributes.get(key) for edge in edges[:100]] for key in keys}
    if name is None:
        others = f" (--weight can name one of {some(list(available))})" if available else ""
        say = reading.doubt if any(_is_amount(x) for own in values.values() for x in own) else reading.note
        say(f"no edge has a length, weight or cost, so each has length 1{others}")
        return [[edge.one, edge.other, 1] for edge in edges]
    reading.note(f"each edge's length is its {quoted(name)}")
    usual = None
    if defaults and name in defaults:
        usual = length(defaults[name], f"the default {quoted(name)}", reading)
        check_written_size(written_size(usual) * len(edges))
    found = [[edge.one, edge.other, _length(edge, name, usual, reading)] for edge in edges]
    check_default_lengths(found, values, reading)
    return found


def check_default_lengths(edges: list[list[Any]], values: Mapping[str, list[Any]], reading: Reading) -> None:
    """Programs such as Gephi give every edge the weight 1, beside the attribute that holds its length."""
    if reading.weight is None and all(edge[2] == 1 for edge in edges):
        others = [name for name, own in values.items() if all(map(_is_amount, own)) and len(set(own)) > 1]
        if others:
            reading.doubt(
                f"every edge has length 1; --weight can name another length, such as {some(others)}"
            )


def _is_amount(x: object) -> bool:
    return isinstance(x, Real) or (
        isinstance(x, str) and bool(SHORT_DECIMAL.fullmatch(re.sub(r" ?(k?m|mi|min|h|s)$", "", x.strip())))
    )


def _length(edge: Edge, name: str, usual: Fraction | None, reading: Reading) -> Fraction:
    if name in edge.attributes:
        return length(edge.attributes[name], f"{edge.place}, {quoted(name)}", reading)
    if usual is None:
        ends = f"{quoted(edge.one)} to {quoted(edge.other)}"
        raise BadInput(f"{edge.place}: the edge from {ends} has no {quoted(name)}, though others do")
    return usual


def length(value: object, place: str, reading: Reading) -> Fraction:
    """An edge's length, checked while its place in the file is known."""
    return fields.nonnegative(reading.number(value, place) if isinstance(value, str) else value, place)


def graph_document(
    vertices: Collection[str],
    edges: list[list[Any]],
    reading: Reading,
    *,
    directed: bool = False,
    aliases: Mapping[str, str] | None = None,
) -> Document:
    """Expanding search on a graph. `aliases` gives vertices a second name, by which --root may go."""
    if not edges:
        raise BadInput("the graph has no edges")
    check_written_size(sum(len(one) + len(other) for one, other, _ in edges))
    root = _root(vertices, aliases or {}, reading)
    touched = {end for edge in edges for end in edge[:2]}
    if alone := [vertex for vertex in vertices if vertex not in touched]:
        raise BadInput(f"the graph is not connected: no edge ends at {some(alone)}")
    if directed:
        reading.note("the edges are directed in the input; each may be searched either way")
    pairs = [(one, other) if one < other else (other, one) for one, other, _ in edges if one != other]
    if loops := len(edges) - len(pairs):
        reading.note(f"ignored {counted(loops, 'edge')} from a vertex to itself")
    if repeats := len(pairs) - len(set(pairs)):
        reading.note(f"the shortest of parallel edges counts, which leaves out {counted(repeats, 'edge')}")
    return {"game": "exp", "root": root, "edges": edges}


def _root(vertices: Collection[str], aliases: Mapping[str, str], reading: Reading) -> str:
    reading.used.add("root")
    if reading.root is None:
        first = next(iter(vertices))
        alias = f" ({quoted(aliases[first])})" if aliases.get(first, first) != first else ""
        reading.note(f"the root is the first vertex, {quoted(first)}{alias}; --root chooses another")
        return first
    if reading.root in vertices:
        return reading.root
    root = fields.name(reading.root, "--root")  # which spells accents in one way
    if any(fields.name(vertex, "") == root for vertex in vertices):
        return root
    matches = [vertex for vertex, alias in aliases.items() if fields.name(alias, "") == root]
    if len(matches) > 1:
        raise BadInput(f"--root: {quoted(reading.root)} labels {some(matches)}; give one of those")
    if not matches:
        hint = fields.nearest(reading.root, [*vertices, *aliases.values()])
        raise BadInput(f"--root: no vertex is named {quoted(reading.root)}; {hint}")
    reading.note(f"the root {quoted(reading.root)} is the vertex {quoted(matches[0])}")
    return matches[0]


def check_ends(vertices: Collection[str], edges: Sequence[Edge]) -> None:
    """Refuse an edge that ends at a vertex which the file does not declare."""
    for edge in edges:
        for end in (edge.one, edge.other):
            if end not in vertices:
                raise BadInput(f"{edge.place}: an edge ends at {quoted(end)}, but no node has that id")
