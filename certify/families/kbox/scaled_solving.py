"""k objects under regret or a scale. With many boxes, the Hider is kept to those that can be proved."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import prod
from typing import cast

from certify.families.kbox.float_replies import FloatOrders
from certify.families.kbox.replies import KBoxResponder
from certify.methods.clock import NO_PROOF, Clock, Stop
from certify.methods.exact.column_generation import ColumnGeneration
from certify.methods.floats import integer_shares
from certify.methods.run import Run, normalised
from certify.methods.scaled_responder import ScaledResponder
from games.game import Play
from games.kbox import KBox
from games.scaled import Scaled

_SUBGAME_BOXES = 14
_STARTS = 8
_CLEARLY_LESS = 1 - Fraction(1, 10**8)


def solve_scaled(run: Run, game: KBox) -> None:
    """Leave optimal strategies in `run`, or raise Stop with the best ones found."""
    columns = ColumnGeneration(run)
    if len(game.costs) > _SUBGAME_BOXES:
        _offer_proportional(run, game, range(len(game.costs)))
        columns.converge(run.clock.remaining / 2, prove=False)
        ranked = _by_use(run, game, integer_shares(columns.centre))
        for quarter in range(1, 4):
            _offer_proportional(run, game, ranked[: max(game.objects, len(ranked) * quarter // 4)])
        _offer_subgame(run, game, sorted(ranked[:_SUBGAME_BOXES]))
        _converge(run, cast(KBoxResponder, cast(ScaledResponder, run.responder).plain), columns)
    columns.solve()


def _converge(run: Run, plain: KBoxResponder, columns: ColumnGeneration) -> None:
    """Offer the floats' Hider, on the boxes that she uses most. Stop unless she can be proved on all."""
    game, clock = plain.game, run.clock
    columns.price = partial(_price, columns, plain.floats, 0)
    columns.converge(clock.remaining / 2, prove=False)
    weight, most = sum(run.game.weigh(normalised(_shares(columns)))[0]), 0
    while most < len(game.costs) and plain.is_in_reach(most + 1, weight, clock.remaining / 2):
        most += 1
    columns.price = partial(_price, columns, plain.floats, most)
    columns.converge(clock.remaining / 2, prove=False)
    ranked = _by_use(run, game, shares := _shares(columns))
    inside = set(ranked[:most])
    if any(kept := [share * inside.issuperset(game.sets[row]) for row, share in zip(run.game.kept, shares)]):
        run.prove_player1(kept, clock.remaining)
    run.tick()
    if len(ranked) > most:
        columns.converge(prove=False)
        raise Stop(NO_PROOF)


def _shares(columns: ColumnGeneration) -> list[int]:
    return integer_shares(columns.centre if columns.solution is None else columns.solution.player1, 30)


def _price(columns: ColumnGeneration, floats: FloatOrders, whole: int, weights: Sequence[int]) -> Play:
    """Improve the pool's best plays. If none then beats them, try all orders of up to `whole` boxes."""
    lifted, total = columns.game.lift(weights), partial(columns.run.responder.total, weights)
    plays = list(columns.pool)
    known = [plays[at] for at in columns.totals(weights).argsort(kind="stable")[:_STARTS]]
    for start in (*known, None):
        if total(play := floats.order(lifted, start)) < total(known[0]) * _CLEARLY_LESS:
            return play
    return floats.order(lifted, known[0], whole)


def _by_use(run: Run, game: KBox, shares: Sequence[int]) -> list[int]:
    """The boxes that the Hider uses, the most used first."""
    use = [0] * len(game.costs)
    for row, share in zip(run.game.kept, shares):
        for box in game.sets[row]:
            use[box] += share
    return sorted((box for box, total in enumerate(use) if total), key=use.__getitem__, reverse=True)


def _offer_proportional(run: Run, game: KBox, boxes: Sequence[int]) -> None:
    """The Hider whose weights are those of the plain game's optimum on these boxes, nearly."""
    inside, shares = set(boxes), []
    for row, unit in zip(run.game.kept, run.game.units):
        counts = unit and inside.issuperset(game.sets[row])
        shares.append(prod(game.raw_costs[box] for box in game.sets[row]) / unit if counts else 0)
    if top := max(shares):
        run.offer_player1([-(-share * 2**64 // top) for share in shares], {"rule": "proportional"})
    run.tick()


def _offer_subgame(run: Run, game: KBox, boxes: list[int]) -> None:
    """The best Hider who keeps to these boxes, or a good one."""
    inside, units = set(boxes), dict(zip(run.game.kept, run.game.units))
    rows = [row for row, hidden in enumerate(game.sets) if inside.issuperset(hidden)]
    if not rows:
        return
    small = KBox([game.raw_costs[box] for box in boxes], game.objects)
    plain = KBoxResponder(small, Clock(run.clock.remaining / 2))
    inner = Run(ScaledResponder(Scaled(small, [units.get(row, 0) for row in rows]), plain))
    with suppress(Stop):
        ColumnGeneration(inner).solve()
    if inner.player1 is not None:
        shares = dict(zip(rows, inner.player1.strategy))
        if any(lifted := [shares.get(row, 0) for row in run.game.kept]):
            run.prove_player1(lifted, 1)
    run.tick()
