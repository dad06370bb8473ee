"""Laps, anchorages and bends take their stress from the forces. Beams are 300 × 500, C30/37, with 3 Ø20 at d = 450."""

import math

import pytest
from ifcrete.fixtures.builder import ModelBuilder
from loaded import step, table
from reviewing import results, review

AREA, F_BD = 3 * math.pi * 100, 2.25 * 2.0 / 1.5
ACROSS = [(0, y, 0) for y in (-100, 0, 100)]
ORDER = ["pass", "not-verified", "fail"]


def lapped(model=None, name="B1", y=0, phi=20, lap=500, **details):
    model = model or ModelBuilder()
    model.box("IfcBeam", name, (0, y - 150, 0), (6000, y + 150, 500), **details)
    model.bar([(30, y - phi / 2, 50), (3000 + lap / 2, y - phi / 2, 50)], phi, offsets=ACROSS)
    model.bar([(3000 - lap / 2, y + phi / 2, 50), (5970, y + phi / 2, 50)], phi, offsets=ACROSS)
    return model


def on_columns(hooked=False):
    """The bars go 220 mm past the faces, and the span is 5750 mm."""
    model = ModelBuilder()
    model.box("IfcBeam", "B1", (0, -150, 0), (6000, 150, 500))
    for x in (0, 5750):
        model.box("IfcColumn", f"C{x}", (x, -150, -3000), (x + 250, 150, 0))
    corners = [(30, 0, 50), (5970, 0, 50)]
    model.bar([(30, 0, 400), *corners, (5970, 0, 400)] if hooked else corners, 20, offsets=ACROSS)
    return model


def uniform(q, places=range(0, 6001, 500), name="B1", case="ULS"):
    return [(name, case, x, q * (3 - x / 1000), q * x * (6000 - x) / 2e6) for x in places]


def forces(*rows):
    return table("element,case,position_mm,Vz_kN,My_kNm", *rows)


def worst(model, check, name="B1", **inputs):
    record = review(model, only=check, concrete="C30/37", steel="B500B", **inputs)
    found = [each for each in results(record, check) if each.subject_name == name]
    return max(found, key=lambda each: ["pass", "not-verified", "warn", "fail"].index(each.status))


def test_a_short_lap_at_mid_span_passes_under_a_light_load():
    found = worst(lapped(), "lap-length", line_load_kN_per_m=10)
    stress = 10 * 6**2 / 8 * 1e6 / (0.8 * 450 * AREA)
    assert found.status == "pass"
    assert step(found, "σ_sd") == pytest.approx(stress, rel=0.01)
    assert step(found, "l_b,rqd") == pytest.approx(20 / 4 * stress / F_BD, rel=0.02)


def test_a_short_lap_at_mid_span_fails_under_a_heavy_load():
    found = worst(lapped(), "lap-length", forces=forces(*uniform(32)))
    assert found.status == "fail"
    assert step(found, "σ_sd") == pytest.approx(32 * 6**2 / 8 * 1e6 / (450 * AREA), rel=0.01)


@pytest.mark.parametrize(("model", "check"), [(lapped, "lap-length"), (on_columns, "anchorage-length")])
def test_more_load_never_improves_a_verdict(model, check):
    loads = (2, 10, 19, 30, 60, 150, 400)
    ranks = [ORDER.index(worst(model(), check, line_load_kN_per_m=q).status) for q in loads]
    assert ranks == sorted(ranks)
    assert set(ranks) == {0, 1, 2}


def test_between_the_bounds_the_stress_found_is_stated():
    found = worst(lapped(), "lap-length", line_load_kN_per_m=19)
    assert found.status == "not-verified"
    assert f"between {19 * 4.5e6 / (450 * AREA):.0f} and 25" in found.message


def test_an_end_anchorage_takes_the_shear_at_the_support():
    light, heavy = (worst(on_columns(), "anchorage-length", line_load_kN_per_m=q) for q in (10, 150))
    assert (light.status, heavy.status) == ("pass", "fail")
    # At the face, V·cot θ/2 for the flattest and the steepest strut.
    assert 1.25 * 27.5e3 / AREA <= step(light, "σ_sd") <= 2 * 27.5e3 / AREA
    assert 0.4 * 412.5e3 / AREA <= step(heavy, "σ_sd") <= 0.5 * 412.5e3 / AREA


@pytest.mark.parametrize(
    "rows",
    [
        uniform(5, (0, 6000)),
        uniform(5, (3000,)),
        uniform(5, (0, 3000, 6000)),
        uniform(5, range(0, 2501, 500)),
        uniform(5) + uniform(40, (500,), case="other"),
        [(*row[:4], 0) for row in uniform(40)],
    ],
)
def test_a_table_that_does_not_cover_the_lap_leaves_it_open(rows):
    assert worst(lapped(), "lap-length", forces=forces(*rows)).status == "not-verified"


def test_a_stated_stress_wins_over_the_forces():
    assert worst(lapped(), "lap-length", line_load_kN_per_m=5, bar_stress_MPa=400).status == "fail"
    assert worst(lapped(), "lap-length", line_load_kN_per_m=40, bar_stress_MPa=50).status == "pass"


def test_like_beams_keep_their_own_stresses():
    model = lapped(lapped(lapped(), "B2", 2000), "B3", 4000)
    rows = forces(*uniform(5), *uniform(40, name="B2"))
    found = [worst(model, "lap-length", name, forces=rows).status for name in ("B1", "B2", "B3")]
    assert found == ["pass", "fail", "not-verified"]


def test_a_lap_in_a_heavily_pressed_chord_does_not_pass():
    assert worst(lapped(), "lap-length", forces=forces(*uniform(-60))).status == "not-verified"


def test_a_pull_along_the_beam_keeps_a_lap_from_passing():
    rows = table("element,case,position_mm,Vz_kN,My_kNm,N_kN", *((*row, 300) for row in uniform(5)))
    assert worst(lapped(), "lap-length", forces=rows).status == "not-verified"


def test_a_tight_bend_passes_at_a_lightly_loaded_support():
    assert worst(on_columns(hooked=True), "mandrel-concrete").status == "not-verified"
    found = worst(on_columns(hooked=True), "mandrel-concrete", line_load_kN_per_m=10)
    assert found.status == "pass"
    assert 1.25 * 27.5 / 3 <= step(found, "F_bt") <= 2 * 27.5 / 3


def test_large_bars_may_lap_where_the_forces_stress_them_little():
    found = [worst(lapped(phi=40, lap=2000), "large-bar-lap", line_load_kN_per_m=q).status for q in (30, 160)]
    assert found == ["pass", "warn"]


@pytest.mark.parametrize(("N", "M", "status"), [(-200, 5, "pass"), (-3000, 5, "not-verified"), (-10, 90, "fail")])
def test_a_short_lap_in_a_column_follows_its_forces(N, M, status):
    model = ModelBuilder()
    model.box("IfcColumn", "C1", (-200, -200, 0), (200, 200, 3000))
    corners = [(x, y, 0) for x in (-140, 140) for y in (-140, 140)]
    model.bar([(-10, 0, 30), (-10, 0, 1500)], 20, offsets=corners)
    model.bar([(10, 0, 1000), (10, 0, 2970)], 20, offsets=corners)
    rows = table("element,N_kN,My_kNm", ("C1", N, M))
    assert worst(model, "lap-length", "C1", forces=rows).status == status


def lapped_slab():
    """4000 × 2000 × 200, with Ø12 at 100 along it, d = 169, lapped by 250 mm at mid-span."""
    model = ModelBuilder()
    model.box("IfcSlab", "S1", (0, 0, 0), (4000, 2000, 200))
    across = [(0, y, 0) for y in range(50, 2000, 100)]
    model.bar([(30, -6, 31), (2125, -6, 31)], 12, offsets=across)
    model.bar([(1875, 6, 31), (3970, 6, 31)], 12, offsets=across)
    model.bar([(0, 30, 42), (0, 1970, 42)], 10, offsets=[(x, 0, 0) for x in range(100, 4000, 200)])
    return model


def grid(q, pitch=250, ys=range(0, 2001, 250)):
    rows = (("S1", x, y, q * x * (4000 - x) / 2e6, q * (2 - x / 1000)) for x in range(0, 4001, pitch) for y in ys)
    return table("element,x_mm,y_mm,mx_kNm_per_m,vx_kN_per_m", *rows)


@pytest.mark.parametrize(
    "load", [lambda q: {"forces": grid(q)}, lambda q: {"assign": [("IfcSlab", {"line_load_kN_per_m": 2 * q})]}]
)
def test_a_short_lap_in_a_slab_follows_the_rows_around_it(load):
    light, heavy = (worst(lapped_slab(), "lap-length", "S1", **load(q)) for q in (5, 35))
    assert (light.status, heavy.status) == ("pass", "fail")
    assert 1 <= step(light, "σ_sd") / (5 * 2e6 / (0.8 * 169 * 1131)) <= 1.2
    assert 0.8 <= step(heavy, "σ_sd") / (35 * 2e6 / (169 * 1131)) <= 1.001


@pytest.mark.parametrize("rows", [grid(5, pitch=2000), grid(5, ys=[1000]), grid(5, ys=[0, 250])])
def test_a_lap_in_a_slab_with_no_rows_around_it_stays_open(rows):
    assert worst(lapped_slab(), "lap-length", "S1", forces=rows).status == "not-verified"


@pytest.mark.parametrize(("n", "status"), [(-100, "pass"), (-2500, "not-verified"), (300, "not-verified")])
def test_a_short_lap_in_a_wall_follows_its_forces(n, status):
    model = ModelBuilder()
    model.box("IfcWall", "W1", (0, -125, 0), (3000, 125, 3000))
    for y in (-85, 85):
        along = [(x, y, 0) for x in range(75, 3000, 150)]
        model.bar([(-6, 0, 30), (-6, 0, 1300)], 12, offsets=along)
        model.bar([(6, 0, 1000), (6, 0, 2970)], 12, offsets=along)
        model.bar([(30, 0, 0), (2970, 0, 0)], 10, offsets=[(0, y * 96 / 85, z) for z in range(100, 3000, 200)])
    places = range(0, 3001, 500)
    rows = table("element,x_mm,y_mm,z_mm,ny_kN_per_m", *(("W1", x, 0, z, n) for x in places for z in places))
    assert worst(model, "lap-length", "W1", forces=rows).status == status


def test_thin_top_bars_are_enough_for_the_fixity_of_a_lightly_loaded_span():
    model = on_columns()
    model.bar([(30, 0, 450), (5970, 0, 450)], 8, offsets=[ACROSS[0], ACROSS[2]])
    light, heavy = (worst(model, "beam-support-top-steel", line_load_kN_per_m=q) for q in (10, 40))
    assert (light.status, heavy.status) == ("pass", "warn")
    assert step(light, "A_top,min") == pytest.approx(0.15 * 10 * 5750**2 / 8 / (0.8 * 450 * 500 / 1.15), rel=0.01)


def test_unknown_materials_are_bounded_under_forces_too():
    found = [
        results(review(lapped(material=None), only="lap-length", line_load_kN_per_m=q), "lap-length") for q in (2, 15)
    ]
    assert [[each.status for each in own] for own in found] == [["pass"], ["not-verified"]]
    assert "concrete" in found[1][0].missing
