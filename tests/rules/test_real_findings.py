"""Findings on real exports, each confirmed on a drawn section or from the file's own numbers."""

from functools import cache

import pytest
from reviewing import SHARED, needs_shared, results, review

pytestmark = needs_shared


@cache
def reviewed(name):
    return review(SHARED / "models" / name)


def failing(name, check):
    return [result for result in results(reviewed(name), check) if result.status == "fail"]


@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        (
            "revit2025-frame-rebar.ifc",
            {"bar-outside-concrete", "beam-min-steel", "cover", "link-anchorage", "mandrel-diameter"},
        ),
        ("allplan2016-crane-footing.ifc", {"column-bar-restraint", "mandrel-diameter"}),
        (
            "tekla2026-bridge.ifc",
            {"beam-min-steel", "cover", "link-anchorage", "mandrel-diameter", "wall-vertical-steel"},
        ),
        ("tekla20-precast-isokorf.ifc", set()),
        ("icprefab-floor-planks.ifc", set()),
        ("archicad18-floor-planks.ifczip", set()),
    ],
)
def test_a_real_model_fails_only_for_its_known_defects(name, kinds):
    record = reviewed(name)
    assert {result.check for result in record.results if result.status == "fail"} == kinds
    assert record.joints == ()


def test_the_revit_frames_links_are_bent_round_three_diameters():
    found = failing("revit2025-frame-rebar.ifc", "mandrel-diameter")
    assert [result.utilisation for result in found] == pytest.approx([4 / 3] * 37, abs=0.01)


def test_the_revit_frames_column_cages_run_on_below_the_concrete():
    (found,) = failing("revit2025-frame-rebar.ifc", "bar-outside-concrete")
    assert found.location.point_mm[2] < -1500


def test_the_crane_footings_18_mm_bars_are_bent_round_six_diameters():
    found = failing("allplan2016-crane-footing.ifc", "mandrel-diameter")
    assert [(r.demand, r.capacity) for r in found] == [(7 * 18, pytest.approx(6 * 18, abs=0.6))] * 3


def test_the_bridges_wall_bars_end_flush_with_the_face():
    walls = [result for result in failing("tekla2026-bridge.ifc", "cover") if result.subject_kind == "wall"]
    assert [result.capacity for result in walls] == pytest.approx([0] * 8, abs=0.1)


def test_a_disagreement_about_a_diameter_is_reported():
    notices = reviewed("tekla20-precast-isokorf.ifc").notices
    assert [len(notice.elements) for notice in notices if notice.code == "diameter-disagreement"] == [6]
