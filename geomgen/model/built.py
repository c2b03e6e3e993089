"""A design's parts and assembly: built, checked and exported."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from importlib import import_module
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any

from geomgen._arrays import Array
from geomgen._progress import LOADING, Progress, quiet
from geomgen.drafting.layout import Layout
from geomgen.errors import BuildError
from geomgen.export.bundle import Bundle, Exported
from geomgen.export.preview import preview_png
from geomgen.export.reports import plain
from geomgen.export.wording import outcome
from geomgen.model import showing
from geomgen.model.design import Design
from geomgen.model.files import model_files
from geomgen.model.formats import chosen_formats
from geomgen.model.part import Part
from geomgen.model.plan import Built, Plan
from geomgen.model.report import design_report
from geomgen.model.work import Work, warning_for
from geomgen.verify.checks import Check, Checks, skipped
from geomgen.verify.drawings import drawing_check


class Model:
    """What `Design.build` returns. `progress`, where a method takes it, is called with a few words at each stage."""

    def __init__(self, design: Design, plan: Plan) -> None:
        self.design = design
        self.parts: Mapping[str, Part] = MappingProxyType({part.name: Part(part, design) for part in plan.parts})
        self._plan = plan
        self._checks: Checks | None = None
        self._unsound: tuple[Check, ...] = ()
        self._work = Work(design, plan, self.parts)
        self._warning = ""

    def placements(self, position: float = 0.0) -> dict[str, tuple[Part, Array]]:
        """Each instance's part and (4, 4) pose, with the input moved by `position` degrees or mm."""
        return {i.name: (self.parts[i.part], i.pose(position)) for i in self._plan.instances}

    def check(self, *, progress: Progress = quiet) -> Checks:
        """Every check: the formulas, each file read back, and the clearances. Nothing is written to disk."""
        if self._checks is None:
            files = Checks(self._file_checks(progress))
            self._unsound = files.failures
            progress("checking the exact geometry")
            checks = [*self.design.check(), *self._work.exact_checks()]
            if not self._unsound:
                checks += [*self._built_checks, *self._clearance_checks(progress)]
            checks += files
            progress("laying out the drawings")
            self._warning = warning_for(Checks(checks))
            drawings = self._drawing_checks()
            if not Checks(drawings).passed:  # the sheets that are written must then warn of that too
                self._warning = warning_for(Checks([*checks, *drawings]))
                drawings = self._drawing_checks()
            legible = [self._work.legibility(name, self._warning) for name in self._work.sheets]
            self._checks = Checks([*checks, *drawings, *legible])
        return self._checks

    def report(self) -> dict[str, Any]:
        """What `report.json` holds, with no files listed."""
        report = design_report(self.design, self.check())
        checks = report.pop("checks")
        parts = {
            name: {"volume": part.volume, "mass": part.mass, "deviation": part._measured.deviation, "files": []}
            for name, part in self.parts.items()
        }
        return {**report, "parts": plain(parts), "checks": checks, "formats": [], "files": {}}

    def export(
        self,
        directory: str | PathLike[str] = "output",
        formats: str | Iterable[str] | None = None,
        *,
        progress: Progress = quiet,
    ) -> Exported:
        """Check the model, then write it to `directory/<name>/`.

        A design that fails a check is written, with that on its drawings and in its report. Files that do not
        measure true are not: that raises BuildError, and earlier output stays as it was. A sheet that differs from
        its solid fails its check and is left out.
        """
        return self._bundle(chosen_formats(formats), progress).written(Path(directory))

    def __repr__(self) -> str:
        return f"<Model {self.design.name}: {', '.join(self.parts)}>"

    def _repr_html_(self) -> str:
        """The 3D view, for Jupyter. It needs neither the kernel nor the checks."""
        return showing.notebook_html(self.design.name, self._work.scene)

    def _repr_png_(self) -> bytes:
        """For where a notebook's scripts do not run."""
        return preview_png(self._work.scene.placed(), 640)

    def _bundle(self, kinds: frozenset[str], progress: Progress) -> Bundle:
        self.check(progress=progress)
        if self._unsound:
            faults = "".join(f"\n{check.name}: {outcome(check)}" for check in self._unsound)
            raise BuildError(f"nothing was written, because the files did not measure true.{faults}")
        progress("writing")
        report = self.report()
        return Bundle(report, kinds, dict(model_files(self, report, kinds)))

    @cached_property
    def _assembly(self) -> bytes:
        from geomgen.kernel.occt.step_text import assembly_file

        instances = [(i.name, i.part, i.pose(0)) for i in self._plan.instances]
        return assembly_file(self.design.name, {name: part._boundary for name, part in self.parts.items()}, instances)

    @cached_property
    def _assembly_checks(self) -> list[Check]:
        from geomgen.verify.step_files import check_assembly

        if not self._plan.instances:
            return []
        expected = [(i.part, i.pose(0)) for i in self._plan.instances]
        exact = {name: part._exact for name, part in self.parts.items()}
        known = {name: (part._step, part._measured) for name, part in self.parts.items()}
        return check_assembly(self._assembly, expected, exact, self.design.tolerance, known)

    @cached_property
    def _built_checks(self) -> list[Check]:
        built = {name: Built(p._measured.shape, p._mesh, p._exact, p._indexed) for name, p in self.parts.items()}
        return list(self._plan.built_checks(built))

    def _kernel_work(self, progress: Progress) -> None:
        """Do ahead of `check` all that `Work` has no task for."""
        for part in self.parts.values():
            part._mesh  # noqa: B018 (first: it may refuse too fine a tolerance)
        solids: list[Check] = []
        for part in self.parts.values():
            progress(f"building and measuring {part.name}")
            solids += part._measured.checks
            if part.name in self._work.sheets and part._measured.shape is not None:
                part._gaugings  # noqa: B018
        progress("measuring the assembly")
        if Checks([*solids, *self._assembly_checks]).passed:
            self._built_checks  # noqa: B018

    def _file_checks(self, progress: Progress) -> Iterator[Check]:
        progress(LOADING)
        import_module("geomgen.verify.step_files")
        for part in self.parts.values():
            progress(f"building and measuring {part.name}")
            meshes = self._work.mesh_files(part.name)  # first: it may refuse too fine a tolerance
            yield from (*part._measured.checks, *meshes.checks)
        progress("measuring the assembly")
        yield from self._assembly_checks

    def _clearance_checks(self, progress: Progress) -> Iterator[Check]:
        for number in range(len(self._plan.clearances)):
            progress(self._work.measuring(number))
            yield from self._work.clearance(number)
        self._work.drop_indexes()

    def _drawing_checks(self) -> list[Check]:
        return [self._drawing_check(part) for name, part in self.parts.items() if name in self._work.sheets]

    def _drawing_check(self, part: Part) -> Check:
        name = f"{part.name}_drawing_true"
        if part._sizes is None:
            return skipped(name, "The sheet is laid out by hand, and the part has no features to hold it against.")
        if part._measured.shape is None:
            return skipped(name, "The STEP file holds no valid solid to measure.")
        sheet = self._work.sheet_text(part.name, self._warning)
        return drawing_check(part.name, sheet, part._gaugings, part._lacks, self.design.tolerance)

    @property
    def _true_sheets(self) -> list[str]:
        """The names of the sheets that may be written."""
        failed = {check.name for check in self.check().failures}
        return [name for name in self._work.sheets if f"{name}_drawing_true" not in failed]

    def _layout(self, name: str) -> Layout:
        self.check()
        return self._work.layout(name, self._warning)
