"""Lines across a plane figure meet it where shapely says."""

import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st
from ifcrete.ifc_bridge.cage.plates.sides import chords, clear_stretches
from ifcrete.ifc_bridge.geometry.outline_edges import edges_of
from shapely import affinity

holes = st.lists(
    st.tuples(st.integers(-5, 55), st.integers(-5, 35), st.integers(1, 20), st.integers(1, 20)), max_size=4
)
STATIONS = np.linspace(-7000, 7000, 29) + 0.37


def plate(cut_out, degrees):
    boxes = [shapely.box(100 * x, 100 * y, 100 * (x + w), 100 * (y + h)) for x, y, w, h in cut_out]
    return affinity.rotate(shapely.box(0, 0, 6000, 4000).difference(shapely.union_all(boxes)), degrees, (0, 0))


@given(holes, st.integers(0, 359))
def test_chords_are_as_long_as_the_lines_cut_to_the_figure(cut_out, degrees):
    shape = plate(cut_out, degrees)
    line, _, low, high = chords(edges_of([shape]), np.eye(2), STATIONS)
    expected = [shape.intersection(shapely.LineString([(-9000, y), (9000, y)])).length for y in STATIONS]
    assert np.allclose(np.bincount(line, high - low, len(STATIONS)), expected, atol=1e-5)


@given(holes, st.integers(0, 359))
def test_a_stretch_is_clear_where_no_void_reaches_into_its_strip(cut_out, degrees):
    shape = plate(cut_out, degrees)
    found = clear_stretches(shape, STATIONS, 100)
    for x in STATIONS:
        voids = shapely.get_parts(shapely.box(x - 100, -9000, x + 100, 9000).difference(shape))
        blocked = shapely.union_all([shapely.box(0, void.bounds[1], 1, void.bounds[3]) for void in voids]).area
        own = found[found[:, 0] == x]
        assert abs((own[:, 2] - own[:, 1]).sum() - (18000 - blocked)) < 1e-4
