"""The nine-metre beam where the model round it, or its inputs, are less than plain.

With n connectors of 27.72 kN in a shear span it resists 175.46 + n · 27.72 / 1290.66 · 212.7 kNm.
"""

import pytest
from commands import ifcrete
from ifcrete.fixtures import composite
from ifcrete.fixtures.composite import B35, N60_WIDE, IProfile, composite_beam, steel_member
from reviewing import result, results, review

ON_DECK = {"deck": "N60 wide"}
MID = {"line_load_kN_per_m": 25.4, "connector_position": "mid"}
MOMENT, SLAB_SHEAR = "composite-moment", "composite-slab-shear"


def built(inputs=(), slab=(), **options):
    plain = {"deck": "flat", "mapped": True, "mesh": None}
    return composite_beam(inputs=MID | dict(inputs), slab_inputs=ON_DECK | dict(slab), **plain | options)


def judged(beam, check=MOMENT, **options):
    return result(review(beam.model, only=check, **options), check)


def step(found, symbol):
    return next(each.value for each in found.steps if each.symbol == symbol)


@pytest.mark.parametrize("ifc_class", ["IfcMember", "IfcBuildingElementProxy"])
def test_neighbours_and_columns_count_in_a_class_that_says_nothing(ifc_class):
    beam = built(ys=(-3000, 3000))
    steel_member(beam.model, "B2", (0, 1600, -173), (9000, 1600, -173), ifc_class=ifc_class)
    beam.model.box(ifc_class, "Duct", (0, -900, -350), (9000, -500, -50), material=None)
    assert step(judged(beam), "b_eff") == 9000 / 8 + 800
    steel_member(beam.model, "C", (4500, 0, -3000), (4500, 0, -346), IProfile(200, 200, 9, 15), ifc_class)
    assert "continuous" in judged(beam).message


@pytest.mark.parametrize(("depth", "status"), [(500, "not-verified"), (200, "pass")])
def test_a_deeper_beam_across_the_span_is_a_support_and_a_shallower_one_a_load(depth, status):
    beam = built()
    steel_member(beam.model, "G", (4500, -3000, -depth / 2), (4500, 3000, -depth / 2), B35._replace(h=depth))
    assert judged(beam).status == status


def test_connectors_in_an_opening_are_not_counted():
    beam = built()
    beam.model.opening(beam.slab, (200, -500, -10), (800, 500, 200))
    assert judged(beam).capacity == pytest.approx(175.46 + 19 * 27.72 / 1290.66 * 212.7, abs=0.06)
    assert judged(beam, "connector-cover").status == "not-verified"


def test_a_thin_end_of_the_slab_fails_the_cover_and_leaves_the_moment():
    beam = built()
    beam.model.opening(beam.slab, (-10, -1100, 110), (800, 1100, 200))
    assert (judged(beam, "connector-cover").status, judged(beam, "connector-cover").capacity) == ("fail", -15)
    assert judged(beam).capacity == pytest.approx(271.4, abs=0.06)


@pytest.mark.parametrize(
    ("soffit", "details", "width", "strength"),
    [
        (0, {"material": "B25"}, 1000 + 9000 / 8, 14.5),
        (100, {"material": "B25"}, 1000 + 200, 14.5),
        (0, {"material": "B25", "inputs": {"precast": True}}, 1000 + 200, 14.5),
        (0, {"material": "B15"}, 1000 + 9000 / 8, 8.5),
    ],
)
def test_a_slab_beside_the_beam_counts_for_what_it_is(soffit, details, width, strength):
    beam = built(ys=(-1000, 200))
    beam.model.box("IfcSlab", "S2", (0, 200, soffit), (9000, 3000, 150), **details)
    moment = judged(beam)
    assert (step(moment, "b_eff"), step(moment, "R_b")) == pytest.approx((width, strength))
    assert any("recalled from SP 63" in note for note in moment.notes) == (strength != 14.5)


def test_openings_beside_the_beam_shorten_the_shear_plane():
    beam = built(slab={"transverse_steel_mm2_per_m": 100, "steel": "B500B"})
    beam.model.opening(beam.slab, (200, 100, -10), (2200, 900, 200))
    shear = judged(beam, SLAB_SHEAR)
    assert (shear.status, shear.demand) == ("fail", pytest.approx(74.4 * 4500 / 2500, abs=0.1))


def test_bars_in_a_bunch_are_not_averaged_over_the_shear_span():
    beam = built()
    places = [(x, 0, 0) for start in (100, 8000) for x in range(start, start + 1000, 100)]
    beam.model.bar([(0, -970, 110), (0, 970, 110)], 8, offsets=places)
    shear = judged(beam, SLAB_SHEAR)
    assert (shear.status, shear.demand < shear.capacity) == ("not-verified", True)


def test_an_edge_beam_without_bars_states_the_need_of_its_wider_side():
    shear = judged(built(slab={"steel": "B500B"}, ys=(-150, 1000)), SLAB_SHEAR)
    assert shear.demand == pytest.approx(74.4 * 2 * 1000 / 1150, abs=0.1)


@pytest.mark.parametrize(("load", "status"), [(25, "pass"), (29, "not-verified")])
def test_a_pass_may_not_rest_on_more_rows_than_there_are_ribs(load, status):
    assert judged(built({"line_load_kN_per_m": load}, stations=range(75, 9000, 150))).status == status


@pytest.mark.parametrize(("inward", "status"), [(25, "warn"), (0, "pass"), (-35, "pass")])
def test_a_pass_warns_where_the_model_shows_a_weaker_position_than_is_given(inward, status):
    beam = built(deck="soffit", inward=inward)
    record = review(beam.model, only=(MOMENT, "connector-deck-reduction"))
    assert [each.status for each in record.results] == [status] * 2


def test_the_position_may_be_given_on_the_connectors():
    moment = judged(built(), assign=[("IfcMechanicalFastener", {"connector_position": "weak"})])
    assert (moment.status, moment.capacity) == ("fail", pytest.approx(253.2, abs=0.06))


def test_the_key_steel_gives_a_steel_beam_its_grade_and_leaves_the_bars_theirs():
    beam = built({"steel": "С245"}, {"transverse_steel_mm2_per_m": 80}, steel="Steel")
    record = review(beam.model, only="connectors", steel="B500B")
    assert result(record, MOMENT).capacity == pytest.approx(271.4, abs=0.06)
    assert result(record, SLAB_SHEAR).demand == pytest.approx(74.4, abs=0.1)
    assert "bad-value" not in [each.code for each in record.notices]


def test_a_thick_flange_is_not_given_the_strength_in_its_grades_name():
    assert judged(built(steel="С345", profile=B35._replace(t_f=14))).missing == ("Ry_MPa",)


def test_a_sheet_of_aluminium_is_not_taken_to_be_strong_enough():
    beam = built()
    composite.sheet(beam.model, (0, 9000), (-1000, 1000), 0, N60_WIDE)
    next(each for each in beam.model.file.by_type("IfcMaterial") if each.Name == "Steel").Name = "Aluminium"
    assert judged(beam, "connector-sheet-thickness").missing == ("deck_strength_MPa",)


def test_a_slab_on_a_deck_says_what_it_is_not_checked_for():
    beam = built(mesh=200)
    assert judged(beam, "member-capacity").elements == (beam.slab,)
    assert results(review(beam.model, only="member-capacity", construction="composite"), "member-capacity") == []


def under(rows, check=MOMENT, **options):
    table = "element,position_mm,My_kNm\n" + "".join(f"B1,{x},{M}\n" for x, M in rows)
    return judged(built(**options), check, forces=table)


def test_moments_on_a_parabola_peak_at_mid_span_though_no_row_lies_there():
    moment = under([(1000 * x, 25.4 * x * (9 - x) / 2) for x in range(10)])
    assert (moment.demand, moment.capacity) == pytest.approx((257.2, 271.4), abs=0.06)


def test_one_moment_at_mid_span_does_not_vouch_for_sparse_connectors_near_the_supports():
    ribs = N60_WIDE.centres((0, 9000))
    stations = [*ribs[:11:3], *(x + dx for x in ribs[11:31] for dx in (-30, 30)), *ribs[:30:-3]]
    # As a uniform load it gives 195 kNm at the quarter point, where four connectors give 193.7.
    moment = under([(4500, 260)], stations=stations)
    assert (moment.status, moment.missing, round(moment.demand)) == ("not-verified", ("forces",), 195)


@pytest.mark.parametrize(("moment", "status"), [(200, "pass"), (257, "not-verified")])
def test_one_row_shows_the_deflection_only_if_that_moment_may_act_all_along(moment, status):
    assert under([(4500, moment)], "composite-deflection").status == status


def test_half_a_connector_in_a_rib_is_refused():
    run = ifcrete("calc", "connector-deck-reduction", "connector=125", "deck=N60 wide", "concrete=B25", "n_r=0.5")
    assert run.exit_code == 2
