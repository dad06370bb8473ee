"""What the add-on writes into a live model, on the IfcOpenShell that Bonsai edits it with."""

import json
from functools import partial

import ifcopenshell
import ifcopenshell.api
import ifcopenshell.guid
import ifcopenshell.validate
import pytest
from commands import beam_with_bar
from ifcopenshell.util.element import get_pset
from ifcrete.plugin.addon.extension.property_sets import PropertySets
from ifcrete.plugin.addon.findings import review_for_panel
from ifcrete.plugin.reviewing import run_on, write_outputs

COVER = ("IfcReal", 40.0)


def live(path):
    model = ifcopenshell.open(path)
    return model, PropertySets(model, lambda command, **values: ifcopenshell.api.run(command, model, **values))


def values(element, name):
    return {key: value for key, value in (get_pset(element, name) or {}).items() if key != "id"}


def faults(model):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log)
    return [statement["message"] for statement in log.statements]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_the_live_model_gets_the_sets_of_the_checked_file_once_and_undoably(tmp_path, schema):
    run = run_on([beam_with_bar(schema=schema)[0].write(tmp_path / "beam.ifc")])
    write_outputs(run, tmp_path)
    results = json.loads(json.dumps(review_for_panel(run, [])["sets"]))
    model, sets = live(tmp_path / "beam.ifc")
    checked, before = ifcopenshell.open(tmp_path / "beam.checked.ifc"), sorted(map(str, model))
    model.begin_transaction()
    sets.write_results(results)
    once = len(list(model))
    sets.write_results(results)
    model.end_transaction()
    assert len(list(model)) == once and faults(model) == []
    for element in model.by_type("IfcElement"):
        written = values(element, "Ifcrete_Result")
        assert written == values(checked.by_guid(element.GlobalId), "Ifcrete_Result") and written["Status"] == "fail"
    model.undo()
    assert sorted(map(str, model)) == before


def test_an_element_that_is_no_longer_judged_loses_its_verdict(tmp_path):
    builder, beam, bar = beam_with_bar()
    model, sets = live(builder.write(tmp_path / "beam.ifc"))
    sets.write_results([([beam, bar], {"Status": ("IfcLabel", "pass")})])
    sets.write_results([([bar], {"Status": ("IfcLabel", "fail")})])
    assert [values(model.by_guid(each), "Ifcrete_Result") for each in (beam, bar)] == [{}, {"Status": "fail"}]


@pytest.mark.parametrize("relations", ["one for both", "one each"])
def test_an_input_changes_no_other_element_that_shared_the_set(tmp_path, relations):
    builder, *ids = beam_with_bar()
    model, sets = live(builder.write(tmp_path / "beam.ifc"))
    beam, bar = map(model.by_guid, ids)
    single = partial(model.create_entity, "IfcPropertySingleValue")
    earlier = [
        single(Name="Cover_mm", NominalValue=model.create_entity("IfcReal", 25.0)),
        single(Name="exposure", NominalValue=model.create_entity("IfcLabel", "XC3")),
    ]
    shared = model.create_entity("IfcPropertySet", ifcopenshell.guid.new(), None, "Ifcrete_Input", None, earlier)
    for related in [[beam, bar]] if relations == "one for both" else [[beam], [bar]]:
        model.create_entity("IfcRelDefinesByProperties", ifcopenshell.guid.new(), None, None, None, related, shared)

    sets.set_input([beam], "cover_mm", COVER)
    assert values(beam, "Ifcrete_Input") == sets.inputs_of(beam) == {"cover_mm": 40, "exposure": "XC3"}
    sets.set_input([beam], "exposure", None)
    sets.set_input([beam], "cover_mm", None)
    assert get_pset(beam, "Ifcrete_Input") is None and faults(model) == []
    assert values(bar, "Ifcrete_Input") == {"Cover_mm": 25, "exposure": "XC3"}


def test_a_set_that_is_listed_with_others_is_replaced_and_they_stay(tmp_path):
    builder, beam_id, _ = beam_with_bar()
    file = builder.write(tmp_path / "beam.ifc")
    plain = ifcopenshell.open(file)
    number, guid = plain.by_guid(beam_id).id(), ifcopenshell.guid.new
    listed = f"""#9001=IFCPROPERTYSINGLEVALUE('steel',$,IFCLABEL('B500B'),$);
#9002=IFCPROPERTYSET('{guid()}',$,'Ifcrete_Input',$,(#9001));
#9003=IFCPROPERTYSET('{guid()}',$,'Site',$,(#9001));
#9004=IFCRELDEFINESBYPROPERTIES('{guid()}',$,$,$,(#{number}),IFCPROPERTYSETDEFINITIONSET((#9002,#9003)));
"""
    file.write_text(file.read_text("ascii").replace("DATA;\n", f"DATA;\n{listed}"), "ascii")
    model, sets = live(file)
    beam = model.by_guid(beam_id)
    sets.set_input([beam], "cover_mm", COVER)
    assert values(beam, "Ifcrete_Input") == {"steel": "B500B", "cover_mm": 40}
    assert values(beam, "Site") == {"steel": "B500B"}


def test_the_next_review_uses_an_input_that_was_set(tmp_path):
    builder, beam, _ = beam_with_bar(cover=35)
    model, sets = live(builder.write(tmp_path / "beam.ifc"))
    sets.set_input([model.by_guid(beam)], "cover_mm", COVER)
    model.write(str(tmp_path / "saved.ifc"))
    before, after = (run_on([tmp_path / name], only=["cover"]).record for name in ("beam.ifc", "saved.ifc"))
    assert not before.failed() and [(r.status, r.demand) for r in after.results] == [("fail", 40)]
