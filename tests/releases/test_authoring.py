"""Families that other packages wrote against release 0.2.0."""

from math import pi

import ezdxf
import pytest

import geomgen
from geomgen import authoring
from tests.releases.spacer import Spacer

RELEASED = """
ANGLE Angle Callout Choice Clear Contour Count Cycle DENSITY DataTable Design FORCE Family Figure Flag Instance LENGTH
Length MASS Material NUMBER Number PartPlan Plan Radius Refusal ResultTable SPEED STRESS Section Sheet TORQUE Table
Text Touch View arc backwards circle compare holds line polygon prism rectangle rotation_x rotation_z skipped
translation turned
"""


def test_every_released_name_is_still_there():
    assert set(RELEASED.split()) <= set(authoring.__all__)


def test_a_sheet_laid_out_by_hand_is_written_as_it_is_and_its_check_is_skipped_with_the_reason(tmp_path):
    model = Spacer(bore=20, diameter=28).build()
    checks = model.check()
    assert [check.name for check in checks if check.status != "pass"] == ["ring_drawing_true"]
    assert checks["ring_drawing_true"].status == "skipped"
    assert "laid out by hand" in checks["ring_drawing_true"].message
    assert model.parts["ring"].volume == pytest.approx(pi * (14**2 - 10**2) * 5)

    folder = model.export(tmp_path).folder
    dimensions = ezdxf.readfile(folder / "ring.dxf").modelspace().query("DIMENSION")
    texts = [text.dxf.text for own in dimensions for text in own.get_geometry_block().query("TEXT")]
    assert sorted(texts) == ["5", "Ø20", "Ø28"]
    assert not (folder / "ring.inspection.csv").exists()


def test_either_name_of_a_hook_may_be_defined_and_called():
    spacer = Spacer(bore=20, diameter=28)
    assert spacer.solve_geometry() == spacer.solved_geometry == spacer._solution == (10, 14)
    assert [part.name for part in spacer.plan_parts().parts] == ["ring"]


def test_a_subclass_may_extend_a_hook_by_its_old_name():
    class Stricter(geomgen.SpringAuger):
        def _formula_checks(self):
            yield from super()._formula_checks()
            yield authoring.compare("short", self.length, "<=", 100, "mm", "Ours are short.")

    checks = Stricter(diameter=60, pitch=50, wire_diameter=6, length=200).check()
    assert [check.name for check in checks.failures] == ["short"]
    assert checks["spring_index"].measured == 9
