"""Through the command: a file saved in another way gives the same review, and a damaged one hides nothing."""

import json
import re
import unicodedata
import zipfile
from pathlib import Path

import pytest
from commands import beam_with_bar, ifcrete
from mutations import site

FORCES = Path(__file__).parents[1] / "rules" / "forces"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def text_of(model):
    return model.write(Path("built.ifc")).read_text(encoding="utf-8")


def checked(data, *options, name="site.ifc", only="cover"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)
    run = ifcrete("check", name, "--out", "out", "--only", only, *options)
    assert run.stderr == ""
    return json.loads(Path("out/results.json").read_bytes())


def statuses(record):
    """The worst of each subject."""
    order = ["pass", "not-verified", "warn", "fail"]
    results = sorted(record["results"], key=lambda result: order.index(result["status"]))
    return {result["subject"]: result["status"] for result in results}


def entry(record, element):
    return next(each for each in record["elements"] if each["id"] == element)


@pytest.mark.parametrize(
    ("material", "encoding", "stray"),
    [
        ("C 20/25", "utf-8-sig", b""),
        ("В25", "utf-8", b""),
        ("В25", "cp1251", b""),
        ("Бетон В25", "cp1251", b""),
        ("Бетон В25", "utf-8", b"St\xfctze"),
        ("Béton Ø12 C20/25", "cp1252", b""),
    ],
)
def test_a_class_is_read_in_any_encoding_from_a_path_in_cyrillic(material, encoding, stray):
    model, beam, _ = beam_with_bar(model_name="STRAY")
    text = text_of(model).replace("'C30/37'", f"'{material}'").replace("DATA;", "DATA; /* it's */")
    data = text.replace("\n", "\r\n").encode(encoding).replace(b"STRAY", stray)
    found = entry(checked(data, name="Мой проект/Модель 1.IFC"), beam)
    assert found["material"] == material and found["concrete"] in ("B25", "C20/25")
    assert Path("out/Модель 1.checked.ifc").read_bytes().startswith(data.rpartition(b"ENDSEC")[0])


@pytest.mark.parametrize("cover", ["45 mm", "45,0mm", "45 мм"])
def test_a_property_may_be_a_text_with_its_unit(cover):
    model, beam, _ = beam_with_bar(cover=30)
    model.properties(beam, "Ifcrete_Input", {"cover_mm": cover, "exposure": "xc1"})
    (result,) = checked(text_of(model))["results"]
    assert (result["status"], result["demand"]) == ("fail", 45)


@pytest.mark.parametrize(
    "pasted", [lambda text: text.replace(" ", "\xa0"), lambda text: unicodedata.normalize("NFD", text)]
)
def test_a_pasted_selector_finds_its_element(pasted):
    model, beam, _ = beam_with_bar(name="Träger 1")
    select = pasted('IfcBeam, Name="Träger 1"')
    Path("p.toml").write_text(f"[[assign]]\nselect = '{select}'\nexposure = 'xd3'", encoding="utf-16")
    assert entry(checked(text_of(model), "--config", "p.toml"), beam)["exposure"] == "XD3"


END = "(2940.,100.,15.)"
BAD_BARS = {
    **{number: (END, f"(2940.,{number},15.)") for number in ("NAN", "-1.#IND", "inf", "1.E999", "1.E300", "$", "'x'")},
    "a leg of a thousand kilometres": (END, "(1.E9,100.,15.)"),
    "no length": (END, "(60.,100.,15.)"),
    "next to no length": (END, "(60.1,100.,15.)"),
    "no radius": (",10.,$,$,$)", ",0.,$,$,$)"),
}


@pytest.mark.parametrize("fault", BAD_BARS)
def test_a_bad_bar_leaves_its_beam_not_verified_and_the_slab_reviewed(fault):
    model, beam, thin, slab = site()
    text, (old, new) = text_of(model), BAD_BARS[fault]
    assert text.count(old) == 1
    found = statuses(checked(text.replace(old, new)))
    assert (found[thin], found[beam], found[slab]) == ("not-verified", "not-verified", "pass")


def dangling(text, _):
    return re.sub(rf"#\d+=IFCCARTESIANPOINT\({re.escape(END)}\);", "", text)


def numbered_twice(text, _):
    return re.sub(rf"(#\d+=IFCCARTESIANPOINT\(){re.escape(END)}\);", r"\g<0>\n\1(2940.,100.,90.));", text)


def placed_on_itself(text, bar):
    return re.sub(rf"(#{bar.ObjectPlacement.id()})(=IFCLOCALPLACEMENT\()#\d+", r"\1\2\1", text)


def mapped_from_itself(text, bar):
    item = bar.Representation.Representations[0].Items[0]
    (disk,) = item.MappingSource.MappedRepresentation.Items
    return text.replace(f"(#{disk.id()}));", f"(#{disk.id()},#{item.id()}));")


@pytest.mark.parametrize("spoil", [dangling, numbered_twice, placed_on_itself, mapped_from_itself])
def test_a_beam_is_not_verified_and_does_not_fail_for_the_lack_of_a_damaged_bar(spoil):
    model, beam, thin, slab = site()
    record = checked(spoil(text_of(model), model.file.by_guid(thin)), "--only", "beam-min-steel")
    (blocked,) = [r for r in record["results"] if r["subject"] == beam and r["status"] != "pass"]
    assert blocked["status"] == "not-verified" and "could not be read" in blocked["message"]
    assert (entry(record, thin)["read"], statuses(record)[slab]) == (False, "pass")


def test_a_radius_that_is_no_number_gives_way_to_the_stated_diameter():
    model, beam, thin, _ = site()
    record = checked(text_of(model).replace(",10.,$,$,$)", ",NAN,$,$,$)"))
    assert (entry(record, thin)["diameter_mm"], statuses(record)[beam]) == (20, "fail")


def test_millimetres_that_are_declared_as_metres_pass_nothing():
    record = checked(text_of(site()[0]).replace(".MILLI.,.METRE.", "$,.METRE."))
    assert set(statuses(record).values()) == {"not-verified"}


def test_a_failing_member_that_shares_its_id_with_a_sound_one_still_fails():
    model, beam, _, slab = site()
    record = checked(text_of(model).replace(slab, beam))
    assert sorted(statuses(record).values()) == ["fail", "pass"]
    assert "duplicate-global-id" in [notice["code"] for notice in record["notices"]]


def test_an_element_that_a_damaged_result_set_lists_stays_in_the_checked_copy():
    checked(text_of(site()[0]))
    text = Path("out/site.checked.ifc").read_text(encoding="utf-8")
    listed = re.sub(r"('Ifcrete_Result',\$,\()", r"\1#9000,", text, count=1)
    checked(listed.replace("DATA;", "DATA;#9000=IFCMATERIAL('Kept',$,$);"))
    assert "'Kept'" in Path("out/site.checked.ifc").read_text(encoding="utf-8")


def test_an_xls_whose_sectors_form_a_loop_is_refused():
    text_of(site()[0])
    data = (FORCES / "plain.xls").read_bytes()
    # The header names the table of small sectors, where each entry is the number of the next.
    second = 512 * (1 + int.from_bytes(data[60:64], "little")) + 4
    Path("loop.xls").write_bytes(data[:second] + bytes(4) + data[second + 4 :])
    run = ifcrete("check", "built.ifc", "--out", "out", "--forces", "loop.xls")
    assert (run.exit_code, "is damaged" in run.stderr) == (2, True)


def ods(last_cell):
    """As LibreOffice writes it, but for the styles."""
    words = "".join(
        f'<table:table-cell office:value-type="string"><text:p>{word}</text:p></table:table-cell>'
        + "</table:table-row><table:table-row>" * (word == "My_kNm")
        for word in ("element", "N_kN", "My_kNm", "B1", "5")
    )
    spaces = " ".join(f'xmlns:{name}="{name}"' for name in ("office", "table", "text", "calcext"))
    rest = '<table:table-row table:number-rows-repeated="1048574"><table:table-cell/></table:table-row>'
    table = f'<table:table table:name="S"><table:table-row>{words}{last_cell}</table:table-row>{rest}</table:table>'
    with zipfile.ZipFile("forces.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr("content.xml", f"<office:document-content {spaces}>{table}</office:document-content>")
    return "forces.ods"


ERROR = 'office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#DIV/0!</text:p>'


@pytest.mark.parametrize(
    ("table", "refused"),
    [
        (lambda: FORCES / "with-errors.xls", True),
        (lambda: FORCES / "plain.xls", False),
        (lambda: ods(f'<table:table-cell table:formula="of:=1/0" {ERROR}</table:table-cell>'), True),
        (lambda: ods('<table:table-cell table:formula="of:=1+2"/>'), True),
        (lambda: ods('<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>'), False),
    ],
)
def test_an_error_in_an_xls_or_ods_cell_is_not_a_force_of_zero(table, refused):
    text_of(site()[0])
    run = ifcrete("check", "built.ifc", "--out", "out", "--only", "cover", "--forces", table())
    assert (run.exit_code, "under My_kNm is not a number" in run.stderr) == (2 if refused else 1, refused)
