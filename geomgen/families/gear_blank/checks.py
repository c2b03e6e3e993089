"""The checks on a blank that need only formulas."""

from collections.abc import Iterator
from math import sqrt

from geomgen.families.gear_blank.allowance import FLANKS_TRIED
from geomgen.families.gear_blank.geometry import Forging
from geomgen.families.gear_blank.keys import BlankKeys
from geomgen.families.gear_blank.results import BlankResults
from geomgen.gearing.involute.checks import gear_checks
from geomgen.verify.checks import Check, compare, skipped

_NEARLY = 0.95  # of the fillet radius: on a helical gear the normal section is found only nearly


def formula_checks(keys: BlankKeys, forging: Forging, results: BlankResults) -> Iterator[Check]:
    yield from gear_checks("gear", forging.cut)
    yield skipped("blank_leaves_die", "It is measured on the solids, in a build.")
    message = "Smallest hollow radius in a tooth space, against fillet_radius; a sharp ridge in the die wears fast."
    least = _NEARLY * forging.stock.fillet_radius
    yield compare("gap_radius", results.least_gap_radius, ">=", least, "mm", message, otherwise="warn")
    message = "The allowance, against the tolerance of the forged tooth: the thinnest one must still have stock."
    yield compare("thinnest_tooth", results.allowance, ">=", forging.thickness_tolerance, "mm", message)
    if results.calculated_allowance is None or results.uncleaned_share is None:
        yield from (skipped(name, "It needs [errors].") for name in ("allowance", "clean_up"))
        return
    message = "The allowance as built, against the one that the errors call for."
    yield compare("allowance", results.allowance, ">=", results.calculated_allowance, "mm", message, otherwise="warn")
    share = results.uncleaned_share
    bound = 3 * sqrt(share * (100 - share) / FLANKS_TRIED)
    message = f"Flanks that would not clean up, in {FLANKS_TRIED:,} seeded trials; the bound is three standard errors."
    yield compare("clean_up", share, "<=", keys.uncleaned_limit, "%", message, error_bound=bound, otherwise="warn")
