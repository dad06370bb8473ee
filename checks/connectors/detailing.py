"""The ten rules on where a connector may stand."""

from __future__ import annotations

from dataclasses import replace

from ..calculation import Calculation
from ..term import Condition, Quantity, Term, given, least
from ..text import Joined, Text
from ..units import Mm, MmOrZero, MPa, Ratio, SignedMm
from ..verdict import Status, Verdict
from .catalogue import ConnectorType, Direction
from .resistance import Ribs

TOLERANCE = 0.5
_RECALLED = Text("The limit is unverified, so it only warns.")
_RUSSIAN_DECKS = ("NS44", "N57", "N60", "N75")


def _limit(symbol: str, value: float, unit: str = "mm") -> Quantity:
    return given(symbol, value, unit, Text("limit of the rule"))


def _holds(calc: Calculation, condition: Condition, says: Text, *, verified: bool = True) -> Verdict:
    verdict = calc.require(condition, says, tolerance=TOLERANCE)
    return verdict if verified else verdict.at_most(Status.WARN, _RECALLED)


def _first_broken(*verdicts: Verdict) -> Verdict:
    """The first of the worst status, with the whole working."""
    return replace(max(verdicts, key=lambda verdict: verdict.status.severity), steps=verdicts[-1].steps)


def _warned(verdict: Verdict, why: Text) -> Verdict:
    if verdict.status is Status.FAIL:
        return verdict
    return replace(verdict, status=Status.WARN, message=Joined(verdict.message, why))


def cover(calc: Calculation, *, connector: ConnectorType, H: Mm) -> Verdict:
    c = calc.step("c", H - connector.h_sc, "mm")
    says = Text("{name} has {c} mm of concrete over it; at least 20 mm is needed.", name=connector.name, c=c)
    return _holds(calc, _limit("c_min", 20) <= c, says, verified=connector.verified)


def deck_height(calc: Calculation, *, connector: ConnectorType, ribs: Ribs) -> Verdict:
    h_p = ribs.height
    if h_p > 80 + TOLERANCE:
        most, verified = _limit("h_p,max", 80), True
    else:
        calc.show(ribs.ratio)
        r = round(ribs.ratio.value, 2)
        most = connector.tabulated("h_p,max", connector.deepest_rib[0 if r >= 1.8 else 1 if r > 1 else 2])
        verified = connector.verified
    says = Text("The ribs are {h} mm high; {name} allows {most} mm.", h=h_p, name=connector.name, most=most)
    return _holds(calc, h_p <= most, says, verified=verified)


def projection(calc: Calculation, *, connector: ConnectorType, ribs: Ribs) -> Verdict:
    above = calc.step("Δh", connector.h_sc - ribs.height, "mm")
    says = Text("{name} stands {h} mm above the deck; at least 35 mm is needed.", name=connector.name, h=above)
    return _holds(calc, _limit("Δh_min", 35) <= above, says)


def flange_thickness(calc: Calculation, *, t_f: Mm, f_u: MPa | None = None) -> Verdict:
    thick = _holds(calc, _limit("t_f,min", 8) <= t_f, Text("The flange is {t} mm thick; the nails need 8 mm.", t=t_f))
    if f_u is None:
        unknown = Text("Its tensile strength, which must be 350 MPa or more, is not known.")
        return thick.unverified(unknown, missing=("structural_steel",)) if thick.status is Status.PASS else thick
    says = Text("The flange's tensile strength is {f} MPa; the nails need 350 MPa.", f=f_u)
    return _first_broken(thick, calc.require(_limit("f_u,min", 350, "MPa") <= f_u, says))


def sheet_thickness(calc: Calculation, *, connector: ConnectorType, t: Mm | None, f_u: MPa | None = None) -> Verdict:
    most = connector.tabulated("t_max", connector.thickest_sheet)
    if t is None:
        says = Text("The sheet's thickness is not known; {name} allows {most} mm.", name=connector.name, most=most)
        thin = calc.conclude(Status.NOT_VERIFIED, says, capacity=most, missing=("deck_sheet_mm",))
    else:
        says = Text("The sheet is {t} mm thick; {name} allows {most} mm.", t=t, name=connector.name, most=most)
        # Half a millimetre would be a third of the limit.
        thin = calc.require(t <= most, says, tolerance=0.02)
        thin = thin if connector.verified else thin.at_most(Status.WARN, _RECALLED)
    if f_u is None:
        return thin.noting(Text("The sheet is taken to be of a structural steel, with a tensile strength of 270 MPa."))
    says = Text("The sheet's tensile strength is {f} MPa; at least 270 MPa is needed.", f=f_u)
    return _first_broken(thin, calc.require(_limit("f_u,min", 270, "MPa") <= f_u, says))


def flange_width(
    calc: Calculation, *, b_f: Mm, reach: MmOrZero, n_r: Ratio | None = None, ribs: Ribs | None = None
) -> Verdict:
    """`reach` is from the beam's axis to the outer edge of the outermost foot."""
    clear = calc.step("e_D", b_f / 2 - reach, "mm")
    says = Text("A foot is {e} mm from the flange's edge; at least 20 mm is needed.", e=clear)
    edge = _holds(calc, _limit("e_D,min", 20) <= clear, says)
    if ribs is None or ribs.ribs == "parallel" or n_r is None or n_r < 2:
        return edge
    deck, verdict = ribs.deck, edge
    needed = deck and ((n_r > 2 and deck.flange_for_three) or deck.flange_for_two)
    if deck and needed:
        b_min = given("b_f,min", needed, "mm", Text("catalogue value of {name}", name=deck.name))
        says = Text("The flange is {b} mm wide; {n} connectors in a rib need {least} mm.", b=b_f, n=n_r, least=b_min)
        verdict = _first_broken(_holds(calc, b_min <= b_f, says), edge)
    if n_r > 2 and not (deck and deck.flange_for_three):
        return _warned(verdict, Text("No flange width is published for three connectors in a rib of this deck."))
    return verdict


def per_rib(calc: Calculation, *, n_r: Ratio, stiffener: bool = False, symmetric: bool = True) -> Verdict:
    says = Text("Connectors in a rib: {n}; at most 3 are allowed.", n=n_r)
    verdict = calc.require(n_r <= _limit("n_r,max", 3, ""), says)
    if stiffener and not (n_r > 1 and symmetric):
        return _warned(verdict, Text("A trough with a stiffener should hold two or three, set evenly about it."))
    return verdict


def orientation(calc: Calculation, *, ribs: Ribs, orientation: Direction | None) -> Verdict:
    """For ribs across the beam."""
    calc.show(ribs.ratio)
    if round(ribs.ratio.value, 2) < 1:
        wanted, otherwise = "parallel", Status.FAIL
        says = Text("In ribs narrower than they are high the feet must lie along the beam.")
    elif ribs.deck and ribs.deck.name.startswith(_RUSSIAN_DECKS):
        wanted, otherwise = "transverse", Status.WARN
        says = Text("On the deck {name} the feet should lie across the beam.", name=ribs.deck.name)
    else:
        return calc.conclude(Status.PASS, Text("On this deck the feet may lie either way."))
    if orientation is None:
        says = Joined(says, Text("{key} is not given.", key="connector_orientation"))
        return calc.conclude(Status.NOT_VERIFIED, says, missing=("connector_orientation",))
    found = Text("They lie along it.") if orientation == "parallel" else Text("They lie across it.")
    return calc.conclude(Status.PASS if orientation == wanted else otherwise, Joined(says, found))


def rib_width(calc: Calculation, *, ribs: Ribs, foot: Mm | None = None, clearance: SignedMm | None = None) -> Verdict:
    """`foot` is the foot's size across the rib; `clearance` is from it to the nearest wall or stiffener."""
    b_0 = ribs.width
    found = [_holds(calc, _limit("b_0,min", 50) <= b_0, Text("The ribs are {b} mm wide; 50 mm is needed.", b=b_0))]
    if clearance is not None:
        calc.show(clearance)
        if clearance < -TOLERANCE:
            says = Text("A foot lies {by} mm beyond the flat of its trough.", by=-clearance.value)
            found.append(calc.conclude(Status.FAIL, says))
    elif foot is not None:
        found.append(_holds(calc, foot <= b_0, Text("A foot takes {foot} mm of a rib of {b} mm.", foot=foot, b=b_0)))
    calc.show(ribs.ratio)
    verdict = _first_broken(*found, calc.conclude(Status.PASS, found[0].message))
    if clearance is None:
        verdict = verdict.noting(Text("The feet are taken to stand on the flat of the trough; see to that on site."))
    if ribs.is_wide or ribs.rib_bars:
        return verdict
    return _warned(verdict, Text("With b_0/h_p = {r}, below 2.35, the ribs should hold bars.", r=ribs.ratio))


def spacing(
    calc: Calculation,
    *,
    H: Mm,
    s: Mm,
    s_least: MmOrZero | None = None,
    s_across: MmOrZero | None = None,
    ribs: Ribs | None = None,
) -> Verdict:
    """`s` and `s_least` are the widest and closest spacing of the rows, `s_across` the closest within a row."""

    def at_most(most: Term, *, verified: bool) -> Verdict:
        says = Text("The rows are up to {s} mm apart; the limit is {most} mm.", s=s, most=most)
        return _holds(calc, s <= most, says, verified=verified)

    def at_least(limit: Term, gap: Term) -> Verdict:
        says = Text("Two connectors are {s} mm apart; the limit is {least} mm.", s=gap, least=limit)
        return _holds(calc, limit <= gap, says, verified=False)

    found = [
        at_most(calc.step("s_max", least(6 * H, 800), "mm"), verified=True),
        at_most(calc.step("s_rec", least(4 * H, 600), "mm"), verified=False),
        at_least(_limit("s_min", 100), s_least or s),
    ]
    if s_across is not None:
        narrow = ribs is not None and round(ribs.ratio.value, 2) < 1.8
        found.append(at_least(_limit("s_across,min", 100 if narrow else 50), s_across))
    return _first_broken(*found)
