"""A real Dask scheduler and two workers on loopback, each in a folder of its own."""

import json
import socket
import subprocess
import sys

import psutil
import pytest
from distributed import Client

from tests.support.processes import finished, started, tree, wait_for, with_faults
from tests.support.specs import run, write_spec


@pytest.fixture
def cluster(tmp_path):
    processes = []

    def start(name, *words):
        (folder := tmp_path / name).mkdir()
        command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        processes.append(subprocess.Popen(command, cwd=folder, env=with_faults(folder), stderr=subprocess.DEVNULL))

    start("scheduler", "scheduler", "--port", "0", "--scheduler-file", "at.json")
    file = tmp_path / "scheduler" / "at.json"
    address = json.loads(wait_for(lambda: file.exists() and file.read_text()))["address"]
    for name in ("first", "second"):
        start(name, "worker", address, "--nthreads", "1", "--no-nanny")
    try:
        with Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes
    finally:
        for process in processes:
            if process.poll() is None:
                for own in [*psutil.Process(process.pid).children(recursive=True), process]:
                    own.kill()
            process.wait()


def test_a_batch_survives_a_crash_and_a_killed_worker_and_gives_the_same_bytes(tmp_path, cluster):
    address, (_, first, _) = cluster
    write_spec(tmp_path / "gear.toml", "involute-gear", module=1, face_width=5, mesh_tolerance=0.05)
    (tmp_path / "t.csv").write_text("name,teeth\n" + "".join(f"z{z},{z}\n" for z in range(20, 27)) + "crash,20\n")
    words = ("build", "gear.toml", "--table", "t.csv", "--format", "step,stl,dxf")
    process = started(tmp_path, *words, "--scheduler", address)
    wait_for((tmp_path / "first" / "kernel-loads").exists)  # it is in the middle of a row
    first.kill()
    status, output, messages = finished(process)
    assert (status, output.count("PASSED"), "line 9: its process crashed" in messages) == (3, 7, True)
    assert not (tmp_path / "kernel-loads").exists()
    assert not list(tmp_path.glob("second/**/*.step"))
    assert finished(started(tmp_path, *words, "-o", "here", "--jobs", 2))[0] == 3
    assert tree(tmp_path / "output") == tree(tmp_path / "here")


def test_a_scheduler_that_is_not_there_and_a_missing_extra(small_spec, tmp_path, monkeypatch):
    monkeypatch.setattr("geomgen.batch.cluster._CONNECT_WITHIN", 1)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        words = ("build", small_spec, "-o", tmp_path, "--scheduler", f"tcp://127.0.0.1:{unanswered.getsockname()[1]}")
        done = run(*words)
        assert (done.exit_code, "no Dask scheduler answers" in done.stderr) == (2, True)
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "[cluster]" in run(*words).stderr
