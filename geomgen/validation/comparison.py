"""Two files or two folders compared as geometry."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from geomgen._arrays import Array
from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.errors import BuildError, SpecError
from geomgen.kernel.transforms import length
from geomgen.validation.bare import load_kernel_for
from geomgen.validation.files import read_pieces
from geomgen.validation.findings import Findings, Stages
from geomgen.validation.kinds import GEOMETRY, Reading, geometry_kind
from geomgen.validation.outlines import JOIN, SAGITTA, Outline, drawn, read_outline
from geomgen.validation.solids import Group, Piece
from geomgen.validation.surfaces import Surface
from geomgen.verify.checks import Check, Checks, compare, holds, skipped
from geomgen.verify.meshes import mesh_fault, shells, volumes_and_areas
from geomgen.verify.rays import as_manifold, as_mesh

_LEADS, _RETRIED = 6, 300

_WAYS = {"a_to_b": "Greatest distance of a point on A from B.", "b_to_a": "Greatest distance of a point on B from A."}


@dataclass
class Difference:
    checks: list[Check]
    figures: dict[str, tuple[Any, str]] = field(default_factory=dict)
    picture: Callable[[], bytes] | None = None


def compared(first: Path, second: Path, tolerance: float, reading: Reading, stages: Stages) -> Findings:
    if first.is_dir() != second.is_dir():
        missing = next((path for path in (first, second) if not path.exists()), None)
        raise SpecError(f"{missing} does not exist." if missing else "give two files or two folders, not one of each.")
    names = _names_in(first, second) if first.is_dir() else [""]
    load_kernel_for(stages, *(folder / name for name in names for folder in (first, second)))
    checks, figures, pictures = [], dict[str, tuple[Any, str]](), dict[str, Callable[[], bytes]]()

    def one(name: str) -> Iterator[Check]:
        a, b, prefix = first / name, second / name, f"{name}: " if name else ""
        if name and not (a.is_file() and b.is_file()):
            yield holds(f"{prefix}in_both", f"Only {first if a.is_file() else second} has this file.", "")
            return
        found = _between_files(a, b, tolerance, reading, alone=not name)
        yield from (replace(check, name=prefix + check.name) for check in found.checks)
        figures.update({prefix + key: figure for key, figure in found.figures.items()})
        if found.picture and not (name and Checks(found.checks).passed):
            pictures[name] = found.picture

    for name in names:
        checks += stages.attempt(
            f"comparing {name or 'the files'}", f"{name}: compared".lstrip(": "), partial(one, name)
        )
    files = {"a": str(first), "b": str(second)}
    return Findings(
        f"{first.name or first} and {second.name or second}", Checks(checks), "diff", figures, files, pictures
    )


def _names_in(*folders: Path) -> list[str]:
    found = [file.relative_to(folder) for folder in folders for file in folder.rglob("*") if file.is_file()]
    shown = (file for file in found if not any(step.startswith(".") for step in file.parts))
    if names := sorted({file.as_posix() for file in shown if file.suffix.lower() in GEOMETRY}):
        return names
    raise SpecError("neither folder holds a STEP, STL, 3MF or DXF file.")


def _between_files(a: Path, b: Path, tolerance: float, reading: Reading, *, alone: bool) -> Difference:
    if geometry_kind(a) == geometry_kind(b) == "dxf":
        outlines = read_outline(a, reading), read_outline(b, reading)
        if outlines[0].is_drawing and outlines[1].is_drawing and not alone:
            return Difference([skipped("compared", "A drawing follows its part, whose own files are compared.")])
        return _between_outlines(*outlines, tolerance)
    pieces = read_pieces(a, reading)
    same = a.is_file() and b.is_file() and geometry_kind(a) == geometry_kind(b) is not None
    if same and a.stat().st_size == b.stat().st_size and a.read_bytes() == b.read_bytes():
        if not alone:
            return _none(tolerance)
        return between(pieces, pieces, tolerance)
    return between(pieces, read_pieces(b, reading), tolerance)


def _none(tolerance: float) -> Difference:
    checks = [compare(way, 0, "<=", tolerance, "mm", "The two are the same.") for way in _WAYS]
    return Difference(checks, {"deviation": (0.0, "mm"), "volume_gained": (0.0, "mm³"), "volume_lost": (0.0, "mm³")})


def between(a: Sequence[Piece], b: Sequence[Piece], tolerance: float) -> Difference:
    """The greatest distance either way, and the volume that B has gained and lost against A."""
    try:
        surfaces = Surface(a), Surface(b)
    except BuildError as error:
        return Difference([holds("compared", f"Not compared: {error}.", "")])
    ways = [_farthest(*surfaces, a is b), _farthest(*surfaces[::-1], a is b)]
    checks = [
        compare(name, distance, "<=", tolerance, "mm", message, error_bound=bound, location=point)
        for (name, message), (point, distance, bound) in zip(_WAYS.items(), ways, strict=True)
    ]
    figures: dict[str, tuple[Any, str]] = {"deviation": (max(check.measured or 0.0 for check in checks), "mm")}
    groups = Group(a), Group(b)
    if fault := mesh_fault(surfaces[0].mesh) or mesh_fault(surfaces[1].mesh):
        checks.append(holds("volumes", f"Volumes were not compared. Of one of the two, {fault}.", "", "warn"))
    else:
        alike = all((check.measured or 0) <= check.error_bound for check in checks)
        figures["volume_gained"] = (0.0 if alike else _beyond(groups[1], groups[0]), "mm³")
        figures["volume_lost"] = (0.0 if alike else _beyond(groups[0], groups[1]), "mm³")
        figures |= {"volume_a": (groups[0].volume[0], "mm³"), "volume_b": (groups[1].volume[0], "mm³")}

    def picture() -> bytes:
        from geomgen.export.spots import Deviations, deviations_png

        panels = []
        for title, own, other, sign in zip("AB", surfaces, surfaces[::-1], (-1, 1), strict=True):
            points, normals = own.spread
            panels.append(Deviations(title, own.mesh, points, sign * other.nearest(points).distances, normals))
        worst = max(checks[:2], key=lambda check: check.measured or 0)
        title = f"Greatest deviation {figures['deviation'][0]:.4f} mm; the tolerance is {tolerance:g} mm"
        legend = "mm; red where B has more material, blue where less"
        return deviations_png(
            title, legend, panels, np.array(worst.location), max(tolerance, worst.measured or 0, 1e-4)
        )

    return Difference(checks, figures, picture)


def _farthest(own: Surface, other: Surface, same: bool) -> tuple[Array, float, float]:
    """The point of one surface that is farthest from the other, its distance, and that distance's error bound."""
    if same:
        return own.mesh.vertices[0], 0.0, 0.0
    points = own.samples()
    found = other.nearest(points)
    values, errors, retried = found.distances.copy(), found.errors.copy(), np.zeros(len(points), bool)
    for _ in range(20):
        rows = np.argsort(-np.abs(values), kind="stable")[:_RETRIED]
        if retried[rows[:_LEADS]].all() or abs(values[rows[0]]) <= errors[rows[0]]:
            break
        again = other.nearest_across_edges(points[rows := rows[~retried[rows]]])
        values[rows], errors[rows], retried[rows] = again.distances, again.errors, True
    leads = np.argsort(-np.abs(values), kind="stable")[:_LEADS]
    point, value, error = points[leads[0]], float(values[leads[0]]), float(errors[leads[0]])
    if abs(value) > error:
        point, value, error = _climbed(own, other, points[leads], values[leads], errors[leads])
    return point, abs(value), error + float(own.nearest(point[None]).errors[0])


def _climbed(own: Surface, other: Surface, points: Array, values: Array, errors: Array) -> tuple[Array, float, float]:
    """The peak near the farthest samples, by a search in ever smaller steps."""
    random, step = np.random.default_rng(0), float(length(own.mesh.extents)) / 50
    for _ in range(14):
        tried = own.onto((points[:, None] + step * random.normal(size=(len(points), 10, 3))).reshape(-1, 3))
        found = other.nearest_across_edges(tried)
        best = np.abs(found.distances).reshape(len(points), -1).argmax(axis=1) + 10 * np.arange(len(points))
        better = np.abs(found.distances[best]) > np.abs(values) + 1e-9
        rows = best[better]
        points[better], values[better], errors[better] = tried[rows], found.distances[rows], found.errors[rows]
        step /= 1.7
    top = np.abs(values).argmax()
    return points[top], float(values[top]), float(errors[top])


def _beyond(own: Group, other: Group) -> float:
    """The volume of one that lies outside the other, less the films that come from meshing the two differently."""
    (mine, my_error), (theirs, their_error) = own.mesh(), other.mesh()
    rest = as_mesh(as_manifold(mine) - as_manifold(theirs))
    if rest.is_empty:
        return 0.0
    volumes, areas = volumes_and_areas(rest, shells(rest))
    return max(float(volumes[2 * np.abs(volumes) > areas * max(my_error, their_error)].sum()), 0.0)


def _curves_apart(prefix: str, a: list[Array], b: list[Array], tolerance: float) -> Iterator[Check]:
    for (name, message), own, other in zip(_WAYS.items(), (a, b), (b, a), strict=True):
        lines = shapely.multilinestrings([shapely.LineString(curve) for curve in own])
        points = shapely.get_coordinates(shapely.segmentize(lines, max(lines.length, JOIN) / 20_000))
        sides = shapely.linestrings(np.concatenate([np.stack([c[:-1], c[1:]], axis=1) for c in other]))
        found = shapely.STRtree(sides).query_nearest(shapely.points(points), return_distance=True, all_matches=False)[1]
        measured = (prefix + name, found.max(), "<=", tolerance, "mm", message)
        yield compare(*measured, error_bound=2 * SAGITTA, location=(*points[found.argmax()], 0))  # type: ignore[arg-type]


def _between_outlines(a: Outline, b: Outline, tolerance: float) -> Difference:
    """What is cut is compared with what is cut, and the other layers' lines, such as bends, with each other."""
    checks = list(_curves_apart("", a.curves, b.curves, tolerance))
    if a.others and b.others:
        checks += _curves_apart("markings_", a.others, b.others, tolerance)
    elif a.others or b.others:
        checks.append(holds("markings", f"Only {'A' if a.others else 'B'} has lines that are not cut.", ""))
    lines = [shapely.multilinestrings([shapely.LineString(curve) for curve in own.curves]) for own in (a, b)]
    worst = max(checks, key=lambda check: check.measured or 0)
    areas = [shapely.build_area(shapely.node(shapely.set_precision(own, JOIN / 10))) for own in lines]
    figures = {"deviation": (worst.measured, "mm")}
    figures |= {"area_gained": ((areas[1] - areas[0]).area, "mm²"), "area_lost": ((areas[0] - areas[1]).area, "mm²")}

    def picture() -> bytes:
        from geomgen.export.plots import plot_png

        x, y, _ = worst.location or ()
        series = [drawn(a, "A", "line"), drawn(b, "B", "dashed"), Series("greatest deviation", [x], [y], "points")]
        title = f"Greatest deviation {worst.measured:.4f} mm; the tolerance is {tolerance:g} mm"
        return plot_png(Plot(title, [Graph("x, mm", "y, mm", series, to_scale=True)]))

    return Difference(checks, figures, picture)
