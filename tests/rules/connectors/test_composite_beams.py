"""Composite beams as IFC models. Expected values are those of the corrected nine-metre beam, or worked beside them."""

import json
import tomllib

import pytest
from commands import ifcrete
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures import composite, demo_composite
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.composite import B35, N60_NARROW, N60_WIDE, IProfile, Ribbing, composite_beam, steel_member
from reviewing import failures, result, results, review

LOAD = {"line_load_kN_per_m": 25.4}
ON_WIDE_DECK = {"deck": "flat", "slab_inputs": {"deck": "N60 wide"}}
BEAM_CHECKS = ("composite-connection-degree", "composite-moment", "composite-deflection")
RIBS = N60_WIDE.centres((0, 9000))


def built(inputs=(), **options):
    return composite_beam(inputs=LOAD | dict(inputs), **{"mapped": True} | options)


def reviewed(beam, **options):
    return review(beam.model, only="connectors", **{"deck_sheet_mm": 0.8} | options)


def checked(inputs=(), **options):
    return reviewed(built(inputs, **options))


def step(record, check, symbol):
    return next(each.value for each in result(record, check).steps if each.symbol == symbol)


def not_passed(record):
    return {each.check: each.status for each in record.results if each.status != "pass"}


def is_the_nine_metre_beam(record):
    moment = result(record, "composite-moment")
    return not not_passed(record) and (moment.demand, moment.capacity) == pytest.approx((257.2, 271.4), abs=0.06)


def through_the_command(folder, beam):
    (folder / "project.toml").write_text("[defaults]\nexposure = 'XC1'\ndeck_sheet_mm = 0.8\n", encoding="utf-8")
    model = beam.model.write(folder / "beam.ifc")
    run = ifcrete("check", model, "--out", folder / "out", "--config", folder / "project.toml")
    record = json.loads((folder / "out" / "results.json").read_text(encoding="utf-8"))
    return run.exit_code, record, {each["check"]: each for each in record["results"] if beam.beam in each["elements"]}


def test_the_nine_metre_beam_passes_through_the_command(tmp_path):
    beam = built(mapped=False)
    code, record, own = through_the_command(tmp_path, beam)
    assert code == 0
    assert {each["status"] for each in own.values()} == {"pass"}
    assert len(own) == 17
    assert all(check.startswith(("connector-", "composite-")) for check in own)
    found = [own[check]["capacity"] for check in ("connector-deck-reduction", *BEAM_CHECKS)]
    assert found == pytest.approx([27.72, 0.451, 271.4, 36], rel=3e-4)
    assert (round(own["composite-deflection"]["demand"], 1), round(own["composite-slab-shear"]["demand"])) == (34.5, 74)
    connectors = [each for each in record["elements"] if each["kind"] == "connector"]
    assert [(each["product"], each["host"]) for each in connectors] == [("X-HVB 125", beam.beam)] * 42
    (row,) = next(each for each in record["schedules"] if each["id"] == "connectors")["rows"]
    assert (row["per_shear_span"], row["needed_per_shear_span"], row["for_full_connection"]) == (21, 19, 47)


@pytest.mark.parametrize("weak", [{"inward": 25}, {"inputs": {"connector_position": "weak"}, **ON_WIDE_DECK}])
def test_in_the_weak_position_it_fails_through_the_command(tmp_path, weak):
    code, _, own = through_the_command(tmp_path, built(**weak))
    assert code == 1
    assert [check for check, each in own.items() if each["status"] == "fail"] == list(BEAM_CHECKS)
    found = own["connector-deck-reduction"]["capacity"], own["composite-moment"]["capacity"]
    assert (*found, own["composite-deflection"]["demand"]) == pytest.approx((22.46, 253.2, 36.3), abs=0.03)
    # Which is the beam that passes.
    assert own["composite-moment"]["remedy"] == (
        "42 connectors X-HVB 125 would pass: 1 in each row, with the rows 211 mm apart. "
        "Lay their feet across the beam. Set them in the middle of the ribs."
    )


def test_two_weak_connectors_in_each_rib_pass():
    record = checked(inward=25, offsets=(-34, 34))
    assert not not_passed(record)
    assert result(record, "composite-moment").capacity == pytest.approx(299.8, abs=0.06)


def test_connectors_moved_towards_the_supports_are_in_the_strong_position():
    assert "strong" in result(checked(inward=-35), "connector-deck-reduction").message


@pytest.mark.parametrize(
    "options",
    [
        {"deck": "sheet"},
        {"crude": True, "ifc_class": "IfcBuildingElementProxy"},
        {"name": "Part", "ifc_class": "IfcDiscreteAccessory"},
        {"name": "Part", "ifc_class": "IfcMember", "mapped": False},
        {"ifc_class": "IfcBeam", "steel": "C245"},
        {"inputs": {"connector_position": "mid"}, **ON_WIDE_DECK},
        {"inputs": {"structural_steel": "С245"}, "steel": None},
    ],
)
def test_the_beam_is_the_same_however_it_is_modelled(options):
    assert is_the_nine_metre_beam(checked(**options))


def test_a_modelled_sheet_gives_its_thickness():
    sheet = result(review(built(deck="sheet").model, only="connectors"), "connector-sheet-thickness")
    assert (sheet.status, sheet.demand) == ("pass", pytest.approx(0.8, abs=0.05))


@settings(max_examples=6)
@given(st.floats(0, 360), st.sampled_from(["mm", "m", "foot"]), st.sampled_from(["IFC2X3", "IFC4", "IFC4X3"]))
def test_turning_moving_and_rescaling_change_nothing(turn, unit, schema):
    model = ModelBuilder(schema=schema, unit=unit, turn=turn, shift=(4e8, 6e9, 5e4))
    assert is_the_nine_metre_beam(checked(model=model))


def test_unmodelled_connectors_are_taken_from_the_inputs():
    given = {"connector_type": "X-HVB 125", "connector_spacing_mm": 211, "connector_orientation": "transverse"}
    record = checked(given | {"connector_position": "mid"}, height=None, **ON_WIDE_DECK)
    assert is_the_nine_metre_beam(record)
    assert next(each for each in record.schedules if each.id == "connectors").rows[0]["unmodelled"] == 42
    (asks,) = checked({"connector_type": "125"}, height=None).results
    assert (asks.status, asks.missing) == ("not-verified", ("connector_spacing_mm",))


def test_an_unknown_position_neither_passes_nor_fails_a_beam_that_depends_on_it():
    record = checked(**ON_WIDE_DECK)
    assert not_passed(record) == dict.fromkeys(BEAM_CHECKS, "not-verified")
    assert result(record, "composite-moment").missing == ("connector_position",)
    assert result(record, "connector-deck-reduction").capacity == pytest.approx(22.46, abs=0.01)
    assert result(checked({"line_load_kN_per_m": 30}, **ON_WIDE_DECK), "composite-moment").status == "fail"


def test_without_a_load_the_beam_states_its_resistance_once():
    record = reviewed(composite_beam(mapped=True))
    assert not_passed(record) == {"composite-moment": "not-verified"}
    moment = result(record, "composite-moment")
    assert (moment.message, moment.missing) == ("Beam B1: It resists 271.4 kNm; no load is given.", (*LOAD,))


def test_a_bare_steel_beam_gets_no_result():
    beam = built(height=None, deck="flat")
    beam.model.box("IfcDiscreteAccessory", "Bracket", (100, -30, 0), (160, -10, 125), material="Steel")
    assert [each for each in review(beam.model).results if beam.beam in each.elements] == []


@pytest.mark.parametrize("name", ["Headed stud 19", "Part"])
def test_headed_studs_are_recognised_and_not_verified(name):
    beam = built(height=None)
    studs = [composite.stud(beam.model, (x, 0, 0), name=name) for x in RIBS[::6]]
    (only,) = reviewed(beam).results
    assert (only.status, "headed studs" in only.message, set(only.elements)) == (
        "not-verified",
        True,
        {beam.beam, *studs},
    )


def test_a_connector_beside_the_beam_is_not_taken_for_checked():
    beam = built()
    stray = beam.model.element("IfcFastener", "X-HVB 125", [composite.connector_body(beam.model, (900, 500, 0))])
    assert [each.status for each in reviewed(beam).results if stray in each.elements] == ["not-verified"]


def test_connectors_that_are_exported_twice_count_once():
    beam = built()
    beam.model.element("IfcFastener", "X-HVB 125", [composite.connector_body(beam.model, (x, 0, 0)) for x in RIBS])
    assert is_the_nine_metre_beam(reviewed(beam))


def test_the_weaker_shear_span_governs_and_a_connector_at_mid_span_counts_in_neither():
    stations = [*range(150, 4500, 300), 4500, *range(4600, 9000, 200)]
    record = checked(deck="flat", stations=stations)
    assert step(record, "composite-connection-degree", "F") == 15 * 30
    assert results(record, "connector-deck-reduction") == []


def test_too_few_connectors_in_a_solid_slab_get_a_remedy_that_passes():
    remedy = result(checked(deck="flat", stations=range(250, 9000, 500)), "composite-moment").remedy
    # 0.4 · 1290.7 / 30 asks for 18 in each shear span.
    assert remedy.startswith(
        "36 connectors X-HVB 125 would pass: 2 in each row, with the rows 500 mm apart. Lay their feet along"
    )
    mended = checked(deck="flat", stations=range(250, 9000, 500), offsets=(-25, 25), across=False, mesh=150)
    assert not not_passed(mended)


def test_a_connector_too_high_for_its_slab_is_replaced_by_a_lower_one():
    light = {"line_load_kN_per_m": 15}
    cover = result(checked(light, depth=130), "connector-cover")
    assert (cover.status, cover.capacity) == ("fail", 5)
    assert cover.remedy.startswith("84 connectors X-HVB 95 would pass: 2 in each row")
    assert not not_passed(checked(light, depth=130, height=95, offsets=(-32.5, 32.5)))


def test_too_few_crossing_bars_fail_and_the_proposed_ones_pass():
    shear = result(checked(mesh=450), "composite-slab-shear")
    assert (shear.status, shear.capacity) == ("fail", pytest.approx(28.27 / 0.45, rel=1e-3))
    assert shear.remedy == "Bars of Ø6 at 200 mm across the beam would pass."
    assert result(checked(mesh=None), "composite-slab-shear").missing[0] == "transverse_steel_mm2_per_m"


def test_narrow_ribs_send_the_beam_down_the_elastic_route():
    record = checked(ribbing=N60_NARROW, mesh=100)
    assert results(record, "composite-connection-degree") == []
    assert result(record, "composite-moment").capacity == pytest.approx(283.3, abs=0.06)
    # The first row takes the first 280 mm; the first 211 mm give 61.4 kN.
    shear = result(record, "composite-elastic-shear")
    assert shear.demand == pytest.approx(61.4 * (280 * 8720) / (211 * 8789), rel=2e-3)
    assert not_passed(record) == {
        "connector-rib-width": "warn",
        "composite-moment": "warn",
        "composite-elastic-shear": "fail",
    }


@pytest.mark.parametrize(
    ("options", "check", "status"),
    [
        ({"offsets": (45,)}, "connector-flange-width", "fail"),
        ({"across": False}, "connector-orientation", "warn"),
        ({"inward": 55}, "connector-rib-width", "fail"),
        ({"inward": 105}, "connector-rib-width", "fail"),
        ({"stations": RIBS[::4]}, "connector-spacing", "fail"),
        ({"offsets": (-45, -15, 15, 45), "across": False}, "connector-per-rib", "fail"),
        ({"height": 95, "ribbing": Ribbing(75, 105, 187)}, "connector-deck-height", "fail"),
        ({"height": 95, "ribbing": Ribbing(75, 105, 187)}, "connector-projection", "fail"),
        ({"profile": B35._replace(t_f=7)}, "connector-flange-thickness", "fail"),
        ({"slab_inputs": {"deck_sheet_mm": 2}}, "connector-sheet-thickness", "fail"),
    ],
)
def test_a_misplaced_connector_breaks_its_rule(options, check, status):
    assert result(review(built(**options).model, only=check), check).status == status


def test_a_dovetail_rib_is_as_wide_as_its_neck():
    record = checked(ribbing=Ribbing(51, 125, 150, batter=-13), stations=Ribbing(51, 125, 150).centres((0, 9000)))
    assert step(record, "connector-deck-reduction", "b_0") == pytest.approx(125 - 26)


def turned_slab(angle):
    """The nine-metre beam under ribs at an angle to it, in a second file."""
    model = ModelBuilder("Steel")
    steel_member(model, "B1", (-4500, 0, -173), (4500, 0, -173), inputs=LOAD)
    feet = [(x, 0, 0) for x in range(-4400, 4500, 200)]
    model.element("IfcFastener", "X-HVB 125", model.mapped([composite.connector_body(model, (0, 0, 0))], feet))
    slab = ModelBuilder("Slab", turn=angle)
    composite.ribbed_slab(slab, "S1", (-5000, 5000), (-5000, 5000), (0, 150), N60_NARROW, material="B25")
    return review(model, slab, only="connector-deck-reduction")


def test_ribs_along_the_beam_are_measured_across_it_and_skew_ribs_are_not_verified():
    assert result(turned_slab(90), "connector-deck-reduction").capacity == pytest.approx(0.769 * 30, abs=0.02)
    skew = result(turned_slab(30), "connector-deck-reduction")
    assert (skew.status, "15°" in skew.message) == ("not-verified", True)


def test_the_effective_width_ends_half_way_to_a_neighbour_and_at_the_slabs_edge():
    beam = built(ys=(-300, 3000))
    assert step(reviewed(beam), "composite-moment", "b_eff") == 300 + 9000 / 8
    steel_member(beam.model, "B2", (0, 1600, -173), (9000, 1600, -173))
    assert step(reviewed(beam), "composite-moment", "b_eff") == 300 + 800
    assert step(checked({"narrow_effective_width": True}), "composite-moment", "b_eff") == 1254


def on_columns(*xs, **inputs):
    beam = built(inputs)
    for x in xs:
        steel_member(beam.model, "C", (x, 0, -3000), (x, 0, -346), IProfile(200, 200, 9, 15), "IfcColumn")
    return reviewed(beam)


def test_the_span_runs_between_the_supports():
    assert step(on_columns(100, 8900), "composite-moment", "L") == 8800
    assert "continuous" in result(on_columns(100, 4500, 8900), "composite-moment").message
    assert result(on_columns(100), "composite-moment").missing == ("cantilever",)
    assert step(on_columns(100, cantilever=False), "composite-moment", "L") == 8900


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"concrete": "C16/20"}, "C20/25"),
        ({"concrete": "Concrete"}, "concrete is not given"),
        ({"steel": "Steel"}, "structural_steel"),
        ({"ribbing": Ribbing(85, 200, 300), "depth": 170}, "h_p ≤ 80"),
        ({"slab_inputs": {"precast": True}}, "precast"),
        ({"deck": "flat", "concrete": "Concrete B25 on metal deck"}, "no ribs are modelled"),
        ({"height": 60, "name": "X-HVB"}, "type of its connectors"),
    ],
)
def test_outside_the_method_no_check_of_the_beam_passes(options, words):
    record = checked(**options)
    assert [
        each.check for each in record.results if each.check.startswith("composite") and each.status != "not-verified"
    ] == []
    assert any(words in each.message for each in record.results if each.status == "not-verified")


def test_a_beam_in_a_class_that_says_nothing_is_found_by_its_connectors():
    beam = built(height=None, ys=(-1000, 5000))
    other = steel_member(beam.model, "B2", (0, 3000, -173), (9000, 3000, -173), ifc_class="IfcMember", inputs=LOAD)
    beam.model.element("IfcFastener", "X-HVB 125", [composite.connector_body(beam.model, (x, 3000, 0)) for x in RIBS])
    assert result(reviewed(beam), "composite-moment", other).status == "pass"


def test_a_beam_drawn_as_a_box_takes_the_profile_of_its_material():
    beam = built()
    file = beam.model.file
    body = file.by_guid(beam.beam).Representation.Representations[0].Items[0]
    profile, body.SweptArea = body.SweptArea, file.createIfcRectangleProfileDef("AREA", None, None, 174.0, 346.0)
    assert "I-section" in reviewed(beam).results[0].message
    relation = next(each for each in file.by_type("IfcRelAssociatesMaterial") if each.RelatingMaterial.Name == "С245")
    part = file.createIfcMaterialProfile(None, None, relation.RelatingMaterial, profile)
    relation.RelatingMaterial = file.createIfcMaterialProfileSet(None, None, [part])
    assert is_the_nine_metre_beam(reviewed(beam))


def under(rows, header="element,position_mm,Vz_kN,My_kNm", **options):
    table = "\n".join([header, *(",".join(map(str, ("B1", *row))) for row in rows)])
    beam = composite_beam(mapped=True, **options)
    return review(beam.model, only=("connectors", "forces-*"), forces=table, deck_sheet_mm=0.8)


def uniform_rows(*places):
    return [(1000 * x, 25.4 * (4.5 - x), 25.4 * x * (9 - x) / 2) for x in places]


def test_a_table_of_the_uniform_load_gives_the_same_beam():
    record = under(uniform_rows(*(0.9 * n for n in range(11))))
    assert is_the_nine_metre_beam(record)
    assert result(record, "composite-deflection").demand == pytest.approx(34.5, abs=0.06)


def test_a_peak_between_two_rows_is_not_overlooked():
    assert is_the_nine_metre_beam(under(uniform_rows(0, 3, 6, 9)))
    # A load of 76 kN between the middle rows: spread out it gives 257 kNm, and at one point 285.
    rows = [(0, 76, 0), (3000, 76, 228), (3000, 38, 228), (6000, -38, 228), (6000, -76, 228), (9000, -76, 0)]
    moment = result(under(rows), "composite-moment")
    assert (moment.status, moment.missing) == ("not-verified", ("forces",))


def test_a_point_load_near_a_support_leaves_few_connectors_in_its_shear_span():
    record = under([(0, 100, 0), (2000, 100, 200), (2000, -28.57, 200), (9000, -28.57, 0)])
    assert step(record, "composite-connection-degree", "n") == 9
    assert result(record, "composite-moment").status == "not-verified"


def test_the_moment_is_also_checked_under_a_lesser_point_load():
    # 14 connectors lie before the section at 3 m: 175.46 + 14 · 27.72 / 1290.66 · 212.7 = 239.4 kNm.
    rows = [(0, 0), (3000, 250), (4500, 260), (9000, 0)]
    moment = result(under(rows, "element,position_mm,My_kNm"), "composite-moment")
    assert (moment.status, moment.demand, moment.capacity) == ("fail", 250, pytest.approx(239.4, abs=0.06))


def test_hogging_is_not_verified():
    moment = result(under([(0, 100, -80), (4500, 0, 150), (9000, -100, -80)]), "composite-moment")
    assert (moment.status, "hogging" in moment.message) == ("not-verified", True)


def test_the_demos_bay_is_sound():
    model = ModelBuilder()
    demo_composite.add_to(model)
    (block,) = tomllib.loads(demo_composite.PROJECT)["assign"]
    record = review(model, assign=[(block.pop("select"), block)], exposure="XC1", aggregate_mm=16)
    assert (failures(record), not_passed(record)) == ([], {})
    moments = results(record, "composite-moment")
    assert [each.demand for each in moments] == pytest.approx([22 * 81 / 8] * 3)
    assert all(each.drawing for each in moments)


def test_ribs_that_are_bodies_of_their_own_are_measured_too():
    beam = built(deck="flat")
    shapes, body = beam.model.shapes, beam.model.file.by_guid(beam.slab).Representation.Representations[0]
    ribs = [shapes.box((x - 70.5, -1000, 0), (x + 70.5, 1000, 60)) for x in RIBS]
    body.Items = [shapes.box((0, -1000, 60), (9000, 1000, 150)), *ribs]
    assert is_the_nine_metre_beam(reviewed(beam))


def test_no_concrete_rule_fires_on_a_heavy_section_of_no_stated_material():
    beam = built(profile=IProfile(346, 300, 20, 36, 27), steel=None, deck="flat", mesh=None)
    own = [each.check for each in review(beam.model).results if beam.beam in each.elements]
    assert "composite-moment" in own
    assert all(check.startswith(("connector-", "composite-")) for check in own)
