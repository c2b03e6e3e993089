"""A piece of work that can be sent to another process, and what comes back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from geomgen._progress import Progress
from geomgen.errors import BuildError, GeomgenError, worded
from geomgen.export.reports import Report

TIME_LIMIT = 1800.0


@dataclass(frozen=True)
class Result:
    """A report and files, or an error. `main` names the results worth printing after a build.

    `unchanged` says that the design is the one already built, so nothing was made. `work` is an assistant's.
    """

    report: Report = field(default_factory=dict)
    files: Mapping[str, bytes] = field(default_factory=dict)
    main: tuple[str, ...] = ()
    unchanged: bool = False
    error: GeomgenError | None = None
    work: Mapping[tuple[object, ...], object] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Job:
    """`time_limit` is in seconds, and holds only in a worker process."""

    time_limit: float

    limit_is_for_each_stage: ClassVar[bool] = False
    needs_no_files: ClassVar[bool] = False
    """Whether it can run on a machine that has none of the user's files."""

    def result(self, progress: Progress) -> Result:
        try:
            return self._run(progress)
        except Exception as error:
            return Result(error=worded(error))

    def after_loss(self, stage: str, cause: str) -> "Result | Job":
        """What stands for the result when the process crashed or hung, or a job that goes on without that stage."""
        return Result(error=BuildError(f"{cause}."))

    def _run(self, progress: Progress) -> Result:
        raise NotImplementedError
