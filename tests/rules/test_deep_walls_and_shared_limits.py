import pytest
from linear_members import alarms, bar, box, reviewed
from reviewing import result, results

COLUMNS = [box("IfcColumn", f"C{x}", (x, -200, -3000), (x + 400, 200, 0)) for x in (0, 5600)]
STRIP = [box("IfcFooting", "F1", (0, -400, -500), (6000, 400, 0))]


def wall(pitch=200, diameter=10, height=3000, faces=(-1, 1), **inputs):
    return [
        box("IfcWall", "W1", (0, -100, 0), (6000, 100, height), inputs=inputs),
        bar(
            [(0, 0, 30), (0, 0, height - 30)], diameter, [(x, 55 * y, 0) for x in range(50, 6000, pitch) for y in faces]
        ),
        bar([(30, 0, 0), (5970, 0, 0)], diameter, [(0, 67 * y, z) for z in range(50, height, 200) for y in faces]),
    ]


def slab(pitch):
    return [
        box("IfcSlab", "S1", (0, 0, 0), (5000, 5000, 200)),
        bar([(30, 0, 35), (4970, 0, 35)], 12, [(0, y, 0) for y in range(50, 5000, 200)]),
        bar([(0, 30, 47), (0, 4970, 47)], 12, [(x, 0, 0) for x in range(50, 5000, pitch)]),
    ]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (wall() + COLUMNS, ["pass"]),
        (wall(pitch=350, diameter=12) + COLUMNS, ["fail"]),
        (wall(diameter=6) + COLUMNS, ["warn"]),
        (wall(faces=(0,)) + COLUMNS, ["warn"]),
        (wall(pitch=350, diameter=12, deep_beam=True), ["fail"]),
        (wall(pitch=350) + STRIP, []),
        (wall(pitch=350), []),
        (wall(pitch=350, height=1500) + COLUMNS, []),
    ],
    ids=["sound", "wide pitch", "thin", "central mesh", "stated", "on a strip", "no supports", "too slender"],
)
def test_a_wall_is_a_deep_beam_only_where_it_spans(parts, expected):
    assert [found.status for found in results(reviewed(*parts), "deep-beam-mesh")] == expected


@pytest.mark.parametrize("member", [wall, slab])
@pytest.mark.parametrize(("pitch", "status"), [(400, "pass"), (450, "fail")])
def test_bars_of_plates_are_400_mm_apart_at_most_in_the_kazakh_profile(member, pitch, status):
    found = result(reviewed(*member(pitch), profile="kz"), "bar-max-spacing")
    assert (found.status, found.demand) == (status, pitch)
    assert alarms(reviewed(*member(pitch))) == []


def test_a_wall_may_be_more_slender_than_a_column():
    found = result(reviewed(*wall(), *STRIP, profile="kz"), "member-slenderness")
    assert (found.status, found.capacity) == ("pass", 200)
    assert found.demand == pytest.approx(2 * 3000 / (200 / 12**0.5), rel=1e-3)


def test_without_floors_a_tall_column_cannot_fail_for_slenderness():
    column = box("IfcColumn", "C1", (0, 0, 0), (200, 200, 16000))
    assert result(reviewed(column, profile="kz"), "member-slenderness").status == "not-verified"
    assert not results(reviewed(*slab(200), profile="kz"), "member-slenderness")
