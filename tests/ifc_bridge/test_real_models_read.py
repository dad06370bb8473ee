"""Other people's exports. Counts were taken from the files' entities, lengths are those that the files state."""

from collections import Counter
from functools import cache

import ifcopenshell.util.element
import numpy as np
import pytest
from ifcrete.checks.concrete.spelling import parse_concrete
from ifcrete.ifc_bridge.reading.models import open_models
from reviewing import SHARED, needs_shared

pytestmark = needs_shared


@cache
def read(stem):
    models = open_models(list((SHARED / "models").glob(f"{stem}.ifc*")))
    return models, models.structure()


@pytest.mark.parametrize(
    ("stem", "entities", "bars", "diameters"),
    [
        ("revit2025-frame-rebar", 1843, 1843, {6.3, 10}),
        ("revit2015-wall-mesh", 5, 237, {9.5, 12.7}),
        ("revit2019-bars-far-origin", 7, 7, {22.7, 41.8}),
        ("allplan2016-crane-footing", 16, 130, {10, 12, 14, 18}),
        ("allplan2018-channel-bars", 118, 2664, {8, 14}),
        ("allplan2018-two-stirrups", 2, 3, {12, 30}),
        ("tekla2026-bridge", 33, 515, {8, 12, 14, 16, 18, 20}),
        ("tekla2025-bridge-parts", 11, 123, {8, 12, 14, 16, 20}),
        ("tekla2025-piles-spiral", 4, 9, {8, 14, 16}),
        ("tekla20-precast-isokorf", 6, 42, {8}),
        ("trex-mesh-bars", 10, 10, {20}),
        ("bsi-beam-stirrups", 34, 34, {12}),
        ("ggym-stirrup-polygonal", 1, 1, {12}),
    ],
)
def test_every_bar_is_read(stem, entities, bars, diameters):
    _, structure = read(stem)
    assert (len(structure.reinforcing), len(structure.bars), structure.unread) == (entities, bars, ())
    assert set(structure.bars.diameter.tolist()) == diameters
    assert structure.bars.chord.min() > 0


@pytest.mark.parametrize(
    ("stem", "stated"),
    [
        ("revit2025-frame-rebar", ("Pset_ReinforcingBarCommon", "BarLength")),
        ("tekla20-precast-isokorf", ("Tekla Reinforcement", "Length")),
        ("revit2019-bars-far-origin", None),
    ],
)
def test_a_bar_is_as_long_as_its_file_states(stem, stated):
    models, structure = read(stem)
    file = models.files[0]
    entities = [file.entities[reinforcing.element.id] for reinforcing in structure.reinforcing]
    lengths = np.array([ifcopenshell.util.element.get_pset(e, *stated) if stated else e.BarLength for e in entities])
    assert structure.bars.length == pytest.approx(lengths[structure.bars.owner] * file.units.millimetres, rel=2e-3)


def test_a_spiral_is_as_long_as_the_line_through_its_points():
    models, structure = read("tekla2025-piles-spiral")
    lists = [np.array(points.CoordList) for points in models.files[0].ifc.by_type("IfcCartesianPointList3D")]
    longest = max(np.linalg.norm(np.diff(points, axis=0), axis=1).sum() for points in lists)
    assert structure.bars.length.max() == pytest.approx(longest, rel=2e-3)


@pytest.mark.parametrize(
    ("stem", "concrete", "classes"),
    [
        ("revit2025-frame-rebar", {"slab": 6, "beam": 25, "column": 11}, set()),
        ("allplan2016-crane-footing", {"footing": 1, "column": 2}, set()),
        ("archicad18-floor-planks", {"slab": 58}, {"C20/25"}),
        ("icprefab-floor-planks", {"slab": 25}, {"C30/37"}),
        # Four of its 16 columns are steel.
        ("cypecad-frame", {"slab": 14, "beam": 18, "column": 12}, {"C25/30"}),
        ("bonsai-footings-anchors", {"slab": 8, "footing": 8}, {"C12/15", "C20/25"}),
        ("axisvm-basement-analysis", {"slab": 3, "wall": 7}, {"C25/30"}),
        ("renga5-flat-cyrillic", {"wall": 19, "slab": 4, "beam": 2}, set()),
        ("etabs-analysis-building", {}, set()),
    ],
)
def test_the_concrete_members_and_their_classes_are_found(stem, concrete, classes):
    _, structure = read(stem)
    stated = [member.element.stated.get("concrete") for member in structure.concrete]
    assert Counter(member.kind.value for member in structure.concrete) == concrete
    assert {parse_concrete(statement.value).name for statement in stated if statement} == classes
    assert structure.unread == ()
    assert all(member.solid.volume > 0 for member in structure.members)


def test_the_timber_and_steel_of_the_bridge_are_not_concrete():
    _, structure = read("tekla2026-bridge")
    assert all("beton" in member.element.materials[0].lower() for member in structure.concrete)
    assert {"Massivholz", "S235JR"} <= {member.element.materials[0] for member in structure.members}
