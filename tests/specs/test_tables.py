from datetime import date

import pytest
from openpyxl import Workbook, load_workbook

import geomgen
from geomgen.specs import limits
from geomgen.specs.design_tables import read_design_table
from geomgen.specs.points import read_points
from geomgen.specs.profiles import Profile

BASE = {"module": 1, "teeth": 20, "face_width": 10}
EXPECTED = [
    geomgen.InvoluteGear(name="Вал 1", module=2.5, teeth=18, face_width=12.7, bore=10, keyway=True).report(),
    geomgen.InvoluteGear(name="12", module=1.125, teeth=40, face_width=10).report(),
]


def rows(path, content=None, kind=geomgen.InvoluteGear):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_design_table(path, kind)


def reports(found):
    assert [row.problems for row in found] == [[]] * len(found)
    return [geomgen.InvoluteGear(**BASE).replace(**row.overrides).report() for row in found]


def workbook(path, *sheets):
    book = Workbook()
    book.remove(book.active)
    for number, cells in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in cells:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize(
    "text",
    [
        "name,module,teeth,face_width,bore,keyway\nВал 1,2.5,18,12.7,10,true\n12,1.125,40,,,",
        'name, module, teeth, face_width, bore, keyway\n"Вал 1", "2,5", 18.0, 0.5 in, 10, yes\n12, "1,1250", 40, , ,\n',
        "sep=;\r\nСерия, 2026;;;\r\n;;;\r\n"
        "NAME ; Module (mm);Teeth [-];Face width, in;Bore (мм);Keyway;# remark;\r\n\r\n"
        "Вал 1;2,5;18;0,5;1 cm;ИСТИНА;a, b;\r\n;;;;;;;\r\n12;1,125;40;;;;;\r\n\r\n",
        "Sizes\n\tname\tmodule\tteeth\tface-width\tbore\tkeyway\n"
        "\tВал 1\t2.5\t18\t12.7\t10\tWAHR\n\t12\t1.125\t40\t\t\t\n",
    ],
    ids=["clean", "typed", "Russian Excel", "tabs"],
)
def test_every_form_gives_the_same_designs(tmp_path, text, encoding):
    assert reports(rows(tmp_path / "t.csv", text.encode(encoding))) == EXPECTED


def test_a_workbook(tmp_path):
    table = [["Sizes"], [], [None, "Name", "Module (mm)", "Teeth", "Face width (in)", "bore", "keyway"]]
    table += [[None, "Вал 1", "2,5", 18.0, 0.5, 10, True], [], [None, 12, 1.125, 40]]
    found = rows(workbook(tmp_path / "t.xlsx", [["Notes"]], table))
    assert (reports(found), found[1].source) == (EXPECTED, f"{tmp_path / 't.xlsx'}, row 6")
    workbook(tmp_path / "t.xlsx", [["module"], [3]], table)
    with pytest.raises(geomgen.SpecError, match=r"S1 and S2 hold tables.*t\.xlsx#S1"):
        rows(tmp_path / "t.xlsx")
    assert reports(rows(tmp_path / "t.xlsx#S2")) == EXPECTED


def test_cells_of_a_workbook_that_are_no_values(tmp_path):
    found = rows(workbook(tmp_path / "t.xlsx", [["module"], [date(2026, 5, 2)], ["=1+1"], ["#DIV/0!"], [2, 3]]))
    for row, cause in zip(found, ("a date", "no stored result", "an error", "no header"), strict=True):
        assert (row.overrides, cause in str(row.problems[0])) == ({}, True)


def test_a_merged_cell_counts_in_each_of_its_rows(tmp_path):
    book = load_workbook(workbook(tmp_path / "t.xlsx", [["teeth", "module"], [20, 4], [21], [22], [23]]))
    book.active.merge_cells("B2:B4")
    book.save(tmp_path / "t.xlsx")
    assert [row.overrides.get("module") for row in rows(tmp_path / "t.xlsx")] == [4, 4, 4, None]


def test_rows_above_a_second_header_are_not_taken_for_titles(tmp_path):
    found = rows(tmp_path / "t.csv", "teeth,module\n20,2\nteeth,module,bore\n21,2,5\n")
    assert [bool(row.problems) for row in found] == [False, True, True]


def test_one_column_with_decimal_commas(tmp_path):
    assert [report["parameters"]["module"] for report in reports(rows(tmp_path / "t.csv", "Module, mm\n2,5\n3\n"))] == [
        2.5,
        3,
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('module,face_width\n2.5,"1,250"\n', "Write 1.25 or 1250"),
        ("module;face_width\n2;1,250\n", "Write 1.25 or 1250"),
        ("module;face_width\n2,5;1.250\n", "Write 1.25 or 1250"),
        ("module;face_width\n2;1.125\n", "Write 1.1250 or 1125"),
        ("module,teeth\n2,5,18\n", "3 cells where the header has 2. A decimal comma needs semicolons"),
        ("teeth,module,bore\n18,2,5,\n", "4 cells where the header has 3"),
        ("module,teeth,bore\n2,18\n", "2 cells where the header has 3"),
    ],
)
def test_a_row_that_could_be_misread_is_refused(tmp_path, text, cause):
    (row,) = rows(tmp_path / "t.csv", text)
    assert (row.source.endswith("t.csv, line 2"), cause in str(row.problems[0])) == (True, True)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("modul,Teeth (mm),Bore (kg)\n1,2,3", r"(?s)Did you mean module.*no unit.*'kg' is no unit"),
        ("module,Module (mm)\n1,2", "module twice"),
        ("1,2\n3,4", "needs a header"),
        ("module\n\n", "no rows"),
        ('module,# note\n1,"open\n2,x\n3,y\n', "line 2 has a quote"),
        ('module,# note\n1,"open\n2,x"\n3,y\n', "line 2 has a quote"),
        ("", "empty"),
        ("module\n" + "1\n" * (limits.DESIGN_ROWS + 1), "limit of 10,000 rows"),
        (b"\xd0\xcf\x11\xe0" + bytes(500), "old Excel"),
        (b"PK\x03\x04 and no more", "cut short"),
    ],
    ids=range(10),
)
def test_a_faulty_table(tmp_path, content, cause):
    with pytest.raises(geomgen.SpecError, match=cause) as caught:
        rows(tmp_path / "t.csv", content)
    assert caught.value.source.endswith("t.csv")


def test_pairs_and_nested_keys(tmp_path):
    found = rows(tmp_path / "t.csv", 'Size (m);cells\n0,6 x 1,2;"[4; 6]"\n0,6;[4, 6]\n[0,6];4\n', geomgen.AcousticPanel)
    assert [row.overrides.get("size") for row in found] == [["0,6 m", "1,2 m"], "0.6 m", None]
    assert [row.overrides["cells"] for row in found[:2]] == [["4", "6"]] * 2
    (row,) = rows(tmp_path / "t.csv", "Stages [1].Latitude (rad),Load.Torque\n0.1,5\n", geomgen.PrecessionDrive)
    assert list(row.overrides) == ["stages[1].latitude", "load.torque"]


@pytest.mark.parametrize(
    "text",
    [
        "1.5 -2 3\n 4  5.25\t6\n",
        "# scan\n2\n1.5 -2 3 0 0 1\n# half\n4 5.25 6 0 1 0\n",
        "1,5 -2 3\n4 5,25 6",
        "1.5,-2,3\n4,5.25,6\n",
        "1;1,5;-2;3\n2;4;5,25;6\n",
        "A,1.5,-2,3\nB,4,5.25,6\n",
        "//X Y Z R\n1.5 -2 3 9\n4 5.25 6 9\n",
        "Part 7 8 9\nid;Z [cm];Y;X\na;0,3;-2;1,5\nb;0,6;5,25;4\n",
    ],
)
def test_points(tmp_path, text):
    (tmp_path / "p.xyz").write_text(text)
    assert read_points(tmp_path / "p.xyz")[0] == [[1.5, -2, 3], [4, 5.25, 6]]


def test_many_points_with_three_places_have_decimal_commas(tmp_path):
    (tmp_path / "p.csv").write_text("12,345;6,789;1,000\n" * 4)
    assert read_points(tmp_path / "p.csv", "cm")[0][0] == pytest.approx([123.45, 67.89, 10])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3\n4 5\n", "line 2 has 2 values"),
        ("1 2 3\n4 nan 6\n7 8 x\n", "(?s)line 2, column 2.*line 3, column 3"),
        ("1 nan 3\n4 5 6\n", "line 1"),
        ("1 2\n4 5 6\n", "line 2 has 3 values"),
        ("1.O 2.0 3.O\n4 5 6\n", "line 1"),
        ("1 7 8 9 0.1 5\n2 4 5 6 0.1 5\n", "which are x, y and z"),
        ("7 1 2 3\n9 4 5 6\n", "which are x, y and z"),
        ("1,5,2,5,3,5\n", "which are x, y and z"),
        ("x,y\n1,2\n", "which are x, y and z"),
        ("x,y,z\n", "no points"),
    ],
)
def test_faulty_points(tmp_path, text, cause):
    (tmp_path / "p.csv").write_text(text)
    with pytest.raises(geomgen.SpecError, match=cause):
        read_points(tmp_path / "p.csv")


@pytest.mark.parametrize(
    "text",
    [
        "z;diameter\n-9;146,250\n0;148\n5;149\n9;150\n",
        "z;diameter\n-9;146.250\n0;148\n5;149\n9;150\n",
        "z,diameter\n-9,146.25,\n0,148,\n5,149,\n9,150,\n",
    ],
)
def test_a_profile_takes_three_places_as_decimals_and_a_last_delimiter(tmp_path, text):
    (tmp_path / "p.csv").write_text(text)
    assert Profile("").parse(str(tmp_path / "p.csv"))[0] == (-9, 146.25)
