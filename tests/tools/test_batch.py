"""`certify batch`: its files, resuming, and what a failure costs."""

import csv
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import certify
from certify.processes import start_worker
from certify.tools.batch.inputs import JOURNAL
from certify.tools.batch.job import run_job
from certify.tools.batch.messages import Job
from certify.tools.batch.processes import Pool, Workers
from tests.support import ROOT

needs_proc = pytest.mark.skipif(not Path("/proc/self/task").is_dir(), reason="finds its workers in /proc")


def box_value(costs):
    return Fraction(sum(costs) ** 2 + sum(cost**2 for cost in costs), 2 * sum(costs))


def write_box(path, costs):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"game": "box", "costs": costs}))


def summary(folder="out"):
    with open(Path(folder, "summary.csv"), newline="", encoding="utf-8") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def batch(cli, monkeypatch):
    """Runs the command with its jobs in this process, which is quicker; gives the rows."""

    def submit(line):
        future = Future()
        future.set_result(run_job(Job.read(line)).written())
        return future

    @contextmanager
    def here(count):
        yield Workers(submit, lambda: count)

    def run(*words, out="out", status=0):
        ended, output, error = cli("batch", *words, "--out", out, "--json")
        assert ended == status, error
        return json.loads(output)["games"]

    monkeypatch.setattr("certify.cli.batch.local_workers", here)
    return run


def test_each_file_gets_a_row_and_a_bad_one_costs_only_its_own(cli):
    games = {"games/a.json": [1, 2], "games/deep/b.JSON": [6, 1, 7], "plain": [10**5000, 1]}
    for name in ("games/a.json", "games/deep/b.JSON", "games/.hidden.json", "games/README.md"):
        write_box(name, games.get(name, [1]))
    Path("plain").write_text('{"game": "box", "costs": ["1e5000", 1]}')
    Path("games/bad.json").write_text('{"game": "box", "costs": [1, "x"]}')
    Path("games/__init__.py").write_text("raise SystemExit")  # must not shadow the package in a worker
    status, output, error = cli(
        "batch", "games", "plain", "./games/a.json", "gone", "--out", "out", "--jobs", 2
    )
    rows = summary()
    assert list(rows) == ["games/a.json", "games/bad.json", "games/deep/b.JSON", "plain", "gone"]
    assert status == 2 and "5 games: 3 optimal, 0 bounded, 2 errors" in output
    assert "README.md" in error and "error: games/bad.json: costs" in error
    assert "cannot be read" in rows["gone"]["reason"]
    assert rows["games/a.json"]["value"] == "7/3"
    for name, costs in games.items():
        assert certify.check(Path("out", rows[name]["certificate"])).lower == box_value(costs)


def test_inputs_with_one_name_never_share_a_certificate(batch):
    games = {"a/g.json": [1], "b/g.json": [2], "c/G.json": [3], "a/g.txt": [4], "d/g.json": [5]}
    for name, costs in games.items():
        write_box(name, costs)
    rows = batch("a", "b", "c") + batch("d")
    assert len({row["certificate"].lower() for row in rows}) == 5
    for row in rows:
        assert certify.check(Path("out", row["certificate"])).lower == games[row["file"]][0]
    assert all(row["resumed"] for row in batch("d", "c", "b", "a"))


def test_output_is_never_read_as_input(batch):
    write_box("g.json", [1, 2])
    for out in (".", "out", "out", "."):
        assert [row["file"] for row in batch(".", *sorted(Path().glob("*.*")), out=out)] == ["./g.json"]


def test_a_users_own_summary_is_not_overwritten(cli):
    Path("summary.csv").write_text("4,1\n1,2\n")
    status, _, error = cli("batch", ".", "--out", ".")
    assert status == 2 and "would be overwritten" in error
    assert Path("summary.csv").read_text() == "4,1\n1,2\n"


def test_names_are_not_formulas_in_the_summary(batch):
    Path("=1+1.json").write_text('{"game": "matrix", "payoffs": [[-3]]}')
    batch("=1+1.json")
    (row,) = summary().values()
    assert (row["file"], row["value"], row["certificate"]) == ("'=1+1.json", "-3", "_1+1.cert.json")


def test_resuming_solves_nothing_even_after_a_move_or_without_the_journal(batch, monkeypatch):
    write_box("here/g.json", [1, 2])
    assert not batch("here/g.json", out="here/out")[0]["resumed"]
    monkeypatch.setattr("certify.tools.batch.job.solve", None)
    shutil.move("here", "there")
    assert batch("there/g.json", out="there/out")[0]["resumed"]
    shutil.move("there/out", "out")
    assert batch("there/g.json")[0]["resumed"]
    Path("out", JOURNAL).write_text('[]\n{"row": {}}\n{"absolute": "cut o')
    assert batch("there/g.json")[0]["value"] == "7/3"


@pytest.mark.parametrize(
    ("change", "options", "value", "note"),
    [
        (lambda: write_box("g.json", [2, 1]), [], "7/3", "another game"),
        (lambda: None, ["--regret"], "7/5", "another game"),
        (lambda: tamper('"7/3"', '"8/3"'), [], "7/3", "does not check"),
        (lambda: tamper("}", ""), [], "7/3", "does not check"),
    ],
)
def test_a_certificate_is_reused_only_if_it_checks_and_matches(batch, change, options, value, note):
    write_box("g.json", [1, 2])
    batch("g.json")
    change()
    (row,) = batch("g.json", *options)
    assert not row["resumed"] and note in row["notes"] and row["value"] == value
    assert certify.check("out/g.cert.json").lower == Fraction(value)


def tamper(old, new):
    path = Path("out/g.cert.json")
    path.write_text(path.read_text().replace(old, new))


def test_looser_options_are_not_passed_off_as_finished_work(batch):
    write_box("g.json", [1, 2, 3])
    loose = ["--method", "hlp", "--epsilon", "1/2"]
    assert batch("g.json", *loose)[0]["status"] == "bounded"
    (row,) = batch("g.json", *loose)
    assert row["resumed"] and row["guarantee"] == "holds"
    assert batch("g.json", "--gap", "10")[0]["resumed"]
    assert batch("g.json", *loose)[0]["guarantee"] == "holds"
    (row,) = batch("g.json", "--method", "hlp", "--epsilon", "1/4")
    assert not row["resumed"] and "not made under these options" in row["notes"]
    (row,) = batch("g.json")
    assert not row["resumed"] and row["value"] == "25/6"
    assert not batch("g.json", *loose)[0]["resumed"]  # the method's own strategies were asked for


def test_a_shorter_run_keeps_the_tighter_certificate(batch):
    Path("g.json").write_text('{"game": "overlook", "costs": [1, 2, 3], "detection": [0.5, 0.3, 0.8]}')
    (first,) = batch("g.json", "--gap", "1e-4")
    (second,) = batch("g.json", "--gap", "1e-30", "--time-limit", "0")
    assert first["status"] == "bounded" and "went on from the earlier certificate" in second["notes"]
    assert certify.check("out/g.cert.json").lower == Fraction(second["lower"]) >= Fraction(first["lower"])


def test_a_failed_guarantee_sets_the_exit_status_again_on_resuming(batch, monkeypatch):
    def failing(game, **options):
        result = certify.solve(game, **options | {"time_limit": 0})
        return replace(result, guarantee=replace(result.guarantee, player2="fails"))

    write_box("g.json", [1, 2])
    monkeypatch.setattr("certify.tools.batch.job.solve", failing)
    for _ in range(2):
        (row,) = batch("g.json", "--method", "hlp", "--epsilon", "1/10", status=1)
        assert (row["guarantee"], row["resumed"]) == ("fails", False)


def rewrite_journal(**changes):
    path = Path("out", JOURNAL)
    entry = json.loads(path.read_text().splitlines()[-1])
    entry["row"] |= changes
    path.write_text(json.dumps(entry) + "\n")


def test_no_verdict_is_taken_from_the_journal(batch):
    write_box("g.json", [1, 2, 3])
    loose = ["--method", "hlp", "--epsilon", "1/2"]
    batch("g.json", *loose)
    rewrite_journal(guarantee="fails", reason="guarantee proved early")
    (row,) = batch("g.json", *loose)
    assert (row["resumed"], row["guarantee"]) == (True, "holds")
    assert row["reason"].startswith("an earlier run's")
    rushed = ["--method", "hlp", "--epsilon", "1/10", "--time-limit", "0"]
    assert batch("g.json", *rushed)[0]["guarantee"] == "undecided"
    rewrite_journal(guarantee="holds")
    assert batch("g.json", *rushed)[0]["guarantee"] == "undecided"


def test_a_solvers_fault_or_a_failed_write_costs_one_row(batch, monkeypatch):
    for name, costs in {"a.json": [1], "b.json": [1, 2], "c.json": [3]}.items():
        write_box(name, costs)
    os.makedirs("out/a.cert.json")
    monkeypatch.setattr(
        "certify.tools.batch.job.solve",
        lambda game, **_: certify.solve(game) if len(game.rows) == 1 else 1 / 0,
    )
    first, second, third = batch("a.json", "b.json", "c.json", status=2)
    assert "cannot be written" in first["reason"] and "ZeroDivisionError" in second["reason"]
    assert third["value"] == "3"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["empty", "--out", "out"], "no game was found"),
        (["-", "--out", "out"], "not standard input"),
        (["g.json", "--out", "g.json"], "cannot be made a folder"),
        (["g.json", "--out", "out", "--jobs", "0"], "--jobs"),
        (["g.json", "--out", "out", "--gap", "wide"], "not a number"),
        (["g.json", "--out", "out", "--scheduler", " "], "--scheduler"),
    ],
)
def test_bad_usage_is_refused_before_any_work(cli, words, message):
    write_box("g.json", [1])
    os.mkdir("empty")
    status, _, error = cli("batch", *words)
    assert status == 2 and message in error and not Path("out").exists()


def test_without_dask_the_extra_is_named(cli, monkeypatch):
    write_box("g.json", [1])
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, error = cli("batch", "g.json", "--out", "out", "--scheduler", "")
    assert status == 2 and "pip install distributed" in error


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def children(pid):
    found = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):
            found += map(int, listing.read_text().split())
    return found


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


@contextmanager
def stuck_on_the_second_game(*options):
    """A running command that has finished a.json, and would take hours over b.json."""
    chance = random.Random(0)
    write_box("games/a.json", [1])
    write_box("games/b.json", [chance.randint(1, 10**6) for _ in range(3000)])
    write_box("games/c.json", [3])
    words = ["batch", "games", "--out", "out", "--method", "hlp", "--epsilon", "1/20", *options]
    # Tests that a shell starts in the background inherit a Ctrl-C that is ignored.
    start = "import runpy, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
    command = [sys.executable, "-P", "-c", start + "runpy.run_module('certify', run_name='__main__')", *words]
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "7"}
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        try:
            journal = Path("out", JOURNAL)
            until(lambda: run.poll() is not None or (journal.exists() and journal.read_text()))
            assert run.poll() is None, run.communicate()
            yield run, words
        finally:
            run.kill()


@needs_proc
def test_a_worker_reads_its_jobs_off_standard_input_and_in_a_group_of_its_own(monkeypatch):
    write_box("g.json", [1, 2])
    pool = Pool()
    with closing(pool):
        assert '"7/3"' in pool.run(Job("g.json", Path("g.json").read_bytes(), {}, {}).written())
        assert [os.readlink(f"/proc/{worker}/fd/0") for worker in our_workers()] == [os.devnull]
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)  # as on Windows
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: options)
    assert start_worker("any")["creationflags"] == 512


@needs_proc
def test_a_dead_worker_costs_only_its_row():
    with stuck_on_the_second_game("--jobs", "1") as (run, _):
        (worker,) = children(run.pid)
        assert b"OPENBLAS_NUM_THREADS=1\0" in Path(f"/proc/{worker}/environ").read_bytes()
        os.kill(worker, signal.SIGKILL)
        assert run.wait(120) == 2
    rows = list(summary().values())
    assert [row["value"] for row in rows] == ["1", "", "3"] and "killed by signal 9" in rows[1]["reason"]


@needs_proc
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_batch_leaves_no_worker_and_resumes(cli, how):
    with stuck_on_the_second_game("--jobs", "1") as (run, words):
        (worker,) = children(run.pid)
        run.send_signal(how)
        error = run.communicate(timeout=120)[1]
    until(lambda: not is_running(worker))
    assert "Traceback" not in error and not Path("out/b.cert.json").exists()
    assert summary()["games/b.json"]["status"] == "pending"
    if how == signal.SIGINT:
        assert run.returncode == 130 and "the same command resumes" in error
    write_box("games/b.json", [2])
    assert cli(*words)[0] == 0
    assert [row["resumed"] for row in summary().values()] == ["true", "false", "false"]


@pytest.fixture
def cluster():
    """A scheduler and one worker in this process, on loopback."""
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, scheduler_kwargs=quiet, **options
    ) as started:
        yield started


def test_dask_runs_the_same_jobs(cli, cluster):
    write_box("games/a.json", [1, 2])
    Path("games/bad.json").write_text("{")
    for resumed in ("false", "true"):
        assert cli("batch", "games", "--out", "out", "--scheduler", cluster.scheduler_address)[0] == 2
        good, bad = summary().values()
        assert (good["value"], good["resumed"], bad["status"]) == ("7/3", resumed, "error")
    assert certify.check("out/a.cert.json").lower == Fraction(7, 3)


def our_workers():
    found = []
    for pid in children(os.getpid()):
        with suppress(OSError):
            found += [pid] * (b"certify.tools.batch.worker" in Path(f"/proc/{pid}/cmdline").read_bytes())
    return found


@needs_proc
def test_on_dask_a_dead_worker_costs_only_its_row(cluster):
    with stuck_on_the_second_game("--scheduler", cluster.scheduler_address) as (run, _):
        (worker,) = our_workers()
        os.kill(worker, signal.SIGKILL)
        assert run.wait(120) == 2
    assert [row["value"] for row in summary().values()] == ["1", "", "3"]
    until(lambda: not our_workers())
