"""Times a review without forces and with a seeded table of them, and prints what the table adds.

    python benchmarks/forces.py [MODEL.ifc] [--rows 100000] [--stations 11]

Without a model it takes the sound building of the fixtures. Every reinforced beam, column, slab and wall gets the same
number of rows, in as many cases as that takes. Reading the table is part of the time.
"""

import argparse
import math
import platform
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.building import INPUTS, building
from ifcrete.ifc_bridge.reading.models import open_models
from ifcrete.ifc_bridge.structure import Kind
from ifcrete.rules.context import Context
from ifcrete.rules.forces.reading import read_forces
from ifcrete.rules.inputs import ProjectInputs
from ifcrete.rules.packs import installed_packs
from ifcrete.rules.review import review_context, run_review

COLUMNS = ("position_mm", "N_kN", "Vz_kN", "My_kNm", "Mz_kNm", "x_mm", "y_mm", "z_mm", "mx", "my", "mxy", "vx", "ny")
PROJECT = ProjectInputs({**INPUTS, "concrete": "C30/37", "braced": True, "end_restraint": "pinned"}, {}, ())


def member_rows(context: Context, index: int, stations: int, random: np.random.Generator) -> list[dict[str, float]]:
    """One case, with forces in proportion to the section."""
    form, kind, load = context.cage.forms[index], context.cage.members[index].kind, random.uniform(0.4, 1)
    length, b, h = form.size.tolist()
    if form.linear:
        M, t = load * 0.7e-6 * b * h**2, np.linspace(0, 1, stations)
        if kind is Kind.BEAM:
            columns = {"My_kNm": M * (8 * t * (1 - t) - 1), "Vz_kN": 8000 * M / length * (1 - 2 * t)}
        else:
            N, skew = random.uniform(-0.008, -0.002) * b * h, random.uniform(-0.5, 0.5)
            columns = {"N_kN": N + 0 * t, "My_kNm": M * (t - 0.4), "Mz_kNm": skew * M * (t - 0.4)}
        columns["position_mm"] = length * t
    else:
        u, v = (each.ravel() for each in np.meshgrid(*[np.linspace(-0.45, 0.45, stations)] * 2))
        x, y, z = (form.frame.world(np.c_[u * length, v * b]) + context.structure.origin).T
        m = load * 0.25e-3 * h**2 * np.cos(math.pi * u) * np.cos(math.pi * v)
        columns = {"x_mm": x, "y_mm": y, "z_mm": z, "mx": m, "my": 0.7 * m, "mxy": m * u * v, "vx": 0.1 * load * h * u}
        columns["ny"] = 0 * u - (2 * load * h if kind is Kind.WALL else 0)
    return [dict(zip(columns, row, strict=True)) for row in np.array(list(columns.values())).T.tolist()]


def table_lines(model: Path, rows: int, stations: int) -> Iterator[str]:
    context = review_context(open_models([model]), PROJECT, PROFILES["en"], installed_packs(), lambda *_: None)
    kinds, random = (Kind.BEAM, Kind.COLUMN, Kind.SLAB, Kind.WALL), np.random.default_rng(1)
    members = [
        i for i, each in enumerate(context.cage.members) if each.kind in kinds and len(context.cage.hosted_bars(i))
    ]
    yield ",".join(("element", "case", *COLUMNS))
    for index in members:
        written = case = 0
        while written < rows / len(members):
            case += 1
            for row in member_rows(context, index, stations, random):
                written += 1
                cells = (f"{row[name]:.2f}" if name in row else "" for name in COLUMNS)
                yield ",".join((context.cage.members[index].id, f"ULS{case}", *cells))


def timed(model: Path, table: Path | None) -> tuple[float, Counter[str]]:
    started = time.process_time()
    record = run_review(open_models([model]), PROJECT, forces=table and read_forces([table])).record
    return time.process_time() - started, Counter(str(result.status) for result in record.results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", type=Path, nargs="?")
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--stations", type=int, default=11, help="along a member, and each way across a plate")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        model, table = options.model, Path(folder, "forces.csv")
        if model is None:
            building(builder := ModelBuilder())
            model = builder.write(Path(folder, "building.ifc"))
        lines = list(table_lines(model, options.rows, max(options.stations, 2)))
        table.write_text("\n".join(lines), encoding="utf-8")
        timings = {"without forces": timed(model, None), f"with {len(lines) - 1} rows": timed(model, table)}
    print(f"{model.name}; {platform.system()} {platform.machine()}, Python {platform.python_version()}; processor time")
    for name, (seconds, statuses) in timings.items():
        print(f"{name:20}{seconds:7.2f} s   " + ", ".join(f"{n} {status}" for status, n in sorted(statuses.items())))
    without, loaded = (seconds for seconds, _ in timings.values())
    print(f"the table adds {loaded - without:.2f} s")


if __name__ == "__main__":
    main()
