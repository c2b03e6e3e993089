"""The checks on the gear, the blank and the die as their STEP files hold them."""

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import cos, sin

import numpy as np

from geomgen._arrays import Array
from geomgen.families.gear_blank.die import die_block
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.gearing.features import along_helix
from geomgen.gearing.involute.checks import span_check
from geomgen.kernel.transforms import moved, rotation_z
from geomgen.mechanics.helicoid import surface_normal
from geomgen.model.plan import Built
from geomgen.verify.checks import Check, compare
from geomgen.verify.gap import IndexedMesh

_ALONG_FLANK = 11  # points on each flank, at each of three heights
_EJECTED = 200  # points on the teeth, and as many on the hub
_LIFTS = (0.2, 0.45, 0.7)  # shares of a wall's height by which its points are moved, in turn
_INSET = 1e-4  # of the involute and of the face width, so that no line runs through an edge
_BEYOND = 0.05  # modules: how much farther than its stock a flank is looked for
_EDGE_ROOM = 1.1  # times what a normal needs to meet the forged flank before it leaves by a face


def built_checks(keys: BlankKeys, forging: Forging, built: Mapping[str, Built]) -> Iterator[Check]:
    from geomgen.verify.containment import Container, lies_inside, shuffled_points

    def container(part: Built) -> Container:
        return Container(part.shape, IndexedMesh(part.mesh, keys.mesh_tolerance), part.exact, keys.tolerance)

    gear = built["gear"]
    blank = built["blank"]
    yield span_check("gear", forging.cut, gear.shape, keys.tolerance)
    yield lies_inside("gear_inside_blank", gear.shape, container(blank))
    yield from _stock_checks(forging, gear, blank, keys.tolerance)
    yield _release_check(keys, forging, shuffled_points(blank.shape), container(built["die"]).depths)


def _release_check(keys: BlankKeys, forging: Forging, points: Array, depths_in_die: Callable[[Array], Array]) -> Check:
    """Points of the blank's solid are screwed part of the way out of the die. The gap that opens gives the draft."""
    die = die_block(keys, forging)
    teeth = forging.teeth
    on_hub = points[:, 2] > teeth.top + keys.tolerance
    teeth_points = points[~on_hub][:_EJECTED]
    hub_points = points[on_hub][:_EJECTED]
    points = np.concatenate([teeth_points, hub_points])
    teeth_lifts = np.resize(_LIFTS, len(teeth_points)) * (teeth.top - teeth.bottom)
    hub_lifts = np.resize(_LIFTS, len(hub_points)) * (forging.turned.end - teeth.top)
    lifts = die.scale * np.concatenate([teeth_lifts, hub_lifts])
    screws = [die.from_blank @ along_helix(die.teeth.narrow.outline, -lift) for lift in lifts]
    gaps = -depths_in_die(np.array([moved(screw, die.scale * own) for screw, own in zip(screws, points, strict=True)]))

    # A point may lie as far from its face as the tolerance allows. Judge by the one whose draft is least sure.
    error = die.scale * keys.tolerance
    is_locked = gaps.min() < -error
    worst = gaps.argmin() if is_locked else ((gaps - error) / lifts).argmin()
    draft, bound = np.degrees(np.arcsin(np.clip(np.array([gaps[worst], error]) / lifts[worst], -1, 1)))
    message = (
        "Least angle at which the blank's solid draws away from the die as it is pushed out along its helix. "
        "With no draft it drags on the wall and needs a strong ejector; with less it is locked in."
    )
    return compare(
        "blank_leaves_die",
        draft,
        ">=",
        keys.least_draft or 0,
        "deg",
        message,
        error_bound=bound,
        otherwise="fail" if is_locked or keys.least_draft is not None else "warn",
        location=points[worst],
    )


def _stock_checks(forging: Forging, gear: Built, blank: Built, tolerance: float) -> Iterator[Check]:
    from geomgen.kernel.occt.probe import Probe

    finished = Probe(gear.shape)
    forged = Probe(blank.shape)
    nominal = forging.stock.flank
    most = nominal + forging.teeth.draft_stock
    beyond = _BEYOND * forging.cut.tooth.module
    normals = list(_normals(forging))
    reach = most + beyond
    far = 4 * (forging.teeth.wide.outline.tip_radius + forging.turned.end - forging.teeth.bottom)
    on_gear = np.array([finished.crossing(point, normal, 0, beyond) for point, normal in normals])
    on_blank = np.array([forged.crossing(point, normal, nominal, reach) for point, normal in normals])
    for i in np.flatnonzero(np.isnan(on_blank)):  # no flank in reach: the gap is filled there, or the metal is missing
        on_blank[i] = nominal + reach if forged.starts_inside(*normals[i], far) else nominal - reach
    stocks = np.nan_to_num(on_blank - on_gear, nan=0.0)
    least = stocks.argmin()
    greatest = stocks.argmax()
    message = f"stock between the two solids read back, along {len(normals)} normals of the finished involutes"
    yield compare(
        "flank_stock",
        stocks[least],
        ">=",
        nominal - tolerance,
        "mm",
        f"Least {message}; the limit is (Z/2) cos α less tolerance.",
        location=normals[least][0],
    )
    yield compare(
        "flank_stock_excess",
        stocks[greatest],
        "<=",
        most + tolerance,
        "mm",
        f"Greatest {message}; more than allowance and draft give is a forged fillet that reaches up the flank.",
        otherwise="warn",
        location=normals[greatest][0],
    )


def _normals(forging: Forging) -> Iterator[tuple[Array, Array]]:
    """Points of the finished involutes with their normals, on many teeth, where the blank has a flank over them."""
    cut = forging.cut
    gear = cut.gear
    stock = forging.stock
    lean = cut.tooth.base_helix_angle
    first = cut.rolls[0]
    last = min(cut.rolls[1], forging.teeth.narrow.rolls[1] - stock.flank * cos(lean))
    rolls = first + (last - first) * np.linspace(_INSET, 1 - _INSET, _ALONG_FLANK)
    rise = (stock.flank + forging.teeth.draft_stock) * sin(lean)  # of a normal, on its way through the stock
    margin = max(_EDGE_ROOM * rise - stock.face, 0) + _INSET * gear.face_width
    margin = min(margin, gear.face_width / 2)
    heights = np.linspace(margin, gear.face_width - margin, 3)
    for tooth, (z, side, roll) in enumerate(product(heights, (1, -1), rolls)):
        point = cut.tooth.point(roll) * (1, side)
        normal = cut.tooth.normal(roll) * (1, side)
        turn = rotation_z(gear.turn(z) + tooth * gear.pitch_angle)[:3, :3]
        yield turn @ (*point, z), turn @ surface_normal(point, normal, gear.twist)
