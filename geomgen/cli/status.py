"""Exit statuses, and errors as messages."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from geomgen.errors import GeomgenError, SpecError

PASSED, CHECK_FAILED, BAD_INPUT, BUILD_FAILED = range(4)


def say(message: str) -> None:
    print(message, file=sys.stderr)


class Outcome:
    """The worst of what has happened so far in one command."""

    def __init__(self) -> None:
        self.status = PASSED
        self.last_error: Exception | None = None

    def note(self, status: int) -> None:
        self.status = max(self.status, status)

    @contextmanager
    def catching(self, source: object = None) -> Iterator[None]:
        """Turn an error into a message and a status, and carry on after the block."""
        self.last_error = None
        try:
            yield
        except BrokenPipeError:
            raise
        except Exception as error:
            if os.environ.get("GEOMGEN_DEBUG"):
                raise
            named = source is None or getattr(error, "source", None)
            say(_message(error) if named else f"{source}: {_message(error)}")
            self.note(BAD_INPUT if isinstance(error, SpecError) else BUILD_FAILED)
            self.last_error = error

    def finish(self) -> None:
        raise typer.Exit(self.status)


def _message(error: Exception) -> str:
    if isinstance(error, GeomgenError):
        return str(error)
    if isinstance(error, MemoryError):
        return "the machine ran out of memory. A larger mesh_tolerance needs less."
    return (
        f"the build failed unexpectedly ({type(error).__name__}: {error}). This is a fault in geomgen; "
        "set GEOMGEN_DEBUG=1 to see where it happened."
    )
