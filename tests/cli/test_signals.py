import subprocess
import sys

import pytest

GREEDY = """
import os, signal, sys, time
try:
    os.kill(os.getpid(), getattr(signal, sys.argv[1]))
    time.sleep(0.2)
    print("loaded whole")
except BaseException:
    print("swallowed")
"""

PROGRAM = """
import signal, sys, time
from geomgen.cli.signals import unwind_on_signals

signal.signal(getattr(signal, sys.argv[1]), getattr(signal, sys.argv[2]))
unwind_on_signals()
try:
    import greedy
    for _ in range(100):
        time.sleep(0.02)
    print("went on")
except (KeyboardInterrupt, SystemExit) as stop:
    print(repr(stop))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it sends signals")
@pytest.mark.parametrize(
    ("name", "before", "ending"),
    [
        ("SIGINT", "SIG_DFL", "KeyboardInterrupt()"),
        ("SIGTERM", "SIG_DFL", "SystemExit(143)"),
        ("SIGHUP", "SIG_DFL", "SystemExit(129)"),
        ("SIGHUP", "SIG_IGN", "went on"),
    ],
)
def test_a_library_that_catches_everything_while_it_loads_swallows_no_signal(tmp_path, name, before, ending):
    (tmp_path / "greedy.py").write_text(GREEDY)
    done = subprocess.run([sys.executable, "-c", PROGRAM, name, before], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout.splitlines(), done.stderr) == (["loaded whole", ending], "")
