"""What each part's sheet shows."""

from collections.abc import Iterable
from math import degrees

from geomgen._numbers import number
from geomgen.drafting.content import DataTable, Sheet, Stated
from geomgen.drafting.projections import end_view
from geomgen.families.precession_drive import views
from geomgen.families.precession_drive.analysis import Analysis
from geomgen.families.precession_drive.contact import ball_tolerance
from geomgen.families.precession_drive.geometry import Drive
from geomgen.families.precession_drive.members import Cage, Piece, Shaft, Wheel
from geomgen.families.precession_drive.results import backlash
from geomgen.families.precession_drive.section import ROTOR
from geomgen.features.sizes import limits_text
from geomgen.standards.iso286 import Limits

_Row = tuple[str | Stated, ...]


def _angle(angle: float) -> str:
    return f"{number(degrees(angle), 3)}°"


def wheel_sheet(analysis: Analysis, wheel: Wheel, piece: Piece | None) -> Sheet:
    name, first = next(iter(wheel.tracks.items()))
    details = [views.groove_section(name, first, piece.measured_half if piece else 0)]
    for stage, groove in zip(wheel.stages, wheel.grooves, strict=True):
        details.append(views.developed_track(groove, f"TRACK {stage.number}, ONE PERIOD DEVELOPED"))
    notes = [
        "The origin is the sphere's centre. +Z is to the left in A–A. The end view looks from +Z, with +X up.",
        f"Mill along {wheel.name}.track-*.apt. Finish with a freshly ground and measured cutter, "
        "in the same clamping as the sphere.",
    ]
    if piece:
        others = " and ".join(other.name for other in wheel.pieces if other is not piece)
        notes.append(f"Fit to {others} first, then turn and mill them as one ring.")
        notes.append("The joints lie at crests of the track. Leave no step or burr in the groove there.")
    tables = [_track_data(analysis, wheel), _contact_data(analysis)]
    return Sheet(views.wheel_views(wheel, piece), details, tables, notes)


def _track_data(analysis: Analysis, wheel: Wheel) -> DataTable:
    """With a column for each track."""

    def row(words: str, symbol: str, cells: Iterable[str | Stated]) -> _Row:
        return words, symbol, *cells

    tracks = [groove.track for groove in wheel.grooves]
    setups = analysis.setups[wheel.name]
    path = "Dpod" if wheel.side == ROTOR else "Dpid"
    rows = [
        row("Periods", "z", (str(track.periods) for track in tracks)),
        row("Balls", "N", (str(track.balls) for track in tracks)),
        row("Latitude", "λ", (_angle(track.latitude) for track in tracks)),
        row("Swing in latitude", "β/2", (f"±{_angle(abs(track.tilt))}" for track in tracks)),
        row("Azimuth of a crest towards +Z", "", (_angle(track.first_peak) for track in tracks)),
        row("Course", "", (Stated(f"{name}.course") for name in wheel.tracks)),
        row("Sphere of the cutter's path", path, (Stated(f"{name}.path") for name in wheel.tracks)),
        row("Groove", "", (Stated(f"{name}.radius") for name in wheel.tracks)),
        row("Cutter's shank, at most", "", (number(setup.shank_diameter) for setup in setups)),
        row("Tool tilt towards +Z", "", (_angle(setup.tilt) for setup in setups)),
    ]
    return DataTable("PERIODIC BALL TRACKS 1 AND 2" if len(tracks) == 2 else "PERIODIC BALL TRACK", rows)


def _contact_data(analysis: Analysis) -> DataTable:
    section = analysis.drive.section
    study = analysis.study
    wear = Limits(0, -analysis.keys.accuracy.cutter_wear)
    rows: list[_Row] = [
        ("Base sphere", "Db", number(section.base)),
        ("Finishing cutter", "Dpc", f"{number(section.cutter)} {limits_text(wear)}"),
        ("Ball", "Dre", f"{number(section.ball)} ±{number(ball_tolerance(analysis.keys), 4)}"),
        ("Contact angle", "α", _angle(section.contact_angle)),
        ("Within the tolerances", "", f"{_angle(study.least_angle)} to {_angle(study.greatest_angle)}"),
        ("Edge contact angle", "αu", _angle(section.edge_angle)),
    ]
    return DataTable("CONTACT", rows)


def cage_sheet(cage: Cage) -> Sheet:
    rows: list[_Row] = [
        ("Holes, equally spaced", Stated("holes.diameter")),
        (f"Their latitude, towards {'−Z' if cage.stage.latitude < 0 else '+Z'}", Stated("holes.row_1")),
        ("Web between two holes", number(cage.web, 2)),
    ]
    notes = [
        "Both spheres, and the axes of all holes, share one centre. Deburr the holes.",
        "+Z is to the left in A–A.",
    ]
    if cage.slit:
        rows += [("Slit", Stated("slit.width")), ("From the slit to a hole", Stated("slit.place"))]
        notes.append("Cut the slit last, midway between two holes. The cage is sprung over the rotor.")
    return Sheet(views.cage_views(cage), tables=[DataTable("CAGE", rows)], notes=notes)


def ball_sheet(drive: Drive) -> Sheet:
    table = DataTable("BALL", [("Quantity", str(drive.ball_count))])
    return Sheet([end_view()], tables=[table], notes=["A sphere. Take all balls of a drive from one lot."])


def shaft_sheet(shaft: Shaft) -> Sheet:
    view, journal = views.shaft_views(shaft)
    notes = [
        "The two axes cross in the middle of the journal, at the spheres' centre.",
        "Bearings, shoulders and the coupling to the motor are not designed here.",
    ]
    return Sheet([view], [journal], notes=notes)


def assembly_sheet(analysis: Analysis) -> Sheet:
    keys = analysis.keys
    drive = analysis.drive
    output = drive.rings[-1].name if len(drive.rings) == 2 or keys.held == "rotor" else "rotor"
    data = [
        ("Ratio", number(drive.motion.ratio, 4)),
        ("Kept from turning", "rotor" if keys.held == "rotor" else "ring-1"),
        ("Output", output),
        ("Nutation angle", _angle(drive.stages[0].nutation)),
        ("Contact angle", _angle(drive.section.contact_angle)),
        ("Backlash of the output", _angle(backlash(drive))),
    ]
    parts = [*((name, "1") for name in drive.single_parts), ("ball", str(drive.ball_count))]
    notes = ["The section lies in the plane of the nutation. Bearings, housing and couplings are not shown."]
    if keys.split_ring:
        notes.append(
            "Put each cage over the rotor, and its ring less the gate round it. Feed the balls through the gate."
        )
    tables = [DataTable("PRECESSION DRIVE", data), DataTable("PARTS", parts)]
    return Sheet([views.assembly_section(drive)], [views.ball_section(drive)], tables, notes)
