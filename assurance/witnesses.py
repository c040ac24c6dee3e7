"""Random witnesses of every rule, from the specifications alone. Many are wrong, as they should be."""

from fractions import Fraction
from random import Random
from typing import Any

from tests import brute

Json = Any


def random_witness(draw: Random, game: Json, names: list[str], player1: Json = None) -> Json:
    """A witness for a game file whose locations are `names`. It may be made to suit Player I's strategy."""
    if draw.random() < 0.1:
        return draw.choice([None, {"rule": "rowwise"}])
    match game["game"]:
        case "prec":
            return _prec(draw, names, game["before"])
        case "sub" if "concave" in game["function"] and draw.random() < 0.8:
            witness = random_lines(draw, game, player1 or {})
            return _spoilt_lines(draw, witness) if draw.random() < 0.15 else witness
        case "sub":
            return _sub(draw, names, game["function"])
        case "exp":
            return _exp(draw, names, game["root"])
        case "hspe" if draw.random() < 0.5:
            return {"rule": "grid", "step": str(Fraction(draw.randint(1, 9), draw.randint(1, 4)))}
        case "hspe":
            return {"rule": "cases", "splits": _tree(draw, lambda: draw.choice(names), lambda: None)}
        case "kbox":
            return {"rule": "proportional"}
        case "decisions":
            return draw.choice([None, None, {"rule": "rowwise"}])
        case "model":
            return _derivation(draw, names, len(game["constraints"]))
        case "overlook":
            return {"rule": "looks", "count": draw.randint(0, 30), "bits": draw.randint(0, 40)}
    return None


def _some(draw: Random, names: list[str], least: int = 0) -> list[str]:
    return draw.sample(names, draw.randint(least, len(names)))


def _tree(draw: Random, split: Any, leaf: Any) -> list[Json]:
    nodes, unfinished = [], 1
    while unfinished:
        is_split = len(nodes) < 6 and draw.random() < 0.45
        nodes.append(split() if is_split else leaf())
        unfinished += 1 if is_split else -1
    return nodes


def _prec(draw: Random, names: list[str], arcs: list[list[str]]) -> Json:
    def leaf() -> Json:
        rule = draw.choice(["shifts", "multipliers", "sets"])
        if rule == "sets":
            return {"rule": rule, "time": f"{draw.randint(0, 60)}/3"}
        chosen = [draw.choice(arcs) for _ in range(draw.randint(0, 2) if arcs else 0)]
        lines = [
            [draw.choice(names)] * (rule == "multipliers") + [*arc, draw.randint(0, 9)] for arc in chosen
        ]
        return {"rule": rule, "denominator": draw.randint(1, 40), rule: lines}

    def spectral() -> Json:
        pairs = [*arcs, *([name, name] for name in names), draw.choices(names, k=2)]
        shares = [[*pair, draw.randint(0, 9)] for pair in pairs if draw.random() < 0.6]
        vectors = {
            name: [draw.randint(-4, 4) for _ in range(draw.randint(0, 2))] for name in _some(draw, names)
        }
        given = {"shares": shares, "vectors": vectors, "bend": f"{draw.randint(0, 8)}/4"}
        return {
            "rule": "spectral",
            "denominator": draw.randint(1, 12),
            **given,
            "rest": draw.choice([None, leaf()]),
        }

    if draw.random() < 0.3:
        return spectral()
    if len(names) > 1 and draw.random() < 0.4:
        return {"rule": "cases", "cases": _tree(draw, lambda: draw.sample(names, 2), leaf)}
    return leaf()


def _sub(draw: Random, names: list[str], function: Json) -> Json:
    if "concave" in function and draw.random() < 0.5:
        return {"rule": "area"}
    if "coverage" in function and draw.random() < 0.5:
        return {"rule": "prec", "witness": draw.choice([None, _prec(draw, names, [])])}
    count = draw.randint(1, 3)
    orders = [{"probability": f"1/{count}", "order": _some(draw, names)} for _ in range(count)]
    return {"rule": "boxes", "orders": orders}


def _least_time(game: Json, player1: Json) -> Fraction:
    """The best order's time in a `sub` game, with the weights scaled to sum to 1."""
    names, plays = brute.table({"game": "sub", "function": game["function"]})
    scale, weights = brute.named(game.get("scale") or [1] * len(names), names), {}
    for name in names:
        divisor = min(times[name] for _, times in plays) if game.get("regret") else 1
        weights[name] = Fraction(player1.get(name, 0)) * scale[name] / divisor if divisor else 0
    if not any(weights.values()):
        weights = dict.fromkeys(names, Fraction(1))
    return min(sum(weights[name] * times[name] for name in names) for _, times in plays) / sum(
        weights.values()
    )


def random_lines(draw: Random, game: Json, player1: Json) -> Json:
    """A valid witness. With a time just above the optimum, a test that drops too much gives a false bound."""
    least, names = _least_time(game, player1), list(brute.named(game["function"]["costs"]))
    hair, most = Fraction(1, 10**30), draw.choice([0, 1, 2, 4]) * least / len(names)
    time = draw.choice([*[least + hair] * 9, least, least * draw.randint(90, 130) / 100, 2 * least + 1])
    prices = [str(most * draw.randint(10, 12) / 12) for _ in names]  # even prices keep the chords tight
    return {
        "rule": "lines",
        "time": str(time),
        "cells": draw.choice([*range(1, 13), 100]),
        "prices": draw.choice([prices, dict(zip(draw.sample(names, len(names)), prices))]),
    }


def _spoilt_lines(draw: Random, witness: Json) -> Json:
    count = len(witness["prices"])
    faults = {
        "time": ["-1/3", None, [1]],
        "cells": [0, -1, "3/2", 10**9 + 7, None, True],
        "prices": [[], {}, None, [1] * (count + 1), [0] * (count - 1), [-1] * count, {"nowhere": 1}],
        "price": [0],
    }
    key = draw.choice(list(faults))
    if draw.random() < 0.2:
        return {other: value for other, value in witness.items() if other != key}
    return witness | {key: draw.choice(faults[key])}


def _exp(draw: Random, names: list[str], root: str) -> Json:
    def moat() -> Json:
        inside = _some(draw, names, 1)
        outside = [root, *(name for name in names if name not in inside)]
        return [draw.randint(0, 3), draw.choice(inside), draw.choice([inside, outside])]

    def dual(until: int) -> Json:
        steps = [[draw.choice(names), draw.randint(0, 30)] for _ in range(draw.randint(1, 6))]
        return {"price": draw.randint(1, 90), "until": until, "steps": steps}

    def toll(parts: list[list[str]]) -> Json:
        own = [draw.randrange(len(parts)) for _ in range(draw.randint(1, 3))]
        inside = [name for name in names if any((name in parts[at]) != (root in parts[at]) for at in own)]
        return [draw.randint(0, 3), {draw.choice(inside or names): at for at in own}]

    rule, unit = (
        draw.choice(["prim", "sets", "moats", "moats", "prizes", "prizes", "tolls", "tolls", "tolls"]),
        f"1/{draw.randint(1, 3)}",
    )
    if rule == "sets":
        return {"rule": rule, "time": f"{draw.randint(0, 60)}/3"}
    if rule == "tolls":
        parts, time = [moat()[2] for _ in range(3)], draw.choice([{}, {"time": f"{draw.randint(0, 60)}/3"}])
        tolls = [toll(parts) for _ in range(draw.randint(0, 4))]
        return {"rule": rule, "unit": f"1/{draw.randint(1, 20)}", "parts": parts, "tolls": tolls, **time}
    if rule == "moats":
        targets = {name: [moat() for _ in range(draw.randint(0, 2))] for name in _some(draw, names)}
        return {"rule": rule, "unit": unit, "targets": targets}
    if rule == "prizes":
        return {"rule": rule, "unit": unit, "duals": list(map(dual, sorted(draw.sample(range(40), 3))))}
    return {"rule": rule}


def _derivation(draw: Random, names: list[str], known: int) -> Json:
    def combination() -> Json:
        uses = [[draw.randrange(known), draw.randint(-3, 3)] for _ in range(min(draw.randint(0, 2), known))]
        return {"over": draw.choice([0, 1, 1, 1, 2, 3]), "from": uses}

    cuts = []
    for _ in range(draw.choice([0, 0, 1, 2])):
        terms = {name: draw.choice([-2, -1, 1, 1, 2, "1/2"]) for name in _some(draw, names, 1)[:2]}
        cuts.append({"terms": terms, "min": draw.randint(-3, 1), **combination()})
        known += 1
    cases = _tree(draw, lambda: {"split": draw.choice(names), "at": draw.randint(-1, 2)}, combination)
    return {"rule": "derivation", "total": draw.choice([1, 2, 6, 60, "1/2"]), "cuts": cuts, "cases": cases}
