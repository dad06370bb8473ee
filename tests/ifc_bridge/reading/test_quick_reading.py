"""Each short cut in reading gives what the long way gives."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.checks.text import Text
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.ifc_bridge.reading import bar_table, directrix, reinforcement, solids
from ifcrete.ifc_bridge.structure import Embed, Treatment
from ifcrete.rules.vocabulary import BAR_ROLE, DIAMETER
from reviewing import context_of, opened

seeded = settings(max_examples=25, deadline=None, derandomize=True)
units = st.sampled_from(["mm", "m", "inch"])
HOOKED = [(0, 0, 0), (1000, 0, 0), (1000, 0, 400)]
OUTLINES = {
    "wedge": [(0, 0), (90, 10), (20, 70)],
    "clockwise": [(0, 0), (0, 50), (80, 60), (70, 0)],
    "angle": [(0, 0), (100, 0), (100, 10), (10, 10), (10, 80), (0, 80)],
}


def profile_of(model, form, size):
    file, scale = model.file, model.shapes.scale
    position = file.createIfcAxis2Placement2D(model.shapes.point((15, -40)), model.shapes.direction((3, 4)))
    if form == "circle":
        return file.createIfcCircleProfileDef("AREA", None, position, size / scale)
    if form == "rectangle":
        return file.createIfcRectangleProfileDef("AREA", None, position, size / scale, 60 / scale)
    if form == "indexed":
        points = file.createIfcCartesianPointList2D((np.array(OUTLINES["angle"]) / scale).tolist())
        runs = [file.createIfcLineIndex(run) for run in ((1, 2, 3), (3, 4), (4, 5, 6, 1))]
        return file.createIfcArbitraryClosedProfileDef("AREA", None, file.createIfcIndexedPolyCurve(points, runs))
    outline = OUTLINES[form] if isinstance(form, str) else form
    return file.createIfcArbitraryClosedProfileDef("AREA", None, model.shapes.polyline([*outline, outline[0]]))


def embed_of(model, items):
    """The embed as it is read, and whether that was without the kernel."""
    element, built, prisms = model.element("IfcDiscreteAccessory", "part", items), [], solids.prisms
    treatments = {element: Treatment(embed="part")}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solids, "prisms", lambda *given: built.append(prisms(*given)) or built[-1])
        quick = opened(model).structure(treatments)
        patch.setattr(solids, "prisms", lambda *given: None)
        slow = opened(model).structure(treatments)
    return (*quick.embeds, *quick.unread)[0], (*slow.embeds, *slow.unread)[0], built[0] is not None


@seeded
@given(
    st.sampled_from(["circle", "rectangle", "indexed", *OUTLINES]),
    st.floats(3, 400),
    st.sampled_from([(0, 0, 1), (0, 0, -2), (1, 2, 3)]),
    st.sampled_from([(0, 0, 1), (1, 0, 0), (-2, 1, 5)]),
    st.sampled_from(["own", "mapped", "mirrored"]),
    units,
)
def test_a_plain_extrusion_has_the_corners_and_volume_that_the_kernel_gives(form, size, along, axis, use, unit):
    model = ModelBuilder(unit=unit, turn=25)
    position, shapes = model.shapes.axes((100, 200, 300), axis, (0, 1, 0)), model.shapes
    profile = profile_of(model, form, size)
    items = [model.file.createIfcExtrudedAreaSolid(profile, position, shapes.direction(along), 250 / shapes.scale)]
    if use != "own":
        items = model.mapped(items, [(0, 0, 0), (5000, 0, 0)])
    if use == "mirrored":
        items[1].MappingTarget.Axis2 = shapes.direction((0, -1, 0))
    quick, slow, direct = embed_of(model, items)
    assert direct == (form != "circle" or along[0] == 0)
    apart = np.linalg.norm(quick.solid.vertices[:, None] - slow.solid.vertices, axis=2)
    assert max(apart.min(axis=0).max(), apart.min(axis=1).max()) < 1e-6
    assert quick.solid.volume == pytest.approx(slow.solid.volume)
    assert quick.solid.areas.sum() == pytest.approx(slow.solid.areas.sum())
    assert quick.solid.volume > 0


@pytest.mark.parametrize(
    "outline",
    [
        [(50 * math.cos(0.8 * math.pi * n), 50 * math.sin(0.8 * math.pi * n)) for n in range(5)],
        [(0, 0), (50, 50), (50, 0), (0, 60)],
        [(0, 0), (25, 0), (50, 0), (0, 50)],
        [(0, 0), (50, 0), (50, 0), (0, 50)],
    ],
    ids=["star", "crossed", "corner in line", "corner twice"],
)
def test_an_odd_outline_is_left_to_the_kernel(outline):
    model = ModelBuilder()
    solid = model.file.createIfcExtrudedAreaSolid(
        profile_of(model, outline, 0), model.shapes.axes(), model.shapes.direction((0, 0, 1)), 100.0
    )
    quick, slow, direct = embed_of(model, [solid])
    assert not direct and isinstance(quick, Embed) == isinstance(slow, Embed)


@seeded
@given(st.lists(st.tuples(st.booleans(), st.integers(1, 3), st.sampled_from([0, 0, 0, 1])), min_size=1), st.booleans())
def test_a_poly_curve_is_read_alike_from_its_text_and_its_entities(runs, repeated):
    file, segments, last = ModelBuilder().file, [], 1
    for is_arc, steps, backwards in runs:
        numbers = list(range(last, last + steps + 1))
        create = file.createIfcArcIndex if is_arc and steps == 2 else file.createIfcLineIndex
        segments.append(create(numbers[::-1] if backwards else numbers))
        last += steps
    points = [(100.0 * n, 30.0 * (n % 2), 0.0) for n in range(last)]
    points[1] = points[0] if repeated else points[1]
    curve = file.createIfcIndexedPolyCurve(file.createIfcCartesianPointList3D(points), segments)
    quick = directrix.pieces_of(curve, 1.0, 1.0, (None, None))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(directrix, "_corners", lambda written: [])
        assert quick == directrix.pieces_of(curve, 1.0, 1.0, (None, None))


@settings(seeded, max_examples=8)
@given(st.integers(1, 7), st.floats(0, 360), units)
def test_bars_are_the_same_in_batches_and_groups_of_any_size(batch, turn, unit):
    model = ModelBuilder(unit=unit, turn=turn)
    for count in range(1, 7):
        model.bar(HOOKED, 12, radius=20 + 10 * count, offsets=[(0, 150 * n, 500 * count) for n in range(count)])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bar_table, "_BATCH", batch)
        quick = opened(model).structure().bars
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reinforcement, "_GROUP", 99)
        slow = opened(model).structure().bars
    assert len(quick) == 21 and quick.first_segment.tolist() == slow.first_segment.tolist()
    assert np.c_[quick.start, quick.end, quick.radius] == pytest.approx(np.c_[slow.start, slow.end, slow.radius])


def like_bars(*names):
    model = ModelBuilder()
    return model, [model.bar(HOOKED, 12, name=name) for name in names]


def test_bars_that_differ_in_their_number_alone_keep_their_own_names():
    model, bars = like_bars("12 B500B:466728", "12 B500B:466729", "12 A400:466730")
    elements = [opened(model).elements[bar] for bar in bars]
    assert [each.names[0] for each in elements] == ["12 B500B:466728", "12 B500B:466729", "12 A400:466730"]


def test_an_input_of_one_bar_does_not_reach_a_like_one():
    model, (plain, told, fed) = like_bars("bar", "bar", "bar")
    model.properties(told, "Ifcrete_Input", {"bar_role": "link"})
    book = context_of(model).inputs
    book.feed(fed, DIAMETER, 16.0, Text("a table"))
    found = [(book.of(bar).get(BAR_ROLE), book.of(bar).get(DIAMETER)) for bar in (plain, told, fed)]
    assert found == [(None, None), ("link", None), (None, 16.0)]


def test_a_mistyped_key_is_reported_for_each_of_the_like_bars():
    model, bars = like_bars("bar", "bar")
    for bar in bars:
        model.properties(bar, "Ifcrete_Input", {"bar_rol": "link"})
    assert [remark.elements for remark in context_of(model).inputs.remarks] == [tuple(bars)]
