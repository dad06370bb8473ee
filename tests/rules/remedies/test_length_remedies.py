"""Laps, anchorages, covers and bends are built as proposed, and reviewed again."""

import math
from dataclasses import replace

import pytest
from ifcrete.fixtures.beams import SoundBeam
from ifcrete.fixtures.builder import ModelBuilder
from linear_members import bar, built
from proposals import alarms, passes, proposed
from reviewing import result, review


def lapped(length, **given):
    model = ModelBuilder()
    model.box("IfcBeam", "B1", (0, -150, 0), (6000, 150, 500))
    model.bar([(40, -90, 50), (3000, -90, 50)], 16)
    model.bar([(3000 - length, -74, 50), (5960, -74, 50)], 16)
    return review(model, only="lap-length", **given)


@pytest.mark.parametrize("given", [{}, {"bar_stress_MPa": 300}])
def test_a_short_lap_passes_at_the_proposed_length_and_not_below(given):
    (length,) = proposed(lapped(200, **given), "lap-length", "A lap of # mm would pass")
    assert passes(lapped(length, **given), "lap-length")
    assert not passes(lapped(length - 12, **given), "lap-length")


def anchored(straight, support, down=0):
    model = ModelBuilder()
    model.box("IfcColumn", "C1", (-support, -300, -3000), (0, 300, 600))
    model.box("IfcBeam", "B1", (0, -150, 0), (2000, 150, 500))
    corners = [(1960, 0, 450), (-straight, 0, 450), *([(-straight, 0, 450 - down)] if down else [])]
    model.bar(corners, 16, offsets=[(0, -90, 0), (0, 90, 0)])
    return review(model, only="anchorage-length", bar_stress_MPa=400)


def test_a_short_anchorage_passes_at_the_proposed_length():
    (length,) = proposed(anchored(250, 1200), "anchorage-length", "A straight anchorage of # mm would pass")
    assert passes(anchored(length, 1200), "anchorage-length")


def test_an_anchorage_goes_round_a_bend_where_the_support_is_too_narrow():
    (length,) = proposed(anchored(250, 400), "anchorage-length", "no room for a straight end; # mm round a bend")
    # The bend itself cuts the corner by under 20 mm.
    assert passes(anchored(340, 400, down=length - 320), "anchorage-length")


@pytest.mark.parametrize(("foot", "fits"), [(-3000, True), (-200, False)])
def test_a_bend_is_proposed_only_where_its_leg_lies_in_the_concrete(foot, fits):
    # Ø25 in poor bond needs over 1,000 mm, of which 300 lie across the wall.
    model = ModelBuilder()
    model.box("IfcWall", "W1", (-300, -300, foot), (0, 300, 600))
    model.box("IfcBeam", "B1", (0, -150, 0), (2000, 150, 500))
    model.bar([(1960, 0, 450), (-200, 0, 450)], 25, offsets=[(0, -90, 0), (0, 90, 0)])
    remedy = result(review(model, only="anchorage-length", bar_stress_MPa=400), "anchorage-length").remedy
    assert ("round a bend" if fits else "use an end device") in remedy


def covered(cover, **given):
    beam = SoundBeam(span=2000, cover=cover, bottom=(3, 16))
    return review(built(beam), only="cover", **given)


def test_the_proposed_cover_meets_the_exposure_and_the_specification_at_once():
    given = {"exposure": "XC4", "cover_mm": 45}
    record = covered(15, **given)
    assert proposed(record, "cover", "A cover of # mm would pass: move the bars in by up to # mm") == [45, 30]
    assert passes(covered(45, **given), "cover")


def test_without_an_exposure_the_cover_is_given_for_the_best_case_and_for_any():
    best, sure = proposed(covered(8), "cover", "A cover of # mm") + proposed(covered(8), "cover", "worst needs # mm")
    assert not alarms(covered(best)) and passes(covered(sure), "cover")


def with_one_bar(side, end):
    model = ModelBuilder()
    model.box("IfcBeam", "B1", (0, -150, 0), (3000, 150, 500))
    model.bar([(end, 0, side + 10), (3000 - end, 0, side + 10)], 20)
    return review(model, only="cover", exposure="XC1")


@pytest.mark.parametrize(("side", "end"), [(40, 5), (40, -10), (22, 5), (5, 40), (-3, 40)])
def test_a_bar_is_moved_in_and_cut_back_only_as_far_as_its_sides_and_its_ends_need(side, end):
    record = with_one_bar(side, end)
    remedy = result(record, "cover").remedy
    (inwards,) = proposed(record, "cover", "move the bars in by up to # mm") if "move" in remedy else [0]
    (back,) = proposed(record, "cover", "cut the ends back by up to # mm") if "cut" in remedy else [0]
    # Ø20 needs 20 + 10 mm.
    assert (inwards, back) == (max(30 - side, 0), max(30 - end, 0))
    assert passes(with_one_bar(side + inwards, end + back), "cover")


@pytest.mark.parametrize(("side", "end"), [(40, 5), (40, -10), (5, 40), (-3, 40)])
def test_the_marked_cover_runs_from_the_surface_of_the_bar_to_the_face(side, end):
    on_bar, on_face = result(with_one_bar(side, end), "cover").location.path
    axis, cover = (0, end) if end < side else (2, side)
    assert math.dist(on_bar, on_face) == pytest.approx(abs(cover), abs=0.1)
    assert on_bar[axis] in (cover, 3000 - cover)


def test_the_marked_anchorage_follows_the_bar_round_its_bend():
    path = result(anchored(340, 400, down=200), "anchorage-length").location.path
    assert [(x, z) for x, _, z in (path[0], path[-1])] == [(0, 450), (-340, 250)]
    # The bend cuts the corner by under 20 mm.
    assert 520 < sum(map(math.dist, path, path[1:])) <= 540


def test_more_cover_that_would_crowd_the_bars_says_so():
    beam = replace(SoundBeam(span=2000, cover=15, bottom=(6, 20)), inputs={"exposure": "XD3"})
    assert "widen the beam" in result(review(built(beam), only="cover"), "cover").remedy


def bent(radius):
    model = ModelBuilder()
    model.box("IfcBeam", "B1", (0, -150, 0), (3000, 150, 900))
    model.bar([(40, 0, 60), (2900, 0, 60), (2900, 0, 800)], 20, radius=radius, offsets=[(0, -100, 0), (0, 100, 0)])
    return review(model, only="mandrel-*")


def test_a_tight_bend_passes_at_the_proposed_mandrel_and_its_concrete_at_the_wider_one():
    record = bent(40)
    assert proposed(record, "mandrel-diameter", "A mandrel of # mm, a centre-line radius of # mm") == [140, 80]
    assert passes(bent(80), "mandrel-diameter")
    (wider,) = proposed(record, "mandrel-diameter", "The concrete in the bend needs # mm")
    assert passes(bent((wider + 20) / 2), "mandrel-diameter", "mandrel-concrete")


def hooked(tail):
    reach = 20 + tail
    tie = bar([(0, -106 + reach, 36), (0, -106, 36), (0, -106, 564), (0, -106 + reach, 564)], 8, [(1000, -8, 0)])
    return review(built(SoundBeam(span=2000, stations=(100, 1900)), tie), only="link-anchorage")


def test_a_short_tail_passes_at_the_proposed_length():
    (tail,) = proposed(hooked(40), "link-anchorage", "Tails of # mm would pass")
    assert tail == 80 and passes(hooked(tail), "link-anchorage")
