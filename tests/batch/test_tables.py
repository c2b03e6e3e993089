import csv
import json
import os
import signal
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import psutil
import pytest
from openpyxl import load_workbook

from tests.support.processes import finished, started, tree, wait_for
from tests.support.specs import run, write_spec

ROLLS = {"workpiece_diameter": 16, "roll_diameter": 150, "length": 800, "skew_angle": 1.5, "contact_angle": 15}
STL = ("--format", "stl")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_spec(tmp_path / "gear.toml", "involute-gear", module=1, face_width=5, mesh_tolerance=0.05)
    return tmp_path


def table(text):
    Path("t.csv").write_text(text, encoding="utf-8")
    return "gear.toml", "--table", "t.csv"


def summary(path):
    return {row["name"]: row for row in csv.DictReader(Path(path).read_text(encoding="utf-8").splitlines())}


def loads():
    count = len(Path("kernel-loads").read_text()) if Path("kernel-loads").exists() else 0
    Path("kernel-loads").unlink(missing_ok=True)
    return count


def test_calc_gives_a_row_each_and_reports_all_bad_rows():
    words = table('name,teeth,Module (mm),bore\n=1+1,20,2,\n,30,,\nwide,20,2,90\nodd,x,"1,250",\n')
    done = run("calc", *words, "--json", "--summary", "s.csv", "--summary", "s.xlsx")
    assert done.exit_code == 2
    assert [(r["name"], r["results"]["reference_diameter"]["value"]) for r in json.loads(done.stdout)] == [
        ("=1+1", 40),
        ("gear-2", 30),
    ]
    for fault in ("t.csv, line 4: bore = 90", 't.csv, line 5: teeth = "x"', 't.csv, line 5: module = "1,250'):
        assert fault in done.stderr
    rows = summary("s.csv")
    assert {name: row["status"] for name, row in rows.items()} == {
        "'=1+1": "pass",
        "gear-2": "pass",
        "wide": "error",
        "odd": "error",
    }
    assert (rows["gear-2"]["module (mm)"], rows["gear-2"]["reference_diameter (mm)"]) == ("1", "30")
    book = load_workbook("s.xlsx")
    for sheet in book:
        assert (sheet["A2"].value, sheet["A2"].data_type) == ("=1+1", "s")
    assert (book["designs"]["F2"].value, book["checks"]["C2"].value) == (20, "pass")
    assert "PASSED  gear-2" in run("calc", *words).stdout


@pytest.mark.parametrize(
    ("text", "more", "cause"),
    [
        ("name,teeth\nA,20\nb,21\na,22\n", [], "t.csv, line 2 and t.csv, line 4"),
        ("name,teeth\na,20\nb,21\n", ["--set", "teeth=30"], "also given with --set"),
        ("name,teeth\na,20\nb,21\n", ["--set", "modle=3"], "gear.toml: modle: unknown key"),
        ("name,bore\na,2\nb,3\n", [], "gear.toml: teeth: this key is required"),
    ],
)
@pytest.mark.parametrize("command", ["calc", "build", "check"])
def test_a_fault_of_the_whole_table_is_said_once_and_nothing_is_built(command, text, more, cause):
    done = run(command, *table(text), *more)
    assert (done.exit_code, done.stdout, done.stderr.count("\n"), Path("output").exists()) == (2, "", 1, False)
    assert cause in done.stderr


def test_a_bad_row_a_crash_and_a_hang_each_cost_their_row_only(folder):
    words = table("name,teeth\ncrash,20\nbad,-1\nhang,20\ngood,20\n")
    status, _, messages = finished(started(folder, "build", *words, *STL, "--jobs", 2, "--timeout", 25))
    assert status == 3
    assert "t.csv, line 2: its process crashed (SIGSEGV)" in messages
    assert "t.csv, line 4: it was stopped at the time limit of 25 s" in messages
    assert [row["status"] for row in summary("output/summary.csv").values()] == ["error", "error", "error", "pass"]
    assert [path.name for path in Path("output").iterdir() if path.is_dir()] == ["good"]


def test_one_job_and_two_give_the_same_bytes_and_a_rerun_builds_only_what_changed(folder):
    words = ("build", *table("name,teeth\na,20\nb,21\nc,22\nd,5\n"), "--format", "step,stl")
    first_status = finished(started(folder, *words, "-o", "one"))[0]
    assert loads() == 1
    Path("output").mkdir()
    Path("output/summary.csv").write_text("mine")
    assert (finished(started(folder, *words, "--jobs", 2))[0], loads()) == (first_status, 2)
    Path("output/summary.kept-1.csv").rename("mine")
    assert tree(folder / "output") == tree(folder / "one")

    status, output, _ = finished(started(folder, *words))
    assert (status, output.count("unchanged"), loads()) == (first_status, 4, 0)
    assert tree(folder / "output") == tree(folder / "one")

    Path("output/a/gear.stl").unlink()
    table("name,teeth\na,20\nb,23\nc,22.0\nd,5\n")
    lines = finished(started(folder, *words))[1].splitlines()
    assert ["unchanged" in line for line in lines[:4]] == [False, False, True, True]
    assert tree(folder / "output" / "a") == tree(folder / "one" / "a")


def test_one_spec_is_skipped_unless_forced_changed_or_wanted_in_more_formats():
    def builds(*words):
        return "up to date" not in run("build", "gear.toml", "--set", "teeth=20", *words).stderr

    assert [builds(*STL), builds(*STL), builds(*STL, "--force")] == [True, False, True]
    assert [builds("--format", "step"), builds("--format", "stl,step")] == [True, False]
    report = Path("output/gear/report.json")
    report.write_text(report.read_text().replace('"geomgen": "', '"geomgen": "0.0.'))
    assert [builds(*STL), builds(*STL, "--set", "backlash=0.1")] == [True, True]


def test_an_unchanged_spec_is_not_even_solved_unless_a_file_that_it_names_has_changed(folder):
    def profile(first):
        Path("p.csv").write_text(f"z,diameter\n-400,{first}\n-200,147.6\n0,150\n200,153\n400,156.6\n")

    write_spec(folder / "r.toml", "superfinishing-rolls", **ROLLS, mesh_tolerance=0.2, grinding={"target": "p.csv"})
    profile(145.8)
    assert "Wrote" in run("build", "r.toml", *STL).stderr
    again = "import sys, atexit; atexit.register(lambda: print('numpy' in sys.modules)); import geomgen.__main__"
    done = subprocess.run([sys.executable, "-c", again, "build", "r.toml", *STL], capture_output=True, text=True)
    assert ("up to date" in done.stderr, done.stdout.split()[-1]) == (True, "False")
    profile(145.9)
    assert "Wrote" in run("build", "r.toml", *STL).stderr


def test_a_failed_design_that_is_skipped_still_fails(small_spec):
    words = ("build", small_spec, "--set", "face_width=9", *STL)
    first, second = run(*words), run(*words)
    assert (first.exit_code, second.exit_code, "up to date" in second.stderr) == (1, 1, True)
    assert "fail overlap_ratio" in second.stdout


@pytest.mark.skipif(os.name == "nt", reason="it sends a signal to a process group")
def test_ctrl_c_ends_the_workers_and_leaves_whole_outputs_from_which_a_rerun_resumes(folder):
    process = started(folder, "build", *table("name,teeth\na,20\nhang,21\nc,22\n"), *STL, start_new_session=True)
    worker = psutil.Process(int(wait_for(lambda: Path("hanging").exists() and Path("hanging").read_text())))
    os.killpg(process.pid, signal.SIGINT)
    assert (finished(process)[0], worker.is_running()) == (130, False)
    assert {name.partition("/")[0] for name in tree(folder / "output")} == {"a"}
    assert "a  unchanged" in finished(started(folder, "build", *table("name,teeth\na,20\n"), *STL))[1]


def test_two_runs_into_one_folder_leave_each_design_whole(folder):
    words = ("build", *table("name,teeth\na,20\nb,21\nc,22\n"), *STL)
    processes = [started(folder, *words, "--set", f"face_width={width}") for width in (5, 6)]
    assert [finished(process)[0] for process in processes] == [0, 0]
    files = tree(folder / "output")
    for listing in ("a/report.json", "b/report.json", "c/report.json", "summary.json"):
        for name, checksum in json.loads(files.pop(listing))["files"].items():
            assert (
                sha256(files.pop(listing.rpartition("/")[0] + "/" + name if "/" in listing else name)).hexdigest()
                == checksum
            )
    assert files == {}
