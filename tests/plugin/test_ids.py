import re
from itertools import product

import ifcopenshell
import pytest
from commands import ifcrete
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.checks.concrete.spelling import find_concrete, find_exposure, find_steel
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin.ids_patterns import SPELLINGS, without
from ifcrete.rules.packs import installed_packs, vocabulary
from ifctester import ids
from joints import row, two_slabs
from reviewing import review

STANDARD = "Pset_ConcreteElementGeneral"


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    file = tmp_path_factory.mktemp("ids") / "ifcrete.ids"
    assert ifcrete("ids", "--out", file).exit_code == 0
    return file


@pytest.fixture(scope="module")
def document(written):
    return ids.open(written, validate=True)


def objections(document, path):
    """Pairs of the key that a specification is named after and an element that fails it."""
    file = ifcopenshell.open(path)
    document.validate(file, should_filter_version=True)
    return {(spec.name.split(":")[0], e.GlobalId) for spec in document.specifications for e in spec.failed_entities}


def test_the_ids_is_valid_and_lists_every_key(written):
    ids.get_schema().validate(written)
    text = written.read_text("utf-8")
    assert [name for name in vocabulary(installed_packs()) if f">{name}<" not in text] == []


def test_the_ids_is_not_written_over_a_model(tmp_path):
    (tmp_path / "model.ifc").write_text("ISO-10303-21;", encoding="utf-8")
    assert ifcrete("ids", "--out", tmp_path / "model.ifc").exit_code == 2
    assert (tmp_path / "model.ifc").read_text("utf-8") == "ISO-10303-21;"


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "mm"), ("IFC4", "m"), ("IFC4X3", "mm")])
def test_ifctester_objects_to_just_the_members_whose_classes_the_review_lacks(document, tmp_path, schema, unit):
    model, places = ModelBuilder(schema=schema, unit=unit), (None, "material", "standard", "input")
    besides = ({}, {"input": {"cover_mm": 20.0}}, {"input": {"bond": "good"}, "standard": {"ConcreteCover": 25.0}})
    for n, (concrete, exposure, beside) in enumerate(product(places, places, besides)):
        sets = {place: dict(beside.get(place, {})) for place in places}
        sets[concrete]["StrengthClass" if concrete == "standard" else "concrete"] = "C25/30"
        sets[exposure]["ExposureClass" if exposure == "standard" else "exposure"] = "XC3"
        material = " ".join(["Beton", *sets["material"].values()])
        details = {"material": material, "inputs": sets["input"], "properties": {STANDARD: sets["standard"]}}
        model.box("IfcBeam", f"B{n + 10}", (0, 1000 * n, 0), (3000, 1000 * n + 300, 500), **details)
    model.box("IfcBeam", "Steel", (0, -1000, 0), (3000, -800, 300), material="S355", inputs={"line_load_kN_per_m": 9})
    path = model.write(tmp_path / "beams.ifc")
    record = review(path, only="concrete-class-exposure")
    missing = {(key, found.subject) for found in record.results for key in found.missing}
    assert len(missing) == 2 * 4 * 3
    assert objections(document, path) == missing


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_ifctester_objects_to_just_the_bars_whose_steel_the_review_lacks(document, tmp_path, schema):
    model, hosts = ModelBuilder(schema=schema), {}
    ways = [
        {"material": "Reinforcing steel"},
        {"material": "Reinforcing steel", "inputs": {"bar_stress_MPa": 300.0}},
        {"material": "Reinforcing steel", "inputs": {"bond": "good"}},
        {"material": "Reinforcing steel", "inputs": {"steel": "B500B", "bond": "good"}},
        {"material": "Reinforcing steel", "attributes": {"SteelGrade": "B500B"}},
        {"material": None, "name": "Rebar Bar:12 CA-50"},
        {"material": "Арматура А500С"},
    ]
    for n, way in enumerate(ways):
        y = 1000 * n
        beam = model.box("IfcBeam", f"B{n}", (0, y, 0), (3000, y + 300, 500), material="C30/37 XC1")
        hosts[beam] = model.bar([(60, y + 150, 50), (2940, y + 150, 50)], 16, **way)
    path = model.write(tmp_path / "bars.ifc")
    missing = {("steel", hosts[found.subject]) for found in review(path).results if "steel" in found.missing}
    assert len(missing) == 3
    assert objections(document, path) == missing


@pytest.mark.parametrize(
    "inputs",
    [{}, {"joint_shear_kN": 90.0}, {"joint_design_width_mm": 30}, {"joint_opening_mm": 0, "dowel_shear_kN": 40}],
)
def test_ifctester_and_the_review_agree_on_what_a_joint_lacks(document, tmp_path, inputs):
    model = two_slabs(length=2000, material="C30/37 XC1")
    row(model, (500, 1500), inputs=inputs)
    path = model.write(tmp_path / "joint.ifc")
    missing = {key for found in review(path, only="dowel-resistance", cover_mm=20).results for key in found.missing}
    assert {key for key, _ in objections(document, path)} == missing


def block_wall(model, inputs):
    model.box("IfcWall", "W1", (0, 0, 0), (4000, 350, 2600), material="Lammi EMH-350", inputs=inputs)


def composite_beam(model, inputs):
    half = [(75, 0), (75, 11), (4, 11), (4, 289), (75, 289), (75, 300)]
    profile = [*half, *((-x, y) for x, y in reversed(half))]
    inputs = {"connector_type": "X-HVB 125", "connector_spacing_mm": 200, **inputs}
    model.prism("IfcBeam", "B1", profile, 6000, (0, 0, 0), (1, 0, 0), (0, 1, 0), material="S355", inputs=inputs)
    model.box("IfcSlab", "S1", (0, -1500, 300), (6000, 1500, 450), material="C30/37 XC1")


def bonded_bar(model, inputs):
    model.box("IfcSlab", "Old", (0, 0, 0), (2000, 2000, 250), material="C30/37 XC1", inputs={"existing": True})
    model.box("IfcSlab", "New", (2000, 0, 0), (4000, 2000, 250), material="C30/37 XC1")
    model.bar([(1700, 1000, 125), (3000, 1000, 125)], 12, inputs={"mortar": "FIS EM", **inputs})


@pytest.mark.parametrize(
    ("build", "check", "inputs"),
    [
        (block_wall, "block-axial-wind", {"axial_kN_per_m": 40, "wind_kN_per_m2": 0.5}),
        (composite_beam, "composite-moment", {"line_load_kN_per_m": 20}),
        (bonded_bar, "bonded-curing", {"concrete_temperature_C": 15}),
    ],
)
def test_ifctester_and_the_review_agree_on_what_each_system_lacks(document, tmp_path, build, check, inputs):
    for stated in ({}, inputs):
        build(model := ModelBuilder(), stated)
        path = model.write(tmp_path / "system.ifc")
        missing = {key for found in review(path, only=check).results for key in found.missing}
        assert {key for key, _ in objections(document, path)} == missing == inputs.keys() - stated.keys()


def test_a_value_that_the_review_cannot_read_and_a_member_of_no_material_fail_the_ids(document, tmp_path):
    model = ModelBuilder()
    odd = model.box("IfcBeam", "B1", (0, 0, 0), (3000, 300, 500), inputs={"exposure": "XC7"})
    bare = model.box("IfcBeam", "B2", (0, 900, 0), (3000, 1200, 500), material=None)
    model.box("IfcBeam", "B3", (0, 1900, 0), (3000, 2200, 500), inputs={"exposure": "xc1", "slab_use": "Moving loads"})
    path = model.write(tmp_path / "odd.ifc")
    lacking = {found.subject for found in review(path, only="concrete-class-exposure").results if found.missing}
    assert {element for _, element in objections(document, path)} == lacking == {odd, bare}


def test_a_category_hides_no_class_and_a_member_needs_no_name(document, tmp_path):
    model = ModelBuilder()
    quantities = {"Qto_BeamBaseQuantities": {"Length": 3000.0}}
    model.box("IfcBeam", "B1", (0, 0, 0), (3000, 300, 500), material="C30/37 XC1", properties=quantities)
    model.file.by_type("IfcMaterial")[0].Category = "CONCRETE"
    measured = model.box("IfcBeam", "B2", (0, 900, 0), (3000, 1200, 500), material="Beton XC1", properties=quantities)
    unnamed = model.box("IfcBeam", "", (0, 1900, 0), (3000, 2200, 500), material="C30/37")
    assert objections(document, model.write(tmp_path / "a.ifc")) == {("concrete", measured), ("exposure", unnamed)}


def test_a_size_in_a_members_name_is_not_taken_for_its_exposure(document, tmp_path):
    model = ModelBuilder()
    for n, name in enumerate(("Beam:20x35cm:467", "B 300X500", "Box 2", "20x35 C30/37 XC3", "C30/37 X0")):
        model.box("IfcBeam", name, (0, 900 * n, 0), (3000, 900 * n + 300, 500), material="Concrete")
    path = model.write(tmp_path / "sizes.ifc")
    missing = {(key, r.subject) for r in review(path, only="concrete-class-exposure").results for key in r.missing}
    assert objections(document, path) == missing and len(missing) == 2 * 3


NAMES = [
    *("Бетон C20/25", "concrete_prefab_C45_55", "CONCRETE/C45/55", "HA-25, Yc=1.5", "B25", "C-30", "Бетон В22,5"),
    *("Concrete 4000 psi", "Concreto - Moldado in loco", "Beton NPK G", "Concrete 200", "XC4, XD3", "X0", "Beton"),
    *("B500B", "FeB500", "А500С", "A-III", "Grade 60", "HRB400", "S500", "Rebar Bar:16:123456", "Ø12", "S355"),
]


@pytest.mark.parametrize(
    ("spelling", "find"), [*zip(SPELLINGS, (find_concrete, find_exposure, find_steel), strict=True)]
)
def test_the_patterns_find_a_class_in_the_names_in_which_the_reader_does(spelling, find):
    stating = [name for name in NAMES if find(name)]
    assert [name for name in NAMES if re.fullmatch(spelling.stated, name)] == stating
    silent = [without(*code, plain_words=False) for code in spelling.in_material]
    assert [name for name in stating if all(re.fullmatch(pattern, name) for pattern in silent)] == []


@settings(max_examples=300)
@given(st.text("Cc -1x", max_size=8), st.integers(1, 3))
def test_a_pattern_without_a_code_matches_just_the_texts_that_lack_it(text, times):
    lacks = not re.search(f"[Cc][ -]?[0-9]{{{times}}}", text)
    assert bool(re.fullmatch(without("Cc", r" \-", "0-9", times), text)) == lacks
    assert bool(re.fullmatch(without("Cc", r" \-", "0-9", 1, False), text)) == (not re.search("[Cc][ -][0-9]", text))
