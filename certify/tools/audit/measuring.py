"""What a strategy guarantees. Oracles only suggest replies and witnesses; trusted code values them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from operator import mul
from typing import Any, NamedTuple

from certify.families import responder_for
from certify.families.picks.replies import best_picks
from certify.methods.clock import Clock, Stop
from certify.methods.failures import note_failure
from certify.methods.run import normalised
from certify.plays import show_play
from certify.solving.checking import require_consistent
from certify.solving.result import Result
from games.game import Game, Play
from games.guarantees import ROWWISE, best_row, mixed_payoffs, player1_guarantee
from games.picks import Picks, with_rows
from games.reading import fields
from games.reading.errors import BadInput, Rejected, TooLarge
from games.reading.limits import Meter
from games.reading.numbers import Exact, abridged


class Measure(NamedTuple):
    """A strategy is `proved` to secure one payoff, and `reply` holds it to `conceded`.

    Its exact guarantee lies between the two, which are equal unless the best reply is out of reach.
    """

    proved: Fraction
    conceded: Fraction
    reply: Any
    """A play or picks in their JSON form, or a row's name; None against a strategy known only by name."""


def seconds_allowed(time_limit: object) -> float | None:
    """A user's time limit, in seconds."""
    if time_limit is None:
        return None
    return float(min(fields.nonnegative(time_limit, "time limit"), Fraction(10**9)))


def measure_player1(
    game: Game, strategy: Sequence[Fraction], seconds: float, witness: Any = None, limit: float | None = None
) -> Measure:
    """The hard side, searched for about `seconds`. A claim's own witness is used if it is sound.

    The user's whole time `limit` sets the steps that a witness may take.
    """
    weights, divisor = game.weigh(strategy)
    responder = responder_for(game, Clock(limit))
    bounds: list[Fraction] = []
    if witness is not None:
        meter = Meter(responder.clock.steps)
        with suppress(BadInput, Rejected):
            bounds.append(player1_guarantee(game, strategy, witness, meter))
        if meter.needed > meter.limit:
            note_failure("the claim's witness is too long to check here; a larger --time-limit allows more")
    responder.clock.allow(seconds)
    responder.warm_up()
    plays = []
    for allowed in dict.fromkeys((0, seconds)):  # the quickest proof is often exact already
        responder.clock.allow(allowed + 2)
        with suppress(Stop, TooLarge):
            proof = responder.prove(weights, allowed)
            plays.append(proof.play)
            bounds.append(player1_guarantee(game, strategy, proof.witness, responder.clock.meter()))
            if Fraction(responder.total(weights, proof.play), divisor) in bounds:
                break
    if not bounds:
        bounds.append(player1_guarantee(game, strategy, ROWWISE, Meter()))
    reply = game.write_play(
        min(plays or [responder.good(weights)], key=lambda play: game.sign * responder.total(weights, play))
    )
    conceded = Fraction(sum(map(mul, weights, game.raw(game.read_play(reply, "the reply")))), divisor)
    proved = max(bounds, key=lambda bound: game.sign * bound)
    require_consistent(game, *(proved, conceded)[:: game.sign])
    return Measure(proved, conceded, reply)


def measure_picks(
    game: Picks, amounts: Sequence[Exact], seconds: float, witness: Any = None, limit: float | None = None
) -> Measure:
    """The hard side, for a strategy that takes these amounts of the rows."""
    total = sum(amounts)
    strategy = normalised(amounts if total else [1] * len(amounts))
    proved, conceded, reply = measure_player1(game.inner, strategy, seconds if total else 0, witness, limit)
    return Measure(total * proved, total * conceded, reply)


def amounts_taken(game: Picks, form: object) -> list[Exact]:
    """How much of each row Player I's mix, in the form `moves`, takes on average."""
    return game.graph.expected(game.strategies.read_policy(form, "player1"), Meter(), "player1")


def measure_player2(game: Game, probabilities: Sequence[Fraction], plays: Sequence[Play]) -> Measure:
    """The easy side, for a mix of legal plays."""
    return _easy_side(game, *mixed_payoffs(with_rows(game), list(zip(probabilities, plays)), Meter()))


def _easy_side(game: Game, totals: Sequence[Exact], divisor: int) -> Measure:
    if isinstance(game, Picks):
        payoff = game.best_reply(totals, divisor, Meter())
        return Measure(payoff, payoff, best_picks(game, totals))
    payoff, row = best_row(game, totals, divisor)
    return Measure(payoff, payoff, game.rows[row])


def impossible_play(solved: Result, plays: Mapping[int, Play]) -> str | None:
    """Why one of a claim's plays is illegal, if it beats what Player I secures against every legal play."""
    game, secured = with_rows(solved.game), solved.lower if solved.game.sign > 0 else solved.upper
    shares = solved.player1 if isinstance(solved.player1, dict) else {}
    if isinstance(solved.game, Picks):
        shares = dict(zip(game.rows, amounts_taken(solved.game, solved.player1)))
    for at, play in plays.items():
        paid = sum(shares.get(row, 0) * payoff for row, payoff in zip(game.rows, game.payoffs(play)))
        if game.sign * (paid - secured) < 0:
            return (
                f"player2[{at}].play: {show_play(play)} is illegal: it pays {abridged(paid)} against a "
                f"strategy that secures {abridged(secured)} against every legal play"
            )
    return None


def measure_compact(game: Game, form: object) -> Measure:
    """The easy side, for a mix in compact form."""
    return _easy_side(game, with_rows(game).expected(form, Meter()), 1)


def measure_named(game: Game, player: int, name: str) -> Measure:
    """A strategy known by name, in a game with too many rows to list."""
    try:
        payoff = game.named_guarantee(player, name, Meter())
    except Rejected as error:  # an unknown name says nothing about whether the strategy meant is good
        raise BadInput(str(error)) from None
    return Measure(payoff, payoff, None)
