"""Going on from an earlier run's certificate, and leaving certificates on the way for a later one."""

import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from certify.checker import verify
from certify.checker.certificate import Certificate, parse_certificate
from certify.checker.checking import opened, require_same_game
from certify.methods.run import Run
from certify.solving.result import Result
from certify.solving.sides import adopt_player1, adopt_player2, claim_of
from certify.solving.writing import write_certificate
from games.game import Game
from games.reading.errors import BadInput, Rejected, TooLarge

_LEAST_SECONDS = 5.0  # between two checkpoints
_MOST_SHARE = 0.1  # of the time that checkpoints may take
_LEAST_STEPS, _STEPS_A_SECOND = 5_000_000, 500_000  # a check that would take more than that share waits


def start_from(run: Run, start: object) -> None:
    """Offer both strategies of a certificate, a path to one or a result, once the checker accepts them."""
    if run.game.assumption is not None:
        raise BadInput("start: a game that rests on a user's own code has no certificate to go on from")
    try:
        with opened(start.certificate if isinstance(start, Result) else start, []) as document:
            earlier = parse_certificate(document)
        require_same_game(earlier.game, run.game.document())
        verify(earlier, run.clock.steps, "--time-limit")
        _require_fit(earlier, run.game, run.clock.steps)
    except (BadInput, Rejected) as error:
        raise BadInput(f"start: {error}") from None
    first, second = (earlier.lower, earlier.upper)[:: run.game.sign]
    adopt_player1(run, first, earlier.player1, earlier.witness)
    adopt_player2(run, second, earlier.player2)


def _require_fit(earlier: Certificate, game: Game, steps: int) -> None:
    """One game can be listed in many orders, and a witness or a row's name may depend on which."""
    if json.dumps(earlier.game.document()) != json.dumps(game.document()):
        try:
            verify(earlier._replace(game=game, ranges=None, player2_ranges=None), steps)
        except (BadInput, Rejected):
            raise BadInput(
                "the certificate lists this game in another order, on which its proof depends; "
                "give the game as it was listed then"
            ) from None


class Checkpoints:
    """An errand that now and then hands `save` a checked certificate of the bounds so far."""

    def __init__(self, run: Run, save: Callable[[dict[str, Any]], object]) -> None:
        self._run, self._save = run, save
        self._due = _LEAST_SECONDS
        self._saved: object = None

    def __call__(self) -> None:
        run, began = self._run, self._run.clock.elapsed
        if began < self._due or run.bounds == self._saved or not (run.player1 and run.player2):
            return
        with suppress(TooLarge):
            certificate = write_certificate(claim_of(run.game, run.player1, run.player2))
            steps = min(run.clock.steps, _LEAST_STEPS + int(_STEPS_A_SECOND * began))
            verify(parse_certificate(certificate), steps)
            self._save(certificate)
            self._saved = run.bounds
        self._due = run.clock.elapsed + max(_LEAST_SECONDS, (run.clock.elapsed - began) / _MOST_SHARE)
