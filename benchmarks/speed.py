"""`certify` beside its peers, as whole processes on the same games in one run.

python -m benchmarks.speed [--only TEXT] [--timeout S] [--plot PATH] [--data FOLDER]
"""

import argparse
import json
import tempfile
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

import certify
from benchmarks import instances
from benchmarks.harness import CERTIFY, Measurement, hardware, measure, print_header, print_row
from benchmarks.instances import Document
from benchmarks.peers import PEERS, Peer, write_inputs
from games import from_document
from games.reading.numbers import exact


class Case(NamedTuple):
    name: str
    game: Callable[[], Document]
    listed: Callable[[], Document] | None = None
    """The same game as a matrix, for the peers."""
    curve: tuple[str, int] | None = None
    """The plot that it belongs to, and its n."""


def _matrix(name: str, game: Callable[[], Document], curve: tuple[str, int] | None = None) -> Case:
    return Case(name, game, game, curve)


def _boxes(n: int) -> Case:
    game, listed = partial(instances.box, n, regret=True), partial(instances.listed_box_with_regret, n)
    return Case(f"BOX with regret, n = {n}", game, listed, ("BOX with regret; peers get all n! plays", n))


CASES = [
    *(
        _matrix(f"dense {n:,} × {n:,}", partial(instances.dense, n, n), ("Dense n × n matrix", n))
        for n in (50, 100, 200, 400, 1000)
    ),
    _matrix("tournament, 301 × 301", partial(instances.tournament, 301)),
    _matrix("Blotto, 969 × 680", partial(instances.blotto, 16, 14, 4)),
    _matrix("rank 10, 400 × 400", partial(instances.low_rank, 400, 10)),
    _matrix("dense 50 × 20,000", partial(instances.dense, 50, 20_000)),
    _matrix("17-digit decimals, 150 × 150", partial(instances.decimals, 150)),
    *map(_boxes, (6, 7, 8, 9)),
    *(Case(f"BOX, n = {n:,}", partial(instances.box, n)) for n in (5, 1000, 100_000)),
    *(Case(f"random tree, n = {n:,}", partial(instances.tree, n)) for n in (1000, 10_000)),
    *(
        Case(f"random tree with regret, n = {n:,}", partial(instances.tree, n, regret=True))
        for n in (100, 200, 500, 10_000)
    ),
]

Times = dict[str, float]


def _steadily(command: list[object], timeout: float) -> Measurement:
    """One run if it is long, else the median of three more."""
    first = measure(command, timeout)
    return first if first.seconds > 3 else measure(command, timeout, repeats=3)


def _run_peer(peer: Peer, folder: Path, value: Fraction, timeout: float) -> tuple[str, float | None]:
    run = _steadily(peer.command(folder), timeout)
    found = peer.value(folder, run.output)
    if run.status is None:
        return f"> {run.seconds:.0f}", None
    if found is None:
        return "no answer", None
    if abs(found - value) > (0 if peer.prints_fraction else Fraction(1, 10**6) * max(1, abs(value))):
        return "DISAGREES", None
    return f"{run.seconds:.2f} ({run.megabytes:.0f})", run.seconds


def _run_peers(peers: list[Peer], folder: Path, value: Fraction, timeout: float) -> tuple[list[str], Times]:
    """Only the fastest exact peer matters, so the others get twice its time, and at least 5 s."""
    cells, times, allowance = [], {}, timeout
    for peer in peers:
        cell, seconds = _run_peer(peer, folder, value, allowance if peer.is_exact else timeout)
        cells.append(cell)
        if seconds is not None:
            times[peer.name] = seconds
            allowance = min(allowance, max(5, 2 * seconds)) if peer.is_exact else allowance
    return cells, times


def _run_case(case: Case, peers: list[Peer], folder: Path, timeout: float) -> Times:
    (folder / "game.json").write_text(json.dumps(case.game()))
    ours = _steadily([*CERTIFY, "solve", folder / "game.json", "--json", "--out", folder / "proof.json"], 600)
    check = _steadily([*CERTIFY, "check", folder / "proof.json"], 600)
    proof = json.loads((folder / "proof.json").read_text())
    if ours.status or check.status or proof["lower"] != proof["upper"]:
        raise SystemExit(f"{case.name}: the exact value was not proved")
    cells, times, ratios = [""] * len(peers), {}, ["", ""]
    if case.listed:
        write_inputs(from_document(case.listed()), folder)
        cells, times = _run_peers(peers, folder, exact(proof["lower"], "value"), timeout)
        fastest = min((times[p.name] for p in peers if p.is_exact and p.name in times), default=None)
        timed_out = any(cell.startswith(">") for cell in cells)
        ratios = [
            f"{fastest / ours.seconds:.2f}" if fastest else f"> {timeout / ours.seconds:.0f}" * timed_out,
            f"{ours.seconds / times['HiGHS']:.2f}" if "HiGHS" in times else "",
        ]
    print_row(
        case.name, f"{ours.seconds:.2f} ({ours.megabytes:.0f})", f"{check.seconds:.2f}", *cells, *ratios
    )
    return {"certify": ours.seconds, **times}


def _plot(curves: dict[str, dict[int, Times]], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4), layout="constrained")
    for axes, (title, points) in zip(figure.subplots(1, len(curves), squeeze=False)[0], curves.items()):
        for at, name in enumerate(["certify", *(peer.name for peer in PEERS)]):
            if line := {n: times[name] for n, times in points.items() if name in times}:
                is_float = name in ("HiGHS", "Nashpy")
                style = (
                    {"color": f"C{at - 1}", "linewidth": 1.2} if at else {"color": "black", "linewidth": 2.5}
                )
                label = name + " (floats)" * is_float
                axes.plot(
                    *zip(*line.items()), "o--" if is_float else "o-", label=label, markersize=4, **style
                )
        axes.set(title=title, xlabel="n", ylabel="seconds, whole process", yscale="log")
        axes.set_xscale("log" if max(points) > 5 * min(points) else "linear")
        axes.set_xticks(list(points), map(str, points))
        axes.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
        axes.grid(alpha=0.3)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right upper", frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time certify and whichever peers are installed.")
    parser.add_argument("--only", default="", metavar="TEXT", help="run the cases whose name holds TEXT")
    parser.add_argument("--timeout", type=float, default=60, metavar="S", help="for each peer (default: 60)")
    parser.add_argument("--plot", metavar="PATH", help="draw time against n")
    parser.add_argument(
        "--data", type=Path, metavar="FOLDER", help="the public files, for the 906-bus feeder"
    )
    args = parser.parse_args()
    cases, peers = list(CASES), [peer for peer in PEERS if peer.is_installed]
    if args.data:
        feeder = certify.load(
            args.data / "graphs" / "european_lv_Lines.csv", game="exp", root="1", regret=True
        )
        cases.append(Case("906-bus feeder with regret", feeder.document))
    print(f"{hardware()}. Seconds, with peak MB in brackets.\n")
    names = (peer.name for peer in peers)
    print_header("Game", "`solve`", "`check`", *names, "fastest exact peer / ours", "ours / HiGHS")
    curves: dict[str, dict[int, Times]] = {}
    for case in (case for case in cases if args.only in case.name):
        with tempfile.TemporaryDirectory() as folder:
            times = _run_case(case, peers, Path(folder), args.timeout)
        if case.curve:
            curves.setdefault(case.curve[0], {})[case.curve[1]] = times
    if args.plot and curves:
        _plot(curves, args.plot)


if __name__ == "__main__":
    main()
