"""Walls that retain earth: table 8, and the bars that it presumes."""

from __future__ import annotations

from dataclasses import replace

from ..calculation import Calculation
from ..errors import Unverifiable
from ..term import Quantity, Term, given, sqrt
from ..text import Joined, Text
from ..units import KNPerM, Mm, Mm2PerM, MmOrZero
from ..verdict import Status, Verdict
from .axial import OUTSIDE, KNPerM2
from .guide import H_C, LAMMI, ROUNDING, next_row, rows
from .steel import ASKED, PLACING, provides

FILL_KEY = "fill_height_mm"
Column = dict[str, float]


def columns(Lc: float) -> list[Column]:
    """The cells of table 8 for a height, from the lightest bars to the heaviest."""
    table = rows("08-basement")
    row = next_row(list(table), Lc)
    if row is None:
        raise Unverifiable(Joined(Text("Table 8 ends at a height of 3600 mm; this is {L} mm.", L=Lc), OUTSIDE))
    return [cell for cell in table if cell["L"] == row["L"]]


def column_provided(Lc: float, As: float) -> Column | None:
    return next((cell for cell in columns(Lc)[::-1] if provides(As, cell["bar_mm"], cell["spacing_mm"])), None)


def column_needed(Lc: float, H: float) -> Column | None:
    return next((cell for cell in columns(Lc) if 1000 * cell["H_max_m"] + ROUNDING >= H), None)


def basement_fill(
    calc: Calculation,
    *,
    Lc: Mm,
    As: Mm2PerM,
    H: MmOrZero | None = None,
    q: KNPerM2 | None = None,
    Nd: KNPerM | None = None,
    e0: MmOrZero | None = None,
) -> Verdict:
    """`As` is the vertical steel of the weaker leaf. Table 8 is for the whole wall."""
    calc.show(Lc, As, *(term for term in (q, Nd, e0) if term is not None))
    calc.note(
        Text(
            "Table 8 is for both leaves together, held at top and bottom, with 2.5 kN/m² on the ground and a central "
            "load of up to 150 kN/m."
        )
    )
    cell = column_provided(Lc.value, As.value)
    if cell is None:
        says = Text("With less than vertical Ø8 at 400 in each leaf, the guide allows no fill.")
        none = given("H_max", 0, "mm", says)
        if H is None:
            return calc.conclude(Status.NOT_VERIFIED, says, capacity=none, missing=(FILL_KEY,))
        return calc.require(none >= H, says)
    place = Text("Ø{phi} at {s}, L_c = {Lc} mm", phi=cell["bar_mm"], s=cell["spacing_mm"], Lc=cell["L"])
    H_max = calc.lookup("H_max", round(1000 * cell["H_max_m"]), "mm", place, LAMMI.table("8"))
    allows = Text("Ø{phi} at {s} allows {H} mm of fill.", phi=cell["bar_mm"], s=cell["spacing_mm"], H=H_max)
    if H is None:
        says = Joined(allows, Text("{key} is not given.", key=FILL_KEY))
        return calc.conclude(Status.NOT_VERIFIED, says, capacity=H_max, missing=(FILL_KEY,))
    if 0 < H.value <= Lc.value + ROUNDING:
        _compare_with_statics(calc, Lc, H, cell, place)
    verdict = calc.require(H_max >= H, Joined(Text("The fill is {H} mm high.", H=H), allows), tolerance=ROUNDING)
    if verdict.status is not Status.PASS:
        return verdict
    for beyond, reason in (
        (Lc + ROUNDING < H, Text("The fill stands above the wall's upper support.")),
        (q is not None and q > 2.5, Text("The load on the ground exceeds the table's 2.5 kN/m².")),
        (Nd is not None and Nd > 150, Text("The axial load exceeds the table's 150 kN/m.")),
        (e0 is not None and e0 > 10, Text("The axial load is not central: e_0 exceeds 10 mm.")),
    ):
        if beyond:
            return verdict.unverified(Joined(reason, OUTSIDE))
    return verdict


def earth_forces(calc: Calculation, L: Term, H: Term) -> tuple[Quantity, Quantity]:
    """Greatest moment and shear of a pinned strip under p = 6.5·z + 0.5·2.5 kN/m²."""
    span, depth, clause = calc.step("l", L / 1000, "m"), calc.step("z_H", H / 1000, "m"), LAMMI.clause("8")
    R = calc.step("R_top", (6.5 * depth**3 / 6 + 1.25 * depth**2 / 2) / span, "kN/m", clause)
    V = calc.step("V_d", 6.5 * depth**2 / 2 + 1.25 * depth - R, "kN/m", clause)
    z = calc.step("z_0", (sqrt(1.25**2 + 13 * R) - 1.25) / 6.5, "m")
    return calc.step("M_d", R * (span - depth + z) - 6.5 * z**3 / 6 - 1.25 * z**2 / 2, "kNm/m", clause), V


def _compare_with_statics(calc: Calculation, L: Term, H: Term, cell: Column, place: Text) -> None:
    M_d, _ = earth_forces(calc, L, H)
    M_u = calc.lookup("M_u", cell["Mu_wall_kNm_per_m"], "kNm/m", place, LAMMI.table("8"))
    calc.lookup("V_u", cell["Vu_wall_kN_per_m"], "kN/m", place, LAMMI.table("8"))
    if M_d > 0.9 * M_u:
        calc.note(
            Text(
                "The moment is {share:.0f} % of the table's M_u, which is up to 9 % more than the guide's own concrete "
                "strength gives.",
                share=100 * M_d.value / M_u.value,
            )
        )


def bar_depth(calc: Calculation, *, d: MmOrZero, phi: Mm, slack: float = 0.0) -> Verdict:
    """`d` runs from the core's face on the soil side to the bar's axis."""
    says = Text("The bars lie {d} mm from the core's face on the soil side; table 8 needs 42 mm.", d=d)
    remedy = Text("Move them to the side away from the soil, 25 mm clear of the shell.")
    verdict = calc.require(given("d_req", 42, "mm", ASKED) <= d, says, tolerance=PLACING + slack, remedy=remedy)
    cover = Quantity("c", H_C - d - phi / 2, "mm")
    if verdict.status is Status.PASS and cover < 25 - PLACING - slack:
        says = Text("The bars lie {c} mm clear of the shell; the guide asks for 25 mm.", c=cover)
        return calc.require(given("c_req", 25, "mm", ASKED) <= cover, says, otherwise=Status.WARN, remedy=remedy)
    return verdict


def anchorage(calc: Calculation, *, l: MmOrZero, needed: float, otherwise: Status = Status.FAIL) -> Verdict:
    says = Text("The anchorage is {l} mm; at least {needed} mm is needed.", l=l, needed=needed)
    verdict = calc.require(given("l_req", needed, "mm", ASKED) <= l, says, otherwise=otherwise, tolerance=PLACING)
    if verdict.status is Status.PASS:
        return verdict
    return replace(verdict, remedy=Text("Lengthen the bars by {more:.0f} mm.", more=needed - l.value))


def upstand(*, size: Term, bars: Term, s: Term) -> list[Verdict]:
    """`size` is the lesser of its width and height, `bars` counts those along it, and `s` is the pitch of its loops."""
    small = Text("The upstand measures {b} mm; 150 × 150 is needed.", b=size)
    few = Text("Bars of Ø8 or more along the upstand: {n}; two are needed.", n=bars)
    wide = Text("They lie up to {s} mm apart; the guide asks for 300 mm.", s=s)
    return [
        Calculation().require(given("b_req", 150, "mm", ASKED) <= size, small, tolerance=PLACING),
        Calculation().require(given("n_req", 2, "", ASKED) <= bars, few),
        Calculation().require(s <= given("s_max", 300, "mm", ASKED), wide, tolerance=PLACING),
    ]
