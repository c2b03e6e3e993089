import pickle

import pytest

import geomgen
from geomgen import NovikovPair, SpecError
from geomgen.specs.overrides import parse_assignments
from tests.support.novikov import EXAMPLE, SMALL
from tests.support.specs import refusal


def test_the_name_defaults_to_the_files_stem(small_spec):
    assert geomgen.load(small_spec) == NovikovPair(name="small", **SMALL)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_load_alike(small_spec, encoding):
    expected = geomgen.load(small_spec)
    small_spec.write_bytes(small_spec.read_text().replace("\n", "\r\n").encode(encoding))
    assert geomgen.load(small_spec) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "family: this key is required"),
        (b'family = "novikov"', "Did you mean novikov-pair"),
        (b"module = 4\nmodule = 5\n", "line 2"),
        (b"module = ", "not valid TOML"),
        ('\nname = "Ш20"'.encode("cp1251"), "line 2 is not UTF-8, and could be Windows-1251"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
    ],
    ids=range(6),
)
def test_a_faulty_file_is_named_with_the_cause(tmp_path, content, cause):
    (tmp_path / "bad.toml").write_bytes(content)
    with pytest.raises(SpecError, match=rf"bad\.toml: .*{cause}"):
        geomgen.load(tmp_path / "bad.toml")


def test_all_faults_of_the_keys_are_reported_together():
    with pytest.raises(SpecError) as caught:
        NovikovPair(pinion_teeth=10.5, wheel_teeth=36, modul=4, hand="rigt", rack={"head_radius": 9})
    faults = {problem.key: problem.reason for problem in caught.value.problems}
    assert set(faults) == {"pinion_teeth", "modul", "hand", "face_width", "rack.head_radius"}
    assert "Did you mean module?" in faults["modul"]
    assert "Did you mean right?" in faults["hand"]


@pytest.mark.parametrize(
    ("keys", "key", "advice"),
    [
        ({"torque": 5}, "torque", "Did you mean load.torque?"),
        ({"load": {"torque": 5, "backlash": 0}}, "load.backlash", "above the first [table]"),
        ({"rack": {"addendum": 1}}, "rack.addendum", "another kind of [rack]"),
        ({"rack": {"kind": "double"}}, "rack", "Did you mean double-arc?"),
        ({"rack": 3}, "rack", "a table"),
        ({"material": {"zzz": 1}}, "material.zzz", "The keys here are name, density"),
        ({"name": "../up"}, "name", "inside the output folder"),
        ({"name": ".."}, "name", "inside the output folder"),
        ({"name": "two\nlines"}, "name", "one line"),
    ],
)
def test_a_misplaced_key_is_explained(keys, key, advice):
    problem = refusal(NovikovPair, EXAMPLE | keys)
    assert problem.key == key
    assert advice in problem.reason


def test_set_reaches_nested_keys_and_reads_values_by_the_keys_type(small_spec):
    words = ["module=0.1 in", "name=007", "load.torque=2", "hand=LEFT", "mesh_tolerance=", "rack.head_radius = 0.66"]
    pair = geomgen.load(small_spec, parse_assignments(words))
    assert (pair.module, pair.name, pair.load.torque, pair.hand) == (2.54, "007", 2, "left")
    assert (pair.mesh_tolerance, pair.rack.head_radius) == (0.01, 0.66)


def test_setting_one_of_two_alternatives_drops_the_other(small_spec):
    pair = geomgen.load(small_spec, {"center_distance": 20})
    assert pair.helix_angle is None
    assert pair.results.center_distance == pytest.approx(20)


def test_removing_a_misspelt_key_is_an_error(small_spec):
    with pytest.raises(SpecError, match="Did you mean backlash"):
        geomgen.load(small_spec, parse_assignments(["backlsh="]))


def test_a_design_is_immutable_and_its_copies_are_solved_afresh():
    pair = NovikovPair(**EXAMPLE, rack={"kind": "double-arc"})
    distance = pair.results.center_distance
    with pytest.raises(ValueError, match="frozen"):
        pair.module = 5
    for copy in (pair.replace(module=8), pair.model_copy(update={"module": 8})):
        assert copy.results.center_distance == pytest.approx(2 * distance)
    assert pickle.loads(pickle.dumps(pair)) == pair


def test_the_reports_parameters_make_the_same_design_again():
    pair = NovikovPair(**EXAMPLE | {"helix_angle": "22°39'", "wheel_bore": "2 in", "wheel_keyway": True})
    assert (pair.parameters["helix_angle"], pair.parameters["wheel_bore"]) == (22.65, 50.8)
    assert pair.parameters["backlash"] == 0.12
    assert NovikovPair(**pair.parameters).report() == pair.report()


def test_advice_covers_a_second_fault_behind_the_first():
    keys = EXAMPLE | {"pinion_bore": 60, "wheel_bore": 200}
    problem = refusal(NovikovPair, keys)
    assert (set(problem.fix), problem.fix_is_enough) == ({"pinion_bore", "wheel_bore"}, True)
    assert NovikovPair(**keys | problem.fix).check().passed


def test_removing_a_key_of_a_table_that_is_switched_off_leaves_it_off():
    assert (
        NovikovPair(**EXAMPLE, wheel_bore=50, wheel_keyway=False, **{"wheel_keyway.width": None}).wheel_keyway is None
    )
