"""Games that the default time limit leaves bounded, and what a longer one proves. Each run has one core.

python -m benchmarks.long_runs [--only PATTERN]
"""

import argparse
import re
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from random import Random

import certify
from benchmarks.hard_games import random_concave, random_coverage
from benchmarks.harness import hardware, print_header, print_row
from games import KBox, Scaled, Sub, from_document
from games.game import Game
from games.reading.numbers import write_decimal


def _coverage(size: int, random: Random) -> Game:
    return from_document(random_coverage(size, random))


def _concave(size: int, random: Random) -> Game:
    return from_document(random_concave(size, random))


def _python_function(size: int, random: Random) -> Game:
    """Random coverage, of which the solver sees only the values."""
    function = random_coverage(size, random)["function"]
    sets, weights = function["coverage"], function["weights"]

    def cost(names: frozenset[str]) -> int:
        return sum(weights[element] for element in set().union(*(sets[name] for name in names)))

    return Sub(cost, locations=list(sets))


def _scaled_boxes(size: int, random: Random) -> Game:
    """Two objects in boxes that cost from 1 to 100, with a scale from 90 to 110."""
    game = KBox([random.randint(1, 100) for _ in range(size)], 2)
    return Scaled(game, [random.randint(90, 110) for _ in game.rows])


# The size, the seed and the time limit of each.
_CASES: dict[str, tuple[Callable[[int, Random], Game], int, int, int]] = {
    "coverage, 30 sets": (_coverage, 30, 1, 300),
    "concave, 28 locations": (_concave, 28, 2, 300),
    "Python function, 20 locations": (_python_function, 20, 1, 300),
    "Python function, 22 locations": (_python_function, 22, 1, 900),
    "kbox with a scale, 21 boxes": (_scaled_boxes, 21, 1, 300),
}


def _run(name: str, time_limit: int | None) -> list[str]:
    make, size, seed, _ = _CASES[name]
    result = certify.solve(make(size, Random(seed)), time_limit=time_limit, cores=1)
    ratio = "exact" if result.value else f"1 + {write_decimal(result.upper / result.lower - 1, 3)}"
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    return [ratio, f"{time.process_time():.0f}", f"{result.steps / 10**9:g}", str(megabytes)]


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve hard games with the default time limit, and longer.")
    parser.add_argument("--only", default="", metavar="PATTERN", help="run the cases whose name matches")
    pattern = parser.parse_args().only
    print(hardware() + "\n")
    print_header("Input", "By default", "Time limit, s", "Upper/lower", "CPU s", "`steps`/10⁹", "Peak MB")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name, (*_, seconds) in _CASES.items():
            if re.search(pattern, name):
                usual, long = (pool.submit(_run, name, limit).result() for limit in (None, seconds))
                print_row(name, usual[0], str(seconds), *long)


if __name__ == "__main__":
    main()
