"""STEP files read back and measured against the exact surface, both ways."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from geomgen._arrays import Array
from geomgen.errors import BuildError
from geomgen.kernel.exact import Surface
from geomgen.kernel.occt import measure
from geomgen.kernel.occt.nearest import SolidSurface
from geomgen.kernel.occt.step import Occurrence, read_step
from geomgen.kernel.occt.step_text import fingerprints, with_cubes
from geomgen.verify.checks import Check, compare, holds

_SETTLED = 0.02  # of the tolerance; below this a point's distance is not searched further
_NEAR = 0.5  # the same for a search on the file's faces, which costs more


@dataclass(frozen=True)
class Measured:
    """A solid as read back, its volume, and its greatest distance from the exact surface."""

    shape: Any
    volume: float
    deviation: float
    checks: Sequence[Check]
    surface: SolidSurface | None = None

    def nearest(self, points: Array, tolerance: float) -> Array:
        """(n, 3) float: its nearest points to some others."""
        assert self.surface is not None
        return self.surface.feet(points, _NEAR * tolerance)


def measure_part(name: str, data: bytes, exact: Surface, tolerance: float) -> Measured:
    """Measure the STEP file of one part. Volume and deviation are NaN if it holds no valid solid."""
    for repair in (False, True):  # what is valid as it stands needs no repairs, and reads twice as fast without
        found = read_step(data, repair=repair)
        fault = measure.fault(found[0].shape) if len(found) == 1 else f"it holds {len(found)} products, not one"
        if not fault:
            break
    valid = holds(f"{name}_step_valid", fault and f"Read back, {fault}.", "Read back, it is one valid closed solid.")
    if fault:
        return Measured(None, np.nan, np.nan, [valid])
    surface = SolidSurface(found[0].shape)
    deviation, location, on_surface = _deviation(surface, exact, tolerance)
    area, exact_volume = exact.area_and_volume
    volume = measure.volume(found[0].shape, float(np.clip(area * tolerance / exact_volume / 20, 1e-7, 1e-5)))
    # A face on the right surface may still cover the wrong part of it; the volume shows that.
    in_volume = "Volume read back, against that of the exact surface; the bound is area times tolerance."
    checks = [
        valid,
        compare(f"{name}_step_deviation", deviation, "<=", tolerance, "mm", on_surface, location=location),
        compare(f"{name}_step_volume", volume, "==", exact_volume, "mm³", in_volume, error_bound=area * tolerance),
    ]
    return Measured(found[0].shape, volume, deviation, checks, surface)


def check_assembly(
    data: bytes,
    expected: Sequence[tuple[str, Array]],
    exact: Mapping[str, Surface],
    tolerance: float,
    known: Mapping[str, tuple[bytes, Measured]] | None = None,
) -> list[Check]:
    """Checks that an assembly holds valid solids of the expected (part, placement), each true to its surface.

    `known` gives each part's own file and its measurement, which holds for the assembly if that has the same solids.
    """
    found = _with_known_solids(data, known) if known else []
    if known and found:
        faults, deviations = [], [known[name][1].deviation for name in {own.product for own in found}]
    else:
        found = read_step(data)
        shapes = {occurrence.product: occurrence.shape for occurrence in found}
        faults = [f"in {name} {fault}" for name, shape in shapes.items() if (fault := measure.fault(shape))]
        sound = [name for name in shapes if name in exact and not faults]
        deviations = [_deviation(SolidSurface(shapes[name]), exact[name], tolerance)[0] for name in sound]
    if [occurrence.product for occurrence in found] != [name for name, _ in expected]:
        faults.append("it does not list the expected parts")
    elif not all(np.allclose(o.placement, at, rtol=0, atol=1e-7) for o, (_, at) in zip(found, expected, strict=True)):
        faults.append("a part is out of place")
    whole = f"Read back, its {len(found)} solids are valid and in place."
    valid = holds("assembly_step_valid", f"Read back, {faults[0]}." if faults else None, whole)
    if faults:
        return [valid]
    message = "Greatest distance, either way, between any solid in the assembly and its exact surface."
    return [valid, compare("assembly_step_deviation", max(deviations), "<=", tolerance, "mm", message)]


def _with_known_solids(data: bytes, known: Mapping[str, tuple[bytes, Measured]]) -> list[Occurrence]:
    """The assembly's occurrences if each product's solid is, entity for entity, that of its part's file; else none.

    The kernel reads the file with numbered cubes for its solids, which shows whose solid each product has.
    """
    prints = dict(enumerate(fingerprints(data), 1))
    try:
        found = read_step(with_cubes(data))
    except BuildError:
        return []
    for name, cube in {(own.product, own.number): own.shape for own in found}.items():
        box = measure.bounds(cube, np.eye(4))
        number, (file, measured) = round(box[1, 0]), known.get(name[0], (b"", None))
        is_cube = np.allclose(box, [[0], [number]], rtol=0, atol=1e-5)
        if not (is_cube and measured and measured.shape is not None and fingerprints(file) == [prints.get(number)]):
            return []
    return found


def _deviation(solid: SolidSurface, exact: Surface, tolerance: float) -> tuple[float, Array, str]:
    """The greatest distance, where it is, and what was measured. One way alone would miss a face that is absent."""
    deviation, location = exact.farthest(solid.points, _SETTLED * tolerance)
    points, faces = exact.probes
    back, farthest = solid.farthest(points, _NEAR * tolerance)
    message = (
        f"Greatest distance, either way, between the solid read back and the exact surface: "
        f"{len(solid.points):,} points on its faces and edges, and {len(points):,} on all exact faces."
    )
    if back > tolerance and faces[farthest]:
        message = f"The file lacks the face {faces[farthest]}, or has it elsewhere. {message}"
    return (back, points[farthest], message) if back > deviation else (deviation, location, message)
