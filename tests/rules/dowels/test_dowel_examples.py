"""The catalogue's two examples as IFC models."""

import json
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.checks.text import ENGLISH
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.dowels import beam_example, slab_example
from ifcrete.rules.calculator import calculate, targets
from ifcrete.rules.packs import installed_packs
from joints import statuses
from pytest import approx
from reviewing import result, review


def through_command(example, folder):
    path = example.model.write(folder / "example.ifc")
    command = [sys.executable, "-m", "ifcrete.plugin", "check", str(path), "--out", str(folder / "out")]
    assert subprocess.run(command, capture_output=True).returncode == 0
    record = json.loads((folder / "out" / "results.json").read_text(encoding="utf-8"))
    return record, {entry["check"]: entry for entry in record["results"] if entry["check"].startswith("dowel-")}


def test_the_slab_example_passes_through_the_command(tmp_path):
    example = slab_example()
    record, found = through_command(example, tmp_path)
    (joint,) = record["joints"]
    assert (joint["members"], joint["dowels"]) == (example.members, example.dowels)
    assert (joint["length_mm"], joint["gap_mm"]) == (10_000, 20)
    assert {entry["status"] for entry in found.values()} == {"pass"} and len(found) == 13
    assert (found["dowel-resistance"]["demand"], found["dowel-resistance"]["capacity"]) == (
        approx(82.10, abs=0.005),
        101.4,
    )
    assert found["dowel-forces"]["demand"] == approx(82.10, abs=0.005)
    assert found["dowel-slab-shear"]["capacity"] == approx(128.7, abs=0.05)
    assert set(found["dowel-resistance"]["elements"]) == {*example.members, *example.dowels}


def test_the_beam_example_passes_through_the_command_but_for_the_catalogues_own_short_legs(tmp_path):
    _, found = through_command(beam_example(), tmp_path)
    assert (found["dowel-beam-resistance"]["demand"], found["dowel-beam-resistance"]["capacity"]) == (
        750,
        approx(838.4),
    )
    bars = found.pop("dowel-beam-reinforcement")
    assert (bars["status"], bars["demand"], bars["capacity"]) == ("warn", 1260, 1060)
    provided = {step["symbol"]: step["value"] for step in bars["steps"]}
    assert [provided[f"A_{n}"] for n in (1, 2, 3, 4)] == approx([452, 452, 452, 226], abs=0.5)
    assert {entry["status"] for entry in found.values()} == {"pass"} and len(found) == 6


@settings(max_examples=6)
@given(
    st.sampled_from([slab_example, beam_example]),
    st.floats(0, 360),
    st.sampled_from(["mm", "m", "foot"]),
    st.sampled_from(["IFC2X3", "IFC4", "IFC4X3"]),
    st.sampled_from(["bar", "box", "anchored", "pair", "assembly"]),
)
def test_turning_moving_and_rescaling_change_no_verdict(example, turn, unit, schema, form):
    model = ModelBuilder(turn=turn, unit=unit, schema=schema, shift=(3.28e9, -5.4e8, 41_000))
    expected, found = (review(each.model, only="dowels") for each in (example(), example(model, form=form)))
    assert statuses(found) == statuses(expected)
    assert [r.utilisation for r in found.results] == approx([r.utilisation for r in expected.results], abs=1e-3)


def test_hangers_exported_as_meshes_are_counted():
    record = review(slab_example(ModelBuilder(bars="mesh"), stations=(500, 1500), length=2000).model, only="dowels")
    assert result(record, "dowel-hanger-bars").status == "pass"


SLAB = "size=124 h_mm=280 cover_mm=35 concrete=C25/30 "
EXAMPLE = SLAB + "hangers=8 gamma_c=1.4 "


@pytest.mark.parametrize(
    ("check", "arguments", "demand", "capacity"),
    [
        ("dowel-joint-width", "f_nom_mm=20 opening_mm=15", 45, 60),
        ("dowel-min-thickness", "size=128 h_mm=280", 240, 280),
        ("dowel-forces", "v_Ed_kN_per_m=50 L_mm=10000 stations_mm=800;2200;3600;5000;6400;7800;9200", 82.1, None),
        ("dowel-resistance", SLAB + "f_mm=30 V_Ed_kN=82.1", 82.1, 101.4),
        ("dowel-close-spacing", "size=124 a_D_mm=300", 400, 300),
        ("dowel-max-spacing", "a_D_mm=3000 h_mm=280", 3000, 2800),
        ("dowel-min-spacing", EXAMPLE + "f_mm=30 a_D_mm=1400", 788, 1400),
        ("dowel-edge-distance", EXAMPLE + "f_mm=30 a_r_mm=800", 394, 800),
        ("dowel-hanger-bars", SLAB, 8, None),
        ("dowel-edge-bars", "M_kNm=16 h_mm=280 cover_mm=35 fyd_MPa=420", 176.4, None),
        ("dowel-slab-shear", EXAMPLE + "v_Ed_kN_per_m=50", 50, 128.7),
        ("dowel-filigree", SLAB + "f_mm=30 plank_mm=60", 101_400 / 3 / (500 / 1.15), None),
        ("dowel-sleeve-type", "size=124V angle_deg=90 opening_mm=10", 10, 13.5),
        ("dowel-alignment", "angle_deg=3", 3, 1),
        ("dowel-fire-pad", "size=124V rating_min=120 f_mm=30 pad_mm=20", 120, 90),
        ("dowel-beam-layout", "size=134 side_mm=100 e_mm=250 vertical_pitch_mm=300", 150, 100),
        ("dowel-beam-resistance", "size=134 n=4 f_mm=30 concrete=C25/30 e_mm=250 V_Ed_kN=750", 750, 838.4),
        ("dowel-beam-strut", "b_w_mm=600 d_mm=760 concrete=C25/30 V_Ed_kN=750", 750, 1846.8),
        (
            "dowel-beam-reinforcement",
            "size=134 V_Ed_kN=750 n=4 rows=2 h_mm=800 d_mm=760 concrete=C25/30 s_mm=150",
            378.3,
            None,
        ),
    ],
)
def test_each_check_can_be_worked_from_typed_numbers(check, arguments, demand, capacity):
    found = calculate(targets(installed_packs())[check], arguments.split(), ENGLISH)
    assert found.demand == approx(demand, rel=1e-3)
    assert found.capacity == (capacity and approx(capacity, rel=1e-3))
