"""What a member resists in shear, for the result that states its capacities when it has no forces."""

from __future__ import annotations

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.materials import WEAKEST_CONCRETE, WEAKEST_STEEL
from ...checks.concrete.shear import webs
from ...checks.concrete.shear.strengths import Mix, concrete_resistance
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.cuts.shear_webs import Web
from ...ifc_bridge.geometry.vectors import Ints
from ..detailing.beam import Beam
from ..detailing.linear import LinearMember
from ..detailing.plates import PlateMember
from ..detailing.subjects import ConcreteMember
from ..finding import Blocked
from ..vocabulary import CONCRETE, FYD, GAMMA_C
from .shear_sections import links_at, spans_of, web_of

_IF_ANCHORED = Text("The shear resistance without links presumes that the tension bars are anchored.")


def shear_capacity(member: ConcreteMember) -> Verdict | None:
    """V_Rd of the weakest zone, in kN, or in kN/m for a plate. Unknown materials are taken at their weakest."""
    try:
        if isinstance(member, LinearMember):
            return _of_linear(member)
        return _of_plate(member) if isinstance(member, PlateMember) else None
    except (Blocked, Unverifiable):
        return None


def _weakest_materials(member: ConcreteMember, bars: Ints) -> Materials:
    inputs = member.inputs
    steel = min((each or WEAKEST_STEEL for each in member.steels(bars) or [None]), key=lambda each: each.strength)
    concrete = inputs.get(CONCRETE) or WEAKEST_CONCRETE
    return Materials(concrete, steel, member.profile, inputs.term(GAMMA_C, "γc"), inputs.term(FYD, "fyd"))


def _of_linear(member: LinearMember) -> Verdict | None:
    """A beam's along z; a column's across its thinner side."""
    spans = spans_of(member)
    if not spans or (isinstance(member, Beam) and member.deep):
        return None
    way = "z" if isinstance(member, Beam) or member.form.size[2] <= member.form.size[1] + 1 else "y"
    materials = _weakest_materials(member, member.linear.links.links.bar)
    found = [web_of(member, span, way) for span, _ in spans]
    # Of like spans, only the one with the sparsest links is worked out.
    alike = {(round(w.usual.b_w), round(w.usual.d)): w for w in sorted(found, key=lambda web: -web.weakest[1])}
    return min(
        (_of_web(member, web, materials) for web in alike.values()), key=lambda each: round(each.capacity or 0, 3)
    )


def _of_web(member: LinearMember, web: Web, materials: Materials) -> Verdict:
    shape, (x, density) = web.usual, web.weakest
    if not member.linear.prismatic:
        stations = np.linspace(web.span.start + shape.d / 2, web.span.end - shape.d / 2, 3)
        shape = min(web.shapes(stations, np.zeros(3, dtype=bool)), key=lambda each: round(each.b_w * each.d, -2))
    sizes = webs.Web(measured("b_w", shape.b_w), measured("d", shape.d))
    A_sl = measured("A_sl", shape.section.bars.area[shape.rows].sum(), "mm²")
    plain = webs.without_links(Calculation(), V_Ed=None, web=sizes, A_sl=A_sl, mix=Mix.of(materials))
    if density:
        links = links_at(member, web, x, density)
        linked = webs.with_links(Calculation(), V_Ed=None, web=sizes, links=links, materials=materials)
        if (linked.capacity or 0) >= (plain.capacity or 0):
            return linked
    return plain.noting(_IF_ANCHORED)


def _of_plate(member: PlateMember) -> Verdict | None:
    meshes = [layer for layer in member.layers if layer.coverage > 0.5]
    if not meshes:
        return None
    lower, upper = member.plate.usual_faces
    depths = [max(layer.level - lower, upper - layer.level) for layer in meshes]
    d, layer = min(zip(depths, meshes, strict=True), key=lambda pair: round(pair[0] ** 2 * pair[1].usual_steel, -2))
    calc, mix = Calculation(), Mix.of(_weakest_materials(member, np.zeros(0, dtype=int)))
    depth, steel = measured("d", d), measured("a_sl", layer.usual_steel, "mm²/m")
    V_Rd = calc.step("V_Rd,c", concrete_resistance(calc, mix, d=depth, rho=steel / (1000 * depth)) * depth, "kN/m")
    calc.note(_IF_ANCHORED)
    says = Text("Without links it resists a shear of {V_Rd} kN/m.", V_Rd=V_Rd)
    return calc.conclude(Status.NOT_VERIFIED, says, capacity=V_Rd)
