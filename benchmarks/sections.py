"""Solves the same seeded sections with Ifcrete and with structuralcodes, and prints the ratio of the times.

    python benchmarks/sections.py [--sections 60] [--integrator marin]

Both times cover building the section and finding its M_Rd at an axial force; imports are left out.
"""

import argparse
import math
import platform
import time
import warnings
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np
import shapely
from ifcrete.checks.concrete.bending.section import Array, Laws, ReinforcedSection, shape_of
from ifcrete.checks.concrete.bending.solver import Resistance
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection


@dataclass(frozen=True)
class Case:
    """About its centroid. The compression is in N."""

    outline: shapely.Polygon
    bars: Array
    diameter: float
    laws: Laws
    compression: float


def random_case(random: np.random.Generator) -> Case:
    """A rectangle, T, L, box or circle."""
    b, h = random.uniform(250, 600), random.uniform(400, 900)
    web, kind = shapely.box(-b / 2, -h / 2, b / 2, h / 2), random.integers(5)
    row = np.linspace(50 - b / 2, b / 2 - 50, random.integers(2, 6))
    bars = np.array([*((y, 50 - h / 2) for y in row), *((y, h / 2 - 50) for y in row[[0, -1]])])
    if kind == 4:
        outline, angles = shapely.Point(0, 0).buffer(h / 2, quad_segs=6), np.arange(8) * math.pi / 4
        bars = (h / 2 - 55) * np.c_[np.cos(angles), np.sin(angles)]
    elif kind == 3:
        outline = web.difference(web.buffer(-100))
    else:
        outline = web.union(shapely.box(-1.5 * b if kind == 1 else 0, h / 2 - 120, 1.5 * b, h / 2)) if kind else web
    centroid = shapely.get_coordinates(outline.centroid)
    laws = Laws(fcd=random.choice([16, 20, 25, 30, 40, 50]) / 1.5, fyd=500 / 1.15, eps_ud=0.025)
    # Up to this compression the far face stays stretched.
    compression = random.uniform(-0.01, 0.4) * outline.area * laws.fcd
    centred = shapely.transform(outline, lambda points: points - centroid)
    return Case(centred, bars - centroid, float(random.choice([16, 20, 25])), laws, compression)


def ours(case: Case) -> float:
    areas = np.full(len(case.bars), math.pi * case.diameter**2 / 4)
    section = ReinforcedSection(shape_of(case.outline), case.bars, areas, case.laws)
    return float(Resistance(section, held=True).limits(np.array([case.compression]), np.array([[0.0, 1.0]])).moment[0])


def their_section(case: Case, integrator: str = "marin") -> BeamSection:
    laws = case.laws
    concrete = GenericMaterial(2400, ParabolaRectangle(laws.fcd, -laws.eps_c2, -laws.eps_cu2, laws.n))
    steel = GenericMaterial(7850, ElasticPlastic(200_000, laws.fyd, eps_su=laws.eps_ud))
    geometry = SurfaceGeometry(case.outline, concrete)
    for point in case.bars:
        geometry = add_reinforcement(geometry, tuple(point), case.diameter, steel)
    return BeamSection(geometry, integrator=integrator)


def theirs(case: Case, integrator: str = "marin") -> float:
    calculator = their_section(case, integrator).section_calculator
    return abs(calculator.calculate_bending_strength(theta=0, n=-case.compression).m_y)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sections", type=int, default=60)
    parser.add_argument("--integrator", choices=("marin", "fiber"), default="marin", help="that of structuralcodes")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    random = np.random.default_rng(1)
    cases = [random_case(random) for _ in range(max(options.sections, 1))]

    seconds, moments = {}, {}
    for name, solve in (("ifcrete", ours), ("structuralcodes", lambda case: theirs(case, options.integrator))):
        solve(cases[0])
        started = time.process_time()
        moments[name] = np.array([solve(case) for case in cases])
        seconds[name] = max(time.process_time() - started, 1e-3)
    print(f"{len(cases)} sections; Python {platform.python_version()}, structuralcodes {version('structuralcodes')}")
    for name, spent in seconds.items():
        print(f"{name:18}{1000 * spent / len(cases):8.2f} ms a section")
    print(f"largest difference in M_Rd: {np.abs(moments['ifcrete'] / moments['structuralcodes'] - 1).max():.4%}")
    print(f"ratio: {seconds['structuralcodes'] / seconds['ifcrete']:.0f} times faster")


if __name__ == "__main__":
    main()
