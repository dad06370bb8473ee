"""One-way shear in slabs and walls, and punching of slabs and footings."""

import json
import math

import pytest
import shapely
from commands import ifcrete
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.meshes import Sheet
from ifcrete.fixtures.slabs import BuiltSlab, flat_slab, one_way_slab, punching_places, shear_legs
from ifcrete.fixtures.walls import pad_footing, wall
from reviewing import result, review

RULES = ["shear-*", "punching-no-links", "punching-links", "punching-max", "punching-head", "punching-footing"]
D = 211
SQUARE = [(-200, -200), (200, -200), (200, 200), (-200, 200)]


def unlinked(d, steel, fck=30):
    k = min(1 + math.sqrt(200 / d), 2)
    return max(0.12 * k * (steel / d / 10 * fck) ** (1 / 3), 0.035 * k**1.5 * math.sqrt(fck))


def step(found, symbol):
    return next(each.value for each in found.steps if each.symbol == symbol)


def outcomes(record):
    return {each.check: each.status.value for each in record.results if each.check.startswith(("shear", "punching"))}


def per_metre(*rows, name="S1", columns="x_mm,y_mm,vx_kN_per_m,mx_kNm_per_m"):
    return f"element,{columns}\n" + "".join(f"{name},{','.join(map(str, row))}\n" for row in rows)


def slab_under(forces, *, links=(), **options):
    model = ModelBuilder()
    slab = one_way_slab(model, **{"main": (14, 100), **options})
    if links:
        shear_legs(slab, links, 8)
    return review(model, only=RULES, forces=forces)


@pytest.mark.parametrize(("v", "status"), [(115, "pass"), (130, "fail")])
def test_a_metre_of_slab_resists_by_its_bottom_bars(v, status):
    found = result(slab_under(per_metre((1500, 1500, v, 30))), "shear-no-links")
    d = step(found, "d")
    assert 160 < d < 172
    assert (found.status, found.capacity) == (status, pytest.approx(unlinked(d, 1539) * d, rel=0.003))


@pytest.mark.parametrize(("load", "status"), [(36.5, "pass"), (46.5, "fail")])
def test_example_14_holds_only_under_the_load_that_its_shear_implies(load, status):
    model = ModelBuilder()
    model.box(
        "IfcSlab", "S1", (-400, 0, 0), (5700, 3000, 212), material="C20/25", inputs={"line_load_kN_per_m": 3 * load}
    )
    for x in (-400, 5300):
        model.box("IfcWall", "W", (x, 0, -3000), (x + 400, 3000, 0))
    Sheet(model).mesh(shapely.box(-375, 25, 5675, 2975), 25, 1, (14, 1000 / 6), (8, 300))
    found = result(review(model, only=RULES), "shear-no-links")
    assert (found.status, found.demand) == (status, pytest.approx(load * (2.65 - 0.18), rel=0.005))
    assert found.capacity == pytest.approx(93.88, rel=0.005)


def test_a_slab_takes_the_resultant_of_its_two_shears():
    forces = per_metre(
        (1500, 1500, 60, 80, 20, 20), columns="x_mm,y_mm,vx_kN_per_m,vy_kN_per_m,mx_kNm_per_m,my_kNm_per_m"
    )
    found = result(slab_under(forces), "shear-no-links")
    assert (found.demand, step(found, "A_sl")) == pytest.approx((100, 0.36 * 1539 + 0.64 * 314), rel=0.003)


def test_a_slab_s_shear_over_its_wall_is_taken_d_from_the_face():
    rows = [(x, 1500, 0.05 * (2100 - x), 20) for x in range(100, 4200, 250)]
    found = result(slab_under(per_metre(*rows)), "shear-no-links")
    assert found.status == "pass"
    assert 0.05 * (1900 - 172) < found.demand < 0.05 * (1900 - 120)


def test_links_in_a_slab_carry_what_its_concrete_cannot():
    links = [(x, y) for x in range(400, 1500, 120) for y in range(300, 2800, 200)]
    within, beyond = (slab_under(per_metre((x, 1500, 200, 30)), links=links, h=240) for x in (900, 2500))
    assert (outcomes(within), outcomes(beyond)) == ({"shear-links": "pass"}, {"shear-no-links": "fail"})


@pytest.mark.parametrize(("v", "status"), [(60, "pass"), (140, "fail")])
def test_a_wall_is_checked_across_its_thickness(v, status):
    model = ModelBuilder()
    wall(model)
    forces = per_metre((2000, 100, 1500, v, 10), name="W1", columns="x_mm,y_mm,z_mm,vy_kN_per_m,my_kNm_per_m")
    assert outcomes(review(model, only=RULES, forces=forces)) == {"shear-no-links": status}


def punched(
    V=500, *, plan=(-3000, -3000, 3000, 3000), profile=SQUARE, openings=(), top=(14, 100), model=None, **inputs
):
    """Example 23: a slab with d = 211 and 1539 mm²/m on a column of 400 by 400 at the origin."""
    model = model or ModelBuilder()
    sheet, (x0, y0, x1, y1) = Sheet(model), plan
    slab = model.box("IfcSlab", "S1", (x0, y0, 0), (x1, y1, 250), material="C25/30")
    region = shapely.box(x0 + 25, y0 + 25, x1 - 25, y1 - 25)
    for a, b, c, d in openings:
        model.opening(slab, (a, b, -10), (c, d, 260))
        region = region.difference(shapely.box(a - 25, b - 25, c + 25, d + 25))
    sheet.mesh(region, 225, -1, top, top)
    sheet.mesh(region, 25, 1, (10, 200), (10, 200))
    model.prism("IfcColumn", "C1", profile, 3000, (0, 0, -3000), inputs={"punching_kN": V, **inputs} if V else inputs)
    model.slab = BuiltSlab(slab, sheet, 250, [], [])
    return model


def punching(model, check="punching-no-links", **more):
    return result(review(model, only=[*RULES, check], **more), check)


def test_example_23_fails_through_the_command(tmp_path):
    model = punched().write(tmp_path / "slab.ifc")
    assert ifcrete("check", model, "--out", tmp_path, "--only", "punching-no-links").exit_code == 1
    [found] = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))["results"]
    assert (found["demand"], found["capacity"]) == pytest.approx((0.641, 0.623), rel=0.005)
    assert len(found["elements"]) == 2


@pytest.mark.parametrize(
    ("plan", "profile", "u_1", "beta"),
    [
        ((-3000, -3000, 3000, 3000), 400, math.pi * (400 + 4 * D), 1.15),
        ((-1500, -1500, 1500, 1500), SQUARE, 1600 + 4 * math.pi * D, 1.15),
        ((-300, -3000, 3000, 3000), SQUARE, 1400 + 2 * math.pi * D, 1.4),
        ((-3000, -3000, 3000, 700), SQUARE, 2200 + 2 * math.pi * D, 1.4),
        ((-300, -3000, 3000, 3000), 400, math.pi * (200 + 2 * D) + 600, 1.4),
        ((-200, -300, 3000, 3000), SQUARE, 900 + math.pi * D, 1.5),
        ((-300, -400, 3000, 3000), 400, math.pi * (100 + D) + 700, 1.5),
    ],
)
def test_the_perimeter_and_its_factor_are_found_from_the_model(plan, profile, u_1, beta):
    found = punching(punched(100, plan=plan, profile=profile))
    assert (found.status, step(found, "u_1"), step(found, "β")) == ("pass", pytest.approx(u_1, rel=0.003), beta)


def test_a_slab_that_is_cut_round_its_corner_column_keeps_the_whole_column():
    model = punched(100, plan=(-200, -200, 3000, 3000))
    model.opening(model.slab.id, (-300, -300, -10), (200, 200, 260))
    assert step(punching(model), "u_1") == pytest.approx(800 + math.pi * D, rel=0.003)


def test_a_column_beside_its_slab_is_not_verified():
    found = punching(punched(100, plan=(200, -3000, 3000, 3000)))
    assert found.status == "not-verified"
    assert "fault" not in found.message


def test_an_opening_takes_its_shadow_off_the_perimeter():
    near, far = (punching(punched(450, openings=[(x, -200, x + 300, 200)])) for x in (700, 1500))
    assert (near.status, step(near, "u_1")) == ("fail", pytest.approx(4251.5 - 2 * 622 * 200 / 700, rel=0.002))
    assert (far.status, step(far, "u_1")) == ("pass", pytest.approx(4251.5, rel=0.002))


def test_a_slot_that_points_at_the_column_counts_as_a_square():
    found = punching(punched(300, openings=[(700, -50, 1600, 50)]))
    assert step(found, "u_1") == pytest.approx(4251.5 - 622 * 300 / 700, rel=0.002)


def test_punching_steel_carries_what_the_concrete_cannot():
    found = []
    for V, diameter, rings in ((600, 10, 4), (700, 6, 5), (650, 10, 2), (780, 10, 6)):
        model = punched(V)
        shear_legs(model.slab, punching_places("rails", rings=rings, rails=12), diameter)
        found.append(review(model, only=RULES))
    assert [outcomes(record) for record in found] == [
        {"punching-links": links, "punching-max": most}
        for links, most in (("pass", "pass"), ("fail", "pass"), ("not-verified", "pass"), ("pass", "fail"))
    ]
    expected = 0.75 * 0.623 + 1.5 / 140 * 12 * math.pi * 25 * (250 + D / 4) / 4251.5
    assert result(found[0], "punching-links").capacity == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("ifc_class", ["IfcSlab", "part of the column", "part of the slab"])
def test_a_drop_panel_saves_example_23(ifc_class):
    model = punched(None if ifc_class == "part of the column" else 500)
    drop = model.shapes.box((-500, -500, -50), (500, 500, 0))
    if ifc_class == "IfcSlab":
        model.element("IfcSlab", "Drop", [drop], material="C25/30")
    else:
        host = model.file.by_type("IfcColumn" if "column" in ifc_class else "IfcSlab")[0]
        body = host.Representation.Representations[0]
        body.Items = [*body.Items, drop]
    record = review(model, only=RULES, assign=[("IfcColumn", {"punching_kN": 500})])
    assert outcomes(record) == {"punching-head": "pass", "punching-max": "pass"}
    assert result(record, "punching-head").utilisation == pytest.approx(0.451 / 0.552, rel=0.005)


def test_reactions_come_from_the_table_and_a_moment_raises_beta():
    forces = "element,case,reaction_kN,My_kNm\nC1,heavy,400,0\nC1,unbalanced,380,150\n"
    found = punching(punched(None), forces=forces)
    assert (found.status, step(found, "β")) == (
        "fail",
        pytest.approx(1 + 1.8 * (150e3 / 380) / (400 + 4 * D), rel=0.002),
    )


def test_unequal_spans_need_a_stated_beta():
    statuses = []
    for inputs in ({}, {"punching_beta": 1.3}):
        model = punched(300, plan=(-3200, -3000, 5200, 3000), **inputs)
        for x in (-3000, 5000):
            model.prism("IfcColumn", "Other", SQUARE, 3000, (x, 0, -3000))
        statuses.append(punching(model).status)
    assert statuses == ["not-verified", "pass"]


def test_a_punching_force_without_bars_or_without_a_slab_is_not_verified():
    alone = ModelBuilder()
    alone.prism("IfcColumn", "C1", SQUARE, 3000, inputs={"punching_kN": 100})
    assert [punching(model).status for model in (punched(100, top=None), alone)] == ["not-verified"] * 2


@pytest.mark.parametrize(("top", "status"), [((14, 100), "pass"), ((10, 150), "fail")])
def test_the_kazakh_manual_asks_for_bending_resistance_at_the_column(top, status):
    found = punching(punched(400, top=top), "punching-min-moment", profile="kz")
    assert (found.status, found.demand) == (status, 50)


def test_every_column_of_a_flat_slab_finds_its_position():
    model = ModelBuilder(turn=33)
    flat_slab(model, round_columns=True)
    record = review(model, only="punching-no-links", punching_kN=100)
    assert sorted(step(each, "β") for each in record.results) == [1.15, *[1.4] * 4, *[1.5] * 4]
    assert {each.status.value for each in record.results} == {"pass"}


@settings(max_examples=4, deadline=None, derandomize=True)
@given(turn=st.floats(1, 359), V=st.floats(50, 400))
def test_turning_a_slab_changes_no_punching_result(turn, V):
    options = {"plan": (-350, -2500, 2500, 2500), "openings": [(600, 300, 900, 800)]}
    plain, turned = (punching(punched(V, model=ModelBuilder(turn=by, unit="m"), **options)) for by in (0, turn))
    assert (turned.status, turned.utilisation) == (plain.status, pytest.approx(plain.utilisation, rel=0.002))


def on_pad(N, M=0, *, at=0, ifc_class="IfcFooting", **inputs):
    """Example 24."""
    model = ModelBuilder()
    pad_footing(
        model,
        origin=(-1150, -1150, -492),
        size=(2300, 2300, 492),
        bottom=(12, 130),
        material="C20/25",
        ifc_class=ifc_class,
    )
    model.box("IfcColumn", "C1", (at - 150, -150, 0), (at + 150, 150, 3000), inputs=inputs)
    return punching(model, "punching-footing", forces=f"element,position_mm,N_kN,My_kNm\nC1,0,{-N},{M}\n")


@pytest.mark.parametrize("ifc_class", ["IfcFooting", "IfcSlab"])
def test_example_24_is_found_from_the_column_s_force(ifc_class):
    found = on_pad(800, ifc_class=ifc_class)
    assert (found.status, found.utilisation) == ("pass", pytest.approx(0.626, rel=0.005))


def test_a_footing_fails_under_more_load_and_waits_for_beta_under_a_moment():
    found = [on_pad(1700), on_pad(800, 50), on_pad(800, 50, punching_beta=1.3), on_pad(1700, at=400)]
    assert [each.status for each in found] == ["fail", "not-verified", "pass", "not-verified"]
