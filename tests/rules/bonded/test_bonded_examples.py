"""The worked examples of STO 36554501-041-2015, annex B, under both mappings of class B20."""

import json

import pytest
from commands import ifcrete
from ifcrete.fixtures import bonded
from ifcrete.fixtures.builder import ModelBuilder

COMMON = {"mortar": "FIS EM", "bond": "good", "drilling": "hammer"}
MAPPINGS = pytest.mark.parametrize("mapping", ["label", "cube"])
# By step: under the printed labels, and with B20 as a cube strength.
ONE = {"l_b,rqd": (378.1, 434.8), "l_b,min": (113.4, 130.4), "l_bd": (264.7, 304.4)}
TWO = {
    15: {"σ_sd": (191, 191), "l_b,rqd": (207.6, 238.7), "l_b,min": (141.8, 163), "l_bd": (145.3, 167.1)},
    -15: {"l_bd": (283.6, 326.1)},
}
THREE = {
    83.19: {
        "σ_sd": (413.75, 413.75),
        "l_b,rqd,ci": (735.6, 848.7),
        "l_0,ci": (772.3, 891.2),
        "l_b,rqd": (719.6, 827.5),
        "l_0,pi": (755.6, 868.9),
        "l_v,req": (802.3, 921.2),
    },
    21.61: {
        "σ_sd": (107.48, 107.48),
        "l_b,rqd,ci": (191.1, 220.5),
        "l_0,ci": (347.8, 401.3),
        "l_b,rqd": (186.9, 215),
        "l_0,pi": (340.3, 391.3),
        "l_v,req": (377.8, 431.3),
    },
}


def calc(check, **keys):
    return json.loads(ifcrete("calc", check, *(f"{key}={value}" for key, value in keys.items()), "--json").stdout)


def typed(check, mapping, **keys):
    return calc(check, **COMMON, concrete="B20", steel="B500B", class_mapping=mapping, **keys)


def checked(model, folder):
    ifcrete("check", model.write(folder / "joint.ifc"), "--out", folder / "out", "--only", "bonded-*")
    record = json.loads((folder / "out" / "results.json").read_text(encoding="utf-8"))
    return {result["check"]: result for result in record["results"]}


def assert_steps(result, expected, mapping):
    steps = {step["symbol"]: step["value"] for step in result["steps"]}
    wanted = {symbol: pair[mapping == "cube"] for symbol, pair in expected.items()}
    assert {symbol: steps[symbol] for symbol in wanted} == pytest.approx(wanted, abs=0.1)


@MAPPINGS
def test_example_1_anchors_a_fully_stressed_bar_near_an_edge(mapping, tmp_path):
    model = ModelBuilder()
    inputs = COMMON | {"class_mapping": mapping, "drill_guide": False}
    bonded.slab_on_wall(model, concrete="B20", diameter=8, depth=265, ys=[50], inputs=inputs)
    found = checked(model, tmp_path)
    for result in (typed("bonded-anchorage", mapping, ds_mm=8, l_v_mm=265, c_mm=46), found["bonded-anchorage"]):
        assert_steps(result, ONE, mapping)
        assert result["status"] == {"label": "pass", "cube": "not-verified"}[mapping]
    for cover in (
        calc("bonded-drilling-cover", mortar="FIS EM", ds_mm=8, l_v_mm=265, c_mm=46),
        found["bonded-drilling-cover"],
    ):
        assert (cover["status"], cover["demand"], cover["capacity"]) == ("pass", pytest.approx(45.9), 46)
    assert found["bonded-bond-strength"]["status"] == {"label": "warn", "cube": "pass"}[mapping]


@MAPPINGS
@pytest.mark.parametrize("force", TWO)
def test_example_2_anchors_15_kN_in_tension_and_in_compression(mapping, force, tmp_path):
    model = ModelBuilder()
    inputs = COMMON | {"class_mapping": mapping, "bar_force_kN": force}
    bonded.slab_on_wall(model, concrete="B20", diameter=10, depth=300, ys=[1000], inputs=inputs)
    by_numbers = typed("bonded-anchorage", mapping, ds_mm=10, l_v_mm=300, bar_force_kN=force)
    for result in (by_numbers, checked(model, tmp_path)["bonded-anchorage"]):
        assert_steps(result, TWO[force], mapping)
        assert result["status"] == ("fail" if (mapping, force) == ("cube", -15) else "pass")


@MAPPINGS
@pytest.mark.parametrize("force", THREE)
def test_example_3_laps_the_top_and_bottom_bars_of_a_slab(mapping, force, tmp_path):
    model, depth = ModelBuilder(), THREE[force]["l_v,req"][mapping == "cube"] + 0.1
    inputs = COMMON | {"class_mapping": mapping, "bar_force_kN": force, "drill_guide": True}
    bonded.slab_extension(model, top=force > 50, depth=depth, inputs=inputs)
    found = checked(model, tmp_path)
    sizes = {"ds_mm": 16, "l_v_mm": depth, "c_mm": 80, "ds_ci_mm": 16, "c_ci_mm": 50, "c1_mm": 30, "e_mm": 14}
    by_numbers = typed("bonded-hole-depth", mapping, bar_force_kN=force, cast_in_steel="B500B", **sizes)
    for result in (by_numbers, found["bonded-hole-depth"]):
        assert_steps(result, THREE[force], mapping)
        assert result["status"] == "pass"
    assert found["bonded-lap"]["demand"] == pytest.approx(THREE[force]["l_0,ci"][mapping == "cube"], abs=0.1)
    if force > 50:
        assert_steps(found["bonded-drilling-cover"], {"c_min": (46, 48.4)}, mapping)
        for result in (
            found["bonded-hole-depth"],
            calc("bonded-mortar-volume", mortar="FIS EM", ds_mm=16, l_v_mm=depth),
        ):
            assert_steps(result, {"V": (126.8, 145.5)}, mapping)
