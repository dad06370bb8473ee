"""Damaged input is refused with a message or reviewed, and a known failure never turns into a silent pass."""

import io
import math
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from ifcrete.checks.bonded.names import mortar_name, mortars_in
from ifcrete.checks.concrete import spelling
from ifcrete.checks.dowels import names
from ifcrete.checks.errors import BadValue, ReviewError
from ifcrete.ifc_bridge.reading import substances
from ifcrete.ifc_bridge.reading.model_file import open_file
from ifcrete.ifc_bridge.writing.checked_ifc import checked_ifc
from ifcrete.plugin.reviewing import run_on
from ifcrete.rules.forces.reading import read_forces
from ifcrete.rules.packs import installed_packs, vocabulary
from ifcrete.rules.project import load_project
from mutations import chances, damaged_step, garbled, scrambled, site

PROJECT = """profile = "en"
data = ["annex.toml"]
[defaults]
exposure = "XC1"
cover_mm = "25,5 mm"
[products]
"Dowel*" = "HSD-CRET 128"
[[assign]]
select = 'IfcBeam, Name=B1'
concrete = "C30/37"
joint_shear_kN = 50.5
[[waiver]]
check = "cover"
select = 'IfcSlab'
reason = "Coated"
by = "Site"
utilisation = 1.5
"""
DATA = """source = "Annex"
[annex]
gamma_c = 1.45
[annex.durability_cover_mm]
XC1 = [15, 15, 20, 25, 30, 35]
[[dowel]]
name = "Acme SD 25"
diameter_mm = 25
h_min_mm = 200
b_p_mm = 80
h_p_mm = 100
widths_mm = [20, 40]
resistance = [{ concrete = "C25/30", h_mm = 200, V_Rd_kN = [60, 50] }]
hangers = [{ h_mm = 200, diameter_mm = 10, count = 6 }]
"""
FORCES = [["element", "case", "state", "position_mm", "N_kN", "My_kNm"], ["B1", "A", "ultimate", 0, -12.5, 0]]
FORCES += [["B1", "A", "ultimate", 1500, -12.5, 900.25], ["B1", "B", "characteristic", 1500, 0, 600]]
NAMES = ("Бетон В25 W6 F150", "C 30/37 XC4+XF1", "B500B", "А500С", "HALFEN HSD-CRET 128 V", "FIS EM 390 S", "25,5 mm")
NAMES += ("Hilti X-HVB 125", "Lammi EMH-350", "N60 wide", "LC25/28", "HSD-D 20x300 + HSD-SV", "1.2e3", "yes")


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    path, built = tmp_path_factory.mktemp("sites") / "site.ifc", (site(), site("IFC2X3"), site(bars="mesh"))
    return [(model.write(path).read_text(encoding="utf-8"), beam, thin) for model, beam, thin, _ in built]


def is_flagged(record, *ids):
    doubts = {r.check for r in record.results if r.status != "pass" and set(ids) & set(r.elements)}
    # What is no longer an element, or no longer of a member's size, can only be told in a notice.
    is_gone = not set(ids) <= {element.id for element in record.elements}
    is_noticed = any(is_gone or set(ids) & set(notice.elements) for notice in record.notices)
    return is_noticed or bool(doubts & {"cover", "element-not-read", "bar-outside-concrete"})


def test_a_damaged_model_is_refused_or_its_thin_cover_is_still_flagged(sites, tmp_path):
    path, reviewed = tmp_path / "site.ifc", 0
    for seed, chance in chances(70):
        text, beam, thin = chance.choice(sites)
        path.write_text(damaged_step(text, chance), encoding="utf-8")
        try:
            run = run_on([path], only=() if seed % 25 == 24 else ["cover"])
        except ReviewError:
            continue
        reviewed += 1
        # A bar that has left the concrete is another rule's finding.
        assert is_flagged(run.record, beam, thin) or is_flagged(run_on([path]).record, beam, thin), seed
        checked = checked_ifc(run.models.files[0], run.record, run.language)
        assert checked.startswith(path.read_bytes().rpartition(b"ENDSEC")[0]), seed
    assert reviewed > seed / 2


def test_a_damaged_checked_model_loses_no_element_or_shape_when_its_results_are_replaced(sites, tmp_path):
    path, again = tmp_path / "site.ifc", tmp_path / "again.ifc"
    path.write_text(sites[0][0], encoding="utf-8")
    run = run_on([path], only=["cover"])
    text = checked_ifc(run.models.files[0], run.record, run.language).decode()
    for seed, chance in chances(25):
        path.write_text(damaged_step(text, chance), encoding="utf-8")
        try:
            run = run_on([path], only=["cover"])
        except ReviewError:
            continue
        again.write_bytes(checked_ifc(run.models.files[0], run.record, run.language))
        before, after = run.models.files[0].ifc, open_file(again).ifc
        own = [entity.id() for kind in ("IfcProduct", "IfcRepresentationItem") for entity in before.by_type(kind)]
        assert [after.by_id(number).is_a() for number in own] == [before.by_id(number).is_a() for number in own], seed


def test_a_damaged_name_or_value_is_read_or_refused():
    readers = [spelling.parse_concrete, spelling.parse_steel, spelling.parse_exposure, spelling.find_concrete]
    readers += [spelling.find_steel, spelling.find_exposure, names.dowel_named, names.pad_named, names.only_mentions]
    readers += [mortar_name, lambda text: mortars_in([text]), substances.material_says, substances.name_says]
    readers += [key.parse for key in vocabulary(installed_packs()).values()]
    for seed, chance in chances(100):
        text = garbled(chance.choice(NAMES), chance, NAMES)
        for read in readers:
            with suppress(BadValue):
                value = read(text)
                assert not isinstance(value, float) or math.isfinite(value), seed


def test_a_damaged_project_or_data_file_is_refused_or_the_thin_cover_is_still_flagged(sites, tmp_path):
    (text, beam, _), model, project = sites[0], tmp_path / "site.ifc", tmp_path / "project.toml"
    model.write_text(text, encoding="utf-8")
    for seed, chance in chances(150):
        files = {project: PROJECT, tmp_path / "annex.toml": DATA}
        spoilt = chance.choice(list(files))
        files[spoilt] = garbled(files[spoilt], chance, ("nan", "inf", "true", "1979-05-27", "1e400", "[]", "{}"))
        for path, content in files.items():
            path.write_text(content, encoding=chance.choice(("utf-8", "utf-8-sig", "utf-16")))
        try:
            load_project(project)
            record = run_on([model], project, ["cover"]).record
        except ReviewError:
            continue
        assert [r.status for r in record.results if r.subject == beam] in (["fail"], ["not-verified"]), seed


def test_damaged_forces_are_refused_or_read_as_finite_numbers(tmp_path):
    path, book, read = tmp_path / "forces", openpyxl.Workbook(), 0
    for row in FORCES:
        book.active.append(row)
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist() if "docProps" not in name}
    table = "".join(",".join(map(str, row)) + "\n" for row in FORCES)
    binary = (Path(__file__).parents[1] / "rules" / "forces" / "plain.xls").read_bytes()
    for seed, chance in chances(200):
        if seed % 4 == 0:
            spoilt = chance.choice(("xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"))
            with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
                for name, part in parts.items():
                    archive.writestr(name, garbled(part, chance) if name == spoilt else part)
            path.write_bytes(data.getvalue())
        elif seed % 4 == 1:
            path.write_bytes(scrambled(chance.choice((binary, table.encode("utf-16"))), chance))
        else:
            path.write_text(garbled(table.replace(",", chance.choice(",;\t")), chance), encoding="utf-8")
        with suppress(ReviewError):
            rows = read_forces([path], {"B1"}).rows
            assert len(rows) and all(map(math.isfinite, [*rows.column("N"), *rows.column("My")])), seed
            read += 1
    assert read > seed / 10


def test_damaged_forces_do_not_let_an_overloaded_beam_pass_unremarked(sites, tmp_path):
    (text, beam, _), model, path = sites[0], tmp_path / "site.ifc", tmp_path / "forces.csv"
    model.write_text(text, encoding="utf-8")
    # A slip may make one overload a harmless number, so the other is kept from it.
    table, kept = "element,case,position_mm,My_kNm\nB1,A,0,1\nB1,A,1500,900.25\nB1,A,3000,1\n", "\nB1,B,1400,800.25\n"
    failed = 0
    for seed, chance in chances(30):
        path.write_text(garbled(table, chance) + kept, encoding="utf-8")
        try:
            record = run_on([model], only=["rc-axial-bending", "forces-not-used"], forces=[path]).record
        except ReviewError:
            continue
        found = {r.status for r in record.results if beam in r.elements}
        failed += "fail" in found
        assert found - {"pass"} or any(notice.code.startswith("forces") for notice in record.notices), seed
    assert failed
