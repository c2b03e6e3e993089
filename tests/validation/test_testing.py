import cadquery as cq
import pytest
import trimesh

import geomgen
from geomgen import testing
from geomgen.kernel.transforms import translation
from tests.support.files import block, box_mesh, rod, step

CUBE = box_mesh(10, 10, 10)
OPEN = trimesh.Trimesh(CUBE.vertices, CUBE.faces[1:])


def beside(gap):
    return block(10, 2, 2), translation(10 + gap)


@pytest.mark.parametrize(
    ("assertion", "good", "bad", "message"),
    [
        (
            "clearance",
            (CUBE, beside(0.3), 0.2),
            (CUBE, beside(0.1), 0.2),
            r"0\.1 .*mm, required >= 0\.2, at \(5\.050, ",
        ),
        ("touching", (CUBE, beside(0)), (CUBE, beside(0.1)), r"touch_contact: 0\.1 .* at \(5\.050, "),
        ("no_overlap", (CUBE, beside(0)), (CUBE, beside(-0.5)), r"-0\.5 .* at \([45]\.\d+, .*share 2 mm³"),
        ("inside", (rod(2, 2), CUBE), (rod(2, 11), CUBE), r"-0\.5 .*inner inside outer"),
        ("valid", (CUBE,), (OPEN,), r"watertight: At \(.*open"),
        ("wall", (CUBE, 10), (cq.Workplane().box(9, 9, 9).shell(-1), 2), r"wall: 1 .* at \("),
        ("fits", (CUBE, (10, 10, 10)), (CUBE, (10, 9, 10)), "10 × 10 × 10"),
        ("volume", (CUBE, 999, 1001), (CUBE, None, 999), "1000"),
        ("same_shape", (CUBE, block(10, 10, 10)), (CUBE, block(10, 10, 10.2)), r"b_to_a: 0\.1 "),
    ],
)
def test_each_assertion_passes_and_fails_with_the_figure_and_the_place(assertion, good, bad, message):
    check = getattr(testing, f"assert_{assertion}")
    assert check(*good).passed
    with pytest.raises(AssertionError, match=message):
        check(*bad)


def test_files_parts_and_designs(tmp_path, small_spec):
    design = geomgen.load(small_spec)
    pinion = design.build().parts["pinion"]
    assert testing.assert_mass(pinion, greatest=1.01 * pinion.mass).passed
    assert testing.assert_passes(step(tmp_path / "a.step", rod(2, 2))).passed
    with pytest.raises(AssertionError, match=r"mass: 0\.00785"):
        testing.assert_mass(CUBE, least=1, density=7850)
    with pytest.raises(AssertionError, match="overlap_ratio"):
        testing.assert_passes(design.replace(face_width=9))


def test_an_assertion_that_could_not_fail_is_an_error():
    for call in (
        lambda: testing.assert_clearance(CUBE, CUBE),
        lambda: testing.assert_no_overlap(CUBE),
        lambda: testing.assert_mass(CUBE, 1),
    ):
        with pytest.raises(ValueError, match=r"least|needs"):
            call()
    with pytest.raises(TypeError, match="no solid"):
        testing.assert_valid(cq.Workplane())
