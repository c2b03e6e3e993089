import subprocess
import sys
from math import pi

import numpy as np
import pytest
from OCP.Interface import Interface_Static

import geomgen
from geomgen import BuildError, catalog
from geomgen.kernel.boundary import Boundary
from geomgen.kernel.curves import arc, polygon
from geomgen.kernel.occt import measure
from geomgen.kernel.occt.step import part_step, read_step
from geomgen.kernel.occt.step_text import assembly_file, fingerprints, part_file
from geomgen.kernel.shapes import turned
from geomgen.kernel.topology import Topology
from geomgen.kernel.transforms import rotation_x, translation
from tests.support.step import differences

BALL = Boundary(Topology(turned([arc(5, -pi / 2, pi / 2)])), 0.001)


def test_the_file_is_ap214_in_millimetres():
    text = part_file("ball", BALL).decode("ascii")
    assert "AUTOMOTIVE_DESIGN" in text
    assert "SI_UNIT(.MILLI.,.METRE.)" in text
    assert "PRODUCT('ball'" in text


@pytest.mark.parametrize("name", ["Шестерня №1", "it's <b> & \\ @0@", "齿轮"])
def test_any_name_is_escaped_and_read_back(name):
    assert read_step(part_file(name, BALL))[0].product == name


def test_repeated_parts_are_instances_and_the_bytes_repeat():
    instances = [(f"ball-{i}", "ball", translation(20 * i) @ rotation_x(i)) for i in range(3)]
    data = assembly_file("row", {"ball": BALL}, instances)
    assert data.count(b"MANIFOLD_SOLID_BREP") == 1
    assert np.array([o.placement for o in read_step(data)]) == pytest.approx(np.array([i[2] for i in instances]))
    assert assembly_file("row", {"ball": BALL}, instances) == data


def test_the_callers_kernel_settings_neither_matter_nor_change():
    expected = part_file("ball", BALL)
    Interface_Static.SetCVal_s("write.step.unit", "INCH")
    try:
        assert part_file("ball", BALL) == expected
        assert Interface_Static.CVal_s("write.step.unit") == "INCH"
    finally:
        Interface_Static.SetCVal_s("write.step.unit", "MM")


def test_damaged_data_is_refused_in_silence(capfd):
    with pytest.raises(BuildError, match="cannot be read"):
        read_step(part_file("ball", BALL)[:900])
    assert capfd.readouterr().out == ""


def test_a_missing_libgl_is_answered_with_the_package_to_install(tmp_path, small_spec):
    (tmp_path / "OCP.py").write_text("raise ImportError('libGL.so.1: cannot open shared object file')")
    command = [sys.executable, "-m", "geomgen", "build", small_spec]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 3
    assert "apt-get install libgl1" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("template", ["novikov-pair", "precession-drive", "rope-drum-pair", "dryer-drum"])
def test_real_parts_have_the_entities_that_the_kernel_would_write(template):
    for part in geomgen.load(catalog.templates()[template]).build().parts.values():
        assert differences(part._step, part_step(part.name, part._shape))[:3] == []
        assert max(map(len, part._step.splitlines())) <= 160


@pytest.mark.parametrize(
    ("old", "new"), [(b",.F.);", b",.T.);"), (b",4.);", b",4.000001);"), (b"(0.,0.,3.)", b"(0.,0.,3.00001)")]
)
def test_that_comparison_notices_one_changed_entity(old, new):
    data = part_file("disc", Boundary(Topology(turned(polygon([(0, 0), (4, 0), (4, 3), (0, 3)]))), 0.001))
    assert differences(data, data) == []
    assert differences(data.replace(old, new, 1), data)


def test_each_solid_of_an_assembly_stands_under_its_own_name():
    radii = {"unused": 1, "large": 7, "x=MANIFOLD_SOLID_BREP(": 2, "small": 3}
    parts = {name: Boundary(Topology(turned([arc(r, -pi / 2, pi / 2)])), 0.001) for name, r in radii.items()}
    order = ["small", "large", "small", "x=MANIFOLD_SOLID_BREP("]
    data = assembly_file("row", parts, [(f"i{i}", name, translation(20 * i)) for i, name in enumerate(order)])
    found = [(own.product, measure.volume(own.shape)) for own in read_step(data)]
    assert found == [(name, pytest.approx(4 / 3 * pi * radii[name] ** 3)) for name in order]
    assert fingerprints(data) == [fingerprints(part_file(name, parts[name]))[0] for name in dict.fromkeys(order)]
    assert len(set(fingerprints(data))) == 3
