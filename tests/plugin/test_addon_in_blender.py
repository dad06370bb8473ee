"""The add-on in the real Blender. tests/support/blender_user.py uses it once; these tests judge what it saw."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from commands import beam_with_bar, ifcrete
from ifcrete.fixtures.demo import write_demo
from ifcrete.plugin import load_record

PYTHON = os.environ.get("IFCRETE_BLENDER_PYTHON", "")
USER = Path(__file__).parents[1] / "support" / "blender_user.py"
pytestmark = pytest.mark.skipif(not PYTHON, reason="IFCRETE_BLENDER_PYTHON does not name a Python that has bpy")


def in_blender(folder, *arguments):
    environment = os.environ | {"BLENDER_USER_RESOURCES": str(folder / "blender")}
    done = subprocess.run([PYTHON, *map(str, arguments)], env=environment, capture_output=True, timeout=600)
    printed = (done.stdout + done.stderr).decode(errors="replace")
    assert done.returncode == 0 and "Traceback" not in printed, printed
    return printed


def test_blender_finds_the_zip_valid(tmp_path):
    ifcrete("addon", "--out", tmp_path / "ifcrete.zip")
    find = "import importlib.util; print(importlib.util.find_spec('bpy').submodule_search_locations[0])"
    (validator,) = Path(in_blender(tmp_path, "-c", find).strip()).glob(
        "*/scripts/addons_core/bl_pkg/cli/blender_ext.py"
    )
    assert "Success" in in_blender(tmp_path, validator, "validate", tmp_path / "ifcrete.zip")


def test_a_user_installs_it_reviews_the_demo_chooses_a_failed_joint_and_disables_it(tmp_path):
    """One test, since parallel workers would each start their own Blender for a shared fixture."""
    folder = tmp_path / "Объект 1"
    folder.mkdir()
    write_demo(folder)
    beam_with_bar(cover=5)[0].write(folder / "beam.ifc")
    ifcrete("addon", "--out", folder / "ifcrete.zip")
    in_blender(folder, USER, folder)
    seen = json.loads((folder / "seen.json").read_bytes())
    assert seen["enabled"] and seen["trouble"] == ""
    record = load_record(folder / "demo-review")

    what_cannot_run_says_why_in_the_panel(seen)
    a_run_shows_progress_and_can_be_cancelled(seen, folder)
    the_scene_and_the_list_are_those_of_the_record(seen, record)
    a_failed_joint_is_selected_framed_and_explained(seen, record)
    colours_come_and_go(seen)
    a_faulty_bar_is_shown_where_it_lies(seen)
    assert seen["opened"] == [(folder / "demo-review" / "report.html").as_uri()]
    disabling_leaves_nothing_behind(seen)


def what_cannot_run_says_why_in_the_panel(seen):
    advice = {"no model": "Choose an IFC file", "no engine": "Preferences > Add-ons", "no file": "absent.ifc"}
    for case, words in advice.items():
        assert words in seen[case]["said"] and words in seen[case]["sidebar"]
    assert "Enable Bonsai" in seen["no model"]["sidebar"]


def a_run_shows_progress_and_can_be_cancelled(seen, folder):
    cancel = seen["cancel"]
    assert cancel["ran"] and "ifcrete.cancel" in cancel["sidebar"] and not cancel["twice"]
    assert cancel["ended"] and not cancel["left"] and not (folder / "cancelled").exists()
    assert seen["stages"][0] == "Starting" and len(seen["stages"]) > 1


def the_scene_and_the_list_are_those_of_the_record(seen, record):
    members = {e.name for e in record.elements if e.read and e.kind in ("slab", "beam", "column", "footing")}
    assert members <= set(seen["groups"]["Members"])
    assert len(seen["groups"]["Joints"]) == len(record.joints)
    open_points = [[r.check, r.status, r.subject_name] for r in record.results if r.status != "pass"]
    assert sorted(seen["listed"]) == sorted(open_points) and seen["listed"][0][1] == "fail"


def a_failed_joint_is_selected_framed_and_explained(seen, record):
    ((check, _, name),) = seen["failed joints"]
    (result,) = [r for r in record.results if (r.check, r.subject_name) == (check, name)]
    (joint,) = [joint for joint in record.joints if joint.id == result.subject]
    members = {element.name for element in record.elements if element.id in joint.members}
    chosen, fault = seen["chosen"], seen["fault"]
    dowels = {body for body in chosen["selected"] if "HSD" in body}
    assert set(chosen["selected"]) == {*members, *dowels, f"Joint {name}"} and len(dowels) == len(joint.dowels)
    # The slabs and their dowels share one middle plane.
    assert [place[2] for place in chosen["places"]] == pytest.approx([chosen["centre"][2]] * len(chosen["places"]))
    assert chosen["distance"] > max(max(size) for size in chosen["selected"].values()) > fault["distance"]
    assert set(fault["selected"]) <= dowels and len(fault["selected"]) == len(result.at_fault)
    for sentence in (result.message, result.remedy):
        assert "".join(sentence.split()) in "".join(chosen["sidebar"].split())
    assert {subject for _, _, subject in seen["on selection"]} == {name}


def colours_come_and_go(seen):
    coloured, restored = seen["coloured"], seen["restored"]
    for body in seen["fault"]["selected"]:
        red, green, blue, opacity = coloured["colours"][body]
        assert red > 10 * max(green, blue) and opacity == 1
    assert all(coloured["colours"][member][3] < 1 for member in seen["groups"]["Members"])
    assert (coloured["by"], restored["by"]) == ("OBJECT", seen["before"]["by"])
    assert restored["colours"] == {body: [1, 1, 1, 1] for body in coloured["colours"]} | seen["before"]["colours"]


def a_faulty_bar_is_shown_where_it_lies(seen):
    bar = seen["bar"]
    assert bar["objects"] == sorted(["B1", "B1: 1 bar", *seen["before"]["colours"]])
    assert bar["selected"] == {"B1: 1 bar": pytest.approx([2.88, 0.02, 0.02], abs=1e-4)}
    assert seen["undone"] == sorted(seen["before"]["colours"]) and "No element" in seen["chosen after undo"]
    # The view centres on the underside of the Ø20 bar, from which its cover is measured.
    _, y, z = bar["places"][0]
    assert bar["centre"][1:] == pytest.approx([y, z - 0.01], abs=1e-4)


def disabling_leaves_nothing_behind(seen):
    left = seen["disabled"]
    assert (left["types"], left["handlers"], left["added to the path"], left["imported"]) == ([], [], [], [])
    assert left["properties"] == [False, False] and seen["ended by disabling"]
    assert left["colours"]["B1"] == [1, 1, 1, 1] and left["by"] == seen["before"]["by"]
    assert seen["cleared"] == sorted(seen["before"]["colours"])
