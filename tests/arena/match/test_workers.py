"""Local pools, and Dask clusters that are missing, unfit or dying."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from threading import Barrier

import psutil
import pytest

from arena.match import workers
from tests.arena.runs import (
    PLAIN,
    QUICK_HEX,
    arena,
    has_games,
    is_alive,
    mock,
    started,
    untimed,
    wait_until,
)
from tests.pipes import PATIENCE

SHAPED = f'{PLAIN}; set_reward formula f="r + sign(r) * squash(zq) / 4"'
MATCH = "match", "--game", "hex", "--size", 7, "--sims", 400, "--games", 60, SHAPED, ""


def test_windows_gets_pools_of_at_most_61_and_every_job_runs_at_once(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        sizes = workers.pool_sizes(128)
    assert sizes == [61, 61, 6]
    together = Barrier(128)
    with workers.Pools(sizes, ThreadPoolExecutor) as pools:
        futures = [pools.submit(together.wait, PATIENCE) for _ in range(128)]
        assert sorted(future.result() for future in futures) == list(range(128))


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack

    def dask(self, *words, engine=None):
        """`engine` is the source of the `engine.version` that it finds in place of ours."""
        environment = dict(os.environ)
        if engine is not None:
            (package := self.folder / "other/engine").mkdir(parents=True)
            (package / "__init__.py").touch()
            (package / "version.py").write_text(engine)
            environment["PYTHONPATH"] = str(package.parent)
        command = [Path(sys.executable).with_name("dask"), *words, "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        process = subprocess.Popen(
            command, stderr=subprocess.DEVNULL, cwd=self.folder, env=environment
        )
        self.stack.callback(self.stack.enter_context(process).kill)
        return process

    def scheduler(self, **options):
        self.dask("scheduler", "--port", "0", "--scheduler-file", "address", **options)
        file = self.folder / "address"
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        return "--scheduler", self.address, "--out", self.folder / "run"

    def worker(self, threads=1, **options):
        return self.dask(
            "worker", self.address, "--nthreads", str(threads), "--no-nanny", **options
        )


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def test_a_worker_killed_mid_match_loses_no_game(tmp_path, cluster):
    flags, doomed = cluster.scheduler(), cluster.worker()
    with started(*MATCH, *flags) as process:
        cluster.stack.callback(process.kill)
        wait_until(has_games(tmp_path / "run", 4))
        doomed.kill()
        cluster.worker(threads=2)
        assert process.wait(PATIENCE) == 0
    arena(*MATCH, "--out", tmp_path / "local")
    assert untimed(tmp_path / "run") == untimed(tmp_path / "local")


def test_a_cluster_with_no_workers_says_so(cluster):
    error = arena(*MATCH, *cluster.scheduler(), "--timeout", 1, status=2).stderr
    assert error.count("\n") == 1 and "no worker joined" in error


def test_a_scheduler_with_no_plyout_says_so(cluster):
    error = arena(*MATCH, *cluster.scheduler(engine="raise ImportError"), status=2).stderr
    assert error.count("\n") == 1 and "the scheduler has no Plyout" in error


def test_a_worker_with_another_version_says_so(cluster):
    flags = cluster.scheduler()
    cluster.worker(engine="VERSION = '0.0.1'")
    assert "has Plyout 0.0.1, and the arena" in arena(*MATCH, *flags, status=2).stderr


def test_ctrl_c_leaves_no_engine_on_a_worker(tmp_path, cluster):
    flags, worker, pids = cluster.scheduler(), cluster.worker(), tmp_path / "pids"
    with started(
        "match", *QUICK_HEX, *flags, "--timeout", 1000, PLAIN, mock(f"hang:{pids}")
    ) as run:
        cluster.stack.callback(run.kill)
        wait_until(lambda: pids.exists() and pids.read_text().endswith("\n"))
        engine = psutil.Process(int(pids.read_text()))
        run.send_signal(signal.SIGINT)
        assert "Traceback" not in run.stderr.read()
    wait_until(lambda: not is_alive(engine))
    assert worker.poll() is None
    assert not any(map(is_alive, psutil.Process(worker.pid).children()))


LEAVING_EARLY = """
import sys
from arena.match.cluster import cluster_workers

for _ in range(30):
    with cluster_workers(sys.argv[1], 60) as workers:
        futures = [workers.executor.submit(abs, -number) for number in range(50)]
        print(futures[1].result())
"""


def test_a_run_that_ends_while_results_are_on_their_way_says_nothing_of_them(cluster):
    cluster.scheduler()
    cluster.worker()
    command = [sys.executable, "-c", LEAVING_EARLY, cluster.address]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert done.stdout.split() == ["1"] * 30
    assert done.stderr == ""
