"""The Lean checker against the Python checker, on the same certificates. The target is three times as long.

Run `python -m benchmarks.lean`, with `lake` on the path. Leduc poker needs the public data files.
"""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

import certify
from benchmarks import instances
from benchmarks.hard_games import random_concave, random_coverage
from benchmarks.harness import CERTIFY, hardware, measure, print_header, print_row
from examples.high_low import high_low

PROJECT = Path(__file__).parent.parent
LEAN = PROJECT / "assurance" / "lean" / "check"
LEDUC = PROJECT.parent / "shared" / "data" / "efg" / "openspiel_leduc.efg"


def games() -> Iterator[tuple[str, Any]]:
    yield "high-low, 100 numbers", high_low(100)
    if LEDUC.exists():
        yield "Leduc poker", certify.load(LEDUC)
    yield "dense 400 × 400", instances.dense(400, 400)
    yield "random coverage, 24 sets", random_coverage(24, Random(1))
    yield "random concave, 32 locations", random_concave(32, Random(1))


def compare(name: str, certificate: Path) -> None:
    python = measure([*CERTIFY, "check", certificate], repeats=5)
    lean = measure([LEAN, certificate], repeats=5)
    if {python.status, lean.status} != {0}:
        raise SystemExit(f"{name}: not accepted\n{python.output}{lean.output}")
    size = f"{certificate.stat().st_size / 1e6:.1f}"
    print_row(
        name, size, f"{python.seconds:.2f}", f"{lean.seconds:.2f}", f"{lean.seconds / python.seconds:.1f}"
    )


def main() -> None:
    subprocess.run([LEAN, "--lines"], input=b"", check=True)  # builds it
    print(hardware(), end="\n\n")
    print_header("Certificate", "MB", "Python, s", "Lean, s", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder, "certificate.json")
        for name, game in games():
            certificate.write_text(json.dumps(certify.solve(game).certificate))
            compare(name, certificate)


if __name__ == "__main__":
    main()
