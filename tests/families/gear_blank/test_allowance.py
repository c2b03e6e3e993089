from math import cos, hypot, pi, radians, sqrt, tan
from statistics import NormalDist

import numpy as np
import pytest
from scipy.stats import norm

from geomgen import GearBlank
from tests.support.specs import statuses

GEAR = {"module": 2.5, "teeth": 18, "face_width": 20}
NAMES = (
    "thickness", "roughness", "defect_depth", "eccentricity", "pitch",
    "warp", "helix", "centering", "face_runout", "indexing",
)  # fmt: skip
REFERENCE = {name: f"{size} µm" for name, size in zip(NAMES, (250, 80, 150, 60, 140, 20, 45, 20, 15, 30), strict=True)}
NONE = dict.fromkeys(NAMES, 0)
COS = cos(radians(20))


def terms(left_out, gear=GEAR, **errors):
    stated = {name: value for name, value in REFERENCE.items() if name not in left_out}
    table = GearBlank(gear=gear, errors=stated | errors).results.allowance_terms
    return [value for name, _, value, *_ in table.rows if name in left_out]


def test_the_reference_allowance_and_its_shares():
    blank = GearBlank(gear=GEAR, errors=REFERENCE)
    found = blank.results
    assert found.allowance == pytest.approx(0.64253, abs=5e-6)
    assert found.flank_stock == pytest.approx(0.64253 / 2 * COS, abs=5e-6)
    assert (found.thickness_share, found.pitch_share) == pytest.approx((62500 / 2867, 78400 / 2867))
    assert sum(getattr(found, f"{name}_share") for name in NAMES) == pytest.approx(100)
    assert (found.blank_thickness_max, found.blank_thickness_min) == pytest.approx((4.56952, 4.31952), abs=1e-5)
    assert blank.replace(scatter_factor=1.3).results.allowance == pytest.approx(0.64253 * 13 / 12, abs=1e-5)


def test_terms_from_their_sources():
    assert terms(["thickness"], shift_deviation=0.1, shift_tolerance=0.2) == pytest.approx([0.6 * tan(pi / 9)])
    assert terms(["thickness"], span_deviation=0.04, span_tolerance=0.06) == pytest.approx([0.2 / COS])
    assert terms(["centering"], largest_bore=20.021, smallest_arbor=19.981) == pytest.approx([0.02])
    sources = {"specific_warp": 1.5, "seat_runout": 0.03, "seat_diameter": 40}
    assert terms(["warp", "face_runout"], **sources) == pytest.approx([0.03, 0.015])
    assert terms(["warp", "face_runout"], **sources, seat_distance=40) == pytest.approx([0.06, 0.03])


def test_terms_from_the_published_iso_1328_values():
    gear = {"module": 2.5, "teeth": 40, "face_width": 30}
    assert terms(["eccentricity", "pitch", "helix"], gear, grade=8) == pytest.approx([0.043 / 2, 0.053, 0.024])
    assert GearBlank(gear=gear, errors=REFERENCE | {"grade": 8}).results.allowance == pytest.approx(0.64253, abs=5e-6)


def test_the_uncleaned_share_of_normal_errors_is_the_normal_tail():
    errors = NONE | {"thickness": 0.24, "defect_depth": 0.12, "pitch": 0.15, "helix": 0.06}
    needed = NormalDist(0.06 + 0.06 / COS, hypot(0.02, 0.02 / COS, 0.05, 0.02))
    check = GearBlank(gear=GEAR, errors=errors, allowance=0.4).check()["clean_up"]
    assert check.measured == pytest.approx(100 * (1 - needed.cdf(0.2)), abs=check.error_bound)
    assert check.error_bound < 0.25


def test_the_uncleaned_share_of_an_eccentric_blank_is_its_mean_round_the_gear():
    blank = GearBlank(gear=GEAR, errors=NONE | {"eccentricity": 0.3}, allowance=0.2)
    spread = 0.1 * np.cos((np.arange(2000) + 0.5) / 2000 * pi / 2) / COS
    assert blank.results.uncleaned_share == pytest.approx(100 * norm.sf(0.1 / spread).mean(), abs=0.2)
    assert blank.replace().results.uncleaned_share == blank.results.uncleaned_share


@pytest.mark.parametrize(
    ("keys", "status", "names"),
    [
        ({"allowance": 0.89, "errors": REFERENCE}, "warn", set()),
        ({"allowance": 0.5, "errors": REFERENCE}, "warn", {"allowance", "clean_up"}),
        ({"allowance": 0.2, "errors": REFERENCE}, "fail", {"thinnest_tooth"}),
        ({"allowance": 0.89}, "skipped", {"allowance", "clean_up", "gear_rim", "blank_leaves_die"}),
        ({"allowance": 0.89, "gap_form": "flank", "fillet_radius": 1}, "warn", {"gap_radius"}),
    ],
)
def test_checks(keys, status, names):
    assert statuses(GearBlank(gear=GEAR, **keys).check(), status) == names


def test_the_plain_blank_is_a_cylinder_and_the_gap_radius_that_of_the_trochoid():
    keys = {"draft": 0, "hub_draft": 0, "edge_radius": 0, "tip_allowance": 1, "face_allowance": 1, "bore_allowance": 1}
    found = GearBlank(gear=GEAR | {"bore": 20}, allowance=0.89, **keys).results
    assert found.plain_blank_mass == pytest.approx(pi * (26**2 - 9**2) * 22 * 7850e-9)
    assert found.material_saved == pytest.approx(100 - 100 * found.blank_mass / found.plain_blank_mass)
    assert found.least_gap_radius == pytest.approx(2.5 * (0.38 + 0.87**2 / 9.87) - 0.445 * COS, abs=0.001)
    assert found.blank_thickness == pytest.approx(1.25 * pi + 0.89)
    assert sqrt(found.gear_mass / 7850e-9 / 20 / pi + 100) == pytest.approx(22.5, abs=0.3)  # about a pitch cylinder
