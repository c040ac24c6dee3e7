"""The bounds proved on public and random instances whose best response is NP-hard, with default options.

python -m benchmarks.hard_games DATA_FOLDER [--only PATTERN]
"""

import argparse
import json
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.harness import CERTIFY, hardware, measure, print_header, print_row
from games.reading.numbers import exact, write_decimal

_NETWORKS = (
    "graphs/Abilene.graphml",
    "tntp/SiouxFalls_net.tntp",
    "graphs/b01.stp",
    "tntp/friedrichshain-center_net.tntp",
    "graphs/berlin52.tsp",
    "tntp/EMA_net.tntp",
    "graphs/nyc_graph.graphml",
)
_SEEDS = (1, 2, 3)


def random_graph(size: int, random: Random) -> dict[str, Any]:
    """A random tree, with random further edges up to 1.8 for each vertex. Lengths are from 1 to 100."""
    pairs = {(random.randrange(vertex), vertex) for vertex in range(1, size)}
    while len(pairs) < round(1.8 * size):
        first, second = sorted(random.sample(range(size), 2))
        pairs.add((first, second))
    edges = [[str(first), str(second), random.randint(1, 100)] for first, second in sorted(pairs)]
    return {"game": "exp", "root": "0", "edges": edges}


def random_coverage(size: int, random: Random) -> dict[str, Any]:
    """Sets of 3 to 6 among twice as many elements, which weigh from 1 to 100."""
    weights = {f"e{element}": random.randint(1, 100) for element in range(2 * size)}
    sets = {f"s{at}": random.sample(list(weights), random.randint(3, 6)) for at in range(size)}
    return {"game": "sub", "function": {"coverage": sets, "weights": weights}}


def random_concave(size: int, random: Random) -> dict[str, Any]:
    """Costs from 1 to 100, and a curve of four pieces with random corners and slopes from 1 to 16."""
    costs, corners = [random.randint(1, 100) for _ in range(size)], [[0, 0]]
    ends = [*sorted(random.sample(range(1, sum(costs)), 3)), sum(costs)]
    for end, slope in zip(ends, sorted(random.sample(range(1, 17), 4), reverse=True)):
        corners.append([end, corners[-1][1] + slope * (end - corners[-1][0])])
    return {"game": "sub", "function": {"concave": corners, "costs": costs}}


def random_pursuit(size: int, random: Random) -> dict[str, Any]:
    """Costs of nine digits, and a budget of a third of their sum."""
    costs = [random.randrange(10**8, 10**9) for _ in range(size)]
    capture = [f"{random.randint(1, 99)}/100" for _ in costs]
    return {"game": "hspe", "costs": costs, "capture": capture, "budget": sum(costs) // 3}


def _random_cases(folder: Path) -> Iterator[tuple[Path, list[str]]]:
    for name, draw, size, options in [
        ("graph", random_graph, 30, []),
        ("graph", random_graph, 30, ["--regret"]),
        ("coverage", random_coverage, 28, []),
        ("concave", random_concave, 24, []),
        ("concave", random_concave, 32, []),
        ("concave", random_concave, 32, ["--regret"]),
        ("concave", random_concave, 100, []),
        ("pursuit", random_pursuit, 45, ["--regret"]),
        ("pursuit", random_pursuit, 60, ["--regret"]),
    ]:
        for seed in _SEEDS:
            path = folder / f"random-{name}-{size}-seed-{seed}.json"
            path.write_text(json.dumps(draw(size, Random(seed))))
            yield path, options


def _cases(data: Path) -> list[tuple[Path, list[str]]]:
    def by_size(pattern: str) -> list[Path]:
        return sorted(data.glob(pattern), key=lambda path: path.stat().st_size)

    both = [*by_size("psplib/*.sm"), *(data / name for name in _NETWORKS)]
    return [
        *((path, options) for path in both for options in ([], ["--regret"])),
        *((path, options) for path in by_size("psplib/*.rcp") for options in ([], ["--regret"])),
        *((path, ["--game", "sub"]) for path in by_size("setcover/*")),
        *((path, ["--game", "hspe"]) for path in by_size("knapsack/*")),
    ]


def _run(name: str, path: Path, options: list[str], proof: Path) -> None:
    solve = measure([*CERTIFY, "solve", path, *options, "--out", proof])
    check = measure([*CERTIFY, "check", proof])
    if solve.status != 0 or check.status != 0:
        print_row(name, "FAILED", "", "", "", "")
        return
    lower, upper = (exact(json.loads(proof.read_text())[key], key) for key in ("lower", "upper"))
    ratio = "exact" if lower == upper else f"1 + {write_decimal(upper / lower - 1, 3)}"
    seconds = f"{solve.seconds:.1f}", f"{check.seconds:.1f}"
    print_row(name, write_decimal(lower, 9), ratio, *seconds, f"{solve.megabytes:.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve and check each public hard instance.")
    parser.add_argument("data", type=Path, help="the folder of public files")
    parser.add_argument("--only", default="", metavar="PATTERN", help="run the cases whose name matches")
    args = parser.parse_args()
    print(hardware() + "\n")
    print_header("Input", "Lower bound", "Upper/lower", "`solve`, s", "`check`, s", "Peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for path, options in [*_random_cases(Path(folder)), *_cases(args.data)]:
            name = " ".join([path.name, *options])
            if re.search(args.only, f"{path.parent.name}/{name}"):
                _run(name, path, options, Path(folder, "proof.json"))


if __name__ == "__main__":
    main()
