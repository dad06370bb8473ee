"""Times a whole `ifcrete check` of an IFC file beside ifcopenshell parsing it and ifcopenshell meshing it.

    python benchmarks/review.py MODEL.ifc [--config project.toml] [--runs 3]

Each is a process of its own, timed from start to exit, imports included.
"""

import argparse
import compileall
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Collection, Sequence
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

THREADS = 2
PARSE = "import sys, ifcopenshell; model = ifcopenshell.open(sys.argv[1])"
MESH = f"""{PARSE}
import ifcopenshell.geom
shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, {THREADS})
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
"""


class Timing(NamedTuple):
    seconds: float
    # None where the platform does not tell.
    peak_megabytes: float | None


def timed(arguments: Sequence[str], good_exits: Collection[int]) -> Timing | None:
    """None if the process fails."""
    started, peak = time.perf_counter(), None
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as process:
        if sys.platform != "win32":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Timing(time.perf_counter() - started, peak) if process.returncode in good_exits else None


def median_of(runs: int, arguments: Sequence[str], good_exits: Collection[int] = (0,)) -> Timing | None:
    timings = []
    for _ in range(runs):
        if (timing := timed(arguments, good_exits)) is None:
            return None
        timings.append(timing)
    peaks = [timing.peak_megabytes for timing in timings if timing.peak_megabytes is not None]
    return Timing(statistics.median(timing.seconds for timing in timings), max(peaks, default=None))


def compile_product() -> None:
    """pip does this on installing; an editable checkout may otherwise be compiled again in every run."""
    for package in ("checks", "ifc_bridge", "plugin", "rules"):
        if (spec := find_spec(f"ifcrete.{package}")) and spec.origin:
            compileall.compile_dir(Path(spec.origin).parent, quiet=2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", type=Path)
    parser.add_argument("--config", help="project file for the review")
    parser.add_argument("--runs", type=int, default=3, help="of the review and of parsing; meshing runs once")
    options = parser.parse_args()
    model, runs = str(options.model), max(options.runs, 1)

    compile_product()
    with tempfile.TemporaryDirectory() as out:
        config = ["--config", options.config] if options.config else []
        review = median_of(runs, ["-m", "ifcrete.plugin", "check", model, "--out", out, *config], (0, 1))
    if review is None:
        sys.exit("The review did not run.")
    timings = {
        "ifcrete check": review,
        "ifcopenshell parsing": median_of(runs, ["-c", PARSE, model]),
        f"ifcopenshell meshing, {THREADS} threads": median_of(1, ["-c", MESH, model]),
    }

    print(f"{options.model.name}, {options.model.stat().st_size / 1e3:.0f} kB; median of {runs}, meshing once")
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, ",
        end="",
    )
    print(f"ifcopenshell {version('ifcopenshell')}\n")
    print(f"{'':32}{'seconds':>9}{'peak MB':>9}{'time / review':>15}")
    for name, timing in timings.items():
        if timing is None:
            print(f"{name:32}{'failed':>9}")
        else:
            peak = "-" if timing.peak_megabytes is None else f"{timing.peak_megabytes:.0f}"
            print(f"{name:32}{timing.seconds:9.2f}{peak:>9}{timing.seconds / review.seconds:15.2f}")


if __name__ == "__main__":
    main()
