"""The design width of a joint, and the tabulated resistance of a dowel across it."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from ..calculation import Calculation
from ..concrete.materials import Concrete, concrete_classes
from ..errors import Unverifiable
from ..frozen import frozen_value
from ..tables import read_table
from ..term import Quantity, Term, given, greatest, least
from ..text import Joined, Text
from ..units import KN, Mm, MmOrZero
from ..verdict import Status, Verdict
from .catalogue import HSD, Dowel
from .listed import Listing, Rows

_TABLES = HSD.page("8-9")
_WIDTHS = (20, 30, 40, 50, 60)
F_MAX = Quantity("f_max", _WIDTHS[-1], "mm", origin=Text("the widest joint in the tables"), source=_TABLES)
TABLE_COVER = given("c_nom", 20, "mm", Text("the cover that the tables presume"))


def design_width(*, f_nom: Term, delta_f: Term) -> Quantity:
    """The gap, its greatest opening in service, and 10 mm of building tolerance."""
    return Quantity("f", f_nom + delta_f + 10, "mm", source=HSD.page(6))


def stated_width(*, f_nom: Term, f_design: Term) -> Quantity:
    """A design width is used unchanged, unless the joint is drawn wider than that."""
    return Quantity("f", greatest(f_design, f_nom) if f_design < f_nom else f_design, "mm")


def opening_within(*, f_nom: Term, f: Term) -> Quantity:
    """The most that a joint of this design width can open."""
    return Quantity("Δf", f - f_nom, "mm")


def widest_joint(size: Dowel | None) -> Quantity:
    if size is None or size.listing is None:
        return F_MAX
    return Quantity("f_max", size.listing.widest, "mm", origin=size.origin, source=size.listing.source)


def width_in_tables(calc: Calculation, *, f: Mm, f_max: Term = F_MAX) -> Verdict:
    says = Text("The design width is {f} mm; the tables end at {f_max} mm.", f=f, f_max=f_max)
    remedy = Text("Narrow the gap or its opening by {excess} mm.", excess=f.value - f_max.value)
    return calc.require(f <= f_max, says, remedy=remedy)


def joint_width(calc: Calculation, *, f_nom: MmOrZero, opening: MmOrZero) -> Verdict:
    """The design width of a joint whose gap is f_nom."""
    return width_in_tables(calc, f=design_width(f_nom=f_nom, delta_f=opening))


@frozen_value
class Resistance:
    """V_Rd. Where the case lies `outside` the tables it is their nearest value, which is only an upper bound."""

    V_Rd: Quantity
    outside: Text | None = None


@cache
def _table() -> dict[tuple[int | None, bool, str], dict[float, dict[float, float]]]:
    table: dict[tuple[int | None, bool, str], dict[float, dict[float, float]]] = {}
    for row in read_table(__file__, "resistance"):
        rows = table.setdefault((int(row["size"]), row["sleeve"] == "V", row["concrete"]), {})
        rows.setdefault(int(row["h_mm"]), {})[int(row["f_mm"])] = float(row["v_rd_kN"])
    return table


def table_class(concrete: Concrete) -> str:
    """The column of the catalogue's tables; stronger concrete earns nothing."""
    return "C25/30" if concrete.fck >= 25 else "C20/25"


def too_weak(concrete: Concrete) -> Text | None:
    return (
        Text("The tables start at {grade}, and the concrete is {name}.", grade="C20/25", name=concrete.name)
        if concrete.fck < 20
        else None
    )


def tabulated(calc: Calculation, *, size: Dowel, h_eq: Term, f: Term, concrete: Concrete) -> Resistance:
    """The next thinner row and the next wider column: resistance falls as 1/f, so interpolation would overrate it."""
    if not size.rated:
        raise Unverifiable(size.why_unrated)
    calc.show(f, concrete.fck, h_eq)
    name: Text | str = size.name
    if size.listing:
        calc.note(Text("The tables of {name} are applied by the method of the HSD catalogue.", name=size.name))
        name, source = size.origin, size.listing.source
        grade, rows, outside = _listed_rows(size.listing, concrete, h_eq)
    else:
        grade, source, outside = table_class(concrete), _TABLES, too_weak(concrete)
        rows = _table()[size.size, size.sideways, grade]
    row = max((h for h in rows if h_eq >= h), default=min(rows))
    column = min((width for width in rows[row] if f <= width), default=max(rows[row]))
    cell = Text("{name}, {concrete}, row h = {h} mm, column f = {f} mm", name=name, concrete=grade, h=row, f=column)
    if f > (f_max := widest_joint(size)):
        outside = Text("The tables end at a width of {f_max} mm, and the joint has {f} mm.", f_max=f_max, f=f)
    elif h_eq < row:
        outside = Text("The tables start at a thickness of {row} mm, and {h} mm count here.", row=row, h=h_eq)
    return Resistance(calc.lookup("V_Rd", rows[row][column], "kN", cell, source), outside)


def _listed_rows(listing: Listing, concrete: Concrete, h: Term) -> tuple[str, Rows, Text | None]:
    """Of the classes up to this concrete, that with the best row for this thickness."""
    tables = listing.resistances
    usable = [fck for fck in tables if concrete.fck >= fck]

    def strength(fck: float) -> tuple[float, float]:
        return max((max(row.values()) for thick, row in tables[fck].items() if h >= thick), default=0), fck

    fck = max(usable, key=strength, default=min(tables))
    grade = next(each.name for each in concrete_classes() if each.fck.value == fck)
    weak = Text("The tables start at {grade}, and the concrete is {name}.", grade=grade, name=concrete.name)
    return grade, tables[fck], None if usable else weak


def in_slab(
    calc: Calculation, *, size: Dowel, h: Term, cover: Term, f: Term, concrete: Concrete, e: Term | None = None
) -> Resistance:
    """V_Rd in a slab whose nearer face is e from the axis."""
    presumed = size.listed_size("c_table", "cover_mm") if size.listing else 20
    h_eq = calc.step("h_eq", (h if e is None else least(h, 2 * e)) - 2 * greatest(0, cover - presumed), "mm")
    if h_eq < h:
        calc.note(
            Text("Reducing the thickness for cover above 20 mm and for an axis off centre is Ifcrete's own rule.")
        )
    return tabulated(calc, size=size, h_eq=h_eq, f=f, concrete=concrete)


def spacing_factor(calc: Calculation, *, size: Dowel, a_D: Term) -> Quantity:
    k_a = calc.step("k_a", least(1, a_D / (2 * size.h_min)), "", HSD.page(11))
    if k_a < 1:
        calc.note(Text("The catalogue reduces only values that the strut governs; Ifcrete's own rule reduces all."))
    return k_a


def _capacity(calc: Calculation, size: Dowel, resistance: Resistance, a_D: Term | None) -> Quantity:
    if a_D is None:
        return resistance.V_Rd
    return calc.step("V_Rd,i", spacing_factor(calc, size=size, a_D=a_D) * resistance.V_Rd, "kN")


def beyond_tables(verdict: Verdict, outside: Text | None) -> Verdict:
    """A verdict reached with an upper bound stands only if it fails."""
    if outside is None:
        return verdict
    if verdict.status is Status.FAIL:
        bound = Text("The nearest tabulated value is an upper bound, and even that is exceeded.")
        return replace(verdict, message=Joined(verdict.message, outside, bound))
    return replace(verdict, status=Status.NOT_VERIFIED, message=outside, capacity=None, condition=None)


def dowel_resistance(
    calc: Calculation,
    *,
    size: Dowel,
    h: Mm,
    f: Mm,
    concrete: Concrete,
    cover: Mm = TABLE_COVER,
    V_Ed: KN | None = None,
    e: Mm | None = None,
    a_D: Mm | None = None,
    carries: Mm | None = None,
) -> Verdict:
    """One dowel in a slab. `carries` is the length of joint whose load it takes."""
    resistance = in_slab(calc, size=size, h=h, cover=cover, f=f, concrete=concrete, e=e)
    V_Rd = _capacity(calc, size, resistance, a_D)
    if V_Ed is None:
        says = Text("{name} resists {V_Rd} kN; its force is not known.", name=size.name, V_Rd=V_Rd)
        if carries is not None:
            v_Rd = calc.step("v_Rd", 1000 * V_Rd / carries, "kN/m")
            says = Joined(says, Text("The joint can carry {v_Rd} kN/m.", v_Rd=v_Rd))
        return beyond_tables(calc.conclude(Status.NOT_VERIFIED, says, capacity=V_Rd), resistance.outside)
    says = Text("{name} carries {V_Ed} kN and resists {V_Rd} kN.", name=size.name, V_Ed=V_Ed, V_Rd=V_Rd)
    verdict = beyond_tables(calc.require(V_Ed <= V_Rd, says), resistance.outside)
    if verdict.status is not Status.FAIL:
        return verdict
    for other in size.alternatives:
        trial = in_slab(Calculation(), size=other, h=h, cover=cover, f=f, concrete=concrete, e=e)
        if trial.outside is None and V_Ed <= (enough := _capacity(Calculation(), other, trial, a_D)):
            return replace(verdict, remedy=Text("{name} would resist {V_Rd} kN here.", name=other.name, V_Rd=enough))
    return replace(verdict, remedy=Text("No tabulated size resists this force here: add dowels or narrow the joint."))
