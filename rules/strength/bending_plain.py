"""Members of plain concrete under forces. A plate is taken as strips a metre wide."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.bending import plain
from ...checks.concrete.bending.plain import PlainLoad, PlainSection
from ...checks.concrete.bending.screening import undominated
from ...checks.concrete.materials import WEAKEST_STEEL, Concrete
from ...checks.concrete.profile import NTP, clause
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.source import Basis
from ...checks.term import Quantity, given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, bounded
from ...ifc_bridge.cage.lines.linear import Linear
from ...ifc_bridge.cage.plates.plate import Plate
from ...ifc_bridge.geometry.vectors import Flags, Floats, Ints
from ...ifc_bridge.structure import Kind
from ..detailing.construction import CONSTRUCTION
from ..detailing.member_limits import EFFECTIVE_LENGTH
from ..detailing.subjects import ConcreteMember, bound_materials
from ..finding import Finding, Spot
from ..vocabulary import CONCRETE, GAMMA_C
from .actions import LineForces, PlateForces, line_forces, plate_forces, require
from .bending_keys import BRACED, DETERMINATE, END_RESTRAINT, LONG_TERM_SHARE, UNCRACKED
from .bending_walls import clear_heights
from .pack import pack

_KEYS = (CONSTRUCTION, CONCRETE, GAMMA_C)
_STRUT_KEYS = (*_KEYS, EFFECTIVE_LENGTH, END_RESTRAINT, BRACED, LONG_TERM_SHARE, DETERMINATE)
_LENGTH_FACTORS = {"pinned": 1.0, "fixed-pinned": 0.8, "fixed": 0.8, "cantilever": 2.0}
_PER_METRE = Text("The forces and resistances are those of a strip a metre wide.")


@frozen
class Plane:
    """Rows of forces in one plane of bending, on a rectangle of depth `h`. All but N_c are sizes."""

    member: ConcreteMember
    forces: LineForces | PlateForces
    rows: Ints
    b: float
    h: float
    H: float
    N_c: Floats
    M: Floats
    M_b: Floats
    V: Floats

    def term(self, name: str, row: int, symbol: str, unit: str) -> Quantity:
        return given(symbol, getattr(self, name)[row], unit, self.forces.origin(row))

    @property
    def eccentricities(self) -> Floats:
        return np.c_[self.M, self.M_b] / np.maximum(self.N_c, 1e-9)[:, None] * 1000

    @property
    def in_compression(self) -> Flags:
        """A member with a small force far outside its section is rather in bending."""
        return (self.N_c > 0) & (self.eccentricities[:, 0] < self.h / 2)

    def worst(self, among: Flags, values: Floats, check: Callable[[PlainSection, int], Verdict]) -> Iterator[Finding]:
        """Judges the rows that no other exceeds in all `values`."""
        member, rows = self.member, self.rows[among[self.rows]]
        sizes = measured("b", self.b), measured("h", self.h)
        found = []
        for row in rows[undominated(values[rows])].tolist():

            def with_concrete(concrete: Concrete, *_: object, row: int = row) -> Verdict:
                return check(PlainSection(concrete, member.profile, *sizes, member.inputs.term(GAMMA_C, "γc")), row)

            found.append((bound_materials(member.inputs.get(CONCRETE), WEAKEST_STEEL, with_concrete), row))
        if found:
            (verdict, row), forces = max(found, key=lambda each: each[0].gravity), self.forces
            if isinstance(forces, PlateForces):
                yield Finding(verdict.noting(_PER_METRE), forces.where(row), spot=Spot(forces.point[row], 1500.0))
            else:
                yield Finding(verdict, forces.where(row), spot=Spot(member.form.frame.world(forces.x[[row]]), 1500.0))

    def over_loads(self, row: int, check: Callable[[PlainLoad], Verdict]) -> Verdict:
        """Bounds the effective length, the lasting share and the static system."""
        inputs, H = self.member.inputs, measured("H", self.H)
        restraint, share = inputs.get(END_RESTRAINT), inputs.term(LONG_TERM_SHARE, "k_l")
        known = restraint == "cantilever" or (restraint and inputs.get(BRACED))
        factors = [_LENGTH_FACTORS[restraint]] if restraint and known else [0.8, 2.0]
        stated = inputs.term(EFFECTIVE_LENGTH, "l_0")
        lengths = [stated] if stated else [Quantity("l_0", f * H, "mm", source=NTP.table("7.1")) for f in factors]
        shares = [share] if share else [given("k_l", each, "", Text("a bound, as none is given")) for each in (0, 1)]
        systems = [False, True] if (system := inputs.get(DETERMINATE)) is None else [system]
        N_c, M = self.term("N_c", row, "N_c", "kN"), self.term("M", row, "M_Ed", "kNm")
        best, worst = (check(PlainLoad(N_c, lengths[end], M, H, shares[end], systems[end])) for end in (0, -1))
        unknown = zip((EFFECTIVE_LENGTH, LONG_TERM_SHARE, DETERMINATE), (lengths, shares, systems), strict=True)
        missing = [key.name for key, values in unknown if len(values) > 1]
        return bounded(best, worst, missing=missing if best.gravity != worst.gravity else [])


def planes_of(member: ConcreteMember) -> Iterator[Plane]:
    if member.construction != "plain":
        return
    size = member.form.size
    if member.form.linear:
        line, linear = require(line_forces(member)), Linear(member.cage, member.index)
        outline = linear.outline(0.0) if linear.prismatic else None
        if outline is None or outline.area < 0.97 * size[1] * size[2]:
            raise Unverifiable(Text("The rules for plain concrete cover only a rectangle of one size throughout."))
        if line.T.any():
            raise Unverifiable(Text("The rules for plain concrete do not cover torsion."))
        M, V = np.abs([line.Mz, line.My]), np.hypot(line.Vy, line.Vz)
        for (span, rows), t in product(clear_heights(member, line.x), (0, 1)):
            yield Plane(member, line, rows, size[2 - t], size[1 + t], span.end - span.start, -line.N, M[t], M[1 - t], V)
        return
    forces, plate = require(plate_forces(member)), Plate(member.member, member.form)
    if not (plate.plane and plate.solid):
        raise Unverifiable(Text("The rules for plain concrete cover only a plane and solid plate."))
    wall, local = member.member.kind is Kind.WALL, member.form.frame.local(forces.point)
    V, nothing = np.hypot(np.hypot(forces.vx, forces.vy), forces.nxy), 0 * forces.mx
    for way, (n, m) in enumerate(((forces.nx, forces.mx), (forces.ny, forces.my))):
        heights = [(s.end - s.start, rows) for s, rows in clear_heights(member, local[:, 1])] if wall else []
        for H, rows in heights or [(size[way], np.arange(len(forces)))]:
            yield Plane(
                member, forces, rows, 1000, plate.least_thickness, H, -n, np.abs(m) + np.abs(forces.mxy), nothing, V
            )


@pack.rule(
    "plain-compression",
    title=Text("Plain concrete in compression"),
    explains=Text(
        "A rectangle of plain concrete carries fcd,pl on the area that is centred on the load, with the accidental "
        "eccentricity and the magnifier for slenderness. An effective length that is not given lies between 0.8 and 2 "
        "clear heights. Bars are not counted."
    ),
    source=NTP.clause("7.1.3"),
    needs=_STRUT_KEYS,
    calculator=plain.compression,
)
def plain_compression(member: ConcreteMember) -> Iterator[Finding]:
    for plane in planes_of(member):

        def check(section: PlainSection, row: int, plane: Plane = plane) -> Verdict:
            M_b = plane.term("M_b", row, "M_b", "kNm")
            return plane.over_loads(
                row, lambda load: plain.compression(Calculation(), section=section, load=load, M_b=M_b)
            )

        inside = plane.in_compression & (plane.eccentricities[:, 1] < plane.b / 2)
        yield from plane.worst(inside, np.c_[plane.N_c, plane.eccentricities], check)


@pack.rule(
    "plain-uncracked",
    title=Text("Plain concrete that must not crack"),
    explains=Text(
        "Where the load lies outside the section, or cracks are barred, the stretched face stays within fctd,pl."
    ),
    source=NTP.clause("(7.17), (7.18)"),
    needs=(*_STRUT_KEYS, UNCRACKED),
    calculator=plain.uncracked,
)
def plain_uncracked(member: ConcreteMember) -> Iterator[Finding]:
    for plane in planes_of(member):
        # A moment in the other plane stretches the same corner.
        plane = (
            replace(plane, M=plane.M + plane.M_b * plane.h / plane.b, M_b=0 * plane.M_b) if plane.M_b.any() else plane
        )

        def check(section: PlainSection, row: int, plane: Plane = plane) -> Verdict:
            return plane.over_loads(row, lambda load: plain.uncracked(Calculation(), section=section, load=load))

        concerned = (plane.N_c > 0) & (~plane.in_compression | bool(member.inputs.get(UNCRACKED)))
        yield from plane.worst(concerned, np.c_[plane.N_c, plane.eccentricities], check)


@pack.rule(
    "plain-wall",
    title=Text("Slender walls and columns of plain concrete"),
    explains=Text(
        "A wall or column cast in place, with l_0/i above 14, carries Φ·fcd,pl on its whole section. For a wall that "
        "is held at its sides, give the effective length; `ifcrete calc plain-wall` works it out."
    ),
    source=clause(en="12.6.5.2", ntp="(7.27)-(7.29)"),
    needs=_STRUT_KEYS,
    calculator=plain.wall,
)
def plain_wall(member: ConcreteMember) -> Iterator[Finding]:
    for plane in planes_of(member):
        longest = member.inputs.get(EFFECTIVE_LENGTH) or 2 * plane.H
        if member.member.kind in (Kind.WALL, Kind.COLUMN) and not member.cage.precast[member.index]:

            def check(section: PlainSection, row: int, plane: Plane = plane) -> Verdict:
                H = measured("H", plane.H)
                return plane.over_loads(
                    row,
                    lambda load: plain.wall(
                        Calculation(), section=section, N_c=load.N_c, H=H, M_Ed=load.M_Ed, l_0=load.l_0
                    ),
                )

            slender = plane.in_compression & (longest / plane.h * 12**0.5 > 14)
            yield from plane.worst(slender, np.c_[plane.N_c, plane.eccentricities[:, 0]], check)


@pack.rule(
    "plain-compression-table",
    title=Text("Plain concrete in compression, by the table"),
    explains=Text(
        "The short method for classes up to C16/20, within the limits of its table. It is an alternative to "
        "plain-compression, so it warns at most, and is silent outside the table."
    ),
    source=NTP.clause("(7.30)-(7.32)"),
    needs=_STRUT_KEYS,
    calculator=plain.compression_by_table,
)
def plain_compression_table(member: ConcreteMember) -> Iterator[Finding]:
    for plane in planes_of(member):

        def check(section: PlainSection, row: int, plane: Plane = plane) -> Verdict:
            verdict = plane.over_loads(
                row, lambda load: plain.compression_by_table(Calculation(), section=section, load=load)
            )
            return verdict.at_most(Status.WARN, Text("The check plain-compression decides."))

        with suppress(Unverifiable):
            yield from plane.worst(
                plane.in_compression & (plane.M_b == 0), np.c_[plane.N_c, plane.eccentricities], check
            )


@pack.rule(
    "plain-principal-stress",
    title=Text("Plain concrete under shear"),
    explains=Text("The principal stresses at the centroid, each over its design strength, add up to 1 at most."),
    source=NTP.clause("(7.25), (7.26)"),
    needs=_KEYS,
    calculator=plain.principal_stress,
)
def plain_principal_stress(member: ConcreteMember) -> Iterator[Finding]:
    for plane, sign in product(planes_of(member), (-1, 1)):

        def check(section: PlainSection, row: int, plane: Plane = plane) -> Verdict:
            V, N_c = plane.term("V", row, "V_Ed", "kN"), plane.term("N_c", row, "N_c", "kN")
            return plain.principal_stress(Calculation(), section=section, V_Ed=V, N_c=N_c)

        yield from plane.worst(plane.V > 0, np.c_[plane.V, sign * plane.N_c], check)


@pack.rule(
    "plain-bending",
    title=Text("Plain concrete in bending"),
    explains=Text(
        "Without compression, the elastic stress stays within fctd,pl. Plain concrete may be bent only where its "
        "failure endangers neither people nor equipment."
    ),
    source=NTP.clause("(7.33)"),
    basis=Basis.GUESSED,
    needs=_KEYS,
    calculator=plain.bending,
)
def plain_bending(member: ConcreteMember) -> Iterator[Finding]:
    for plane in planes_of(member):

        def check(section: PlainSection, row: int, plane: Plane = plane) -> Verdict:
            calc, M = Calculation(), plane.term("M", row, "M_Ed", "kNm")
            if plane.M_b[row]:
                M = calc.step("M_eq", M + plane.term("M_b", row, "M_b", "kNm") * section.h / section.b, "kNm")
            N_t = given("N_t", -plane.N_c[row], "kN", plane.forces.origin(row))
            return plain.bending(calc, section=section, M_Ed=M, N_t=N_t)

        bent = (plane.N_c < 0) | ((plane.N_c == 0) & (plane.M > 0))
        yield from plane.worst(bent, np.c_[plane.M, plane.M_b, -plane.N_c], check)
