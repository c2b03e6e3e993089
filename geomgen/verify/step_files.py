"""STEP files read back and measured against the exact surface."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from geomgen._arrays import Array
from geomgen.kernel.exact import ExactSurface
from geomgen.kernel.occt import measure
from geomgen.kernel.occt.step import read_step
from geomgen.verify.checks import Check, compare, holds

_SETTLED = 0.02  # of the tolerance; below this a point's distance is not searched further


@dataclass(frozen=True)
class Measured:
    """A solid as read back, its volume, and its greatest distance from the exact surface."""

    shape: Any
    volume: float
    deviation: float
    checks: Sequence[Check]


def measure_part(name: str, data: bytes, exact: ExactSurface, tolerance: float) -> Measured:
    """Measure the STEP file of one part. Volume and deviation are NaN if it holds no valid solid."""
    found = read_step(data)
    fault = measure.fault(found[0].shape) if len(found) == 1 else f"it holds {len(found)} products, not one"
    valid = holds(f"{name}_step_valid", fault and f"Read back, {fault}.", "Read back, it is one valid closed solid.")
    if fault:
        return Measured(None, np.nan, np.nan, [valid])
    deviation, location, count = _deviation(found[0].shape, exact, tolerance)
    volume = measure.volume(found[0].shape)
    area, exact_volume = exact.area_and_volume
    on_surface = f"Greatest distance from the exact surface of {count:,} points on the faces and edges read back."
    # A face on the right surface may still cover the wrong part of it; the volume shows that.
    in_volume = "Volume read back, against that of the exact surface; the bound is area times tolerance."
    checks = [
        valid,
        compare(f"{name}_step_deviation", deviation, "<=", tolerance, "mm", on_surface, location=location),
        compare(f"{name}_step_volume", volume, "==", exact_volume, "mm³", in_volume, error_bound=area * tolerance),
    ]
    return Measured(found[0].shape, volume, deviation, checks)


def check_assembly(
    data: bytes, expected: Sequence[tuple[str, Array]], exact: Mapping[str, ExactSurface], tolerance: float
) -> list[Check]:
    """Checks that an assembly holds valid solids of the expected (part, placement), each true to its surface."""
    found = read_step(data)
    shapes = {occurrence.product: occurrence.shape for occurrence in found}
    faults = [f"in {name} {fault}" for name, shape in shapes.items() if (fault := measure.fault(shape))]
    if [occurrence.product for occurrence in found] != [name for name, _ in expected]:
        faults.append("it does not list the expected parts")
    elif not all(np.allclose(o.placement, at, rtol=0, atol=1e-7) for o, (_, at) in zip(found, expected, strict=True)):
        faults.append("a part is out of place")
    whole = f"Read back, its {len(found)} solids are valid and in place."
    valid = holds("assembly_step_valid", f"Read back, {faults[0]}." if faults else None, whole)
    if faults:
        return [valid]
    deviation = max(_deviation(shape, exact[name], tolerance)[0] for name, shape in shapes.items())
    message = "Greatest distance from the exact surface of any part read back from the assembly."
    return [valid, compare("assembly_step_deviation", deviation, "<=", tolerance, "mm", message)]


def _deviation(shape: Any, exact: ExactSurface, tolerance: float) -> tuple[float, Array, int]:
    points = measure.surface_points(shape)
    return (*exact.farthest(points, _SETTLED * tolerance), len(points))
