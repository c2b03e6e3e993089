"""The templates, docs and packaging agree with the code."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

import geomgen
from geomgen import catalog
from geomgen.specs import units
from scripts import refresh_docs
from tests.support import files
from tests.support.specs import run

ROOT = Path(__file__).parent.parent


def test_templates_and_the_docs_tables_are_up_to_date():
    stale = [path.name for path, text in refresh_docs.fresh_texts() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run scripts/refresh_docs.py"


@pytest.mark.parametrize("template", catalog.templates())
def test_each_template_passes_its_formula_checks(template):
    assert geomgen.load(catalog.templates()[template]).check().passed


def test_calc_of_the_templates_loads_no_slow_library():
    script = """
import sys
from geomgen.cli.app import app
for template in sys.argv[1:]:
    assert not app(["calc", template], standalone_mode=False), template
    slow = {"scipy", "trimesh", "matplotlib", "ezdxf", "OCP"} & set(sys.modules)
    assert not slow, (template, slow)
"""
    done = subprocess.run([sys.executable, "-c", script, *catalog.templates().values()], capture_output=True, cwd=ROOT)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.count(b"PASSED") == len(catalog.templates())


@pytest.mark.parametrize("family", catalog.families().values(), ids=lambda family: family.name)
def test_each_family_has_its_class_template_and_page(family):
    assert isinstance(geomgen.load(catalog.templates()[family.name]), getattr(geomgen, family.class_name))
    assert f"docs/families/{family.name}.md" in (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_docs_list_every_unit():
    page = (ROOT / "docs" / "usage.md").read_text(encoding="utf-8")
    for quantity in vars(units).values():
        assert not isinstance(quantity, units.Quantity) or ", ".join(quantity.factors) in page


@pytest.mark.parametrize("page", refresh_docs.PAGES, ids=lambda page: page.name)
def test_the_docs_links_lead_somewhere_and_their_examples_run(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    assert [link for link in re.findall(r"\]\(([^)#:]+)[)#]", text) if not (page.parent / link).exists()] == []
    monkeypatch.chdir(tmp_path)
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(code, {})
    for spec in re.findall(r"```toml\n(family = .*?)```", text, re.DOTALL):
        Path("example.toml").write_text(spec, encoding="utf-8")
        assert geomgen.load("example.toml").check().passed


def test_the_rules_file_and_the_commands_of_the_ci_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (cad := Path("cad")).mkdir()
    (rules,) = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "checking.md").read_text(encoding="utf-8"), re.DOTALL)
    (cad / "rules.toml").write_text(rules, encoding="utf-8")
    members = [("housing", files.block(60, 60, 10), None), ("foot", files.block(9, 9, 9, (0, 0, -20)), None)]
    files.assembly(cad / "gearbox.step", members)
    files.stl(cad / "arm.stl", files.box_mesh(2, 0.2, 0.2))
    page = (ROOT / "docs" / "ci.md").read_text(encoding="utf-8")
    assert all(map(yaml.safe_load, re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)))
    for command in re.findall(r"- (?:run: )?geomgen (.*)", page):
        assert run(*shlex.split(command.replace("*", "gearbox").replace("$", ""))).exit_code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["GITHUB_STEP_SUMMARY", "cad", "junit.xml"]
    example = {}
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], example)
    example["test_the_pin_turns_in_its_bush"]()


def test_environment_yml_and_the_constraints_agree_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    environment = (ROOT / "environment.yml").read_text()
    assert re.findall(r"^      - (.*)", environment, re.MULTILINE) == [*project["dependencies"], "-e ."]
    assert f"python={project['requires-python'].removeprefix('>=')}" in environment
    pinned = set(re.findall(r"^([\w-]+)==", (ROOT / "constraints.txt").read_text(), re.MULTILINE))
    assert {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]} <= pinned


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout(tmp_path, source):
    def run(*words, cwd=tmp_path, **options):
        done = subprocess.run(words, cwd=cwd, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    copy, site = tmp_path / "source", tmp_path / "site"
    for folder in ("geomgen", "templates"):
        shutil.copytree(ROOT / folder, copy / folder)
    for file in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / file, copy)
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", cwd=copy)  # the wheel is built from the sdist
        (package,) = (copy / "dist").glob("*.whl")
    else:
        run("git", "init", cwd=copy)
        run("git", "add", ".", cwd=copy)
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "copy", cwd=copy)
        package = f"git+{copy.as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "-t", site, package)

    installed = {"env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in run(sys.executable, "-c", "import geomgen; print(geomgen.__file__)", **installed)
    command = shutil.which("geomgen", path=site / "bin")
    run(command, "init", "novikov-pair", "stage.toml", **installed)
    assert "PASSED" in run(command, "build", "stage.toml", "--format", "step", **installed)
    assert "class Viewer" in (tmp_path / "output" / "stage" / "report.html").read_text(encoding="utf-8")
    assert (tmp_path / "output" / "stage" / "assembly.step").is_file()
