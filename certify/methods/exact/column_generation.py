"""Stabilised column generation: floats find the plays and a basis, and exact arithmetic ends it."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from certify.methods.clock import NO_PROOF, Stop
from certify.methods.exact.float_master import FloatMaster, FloatSolution
from certify.methods.exact.simplex import ExactMaster
from certify.methods.floats import Floats, FloatView, as_floats, integer_shares
from certify.methods.run import Run, Side, normalised
from games.game import Play

_SMOOTHING = (0.9, 0.7, 0.4, 0.0)  # the best strategy's share in the one priced, less after each miss
_TOLERANCE = 1e-9
# Where units are far apart, a play that ignores a row may pay vast sums there, and is then of little use.
_FLOOR = 1e-6  # the least probability of a row that floats price
_STEADY_BITS = 400


class ColumnGeneration:
    """Solves `run.game` over a growing pool of plays, and offers what it finds to `run`.

    `price` turns weights into a good play; it need not be the best. `solve` does everything, and
    a tactic may call the steps itself.
    """

    def __init__(self, run: Run, price: Callable[[Sequence[int]], Play] | None = None) -> None:
        self.run, self.game, self.price = run, run.game, price or run.responder.good
        size = len(self.game.rows)
        self.centre: Floats = np.full(size, 1 / size)
        """The strategy of Player I that has done best against `price`."""
        if run.given_player1 is not None:
            self.centre = np.array(run.given_player1, dtype=float)
        self.centre_value, self._given = -math.inf, 0
        first = self.price(self.game.weigh([1] * size)[0])
        self.view = FloatView(self.game, self.game.raw(first))
        self.master = FloatMaster(size, run.clock)
        self.pool: dict[Play, Floats] = {}
        self.solution: FloatSolution | None = None
        self._solved_plays: list[Play] = []
        self._steady = (
            [int(_FLOOR * 2**_STEADY_BITS)] * size if run.responder.hard and self.view.is_wide else []
        )
        self.add(first)

    def solve(self) -> None:
        """Find the optimum, or raise Stop with the best bounds in `run`."""
        self.converge()
        self.finish()

    def add(self, play: Play) -> bool:
        """Put a play in the pool. False if it was there."""
        if play in self.pool:
            return False
        self.pool[play] = self.view.column(self.game.raw(play))
        self.master.add(self.pool[play][None, :])
        return True

    def totals(self, weights: Sequence[int]) -> Floats:
        """Each pooled play's payoff against an oracle's weights, up to a common factor."""
        totals: Floats = np.array(list(self.pool.values())) @ (as_floats(weights) * self._per_unit)
        return totals

    @cached_property
    def _per_unit(self) -> Floats:
        units: Floats = self.view.column([1] * len(self.game.rows)).clip(1e-200)
        return 1 / units

    def prove(self, strategy: Floats, seconds: float) -> None:
        """Offer a strategy of Player I, less the crumbs that would only make the proof harder."""
        self.prove_shares(integer_shares(strategy * (strategy > 1e-10), 44), seconds)

    def prove_shares(self, shares: Sequence[int], seconds: float) -> None:
        """Offer a strategy of Player I, and pool the play that its proof comes across."""
        self.add(self.run.prove_player1(shares, seconds).play)
        self.run.tick()

    def converge(self, seconds: float = math.inf, *, prove: bool = True) -> bool:
        """Add plays until floats see no better one (True), or `seconds` pass or HiGHS fails (False).

        Offers Player II's mix now and then, and with `prove` Player I's too, with a quick witness.
        """
        clock = self.run.clock
        end, next_offer = clock.elapsed + seconds, 0.0 if self.run.gap else 0.25
        try:
            while self._solve_master() and clock.elapsed < end:
                self.run.rounds += 1
                if (now := clock.elapsed) >= next_offer:
                    self.offer(prove=prove)
                    next_offer = clock.elapsed + max(10 * (clock.elapsed - now), now / 10)
                self.run.tick()
                if self.meets_player1() or not (self._add_nearby_plays() or self._add_better_play()):
                    return True
            return False
        finally:
            self.offer(prove=prove and self.run.player1 is None)

    def offer(self, *, prove: bool = True) -> None:
        """Offer the float strategies, rounded."""
        if self.solution is not None:
            self.run.offer_player2(dict(zip(self._solved_plays, integer_shares(self.solution.player2, 44))))
        if prove:
            self.run.prove_player1(integer_shares(self.centre, 44), 0)

    def finish(self) -> None:
        """Solve the pool exactly, and go on exactly until the hard side confirms Player I's strategy.

        Each round adds a play that beats the restricted optimum and drops none, so this ends.
        """
        if self.run.gap:
            self.offer()
        self.run.tick()
        plays, exact = list(self.pool), ExactMaster(self.game.units, self.run.tick, self.game.sign)
        for play in plays:
            exact.add(self.game.raw(play))
        exact.suggest(*self.master.basis())
        while True:
            value, shares, support = exact.solve()
            self.run.rounds += 1
            mix = list(zip(normalised(list(support.values())), (plays[at] for at in support)))
            self.run.keep_player2(Side(value, mix))
            if self.run.player1 is not None and self.run.player1.guarantee == value:
                return
            play = self.exactly_better_play(shares, value)
            if play is None:
                return
            plays.append(play)
            exact.add(self.game.raw(play))
            self.add(play)
            self.run.tick()

    def exactly_better_play(self, shares: list[int], value: Fraction) -> Play | None:
        """A play that beats the restricted optimum, or None once it is proved that there is none."""
        weights, divisor = self.game.weigh(normalised(shares))
        target = self.game.sign * value * divisor

        def beats(play: Play) -> bool:
            return self.game.sign * self.run.responder.total(weights, play) < target

        for steadied in self._steadied(shares) if self._steady else ():
            if beats(play := self.price(steadied)):
                return play
        if self.run.responder.hard and beats(play := self.price(weights)):
            return play
        self._steady = []  # what is left to gain is too fine for a price in floats
        proof = self.run.prove_player1(shares, math.inf)
        if beats(proof.play):
            return proof.play
        if self.game.sign * proof.bound < target:
            self.run.tick()
            raise Stop(NO_PROOF)
        return None

    def _steadied(self, shares: list[int]) -> Iterator[Sequence[int]]:
        """Weights ever nearer to these shares, in which those of earlier rounds fade but never vanish."""
        total = sum(shares)
        latest = [(share << _STEADY_BITS) // total for share in shares]
        for _ in _SMOOTHING:
            self._steady = [(7 * old + 3 * new) // 10 for old, new in zip(self._steady, latest)]
            yield self.game.weigh(normalised(self._steady))[0]

    def _solve_master(self) -> bool:
        for play in self.run.given_plays[self._given :]:
            self.add(play)
        self._given = len(self.run.given_plays)
        solution = self.master.solve()
        if solution is not None:
            self.solution, self._solved_plays = solution, list(self.pool)
        return solution is not None

    def meets_player1(self) -> bool:
        """Whether the pool holds Player I to about what she is proved to secure, so no play can help."""
        if self.solution is None or self.run.player1 is None:
            return False
        value = self.solution.value
        return self.run.player1.guarantee / self.view.scale >= value - _TOLERANCE * abs(value)

    def _add_nearby_plays(self) -> bool:
        """Add many plays in one round, for a game that can find them near those in use."""
        if self.solution is None or self.price != self.run.responder.good:
            return False
        value, strategy, shares = self.solution
        used = [play for play, share in zip(self._solved_plays, shares) if share > 0]
        found = [
            play
            for play in self.run.responder.nearby(self.view.weights(strategy), used)
            if play not in self.pool
        ]
        if found:
            self._drop_idle_plays(value, strategy)
        return sum(map(self.add, found)) > 0

    def _add_better_play(self) -> bool:
        if self.solution is None:
            return False
        value, strategy, _ = self.solution
        for smoothing in _SMOOTHING:
            priced = smoothing * self.centre + (1 - smoothing) * strategy
            play = self.price(self.view.weights(priced + _FLOOR * self.view.is_wide))
            column = self.view.column(self.game.raw(play))
            # A heuristic price may have overrated the centre; each new play corrects that.
            self.centre_value = min(self.centre_value, float(self.centre @ column))
            if (payoff := min(float(priced @ column), value)) > self.centre_value:
                self.centre, self.centre_value = priced, payoff
            if strategy @ column < value - _TOLERANCE * abs(value) and play not in self.pool:
                self._drop_idle_plays(value, strategy)
                return self.add(play)
        return False

    def _drop_idle_plays(self, value: float, strategy: Floats) -> None:
        """Keep the master small. Its allowance grows with the rounds, so dropping cannot cycle."""
        allowance = len(strategy) + 40 + self.run.rounds // 50
        if len(self.pool) < 2 * allowance:
            return
        plays, payoffs = list(self.pool), np.array(list(self.pool.values())) @ strategy
        idle = sorted(
            int(at) for at in np.argsort(payoffs)[allowance:] if payoffs[at] > value + 1e-7 * abs(value)
        )
        self.master.remove(idle)
        for at in idle:
            del self.pool[plays[at]]
