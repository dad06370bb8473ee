"""Compares the five methods for connectors on decks with published push-out tests.

    python benchmarks/push_out.py [--write]

Prints the tables. With --write it puts them into docs/composite-beams.md and draws docs/push-out.png.
"""

from __future__ import annotations

import argparse
import csv
import re
from pathlib import Path
from statistics import mean, stdev
from typing import get_args

from ifcrete.checks.connectors.catalogue import ConnectorType, Method
from ifcrete.checks.connectors.resistance import Ribs, reduction
from ifcrete.checks.errors import Unverifiable
from ifcrete.checks.term import measured

METHODS = get_args(Method)
DOCS = Path(__file__).parents[1] / "docs"
# By series: the design resistance from the tests, and by each method; None outside a method's limits.
Comparison = dict[str, tuple[float, dict[str, float | None]]]


def compare() -> Comparison:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return {
        row["series"]: (float(row["p_rd_test_printed_kn"]), {method: _predicted(row, method) for method in METHODS})
        for row in rows
    }


def _predicted(row: dict, method: Method) -> float | None:
    connector = ConnectorType.parse(row["h_sc_mm"])
    h_p, b_0, n_r = (measured(column, float(row[column])) for column in ("hp_mm", "b0_mm", "n_per_rib"))
    try:
        k = reduction(method, connector, Ribs(h_p=h_p, b_0=b_0), n_r, row["position_printed"], row["orientation"])
    except Unverifiable:
        return None
    return k.value * connector.resistance


def tables(comparison: Comparison) -> str:
    lines = [("Series", "Test", *(f"`{method}`" for method in METHODS)), ("---",) * 7]
    for series, (test, predicted) in comparison.items():
        cells = ("outside" if P is None else f"**{P:.2f}**" if test < P else f"{P:.2f}" for P in predicted.values())
        lines.append((series, f"{test:.2f}", *cells))
    ratios = [[test / P for test, by in comparison.values() if (P := by[method])] for method in METHODS]
    for title, figure in (("mean", mean), ("least", min), ("CoV", lambda own: stdev(own) / mean(own))):
        lines.append((f"Test / method, {title}", "", *(f"{figure(own):.2f}" for own in ratios)))
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def plot(comparison: Comparison, path: Path) -> None:
    from matplotlib.figure import Figure
    from PIL import Image

    figure = Figure(figsize=(9, 2.4), dpi=100, layout="constrained")
    for axes, method in zip(figure.subplots(1, 5, sharey=True), METHODS, strict=True):
        points = [(test, P) for test, by in comparison.values() if (P := by[method])]
        axes.fill_between((0, 40), (0, 40), 40, color="#fbe9e7", linewidth=0)
        axes.scatter(*zip(*points, strict=True), s=18, c=["#c62828" if test < P else "#1f4e79" for test, P in points])
        axes.set(title=method, xlabel="Test, kN", xlim=(0, 40), ylim=(0, 40), aspect="equal")
    figure.axes[0].set_ylabel("Method, kN")
    figure.axes[0].text(2, 35, "unsafe", color="#c62828")
    figure.savefig(path)
    Image.open(path).convert("RGB").quantize(32).save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Compares the methods for connectors on decks with push-out tests.")
    parser.add_argument("--write", action="store_true", help="update the manual's table and picture")
    write, comparison = parser.parse_args().write, compare()
    print(tables(comparison), end="")
    if write:
        page = DOCS / "composite-beams.md"
        text = re.sub(r"\| Series \|.*\n(?:\|.*\n)*", tables(comparison), page.read_text(encoding="utf-8"))
        page.write_text(text, encoding="utf-8", newline="\n")
        plot(comparison, DOCS / "push-out.png")


if __name__ == "__main__":
    main()
