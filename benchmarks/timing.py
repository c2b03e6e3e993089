"""Times and peak memory. Each measurement runs in a process of its own; it needs POSIX."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from time import perf_counter
from typing import Any

ROOT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Cost:
    """Wall seconds; the peak memory of the largest process in MB; and what the work said of its output."""

    seconds: float
    megabytes: float
    facts: dict[str, Any]


def best_of(work: Callable[[], Any], times: int = 5) -> tuple[float, Any]:
    """The least time of some runs, and the result. Work that takes long runs fewer times."""
    found: list[float] = []
    while len(found) < times and sum(found) < 10:
        start, result = perf_counter(), work()
        found.append(perf_counter() - start)
    return min(found), result


def command(words: Sequence[object], times: int = 1) -> Cost:
    """The least cost of a whole command, which must succeed."""
    return min((_run(words)[0] for _ in range(times)), key=lambda cost: cost.seconds)


def inside(python: object, module: str, *arguments: object) -> Cost:
    """Work that times itself, imports left out, and prints its facts as JSON."""
    cost, output = _run([python, "-m", f"benchmarks.{module}", *arguments])
    facts = json.loads(output.splitlines()[-1])
    return Cost(facts.pop("seconds"), cost.megabytes, facts)


def _run(words: Sequence[object]) -> tuple[Cost, str]:
    with TemporaryFile("w+") as output, TemporaryFile("w+") as messages:
        start = perf_counter()
        process = subprocess.Popen([str(word) for word in words], cwd=ROOT, stdout=output, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = perf_counter() - start, status
        output.seek(0)
        messages.seek(0)
        if status:
            raise SystemExit(f"{' '.join(map(str, words))} failed:\n{output.read()[-2000:]}{messages.read()[-2000:]}")
        return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), {}), output.read()
