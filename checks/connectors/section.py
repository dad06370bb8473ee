"""The composite section: the steel, the slab's effective width, and their elastic and plastic properties.

Lengths are in mm, stresses in MPa, forces in kN and moments in kNm. Concrete in the ribs and bars are left out.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from ..calculation import Calculation
from ..concrete.bending.properties import elastic_modulus
from ..concrete.materials import Concrete
from ..errors import BadValue, Unverifiable
from ..tables import read_table
from ..term import PI, Quantity, Term, given, least, sqrt
from ..text import Text
from ..units import Mm, Mm2, MmOrZero, MPa, Unit
from ..verdict import Status, Verdict
from .resistance import outside
from .sources import EN4, SP63, dissertation

Mm3 = Annotated[Term, Unit("mm3")]
Mm4 = Annotated[Term, Unit("mm4")]
E_S = given("E_s", 206_000, "MPa", Text("structural steel"))
_ELASTIC, _PLASTIC = dissertation("§2.2"), EN4.clause("6.2.1.2")


@dataclass(frozen=True)
class SteelBeam:
    """A doubly symmetric I-section. Properties that are not given follow from its sizes and its root radius."""

    h_a: Mm
    b_f: Mm
    t_f: Mm
    t_w: Mm
    R_y: MPa
    f_y: MPa | None = None
    r_a: MmOrZero | None = None
    A_a: Mm2 | None = None
    I_a: Mm4 | None = None
    W_pl: Mm3 | None = None

    def __post_init__(self) -> None:
        if self.h_a <= 2 * self.t_f or self.b_f <= self.t_w:
            raise BadValue(Text("these sizes make no I-section"))

    @cached_property
    def _h_w(self) -> Term:
        return Quantity("h_w", self.h_a - 2 * self.t_f, "mm")

    @cached_property
    def _roots(self) -> tuple[Term, Term] | None:
        """The area of the four fillets, and the distance of their centroids from the axis."""
        if self.r_a is None or not self.r_a.value:
            return None
        return Quantity("A_r", (4 - PI) * self.r_a**2, "mm²"), Quantity("z_r", self._h_w / 2 - 0.2234 * self.r_a, "mm")

    @cached_property
    def area(self) -> Term:
        plates = 2 * self.b_f * self.t_f + self._h_w * self.t_w
        return self.A_a or Quantity("A_a", plates + self._roots[0] if self._roots else plates, "mm²")

    @cached_property
    def inertia(self) -> Term:
        plates = (self.b_f * self.h_a**3 - (self.b_f - self.t_w) * self._h_w**3) / 12
        whole = plates + self._roots[0] * self._roots[1] ** 2 if self._roots else plates
        return self.I_a or Quantity("I_a", whole, "mm4")

    @cached_property
    def plastic_modulus(self) -> Term:
        plates = self.b_f * self.t_f * (self.h_a - self.t_f) + self.t_w * self._h_w**2 / 4
        return self.W_pl or Quantity("W_pl", plates + self._roots[0] * self._roots[1] if self._roots else plates, "mm3")


@dataclass(frozen=True)
class Slab:
    """`H` is measured from the top of the steel, and `h_p` is the height of the deck."""

    H: Mm
    b_eff: Mm
    concrete: Concrete
    h_p: MmOrZero | None = None
    R_b: MPa | None = None

    @cached_property
    def t_c(self) -> Term:
        t_c = Quantity("t_c", self.H - self.h_p if self.h_p else self.H, "mm")
        if t_c <= 0:
            raise Unverifiable(outside("t_c > 0", t_c))
        return t_c

    @cached_property
    def _b_class(self) -> dict[str, str] | None:
        """The row of a concrete that is named as SP 63 does."""
        written = str(self.concrete.reading.values.get("text", "")) if self.concrete.reading else ""
        name = f"B{self.concrete.reading.values.get('f', 0):g}" if self.concrete.reading and written[:1] == "B" else ""
        return next((row for row in read_table(__file__, "sp-concrete") if row["class"] == name), None)

    @property
    def notes(self) -> list[Text]:
        """The dissertation bears out B25 alone."""
        recalled = self._b_class is not None and self._b_class["class"] != "B25"
        return [Text("R_b and E_b of this class are recalled from SP 63.13330.")] if recalled else []

    @cached_property
    def strength(self) -> Term:
        if self.R_b is None and (row := self._b_class):
            return Quantity(
                "R_b", float(row["rb_mpa"]), "MPa", origin=self.concrete.provenance, source=SP63.table("6.8")
            )
        return self.R_b or Quantity("R_b", 0.85 * self.concrete.fck / 1.5, "MPa", source=_PLASTIC)

    @cached_property
    def modulus(self) -> Term:
        if row := self._b_class:
            return Quantity(
                "E_b", float(row["eb_mpa"]), "MPa", origin=self.concrete.provenance, source=SP63.table("6.11")
            )
        return Quantity("E_b", elastic_modulus(self.concrete), "MPa")


def side_width(symbol: str, L: Term, s: Term | None, edge: Term | None) -> Quantity:
    """The slab that acts on one side: `s` is to the next beam, `edge` to the slab's edge."""
    limits = [L / 8, *([s / 2] if s else []), *([edge] if edge else [])]
    return Quantity(symbol, least(*limits) if len(limits) > 1 else limits[0], "mm", source=EN4.clause("5.4.1.2"))


def whole_width(b_1: Term, b_2: Term, narrow: tuple[Term, Term] | None = None) -> Quantity:
    """`narrow` is the flange's width and the slab's thickness, where they are to limit it too."""
    if narrow is None:
        return Quantity("b_eff", b_1 + b_2, "mm")
    b_f, t_c = narrow
    return Quantity("b_eff", least(b_1 + b_2, b_f + 12 * t_c), "mm", source=dissertation("(2.1)"))


def effective_width(
    calc: Calculation,
    *,
    L: Mm,
    s_1: Mm | None = None,
    s_2: Mm | None = None,
    edge_1: MmOrZero | None = None,
    edge_2: MmOrZero | None = None,
) -> Verdict:
    b_eff = whole_width(side_width("b_1", L, s_1, edge_1), side_width("b_2", L, s_2, edge_2))
    return calc.conclude(Status.PASS, Text("The effective width is {b} mm.", b=b_eff), capacity=b_eff)


class Section:
    """Heights are from the underside of the steel."""

    def __init__(self, steel: SteelBeam, slab: Slab) -> None:
        self.steel, self.slab = steel, slab
        A_a, h_a, t_c = steel.area, steel.h_a, slab.t_c
        self.N_a = Quantity("N_a", A_a * steel.R_y / 1000, "kN")
        self.N_c = Quantity("N_c", slab.strength * slab.b_eff * t_c / 1000, "kN")
        self.N_cf = Quantity("N_cf", least(self.N_a, self.N_c), "kN", source=dissertation("§2.4"))
        self.M_a = Quantity("M_a", steel.R_y * steel.plastic_modulus / 1e6, "kNm")
        self.M_pl = Quantity("M_pl", self._plastic_moment(), "kNm", source=_PLASTIC)
        self.n = Quantity("α_E", E_S / slab.modulus)
        A_c, z_c = Quantity("A_c", slab.b_eff * t_c / self.n, "mm²"), Quantity("z_c", h_a + slab.H - t_c / 2, "mm")
        self.z = z = Quantity("z", (A_a * h_a / 2 + A_c * z_c) / (A_a + A_c), "mm", source=_ELASTIC)
        whole = steel.inertia + A_a * (z - h_a / 2) ** 2 + A_c * (t_c**2 / 12 + (z_c - z) ** 2)
        self.I = Quantity("I", whole, "mm4", source=_ELASTIC)
        self.S_c = Quantity("S_c", A_c * (z_c - z), "mm3")

    def _plastic_moment(self) -> Term:
        steel, slab, N_a, N_c = self.steel, self.slab, self.N_a, self.N_c
        if N_c >= N_a:
            x_c = Quantity("x_c", 1000 * N_a / (slab.strength * slab.b_eff), "mm")
            return N_a * (steel.h_a / 2 + slab.H - x_c / 2) / 1000
        C, F_f = Quantity("C", (N_a - N_c) / 2, "kN"), self._flange_force
        M_0 = Quantity("M_0", (N_a * steel.h_a / 2 + N_c * (slab.H - slab.t_c / 2)) / 1000, "kNm")
        if F_f >= C:
            return M_0 - C**2 / (steel.R_y * steel.b_f)
        in_web = (C - F_f) * (2 * steel.t_f + 1000 * (C - F_f) / (steel.R_y * steel.t_w))
        return M_0 - (F_f * steel.t_f + in_web) / 1000

    @property
    def _flange_force(self) -> Quantity:
        return Quantity("F_f", self.steel.R_y * self.steel.b_f * self.steel.t_f / 1000, "kN")

    @property
    def M_el(self) -> Term:
        top = self.steel.h_a + self.slab.H - self.z
        return least(self.steel.R_y * self.I / self.z / 1e6, self.n * self.slab.strength * self.I / top / 1e6)

    def beyond_plastic_design(self, eta: float) -> Text | None:
        """The limit that forbids plastic design, if any: the steel's strength, or a class above 2."""
        steel = self.steel
        f_y = steel.f_y or steel.R_y
        if f_y > 355:
            return outside("f_y ≤ 355 MPa", f_y)
        compressed = (self.N_a.value - eta * self.N_cf.value) / 2
        if compressed < 1e-6:
            return None
        epsilon, root = sqrt(235 / f_y), steel.r_a.value if steel.r_a else 0.0
        outstand = Quantity("c/t_f", ((steel.b_f - steel.t_w) / 2 - root) / steel.t_f)
        if outstand > 10 * epsilon:
            return _too_slender(outstand, 10 * epsilon)
        web = Quantity("c/t_w", (steel.h_a - 2 * steel.t_f - 2 * root) / steel.t_w)
        depth = 1000 * (compressed - self._flange_force.value) / (steel.R_y.value * steel.t_w.value)
        share = min(0.5, depth / (web.value * steel.t_w.value))
        return _too_slender(web, 41.5 * epsilon / share) if share > 0 and web > 41.5 * epsilon / share else None


def _too_slender(ratio: Quantity, most: Term) -> Text:
    return Text(
        "Plastic design needs a section of class 1 or 2; here {symbol} = {ratio} exceeds {most}.",
        symbol=ratio.symbol,
        ratio=ratio,
        most=most,
    )
