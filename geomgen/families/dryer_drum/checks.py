"""What a fabricator and a process engineer need to hold. The limits are our own."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from geomgen._arrays import Array
from geomgen.families.dryer_drum.geometry import Drum
from geomgen.families.dryer_drum.keys import DrumKeys
from geomgen.families.dryer_drum.lifter import bend_radius
from geomgen.families.dryer_drum.results import HEAT_FACTORS, LOAD_FACTORS, DrumResults
from geomgen.kernel.curves import flattened, in_space
from geomgen.kernel.transforms import length, moved
from geomgen.verify.checks import Check, compare, holds, skipped

if TYPE_CHECKING:
    from geomgen.model.plan import Built

LEAST_LIFTER_GAP = 20.0  # mm
LEAST_CORE = 0.25  # diameters

_STAND_OFF = 0.1  # mm outside a lifter, from where its nearest point is sought
_SEATED_WITHIN = 2e-4  # mm; twice the chords' error in the outline by which a lifter is seated


def formula_checks(keys: DrumKeys, drum: Drum, results: DrumResults) -> Iterator[Check]:
    jam = "Between the lifters of a row; the load jams in a narrower gap."
    yield compare("lifter_gap", results.lifter_gap, ">=", LEAST_LIFTER_GAP, "mm", jam, otherwise="warn")
    core = "The diameter that the lifters leave free for the falling load and the gas."
    yield compare("free_core", results.core_diameter, ">=", LEAST_CORE * keys.diameter, "mm", core, otherwise="warn")
    blank = sorted((results.lifter_length, results.lifter_developed_width))
    spare = min(stock - side for stock, side in zip(sorted(keys.stock_sheet), blank, strict=True))
    stock = "What the stock sheet has to spare around a lifter's blank."
    yield compare("lifter_fits_stock", spare, ">=", 0, "mm", stock)
    if keys.foot or keys.lifter_shape == "bent":
        crack = "Inside radius of the bends; sheet steel cracks below about its thickness."
        yield compare("bend_radius", bend_radius(keys), ">=", keys.lifter_thickness, "mm", crack)
    else:
        yield skipped("bend_radius", "The lifter has no bend.")
    yield from _bolt_checks(keys, drum)
    if keys.speed is None:
        yield skipped("speed", "It needs speed.")
    else:
        clings = "Above the critical speed nothing falls."
        yield compare("speed", keys.speed, "<=", results.critical_speed, "rpm", clings)
    unused = {
        "lifter_height": keys.lifter_shape == "bent",
        "lifter_radius": keys.lifter_shape in ("flat", "bent"),
        "bend_radius": not keys.foot and keys.lifter_shape != "bent",
    }
    idle = ", ".join(key for key, is_unused in unused.items() if is_unused and getattr(keys, key))
    fault = f"A {keys.lifter_shape} lifter takes no account of {idle}." if idle else None
    yield holds("lifter_keys", fault, "Every key given for the lifter has an effect.", "warn")
    yield from _absent_estimates(keys)


def _bolt_checks(keys: DrumKeys, drum: Drum) -> Iterator[Check]:
    if keys.foot is None:
        yield from (skipped(name, "The lifters are welded.") for name in ("hole_to_bend", "hole_to_frame"))
        return
    distance = (drum.lifter.pieces[0].length - keys.foot.hole_diameter) / 2
    pulled = "From a hole's edge to the start of the bend; a nearer hole is pulled out of round."
    yield compare("hole_to_bend", distance, ">=", 2 * keys.lifter_thickness, "mm", pulled)
    if drum.frame.hole_clearance is None:
        yield skipped("hole_to_frame", "The shell has no rings or stringers.")
    else:
        nut = "From a hole's edge to a ring or stringer, for the nut. Change foot.holes or rings.spacing."
        yield compare("hole_to_frame", drum.frame.hole_clearance, ">=", keys.foot.hole_diameter / 2, "mm", nut)


def _absent_estimates(keys: DrumKeys) -> Iterator[Check]:
    """Why an estimate is not among the results. One that is there has no entry."""

    def missing(name: str, table: str, factors: Sequence[str]) -> Iterator[Check]:
        if lacking := [f"{table}.{key}" for key in factors if getattr(getattr(keys, table), key) is None]:
            yield skipped(name, f"It needs {', '.join(lacking)}. A measured factor has no default.")

    if keys.material.flow == "fibrous":
        yield skipped("holdup_estimate", "A fibrous load does not flow, so no angle of repose describes it.")
        yield from missing("load_estimate", "material", LOAD_FACTORS)
    else:
        yield from missing("holdup_estimate", "material", ["repose_angle"])
    yield from missing("heat_estimate", "heat", HEAT_FACTORS)


def seating_check(keys: DrumKeys, drum: Drum, poses: Sequence[Array], parts: Mapping[str, "Built"]) -> Check:
    """The lifter's solid, in each of its places, against the inside of the shell's."""
    from geomgen.kernel.occt.nearest import SolidSurface

    # A mesh's vertices may miss the crest of a bend, so the solid is also touched where it should meet the shell.
    outline = np.concatenate([flattened(curve, keys.tolerance / 10) for curve in drum.lifter.outline])
    crest = outline[length(outline).argmax()]
    beyond = in_space(crest * (1 + _STAND_OFF / length(crest)), drum.rows.length / 2)
    touched = SolidSurface(parts["lifter"].shape).feet(beyond[None], 0)
    points = np.concatenate([touched, parts["lifter"].mesh.vertices])

    inside = length(parts["shell"].mesh.vertices[:, :2]).min()
    gaps = np.array([inside - length(moved(pose, points)[:, :2]).max() for pose in poses])
    message = f"Gap, or overlap if negative, between the shell's solid and the worst of {len(gaps)} lifters' solids."
    bound = max(keys.tolerance, _SEATED_WITHIN)
    return compare("lifters_seated", gaps[np.abs(gaps).argmax()], "==", 0, "mm", message, error_bound=bound)
