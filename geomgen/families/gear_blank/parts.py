"""The gear, its blank and the die, and what must hold between them."""

from functools import partial

from geomgen.families.gear_blank.die import die_block
from geomgen.families.gear_blank.drawing import blank_sheet, die_sheet
from geomgen.families.gear_blank.features import blank_features, die_features
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.families.gear_blank.measuring import built_checks
from geomgen.families.gear_blank.results import terms_table
from geomgen.gearing.involute.features import involute_features
from geomgen.gearing.involute.sheet import gear_sheet
from geomgen.kernel.transforms import translation
from geomgen.model.documents import table_document
from geomgen.model.plan import PartPlan, Plan, standing

_DIE_ASIDE = 1.2  # of its radius, from the blank's tips to its axis


def blank_plan(keys: BlankKeys, forging: Forging) -> Plan:
    """In the assembly the gear lies inside the blank, and the die stands beside them."""
    cut = forging.cut
    budget = forging.budget
    die = die_block(keys, forging)
    gear = involute_features(cut, keys.drawing)
    beside = translation(x=_DIE_ASIDE * die.radius + forging.teeth.wide.outline.tip_radius, z=forging.teeth.bottom)
    return Plan(
        parts=[
            PartPlan("gear", gear, keys.material, partial(gear_sheet, cut), cut.gear.contours()),
            PartPlan("blank", blank_features(forging), keys.material, partial(blank_sheet, keys, forging)),
            PartPlan("die", die_features(forging, die), keys.die.material, partial(die_sheet, forging, die)),
        ],
        instances=[standing("blank"), standing("gear"), standing("die", beside)],
        built_checks=partial(built_checks, keys, forging),
        documents=[table_document("allowance", partial(terms_table, budget))] if budget else [],
    )
