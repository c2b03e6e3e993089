"""The pair in mesh, and each of the family's checks in a design that fails it."""

from dataclasses import replace

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely
from shapely import affinity

import geomgen
from geomgen import NovikovPair, catalog
from geomgen.families.novikov_pair.checks import formula_checks
from geomgen.kernel.transforms import translation
from tests.support.cad import text_faults, texts
from tests.support.novikov import EXAMPLE
from tests.support.specs import statuses, with_instance_moved


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    model = geomgen.load(catalog.templates()["novikov-pair"]).build()
    return model, model.export(tmp_path_factory.mktemp("example"), "step,dxf").folder


def test_the_published_example_passes_every_check(example):
    checks = example[0].check()
    assert {check.status for check in checks} == {"pass"}
    for name in ("teeth_no_overlap", "teeth_contact"):
        assert abs(checks[name].measured) <= checks[name].error_bound == 0.02
        assert checks[name].location[0] == pytest.approx(21.7, abs=3)  # near the pitch point


def test_the_assembly_holds_both_gears_in_mesh(example):
    pinion, wheel = cq.importers.importStep(str(example[1] / "assembly.step")).solids().vals()
    for solid, x in ((pinion, 0), (wheel, 99.99934)):
        (bore,) = [e for e in solid.Edges() if e.geomType() == "CIRCLE" and e.Length() > 50 and e.Center().z < 1]
        assert bore.arcCenter().toTuple() == pytest.approx((x, 0, 0), abs=1e-5)


def test_the_sheets_hold_what_a_shop_needs(example):
    for name, words in (("pinion", {"Ø20 H7", "Ø48.773 h9", "right"}), ("wheel", {"Ø50 H7", "Ø161.465 h9", "left"})):
        document = ezdxf.readfile(example[1] / f"{name}.dxf")
        found = "\n".join(text.plain_text() for text in texts(document))
        assert [
            w for w in {*words, "A–A", "TOOTH PROFILE", "RACK", "Size over two balls", "35 h12"} if w not in found
        ] == []
        assert text_faults(document) == []


def rolled_gaps(pair, extra_turn=0.0):
    """Gaps and shared areas of the two outlines, placed as the assembly places them, by shapely."""
    model = pair.build()
    outlines = [shapely.Polygon(plan.contours[0].points(1e-4)) for plan in model._plan.parts]
    window = shapely.box(0, -20, pair.results.pinion_tip_diameter, 20)
    found = []
    for position in np.linspace(0, 360 / pair.pinion_teeth, 60, endpoint=False):
        pinion, wheel = (
            affinity.affine_transform(outline, [*pose[0, :2], *pose[1, :2], *pose[:2, 3]])
            for outline, (_, pose) in zip(outlines, model.placements(position).values(), strict=True)
        )
        wheel = affinity.rotate(wheel, extra_turn, (pair.results.center_distance, 0), use_radians=True)
        pinion, wheel = pinion & window, wheel & window
        found.append((pinion.distance(wheel), (pinion & wheel).area))
    return np.array(found).T


@pytest.mark.parametrize(
    "keys", [{}, {"rack": {"kind": "double-arc"}, "backlash": 0.4}], ids=["elementary", "double-arc"]
)
def test_the_outlines_touch_and_never_overlap_at_both_ends_of_the_backlash(keys):
    pair = NovikovPair(**EXAMPLE, **keys)
    play = pair.results.backlash / (pair.results.wheel_reference_diameter / 2)
    for turn in (0, -play):
        gaps, areas = rolled_gaps(pair, turn)
        assert gaps.min() < 0.001
        assert areas.max() < 1e-5


def test_the_fewest_contacts_follow_from_when_the_outlines_touch():
    """A face width holds as many contacts as there are moments of touching in that many pitches of rolling."""
    pair = NovikovPair(**EXAMPLE)
    gaps = rolled_gaps(pair)[0]
    first, second = np.flatnonzero((gaps < np.roll(gaps, 1)) & (gaps <= np.roll(gaps, -1)) & (gaps < 0.001)) / 60
    moments = np.add.outer(np.arange(4), [first, second]).ravel()
    for overlap in (0.55, 0.65, 1.001, 1.55, 1.65, 2.001):
        fewest = min(((start <= moments) & (moments < start + overlap)).sum() for start in np.linspace(0, 1, 500))
        assert pair.replace(face_width=overlap * 35 / 1.07259).results.fewest_contacts == fewest


@pytest.mark.parametrize(("backlash", "push", "failing"), [(0, -0.1, "teeth_no_overlap"), (None, 0.1, "teeth_contact")])
def test_the_check_fails_with_the_centres_a_tenth_off(backlash, push, failing):
    model = with_instance_moved(NovikovPair(**EXAMPLE, backlash=backlash), "wheel", translation(push))
    (check,) = model.check().failures
    assert check.name == failing
    assert check.measured == pytest.approx(
        push * 0.68, abs=0.03
    )  # the contact normal is at 45° and leans with the helix


@pytest.mark.parametrize("push", [-0.003, 0.003])
def test_the_exact_checks_see_what_the_meshes_cannot(push):
    design = NovikovPair(**EXAMPLE)
    pair = design._solution
    pushed = replace(pair, mesh=replace(pair.mesh, center_distance=pair.mesh.center_distance + push))
    checks = [*formula_checks(design, pushed, design.results), pushed.mesh.overlap_check(design.tolerance)]
    assert statuses(checks, "fail") == {"conjugate_contact", *(["outlines_no_overlap"] if push < 0 else [])}


@pytest.mark.parametrize(
    ("keys", "name", "status"),
    [
        ({"face_width": 32}, "overlap_ratio", "fail"),
        ({"helix_angle": 36}, "helix_angle", "fail"),
        ({"load": {"torque": 1000}}, "contact_ellipse", "fail"),
        ({"rack": {"root_clearance": 0.015, "head_radius": 0.69}}, "root_clearance", "fail"),
        ({"pinion_teeth": 400, "wheel_teeth": 400}, "transition_gap", "fail"),
        ({"rack": {"line_offset": 0.06}}, "line_offset", "warn"),
        ({"pinion_bore": 30}, "pinion_rim", "warn"),
        ({"wheel_bore": 145}, "wheel_rim", "warn"),
    ],
)
def test_each_condition_can_be_missed(keys, name, status):
    checks = NovikovPair(**EXAMPLE | keys).check()
    assert statuses(checks, "fail") | statuses(checks, "warn") == {name}
    assert checks[name].status == status


def test_shoulders_that_collide_fail_and_really_do_overlap():
    pair = NovikovPair(
        **EXAMPLE, rack={"kind": "double-arc", "root_end": 0.1, "head_end": 0.3, "transition_radius": 50}
    )
    assert pair.check()["transition_gap"].status == "fail"
    assert rolled_gaps(pair)[1].max() > 0.001


def test_the_gap_between_the_transitions_is_about_the_racks():
    gap = NovikovPair(**EXAMPLE, backlash=0).check()["transition_gap"].measured
    assert gap == pytest.approx(0.025 * 4.33428, rel=0.03)
