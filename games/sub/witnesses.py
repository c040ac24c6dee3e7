"""Which rule bounds the weighted time of every order in SUB. docs/rules/sub.md proves each."""

from collections.abc import Sequence

from games.reading import fields
from games.reading.errors import Rejected, quoted
from games.reading.limits import Meter
from games.reading.numbers import Exact
from games.rules.set_orders import least_time
from games.sub import area, boxes, lines
from games.sub.functions import Concave, Coverage, SetFunction

MAX_CHOSEN = 22


def bound(function: SetFunction, weights: Sequence[int], witness: object, meter: Meter) -> Exact:
    """What the witness proves, or without one the exact optimum."""
    if witness is None:
        return _optimum(function, weights, meter)
    rule = fields.rule_name(witness, "witness")
    if rule == "boxes":
        return boxes.bound(function, weights, witness, meter)
    if rule == "area" and isinstance(function, Concave):
        fields.record(witness, "witness", ("rule",))
        return area.bound(function, weights, meter)
    if rule == "lines" and isinstance(function, Concave):
        return lines.bound(function, weights, witness, meter)
    if rule == "prec" and isinstance(function, Coverage):
        inner = fields.record(witness, "witness", ("rule", "witness"))["witness"]
        meter.spend(50 * function.steps, "witness")
        return function.as_prec.bound([*weights, *[0] * len(function.elements)], inner, meter)
    raise Rejected(f"witness.rule: there is no rule {quoted(rule)} for a {function.form} function")


def _optimum(function: SetFunction, weights: Sequence[int], meter: Meter) -> Exact:
    chosen = [location for location, weight in enumerate(weights) if weight]
    refusal = f"player1: the sets of {len(chosen):,} locations are too many for the exact rule"
    meter.hold(1 << len(chosen), 1 << MAX_CHOSEN, refusal)
    meter.spend(function.steps + (1 << len(chosen)), "player1")
    return least_time([weights[at] for at in chosen], function.restricted(chosen), meter)
