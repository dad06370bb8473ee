"""Punching of a slab at a column: without and with shear steel, at the column's face, and round a head."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

from ...calculation import Calculation
from ...errors import Unverifiable
from ...frozen import frozen_value
from ...tables import read_table
from ...term import PI, Quantity, Term, given, greatest, least, sin, sqrt
from ...text import Text
from ...units import KN, Degrees, Mm, Mm2, Mm2PerM, MmOrZero, Ratio, SignedMPa
from ...verdict import Status, Verdict, governing
from ..profile import EN, NTP
from ..strengths import Materials
from ..tolerance import on_distance
from .control_perimeters import Loaded, Perimeter
from .strengths import K_1_PUNCHING, Mix, concrete_resistance, link_strength

_FACES = {"top": Text("top bars"), "bottom": Text("bottom bars")}
_STRESS, _LINKED = EN.clause("6.4.3(3)"), EN.clause("6.4.5")


@frozen_value
class Plate:
    """The tension face at a column. Steel is averaged over the column's width and 3d each side."""

    d_x: Mm
    d_y: Mm
    A_sx: Mm2PerM
    A_sy: Mm2PerM
    # The mean of both directions, positive in compression.
    sigma_cp: SignedMPa | None = None

    @property
    def d(self) -> Quantity:
        return Quantity("d", (self.d_x + self.d_y) / 2, "mm", source=EN.clause("6.4.2(1)"))

    @property
    def ratios(self) -> tuple[Quantity, Quantity]:
        return Quantity("ρ_x", self.A_sx / (1000 * self.d_x)), Quantity("ρ_y", self.A_sy / (1000 * self.d_y))

    def resistance(self, calc: Calculation, mix: Mix) -> Quantity:
        rho_x, rho_y = self.ratios
        return concrete_resistance(calc, mix, d=self.d, rho=sqrt(rho_x * rho_y), sigma=self.sigma_cp, k_1=K_1_PUNCHING)

    def deepened(self, by: Term) -> Plate:
        return replace(self, d_x=Quantity("d_x,H", self.d_x + by, "mm"), d_y=Quantity("d_y,H", self.d_y + by, "mm"))


def within_method(verdict: Verdict, column: Loaded, plate: Plate, mix: Mix) -> Verdict:
    """The verdict, withdrawn or made a warning where the column is too long for the method."""
    d, long = plate.d.value, column.perimeter.value > 11 * plate.d.value
    if not mix.profile.kazakh:
        if long and verdict.status is Status.PASS:
            doubt = Text("The column's perimeter exceeds 11d, so shear gathers at its ends (Ifcrete's own rule).")
            return replace(verdict.unverified(doubt), status=Status.WARN)
        return verdict
    sides = sorted(side.value for side in column.sides)
    if (sides[0] > 3.5 * d) if column.D else (long or sides[1] > 2 * sides[0] + 1):
        return verdict.unverified(Text("The column is too large or too long for the manual; check one-way shear too."))
    if min(ratio.value for ratio in plate.ratios) < 0.002 * 0.995:
        return verdict.unverified(Text("The manual's method needs a steel ratio of 0.002 each way."))
    return verdict


def _stress(calc: Calculation, V_Ed: Term, beta: Term, u: Term, d: Term, symbol: str = "v_Ed") -> Quantity:
    if u <= 0:
        raise Unverifiable(Text("Openings leave nothing of the control perimeter."))
    return calc.step(symbol, 1000 * beta * V_Ed / (u * d), "MPa", _STRESS)


def _unlinked(calc: Calculation, V_Ed: Term, beta: Term, u: Term, plate: Plate, mix: Mix, remedy: Text) -> Verdict:
    v_Ed, v_Rd = _stress(calc, V_Ed, beta, u, plate.d), plate.resistance(calc, mix)
    says = Text(
        "{V_Ed} kN gives {v_Ed} MPa on a control perimeter of {u} mm; without shear steel the slab resists {v_Rd} MPa.",
        V_Ed=V_Ed,
        v_Ed=v_Ed,
        u=u,
        v_Rd=v_Rd,
    )
    return calc.require(v_Ed <= v_Rd, says, remedy=remedy)


def without_links(
    calc: Calculation, *, V_Ed: KN | None, column: Loaded, plate: Plate, mix: Mix, beta: Ratio | None = None
) -> Verdict:
    control = Perimeter.shortest(column, plate.d)
    beta = control.beta(calc, beta)
    if V_Ed is None:
        V_Rd = calc.step("V_Rd,c", plate.resistance(calc, mix) * control.u_1 * plate.d / beta / 1000, "kN")
        says = Text("Without shear steel the slab resists a punching force of {V_Rd} kN.", V_Rd=V_Rd)
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=V_Rd)
    remedy = Text("Add punching steel or tension bars, or use a thicker slab or a column head.")
    return within_method(_unlinked(calc, V_Ed, beta, control.u_1, plate, mix, remedy), column, plate, mix)


def at_face(calc: Calculation, V_Ed: Term, beta: Term, u_0: Term, d: Term, mix: Mix) -> Verdict:
    v_Ed = _stress(calc, V_Ed, beta, u_0, d, "v_Ed,0")
    v_max = calc.step("v_Rd,max", 0.4 * mix.nu * mix.fcd, "MPa", EN.clause("6.4.5(3)"))
    says = Text(
        "{V_Ed} kN gives {v_Ed} MPa at the column's face; the concrete crushes at {v_max} MPa.",
        V_Ed=V_Ed,
        v_Ed=v_Ed,
        v_max=v_max,
    )
    return calc.require(v_Ed <= v_max, says, remedy=Text("Use a larger column, more depth or stronger concrete."))


def maximum(
    calc: Calculation, *, V_Ed: KN, column: Loaded, plate: Plate, mix: Mix, beta: Ratio | None = None
) -> Verdict:
    """What no shear steel can raise."""
    control = Perimeter.shortest(column, plate.d)
    beta = control.beta(calc, beta)
    if not mix.profile.kazakh:
        calc.note(Text("The limit of 1.5 v_Rd,c is that of the Kazakh manual; as a Eurocode rule it is unconfirmed."))
    v_Ed = _stress(calc, V_Ed, beta, control.u_1, plate.d)
    v_max = calc.step("v_Rd,cs,max", 1.5 * plate.resistance(calc, mix), "MPa", NTP.clause("(7.89)"))
    says = Text(
        "{V_Ed} kN gives {v_Ed} MPa on the control perimeter; no shear steel resists more than {v_max} MPa.",
        V_Ed=V_Ed,
        v_Ed=v_Ed,
        v_max=v_max,
    )
    ring = calc.require(v_Ed <= v_max, says, remedy=Text("Use a thicker slab, a column head or more tension bars."))
    face = at_face(calc, V_Ed, beta, control.u_0(calc), plate.d, mix)
    # Either way the sheet shows both limits.
    ring = replace(ring, steps=face.steps, notes=face.notes)
    return within_method(governing([face, ring]), column, plate, mix)


def _leg_strength(calc: Calculation, materials: Materials, d: Term) -> Term:
    return calc.step("fywd,ef", least(250 + 0.25 * d, link_strength(calc, materials)), "MPa", _LINKED)


def _ring_for(
    calc: Calculation, V_Ed: Term, beta: Term, control: Perimeter, v_c: Term, s_r: Term, per_area: Term
) -> tuple[Quantity, Quantity, Quantity]:
    """The stress, the steel that one ring needs for it, and how far out the last ring must lie."""
    d, u_1 = control.d, control.u_1
    v_Ed = _stress(calc, V_Ed, beta, u_1, d)
    A_sw = calc.step("A_sw,req", greatest(v_Ed - 0.75 * v_c, 0) * u_1 * s_r / (1.5 * per_area), "mm²", _LINKED)
    u_out = calc.step("u_out", 1000 * beta * V_Ed / (v_c * d), "mm", EN.clause("6.4.5(4)"))
    r_out = calc.step("r_out", control.distance_of(u_out), "mm", EN.clause("6.4.5(4)"))
    return v_Ed, A_sw, calc.step("r_last,min", r_out - 1.5 * d, "mm", EN.clause("6.4.5(4)"))


def with_links(
    calc: Calculation,
    *,
    V_Ed: KN,
    column: Loaded,
    plate: Plate,
    A_sw: Mm2,
    s_r: Mm,
    last: Mm,
    materials: Materials,
    alpha: Degrees | None = None,
    beta: Ratio | None = None,
    h: Mm | None = None,
) -> Verdict:
    """`A_sw` is one ring, `s_r` the pitch of the rings, and `last` the outermost one from the column's face."""
    mix, control = Mix.of(materials), Perimeter.shortest(column, plate.d)
    beta, v_c, d = control.beta(calc, beta), plate.resistance(calc, mix), plate.d
    if v_c <= 0:
        raise Unverifiable(Text("Tension leaves the concrete no resistance, so the shear steel has no outer end."))
    strength = _leg_strength(calc, materials, d)
    per_area = strength if alpha is None or alpha.value == 90 else strength * sin(alpha)
    v_Ed, needed, reach = _ring_for(calc, V_Ed, beta, control, v_c, s_r, per_area)
    v_Rd = calc.step("v_Rd,cs", 0.75 * v_c + 1.5 * (d / s_r) * A_sw * per_area / (control.u_1 * d), "MPa", _LINKED)
    says = Text(
        "{V_Ed} kN gives {v_Ed} MPa on the control perimeter; with its shear steel the slab resists {v_Rd} MPa.",
        V_Ed=V_Ed,
        v_Ed=v_Ed,
        v_Rd=v_Rd,
    )
    remedy = Text("It needs rings of {area} mm² at this pitch.", area=math.ceil(needed.value))
    main = calc.require(v_Ed <= v_Rd, says, remedy=remedy)
    says = Text("The last ring is {last} mm from the column; it must reach {reach} mm.", last=last, reach=reach)
    remedy = Text("Add rings out to {distance} mm from the face.", distance=math.ceil(reach.value))
    others = [calc.require(reach <= last, says, tolerance=on_distance(), remedy=remedy)]
    if h is not None:
        says = Text("The slab is {h} mm thick; shear steel counts from 200 mm.", h=h)
        others.append(
            calc.require(given("h_min", 200, "mm", EN.clause("9.3.2(1)")) <= h, says, tolerance=on_distance())
        )
    broken = [other for other in others if other.status is not Status.PASS]
    return within_method(governing([main, *broken]), column, plate, mix)


def required_links(
    calc: Calculation,
    *,
    V_Ed: KN,
    column: Loaded,
    plate: Plate,
    s_r: Mm,
    materials: Materials,
    beta: Ratio | None = None,
) -> Verdict:
    """The upright legs of one ring, and how far the rings must go."""
    mix, control = Mix.of(materials), Perimeter.shortest(column, plate.d)
    for check, ends_it in ((without_links, Status.PASS), (maximum, Status.FAIL)):
        if (
            verdict := check(Calculation(), V_Ed=V_Ed, column=column, plate=plate, mix=mix, beta=beta)
        ).status is ends_it:
            return verdict
    beta, v_c = control.beta(calc, beta), plate.resistance(calc, mix)
    _, area, reach = _ring_for(calc, V_Ed, beta, control, v_c, s_r, _leg_strength(calc, materials, plate.d))
    says = Text(
        "Each ring needs {area} mm², and the last lies {reach} mm from the face or more.", area=area, reach=reach
    )
    return within_method(calc.conclude(Status.PASS, says, demand=area), column, plate, mix)


def at_head(
    calc: Calculation,
    *,
    V_Ed: KN,
    column: Loaded,
    plate: Plate,
    l_H: MmOrZero,
    h_H: Mm,
    mix: Mix,
    beta: Ratio | None = None,
    head_lost: MmOrZero | None = None,
) -> Verdict:
    """The head projects `l_H` and is `h_H` deeper than the slab. `head_lost` is taken off the perimeter round it."""
    remedy, d = Text("Use a wider or deeper head, or more tension bars."), plate.d
    head = column.widened(l_H, head_lost)
    outside = Perimeter.shortest(head, d)
    beta = outside.beta(calc, beta)
    if l_H >= 2 * h_H:
        inner = plate.deepened(h_H)
        within = _unlinked(Calculation(), V_Ed, beta, Perimeter.shortest(column, inner.d).u_1, inner, mix, remedy)
        beyond = _unlinked(calc, V_Ed, beta, outside.u_1, plate, mix, remedy)
        return within_method(governing([beyond, within.noting(*beyond.notes)]), column, inner, mix)
    u: Term = outside.u_1
    if column.D is None and outside.position == "inner":
        l_1, l_2 = sorted(head.sides, key=float)
        radius = calc.step("r_cont", 2 * d + least(0.56 * sqrt(l_1 * l_2), 0.69 * l_1), "mm", EN.clause("6.4.2(8)"))
        u = calc.step("u_cont", 2 * PI * radius * outside.kept, "mm")
    return within_method(_unlinked(calc, V_Ed, beta, u, plate, mix, remedy), column, plate.deepened(h_H), mix)


def minimum_moment_row(position: str, *, along_edge: bool) -> dict[str, str]:
    ways = ("any", "along" if along_edge else "across")
    return next(r for r in read_table(__file__, "min-moment") if r["position"] == position and r["direction"] in ways)


def minimum_moment(
    calc: Calculation,
    *,
    V_Ed: KN,
    A_s: Mm2PerM,
    d: Mm,
    materials: Materials,
    position: Literal["inner", "edge", "corner"] = "inner",
    along_edge: bool = False,
    face: Literal["top", "bottom"] = "top",
) -> Verdict:
    """The bars of one face and direction, which must let the slab reach its punching resistance."""
    row, source = minimum_moment_row(position, along_edge=along_edge), NTP.table("7.12")
    eta = calc.lookup("η", float(row[f"eta_{face}"]), "", _FACES[face], source)
    m_Ed = calc.step("m_Ed,min", eta * V_Ed, "kNm/m", NTP.clause("7.4.2.2.3"))
    force = A_s * materials.steel_strength(calc) / 1000
    # A block deeper than half the depth would not let the bars yield.
    fcd = Mix.of(materials).fcd
    block = calc.step("x_c", least(force / fcd, 0.5 * d), "mm")
    m_Rd = calc.step("m_Rd", block * fcd * (d - block / 2) / 1000, "kNm/m")
    says = Text(
        "The {bars} resist {m_Rd} kNm/m one way; punching by {V_Ed} kN needs {m_Ed} kNm/m.",
        bars=_FACES[face],
        m_Rd=m_Rd,
        V_Ed=V_Ed,
        m_Ed=m_Ed,
    )
    return calc.require(m_Ed <= m_Rd, says, remedy=Text("Add {bars} over the column.", bars=_FACES[face]))
