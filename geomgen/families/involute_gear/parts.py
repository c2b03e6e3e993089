"""The gear and its mate, their assembly, and what must hold between them."""

from collections.abc import Iterator, Mapping
from functools import partial

from geomgen._numbers import number
from geomgen.families.involute_gear.checks import mesh_checks
from geomgen.families.involute_gear.geometry import Gears, Pair
from geomgen.families.involute_gear.keys import InvoluteKeys
from geomgen.gearing.involute.checks import span_check
from geomgen.gearing.involute.cut import CutGear
from geomgen.gearing.involute.features import involute_features
from geomgen.gearing.involute.sheet import gear_sheet
from geomgen.gearing.views import Row
from geomgen.model.plan import Built, Cycle, Instance, PartPlan, Plan, Touch, standing
from geomgen.verify.checks import Check


def gear_plan(keys: InvoluteKeys, gears: Gears) -> Plan:
    def spans(built: Mapping[str, Built]) -> Iterator[Check]:
        return (span_check(name, cut, built[name].shape, keys.tolerance) for name, cut in gears.named.items())

    def part(name: str, cut: CutGear) -> PartPlan:
        sheet = partial(gear_sheet, cut, _mating_rows(cut, pair) if pair else ())
        return PartPlan(name, involute_features(cut, keys.drawing), keys.material, sheet, cut.gear.contours())

    pair = gears.pair
    parts = [part(name, cut) for name, cut in gears.named.items()]
    if pair is None:
        return Plan(parts, [standing("gear")], built_checks=spans)
    return Plan(
        parts,
        instances=[Instance("gear", "gear", pair.mesh.driver_pose), Instance("mate", "mate", pair.mate_pose)],
        cycle=Cycle(360 / keys.teeth, steps=16),
        clearances=[Touch("teeth", "gear", "mate")],
        exact_checks=partial(mesh_checks, pair, keys.tolerance),
        built_checks=spans,
    )


def _mating_rows(cut: CutGear, pair: Pair) -> list[Row]:
    return [
        ("Teeth of the mating gear", "", str(pair.other(cut).gear.teeth)),
        ("Centre distance", "aw", number(pair.mesh.center_distance)),
        ("Transverse backlash of the pair", "jt", number(pair.mesh.backlash)),
    ]
