"""The sheets of the spring, the tube and the core."""

from math import inf

from geomgen._numbers import number
from geomgen.drafting import usual
from geomgen.drafting.content import Callout, DataTable, Sheet, Stated
from geomgen.drafting.projections import axial_section, side_view
from geomgen.families.spring_auger.geometry import Auger
from geomgen.families.spring_auger.keys import AugerKeys
from geomgen.families.spring_auger.results import AugerResults


def spring_sheet(keys: AugerKeys, auger: Auger, results: AugerResults) -> Sheet:
    whole = side_view()
    middle_turn = (keys.pitch * (results.turns // 2), keys.diameter / 2)
    whole.annotate(Callout(middle_turn, f"{keys.hand.upper()} HAND, {number(results.turns)} turns"))
    whole.show("coil.length", side="below")

    turns = axial_section("FIRST TURNS, IN SECTION", room=(190, 100), window=(-inf, -inf, 2.25 * keys.pitch, inf))
    turns.show("coil.diameter", side="left")
    turns.show("coil.inside_diameter", side="right")
    turns.show("coil.pitch", "coil.wire_diameter", side="above")

    rows: list[tuple[str, str | Stated]] = [
        ("Hand", keys.hand),
        ("Turns", number(results.turns)),
        ("Pitch", Stated("coil.pitch")),
        ("Wire", Stated("coil.wire_diameter")),
        ("Ends", Stated("coil.ends")),
        ("Mean diameter", number(results.mean_diameter)),
        ("Length of wire", number(results.wire_length, 0)),
        ("Runs in a bore of", number(auger.tube_diameter)),
    ]
    notes = [
        "Sizes are those of the free spring. Its length runs between the centres of the wire's ends.",
        "Deburr both ends. The fixing to the drive is not shown.",
        usual.turning_note(keys.hand),
    ]
    return Sheet([whole], [turns], [DataTable("SPRING", rows)], notes)


def tube_sheet(keys: AugerKeys, results: AugerResults) -> Sheet:
    rows = [("Spring diameter", number(keys.diameter)), ("Clearance on each side", number(results.tube_clearance))]
    return usual.tube_sheet(DataTable("TUBE", rows), ["The inlet, the outlet and the mountings are not shown."])


def core_sheet() -> Sheet:
    return Sheet([side_view()], notes=["The mountings are not shown."])
