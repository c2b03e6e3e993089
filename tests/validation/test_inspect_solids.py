"""`inspect` with a STEP file, as it comes back from CAM or a supplier. CadQuery writes the faulty files."""

import csv
import json

import cadquery as cq
import pytest

import geomgen
from tests.support.specs import run, write_spec

LARGE = {"teeth": 38, "module": 10, "face_width": 10, "bore": 3}  # 400 mm across
SMALL = {"teeth": 12, "module": 3, "face_width": 10, "bore": 10, "keyway": True, "hub": {"diameter": 22, "length": 6}}


def solid(keys, **changes):
    return geomgen.InvoluteGear(**keys).replace(**changes).build().parts["gear"].solid


def saved(shape, path):
    cq.exporters.export(shape, str(path), "STEP")
    return path


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    return write_spec(tmp_path_factory.mktemp("large") / "large.toml", "involute-gear", **LARGE)


@pytest.fixture(scope="module")
def small():
    return geomgen.InvoluteGear(**SMALL)


def states(findings):
    return {row[0]: row[1] for row in findings.report()["tables"]["features"]["rows"]}


def test_a_missing_hole_of_3_mm_in_a_gear_of_400_mm_gives_status_1_and_is_named(large, tmp_path):
    file = saved(solid(LARGE, bore=0), tmp_path / "back.step")
    result = run("inspect", large, file, "--tolerance", "0.05", "--csv", tmp_path / "features.csv")
    assert result.exit_code == 1
    assert "bore is missing" in " ".join(result.output.split())
    rows = {row["feature"]: row for row in csv.DictReader((tmp_path / "features.csv").read_text().splitlines())}
    assert (rows["bore"]["state"], rows["teeth"]["state"]) == ("missing", "within")
    assert float(rows["bore"]["deviation (mm)"]) == pytest.approx(5, abs=0.01)  # half the face width


def test_an_extra_pit_of_1_mm_in_a_gear_of_400_mm_gives_status_1_and_its_place(large, tmp_path):
    pit = cq.Solid.makeCylinder(0.5, 2, (70, -90, 9))
    result = run("inspect", large, saved(solid(LARGE).cut(pit), tmp_path / "back.stp"), "--tolerance", "0.05", "--json")
    assert result.exit_code == 1
    (check,) = (own for own in json.loads(result.stdout)["checks"] if own["name"] == "deviation")
    assert check["measured"] == pytest.approx(1, abs=1e-3)
    assert check["location"] == pytest.approx((70, -90, 9), abs=0.51)
    assert "material cut away on teeth.front" in check["message"]


def test_the_part_itself_passes(small, tmp_path):
    findings = geomgen.inspect(small, saved(solid(SMALL), tmp_path / "back.step"), tolerance=0.002)
    assert findings.passed
    assert set(states(findings).values()) == {"within"}
    assert all(picture.startswith(b"\x89PNG") for picture in findings.pictures().values())


@pytest.mark.parametrize(
    ("changes", "feature", "state", "deviation"),
    [
        ({"keyway": False}, "keyway", "missing", None),
        ({"hub": None}, "hub", "missing", None),
        ({"hub.diameter": 22.2}, "hub", "off", 0.1),
        ({"keyway.width": 3.1}, "keyway", "off", -0.05),
    ],
)
def test_the_feature_that_is_missing_or_off_is_named(small, tmp_path, changes, feature, state, deviation):
    findings = geomgen.inspect(small, saved(solid(SMALL, **changes), tmp_path / "back.step"), tolerance=0.01)
    assert not findings.passed
    assert f"{feature} is {state}" in findings.checks["deviation"].message
    if deviation:
        assert {name for name, own in states(findings).items() if own != "within"} == {feature}
        assert findings.report()["tables"]["features"]["rows"][0][3] == pytest.approx(deviation, abs=1e-4)


def test_without_a_tolerance_nothing_is_judged_but_the_worst_is_told(small, tmp_path):
    findings = geomgen.inspect(small, saved(solid(SMALL, keyway=False), tmp_path / "back.step"))
    assert findings.passed
    assert "keyway is missing" in findings.checks["deviation"].message


def test_a_solid_that_was_moved_is_fitted_first(small, tmp_path):
    file = saved(solid(SMALL).rotate((0, 0, 0), (0, 0, 1), 2).translate((0.3, 0, 0.2)), tmp_path / "back.step")
    assert not geomgen.inspect(small, file, tolerance=0.01).passed
    findings = geomgen.inspect(small, file, tolerance=0.01, fit=True)
    assert findings.passed
    assert findings.results["fit_turn"] == pytest.approx(2, abs=0.01)


def test_a_part_is_found_by_its_name_in_an_assembly_and_other_files_of_many_bodies_are_refused(small, tmp_path):
    assembly = cq.Assembly(name="box").add(solid(SMALL), name="gear", loc=cq.Location((50, 0, 0)))
    assembly.add(cq.Solid.makeBox(1, 1, 1), name="key").export(str(tmp_path / "box.step"))
    assert geomgen.inspect(small, tmp_path / "box.step", tolerance=0.002).passed
    boxes = cq.Compound.makeCompound([cq.Solid.makeBox(1, 1, 1), cq.Solid.makeBox(1, 1, 1, (5, 0, 0))])
    with pytest.raises(geomgen.SpecError, match="2 bodies, and none of them called gear"):
        geomgen.inspect(small, saved(boxes, tmp_path / "boxes.step"))


def test_a_probe_radius_is_refused_for_a_solid(small, tmp_path):
    with pytest.raises(geomgen.SpecError, match="for measured points"):
        geomgen.inspect(small, tmp_path / "any.step", probe_radius=1)
