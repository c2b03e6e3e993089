"""What the sheets of the shaft and the sleeve show. In every view the part's +X points up."""

from math import inf

import numpy as np

from geomgen._numbers import number
from geomgen.drafting.content import DataTable, Sheet, Stated
from geomgen.families.helical_guide.geometry import Guide, Member
from geomgen.families.helical_guide.keys import GuideKeys
from geomgen.gearing import views

_FEW_TEETH = 8  # with no more, three pitches would reach too far round for one view


def member_sheet(keys: GuideKeys, guide: Guide, member: Member) -> Sheet:
    gear = member.gear
    pitches = 3 if keys.teeth > _FEW_TEETH else 1
    top = member.apex_radius if member.internal else inf
    # The angle stands inside the shaft's tooth, where hatching would hide it.
    profile = views.tooth_section(
        "TRANSVERSE PROFILE", gear, np.eye(4), pitches=pitches, top=top, room=(150, 55), unhatched=["shaft"]
    )
    profile.show("teeth.angle")

    notes = [*views.general_notes(gear), "The flanks are straight in the transverse section."]
    if member.internal:
        notes.append("The outside diameter is the datum for the tolerances of the teeth.")
    if member.balls:
        opposite = "nearly opposite" if keys.teeth % 2 else "opposite"
        notes.append(f"Both balls lie in one transverse plane, in {opposite} spaces.")
    table = DataTable("GUIDE SLEEVE" if member.internal else "GUIDE SHAFT", _rows(keys, guide, member))
    return Sheet(views.main_views(gear, internal=member.internal), [profile], [table], notes)


def _rows(keys: GuideKeys, guide: Guide, member: Member) -> list[views.Row]:
    sharp, blunt = ("Space", "Tooth") if member.internal else ("Tooth", "Space")
    balls: list[views.Row] = []
    if member.balls:
        balls.append((f"Size {'between' if member.internal else 'over'} two balls", "M", Stated("teeth.balls")))
        balls.append(("Ball diameter", "D", number(member.balls.ball_diameter)))
    return [
        ("Number of teeth", "z", Stated("teeth.count")),
        ("Pitch diameter", "d", number(keys.pitch_diameter)),
        (f"{sharp} angle, transverse", "α", Stated("teeth.angle")),
        (f"{blunt} angle, transverse", "β", f"({number(keys.tooth_angle + 360 / keys.teeth, 4)}°)"),
        ("Lead angle on d", "γ", views.angle_text(guide.lead_angle)),
        *((name, "", value) for name, _, value in views.helix_rows(member.gear)),
        ("Root diameter", "df", f"{number(2 * member.root_radius)} {'min' if member.internal else 'max'}"),
        ("Spaces come to a point on", "", f"(Ø{number(2 * member.apex_radius)})"),
        views.FORM_ROW,
        (f"Transverse chord of a {sharp.lower()} on d", "s", Stated("teeth.chord")),
        *balls,
        ("Runout of the teeth", "Fr", Stated("teeth.runout")),
        ("Total cumulative pitch deviation", "Fp", Stated("teeth.cumulative_pitch")),
        ("Total helix deviation, transverse", "Fβ", Stated("teeth.helix")),
        ("Transverse backlash of the pair", "jt", number(keys.backlash)),
    ]
