"""One connector: its resistance in a solid slab and in a rib, its ductility and its stiffness."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import get_args

from ..calculation import Calculation
from ..concrete.materials import Concrete
from ..errors import BadValue, Unverifiable
from ..tables import read_table
from ..term import Quantity, Term, given, least, sqrt
from ..text import Joined, Text
from ..units import Mm, MmOrZero, Ratio
from ..verdict import Status, Verdict
from .catalogue import ConnectorType, Deck, Direction, Method, Position
from .sources import DATA_SHEET, EN4, dissertation

WIDE_RIB = 2.35
_KONRAD = dissertation("(2.28)")


@dataclass(frozen=True)
class Ribs:
    """A deck's ribs: sizes that are given replace those of the named deck. `t` is the sheet's thickness."""

    deck: Deck | None = None
    h_p: Mm | None = None
    b_0: Mm | None = None
    t: Mm | None = None
    ribs: Direction = "transverse"
    rib_bars: bool = False

    @property
    def height(self) -> Term:
        return self.h_p or self._tabulated("h_p", self.deck and self.deck.height, "deck_height_mm")

    @property
    def width(self) -> Term:
        return self.b_0 or self._tabulated("b_0", self.deck and self.deck.rib_width, "deck_rib_width_mm")

    @property
    def ratio(self) -> Quantity:
        return Quantity("r", self.width / self.height)

    @property
    def is_wide(self) -> bool:
        return round(self.ratio.value, 2) >= WIDE_RIB

    def _tabulated(self, symbol: str, value: float | None, key: str) -> Quantity:
        if self.deck is None or value is None:
            says = Text("The deck's {symbol} is not known; name the deck as laid, such as N60 wide.", symbol=symbol)
            raise Unverifiable(says, missing=("deck", key))
        return given(symbol, value, "mm", Text("catalogue value of {name}", name=self.deck.name))


def _unless_solid(ribs: Ribs | None) -> Ribs | None:
    """A user may type `deck=none`."""
    return None if ribs and ribs.deck == Deck("none") and not ribs.h_p else ribs


def outside(limit: Text | str, *values: Term) -> Text:
    """`limit` is in symbols."""
    found = [f"{value.written(numbers=False)} = {value.written(numbers=True)}" for value in values]
    return Text("The method holds only for {limit}; here {values}.", limit=limit, values=found)


def require_validity(concrete: Concrete | None, t_f: Term | None) -> None:
    """The range in which P_0 holds."""
    if concrete is None:
        raise Unverifiable(Text("{key} is not given.", key="concrete"), missing=("concrete",))
    if not 20 <= concrete.fck.value <= 50:
        raise Unverifiable(outside("C20/25 … C50/60", concrete.fck))
    if t_f is not None and t_f < 7.5:
        raise Unverifiable(outside(Text("t_f ≥ 8 mm"), t_f))


def _within_validity(verdict: Verdict, concrete: Concrete | None, t_f: Term | None) -> Verdict:
    try:
        require_validity(concrete, t_f)
    except Unverifiable as stop:
        return verdict.unverified(stop.reason, missing=stop.missing)
    return verdict


def basic_resistance(connector: ConnectorType) -> Quantity:
    P_0 = connector.tabulated("P_0", connector.resistance, "kN")
    P_0.source = dissertation("§3.4.3") if connector.verified else DATA_SHEET
    return P_0


def solid_resistance(
    calc: Calculation, *, connector: ConnectorType, concrete: Concrete | None, t_f: Mm | None = None
) -> Verdict:
    P_0 = basic_resistance(connector)
    says = Text("In a solid slab one {name} resists {P} kN.", name=connector.name, P=P_0)
    return _within_validity(calc.conclude(Status.PASS, says, capacity=P_0), concrete, t_f)


def position_at(e: float) -> Position:
    return "weak" if round(e, 1) <= 55 else "mid" if round(e, 1) <= 100 else "strong"


def reduction(
    method: Method, connector: ConnectorType, ribs: Ribs, n_r: Term, position: Position, orientation: Direction | None
) -> Quantity:
    """The factor k on P_0."""
    h_sc, h_p, symbol = connector.h_sc, ribs.height, f"k_{method}"
    if h_p > 80.5:
        raise Unverifiable(outside(Text("h_p ≤ 80 mm"), h_p))
    if h_sc <= h_p:
        raise Unverifiable(outside("h_sc > h_p", h_sc, h_p))
    if n_r > 3:
        raise Unverifiable(outside("n_r ≤ 3", n_r))
    a, r = Quantity("a", h_sc / h_p), ribs.ratio
    g, g_75 = Quantity("g", r * (a - 1)), Quantity("g_75", r * (least(h_sc, h_p + 75) / h_p - 1))
    if ribs.ribs == "parallel":
        k = 0.6 * g_75 / sqrt(least(n_r, 2)) if method == "sp266" else 0.6 * g_75
        return Quantity(symbol, least(1, k), source=dissertation("(2.25)" if method == "sp266" else "(1.60)"))
    if method == "sp266":
        return Quantity(symbol, least(1, 0.7 * g_75 / sqrt(least(n_r, 2))), source=dissertation("(2.24)"))
    if method == "en1994":
        if ribs.width < h_p:
            raise Unverifiable(outside("b_0 ≥ h_p (en1994)", ribs.width, h_p))
        thick = ribs.t is not None and ribs.t > 1.0
        k_max = ((0.85, 0.7), (1.0, 0.8))[thick][n_r > 1]
        return Quantity(symbol, least(k_max, 0.7 * g / sqrt(least(n_r, 2))), source=EN4.clause("6.6.4.2"))
    if method == "eta":
        by_foot = {"parallel": least(1, 0.66 * g / sqrt(n_r)), "transverse": 0.89 * least(1, 1.18 * g / sqrt(n_r))}
        k = by_foot[orientation] if orientation else least(*by_foot.values())
        return Quantity(symbol, k, source=dissertation("(2.26), (2.27)"))
    return Quantity(symbol, _konrad(a, r, n_r, position, literal=method == "konrad-literal"), source=_KONRAD)


def _konrad(a: Term, r: Term, n_r: Term, position: Position, *, literal: bool) -> Term:
    """The dissertation calculates with row A throughout, though its table keeps that for a ≤ 1.56."""
    letter = "B" if literal and a > 1.56 else "A"
    row = next(row for row in read_table(__file__, "konrad") if (row["position"], row["row"]) == (position, letter))
    x1, x2, x3, x4, cap = (float(row[name]) for name in ("x1", "x2", "x3", "x4", "cap"))
    k_n = given("k_n", 0.8 if n_r > 1 else 1.0, "", Text("1 for one connector in a rib, 0.8 for more"))
    shape = x1 * a + x2 * r + x3 * r**2
    k = least(cap, k_n * (shape + x4 if x4 else shape))
    # No test had three in a rib, so the third adds nothing.
    return k * 2 / n_r if n_r > 2 else k


def deck_reduction(
    calc: Calculation,
    *,
    connector: ConnectorType,
    ribs: Ribs,
    concrete: Concrete | None,
    n_r: Ratio | None = None,
    position: Position | None = None,
    e: MmOrZero | None = None,
    orientation: Direction | None = None,
    method: Method = "konrad",
    t_f: Mm | None = None,
) -> Verdict:
    """P_Rd by the selected method, with the other four beside it."""
    if _unless_solid(ribs) is None:
        return solid_resistance(calc, connector=connector, concrete=concrete, t_f=t_f)
    n_r = n_r or given("n_r", 1, "", Text("default"))
    by_position = method.startswith("konrad") and ribs.ribs == "transverse"
    if n_r < 1 or n_r.value % 1:
        raise BadValue(Text("{key} must be a whole number", key="n_r"))
    shown = None if e is None else position_at(e.value)
    if e is not None:
        calc.show(e)
    position = position or shown
    if position is None and by_position:
        calc.note(Text("The position in the rib is not known, so the weak one is taken."))
    position = position or "weak"
    P_0, k = basic_resistance(connector), reduction(method, connector, ribs, n_r, position, orientation)
    P_Rd = calc.step("P_Rd", k * P_0, "kN")
    calc.show(n_r)
    for other in (other for other in get_args(Method) if other != method):
        try:
            calc.step(f"P_{other}", reduction(other, connector, ribs, n_r, position, orientation) * P_0, "kN")
        except Unverifiable as stop:
            calc.note(stop.reason)
    says = Text(
        "With {n} in a rib, one {name} resists {P} kN by the method {method}.",
        n=n_r,
        name=connector.name,
        P=P_Rd,
        method=method,
    )
    if by_position:
        says = Joined(says, Text("Position in the rib: {position}.", position=position))
    verdict = calc.conclude(Status.PASS, says, capacity=P_Rd)
    if ribs.ribs == "parallel":
        verdict = verdict.noting(Text("Ribs along the beam were not tested with these connectors."))
    if by_position and (untested := _untested(connector, ribs, n_r, position)):
        doubt = Text("The method was compared with tests only for {ranges}.", ranges=untested)
        verdict = replace(verdict, status=Status.WARN, message=Joined(says, doubt))
    if by_position and shown and reduction(method, connector, ribs, n_r, shown, orientation) < k:
        verdict = replace(verdict, status=Status.WARN, message=Joined(verdict.message, other_position([shown])))
    return _within_validity(verdict, concrete, t_f)


def other_position(shown: list[str]) -> Text:
    return Text("The position that is given is used, though the model shows {shown}.", shown=shown)


def _untested(connector: ConnectorType, ribs: Ribs, n_r: Term, position: Position) -> list[Text | str]:
    tested = {
        Text("95 ≤ h_sc ≤ 125 mm"): 95 <= connector.height <= 125,
        Text("44 ≤ h_p ≤ 75 mm"): 43.5 <= ribs.height.value <= 75.5,
        "0.9 ≤ b_0/h_p ≤ 2.68": 0.9 <= round(ribs.ratio.value, 2) <= 2.68,
        "n_r ≤ 2": n_r.value <= 2,
        Text("e ≤ 100 mm"): position != "strong",
    }
    return [limit for limit, holds in tested.items() if not holds]


def is_ductile(connector: ConnectorType, ribs: Ribs | None) -> bool:
    return connector.height <= 125 and (ribs is None or ribs.is_wide or ribs.rib_bars)


def ductility(calc: Calculation, *, connector: ConnectorType, ribs: Ribs | None = None) -> Verdict:
    """Chooses the beam's route; it never fails."""
    ribs = _unless_solid(ribs)
    calc.show(connector.h_sc, *([ribs.ratio] if ribs else []))
    if not is_ductile(connector, ribs):
        says = Text(
            "{name} is not ductile here, which needs h_sc ≤ 125 mm and a solid slab or b_0/h_p ≥ 2.35; the beam is "
            "checked elastically.",
            name=connector.name,
        )
        return calc.conclude(Status.PASS, says)
    says = Text("{name} is ductile here; the beam may be checked plastically.", name=connector.name)
    if ribs is None or ribs.is_wide:
        return calc.conclude(Status.PASS, says)
    return calc.conclude(Status.WARN, Joined(says, Text("That rests on the rib bars, tested only with studs.")))


def spring(connector: ConnectorType, ribs: Ribs | None, orientation: Direction | None, P_Rd: Term) -> Quantity:
    """A secant to failure, far softer than the connector is in service."""
    deck = "none" if ribs is None else ribs.deck.name if ribs.deck and ribs.ribs == "transverse" else ""
    for row in read_table(__file__, "stiffness"):
        if (row["deck"], int(row["h_sc_mm"]), row["orientation"]) == (deck, connector.height, orientation):
            origin = Text("design resistance over mean slip in push-out tests")
            return Quantity("K", float(row["k_kn_per_mm"]), "kN/mm", origin=origin, source=dissertation("§4.3"))
    return Quantity("K", P_Rd / 6, "kN/mm")


def stiffness(
    calc: Calculation,
    *,
    connector: ConnectorType,
    orientation: Direction,
    ribs: Ribs | None = None,
    n_r: Ratio | None = None,
    position: Position = "weak",
    method: Method = "konrad",
) -> Verdict:
    P_Rd: Term = basic_resistance(connector)
    if ribs := _unless_solid(ribs):
        n_r = n_r or given("n_r", 1, "", Text("default"))
        P_Rd = Quantity("P_Rd", reduction(method, connector, ribs, n_r, position, orientation) * P_Rd, "kN")
    K = spring(connector, ribs, orientation, P_Rd)
    says = Text("One connector is a spring of {K} kN/mm up to failure; in service it is far stiffer.", K=K)
    return calc.conclude(Status.PASS, says, capacity=K)
