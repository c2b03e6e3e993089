"""Views of several bodies: what hides what, and which of them a section shows. See also features/test_views.py."""

import numpy as np
import pytest
import shapely

from geomgen import authoring as g
from geomgen.drafting.projected.outlines import outlines
from geomgen.kernel.transforms import translation
from tests.support.plans import one_part


@pytest.fixture(scope="module")
def discs():
    """Each is Ø20 × 4. Seen from +Z, the upper one covers a third of the lower one's rim."""
    disc = one_part(g.axial(g.Step("disc", 20, (0, 4)))).parts["part"]._facets(np.inf)
    return {"lower": disc, "upper": disc.placed(translation(10, 0, 10))}


def length(paths):
    return shapely.MultiLineString([path.points(0.001) for path in paths]).length


def test_one_body_hides_another(discs):
    found = outlines(g.plan_view(hidden=["lower"]), discs)
    assert length(found.seen) == pytest.approx(20 * np.pi * 5 / 3, abs=0.05)
    assert length(outlines(g.plan_view(instances=["lower"]), discs).seen) == pytest.approx(20 * np.pi, abs=0.01)
    assert shapely.MultiLineString([path.points(0.001) for path in found.hidden]).distance(shapely.Point(10, 0)) < 0.01


@pytest.mark.parametrize(
    ("height", "behind", "hatched", "rims"),
    [
        (2, True, ["lower"], 1),
        (12, True, ["upper"], 5 / 3),
        (12, False, ["upper"], 1),
        (7, True, [], 1),
        (-1, True, [], 0),
    ],
)
def test_a_section_shows_what_it_cuts_and_what_lies_behind(discs, height, behind, hatched, rims):
    found = outlines(g.end_view(cut_at=height, behind=behind), discs)
    assert [name for name, areas in found.hatched.items() if areas] == hatched
    assert length(found.seen) == pytest.approx(20 * np.pi * rims, abs=0.05)


def test_a_body_outside_the_window_adds_nothing(discs):
    found = outlines(g.plan_view(window=(15, -20, 40, 20)), discs)
    assert length(found.seen) == pytest.approx(20 * np.pi / 3, abs=0.01)
    assert length(found.breaks) == pytest.approx(10 * np.sqrt(3), abs=0.02)
