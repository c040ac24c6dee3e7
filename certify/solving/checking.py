"""From a run, finished or cut short, to a result that the checker has accepted."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from certify.checker import Proved, verify
from certify.checker.certificate import Certificate, parse_certificate
from certify.collector import paused_collector
from certify.methods.clock import NO_PROOF, Stop
from certify.methods.failures import noting
from certify.methods.run import Progress, Run, Side
from certify.solving.result import Result
from certify.solving.sides import claim_of
from certify.solving.writing import ample_steps, steps_notes, write_certificate
from games.game import Game
from games.guarantees import ROWWISE
from games.reading.errors import BadInput, TooLarge

_GRACE_SECONDS = 2.0

_Checked = tuple[Certificate, dict[str, Any] | None, Proved]


def search(run: Run, method: Callable[[Run], None]) -> str:
    """Run a method until it ends, stops or is interrupted. Returns the reason."""
    try:
        method(run)
    except Stop as stop:
        return stop.reason
    except KeyboardInterrupt:
        return "interrupted"
    return "method finished"


def conclude(
    run: Run, method: str, reason: str, trace: tuple[Progress, ...] = (), *, ranges: bool = False
) -> Result:
    """Check the run's best strategies as their certificate holds them. A solver's fault raises Rejected."""
    deadline, claim = run.clock.deadline, claim_of(run.game, *_sides(run))
    run.clock.deadline = deadline
    require_consistent(run.game, claim.lower, claim.upper)
    claim, document, proved = (ranges and _checked_with_ranges(run, claim)) or _checked(run, claim)
    if claim.lower != claim.upper and reason == NO_PROOF and run.clock.room < run.clock.steps:
        run.notes.append("a longer proof might not fit in half of this machine's memory, whatever the time")
    steps = ample_steps(proved.steps)
    return Result(
        game=run.game,
        lower=claim.lower,
        upper=claim.upper,
        player1=claim.player1,
        player2=claim.player2,
        method=method,
        rounds=run.rounds,
        reason=None if claim.lower == claim.upper else reason,
        certificate=document,
        ranges=proved.ranges,
        player2_ranges=proved.player2_ranges,
        steps=steps,
        notes=(*run.game.notes, *run.notes, *(steps_notes(steps) if document else ())),
        trace=(*trace, Progress(run.rounds, claim.lower, claim.upper)),
    )


@paused_collector()
def _checked(run: Run, claim: Certificate) -> _Checked:
    document = write_certificate(claim) if claim.game.assumption is None else None
    stated = claim if document is None else parse_certificate(document)
    return claim, document, verify(stated, run.clock.steps, "--time-limit")


def _checked_with_ranges(run: Run, claim: Certificate) -> _Checked | None:
    """None, with a note, if the ranges are out of reach. The value must not be lost for their sake."""
    from certify.solving.ranges import with_ranges

    try:
        if claim.lower != claim.upper:
            raise Stop("they need the exact value")
        with noting([]):  # floats often fail on a set with no interior, and exact pivots make that good
            return _checked(run, with_ranges(run, claim))
    except (Stop, TooLarge, KeyboardInterrupt) as error:
        run.notes.append(f"the ranges were not found: {str(error) or 'interrupted'}")
        return None


def require_consistent(game: Game, lower: Fraction | None, upper: Fraction | None) -> None:
    """Bounds that cross refute a game's assumption, and any verdict would follow from them."""
    if game.assumption is not None and lower is not None and upper is not None and lower > upper:
        raise BadInput(f"the bounds contradict each other, so this assumption is false: {game.assumption}")


def _sides(run: Run) -> tuple[Side, Side]:
    """The best strategies, with simple ones standing in where the run ended before it had any."""
    run.clock.allow(_GRACE_SECONDS)
    while run.player1 is None:
        uniform = [1] * len(run.game.rows)
        try:
            run.prove_player1(uniform, 0)
        except (Stop, TooLarge):
            run.offer_player1(uniform, dict(ROWWISE))
    while run.player2 is None:
        run.offer_player2({run.responder.good(run.game.weigh([1] * len(run.game.rows))[0]): 1})
    return run.player1, run.player2
