"""What a class of concrete is like beyond its strength: stiffness, strains, and growth with age."""

from __future__ import annotations

from functools import cache
from typing import Literal

from ... import tables
from ...calculation import Calculation
from ...errors import BadValue
from ...term import Quantity, Term, exp, given, greatest, ln, sqrt
from ...text import Text
from ...units import Days, Mm, MPa
from ...verdict import Status, Verdict
from .. import materials as classes
from ..materials import Concrete
from ..profile import EN, NTP
from ..strengths import Materials

Cement = Literal["N", "R", "S"]
E_S = given("Es", 200_000, "MPa", EN.clause("3.2.7(4)"))

_TABLE = EN.table("3.1")
_COLUMNS = {
    "fcm": ("fcm_mpa", "MPa"),
    "fctk,0.95": ("fctk095_mpa", "MPa"),
    "Ecm": ("ecm_mpa", "MPa"),
    "ε_c1": ("eps_c1_permille", "‰"),
    "ε_cu1": ("eps_cu1_permille", "‰"),
    "ε_c2": ("eps_c2_permille", "‰"),
    "ε_cu2": ("eps_cu2_permille", "‰"),
    "n": ("n", ""),
    "ε_c3": ("eps_c3_permille", "‰"),
    "ε_cu3": ("eps_cu3_permille", "‰"),
}


def tabulated(concrete: Concrete, symbol: str) -> Quantity:
    """A value of EN 1992-1-1 table 3.1, by its symbol."""
    column, unit = _COLUMNS[symbol]
    return Quantity(symbol, _cell(concrete.name, column), unit, origin=concrete.provenance, source=_TABLE)


@cache
def _cell(name: str, column: str) -> float:
    return float(next(row for row in tables.read_table(classes.__file__, "classes") if row["class"] == name)[column])


def mean_strength(concrete: Concrete) -> Quantity:
    return tabulated(concrete, "fcm")


def elastic_modulus(concrete: Concrete) -> Quantity:
    return tabulated(concrete, "Ecm")


def flexural_tensile_strength(calc: Calculation, concrete: Concrete, h: Term) -> Term:
    return calc.step("fctm,fl", greatest(1.6 - h / 1000, 1) * concrete.fctm, "MPa", EN.clause("3.1.8"))


def strength_at_age(calc: Calculation, concrete: Concrete, t: Term, cement: Cement = "N") -> Term:
    cell = Text("cement of class {cement}", cement=cement)
    s = calc.lookup("s", {"R": 0.20, "N": 0.25, "S": 0.38}[cement], "", cell, EN.clause("3.1.2(6)"))
    beta_cc = calc.step("β_cc", exp(s * (1 - sqrt(28 / t))), "", EN.clause("3.1.2(6)"))
    return calc.step("fcm(t)", beta_cc * mean_strength(concrete), "MPa")


def concrete_properties(
    calc: Calculation,
    *,
    materials: Materials,
    h: Mm | None = None,
    t: Days | None = None,
    cement: Cement = "N",
    tp: Days | None = None,
    fcmp: MPa | None = None,
) -> Verdict:
    """The design values of both materials. `t` is an age; heat curing ends at the age `tp` with the strength `fcmp`."""
    concrete = materials.concrete
    calc.show(concrete.fck, concrete.fctm, concrete.fctk, *(tabulated(concrete, symbol) for symbol in _COLUMNS))
    fcd, fyd = materials.compressive_strength(calc), materials.steel_strength(calc)
    calc.step("fctd", concrete.fctk / materials.concrete_factor(calc), "MPa", EN.clause("3.1.6(2)"))
    if h is not None:
        flexural_tensile_strength(calc, concrete, h)
    if (tp is None) != (fcmp is None) or (tp is not None and (t is None or not tp <= t <= 28 or tp >= 28)):
        raise BadValue(Text("heat curing needs tp_days, fcmp_MPa, and t_days from tp_days to 28"))
    if t is not None:
        fcm = mean_strength(concrete)
        if tp is not None and fcmp is not None:
            grown = fcmp + (fcm - fcmp) * ln(t - tp + 1) / ln(28 - tp + 1)
            fcm_t = calc.step("fcm(t)", grown, "MPa", NTP.clause("(6.1b)"))
        else:
            fcm_t = strength_at_age(calc, concrete, t, cement)
        calc.step("Ecm(t)", (fcm_t / fcm) ** 0.3 * elastic_modulus(concrete), "MPa", EN.clause("3.1.3(3)"))
        growth = fcm_t / fcm if t < 28 or materials.profile.kazakh else (fcm_t / fcm) ** (2 / 3)
        calc.step("fctm(t)", growth * concrete.fctm, "MPa", EN.clause("3.1.2(9)"))
    says = Text("The design strengths are fcd = {fcd} MPa and fyd = {fyd} MPa.", fcd=fcd, fyd=fyd)
    return calc.conclude(Status.PASS, says, capacity=fcd)
