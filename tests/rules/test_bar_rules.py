"""For each rule on single bars: a model that keeps it, one that breaks it, and one that it does not concern."""

import pytest
from ifcrete.fixtures.builder import ModelBuilder
from reviewing import results, review
from specimens import beam, corner_bars, lapped, link, sheet, slab, straight, with_bars


def linked(**how):
    model = corner_bars(beam())
    link(model, **how)
    return model


def hooked(radius, *, diameter=16, tail=300, **details):
    model = beam()
    model.bar([(60, 0, 55 + tail), (60, 0, 55), (3900, 0, 55)], diameter, radius=radius, **details)
    return model


def anchored(into, *, diameter=16, links=None, **details):
    """Two bottom bars that go `into` the left column, and stop in the span."""
    model = beam(columns=True)
    with_bars(model, *({"y": y, "z": 60, "x": (-into, 3000), "diameter": diameter, **details} for y in (-90, 90)))
    if links:
        link(model, stations=range(-into + 20, 0, links), diameter=12)
    return model


def anchored_with_cross_bar(into):
    model = anchored(into)
    model.bar([(-100, -120, 76), (-100, 120, 76)], 16)
    return model


def holed(x):
    model = slab()
    model.opening(model.host, (1500, 1000, -50), (2500, 2000, 250))
    return with_bars(model, {"y": 1500, "z": 40, "x": x, "diameter": 12})


def meshes(overlap, *, along_x=True, second=None, **wires):
    model = slab()
    if along_x:
        sheet(model, (50, 2000 + overlap), (50, 2950), **wires)
        sheet(model, (2000, 3950), (60, 2950), **(wires | (second or {})))
    else:
        sheet(model, (50, 3950), (50, 1500 + overlap), **wires)
        sheet(model, (56, 3950), (1500, 2950), **wires)
    return model


def two_layers(shift):
    model = beam(length=8000)
    for z, at in ((55, 3000), (110, 3000 + shift)):
        for y in (-90, 74):
            straight(model, y=y, z=z, x=(50, at + 900))
            straight(model, y=y + 16, z=z, x=(at, 7950))
    return model


def welded_cage(link_diameter, overhang=25):
    model = beam(depth=600, inputs={"welded": True})
    with_bars(model, *({"y": 0, "z": z, "diameter": 20} for z in (100, 500)))
    y = 10 + link_diameter / 2
    model.bar([(2000, y, 90 - overhang), (2000, y, 510 + overhang)], link_diameter)
    return model


def butted(diameter):
    return with_bars(beam(), {"x": (50, 2000), "diameter": diameter}, {"x": (2000, 3950), "diameter": diameter})


def in_the_air():
    model = beam()
    straight(model, z=900)
    return model


XC1 = {"exposure": "XC1"}
FINE = {"aggregate_mm": 16}
KZ = {"profile": "kz"}
RING = [(-116, -216), (116, -216), (116, 216), (-116, 216), (-116, -216)]
LAPPED_RING = [(-116, 110), *RING[:4], (-116, -110)]

# The check, the status (None: not concerned), the model, and the inputs.
CASES = [
    ("cover", "pass", lambda: with_bars(beam(), {"z": 34}), XC1),
    ("cover", "warn", lambda: with_bars(beam(), {"z": 28}), XC1),
    ("cover", "fail", lambda: with_bars(beam(), {"z": 28}), XC1 | {"cover_deviation_mm": 10}),
    ("cover", "pass", lambda: with_bars(beam(), {"z": 29}), XC1 | {"cover_deviation_mm": 5}),
    ("cover", "fail", lambda: with_bars(beam(), {"z": 20}), XC1),
    ("cover", "fail", lambda: with_bars(beam(), {"z": 20}), {}),
    ("cover", "fail", lambda: with_bars(beam(), {"x": (5, 3950)}), XC1),
    ("cover", "fail", lambda: with_bars(beam(), {"x": (-20, 3950)}), XC1),
    ("cover", "fail", lambda: with_bars(beam(), {"z": 40}), XC1 | {"cover_mm": 35}),
    ("cover", "fail", lambda: holed((50, 1495)), XC1),
    ("cover", "not-verified", lambda: with_bars(beam(), {"z": 40}), {}),
    ("cover", "not-verified", lambda: with_bars(beam(), {"z": 40}), {"exposure": "XF1"}),
    ("cover", "pass", lambda: with_bars(beam(), {"z": 63, "x": (55, 3945)}), {}),
    ("cover", "not-verified", lambda: with_bars(beam(material="Concrete"), {"z": 39}), {"exposure": "XC3"}),
    ("cover", None, beam, XC1),
    ("cover-ground", "pass", lambda: with_bars(beam(), {"z": 48}), {"cast_against": "blinding"}),
    ("cover-ground", "fail", lambda: with_bars(beam(), {"z": 60}), {"cast_against": "soil"}),
    ("cover-ground", "pass", lambda: with_bars(beam(), {"z": 85}), {"cast_against": "soil"}),
    ("cover-ground", "fail", lambda: with_bars(beam(), {"z": 85}), {"cast_against": "soil-all-round"}),
    ("cover-ground", None, lambda: with_bars(beam(), {"z": 30}), {}),
    ("concrete-class-exposure", "pass", beam, {"exposure": "XC4"}),
    ("concrete-class-exposure", "warn", beam, {"exposure": "XC4, XD3"}),
    ("concrete-class-exposure", None, lambda: beam(material="Steel S355"), {"exposure": "XD3"}),
    ("bar-outside-concrete", "pass", lambda: holed((50, 1460)), {}),
    ("bar-outside-concrete", "fail", lambda: holed((50, 3950)), {}),
    ("bar-outside-concrete", "warn", lambda: holed((50, 1900)), {}),
    ("bar-outside-concrete", "fail", in_the_air, {}),
    ("bar-outside-concrete", "not-verified", lambda: with_bars(ModelBuilder(), {}), {}),
    ("bar-outside-concrete", None, beam, {}),
    ("bar-clear-spacing", "pass", lambda: with_bars(beam(), {}, {"y": 37}), FINE),
    ("bar-clear-spacing", "fail", lambda: with_bars(beam(), {}, {"y": 35}), FINE),
    ("bar-clear-spacing", "fail", lambda: with_bars(beam(), {}, {"z": 85}), {}),
    ("bar-clear-spacing", "not-verified", lambda: with_bars(beam(), {}, {"y": 42}), {}),
    ("bar-clear-spacing", "pass", lambda: with_bars(beam(), {}, {"z": 445}), {}),
    ("bar-clear-spacing", "warn", lambda: with_bars(beam(), {}, {"y": 5}), {}),
    ("bar-clear-spacing", "fail", lambda: linked(stations=range(1000, 1200, 20)), {}),
    ("bar-clear-spacing", "fail", lambda: with_bars(beam(), {"x": (50, 3500)}, {"y": 26, "x": (500, 3950)}), {}),
    ("bar-clear-spacing", None, lambda: with_bars(beam(), {}), {}),
    ("bundle", "pass", lambda: with_bars(beam(), {}, {"y": 16}), {}),
    ("bundle", "fail", lambda: with_bars(beam(), *({"y": 16 * i} for i in range(4))), {}),
    ("bundle", "fail", lambda: with_bars(beam(), {"diameter": 40}, {"y": 40, "diameter": 40}), {}),
    ("bundle", "fail", lambda: with_bars(beam(), {"diameter": 25}, {"y": 18.5, "diameter": 12}), {}),
    ("bundle", None, lambda: lapped(900), {}),
    ("steel-class", "pass", lambda: with_bars(beam(), {"material": "A400"}), KZ),
    ("steel-class", "fail", lambda: with_bars(beam(), {"material": "S240"}), KZ),
    ("steel-class", "not-verified", lambda: with_bars(beam(), {"material": None}), KZ),
    ("steel-class", None, lambda: beam(links=200), KZ),
    ("bar-diameter-range", "pass", lambda: with_bars(beam(), {"diameter": 32}), KZ),
    ("bar-diameter-range", "warn", lambda: with_bars(beam(), {"diameter": 32}), KZ | {"welded": True}),
    ("bar-diameter-range", "warn", lambda: linked(diameter=5), KZ),
    ("bar-diameter-range", None, beam, KZ),
    ("mandrel-diameter", "pass", lambda: hooked(40), {}),
    ("mandrel-diameter", "fail", lambda: hooked(32), {}),
    ("mandrel-diameter", "fail", lambda: hooked(60, diameter=20), {}),
    ("mandrel-diameter", "fail", lambda: hooked(80), {"weld_at_bend": "in-bend"}),
    ("mandrel-diameter", None, lambda: with_bars(beam(), {}), {}),
    ("mandrel-concrete", "pass", lambda: hooked(40, tail=115), {}),
    ("mandrel-concrete", "pass", lambda: hooked(130), {}),
    ("mandrel-concrete", "not-verified", lambda: hooked(40), {}),
    ("mandrel-concrete", "pass", lambda: hooked(40), {"bend_force_kN": 20}),
    ("mandrel-concrete", "fail", lambda: hooked(40), {"bend_force_kN": 80}),
    ("mandrel-concrete", None, lambda: beam(links=200), {}),
    ("link-anchorage", "pass", lambda: linked(tail=50), {}),
    ("link-anchorage", "fail", lambda: linked(tail=40), {}),
    ("link-anchorage", "not-verified", lambda: linked(corners=RING), {}),
    ("link-anchorage", "pass", lambda: linked(corners=LAPPED_RING), {}),
    ("link-anchorage", "fail", lambda: linked(corners=LAPPED_RING), {"torsion": True}),
    ("link-anchorage", "pass", lambda: welded_cage(10), {}),
    ("link-anchorage", "fail", lambda: welded_cage(16), {}),
    ("link-anchorage", "fail", lambda: welded_cage(10, overhang=3), {}),
    ("link-anchorage", None, lambda: corner_bars(beam()), {}),
    ("anchorage-length", "pass", lambda: anchored(360, diameter=10), {}),
    ("anchorage-length", "not-verified", lambda: anchored(300), {}),
    ("anchorage-length", "fail", lambda: anchored(120), {}),
    ("anchorage-length", "pass", lambda: anchored(300), {"bar_stress_MPa": 200}),
    ("anchorage-length", "fail", lambda: anchored(300), {"bar_stress_MPa": 430}),
    ("anchorage-length", None, lambda: anchored(120), {"end_device": True}),
    ("anchorage-length", None, lambda: with_bars(beam(columns=True), {"x": (800, 3200)}), {}),
    ("welded-bar-anchorage", "pass", lambda: anchored_with_cross_bar(350), {"welded": True, "weld_strength_kN": 40}),
    (
        "welded-bar-anchorage",
        "fail",
        lambda: anchored_with_cross_bar(180),
        {"welded": True, "weld_strength_kN": 5, "bar_stress_MPa": 430},
    ),
    ("welded-bar-anchorage", None, lambda: anchored_with_cross_bar(350), {}),
    ("large-bar-anchorage", "pass", lambda: anchored(360, diameter=40), {"end_device": True}),
    ("large-bar-anchorage", "pass", lambda: anchored(360, diameter=40, links=90), {"transverse_pressure_MPa": 0}),
    ("large-bar-anchorage", "fail", lambda: anchored(360, diameter=40), {"transverse_pressure_MPa": 0}),
    ("large-bar-anchorage", "not-verified", lambda: anchored(360, diameter=40), {}),
    ("large-bar-anchorage", None, lambda: anchored(360, diameter=32), {}),
    ("lap-length", "pass", lambda: lapped(800, z=43, model=beam(material="C25/30")), {}),
    ("lap-length", "not-verified", lambda: lapped(780, z=43, model=beam(material="C25/30")), {}),
    ("lap-length", "not-verified", lambda: lapped(800, z=457, model=beam(material="C25/30")), {}),
    ("lap-length", "fail", lambda: lapped(200), {}),
    ("lap-length", "fail", lambda: lapped(280, gap=80), {}),
    ("lap-length", "fail", lambda: lapped(400), {"bar_stress_MPa": 430}),
    ("lap-length", "not-verified", lambda: lapped(800, model=beam(material="Concrete")), {}),
    ("lap-length", None, lambda: corner_bars(beam()), {}),
    ("lap-arrangement", "pass", lambda: lapped(900, places=(-90, 60)), {}),
    ("lap-arrangement", "warn", lambda: lapped(900, places=(0, 55)), {}),
    ("lap-arrangement", "warn", lambda: two_layers(0), {}),
    ("lap-arrangement", "pass", lambda: two_layers(1300), {}),
    ("lap-arrangement", None, lambda: corner_bars(beam()), {}),
    ("lap-transverse-steel", "pass", lambda: lapped(1200, diameter=20, model=beam(links=90)), {}),
    ("lap-transverse-steel", "fail", lambda: lapped(1200, diameter=20, model=beam(links=300)), {}),
    ("lap-transverse-steel", "fail", lambda: lapped(1200, diameter=20), {}),
    ("lap-transverse-steel", None, lambda: lapped(900), {}),
    ("large-bar-lap", "pass", lambda: lapped(2500, diameter=40, z=80), {"bar_stress_MPa": 300}),
    ("large-bar-lap", "warn", lambda: lapped(2500, diameter=40, z=80), {"bar_stress_MPa": 400}),
    ("large-bar-lap", "not-verified", lambda: lapped(2500, diameter=40, z=80), {}),
    ("large-bar-lap", None, lambda: lapped(2000, diameter=32, z=80), {}),
    ("mesh-lap-main", "pass", lambda: meshes(600), {}),
    ("mesh-lap-main", "fail", lambda: meshes(150), {}),
    ("mesh-lap-main", "pass", lambda: meshes(600, second={"z": 51}), {}),
    ("mesh-lap-main", "fail", lambda: meshes(600, second={"z": 51}), {"fatigue": True}),
    ("mesh-lap-main", "fail", lambda: meshes(800, along=(12, 75), second={"z": 53}), {}),
    ("mesh-lap-main", None, lambda: meshes(300, along_x=False), {}),
    ("mesh-lap-secondary", "pass", lambda: meshes(160, along_x=False), {}),
    ("mesh-lap-secondary", "fail", lambda: meshes(100, along_x=False), {}),
    ("mesh-lap-secondary", None, lambda: meshes(600), {}),
    ("bar-welding", "pass", lambda: welded_cage(12), {}),
    ("bar-welding", "fail", lambda: welded_cage(10), {}),
    ("bar-welding", "fail", lambda: welded_cage(12), {"weld_strength_kN": 30}),
    ("bar-welding", "pass", lambda: butted(20), {"butt_welded": True}),
    ("bar-welding", "fail", lambda: butted(16), {"butt_welded": True}),
    ("bar-welding", None, lambda: butted(16), {}),
]


@pytest.mark.parametrize(("check", "status", "model", "inputs"), CASES, ids=[f"{c[0]}-{c[1]}" for c in CASES])
def test_a_bar_rule_gives_its_verdict(check, status, model, inputs):
    found = results(review(model(), only=check, **inputs), check)
    assert [r.status for r in found] == ([status] if status else []), [r.message for r in found]


def test_each_of_these_rules_is_kept_broken_and_left_alone():
    for check in {case[0] for case in CASES}:
        statuses = {case[1] for case in CASES if case[0] == check}
        assert {"pass", None} <= statuses and statuses & {"fail", "warn"}, check


def test_a_cover_failure_names_the_bars_at_fault_and_no_others():
    model = with_bars(beam(), {"z": 15, "y": -80}, {"z": 55}, {"z": 18, "y": 80})
    (found,) = results(review(model, only="cover", **XC1), "cover")
    assert found.elements == (model.host, model.bars[0], model.bars[2])
    assert (found.demand, found.capacity, found.unit) == (26, 7, "mm")
    assert (found.location.point_mm[2], found.location.measured_to_mm[2]) == (7, 0)


def test_a_gap_is_measured_between_the_bars_surfaces():
    model = with_bars(beam(), {"diameter": 25}, {"y": 30, "diameter": 12})
    (found,) = results(review(model, only="bar-clear-spacing", **FINE), "bar-clear-spacing")
    assert (found.demand, found.capacity) == (25, 30 - 12.5 - 6)
    assert set(found.at_fault) == set(model.bars)
