"""The work on a model that needs no CAD kernel, in tasks that another process can take over.

A task's result depends only on the design and the task's arguments, and can be pickled.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial, wraps
from typing import Any, TypeVar, cast

import trimesh
from ezdxf.document import Drawing

from geomgen.drafting.content import Heading, Sheet
from geomgen.drafting.document import sheet_document
from geomgen.drafting.layout import Layout, laid_out
from geomgen.drafting.projected.sheets import Subject, filled_in
from geomgen.export.dxf import dxf_bytes
from geomgen.export.inspection_plans import inspection_plan
from geomgen.export.page.scene import Scene
from geomgen.kernel.body import Body
from geomgen.kernel.facets import Facets
from geomgen.model import sheets, showing
from geomgen.model.composition import Assembly
from geomgen.model.design import Design
from geomgen.model.part import MeshFiles, Part
from geomgen.model.plan import Plan, Seat, Touch
from geomgen.verify.checks import Check, Checks
from geomgen.verify.clearance import Mover, apart, seated, touching
from geomgen.verify.statements import SheetText, read_sheet

_Method = TypeVar("_Method", bound=Callable[..., Any])


@dataclass(frozen=True)
class Task:
    """`stage` is a few words for the progress display."""

    stage: str
    run: Callable[[], object]


def _kept(method: _Method) -> _Method:
    """Keep a method's results in `done`, and take them from there."""

    @wraps(method)
    def recalled(work: "Work", *arguments: object) -> object:
        if (key := (method.__name__, *arguments)) not in work.done:
            work.done[key] = method(work, *arguments)
        return work.done[key]

    return cast(_Method, recalled)


def warning_for(checks: Checks) -> str:
    """What the drawings of a design with these checks say in their title blocks."""
    return "" if checks.passed else "FAILED: " + ", ".join(check.name for check in checks.failures)


class Work:
    """`done` holds the results so far. Those of another process's `Work` on the same design may be added to it."""

    def __init__(
        self, design: Design, plan: Plan, parts: Mapping[str, Part], assemblies: Mapping[str, Assembly]
    ) -> None:
        self._design = design
        self._plan = plan
        self._parts = parts
        self._assemblies = assemblies
        self.done: dict[tuple[object, ...], object] = {}
        self._filled: dict[str, Sheet] = {}
        self._layouts: dict[tuple[str, str], Layout] = {}
        self._documents: dict[tuple[str, str], Drawing] = {}
        self.sheets = {part.name: part.sheet for part in plan.parts if part.sheet}
        self.sheets.update({name: assembly.sheet for name, assembly in assemblies.items()})

    def tasks(self, kinds: frozenset[str]) -> Iterator[Task]:
        """All that a build of some formats will ask for, unless a measurement fails. Like tasks stand together."""
        for name in self._parts:
            yield Task(f"meshing {name}", partial(self.mesh_files, name))
        for number in range(len(self._plan.clearances)):
            yield Task(self.measuring(number), partial(self.clearance, number))
        yield Task("making the 3D view", self.view)
        yield Task("checking the exact geometry", self.exact_checks)
        for name in self.documents(kinds):
            yield Task(f"making {name}", partial(self.document, name))
        for name in self.sheets:
            yield Task(f"drawing {name}", partial(self.sheet_files, name, warning_for(self._design.check()), kinds))

    @_kept
    def mesh_files(self, part: str) -> MeshFiles:
        return self._parts[part]._mesh_files()

    @_kept
    def exact_checks(self) -> list[Check]:
        return list(self._plan.exact_checks())

    def measuring(self, number: int) -> str:
        """The words for measuring one of the plan's clearances."""
        if isinstance(rule := self._plan.clearances[number], Seat):
            return f"measuring the balls against {rule.hosts[0]}"
        return f"measuring {rule.first} against {rule.second}"

    @_kept
    def clearance(self, number: int) -> list[Check]:
        rule, movers = self._plan.clearances[number], self._movers
        cycle = rule.cycle or self._plan.cycle
        if isinstance(rule, Seat):
            balls, hosts = [movers[name].pose for name in rule.balls], [movers[name] for name in rule.hosts]
            return seated(rule.name, balls, rule.radius, hosts, rule.play, cycle.span, cycle.steps)
        pair = (rule.name, movers[rule.first], movers[rule.second], cycle.span, cycle.steps)
        return touching(*pair) if isinstance(rule, Touch) else [apart(*pair, rule.least)]

    @cached_property
    def _movers(self) -> dict[str, Mover]:
        meshes = {name: cache(part._indexed) for name, part in self._parts.items()}
        return {i.name: Mover(meshes[i.part], i.pose) for i in self._plan.instances}

    def drop_indexes(self) -> None:
        """They take far more memory than the meshes, and only the clearances need them."""
        self.__dict__.pop("_movers", None)

    def layout(self, name: str, warning: str) -> Layout:
        if (name, warning) not in self._layouts:
            weighed = (
                [name] if name in self._parts else [instance.part for instance in self._assemblies[name].instances]
            )
            mass = sum(self._parts[part].mass for part in weighed)
            material = self._parts[name]._plan.material.name if name in self._parts else ""
            heading = Heading(self._design.name, name, material, mass, self._design.drawing.projection, warning)
            self._layouts[name, warning] = laid_out(self._sheet(name), heading)
        return self._layouts[name, warning]

    def _sheet(self, name: str) -> Sheet:
        """With its views drawn and its sizes placed."""
        if name not in self._filled:
            source = self.sheets[name]
            sheet = source() if callable(source) else source
            if name in self._parts:
                sheet = self._parts[name]._adapted(sheet)
            self._filled[name] = filled_in(sheet, self._subject(name))
        return self._filled[name]

    def _subject(self, name: str) -> Subject:
        if name in self._parts:
            part = self._parts[name]
            finishes = [finish.name for finish in part._plan.finish]
            return Subject(name, lambda finest: {name: part._facets(finest)}, part._sizes, finishes)

        def bodies(finest: float) -> dict[str, Facets]:
            facets = cache(lambda part: self._parts[part]._facets(finest))
            return {own.name: facets(own.part).placed(own.pose(0)) for own in self._assemblies[name].instances}

        # An assembly has no sizes of its own. Where its parts have theirs, what its sheet adds is for reference.
        parts = [self._parts[own.part] for own in self._assemblies[name].instances]
        return Subject(name, bodies, None if any(isinstance(part._plan.body, Body) for part in parts) else ())

    def _document(self, name: str, warning: str) -> Drawing:
        if (name, warning) not in self._documents:
            self._documents[name, warning] = sheet_document(self.layout(name, warning))
        return self._documents[name, warning]

    @_kept
    def legibility(self, name: str, warning: str) -> Check:
        return sheets.legibility(name, self.layout(name, warning))

    @_kept
    def sheet_dxf(self, name: str, warning: str) -> bytes:
        return dxf_bytes(self._document(name, warning))

    @_kept
    def sheet_text(self, name: str, warning: str) -> SheetText:
        """What the DXF file states, read back."""
        return read_sheet(self.sheet_dxf(name, warning))

    @_kept
    def inspection_plan(self, name: str) -> bytes | None:
        """For a part that has a sheet and sizes."""
        sizes = self._parts[name]._sizes if name in self._parts else None
        if not sizes:
            return None
        sheet = self._sheet(name)
        return inspection_plan(sizes, sheet.decimals, sheet.general_grade)

    @_kept
    def sheet_files(self, name: str, warning: str, kinds: frozenset[str]) -> dict[str, bytes]:
        """By kind. The SVG is always among them, for the page."""
        # Whoever takes these files over then need not lay the sheet out again.
        self.legibility(name, warning)
        self.sheet_text(name, warning)
        self.inspection_plan(name)
        title = f"{self._design.name}: {name}"
        pictures = sheets.pictures(title, self.layout(name, warning), self._document(name, warning), kinds)
        files = {"dxf": self.sheet_dxf(name, warning), **dict(pictures)}
        del self._documents[name, warning]  # it takes far more memory than its files
        return files

    def documents(self, kinds: frozenset[str]) -> dict[str, str]:
        """The name and kind of each that a build makes. The page holds the plots whatever the formats."""
        return {own.name: own.kind for own in self._plan.documents if own.kind in kinds | {"plot"}}

    @_kept
    def document(self, name: str) -> bytes:
        return next(own for own in self._plan.documents if own.name == name).content()

    @cached_property
    def scene(self) -> Scene:
        return self.scene_of(self._display_meshes())

    def scene_of(self, meshes: Mapping[str, trimesh.Trimesh]) -> Scene:
        return showing.scene(self._parts, meshes, self._plan.instances, self._plan.cycle)

    @_kept
    def _display_meshes(self) -> dict[str, trimesh.Trimesh]:
        return showing.display_meshes(self._parts)

    @_kept
    def view(self) -> bytes:
        """The scene as a small PNG, which stands in for it until the page's scripts run."""
        return showing.poster(self.scene)
