import numpy as np
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.ifc_bridge.cage.plates.layers import reach_into
from ifcrete.ifc_bridge.cage.plates.plate import grid_of, median
from ifcrete.ifc_bridge.geometry.outline_edges import edges_of

seeded = settings(derandomize=True, max_examples=40, deadline=None)
numbers = st.lists(st.floats(-1e4, 1e4), min_size=1, max_size=9).map(np.array)


@seeded
@given(numbers, numbers)
def test_medians_and_grids_are_those_of_numpy(x, y):
    assert median(x) == np.median(x)
    assert (grid_of(x, y) == np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)).all()


@seeded
@given(st.integers(0, 1000))
def test_bars_reach_into_a_slab_with_an_opening_where_their_lines_meet_it(seed):
    slab = shapely.box(0, 0, 6000, 4000).difference(shapely.box(1000, 1000, 4000, 3000))
    ends = np.random.default_rng(seed).uniform(-3000, 8000, (30, 2, 2))
    assert (reach_into(slab, ends[:, 0], ends[:, 1]) == shapely.intersects(slab, shapely.linestrings(ends))).all()


def test_a_plain_outline_has_the_same_sides_alone_as_in_a_list():
    outline = shapely.Polygon([(0, 0), (5, 1), (4, 3), (2, 2), (0, 4)])
    for alone, listed in zip(edges_of(outline), edges_of([outline]), strict=True):
        assert (alone == listed).all()
