"""The inputs of the serviceability rules, and the bounds on those that are not given."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from ...checks.calculation import Calculation
from ...checks.concrete.bending.creep import creep, notional_size, shrinkage
from ...checks.concrete.service.analysis import Lasting
from ...checks.concrete.service.deflection import Ageing
from ...checks.concrete.service.widths import MILDEST, STRICTEST, width_limit
from ...checks.concrete.strengths import Materials
from ...checks.term import Term, given, measured
from ...checks.text import Text
from ...checks.verdict import bounded
from ..detailing.linear import LinearMember
from ..detailing.subjects import ConcreteMember
from ..finding import Finding
from ..keys import flag_key, number_key
from ..vocabulary import EXPOSURE, ON_MEMBER

T = TypeVar("T")

CREEP = number_key("creep_coefficient", "", Text("Final creep coefficient φ"), ON_MEMBER, example=2.5, most=8)
SHRINKAGE = number_key("shrinkage_permille", "", Text("Final shrinkage strain, in ‰"), ON_MEMBER, example=0.45, most=2)
HUMIDITY = number_key(
    "humidity_percent", "%", Text("Relative humidity of the air"), ON_MEMBER, example=50, least=20, most=100
)
LOADING_AGE = number_key(
    "loading_age_days", "days", Text("Age of the concrete when loaded"), ON_MEMBER, example=28, least=1, most=36_500
)
CRACK_LIMIT = number_key(
    "crack_limit_mm",
    "mm",
    Text("Allowed crack width, in place of the exposure's"),
    ON_MEMBER,
    example=0.2,
    least=0.02,
    most=1,
)
RESTRAINED = flag_key("restrained", Text("Restraint can crack the member right through"), ON_MEMBER)
CRACKING_STRENGTH = number_key(
    "fct_eff_MPa", "MPa", Text("Tensile strength when the first cracks form"), ON_MEMBER, example=1.5, least=0.3, most=8
)
SPAN_RATIO = number_key(
    "deflection_ratio",
    "",
    Text("Span over the allowed deflection; 250 unless given"),
    ON_MEMBER,
    example=500,
    least=50,
    most=5000,
)
PRECAMBER = number_key("precamber_mm", "mm", Text("Upward camber of the formwork"), ON_MEMBER, example=10, most=500)
PARTITIONS = flag_key("brittle_partitions", Text("It carries partitions that crack; true unless given"), ON_MEMBER)
AGEING_KEYS = (CREEP, HUMIDITY, LOADING_AGE)

# The humidity and the age at loading between which unknown creep and shrinkage are bounded.
_CLIMATES = ((50, 7), (80, 28))


def ageings(member: ConcreteMember, materials: Materials) -> list[Ageing]:
    """One where creep and shrinkage are known; else the harsher and the milder."""
    inputs, concrete, calc = member.inputs, materials.concrete, Calculation()
    if isinstance(member, LinearMember) and (outline := member.linear.outline(0.0)):
        h0 = notional_size(calc, measured("A_c", outline.area, "mm²"), measured("u", outline.perimeter))
    else:
        h0 = measured("h_0", member.form.size.min())
    found, bound = {}, Text("a bound, as none is given")
    for humidity, age in _CLIMATES:
        RH = inputs.term(HUMIDITY, "RH") or given("RH", humidity, "%", bound)
        t0 = inputs.term(LOADING_AGE, "t_0") or given("t_0", age, "days", bound)
        phi = inputs.term(CREEP, "φ_∞") or creep(calc, concrete=concrete, profile=member.profile, RH=RH, h0=h0, t0=t0)
        strain = inputs.term(SHRINKAGE, "ε_cs") or shrinkage(calc, concrete=concrete, RH=RH, h0=h0)
        found[phi.value, strain.value] = Ageing(concrete, member.profile, Lasting(phi).ratio(calc, concrete), strain)
    return list(found.values())


def width_limits(member: ConcreteMember, calc: Calculation) -> list[Term]:
    if stated := member.inputs.term(CRACK_LIMIT, "w_lim"):
        return [stated]
    if exposure := member.inputs.get(EXPOSURE):
        return [width_limit(calc, exposure)]
    return [given("w_lim", limit, "mm", Text("a bound, as no exposure is given")) for limit in (STRICTEST, MILDEST)]


def worst_of(findings: Iterable[Finding | None]) -> Finding | None:
    return max(filter(None, findings), key=lambda finding: finding.verdict.gravity, default=None)


def over(values: Sequence[T], check: Callable[[T], Finding | None], *missing: str) -> Finding | None:
    """Bounds a check over the values that an unknown could take."""
    found = sorted(filter(None, map(check, values)), key=lambda finding: finding.verdict.gravity)
    if not found or found[0].verdict.gravity == found[-1].verdict.gravity:
        return found[-1] if found else None
    verdict = bounded(found[0].verdict, found[-1].verdict, missing=missing)
    return replace(found[0] if verdict.steps is found[0].verdict.steps else found[-1], verdict=verdict)
