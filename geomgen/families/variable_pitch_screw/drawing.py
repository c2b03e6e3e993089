"""The sheets of the screw and the barrel."""

from math import ceil, inf

import numpy as np

from geomgen._numbers import number
from geomgen.drafting import usual
from geomgen.drafting.content import Callout, DataTable, Sheet, Stated, View
from geomgen.drafting.projections import Projection, axial_section, end_view, side_view
from geomgen.families.variable_pitch_screw.features import FLIGHT_GRADE
from geomgen.families.variable_pitch_screw.geometry import Screw
from geomgen.families.variable_pitch_screw.keys import ScrewKeys
from geomgen.families.variable_pitch_screw.results import ScrewResults
from geomgen.standards.iso286 import standard_tolerance

_MOST_ROWS = 16  # of the table of turns
_SLENDER = 4  # diameters of length
_END_TURNS = 1.25  # that a view of one end shows, or else
_END_DIAMETERS = 1.5  # of length


def screw_sheet(keys: ScrewKeys, screw: Screw, results: ScrewResults) -> Sheet:
    helix = screw.flight.helix
    law = f"Z = {number(helix.rate(0), 6)} t"
    if helix.step:
        law += f" {'+' if helix.step > 0 else '−'} {number(abs(helix.step) / 2, 9)} t²"
    notes = [
        f"The middle of the crest lies at {law}, after t turns from Z = 0 at the top; screw.helix.csv lists it.",
        "Crest and root run straight from their first diameter to their last. The flight's section is the same "
        "throughout, but for its depth.",
        f"Flight and channel Ra {number(1000 * keys.drawing.roughness)} µm.",
        "The drive's connection is not shown.",
        usual.turning_note(keys.hand),
    ]
    whole, *ends = _side_views(keys, screw)
    mid_shank = screw.span[0] - screw.shank.length / 2
    shank = end_view("SECTION OF THE SHANK", cut_at=mid_shank, behind=False, room=(30, 30))
    return Sheet([whole], [*ends, shank, _profile(screw)], _tables(keys, screw, results), notes)


def _side_views(keys: ScrewKeys, screw: Screw) -> list[Projection]:
    """The whole screw and, if that is too slender to carry their sizes, its two ends."""
    helix = screw.flight.helix
    crest = screw.flight.crest
    whole = drive_end = far_end = side_view()
    views = [whole]
    if helix.end > _SLENDER * min(keys.diameter, keys.last_diameter or inf):
        reach = _END_DIAMETERS * keys.diameter
        first_break = min(float(helix.z(_END_TURNS)), reach)
        last_break = max(float(helix.z(helix.turns - _END_TURNS)), helix.end - reach)
        drive_end = side_view("DRIVE END", room=(150, 65), window=(-inf, -inf, first_break, inf))
        far_end = side_view("FAR END", room=(80, 65), window=(last_break, -inf, inf, inf))
        views += [drive_end, far_end]

    for view, z in ((drive_end, 0.0), (far_end, helix.end)):
        view.center_line((z, -float(crest.at(z))), (z, float(crest.at(z))))
    drive_end.show("flight.first_crest_diameter", side="left")
    if screw.flight.root.slope:
        drive_end.show("flight.first_core_diameter", side="left")
    whole.show("flight.length", side="above")
    middle = float(helix.z(helix.turns // 2))
    whole.annotate(Callout((middle, float(crest.at(middle))), f"{keys.hand.upper()} HAND"))
    return views


def _profile(screw: Screw) -> View:
    flight = screw.flight
    (left, rear_root), (right, front_root) = (flank.foot(np.array(1.0)) for flank in (flight.rear, flight.front))
    spare = (right - left) / 4
    root = min(rear_root, front_root)
    depth = float(flight.crest.at(left)) - root
    window = (left - spare, max(root - depth / 2, root / 2), right + spare, inf)
    view = axial_section("FLIGHT AFTER ONE TURN, CUT ALONG THE AXIS", room=(90, 50), behind=False, window=window)
    view.show("flight.crest_width", side="above")
    view.show("flight.depth", side="left")
    if flight.flank_angle:
        view.show("flight.flank_angle")
    return view


def _tables(keys: ScrewKeys, screw: Screw, results: ScrewResults) -> list[DataTable]:
    helix = screw.flight.helix
    data: list[tuple[str, str | Stated]] = [
        ("Hand and starts", f"{keys.hand}, {screw.starts}"),
        ("Turns of each start", number(results.turns, 5)),
        ("Lead of the first and the last turn", f"{number(helix.lead)}, {number(keys.last_lead or helix.lead)}"),
        ("Change of lead a turn", number(helix.step, 6)),
        ("Flank angle, each side", f"{number(keys.flank_angle)}°"),
        ("Path of the flanks", Stated("flight.path")),
        ("Ends of the flight", Stated("flight.ends")),
        ("Runout of the crest to the shank", Stated("flight.runout")),
        ("Compression ratio", number(results.compression_ratio, 2)),
    ]
    turns = np.array(results.channels.rows)
    shown = sorted({0, *range((stride := ceil(len(turns) / _MOST_ROWS)) - 1, len(turns), stride), len(turns) - 1})
    rows = [[number(cell) for cell in row[:-1]] for row in turns[shown]]
    title = f"AT THE END OF A TURN; Z ±{number(standard_tolerance(helix.end, FLIGHT_GRADE) / 2)}"
    return [DataTable("FLIGHT", data), DataTable(title, [["Turn", "Rise", "Z", "Crest Ø", "Root Ø"], *rows])]


def barrel_sheet(screw: Screw) -> Sheet:
    notes = [
        "The left end stands level with the screw's shoulder.",
        "The feed opening, the flanges and the heating are not shown.",
    ]
    table = DataTable("BARREL", [("Clearance on the radius", number(screw.clearance))])
    return usual.tube_sheet(table, notes)
