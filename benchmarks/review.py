"""Times a whole `ifcrete check` of an IFC file beside ifcopenshell parsing it, and two libraries meshing it.

    python benchmarks/review.py MODEL.ifc [--config project.toml] [--runs 3]

Each is a process of its own, timed from start to exit, imports included. Half of the reviews run before the meshing
and half after it, so that a machine whose speed drifts treats both alike.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from timing import MESH, MESH_LITE, PARSE, THREADS, compile_product, machine, median_of, review, timed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", type=Path)
    parser.add_argument("--config", type=Path, help="project file for the review")
    parser.add_argument("--runs", type=int, default=3, help="of the review and of parsing; meshing runs once")
    options = parser.parse_args()
    model, runs = options.model, max(options.runs, 1)

    compile_product()
    with tempfile.TemporaryDirectory() as out:
        reviews = [review(model, Path(out), options.config) for _ in range(runs - runs // 2)]
        if None in reviews:
            sys.exit("The review did not run.")
        meshing = timed(["-c", MESH, str(model)])
        reviews += [review(model, Path(out), options.config) for _ in range(runs // 2)]
    whole = median_of(reviews) or sys.exit("The review did not run.")
    timings = {
        "ifcrete check": whole,
        "ifcopenshell parsing": median_of([timed(["-c", PARSE, str(model)]) for _ in range(runs)]),
        f"ifcopenshell meshing, {THREADS} threads": meshing,
        "ifclite-geom meshing": timed(["-c", MESH_LITE, str(model)]),
    }

    print(f"{model.name}, {model.stat().st_size / 1e3:.0f} kB; median of {runs}, meshing once\n{machine()}\n")
    print(f"{'':32}{'seconds':>9}{'peak MB':>9}{'time / review':>15}")
    for name, timing in timings.items():
        if timing is None:
            print(f"{name:32}{'failed':>9}")
        else:
            print(f"{name:32}{timing.seconds:9.2f}{timing.megabytes:9.0f}{timing.seconds / whole.seconds:15.2f}")


if __name__ == "__main__":
    main()
