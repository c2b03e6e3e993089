"""Measured points against the exact surface of a design's part."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from geomgen._arrays import Array
from geomgen._progress import Progress
from geomgen.errors import Problem, SpecError
from geomgen.kernel.transforms import length, moved
from geomgen.model.design import Design
from geomgen.model.part import Part
from geomgen.specs.keys import did_you_mean
from geomgen.specs.points import read_points
from geomgen.validation.alignment import Gauge, best_fit, root_mean_square
from geomgen.validation.findings import Findings
from geomgen.verify.checks import Check, Checks, compare, holds, skipped

_BLOCK = 20_000  # points measured at a time
_FEWEST_FITTED = 6
_FAR = 0.02  # of the part's size; if most points lie farther from it, something is mistaken


def inspected(
    design: Design,
    path: Path,
    name: str | None,
    *,
    fit: bool,
    probe_radius: float,
    tolerance: float | None,
    unit: str,
    progress: Progress,
) -> Findings:
    part = chosen_part(design.build().parts, name)
    progress(f"reading {path.name}")
    rows, lines = read_points(path, unit)
    if fit and len(rows) < _FEWEST_FITTED:
        raise SpecError(f"a fit needs {_FEWEST_FITTED} points at least; the file has {len(rows)}.", source=str(path))
    progress("fitting the points" if fit else "meshing the part")
    gauge, measured = Gauge(part), np.array(rows)
    pose = best_fit(gauge, measured, probe_radius) if fit else np.eye(4)
    points, blocks = moved(pose, measured), []
    for start in range(0, len(points), _BLOCK):
        progress(f"measuring point {start + 1:,} of {len(points):,}")
        blocks.append(gauge.from_surface(points[start : start + _BLOCK])[0] - probe_radius)
    deviations = np.concatenate(blocks)

    figures = {
        "points": (len(points), ""),
        "least_deviation": (float(deviations.min()), "mm"),
        "greatest_deviation": (float(deviations.max()), "mm"),
        "mean_deviation": (float(deviations.mean()), "mm"),
        "rms_deviation": (root_mean_square(deviations), "mm"),
        **(fit_figures(pose, measured) if fit else {}),
    }
    columns = [{"name": own, "unit": "mm" * (own != "line")} for own in ("line", "x", "y", "z", "deviation")]
    table = [[line, *row] for line, row in zip(lines, np.column_stack([points, deviations]).tolist(), strict=True)]
    more = {"part": part.name, "fit": pose.tolist(), "tables": {"points": {"columns": columns, "rows": table}}}
    checks = [_verdict(points, deviations, lines, tolerance, design.tolerance / 10)]
    checks += nearness_checks(gauge, deviations, fit)
    picture = deviation_picture(f"{design.name}, {part.name}", gauge, points, deviations, tolerance)
    return Findings(f"{design.name} {part.name}", Checks(checks), "inspection", figures, more, {"": picture})


def chosen_part(parts: Mapping[str, Part], name: str | None) -> Part:
    if name is None and len(parts) == 1:
        (name,) = parts
    if name is None or name not in parts:
        advice = did_you_mean(name or "", list(parts)) or f" The parts are {', '.join(parts)}."
        raise SpecError(Problem("part", f"{'there is no such part' if name else 'say which is meant'}.{advice}", name))
    return parts[name]


def fit_figures(motion: Array, points: Array) -> dict[str, tuple[float, str]]:
    """How far a fit has turned and shifted some (n, 3) points."""
    turn = np.degrees(Rotation.from_matrix(motion[:3, :3]).magnitude())
    shift = length((moved(motion, points) - points).mean(axis=0))
    return {"fit_turn": (float(turn), "deg"), "fit_shift": (float(shift), "mm")}


def nearness_checks(gauge: Gauge, deviations: Array, fit: bool) -> Iterator[Check]:
    if np.median(np.abs(deviations)) > _FAR * length(gauge.index.mesh.extents):
        advice = "Check the part and the unit" if fit else "Check the part and the unit, or use --fit"
        yield holds("points_near_part", f"Most points lie far from the part. {advice}.", "", "warn")


def deviation_picture(
    name: str, gauge: Gauge, points: Array, deviations: Array, tolerance: float | None
) -> Callable[[], bytes]:
    """How to make a PNG of the points in colour."""

    def picture() -> bytes:
        from geomgen.export.spots import Deviations, deviations_png

        title = f"{name}: {deviations.min():+.4f} to {deviations.max():+.4f} mm"
        panel = Deviations(f"{len(points):,} points, those behind the part too", gauge.index.mesh, points, deviations)
        limit = max(float(np.abs(deviations).max()), tolerance or 1e-4)
        return deviations_png(title, "mm; red is extra material", [panel], points[np.abs(deviations).argmax()], limit)

    return picture


def _verdict(points: Array, deviations: Array, lines: list[int], tolerance: float | None, bound: float) -> Check:
    if tolerance is None:
        return skipped("deviation", "It needs a tolerance.")
    worst, beyond = int(np.abs(deviations).argmax()), int((np.abs(deviations) > tolerance).sum())
    message = f"The farthest point is on line {lines[worst]}, with {deviations[worst]:+.4f} mm. "
    message += f"{beyond:,} of {len(points):,} points are beyond the tolerance."
    return compare(
        "deviation", abs(deviations[worst]), "<=", tolerance, "mm", message, error_bound=bound, location=points[worst]
    )
