"""Specs as people write and save them give the same design, or a message with the file, the line and the cause."""

import json

import pytest

import geomgen
from geomgen.specs.overrides import parse_assignments
from geomgen.specs.units import ANGLE, LENGTH, NUMBER, TORQUE

KEYS = {
    "module": 2.5,
    "teeth": 18,
    "face_width": 12.7,
    "helix_angle": 22.65,
    "hand": "left",
    "bore": 16,
    "keyway": True,
}
EXPECTED = geomgen.InvoluteGear(name="007", **KEYS, material={"name": "No"}, tolerance=0.001)

TOML = """# Titel
Family = " Involute gear "
name = "007"
"Module " = "2,5"
TEETH = 18.0
face-width = "0.5 in"
helix_angle = "22°39'"
hand = " LEFT"
bore = "1,6 cm"
keyway = "yes"
tolerance = "1 µm"
[Material]
Name = "No"
"""
YAML = """family: involute-gear
name: 007
Module: 2,5
teeth: 018
Face width: 0.5 in
helix_angle: 22°39'
hand: Left
bore: 16
keyway: yes
backlash:
tolerance: 1e-3
material: {name: No}
"""
JSON = json.dumps(
    {"$schema": "x", "family": "involute-gear", "name": "007", **KEYS, "Material": {"name": "No"}}, indent="\t"
)


def load(tmp_path, name, content):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return geomgen.load(tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp1252"])
@pytest.mark.parametrize(
    ("name", "text"), [("a.toml", TOML), ("a.YML", YAML), ("a.json", JSON)], ids=["toml", "yaml", "json"]
)
def test_every_form_gives_the_same_design(tmp_path, name, text, encoding):
    assert load(tmp_path, name, text.replace("\n", "\r\n").encode(encoding)).report() == EXPECTED.report()


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Шестерня 5", "cp1251"),
        ("ВП-12", "cp1251"),
        ("Größe Ø20", "cp1252"),
        ("Übersetzung", "cp1252"),
        ("4×6", "cp1252"),
    ],
)
def test_the_code_page_is_told_from_the_words(tmp_path, name, encoding):
    assert load(tmp_path, "a.toml", TOML.replace("007", name).encode(encoding)).name == name


@pytest.mark.parametrize(
    ("name", "encoding", "cause"),
    [
        ("Ø20", "cp1252", "line 3 is not UTF-8, and could be Windows-1251 .*Ш20.* or Windows-1252 .*Ø20"),
        ("Шестерня", "koi8-r", "line 3 is not UTF-8"),
        ("Шестерня", "cp866", "line 3 is not UTF-8"),
    ],
)
def test_a_code_page_that_cannot_be_told_is_not_guessed(tmp_path, name, encoding, cause):
    with pytest.raises(geomgen.SpecError, match=cause):
        load(tmp_path, "a.toml", TOML.replace("007", name).replace("µ", "u").encode(encoding))


def test_an_unknown_code_page_in_a_comment_does_no_harm(tmp_path):
    assert load(tmp_path, "a.toml", TOML.replace("Titel", "Ø 20").encode("cp1252")).name == "007"


@pytest.mark.parametrize(
    ("quantity", "text", "expected"),
    [
        *((NUMBER, text, 1250.5) for text in ("1 250,5", "1\xa0250.5", "1.250,5", "1,250.5", "1'250.5", "1,2505E+3")),
        *((NUMBER, text, 1.25) for text in ("1,25", "1.250", "1,2500", "+1,25")),
        (NUMBER, "0,125", 0.125),
        (NUMBER, "1,250,000", 1_250_000),
        (NUMBER, "1250,125", 1250.125),
        (LENGTH, "2,5 мм", 2.5),
        (LENGTH, "2 MM", 2),
        (LENGTH, '0,5"', 12.7),
        (ANGLE, "22° 39,6'", 22.66),
        (ANGLE, "20 Grad", 20),
        (TORQUE, "0,5 кН·м", 500),
    ],
)
def test_numerals(quantity, text, expected):
    assert quantity.parse(text) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "text", ["1,250", "12,500 mm", "1,2,3", "1.2.3", "12 5", "1 2500", "nan", "inf", "true", "½", "1/2", "٣"]
)
def test_numerals_that_are_not_one_number(text):
    with pytest.raises(ValueError, match=r"\.$"):
        LENGTH.parse(text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.toml",
            'family = "involute-gear"\nmodule = 2\nModule = 3\nteeth = true\nface_width = "1,250"\nbore = nan\n',
        ),
        ("a.yaml", "family: involute-gear\nmodule: 2\nmodule: 3\nteeth: true\nface_width: 1,250\nbore: .nan\n"),
        (
            "a.json",
            '{"family": "involute-gear",\n"module": 2,\n"module": 3,\n"teeth": true,\n'
            '"face_width": "1,250",\n"bore": NaN}',
        ),
    ],
    ids=["toml", "yaml", "json"],
)
def test_all_faults_come_together_with_the_file_the_line_and_the_cause(tmp_path, name, text):
    with pytest.raises(geomgen.SpecError) as caught:
        load(tmp_path, name, text)
    faults = {problem.key: str(problem) for problem in caught.value.problems}
    assert set(faults) == {"module", "teeth", "face_width", "bore"}
    assert "twice, on line 2 and line 3" in faults["module"]
    assert faults["face_width"].endswith("Write 1.25 or 1250. (line 5)")
    assert ("(line 4)" in faults["teeth"], "(line 6)" in faults["bore"]) == (True, True)
    assert all(line.startswith(f"{tmp_path / name}: ") for line in str(caught.value).splitlines())


BOMB = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.toml", "module = 2,5", "need quotes"),
        ("a.toml", "face width = 2", "Join the words"),
        ("a.toml", "[rack]\n[rack]", "rack: this key is given twice"),
        ("a.toml", "a." * 5000 + "b = 1", "nested too deeply"),
        ("a.toml", b"#" * 10_000_001, "limit of 10 MB"),
        ("a.toml", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0", "not a text file|not UTF-8"),
        ("a.yaml", "a: [1", "not valid YAML.*line 1"),
        ("a.yaml", "hub: {diameter: 20,5, length: 4}", "line 1: .*decimal comma needs quotes"),
        ("a.yaml", "size: [2,5, 4]", "decimal comma needs quotes"),
        ("a.yaml", YAML + "bakclash:", "bakclash: unknown key"),
        ("a.yaml", YAML + "material.name: Yes", "material.name: this key is given twice"),
        ("a.yaml", "- 1", "keys and their values"),
        ("a.yaml", "a: 1\n---\na: 2", "single document"),
        ("a.yaml", "a: &a [*a]", "nested too deeply"),
        ("a.yaml", BOMB, "500,000 values"),
        ("a.json", '{"a": 1,}', "not valid JSON.*line 1"),
        ("a.json", '{"a":' * 30 + "1" + "}" * 30, "20 levels"),
        ("a.json", "[" * 100_000, "nested too deeply"),
        ("a.json", '{"family": "involute-gear", "self": 1, "": 2}', "unknown key"),
    ],
    ids=range(19),
)
def test_faulty_and_oversized_files(tmp_path, name, content, cause):
    with pytest.raises(geomgen.SpecError, match=rf"{name}: .*({cause})"):
        load(tmp_path, name, content)


def test_a_dotted_key_joins_its_table_and_yields_to_an_override(tmp_path):
    assert load(tmp_path, "a.yaml", "material.density: 2700\n" + YAML).material.density == 2700
    material = geomgen.load(tmp_path / "a.yaml", {"material.density": 900}).material
    assert (material.name, material.density) == ("No", 900)


def test_set_takes_the_same_forms_and_its_faults_have_no_line(tmp_path):
    load(tmp_path, "a.toml", TOML)
    assert geomgen.load(tmp_path / "a.toml", parse_assignments(["Face Width=20,5"])).face_width == 20.5
    with pytest.raises(geomgen.SpecError, match=r"1250\.$"):
        geomgen.load(tmp_path / "a.toml", parse_assignments(["face_width=1,250"]))


@pytest.mark.parametrize(
    ("template", "key", "value"),
    [
        ("involute-gear", "teeth", 10**6),
        ("novikov-pair", "wheel_teeth", 10**6),
        ("precession-drive", "stages[1].rotor_periods", 10**4),
        ("acoustic-panel", "cells", [5000, 5000]),
        ("involute-gear", "tolerance", 1e-9),
        ("involute-gear", "mesh_tolerance", 1e-6),
    ],
)
def test_sizes_beyond_the_limits_are_refused_by_their_key(template, key, value):
    with pytest.raises(geomgen.SpecError) as caught:
        geomgen.load(geomgen.catalog.templates()[template], {key: value})
    assert caught.value.problems[0].key == key


def test_a_spec_that_implies_too_many_triangles_is_refused_before_they_are_made():
    gear = geomgen.InvoluteGear(module=50, teeth=300, face_width=2000, helix_angle=30, mesh_tolerance=0.0005)
    with pytest.raises(geomgen.SpecError, match=r"mesh_tolerance.*triangles"):
        gear.build().check()
