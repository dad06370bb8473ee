"""Links and bars that are proposed for beams and columns are built as proposed, and reviewed again."""

from dataclasses import replace

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.beams import SoundBeam
from ifcrete.fixtures.columns import SoundColumn
from linear_members import bar, built
from loaded import table
from proposals import alarms, passes, proposed
from reviewing import result, review

LINKS, BARS = "Links Ø# with # legs, at most # mm apart", "# Ø# as the"
RULES = ["beam-*", "column-*", "bar-clear-spacing", "cover", "rc-*", "shear-*", "crack-*"]
BEAM = SoundBeam(span=4000, inputs={"exposure": "XC1", "aggregate_mm": 16, "creep_coefficient": 2})
COLUMN = SoundColumn(inputs={"exposure": "XC1", "effective_length_mm": 3000, "braced": True})


def span_forces(M=0, V=0, lasting=0):
    rows = [("B1", "U", "ultimate", 400 + 1000 * i, V * (1 - i / 2), M * i * (4 - i) / 4) for i in range(5)]
    for state, share in (("quasi-permanent", 1), ("characteristic", 1.1)) if lasting else ():
        rows.append(("B1", state, state, 2400, 0, share * lasting))
    return table("element,case,state,position_mm,Vz_kN,My_kNm", *rows)


def column_forces(N, My=0, Mz=0):
    return table("element,case,position_mm,N_kN,My_kNm,Mz_kNm", *(("C1", "U", x, -N, My, Mz) for x in (1500,)))


def checked(*parts, forces=None, profile="en", only=RULES):
    return review(built(*parts), forces=forces, profile=profile, only=only)


def relinked(beam, record, check):
    phi, legs, pitch = proposed(record, check, LINKS)
    return replace(beam, link=phi, ties=legs - 2, pitch=pitch)


@pytest.mark.parametrize(
    ("check", "broken"),
    [
        ("beam-link-spacing", {"pitch": 600, "link": 12}),
        ("beam-link-ratio", {"pitch": 350, "link": 6}),
        ("beam-link-leg-spacing", {"width": 700, "bottom": (5, 20), "top": (5, 16), "link": 10}),
    ],
)
def test_proposed_links_pass_every_rule_on_links(check, broken):
    beam = replace(BEAM, **broken)
    record = checked(beam)
    assert check in alarms(record)
    assert not alarms(checked(relinked(beam, record, check)))


def test_the_pitch_for_the_least_ratio_is_the_widest_round_one():
    # 2 · 28.27 / (0.08 · √30 / 500 · 300) = 215 mm
    assert proposed(checked(replace(BEAM, pitch=350, link=6)), "beam-link-ratio", LINKS) == [6, 2, 210]


@pytest.mark.parametrize("profile", ["en", "kz"])
@settings(max_examples=4)
@given(V=st.integers(380, 640))
def test_links_proposed_for_a_shear_pass_it(profile, V):
    forces, only = span_forces(M=100, V=V), ["shear-*", "beam-link-*"]
    beam = replace(BEAM, pitch=300)
    record = checked(beam, forces=forces, profile=profile, only=only)
    again = checked(relinked(beam, record, "shear-links"), forces=forces, profile=profile, only=only)
    assert passes(again, "shear-links") and not alarms(again)


def test_crushed_struts_are_told_that_no_links_help():
    found = result(checked(BEAM, forces=span_forces(M=100, V=1200), only="shear-*"), "shear-links")
    assert found.remedy.startswith("No links would pass, as the struts crush")
    assert any(mark.role == "fault" for mark in found.drawing.marks)


def rebarred(beam, record, check):
    """The parts of the beam with its new bottom bars, in two layers if the remedy says so."""
    n, phi = proposed(record, check, BARS)
    if "second layer" not in result(record, check).remedy:
        return [replace(beam, bottom=(n, phi))]
    inner, gap = proposed(record, check, "# of them lie in a second layer, # mm clear")
    beam = replace(beam, bottom=(n - inner, phi))
    places = sorted(beam.bar_places(n - inner, phi), key=lambda place: -abs(place[0]))[:inner]
    return [beam, bar([(-368, 0, 0), (4368, 0, 0)], phi, [(0, y, z + phi + gap) for y, z in places])]


@pytest.mark.parametrize(
    ("check", "bottom", "forces"),
    [
        ("beam-min-steel", (2, 10), None),
        ("bar-clear-spacing", (8, 16), None),
        ("rc-axial-bending", (3, 20), span_forces(M=330)),
        ("rc-axial-bending", (3, 20), span_forces(M=700)),
        ("crack-width", (2, 25), span_forces(M=200, lasting=200)),
    ],
)
def test_proposed_bars_fit_the_beam_and_pass_bending_and_cracking(check, bottom, forces):
    beam = replace(BEAM, bottom=bottom, top=(3, 20))
    record = checked(beam, forces=forces)
    assert check in alarms(record)
    again = checked(*rebarred(beam, record, check), forces=forces)
    # The fixture's bars end at the links' cover.
    ends = {"cover"} if "at their ends too" in result(record, check).remedy else set()
    assert passes(again, check, "bar-clear-spacing") and alarms(again) == ends | (alarms(record) & {"cover"})


def test_top_bars_proposed_for_the_fixity_at_a_support_pass():
    beam = replace(BEAM, bottom=(4, 25), top=(2, 10), cover=35)
    top = tuple(proposed(checked(beam), "beam-support-top-steel", BARS))
    assert not alarms(checked(replace(beam, top=top)))


def test_more_steel_in_the_span_says_what_the_supports_then_need():
    record = checked(replace(BEAM, top=(2, 10)), forces=span_forces(M=400))
    (n, phi), (area,) = (proposed(record, "rc-axial-bending", each) for each in (BARS, "supports then need # mm²"))
    assert area == pytest.approx(0.15 * n * 0.7854 * phi**2, abs=1)


def test_a_beam_gets_no_more_bars_than_it_needs():
    record = checked(BEAM, forces=(forces := span_forces(M=330)))
    n, phi = proposed(record, "rc-axial-bending", BARS)
    assert "rc-axial-bending" in alarms(checked(replace(BEAM, bottom=(n - 1, phi)), forces=forces))


def test_a_beam_that_fails_in_bending_and_in_cracking_gets_one_remedy_for_both():
    record = checked(BEAM, forces=span_forces(M=260, lasting=215))
    assert result(record, "rc-axial-bending").remedy == result(record, "crack-width").remedy
    assert "would pass" in result(record, "crack-width").remedy


def test_a_moment_beyond_all_bars_that_fit_is_told_so():
    found = result(checked(BEAM, forces=span_forces(M=1300)), "rc-axial-bending")
    assert found.remedy.startswith("No usual bars fit and pass")
    assert (2400, 1300) in [point for mark in found.drawing.marks if mark.role == "fault" for point in mark.points]


def test_a_column_passes_with_the_proposed_links():
    column = replace(COLUMN, bar=32, cover=42, link=6, pitch=500, end_pitch=400)
    record = checked(column)
    assert result(record, "column-link-diameter").remedy == result(record, "column-link-spacing").remedy
    phi, pitch, close = proposed(record, "column-link-spacing", "Links Ø#, at most # mm apart, and # mm along laps")
    assert (phi, pitch, close) == (8, 400, 240)
    assert not alarms(checked(replace(column, link=phi, pitch=pitch, end_pitch=close)))


@pytest.mark.parametrize(
    ("check", "column", "forces"),
    [
        ("column-min-steel", replace(COLUMN, bar=8, pitch=150, end_pitch=90), None),
        ("rc-axial-compression", COLUMN, column_forces(3560)),
        ("rc-axial-bending", COLUMN, column_forces(1200, My=240)),
        ("rc-biaxial", replace(COLUMN, per_side=(3, 3), ties=1), column_forces(1500, My=150, Mz=130)),
    ],
    ids=["least steel", "compression", "one axis", "both axes"],
)
def test_a_column_passes_with_the_proposed_bars(check, column, forces):
    record = checked(column, forces=forces)
    assert check in alarms(record)
    _, phi = proposed(record, check, "# Ø# in the present pattern")
    again = checked(replace(column, bar=phi), forces=forces)
    assert passes(again, check) and alarms(again) <= {"cover"}
    assert ("cover" in alarms(again)) == ("at their ends too" in result(record, check).remedy)


def test_a_column_gets_more_bars_where_thicker_ones_do_not_do():
    forces = column_forces(1200, My=350)
    pattern = "# Ø#, # along each # mm side and # along each"
    _, phi, across, _, along = proposed(checked(COLUMN, forces=forces), "rc-axial-bending", pattern)
    again = checked(replace(COLUMN, bar=phi, per_side=(across, along)), forces=forces)
    assert passes(again, "rc-axial-bending", "rc-second-order", "column-max-steel")


def test_a_column_beyond_four_percent_of_steel_is_told_so():
    found = result(checked(COLUMN, forces=column_forces(1200, My=900)), "rc-axial-bending")
    assert found.remedy.startswith("No usual bars up to 4 %")


@pytest.mark.parametrize(("My", "inside"), [(120, True), (240, False)])
def test_the_load_point_lies_inside_the_n_m_diagram_only_if_the_column_holds(My, inside):
    found = result(checked(COLUMN, forces=column_forces(1200, My=My), only="rc-axial-bending"), "rc-axial-bending")
    curve, *_, governing = found.drawing.marks
    assert governing.points == ((My, 1200),) and governing.role == ("load" if inside else "fault")
    assert shapely.Polygon(curve.points).contains(shapely.Point(My, 1200)) == inside
    # 400² · 20 + 804 · 400 in compression, and 804 · 435 in tension.
    forces = [N for _, N in curve.points]
    assert (max(forces), min(forces)) == pytest.approx((3522, -350), abs=1)
