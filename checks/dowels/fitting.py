"""Whether the right product is fitted the right way: sleeve, alignment, fire pad, and dowels without a rating."""

from __future__ import annotations

from collections.abc import Iterator

from ..calculation import Calculation
from ..tables import read_table
from ..term import Quantity, Term, cos, given, sin
from ..text import Text
from ..units import Degrees, Minutes, Mm, MmOrZero
from ..verdict import Status, Verdict
from .catalogue import HSD, Dowel, Family
from .conditions import TOLERANCE, all_of

ANGLE_LIMIT = given("α_max", 1, "°", Text("Ifcrete's own limit"))
_IN_LINE = given("α", 0, "°", Text("default"))
# The catalogue's dowels are 300 mm long or more.
_SHORTEST_DOWEL = 200


def sleeve_type(
    calc: Calculation,
    *,
    size: Dowel,
    angle: Degrees = _IN_LINE,
    opening: MmOrZero | None = None,
    sideways: MmOrZero | None = None,
    both_ways: bool = False,
) -> Verdict:
    """`angle` lies in plan between the axis and the direction of the `opening`; `sideways` is across that direction."""
    calc.show(angle)
    askew, crosswise = angle > ANGLE_LIMIT, both_ways or (sideways is not None and sideways > 0)
    if not askew and not crosswise:
        return calc.conclude(Status.PASS, Text("The joint moves along the dowel, which any sleeve allows."))
    calc.note(Text("One direction of movement for all dowels between two parts, within 1°, is Ifcrete's own rule."))
    if size.family is Family.OTHER or (size.family is Family.LIGHT and size.sleeve is None):
        says = Text(
            "The joint moves across the dowel; ask the maker if the sleeve of {name} allows it.", name=size.name
        )
        return calc.conclude(Status.NOT_VERIFIED, says)
    if not size.sideways:
        if askew:
            says = Text("The axis is {angle}° off the direction of movement, and a plain sleeve locks.", angle=angle)
        else:
            says = Text("The parts also move along the joint, and a plain sleeve locks.")
        remedy = Text("Use an SV sleeve.") if size.family is Family.LIGHT else Text("Use {name} V.", name=size.name)
        return calc.conclude(Status.FAIL, says, remedy=None if size.listing else remedy)
    if not size.tabulated:
        calc.note(Text("The catalogue gives no sideways travel for this sleeve."))
        stated = sideways is not None and sideways > 0
        return calc.conclude(Status.NOT_VERIFIED if stated else Status.PASS, Text("The sleeve slides sideways."))
    travel = calc.step("u_max", size.travel, "mm")
    parts = [
        *([opening * sin(angle)] if askew and opening is not None else []),
        *([sideways * cos(angle)] if sideways is not None else []),
    ]
    unknown = (askew and opening is None) or (both_ways and sideways is None)
    if parts:
        u = calc.step("u", sum(parts[1:], parts[0]), "mm")
        says = Text("The sleeve must slide {u} mm sideways and allows {travel} mm.", u=u, travel=travel)
        verdict = calc.require(
            u <= travel, says, remedy=Text("Reduce the movement, or ask the maker for a wider sleeve.")
        )
        if not unknown or verdict.status is Status.FAIL:
            return verdict
    says = Text("The V sleeve allows {travel} mm sideways; the movement is not known.", travel=travel)
    return calc.conclude(Status.NOT_VERIFIED, says, capacity=travel)


def alignment(
    calc: Calculation,
    *,
    angle: Degrees,
    size: Dowel | None = None,
    embedded: MmOrZero | None = None,
    drawn: Mm | None = None,
) -> Verdict:
    """`angle` is from the normal of the joint's face; `embedded` is the shorter of the lengths in the two members.

    `drawn` is the whole length in the model.
    """
    says = Text(
        "The axis is {angle}° off the normal to the joint; {limit}° is allowed.", angle=angle, limit=ANGLE_LIMIT
    )
    square = calc.require(angle <= ANGLE_LIMIT, says, remedy=Text("Set the dowel square to the joint."))
    if embedded is None:
        return square
    diameter = size.diameter if size and size.tabulated else given("∅", 20, "mm", Text("the thinnest dowel"))
    needed = calc.step("l_min", 2.5 * diameter, "mm")
    says = Text("The dowel reaches only {l} mm into one member, so no body lies in it.", l=embedded)
    held = calc.require(embedded >= needed, says, remedy=Text("Centre the dowel on the joint."))
    if held.status is Status.PASS:
        return all_of(calc, [square])
    if drawn is not None and drawn < _SHORTEST_DOWEL:
        says = Text("It is drawn only {l} mm long, as a symbol, so its reach into the members is not known.", l=drawn)
        return all_of(calc, [square, calc.conclude(Status.NOT_VERIFIED, says)])
    calc.note(Text("Asking for 2.5 diameters in each member is Ifcrete's own rule."))
    return all_of(calc, [square, held])


def falls_short(calc: Calculation, *, by: Term, of: str) -> Verdict:
    calc.show(by)
    says = Text("It ends {by} mm short of {member}, so it carries nothing across the joint.", by=by, member=of)
    return calc.conclude(Status.FAIL, says, remedy=Text("Centre the dowel on the joint."))


def drawn_whole(*, protruding: Term, undrawn: Term, f_nom: Term) -> Iterator[Verdict]:
    """What is amiss with a dowel that stands out behind a member, or whose body and sleeve do not meet."""
    calc = Calculation()
    if protruding > 5:
        calc.show(protruding)
        yield calc.conclude(Status.WARN, Text("Its end stands {l} mm out of the back of a member.", l=protruding))
    if undrawn > 2 * TOLERANCE:
        calc.show(undrawn, f_nom)
        says = Text(
            "Nothing is drawn over {l} mm between its body and its sleeve; the gap is {f} mm.", l=undrawn, f=f_nom
        )
        yield calc.conclude(Status.FAIL if undrawn > f_nom + 2 * TOLERANCE else Status.NOT_VERIFIED, says)


def fire_pad(
    calc: Calculation,
    *,
    size: Dowel,
    rating: Minutes,
    f: Mm,
    pad: MmOrZero | None = None,
    f_nom: MmOrZero | None = None,
    pad_for: Dowel | None = None,
) -> Verdict:
    """`pad` is the thickness of the whole stack, and `pad_for` the dowel that it is made for."""
    calc.note(Text("A pad protects only the dowel: a joint that separates fire compartments also needs a seal."))
    wanted = str(size.size) if size.family is Family.CRET else "", "V" if size.sideways else "plain"
    rows = [row for row in read_table(__file__, "fire-pads") if size.rated and (row["size"], row["sleeve"]) == wanted]
    if not rows:
        return calc.conclude(Status.NOT_VERIFIED, Text("The catalogue has no fire pad for {name}.", name=size.name))
    cell = Text("HSD-F for {name}", name=size.name)
    reached = calc.lookup("R_pad", float(rows[0]["rating_min"]), "min", cell, HSD.page(17))
    says = Text(
        "{rating} min are required; the pad of {name} reaches {R} min.", rating=rating, name=size.name, R=reached
    )
    verdicts = [calc.require(rating <= reached, says)]
    needed = _pad_thickness(calc, rows, f, cell)
    required = Text("It needs HSD-F pads for {name}, {t} mm thick in all.", name=size.name, t=needed)
    if pad is None:
        verdicts.append(calc.conclude(Status.NOT_VERIFIED, required, demand=needed))
        return all_of(calc, verdicts)
    says = Text("Its fire pads are {pad} mm thick; a joint of {f} mm needs {t} mm.", pad=pad, f=f, t=needed)
    verdicts.append(calc.require(pad >= needed, says, tolerance=TOLERANCE, remedy=required))
    if pad_for is not None and pad_for.size is None:
        verdicts.append(calc.conclude(Status.NOT_VERIFIED, Text("The name of the fire pad does not give its size.")))
    elif pad_for is not None and pad_for != size:
        says = Text("The fire pad is made for {other}, and the dowel is {name}.", other=pad_for.name, name=size.name)
        verdicts.append(calc.conclude(Status.FAIL, says, remedy=required))
    if f_nom is not None and pad > f_nom + TOLERANCE:
        calc.note(Text("The warning for a stack thicker than the gap is Ifcrete's own rule."))
        says = Text("The fire pads are {pad} mm thick, and the gap is only {f_nom} mm.", pad=pad, f_nom=f_nom)
        verdicts.append(calc.require(pad <= f_nom, says, otherwise=Status.WARN))
    return all_of(calc, verdicts)


def _pad_thickness(calc: Calculation, rows: list[dict[str, str]], f: Term, cell: Text) -> Quantity:
    calc.show(f)
    if row := next((row for row in rows if f <= float(row["f_max_mm"])), None):
        return calc.lookup("t_req", float(row["thickness_mm"]), "mm", cell, HSD.page(17))
    calc.note(Text("Stacking pads to f - 10 mm in a joint wider than 40 mm is a guess that extends the table."))
    return calc.step("t_req", f - 10, "mm")


def unrated(calc: Calculation, *, size: Dowel) -> Verdict:
    """Whether the catalogue rates this product at all."""
    if size.rated:
        return calc.conclude(Status.PASS, Text("The catalogue gives the resistance of {name}.", name=size.name))
    if size.galvanised and size.sleeve not in (None, "P"):
        says = Text(
            "A galvanised HSD-D dowel needs the plastic sleeve P, and this one has {sleeve}.", sleeve=size.sleeve
        )
        return calc.conclude(Status.FAIL, says, remedy=Text("Use a stainless dowel, or the sleeve P."))
    if size.galvanised and size.sleeve is None:
        calc.note(Text("A galvanised HSD-D dowel needs the plastic sleeve P; the model names no sleeve."))
    return calc.conclude(Status.NOT_VERIFIED, size.why_unrated)
