"""The drum's sheet."""

from math import inf

from geomgen._numbers import number
from geomgen.drafting.content import Callout, DataTable, Sheet, Stated, View
from geomgen.drafting.projections import axial_section
from geomgen.families.rope_drum.geometry import Drum
from geomgen.families.rope_drum.keys import DrumKeys
from geomgen.families.rope_drum.results import DrumResults
from geomgen.standards.iso286 import standard_tolerance


def drum_sheet(keys: DrumKeys, drum: Drum, results: DrumResults) -> Sheet:
    notes = [
        "The groove starts in the plane of the section, at the top. Lengths run to its centre line.",
        "Its radius is taken square to the groove.",
        f"Groove Ra {number(1000 * keys.drawing.roughness)} µm. Round its edges so that they cannot cut the rope.",
        "End discs, hubs and the holes for the rope's clamps are not shown.",
    ]
    if drum.middle is not None:
        match = number(standard_tolerance(keys.diameter, keys.drawing.grade - 2))
        notes.insert(1, f"The grooves are mirror images, and their diameters agree within {match}.")
    return Sheet([_section(keys, drum)], [_profile(drum)], _tables(keys, drum, results), notes)


def _section(keys: DrumKeys, drum: Drum) -> View:
    view = axial_section(omit=["barrel.groove", "barrel.end", "barrel.core"])
    view.show("barrel.groove_diameter", side="left")
    view.show("barrel.diameter", side="right")
    helix = drum.helix
    for hand, mirror in drum.mirrors.items():
        z = mirror[2, 2] * float(helix.z(helix.turns // 2)) + mirror[2, 3]
        view.annotate(Callout((z, keys.diameter / 2), f"{hand.upper()} HAND, {number(helix.turns)} turns"))
    return view


def _profile(drum: Drum) -> View:
    """The groove after one turn and after two, with the rope in it."""
    left, first, second, right = (float(drum.helix.z(turns)) for turns in (0.5, 1, 2, 2.5))
    window = (left, drum.bore_radius - drum.wall, min(right, drum.span[1]), inf)
    view = axial_section("GROOVE", room=(120, 85), behind=False, window=window)
    view.show("barrel.pitch", "barrel.groove_radius", side="above")
    view.show("barrel.groove_depth", side="left")
    view.show("barrel.wall", side="right")
    pipe = drum.groove.pipe
    for z in (first, second):
        view.center_line((z, pipe.orbit - pipe.radius), (z, pipe.orbit + pipe.radius))
    view.circle(drum.rope.radius, "PHANTOM", (second, drum.rope.orbit))
    return view


def _tables(keys: DrumKeys, drum: Drum, results: DrumResults) -> list[DataTable]:
    groove: list[tuple[str, str | Stated]] = [
        ("Hand", " and ".join(drum.mirrors)),
        ("Turns of each groove", number(results.turns)),
        ("Pitch", Stated("barrel.pitch")),
        ("Radius", Stated("barrel.groove_radius")),
        ("Ends", Stated("barrel.groove_ends")),
        ("Depth", Stated("barrel.groove_depth")),
        ("Runout to the bore", Stated("barrel.runout")),
        ("Rope diameter", number(keys.rope_diameter)),
        ("Layers of rope", str(keys.layers)),
    ]
    if drum.duty is None:
        return [DataTable("GROOVE", groove)]
    hoist = drum.duty.hoist
    duty = [
        ("Load", f"{number(hoist.load / 1000)} t"),
        ("Reeving", f"{hoist.reeving}, ratio {hoist.ratio}"),
        ("Lift", f"{number(hoist.lift / 1000)} m"),
        ("Rope force", f"{results.rope_force:.4g} kN"),
        ("Compression of the wall", f"{results.wall_stress:.4g} MPa"),
        ("Spare and clamping turns", f"{number(hoist.spare_turns)} + {number(hoist.clamp_turns)}"),
    ]
    return [DataTable("GROOVE", groove), DataTable("DUTY", duty)]
