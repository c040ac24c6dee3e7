"""Helpers for the tests of PREC and SUB."""

import random
from fractions import Fraction

from hypothesis import strategies as st

import games
from certify.families import responder_for
from certify.testing import game_files
from games.reading.limits import Meter
from tests import brute


@st.composite
def weighted(draw, *kinds, min_size=1, max_size=6):
    """A plain game file, and integer weights that are not all 0."""
    document = draw(game_files(*kinds, min_size=min_size, max_size=max_size, regret=False, scale=False))
    size = len(games.from_document(document).rows)
    weights = st.lists(st.integers(0, 9) | st.integers(0, 10**30), min_size=size, max_size=size)
    return document, draw(weights.filter(any))


def optimum(document, weights):
    """The least weighted raw payoff, by listing every play."""
    game = games.from_document(document)
    return brute.player1_guarantee(document, dict(zip(game.rows, weights))) / game.unit


def oracles(document):
    game = games.from_document(document)
    return game, responder_for(game)


def legal_total(responder, weights, play):
    """The play's weighted payoff, after the game has accepted it as legal."""
    return responder.total(weights, responder.game.read_play(responder.game.write_play(play), "play"))


def proved(game, weights, witness):
    return Fraction(game.bound(weights, witness, Meter()))


def random_prec(seed, count, arcs):
    source = random.Random(seed)
    before = [[str(at) for at in sorted(source.sample(range(1, count + 1), 2))] for _ in range(arcs)]
    return {"game": "prec", "costs": [source.randint(1, 9) for _ in range(count)], "before": before}


def random_coverage(seed, count, elements, size):
    source = random.Random(seed)
    covers = {f"s{at}": [f"e{e}" for e in source.sample(range(elements), size)] for at in range(count)}
    return {"game": "sub", "function": {"coverage": covers}}


def without_exact_rule(monkeypatch):
    """Make every game look too large for the dynamic programme, so that witnesses must do the work."""
    for name in ("prec.replies.PrecResponder", "sub.replies.SubResponder"):
        monkeypatch.setattr(f"certify.families.{name}.exact_steps", lambda self, weights: 10**12)


def random_concave(seed, count, pieces, top, least=1):
    """Some slopes may be equal or 0, and the curve may end before the costs do."""
    source = random.Random(seed)
    costs, corners = [source.randint(least, top) for _ in range(count)], [[0, 0]]
    for slope in sorted((source.randint(least, 4 * pieces) for _ in range(pieces)), reverse=True):
        width = source.randint(1, 1 + 2 * sum(costs) // pieces)
        corners.append([corners[-1][0] + width, corners[-1][1] + slope * width])
    return {"game": "sub", "function": {"concave": corners, "costs": costs}}
