"""Lintels of one to three courses: plain, with links, cantilevered, or on the maker's steel profile."""

from __future__ import annotations

from ..calculation import Calculation
from ..errors import BadValue, Unverifiable
from ..term import Term, given
from ..text import Joined, Plural, Text
from ..units import Count, KNPerM, Mm
from ..verdict import Status, Verdict
from .axial import OUTSIDE, against_load
from .guide import LAMMI, Leaves, leaf_count, next_row, rows
from .steel import ASKED, PLACING

LOAD_KEY = "lintel_load_kN_per_m"
_TABLES = {
    ("plain", False): "09a-lintel-plain",
    ("plain", True): "09b-cantilever-plain",
    ("links", False): "10a-lintel-links",
    ("links", True): "10b-cantilever-links",
    ("profile", False): "11-lintel-profile",
}


def lintel_bars(kind: str, courses: int) -> tuple[float, float]:
    """The diameter of the two bars of a leaf, and their anchorage."""
    row = next(
        row for row in rows(_TABLES["links" if kind == "links" else "plain", False]) if row["courses"] == courses
    )
    return row["bar_mm"], row["anchorage_mm"]


def lintel(
    calc: Calculation, *, kind: str, cantilever: bool, L: Term, courses: int, qd: Term | None, leaves: Leaves
) -> Verdict:
    if not 1 <= courses <= 3:
        raise BadValue(Text("a lintel has 1, 2 or 3 courses"))
    if (kind, cantilever) not in _TABLES:
        raise Unverifiable(Joined(Text("The profile is not rated as a cantilever."), OUTSIDE))
    name = _TABLES[kind, cantilever]
    number, table = name.partition("-")[0].lstrip("0"), [row for row in rows(name) if row["courses"] == courses]
    if (row := next_row(table, L.value)) is None:
        ends = Text("Table {table} ends at {most} mm; this is {L} mm.", table=number, most=table[-1]["L"], L=L)
        raise Unverifiable(Joined(ends, OUTSIDE))
    calc.show(L)
    cell = Plural("{n} course, L = {L} mm", "{n} courses, L = {L} mm", n=courses, L=row["L"])
    q_u = calc.lookup("q_u", row["qu_leaf_kN_per_m"], "kN/m", cell, LAMMI.table(number))
    n = leaf_count(calc, leaves)
    calc.note(Text("The table's load is taken to be on top of the lintel's own weight."))
    verdict = against_load(calc, qd, calc.step("q_Rd", n * q_u, "kN/m"), LOAD_KEY)
    if kind == "profile" and qd is not None and verdict.status is Status.PASS:
        R = calc.step("R_d", qd / n * L / 2000, "kN")
        R_u = calc.lookup("R_u", row["Ru_kN"], "kN", cell, LAMMI.table(number))
        if R_u < R:
            return against_load(calc, R, R_u, LOAD_KEY)
        return against_load(calc, qd, calc.step("q_Rd", n * q_u, "kN/m"), LOAD_KEY)
    return verdict


def plain(calc: Calculation, *, L: Mm, courses: int, qd: KNPerM | None = None, leaves: Leaves = "inner") -> Verdict:
    return lintel(calc, kind="plain", cantilever=False, L=L, courses=courses, qd=qd, leaves=leaves)


def links(calc: Calculation, *, L: Mm, courses: int, qd: KNPerM | None = None, leaves: Leaves = "inner") -> Verdict:
    return lintel(calc, kind="links", cantilever=False, L=L, courses=courses, qd=qd, leaves=leaves)


def profile(calc: Calculation, *, L: Mm, courses: int, qd: KNPerM | None = None, leaves: Leaves = "inner") -> Verdict:
    return lintel(calc, kind="profile", cantilever=False, L=L, courses=courses, qd=qd, leaves=leaves)


def cantilever(
    calc: Calculation, *, L: Mm, courses: int, links: bool = False, qd: KNPerM | None = None, leaves: Leaves = "inner"
) -> Verdict:
    return lintel(calc, kind="links" if links else "plain", cantilever=True, L=L, courses=courses, qd=qd, leaves=leaves)


def bar_count(calc: Calculation, *, bars: Count, diameter: float) -> Verdict:
    says = Text("Bars of Ø{phi} or more over the whole opening: {n}; two are needed.", phi=diameter, n=bars)
    return calc.require(given("n_req", 2, "", ASKED) <= bars, says)


def bar_level(calc: Calculation, *, a: Term) -> Verdict:
    """Further in than 30 mm the bars lose lever arm; further out they lose cover."""
    says = Text("The bars' axis lies {a} mm from the edge; the tables presume 30 mm.", a=a)
    asked = given("a_req", 30, "mm", ASKED)
    if a < 30 - 2 * PLACING:
        return calc.require(asked <= a, says, otherwise=Status.WARN)
    return calc.require(a <= asked, says, tolerance=2 * PLACING)
