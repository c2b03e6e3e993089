"""The program in processes of its own, with faults planted in them."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

# Python runs this in every process that has it on its path. It stands in for a kernel that crashes or hangs on a name.
_FAULTS = """
import importlib.abc, importlib.util, os, signal, sys, time

def trap(name):
    if "crash" in name:
        os.kill(os.getpid(), signal.SIGSEGV)
    if "hang" in name:
        open("hanging", "w").write(str(os.getpid()))
        time.sleep(600)

TRAPS = {
    "geomgen.validation.files": ("geometry_bytes", lambda path: path.name),
    "geomgen.model.report": ("design_report", lambda design, _: design.name),
}

class Planter(importlib.abc.MetaPathFinder):
    def find_spec(self, name, path, target=None):
        if name == "OCP":
            open("kernel-loads", "a").write("x")
        if name in TRAPS:
            spec = importlib.machinery.PathFinder.find_spec(name, path)
            load, (function, subject) = spec.loader.exec_module, TRAPS[name]
            def planted(module):
                load(module)
                real = getattr(module, function)
                setattr(module, function, lambda *given: trap(subject(*given)) or real(*given))
            spec.loader.exec_module = planted
            return spec

sys.meta_path.insert(0, Planter())
"""


def with_faults(folder):
    """An environment that counts loads of the kernel, and where "crash" or "hang" in a name comes true."""
    (folder / "planted").mkdir(exist_ok=True)
    (folder / "planted" / "sitecustomize.py").write_text(_FAULTS)
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(folder / "planted"), str(Path(__file__).parents[2])])}


def started(folder, *words, **options):
    command = [sys.executable, "-m", "geomgen", *map(str, words)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, cwd=folder, env=with_faults(folder), **pipes, **options)


def finished(process):
    """Its status, output and messages."""
    try:
        output, messages = process.communicate(timeout=600)
    finally:
        process.kill()
    assert "Traceback" not in messages
    return process.returncode, output, messages


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("it never happened")


def tree(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
