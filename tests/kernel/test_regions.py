from collections import Counter
from math import pi

import cadquery as cq
import pytest

from geomgen.kernel.body import Body, Sector
from geomgen.kernel.curves import arc, line
from geomgen.kernel.shapes import end_caps, screwed
from geomgen.kernel.topology import Topology
from geomgen.kernel.transforms import around_z
from tests.support.cad import volume
from tests.support.step import made


def read_back(sectors, merged):
    topology = Topology(Body(sectors, end_caps(3), merged))
    solid = cq.Shape.cast(made(topology)[1])
    assert solid.isValid()
    return Counter(face.geomType() for face in solid.Faces())["CYLINDER"], len(solid.Edges()), volume(solid)


def test_faces_that_run_all_the_way_round_become_two_halves():
    tube = [Sector([screwed(arc(10, 0, 2 * pi / 7), 3), screwed(arc(4, 2 * pi / 7, 0), 3)], around_z(7))]
    assert read_back(tube, merged=False) == (14, 42, pytest.approx(84 * pi * 3))
    assert read_back(tube, merged=True) == (4, 12, pytest.approx(84 * pi * 3))


def test_an_open_run_becomes_one_face_even_across_its_carriers_seam():
    walls = Sector([screwed(arc(10, 0, pi / 4), 3)], around_z(8)[:7])
    end = 10 * 0.5**0.5
    sides = Sector([screwed(line((end, -end), (0, 0)), 3), screwed(line((0, 0), (10, 0)), 3)])
    assert read_back([walls, sides], merged=True) == (1, 9, pytest.approx(100 * pi * 3 * 7 / 8))
