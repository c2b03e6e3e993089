"""The rolls' sheets, the set-up sheet, and the plots."""

from math import cos, degrees, pi, sin

import numpy as np

from geomgen._numbers import number
from geomgen.drafting.content import Callout, DataTable, Length, Radius, Sheet, Stated
from geomgen.drafting.plots import Graph, Plot, Series
from geomgen.drafting.projections import side_view, view_along
from geomgen.families.superfinishing_rolls.geometry import Rolls
from geomgen.families.superfinishing_rolls.keys import RollKeys
from geomgen.families.superfinishing_rolls.results import RollResults, off_cone
from geomgen.families.superfinishing_rolls.setups import grinding_setups
from geomgen.features.sites import X, Y, Z

_DECIMALS = 4  # the diameters are ground to a few µm


def roll_sheet(keys: RollKeys, rolls: Rolls, results: RollResults, side: int) -> Sheet:
    view = side_view()
    view.show("left-journal.diameter", "face.left_diameter", side="left")
    view.show("right-journal.diameter", "face.right_diameter", side="right")
    view.show("face.middle", "face.length", side="below")
    radius = keys.roll_diameter / 2
    quarter = keys.length / 4
    view.center_line((0, -radius), (0, radius))
    view.annotate(
        Callout((0, radius), f"z = 0, Ø{number(keys.roll_diameter)}; z rises to the right"),
        Callout((quarter, float(rolls.radius(quarter, side))), f"Ra {number(1000 * keys.drawing.roughness)} µm"),
    )
    stations = rolls.machine.along(keys.drawing.stations)
    rows: list[tuple[str, str | Stated]] = [
        ("z", "Diameter"),
        *((number(z), Stated(f"face.diameter_{station}")) for station, z in enumerate(stations, 1)),
        ("Radius between them", Stated("face.profile")),
        ("Runout to the two journals", Stated("face.runout")),
    ]
    notes = [
        "Centre holes and the drive's connection are not shown.",
        "For grinding, H is the height of z = 0 above the wheel's axis, with the large end raised by ψ.",
    ]
    if keys.grinding.target:
        notes.append("The grinding set-up is for the profile table in the spec, not for the diameters on this sheet.")
    tables = [DataTable("WORKING FACE", rows), _grinding(keys, results)]
    return Sheet([view], tables=tables, notes=notes, decimals=_DECIMALS)


def _grinding(keys: RollKeys, results: RollResults) -> DataTable:
    rows = [["Setting", "Minimax", "Least squares"]]
    for title, name, decimals, unit in (
        ("Distance of the axes, A", "distance", 4, ""),
        ("Angle of the axes, ψ", "angle", 5, "°"),
        ("Offset, H", "offset", 4, ""),
        ("Error of radius left", "residual", 4, ""),
    ):
        values = [getattr(results, f"{fit}_{name}") for fit in ("minimax", "grinding")]
        rows.append([title, *(number(value, decimals) + unit for value in values)])
    return DataTable(f"GRINDING WITH A Ø{number(keys.grinding.wheel_diameter)} WHEEL", rows)


def setup_sheet(keys: RollKeys, rolls: Rolls, results: RollResults) -> Sheet:
    setting = rolls.machine.setting
    side = view_along("SEEN FROM ROLL-B", X, Z, hidden=["roll-a", "workpiece"])
    section = view_along("SECTION AT MID-LENGTH", Y, Z, cut_at=(0, 0, 0), behind=False, unhatched=["workpiece"])
    radius = keys.roll_diameter / 2
    level = -setting.offset
    middle = np.array([0, level])
    end = keys.length / 2 + rolls.journal.length
    for name, way in (("roll-a", 1), ("roll-b", -1)):
        reach = end * np.array([cos(setting.angle), -way * sin(setting.angle)])
        side.center_line(middle - reach, middle + reach)
        y = way * setting.distance
        section.center_line((y, level - radius), (y, level + radius))
        section.annotate(Callout((y + way * radius * cos(pi / 3), level + radius * sin(pi / 3)), name))
    outside = setting.distance + radius
    section.center_line((-outside, level), (outside, level))
    section.annotate(
        Length((-setting.distance, level - radius), (setting.distance, level - radius), "below"),
        Length((-outside, level), (0, 0), "left"),
        Radius((0, 0), keys.workpiece_diameter / 2, pi / 3, 2 * pi / 3, diameter=True),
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
    setups = grinding_setups(rolls.machine, keys.grinding)
    limit = 1000 * keys.grinding.profile_tolerance
    series = [Series(name, s.z, 1000 * s.errors) for name, s in zip(("least squares", "minimax"), setups, strict=True)]
    first, last = rolls.machine.along(2)
    band = Series("tolerance", [first, last, np.nan, first, last], [limit, limit, np.nan, -limit, -limit], "dashed")
    title = f"What a {number(keys.grinding.wheel_diameter)} mm wheel leaves on roll-a"
    return Plot(title, [Graph("z, mm", "ground radius less the target's, µm", [*series, band])])
