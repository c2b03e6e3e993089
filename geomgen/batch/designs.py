"""The jobs for one design: calculate, check, build."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from geomgen import catalog
from geomgen._progress import LOADING, Progress
from geomgen.batch.assistant import assistant
from geomgen.batch.job import TIME_LIMIT, Job, Result
from geomgen.export.reports import heading, identity

if TYPE_CHECKING:
    from geomgen.model.design import Design


@dataclass(frozen=True, kw_only=True)
class DesignJob(Job):
    """`values` are a whole spec, with any file that it names read in."""

    values: Mapping[str, Any]
    time_limit: float = TIME_LIMIT

    needs_no_files = True

    def _design(self, progress: Progress) -> "Design":
        kind = catalog.design_class(self.values["family"])
        progress("solving the design")
        return kind(**self.values)


@dataclass(frozen=True, kw_only=True)
class CalcJob(DesignJob):
    def _run(self, progress: Progress) -> Result:
        from geomgen.model.report import main_results

        design = self._design(progress)
        return Result(design.report(), main=main_results(design))


@dataclass(frozen=True, kw_only=True)
class CheckJob(DesignJob):
    """With `pictures`, the result's files show the clearances that fail."""

    pictures: bool = False

    def _run(self, progress: Progress) -> Result:
        from geomgen.validation.designs import model_findings

        design = self._design(progress)
        progress(LOADING)
        findings = model_findings(design.build(), progress)
        return Result(findings.report(), findings.pictures() if self.pictures else {})


@dataclass(frozen=True, kw_only=True)
class UnchangedJob(Job):
    """Stands for a build that is already known to be up to date."""

    main: tuple[str, ...]
    time_limit: float = TIME_LIMIT

    needs_no_files = True

    def _run(self, progress: Progress) -> Result:
        return Result(main=self.main, unchanged=True)


@dataclass(frozen=True, kw_only=True)
class BuildJob(DesignJob):
    """`earlier` is the identity of what the design's folder holds, if that is whole.

    An `assisted` job uses a second process.
    """

    formats: frozenset[str]
    earlier: str | None = None
    assisted: bool = False

    def _run(self, progress: Progress) -> Result:
        from geomgen.model.report import main_results

        design = self._design(progress)
        facts = {"family": design.family, "name": design.name, "parameters": design.parameters}
        if identity(heading() | facts) == self.earlier:
            return Result(main=main_results(design), unchanged=True)
        progress(LOADING)
        with assistant(self.values, self.formats) if self.assisted else nullcontext() as second:
            model = design.build()
            if second:
                second.prepare(model, progress)
        bundle = model._bundle(self.formats, progress)
        return Result(bundle.report, bundle.files, main_results(design))
