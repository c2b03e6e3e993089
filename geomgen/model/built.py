"""A design's parts and assembly: built, checked and exported."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from importlib import import_module
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from geomgen._arrays import Array
from geomgen._progress import LOADING, Progress, quiet
from geomgen.drafting.layout import Layout
from geomgen.errors import BuildError, Problem, SpecError
from geomgen.export.bundle import Bundle, Exported
from geomgen.export.folder import digest
from geomgen.export.preview import preview_png
from geomgen.export.reports import plain
from geomgen.export.wording import outcome
from geomgen.features.finish import Finish
from geomgen.model import showing
from geomgen.model.composition import assemblies, flattened
from geomgen.model.design import Design
from geomgen.model.files import model_files
from geomgen.model.formats import chosen_formats
from geomgen.model.part import Part
from geomgen.model.plan import Built, PartPlan, Plan
from geomgen.model.report import design_report
from geomgen.model.work import Work, warning_for
from geomgen.specs.keys import did_you_mean
from geomgen.verify.checks import Check, Checks, skipped
from geomgen.verify.drawings import drawing_check

if TYPE_CHECKING:
    from geomgen.kernel.occt.step import Component


class Model:
    """What `Design.build` returns. `progress`, where a method takes it, is called with a few words at each stage."""

    def __init__(self, design: Design, plan: Plan) -> None:
        self.design = design
        self._plan = flattened(plan)
        self._assemblies = dict(assemblies(plan))
        self._parts = {own.name: _part(own, design) for own in self._plan.parts}
        self.parts: Mapping[str, Part] = MappingProxyType(self._parts)
        self._checks: Checks | None = None
        self._unsound: tuple[Check, ...] = ()
        self._work = Work(design, self._plan, self.parts, self._assemblies)
        self._warning = ""
        self._changed: frozenset[str] = frozenset()  # the parts that `cut` and `add` have finished

    def placements(self, position: float = 0.0) -> dict[str, tuple[Part, Array]]:
        """Each instance's part and (4, 4) pose, with the input moved by `position` degrees or mm."""
        return {i.name: (self.parts[i.part], i.pose(position)) for i in self._plan.instances}

    def cut(self, part: str, tool: Any, *, name: str = "") -> "Model":
        """A new model in which a CadQuery solid, given in the part's own frame, is cut from a part.

        The faces that it leaves become the feature `name`, in the part's files, its clearances and its sheet.
        """
        return self._finished(part, name, tool, adds=False)

    def add(self, part: str, tool: Any, *, name: str = "") -> "Model":
        """The same for a solid that is joined to the part."""
        return self._finished(part, name, tool, adds=True)

    def _finished(self, part: str, name: str, tool: Any, *, adds: bool) -> "Model":
        if part not in self.parts:
            advice = did_you_mean(part, list(self.parts)) or f" The parts are {', '.join(self.parts)}."
            raise SpecError(Problem("part", f"there is no such part.{advice}", part))
        old = self.parts[part]._plan
        name = name or f"{'addition' if adds else 'cut'}-{len(old.finish) + 1}"
        new = replace(old, finish=[*old.finish, Finish(name, tool, adds)])
        model = Model(self.design, replace(self._plan, parts=[new if own is old else own for own in self._plan.parts]))
        model._changed = self._changed | {part}
        model._parts.update({other: own for other, own in self._parts.items() if other != part})
        model._assemblies.update(self._assemblies)
        model._work.sheets.update(self._work.sheets)
        model.parts[part]._shape  # noqa: B018 (so that a tool which does not work is refused here)
        return model

    def check(self, *, progress: Progress = quiet) -> Checks:
        """Every check: the formulas, each file read back, and the clearances. Nothing is written to disk."""
        if self._checks is None:
            files = Checks(self._file_checks(progress))
            self._unsound = files.failures
            progress("checking the exact geometry")
            checks = [*self.design.check(), *self._work.exact_checks()]
            if not self._unsound:
                # A check on the solids takes the place of the one of its name that `Design.check` skips.
                measured = {check.name for check in self._built_checks}
                checks = [check for check in checks if check.status != "skipped" or check.name not in measured]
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
        parts = {name: _reported(part) for name, part in self.parts.items()}
        if self._changed:  # the parameters do not tell what was done to them
            report["changed"] = {name: digest(self.parts[name]._step) for name in sorted(self._changed)}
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
        untrue = self._work.sheets.keys() - self._true_sheets
        withheld = frozenset(f"{name}.{kind}" for name in untrue for kind in ("dxf", "pdf", "svg", "inspection.csv"))
        return Bundle(report, kinds, dict(model_files(self, report, kinds)), withheld)

    @cached_property
    def _assembly(self) -> bytes:
        from geomgen.kernel.occt.step_text import assembly_file

        solids = {name: part._step_source for name, part in self.parts.items()}
        return assembly_file(self.design.name, solids, self._components)

    @cached_property
    def _components(self) -> list["Component"]:
        from geomgen.kernel.occt.step import Component

        return [Component(own.name, own.part, own.pose(0), own.within) for own in self._plan.instances]

    @cached_property
    def _assembly_checks(self) -> list[Check]:
        from geomgen.verify.step_files import check_assembly

        if not self._plan.instances:
            return []
        expected = [(own.part, own.placement) for own in self._components]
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


def _part(plan: PartPlan, design: Design) -> Part:
    if not plan.finish:
        return Part(plan, design)
    from geomgen.model.finished import FinishedPart  # which loads the CAD kernel

    return FinishedPart(plan, design)


def _reported(part: Part) -> dict[str, Any]:
    report: dict[str, Any] = {"volume": part.volume, "mass": part.mass, "deviation": part._measured.deviation}
    if part.designation:
        report["designation"] = part.designation
    if part._plan.finish:
        report["finish"] = [finish.name for finish in part._plan.finish]
    return {**report, "files": []}
