"""What a model leaves out, or only hints at, is neither a failure nor a pass."""

import math

import pytest
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.dowels import beam_example, hangers
from joints import STATIONS, alarms, checked, row, statuses, two_slabs
from pytest import approx
from reviewing import result


def with_hangers():
    model = two_slabs()
    row(model)
    for way in (-1, 1):
        hangers(model, [(10 * way, y, -140) for y in STATIONS], (way, 0, 0))
    return model


def test_a_slab_with_only_hangers_leaves_its_edge_bars_open():
    record = checked(with_hangers(), steel="B500B")
    found = result(record, "dowel-edge-bars")
    assert (found.status, found.demand) == ("not-verified", approx(16e6 / (0.9 * 240 * 500 / 1.15), rel=1e-3))
    assert result(record, "dowel-hanger-bars").status == "pass"
    assert not alarms(record)


def test_a_slab_with_other_bars_must_have_edge_bars():
    model = with_hangers()
    model.bar([(50, 100, -240), (3950, 100, -240)], 10, offsets=[(0, y, 0) for y in range(0, 9900, 200)])
    assert result(checked(model), "dowel-edge-bars").status == "fail"


@pytest.mark.parametrize("x", [300, 3000])
def test_a_starter_does_not_make_a_slab_reinforced(x):
    model = two_slabs()
    row(model)
    model.bar([(x + 250, 3000, -230), (x, 3000, -230), (x, 3000, 100)], 12)
    found = statuses(checked(model))
    assert found["dowel-hanger-bars"] == found["dowel-edge-bars"] == "not-verified"


@pytest.mark.parametrize("load", [20, 50])
@pytest.mark.parametrize("drawn_as_line", [False, True])
def test_a_dowel_without_a_body_leaves_its_joint_unverified(load, drawn_as_line):
    model = two_slabs()
    row(model, STATIONS[:3] + STATIONS[4:])
    lost = model.file.by_guid(model.element("IfcDiscreteAccessory", "HSD-CRET 124"))
    if drawn_as_line:
        line = model.shapes.polyline([(-170, 5000, -140), (170, 5000, -140)])
        context = model.file.by_type("IfcGeometricRepresentationContext")[0]
        axis = model.file.createIfcShapeRepresentation(context, "Axis", "Curve3D", [line])
        lost.Representation = model.file.createIfcProductDefinitionShape(None, None, [axis])
    else:
        lost.ObjectPlacement = model.file.createIfcLocalPlacement(None, model.shapes.axes((0, 5000, -140)))
    record = checked(model, joint_shear_kN_per_m=load)
    assert result(record, "dowel-resistance").status == "not-verified"
    assert not alarms(record)


def test_a_dowel_without_a_body_far_from_a_joint_does_not_excuse_it():
    model = two_slabs()
    row(model)
    lost = model.file.by_guid(model.element("IfcDiscreteAccessory", "HSD-CRET 124"))
    lost.ObjectPlacement = model.file.createIfcLocalPlacement(None, model.shapes.axes((20_000, 0, 0)))
    assert result(checked(model, joint_shear_kN_per_m=80), "dowel-resistance").status == "fail"


@pytest.mark.parametrize("force", [None, 40])
def test_two_rows_in_a_slab_are_outside_the_tables(force):
    model = ModelBuilder()
    for way in (-1, 1):
        model.box("IfcSlab", "S", (10 * way, 0, -500), (4000 * way, 10_000, 0))
    for z in (-130, -370):
        row(model, z=z)
    record = checked(model, dowel_shear_kN=force)
    found = result(record, "dowel-resistance")
    assert (found.status, found.capacity) == ("not-verified", None)
    assert not alarms(record)


@pytest.mark.parametrize(("start", "end", "status"), [(-50, 50, "not-verified"), (-290, 50, "fail")])
def test_a_short_symbol_is_no_misplaced_dowel(start, end, status):
    model = two_slabs()
    for y in STATIONS:
        model.element(
            "IfcDiscreteAccessory", "HSD-CRET 124", [model.shapes.box((start, y - 12, -152), (end, y + 12, -128))]
        )
    assert result(checked(model), "dowel-alignment").status == status


@pytest.mark.parametrize(
    ("name", "joints"),
    [("Shear dowel", 1), ("Slab dowel 24", 1), ("Querkraftdorn", 1), ("Dowel recess", 0), ("Duct", 0)],
)
def test_what_is_called_a_dowel_and_crosses_a_gap_asks_for_its_product(name, joints):
    model = two_slabs()
    row(model, name=name)
    record = checked(model)
    assert len(record.joints) == joints
    assert [found.missing for found in record.results if found.check == "dowel-unrated"] == [("product",)] * joints


def test_a_dowel_may_be_a_cylinder_primitive():
    model = two_slabs(ModelBuilder(turn=25))
    for y in STATIONS:
        place = model.shapes.axes((-170, y, -140), (1, 0, 0), (0, 1, 0))
        solid = model.file.createIfcCsgSolid(model.file.createIfcRightCircularCylinder(place, 340.0, 12.0))
        model.element("IfcDiscreteAccessory", "HSD-CRET 124", [solid])
    record = checked(model)
    found = result(record, "dowel-resistance")
    assert (found.demand, found.capacity) == (approx(82.10, abs=0.005), 101.4)
    assert not alarms(record)


@pytest.mark.parametrize(("load", "status"), [(750, "pass"), (1950, "not-verified"), (2000, "fail")])
def test_a_beam_without_bars_has_the_catalogues_depth_unless_a_second_layer_would_matter(load, status):
    model = beam_example(inputs={}, bars=False).model
    found = result(checked(model, joint_shear_kN=load, cover_mm=30, gamma_c=1.4), "dowel-beam-strut")
    assert found.status == status
    assert status == "not-verified" or math.isclose(found.capacity, 1989.1, abs_tol=0.05)


def test_a_failure_in_a_joint_too_wide_for_the_tables_says_that_its_resistance_is_a_bound():
    model = two_slabs(gap=70)
    row(model)
    found = result(checked(model), "dowel-resistance")
    assert found.status == "fail"
    assert "upper bound" in found.message
