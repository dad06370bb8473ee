"""Reading forces tables as people save them."""

import numpy as np
import openpyxl
import pytest
from ifcrete.checks.errors import ReviewError
from ifcrete.rules.forces.reading import read_forces
from ifcrete.rules.forces.rows import ON_LINE, ON_PLATE, REACTION

CLEAN = "element,case,position_mm,N_kN,My_kNm\nБ1,ULS,1500,-1200.5,80.25\nB2,ULS,0,0,-3\n"


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8", names=()):
        (tmp_path / "forces.csv").write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return read_forces([tmp_path / "forces.csv"], names)

    return read


def assert_clean(rows):
    assert (rows.element.tolist(), rows.case.tolist()) == (["Б1", "B2"], ["ULS", "ULS"])
    numbers = np.c_[rows.position, rows.column("N"), rows.column("My")]
    assert numbers == pytest.approx(np.array([[1500, -1200.5, 80.25], [0, 0, -3]]))
    assert not rows.column("Vz").any() and set(rows.state) == {"ultimate"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16", "utf-16-le", "utf-16-be"])
def test_any_encoding_gives_the_same_rows(read, encoding):
    assert_clean(read(CLEAN, encoding).rows)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Forces of block A, stage 2\n\n" + CLEAN.replace("\nB2", "\n,,,,\n\nB2"),
        CLEAN.replace("element,case,position_mm,N_kN,My_kNm", " ELEMENT ,Load Case,Position [mm],N (kN),M_y [kN·m]"),
        'element,case,position_mm,N_kN,My_kNm\nБ1,ULS,"1,500","-1,200.5",80.25\nB2,ULS,0,0,−3\n',
        "element;case;position_mm;N_kN;My_kNm\nБ1;ULS;1.500;-1\u00a0200,5;80,25\nB2;ULS;0;;-3\n",
        "element;case;position;N;My\n;;m;MN;Nm\nБ1;ULS;1,5;-1,2005;80250\nB2;ULS;0;0;-3E3\n",
        "Элемент;Сочетание;Позиция, мм;N, кН;My, кН*м\nБ1;ULS;1500;-1200,5;80,25\nB2;ULS;0;0;-3\n",
        "element,case,position_mm,N_kN,My_kNm\nБ1,ULS,1500,-1200.5,80.25\nMy_kNm,position_mm,case,element\n-3,0,ULS,B2\n",
    ],
    ids=["semicolons", "tabs", "sep", "title", "units", "thousands", "german", "unit row", "russian", "two tables"],
)
def test_a_messy_table_gives_the_same_rows_as_a_clean_one(read, text):
    assert_clean(read(text).rows)


def test_the_models_names_settle_the_code_page(read):
    assert read("element,My_kNm\nÄ1,5\n", "cp1252", {"Ä1"}).rows.element[0] == "Ä1"
    assert read("element,My_kNm\nД1,5\n", "cp1251", {"Д1"}).rows.element[0] == "Д1"


def test_a_workbook_is_read_from_every_sheet_that_has_a_header(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Beams")
    for row in ([], [None, "Title"], [None, "element", "position_mm", "My_kNm"], [None, 101, 1500, "80,25"]):
        sheet.append(row)
    book.save(tmp_path / "forces.xlsx")
    found = read_forces([tmp_path / "forces.xlsx"])
    assert (found.rows.element[0], found.rows.column("My")[0]) == ("101", 80.25)
    assert str(found.rows.origin(0)) == "row 4 of forces.xlsx [Beams]"
    assert [remark.code for remark in found.remarks] == ["forces-sheet-ignored"]


@pytest.mark.parametrize("cell", ["#DIV/0!", "=1+2"])
def test_an_error_or_an_uncalculated_formula_in_a_workbook_is_not_taken_for_zero(tmp_path, cell):
    book = openpyxl.Workbook()
    for row in (["element", "N_kN", "My_kNm"], ["B1", 5, cell]):
        book.active.append(row)
    book.save(tmp_path / "forces.xlsx")
    with pytest.raises(ReviewError, match=r"row 2: .* under My_kNm is not a number"):
        read_forces([tmp_path / "forces.xlsx"])


def test_one_table_may_hold_sections_points_and_reactions(read):
    header = "element,position_mm,x_mm,y_mm,My_kNm,my_kNm_per_m,reaction_kN\n"
    rows = read(header + "B1,0,,,5,,\nS1,,1,2,,7,\nC1,,,,3,,600\n").rows
    assert rows.kind.tolist() == [ON_LINE, ON_PLATE, REACTION]
    assert (rows.column("My").tolist(), rows.column("my").tolist()) == ([5, 0, 3], [0, 7, 0])


def test_what_is_passed_over_or_assumed_is_told(read):
    found = read("element,position,My_kNm,N_kN,remark\nFirst floor\nB1,0,5,1,ok\nB1,9,5,,ok\n")
    assert {remark.code for remark in found.remarks} == {
        "forces-blank-cells",
        "forces-column-ignored",
        "forces-units-assumed",
        "forces-rows-skipped",
    }


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "is empty"),
        ("a,b\n1,2\n", "no header row"),
        ("element,My_kNm\n", "no rows"),
        ("element,case\nB1,ULS\n", "row 1: the header has no column of forces"),
        ("element,My_kNm\nB1,5\nB1,abc\n", "row 3: “abc” under My_kNm is not a number"),
        ("element,My_kNm\nB1,nan\n", "row 2: “nan”"),
        ("element,My_kNm\nB1,1e400\n", "row 2: “1e400”"),
        ("element;My_kNm\nB1;1,500\n", "row 2: “1,500” under My_kNm may have decimals or thousands"),
        ("element;N_kN;My_kNm\nB1;1.5;2,5\nB1;1.500;3\n", "row 3: “1.500”"),
        ("element,position_mm,My_kNm\nB1,0,12,5\n", "row 2: it has more cells than the header"),
        ("element,N_kN,My_kNm\nB1,1,2\nB1,1\n", "row 3: it has fewer cells"),
        ("element,position_mm,My_kNm\n,0,5\n", "row 2: it names no element"),
        ("element,position_mm,My_kNm\nB1,0,\n", "row 2: it gives no force"),
        ("element,M_kNm,N_kN\nB1,5,1\n", "the column “M_kNm” is none of"),
        ("element,My_kN\nB1,5\n", "the unit of the column “My_kN”"),
        ("element,My_kNm,My [kNm]\nB1,5,6\n", "are the same column"),
        ("element,state,My_kNm\nB1,SLS,5\n", "row 2: “SLS” is not one of"),
        ("element,case,action,My_kNm\nB1,G,G,5\n", "row 2: “G” is not one of permanent"),
        ("element,case,action,My_kNm\nB1,G,permanent,5\nB2,G,,5\n", "row 3: its action differs"),
        ("element,My_kNm,mx_kNm_per_m\nS1,5,5\n", "row 2: it mixes"),
        ("element,N_kN,reaction_kN\nC1,5,5\n", "row 2: a reaction needs a row of its own"),
        (b"PK\x03\x04 cut off", "is damaged"),
    ],
)
def test_a_faulty_table_is_refused_with_its_row_and_cause(read, text, said):
    with pytest.raises(ReviewError, match=said):
        read(text)
