"""The package on the page "Add a family", installed by pip."""

import json
import os
import re
import subprocess
import sys
from math import pi
from pathlib import Path

import pytest

from geomgen import authoring

ROOT = Path(__file__).parent.parent
PROJECT = """
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "shop-parts"
version = "1"
"""


@pytest.fixture(scope="module")
def geomgen_with_package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugin")
    page = (ROOT / "docs" / "add-a-family.md").read_text(encoding="utf-8")
    entry, opening, module, template = re.findall(r"```(?:toml|py)\n(.*?)```", page, re.DOTALL)
    others = 'broken = "shop_parts.missing:FAMILY"\nsaw-disc = "shop_parts:FAMILY"\n'
    (package := folder / "source" / "shop_parts").mkdir(parents=True)
    (package.parent / "pyproject.toml").write_text(PROJECT + entry + others)
    for name, text in (("__init__.py", opening), ("spacer.py", module), ("spacer.toml", template)):
        (package / name).write_text(text, encoding="utf-8")
    pip = ["-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "-t", folder / "site"]
    subprocess.run([sys.executable, *pip, package.parent], check=True, capture_output=True)

    def run(*words):
        env = os.environ | {"PYTHONPATH": os.pathsep.join([str(folder / "site"), str(ROOT)])}
        done = subprocess.run(
            [sys.executable, "-m", "geomgen", *words], cwd=folder, env=env, capture_output=True, text=True
        )
        assert "Traceback" not in done.stderr
        return done

    run.folder = folder
    return run


def test_every_command_knows_the_family(geomgen_with_package):
    run = geomgen_with_package
    assert re.search(r"spacer +A plain ring(?s:.*)spacer +A ring for", run("list").stdout)
    assert "bore" in json.loads(run("schema", "spacer").stdout)["properties"]
    assert run("init", "spacer").returncode == 0
    assert "It would work with diameter = 24" in run("calc", "spacer.toml", "--set", "diameter=19").stderr
    for words in (["--jobs", "1"], []):
        done = run("build", "spacer.toml", *words)
        assert (done.returncode, "ring.step" in done.stderr) == (0, True)
    report = json.loads((run.folder / "output" / "spacer" / "report.json").read_text())
    assert report["parts"]["ring"]["volume"] == pytest.approx(pi * (14**2 - 10**2) * 5)
    assert {check["status"] for check in report["checks"]} == {"pass"}
    assert "ring_drawing_true" in [check["name"] for check in report["checks"]]
    assert "Ø20 H8 +0.033/0" in (run.folder / "output" / "spacer" / "ring.inspection.csv").read_text(encoding="utf-8")


def test_a_broken_package_is_named_and_costs_only_its_family(geomgen_with_package):
    run = geomgen_with_package
    listed = run("list")
    assert (listed.returncode, "cotton gin" in listed.stdout, "shop_parts.missing" in listed.stderr) == (0, True, True)
    (run.folder / "b.toml").write_text('family = "broken"')
    done = run("calc", "b.toml")
    assert (done.returncode, "shop_parts.missing" in done.stderr) == (2, True)


def test_every_name_for_authors_exists():
    assert all(getattr(authoring, name) is not None for name in authoring.__all__)
