"""What checking, comparing or inspecting has found, and the stages by which the work can be resumed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from geomgen._progress import Progress, quiet
from geomgen.errors import GeomgenError, worded
from geomgen.export.folder import folder_name
from geomgen.export.reports import Report, heading, plain
from geomgen.verify.checks import Check, Checks, holds


@dataclass(frozen=True)
class Findings:
    """`results` are figures by name, in mm, mm³ and degrees."""

    name: str
    checks: Checks
    _kind: str = ""
    _figures: Mapping[str, tuple[Any, str]] = field(default_factory=dict)
    _more: Mapping[str, Any] = field(default_factory=dict)
    _pictures: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        return self.checks.passed

    @property
    def results(self) -> dict[str, Any]:
        return {name: value for name, (value, _) in self._figures.items()}

    def report(self) -> Report:
        """What `--json` prints."""
        if "family" in self._more:
            return dict(self._more)
        results = {name: {"value": value, "unit": unit} for name, (value, unit) in self._figures.items()}
        own = {"kind": self._kind, "name": self.name, "passed": self.passed, "results": results}
        return heading() | plain({**own, **self._more, "checks": self.checks})

    def pictures(self) -> dict[str, bytes]:
        """PNG files by name: of each gap that fails, or of the deviations."""
        return {
            f"{folder_name(f'{self.name}.{name}'.rstrip('.'))}.png": make() for name, make in self._pictures.items()
        }

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Findings {self.name}: {self.checks!r}>"


@dataclass(frozen=True)
class Stages:
    """`lost` holds the stages in which an earlier attempt crashed or hung, with the cause. They are not tried again."""

    progress: Progress = quiet
    lost: Mapping[str, str] = field(default_factory=dict)

    def attempt(self, stage: str, name: str, work: Callable[[], Iterable[Check]]) -> list[Check]:
        """The checks of a stage; or, if the kernel gives out on it, one failed check."""
        cause = self.lost.get(stage)
        if cause is None:
            self.progress(stage)
            try:
                return list(work())
            except GeomgenError:
                raise
            except Exception as error:
                worded(error)
                cause = f"it raised {type(error).__name__} ({error}) while {stage}"
        return [holds(name, f"Not finished: {cause}.", "")]
