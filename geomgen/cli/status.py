"""Exit statuses, and errors as messages."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from geomgen.errors import GeomgenError, SpecError, worded
from geomgen.export.wording import printable

PASSED, CHECK_FAILED, BAD_INPUT, BUILD_FAILED = range(4)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Make the folder for a file that the user named, and word what goes wrong."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except FileExistsError as error:
        raise SpecError(f"{error.filename} exists already. Name another file, or remove it first.") from None
    except OSError as error:
        raise SpecError(f"cannot write {path}: {error.strerror}.") from None


class Outcome:
    """The worst of what has happened so far in one command."""

    def __init__(self) -> None:
        self.status = PASSED
        self.messages: list[str] = []

    def note(self, status: int) -> None:
        self.status = max(self.status, status)

    def report(self, error: GeomgenError, source: object = None) -> str:
        """Print an error, with its file's name in front of each fault, and note its status."""
        if source is not None and isinstance(error, SpecError):
            message = str(SpecError(*error.problems, source=error.source or str(source)))
        else:
            message = str(error) if source is None else f"{source}: {error}"
        say(message)
        self.messages.append(message)
        self.note(BAD_INPUT if isinstance(error, SpecError) else BUILD_FAILED)
        return message

    @contextmanager
    def catching(self, source: object = None) -> Iterator[None]:
        """Turn an error into a message and a status, and carry on after the block."""
        try:
            yield
        except BrokenPipeError:
            raise
        except Exception as error:
            self.report(worded(error), source)

    def finish(self) -> None:
        raise typer.Exit(self.status)
