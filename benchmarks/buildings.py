"""Builds models of two sizes, and times a whole `ifcrete check` of each beside ifcopenshell parsing it.

    python benchmarks/buildings.py [CASE...] [--keep DIR]

The cases are `groups` and `single` (a building with its bars as mapped groups, or as an entity each), `failing`
(the same members, all at fault), `slab` and `joint`. Building the models takes longer than reviewing them, so
`--keep` holds them for the next run.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from timing import PARSE, compile_product, machine, median_of, review, timed


class Case(NamedTuple):
    builder: str
    small: int
    counted: str = "bars"


CASES = {
    "groups": Case("tower", 10_000),
    "single": Case("tower", 10_000),
    "failing": Case("tower", 10_000),
    "slab": Case("one_slab", 1000),
    "joint": Case("long_joint", 100, "dowels"),
}


def build(name: str, size: int, path: Path) -> None:
    """Writes the model, its project file, and the number of bars or dowels that it came to."""
    from ifcrete.fixtures import tower

    model = tower.ExportLike(name, mapped=name != "single")
    make: Callable[..., None] = getattr(tower, CASES[name].builder)
    (partial(make, faulty=True) if name == "failing" else make)(model, size)
    model.write(path)
    path.with_suffix(".toml").write_text(tower.PROJECT, encoding="utf-8")
    path.with_suffix(".txt").write_text(str(size if name == "joint" else model.physical_bars), encoding="utf-8")


def measure(name: str, size: int, folder: Path) -> tuple[int, float]:
    path = folder / f"{name}-{size}.ifc"
    if not path.with_suffix(".txt").exists():
        # In a process of its own, so that this one stays small.
        with get_context("spawn").Pool(1) as pool:
            pool.apply(build, (name, size, path))
    count = int(path.with_suffix(".txt").read_text(encoding="utf-8"))
    parses = [timed(["-c", PARSE, str(path)]) for _ in range(2)]
    with tempfile.TemporaryDirectory() as out:
        whole = review(path, Path(out), path.with_suffix(".toml"))
    parse = median_of([*parses, timed(["-c", PARSE, str(path)])])
    if whole is None or parse is None:
        sys.exit(f"{path.name} did not run.")
    print(
        f"{name:9}{count:8} {CASES[name].counted:7}{path.stat().st_size / 1e6:8.1f}{parse.seconds:9.2f}"
        f"{whole.seconds:10.2f}{whole.seconds / parse.seconds:9.1f}{whole.megabytes:9.0f}",
        flush=True,
    )
    return count, whole.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE")
    parser.add_argument("--keep", type=Path, help="folder for the models")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    compile_product()
    print(f"{machine()}\n\n{'':25}{'file MB':>8}{'parse s':>9}{'review s':>10}{'/ parse':>9}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name in options.cases or CASES:
            (few, quick), (many, slow) = (measure(name, CASES[name].small * times, folder) for times in (1, 10))
            print(f"{'':9}{many / few:.1f} times the {CASES[name].counted} take {slow / quick:.1f} times the time")


if __name__ == "__main__":
    main()
