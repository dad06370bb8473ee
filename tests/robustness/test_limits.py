"""Small files that would take all memory or time. One process, under a cap on both, must get through all of them."""

import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from ifcrete.ifc_bridge import limits
from mutations import site

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it caps the memory with setrlimit")

CAPPED = """
import json, os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (1500 << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from ifcrete.plugin import ReviewError, review
for name, given in json.load(sys.stdin).items():
    try:
        record = review(only="cover", **given)
        said = [each.reason for each in record.elements if not each.read] + [each.status for each in record.results]
    except ReviewError as error:
        said = ["refused", str(error)]
    print(json.dumps([name, said]), flush=True)
"""
ODS = """<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x"><office:body><office:spreadsheet>
<table:table table:name="S">{}</table:table></office:spreadsheet></office:body></office:document-content>"""


def nested(model, items, levels, copies, step=0):
    for level in range(levels):
        items = model.mapped(items, [(0, n * step * (level + 1), 0) for n in range(copies)])
    return items


def bars(model, levels, copies, step=0, elements=1, curve=None):
    disk = model.file.createIfcSweptDiskSolid(curve or model.shapes.polyline([(0, 0, 900), (900, 0, 900)]), 6.0)
    items = nested(model, [disk], levels, copies, step)
    for _ in range(elements):
        model.element("IfcReinforcingBar", "X", items)


def column(model, shaped):
    box = model.shapes.box((0, 0, 900), (300, 300, 3000))
    return model.file.by_guid(model.element("IfcColumn", "X", shaped(box), material="C30/37"))


def booleans(model, times, second):
    def shaped(box):
        item = box
        for _ in range(times):
            item = model.file.createIfcBooleanResult("UNION", item, second(item, box))
        return [item]

    column(model, shaped)


def placements(model):
    element, axes = column(model, lambda box: [box]), model.shapes.axes()
    for _ in range(limits.SHAPE_DEPTH + 1):
        element.ObjectPlacement = model.file.createIfcLocalPlacement(element.ObjectPlacement, axes)


def wholes(model):
    whole = model.element("IfcElementAssembly", "A")
    for _ in range(limits.NESTING + 1):
        whole = model.element("IfcElementAssembly", "A", parent=whole)


def curves(model):
    curve = model.shapes.polyline([(0, 0, 0), (100, 0, 0), (0, 0, 0)])
    for _ in range(8):
        segment = model.file.createIfcCompositeCurveSegment("CONTINUOUS", True, curve)
        curve = model.file.createIfcCompositeCurve([segment] * 20, False)
    bars(model, 0, 0, curve=curve)


def meshes(model):
    sizes = {"MeshLength": 3e4, "MeshWidth": 3e4, "LongitudinalBarSpacing": 25.0, "TransverseBarSpacing": 25.0}
    for _ in range(500):
        model.element("IfcReinforcingMesh", "M", attributes=sizes)


# What is added to the site, and the words that say why it is not read.
ELEMENTS = {
    "a billion mapped bars": (lambda model: bars(model, 9, 10), "more than 200000 solids"),
    "deep mapping": (lambda model: bars(model, 18, 1), "more than 16 deep"),
    "bars in one place": (lambda model: bars(model, 2, 20), "200 times in one place"),
    "mapped boxes": (lambda model: column(model, lambda box: nested(model, [box], 2, 101)), "more than 10000 solids"),
    "deep booleans": (lambda model: booleans(model, 1001, lambda _, box: box), "nested too deep"),
    "doubling booleans": (lambda model: booleans(model, 40, lambda item, _: item), "too many parts"),
    "deep placements": (placements, "nested too deep"),
    "curves of curves": (curves, "too many parts"),
    "a vast slab": (lambda model: model.box("IfcSlab", "X", (0, 9e3, 0), (1e9, 1e9, 200)), "absurd"),
    "a vast pile": (lambda model: model.prism("IfcPile", "X", 1e10, 3000), "absurd"),
    "an endless bar": (lambda model: model.bar([(0, 0, 900), (1e9, 0, 900)], 12), "absurd"),
}
MODELS = {
    "mapped boxes in all": (
        lambda model: bars(model, 2, 400, 500, elements=300),
        "expands to more than 2000000 solids",
    ),
    "chords": (
        lambda model: bars(model, 2, 100, 500, curve=model.file.createIfcCircle(model.shapes.axes(), 1e7)),
        "30000000 legs and chords",
    ),
    "wires": (meshes, "1000000 wires"),
    "deep wholes": (wholes, "nested more than 100 deep"),
}


def sparse(size):
    def write(path, _):
        with path.open("wb") as file:
            file.truncate(size + 1)

    return write


def zipped(path, **parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=9) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def workbook(path, changed=lambda sheet: sheet, **more):
    book = openpyxl.Workbook()
    for row in (["element", "position_mm", "My_kNm"], ["B1", 0, 5]):
        book.active.append(row)
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    zipped(path, **{name: changed(part) if "worksheets/" in name else part for name, part in parts.items()}, **more)


def repeated(rows, columns, content):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="string">{content}'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-cell></table:table-row>'
    return lambda path, _: zipped(path, **{"content.xml": ODS.format(row)})


def text(content):
    return lambda path, _: path.write_text(content, encoding="utf-8")


def with_line(line):
    return lambda path, model: path.write_text(model.replace("DATA;", f"DATA;{line}"), encoding="utf-8")


FAR_CELL = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
FILES = {
    "large.ifc": (sparse(limits.MODEL_SIZE), "larger than 2000 MB"),
    "large.csv": (sparse(limits.TABLE_SIZE), "larger than 500 MB"),
    "large.toml": (sparse(limits.PROJECT_SIZE), "larger than 10 MB"),
    "bomb.ifczip": (lambda path, _: zipped(path, **{"a.ifc": bytes(51_000_000)}), "more than 200 times"),
    "bomb.xlsx": (lambda path, _: workbook(path, filler=bytes(51_000_000)), "more than 200 times"),
    "brackets.ifc": (with_line(f"#9999=IFCPOLYLINE({'(1,' * 100_000}1{')' * 100_000});"), "more than 100 deep"),
    "comments.ifc": (with_line("/* " * 300_000), "never closed"),
    "arrays.toml": (text(f"a = {'[' * 5000}{']' * 5000}"), "more than 100 deep"),
    "tables.toml": (text(f"[defaults]\ncover_mm = {'{a=' * 150}1{'}' * 150}"), "more than 100 deep"),
    "dots.toml": (text(f"{'a.' * 200_000}a = 1"), "more than 100 deep"),
    "digits.toml": (text(f"[defaults]\ncover_mm = {'9' * 5000}"), "not valid TOML"),
    "commas.csv": (text("element,My_kNm\n" + ("," * 999 + "\n") * 20_001), "20 million cells"),
    "far.xlsx": (lambda path, _: workbook(path, lambda s: s.replace("</sheetData>", FAR_CELL)), "20 million cells"),
    "entity.xlsx": (lambda path, _: workbook(path, lambda s: f'<!DOCTYPE a [<!ENTITY b "c">]>{s}'), "DOCTYPE"),
    "repeats.ods": (repeated(1_000_000, 16_000, "<text:p>1</text:p>"), "20 million cells"),
    "spaces.ods": (repeated(1, 1, '<text:p><text:s text:c="2000000000"/></text:p>'), "20 million cells"),
}
OPTIONS = {".toml": "config", ".csv": "forces", ".xlsx": "forces", ".ods": "forces"}


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder, cases = tmp_path_factory.mktemp("limits"), {}
    sound = site()[0].write(folder / "site.ifc")
    for name, (spoil, _) in (ELEMENTS | MODELS).items():
        spoil(model := site()[0])
        cases[name] = {"models": str(model.write(folder / f"{name}.ifc"))}
    declared = lambda path, _: workbook(path, lambda sheet: sheet.replace("A1:C2", "A1:XFD1048576"))  # noqa: E731
    for name, (write, _) in (FILES | {"declared.xlsx": (declared, "")}).items():
        write(folder / name, sound.read_text(encoding="utf-8"))
        cases[name] = {"models": str(sound), OPTIONS.get(Path(name).suffix, "models"): str(folder / name)}
    run = subprocess.run([sys.executable, "-c", CAPPED], input=json.dumps(cases), capture_output=True, text=True)
    for name in ("large.ifc", "large.csv", "commas.csv"):
        (folder / name).unlink()
    assert (run.returncode, run.stderr) == (0, ""), run.stdout[-300:]
    return dict(map(json.loads, run.stdout.splitlines()))


@pytest.mark.parametrize("name", ELEMENTS)
def test_an_element_past_a_limit_is_not_verified_and_the_rest_is_reviewed(said, name):
    assert ELEMENTS[name][1] in said[name][0] and {"fail", "not-verified"} <= set(said[name])


@pytest.mark.parametrize("name", MODELS | FILES)
def test_a_file_past_a_limit_is_refused_with_the_cause(said, name):
    assert said[name][0] == "refused" and (MODELS | FILES)[name][1] in said[name][1]


def test_a_sheet_that_only_declares_a_vast_size_is_read(said):
    assert "fail" in said["declared.xlsx"]


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = {int(number.replace(",", "")) for number in re.findall(r"\d[\d,]*", page)}
    for name, value in vars(limits).items():
        if isinstance(value, int | float) and name != "MB":
            scale = 1e6 if name.endswith(("SIZE", "FREELY")) else 1000 if name.endswith(("BODY", "LEG")) else 1
            assert value / scale in stated, name
