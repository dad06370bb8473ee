"""The slab around a dowel: its thickness, its shear strength, and the spacings that follow from them."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..calculation import Calculation
from ..concrete.materials import Concrete
from ..concrete.profile import EN
from ..concrete.shear.strengths import unlinked_strength
from ..errors import Unverifiable
from ..term import PI, Quantity, Term, given, greatest, least
from ..text import Joined, Text
from ..units import KN, Count, KNPerM, Mm, MmOrZero, Ratio
from ..verdict import Status, Verdict
from .catalogue import HSD, Dowel
from .conditions import TOLERANCE, all_of
from .resistance import TABLE_COVER, in_slab, spacing_factor

GAMMA_C = given("γc", 1.5, "", Text("default"))
TABLE_BAR = given("ds", 10, "mm", Text("the bar that the tables presume"))
_NO_HANGERS = given("n", 0, "", Text("no hanger is counted"))
_SHEAR = EN.clause("6.2.2")


@dataclass(frozen=True, kw_only=True)
class SlabEdge:
    """The slab at one dowel, with the number of its hangers, or else their ratio."""

    h: Mm
    concrete: Concrete
    cover: Mm = TABLE_COVER
    ds: Mm = TABLE_BAR
    hangers: Count = _NO_HANGERS
    rho: Ratio | None = None
    gamma_c: Ratio = GAMMA_C

    @property
    def d(self) -> Quantity:
        d = Quantity("d", self.h - self.cover - self.ds / 2, "mm", source=HSD.page(13))
        if d <= 0:
            raise Unverifiable(Text("A cover of {c} mm leaves no depth in {h} mm.", c=self.cover, h=self.h))
        return d


def spread_width(*, size: Dowel, h: Term) -> Quantity:
    """The width of slab that takes one dowel's force."""
    return Quantity("b_w", size.b_p + 1.5 * (h + size.h_p), "mm", source=HSD.page(11))


def hanger_reach(*, size: Dowel, h: Term, a_D: Term | None) -> Quantity:
    """How far from the axis a bar still counts as the dowel's hanger."""
    b_w = spread_width(size=size, h=h)
    return Quantity("a_sx", (b_w if a_D is None else least(b_w, a_D)) / 2, "mm")


def shear_strength(calc: Calculation, *, size: Dowel, slab: SlabEdge, a_D: Term | None) -> Quantity:
    """Of the slab behind a dowel, without links or prestress."""
    d, fck, b_w = slab.d, slab.concrete.fck, spread_width(size=size, h=slab.h)
    rho = slab.rho
    if rho is None:
        A_sx = calc.step("A_sx", slab.hangers * PI * slab.ds**2 / 4, "mm²")
        b = b_w if a_D is None or a_D <= 0 else calc.step("b", least(b_w, a_D), "mm")
        rho = A_sx / (b * d)
    rho = calc.step("ρ", least(rho, 0.02), "", _SHEAR)
    return calc.step("v_Rd,c", unlinked_strength(calc, d=d, rho=rho, fck=fck, gamma_c=slab.gamma_c) * d, "kN/m", _SHEAR)


def slab_shear(
    calc: Calculation, *, size: Dowel, slab: SlabEdge, v_Ed: KNPerM | None = None, a_D: Mm | None = None
) -> Verdict:
    """Shear in the slab behind one dowel, without links."""
    v_Rd = shear_strength(calc, size=size, slab=slab, a_D=a_D)
    calc.note(Text("Shear links and prestress are not counted."))
    if v_Ed is None:
        says = Text("The slab resists {v_Rd} kN/m; its shear is not known.", v_Rd=v_Rd)
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=v_Rd)
    says = Text("The slab carries {v_Ed} kN/m and resists {v_Rd} kN/m.", v_Ed=v_Ed, v_Rd=v_Rd)
    remedy = Text("Use a thicker slab, stronger concrete, more hangers or shear links.")
    return calc.require(v_Ed <= v_Rd, says, remedy=remedy)


def min_thickness(calc: Calculation, *, size: Dowel, h: Mm, e: MmOrZero | None = None) -> Verdict:
    """e is the distance from the axis to the nearer face."""
    fitting = [other for other in size.alternatives if h >= other.h_min]
    remedy = Text("{name} is the largest that fits.", name=fitting[-1].name) if fitting else None
    says = Text("The concrete is {h} mm thick; {name} needs {h_min} mm.", h=h, name=size.name, h_min=size.h_min)
    thickness = calc.require(h >= size.h_min, says, tolerance=TOLERANCE, remedy=remedy)
    if e is None or thickness.status is not Status.PASS:
        return thickness
    e_min = calc.step("e_min", size.h_min / 2, "mm")
    says = Text("The axis is {e} mm from the nearer face; {name} needs {e_min} mm.", e=e, name=size.name, e_min=e_min)
    remedy = Text("Move the dowel {shift} mm towards mid-depth.", shift=e_min.value - e.value)
    centred = calc.require(e >= e_min, says, tolerance=TOLERANCE, remedy=remedy)
    calc.note(Text("Keeping the axis h_min/2 from both faces is Ifcrete's own rule."))
    return all_of(calc, [thickness, centred])


def close_spacing(calc: Calculation, *, size: Dowel, a_D: MmOrZero) -> Verdict:
    k_a = spacing_factor(calc, size=size, a_D=a_D)
    full = calc.step("a_full", 2 * size.h_min, "mm", HSD.page(11))
    says = Text(
        "The dowels are {a_D} mm apart and reach their full resistance from {full} mm: k_a = {k_a}.",
        a_D=a_D,
        full=full,
        k_a=k_a,
    )
    return calc.require(a_D >= full, says, otherwise=Status.WARN, remedy=_widen(full))


def max_spacing(calc: Calculation, *, a_D: Mm, h: Mm) -> Verdict:
    advised, limit = calc.step("a_advised", 5 * h, "mm", HSD.page(11)), calc.step("a_max", 10 * h, "mm", HSD.page(11))
    says = Text(
        "The dowels are {a_D} mm apart; at most {advised} mm is advised and {limit} mm allowed.",
        a_D=a_D,
        advised=advised,
        limit=limit,
    )
    remedy = Text("Add dowels, so that they are at most {advised} mm apart.", advised=advised)
    if a_D > limit + TOLERANCE:
        return calc.require(a_D <= limit, says, remedy=remedy)
    return calc.require(a_D <= advised, says, otherwise=Status.WARN, tolerance=TOLERANCE, remedy=remedy)


def _least_spacing(calc: Calculation, size: Dowel, V_Rd: Term | None, v_Rd: Term) -> Quantity:
    floor = 2 * size.h_min
    return calc.step("a_D,min", floor if V_Rd is None else greatest(1000 * V_Rd / v_Rd, floor), "mm", HSD.page(11))


def spacing_for_shear(
    calc: Calculation, *, size: Dowel, slab: SlabEdge, a_D: Term, V_Rd: Term | None, V_Ed: Term | None
) -> Verdict:
    """Without V_Rd, only the part of the limit that does not depend on it."""
    v_Rd = shear_strength(calc, size=size, slab=slab, a_D=a_D)
    a_min = _least_spacing(calc, size, V_Rd, v_Rd)
    says = Text("The dowels are {a_D} mm apart; the slab needs {a_min} mm for their resistance.", a_D=a_D, a_min=a_min)
    full = calc.require(a_D >= a_min, says, otherwise=Status.WARN, tolerance=TOLERANCE, remedy=_widen(a_min))
    if full.status is Status.PASS or V_Ed is None:
        return full
    needed = calc.step("a_D,Ed", 1000 * V_Ed / v_Rd, "mm")
    return _graded(calc, full, a_D, needed)


def distance_for_shear(
    calc: Calculation, *, size: Dowel, slab: SlabEdge, a_r: Term, a_D: Term | None, V_Rd: Term | None, V_Ed: Term | None
) -> Verdict:
    v_Rd = shear_strength(calc, size=size, slab=slab, a_D=a_D)
    a_min = calc.step("a_r,min", _least_spacing(calc, size, V_Rd, v_Rd) / 2, "mm", HSD.page(11))
    says = Text("The axis is {a_r} mm from a side edge or an opening; it needs {a_min} mm.", a_r=a_r, a_min=a_min)
    remedy = Text("Move the dowel {shift} mm further in.", shift=a_min.value - a_r.value)
    full = calc.require(a_r >= a_min, says, otherwise=Status.WARN, tolerance=TOLERANCE, remedy=remedy)
    if full.status is Status.PASS:
        return full
    needed = calc.step("a_r,Ed", size.h_min if V_Ed is None else greatest(500 * V_Ed / v_Rd, size.h_min), "mm")
    return _graded(calc, full, a_r, needed)


def _graded(calc: Calculation, full: Verdict, distance: Term, needed: Term) -> Verdict:
    calc.note(Text("Ifcrete's own rule: below the catalogue's distance it fails only if the actual force needs more."))
    says = Joined(full.message, Text("The least that is accepted here is {needed} mm.", needed=needed))
    actual = calc.require(distance >= needed, says, tolerance=TOLERANCE, remedy=full.remedy)
    return (
        actual if actual.status is Status.FAIL else replace(full, message=says, steps=actual.steps, notes=actual.notes)
    )


def _widen(spacing: Term) -> Text:
    return Text("Space the dowels at least {spacing} mm apart.", spacing=spacing)


def rated_in(calc: Calculation, *, size: Dowel, slab: SlabEdge, f: Term) -> Quantity:
    """V_Rd, for a check that cannot do without it."""
    resistance = in_slab(calc, size=size, h=slab.h, cover=slab.cover, f=f, concrete=slab.concrete)
    if resistance.outside is not None:
        raise Unverifiable(resistance.outside)
    return resistance.V_Rd


def min_spacing(calc: Calculation, *, size: Dowel, slab: SlabEdge, f: Mm, a_D: Mm, V_Ed: KN | None = None) -> Verdict:
    """The spacing at which the slab can take the dowels' resistance."""
    V_Rd = rated_in(calc, size=size, slab=slab, f=f)
    return spacing_for_shear(calc, size=size, slab=slab, a_D=a_D, V_Rd=V_Rd, V_Ed=V_Ed)


def edge_distance(
    calc: Calculation, *, size: Dowel, slab: SlabEdge, f: Mm, a_r: Mm, a_D: Mm | None = None, V_Ed: KN | None = None
) -> Verdict:
    """The distance a_r from the axis to a side edge or an opening."""
    V_Rd = rated_in(calc, size=size, slab=slab, f=f)
    return distance_for_shear(calc, size=size, slab=slab, a_r=a_r, a_D=a_D, V_Rd=V_Rd, V_Ed=V_Ed)
