import io
from xml.etree import ElementTree

import openpyxl
import pytest
from commands import beam_with_bar, ifcrete, made_result
from ifcrete.checks.record import ElementEntry, Record, Schedule, Waiver
from ifcrete.checks.text import ENGLISH
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.dowels import dowel
from ifcrete.plugin import review
from ifcrete.plugin.junit import junit_xml
from ifcrete.plugin.workbook import workbook
from joints import two_slabs
from python_calamine import CalamineWorkbook
from reviewing import opened
from specimens import sheet, slab


@pytest.fixture(scope="module")
def structure():
    return opened(beam_with_bar()[0]).structure()


def tables(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def reviewed(model, folder):
    record = review(model.write(folder / "model.ifc"), out=folder, only=["cover", "dowel-resistance"])
    return record, tables((folder / "findings.xlsx").read_bytes())


def test_bars_and_the_wires_of_a_mesh_are_weighed_by_diameter(tmp_path):
    model = slab()
    model.bar([(100, 100, 150), (3100, 100, 150)], 16, offsets=[(0, y, 0) for y in (0, 200, 400)])
    model.bar([(100, 900, 150), (1100, 900, 150)], 16)
    sheet(model, (100, 1100), (100, 700))
    record, sheets = reviewed(model, tmp_path)
    rows = {(row[0], row[1]): (row[3], row[4], row[6]) for row in sheets["Bars"][1:4]}
    # The nominal masses of EN 10080: 1.58, 0.617 and 0.222 kg/m.
    assert rows == {
        ("Bars", 16): pytest.approx((4, 10, 15.8), rel=2e-3),
        ("Mesh wires", 10): pytest.approx((6, 6, 6 * 0.617), rel=2e-3),
        ("Mesh wires", 6): pytest.approx((7, 4.2, 4.2 * 0.222), rel=2e-3),
    }
    assert (sheets["Bars"][5][0], sheets["Bars"][5][6]) == ("Total", pytest.approx(20.43, rel=2e-3))
    assert [row[8] for row in sheets["Findings"][1:]] == [result.message for result in record.results]


def test_a_dowel_with_its_sleeve_is_counted_once_under_its_size(tmp_path):
    model = two_slabs(ModelBuilder())
    for y, size, form in ((1000, 124, "bar"), (3000, 124, "pair"), (5000, 128, "assembly"), (7000, 124, "anchored")):
        dowel(model, (0, y, -140), size=size, form=form)
    assert reviewed(model, tmp_path)[1]["Dowels"][1:3] == [["HSD-CRET 124", 3], ["HSD-CRET 128", 1]]


def test_connectors_schedules_and_unread_elements_are_listed(structure):
    elements = [ElementEntry(id=f"C{n}", kind="connector", read=n < 3, product="X-HVB 125") for n in range(4)]
    rows = ({"depth_mm": 250.5, "elements": ["A", "B"]}, {"depth_mm": None})
    schedules = [Schedule(id="a", title="Holes [1/2]: " * 4, columns={"depth_mm": "Depth"}, rows=rows, notes=["Wet"])]
    sheets = tables(workbook(Record(elements=elements, schedules=schedules * 2), structure, ENGLISH))
    assert sheets["Connectors"][1] == ["X-HVB 125", 3] and "1 element was not read" in sheets["Connectors"][-1][0]
    holes = [rows for name, rows in sheets.items() if name.startswith("Holes") and len(name) <= 31]
    assert holes == [[["Depth", "Elements"], [250.5, "A, B"], ["", ""], ["", ""], ["Wet", ""]]] * 2
    assert sheets["Review"][-1][2] == "C3"


def test_a_name_stays_the_same_text_whatever_it_holds(structure):
    names = ["=1+1", "+A1", "@SUM(A1)", "007", " <b>&amp; Балка ", "a\x01\x1f\r\nb", "_x0041_"]
    data = workbook(Record(results=[made_result(subject_name=name) for name in names]), structure, ENGLISH)
    assert [row[2] for row in tables(data)["Findings"][1:]] == names
    cells = openpyxl.load_workbook(io.BytesIO(data))["Findings"]["C"]
    assert {cell.data_type for cell in cells} == {"s"} and cells[1].value == "=1+1" and cells[1].quotePrefix


@pytest.mark.parametrize("letter", ["ж", "\U0001f3d7"])
def test_a_text_too_long_for_a_cell_goes_on_beside_the_table(structure, letter):
    record = Record(results=[made_result(message=letter * 70_000)])
    row = tables(workbook(record, structure, ENGLISH))["Findings"][1]
    pieces = [cell for cell in row if letter in str(cell)]
    assert "".join(pieces) == letter * 70_000
    assert max(len(piece.encode("utf-16-le")) for piece in pieces) <= 2 * 32_767


@pytest.mark.parametrize(("strict", "failures"), [(False, 2), (True, 4)])
def test_junit_fails_what_the_exit_code_counts_and_passes_only_passes(strict, failures):
    results = [made_result(status, subject_name="<\x01") for status in ("pass", "warn", "not-verified", "fail")]
    results += [made_result(waiver=Waiver(reason="Coated", by="Lead", lapsed=lapsed)) for lapsed in (None, "Worse")]
    root = ElementTree.fromstring(junit_xml(Record(results=results), ENGLISH, strict=strict))
    assert [int(root.get(total)) for total in ("tests", "failures", "skipped")] == [6, failures, 5 - failures]
    cases = root.findall("testsuite/testcase")
    assert [len(case) for case in cases] == [0, 1, 1, 1, 1, 1] and len({case.get("name") for case in cases}) == 6
    assert "Waived by Lead" in cases[4].find("skipped").get("message")


def test_junit_of_a_review_that_checked_nothing_is_no_pass():
    root = ElementTree.fromstring(junit_xml(Record(), ENGLISH))
    assert (root.get("tests"), root.get("skipped")) == ("1", "1")


def test_junit_is_written_only_when_it_is_asked_for(tmp_path):
    command = ("check", beam_with_bar()[0].write(tmp_path / "m.ifc"), "--out", tmp_path, "--only", "cover")
    assert ifcrete(*command).exit_code == 1 and not (tmp_path / "junit.xml").exists()
    assert ifcrete(*command, "--junit").exit_code == 1
    assert "Cover is 5 mm" in ElementTree.parse(tmp_path / "junit.xml").find(".//failure").get("message")
