"""Build one table of gears with one job, two jobs and a cluster on loopback, as the table in docs/batches.md.

It follows the memory of all the processes involved, and compares the bytes. A number sets the rows; by default 200.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

_SPEC = 'family = "involute-gear"\nmodule = 1\nmesh_tolerance = 0.05\n'


@contextmanager
def _cluster(folder: Path) -> Iterator[str]:
    def start(*words: str) -> "subprocess.Popen[bytes]":
        own = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        return subprocess.Popen([sys.executable, "-m", "dask", *words, *own], cwd=folder, stderr=subprocess.DEVNULL)

    file = folder / "scheduler.json"
    processes = [start("scheduler", "--port", "0", "--scheduler-file", file.name)]
    try:
        while not (file.exists() and file.read_text()) and processes[0].poll() is None:
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        processes += [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        yield address
    finally:
        for process in processes:
            process.kill()


def _megabytes() -> float:
    total = 0
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            total += child.memory_info().rss
    return total / 2**20


def _built(folder: Path, name: str, words: Sequence[str], rows: int) -> str:
    """A row of the table. Memory is the peak in each quarter of the designs."""
    command = [sys.executable, "-m", "geomgen", "build", "gear.toml", "--table", "sizes.csv", "-o", name, *words]
    start, peaks = time.perf_counter(), [0.0] * 4
    process = subprocess.Popen([*command, "--format", "step,stl,dxf"], cwd=folder, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        quarter = min(4 * len(list(folder.glob(f"{name}/*/report.json"))) // rows, 3)
        peaks[quarter] = max(peaks[quarter], _megabytes())
        time.sleep(0.5)
    if process.returncode:
        raise SystemExit(f"{name} ended with status {process.returncode}")
    seconds, digest = time.perf_counter() - start, sha256()
    for path in (files := sorted(path for path in (folder / name).rglob("*") if path.is_file())):
        digest.update(path.relative_to(folder / name).as_posix().encode() + path.read_bytes())
    memory = ", ".join(f"{peak:.0f}" for peak in peaks)
    return f"| {name} | {seconds:.0f} s | {memory} | {len(files):,} | `{digest.hexdigest()[:12]}` |"


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 200
    print("| run | time | peak MB in each quarter | files | their digest |\n" + "| --- " * 5 + "|")
    with TemporaryDirectory() as scratch:
        here = Path(scratch)
        (here / "gear.toml").write_text(_SPEC)
        sizes = "".join(f"{18 + row % 10},{5 + row // 10}\n" for row in range(count))
        (here / "sizes.csv").write_text(f"teeth,face_width\n{sizes}")
        for run, jobs in (("one job", "1"), ("two jobs", "2")):
            print(_built(here, run, ["--jobs", jobs], count), flush=True)
        with _cluster(here) as scheduler:
            print(_built(here, "cluster", ["--scheduler", scheduler], count))
