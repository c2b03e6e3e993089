"""Arrays of tables, flags and "auto": in files, overrides, messages, the schema and templates."""

import pickle
import tomllib

import jsonschema
import pytest

import geomgen
from geomgen import PrecessionDrive, SpecError
from geomgen.specs.overrides import parse_assignments
from geomgen.specs.template import commented_toml
from tests.support.precession import REFERENCE, stage
from tests.support.specs import refusal

SPEC = {"family": "precession-drive", **REFERENCE, "split_ring": True}


@pytest.fixture
def spec(tmp_path):
    (tmp_path / "drive.toml").write_text(commented_toml(PrecessionDrive, SPEC), encoding="utf-8")
    return tmp_path / "drive.toml"


def loaded(spec, *assignments):
    return geomgen.load(spec, parse_assignments(assignments))


def test_a_template_reads_back_as_its_values():
    for values in (SPEC, SPEC | {"stages": [stage(12, 10), stage(13, 11, -14)], "contact_angle": "auto"}):
        assert tomllib.loads(commented_toml(PrecessionDrive, values)) == values
    assert "# [[stages]]" in commented_toml(PrecessionDrive, {})


def test_overrides_change_add_and_remove_tables(spec):
    assert loaded(spec, "stages[1].ring_periods=14").results.ratio == -6
    assert loaded(spec, "stages.1.latitude=5°30'").stages[0].latitude == 5.5
    assert loaded(spec, "stages=[{rotor_periods=8, ring_periods=6}]").results.ratio == 4
    assert loaded(spec, "contact_angle=auto", "split_ring=false").parameters["contact_angle"] == "auto"
    two = loaded(spec, "stages[2].rotor_periods=13", "stages[2].ring_periods=11")
    assert two.results.ratio == 66
    assert two.replace(**{"stages[1]": None}).results.ratio == 6.5
    assert pickle.loads(pickle.dumps(two)).results.ratio == 66


@pytest.mark.parametrize(
    ("assignment", "cause"),
    [
        ("stages.latitude=3", r"as in stages\[1\].latitude"),
        ("stages[0].latitude=3", "counted from 1"),
        ("stages[3].latitude=3", "the spec has 1"),
        ("load[1].torque=3", "not a list of tables"),
        ("stages[1].latitud=3", r"stages\[1\].latitud: unknown key. Did you mean stages.latitude"),
        ("stages[2].rotor_periods=13", r"stages\[2\].ring_periods: this key is required"),
        ("stages[1].latitude=80", r"stages\[1\].latitude = 80: it must be from -45 to 45"),
        ("stages=3", "two brackets"),
        ("stages=[]", "1 to 2 tables, not 0"),
        ("split_ring=1", "true or false"),
        ("contact_angle=atuo", 'may also be "auto"'),
        ("contact_angle=85", "from 1 to 70"),
    ],
)
def test_faults_are_named(spec, assignment, cause):
    with pytest.raises(SpecError, match=cause):
        loaded(spec, assignment)


def test_a_misspelt_key_in_an_array_is_not_also_missing():
    keys = REFERENCE | {"stages": [{"rotor_periods": 12, "ring_period": 10}]}
    assert refusal(PrecessionDrive, keys).key == "stages[1].ring_period"


def test_the_schema_knows_them():
    validator = jsonschema.Draft202012Validator(geomgen.schema("precession-drive"))
    assert validator.is_valid(SPEC | {"contact_angle": "auto"})
    for fault in ({"stages": []}, {"stages": stage(12, 10)}, {"stages": [stage(12, 1)]}, {"split_ring": "yes"}):
        assert not validator.is_valid(SPEC | fault)
