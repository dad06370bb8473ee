import io
import re
import zipfile

import pytest
from ifcrete.checks.errors import ReviewError
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.ifc_bridge.reading import model_file
from ifcrete.ifc_bridge.reading.models import open_models


def slab_bytes(tmp_path, schema="IFC4"):
    model = ModelBuilder(schema=schema)
    model.box("IfcSlab", "NAME", (0, 0, 0), (3000, 2000, 200))
    model.bar([(30, 30, 30), (1000, 30, 30)], 12)
    return model.write(tmp_path / "built.ifc").read_bytes()


def opened_bytes(tmp_path, data, name="model.ifc"):
    (tmp_path / name).write_bytes(data)
    return open_models([tmp_path / name])


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name.replace("_", "."), data)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b" \n", "is empty"),
        (lambda data: data[: len(data) // 2], "is cut off"),
        (lambda data: b"%PDF-1.7", "is not an IFC file"),
        (lambda data: b'<?xml version="1.0"?><ifcXML/>', "is ifcXML"),
        (lambda data: data.decode().encode("utf-16"), "UTF-16"),
        (lambda data: zipped(a_ifc=data)[:200], "zip archive"),
        (lambda data: zipped(a_txt=data), "no IFC file in it"),
        (lambda data: zipped(a_ifc=data, b_ifc=data), "several IFC files"),
        (lambda data: data.replace(b"'IFC4'", b"'AUTOMOTIVE_DESIGN'"), "AUTOMOTIVE_DESIGN"),
        (lambda data: data.replace(b".LENGTHUNIT.", b".MASSUNIT."), "no length unit"),
    ],
)
def test_a_file_that_cannot_be_reviewed_is_refused_by_name_and_cause(tmp_path, spoil, cause):
    with pytest.raises(ReviewError, match=f"model.ifc .*{cause}"):
        opened_bytes(tmp_path, spoil(slab_bytes(tmp_path)))


def test_a_missing_file_a_folder_and_a_file_given_twice_are_refused(tmp_path):
    slab_bytes(tmp_path)
    for paths, cause in (
        ([tmp_path / "none.ifc"], "does not exist"),
        ([tmp_path], "is a folder"),
        ([tmp_path / "built.ifc"] * 2, "give it once"),
    ):
        with pytest.raises(ReviewError, match=cause):
            open_models(paths)


@pytest.mark.parametrize(
    ("schema", "header"),
    [
        *(("IFC4X3_ADD2", header) for header in ("IFC4X3", "IFC4X3_RC4", "IFC4X3_ADD1", "IFC4X3_TC1")),
        *(("IFC4", header) for header in ("IFC4X1", "IFC4X2", "Ifc4")),
        ("IFC2X3", "IFC2X2_FINAL"),
    ],
)
def test_a_refused_header_is_rewritten_in_memory_only(tmp_path, schema, header):
    data = slab_bytes(tmp_path, schema).replace(f"'{schema}'".encode(), f"'{header}'".encode())
    models = opened_bytes(tmp_path, data)
    assert (models.files[0].schema, models.files[0].data) == (header, data)
    assert models.structure().members[0].solid.volume == pytest.approx(1.2e9)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Schöck 板 😀", "utf-8"),
        ("Плита", "utf-8-sig"),
        ("Плита П-1", "cp1251"),
        ("Stütze é", "cp1252"),
        ("a/*b*/", "ascii"),
    ],
)
def test_raw_letters_comments_and_windows_line_ends_are_read(tmp_path, name, encoding):
    text = slab_bytes(tmp_path).decode().replace("NAME'", f"{name}'").replace("DATA;", "DATA;/* it's #1=X(); */")
    models = opened_bytes(tmp_path, text.replace("\n", "\r\n").encode(encoding), "Модель.IFC")
    structure = models.structure()
    assert (structure.members[0].element.name, structure.remarks) == (name, ())


def test_a_zip_gives_the_bytes_of_its_model_and_is_not_needed_again(tmp_path):
    data = slab_bytes(tmp_path)
    models = opened_bytes(tmp_path, zipped(a_IFC=data, b_txt=b"notes"), "model.ifczip")
    (tmp_path / "model.ifczip").unlink()
    assert models.files[0].data == data
    assert len(models.structure().bars) == 1


def test_a_bar_that_the_parser_drops_is_unread(tmp_path):
    data = slab_bytes(tmp_path).replace(b"IFCREINFORCINGBAR(", b"IFCREINFORCINGBARS(")
    structure = opened_bytes(tmp_path, data).structure()
    assert [unread.kind for unread in structure.unread] == ["rebar"]
    assert [remark.code for remark in structure.remarks] == ["parser-log"]
    assert len(structure.members) == 1


@pytest.mark.parametrize(
    ("pattern", "replacement", "kind"),
    [
        (rb"(IFCSWEPTDISKSOLID\(#)", rb"\g<1>999", "rebar"),
        (rb"\(1000\.,30\.,30\.\)", rb"(1.E300,30.,30.)", "rebar"),
        (rb"\(1000\.,30\.,30\.\)", rb"(30.,30.,30.)", "rebar"),
        (rb"#\d+=IFCCARTESIANPOINT\(\(3000\.,2000\.\)\);", rb"", "slab"),
        (rb"(#\d+)(=IFCEXTRUDEDAREASOLID\().*", rb"\1=IFCBOOLEANRESULT(.DIFFERENCE.,\1,\1);", "slab"),
        (rb"(#\d+)(=IFCEXTRUDEDAREASOLID\()#\d+", rb"\1\2#1", "slab"),
    ],
)
def test_one_damaged_element_is_unread_and_the_rest_is_read(tmp_path, pattern, replacement, kind):
    data, count = re.subn(pattern, replacement, slab_bytes(tmp_path))
    structure = opened_bytes(tmp_path, data).structure()
    assert count == 1
    assert [unread.kind for unread in structure.unread] == [kind]
    assert len(structure.members) + len(structure.bars) == 1


@pytest.mark.parametrize("fault", [(b"", b""), (b"IFCSLAB(", b"IFCSLOB("), (b"((#", b"((#999"), (b"DATA;", b"DATA(;")])
def test_a_large_file_is_parsed_as_a_small_one_is(tmp_path, monkeypatch, fault):
    data, outcomes = slab_bytes(tmp_path).replace(*fault, 1), []
    for large in (0, len(data) * 2):
        monkeypatch.setattr(model_file, "_LARGE", large)
        try:
            (file,) = opened_bytes(tmp_path, data).files
            outcomes.append((file.ifc.to_string(), file.remarks, file.dropped, file.damaged))
        except ReviewError as error:
            outcomes.append(str(error))
    assert outcomes[0] == outcomes[1]
