"""What the sheets of a saw, of the stack's parts and of the stack show."""

from math import inf, pi

from geomgen._numbers import number
from geomgen.drafting.content import Callout, DataTable, Length, Sheet, Stated, View
from geomgen.drafting.projections import axial_section, end_view, side_view
from geomgen.families.saw_disc.features import TOOTH_FACES
from geomgen.families.saw_disc.geometry import Saws, saw_pitch, shaft_length, stack_length
from geomgen.families.saw_disc.keys import SawKeys, Stack
from geomgen.families.saw_disc.results import SawResults
from geomgen.families.saw_disc.tooth import Teeth
from geomgen.kernel.arcs import Contour
from geomgen.kernel.curves import arc
from geomgen.kernel.outlines import rectangle
from geomgen.kernel.transforms import around_z

_TEETH = [f"teeth.{name}" for name in TOOTH_FACES]
_MARGIN = 0.1  # of a tooth's depth: how much of the disc the view of a tooth shows round its gullets


def saw_sheet(keys: SawKeys, saws: Saws) -> Sheet:
    (_, teeth), *recuts = saws.items()
    section = axial_section(front_left=True, uncut=_TEETH)
    section.show("teeth.tip_diameter", side="left")
    section.show("teeth.thickness", side="below")
    rows: list[tuple[str, str, str | Stated]] = [
        ("Number of teeth", "z", Stated("teeth.count")),
        ("Pitch on the tip circle", "t", Stated("teeth.pitch")),
        ("Back, convex", "", Stated("teeth.back_radius")) if keys.back_radius else ("Back", "", "straight"),
        ("Tooth depth", "h", Stated("teeth.depth")),
        ("Root diameter", "df", Stated("teeth.root_diameter")),
        ("Runout of the tips to the bore", "", Stated("teeth.runout")),
        ("Flatness", "", Stated("teeth.flatness")),
        ("Roughness of the sides", "Ra", f"{number(1000 * keys.drawing.roughness)} µm"),
        *((f"Re-cut: {name}.cut.dxf", "", f"Ø{number(2 * own.tip_radius)}, z {own.count}") for name, own in recuts),
    ]
    notes = [
        "Cut from saw.cut.dxf, which allows for no kerf. Remove burrs.",
        "The saw turns the way its teeth point: anticlockwise as drawn.",
    ]
    if recuts:
        notes.append("To re-cut a worn saw, locate it on its bore and cut only the teeth.")
    return Sheet([section, end_view(omit=_TEETH)], [_tooth(teeth)], [DataTable("SAW", rows)], notes)


def _tooth(teeth: Teeth) -> View:
    """The tooth on +X, and the gullets on both sides of it."""
    x, y = Contour(teeth.gullet(), around_z(teeth.count)[[-1, 0]]).points(teeth.fillet / 10).T
    margin = _MARGIN * teeth.depth
    window = (-max(y.max(), teeth.next_tip.imag) - margin, x.min() - margin, -y.min() + margin, inf)
    view = end_view("TOOTH", room=(190, 80), window=window, omit=_TEETH)
    view.draw([arc(teeth.tip_radius, pi / 2 - teeth.pitch_angle, pi / 2 + teeth.pitch_angle)], "THIN")
    view.show("teeth.rake", "teeth.wedge", "teeth.root_radius")
    return view


def spacer_sheet() -> Sheet:
    """Also that of a washer."""
    table = DataTable("FACES", [("Parallel within", Stated("ring.parallelism"))])
    views = [axial_section("A–A", front_left=True), end_view(cut_letter="A")]
    return Sheet(views, tables=[table], notes=["Remove burrs."])


def shaft_sheet() -> Sheet:
    note = "Only the seat of the stack is shown. Add the threads and journals of the machine."
    return Sheet([side_view()], notes=[note])


def stack_sheet(keys: SawKeys, stack: Stack, results: SawResults) -> Sheet:
    rows = [
        ("Part", "Count", "Size"),
        ("saw", str(stack.saws), f"Ø{number(keys.diameter)} × {number(keys.thickness)}"),
        ("spacer", str(stack.saws - 1), f"Ø{number(stack.spacer_diameter)} × {number(stack.spacer_thickness)}"),
        ("washer", "2", f"Ø{number(stack.spacer_diameter)} × {number(stack.washer_thickness)}"),
        ("shaft", "1", f"Ø{number(keys.bore - stack.shaft_clearance)} × {number(shaft_length(keys, stack))}"),
    ]
    likely, worst = (number(error or 0, 2) for error in (results.stack_likely_error, results.stack_worst_error))
    notes = [
        "All teeth point the same way. The stack is clamped between the washers, and driven by friction.",
        f"The parts' tolerances add up to ±{worst} over the saws, or ±{likely} as a root sum of squares.",
    ]
    return Sheet([_whole_stack(keys, stack)], [_one_end(keys, stack)], [DataTable("PARTS", rows)], notes)


def _whole_stack(keys: SawKeys, stack: Stack) -> View:
    """From outside. The saws and the spacers between them stand too close to be drawn in full, so they are thin."""
    view = side_view(instances=["shaft", "washer-1", "washer-2"])
    tip = keys.diameter / 2
    for i in range(stack.saws):
        z = i * saw_pitch(keys, stack)
        view.draw(Contour(rectangle(z, -tip, z + keys.thickness, tip)), "THIN")
    length = stack_length(keys, stack)
    spacer = stack.spacer_diameter / 2
    view.draw(Contour(rectangle(0, -spacer, length, spacer)), "THIN")
    shaft = (keys.bore - stack.shaft_clearance) / 2
    end = stack.washer_thickness + stack.shaft_overhang
    view.annotate(
        Length((0, -tip), (length, -tip), "below"),
        Length((-end, -shaft), (length + end, -shaft), "below"),
        Length((0, -tip), (0, tip), "left", diameter=True),
    )
    return view


def _one_end(keys: SawKeys, stack: Stack) -> View:
    """Half the section through a washer and the first two saws."""
    pitch = saw_pitch(keys, stack)
    washer = stack.washer_thickness
    view = axial_section(
        "SECTION OF ONE END",
        room=(150, 90),
        behind=False,
        window=(-2 * washer, 0, pitch + keys.thickness + washer / 2, inf),
        instances=["shaft", "washer-1", "saw-1", "spacer-1", "saw-2"],
        unhatched=["shaft", "saw-1", "saw-2"],
    )
    tip = keys.diameter / 2
    spacer = stack.spacer_diameter / 2
    view.annotate(
        Length((0, tip), (pitch, tip), "above"),
        Callout((-washer, (keys.bore / 2 + spacer) / 2), "washer"),
        Callout(((keys.thickness + pitch) / 2, spacer), "spacer"),
        Callout((0, keys.bore / 4), "shaft"),
        Callout((pitch + keys.thickness, (spacer + tip) / 2), "saw"),
    )
    return view
