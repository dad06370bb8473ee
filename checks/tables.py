"""Reads the CSV tables that a system keeps beside its formulas."""

import csv
from functools import cache
from pathlib import Path


@cache
def read_table(beside: str, name: str) -> tuple[dict[str, str], ...]:
    """The rows of `tables/<name>.csv` in the folder of the module whose `__file__` is `beside`."""
    with (Path(beside).parent / "tables" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))
