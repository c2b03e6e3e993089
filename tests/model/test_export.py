import json
from dataclasses import replace

import ezdxf
import pytest

import geomgen
from geomgen.kernel import boundary
from geomgen.model.plan import Clear
from tests.support.cad import texts
from tests.support.novikov import SMALL


def names(folder):
    return sorted(path.name for path in folder.iterdir() if path.name != "report.html")


def test_other_formats_stay_only_while_the_design_is_the_same(tmp_path):
    model = geomgen.NovikovPair(**SMALL).build()
    model.export(tmp_path, "stl")
    folder = model.export(tmp_path, ["step"]).folder
    assert names(folder) == ["assembly.step", "pinion.step", "pinion.stl", "report.json", "wheel.step", "wheel.stl"]
    assert json.loads((folder / "report.json").read_text())["parts"]["wheel"]["files"] == ["wheel.step", "wheel.stl"]

    failing = model.design.replace(face_width=9).build()
    failing.export(tmp_path, "dxf")
    assert names(folder) == ["pinion.cut.dxf", "pinion.dxf", "report.json", "wheel.cut.dxf", "wheel.dxf"]
    words = [text.plain_text() for text in texts(ezdxf.readfile(folder / "wheel.dxf"))]
    assert "Do not manufacture" in words
    assert any("overlap_ratio" in text for text in words)


def test_a_solid_that_does_not_measure_true_is_never_written(tmp_path, monkeypatch):
    monkeypatch.setattr(boundary, "_FIT_SHARE", 300)
    with pytest.raises(geomgen.BuildError, match=r"(?s)nothing was written.*pinion_step_"):
        geomgen.NovikovPair(**SMALL).build().export(tmp_path)
    assert names(tmp_path) == []


def test_a_plan_can_ask_for_parts_to_stay_clear():
    design = geomgen.NovikovPair(**SMALL)
    plan = replace(design._plan(), clearances=[Clear("room", "pinion", "wheel", least=1)])
    check = geomgen.Model(design, plan).check()["room"]
    assert (check.status, check.limit) == ("fail", 1)
    assert check.measured == pytest.approx(0, abs=check.error_bound)
