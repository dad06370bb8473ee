import math

import numpy as np
import pytest
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.ifc_bridge.structure import Kind, Substance, Treatment
from reviewing import opened

CUBE = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)], dtype=float)
FACES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]


def only_member(model):
    structure = opened(model).structure()
    assert (len(structure.members), structure.unread) == (1, ())
    return structure.members[0]


@pytest.mark.parametrize("unit", ["mm", "m", "foot"])
def test_a_far_off_slab_keeps_its_opening_to_a_hundredth_of_a_millimetre(unit):
    model = ModelBuilder(unit=unit, shift=(2.3e8, 3.28e9, 5e5))
    slab = model.box("IfcSlab", "S", (0, 0, 0), (5000, 4000, 200))
    model.opening(slab, (1000, 1000, 0), (2000, 2000, 200))
    structure = opened(model).structure()
    solid = structure.members[0].solid
    corners = np.round(solid.vertices + structure.origin - model.world((0, 0, 0)), 2)
    assert set(corners[:, 0]) == {0, 1000, 2000, 5000}
    assert solid.volume == pytest.approx(19e6 * 200)


@pytest.mark.parametrize(
    "faces",
    [
        FACES,
        [face[::-1] for face in FACES],
        [FACES[0][::-1], *FACES[1:]],
        [*FACES, FACES[2]],
        # The top in two halves, whose corners 8 and 9 lie on the sides' edges.
        [*FACES[:5], (1, 8, 9, 3), (8, 5, 7, 9)],
        [*FACES[:5], (1, 3, 9, 8), (8, 5, 7, 9)],
    ],
)
@pytest.mark.parametrize("shape", ["brep", "mesh"])
def test_a_carelessly_faceted_body_is_closed_and_faces_outwards(faces, shape):
    model = ModelBuilder()
    points = np.vstack([CUBE, (0.5, 0, 1), (0.5, 1, 1)]) * 1000
    own_points = np.concatenate([points[list(face)] for face in faces])
    item = getattr(model.shapes, shape)(own_points, np.arange(len(own_points)).reshape(-1, 4).tolist())
    model.element("IfcFooting", "F", [item])
    solid = only_member(model).solid
    assert solid.volume == pytest.approx(1e9)
    assert solid.contains(np.array([(500.0, 400, 300), (1500, 400, 300)])).tolist() == [True, False]


def test_a_tube_open_at_both_ends_is_unread_with_its_bounds():
    model = ModelBuilder()
    model.element("IfcColumn", "C", [model.shapes.mesh(CUBE * 1000, FACES[:4])])
    (unread,) = opened(model).structure().unread
    assert (unread.kind, unread.bounds.tolist()) == ("column", [[0, 0, 0], [1000, 1000, 1000]])


def test_a_cavity_stays_hollow_and_a_mirrored_body_solid():
    model = ModelBuilder()
    inner = [[index + 8 for index in face[::-1]] for face in FACES]
    body = model.shapes.mesh(np.vstack([CUBE * 1000, CUBE * 500 + 250]), FACES + inner)
    (item,) = model.mapped([body], [(0, 0, 0)])
    item.MappingTarget.Axis2 = model.shapes.direction((0, -1, 0))
    model.element("IfcFooting", "F", [item])
    assert only_member(model).solid.volume == pytest.approx(1e9 - 500**3)


@pytest.mark.parametrize(("sides", "rise"), [(None, None), (16, 300 * (1 - math.cos(math.pi / 16))), (8, 0)])
def test_the_chord_error_of_a_round_pile_is_the_rise_over_a_facet(sides, rise):
    model = ModelBuilder()
    ring = [(300 * math.cos(n * math.tau / sides), 300 * math.sin(n * math.tau / sides)) for n in range(sides or 0)]
    model.prism("IfcPile", "P", ring or 600.0, 5000)
    member = only_member(model)
    assert member.chord_error == pytest.approx(0.2 if rise is None else rise, abs=0.06)


@pytest.mark.parametrize(
    ("ifc_class", "name", "predefined", "size", "kind"),
    [
        ("IfcSlab", "Raft", "BASESLAB", (5000, 5000, 400), Kind.SLAB),
        ("IfcFooting", "F", "FOOTING_BEAM", (5000, 400, 600), Kind.BEAM),
        ("IfcSlab", "M_Pile Cap-4 Pile:2000x2000", None, (2000, 2000, 900), Kind.FOOTING),
        ("IfcColumn", "Свая С-1", None, (300, 300, 9000), Kind.PILE),
        ("IfcColumn", "Column on pile", None, (300, 300, 3000), Kind.COLUMN),
        ("IfcBeam", "Fundamentbalken", None, (5000, 400, 600), Kind.BEAM),
        ("IfcBuildingElementProxy", "X", None, (5000, 4000, 200), Kind.SLAB),
        ("IfcBuildingElementProxy", "X", None, (5000, 200, 3000), Kind.WALL),
        ("IfcBuildingElementPart", "X", None, (300, 300, 3000), Kind.COLUMN),
        ("IfcMember", "X", None, (5000, 300, 500), Kind.BEAM),
        ("IfcStairFlight", "X", None, (3000, 1200, 200), Kind.OTHER),
    ],
)
def test_a_member_has_the_kind_of_its_class_name_or_proportions(ifc_class, name, predefined, size, kind):
    model = ModelBuilder()
    model.box(ifc_class, name, (0, 0, 0), size, attributes={"PredefinedType": predefined})
    assert only_member(model).kind is kind


@pytest.mark.parametrize(
    ("substance", "materials"),
    [
        (Substance.CONCRETE, ["Stahlbeton", "Бетон - Железобетон", "B25", "Hormigón", "混凝土", "Stone - concrete"]),
        (Substance.OTHER, ["STEEL/S235JR", "S355", "C24", "Timber C30", "Бетон, газобетон", "Concrete Masonry Units"]),
        (Substance.OTHER, ["Zementestrich", "Magerbeton", "Кирпич", "Cталь", "B500B"]),
        (Substance.UNKNOWN, [None, "Default", "默认墙"]),
    ],
)
def test_the_material_tells_concrete_from_the_rest(substance, materials):
    model = ModelBuilder()
    for material in materials:
        model.box("IfcBeam", "B", (0, 0, 0), (5000, 300, 500), material=material)
    assert [member.substance for member in opened(model).structure().members] == [substance] * len(materials)


def test_a_thin_channel_labelled_concrete_is_not_concrete_unless_the_user_says_so():
    model = ModelBuilder()
    channel = model.box("IfcBeam", "38/17", (0, 0, 0), (3000, 38, 17), material="CONCRETE/X")
    models = opened(model)
    assert models.structure().members[0].substance is Substance.OTHER
    assert len(models.structure({channel: Treatment(substance=Substance.CONCRETE)}).concrete) == 1


def test_the_parts_of_a_bodiless_slab_stand_for_it():
    model = ModelBuilder()
    whole = model.element("IfcSlab", "Plank", material="C35/45", storey="Level 2")
    model.box("IfcBuildingElementProxy", "body", (0, 0, 0), (5000, 600, 200), material=None, parent=whole)
    model.box("IfcBuildingElementProxy", "socket", (0, 0, 0), (150, 150, 100), material=None, parent=whole)
    member = only_member(model)
    element = member.element
    assert (element.name, member.kind, member.substance) == ("body", Kind.SLAB, Substance.CONCRETE)
    assert (element.storey, element.stated["concrete"].value) == ("Level 2", "C35/45")


def test_a_member_with_neither_body_nor_parts_is_unread():
    model = ModelBuilder()
    model.bar([(0, 0, 0), (900, 0, 0)], 12, parent=model.element("IfcBeam", "B"))
    assert [unread.kind for unread in opened(model).structure().unread] == ["beam"]


def test_a_proxy_of_unknown_substance_is_a_member_only_if_it_holds_bars():
    model = ModelBuilder()
    model.box("IfcBuildingElementProxy", "plinth", (0, 0, 0), (1000, 1000, 600), material=None)
    model.box("IfcBuildingElementProxy", "pump", (0, 0, 600), (1000, 1000, 1200), material=None)
    model.bar([(50, 50, 50), (950, 50, 50)], 12)
    member = only_member(model)
    assert (member.element.name, member.substance) == ("plinth", Substance.UNKNOWN)


def layered(model, element, layers, usage=None):
    file = model.file
    made = [file.createIfcMaterialLayer(file.createIfcMaterial(name), float(depth)) for name, depth in layers]
    material = file.createIfcMaterialLayerSet(made)
    material = file.createIfcMaterialLayerSetUsage(material, *usage, 0.0) if usage else material
    model.root("IfcRelAssociatesMaterial", RelatedObjects=[file.by_guid(element)], RelatingMaterial=material)


@pytest.mark.parametrize(
    ("usage", "bar_level", "span", "remarks"),
    [
        (("AXIS3", "POSITIVE"), None, [100, 300], 0),
        (("AXIS3", "NEGATIVE"), 250, [0, 200], 0),
        (None, 250, [100, 300], 0),
        (None, None, [0, 200], 1),
    ],
)
def test_a_layered_slab_is_its_concrete_layer(usage, bar_level, span, remarks):
    model = ModelBuilder(turn=30)
    slab = model.box("IfcSlab", "S", (0, 0, 0), (5000, 4000, 300), material=None)
    model.opening(slab, (1000, 1000, -10), (2000, 2000, 310))
    layered(model, slab, [("Screed", 60), ("EPS", 40), ("C25/30", 200)], usage)
    if bar_level:
        model.bar([(50, 50, bar_level), (950, 50, bar_level)], 12)
    structure = opened(model).structure()
    solid = structure.members[0].solid
    assert solid.bounds[:, 2] == pytest.approx(span, abs=0.01)
    assert solid.volume == pytest.approx(19e6 * 200, rel=1e-4)
    assert len(structure.remarks) == remarks


def test_a_sandwich_wall_keeps_both_leaves():
    model = ModelBuilder()
    wall = model.box("IfcWall", "W", (0, 0, 0), (5000, 400, 3000), material=None)
    layered(model, wall, [("Beton", 80), ("Dämmung", 140), ("Beton", 180)], ("AXIS2", "POSITIVE"))
    inside = only_member(model).solid.contains(np.array([(900.0, y, 900) for y in (79, 81, 219, 221)]))
    assert inside.tolist() == [True, False, False, True]


def test_layers_that_do_not_add_up_to_the_body_leave_it_unread():
    model = ModelBuilder()
    layered(
        model, model.box("IfcWall", "W", (0, 0, 0), (5000, 350, 3000), material=None), [("Beton", 200), ("EPS", 90)]
    )
    assert "layered" in str(opened(model).structure().unread[0].reason)


@pytest.mark.parametrize("mapped", [False, True])
def test_shape_aspects_say_which_item_is_the_concrete(mapped):
    model = ModelBuilder()
    file = model.file
    items = [model.shapes.box((0, 0, 0), (5000, 200, 3000)), model.shapes.box((0, 200, 0), (5000, 300, 3000))]
    items = [model.mapped([item], [(0, 0, 0)])[0] for item in items] if mapped else items
    wall = file.by_guid(model.element("IfcWall", "W", items))
    parts = []
    for item, name, material in zip(items, "ab", ("Concrete", "Plaster"), strict=True):
        context = wall.Representation.Representations[0].ContextOfItems
        file.createIfcShapeAspect([file.createIfcShapeRepresentation(context, "Body", None, [item])], name)
        parts.append(file.createIfcMaterialConstituent(name, None, file.createIfcMaterial(material)))
    materials = file.createIfcMaterialConstituentSet(None, None, parts)
    model.root("IfcRelAssociatesMaterial", RelatedObjects=[wall], RelatingMaterial=materials)
    assert only_member(model).solid.bounds[:, 1] == pytest.approx([0, 200])


def test_an_embed_takes_its_plain_parts_and_leaves_those_that_are_embeds():
    model = ModelBuilder()
    kit, pair, ghost = (model.element("IfcElementAssembly", name) for name in ("kit", "pair", "ghost"))
    model.box("IfcBeam", "plate", (0, 0, 0), (100, 100, 100), parent=kit)
    model.bar([(100, 50, 50), (400, 50, 50)], 20, parent=kit)
    pin = model.bar([(0, 500, 50), (400, 500, 50)], 20, name="pin", parent=pair)
    structure = opened(model).structure(dict.fromkeys((kit, pair, pin, ghost), Treatment(embed="dowel")))
    assert [embed.element.name for embed in structure.embeds] == ["kit", "pin"]
    assert structure.embeds[0].solid.bounds[:, 0] == pytest.approx([0, 400])
    assert [(unread.element.name, unread.kind) for unread in structure.unread] == [("ghost", "dowel")]
    assert (len(structure.members), len(structure.bars)) == (0, 0)


@pytest.mark.parametrize("name", ["C24", "Isolated footing", "Block A", "Voided slab", "Beam without haunch"])
def test_an_ordinary_name_does_not_make_a_member_something_else(name):
    model = ModelBuilder()
    model.box("IfcBeam", name, (0, 0, 0), (5000, 300, 500), material=None)
    assert only_member(model).substance is Substance.UNKNOWN


def test_blinding_is_set_aside_with_a_remark_unless_it_holds_bars():
    model = ModelBuilder()
    plain = model.box("IfcSlab", "plain", (0, 0, 0), (3000, 3000, 100), material="Lean concrete")
    model.box("IfcSlab", "reinforced", (0, 0, 500), (3000, 3000, 600), material="Lean concrete")
    model.bar([(50, 50, 550), (950, 50, 550)], 12)
    structure = opened(model).structure()
    assert [member.element.name for member in structure.concrete] == ["reinforced"]
    assert [remark.elements for remark in structure.remarks] == [(plain,)]


@pytest.mark.parametrize(
    "axes",
    [{"Axis1": (-1, 0, 0)}, {"Axis1": (0, 1, 0)}, {"Axis1": (-1, 0, 0), "Axis2": (0, -1, 0)}, {"Axis3": (0, 0, -1)}],
)
def test_a_mapped_faceted_body_lies_where_the_geometry_kernel_puts_an_extruded_one(axes):
    model = ModelBuilder()
    for body in (model.shapes.box((0, 0, 0), (1000, 600, 300)), model.shapes.brep(CUBE * (1000, 600, 300), FACES)):
        (item,) = model.mapped([body], [(10, 20, 30)])
        item.MappingSource.MappingOrigin = model.shapes.axes((100, 200, 0))
        for name, direction in axes.items():
            setattr(item.MappingTarget, name, model.shapes.direction(direction))
        model.element("IfcFooting", "F", [item])
    extruded, faceted = opened(model).structure().members
    assert faceted.solid.bounds == pytest.approx(extruded.solid.bounds)
    assert (faceted.solid.volume, extruded.solid.volume) == pytest.approx((1.8e8, 1.8e8))


def test_an_opening_in_a_bodiless_wall_goes_through_its_faceted_part():
    model = ModelBuilder()
    wall = model.element("IfcWall", "W", material="C30/37")
    model.element("IfcBuildingElementPart", "core", [model.shapes.brep(CUBE * (4000, 200, 3000), FACES)], parent=wall)
    model.opening(wall, (1000, -10, 1000), (2000, 210, 2000))
    assert only_member(model).solid.volume == pytest.approx(11e6 * 200)


def test_members_that_are_parts_of_one_another_are_unread():
    model = ModelBuilder()
    first = model.box("IfcBeam", "A", (0, 0, 0), (5000, 300, 500))
    second = model.box("IfcBeam", "B", (0, 900, 0), (5000, 1200, 500), parent=first)
    model.root(
        "IfcRelAggregates", RelatingObject=model.file.by_guid(second), RelatedObjects=[model.file.by_guid(first)]
    )
    assert [unread.element.id for unread in opened(model).structure().unread] == [first, second]
