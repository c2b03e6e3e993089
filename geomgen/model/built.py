"""A design's parts and assembly: built, checked and exported."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any

from geomgen._arrays import Array
from geomgen._progress import LOADING, Progress, quiet
from geomgen.drafting.content import Heading
from geomgen.drafting.layout import Layout, laid_out
from geomgen.errors import BuildError
from geomgen.export.bundle import Bundle, Exported
from geomgen.export.page.scene import Scene
from geomgen.export.preview import preview_png
from geomgen.export.reports import plain
from geomgen.export.wording import outcome
from geomgen.model import sheets, showing
from geomgen.model.design import Design
from geomgen.model.files import model_files
from geomgen.model.formats import chosen_formats
from geomgen.model.part import Part
from geomgen.model.plan import Built, Clear, Plan, Seat, Touch
from geomgen.model.report import design_report
from geomgen.verify.checks import Check, Checks
from geomgen.verify.clearance import Mover, apart, seated, touching


class Model:
    """What `Design.build` returns. `progress`, where a method takes it, is called with a few words at each stage."""

    def __init__(self, design: Design, plan: Plan) -> None:
        self.design = design
        self.parts: Mapping[str, Part] = MappingProxyType({part.name: Part(part, design) for part in plan.parts})
        self._plan = plan
        self._checks: Checks | None = None
        self._unsound: tuple[Check, ...] = ()
        self._layouts: dict[str, Layout] = {}

    def placements(self, position: float = 0.0) -> dict[str, tuple[Part, Array]]:
        """Each instance's part and (4, 4) pose, with the input moved by `position` degrees or mm."""
        return {i.name: (self.parts[i.part], i.pose(position)) for i in self._plan.instances}

    def check(self, *, progress: Progress = quiet) -> Checks:
        """Every check: the formulas, each file read back, and the clearances. Nothing is written to disk."""
        if self._checks is None:
            files = Checks(self._file_checks(progress))
            self._unsound = files.failures
            progress("checking the exact geometry")
            checks = [*self.design.check(), *self._plan.exact_checks()]
            if not self._unsound:
                built = {name: Built(p._measured.shape, p._mesh, p._exact) for name, p in self.parts.items()}
                checks += [*self._plan.built_checks(built), *self._clearance_checks(progress)]
            checks += files
            progress("laying out the drawings")
            self._layouts = self._laid_out(Checks(checks))
            self._checks = Checks([*checks, *(sheets.legibility(*sheet) for sheet in self._layouts.items())])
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
        measure true are not: that raises BuildError, and earlier output stays as it was.
        """
        return self._bundle(chosen_formats(formats), progress).written(Path(directory))

    def __repr__(self) -> str:
        return f"<Model {self.design.name}: {', '.join(self.parts)}>"

    def _repr_html_(self) -> str:
        """The 3D view, for Jupyter. It needs neither the kernel nor the checks."""
        return showing.notebook_html(self.design.name, self._scene)

    def _repr_png_(self) -> bytes:
        """For where a notebook's scripts do not run."""
        return preview_png(self._scene.placed(), 640)

    @cached_property
    def _scene(self) -> Scene:
        return showing.scene(self.parts, self._plan.instances, self._plan.cycle)

    def _bundle(self, kinds: frozenset[str], progress: Progress) -> Bundle:
        self.check(progress=progress)
        if self._unsound:
            faults = "".join(f"\n{check.name}: {outcome(check)}" for check in self._unsound)
            raise BuildError(f"nothing was written, because the files did not measure true.{faults}")
        progress("writing")
        return Bundle(self.report(), kinds, dict(model_files(self, kinds)))

    @cached_property
    def _assembly(self) -> bytes:
        from geomgen.kernel.occt.step import assembly_step

        instances = [(i.name, i.part, i.pose(0)) for i in self._plan.instances]
        return assembly_step(self.design.name, {name: part._shape for name, part in self.parts.items()}, instances)

    def _file_checks(self, progress: Progress) -> Iterator[Check]:
        progress(LOADING)
        from geomgen.verify.step_files import check_assembly

        for part in self.parts.values():
            progress(f"building and measuring {part.name}")
            yield from part._file_checks()
        if self._plan.instances:
            progress("measuring the assembly")
            expected = [(i.part, i.pose(0)) for i in self._plan.instances]
            exact = {name: part._exact for name, part in self.parts.items()}
            known = {name: (part._step, part._measured) for name, part in self.parts.items()}
            yield from check_assembly(self._assembly, expected, exact, self.design.tolerance, known)

    def _clearance_checks(self, progress: Progress) -> Iterator[Check]:
        meshes = {name: cache(part._indexed) for name, part in self.parts.items()}
        movers = {i.name: Mover(meshes[i.part], i.pose) for i in self._plan.instances}
        for rule in self._plan.clearances:
            cycle = (rule.cycle if isinstance(rule, Clear) else None) or self._plan.cycle
            if isinstance(rule, Seat):
                progress(f"measuring the balls against {rule.hosts[0]}")
                balls, hosts = [movers[name].pose for name in rule.balls], [movers[name] for name in rule.hosts]
                yield from seated(rule.name, balls, rule.radius, hosts, rule.play, cycle.span, cycle.steps)
                continue
            progress(f"measuring {rule.first} against {rule.second}")
            pair = (rule.name, movers[rule.first], movers[rule.second], cycle.span, cycle.steps)
            yield from touching(*pair) if isinstance(rule, Touch) else [apart(*pair, rule.least)]

    def _laid_out(self, checks: Checks) -> dict[str, Layout]:
        warning = "" if checks.passed else "FAILED: " + ", ".join(check.name for check in checks.failures)
        drawn = [(p.name, p.sheet, p.material.name, self.parts[p.name].mass) for p in self._plan.parts]
        whole = sum(self.parts[instance.part].mass for instance in self._plan.instances)
        drawn.append(("assembly", self._plan.assembly_sheet, "", whole))
        return {
            name: laid_out(
                sheet, Heading(self.design.name, name, material, mass, self.design.drawing.projection, warning)
            )
            for name, sheet, material, mass in drawn
            if sheet
        }
