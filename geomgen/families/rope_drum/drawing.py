"""The drum's sheet, and the contour to which it is turned before it is grooved."""

from math import pi

import numpy as np

from geomgen.drafting.content import Callout, DataTable, Length, Radius, Sheet, View
from geomgen.drafting.lathe import OTHER_SIZES, below_axis, centered, diameter, joined
from geomgen.drafting.lettering import number
from geomgen.families.rope_drum.geometry import Drum
from geomgen.families.rope_drum.keys import DrumKeys
from geomgen.families.rope_drum.results import DrumResults
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import Curve, Point, arc, backwards, line, mapped
from geomgen.kernel.transforms import translation
from geomgen.standards.iso286 import Limits, fit_limits, standard_tolerance


def _wall_section(drum: Drum, phase: float | None) -> list[Curve]:
    """The wall, cut `phase` turns from the groove's start; with None, before it is grooved."""
    outside, length = drum.groove.cylinder, drum.length
    turns = [] if phase is None else np.arange(phase, drum.helix.turns + 1e-9).tolist()
    grooves = [drum.groove.section(t) for t in turns]
    back = translation(x=length) @ np.diag([-1.0, 1, 1, 1])
    rim = drum.flange.diameter / 2 if drum.flange else outside
    flanges: list[list[Point]] = [[(a, outside), (a, rim), (b, rim), (b, outside)] for a, b in drum.flange_faces]
    first, last = (flanges[0][1:], flanges[-1][:-1]) if flanges else ([(0, outside)], [(length, outside)])
    middle = flanges[1] if drum.middle_flange else []
    others = [] if drum.middle is None else backwards([mapped(curve, back) for curve in grooves])
    bore = [(length, drum.bore_radius), (0, drum.bore_radius)]
    return backwards(joined(*first, *grooves, *middle, *others, *last, *bore, first[0]))


def blank_contour(drum: Drum) -> Contour:
    return Contour(_wall_section(drum, None))


def drum_sheet(keys: DrumKeys, drum: Drum, results: DrumResults) -> Sheet:
    grade = keys.drawing.grade
    notes = [
        "The groove starts in the plane of the section, at the top. Lengths run to its centre line.",
        "Its radius is taken square to the groove. Its ends are those of a ball of that radius.",
        f"Groove Ra {number(1000 * keys.drawing.roughness)} µm. Round its edges so that they cannot cut the rope.",
        f"Runout of the groove to the bore: {number(standard_tolerance(keys.diameter, grade - 1))}.",
        "End discs, hubs and the holes for the rope's clamps are not shown.",
        OTHER_SIZES,
    ]
    if drum.middle is not None:
        match = number(standard_tolerance(keys.diameter, grade - 2))
        notes.insert(1, f"The grooves are mirror images, and their diameters agree within {match}.")
    return Sheet([_section(keys, drum)], [_profile(keys, drum)], _tables(keys, drum, results), notes)


def _section(keys: DrumKeys, drum: Drum) -> View:
    view, helix, grade = View(), drum.helix, keys.drawing.grade
    length, outside, bottom = drum.length, drum.groove.cylinder, keys.diameter / 2
    rim = drum.flange.diameter / 2 if drum.flange else outside
    for chain in (_wall_section(drum, 0), below_axis(_wall_section(drum, 0.5))):
        view.draw(Contour(chain))
        view.hatch(Contour(chain))
    for z in (0, length):
        view.draw([line((z, -drum.bore_radius), (z, drum.bore_radius))])
    view.center_line((0, 0), (length, 0))
    root, below = fit_limits(keys.diameter, "js", grade), (float(helix.z(0.5)), -bottom)
    plain = length - (drum.flange.width if drum.flange else 0)
    view.annotate(
        diameter(0, 2 * drum.bore_radius, "left", Limits(0, -standard_tolerance(2 * drum.bore_radius, 14))),
        Length(below, (helix.start, bottom), "left", root, diameter=True),
        diameter(plain, 2 * outside, "right", fit_limits(2 * outside, "h", grade)),
        Length((0, rim), (helix.start, outside), "above"),
        Length((helix.start, outside), (helix.end, outside), "above", reference=True),
        Length((0, -rim), (length, -rim), "below"),
    )
    if drum.middle is not None:
        view.annotate(
            Length((helix.end, outside), (length - helix.end, outside), "above", reference=True),
            Length((length - helix.start, outside), (length, rim), "above"),
        )
    if drum.flange:
        view.annotate(diameter(length, 2 * rim, "right"))
        view.annotate(*(Length((a, -rim), (b, -rim), "below") for a, b in drum.flange_faces))
    if drum.middle_flange:
        view.annotate(Length((0, -rim), (drum.span[1], -rim), "below"))
    for hand, mirror in drum.mirrors.items():
        z = mirror[2, 2] * float(helix.z(helix.turns // 2)) + mirror[2, 3]
        view.annotate(Callout((z, bottom), f"{hand.upper()} HAND, {number(helix.turns)} turns"))
    return view


def _profile(keys: DrumKeys, drum: Drum) -> View:
    """Two turns of the groove, with the rope in them."""
    view, groove, grade = View("GROOVE", room=(120, 85)), drum.groove, keys.drawing.grade
    pitch, first, outside, bottom = drum.helix.lead, drum.helix.start, groove.cylinder, keys.diameter / 2
    left, right = first - pitch / 2, first + 1.5 * pitch
    surface = joined((left, outside), groove.section(0), groove.section(1), (right, outside))
    breaks = joined((right, outside), (right, drum.bore_radius), (left, drum.bore_radius), (left, outside))
    view.hatch(Contour([*surface, *breaks]))
    view.draw(surface)
    for curve in breaks:
        view.draw([curve], "OUTLINE" if curve is breaks[1] else "THIN")
    for z in (first, first + pitch):
        view.center_line((z, bottom), (z, groove.pipe.orbit + groove.pipe.radius))
    view.draw(Contour([arc(drum.rope.radius, 0, 2 * pi, (first + pitch, drum.rope.orbit))]), "PHANTOM")
    radius, lean, top = groove.pipe.radius, groove.half_angle, groove.pipe.orbit
    view.annotate(
        Length((first, top + radius), (first + pitch, top + radius), "above", centered(pitch, grade)),
        Length((left, outside), (first, bottom), "left", reference=True),
        Length((first + pitch, bottom), (right, drum.bore_radius), "right", reference=True),
        Radius((first, top), radius, -pi / 2 - lean, -pi / 2, Limits(standard_tolerance(radius, grade), 0)),
    )
    return view


def _tables(keys: DrumKeys, drum: Drum, results: DrumResults) -> list[DataTable]:
    groove = [
        ("Hand", " and ".join(drum.mirrors)),
        ("Turns of each groove", number(results.turns)),
        ("Pitch", number(results.pitch, 4)),
        ("Radius", number(drum.groove.pipe.radius)),
        ("Depth", number(drum.depth)),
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
