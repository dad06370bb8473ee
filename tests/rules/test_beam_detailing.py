from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures.beams import SoundBeam
from ifcrete.fixtures.links import closed_link
from linear_members import RULES, alarms, bar, box, passed, reviewed
from reviewing import SHARED, needs_shared, result, results, review

ORDINARY = {
    "beam-min-steel",
    "beam-max-steel",
    "beam-link-ratio",
    "beam-link-spacing",
    "beam-link-leg-spacing",
    "beam-link-form",
}
AT_SUPPORTS = {"beam-support-top-steel", "beam-support-bottom-steel"}
EVERY_200 = list(range(100, 6000, 200))
CANTILEVER = SoundBeam(span=2000, supports="first", top=(3, 20), bottom=(2, 10))
NO_BODY = SoundBeam(body="none")
DEEP = SoundBeam(span=3000, depth=1500, width=250, sides=(6, 10))


def layer(places, diameter, first=-300, last=6300):
    return bar([(first, 0, 0), (last, 0, 0)], diameter, [(0, y, z) for y, z in places])


def body(profile, first=-400, last=6400):
    """A beam of another section, drawn in y and z."""
    return lambda model: model.prism("IfcBeam", "B1", profile, last - first, (first, 0, 0), z=(1, 0, 0), x=(0, 1, 0))


def elevation(profile):
    """A beam 300 wide, drawn in x and z."""
    return lambda model: model.prism("IfcBeam", "B1", profile, 300, (0, 150, 0), z=(0, -1, 0), x=(1, 0, 0))


def with_opening(beam, low, high):
    return lambda model: model.opening(beam.add_to(model)[0], low, high)


def link_at(x, bottom, top=600):
    return bar([(x, y, z + (bottom + top) / 2) for _, y, z in closed_link(114, (top - bottom) / 2 - 36, 8)], 8)


def test_a_sound_beam_is_measured_as_it_was_built():
    record = reviewed(SoundBeam())
    assert (alarms(record), passed(record)) == ([], ORDINARY | AT_SUPPORTS)
    # d = 600 - 32 - 8 - 10 = 550, as in the worked case of a 300 mm web in C30.
    expected = {
        "beam-min-steel": (248.8, 942.5),
        "beam-max-steel": (942.5, 7200),
        "beam-link-ratio": (0.000876, 100.53 / 200 / 300),
        "beam-link-spacing": (200, 412.5),
        "beam-link-leg-spacing": (228, 412.5),
        "beam-support-top-steel": (141.4, 402.1),
        "beam-support-bottom-steel": (235.6, 942.5),
    }
    for check, numbers in expected.items():
        found = result(record, check)
        assert (found.demand, found.capacity) == pytest.approx(numbers, rel=1e-3), check


SOUND = {
    "continuous": [SoundBeam(spans=2)],
    "exported span by span": [SoundBeam(spans=2, body="per-span")],
    "without supports": [SoundBeam(supports="none")],
    "overlapped by the slab": [SoundBeam(slab="overlapping")],
    "cut by the slab": [SoundBeam(slab="cutting")],
    "mostly in the slab that cuts it": [SoundBeam(slab="cutting", depth=350, width=250, sides=(0, 0), span=4000)],
    "open links turned out into the slab": [SoundBeam(slab="cutting", link_style="hat")],
    "open links": [SoundBeam(link_style="open")],
    "x6 paired links": [SoundBeam(link_style="paired", link=6, pitch=400)],
    "x6 links in two pieces": [SoundBeam(link_style="two-piece")],
    "links at 45 degrees": [SoundBeam(link_degrees=45, link=10, pitch=700)],
    "wide with cross-ties": [SoundBeam(width=800, bottom=(5, 20), top=(5, 16), ties=1, link=10)],
    "cantilever": [CANTILEVER],
    "T section": [
        NO_BODY,
        body([(-150, 0), (150, 0), (150, 450), (900, 450), (900, 600), (-900, 600), (-900, 450), (-150, 450)]),
    ],
    "L section": [NO_BODY, body([(-150, 0), (150, 0), (150, 450), (900, 450), (900, 600), (-150, 600)])],
    "x7 web opening": [
        with_opening(
            SoundBeam(sides=(0, 0), stations=[x for x in EVERY_200 if not 2600 < x < 3400]),
            (2600, -200, 180),
            (3400, 200, 420),
        )
    ],
    "x7 links stop at the supports of a continuous beam": [SoundBeam(spans=2, pitch=380)],
    "x1 lapped heavy bars count once": [
        SoundBeam(width=400, bottom=(0, 0), top=(4, 20)),
        layer([(y, 60) for y in (-140, -40, 60, 120)], 40, last=4000),
        layer([(y, 100) for y in (-140, -40, 60, 120)], 40, first=2000),
    ],
    "x8 thin side bars are no layer": [SoundBeam(sides=(4, 8))],
    "x12 two sets of links interleave": [
        SoundBeam(stations=range(100, 6000, 600)),
        SoundBeam(
            stations=range(400, 6000, 600), body="none", supports="none", bottom=(0, 0), top=(0, 0), sides=(0, 0)
        ),
    ],
    "two layers in line, one curtailed": [SoundBeam(), layer([(-97, 100), (97, 100)], 20, 1000, 5000)],
    "a slab's mesh passes through": [
        SoundBeam(slab="overlapping"),
        layer([(y, z) for y in range(-1850, 1900, 200) for z in (470, 575)], 10),
    ],
    "x13 a ground beam runs into flush footings": [
        SoundBeam(supports="none", stations=[x for x in EVERY_200 if 1000 < x < 5000]),
        *(box("IfcFooting", "F", (x - 1000, -1000, 0), (x + 1000, 1000, 600)) for x in (0, 6000)),
    ],
    "an upstand with the slab cut from it": [
        NO_BODY,
        box("IfcBeam", "B1", (-400, -150, 200), (6400, 150, 600)),
        box("IfcSlab", "S1", (-400, -2000, 0), (6400, 2000, 200)),
    ],
    "an edge beam with a rebate for the slab": [
        NO_BODY,
        body([(-150, 0), (150, 0), (150, 400), (0, 400), (0, 600), (-150, 600)]),
        box("IfcSlab", "S1", (-400, 0, 400), (6400, 2000, 600)),
    ],
    "an inverted T with boot links between the main ones": [
        NO_BODY,
        body([(-300, 0), (300, 0), (300, 200), (150, 200), (150, 600), (-150, 600), (-150, 200), (-300, 200)]),
        bar(closed_link(264, 64, 8), 8, [(x, 0, 100) for x in range(100, 6000, 200)]),
    ],
    "a tapered cantilever": [
        replace(CANTILEVER, body="none", stations=[], bottom=(0, 0), sides=(0, 0)),
        elevation([(-400, 0), (0, 0), (2000, 240), (2000, 600), (-400, 600)]),
        bar([(-300, 0, 14), (1950, 0, 284)], 12, [(0, -97, 0), (0, 97, 0)]),
        *(link_at(x, 0.12 * x) for x in range(100, 2000, 200)),
    ],
    "a square helix for links": [
        SoundBeam(stations=[]),
        bar([(50 + 75 * n, *[(-114, 36), (114, 36), (114, 564), (-114, 564)][n % 4]) for n in range(80)], 8),
    ],
    "haunches": [
        replace(NO_BODY, stations=[x for x in EVERY_200 if 1000 < x < 5000]),
        elevation(
            [(-400, -300), (0, -300), (1000, 0), (5000, 0), (6000, -300), (6400, -300), (6400, 600), (-400, 600)]
        ),
        *(link_at(x, -0.3 * (1000 - min(x, 6000 - x))) for x in EVERY_200 if not 1000 < x < 5000),
    ],
}


@pytest.mark.parametrize("parts", SOUND.values(), ids=SOUND)
def test_a_correctly_detailed_beam_raises_no_alarm(parts):
    record = reviewed(*parts)
    assert alarms(record) == []
    assert passed(record) >= ORDINARY


SHORT_TOP = [SoundBeam(top=(0, 0)), layer([(-97, 550), (97, 550)], 12, 300, 5700)]
BROKEN = {
    "light bottom bars": ([SoundBeam(bottom=(2, 12))], "beam-min-steel", "fail"),
    "no bottom bars": ([SoundBeam(bottom=(0, 0))], "beam-min-steel", "fail"),
    "a cantilever upside down": ([replace(CANTILEVER, top=(2, 10), bottom=(3, 20))], "beam-min-steel", "fail"),
    "neither face, no supports": ([SoundBeam(supports="none", top=(2, 10), bottom=(2, 10))], "beam-min-steel", "fail"),
    "only the top, no supports": ([SoundBeam(supports="none", bottom=(2, 10))], "beam-min-steel", "not-verified"),
    "light under a slab's cut": ([SoundBeam(slab="cutting", bottom=(2, 12))], "beam-min-steel", "fail"),
    "too much steel": (
        [SoundBeam(bottom=(3, 40), top=(3, 25)), layer([(y, 140) for y in (-87, 0, 87)], 40)],
        "beam-max-steel",
        "fail",
    ),
    "thin links": ([SoundBeam(pitch=400)], "beam-link-ratio", "fail"),
    "two pieces are not four legs": ([SoundBeam(pitch=400, link_style="two-piece")], "beam-link-ratio", "fail"),
    "no links": ([SoundBeam(stations=[])], "beam-link-ratio", "fail"),
    "wide pitch": ([SoundBeam(link=12, pitch=450)], "beam-link-spacing", "fail"),
    "links stop early": ([SoundBeam(stations=EVERY_200[:-4])], "beam-link-spacing", "fail"),
    "links stop before an unmodelled support": (
        [SoundBeam(supports="none", stations=EVERY_200[:-3])],
        "beam-link-spacing",
        "not-verified",
    ),
    "two legs in a wide web": ([SoundBeam(width=600, link=10, bottom=(4, 20))], "beam-link-leg-spacing", "fail"),
    "flat links": ([SoundBeam(link_degrees=40, stations=range(400, 5700, 200))], "beam-link-form", "fail"),
    "links above the tension bars": (
        [SoundBeam(stations=[]), *(link_at(x, 60) for x in EVERY_200)],
        "beam-link-form",
        "fail",
    ),
    "straight bars of a welded cage": ([SoundBeam(link_style="straight")], "beam-link-form", "not-verified"),
    "hangers stop short": (SHORT_TOP, "beam-support-top-steel", "warn"),
    "bottom bars stop short": (
        [SoundBeam(bottom=(2, 10)), layer([(-35, 50), (35, 50)], 25, 500, 5500)],
        "beam-support-bottom-steel",
        "warn",
    ),
    "bottom bars barely enter an inner support": (
        [
            SoundBeam(spans=2, bottom=(0, 0)),
            *(layer([(-97, 50), (97, 50)], 20, *ends) for ends in ((-300, 6120), (6280, 12700))),
        ],
        "beam-support-bottom-steel",
        "warn",
    ),
    "second layer over the gaps": ([SoundBeam(), layer([(-48, 100), (48, 100)], 20)], "bar-layer-alignment", "warn"),
    "compression bars": (
        [SoundBeam(pitch=300, inputs={"compression_bars": "top"})],
        "beam-compression-bar-links",
        "fail",
    ),
    "torsion, wide pitch": ([SoundBeam(pitch=250, inputs={"torsion": True})], "beam-torsion-links", "fail"),
    "torsion, open links": ([SoundBeam(link_style="hat", inputs={"torsion": True})], "beam-torsion-links", "fail"),
    "torsion, no side bars": ([SoundBeam(sides=(0, 0), inputs={"torsion": True})], "beam-torsion-links", "fail"),
    "deep, few side bars": ([replace(DEEP, sides=(3, 12))], "deep-beam-mesh", "fail"),
    "deep, links far apart": ([replace(DEEP, link=12, pitch=350)], "deep-beam-mesh", "fail"),
    "deep, thin mesh": ([replace(DEEP, sides=(6, 6))], "deep-beam-mesh", "warn"),
    "only links": ([SoundBeam(bottom=(0, 0), top=(0, 0), sides=(0, 0))], "bars-not-modelled", "not-verified"),
    "on a wall throughout": (
        [SoundBeam(), box("IfcWall", "W1", (0, -100, -3000), (6000, 100, 0))],
        "member-not-understood",
        "not-verified",
    ),
    "cranked": (
        [NO_BODY, elevation([(-400, 0), (3000, 0), (6400, 1200), (6400, 1800), (3000, 600), (-400, 600)])],
        "member-not-understood",
        "not-verified",
    ),
    "a slack square helix": (
        [
            SoundBeam(stations=[]),
            bar([(50 + 100 * n, *[(-114, 36), (114, 36), (114, 564), (-114, 564)][n % 4]) for n in range(60)], 8),
        ],
        "beam-link-ratio",
        "fail",
    ),
    "a cantilever, or a span that hangs in an edge beam": (
        [
            replace(CANTILEVER, body="none"),
            box("IfcBeam", "B1", (-400, -150, 0), (2000, 150, 600)),
            box("IfcBeam", "Edge", (2000, -3000, 0), (2300, 3000, 600)),
        ],
        "beam-min-steel",
        "not-verified",
    ),
    "bent in plan": (
        [
            NO_BODY,
            lambda m: m.prism(
                "IfcBeam", "B1", [(-400, -150), (6400, -150), (6400, 3000), (6100, 3000), (6100, 150), (-400, 150)], 600
            ),
        ],
        "member-not-understood",
        "not-verified",
    ),
    "links rise into a topping that is not modelled": (
        [NO_BODY, box("IfcBeam", "B1", (-400, -150, 0), (6400, 150, 400))],
        "member-not-understood",
        "not-verified",
    ),
}


@pytest.mark.parametrize(("parts", "check", "status"), BROKEN.values(), ids=BROKEN)
def test_a_defect_of_a_beam_is_found_once(parts, check, status):
    assert alarms(reviewed(*parts), "B1") == [(check, status)]


def test_the_links_beside_a_gap_are_named_and_shown():
    found = result(
        reviewed(SoundBeam(link=12, stations=[x for x in EVERY_200 if not 2000 < x < 2400])), "beam-link-spacing"
    )
    assert (found.demand, list(found.bars_at_fault.values())) == (600, [(9, 10)])
    assert sorted([found.location.point_mm[0], found.location.measured_to_mm[0]]) == pytest.approx([1900, 2500], abs=1)


def test_the_slab_cut_from_a_beam_counts_to_its_depth():
    assert result(reviewed(SoundBeam(slab="cutting")), "beam-link-spacing").capacity == pytest.approx(412.5)


def test_a_flange_in_compression_is_no_part_of_the_tension_width():
    assert result(reviewed(*SOUND["T section"]), "beam-min-steel").demand == pytest.approx(248.8, abs=0.1)


def test_rules_of_intent_run_only_when_it_is_stated():
    stated = SoundBeam(inputs={"torsion": True, "compression_bars": "both"})
    assert passed(reviewed(stated)) - passed(reviewed(SoundBeam())) == {
        "beam-torsion-links",
        "beam-compression-bar-links",
    }


def test_a_deep_beam_has_a_mesh_in_place_of_the_ordinary_minima():
    record = reviewed(replace(DEEP, bottom=(2, 12)))
    assert (alarms(record), passed(record)) == ([], {"deep-beam-mesh", "beam-max-steel"})


def test_a_precast_beam_needs_no_top_steel_at_its_supports():
    assert alarms(reviewed(*SHORT_TOP, precast=True)) == []


def test_a_user_can_say_whether_a_lone_beam_is_a_cantilever():
    beam = SoundBeam(supports="none", bottom=(2, 10))
    assert result(reviewed(beam), "beam-min-steel").missing == ("cantilever",)
    assert [result(reviewed(beam, cantilever=it_is), "beam-min-steel").status for it_is in (True, False)] == [
        "pass",
        "fail",
    ]


def test_an_end_on_a_steel_post_makes_no_cantilever():
    post = box("IfcColumn", "Post", (1800, -100, -3000), (2000, 100, 0), material="S355")
    assert alarms(reviewed(replace(CANTILEVER, top=(2, 10), bottom=(3, 16)), post)) == []


@pytest.mark.parametrize(("name", "expected"), [("Lintel L1", []), ("B1", [("beam-link-ratio", "not-verified")])])
def test_a_minor_lintel_needs_no_links(name, expected):
    assert (
        alarms(reviewed(SoundBeam(name, span=1800, depth=250, sides=(0, 0), supports="none", stations=[]))) == expected
    )


@pytest.mark.parametrize(("bottom", "status"), [((3, 20), "pass"), ((2, 16), "not-verified"), ((2, 10), "fail")])
def test_an_unknown_concrete_is_bounded(bottom, status):
    found = result(reviewed(SoundBeam(material="Concrete", bottom=bottom)), "beam-min-steel")
    assert (found.status, found.missing) == (status, ("concrete",) * (status == "not-verified"))


@pytest.mark.parametrize("inputs", [{"construction": "prestressed"}, {"member_kind": "footing"}], ids=["x11", "x13"])
def test_the_minima_of_beams_do_not_concern(inputs):
    assert not [
        r for r in reviewed(SoundBeam(bottom=(2, 8), stations=[], inputs=inputs)).results if r.subject_name == "B1"
    ]


def test_a_beam_as_wide_as_a_slab_only_warns():
    record = reviewed(
        SoundBeam(width=1500, depth=250, sides=(0, 0), bottom=(2, 10), pitch=150, supports="none", top=(2, 10))
    )
    assert {status for _, status in alarms(record)} == {"warn"}


@pytest.mark.parametrize(("second", "status"), [(1200, "pass"), (1500, "fail")])
def test_rows_of_bent_up_bars_are_near_enough(second, status):
    rows = [
        bar([(-300, y, 550), (x, y, 550), (x + 500, y, 50), (5500, y, 50)], 16) for x, y in ((600, -45), (second, 45))
    ]
    assert result(reviewed(SoundBeam(), *rows), "beam-link-spacing").status == status


def secondary(**inputs):
    """A beam 300 x 450 that ends on the side of B1, at x = 3000."""
    return box("IfcBeam", "B2", (2850, 150, 150), (3150, 4000, 600), inputs=inputs)


@pytest.mark.parametrize(
    ("hangers", "reaction", "expected"),
    [
        ([2760, 2820, 3180, 3240], 150.0, []),
        ([], 150.0, [("beam-indirect-support", "not-verified")]),
        ([], 300.0, [("beam-indirect-support", "fail")]),
        ([], None, [("design-input-missing", "not-verified")]),
    ],
)
def test_links_hang_up_the_reaction_of_a_secondary_beam(hangers, reaction, expected):
    # One link of two Ø8 legs carries 43.7 kN, and the zone is 600 mm long.
    beam = SoundBeam(stations=sorted([*EVERY_200, *hangers]))
    record = reviewed(beam, secondary(**({"reaction_kN": reaction} if reaction else {})))
    assert alarms(record, "B1") == expected
    assert bool(results(record, "beam-indirect-support")) == bool(reaction)


def test_a_joint_without_links_warns():
    beam = SoundBeam(stations=[x for x in range(50, 6000, 100) if not 2690 < x < 3310])
    assert result(reviewed(beam, secondary()), "beam-indirect-support").status == "warn"


def test_x7_links_may_stop_at_a_deeper_beam_that_passes_through():
    beam = SoundBeam(stations=[x for x in EVERY_200 if not 2750 < x < 3250])
    assert alarms(reviewed(beam, box("IfcBeam", "B2", (2750, -3000, -100), (3250, 3000, 600)))) == []


def test_a_sloping_beam_is_measured_along_its_axis():
    axes = np.array([[np.cos(0.3), 0, np.sin(0.3)], [0, 1, 0], [-np.sin(0.3), 0, np.cos(0.3)]])
    section = [(-150, 0), (150, 0), (150, 600), (-150, 600)]
    places = SoundBeam().bar_places(3, 20) + SoundBeam().bar_places(2, 20, top=True)
    record = reviewed(
        lambda model: model.prism("IfcBeam", "B1", section, 6000, z=axes[0], x=axes[1]),
        bar(np.array([(30, 0, 0), (5970, 0, 0)]) @ axes, 20, np.array([(0, *place) for place in places]) @ axes),
        bar(np.array(closed_link(114, 264, 8)) @ axes, 8, np.array([(x, 0, 300) for x in EVERY_200]) @ axes),
    )
    assert (alarms(record), result(record, "beam-link-spacing").capacity) == ([], pytest.approx(412.5))


@pytest.mark.parametrize(
    ("beam", "expected"),
    [
        (SoundBeam(), []),
        (SoundBeam(sides=(0, 0)), [("bar-max-spacing", "fail")]),
        (SoundBeam(sides=(1, 8)), [("bar-max-spacing", "fail")]),
        (SoundBeam(bottom=(3, 40), top=(3, 40)), [("beam-max-steel", "fail")]),
    ],
)
def test_the_kazakh_profile_asks_more_of_a_beam(beam, expected):
    assert (alarms(reviewed(beam, profile="kz")), alarms(reviewed(beam))) == (expected, [])


@settings(max_examples=6)
@given(st.floats(0, 360), st.sampled_from(["mm", "m", "foot"]), st.sampled_from(["swept", "polyline", "mesh"]))
def test_turning_moving_and_rescaling_a_beam_changes_no_verdict(turn, unit, bars):
    options = {"turn": turn, "unit": unit, "bars": bars, "shift": (2e5, -4e4, 900)}
    record = reviewed(SoundBeam(slab="cutting", link=10, pitch=420), options=options)
    assert alarms(record) == [("beam-link-spacing", "fail")]
    found = result(record, "beam-link-spacing")
    assert (found.demand, found.capacity) == pytest.approx((420, 411), abs=0.5)


@needs_shared
def test_three_beams_of_the_revit_frame_lack_bottom_steel():
    record = review(SHARED / "models" / "revit2025-frame-rebar.ifc", only=RULES, concrete="C25/30")
    assert alarms(record) == [("beam-min-steel", "fail")] * 3
    # Two beams have two Ø6.3, and one has no bottom bars.
    failing = sorted(found.capacity for found in results(record, "beam-min-steel") if found.status == "fail")
    assert failing == pytest.approx([0, 62.3, 62.3], abs=0.1)
