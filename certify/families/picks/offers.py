"""Strategies of a game with picks, valued exactly and offered to a run."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, cast

from certify.families.decisions.plays import follow
from certify.families.picks.replies import PicksResponder
from certify.methods.clock import Stop
from certify.methods.responder import Proof
from certify.methods.run import Run, Side, normalised
from games.game import Play
from games.guarantees import ROWWISE, mixed_payoffs
from games.reading.errors import TooLarge
from games.reading.numbers import Exact
from games.rules.decision_graph import Policy, certainly

_GRACE_SECONDS = 2.0


class Offers:
    """What `Run` does for a game with rows."""

    def __init__(self, run: Run) -> None:
        responder = cast(PicksResponder, run.responder)
        self.run, self.game, self.inner, self.replies = (
            run,
            responder.game,
            responder.game.inner,
            responder.inner,
        )

    def amounts(self, policy: Policy) -> list[Exact]:
        """How much of each row Player I's policy takes on average."""
        return self.game.graph.expected(policy, self.run.clock.meter(), "player1")

    def prove_player1(self, policy: Policy, seconds: float) -> Proof | None:
        """Offer a policy with the best witness found in `seconds`. One that takes nothing needs no proof."""
        amounts, form = self.amounts(policy), self.game.strategies.write_policy(policy)
        if not any(amounts):
            self.run.keep_player1(Side(Fraction(0), form))
            return None
        weights, divisor = self.inner.weigh(normalised(amounts))
        proof = self.replies.prove(weights, min(seconds, self.run.clock.remaining))
        self.run.keep_player1(Side(sum(amounts) * Fraction(proof.bound, divisor), form, proof.witness))
        return proof

    def offer_policy(self, policy: Policy, witness: object = None) -> None:
        """Offer a policy of Player I, valued by the inner game's own rule."""
        form = self.game.strategies.write_policy(policy)
        self.run.keep_player1(Side(self.game.guarantee(form, witness, self.run.clock.meter()), form, witness))

    def offer_plays(self, shares: Mapping[Play, Exact]) -> None:
        """Offer Player II a mix of plays in proportion to `shares`."""
        mix = [(share, play) for share, play in zip(normalised(list(shares.values())), shares) if share]
        self._keep_player2(mix, *mixed_payoffs(self.inner, mix, self.run.clock.meter()))

    def offer_compact(self, form: dict[str, Any]) -> None:
        self._keep_player2(form, self.inner.expected(form, self.run.clock.meter()), 1)

    def _keep_player2(self, strategy: Any, totals: Sequence[Exact], divisor: int) -> None:
        self.run.keep_player2(Side(self.game.best_reply(totals, divisor, self.run.clock.meter()), strategy))

    def stand_in(self) -> None:
        """Offer simple strategies, where a run has ended before it had any."""
        self.run.clock.allow(_GRACE_SECONDS)
        if self.run.player2 is None:
            self.offer_plays({self.replies.good(self.inner.weigh([1] * len(self.inner.rows))[0]): 1})
        if self.run.player1 is None:
            policy = certainly(follow(self.game.graph, lambda _: 0))
            try:
                self.prove_player1(policy, 0)
            except (Stop, TooLarge):
                self.offer_policy(policy, dict(ROWWISE))
