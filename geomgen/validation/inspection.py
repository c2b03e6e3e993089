"""Measured points against the exact surface of a design's part."""

from collections.abc import Callable
from itertools import product
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from geomgen._arrays import Array
from geomgen._progress import Progress
from geomgen.errors import Problem, SpecError
from geomgen.kernel.transforms import dot, length, moved, rotation_z, translation, unit
from geomgen.model.design import Design
from geomgen.model.part import Part
from geomgen.specs.keys import did_you_mean
from geomgen.specs.points import read_points
from geomgen.validation.findings import Findings
from geomgen.verify.checks import Check, Checks, compare, holds, skipped

_BLOCK = 20_000  # points measured at a time
_FITTED, _TRIED = 3000, 120  # points in the fit, and in each trial of a start for it
_FEWEST_FITTED = 6

_Field = Callable[[Array], tuple[Array, Array]]


class _Gauge:
    """Signed distances from a part, positive outside, with the directions in which they grow."""

    def __init__(self, part: Part) -> None:
        self.exact, self.index = part._exact, part._indexed(1)

    def from_mesh(self, points: Array) -> tuple[Array, Array]:
        feet, triangles = self.index.feet(points)
        signs = np.where(self.index.solid.winding_number(np.ascontiguousarray(points)), -1.0, 1.0)
        distances, normals = length(points - feet), self.index.mesh.face_normals[triangles]
        return signs * distances, np.where(distances[:, None] > 1e-9, signs[:, None] * unit(points - feet), normals)

    def from_surface(self, points: Array) -> tuple[Array, Array]:
        rough, ways = self.from_mesh(points)
        distances = self.exact.distance(points)
        # Far from the surface the search may settle on a face that is not the nearest; the mesh shows that.
        distances = np.where(distances > np.abs(rough) + self.index.tolerance, np.abs(rough), distances)
        signs, near = np.sign(rough), np.abs(rough) <= 1.5 * self.index.tolerance
        if near.any():  # the mesh cannot tell their side, but it can tell which way is out
            step = ways[near] * np.maximum(distances[near], 1e-6)[:, None] / 2
            signs[near] = np.sign(self.exact.distance(points[near] + step) - self.exact.distance(points[near] - step))
        return signs * distances, ways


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
    parts = design.build().parts
    if name is None and len(parts) == 1:
        (name,) = parts
    if name is None or name not in parts:
        advice = did_you_mean(name or "", list(parts)) or f" The parts are {', '.join(parts)}."
        raise SpecError(Problem("part", f"{'there is no such part' if name else 'say which is meant'}.{advice}", name))
    progress(f"reading {path.name}")
    rows, lines = read_points(path, unit)
    if fit and len(rows) < _FEWEST_FITTED:
        raise SpecError(f"a fit needs {_FEWEST_FITTED} points at least; the file has {len(rows)}.", source=str(path))
    progress("fitting the points" if fit else "meshing the part")
    gauge, measured = _Gauge(parts[name]), np.array(rows)
    pose = _fitted(gauge, measured, probe_radius) if fit else np.eye(4)
    points, blocks = moved(pose, measured), []
    for start in range(0, len(points), _BLOCK):
        progress(f"measuring point {start + 1:,} of {len(points):,}")
        blocks.append(gauge.from_surface(points[start : start + _BLOCK])[0] - probe_radius)
    deviations, mesh = np.concatenate(blocks), gauge.index.mesh

    figures = {
        "points": (len(points), ""),
        "least_deviation": (float(deviations.min()), "mm"),
        "greatest_deviation": (float(deviations.max()), "mm"),
        "mean_deviation": (float(deviations.mean()), "mm"),
        "rms_deviation": (_rms(deviations), "mm"),
    }
    if fit:
        figures["fit_turn"] = (float(np.degrees(Rotation.from_matrix(pose[:3, :3]).magnitude())), "deg")
        figures["fit_shift"] = (float(length((points - measured).mean(axis=0))), "mm")
    columns = [{"name": own, "unit": "mm" * (own != "line")} for own in ("line", "x", "y", "z", "deviation")]
    table = [[line, *row] for line, row in zip(lines, np.column_stack([points, deviations]).tolist(), strict=True)]
    more = {"part": name, "fit": pose.tolist(), "tables": {"points": {"columns": columns, "rows": table}}}
    checks = [_verdict(points, deviations, lines, tolerance, design.tolerance / 10)]
    if np.median(np.abs(deviations)) > 0.02 * length(mesh.extents):
        advice = "Check the part and the unit" if fit else "Check the part and the unit, or use --fit"
        checks.append(holds("points_near_part", f"Most points lie far from the part. {advice}.", "", "warn"))

    def picture() -> bytes:
        from geomgen.export.spots import Deviations, deviations_png

        title = f"{design.name}, {name}: {deviations.min():+.4f} to {deviations.max():+.4f} mm"
        panel = Deviations(f"{len(points):,} points, those behind the part too", mesh, points, deviations)
        limit = max(float(np.abs(deviations).max()), tolerance or 1e-4)
        return deviations_png(title, "mm; red is extra material", [panel], points[np.abs(deviations).argmax()], limit)

    return Findings(f"{design.name} {name}", Checks(checks), "inspection", figures, more, {"": picture})


def _verdict(points: Array, deviations: Array, lines: list[int], tolerance: float | None, bound: float) -> Check:
    if tolerance is None:
        return skipped("deviation", "It needs a tolerance.")
    worst, beyond = int(np.abs(deviations).argmax()), int((np.abs(deviations) > tolerance).sum())
    message = f"The farthest point is on line {lines[worst]}, with {deviations[worst]:+.4f} mm. "
    message += f"{beyond:,} of {len(points):,} points are beyond the tolerance."
    return compare(
        "deviation", abs(deviations[worst]), "<=", tolerance, "mm", message, error_bound=bound, location=points[worst]
    )


def _fitted(gauge: _Gauge, measured: Array, radius: float) -> Array:
    """The rigid motion with the least squares. The points' own frame is kept as the start if it fits about as well."""
    sample = np.random.default_rng(0).permutation(measured)[:_FITTED]
    pose, rms = _settled(gauge.from_mesh, sample[: 4 * _TRIED], radius, np.eye(4), 40)
    if rms > 2 * gauge.index.tolerance:
        trials = [_settled(gauge.from_mesh, sample[:_TRIED], radius, own, 10) for own in _starts(gauge, sample)]
        for start, _ in sorted(trials, key=lambda trial: trial[1])[:8]:
            other, other_rms = _settled(gauge.from_mesh, sample[: 4 * _TRIED], radius, start, 40)
            if other_rms < 0.8 * rms:
                pose, rms = other, other_rms
    return _settled(gauge.from_surface, sample, radius, pose, 8)[0]


def _starts(gauge: _Gauge, points: Array) -> list[Array]:
    """Poses that lay the points' principal axes on the part's, turned in steps about the axis that is most distinct."""

    def principal(cloud: Array, weights: Array | None) -> Array:
        spreads, axes = np.linalg.eigh(np.cov(cloud.T, aweights=weights))
        distinct = 0 if spreads[1] ** 2 > spreads[0] * spreads[2] else 2
        own = translation(*np.average(cloud, axis=0, weights=weights))
        own[:3, :3] = np.column_stack([axes[:, 1], np.cross(axes[:, distinct], axes[:, 1]), axes[:, distinct]])
        return own

    mesh = gauge.index.mesh
    part, back = principal(mesh.triangles_center, mesh.area_faces), np.linalg.inv(principal(points, None))
    turns = product(np.arange(24) * np.pi / 12, (np.eye(4), np.diag([1.0, -1, -1, 1])))
    return [part @ rotation_z(angle) @ flip @ back for angle, flip in turns]


def _settled(field: _Field, points: Array, radius: float, pose: Array, most_steps: int) -> tuple[Array, float]:
    """Gauss-Newton steps. Motions that the points do not constrain, as a shaft's about its axis, are not made."""
    best = (pose, np.inf)
    for _ in range(most_steps):
        at = moved(pose, points)
        distances, ways = field(at)
        rms, center = _rms(distances - radius), at.mean(axis=0)
        gain, best = best[1] - rms, min(best, (pose, rms), key=lambda own: own[1])
        if abs(gain) < 1e-5 * rms + 1e-8:
            break
        size = max(_rms(length(at - center)), 1e-9)
        slopes = np.column_stack([np.cross(at - center, ways) / size, ways])
        step = np.linalg.lstsq(slopes, radius - distances, rcond=0.02)[0]
        turn = np.eye(4)
        turn[:3, :3] = Rotation.from_rotvec(step[:3] / size).as_matrix()
        pose = translation(*(center + step[3:])) @ turn @ translation(*-center) @ pose
    return best


def _rms(values: Array) -> float:
    return float(np.sqrt(dot(values, values) / len(values)))
