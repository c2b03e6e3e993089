import csv
import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import geomgen
from tests.support.specs import run, write_spec

KEYS = {"module": 2.5, "teeth": 18, "face_width": 20, "bore": 16}
GEAR = geomgen.InvoluteGear(**KEYS)


def measured(offset):
    """Points `offset` outside the gear's flanks, bore and faces, by the involute's formula; a tooth is on X."""
    random, base = np.random.default_rng(0), 22.5 * np.cos(np.radians(20))
    roll, side, tooth = random.uniform(0.2, 0.55, 240), random.choice([1, -1], 240), random.integers(18, size=240)
    half = np.pi / 36 + np.tan(np.radians(20)) - np.radians(20)
    flank = base * np.exp(1j * (half - roll)) * (1 + 1j * roll) + 1j * np.exp(1j * (half - roll)) * offset
    flank = np.where(side > 0, flank, flank.conj()) * np.exp(1j * tooth * np.pi / 9)
    around = np.exp(2j * np.pi * random.random(40))
    low, high = GEAR.build().parts["gear"].mesh.bounds[:, 2]
    plane = np.concatenate([flank, (8 - offset) * around, 14 * around])
    z = np.concatenate([random.uniform(low + 3, high - 3, 280), np.repeat([low - offset, high + offset], 20)])
    return np.column_stack([plane.real, plane.imag, z])


def xyz(path, points):
    np.savetxt(path, points, "%.7f")
    return path


@pytest.mark.parametrize("offset", [0, 0.0005, -0.0005, 0.004, -0.004, 0.2, -0.2])
def test_deviations_have_their_size_and_sign_also_far_below_the_meshs_tolerance(tmp_path, offset):
    results = geomgen.inspect(GEAR, xyz(tmp_path / "p.xyz", measured(offset))).results
    assert (results["least_deviation"], results["greatest_deviation"]) == pytest.approx((offset, offset), abs=2e-6)


def test_the_probes_radius_is_taken_off(tmp_path):
    found = geomgen.inspect(GEAR, xyz(tmp_path / "p.xyz", measured(0.51)), probe_radius=0.5, tolerance=0.005)
    assert found.results["mean_deviation"] == pytest.approx(0.01, abs=1e-6)
    assert (found.passed, "320 of 320" in found.checks["deviation"].message) == (False, True)


@pytest.mark.parametrize(("turn", "shift"), [((0.2, -0.1, 0.5), (0.1, 0.05, -0.2)), ((40, 100, -70), (300, -20, 55))])
def test_a_fit_takes_the_set_up_out_and_leaves_the_flaw(tmp_path, turn, shift):
    points = measured(0.3)
    points[7] = measured(0.33)[7]
    path = xyz(tmp_path / "p.xyz", Rotation.from_euler("xyz", turn, degrees=True).apply(points) + shift)
    assert not geomgen.inspect(GEAR, path, probe_radius=0.3, tolerance=0.05).passed
    found = geomgen.inspect(GEAR, path, fit=True, probe_radius=0.3, tolerance=0.02)
    deviations = np.array(found.report()["tables"]["points"]["rows"])[:, 4]
    assert deviations[7] == pytest.approx(0.03, abs=1e-3)
    assert np.abs(np.delete(deviations, 7)).max() < 1e-3
    assert "on line 8" in found.checks["deviation"].message


def test_from_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_spec(tmp_path / "g.toml", "involute-gear", **KEYS)
    rows = "".join(f"P{n};{x:.6f};{y:.6f};{z:.6f}\r\n" for n, (x, y, z) in enumerate(measured(0.01) / 25.4))
    text = "Протокол измерений\r\n\r\nТочка;X (in);Y (in);Z (in)\r\n" + rows.replace(".", ",")
    (tmp_path / "p.csv").write_bytes(text.encode("cp1251"))
    done = run("inspect", "g.toml", "p.csv", "--part", "gear", "--json", "--csv", "d.csv", "--picture", "d.png")
    assert (done.exit_code, (tmp_path / "d.png").is_file()) == (0, True)
    assert json.loads(done.stdout)["results"]["mean_deviation"] == {
        "value": pytest.approx(0.01, abs=1e-5),
        "unit": "mm",
    }
    header, first, *_ = csv.reader((tmp_path / "d.csv").read_text().splitlines())
    assert (header[-1], first[0]) == ("deviation (mm)", "4")
    assert run("inspect", "g.toml", "p.csv", "--tolerance", "5 um").exit_code == 1
    for words, cause in [(["--part", "gaer"], "Did you mean gear?"), (["--csv", "p.csv"], "is an input")]:
        done = run("inspect", "g.toml", "p.csv", *words)
        assert (done.exit_code, cause in done.stderr) == (2, True)
    xyz(tmp_path / "far.xyz", measured(0) * 25.4)
    assert "far from the part" in run("inspect", "g.toml", "far.xyz").stdout
