import json
import os
import subprocess
import sys
import tomllib
from xml.etree import ElementTree

import jsonschema
import pytest

import geomgen
from geomgen import catalog
from geomgen.model.built import Model
from tests.support.novikov import EXAMPLE
from tests.support.specs import run, write_spec


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def content(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_version_and_list():
    assert run("--version").stdout == f"geomgen {geomgen.__version__}\n"
    assert "novikov-pair" in run("list").stdout
    assert "novikov-double-arc" in run("list").stdout


def test_init_writes_a_spec_and_never_replaces_one(tmp_path):
    assert run("init", "novikov-pair").exit_code == 0
    assert geomgen.load("novikov-pair.toml").wheel_teeth == 36
    (tmp_path / "mine.toml").write_text("mine")
    again = run("init", "novikov-pair", "mine.toml")
    assert (again.exit_code, (tmp_path / "mine.toml").read_text()) == (2, "mine")
    assert "exists already" in again.stderr
    assert "Did you mean novikov-pair?" in run("init", "novikov-par").stderr


def test_calc_prints_results_and_checks(tmp_path):
    spec = write_spec(tmp_path / "stage.toml", "novikov-pair", **EXAMPLE)
    assert "99.9993" in run("calc", spec).stdout
    done = run("calc", spec, "--json", "--set", "face_width=20")
    report = json.loads(done.stdout)
    assert (done.exit_code, done.stderr, report["passed"]) == (1, "", False)
    assert (report["format"], report["family"], report["name"]) == (1, "novikov-pair", "stage")
    assert report["results"]["center_distance"] == {"value": pytest.approx(99.99934, abs=5e-6), "unit": "mm"}
    assert "parts" not in report
    assert all({"name", "status", "measured", "limit", "error_bound", "unit"} <= set(c) for c in report["checks"])
    assert "It needs load.torque." in [check["message"] for check in report["checks"] if check["status"] == "skipped"]


@pytest.mark.parametrize("command", ["calc", "build", "check"])
@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("modle=4", "modle: unknown key. Did you mean module?"),
        ("module=-4", "module = -4: it must be from 0.2 to 100 mm."),
        ("pinion_bore=40", "pinion_bore = 40: the bore breaks through the root circle"),
        ("rack.root_radius=0.6", "rack.root_radius = 0.6: the rack cannot mesh"),
    ],
)
def test_bad_input_is_refused_with_status_2_and_the_key(tmp_path, command, assignment, message):
    done = run(command, write_spec(tmp_path / "stage.toml", "novikov-pair", **EXAMPLE), "--set", assignment)
    assert (done.exit_code, done.stdout) == (2, "")
    assert f"stage.toml: {message}" in done.stderr
    assert not (tmp_path / "output").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.toml"], "missing.toml: the file cannot be read"),
        (["."], "a folder"),
        (["small.toml", "--format", "stp"], "Did you mean step?"),
        (["small.toml", "--set", "module"], "KEY=VALUE"),
        (["small.toml", "--set", "module.x=1"], "module is not a table"),
        (["small.toml", "small.toml"], "both be written"),
        (["small.toml", "-o", "small.toml"], "is a file"),
    ],
)
def test_bad_command_lines(small_spec, words, message):
    done = run("build", *words)
    assert done.exit_code == 2
    assert message in done.stderr


def test_check_writes_no_parts_and_goes_on_after_a_bad_file(tmp_path, small_spec):
    words = ["--json", "--junit", "ci/junit.xml", "--set", "face_width=9", "--set", 'name=<a & "b">']
    done = run("check", "missing.toml", small_spec, *words)
    (report,) = json.loads(done.stdout)
    assert done.exit_code == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["ci", "small.toml"]
    missing, suite = ElementTree.parse("ci/junit.xml").getroot()
    assert (missing.get("errors"), suite.get("name"), suite.get("tests")) == (
        "1",
        '<a & "b">',
        str(len(report["checks"])),
    )
    failed = [case.get("name") for case in suite if case.find("failure") is not None]
    assert failed == [check["name"] for check in report["checks"] if check["status"] == "fail"]
    assert "overlap_ratio" in failed


@pytest.mark.parametrize("template", catalog.templates())
def test_the_schema_accepts_each_template_and_not_its_faults(template):
    spec = tomllib.loads(catalog.template_text(template))
    for words in ([], [spec["family"]]):
        schema = json.loads(run("schema", *words).stdout)
        jsonschema.validate(spec, schema)
        for fault in ({"tolerence": 1}, {"tolerance": -1}, {"drawing": {"projection": "second"}}):
            assert not jsonschema.Draft202012Validator(schema).is_valid(spec | fault)


def test_builds_repeat_and_a_failed_or_killed_one_leaves_the_earlier_output_whole(tmp_path, small_spec, monkeypatch):
    done = run("build", small_spec)
    assert done.exit_code == 0
    assert "center_distance" in done.stdout
    assert "teeth_no_overlap" in done.stdout
    earlier = content(tmp_path / "output" / "small")
    kinds = (".step", ".stl", ".dxf", ".pdf", ".cut.dxf", ".inspection.csv")
    assert set(earlier) == {part + kind for part in ("pinion", "wheel") for kind in kinds} | {
        "assembly.step",
        "report.html",
        "report.json",
    }

    elsewhere = os.environ | {"PYTHONHASHSEED": "1", "PYTHONIOENCODING": "cp1252", "TZ": "Asia/Tokyo"}
    command = [sys.executable, "-m", "geomgen", "build", small_spec, "-o", "Вывод"]
    again = subprocess.run(command, env=elsewhere, capture_output=True, check=True)
    assert content(tmp_path / "Вывод" / "small") == earlier
    assert b"\x1b" not in again.stdout + again.stderr

    killed = "import os; os.fsync = lambda file: os._exit(9); import geomgen.__main__"
    command = [sys.executable, "-c", killed, "build", small_spec, "--set", "module=1.9", "--format", "stl"]
    assert subprocess.run(command).returncode == 9
    assert {name: (tmp_path / "output" / "small" / name).read_bytes() for name in earlier} == earlier

    monkeypatch.setattr(Model, "_file_checks", lambda *_: 1 / 0)
    done = run("build", small_spec, "--set", "module=1.9")
    assert done.exit_code == 3
    assert "ZeroDivisionError" in done.stderr
    assert {name: (tmp_path / "output" / "small" / name).read_bytes() for name in earlier} == earlier
