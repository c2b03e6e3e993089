"""What each part's sheet shows."""

from collections.abc import Sequence
from math import asin, cos, pi, sin

from geomgen._numbers import deviation, number
from geomgen.drafting.content import Angle, Callout, DataTable, Length, Radius, Sheet, View
from geomgen.families.precession_drive import views
from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.contact import ball_tolerance, sphere_limits
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.members import Cage, Piece, Shaft, Wheel, circle_at
from geomgen.families.precession_drive.results import backlash
from geomgen.families.precession_drive.section import RING, ROTOR
from geomgen.families.precession_drive.views import angle_text
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import arc
from geomgen.standards.iso286 import Limits, fit_limits

_REFERENCE = "Dimensions in brackets are for reference."


def _fit(keys: DriveKeys, size: float, position: str) -> Limits:
    return fit_limits(size, position, keys.accuracy.fit_grade, keys.accuracy.fit_tolerance)


def _limited(size: float, limits: Limits) -> str:
    return f"{number(size)} {limits.fit} {deviation(limits.upper)}/{deviation(limits.lower)}".replace("  ", " ")


def _sphere(radius: float, low: float, high: float, limits: Limits) -> Radius:
    """A sphere's diameter, on its arc between two heights in the lower half of a section."""
    return Radius(
        (0, 0), radius, -pi / 2 - asin(high / radius), -pi / 2 - asin(low / radius), limits, diameter=True, sphere=True
    )


def _widths(keys: DriveKeys, bottom: float, top: float, radius: float) -> list[Length]:
    """The width, and where a face lies from the spheres' centre."""
    face = top if abs(top) > abs(bottom) else bottom
    return [
        Length((-top, radius), (-bottom, radius), "above"),
        Length((-face, radius), (0, radius), "above", _fit(keys, abs(face), "js")),
    ]


def wheel_sheet(analysis: Analysis, wheel: Wheel, piece: Piece | None) -> Sheet:
    keys, radius, seat = analysis.keys, wheel.sphere_radius, wheel.seat / 2
    section, rim = views.wheel_section(wheel), circle_at(radius, wheel.top) if wheel.side == ROTOR else seat
    land = max(groove.bounds[3] for groove in wheel.grooves)
    section.annotate(
        *_widths(keys, wheel.bottom, wheel.top, rim),
        _sphere(radius, land, wheel.top, sphere_limits(keys, wheel.side, 2 * radius)),
    )
    if seat:
        limits = _fit(keys, wheel.seat, "H" if wheel.side == ROTOR else "h")
        section.annotate(Length((-wheel.bottom, -seat), (-wheel.bottom, seat), "right", limits, diameter=True))
    tracks = [
        views.developed_track(groove, f"TRACK {stage.number}, ONE PERIOD DEVELOPED")
        for stage, groove in zip(wheel.stages, wheel.grooves, strict=True)
    ]
    notes = [
        _REFERENCE,
        "The origin is the sphere's centre. +X is up, +Z is to the left in A–A, and the end view looks from +Z.",
        f"Mill along {wheel.name}.track-*.apt. Finish with a freshly ground and measured cutter, "
        "in the same clamping as the sphere.",
    ]
    if piece:
        others = " and ".join(other.name for other in wheel.pieces if other is not piece)
        notes.append(f"Fit to {others} first, then turn and mill them as one ring. A–A shows that ring.")
        notes.append("The joints lie at crests of the track. Leave no step or burr in the groove there.")
    return Sheet(
        views=[section, views.wheel_end(wheel, piece)],
        details=[views.groove_section(wheel.grooves[0]), *tracks],
        tables=[_track_data(analysis, wheel)],
        notes=notes,
    )


def _track_data(analysis: Analysis, wheel: Wheel) -> DataTable:
    keys, section, study, side = analysis.keys, analysis.drive.section, analysis.study, wheel.side
    setups, accuracy = analysis.setups[wheel.name], keys.accuracy

    def each(values: Sequence[object]) -> str:
        return "; ".join(map(str, values))

    tracks = [groove.track for groove in wheel.grooves]
    rows = [
        ("Periods", "z", each([track.periods for track in tracks])),
        ("Balls", "N", each([track.balls for track in tracks])),
        ("Latitude", "λ", each([angle_text(track.latitude) for track in tracks])),
        ("Swing in latitude", "β/2", f"±{angle_text(abs(tracks[0].tilt))}"),
        ("Azimuth of a crest towards +Z", "", each([angle_text(track.first_peak) for track in tracks])),
        ("Base sphere", "Db", number(section.base)),
        (
            "Sphere",
            "Dos" if side == ROTOR else "Dis",
            _limited(section.sphere(side), sphere_limits(keys, side, section.sphere(side))),
        ),
        (
            "Sphere of the cutter's path",
            "Dpod" if side == ROTOR else "Dpid",
            f"{number(section.path(side), 4)} ±{number(accuracy.cutter_path_tolerance, 4)}",
        ),
        ("Finishing cutter", "Dpc", _limited(section.cutter, Limits(0, -accuracy.cutter_wear))),
        ("Its shank, at most", "", each([number(setup.shank_diameter) for setup in setups])),
        ("Tool tilt towards +Z", "", each([angle_text(setup.tilt) for setup in setups])),
        ("Ball", "Dre", f"{number(section.ball)} ±{number(ball_tolerance(keys), 4)}"),
        ("Contact angle", "α", angle_text(section.contact_angle)),
        ("Within the tolerances", "", f"{angle_text(study.least_angle)} to {angle_text(study.greatest_angle)}"),
        ("Edge contact angle", "αu", angle_text(section.edge_angle)),
    ]
    return DataTable("PERIODIC BALL TRACK" + "S 1; 2" * (len(tracks) == 2), rows)


def cage_sheet(keys: DriveKeys, cage: Cage) -> Sheet:
    section, (low, high), stage = views.cage_section(cage), cage.hole_heights, cage.stage
    inner, outer = (
        sphere_limits(keys, side, 2 * r) for side, r in ((RING, cage.inner_radius), (ROTOR, cage.outer_radius))
    )
    hole = fit_limits(cage.hole_diameter, "H", min(keys.accuracy.fit_grade + 2, 14), keys.accuracy.fit_tolerance)
    edge = stage.latitude - cage.hole_angle(cage.outer_radius)
    section.annotate(
        *_widths(keys, cage.bottom, cage.top, circle_at(cage.outer_radius, max(cage.top, -cage.bottom))),
        _sphere(cage.outer_radius, high, cage.top, outer),
        _sphere(cage.inner_radius, cage.bottom, low, inner),
        Callout(
            (-cage.outer_radius * sin(edge), cage.outer_radius * cos(edge)),
            f"{stage.balls}× Ø{number(cage.hole_diameter)} {hole.fit}".strip(),
        ),
    )
    if stage.latitude:
        section.annotate(Angle((0, 0), *sorted((pi / 2, pi / 2 + stage.latitude))))
    rows = [
        ("Holes, equally spaced", "N", str(stage.balls)),
        ("Hole", "", _limited(cage.hole_diameter, hole)),
        ("Latitude of the holes", "λ", angle_text(stage.latitude)),
        ("Outer sphere", "", _limited(2 * cage.outer_radius, outer)),
        ("Inner sphere", "", _limited(2 * cage.inner_radius, inner)),
        ("Web between two holes", "", number(cage.web, 2)),
    ]
    notes = ["Both spheres, and the axes of all holes, share one centre. Deburr the holes."]
    if cage.slit:
        notes.append("Cut the slit last, midway between two holes. The cage is sprung over the rotor.")
    return Sheet([section, views.cage_end(cage)], tables=[DataTable("CAGE", rows)], notes=notes)


def ball_sheet(analysis: Analysis) -> Sheet:
    view, radius, plus = View(), analysis.keys.ball_diameter / 2, ball_tolerance(analysis.keys)
    view.draw(Contour([arc(radius, 0, 2 * pi)]))
    view.center_line((-radius, 0), (radius, 0))
    view.center_line((0, -radius), (0, radius))
    view.annotate(Radius((0, 0), radius, 0.1 * pi, 0.4 * pi, Limits(plus, -plus), diameter=True, sphere=True))
    rows = [("Quantity", str(sum(stage.balls for stage in analysis.drive.stages)))]
    return Sheet([view], tables=[DataTable("BALL", rows)], notes=["A sphere. Take all balls of a drive from one lot."])


def shaft_sheet(keys: DriveKeys, shaft: Shaft) -> Sheet:
    view, detail, end, radius = View(), View("JOURNAL, ALONG ITS OWN AXIS"), shaft.length / 2, shaft.diameter / 2
    views.draw_shaft(view, shaft)
    for x, side in ((-end, "left"), (end, "right")):
        view.annotate(Length((x, -radius), (x, radius), side, _fit(keys, shaft.diameter, "h"), diameter=True))  # type: ignore[arg-type]
    view.annotate(
        Length((-end, -radius), (end, -radius), "below"),
        Length((-end, -radius), (0, 0), "below"),
        Angle((0, 0), 0, shaft.nutation),
    )
    views.draw_journal(detail, shaft)
    half, journal, fit = shaft.journal_length / 2, shaft.journal_diameter / 2, _fit(keys, shaft.journal_diameter, "js")
    detail.annotate(
        Length((-half, journal), (half, journal), "above"),
        Length((half, -journal), (half, journal), "right", fit, diameter=True),
    )
    rows = [
        ("Inclination of the journal", "β", angle_text(shaft.nutation)),
        ("Journal", "", _limited(shaft.journal_diameter, fit)),
    ]
    notes = [
        "The two axes cross in the middle of the journal, at the spheres' centre.",
        "Bearings, shoulders and the coupling to the motor are not designed here.",
    ]
    return Sheet([view], [detail], [DataTable("INPUT SHAFT", rows)], notes)


def assembly_sheet(analysis: Analysis) -> Sheet:
    keys, drive = analysis.keys, analysis.drive
    output = drive.rings[-1].name if len(drive.rings) == 2 or keys.held == "rotor" else "rotor"
    data = [
        ("Ratio", number(drive.motion.ratio, 4)),
        ("Kept from turning", "rotor" if keys.held == "rotor" else "ring-1"),
        ("Output", output),
        ("Nutation angle", angle_text(drive.stages[0].nutation)),
        ("Contact angle", angle_text(drive.section.contact_angle)),
        ("Backlash of the output", angle_text(backlash(drive))),
    ]
    names = [name for wheel in drive.wheels for name in wheel.parts] + [cage.name for cage in drive.cages]
    parts = [(name, "1") for name in names + ["shaft"] * bool(drive.shaft)]
    parts.append(("ball", str(sum(stage.balls for stage in drive.stages))))
    notes = [
        _REFERENCE,
        "The section lies in the plane of the nutation. Bearings, housing and couplings are not shown.",
    ]
    if keys.split_ring:
        notes.append(
            "Put each cage over the rotor, and its ring less the gate round it. Feed the balls through the gate."
        )
    return Sheet(
        [views.assembly_section(drive)],
        tables=[DataTable("PRECESSION DRIVE", data), DataTable("PARTS", parts)],
        notes=notes,
    )
