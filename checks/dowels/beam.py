"""Dowels in the end of a beam: their layout, their resistance, the strut and the four sets of bars."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..calculation import Calculation
from ..concrete.materials import Concrete, Steel
from ..errors import Unverifiable
from ..term import Quantity, Term, least
from ..text import Joined, Plural, Text
from ..units import KN, Count, Mm, Mm2, MmOrZero, MPa, Ratio
from ..verdict import Status, Verdict
from .catalogue import HSD, Dowel
from .conditions import TOLERANCE, all_of
from .resistance import beyond_tables, tabulated, too_weak
from .slab import GAMMA_C
from .slab_bars import TABLE_STEEL, anchorage_length, design_strength

_LAYOUT, _DESIGN = HSD.page(14), HSD.page(15)


def beam_layout(
    calc: Calculation,
    *,
    size: Dowel,
    side: MmOrZero,
    e: MmOrZero,
    horizontal_pitch: MmOrZero | None = None,
    vertical_pitch: MmOrZero | None = None,
) -> Verdict:
    """One dowel: from its axis to the nearer `side` face, and e to the nearer of top and bottom."""
    b0, h0, name = size.b0, size.h0, size.name
    side_min, e_min = calc.step("a_side,min", b0 / 2, "mm", _LAYOUT), calc.step("e_min", h0 / 2, "mm", _LAYOUT)
    limits: list[tuple[Term, Term, Text]] = [
        (side, side_min, Text("The axis is {a} mm from the side; {name} needs {b} mm.", a=side, name=name, b=side_min)),
        (e, e_min, Text("The axis is {a} mm from the top or bottom; {name} needs {b} mm.", a=e, name=name, b=e_min)),
    ]
    if (pitch := horizontal_pitch) is not None:
        limits.append((pitch, b0, Text("The columns are {a} mm apart; {name} needs {b} mm.", a=pitch, name=name, b=b0)))
    if (pitch := vertical_pitch) is not None:
        limits.append((pitch, h0, Text("The rows are {a} mm apart; {name} needs {b} mm.", a=pitch, name=name, b=h0)))
    verdicts = [calc.require(has >= needs, says, tolerance=TOLERANCE) for has, needs, says in limits]
    if horizontal_pitch is None and vertical_pitch is None:
        calc.note(Text("The warning for a single dowel is Ifcrete's own rule."))
        verdicts.append(
            calc.conclude(Status.WARN, Text("The beam hangs on one dowel; several rows and columns are advised."))
        )
    return all_of(calc, verdicts)


def share(*, V_Ed: Term, n: Term) -> Quantity:
    if n < 1:
        raise Unverifiable(Text("There is no dowel to carry the load."))
    return Quantity("V_Ed,i", V_Ed / n, "kN", source=_DESIGN)


def total(*, V_Ed_i: Term, n: Term) -> Quantity:
    return Quantity("V_Ed", n * V_Ed_i, "kN")


def beam_resistance(
    calc: Calculation,
    *,
    size: Dowel,
    n: Count,
    f: Mm,
    concrete: Concrete,
    e: Mm,
    vertical_pitch: Mm | None = None,
    V_Ed: KN | None = None,
) -> Verdict:
    """n dowels that share the load equally; e is from an axis to the nearer of top and bottom."""
    h_eq = calc.step("h_eq", 2 * e if vertical_pitch is None else least(vertical_pitch, 2 * e), "mm")
    calc.note(Text("Reading the slab tables at the row pitch, or twice the edge distance, is Ifcrete's own rule."))
    resistance = tabulated(calc, size=size, h_eq=h_eq, f=f, concrete=concrete)
    V_Rd = calc.step("ΣV_Rd", n * resistance.V_Rd, "kN", _DESIGN)
    resists = Plural(
        "{n} dowel {name} resists {V_Rd} kN.",
        "{n} dowels {name} resist {V_Rd} kN.",
        n=round(n.value),
        name=size.name,
        V_Rd=V_Rd,
    )
    if V_Ed is None:
        says = Joined(resists, Text("The load is not known."))
        return beyond_tables(calc.conclude(Status.NOT_VERIFIED, says, capacity=V_Rd), resistance.outside)
    calc.show(share(V_Ed=V_Ed, n=n))
    says = Joined(resists, Text("The load is {V_Ed} kN.", V_Ed=V_Ed))
    verdict = beyond_tables(calc.require(V_Ed <= V_Rd, says), resistance.outside)
    for other in size.alternatives if verdict.status is Status.FAIL else ():
        trial = tabulated(Calculation(), size=other, h_eq=h_eq, f=f, concrete=concrete)
        if trial.outside is None and V_Ed <= (enough := n * trial.V_Rd):
            remedy = Text(
                "{name} would resist {V_Rd} kN, at {b0} mm across.", name=other.name, V_Rd=enough, b0=other.b0
            )
            return replace(verdict, remedy=remedy)
    return verdict


def effective_depth(*, h: Term, cover: Term, ds: Term) -> Quantity:
    return Quantity("d", h - cover - ds / 2, "mm", source=_DESIGN)


def _lever_arm(calc: Calculation, d: Term) -> Quantity:
    return calc.step("z", 0.9 * d, "mm", _DESIGN)


def beam_strut(
    calc: Calculation, *, b_w: Mm, d: Mm, concrete: Concrete, V_Ed: KN | None = None, gamma_c: Ratio = GAMMA_C
) -> Verdict:
    """The concrete strut of a truss at 45 degrees, without prestress."""
    fck, z = concrete.fck, _lever_arm(calc, d)
    nu = calc.step("ν", 0.6 * (1 - fck / 250), "", _DESIGN)
    V_Rd = calc.step("V_Rd,max", b_w * z * nu * (fck / gamma_c) / 2000, "kN", _DESIGN)
    if V_Ed is None:
        says = Text("The strut resists {V_Rd} kN; the load is not known.", V_Rd=V_Rd)
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=V_Rd)
    says = Text("The strut carries {V_Ed} kN and resists {V_Rd} kN.", V_Ed=V_Ed, V_Rd=V_Rd)
    return calc.require(V_Ed <= V_Rd, says, remedy=Text("Use a larger section or stronger concrete."))


def stirrup_zone(*, size: Dowel, rows: Term) -> Quantity:
    """The length from the joint over which position 1 is needed."""
    return Quantity("c", rows * size.h0, "mm", source=_DESIGN)


@dataclass(frozen=True, kw_only=True)
class BeamBars:
    """What is provided in each position: the area as the catalogue counts it, and of U-bars diameter and leg."""

    s: Mm
    A_1: Mm2 | None = None
    A_2: Mm2 | None = None
    A_3: Mm2 | None = None
    A_4: Mm2 | None = None
    ds_2: Mm | None = None
    ds_3: Mm | None = None
    ds_4: Mm | None = None
    leg_2: Mm | None = None
    leg_3: Mm | None = None
    leg_4: Mm | None = None


_POSITIONS = {
    1: Text("Position 1, the stirrups in one plane"),
    2: Text("Position 2, the upright U-bars on both sides of a dowel"),
    3: Text("Position 3, the full-depth U-bars on both sides of a column of dowels"),
    4: Text("Position 4, the flat U-bars above a row of dowels"),
}


def beam_reinforcement(
    calc: Calculation,
    *,
    size: Dowel,
    V_Ed: KN,
    n: Count,
    rows: Count,
    h: Mm,
    d: Mm,
    concrete: Concrete,
    bars: BeamBars,
    steel: Steel = TABLE_STEEL,
    fyd: MPa | None = None,
) -> Verdict:
    """The four positions at a beam's end, for n dowels in `rows` rows."""
    if not size.rated:
        raise Unverifiable(size.why_unrated)
    fyd, V_i, c = design_strength(steel, fyd), share(V_Ed=V_Ed, n=n), stirrup_zone(size=size, rows=rows)
    calc.show(c)
    calc.note(Text("The length c = rows·h0 is a guessed reading of the catalogue's sketch."))
    areas = {
        1: (1000 * V_Ed * bars.s / (_lever_arm(calc, d) * fyd), bars.A_1),
        2: (1000 * V_i / fyd, bars.A_2),
        3: (1000 * V_i / fyd, bars.A_3),
        4: (0.5 * 1000 * V_i / fyd, bars.A_4),
    }
    verdicts = [_area(calc, position, *sides) for position, sides in areas.items()]
    if all(provided is None for _, provided in areas.values()):
        return replace(all_of(calc, verdicts[:1]), message=Joined(*(verdict.message for verdict in verdicts)))
    for verdict in verdicts:
        calc.note(verdict.message)
    for position, ds, leg in ((2, bars.ds_2, bars.leg_2), (3, bars.ds_3, bars.leg_3), (4, bars.ds_4, bars.leg_4)):
        if ds is not None and leg is not None:
            verdicts.append(_legs(calc, position, ds=ds, leg=leg, c=c, h=h, concrete=concrete))
    if weak := too_weak(concrete):
        verdicts.append(calc.conclude(Status.NOT_VERIFIED, weak))
    if steel.fyk > 500:
        calc.note(Text("The catalogue's anchorage lengths are for fyk = 500 MPa."))
    return all_of(calc, verdicts)


def reinforcement_without_load(bars: BeamBars) -> Verdict:
    calc, areas = Calculation(), [area for area in (bars.A_1, bars.A_2, bars.A_3, bars.A_4) if area is not None]
    calc.show(bars.s, *areas)
    return calc.conclude(Status.NOT_VERIFIED, Text("The four positions have {areas} mm².", areas=areas))


def _area(calc: Calculation, position: int, formula: Term, provided: Term | None) -> Verdict:
    needed, what = calc.step(f"A_{position},req", formula, "mm²", _DESIGN), _POSITIONS[position]
    if provided is None:
        return calc.conclude(Status.NOT_VERIFIED, Text("{what}: {A} mm² needed.", what=what, A=needed), demand=needed)
    says = Text("{what}: {A} mm² needed, {provided} mm² provided.", what=what, A=needed, provided=provided)
    return calc.require(provided >= needed, says, remedy=Text("Add {A} mm² there.", A=needed.value - provided.value))


def _legs(calc: Calculation, position: int, *, ds: Term, leg: Term, c: Term, h: Term, concrete: Concrete) -> Verdict:
    what, l_bd = _POSITIONS[position], anchorage_length(ds=ds, concrete=concrete)
    if l_bd is None:
        says = Text("{what}: the catalogue gives no anchorage length for Ø{ds}.", what=what, ds=ds)
        return calc.conclude(Status.NOT_VERIFIED, says)
    needed = calc.step(f"l_{position},req", l_bd if position == 4 else c + l_bd, "mm", _DESIGN)
    says = Text("{what}: the legs are {leg} mm long and need {needed} mm.", what=what, leg=leg, needed=needed)
    verdict = calc.require(leg >= needed, says, tolerance=TOLERANCE, remedy=Text("Make the legs {l} mm.", l=needed))
    if position == 4 or verdict.status is Status.FAIL or h <= c:
        return verdict
    advised = calc.step(f"l_{position},advised", h + l_bd, "mm", _DESIGN)
    says = Text(
        "{what}: the legs are {leg} mm long; the catalogue's example needs {needed} mm and its text {advised} mm.",
        what=what,
        leg=leg,
        needed=needed,
        advised=advised,
    )
    remedy = Text("Make the legs {l} mm.", l=advised)
    return calc.require(leg >= advised, says, otherwise=Status.WARN, tolerance=TOLERANCE, remedy=remedy)
