"""Measures report.html: the processor time to write it, its size, and the work of its script in Chromium.

    python benchmarks/report.py MODEL.ifc [--copies 55]

The model is reviewed once; its shapes and results are then copied side by side.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from ifcrete.checks.record import Record, Result
from ifcrete.ifc_bridge.bars import Bars
from ifcrete.ifc_bridge.geometry.solid import Solid
from ifcrete.ifc_bridge.structure import Structure
from ifcrete.plugin.report import report_html
from ifcrete.plugin.reviewing import run_on
from ifcrete.plugin.startup import tune_process

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from browsing import chromium, settle

FRAMES = 60
TURN = f"""async () => {{
  for (let n = 0; n < {FRAMES}; n++) {{
    document.querySelector("canvas").dispatchEvent(new KeyboardEvent("keydown", {{ key: "ArrowLeft" }}));
    await new Promise(requestAnimationFrame);
  }}
}}"""


def copied_structure(structure: Structure, moves: np.ndarray) -> Structure:
    bars, copies = structure.bars, list(enumerate(moves))
    all_bars = Bars(
        owner=np.concatenate([bars.owner + n * len(structure.reinforcing) for n, _ in copies]),
        diameter=np.tile(bars.diameter, len(moves)),
        error=np.tile(bars.error, len(moves)),
        first_segment=np.r_[0, np.tile(np.diff(bars.first_segment), len(moves)).cumsum()],
        start=np.concatenate([bars.start + move for move in moves]),
        end=np.concatenate([bars.end + move for move in moves]),
        radius=np.tile(bars.radius, len(moves)),
    )
    parts = {"members": [], "embeds": [], "reinforcing": []}
    for n, move in copies:
        for name, made in parts.items():
            for part in getattr(structure, name):
                moved = (
                    {} if name == "reinforcing" else {"solid": Solid(part.solid.vertices + move, part.solid.triangles)}
                )
                made.append(replace(part, element=replace(part.element, id=f"{part.element.id}~{n}"), **moved))
    return replace(structure, bars=all_bars, unread=(), **parts)


def copied_result(result: Result, n: int, move: np.ndarray) -> Result:
    location = result.location
    points = {name: getattr(location, name, None) for name in ("point_mm", "measured_to_mm")}
    moved = {name: tuple((point + move).tolist()) for name, point in points.items() if point}
    via = getattr(location, "measured_via_mm", ())
    moved["measured_via_mm"] = tuple(tuple((point + move).tolist()) for point in via)
    update = {name: tuple(f"{each}~{n}" for each in getattr(result, name)) for name in ("elements", "at_fault")}
    bars = {f"{each}~{n}": ordinals for each, ordinals in result.bars_at_fault.items()}
    return result.model_copy(
        update=update | {"bars_at_fault": bars, "location": location and location.model_copy(update=moved)}
    )


def copied_record(record: Record, moves: np.ndarray) -> Record:
    results = [copied_result(result, n, move) for n, move in enumerate(moves) for result in record.results]
    elements = [
        element.model_copy(update={"id": f"{element.id}~{n}", "host": f"{element.host}~{n}"})
        for n in range(len(moves))
        for element in record.elements
    ]
    return record.model_copy(update={"results": results, "elements": elements})


def browse(file: Path) -> None:
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 860}, reduced_motion="reduce")
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        processes = browser.new_browser_cdp_session()

        def spent() -> np.ndarray:
            metrics = session.send("Performance.getMetrics")["metrics"]
            drawing = [
                each for each in processes.send("SystemInfo.getProcessInfo")["processInfo"] if each["type"] == "GPU"
            ]
            script = next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")
            return np.array([script, sum(each["cpuTime"] for each in drawing)])

        def measure(name: str, action: Callable[[], object], times: int = 1) -> None:
            before = spent()
            action()
            script, drawing = (spent() - before) / times * 1000
            print(f"{name:28}{script:8.0f} ms of script{drawing:8.0f} ms of drawing in software")
            settle(page)

        measure("opening", lambda: (page.goto(file.as_uri()), settle(page)))
        page.evaluate(TURN)
        measure("a frame while turning", lambda: page.evaluate(TURN), FRAMES)
        measure("seeing through", lambda: (page.get_by_role("button", name="See through").click(), settle(page)))
        measure("a frame, seeing through", lambda: page.evaluate(TURN), FRAMES)
        measure("choosing a finding", lambda: (page.keyboard.press("j"), settle(page)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", type=Path)
    parser.add_argument("--copies", type=int, default=1)
    options = parser.parse_args()
    tune_process()
    run = run_on([options.model])
    record, structure = run.record, run.structure
    if options.copies > 1:
        size = np.ptp(np.concatenate([member.solid.bounds for member in structure.members]), axis=0)
        moves = np.array([(n % 5, n // 5 % 4, n // 20) for n in range(options.copies)]) * size * 1.1
        record, structure = copied_record(record, moves), copied_structure(structure, moves)
    started = time.process_time()
    content = report_html(record, run.language, structure)
    print(f"{len(structure.bars)} bars, {len(record.results)} results: ", end="")
    print(f"{time.process_time() - started:.2f} s to write {len(content) / 1e6:.1f} MB")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "report.html").write_bytes(content)
        browse(Path(folder, "report.html"))


if __name__ == "__main__":
    main()
