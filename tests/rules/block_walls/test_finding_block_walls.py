"""Block walls are recognised and measured however they were exported."""

import json

import pytest
from block_walls import alarms, of, reviewed
from commands import ifcrete
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.fixtures import demo_block_walls
from ifcrete.fixtures.block_walls import Hole, block_wall, house, room
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.walls import pad_footing
from reviewing import review

HOLES = [Hole(400, 800, 1200, 1200), Hole(2200, 0, 1000, 2000)]
BARE = {"leaves": ()}


def figures(record):
    return sorted((r.check, r.status, r.capacity is None or round(r.capacity, 1)) for r in record.results)


def checks(record):
    return {result.check for result in record.results}


def layered(model, wall, name, layers):
    file = model.file
    made = [file.createIfcMaterialLayer(file.createIfcMaterial(each), size) for each, size in layers]
    usage = file.createIfcMaterialLayerSetUsage(file.createIfcMaterialLayerSet(made, name), "AXIS2", "POSITIVE", 0.0)
    model.root("IfcRelAssociatesMaterial", RelatingMaterial=usage, RelatedObjects=[file.by_guid(wall)])


@pytest.mark.parametrize(
    "named",
    [
        {"material": "Ламми ЕМН-350"},
        {"material": "Блок ЭМХ 350"},
        {"material": None, "name": "Basic Wall:EMH350:123456"},
        {"material": "C25/30", "attributes": {"ObjectType": "Стена из блоков ЛЛ–400"}, "product": "LL-400"},
        {"material": "Lammi eristeharkko"},
    ],
)
def test_a_wall_is_recognised_by_material_name_or_type(named):
    assert of(reviewed(wall=BARE | named), "axial").capacity == 285


@pytest.mark.parametrize("inputs", [{"product": "EMH-350"}, {"construction": "block-wall"}])
def test_the_user_may_say_that_a_wall_is_of_blocks(inputs):
    record = reviewed(wall=BARE | {"material": "Masonry"}, **inputs)
    assert of(record, "axial").capacity == 285 and not record.notices


@pytest.mark.parametrize(
    "named", [{"material": "C30/37"}, {"name": "WALL-400", "material": None}, {"material": "Lammi LL-500"}]
)
def test_thickness_alone_or_another_block_is_not_enough(named):
    assert checks(reviewed(wall=BARE | named)) == set()


def test_the_user_may_say_that_it_is_not():
    assert (
        checks(reviewed(wall=BARE, product="none")) == checks(reviewed(wall=BARE, construction="reinforced")) == set()
    )


def test_a_layer_set_names_the_wall_and_its_plaster_is_left_out():
    model = ModelBuilder()
    built = block_wall(model, material=None, vertical=(8, 400), inwards=6, inputs={"inside_direction_deg": 90})
    wall = model.file.by_guid(built.id)
    wall.Representation.Representations[0].Items = [built.block((0, 4000), (-40, 360), (0, 2400))]
    layers = [("Plaster", 40.0), ("Concrete", 116.0), ("EPS", 118.0), ("Concrete", 116.0), ("Plaster", 10.0)]
    layered(model, built.id, "Lammi EMH-350", layers)
    assert of(review(model, fill_height_mm=1000), "basement-steel").status == "pass"


def test_layers_exported_as_parts_are_one_wall():
    model = ModelBuilder()
    whole = model.element("IfcWall", "Lammi EMH-350")
    for low, high, material in ((0, 116, "Concrete"), (116, 234, "EPS"), (234, 350, "Concrete")):
        model.box("IfcBuildingElementPart", "Layer", (0, low, 0), (4000, high, 2400), material=material, parent=whole)
    model.opening(whole, (1000, -10, 800), (3000, 360, 2000))
    record = review(model)
    assert (of(record, "axial").capacity, of(record, "lintel-plain").capacity) == (285, 11)


def test_a_body_that_is_no_block_wall_is_not_verified():
    model = ModelBuilder()
    model.box("IfcWall", "W", (0, 0, 0), (4000, 200, 2400), material="Lammi EMH-350")
    assert [(result.check, result.status) for result in review(model).results] == [("block-axial", "not-verified")]


def test_no_rule_for_ordinary_concrete_fires_in_a_block_wall_and_its_forces_are_not_lost():
    model = ModelBuilder()
    block_wall(model, holes=HOLES, vertical=(8, 400))
    forces = "element,case,x_mm,y_mm,z_mm,ny_kN_per_m\nBW1,ULS,3600,175,1000,-100\n"
    others = {check for check in checks(review(model, forces=forces, exposure="XD3")) if not check.startswith("block-")}
    assert others == {"forces-not-used"}


def test_holes_cut_into_the_body_measure_as_openings_do():
    assert figures(reviewed(wall={"holes": HOLES, "cut": "body"})) == figures(reviewed(wall={"holes": HOLES}))


def test_a_wall_built_of_piers_sills_and_lintels_is_measured_as_one():
    model = ModelBuilder()
    pieces = [(0, 400, 0, 2400), (1600, 2200, 0, 2400), (3200, 4000, 0, 2400), (400, 1600, 0, 800)]
    for n, (x0, x1, z0, z1) in enumerate([*pieces, (400, 1600, 2000, 2400), (2200, 3200, 2000, 2400)]):
        model.box("IfcWall", f"W{n}", (x0, 0, z0), (x1, 350, z1), material="Lammi EMH-350")
    record = review(model)
    assert {result.capacity for result in record.results if result.check == "block-axial"} == {285}
    assert of(record, "pier-axial").capacity == pytest.approx(171)
    assert [of(record, "lintel-plain", name).capacity for name in ("W4/L1", "W5/L1")] == [32, 58]
    assert alarms(record) == []


@settings(max_examples=5)
@given(st.floats(0, 360), st.sampled_from(["IFC2X3", "IFC4", "IFC4X3"]), st.sampled_from(["m", "foot"]))
def test_turning_moving_and_rescaling_change_no_verdict(turn, schema, unit):
    def built(**options):
        model = ModelBuilder(**options)
        room(model, inside=(4000, 2400), holes={"S": HOLES}, height=2400, horizontal=None, vertical=(8, 400))
        return figures(review(model, only="block-*", axial_kN_per_m=100, wind_kN_per_m2=0.8))

    assert built(turn=turn, schema=schema, unit=unit, shift=(4.5e8, 6.7e9, 1e5)) == built()


@pytest.mark.parametrize(
    ("reach", "material", "holes", "Lc"),
    [
        (360, "C30/37", (), 1680),
        (340, "C30/37", (), 2800),
        (2000, "Gypsum", (), 2800),
        (2000, "C30/37", [Hole(1600, 800, 800, 1200)], 1960),
    ],
)
def test_cross_walls_stiffen_and_an_opening_is_a_free_edge(reach, material, holes, Lc):
    def cross_walls(model, wall):
        for x in (0, 3000):
            model.box("IfcWall", "X", (x, 350, 0), (x + 200, 350 + reach, 2800), material=material)

    record = reviewed(cross_walls, wall=BARE | {"length": 3200, "height": 2800, "holes": holes})
    assert of(record, "buckling-length").demand == pytest.approx(Lc)


@pytest.mark.parametrize(
    ("split", "floors", "height"),
    [
        (False, (2800, 5400), 2600),
        (True, (2800, 5400), 2600),
        (True, (), 2800),
        (True, (5400,), 5200),
        (False, (), 5400),
    ],
)
def test_the_clear_height_runs_between_floors_whether_or_not_the_wall_is_split_there(split, floors, height):
    model = ModelBuilder()
    for base, top in ((0, 2800), (2800, 5400)) if split else ((0, 5400),):
        block_wall(model, name=f"W{base}", origin=(0, 0, base), height=top - base, storey=f"At {base}", **BARE)
    for top in floors:
        model.box("IfcSlab", "Floor", (0, 234, top - 200), (4000, 3000, top))
    assert of(review(model, only="block-*"), "buckling-length", "W0").demand == height


@pytest.mark.parametrize(("edge", "capacity"), [(234, 4), (350, 11)])
def test_a_floor_that_lies_in_the_wall_ends_the_lintel(edge, capacity):
    def floor(model, wall):
        model.box("IfcSlab", "Floor", (0, edge, 2200), (4000, 3000, 2400))

    assert (
        of(reviewed(floor, wall={"holes": [Hole(1000, 800, 2000, 1200)], **BARE}), "lintel-plain").capacity == capacity
    )


def test_a_post_at_the_corner_makes_a_cantilever_a_span():
    def post(model, wall):
        model.box("IfcColumn", "Post", (3880, 230, 800), (3980, 330, 2000), material="S355")

    wall = {"holes": [Hole(3200, 800, 800, 1200)], **BARE}
    assert (
        of(reviewed(wall=wall), "lintel-cantilever").capacity,
        of(reviewed(post, wall=wall), "lintel-plain").capacity,
    ) == (17, 75)


def test_a_stepped_footing_under_the_wall_is_no_opening():
    model = ModelBuilder()
    outline = [(0, 0), (2000, 0), (2000, 600), (4000, 600), (4000, 2400), (0, 2400)]
    model.prism("IfcWall", "W", outline, 350, z=(0, -1, 0), material="Lammi EMH-350")
    model.box("IfcFooting", "Step", (2000, -500, -300), (4000, 150, 600))
    assert not any("lintel" in check for check in checks(review(model)))


def test_a_column_of_blocks_is_a_pier():
    model = ModelBuilder()
    model.box("IfcColumn", "C", (0, 0, 0), (600, 350, 2600), material="Lammi EMH-350", inputs={"axial_kN": 170})
    found = of(review(model), "pier-axial")
    assert (found.status, found.capacity) == ("fail", pytest.approx(164.4))


def test_paving_against_the_outer_face_does_not_shorten_the_wall():
    def floors(model, wall):
        model.box("IfcSlab", "Floor", (0, 0, 2400), (4000, 3000, 2600))
        model.box("IfcSlab", "Paving", (0, -400, 1600), (4000, 0, 1700))

    assert of(reviewed(floors, wall=BARE), "buckling-length").demand == 2400


def test_a_reinforced_footing_with_bent_dowels_raises_no_alarm():
    model = ModelBuilder()
    pad_footing(model, origin=(-200, -300, -500), size=(4400, 1200, 500))
    wall = block_wall(model, height=2600, vertical=(8, 400), inwards=6, inputs={"inside_direction_deg": 90})
    wall.bars([(0, 284, 500), (0, 284, -400), (0, -20, -400)], 8, [(x, 0, 0) for x in range(230, 4000, 600)])
    record = review(model, fill_height_mm=1800, exposure="XC2", aggregate_mm=16)
    assert alarms(record) == [] and of(record, "basement-base").status == "pass"


def test_the_floors_side_is_the_inner_leaf():
    def floor(model, wall):
        model.box("IfcSlab", "Floor", (0, 0, 2400), (4000, 3000, 2600))

    inner, outer = ({"vertical": (8, 400), "leaves": (leaf,)} for leaf in (1, 0))
    assert [of(reviewed(floor, wall=wall), "axial").capacity for wall in (inner, outer)] == [293, 285]
    assert of(reviewed(wall=inner, axial_kN_per_m=290), "axial").missing == ("inside_direction_deg",)


def test_the_fire_rating_is_read_from_the_walls_common_set():
    common = {"properties": {"Pset_WallCommon": {"FireRating": "REI 90"}}}
    assert of(reviewed(wall=BARE | common), "fire").status == "fail"


@pytest.mark.parametrize(("y", "frame", "status"), [(350, 1980, "pass"), (175, 1980, "warn"), (0, 1950, "warn")])
def test_grid_lines_lie_on_a_face_and_frames_fit_the_module(y, frame, status):
    def grid_and_window(model, wall):
        file = model.file
        lines = (("A", [(-500, y), (5000, y)]), ("1", [(2000, -500), (2000, 900)]))
        along, across = (file.createIfcGridAxis(tag, model.shapes.polyline(ends), True) for tag, ends in lines)
        model.root("IfcGrid", UAxes=[along], VAxes=[across])
        window = model.element("IfcWindow", "W", attributes={"OverallWidth": frame, "OverallHeight": 1170})
        (opening,) = file.by_type("IfcOpeningElement")
        model.root("IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=file.by_guid(window))

    assert (
        of(reviewed(grid_and_window, wall={"holes": [Hole(1000, 800, 2000, 1200)], **BARE}), "module").status == status
    )


PROJECT = """
[defaults]
small_house = true
lintel_load_kN_per_m = 10

[[assign]]
select = 'IfcWall, location="Basement"'
fill_height_mm = 1800

[[assign]]
select = 'IfcWall, Name=/^(G|K)$/'
axial_kN_per_m = 100
wind_kN_per_m2 = 0.8

[[assign]]
select = 'IfcWall, Name=G'
eccentricity_mm = 15
least_axial_kN_per_m = 40
local_load_kN = 90
local_length_mm = 150
local_width_mm = 72
"""


def test_the_worked_examples_come_out_of_the_command_on_a_house(tmp_path):
    model = ModelBuilder()
    house(model)
    for name, y in (("G", -4000), ("K", -6000)):
        block_wall(model, name=name, origin=(0, y, 0), vertical=None, horizontal=(8, 400))
    room(model, prefix="Porch ", corner=(8000, 0, 0), inside=(2800, 2800), height=2800, **BARE)
    window = Hole(1000, 800, 2000, 1200)
    block_wall(
        model, name="L", origin=(0, -8000, 0), holes=[window._replace(diameter=12, anchorage=500, links=(200, 2))]
    )
    block_wall(model, name="P", origin=(0, -9000, 0), holes=[window], inputs={"lintel_kind": "profile"}, **BARE)
    (tmp_path / "project.toml").write_text(PROJECT, encoding="utf-8")
    run = ifcrete(
        "check", model.write(tmp_path / "house.ifc"), "--config", tmp_path / "project.toml", "--out", tmp_path / "out"
    )
    results = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))["results"]
    found = {(r["check"].removeprefix("block-"), r["subject_name"]): r for r in results}
    expected = {
        ("axial-moment", "G"): 0.544,
        ("local-bearing", "G"): 97.2,
        ("axial-wind", "K"): 265,
        ("axial", "Porch S"): 316,
        ("pier-axial", "S/P1"): 164.4,
        ("pier-axial", "S/P2"): 27.4,
        ("basement-fill", "BN"): 1800,
        ("lintel-plain", "S/L1"): 11,
        ("lintel-links", "L/L1"): 30,
        ("lintel-profile", "P/L1"): 30,
    }
    assert {key: found[key]["capacity"] for key in expected} == pytest.approx(expected, rel=1e-3)
    assert [found["axial-moment", "K"][side] for side in ("demand", "capacity")] == pytest.approx(
        [0.288, 1.028], rel=1e-3
    )
    assert {found[check, "BN"]["status"] for check in ("basement-fill", "basement-steel", "basement-base")} == {"pass"}
    assert run.exit_code == 0


def test_the_demos_room_passes_every_check(tmp_path):
    model = ModelBuilder()
    demo_block_walls.add_to(model)
    (tmp_path / "project.toml").write_text(demo_block_walls.PROJECT, encoding="utf-8")
    arguments = "--config", tmp_path / "project.toml", "--out", tmp_path / "out", "--strict"
    assert ifcrete("check", model.write(tmp_path / "room.ifc"), *arguments).exit_code == 0
