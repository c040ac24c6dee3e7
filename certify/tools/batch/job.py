"""One game of a batch: read it, then check its earlier certificate or solve it."""

import json
import os
import tempfile
import time
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any

from certify.checker import verify
from certify.checker.certificate import Certificate, parse_certificate
from certify.formats import load
from certify.methods.clock import Clock
from certify.methods.options import read_options
from certify.solving import solve
from certify.solving.result import Result
from certify.solving.writing import ample_steps, steps_notes, write_certificate
from certify.tools.audit import audit
from certify.tools.batch.messages import Job, Outcome
from certify.tools.batch.summary import Row
from games.game import Game
from games.reading.errors import BadInput, Rejected, TooLarge
from games.reading.numbers import exact, write_decimal, write_number
from games.reading.text import decode, parse_json


def run_job(job: Job) -> Outcome:
    """The outcome, which for any failure is a row that says what it was."""
    started = time.monotonic()
    try:
        outcome = _settle(job, _load(job))
    except BadInput as error:
        outcome = Outcome(Row(job.file, "error", reason=str(error)))
    except MemoryError:
        outcome = Outcome(Row(job.file, "error", reason="out of memory"))
    except Exception as error:  # a fault of ours must not cost the other games either
        outcome = Outcome(Row(job.file, "error", reason=f"internal error: {type(error).__name__}: {error}"))
    return outcome._replace(row=outcome.row._replace(seconds=round(time.monotonic() - started, 3)))


def _load(job: Job) -> Game:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "game" + os.path.splitext(job.file)[1][:20])
        copy.write_bytes(job.content)
        try:
            return load(copy, **job.reading)
        except BadInput as error:
            raise BadInput(str(error).removeprefix(f"{copy}: ")) from None


def _settle(job: Job, game: Game) -> Outcome:
    notes: list[str] = []
    earlier, steps = _checked(job, game, notes)
    # A run too short for the earlier proof could only replace it by a weaker one.
    if earlier and (_is_finished(job, earlier) or (_is_exact(job.options) and steps > _steps(job.options))):
        verdict = None if _is_exact(job.options) else _audited(job, game, earlier)
        if verdict != "false":
            return Outcome(_resumed(job, game, earlier, steps)._replace(guarantee=verdict))
        earlier = None  # only a run knows whether it got far enough to promise anything
        notes.append("solved again: a strategy of the earlier certificate is not within the method's factor")
    # The other methods are asked for their own strategies, so only `exact` goes on from the earlier ones.
    start = write_certificate(earlier) if earlier and _is_exact(job.options) else None
    result = solve(game, **job.options, start=start, cores=1)
    if earlier:
        again = (
            "went on from the earlier certificate, which"
            if start
            else "solved again: the earlier certificate"
        )
        notes.append(f"{again} was not made under these options")
    row = _row(job, game, result.lower, result.upper, [*result.notes, *notes])
    row = row._replace(reason=result.reason, method=result.method, rounds=result.rounds)
    return Outcome(row._replace(guarantee=_verdict(result)), result.certificate, solved=True)


def _checked(job: Job, game: Game, notes: list[str]) -> tuple[Certificate | None, int]:
    """The earlier certificate, if it is sound and is about this very game; and the steps that it takes."""
    if job.earlier is None:
        return None, 0
    claim = None
    try:
        claim = parse_certificate(parse_json(decode(job.earlier, [])))
        if json.dumps(claim.game.document()) == json.dumps(game.document()):
            return claim, verify(
                claim, max(map(_steps, (job.options, job.earlier_options))), "--time-limit"
            ).steps
        notes.append("solved again: the earlier certificate is of another game")
    except (BadInput, Rejected) as error:
        if claim and isinstance(error, TooLarge):  # it may be sound, and the work of hours
            raise TooLarge(f"the earlier certificate was kept, but not checked: {error}") from None
        notes.append(f"solved again: the earlier certificate does not check ({error})")
    return None, 0


def _steps(options: object) -> int:
    """The checker's limit in a run with these options, which may come from a damaged journal."""
    with suppress(BadInput):
        if isinstance(options, dict):
            return Clock(read_options(time_limit=options.get("time_limit")).time_limit).steps
    return Clock().steps


def _recorded(job: Job, earlier: Certificate) -> Row | None:
    """The journal's row, if it tells of this certificate."""
    row = job.earlier_row
    bounds = write_number(earlier.lower), write_number(earlier.upper)
    return row if row and (row.lower, row.upper) == bounds else None


def _is_finished(job: Job, earlier: Certificate) -> bool:
    """Whether the certificate is all that the options ask for, or all that they gave before."""
    recorded = _recorded(job, earlier)
    if recorded and recorded.reason != "interrupted" and job.earlier_options == job.options:
        return True
    return _is_exact(job.options) and _meets_gap(job, earlier)


def _audited(job: Job, game: Game, earlier: Certificate) -> str:
    """Whether both earlier strategies are within the factor that the method promises."""
    from certify.solving.verdicts import promised_factor  # NumPy loads only if needed

    factor = promised_factor(game, read_options(**job.options))
    claim = write_certificate(earlier) | {"factor": factor}
    return audit(game, claim, time_limit=job.options.get("time_limit")).verdict


def _is_exact(options: dict[str, Any]) -> bool:
    return bool(options.get("method", "exact") == "exact")


def _meets_gap(job: Job, earlier: Certificate) -> bool:
    gap = exact(job.options.get("gap") or 0, "gap")
    return earlier.upper - earlier.lower <= gap * min(abs(earlier.lower), abs(earlier.upper))


def _resumed(job: Job, game: Game, earlier: Certificate, steps: int) -> Row:
    """Bounds come from the checker; the journal adds only how they were found."""
    notes = [*game.notes, *steps_notes(ample_steps(steps))]
    row = _row(job, game, earlier.lower, earlier.upper, notes)._replace(resumed=True)
    reason = "an earlier run's bounds"
    if recorded := _recorded(job, earlier):
        row = row._replace(method=recorded.method, rounds=recorded.rounds)
        reason += f" (it recorded: {recorded.reason})"
    return row._replace(reason=None if row.status == "optimal" else reason)


def _row(job: Job, game: Game, lower: Fraction, upper: Fraction, notes: list[str]) -> Row:
    return Row(
        job.file,
        "optimal" if lower == upper else "bounded",
        value=write_number(lower) if lower == upper else None,
        lower=write_number(lower),
        upper=write_number(upper),
        lower_decimal=write_decimal(lower),
        upper_decimal=write_decimal(upper),
        game=game.describe(),
        notes="; ".join(notes) or None,
    )


def _verdict(result: Result) -> str | None:
    """The worse of the two players' verdicts."""
    if result.guarantee is None:
        return None
    verdicts = result.guarantee.player1, result.guarantee.player2
    return min(verdicts, key=("fails", "undecided", "holds").index)
