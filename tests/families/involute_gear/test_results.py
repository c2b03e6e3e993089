import subprocess
import sys
from math import cos, radians

import numpy as np
import pytest

from geomgen import InvoluteGear, catalog
from geomgen.gearing.meshing import Outline
from tests.support.specs import statuses


def results(**keys):
    return InvoluteGear(face_width=30, **keys).results


def test_published_spans():
    chosen = results(module=3, teeth=24, shift=0.4)
    assert (chosen.span_teeth, chosen.span) == (4, pytest.approx(32.8266, abs=5e-5))
    assert results(module=1, teeth=20, span_teeth=2).span == pytest.approx(4.7083, abs=5e-5)


def test_published_size_over_pins():
    assert results(module=1, teeth=20, ball_diameter=1.7).over_balls == pytest.approx(22.2941, abs=5e-5)


def test_published_chords():
    spur, helical = results(module=10, teeth=12, shift=0.3), results(module=5, teeth=16, helix_angle=25, shift=0.2)
    assert (spur.chordal_thickness, spur.chordal_height) == pytest.approx((17.8256, 13.6657), abs=5e-5)
    assert (helical.chordal_thickness, helical.chordal_height) == pytest.approx((8.5728, 6.1712), abs=5e-5)


def test_the_constant_chord_has_its_handbook_factors():
    found = results(module=10, teeth=30, shift=0.5)
    chord = 13.8705 + 0.5 * 6.42788
    assert (found.constant_chord, found.constant_chord_height) == pytest.approx(
        (chord, 15 - 0.181985 * chord), abs=1e-4
    )


def test_thinning_shortens_the_span_and_leaves_the_root():
    keys = {"module": 3, "teeth": 24, "helix_angle": 20, "span_teeth": 4}
    full, thin = results(**keys), results(**keys, backlash=0.2)
    assert full.span - thin.span == pytest.approx(0.2 * cos(radians(20)) ** 2)
    assert thin.root_diameter == pytest.approx(72 / cos(radians(20)) - 7.5)


def table_of(gear):
    """The values in the gear's table, by their symbols."""
    return {symbol: value for _, symbol, value in gear.build()._work._sheet("gear").tables[0].rows}


def test_the_sheet_gives_the_published_iso_1328_values():
    rows = table_of(InvoluteGear(module=2.5, teeth=40, face_width=30, grade=8))
    assert [rows[s] for s in ("fpt", "Fp", "Fr", "Fα", "Fβ")] == ["±0.017", "0.053", "0.043", "0.022", "0.024"]


def test_the_sheet_allows_the_same_teeth_by_span_as_over_balls():
    gear = InvoluteGear(module=3, teeth=21, face_width=30, helix_angle=25, drawing={"over_balls_tolerance": 0.2})
    rows = table_of(gear)
    thin = gear.replace(backlash=0.05, ball_diameter=gear.results.ball_diameter).results
    rate = (gear.results.span - thin.span) / (gear.results.over_balls - thin.over_balls)
    assert float(rows["W"].split("/")[1]) == pytest.approx(-0.2 * rate, abs=0.001)


def test_a_span_too_wide_for_the_face_is_left_out():
    gear = InvoluteGear(module=2, teeth=60, face_width=5, helix_angle=40)
    assert gear.results.span is None and gear.results.over_balls > gear.results.tip_diameter


def test_the_default_tip_radius_gives_way_on_a_steep_rack():
    rack = InvoluteGear(module=2, teeth=20, face_width=10, pressure_angle=25).parameters["rack"]
    assert rack["tip_radius"] == pytest.approx(0.3179, abs=1e-4)  # the full radius of a 25° rack


@pytest.mark.parametrize(
    ("keys", "warned"),
    [
        ({"teeth": 18}, set()),
        ({"teeth": 17}, {"gear_undercut"}),
        ({"teeth": 12, "shift": 0.29}, {"gear_undercut"}),  # it needs 1 − z sin²α / 2 = 0.298
        ({"teeth": 12, "shift": 0.3}, set()),
        ({"teeth": 12, "shift": 0.7}, {"gear_pointed_tip"}),
        ({"teeth": 18, "bore": 22}, set()),
        ({"teeth": 18, "bore": 22, "keyway": True}, {"gear_rim"}),
    ],
)
def test_warnings(keys, warned):
    assert statuses(InvoluteGear(module=2, face_width=10, **keys).check(), "warn") == warned


def test_calc_loads_nothing_slow():
    paths = [str(catalog.templates()[name]) for name in ("involute-pair", "gear-blank")]
    code = (
        f"import sys, geomgen; [geomgen.load(path).report() for path in {paths}]; "
        "print({'OCP', 'cadquery', 'trimesh', 'ezdxf'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"


@pytest.mark.parametrize("resolution", [1e-4, 1e-7], ids=["few corners", "many corners"])
def test_the_distance_from_an_outline_is_the_way_gone_along_its_normal(resolution):
    """The normal of an involute is tangent to the base circle."""
    gear = InvoluteGear(module=2, teeth=40, face_width=10)._solution.gear.gear
    base, pressure = 40 * np.cos(np.radians(20)), np.radians(20)
    roll, way = np.meshgrid(np.linspace(0.33, 0.42, 9), [-0.2, 0.01, 0.3])
    tangency = np.exp(1j * (np.pi / 80 + np.tan(pressure) - pressure - roll))
    points = tangency * (base + 1j * (base * roll + way))
    assert Outline(gear, resolution).distance(points) == pytest.approx(way, abs=resolution)
