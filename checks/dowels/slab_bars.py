"""The bars that a dowel needs in a slab: hangers, bars along the edge, and ties to a precast plank."""

from __future__ import annotations

from typing import Literal

from ..calculation import Calculation
from ..concrete.materials import Concrete, Steel
from ..errors import Unverifiable
from ..tables import read_table
from ..term import PI, Quantity, Term, given, least
from ..text import Plural, Text
from ..units import KN, Count, KNm, Mm, Mm2, MmOrZero, MPa
from ..verdict import Status, Verdict
from .catalogue import HSD, Dowel
from .conditions import TOLERANCE, all_of
from .resistance import TABLE_COVER, table_class, too_weak
from .slab import TABLE_BAR, SlabEdge, rated_in

TABLE_STEEL = Steel("B500", 500, origin=Text("the steel that the tables presume"))
HANGER_DIAMETERS = (10, 12, 16)
WEAKEST_LISTED = Concrete("C20/25", origin=Text("the weakest class in the tables, as none is given"))


def design_strength(steel: Steel, fyd: Term | None = None) -> Term:
    return fyd or Quantity("fyd", steel.fyk / 1.15, "MPa")


def anchorage_length(*, ds: Term, concrete: Concrete) -> Quantity | None:
    """As printed; None for a diameter that is not."""
    for row in read_table(__file__, "anchorage"):
        if int(row["ds_mm"]) == round(ds.value) and row["concrete"] == table_class(concrete):
            cell = Text("Ø{ds} in {concrete}", ds=row["ds_mm"], concrete=row["concrete"])
            return Quantity("l_bd", float(row["l_bd_mm"]), "mm", origin=cell, source=HSD.page(10))
    return None


def hanger_count(*, size: Dowel, h: Term, ds: Term) -> Quantity | None:
    """From the thickest row up to h that lists this diameter, if there is one."""
    if not size.rated:
        raise Unverifiable(size.why_unrated)
    if size.listing:
        listed = [
            thick for thick, bar in size.listing.hangers if bar == round(ds.value) and thick <= h.value + TOLERANCE
        ]
        if not listed:
            return None
        cell = Text("{name}, row h = {h} mm, Ø{ds}", name=size.origin, h=max(listed), ds=ds)
        count = size.listing.hangers[max(listed), round(ds.value)]
        return Quantity("n_req", float(count), origin=cell, source=size.listing.source)
    wanted = str(size.size), str(round(ds.value))
    rows = [row for row in read_table(__file__, "hanger-bars") if (row["size"], row["ds_mm"]) == wanted]
    row = next((row for row in reversed(rows) if float(row["h_mm"]) <= h.value + TOLERANCE), None)
    if row is None:
        return None
    cell = Text("{name}, row h = {h} mm, Ø{ds}", name=size.name, h=row["h_mm"], ds=row["ds_mm"])
    return Quantity("n_req", float(row["count"]), origin=cell, source=HSD.page(10))


def usual_diameter(*, size: Dowel, h: Term) -> Quantity:
    """The thinnest hanger that the catalogue lists for a dowel in this slab."""
    diameters = sorted({bar for _, bar in size.listing.hangers}) if size.listing else HANGER_DIAMETERS
    if not diameters:
        raise Unverifiable(size.why_unlisted("hangers"))
    options = [given("ds", ds, "mm", Text("the thinnest hanger listed")) for ds in diameters]
    return next((ds for ds in options if hanger_count(size=size, h=h, ds=ds)), options[-1])


def hanger_bars(
    calc: Calculation,
    *,
    size: Dowel,
    slab: SlabEdge,
    left: Count | None = None,
    leg: Mm | None = None,
    V_Ed: KN | None = None,
    steel: Steel = TABLE_STEEL,
    fyd: MPa | None = None,
) -> Verdict:
    """The U-bars at one dowel. `left` of them are on one side of it; half, unless given.

    With no hangers and no `left`, the result only states what is required.
    """
    n, ds = slab.hangers, slab.ds
    calc.show(slab.h, ds, slab.concrete.fck)
    n_req, l_bd = hanger_count(size=size, h=slab.h, ds=ds), anchorage_length(ds=ds, concrete=slab.concrete)
    verdicts = []
    if n_req is None or l_bd is None:
        says = Text("The catalogue lists no Ø{ds} hangers for {name} in {h} mm.", ds=ds, name=size.name, h=slab.h)
        verdicts.append(calc.conclude(Status.NOT_VERIFIED, says))
    else:
        l_req = calc.step("l_req", slab.d / 2 + l_bd, "mm", HSD.page(13))
        height = calc.step("h_U", slab.h - 2 * slab.cover, "mm", HSD.page(13))
        required = Text(
            "It needs {n} U-bars Ø{ds}, half on each side, {height} mm high, with legs of {leg} mm.",
            n=n_req,
            ds=ds,
            height=height,
            leg=l_req,
        )
        if left is None and n <= 0:
            return calc.conclude(Status.NOT_VERIFIED, required, demand=n_req)
        verdicts.append(_counted(calc, n_req, n, left, ds, required))
        if leg is not None:
            says = Text("The hangers' legs are {leg} mm long and need {l_req} mm.", leg=leg, l_req=l_req)
            verdicts.append(calc.require(leg >= l_req, says, tolerance=TOLERANCE, remedy=required))
    if n > 0:
        V_Rd = calc.step("V_Rd,s", n * PI * ds**2 / 4 * design_strength(steel, fyd) / 1000, "kN", HSD.page(8))
        if V_Ed is not None:
            says = Text("The hangers carry {V_Ed} kN and resist {V_Rd} kN.", V_Ed=V_Ed, V_Rd=V_Rd)
            verdicts.append(
                calc.require(V_Ed <= V_Rd, says, remedy=Text("Add a pair of hangers, or use thicker ones."))
            )
    if steel.fyk < 500:
        says = Text("The hanger table is for fyk = 500 MPa, and these bars have {fyk} MPa.", fyk=steel.fyk)
        verdicts.append(calc.conclude(Status.NOT_VERIFIED, says))
    if weak := too_weak(slab.concrete):
        verdicts.append(calc.conclude(Status.NOT_VERIFIED, weak))
    return all_of(calc, verdicts)


def _counted(calc: Calculation, n_req: Quantity, n: Term, left: Term | None, ds: Term, required: Text) -> Verdict:
    paired = n if left is None else calc.step("n_paired", 2 * least(left, n - left))
    if paired < n:
        says = Text(
            "It has {left} hangers Ø{ds} on one side and {right} on the other, and needs {half} on each.",
            left=left,
            right=n - (left or 0),
            ds=ds,
            half=n_req / 2,
        )
    else:
        says = Plural(
            "It has {n} hanger Ø{ds} and needs {n_req}.",
            "It has {n} hangers Ø{ds} and needs {n_req}.",
            n=round(n.value),
            ds=ds,
            n_req=n_req,
        )
    return calc.require(paired >= n_req, says, remedy=required)


def hanger_height(calc: Calculation, *, height: Term, h: Term, cover: Term) -> Verdict:
    """A hanger spans the slab from cover to cover; it may lie inside a layer of 20 mm bars at each face."""
    h_min = calc.step("h_U,min", h - 2 * (cover + 20), "mm", HSD.page(13))
    calc.note(Text("The allowance of 20 mm at each face for a layer of bars is Ifcrete's own rule."))
    says = Text("The hangers are {height} mm high and need {h_min} mm to span the slab.", height=height, h_min=h_min)
    return calc.require(height >= h_min, says, tolerance=TOLERANCE)


def edge_bars(
    calc: Calculation,
    *,
    M: KNm,
    h: Mm,
    cover: Mm = TABLE_COVER,
    ds: Mm = TABLE_BAR,
    A_sy: Mm2 | None = None,
    face: Literal["top", "bottom"] = "top",
    steel: Steel = TABLE_STEEL,
    fyd: MPa | None = None,
) -> Verdict:
    """Bars along the joint, at the face that the edge beam's moment M stretches."""
    d = SlabEdge(h=h, cover=cover, ds=ds, concrete=Concrete("C25/30")).d
    A_req = calc.step("A_sy,req", 1000000 * M / (0.9 * d * design_strength(steel, fyd)), "mm²")
    if face == "top":
        required = Text("The edge needs {A} mm² at the top for {M} kNm.", A=A_req, M=M)
    else:
        required = Text("The edge needs {A} mm² at the bottom for {M} kNm.", A=A_req, M=M)
    if A_sy is None:
        return calc.conclude(Status.NOT_VERIFIED, required, demand=A_req)
    says = Text("{required} It has {A} mm² along the joint there.", required=required, A=A_sy)
    remedy = Text("Add {A} mm² inside the hangers.", A=A_req.value - A_sy.value)
    return calc.require(A_sy >= A_req, says, remedy=remedy)


def stretching(moment: Term) -> tuple[Literal["top", "bottom"], Quantity]:
    """The face that a moment stretches, sagging positive, and its magnitude."""
    return "top" if moment.value < 0 else "bottom", Quantity("M_Ed", abs(moment), "kNm")


def plank_and_topping(
    calc: Calculation, *, size: Dowel, topping: Term, top: Term, V_Rd: Term, A_s: Term | None, fyd: Term
) -> Verdict:
    """A dowel in the topping of a precast plank; `top` is from its axis to the top surface."""
    t_min = calc.step("t_min", size.h_min - 10, "mm", HSD.page(11))
    e_min = calc.step("e_min", size.h_min / 2, "mm", HSD.page(11))
    A_req = calc.step("A_s,req", 1000 * V_Rd / (3 * fyd), "mm²", HSD.page(11))
    calc.note(Text("That the ties carry a third of V_Rd, and not of V_Ed, is a guessed reading of the catalogue."))
    thick = Text("The topping is {t} mm thick; {name} needs {t_min} mm.", t=topping, name=size.name, t_min=t_min)
    deep = Text("The axis is {e} mm below the top; {name} needs {e_min} mm.", e=top, name=size.name, e_min=e_min)
    verdicts = [
        calc.require(topping >= t_min, thick, tolerance=TOLERANCE),
        calc.require(top >= e_min, deep, tolerance=TOLERANCE),
    ]
    if A_s is None:
        says = Text("Bars of {A} mm² must tie the plank to the topping at each dowel.", A=A_req)
        return all_of(calc, [*verdicts, calc.conclude(Status.NOT_VERIFIED, says, demand=A_req)])
    says = Text("Bars of {A_s} mm² tie the plank to the topping; {A} mm² are needed.", A_s=A_s, A=A_req)
    return all_of(calc, [*verdicts, calc.require(A_s >= A_req, says)])


def filigree(
    calc: Calculation,
    *,
    size: Dowel,
    h: Mm,
    f: Mm,
    concrete: Concrete,
    plank: Mm,
    cover: Mm = TABLE_COVER,
    top: MmOrZero | None = None,
    A_s: Mm2 | None = None,
    steel: Steel = TABLE_STEEL,
    fyd: MPa | None = None,
) -> Verdict:
    """A slab of thickness h whose lowest part is a precast plank; the axis is at mid-depth unless `top` is given."""
    V_Rd = rated_in(calc, size=size, slab=SlabEdge(h=h, cover=cover, concrete=concrete), f=f)
    top = top or calc.step("e_top", h / 2, "mm")
    strength = design_strength(steel, fyd)
    return plank_and_topping(calc, size=size, topping=topping_of(h, plank), top=top, V_Rd=V_Rd, A_s=A_s, fyd=strength)


def topping_of(h: Term, plank: Term) -> Quantity:
    return Quantity("t", h - plank, "mm")
