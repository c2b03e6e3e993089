"""The templates of release 0.2.0, as users have stored them, against what that release made of them.

`expected.json` is taken from the `report.json` files that it wrote. Neither it nor the specs may be changed.
"""

import json
from pathlib import Path

import pytest

import geomgen
from geomgen import catalog
from geomgen.model.formats import chosen_formats
from tests.support.specs import run

RELEASE = Path(__file__).parent / "0.2.0"
EXPECTED = json.loads((RELEASE / "expected.json").read_text(encoding="utf-8"))
# Each is the second or third of its family, and its whole build is left to `make sweep`.
SLOW = {"dryer-sand", "novikov-double-arc", "precession-1000", "precession-two-stage"}


def test_all_21_templates_are_kept():
    assert sorted(EXPECTED) == sorted(path.stem for path in RELEASE.glob("*.toml"))
    assert len(EXPECTED) == 21


@pytest.mark.parametrize("name", EXPECTED)
def test_a_released_template_gives_the_same_parts_volumes_and_results(name):
    expected = EXPECTED[name]
    design = geomgen.load(RELEASE / f"{name}.toml")
    report = design.report()

    volumes = {part: own.volume for part, own in design.build().parts.items()}
    assert list(volumes) == list(expected["volumes"])
    assert volumes == pytest.approx(expected["volumes"], rel=1e-7)
    for key, value in expected["results"].items():
        assert report["results"][key]["value"] == pytest.approx(value, rel=1e-6, abs=1e-9), key
    for key, columns in expected["tables"].items():
        assert [column["name"] for column in report["tables"][key]["columns"]] == columns


@pytest.mark.parametrize("name", [pytest.param(n, marks=[pytest.mark.sweep] * (n in SLOW)) for n in EXPECTED])
def test_a_released_template_passes_with_the_same_files_and_checks(name):
    expected = EXPECTED[name]
    model = geomgen.load(RELEASE / f"{name}.toml").build()
    bundle = model._bundle(chosen_formats(None), lambda stage: None)
    report = bundle.report
    assert set(expected["files"]) <= set(bundle.files)

    statuses = {check["name"]: check["status"] for check in report["checks"]}
    assert set(expected["checks"]) <= set(statuses)
    assert report["passed"]
    for part in model.parts:
        if f"{part}.pdf" in bundle.files:
            assert statuses[f"{part}_drawing_true"] == statuses[f"{part}_drawing_legible"] == "pass"
            assert f"{part}.inspection.csv" in bundle.files
    assert all(isinstance(part.body, list) for part in model._plan.parts)


@pytest.mark.parametrize("name", catalog.templates())
def test_a_template_is_the_released_design_or_passes_a_build_of_its_own(name):
    design = geomgen.load(catalog.templates()[name])
    is_released = name in EXPECTED and design.parameters == geomgen.load(RELEASE / f"{name}.toml").parameters
    assert is_released or design.build().check().passed


def test_a_folder_that_the_release_wrote_is_built_again_with_the_checks_of_today(tmp_path):
    build = ("build", RELEASE / "involute-gear.toml", "-o", tmp_path, "--format", "stl")
    path = tmp_path / "involute-gear" / "report.json"
    assert run(*build).exit_code == 0
    report = json.loads(path.read_bytes())
    checks = [check for check in report["checks"] if check["name"] in EXPECTED["involute-gear"]["checks"]]
    path.write_text(json.dumps(report | {"geomgen": "0.2.0", "checks": checks}))
    assert run(*build).exit_code == 0
    assert "gear_drawing_true" in [check["name"] for check in json.loads(path.read_bytes())["checks"]]
