from io import BytesIO

import numpy as np
import pytest
import trimesh
from matplotlib.image import imread

from geomgen.export.preview import preview_png
from geomgen.kernel.transforms import translation


def test_a_ball_fills_a_disc_and_hides_what_is_behind_it():
    ball, hidden = trimesh.creation.icosphere(4, 10), trimesh.creation.box((5, 5, 5))
    image = imread(BytesIO(preview_png([(ball, np.eye(4)), (hidden, translation(y=30))], 200, eye=(0, -1, 0))))
    assert (image[..., 2] < 0.9).sum() == pytest.approx(np.pi * 94**2, rel=0.02)
    red, _, blue = image[100, 100]
    assert red > blue  # the first part's brass, not the second's steel
