"""The errors that geomgen raises on purpose."""

from collections.abc import Mapping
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

    def __str__(self) -> str:
        subject = self.key if self.value is None else f"{self.key} = {_shown(self.value)}"
        text = f"{subject}: {self.reason}" if subject else self.reason
        if self.fix:
            advice = "It would work with" if self.fix_is_enough else "Other faults remain; start with"
            text += f" {advice} {' and '.join(f'{k} = {_shown(v)}' for k, v in self.fix.items())}."
        return text


class SpecError(GeomgenError, ValueError):
    """The input is wrong, or describes a design that cannot exist."""

    def __init__(self, *problems: Problem | str, source: str | None = None) -> None:
        self.problems = tuple(Problem("", p) if isinstance(p, str) else p for p in problems)
        self.source = source
        super().__init__(*self.problems)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)


class BuildError(GeomgenError):
    """The input was accepted, but its parts could not be built or written."""


def _shown(value: object) -> str:
    """A value as a spec would spell it, shortened if it is long."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = f'"{value}"' if isinstance(value, str) and value.isprintable() else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
