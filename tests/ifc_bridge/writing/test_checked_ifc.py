import re
import uuid

import ifcopenshell
import ifcopenshell.guid
import ifcopenshell.validate
import pytest
from commands import beam_with_bar, made_result
from hypothesis import given
from hypothesis import strategies as st
from ifcopenshell.util.element import get_pset
from ifcrete.checks.record import Record
from ifcrete.checks.text import ENGLISH
from ifcrete.ifc_bridge.reading.models import open_models
from ifcrete.ifc_bridge.writing.checked_ifc import checked_ifc
from ifcrete.ifc_bridge.writing.step_editing import step_string


@pytest.fixture
def check(tmp_path):
    def checked(data, *results, **fields):
        (tmp_path / "in.ifc").write_bytes(data)
        return checked_ifc(open_models([tmp_path / "in.ifc"]).files[0], Record(results=results, **fields), ENGLISH)

    return checked


@pytest.fixture
def beam(tmp_path):
    model, beam, _ = beam_with_bar()
    return model.write(tmp_path / "beam.ifc").read_bytes(), beam


def parsed(data):
    return ifcopenshell.file.from_string(data.decode("latin-1"))


def result_set(data, element):
    file = parsed(data)
    return get_pset(file.by_guid(element), "Ifcrete_Result")


def violations(data):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(parsed(data), log)
    return [statement["message"] for statement in log.statements]


def added(before, after):
    """What stands between the original's two halves, which must be intact."""
    cut = before.index(b"ENDSEC;", before.index(b"#1="))
    assert after.startswith(before[:cut]) and after.endswith(before[cut:])
    return after[cut : len(after) - len(before) + cut]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_each_judged_element_gets_one_valid_set_with_its_worst_result(tmp_path, check, schema):
    model, beam, bar = beam_with_bar(schema=schema)
    other = model.box("IfcColumn", "C1", (0, 0, -900), (300, 300, 0))
    data = model.write(tmp_path / "m.ifc").read_bytes()
    after = check(
        data,
        made_result("pass", (beam,), "anchorage", utilisation=0.99),
        made_result("fail", (beam,), "laps", utilisation=1.1),
        made_result("fail", (beam,), "cover", utilisation=2.0, message="Балка 'B\\1': 5 mm."),
        made_result("not-verified", (beam, bar), "bends"),
        made_result("pass", (bar,), "spacing", utilisation=1e-7),
    )
    assert result_set(after, beam) | {"id": 0} == {
        "id": 0,
        "Status": "fail",
        "Utilisation": 2.0,
        "GoverningCheck": "cover",
        "Summary": "2 failed, 1 not verified, 1 passed. Балка 'B\\1': 5 mm.",
    }
    assert result_set(after, bar)["Status"] == "not-verified" and "Utilisation" not in result_set(after, bar)
    assert result_set(after, other) is None
    assert added(data, after).isascii()
    assert violations(after) == violations(data)


def test_without_results_the_copy_is_the_input(check, beam):
    assert check(beam[0]) == beam[0]


def test_a_tiny_utilisation_is_a_step_real_and_a_partial_review_says_so(check, beam):
    after = check(beam[0], made_result("pass", (beam[1],), utilisation=1e-7), only=("cover",))
    assert b"IFCREAL(1.E-07)" in after
    assert result_set(after, beam[1])["Summary"].startswith("Only these checks were run: cover.")


def test_comments_strings_line_ends_and_dropped_entities_do_not_mislead(check, beam):
    data = beam[0].replace(b"'B1'", b"'it''s /* ENDSEC; #77777777 \xe4'")
    extra = b"/* don't ENDSEC; */\n#9000=IFCNOSUCHTHING(#9500);\nENDSEC;\n/* ENDSEC; */\nEND-ISO"
    data = re.sub(rb"ENDSEC;\s*END-ISO", extra, data).replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
    after = check(data, made_result("fail", (beam[1],)))
    head, tail = data.split(b"(#9500);\r\n")
    assert after.startswith(head + b"(#9500);\r\n#9501=IFCPROPERTYSINGLEVALUE(") and after.endswith(b";\r\n" + tail)
    assert after.count(b"\n") == after.count(b"\r\n")


def test_a_file_on_one_line_is_checked_and_checked_again(check, beam):
    data, failure = re.sub(rb"\r?\n", b"", beam[0]), made_result("fail", (beam[1],))
    once = check(data, failure)
    assert result_set(once, beam[1])["Status"] == "fail"
    assert check(once, failure) == once


def test_checking_a_checked_file_replaces_the_sets(check, beam):
    data, element = beam
    failed = check(data, made_result("fail", (element,), message="a;b #1=c ENDSEC;"))
    assert check(failed, made_result("pass", (element,))) == check(data, made_result("pass", (element,)))
    assert check(failed) == data


def test_sets_are_replaced_after_another_program_shared_their_parts(check, beam):
    data, element = beam
    file = parsed(check(data, made_result("fail", (element,))))
    ours = next(found for found in file.by_type("IfcPropertySet") if found.Name == "Ifcrete_Result")
    theirs = file.createIfcPropertySet(ifcopenshell.guid.new(), None, "Theirs", None, ours.HasProperties[:1])
    kind = file.createIfcBeamType(ifcopenshell.guid.new(), None, "T", HasPropertySets=[ours, theirs])
    kind.PredefinedType = "BEAM"
    after = check(file.to_string().encode(), made_result("pass", (element,)))
    again = parsed(after)
    assert [found.Name for found in again.by_type("IfcPropertySet")] == ["Theirs", "Ifcrete_Result"]
    assert again.by_id(theirs.id()).HasProperties[0].NominalValue[0] == "fail"
    assert [found.Name for found in again.by_id(kind.id()).HasPropertySets] == ["Theirs"]
    assert result_set(after, element)["Status"] == "pass"
    assert violations(after) == []


def test_a_set_that_shares_its_relation_with_another_is_taken_out_of_it(check, beam):
    data, element = beam
    once = check(data, made_result("fail", (element,)))
    theirs = b"#8000=IFCPROPERTYSINGLEVALUE('A',$,$,$);#8001=IFCPROPERTYSET('0123456789012345678901',$,'T',$,(#8000));"
    shared = re.sub(rb",(#\d+)\);\s*ENDSEC", rb",IFCPROPERTYSETDEFINITIONSET((\1,#8001)));" + theirs + b"ENDSEC", once)
    after = check(shared)
    assert b"IFCPROPERTYSETDEFINITIONSET((#8001))" in after and b"Ifcrete_Result" not in after


def test_an_ifc2x3_file_without_owner_history_gets_one_once(tmp_path, check):
    model, beam, _ = beam_with_bar(schema="IFC2X3")
    model.write(tmp_path / "m.ifc")
    model.file.remove(model.file.by_type("IfcOwnerHistory")[0])
    data, failure = model.file.to_string().encode(), made_result("fail", (beam,))
    after = check(data, failure)
    assert len(violations(after)) == len(violations(data))
    assert check(after, failure) == after


@given(st.text(st.characters(exclude_categories=["Cc", "Cs"]), max_size=30))
def test_any_text_survives_the_step_encoding(text):
    file = ifcopenshell.file(schema="IFC4")
    file.createIfcMaterial("here")
    again = ifcopenshell.file.from_string(file.to_string().replace("'here'", step_string(text)))
    assert again.by_id(1).Name == text


def test_a_result_set_has_the_same_global_id_in_every_review(check, beam):
    data, element = beam
    namespace = uuid.uuid5(uuid.NAMESPACE_OID, "Ifcrete_Result")
    expected = ifcopenshell.guid.compress(uuid.uuid5(namespace, f"set/{element}").hex)
    assert f"IFCPROPERTYSET('{expected}'".encode() in check(data, made_result(elements=(element,)))
