"""`certify.audit`: measure the strategies, bound the value as far as need be, and give the verdict."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeVar

from certify.checker.certificate import Choice
from certify.families import family_of
from certify.methods.clock import Clock, Stop
from certify.methods.failures import noting
from certify.methods.run import DEFAULT_TIME_LIMIT, Progress
from certify.solving import solve
from certify.solving.checking import require_consistent
from certify.solving.result import Result
from certify.solving.writing import steps_notes
from certify.tools.audit import wording
from certify.tools.audit.claims import (
    Claim,
    is_compact,
    opened,
    read_claim,
    read_player1,
    read_player2,
    with_peers,
)
from certify.tools.audit.measuring import (
    Measure,
    amounts_taken,
    impossible_play,
    measure_compact,
    measure_named,
    measure_picks,
    measure_player1,
    measure_player2,
    seconds_allowed,
)
from certify.tools.audit.outcome import Audit, Finding, Reply, Simplified
from certify.tools.audit.parts import (
    Interval,
    Part,
    intersection,
    judge,
    proved_by,
    strategy_part,
    value_part,
    within,
)
from certify.tools.audit.policies import Moves, read_moves, simple_moves
from certify.tools.audit.shares import simple_neighbours
from games.game import Game, Play
from games.picks import Picks
from games.reading.errors import BadInput, Rejected, TooLarge, UnknownName
from games.rules.decision_files import Strategies

T = TypeVar("T")

_COURTESY_SECONDS = 2.0  # spent on each extra, the exact value or simple fractions, once the verdict is clear


def audit(game: Game, claim: Any, *, time_limit: Any = None) -> Audit:
    """Judge strategies or a value that came from elsewhere. The verdicts "holds" and "false" are proved.

    Args:
        game: A game. It may also be one of OpenSpiel's or pygambit's.
        claim: A dict, a path, a result or a certificate. It may also be an OpenSpiel policy, which claims
            that both its strategies are optimal.
        time_limit: A claim that so many seconds do not settle is "undecided".

    Raises:
        BadInput: The claim cannot be understood.
    """
    notes: list[str] = []
    seconds = seconds_allowed(time_limit)
    game, claim = with_peers(game, claim)
    with noting(notes):
        with opened(claim, notes) as document:
            inquiry = _Inquiry(game, read_claim(game, document, notes), seconds, notes)
            inquiry.measure()
        inquiry.bound_value()
        return inquiry.outcome()


class _Illegal(Exception):
    """What the claim gives is no strategy of this game."""


def _legal(read: Callable[..., T], *arguments: Any) -> T:
    """Read a strategy. A rejection anywhere else is an oracle's fault, and says nothing about the claim."""
    try:
        return read(*arguments)
    except UnknownName as error:  # a misspelling says nothing about the strategy that was meant
        raise BadInput(str(error)) from None
    except Rejected as error:
        raise _Illegal(str(error)) from None


class _Strategy(NamedTuple):
    """One player's strategy, measured. `neighbours` yields simpler ones, each in a result's form."""

    sign: int
    measure: Measure
    neighbours: Callable[[], Iterator[tuple[Any, Measure]]] = lambda: iter(())


class _Inquiry:
    def __init__(self, game: Game, claim: Claim, seconds: float | None, notes: list[str]) -> None:
        self.game, self.claim, self.seconds, self.notes = game, claim, seconds, notes
        self.clock = Clock(DEFAULT_TIME_LIMIT if seconds is None else seconds)
        self.strategies: dict[str, _Strategy] = {}
        self.illegal: dict[str, str] = {}
        self.parts: dict[str, Part] = {}
        self.changes = list(claim.changes)
        self.doubtful: dict[int, Play] = {}
        """The claim's plays, by position, that a user's game cannot tell from illegal ones."""
        self.value = Interval()
        """Where the value is proved to lie."""

    def measure(self) -> None:
        """Turn the claim into parts."""
        claim = self.claim
        bounds = {1: claim.lower, -1: claim.upper}
        for subject, read in (("player2", self._player2), ("player1", self._player1)):
            try:
                if (written := getattr(claim, subject)) is not None:
                    found = self.strategies[subject] = read(written)
                    self.parts[subject] = self._part(found.measure, found.sign)
                    if subject == "player1" or not self.doubtful:
                        self._confine(proved_by(found.measure, found.sign))
                    del bounds[found.sign]
            except _Illegal as error:
                self.illegal[subject] = str(error)
        if claim.value is not None:
            self.parts["value"] = value_part(within(claim.value, claim.factor or Fraction(1)))
        if bounds.get(1) is not None:
            self.parts["lower"] = value_part(Interval(low=claim.lower))
        if bounds.get(-1) is not None:
            self.parts["upper"] = value_part(Interval(high=claim.upper))

    def _confine(self, bounds: Interval) -> None:
        self.value = intersection([self.value, bounds])
        require_consistent(self.game, *self.value)

    def _part(self, measure: Measure, sign: int) -> Part:
        return strategy_part(measure, sign, self.claim.factor, self._bound(sign))

    def _bound(self, sign: int) -> Fraction | None:
        return self.claim.lower if sign > 0 else self.claim.upper

    def _player1(self, written: Any) -> _Strategy:
        game = self.game
        if isinstance(written, str):
            return _Strategy(game.sign, _legal(measure_named, game, 1, written))
        if isinstance(game, Picks):
            return self._picks(game, written)
        shares = _legal(read_player1, game, written)
        self.changes += shares.repairs

        def neighbours() -> Iterator[tuple[Any, Measure]]:
            for simple in self._briefly(simple_neighbours(shares)):
                named = {row: share for row, share in zip(game.rows, simple) if share}
                yield named, measure_player1(game, simple, min(_COURTESY_SECONDS, self.clock.remaining))

        return _Strategy(
            game.sign, self._hard_side(partial(measure_player1, game, shares.probabilities)), neighbours
        )

    def _picks(self, game: Picks, written: Any) -> _Strategy:
        def measure(moves: Moves) -> Measure:
            return self._hard_side(partial(measure_picks, game, _legal(amounts_taken, game, moves.form)))

        return self._by_moves(game.strategies, written, "player1", measure)

    def _by_moves(
        self, strategies: Strategies, written: Any, place: str, measure: Callable[[Moves], Measure]
    ) -> _Strategy:
        moves = _legal(read_moves, strategies, written, place)
        self.changes += moves.repairs

        def neighbours() -> Iterator[tuple[Any, Measure]]:
            for simple in self._briefly(simple_moves(moves)):
                with suppress(TooLarge):
                    yield strategies.write_policy(strategies.read_policy(simple.form, place)), measure(simple)

        return _Strategy(self.game.sign * (1 if place == "player1" else -1), measure(moves), neighbours)

    def _hard_side(self, measured: Callable[[float, Any, float | None], Measure]) -> Measure:
        # A witness that already proves the claimed bound leaves nothing to search for.
        measure = measured(0, self.claim.witness, self.seconds)
        if measure.proved != measure.conceded and not self._holds(measure, self.game.sign):
            measure = measured(self.clock.remaining / 3, self.claim.witness, self.seconds)
        return measure

    def _holds(self, measure: Measure, sign: int) -> bool:
        value = intersection([self.value, proved_by(measure, sign)])
        return judge([self._part(measure, sign)], value) == "holds"

    def _player2(self, written: Any) -> _Strategy:
        game = self.game
        if isinstance(written, str):
            return _Strategy(-game.sign, _legal(measure_named, game, 2, written))
        if isinstance(written, Mapping) and (strategies := family_of(game).graph_strategies(game.base, 2)):
            return self._by_moves(
                strategies, written, "player2", lambda moves: _legal(measure_compact, game, moves.form)
            )
        if is_compact(game, written):
            return _Strategy(-game.sign, _legal(measure_compact, game, written))
        shares, plays = _legal(read_player2, game, written)
        self.changes += shares.repairs
        vouches_for = family_of(game).vouches_for
        self.doubtful = {at: play for at, play in enumerate(plays) if not vouches_for(game.base, play)}

        def neighbours() -> Iterator[tuple[Any, Measure]]:
            for simple in self._briefly(simple_neighbours(shares)):
                mix = [Choice(share, game.write_play(play)) for share, play in zip(simple, plays) if share]
                yield mix, measure_player2(game, simple, plays)

        return _Strategy(-game.sign, measure_player2(game, shares.probabilities, plays), neighbours)

    def _briefly(self, neighbours: Iterator[T]) -> Iterator[T]:
        clock = Clock(min(_COURTESY_SECONDS, self.clock.remaining))
        for simple in neighbours:
            yield simple
            if not clock.remaining:
                return

    def bound_value(self) -> None:
        """Solve the game, unless the claim's own strategies already prove it or pin the value down."""
        is_settled = self.value.point is not None or judge(self.parts.values(), self.value) == "holds"
        if is_settled and not self.doubtful:
            return
        started = self.clock.elapsed

        def stop_when_settled(progress: Progress) -> None:
            hoped = intersection([self.value, Interval(progress.lower, progress.upper)])
            settled = self.illegal or judge(self.parts.values(), hoped) != "undecided"
            if settled and self.clock.elapsed > started + _COURTESY_SECONDS:
                raise Stop("the claim is settled")

        limit = None if self.seconds is None else self.clock.remaining
        result = solve(self.game, time_limit=limit, callback=stop_when_settled)
        needless = (*self.game.notes, *self.notes, *steps_notes(result.steps))  # no certificate is handed on
        self.notes += [note for note in result.notes if note not in needless]
        self._confine(Interval(result.lower, result.upper))
        if self.doubtful:
            self._admit_doubtful_plays(result)
        if result.reason and judge(self.parts.values(), self.value) == "undecided":
            self.notes.append(f"the value is only bounded: {result.reason}")

    def _admit_doubtful_plays(self, solved: Result) -> None:
        """Take them for legal, unless they do better than any legal play can."""
        sign, measure, _ = self.strategies["player2"]
        bounds = proved_by(measure, sign)
        if fault := impossible_play(solved, self.doubtful):
            self.illegal["player2"] = fault
        elif intersection([self.value, bounds]).is_empty:
            self.illegal["player2"] = "player2: it guarantees more than the value, so a play is illegal"
        else:
            self._confine(bounds)
            return
        del self.strategies["player2"], self.parts["player2"]

    def outcome(self) -> Audit:
        simplified = {
            subject: simple for subject in self.strategies if (simple := self._simplify(subject)) is not None
        }
        findings = [Finding(subject, "false", reason) for subject, reason in self.illegal.items()]
        findings += [self._finding(subject, simplified.get(subject)) for subject in self.parts]
        findings.sort(key=lambda finding: finding.subject)
        verdict = "false" if self.illegal else judge(self.parts.values(), self.value)
        if (self.claim.factor or 1) > 1 and self.value.high is not None and self.value.high <= 0:
            self.notes.append(
                "the value is not positive: the factor applies to its size, and 0 allows no error"
            )
        guarantees = {subject: found.measure.proved for subject, found in self.strategies.items()}
        return Audit(
            verdict=verdict,
            reason=wording.reason(verdict, findings),
            player1_guarantee=guarantees.get("player1"),
            player2_guarantee=guarantees.get("player2"),
            exploitability=self._exploitability(),
            lower=self.value.low,
            upper=self.value.high,
            findings=tuple(findings),
            changes=tuple(self.changes),
            assumption=self._assumption(),
            notes=(*self.game.notes, *self.notes, *self.changes),
        )

    def _exploitability(self) -> Fraction | None:
        found = self.strategies.values()
        if len(found) < 2 or any(measure.proved != measure.conceded for _, measure, _ in found):
            return None
        return Fraction(sum(-sign * measure.proved for sign, measure, _ in found), 2)

    def _assumption(self) -> str | None:
        if self.doubtful and "player2" in self.strategies:
            return f"{self.game.assumption}; and the claim's plays are legal"
        return self.game.assumption

    def _simplify(self, subject: str) -> Simplified | None:
        """The best of the simple fractions near a strategy that does not hold as written."""
        sign, _, neighbours = self.strategies[subject]
        if judge([self.parts[subject]], self.value) == "holds":
            return None
        best: Simplified | None = None
        for strategy, measure in neighbours():
            self._confine(proved_by(measure, sign))
            if best is None or sign * measure.proved > sign * best.guarantee:
                best = Simplified(strategy, measure.proved, judge([self._part(measure, sign)], self.value))
                if best.verdict == "holds":
                    break
        return best

    def _finding(self, subject: str, simplified: Simplified | None) -> Finding:
        verdict = judge([self.parts[subject]], self.value)
        if subject not in self.strategies:
            text = wording.number(
                subject, verdict, getattr(self.claim, subject), self.claim.factor, self.value
            )
            return Finding(subject, verdict, text, self._reply_to_value() if subject == "value" else None)
        sign, measure, _ = self.strategies[subject]
        reply = None if verdict == "holds" else self._reply(subject, sign)
        text = wording.strategy(subject, verdict, measure, self.claim.factor, self._bound(sign))
        return Finding(subject, verdict, text, reply, simplified)

    def _reply(self, subject: str, sign: int) -> Reply | None:
        """The reply, if it beats the strategy: given the value, or else given the rest of the claim."""
        known = self.value
        if judge([self.parts[subject]], known) != "false":
            known = intersection([known, *(p.needed for p in self.parts.values() if not p.needed.is_empty)])
        value = known.low if sign > 0 else known.high
        targets = [self._bound(sign)]
        if value is not None and self.claim.factor is not None:
            targets.append(within(value, self.claim.factor)[0 if sign > 0 else 1])
        return self._beating(subject, targets)

    def _reply_to_value(self) -> Reply | None:
        """If the value is false, the reply that keeps one of the claim's strategies from reaching it."""
        allowed = self.parts["value"].needed
        for subject, (sign, _, _) in self.strategies.items():
            reach = Interval(low=allowed.low) if sign > 0 else Interval(high=allowed.high)
            if intersection([reach, self.value]).is_empty:
                return self._beating(subject, reach)
        return None

    def _beating(self, subject: str, targets: Iterable[Fraction | None]) -> Reply | None:
        sign, measure, _ = self.strategies[subject]
        margins = [sign * (target - measure.conceded) for target in targets if target is not None]
        if max(margins, default=0) <= 0 or measure.reply is None:
            return None
        is_row = subject == "player2" and isinstance(measure.reply, str)
        play, row = (None, measure.reply) if is_row else (measure.reply, None)
        return Reply(play, row, measure.conceded, max(margins))
