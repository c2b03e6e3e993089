import subprocess
import sys
from math import pi

import numpy as np
import pytest
from OCP.Interface import Interface_Static

from geomgen import BuildError
from geomgen.kernel.curves import arc
from geomgen.kernel.occt.solid import built
from geomgen.kernel.occt.step import assembly_step, part_step, read_step
from geomgen.kernel.shapes import turned
from geomgen.kernel.topology import Topology
from geomgen.kernel.transforms import rotation_x, translation

BALL = built(Topology(turned([arc(5, -pi / 2, pi / 2)])), 0.001)


def test_the_file_is_ap214_in_millimetres():
    text = part_step("ball", BALL).decode("ascii")
    assert "AUTOMOTIVE_DESIGN" in text
    assert "SI_UNIT(.MILLI.,.METRE.)" in text
    assert "PRODUCT('ball'" in text


@pytest.mark.parametrize("name", ["Шестерня №1", "it's <b> & \\ @0@", "齿轮"])
def test_any_name_is_escaped_and_read_back(name):
    assert read_step(part_step(name, BALL))[0].product == name


def test_repeated_parts_are_instances_and_the_bytes_repeat():
    instances = [(f"ball-{i}", "ball", translation(20 * i) @ rotation_x(i)) for i in range(3)]
    data = assembly_step("row", {"ball": BALL}, instances)
    assert data.count(b"MANIFOLD_SOLID_BREP") == 1
    assert np.array([o.placement for o in read_step(data)]) == pytest.approx(np.array([i[2] for i in instances]))
    assert assembly_step("row", {"ball": BALL}, instances) == data


def test_the_callers_kernel_settings_neither_matter_nor_change():
    expected = part_step("ball", BALL)
    Interface_Static.SetCVal_s("write.step.unit", "INCH")
    try:
        assert part_step("ball", BALL) == expected
        assert Interface_Static.CVal_s("write.step.unit") == "INCH"
    finally:
        Interface_Static.SetCVal_s("write.step.unit", "MM")


def test_damaged_data_is_refused_in_silence(capfd):
    with pytest.raises(BuildError, match="cannot be read"):
        read_step(part_step("ball", BALL)[:900])
    assert capfd.readouterr().out == ""


def test_a_missing_libgl_is_answered_with_the_package_to_install(tmp_path, small_spec):
    (tmp_path / "OCP.py").write_text("raise ImportError('libGL.so.1: cannot open shared object file')")
    command = [sys.executable, "-m", "geomgen", "build", small_spec]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 3
    assert "apt-get install libgl1" in done.stderr
    assert "Traceback" not in done.stderr
