"""Members drawn as simply as a hand-made model draws them, and defects that must be found once."""

from math import pi

import pytest
from ifcrete.fixtures.builder import ModelBuilder
from reviewing import result, results, review
from specimens import beam, link, slab, straight, with_bars

RING = [(-166, -166), (166, -166), (166, 166), (-166, 166)]


def failed(model):
    return sorted(r.check for r in review(model, exposure="XC1").results if r.status == "fail")


def column_with_links(corners, *, at=150, **details):
    model = ModelBuilder()
    model.box("IfcColumn", "C", (-200, -200, 0), (200, 200, 3000))
    model.bar([(0, 0, 50), (0, 0, 2950)], 16, offsets=[(x, y, 0) for x in (-at, at) for y in (-at, at)])
    model.bar([(x, y, 0) for x, y in corners], 8, offsets=[(0, 0, z) for z in range(75, 3000, 150)], **details)
    return model


@pytest.mark.parametrize("corners", [[*RING, RING[0]], [(-150, -166), *RING[1:], (-166, -150)]])
def test_the_corner_where_a_ring_closes_holds_its_bar(corners):
    assert result(review(column_with_links(corners)), "column-bar-restraint").status == "pass"


@pytest.mark.parametrize("radius", [0, 20])
@pytest.mark.parametrize(("at", "status"), [(135, "pass"), (110, "fail")])
def test_a_sharp_corner_holds_a_loosely_drawn_bar_as_a_bend_does(radius, at, status):
    model = column_with_links([*RING, RING[0]], at=at, radius=radius)
    assert result(review(model), "column-bar-restraint").status == status


def test_the_open_side_of_a_u_holds_no_bar():
    assert result(review(column_with_links(RING)), "column-bar-restraint").status == "fail"


def caged(model, *, bottom=16, top=12, x=(-350, 4350), depth=500):
    with_bars(model, *({"y": y, "z": 50, "diameter": bottom, "x": x} for y in (-100, 100)))
    return with_bars(model, *({"y": y, "z": depth - 50, "diameter": top, "x": x} for y in (-100, 100)))


def test_one_bar_that_lies_below_the_links_is_a_matter_of_cover_alone():
    model = caged(beam(columns=True, links=200))
    straight(model, z=13, x=(-350, 4350))
    assert failed(model) == ["cover"]


def test_a_third_layer_counts_towards_the_most_steel():
    bars = [{"y": y, "z": z, "diameter": 32} for y in (-90, 0, 90) for z in (65, 135, 205)]
    found = result(review(with_bars(beam(), *bars)), "beam-max-steel")
    assert (found.status, found.capacity) == ("fail", pytest.approx(0.04 * 300 * 500))
    assert found.demand == pytest.approx(9 * pi * 16**2, abs=0.1)


def test_a_main_bar_that_laps_from_well_above_is_no_side_bar():
    model = with_bars(beam(), {"x": (50, 2100), "z": 45}, {"x": (1900, 3950), "z": 161})
    assert result(review(model), "lap-length").status == "fail"


@pytest.mark.parametrize(("props", "status"), [((0, 3700), "fail"), ((0, 1850, 3700), "not-verified")])
def test_a_beam_on_steel_columns_sags_if_it_has_no_other_support(props, status):
    model = caged(beam(links=200), bottom=8, top=20, x=(50, 3950))
    for x in props:
        model.box("IfcColumn", "Post", (x, -150, -3000), (x + 300, 150, 0), material="S355")
    assert result(review(model), "beam-min-steel").status == status


@pytest.mark.parametrize(("top", "status"), [(8, "not-verified"), (16, "pass")])
def test_a_long_overhang_does_not_pass_on_its_bottom_bars_alone(top, status):
    model = caged(beam(links=200), top=top, x=(-350, 3950))
    model.box("IfcColumn", "C", (-400, -200, -2500), (0, 200, 1000))
    assert result(review(model), "beam-min-steel").status == status


def test_the_links_of_both_spans_confine_a_lap_through_a_column():
    model = ModelBuilder()
    for x in (-4400, -200, 4000):
        model.box("IfcColumn", "C", (x, -200, -2500), (x + 400, 200, 500))
    for way, z in ((-1, 55), (1, 75)):
        low, high = sorted((200 * way, 4000 * way))
        model.box("IfcBeam", "B", (low, -150, 0), (high, 150, 500))
        link(model, stations=[way * x for x in range(250, 4000, 100)])
        with_bars(model, *({"y": y, "z": z, "diameter": 20, "x": (-700 * way, 4350 * way)} for y in (-95, 95)))
    assert [r.status for r in results(review(model), "lap-transverse-steel")] == ["pass"]


def meshed(model, *, up_to=3950, pitch=150):
    model.bar([(0, 40, 30), (0, 2960, 30)], 12, offsets=[(x, 0, 0) for x in range(50, up_to + 1, pitch)])
    model.bar([(40, 0, 40), (3960, 0, 40)], 8, offsets=[(0, y, 0) for y in range(50, 2951, 200)])
    return model


def test_a_strip_of_slab_with_cross_bars_only_breaks_the_pitch():
    assert failed(meshed(slab())) == []
    found = result(review(meshed(slab(), up_to=2750)), "slab-bar-spacing")
    assert (found.status, found.demand) == ("fail", pytest.approx(4000 - 2750))


def test_a_flat_concrete_roof_is_a_slab():
    model = ModelBuilder()
    model.box("IfcRoof", "R", (0, 0, 0), (4000, 3000, 200))
    assert result(review(meshed(model, pitch=480)), "slab-bar-spacing").status == "fail"


@pytest.mark.parametrize(("corner", "read"), [((-40, -40, -40), True), ((-2000, -1500, -40), False)])
def test_a_mesh_with_no_body_is_judged_only_if_it_fits_the_concrete_from_its_origin(corner, read):
    model = ModelBuilder()
    model.box("IfcSlab", "S", corner, (corner[0] + 4000, corner[1] + 3000, corner[2] + 200))
    sizes = {"MeshLength": 3920.0, "MeshWidth": 2920.0}
    for way in ("Longitudinal", "Transverse"):
        sizes |= {f"{way}BarNominalDiameter": 10.0, f"{way}BarSpacing": 150.0}
    model.element("IfcReinforcingMesh", "Sheet", [], material="B500B", attributes=sizes)
    record = review(model)
    assert [element.read for element in record.elements if element.kind == "mesh"] == [read]
    assert [r.status for r in results(record, "slab-min-steel")] == ["pass"] * read
    assert failed(model) == []
