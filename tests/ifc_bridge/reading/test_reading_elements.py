import pytest
from ifcrete.checks.errors import ReviewError
from ifcrete.fixtures.builder import ModelBuilder
from reviewing import opened

SLAB = ("IfcSlab", "S1", (0, 0, 0), (3000, 2000, 200))


def values(statements):
    return {key: statement.value for key, statement in statements.items()}


def typed(model, element, **sets):
    definitions = [model.property_set(name, own) for name, own in sets.items()] or None
    kind = model.root("IfcSlabType", Name="T1", PredefinedType="FLOOR", HasPropertySets=definitions)
    model.root("IfcRelDefinesByType", RelatedObjects=[model.file.by_guid(element)], RelatingType=kind)


def test_the_occurrence_wins_over_its_type_and_both_over_the_material():
    model = ModelBuilder(unit="cm")
    own = {"ConcreteCover": model.file.createIfcPositiveLengthMeasure(3.5), "ExposureClass": "XC4, XF1"}
    slab = model.box(*SLAB, material="Prefab beton C20/25", properties={"Pset_ConcreteElementGeneral": own})
    typed(
        model,
        slab,
        Pset_ConcreteElementGeneral={"StrengthClass": "C-30", "ExposureClass": "XC1", "StructuralClass": "S3"},
    )
    models = opened(model)
    stated = models.elements[slab].stated
    assert values(stated) == {
        "concrete": "C-30",
        "exposure": "XC4, XF1",
        "cover_mm": 35,
        "structural_class": "S3",
        "precast": True,
    }
    assert str(stated["concrete"].origin) == "property Pset_ConcreteElementGeneral.StrengthClass of the type “T1”"
    assert [remark.code for remark in models.structure().remarks] == ["conflicting-classes"]


def test_what_is_not_understood_is_one_remark_and_no_statement():
    model = ModelBuilder()
    sets = {"Pset_ConcreteElementGeneral": {"ExposureClass": "2", "StructuralClass": "NPK G"}, "Tekla": {"Class": 25}}
    slabs = [model.box("IfcSlab", "B25", *SLAB[2:], material="Beton", properties=sets) for _ in range(2)]
    structure = opened(model).structure()
    assert values(structure.elements[slabs[0]].stated) == {}
    assert [remark.elements for remark in structure.remarks] == [tuple(slabs)]


def test_inputs_typed_as_measures_are_converted_to_the_unit_of_their_key():
    model = ModelBuilder(unit="m")
    file = model.file
    assignment = file.by_type("IfcUnitAssignment")[0]
    assignment.Units = [*assignment.Units, file.createIfcSIUnit(None, "FORCEUNIT", None, "NEWTON")]
    inputs = {"cover_mm": file.createIfcLengthMeasure(0.03), "joint_shear_kN": file.createIfcForceMeasure(5e4)}
    inputs |= {"joint_opening_mm": 20, "exposure": " ", "punching_kN": file.createIfcLengthMeasure(7.0)}
    slab = model.box(*SLAB, inputs=inputs, properties={"Ifcrete_Result": {"Cover": 99.0}})
    typed(model, slab, Ifcrete_Input={"precast": False})
    element = opened(model).elements[slab]
    assert values(element.own_inputs) == {
        "cover_mm": 30,
        "joint_shear_kN": 50,
        "joint_opening_mm": 20,
        "punching_kN": "7.0 (IfcLengthMeasure)",
    }
    assert (values(element.type_inputs), values(element.stated)) == ({"precast": False}, {"concrete": "C30/37"})


def test_a_selected_type_or_storey_stands_for_its_elements():
    model = ModelBuilder()
    slab = model.box(*SLAB, storey="Level 2")
    beam = model.box("IfcBeam", "B1", (0, 0, 0), (3000, 300, 500))
    typed(model, slab)
    models = opened(model)
    for query in ("IfcSlabType", 'IfcBuildingStorey, Name="Level 2"', 'IfcElement, location="Level 2"'):
        assert list(models.select(query)) == [slab]
    assert list(models.select("IfcBeam + IfcWall")) == [beam]
    with pytest.raises(ReviewError, match="“IfcSlab,, =”"):
        models.select("IfcSlab,, =")


def test_an_element_in_two_files_is_one_and_a_different_one_with_its_id_is_two():
    first, second = ModelBuilder(), ModelBuilder(schema="IFC2X3", unit="m")
    slab = first.box(*SLAB)
    assert second.box(*SLAB, inputs={"cover_mm": 25}) == slab
    bar = first.bar([(30, 30, 30), (900, 30, 30)], 12)
    assert second.bar([(30, 60, 30), (900, 60, 30)], 12) == bar
    models = opened(first, second)
    structure = models.structure()
    assert [list(file.entities) for file in models.files] == [[slab, bar], [slab, f"{bar}~2"]]
    assert (len(structure.members), structure.bars.start[:, 1].tolist()) == (1, [30, 60])
    assert values(models.elements[slab].own_inputs) == {"cover_mm": 25}


def test_two_elements_of_one_file_that_share_an_id_are_both_read():
    model = ModelBuilder()
    slab = model.box(*SLAB)
    model.box("IfcSlab", "S2", (0, 0, 3000), (3000, 2000, 3200), attributes={"GlobalId": slab})
    assert [member.id for member in opened(model).structure().members] == [slab, f"{slab}~2"]
