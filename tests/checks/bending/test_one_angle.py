import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcrete.checks.concrete.bending.section import Laws, ReinforcedSection, Shape, shape_of
from ifcrete.checks.concrete.bending.solver import Resistance, balance, balance_together

SHAPES = [
    Shape.rectangle(300, 600),
    Shape.circle(620, 24),
    shape_of(shapely.union(shapely.box(-150, -300, 150, 300), shapely.box(-150, 150, 700, 300))),
    shape_of(shapely.box(-300, -300, 300, 300).difference(shapely.box(-80, -80, 80, 80))),
]
LAWS = [Laws(20, 435), Laws(17, 348, eps_ud=0.025), Laws(53, 435, 0.0025, 0.0026, 1.4)]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.sampled_from(SHAPES), st.sampled_from(LAWS))
def test_a_section_fails_alike_solved_alone_or_among_many(seed, shape, laws):
    random = np.random.default_rng(seed)
    areas = random.uniform(50, 800, 6)
    points = random.uniform((-110, -250), (110, 250), (6, 2))
    section = ReinforcedSection(shape, points, areas, laws, areas * random.uniform(0.5, 1, 6))
    angles = np.r_[np.pi / 2, random.uniform(-np.pi, np.pi, 2)]
    forces = np.r_[0, random.uniform(-0.95 * section.tension_limit, 0.95 * section.compression_limit, 2)]
    alone, together = balance(section, angles, forces), balance_together(section, angles, forces)
    assert alone[0] == pytest.approx(together[0], abs=1e-8)
    assert alone[1] == pytest.approx(together[1], abs=10)

    resistance, up = Resistance(section), np.array([0.0, 1.0])
    turned, plane = resistance.failure(0.0, up)
    assert turned.moment(plane)[1] == pytest.approx(resistance.limits(np.zeros(1), up[None]).moment[0], rel=1e-7)
