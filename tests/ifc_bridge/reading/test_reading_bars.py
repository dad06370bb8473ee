import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.checks.text import Text
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.ifc_bridge.structure import Statement, Treatment
from reviewing import opened

HOOKED = [(0, 0, 0), (1000, 0, 0), (1000, 0, 400)]
# Two legs less two radii of 50, and a quarter circle.
HOOKED_LENGTH = 1400 - 100 + 25 * math.pi


def read(model, items, ifc_class="IfcReinforcingBar", **details):
    model.element(ifc_class, details.pop("name", "bar"), items, **details)
    return opened(model).structure()


def disk(model, curve, diameter=12):
    return model.file.createIfcSweptDiskSolid(curve, diameter / 2 / model.shapes.scale)


def straight(model, diameter=12, y=0):
    return disk(model, model.shapes.polyline([(0, y, 0), (1000, y, 0)]), diameter)


@settings(max_examples=20, deadline=None, derandomize=True)
@given(
    st.sampled_from(["IFC2X3", "IFC4", "IFC4X3_ADD2"]),
    st.sampled_from(["mm", "cm", "m", "inch", "foot"]),
    st.floats(0, 360),
    st.sampled_from([0, 3.28e9]),
)
def test_a_bar_is_the_same_in_any_schema_unit_and_place(schema, unit, turn, far):
    model = ModelBuilder(schema=schema, unit=unit, turn=turn, shift=(far, far / 7, 0))
    model.bar(HOOKED, 12, radius=50, offsets=[(0, 0, 0), (0, 150, 0)])
    structure = opened(model).structure()
    bars = structure.bars
    assert bars.length == pytest.approx([HOOKED_LENGTH] * 2, abs=1e-3)
    assert bars.diameter == pytest.approx([12, 12])
    assert bars.points_of(1)[-1] + structure.origin == pytest.approx(model.world((1000, 150, 400)), abs=1e-3)
    assert np.abs(bars.start).max() < 1e6
    bent = bars.radius > 0
    assert bars.radius[bent] == pytest.approx(50, abs=1e-3)
    assert (50 - np.sqrt(50**2 - bars.chord[bent] ** 2 / 4)).max() <= 0.25
    assert (~bent).sum() == 4


@pytest.mark.parametrize("shape", ["polyline", "brep", "mesh"])
def test_a_faceted_bar_has_the_length_of_the_true_one(shape):
    model = ModelBuilder(bars=shape)
    model.bar(HOOKED, 12, radius=50)
    structure = opened(model).structure()
    assert structure.bars.length == pytest.approx([HOOKED_LENGTH], abs=2)
    assert (structure.bars.diameter.tolist(), structure.reinforcing[0].disagreement) == ([12], None)


@pytest.mark.parametrize("trims", ["radians", "degrees", "points", "backwards", "wrong flag"])
def test_an_arc_is_read_however_it_is_trimmed(trims):
    model = ModelBuilder(schema="IFC2X3")
    file, shapes = model.file, model.shapes
    ends = {
        "degrees": [file.createIfcParameterValue(v) for v in (270.0, 360.0)],
        "points": [shapes.point((950, 0, 0)), shapes.point((1000, 50, 0))],
    }.get(trims, [file.createIfcParameterValue(v) for v in (1.5 * math.pi, 0.0)])
    forward = trims not in ("backwards", "wrong flag")
    first, second = ends if forward else ends[::-1]
    circle = file.createIfcCircle(shapes.axes((950, 50, 0)), 50.0)
    arc = file.createIfcTrimmedCurve(circle, [first], [second], forward, "UNSPECIFIED")
    legs = [[(0, 0, 0), (400, 0, 0)], [(400, 0, 0), (950, 0, 0)], [(1000, 50, 0), (1000, 400, 0)]]
    curves = [shapes.polyline(legs[0]), shapes.polyline(legs[1]), arc, shapes.polyline(legs[2])]
    segments = [file.createIfcCompositeCurveSegment("CONTINUOUS", c != arc or trims != "backwards", c) for c in curves]
    bars = read(model, [disk(model, file.createIfcCompositeCurve(segments, False))]).bars
    assert bars.length == pytest.approx([HOOKED_LENGTH])
    assert bars.chord[bars.radius == 0] == pytest.approx([950, 350])


def test_a_centre_line_with_a_gap_is_unread():
    model = ModelBuilder()
    curves = [model.shapes.polyline([(x, 0, 0), (x + 400, 0, 0)]) for x in (0, 500)]
    segments = [model.file.createIfcCompositeCurveSegment("CONTINUOUS", True, curve) for curve in curves]
    structure = read(model, [disk(model, model.file.createIfcCompositeCurve(segments, False)), straight(model, y=90)])
    assert len(structure.bars) == 1
    assert "1 of its 2 solids" in str(structure.unread[0].reason)


def test_hoops_fillets_extruded_circles_and_cut_bars_are_bars():
    model = ModelBuilder()
    file, shapes = model.file, model.shapes
    items = [
        disk(model, file.createIfcCircle(shapes.axes(), 200.0)),
        file.createIfcSweptDiskSolidPolygonal(shapes.polyline(HOOKED), 6.0, None, None, None, 50.0),
        shapes.extrusion(12.0, 700, (5, 5, 5), z=(0, 1, 0)),
        file.createIfcBooleanResult("DIFFERENCE", straight(model), shapes.box((0, 0, 0), (3, 9, 9))),
    ]
    bars = read(model, items).bars
    assert bars.length == pytest.approx([400 * math.pi, HOOKED_LENGTH, 700, 1000])
    assert bars.points_of(2) == pytest.approx(np.array([(5, 5, 5), (5, 705, 5)]))


def test_nested_maps_scale_and_mirror_a_bar():
    model = ModelBuilder()
    inner = model.mapped([disk(model, model.shapes.polyline([(0, 10, 0), (500, 10, 0)]), 6)], [(0, 20, 0)])
    (outer,) = model.mapped(inner, [(0, 0, 100)])
    outer.MappingTarget.Scale = 2.0
    outer.MappingTarget.Axis2 = model.shapes.direction((0, -1, 0))
    bars = read(model, [outer]).bars
    assert bars.points_of(0) == pytest.approx(np.array([(0, -60, 100), (1000, -60, 100)]))
    assert bars.diameter.tolist() == [12]


def test_a_straight_bar_may_be_stretched_along_its_axis():
    model = ModelBuilder()
    (item,) = model.mapped([straight(model)], [(0, 0, 0)])
    item.MappingTarget = model.file.createIfcCartesianTransformationOperator3DnonUniform(
        None, None, model.shapes.point((0, 0, 0)), 3.0, None, 1.0, 1.0
    )
    bars = read(model, [item]).bars
    assert (bars.length.tolist(), bars.diameter.tolist()) == ([3000], [12])


def test_loops_and_bodiless_bars_are_unread_with_the_reason():
    model = ModelBuilder()
    (item,) = model.mapped([straight(model)], [(0, 0, 0)])
    item.MappingSource.MappedRepresentation.Items = [item]
    model.element("IfcReinforcingBar", "mapped from itself", [item])
    placement = model.file.by_guid(model.bar(HOOKED, 12, name="relative to itself")).ObjectPlacement
    placement.PlacementRelTo = placement
    structure = read(model, [], name="no body")
    assert [unread.element.name in str(unread.reason) for unread in structure.unread] == [True] * 3


def test_a_bar_that_is_only_an_axis_takes_its_stated_diameter():
    model = ModelBuilder()
    bar = model.element("IfcReinforcingBar", "Ø16", [model.shapes.polyline([(0, 0, 0), (900, 0, 0)])])
    axis = model.file.by_guid(bar).Representation.Representations[0]
    axis.RepresentationIdentifier, axis.RepresentationType = "Axis", "Curve3D"
    bars = opened(model).structure().bars
    assert (bars.length.tolist(), bars.diameter.tolist()) == ([900], [16])


def test_a_tendon_is_listed_but_is_no_bar():
    model = ModelBuilder()
    structure = read(model, [straight(model)], "IfcTendon")
    assert (len(structure.bars), structure.unread[0].kind) == (0, "tendon")
    assert structure.unread[0].bounds[1] == pytest.approx([1006, 6, 6])


@pytest.mark.parametrize(
    ("unit", "drawn", "attribute", "size", "name", "settled", "disagrees"),
    [
        ("mm", 12, None, None, "bar", 12, False),
        ("m", 12, 12.0, None, "bar", 12, False),
        ("mm", 12, 0.012, None, "bar", 12, False),
        ("mm", 13.4, 12.0, None, "bar", 12, False),
        ("mm", 10, 10.0, "8", "bar", 8, True),
        ("mm", 22.7, 22.7, None, "Bar:#4", 22.7, True),
        ("mm", 19, 9.5, None, "bar", 9.5, True),
        ("mm", 20, 12.0, None, "bar", 20, True),
        ("mm", 20, 12.0, None, "Ø12", 12, True),
        ("mm", 16, 16.0, None, "Pos T1 c/c 150 mm", 16, False),
    ],
)
def test_the_diameter_is_settled_from_all_sources(unit, drawn, attribute, size, name, settled, disagrees):
    model = ModelBuilder(unit=unit)
    details = {"attributes": {"NominalDiameter": attribute}, "properties": {"Tekla": size and {"Size": size}}}
    structure = read(model, [straight(model, drawn)], name=name, **details)
    assert structure.bars.diameter.tolist() == [settled]
    assert (structure.reinforcing[0].disagreement is not None) == disagrees


def test_a_given_diameter_wins():
    model = ModelBuilder()
    bar = model.bar(HOOKED, 12)
    structure = opened(model).structure({bar: Treatment(diameter=Statement(10.0, Text("given")))})
    assert structure.bars.diameter.tolist() == [10]


MESH = {"LongitudinalBarNominalDiameter": 10.0, "TransverseBarNominalDiameter": 8.0}
MESH |= {"LongitudinalBarSpacing": 100.0, "TransverseBarSpacing": 200.0}


def test_each_modelled_wire_has_the_diameter_of_its_direction():
    model = ModelBuilder()
    structure = read(model, [straight(model, 10), straight(model, 8, 50)], "IfcReinforcingMesh", attributes=MESH)
    assert (structure.bars.diameter.tolist(), structure.reinforcing[0].disagreement) == ([10, 8], None)


@pytest.mark.parametrize("drawn", [True, False])
def test_the_wires_of_a_plain_sheet_are_laid_out_from_its_attributes(drawn):
    model = ModelBuilder()
    body = [model.shapes.box((0, 0, -9), (3050, 1050, 9))] if drawn else []
    size = {"MeshLength": 3050.0, "MeshWidth": 1050.0}
    bars = read(model, body, "IfcReinforcingMesh", attributes=MESH | size).bars
    long, short = bars.diameter == 10, bars.diameter == 8
    assert sorted(bars.start[long, 1]) == pytest.approx(range(25, 1050, 100))
    assert sorted(bars.start[short, 0]) == pytest.approx(range(25, 3050, 200))
    assert np.abs(bars.start[:, 2]) + bars.diameter / 2 == pytest.approx(9)


def test_a_sheet_without_spacings_is_unread():
    model = ModelBuilder()
    structure = read(model, [model.shapes.box((0, 0, 0), (3000, 1000, 16))], "IfcReinforcingMesh")
    assert "LongitudinalBarSpacing" in str(structure.unread[0].reason)
