"""Ctrl-C, a request to end and a closed terminal all unwind the program, so that it leaves nothing half done."""

import signal
import sys
from _thread import interrupt_main
from threading import Timer
from time import monotonic
from traceback import walk_stack
from types import FrameType

_LONGEST_WAIT = 10.0  # seconds, for an import that hangs


def unwind_on_signals() -> None:
    """A signal that comes during an import waits for its end.

    trimesh takes any exception there for a missing library, and would carry on without that library.
    """
    outer, since = _imports_under_way(sys._getframe()), list[float]()

    def handle(number: int, frame: FrameType | None) -> None:
        since[:] = since or [monotonic()]
        if _imports_under_way(frame) > outer and monotonic() < since[0] + _LONGEST_WAIT:
            again = Timer(0.02, interrupt_main, [number])
            again.daemon = True
            again.start()
            return
        since.clear()
        raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)

    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, handle)


def _imports_under_way(frame: FrameType | None) -> int:
    return sum(own.f_code.co_filename.startswith("<frozen importlib") for own, _ in walk_stack(frame)) if frame else 0
