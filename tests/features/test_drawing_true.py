"""The check that holds a sheet against its solid, and the inspection plan."""

import csv
import json
from dataclasses import replace
from io import StringIO

import ezdxf
import pytest

import geomgen
from geomgen import authoring as g
from geomgen.verify.statements import read_sheet
from tests.support.features import assert_sheet_faults_are_found, sheet_of, size_name, verdict
from tests.support.plans import flange, model_of, one_part, part_plan, two_views


@pytest.fixture(scope="module")
def model():
    return one_part(flange(), two_views())


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    return model.export(tmp_path_factory.mktemp("flange")).folder


def test_the_sheet_of_a_flange_needs_no_drawing_code_and_ezdxf_measures_its_sizes(model, folder):
    assert {check.status for check in model.check()} == {"pass"}
    document = ezdxf.readfile(folder / "part.dxf")
    assert not document.audit().has_errors
    measured = {size_name(own): round(own.get_measurement(), 6) for own in document.modelspace().query("DIMENSION")}
    assert measured == {
        **{"disc.diameter": 100, "hub.diameter": 50, "bore.diameter": 30, "holes.diameter": 8, "holes.circle": 80},
        **{"disc.front_distance": 12, "hub.overall_length": 32, "hub.back_fillet": 3, "hub.front_chamfer": 1},
        "holes.spacing": 60,
    }
    assert_sheet_faults_are_found(model, "part")


def test_the_inspection_plan_has_a_numbered_row_for_each_characteristic(folder):
    rows = list(csv.DictReader((folder / "part.inspection.csv").read_text(encoding="utf-8").splitlines()))
    assert [row["number"] for row in rows] == [str(count) for count in range(1, 11)]
    assert all(row["method"] and row["measured"] == "" for row in rows)
    by_name = {row["characteristic"]: row for row in rows}
    columns = ("feature", "nominal", "lower_limit", "upper_limit", "tolerance", "datum")
    assert [by_name["bore.diameter"][own] for own in columns] == ["bore", "30", "30", "30.021", "H7", ""]
    # IT14 is 0.62 mm at 32 mm.
    assert [by_name["hub.overall_length"][own] for own in columns] == [
        "hub",
        "32",
        "31.69",
        "32.31",
        "general, IT14",
        "disc.back",
    ]
    assert by_name["holes.diameter"]["count"] == "6"


def test_the_inspection_plan_comes_with_the_format_csv_alone(model, tmp_path):
    assert "part.inspection.csv" not in {path.name for path in model.export(tmp_path / "a", "dxf").files}
    assert "part.inspection.csv" in {path.name for path in model.export(tmp_path / "b", "csv").files}


def moved_point(dimension):
    dimension.dxf.defpoint3 += (0, 0.01)


def other_limits(dimension):
    override = dimension.override()
    override["dimtp"] = 0.1
    override.commit()


def other_length_factor(dimension):
    dimension.doc.dimstyles.get(dimension.dxf.dimstyle).dxf.dimlfac = 2


def no_name(dimension):
    dimension.discard_xdata("GEOMGEN")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (moved_point, "bore.diameter is written as 30 and drawn as 30.01"),
        (other_limits, "bore.diameter has other limits"),
        (other_length_factor, "disc.diameter is written as 100 and drawn as 200"),
        (no_name, "belongs to no face"),
    ],
)
def test_what_a_cad_program_would_draw_afresh_is_checked_too(model, change, words):
    document = sheet_of(model, "part")
    change(next(own for own in document.modelspace() if size_name(own) == "bore.diameter"))
    document.write(stream := StringIO())
    check = verdict(model.parts["part"], read_sheet(stream.getvalue().encode()))
    assert check.status == "fail"
    assert words in check.message


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (flange(bore=30.01), "bore.diameter is 30 on the sheet and 30.01 on the solid"),
        (flange()[:-1], "holes.diameter is on the sheet, but the solid has no such face there"),
    ],
)
def test_a_solid_that_differs_from_its_sheet_fails_and_nothing_is_written(other, words, tmp_path):
    model = one_part(flange(), two_views())
    vars(model.parts["part"])["_step"] = one_part(other).parts["part"]._step
    assert words in model.check()["part_drawing_true"].message
    assert model.check()["part_step_deviation"].status == "fail"
    with pytest.raises(geomgen.BuildError, match="did not measure true"):
        model.export(tmp_path)


def test_a_sheet_that_lacks_a_size_is_not_written_and_takes_its_earlier_files_away(tmp_path):
    def plan(features):
        return g.Plan([part_plan(features, two_views()), part_plan(flange(), two_views(), "other")])

    model_of(plan(flange())).export(tmp_path, "all")
    lacking = [replace(own, characteristics=[]) if own.name == "bore" else own for own in flange()]
    folder = model_of(plan(lacking)).export(tmp_path, "all").folder
    report = json.loads((folder / "report.json").read_text())
    (failed,) = (check for check in report["checks"] if check["status"] == "fail")
    assert (failed["name"], report["passed"]) == ("part_drawing_true", False)
    assert "no size gives the shape of bore.wall" in failed["message"]
    assert (folder / "part.step").exists()
    assert not [name for name in ("dxf", "pdf", "svg", "inspection.csv") if (folder / f"part.{name}").exists()]
    assert "FAILED: part_drawing_true" in (folder / "other.dxf").read_text(encoding="utf-8")


def test_what_a_family_dimensions_by_hand_is_bracketed():
    sheet = two_views()
    sheet.views[0].annotate(g.Length((0, -45), (0, 45), "right", g.Limits(0.1, 0), diameter=True))
    model = one_part(flange(), sheet)
    assert [own.text for own in model._work.sheet_text("part", "").statements if not own.tag] == ["(Ø90)"]


def test_a_size_that_no_view_can_show_stands_in_a_table():
    model = one_part(flange(), g.Sheet([g.end_view()]))
    assert model.check()["part_drawing_true"].status == "pass"
    assert {"FURTHER SIZES", "Overall length"} <= {label.text for label in model._layout("part").labels}


def test_a_size_that_its_view_cannot_show_goes_to_another():
    end = g.end_view()
    end.show("hub.overall_length")
    model = one_part(flange(), g.Sheet([g.axial_section(), end]))
    assert model.check()["part_drawing_true"].status == "pass"
    assert "FURTHER SIZES" not in {label.text for label in model._layout("part").labels}


def test_a_view_that_asks_for_a_size_that_the_part_has_not_is_told():
    view = g.end_view()
    view.show("hub.lenght")
    with pytest.raises(geomgen.BuildError, match=r"asks for the size hub\.lenght"):
        one_part(flange(), g.Sheet([view])).check()
