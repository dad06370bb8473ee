"""Times whole processes, from start to exit, and follows their memory."""

import compileall
import os
import platform
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Collection, Sequence
from contextlib import suppress
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import psutil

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
MESH_LITE = "import sys, ifclite_geom; ifclite_geom.geometry_data_buffers(open(sys.argv[1], 'rb').read())"


class Timing(NamedTuple):
    seconds: float
    # Of the process and its children together, shared pages counted once where the platform tells them.
    megabytes: float


def timed(arguments: Sequence[str], good_exits: Collection[int] = (0,)) -> Timing | None:
    """None if the process fails."""
    peak, ended = 0, threading.Event()

    def follow(root: psutil.Process) -> None:
        nonlocal peak
        pause = 0.05
        while not ended.wait(pause):
            asked = time.thread_time()
            with suppress(psutil.Error):
                peak = max(peak, sum(map(_memory, [root, *root.children(recursive=True)])))
            # Looking must not take more than a fiftieth of a core.
            pause = max(0.05, 50 * (time.thread_time() - asked))

    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as process:
        threading.Thread(target=follow, args=(psutil.Process(process.pid),), daemon=True).start()
        if sys.platform == "linux":
            # The high-water mark of the largest process, which may fall between two looks.
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode, peak = os.waitstatus_to_exitcode(status), max(peak, 1024 * usage.ru_maxrss)
    seconds = time.perf_counter() - started
    ended.set()
    return Timing(seconds, peak / 2**20) if process.returncode in good_exits else None


def _memory(process: psutil.Process) -> int:
    return process.memory_full_info().pss if sys.platform == "linux" else process.memory_info().rss


def median_of(timings: Sequence[Timing | None]) -> Timing | None:
    found = [timing for timing in timings if timing is not None]
    if len(found) < len(timings):
        return None
    return Timing(statistics.median(each.seconds for each in found), max(each.megabytes for each in found))


def review(model: Path, out: Path, config: Path | None = None) -> Timing | None:
    options = ["--config", str(config)] if config else []
    return timed(["-m", "ifcrete.plugin", "check", str(model), "--out", str(out), *options], (0, 1))


def compile_product() -> None:
    """pip does this on installing; an editable checkout may otherwise be compiled again in every run."""
    for package in ("checks", "ifc_bridge", "plugin", "rules"):
        if (spec := find_spec(f"ifcrete.{package}")) and spec.origin:
            compileall.compile_dir(Path(spec.origin).parent, quiet=2)


def machine() -> str:
    return (
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
        f"ifcopenshell {version('ifcopenshell')}"
    )
