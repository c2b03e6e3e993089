"""The checks on the gear and the blank as their STEP files hold them."""

from collections.abc import Iterator, Mapping
from itertools import product
from math import cos, sin

import numpy as np

from geomgen._arrays import Array
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.gearing.involute.checks import span_check
from geomgen.kernel.transforms import rotation_z
from geomgen.mechanics.helicoid import surface_normal
from geomgen.model.plan import Built
from geomgen.verify.checks import Check, compare
from geomgen.verify.gap import IndexedMesh

_ALONG_FLANK = 11  # points on each flank, at each of three heights
_INSET = 1e-4  # of the involute and of the face width, so that no line runs through an edge


def built_checks(keys: BlankKeys, forging: Forging, built: Mapping[str, Built]) -> Iterator[Check]:
    from geomgen.verify.containment import lies_inside

    gear, blank = built["gear"], built["blank"]
    yield span_check("gear", forging.cut, gear.shape, keys.tolerance)
    mesh = IndexedMesh(blank.mesh, keys.mesh_tolerance)
    yield lies_inside("gear_inside_blank", gear.shape, blank.shape, mesh, blank.exact, keys.tolerance)
    yield from _stock_checks(forging, gear, blank, keys.tolerance)


def _stock_checks(forging: Forging, gear: Built, blank: Built, tolerance: float) -> Iterator[Check]:
    from geomgen.kernel.occt.probe import Probe

    finished, forged = Probe(gear.shape), Probe(blank.shape)
    nominal, most, module = (
        forging.stock.flank,
        forging.stock.flank + forging.teeth.draft_stock,
        forging.cut.tooth.module,
    )
    normals, reach = list(_normals(forging)), most + module / 20
    far = 4 * (forging.teeth.wide.outline.tip_radius + forging.turned.end - forging.teeth.bottom)
    on_gear = np.array([finished.crossing(point, normal, 0, module / 20) for point, normal in normals])
    on_blank = np.array([forged.crossing(point, normal, nominal, reach) for point, normal in normals])
    for i in np.flatnonzero(np.isnan(on_blank)):  # no flank in reach: the gap is filled there, or the metal is missing
        on_blank[i] = nominal + reach if forged.starts_inside(*normals[i], far) else nominal - reach
    stocks = np.nan_to_num(on_blank - on_gear, nan=0.0)
    least, greatest = stocks.argmin(), stocks.argmax()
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
    cut, teeth, stock = forging.cut, forging.teeth, forging.stock
    gear, lean = cut.gear, cut.tooth.base_helix_angle
    first, last = cut.rolls[0], min(cut.rolls[1], teeth.narrow.rolls[1] - stock.flank * cos(lean))
    rolls = first + (last - first) * np.linspace(_INSET, 1 - _INSET, _ALONG_FLANK)
    margin = max(1.1 * (stock.flank + forging.teeth.draft_stock) * sin(lean) - stock.face, 0) + _INSET * gear.face_width
    margin = min(margin, gear.face_width / 2)
    for i, (z, side, roll) in enumerate(product(np.linspace(margin, gear.face_width - margin, 3), (1, -1), rolls)):
        point, normal = cut.tooth.point(roll) * (1, side), cut.tooth.normal(roll) * (1, side)
        turn = rotation_z(gear.turn(z) + i * gear.pitch_angle)[:3, :3]
        yield turn @ (*point, z), turn @ surface_normal(point, normal, gear.twist)
