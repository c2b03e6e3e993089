import json
import signal
from urllib.parse import unquote

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import geomgen
from geomgen.kernel.transforms import translation
from tests.support.browser import covered, launched, opened, seen
from tests.support.novikov import SMALL
from tests.support.processes import finished, started
from tests.support.specs import run, with_instance_moved, write_spec

NAME = "<script>alert(1)<!-- & \"'"


@pytest.fixture(scope="module")
def browser():
    with launched() as own:
        yield own


@pytest.fixture(scope="module")
def model():
    return geomgen.NovikovPair(**SMALL, name=NAME, material={"name": "</script><img src=x>"}).build()


@pytest.fixture(scope="module")
def report(model, tmp_path_factory):
    model.export(folder := tmp_path_factory.mktemp("page"), "stl")
    return model.export(folder, "step").folder / "report.html"


def changed(before, after):
    return (np.abs(before - after).max(axis=2) > 30).mean()


def test_the_verdict_comes_first_and_names_stay_text(browser, report, model):
    with opened(browser, report) as page:
        assert page.inner_text("body").splitlines()[0] == "Passed"
        assert (page.inner_text("h1"), page.title()) == (NAME, f"{NAME}: passed")
        assert 0.2 < covered(seen(page)) < 0.8
        assert page.locator(".check").count() == len(model.check())
        assert f"{model.design.results.center_distance:.5f} mm" in page.inner_text(".figures >> nth=0")
        assert page.eval_on_selector_all(".picture img", "all => all.map(own => own.naturalWidth > 500)") == [True] * 2
        links = page.eval_on_selector_all(".files a", "all => all.map(own => own.getAttribute('href'))")
    assert sorted(map(unquote, links)) == sorted(path.name for path in report.parent.iterdir() if path != report)
    assert {"wheel.stl", "wheel.step"} <= set(links)


def test_the_slider_and_the_button_run_the_true_motion(browser, report):
    with opened(browser, report) as page:
        before = seen(page)
        page.locator("#position").fill("101.3")
        assert changed(before, seen(page)) > 0.01
        turns = page.evaluate("() => viewer.parts.map(part => part.instances[0].quaternion.toArray())")
        page.locator("#position").fill("0")
        starts = page.evaluate("() => viewer.parts.map(part => part.instances[0].quaternion.toArray())")
        turned = np.degrees((Rotation.from_quat(turns) * Rotation.from_quat(starts).inv()).as_rotvec()[:, 2])
        ratio = SMALL["pinion_teeth"] / SMALL["wheel_teeth"]
        assert turned * np.sign(turned[0]) == pytest.approx([101.3, -101.3 * ratio], abs=1e-3)
        page.click("#play")
        page.wait_for_function("() => viewer.position > 5")
        page.click("#play")
        assert page.inner_text("#play") == "Play"


def test_orbit_hiding_and_the_section(browser, report):
    with opened(browser, report) as page:
        whole = seen(page)
        page.uncheck("#parts label:has-text('wheel') input")
        assert covered(seen(page)) < 0.7 * covered(whole)
        page.check("#parts label:has-text('wheel') input")
        page.select_option("#section", "1")
        cut = seen(page)
        assert 0.3 < covered(cut) / covered(whole) < 0.9
        cap = page.evaluate("() => viewer.parts[1].cap.material.color.toArray()")
        assert (np.abs(cut - 255 * np.array(cap)).max(axis=2) < 2).mean() > 0.02
        page.mouse.move(300, 300)
        page.mouse.down()
        page.mouse.move(380, 340)
        page.mouse.up()
        assert changed(cut, seen(page)) > 0.05


def test_choosing_a_failed_check_rings_its_place_at_its_position_on_a_phone(browser, tmp_path):
    model = with_instance_moved(geomgen.NovikovPair(**SMALL), "wheel", translation(-0.3))
    check = model.check()["teeth_no_overlap"]
    with opened(browser, model.export(tmp_path, "stl").folder / "report.html", 380) as page:
        assert page.inner_text(".verdict") == "Failed: do not manufacture"
        assert page.evaluate("() => document.documentElement.scrollWidth") == 380
        seen(page)
        page.click(".check >> nth=0")
        picture, ring, stage = seen(page), page.locator(".ring").bounding_box(), page.locator(".stage").bounding_box()
        assert page.evaluate("() => [viewer.position, ...viewer.mark.toArray()]") == pytest.approx(
            [check.position, *check.location], abs=1e-6
        )
        x, y = (int(ring[key] - stage[key]) + 14 for key in "xy")
        red, _, blue = picture[y - 30 : y + 30, x - 30 : x + 30].T
        assert min((red > blue + 40).mean(), (blue > red + 15).mean()) > 0.05  # where the two parts meet
        page.click(".check:has-text('wheel_stl_deviation')")
        assert page.input_value("#subject") == "wheel"


def test_a_model_shows_itself_in_a_notebook(browser, model, tmp_path):
    (tmp_path / "cell.html").write_text(f"<meta charset=utf-8>{model._repr_html_()}", encoding="utf-8")
    with opened(browser, tmp_path / "cell.html") as page:
        page.frames[1].wait_for_selector("#viewer[data-drawn]")
        assert page.frames[1].evaluate("() => viewer.renderer.info.render.triangles") > 1000
    assert model._repr_png_().startswith(b"\x89PNG")


def test_a_batch_has_an_index_with_thumbnails_and_verdicts(browser, tmp_path, small_spec):
    (tmp_path / "t.csv").write_text("name,face_width\n<b>#1 50%,\nnarrow,9\nbad,-1\n")
    assert run("build", small_spec, "--table", tmp_path / "t.csv", "-o", tmp_path, "--format", "stl").exit_code == 2
    with opened(browser, tmp_path / "index.html", alone=False) as page:
        assert page.locator(".cards .badge").all_inner_texts() == ["pass", "fail", "error"]
        assert page.eval_on_selector_all(".cards img", "all => all.map(own => own.naturalWidth > 99)") == [True] * 2
        page.click(".cards a >> nth=0")
        assert page.inner_text("h1") == "<b>#1 50%"


def test_view_opens_the_page(tmp_path, small_spec, monkeypatch):
    addresses = []
    monkeypatch.setattr("webbrowser.open", addresses.append)
    assert run("view", small_spec, "-o", tmp_path).exit_code == 0
    assert run("view", small_spec, "-o", tmp_path, "--set", "module=0").exit_code == 2
    assert addresses == [(tmp_path / "small" / "report.html").as_uri()]


def test_watch_rebuilds_on_saving_shows_a_fault_and_goes_on(browser, tmp_path):
    def save(**keys):
        write_spec(tmp_path / "g.toml", "involute-gear", module=1, face_width=5, mesh_tolerance=0.05, **keys)

    save(teeth=20, name="first")
    process = started(tmp_path, "view", "g.toml", "--watch", "--no-browser")
    try:
        assert "index.html in a browser" in process.stderr.readline()
        with opened(browser, tmp_path / "output" / ".geomgen-view" / "g.toml" / "index.html", alone=False) as page:
            page.frame_locator("iframe").locator("h1:text('first')").wait_for()
            save(teeth=-1, name="first")
            page.locator("#message:has-text('teeth = -1')").wait_for()
            save(teeth=31, name="second")
            page.frame_locator("iframe").locator("h1:text('second')").wait_for()
            assert page.is_hidden("#message")
    finally:
        process.send_signal(signal.SIGINT)
    assert finished(process)[0] == 0
    assert json.loads((tmp_path / "output" / "second" / "report.json").read_text())["parameters"]["teeth"] == 31
    assert (tmp_path / "kernel-loads").read_text() == "x"
