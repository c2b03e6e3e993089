"""The STEP files, read with CadQuery, against wheels that it drills and against rollers that it moves."""

from collections import Counter
from dataclasses import replace

import cadquery as cq
import ezdxf
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape

from geomgen import Model, RollerCoupling
from geomgen.families.roller_coupling.checks import seating_check
from geomgen.families.roller_coupling.parts import coupling_plan
from geomgen.kernel.transforms import translation
from tests.support.cad import read_solid, text_faults, texts, volume
from tests.support.specs import statuses, with_instance_moved

SMALL = {"rollers": 5, "roller_diameter": 10, "inner_diameter": 50, "outer_diameter": 90}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    model = RollerCoupling(**SMALL, grooves=10, holes={"count": 5, "diameter": 4}).build()
    return model, model.export(tmp_path_factory.mktemp("coupling"), "step,dxf").folder


@pytest.fixture(scope="module")
def assembled(written):
    fixed, moving, *rollers = cq.importers.importStep(str(written[1] / "assembly.step")).solids().vals()
    return fixed, moving, cq.Compound.makeCompound(rollers)


def shared(first, second):
    return sum(volume(solid) for solid in first.intersect(second).Solids())


def distance(first, second):
    return BRepExtrema_DistShapeShape(first.wrapped, second.wrapped).Value()


@pytest.mark.parametrize(("part", "slots", "axis"), [("fixed-wheel", 5, 19), ("moving-wheel", 10, 22.5)])
def test_a_wheel_is_a_ring_drilled_from_its_rim(written, part, slots, axis):
    ring = cq.Workplane().circle(45).circle(25).extrude(20).val()
    for i in range(slots):
        ring = ring.cut(
            cq.Solid.makeCylinder(5, 40, (15, 0, axis), (1, 0, 0)).rotate((0, 0, 0), (0, 0, 1), 360 * i / slots)
        )
    for i in range(5):
        ring = ring.cut(cq.Solid.makeCylinder(2, 20, (35, 0, 0)).rotate((0, 0, 0), (0, 0, 1), 180 / slots + 72 * i))
    solid = read_solid(written[1] / f"{part}.step")
    assert volume(solid) == pytest.approx(volume(ring), rel=1e-5)
    assert max(distance(vertex, ring.Shells()[0]) for vertex in solid.Vertices()) < 1e-4
    # One face for each slot, hole and land, the back, and two halves of each wall.
    assert Counter(face.geomType() for face in solid.Faces()) == {"CYLINDER": slots + 5 + 4, "PLANE": slots + 1}


def test_the_web_is_the_least_distance_between_two_seats(written):
    solid = read_solid(written[1] / "fixed-wheel.step")
    seats = [f for f in solid.Faces() if f.geomType() == "CYLINDER" and f.BoundingBox().zmin > 10]
    least = min(distance(seats[0], other) for other in seats[1:])
    assert least == pytest.approx(written[0].design.results.seat_web, abs=1e-3)


def test_the_moving_wheel_rests_on_the_rollers_at_an_index_and_only_there(assembled):
    fixed, moving, rollers = assembled
    assert distance(fixed, moving) == pytest.approx(1.5)
    for turn, seats in ((0, True), (36, True), (252, True), (1, False)):
        raised = moving.rotate((0, 0, 0), (0, 0, 1), turn).translate((0, 0, 0.01))
        # Raised by 0.01, a groove that bears over ±60° stands off by half of that at its lips.
        assert distance(raised, rollers) == pytest.approx(0.005 if seats else 0, abs=1e-4)


def test_the_least_lift_just_clears_the_rollers_between_two_positions(written, assembled):
    (model, _), (_, moving, rollers) = written, assembled
    between, least = moving.rotate((0, 0, 0), (0, 0, 1), 18), model.design.results.least_lift
    assert distance(between.translate((0, 0, least + 0.05)), rollers) == pytest.approx(0.05, abs=1e-6)
    assert model.check().passed
    assert model.check()["turning_clear"].measured == pytest.approx(1, abs=0.02)


def test_a_roller_cannot_be_lifted_out_unless_its_seat_is_open(assembled):
    fixed, _, rollers = assembled
    assert shared(fixed, rollers.Solids()[0].translate((0, 0, 1))) > 0.5
    placed = RollerCoupling(**SMALL, protrusion=6).build().placements()
    (wheel, _), (roller, pose) = placed["fixed-wheel"], placed["roller-1"]
    assert (
        distance(wheel.solid, roller.solid.transformGeometry(cq.Matrix((translation(z=1) @ pose)[:3].tolist()))) > 0.1
    )


def test_the_rollers_cut_file_is_half_its_section(written):
    (contour,) = ezdxf.readfile(written[1] / "roller.cut.dxf").modelspace().query("LWPOLYLINE")
    corners = [(19, 0), (19, 4.5), (18.5, 5), (0.5, 5), (0, 4.5), (0, 0)]
    assert contour.closed
    assert contour.get_points("xy") == [pytest.approx(corner) for corner in corners]


def test_the_sheets_locate_the_slots_from_the_back(written):
    for part, height in (("fixed-wheel", "19 ±0.005"), ("moving-wheel", "22.5 ±0.005")):
        document = ezdxf.readfile(written[1] / f"{part}.dxf")
        assert {height, "5× Ø4", "Ø70"} <= {text.plain_text() for text in texts(document)}
        assert text_faults(document) == []


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({"positions": 4}, {"seated_in_every_position", "groove_no_overlap"}),
        ({"lift": 2.4}, {"turning_clear"}),
    ],
)
def test_a_position_between_grooves_and_too_little_lift_are_found_on_the_parts(changes, failed):
    design = RollerCoupling(**SMALL)
    assert (
        statuses(Model(design, coupling_plan(design, replace(design._solution, **changes))).check(), "fail") == failed
    )


@pytest.mark.parametrize(("z", "failed"), [(0.2, {"groove_contact"}), (-1.6, {"groove_no_overlap", "faces_clear"})])
def test_a_wheel_at_the_wrong_height_is_found(z, failed):
    checks = with_instance_moved(RollerCoupling(**SMALL), "moving-wheel", translation(z=z)).check()
    assert statuses(checks, "fail") == failed


@pytest.mark.parametrize(
    ("changes", "status"),
    [({}, "pass"), ({"protrusion": 4.005}, "fail"), ({"protrusion": 5, "thickness": 19}, "fail")],
    ids=["true", "shallow", "without lips"],
)
def test_the_seats_are_measured_up_to_their_lips(changes, status):
    design = RollerCoupling(**SMALL)
    coupling, shape = design._solution, design.replace(**changes).build().parts["fixed-wheel"]._shape
    assert seating_check("seats", coupling, coupling.fixed, shape, [coupling.roller_pose(2)], 0.001).status == status
