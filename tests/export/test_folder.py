import json
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from geomgen import BuildError
from geomgen.export.folder import folder_name, opened


def output(**files):
    files = {f"{name}.step": text.encode() for name, text in files.items()}
    report = {"family": "any", "files": {name: sha256(data).hexdigest() for name, data in files.items()}}
    return {**files, "report.json": json.dumps(report).encode()}


OLD, NEW = output(a="old a\n", b="old b\n"), output(a="new a\n", c="new c\n")


def write(path, files):
    with opened(path) as folder:
        return folder.replace(files, set())


def content(path):
    return {file.name: file.read_bytes() if file.is_file() else None for file in path.iterdir()}


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "design", OLD)
    return tmp_path / "design"


def test_stale_output_goes_and_the_users_files_stay(folder):
    (folder / "notes.txt").write_bytes(b"mine")
    assert write(folder, NEW) == {}
    assert content(folder) == NEW | {"notes.txt": b"mine"}


def test_an_edited_or_foreign_file_is_never_lost(folder):
    mine = {"a.step": b"edited", "b.step": b"edited too", "c.step": b"foreign"}
    for name, data in mine.items():
        (folder / name).write_bytes(data)
    assert write(folder, NEW) == {"a.step": "a.kept-1.step", "c.step": "c.kept-1.step"}
    assert content(folder) == NEW | {"a.kept-1.step": b"edited", "b.step": b"edited too", "c.kept-1.step": b"foreign"}


def test_a_foreign_report_is_kept(tmp_path):
    (tmp_path / "report.json").write_bytes(b"[1]")
    assert write(tmp_path, NEW) == {"report.json": "report.kept-1.json"}


def test_line_ends_changed_by_git_are_no_edit(folder):
    (folder / "a.step").write_bytes(b"old a\r\n")
    assert write(folder, NEW) == {}


def test_a_report_cannot_name_files_outside_its_folder(folder):
    (folder.parent / "outside").write_bytes(b"x")
    (folder / "report.json").write_text(
        json.dumps({"family": "any", "files": {"../outside": sha256(b"x").hexdigest()}})
    )
    write(folder, NEW)
    assert (folder.parent / "outside").exists()


@pytest.mark.parametrize("error", [PermissionError(13, "Permission denied"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing", range(6))
def test_a_failure_at_any_rename_puts_the_earlier_files_back(folder, monkeypatch, failing, error):
    calls, rename = iter(range(100)), Path.replace

    def flaky(source, target):
        if next(calls) == failing:
            raise error
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", flaky)
    with pytest.raises((BuildError, KeyboardInterrupt)):
        write(folder, NEW)
    assert content(folder) == OLD


KILLED = """
import os, sys
from pathlib import Path
from geomgen.export.folder import opened

calls = iter(range(100))
def dying(step):
    return lambda *words: os._exit(9) if next(calls) == int(sys.argv[2]) else step(*words)
Path.replace, os.fsync = dying(Path.replace), dying(os.fsync)
with opened(Path(sys.argv[1])) as folder:
    folder.replace({files!r}, set())
"""


@pytest.mark.parametrize("step", range(10))
def test_a_kill_at_any_step_loses_nothing(folder, step):
    assert subprocess.run([sys.executable, "-c", KILLED.format(files=NEW), folder, str(step)]).returncode == 9
    visible = {name: data for name, data in content(folder).items() if not name.startswith(".")}
    assert visible == OLD or (step > 3 and "report.json" not in visible)
    with opened(folder):
        pass
    assert content(folder) == OLD


@pytest.mark.parametrize(
    ("name", "expected"),
    [("Ступень 1", "Ступень 1"), ("<a>:b?", "_a__b_"), ("nul", "_nul"), (".git", "_git"), ("a.", "a_")],
)
def test_folder_names_work_on_every_system(name, expected):
    assert folder_name(name) == expected
