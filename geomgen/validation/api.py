"""The public functions that check, compare and inspect. They work in this process, with no time limit."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from geomgen import catalog
from geomgen._progress import Progress, quiet
from geomgen.errors import Problem, SpecError
from geomgen.specs.reading import SpecFile, read_spec
from geomgen.validation import DIFF_TOLERANCE
from geomgen.validation.findings import Findings, Stages
from geomgen.validation.kinds import GEOMETRY, Reading, geometry_kind, length_in, reading

if TYPE_CHECKING:
    from geomgen.model.design import Design
    from geomgen.validation.rule_keys import Rules

Length = float | str


def check(
    path: str | PathLike[str],
    *,
    unit: str | None = None,
    mesh_tolerance: Length | None = None,
    mesh_error: Length | None = None,
    layers: Iterable[str] = (),
    progress: Progress = quiet,
) -> Findings:
    """The checks of a spec, a rules file, or a bare STEP, STL, 3MF or DXF file."""
    from geomgen.validation.bare import file_findings
    from geomgen.validation.designs import model_findings
    from geomgen.validation.rule_keys import is_rules
    from geomgen.validation.rules import rules_findings

    how = reading(unit, mesh_tolerance, mesh_error, tuple(layers))
    if geometry_kind(Path(path)):
        return file_findings(Path(path), how, Stages(progress))
    file = read_spec(Path(path))
    if not is_rules(file.values):
        return model_findings(catalog.design_in(file, {}).build(), progress)
    rules = rules_in(file, {}, how)
    with file.loading():
        return rules_findings(file.path, rules, Stages(progress))


def rules_in(file: SpecFile, overrides: Mapping[str, object], how: Reading) -> "Rules":
    from geomgen.specs.overrides import overridden
    from geomgen.validation.rule_keys import Rules

    finer = {"mesh_tolerance": how.mesh_tolerance} if how.mesh_tolerance else {}
    with file.loading(overrides):
        return Rules.checked(overridden(Rules, file.values_for(Rules), {**finer, **overrides}))


def diff(
    a: str | PathLike[str],
    b: str | PathLike[str],
    *,
    tolerance: Length = DIFF_TOLERANCE,
    unit: str | None = None,
    progress: Progress = quiet,
) -> Findings:
    """Two files, or two folders, compared as geometry."""
    from geomgen.validation.comparison import compared

    return compared(Path(a), Path(b), length_in("tolerance", tolerance, 0), Reading(unit), Stages(progress))


def inspect(
    design: "Design | str | PathLike[str]",
    points: str | PathLike[str],
    part: str | None = None,
    *,
    fit: bool = False,
    probe_radius: Length = 0.0,
    tolerance: Length | None = None,
    unit: str | None = None,
    progress: Progress = quiet,
) -> Findings:
    """How far the measured points in a file, or the solid in a STEP file, lie from the exact surface of a part.

    Positive is extra material. A solid is measured both ways, and the features that are missing or off are named.
    """
    from geomgen.validation.inspection import inspected

    design = catalog.load(design) if isinstance(design, str | PathLike) else design
    path = Path(points)
    radius = length_in("probe_radius", probe_radius, 0)
    limit = None if tolerance is None else length_in("tolerance", tolerance, 0)
    unit = Reading(unit).unit or ""
    if GEOMETRY.get(path.suffix.lower()) != "step":
        return inspected(
            design, path, part, fit=fit, probe_radius=radius, tolerance=limit, unit=unit, progress=progress
        )
    if radius:
        raise SpecError(Problem("probe_radius", "it is for measured points, not for a solid.", probe_radius))
    from geomgen.validation.solid_inspection import inspected_solid

    return inspected_solid(design, path, part, fit=fit, tolerance=limit, progress=progress)
