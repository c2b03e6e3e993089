"""Random designs of every family, built whole. It takes about a quarter of an hour: run `make sweep`."""

from importlib import import_module

import numpy as np
import pytest

import geomgen
from tests.support.specs import Chance, mended

SEEDS = range(1000, 1020)
OF_FILES = ("_step_", "_stl_", "_cut_deviation", "_drawing_true")

# Each family's class, the module that has its `random_keys`, and that function's arguments for a seed.
FAMILIES = {
    "AcousticPanel": ("families.acoustic_panel.test_design", lambda seed: [seed]),
    "DryerDrum": ("families.dryer_drum.test_design", lambda seed: [seed]),
    "GearBlank": ("families.gear_blank.test_refusals", lambda seed: [seed, 40]),
    "HelicalGuide": ("families.helical_guide.test_design", lambda seed: [seed, 40]),
    "InvoluteGear": ("families.involute_gear.test_refusals", lambda seed: [seed, 80]),
    "NovikovPair": ("families.novikov_pair.test_refusals", lambda seed: [seed, 50]),
    "PrecessionDrive": ("support.precession", lambda seed: [np.random.default_rng(seed)]),
    "RollerCoupling": ("families.roller_coupling.test_design", lambda seed: [seed, 30]),
    "RopeDrum": ("families.rope_drum.test_solids", lambda seed: [Chance(seed)]),
    "SawDisc": ("families.saw_disc.test_design", lambda seed: [seed, 120]),
    "SpringAuger": ("families.spring_auger.test_solids", lambda seed: [Chance(seed)]),
    "SuperfinishingRolls": ("families.superfinishing_rolls.test_results", lambda seed: [seed]),
    "VariablePitchScrew": ("families.variable_pitch_screw.test_solids", lambda seed: [Chance(seed)]),
}


@pytest.mark.sweep
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", SEEDS)
def test_any_design_builds_true_files_and_true_sheets(family, seed):
    module, arguments = FAMILIES[family]
    keys = import_module(f"tests.{module}").random_keys(*arguments(seed))
    checks = mended(getattr(geomgen, family), keys).build().check()
    of_files = [check for check in checks if any(kind in check.name for kind in OF_FILES)]
    assert any(check.name.endswith("_drawing_true") for check in of_files)
    assert [check for check in of_files if check.status != "pass"] == []
