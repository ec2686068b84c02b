"""Processes and clusters."""

import multiprocessing
import operator
import os
import subprocess
import sys
import threading
import time
from functools import partial

import pytest

from qlwcore import InputError
from verification.claims.catalogue import select
from verification.measuring.jobs import Job, Shared
from verification.results import Effort
from verification.running.cluster import ClusterLost
from verification.running.environment import environment
from verification.running.parallel import Workers
from verification.running.runner import verify

on_a_cluster = pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")


@pytest.fixture
def cluster():
    import dask
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=1, **options) as cluster:
        yield cluster
        # Or else closing it would wait half a minute for a scheduler that is gone.
        with dask.config.set({"distributed.comm.timeouts.connect": "1s"}):
            cluster.close()


def test_a_process_that_dies_fails_only_its_own_task():
    tasks = {"dies": Job(os._exit, 1), **{n: Job(operator.neg, n) for n in range(4)}}
    with Workers(2) as workers:
        done = dict(workers.run(tasks))
    assert "died" in str(done.pop("dies").error)
    assert {n: d.result() for n, d in done.items()} == {n: -n for n in range(4)}


def test_a_shared_job_runs_once(tmp_path):
    # Making the folder a second time would raise.
    task = partial(Shared.gather, jobs=[Job(os.mkdir, tmp_path / "once"), Job(abs, -3)])
    with Workers(2) as workers:
        done = dict(workers.run(dict.fromkeys(range(5), task)))
    assert [d.result() for d in done.values()] == [[None, 3]] * 5


def test_closing_a_pool_ends_its_own_processes_only():
    callers = multiprocessing.get_context("spawn").Process(target=time.sleep, args=(100,))
    try:
        with Workers(2) as workers:
            (own,) = workers.gather([Job(os.getpid)])
            callers.start()
        callers.join(0.5)
        assert callers.is_alive()
        assert own not in {child.pid for child in multiprocessing.active_children()}
    finally:
        callers.kill()
        callers.join()


def test_a_process_of_a_pool_asks_for_one_thread(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    with Workers(2) as workers:
        assert workers.gather([Job(os.getenv, "OMP_NUM_THREADS")]) == ["1"]


def test_a_script_needs_no_guard_and_its_workers_end_when_it_is_killed(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import os\n"
        "from verification.measuring.jobs import Job\n"
        "from verification.running.parallel import Workers\n"
        "print(*Workers(2).gather([Job(os.getpid)]), flush=True)\n"
        "input()\n"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, script], **pipes) as parent:
        assert int(parent.stdout.readline()) != parent.pid
        parent.kill()
        parent.wait()
        # The workers share the pipe, which closes only with the last of them.
        assert parent.communicate(timeout=120)[0] == b""


def test_a_malformed_scheduler_address_is_bad_input():
    with pytest.raises(InputError, match="tcp://HOST:PORT"):
        Workers(scheduler="nonsense://127.0.0.1")


def test_a_malformed_address_leaves_no_thread_behind():
    before = set(threading.enumerate())
    with pytest.raises(InputError):
        Workers(scheduler="nonsense://127.0.0.1")
    assert set(threading.enumerate()) <= before


@pytest.mark.slow
@on_a_cluster
def test_a_run_records_the_software_of_the_workers(cluster):
    def pretend_another_python():
        import platform

        from verification.running.environment import environment

        platform.python_version = lambda: "3.99.0"
        environment.cache_clear()

    with cluster.get_client() as client:
        client.run(pretend_another_python)
    with Workers(scheduler=cluster.scheduler_address) as workers:
        results = verify(select(["initial-regularity"]), workers, effort=Effort.QUICK, coq=False)
    assert results.environment.python == "3.99.0"
    assert results.other_environments == (environment(),)


@pytest.mark.slow
@on_a_cluster
def test_a_worker_without_qlw_is_refused_at_once(cluster):
    with cluster.get_client() as client:
        client.run(lambda: sys.modules.update({"verification.running.environment": None}))
    with pytest.raises(InputError, match="cannot load qlw"):
        Workers(scheduler=cluster.scheduler_address)


@pytest.mark.slow
@on_a_cluster
def test_a_lost_scheduler_stops_the_work_and_blames_no_task(cluster):
    tasks = {n: Job(time.sleep, 0.3) for n in range(100)}
    errors = []
    with Workers(scheduler=cluster.scheduler_address) as workers, pytest.raises(ClusterLost):
        for _, done in workers.run(tasks):
            errors.append(done.error)
            if len(errors) == 1:
                (end := threading.Timer(0.1, cluster.sync, [cluster.scheduler.close])).start()
    end.join()
    assert not any(errors)
