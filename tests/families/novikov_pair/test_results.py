"""Reference values: published in the paper, or derived from its formulas by a separate program."""

from math import atan, cos, pi, radians, tan

import pytest

from geomgen import NovikovPair
from geomgen.families.novikov_pair.sizing import capacity_width
from tests.support.novikov import EXAMPLE

PAIR = NovikovPair(**EXAMPLE, backlash=0, load={"torque": 500}, sizing={"specific_capacity": 0.7072})


@pytest.mark.parametrize(
    ("name", "digits"),
    [
        ("center_distance", "100.00"),
        ("center_distance", "99.99934"),
        ("rack_straight_angle", "10.53034"),
        ("rack_corner_angle", "20.18083"),
        ("working_pressure_angle", "45.17781"),
        ("pinion_shift", "0.124690"),
        ("wheel_shift", "0.130547"),
        ("pinion_tip_diameter", "48.77345"),
        ("wheel_tip_diameter", "161.46483"),
        ("pinion_root_diameter", "38.10043"),
        ("wheel_root_diameter", "150.79181"),
        ("pinion_head_arc_start", "22.8"),
        ("pinion_head_arc_end", "73.6"),
        ("overlap_ratio", "1.0726"),
        ("fewest_contacts", "2"),
        ("contact_long_semi_axis", "3.5"),
        ("contact_short_semi_axis", "0.9"),
    ],
)
def test_reference_values(name, digits):
    assert f"{getattr(PAIR.results, name):.{len(digits.partition('.')[2])}f}" == digits


def test_section_areas():
    assert [round(part.volume / 35, 1) for part in PAIR.build().parts.values()] == [1500.7, 19181.7]


def test_forces_and_pressure():
    results = PAIR.results
    assert round(results.contact_force / 1000, 1) == 17.0
    assert results.peak_pressure == pytest.approx(2550, rel=0.01)
    pitch_radius = 99.99934 * 10 / 46
    assert results.tangential_force == pytest.approx(500_000 / pitch_radius)
    assert results.radial_force == pytest.approx(results.tangential_force * tan(radians(45.17781)))
    assert results.axial_force == pytest.approx(500_000 * 2 * pi / results.pinion_lead)
    assert results.pinion_lead == pytest.approx(pi * 40 / cos(radians(22.65)) / tan(radians(22.65)))


def test_the_published_sizing_table():
    widths = [capacity_width(500_000, 3.6, distance) / 0.7072 for distance in (68.64, 77.22, 82.12, 110.32, 122.57)]
    assert widths == pytest.approx([72.40, 57.21, 50.58, 28.03, 22.71], abs=0.01)


def test_the_sizing_table_follows_the_pairs_own_centre_distance():
    sizing = {"specific_capacity": 0.7072, "modules": [2.8, 3.15, 3.35, 4.5, 5]}
    rows = PAIR.replace(helix_angle=20, sizing=sizing).results.sizing.rows
    below = [1 - published / row[1] for published, row in zip((68.64, 77.22, 82.12, 110.32, 122.57), rows, strict=True)]
    assert below == pytest.approx([0.0015] * 5, abs=0.0001)
    assert rows[0][2] == pytest.approx(72.40 * (1 - 0.0015) ** 2, abs=0.02)
    assert [row[0] for row in PAIR.results.sizing.rows] == [2.8, 3.15, 3.55, 4, 4.5, 5, 5.6]


def test_the_helix_angle_is_solved_from_the_centre_distance():
    results = PAIR.replace(center_distance=100).results
    assert results.center_distance == pytest.approx(100, abs=1e-9)
    assert cos(radians(results.helix_angle)) == pytest.approx(cos(radians(22.65)) * 0.9999934, abs=1e-7)


def test_the_double_arc_rack_meshes_at_the_plain_centre_distance_with_its_own_backlash():
    results = NovikovPair(**EXAMPLE, rack={"kind": "double-arc"}).results
    transverse = 4 / cos(radians(22.65))
    assert results.center_distance == pytest.approx(23 * transverse, abs=0.0005)
    assert results.backlash == pytest.approx(0.06 * transverse, abs=0.001)
    assert results.pinion_tip_diameter == pytest.approx(10 * transverse + 2 * 0.9 * 4)
    assert results.wheel_root_diameter == pytest.approx(36 * transverse - 2 * 1.1 * 4)
    assert radians(results.working_pressure_angle) == pytest.approx(atan(tan(radians(24)) * transverse / 4), abs=1e-5)


def test_radii_rounded_as_on_a_hobs_drawing_give_the_tangent_arcs():
    tangent = NovikovPair(**EXAMPLE, rack={"kind": "double-arc"})
    rounded = tangent.replace(**{"rack.transition_radius": 0.505, "rack.fillet_radius": 0.4})
    assert rounded.build().parts["pinion"].volume == tangent.build().parts["pinion"].volume
