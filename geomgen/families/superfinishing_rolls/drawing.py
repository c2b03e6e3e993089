"""The rolls' sheets, the set-up sheet, and the plots."""

from math import degrees, pi

import numpy as np

from geomgen._arrays import Array
from geomgen._numbers import number
from geomgen.drafting.content import Callout, DataTable, Length, Line, Radius, Sheet, Side, View
from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.families.superfinishing_rolls.geometry import Rolls
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.families.superfinishing_rolls.outline import half_section, lying
from geomgen.families.superfinishing_rolls.results import RollResults, diameter_table, off_cone
from geomgen.families.superfinishing_rolls.setups import grinding_setups
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Curve, arc, backwards, line, mapped
from geomgen.kernel.outlines import rectangle
from geomgen.kernel.transforms import local, rotation_z, translation
from geomgen.standards.iso286 import fit_limits, standard_tolerance

_ACROSS_AXIS = np.diag([1.0, -1, 1, 1])


def _silhouette(rolls: Rolls, side: int) -> list[Curve]:
    """The closed outline of a lying roll."""
    loop = lying(half_section(rolls, side))
    on_axis = next(i for i, curve in enumerate(loop) if not curve(np.array([0.5]))[0, 1])
    upper = [*loop[on_axis + 1 :], *loop[:on_axis]]
    return [*upper, *backwards([mapped(curve, _ACROSS_AXIS) for curve in upper])]


def roll_sheet(keys: RollKeys, rolls: Rolls, results: RollResults, side: int) -> Sheet:
    journal, half, view = rolls.journal, keys.length / 2, View()
    end, radius = half + journal.length, journal.diameter / 2
    view.draw(Contour(_silhouette(rolls, side)))
    view.center_line((-end, 0), (end, 0))
    view.center_line((0, -keys.roll_diameter / 2), (0, keys.roll_diameter / 2))
    seat = fit_limits(journal.diameter, "js", 5, keys.drawing.journal_tolerance)
    left, right = (float(rolls.radius(z, side)) for z in (-half, half))
    for way, face in ((-1, left), (1, right)):
        beside: Side = "right" if way > 0 else "left"
        for z in (half, end - journal.chamfer):
            view.draw([line((way * z, -radius), (way * z, radius))])
        neck = way * (end - journal.chamfer)
        view.annotate(
            Length((neck, -radius), (neck, radius), beside, seat, diameter=True),
            Length((way * half, -face), (way * half, face), beside, diameter=True, reference=True),
        )
    view.annotate(
        Length((-half, -left), (0, -keys.roll_diameter / 2), "below"),
        Length((-half, -left), (half, -right), "below"),
        Length((-end, journal.chamfer - radius), (end, journal.chamfer - radius), "below"),
        Length((-end, radius - journal.chamfer), (-half, left), "above"),
        Callout((0, keys.roll_diameter / 2), f"z = 0, Ø{number(keys.roll_diameter)}; z rises to the right"),
        Callout((half / 2, float(rolls.radius(half / 2, side))), f"Ra {number(1000 * keys.drawing.roughness)} µm"),
    )
    runout = keys.drawing.runout_tolerance or standard_tolerance(keys.roll_diameter, 5) / 2
    notes = [
        f"The face follows the table within ±{number(keys.grinding.profile_tolerance, 4)} in radius.",
        f"Runout of the working face to the two journals: {number(runout, 4)}.",
        *([f"Chamfer both journals {number(journal.chamfer)} × 45°."] if journal.chamfer else []),
        "Centre holes and the drive's connection are not shown. Dimensions in brackets are for reference.",
        "For grinding, H is the height of z = 0 above the wheel's axis, with the large end raised by ψ.",
    ]
    if keys.grinding.target:
        notes.append("The grinding set-up is for the profile table in the spec, not for the diameters on this sheet.")
    rows = [(number(z), f"{diameter:.4f}") for z, diameter, _ in np.array(diameter_table(keys, rolls, side).rows)]
    return Sheet(
        [view], tables=[DataTable("WORKING FACE", [("z", "Diameter"), *rows]), _grinding(keys, results)], notes=notes
    )


def _grinding(keys: RollKeys, results: RollResults) -> DataTable:
    rows = [("Setting", "Minimax", "Least squares")]
    for title, name, decimals, unit in (
        ("Distance of the axes, A", "distance", 4, ""),
        ("Angle of the axes, ψ", "angle", 5, "°"),
        ("Offset, H", "offset", 4, ""),
        ("Error of radius left", "residual", 4, ""),
    ):
        minimax, squares = (
            number(getattr(results, f"{fit}_{name}"), decimals) + unit for fit in ("minimax", "grinding")
        )
        rows.append((title, minimax, squares))
    return DataTable(f"GRINDING WITH A Ø{number(keys.grinding.wheel_diameter)} WHEEL", rows)


def _cross_section(rolls: Rolls) -> Curve:
    """Roll-a cut by the machine's plane x = 0, as (y, z)."""
    machine = rolls.machine
    center = machine.pose_a[:3, 3]

    def point(t: Array) -> Array:
        ray = np.stack([0 * t, np.cos(2 * pi * t), np.sin(2 * pi * t)], axis=-1)
        own, reach = local(machine.pose_a, center + ray), np.zeros_like(t)
        for _ in range(12):
            reach = rolls.radius(reach * own[:, 2]) / np.hypot(own[:, 0], own[:, 1])
        return (center + reach[:, None] * ray)[:, 1:]

    return point


def setup_sheet(keys: RollKeys, rolls: Rolls, results: RollResults) -> Sheet:
    setting, radius, end = rolls.machine.setting, keys.workpiece_diameter / 2, keys.length / 2 + rolls.journal.length
    side = View("SEEN FROM ROLL-B")
    for way in (-1, 1):
        kind: Line = "PHANTOM" if way > 0 else "OUTLINE"
        place = translation(y=-setting.offset) @ rotation_z(-way * setting.angle)
        side.draw(Contour(_silhouette(rolls, way), place[None]), kind)
        side.center_line(*(place[:2, :2] @ (z, 0) + place[:2, 3] for z in (-end, end)))
    half = keys.length / 2
    side.draw(Contour(rectangle(-half, -radius, half, radius)), "HIDDEN")

    section, roll, big = View("SECTION AT MID-LENGTH"), _cross_section(rolls), keys.roll_diameter / 2
    workpiece = Contour([arc(radius, 0, 2 * pi)])
    for way in (1, -1):
        contour = Contour([mapped(roll, np.diag([way, 1.0, 1, 1]))])
        section.draw(contour)
        section.hatch(contour)
        section.center_line(
            (way * setting.distance, -setting.offset - big), (way * setting.distance, big - setting.offset)
        )
        top = (way * (setting.distance + 0.5 * big), 0.866 * big - setting.offset)
        section.annotate(Callout(top, "roll-a" if way > 0 else "roll-b"))
    section.draw(workpiece)
    section.center_line((-setting.distance - big, -setting.offset), (setting.distance + big, -setting.offset))
    section.annotate(
        Length((-setting.distance, -setting.offset - big), (setting.distance, -setting.offset - big), "below"),
        Length((-setting.distance - big, -setting.offset), (0, 0), "left"),
        Radius((0, 0), radius, 0.35 * pi, 0.65 * pi, diameter=True),
    )
    rows = [
        ("Workpiece diameter", number(keys.workpiece_diameter)),
        ("Each roll's axis from the workpiece's, A", number(setting.distance)),
        ("Mid-points below the workpiece's axis", number(setting.offset)),
        ("Skew of each roll, λ", f"{number(degrees(setting.angle), 4)}°"),
        ("Contact angle at mid-length, φ", f"{number(keys.contact_angle, 4)}°"),
        ("Narrowest gap between the rolls", number(results.narrowest_gap)),
    ]
    notes = ["Both rolls turn the same way. Each is tilted in a vertical plane, with its large end down."]
    return Sheet([side], [section], [DataTable("SETTING THE MACHINE", rows)], notes)


def profile_plot(rolls: Rolls) -> Plot:
    z, off = off_cone(rolls)
    radii = rolls.radius(z)
    both = [Series("roll-a", z, 2 * radii), Series("least-squares cone", z, 2 * (radii - off), "dashed")]
    graphs = [Graph("z, mm", "diameter, mm", both), Graph("z, mm", "radius less the cone's, mm", [Series("", z, off)])]
    return Plot("The profile against a cone", graphs)


def grinding_plot(keys: RollKeys, rolls: Rolls) -> Plot:
    setups, limit = grinding_setups(rolls.machine, keys.grinding), 1000 * keys.grinding.profile_tolerance
    series = [Series(name, s.z, 1000 * s.errors) for name, s in zip(("least squares", "minimax"), setups, strict=True)]
    first, last = rolls.machine.along(2)
    band = Series("tolerance", [first, last, np.nan, first, last], [limit, limit, np.nan, -limit, -limit], "dashed")
    title = f"What a {number(keys.grinding.wheel_diameter)} mm wheel leaves on roll-a"
    return Plot(title, [Graph("z, mm", "ground radius less the target's, µm", [*series, band])])
