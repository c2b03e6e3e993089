"""geomgen's side of each comparison, and the plain ways of doing the same. Run as: work FUNCTION ARGUMENT...

Each function times itself and then measures what it made. Every run starts from the spec's keys, with nothing kept.
"""

import json
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import trimesh

from benchmarks.timing import best_of
from geomgen import Design, catalog
from geomgen.export.stl import stl_bytes
from geomgen.kernel.occt import measure
from geomgen.kernel.occt.tessellation import Tessellation
from geomgen.model.part import Part
from geomgen.verify.mesh_files import check_stl

Facts = dict[str, Any]

_DRIVE = {"base_diameter": 100, "ball_diameter": 10, "cage_gap": 2, "nutation_angle": 4, "contact_angle": 20}
_PARTS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "helical": ("involute-gear", "gear", {"module": 4, "teeth": 36, "helix_angle": 22.65, "face_width": 35}),
    "spur": ("involute-gear", "gear", {"module": 2.5, "teeth": 18, "face_width": 20}),
    "rotor": ("precession-drive", "rotor", {**_DRIVE, "stages": [{"rotor_periods": 12, "ring_periods": 10}]}),
    "skin": ("acoustic-panel", "skin", {"cells": 20, "sections": 1}),
}


def _design(name: str, **more: Any) -> Design:
    family, _, keys = _PARTS[name]
    return catalog.design_class(family)(**keys, **more)


def _part(name: str, **more: Any) -> Part:
    return _design(name, **more).build().parts[_PARTS[name][1]]


def _measured(part: Part) -> float:
    if faults := [check.name for check in part._measured.checks if check.status != "pass"]:
        raise SystemExit(f"{', '.join(faults)} failed")
    return part._measured.deviation


def step(name: str) -> Facts:
    def work() -> int:
        part = _part(name)
        _ = part._shape  # the file does not need it, but the peers make a solid too
        return Path(folder, "part.step").write_bytes(part._step)

    with TemporaryDirectory() as folder:
        seconds, size = best_of(work)
    return {"seconds": seconds, "bytes": size, "error": _measured(_part(name))}


def solid(name: str) -> Facts:
    seconds, _ = best_of(lambda: _part(name)._shape)
    return {"seconds": seconds, "error": _measured(_part(name)), "volume": _part(name).volume}


def mesh(name: str, tolerance: str) -> Facts:
    """From the part's faces, as the kernel's mesher starts from its solid."""
    design = _design(name, mesh_tolerance=float(tolerance))
    (plan,) = (own for own in design.plan_parts().parts if own.name == _PARTS[name][1])
    seconds, made = best_of(lambda: Part(plan, design)._mesh)
    return {"seconds": seconds, **_true_error(made, Part(plan, design), float(tolerance))}


def kernel_mesh(name: str, tolerance: str) -> Facts:
    """On all cores, as CadQuery calls it. Taking the triangles out of the kernel is not timed."""
    part, tools, mesher = _part(name), import_module("OCP.BRepTools"), import_module("OCP.BRepMesh")
    shape = part._shape

    def work() -> None:
        tools.BRepTools.Clean_s(shape)
        mesher.BRepMesh_IncrementalMesh(shape, float(tolerance), False, 0.5, True)

    seconds, _ = best_of(work, 3)
    made = Tessellation(shape, 1.1 * float(tolerance))  # which asks the mesher for just that tolerance
    triangles = trimesh.Trimesh(made.vertices, made.triangles, process=False)
    return {"seconds": seconds, **_true_error(triangles, part, float(tolerance))}


def _true_error(made: trimesh.Trimesh, part: Part, tolerance: float) -> Facts:
    watertight, *deviation = check_stl(part.name, stl_bytes(made), part._exact, tolerance)
    if not deviation:
        raise SystemExit(watertight.message)
    return {"error": deviation[0].measured, "triangles": len(made.faces)}


def swept_rotor() -> Facts:
    """A circle swept along the cutter's path and cut from a turned wheel."""
    cq, drive = import_module("cadquery"), _design("rotor").solved_geometry.drive
    wheel, section = drive.rotor, drive.section
    track = wheel.grooves[0].track
    path = section.path(1) / 2 * track.at(np.linspace(0, 2 * wheel.stages[0].rotor_periods, 193)[:-1] * np.pi / 12).out

    def work() -> Any:
        blank = cq.Workplane().sphere(wheel.sphere_radius)
        band = cq.Workplane().workplane(offset=wheel.bottom).circle(2 * wheel.sphere_radius)
        band = (band.circle(wheel.seat / 2) if wheel.seat else band).extrude(wheel.top - wheel.bottom)
        spine = cq.Edge.makeSpline([cq.Vector(*point) for point in path.tolist()], periodic=True)
        circle = cq.Wire.makeCircle(section.cutter / 2, spine.startPoint(), spine.tangentAt(0))
        return blank.intersect(band).cut(cq.Solid.sweep(circle, [], spine, isFrenet=True)).val()

    return _plain(work)


def fused_skin() -> Facts:
    """One fuse of all the pyramids with the sheet, then one cut of all the passages.

    They are wedges, whose faces are planes. With lofts, whose faces are splines, the same takes far longer.
    """
    cq, layout = import_module("cadquery"), _design("skin").solved_geometry.layout
    cell, size = layout.cell, np.ptp(_part("skin").mesh.bounds, axis=0)

    def pyramid(small: float, large: float, height: float) -> Any:
        near, far = (large - small) / 2, (large + small) / 2
        wedge = cq.Solid.makeWedge(large, height, large, near, near, far, far)
        return wedge.translate((-large / 2, -height, -large / 2)).rotate((0, 0, 0), (1, 0, 0), -90)

    def work() -> Any:
        places = [cq.Location(cell.pitch * (i - 9.5), cell.pitch * (j - 9.5), 0) for i in range(20) for j in range(20)]
        sheet = cq.Workplane().workplane(offset=cell.web).rect(*size[:2]).extrude(cell.thickness).val()
        outside, passage = pyramid(cell.rim, cell.foot, cell.web), pyramid(cell.hole, cell.base, cell.height)
        return sheet.fuse(*map(outside.moved, places)).cut(*map(passage.moved, places))

    return _plain(work)


def _plain(work: Any) -> Facts:
    seconds, shape = best_of(work, 3)
    return {"seconds": seconds, "fault": measure.fault(shape.wrapped), "volume": measure.volume(shape.wrapped, 1e-4)}


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
