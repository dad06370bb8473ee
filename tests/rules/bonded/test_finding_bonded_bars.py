import pytest
from bonded_joints import extension, on_wall, statuses
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures import bonded
from ifcrete.fixtures.builder import ModelBuilder
from reviewing import failures, result, results, review

MORTAR = {"mortar": "FIS EM"}


def built(only="bonded", defaults=None, **shape):
    model = ModelBuilder()
    joint = bonded.slab_on_wall(model, **shape)
    return review(model, only=only, **(defaults or {})), joint


@pytest.mark.parametrize(
    "said",
    [
        {"name": "Ø12 fischer FIS V 360 S"},
        {"attributes": {"ObjectType": "FIS V"}},
        {"material": "B500B with FIS V"},
        {"properties": {"Site": {"Remark": "bonded with FIS V"}}},
        {"properties": {"Site": {"Mortar": "Fis V"}}},
        {"properties": {"Site": {"Product": "fischer fis v"}}},
        {"defaults": {"mortar": "FIS V"}},
        {"defaults": {"mortar": "FIS V"}, "wall": {}},
        {"wall": {"inputs": {"mortar": "FIS V"}}},
        {"wall": {"inputs": {"existing": True, "mortar": "FIS V"}}},
    ],
)
def test_the_mortar_is_found_wherever_it_is_named(said):
    record, joint = built(**said)
    assert "(FIS V)" in result(record, "bonded-bond-strength", joint.bars).message
    assert len(results(record, "bonded-scope")) == 1


def test_the_mortar_is_found_on_the_bars_type():
    model = ModelBuilder()
    joint = bonded.slab_on_wall(model)
    kind = model.root("IfcReinforcingBarType", Name="Starter FIS SB", PredefinedType="MAIN")
    model.root("IfcRelDefinesByType", RelatedObjects=[model.file.by_guid(joint.bars)], RelatingType=kind)
    assert "(FIS SB)" in result(review(model, only="bonded"), "bonded-anchorage").message


@pytest.mark.parametrize(
    "said",
    [
        {"inputs": {"mortar": "FIS EM Plus"}},
        {"name": "Hilti HIT-RE 500"},
        {"inputs": {"mortar": "epoxy"}},
        {"name": "FIS V-BOND"},
        {"name": "FIS EM II"},
        {"properties": {"Site": {"Product": "Hilti HIT-RE 500"}}, "defaults": MORTAR},
        {"properties": {"Site": {"Product": "the maker's fis em plus"}}, "defaults": MORTAR},
        {"name": "FIS EM", "properties": {"Site": {"Product": "FIS EM Plus"}}},
    ],
)
def test_another_mortar_is_not_verified(said):
    assert statuses(built(**said)[0]) == {"bonded-scope": "not-verified", "bonded-anchorage": "not-verified"}


def test_a_bar_from_an_existing_member_into_a_new_one_asks_for_its_mortar():
    record, joint = built()
    scope = result(record, "bonded-scope", joint.bars)
    assert (scope.status, scope.missing) == ("not-verified", ("mortar",))
    assert not record.schedules


@pytest.mark.parametrize("said", [{"inputs": {"mortar": "none"}}, {"inputs": {"existing": True}}, {"wall": {}}])
def test_a_cast_in_bar_has_no_bonded_checks(said):
    assert statuses(built(**said)[0]) == {}


def test_the_ifc_status_marks_the_drilled_member_though_it_holds_more_of_the_bar():
    wall = {"properties": {"Pset_WallCommon": {"Status": "EXISTING"}}}
    anchorage = result(built(wall=wall, reach=150, inputs=MORTAR)[0], "bonded-anchorage")
    assert anchorage.capacity == 250 and "holds less" not in anchorage.message


@pytest.mark.parametrize(("reach", "name", "depth"), [(900, "W1", 250), (150, "S1", 150)])
def test_without_a_mark_the_member_that_holds_less_is_drilled_and_the_result_says_so(reach, name, depth):
    anchorage = result(built(wall={}, reach=reach, inputs=MORTAR)[0], "bonded-anchorage")
    assert anchorage.capacity == depth and f"{name}, which holds less" in anchorage.message


def test_a_hole_goes_on_through_two_existing_members_and_takes_the_weaker():
    model = ModelBuilder()
    model.box("IfcSlab", "Old slab", (-2000, 0, 850), (-200, 2000, 1150), material="C16/20", inputs=bonded.MARKED)
    record, _ = on_wall(model=model, thickness=200, depth=500)
    assert (result(record, "bonded-anchorage").capacity, result(record, "bonded-bond-strength").capacity) == (500, 2)
    assert result(record, "bonded-drilling-cover").capacity == 144


def test_a_bar_that_is_bent_in_the_old_concrete_is_outside_the_method():
    model = ModelBuilder()
    model.bar([(900, 400, 1000), (-300, 400, 1000), (-300, 400, 800)], 12, inputs={"mortar": "FIS V"})
    bonded.slab_on_wall(model, inputs={"mortar": "none"})
    found = statuses(review(model, only="bonded"))
    assert found["bonded-scope"] == "fail" and found["bonded-anchorage"] != "pass"


def test_a_bar_with_a_mortar_that_enters_no_face_is_not_verified():
    record, joint = built(reach=-50, inputs=MORTAR)
    assert statuses(record) == {"bonded-scope": "not-verified"} and joint.bars in record.results[0].elements


@pytest.mark.parametrize("reach", [0, 600])
def test_the_new_concrete_need_not_be_modelled(reach):
    model = ModelBuilder()
    model.box("IfcBeam", "Old beam", (-400, 0, 0), (0, 4000, 600), inputs=bonded.MARKED)
    inputs = MORTAR | {"bar_force_kN": 10, "bond": "good"}
    bonded.bonded_bars(model, [(800, 300), (1000, 300)], reach=reach, inputs=inputs)
    record = review(model, exposure="XC1")
    assert result(record, "bonded-anchorage").capacity == 250
    assert failures(record) == []
    assert [each.check for each in record.results if each.status == "warn"] == ["bonded-scope"]


def test_cast_in_rules_are_silent_on_the_bonded_length():
    def cast_in(record, joint):
        found = (each for each in record.results if each.status in ("fail", "warn") and joint.bars in each.elements)
        return {each.check for each in found} & {"anchorage-length", "lap-length", "bar-clear-spacing"}

    for joint, shape, silenced in (
        (on_wall, {"depth": 60, "ys": (1000, 1025)}, {"anchorage-length", "bar-clear-spacing"}),
        (extension, {"depth": 150}, {"lap-length"}),
    ):
        assert cast_in(*joint({"mortar": "none"}, only="detailing", **shape)) == silenced
        assert cast_in(*joint(only="detailing", **shape)) == set()


def test_the_new_members_rules_judge_the_rest_of_the_bar_and_the_cover_in_the_old_one():
    model = ModelBuilder()
    model.bar([(30, 1000, 196), (2950, 1000, 196)], 16)
    record, joint = extension(model=model, only="detailing", depth=900, reach=150)
    assert (result(record, "lap-length").status, result(record, "lap-length").subject) == ("fail", joint.new)
    record, joint = on_wall(only="cover", depth=395)
    assert result(record, "cover", joint.bars).status == "fail"


def test_the_detailing_of_a_drilled_existing_member_only_warns():
    def cover_of_old_bars(mortar):
        record, joint = extension({"mortar": mortar}, only="detailing", cast_in_cover=5)
        return result(record, "cover", joint.cast_in[0]).status, failures(record)

    assert cover_of_old_bars("none")[0] == "fail"
    assert cover_of_old_bars("FIS EM") == ("warn", [])


@settings(max_examples=6)
@given(
    st.floats(0, 360),
    st.sampled_from([("IFC2X3", "m"), ("IFC4", "inch"), ("IFC4X3", "cm")]),
    st.sampled_from([0, 5e8]),
)
def test_turning_moving_and_rescaling_change_no_verdict(turn, file, shift):
    def judged(**options):
        fire = {"bar_fire_rating_min": 60, "bar_fire_force_kN": 10}
        record, _ = extension(fire, model=ModelBuilder(**options), depth=400, cover=70)
        return [(each.check, each.status, each.capacity and round(each.capacity, 1)) for each in record.results]

    assert judged(turn=turn, schema=file[0], unit=file[1], shift=(shift, -shift, 0)) == judged()


def test_bars_that_are_meshes_are_measured_alike():
    record, _ = extension(model=ModelBuilder(bars="mesh", turn=20))
    assert set(statuses(record).values()) == {"pass"}
    assert result(record, "bonded-lap").capacity == pytest.approx(570, abs=0.5)
