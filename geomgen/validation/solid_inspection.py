"""A solid in a STEP file against the exact surface of a design's part, both ways and feature by feature."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import trimesh

from geomgen._arrays import Array, Mask
from geomgen._progress import Progress
from geomgen.errors import SpecError
from geomgen.kernel.occt.nearest import SolidSurface
from geomgen.kernel.transforms import dot, length, local, moved
from geomgen.model.design import Design
from geomgen.model.part import Part
from geomgen.validation.alignment import Gauge, best_fit
from geomgen.validation.files import read_pieces
from geomgen.validation.findings import Findings
from geomgen.validation.inspection import chosen_part, deviation_picture, fit_figures, nearness_checks
from geomgen.validation.kinds import Reading
from geomgen.validation.solids import KernelSolid, Piece
from geomgen.verify.checks import Check, Checks, compare, holds, skipped
from geomgen.verify.gap import MeshIndex

_MOST_TOLD = 4  # features in one message
_SETTLED = 0.1  # of the design's tolerance; below this a distance is not searched further
_SIDEWAYS = 0.7  # cosine between the normal and the way to the file
_COLUMNS = (("feature", ""), ("state", ""), ("face", ""), ("deviation", "mm"), ("x", "mm"), ("y", "mm"), ("z", "mm"))


@dataclass(frozen=True, eq=False)
class _Distances:
    """(n, 3) points in the part's frame, how far each is from the other surface, and the exact face that it is at."""

    points: Array
    values: Array
    faces: list[str]

    def of(self, feature: str) -> Mask:
        return np.array([face.partition(".")[0] == feature for face in self.faces], dtype=bool)

    def worst(self, chosen: Mask) -> int:
        return int(np.where(chosen, np.abs(self.values), -1).argmax())


@dataclass(frozen=True)
class _Finding:
    """The worst place of one feature. A `deviation` is positive for extra material, and has no sign if `is_missing`."""

    feature: str
    face: str
    deviation: float
    place: Array
    is_missing: bool

    def told(self) -> str:
        place = "({:.3f}, {:.3f}, {:.3f})".format(*self.place.round(3) + 0.0)
        if self.is_missing:
            return f"{self.feature} is missing: the file has no face for {self.face} at {place}."
        kind = "extra material" if self.deviation > 0 else "material cut away"
        return f"{self.feature} is off: {abs(self.deviation):.4f} mm of {kind} on {self.face} at {place}."


def inspected_solid(
    design: Design, path: Path, name: str | None, *, fit: bool, tolerance: float | None, progress: Progress
) -> Findings:
    progress(f"reading {path.name}")
    pieces = read_pieces(path, Reading())
    parts = design.build().parts
    if name is None and len(pieces) == 1:  # the file may say which part it is
        name = next((own for own in (pieces[0].product, path.stem) if own in parts), None)
    part = chosen_part(parts, name)
    solid, pose = _solid_of(part.name, pieces, path)

    progress("fitting the solid" if fit else "meshing the part")
    surface = SolidSurface(solid.shape)
    gauge = Gauge(part)
    given = moved(pose, surface.points)
    motion = best_fit(gauge, given, 0.0) if fit else np.eye(4)
    points = moved(motion, given)
    progress(f"measuring {len(points):,} points of the file")
    on_file = _Distances(points, gauge.from_surface(points)[0], _nearest_faces(part, points))

    progress("looking for every face in the file")
    probes, faces = part._exact.probes
    into_part = motion @ pose
    feet = moved(into_part, surface.feet(local(into_part, probes), _SETTLED * design.tolerance))
    on_part = _Distances(probes, length(feet - probes), [face or part.name for face in faces])

    limit = design.tolerance if tolerance is None else tolerance
    findings = sorted(_findings(gauge, on_file, on_part, feet, limit), key=lambda own: -abs(own.deviation))
    figures = {
        "points": (len(points) + len(probes), ""),
        "least_deviation": (float(on_file.values.min()), "mm"),
        "greatest_deviation": (float(on_file.values.max()), "mm"),
        "farthest_exact_point": (float(on_part.values.max()), "mm"),
        "worst_feature": (findings[0].feature, ""),
        **(fit_figures(motion, given) if fit else {}),
    }
    rows = [[own.feature, _state(own, limit), own.face, own.deviation, *own.place.tolist()] for own in findings]
    table = {"columns": [{"name": column, "unit": unit} for column, unit in _COLUMNS], "rows": rows}
    more = {"part": part.name, "fit": motion.tolist(), "tables": {"features": table}}
    checks = [
        holds(
            "solid_closed", f"In the file, {solid.leak.reason}." if solid.leak else None, "The file's solid is closed."
        ),
        _verdict(findings, tolerance, _SETTLED * design.tolerance),
        *nearness_checks(gauge, on_file.values, fit),
    ]
    title = f"{design.name}, {part.name}"
    picture = deviation_picture(title, gauge, points, on_file.values, tolerance)
    return Findings(f"{design.name} {part.name}", Checks(checks), "inspection", figures, more, {"": picture})


def _solid_of(name: str, pieces: list[Piece], path: Path) -> tuple[KernelSolid, Array]:
    """A file's only solid, where it stands; or in an assembly the one with the part's name, in its own frame."""
    pose = pieces[0].pose(0) if len(pieces) == 1 and pieces[0].product != name else np.eye(4)
    solids = {piece.solid for piece in pieces if len(pieces) == 1 or piece.product == name}
    if len(solids) != 1:
        reason = f"it holds {len(pieces)} bodies, and {len(solids) or 'none'} of them called {name}."
        raise SpecError(f"{reason} Export the part alone, as one solid.", source=str(path))
    (solid,) = solids
    assert isinstance(solid, KernelSolid)
    return solid, pose


def _nearest_faces(part: Part, points: Array) -> list[str]:
    facets = part._faceted(part._design.mesh_tolerance)
    _, triangles = MeshIndex(trimesh.Trimesh(facets.vertices, facets.triangles, process=False)).nearest(points)
    return [facets.names[face] or part.name for face in facets.faces[triangles]]


def _findings(gauge: Gauge, on_file: _Distances, on_part: _Distances, feet: Array, limit: float) -> Iterator[_Finding]:
    """One for each feature. `feet` are the file's nearest points to those `on_part`."""
    # A face that is off is found along its normal. Where one is missing, the file's nearest point lies to one side.
    along_normal = np.zeros(len(feet))
    if (is_far := on_part.values > limit).any():
        normals = gauge.from_mesh(on_part.points[is_far])[1]
        along_normal[is_far] = dot(feet[is_far] - on_part.points[is_far], normals)
    is_absent = is_far & (np.abs(along_normal) < _SIDEWAYS * on_part.values)
    faces = np.array(on_part.faces)
    gone = [face for face in set(faces[is_absent]) if is_absent[faces == face].mean() > 0.5]

    for feature in dict.fromkeys(face.partition(".")[0] for face in on_part.faces):
        own = on_part.of(feature)
        near = on_file.of(feature)
        ahead = on_file.worst(near)
        deviation = float(on_file.values[ahead]) if near.any() else 0.0
        back = on_part.worst(own)
        distance = float(on_part.values[back])
        on_gone_face = own & is_absent & np.isin(faces, gone)
        if on_gone_face.any() or (is_absent[back] and distance > abs(deviation)):
            back = on_part.worst(on_gone_face) if on_gone_face.any() else back
            yield _Finding(feature, faces[back], max(distance, abs(deviation)), on_part.points[back], True)
        elif near.any() and (distance <= limit or abs(deviation) >= distance):
            yield _Finding(feature, on_file.faces[ahead], deviation, on_file.points[ahead], False)
        else:
            signed = float(np.copysign(distance, along_normal[back]))
            yield _Finding(feature, faces[back], signed, on_part.points[back], False)


def _state(finding: _Finding, limit: float) -> str:
    if abs(finding.deviation) <= limit:
        return "within"
    return "missing" if finding.is_missing else "off"


def _verdict(findings: list[_Finding], tolerance: float | None, bound: float) -> Check:
    worst = findings[0]
    if tolerance is None:
        told = f" {worst.told()}" if abs(worst.deviation) > bound / _SETTLED else ""
        return skipped("deviation", f"It needs a tolerance.{told}")
    beyond = [finding for finding in findings if abs(finding.deviation) > tolerance]
    # What is missing comes first: it is the likely cause of what is off beside it.
    beyond.sort(key=lambda finding: not finding.is_missing)
    message = " ".join(finding.told() for finding in beyond[:_MOST_TOLD])
    if len(beyond) > _MOST_TOLD:
        message += f" {len(beyond) - _MOST_TOLD} more features are beyond the tolerance."
    message = message or f"Greatest distance, either way, between the file and the exact part. It is on {worst.face}."
    place = (beyond or findings)[0].place
    return compare("deviation", abs(worst.deviation), "<=", tolerance, "mm", message, error_bound=bound, location=place)
