"""The errors that geomgen raises on purpose."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field


class GeomgenError(Exception):
    """Base of every error whose message is written for the user."""


@dataclass(frozen=True)
class Problem:
    """One fault in the input: the key, the cause and, where one is known, the values that would work."""

    key: str
    reason: str
    value: object = None
    fix: Mapping[str, object] = field(default_factory=dict)
    fix_is_enough: bool = True
    line: int | None = None

    def __str__(self) -> str:
        subject = self.key if self.value is None else f"{self.key} = {_shown(self.value)}"
        text = f"{subject}: {self.reason}" if subject else self.reason
        if self.fix:
            advice = "It would work with" if self.fix_is_enough else "Other faults remain; start with"
            text += f" {advice} {' and '.join(f'{k} = {_shown(v)}' for k, v in self.fix.items())}."
        return f"{text} (line {self.line})" if self.line else text


class SpecError(GeomgenError, ValueError):
    """The input is wrong, or describes a design that cannot exist."""

    def __init__(self, *problems: Problem | str, source: str | None = None) -> None:
        self.problems = tuple(Problem("", p) if isinstance(p, str) else p for p in problems)
        self.source = source
        super().__init__(*self.problems)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self.problems, {"source": self.source}


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put a file's name on the input errors of a block, unless they name another file already."""
    try:
        yield
    except SpecError as error:
        raise SpecError(*error.problems, source=error.source or str(source)) from None


class BuildError(GeomgenError):
    """The input was accepted, but its parts could not be built or written."""


def worded(error: Exception) -> GeomgenError:
    """Any error as one for the user. With GEOMGEN_DEBUG set, it is raised again for its traceback."""
    if os.environ.get("GEOMGEN_DEBUG"):
        raise error
    if isinstance(error, GeomgenError):
        return error
    if isinstance(error, MemoryError):
        return BuildError("the machine ran out of memory. A larger mesh_tolerance needs less.")
    return BuildError(
        f"the build failed unexpectedly ({type(error).__name__}: {error}). This is a fault in geomgen; "
        "set GEOMGEN_DEBUG=1 to see where it happened."
    )


def _shown(value: object) -> str:
    """A value as a spec would spell it, shortened if it is long."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = f'"{value}"' if isinstance(value, str) and value.isprintable() else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
