from math import log, pi, sqrt

import numpy as np
import pytest

from geomgen import AcousticPanel
from geomgen.families.acoustic_panel.keys import PUBLISHED
from geomgen.specs.overrides import overridden
from tests.support.specs import Chance, mended, refusal, statuses

PANEL = AcousticPanel(size=600)


def test_a_size_is_filled_with_as_many_cells_as_fit():
    results = AcousticPanel(size=[600, 400]).results
    assert (results.width, results.length, results.section_count, results.cell_count) == (600, 400, 6, 6 * 49)
    assert results.thickness == pytest.approx(20 + 6 + 0.18 + 10 + 0.7)
    assert refusal(AcousticPanel, {"size": [600, 400], "cells": [8, 7]}).fix


@pytest.mark.parametrize(
    "acoustics", [{}, {"membrane_tension": 500, "membrane_damping": 200}, {"flow_resistivity": 3e5}]
)
def test_a_deeper_back_gap_lowers_the_peak(acoustics):
    peaks = [PANEL.replace(back_gap=gap, acoustics=acoustics).results.peak_frequency for gap in (5, 7, 10, 15, 40)]
    assert (np.diff(peaks) < 0).all()


@pytest.mark.parametrize("target", [300, 650, 800])
def test_a_target_frequency_is_met_by_the_curves_own_peak(target):
    gap = PANEL.replace(target_frequency=target).results.back_gap
    stated = PANEL.replace(back_gap=gap)
    assert stated.results.peak_frequency == pytest.approx(target, rel=0.002)
    bands, values = np.array(stated.results.absorption.rows).T
    assert abs(log(bands[values[bands < 1300].argmax()] / target)) < log(2) / 6 + 0.02


def test_with_a_stiff_membrane_the_peak_is_a_helmholtz_resonators():
    """Lumped: the tapered passage's mass ρ h / (a b) and both ends, on the air before the membrane."""
    panel = AcousticPanel(
        cells=1, pitch=30, hole=3, membrane_thickness=5, back_gap=1, materials={"membrane_density": 20_000}
    )
    opening, lean = panel.results.section_width, np.arctan(17 / 40)
    rim = 3 + 8 / np.cos(lean)
    foot = rim + 32 * np.tan(lean)
    air = opening**2 * 22 - 16 * (rim**2 + rim * foot + foot**2) / 3
    neck = 20 / (3 * 20) + 0.425 * sqrt(4 / pi) * ((1 - 1.25 * 3 / opening) / 3 + (1 - 1.25 * 20 / (opening + 20)) / 20)
    helmholtz = 343_200 / (2 * pi * sqrt(neck * air))
    stiff = panel.replace(acoustics={"membrane_damping": 10_000}, back_gap=1, materials={"membrane_density": 25_000})
    bands, values = np.array(stiff.results.absorption.rows).T
    assert abs(log(bands[values.argmax()] / helmholtz)) < log(2) / 6 + 0.03


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"hole": 20}, "hole", "smaller than the base"),
        ({"skin_thickness": 20}, "skin_thickness", "thinner than its height"),
        ({"pitch": 19}, "pitch", "at least the base"),
        ({"cells": 7, "frame_width": 30}, "frame_width", "would cut the pyramids"),
        ({"cells": 9}, "cells", "would cut the pyramids"),
        ({"size": 30}, "frame_width", "would cut the pyramids"),
        ({"size": 25}, "size", "would cut the pyramids"),
        ({"size": None}, "size", "give the panel's size"),
        ({"size": 9000}, "size", "limit is 20,000"),
        ({"target_frequency": 50}, "target_frequency", "reach"),
        ({"target_frequency": 4000}, "target_frequency", "reach"),
    ],
)
def test_what_cannot_exist_is_refused_with_a_value_that_works(keys, key, cause):
    keys = {"size": 600} | keys
    problem = refusal(AcousticPanel, keys)
    assert (problem.key, cause in problem.reason) == (key, True), problem
    assert AcousticPanel(**overridden(AcousticPanel, keys, problem.fix)).check().passed


@pytest.mark.parametrize("key", PUBLISHED)
def test_a_value_outside_its_published_range_only_warns(key):
    for value in (0.9 * PUBLISHED[key][0], 1.1 * PUBLISHED[key][1]):
        checks = PANEL.replace(**{key: value}).check()
        assert (statuses(checks, "warn"), checks.passed) == ({f"{key}_range"}, True)


def test_too_little_draft_fails_and_a_peak_beyond_plane_waves_warns():
    assert statuses(PANEL.replace(hole=19.5).check(), "fail") == {"wall_draft"}
    flat = AcousticPanel(cells=2, pitch=200, base=190, hole=150, height=5, skin_thickness=3, front_gap=1, back_gap=1)
    assert "plane_waves" in statuses(flat.check(), "warn")


def random_keys(seed):
    chance = Chance(seed)
    between = chance.between
    base = between(2, 200)
    acoustics = {
        "membrane_tension": chance.choice([0, between(1, 20_000)]),
        "membrane_damping": chance.choice([0, between(1, 10_000)]),
        "flow_resistivity": chance.choice([None, between(1000, 1e7)]),
    }
    return {
        "cells": [chance.randint(1, 3), chance.randint(1, 3)],
        "sections": [chance.randint(1, 2), 1],
        "base": base,
        "hole": max(base * chance.uniform(0.05, 1), 0.2),
        "height": min(max(base * between(0.3, 3), 2), 200),
        "skin_thickness": min(max(base * between(0.03, 0.6), 0.2), 50),
        "pitch": base * chance.uniform(0.95, 2),
        "front_gap": between(0.5, 200),
        "membrane_thickness": between(0.02, 5),
        "frame_width": between(1, 50),
        "acoustics": {key: value for key, value in acoustics.items() if value is not None},
        **chance.choice([{"back_gap": between(1, 200)}, {"target_frequency": between(50, 3000)}]),
    }


def test_absorption_is_always_between_0_and_1_and_any_target_is_met_or_refused():
    for seed in range(40):
        panel = mended(AcousticPanel, random_keys(seed))
        curve = panel._solution.absorber.absorption(panel.results.back_gap)
        assert curve.min() >= 0
        assert curve.max() <= 1
        assert panel.target_frequency is None or panel.results.peak_frequency == pytest.approx(
            panel.target_frequency, rel=0.02
        )


@pytest.mark.parametrize("seed", [100, 101])
@pytest.mark.sweep
def test_any_panel_builds_true(seed):
    panel = mended(AcousticPanel, random_keys(seed))
    formulas = {check.name for check in panel.check()}
    assert [check for check in panel.build().check() if check.status != "pass" and check.name not in formulas] == []


def test_sections_with_room_for_more_cells_warn():
    assert statuses(PANEL.replace(cells=[7, 6]).check(), "warn") == {"sections_filled"}
