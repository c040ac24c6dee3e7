"""Seeking witnesses and plays side by side, in processes that tell each other of their best strategies.

One helper takes Player I's side, and this process and any further helpers take Player II's. What a helper
sends is only an offer: the checker judges the strategies that are kept, as it does any solver's.
"""

import json
import math
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from time import sleep
from typing import Any

from certify.checker.certificate import parse_player1, parse_player2
from certify.families import new_run, solve_exactly
from certify.methods.clock import Stop
from certify.methods.run import Run, Side
from certify.processes import connect, end_worker, start_worker
from certify.solving.checking import search
from certify.solving.sides import adopt_player1, adopt_player2, named_rows, written_plays
from certify.solving.writing import write_strategies
from games.catalogue import from_document
from games.reading.numbers import exact, write_number
from games.reading.text import parse_json

_ALONE_SECONDS = 1.5  # a game that ends sooner is not worth a process's start
_TELLING_SECONDS = 0.5
_LAST_WORD_SECONDS = 1.5  # how much sooner than its parent a helper stops searching
_PAUSE_SECONDS = 0.02


class Exchange:
    """An errand that adopts the strategies in `heard`, and tells of better ones that are found here."""

    def __init__(self, run: Run, heard: "SimpleQueue[str]", tell: Callable[[str], None]) -> None:
        self._run, self._heard, self._tell, self._due = run, heard, tell, 0.0
        self._told: dict[int, Side | None] = {1: None, 2: None}

    def __call__(self) -> None:
        while not self._heard.empty():
            self._adopt(parse_json(self._heard.get()))
        if (began := self._run.clock.elapsed) >= self._due:
            self.tell_news()
            self._due = began + _TELLING_SECONDS + 20 * (self._run.clock.elapsed - began)

    def tell_news(self) -> None:
        game = self._run.game
        for player, side in ((1, self._run.player1), (2, self._run.player2)):
            if side is not None and side is not self._told[player]:
                self._told[player] = side
                both = (named_rows(game, side), "") if player == 1 else ("", written_plays(game, side))
                strategy = write_strategies(*both)[f"player{player}"]
                self._tell(json.dumps([player, write_number(side.guarantee), strategy, side.witness]))

    def _adopt(self, message: list[Any]) -> None:
        player, guarantee, strategy, witness = message
        if player == 1:
            adopt_player1(self._run, exact(guarantee, "a helper"), parse_player1(strategy), witness)
        else:
            adopt_player2(self._run, exact(guarantee, "a helper"), parse_player2(strategy))


class Team:
    """An errand that starts the helpers once the run has proved long, and then keeps in touch with them."""

    def __init__(self, run: Run, cores: int) -> None:
        self._run, self._wanted = run, cores - 1
        self._helpers: list[subprocess.Popen[str]] = []
        self._listeners: list[threading.Thread] = []
        self._heard: SimpleQueue[str] = SimpleQueue()
        self._exchange = Exchange(run, self._heard, self._tell)

    def __call__(self) -> None:
        run = self._run
        if self._wanted and run.clock.elapsed > _ALONE_SECONDS and run.clock.remaining > 4 * _ALONE_SECONDS:
            wanted, self._wanted = self._wanted, 0
            with suppress(OSError):  # with no more processes to be had, the run goes on alone
                for seed in range(wanted):
                    self._start(seed)
        if self._helpers:
            run.focus = None if self._helpers[0].poll() else 2
            self._exchange()

    def solve(self, run: Run) -> None:
        """The `exact` method. If this process ends first, the helpers may still tighten the bounds."""
        run.errands.append(self)
        try:
            solve_exactly(run)
        except Stop:
            while any(listener.is_alive() for listener in self._listeners):
                run.tick()
                sleep(_PAUSE_SECONDS)
            if self._helpers:
                run.tick()
            raise
        finally:
            run.errands.remove(self)
            for helper in self._helpers:
                helper.kill()
            for listener in self._listeners:
                listener.join()
            for helper in self._helpers:
                end_worker(helper)

    def _start(self, seed: int) -> None:
        run, helper = self._run, start_worker(__name__)
        self._helpers.append(helper)
        listener = threading.Thread(target=self._listen, args=(helper,), daemon=True)
        listener.start()
        self._listeners.append(listener)  # only now can it be joined, should Ctrl-C come
        seconds = min(run.clock.remaining - _LAST_WORD_SECONDS, 1e9)
        task = [run.game.document(), math.floor(seconds), write_number(run.gap), 2 if seed else 1, seed]
        print(json.dumps(task), file=helper.stdin, flush=True)

    def _listen(self, helper: "subprocess.Popen[str]") -> None:
        for line in helper.stdout or ():
            if line.endswith("\n"):
                self._heard.put(line)

    def _tell(self, line: str) -> None:
        for helper in self._helpers:
            with suppress(OSError):
                print(line, file=helper.stdin, flush=True)


def _help() -> None:
    heard, answers = connect()
    document, seconds, gap, focus, seed = parse_json(heard.get())
    run = new_run(from_document(document), seconds, exact(gap, "gap"))
    run.focus, run.seed = focus, seed
    exchange = Exchange(run, heard, lambda line: print(line, file=answers, flush=True))
    run.errands.append(exchange)
    search(run, solve_exactly)
    exchange.tell_news()


if __name__ == "__main__":
    _help()
