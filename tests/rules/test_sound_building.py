"""The correctly detailed building raises no alarm, and each defect planted in it is found once."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.builder import MILLIMETRES_PER_UNIT, ModelBuilder
from ifcrete.fixtures.building import INPUTS, building
from reviewing import failures, review

# A part, what is changed in it, and the check and the element that must fail.
DEFECTS = [
    ("B1", {"link_cover": 5}, "cover", "B1.1"),
    ("B2", {"link_pitch": 450}, "beam-link-spacing", "B2.1"),
    ("B2", {"link_pitch": 450}, "beam-link-ratio", "B2.1"),
    ("B3", {"top_lap": 200}, "lap-length", "B3.1"),
    ("BA", {"end_anchorage": 100}, "anchorage-length", "BA.1"),
    ("BB", {"hook_radius": 25}, "mandrel-diameter", "BB.1"),
    ("FA1", {"lap": 200}, "lap-length", "C1A1"),
    ("C1B2", {"link_pitch": 400}, "column-link-spacing", "C1B2"),
    ("C2C3", {"tail": 30}, "link-anchorage", "C2C3"),
    ("S1", {"uncut_bar": True}, "bar-outside-concrete", "S1"),
    ("S1", {"crowded_bar": True}, "bar-clear-spacing", "S1"),
    ("S2", {"top_cover": 8}, "cover", "S2"),
    ("W1", {"horizontal_pitch": 450}, "wall-bar-spacing", "W1"),
]


def reviewed(changes=None, profile="en", **how):
    model = ModelBuilder(**how)
    names = {global_id: name for name, global_id in building(model, changes).items()}
    record = review(model, profile=profile, **INPUTS)
    return record, {(r.check, names[r.subject]): r.status for r in record.results}


@cache
def plain_verdicts():
    return reviewed()[1]


@pytest.mark.parametrize(
    "how",
    [
        {},
        {"profile": "kz", "schema": "IFC2X3", "bars": "polyline", "unit": "cm"},
        {"bars": "mesh", "unit": "m", "turn": 31, "shift": (3.2e8, 5.1e9, 4e5)},
        {"bars": "brep", "unit": "foot", "turn": 200, "schema": "IFC4X3"},
    ],
    ids=lambda how: how.get("bars", "swept"),
)
def test_the_sound_building_has_no_failure(how):
    record, verdicts = reviewed(**how)
    assert failures(record) == []
    assert all(element.read for element in record.elements)
    judged = {name for (_, name), status in verdicts.items() if status == "pass"}
    assert len(judged) == 43


@pytest.mark.parametrize("bars", ["swept", "mesh"])
def test_each_planted_defect_is_found_once_at_its_element(bars):
    changes = {}
    for part, change, _, _ in DEFECTS:
        changes.setdefault(part, {}).update(change)
    _, verdicts = reviewed(changes, bars=bars, turn=0 if bars == "swept" else 77)
    assert {case for case, status in verdicts.items() if status == "fail"} == {defect[2:] for defect in DEFECTS}


@settings(max_examples=4)
@given(st.floats(1, 359), st.tuples(*[st.floats(-1e9, 1e9)] * 3), st.sampled_from(sorted(MILLIMETRES_PER_UNIT)))
def test_moving_turning_and_rescaling_change_no_verdict(turn, shift, unit):
    assert reviewed(turn=turn, shift=shift, unit=unit)[1] == plain_verdicts()
