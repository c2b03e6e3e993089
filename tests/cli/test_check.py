import json
from xml.etree import ElementTree

import cadquery as cq
from markdown_it import MarkdownIt

from tests.support.files import assembly, block, box_mesh, rules_file, stl
from tests.support.processes import finished, started

ODD = """<b>a & "b" 'c' | *d*"""


def test_a_file_that_crashes_or_hangs_fails_its_own_check_and_the_others_run(tmp_path):
    for name in ("crash", "hang", "good"):
        stl(tmp_path / f"{name}.stl", box_mesh(1, 1, 1))
    parts = {"a": "good.stl", "b": ("good.stl", {"position": [5, 0, 0]}), "c": "crash.stl"}
    rules = [{"kind": "clearance", "parts": pair, "least": 1} for pair in (["a", "c"], ["a", "b"])]
    files = ("crash.stl", "hang.stl", "good.stl", rules_file(tmp_path, parts, rules).name)
    status, output, _ = finished(started(tmp_path, "check", *files, "--timeout", 5, "--json", "--jobs", 2))
    crashed, hung, good, ruled = json.loads(output)
    assert (status, good["passed"]) == (1, True)
    assert "crashed (SIGSEGV) while reading crash.stl" in crashed["checks"][0]["message"]
    assert "time limit of 5 s" in hung["checks"][0]["message"]
    assert [check["name"] for check in ruled["checks"] if check["status"] == "fail"] == ["c_readable", "a_c_clearance"]
    assert ruled["checks"][-1]["measured"] == 4
    assert not (tmp_path / "kernel-loads").exists()


def test_every_report_keeps_odd_names_as_text_and_a_bad_file_is_status_2(tmp_path):
    places = {ODD: 0, "$x^$": 1, "far": 9}
    assembly(tmp_path / "a.step", [(name, block(2, 2, 2), cq.Location(x, 0, 0)) for name, x in places.items()])
    (tmp_path / "e&.stl").touch()
    words = ("--junit", "j.xml", "--markdown", "m.md", "--pictures", "p")
    status, output, messages = finished(started(tmp_path, "check", "a.step", "e&.stl", *words))
    pair = f"{ODD} and $x^$: no overlap"
    assert (status, f"fail {pair}: -1 " in output, "e&.stl: the file is empty." in messages) == (2, True, True)
    suites = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert [case.get("name") for case in suites[0] if case.find("failure") is not None] == ["no_overlap", pair]
    assert (suites[1].get("name"), suites[1].get("errors")) == ("e&.stl", "1")
    html = MarkdownIt().enable("table").render((tmp_path / "m.md").read_text(encoding="utf-8"))
    cells = ["".join(cell.itertext()) for cell in ElementTree.fromstring(f"<p>{html}</p>").iter("td")]
    assert {pair, f"{ODD}_valid", "e&.stl"} <= set(cells)
    (picture,) = (tmp_path / "p").iterdir()
    assert not set(picture.name) & set('<>"|*:')
