"""A leaf under vertical load: alone, with wind, and with a moment."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Annotated

from ..calculation import Calculation
from ..errors import BadValue, Unverifiable
from ..term import Quantity, Term, given, greatest, sqrt
from ..text import Joined, Text
from ..units import KN, KNPerM, Mm, MmOrZero, Unit
from ..verdict import Status, Verdict, governing
from .guide import E_A, H_C, LAMMI, N_C, ROUNDING, H, Leaves, leaf_count, load_with_wind, rows, squash_load

KNPerM2 = Annotated[Term, Unit("kN/m²", zero=True)]

LOAD_KEY, LEAST_LOAD_KEY, WIND_KEY = "axial_kN_per_m", "least_axial_kN_per_m", "wind_kN_per_m2"
TABLE_WIND = 0.8
USUAL_E0 = given("e_0", 10, "mm", Text("assumed, as eccentricity_mm is not given"))
OUTSIDE = Text("That is outside the guide, so it needs a calculation of its own.")
_LIGHT_LOAD = 50.0


def eccentricity_or_usual(calc: Calculation, e0: Term | None) -> Term:
    if e0 is None:
        calc.note(Text("eccentricity_mm is not given; the guide's least, 10 mm, is taken."))
    return USUAL_E0 if e0 is None else e0


def effective_length(L: Term, b: Term | None, stiffeners: int) -> Quantity:
    """L_c of a panel of width b that is held at none, one or both of its vertical edges."""
    if stiffeners > 2 or (stiffeners and b is None):
        raise BadValue(Text("stiffeners is 0, 1 or 2, and with stiffeners b_mm is needed"))
    if b is None or not stiffeners or b.value >= 2100 * stiffeners - ROUNDING:
        k_c = Quantity("k_c", 1, origin=Text("no stiffening wall is near enough"), source=LAMMI.table("4"))
    else:
        row = next(row for row in rows("04-buckling-factor") if b.value <= row["b_over_L"] * L.value + ROUNDING)
        cell = Text("b/L = {b}/{L}, row {row}; stiffened edges: {n}", b=b, L=L, row=row["b_over_L"], n=stiffeners)
        k_c = Quantity(
            "k_c", row["kc_two_supports" if stiffeners == 2 else "kc_one_support"], origin=cell, source=LAMMI.table("4")
        )
    return Quantity("L_c", k_c * L, "mm", source=LAMMI.clause("7.1"))


def buckling_length(
    calc: Calculation, *, L: Mm, b: Mm | None = None, stiffeners: int = 0, reinforced: bool = False, wind: bool = False
) -> Verdict:
    Lc = effective_length(L, b, stiffeners)
    longest = 4800 if wind else 6000
    beyond = Lc.value > longest + ROUNDING
    limit = given("L_c,max", longest if reinforced else 3600, "mm", Text("the end of the guide's tables"))
    says = Text("The buckling length is {Lc} mm; the guide covers up to {limit} mm.", Lc=Lc, limit=limit)
    verdict = calc.require(Lc <= limit, says, tolerance=ROUNDING)
    return verdict.unverified(OUTSIDE) if beyond else verdict


def eccentricity(calc: Calculation, *, e0: MmOrZero | None = None, reinforced: bool = False) -> Verdict:
    e0 = eccentricity_or_usual(calc, e0)
    limit = given("e_0,max", 35 if reinforced else 25, "mm", Text("the end of the guide's tables"))
    says = Text(
        "The load stands {e0} mm off the leaf's centre; the guide allows 25 mm, or 35 mm with vertical Ø8 at 400.",
        e0=e0,
    )
    verdict = calc.require(e0 <= limit, says)
    return verdict.unverified(OUTSIDE) if e0 > 35 else verdict


def against_load(calc: Calculation, load: Term | None, capacity: Quantity, key: str) -> Verdict:
    """Without its load, a part says what it can carry."""
    if load is None:
        says = Text("It can carry {R} {unit}; {key} is not given.", R=capacity, unit=_unit(capacity), key=key)
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=capacity, missing=(key,))
    says = Text("It carries {E} {unit} and resists {R} {unit}.", E=load, R=capacity, unit=_unit(capacity))
    return calc.require(load <= capacity, says)


def _unit(quantity: Quantity) -> Text:
    return Text("kN") if quantity.unit == "kN" else Text("kN/m")


def axial(
    calc: Calculation,
    *,
    Lc: Mm,
    e0: MmOrZero | None = None,
    Nd: KNPerM | None = None,
    reinforced: bool = False,
    leaves: Leaves = "inner",
) -> Verdict:
    N_uo = squash_load(calc, Lc, eccentricity_or_usual(calc, e0), reinforced=reinforced)
    return against_load(calc, Nd, calc.step("N_Rd", leaf_count(calc, leaves) * N_uo, "kN/m"), LOAD_KEY)


def squash_formula(calc: Calculation, *, Lc: Mm, e0: MmOrZero | None = None) -> Verdict:
    """The formula behind table 5, for comparison. The checks use the table."""
    e0 = eccentricity_or_usual(calc, e0)
    if Lc > 2800 or e0 > 25:
        raise Unverifiable(Text("The formula holds up to L_c = 2800 mm and e_0 = 25 mm."))
    e_d = calc.step("e_d", e0 + E_A, "mm")
    N_uo = calc.step("N_uo", N_C * (1 - 2 * e_d / H_C) / (1 + 0.001 * (Lc / H) ** 2), "kN/m", LAMMI.clause("7.1"))
    return calc.conclude(Status.PASS, Text("One leaf resists {N} kN/m.", N=N_uo), capacity=N_uo)


def axial_wind(
    calc: Calculation,
    *,
    Lc: Mm,
    e0: MmOrZero | None = None,
    Nd: KNPerM | None = None,
    qwd: KNPerM2 | None = None,
    reinforced: bool = False,
    leaves: Leaves = "inner",
) -> Verdict:
    valid = Text("Table 7 holds for wind of up to 0.8 kN/m² on the wall.")
    if qwd is not None:
        if qwd > TABLE_WIND:
            raise Unverifiable(valid)
        calc.show(qwd)
    N_u = load_with_wind(calc, Lc, eccentricity_or_usual(calc, e0), reinforced=reinforced)
    verdict = against_load(calc, Nd, calc.step("N_Rd", leaf_count(calc, leaves) * N_u, "kN/m"), LOAD_KEY)
    return verdict.noting(valid) if qwd is not None else verdict.unverified(valid, missing=(WIND_KEY,))


def axial_moment(
    calc: Calculation,
    *,
    Lc: Mm,
    qwd: KNPerM2,
    e0: MmOrZero | None = None,
    Nd: KNPerM | None = None,
    Nd_least: KNPerM | None = None,
    reinforced: bool = False,
    leaves: Leaves = "inner",
) -> Verdict:
    """The largest and the smallest load both count: a light leaf has little to hold its joints shut."""
    e0, n = eccentricity_or_usual(calc, e0), leaf_count(calc, leaves)
    if e0 > (35 if reinforced else 25):
        raise Unverifiable(
            Text("Table {table} has no value for L_c = {Lc} mm and e_0 = {e0} mm.", table="7", Lc=Lc, e0=e0)
        )
    M_wd = calc.step("M_wd", qwd / 2 * (Lc / 1000) ** 2 / 8, "kNm/m", LAMMI.clause("7.3"))
    if Nd is None:
        return _range_of_loads(calc, Lc, e0, M_wd, n)
    if Nd_least is not None and Nd_least > Nd:
        raise Unverifiable(Text("The least axial load exceeds the greatest."), missing=(LEAST_LOAD_KEY,))
    opening = calc.conclude(Status.PASS, OUTSIDE)

    def under(load: Term) -> Verdict:
        sheet = Calculation()
        sheet.include(opening)
        return _under_one_load(sheet, Lc, e0, sheet.step("N", load / n, "kN/m"), M_wd, qwd, reinforced=reinforced)

    largest = under(Nd)
    if Nd_least is not None:
        return governing([largest, under(Nd_least)])
    # Where the light loads hold, they do so by the uncracked core, which is linear in N: its two ends decide.
    light = (given("N_d", n.value * N, "kN/m", OUTSIDE) for N in (0.0, min(Nd.value / n.value, _LIGHT_LOAD - 0.01)))
    if largest.status is not Status.PASS:
        return largest
    if all(under(load).status is Status.PASS for load in light):
        return largest.noting(Text("Holds in the worst case of what is not given: {keys}.", keys=(LEAST_LOAD_KEY,)))
    because = Text("The least load, 0.9 of the permanent one, must be checked too.")
    if (loads := _loads_held(Calculation(), Lc, e0, M_wd, n)) and loads[0] <= Nd:
        because = Text(
            "It passes if the least load, 0.9 of the permanent one, is {N} kN/m or more.", N=math.ceil(loads[0].value)
        )
    return largest.unverified(because, missing=(LEAST_LOAD_KEY,))


def _under_one_load(
    calc: Calculation, Lc: Term, e0: Term, N: Term, M_wd: Term, qwd: Term, *, reinforced: bool
) -> Verdict:
    by_curve = None
    if Lc <= 3600 + ROUNDING or not reinforced:
        N_uo = squash_load(calc, Lc, _CURVE_E0, reinforced=False)
        M_d = calc.step("M_d", M_wd + N * greatest(0, e0 - 10) / 1000, "kNm/m", LAMMI.clause("7.3"))
        M_u = calc.step("M_u", N * greatest(0, N_uo - N) * H_C / (2000 * N_C), "kNm/m", LAMMI.clause("7.3"))
        if (room := N_uo**2 - 8000 * N_C * M_d / H_C).value >= 0:
            calc.step("N_max", (N_uo + sqrt(room)) / 2, "kN/m")
        says = Text("Under {N} kN/m the leaf's moment is {Md} kNm/m; it resists {Mu} kNm/m.", N=N, Md=M_d, Mu=M_u)
        by_curve = calc.require(M_d <= M_u, says)
        if by_curve.status is Status.PASS and N_uo >= N:
            return by_curve
        by_curve = replace(by_curve, status=Status.FAIL)
    uncracked = N < _LIGHT_LOAD and bool(M_wd <= _cracking_moment(calc, N, e0))
    if reinforced and qwd <= TABLE_WIND and (uncracked or N >= _LIGHT_LOAD):
        try:
            N_u = load_with_wind(calc, Lc, e0, reinforced=True)
        except Unverifiable:
            N_u = None
        if N_u is not None and N_u >= N:
            calc.note(
                Text("The guide's curves for reinforced walls are lost; the reinforced part of table 7 stands in.")
            )
            return against_load(calc, N, N_u, LOAD_KEY)
    if by_curve is None:
        return calc.conclude(Status.NOT_VERIFIED, _NO_CURVES)
    by_curve = replace(by_curve, steps=calc.conclude(Status.PASS, OUTSIDE).steps, notes=calc.notes)
    if reinforced:
        return by_curve.unverified(_NO_CURVES)
    only_guess = Text("The core stays uncracked, but the guide's allowance for that is illegible and is not relied on.")
    return by_curve.unverified(only_guess) if uncracked else by_curve


_CURVE_E0 = given("e_0,curve", 10, "mm", Text("the eccentricity that the guide's curves include"))
_NO_CURVES = Text("Table 7 does not cover this reinforced wall, and the guide's curves for it are lost.")


def _cracking_moment(calc: Calculation, N: Term, e0: Term) -> Quantity:
    calc.note(Text("The sign in M_cr is a guess from mechanics: the guide's formula is garbled."))
    return calc.step("M_cr", 0.63 + N * (H_C / 6 - (greatest(e0, 10) + E_A)) / 1000, "kNm/m", LAMMI.clause("7.3"))


def _loads_held(calc: Calculation, Lc: Term, e0: Term, M_wd: Term, n: Term) -> tuple[Quantity, Quantity] | None:
    """The roots of M_d = M_u in N."""
    if Lc > 3600 + ROUNDING:
        return None
    N_uo = squash_load(calc, Lc, _CURVE_E0, reinforced=False)
    lever = calc.step("N_0", N_uo - 2 * N_C * greatest(0, e0 - 10) / H_C, "kN/m")
    if (room := lever**2 - 8000 * N_C * M_wd / H_C).value < 0 or lever <= 0:
        return None
    least = calc.step("N_min", n * (lever - sqrt(room)) / 2, "kN/m")
    return least, calc.step("N_max", n * (lever + sqrt(room)) / 2, "kN/m")


def _range_of_loads(calc: Calculation, Lc: Term, e0: Term, M_wd: Term, n: Term) -> Verdict:
    lacking = Text("{key} is not given.", key=LOAD_KEY)
    if loads := _loads_held(calc, Lc, e0, M_wd, n):
        says = Text("With this wind it can carry from {least} to {most} kN/m.", least=loads[0], most=loads[1])
        return calc.conclude(Status.NOT_VERIFIED, Joined(says, lacking), capacity=loads[1], missing=(LOAD_KEY,))
    says = Text("With this wind the guide's curves for unreinforced walls allow no load.")
    return calc.conclude(Status.NOT_VERIFIED, Joined(says, lacking), missing=(LOAD_KEY,))


def pier_axial(
    calc: Calculation, *, b: Mm, Lc: Mm, e0: MmOrZero | None = None, N: KN | None = None, leaves: Leaves = "inner"
) -> Verdict:
    N_uo = squash_load(calc, Lc, eccentricity_or_usual(calc, e0), reinforced=False)
    whole = leaf_count(calc, leaves) * N_uo * b / 1000
    resistance = calc.step("N_Rd", 0.5 * whole if b < 400 - ROUNDING else whole, "kN", LAMMI.clause("7.4"))
    return against_load(calc, N, resistance, LOAD_KEY)
