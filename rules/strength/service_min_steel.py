"""The minimum steel that keeps a first crack from opening wide, under load or under restraint."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.service import control
from ...checks.concrete.service.analysis import NO_FORCE, OF_SECTION, depth_of, effective_depth
from ...checks.concrete.service.formation import tensile_strength
from ...checks.concrete.service.shape import Shape
from ...checks.concrete.strengths import Materials
from ...checks.errors import Unverifiable
from ...checks.term import Term, given
from ...checks.text import Text
from ...checks.verdict import Status, Verdict, governing
from ...ifc_bridge.cage.cuts.service_shapes import strip_shapes
from ..detailing.plates import PlateMember
from ..finding import Finding
from ..vocabulary import CONCRETE, STEEL
from .pack import pack
from .service_cuts import Cut, Served, Service, in_service
from .service_inputs import CRACKING_STRENGTH, RESTRAINED, over, width_limits, worst_of

_IN_TENSION = Text("of the part of the section that is in tension just before it cracks")
# A part of the tension zone that is this much wider than the web is a flange.
_FLANGE = 1.5


def zone_of(shape: Shape, N: Term = NO_FORCE, fct_eff: Term | None = None, *, restraint: bool = False) -> control.Zone:
    """The web, with its share of the axial force."""
    share = shape.web * shape.h / shape.gross[0]
    own = N if abs(share - 1) < 1e-3 or not N.value else given("N_web", N.value * share, "kN", Text("the web's share"))
    return control.Zone(given("b", shape.web, "mm", OF_SECTION), depth_of(shape), own, restraint, fct_eff)


def under_load(cut: Cut, row: int, fct_eff: Term | None) -> Verdict:
    shape, materials, (_, N) = cut.shape, cut.materials, cut.terms(row)
    common = {"concrete": materials.concrete, "steel": materials.steel, "profile": materials.profile}
    fct = (fct_eff or materials.concrete.fctm).value
    mean = 1e3 * N.value / shape.gross[0]
    axis = max(shape.h - (shape.h - shape.centroid) * fct / max(fct + mean, 1e-6), 0)
    steel = sum(area for depth, area in zip(shape.depths, shape.areas, strict=True) if depth >= min(axis, shape.h / 2))
    zone, A_s = zone_of(shape, N, fct_eff), given("A_s", steel, "mm²", _IN_TENSION)
    if len(shape.levels) > 2:
        A_ct = min(shape.web * (shape.h - axis), shape.gross[0] - shape.above(axis)[0])
        zone = control.Zone(zone.b, zone.h, zone.N, False, fct_eff, given("A_ct", A_ct, "mm²", _IN_TENSION))
    calc = Calculation()
    web = control.crack_min_steel(calc, zone=zone, As=A_s, **common)
    if shape.with_slab or shape.widths[-1] < _FLANGE * shape.web:
        return web
    thick = shape.h - max(
        level for level, b in zip(shape.levels[1:], shape.widths, strict=True) if b < _FLANGE * shape.web
    )
    outstand = shape.widths[-1] - shape.web
    force = outstand * thick * fct * max(1 - thick / 2 / (shape.h - axis), 0) / 1000
    sizes = given("h_f", thick, "mm", OF_SECTION), given("b_f", outstand, "mm", OF_SECTION)
    flange = control.Zone(*sizes, fct_eff=fct_eff, F_cr=given("F_cr", force, "kN", _IN_TENSION))
    left = given(
        "A_s,f", max(steel - (web.demand or 0), 0), "mm²", Text("the steel in tension, less what the web needs")
    )
    return governing([web, control.crack_min_steel(Calculation(), zone=flange, As=left, **common)])


def min_steel_finding(service: Service, materials: Materials) -> Finding | None:
    """Where the load cracks a face; and where none cracks, at the face that is most stretched."""
    fct_eff, strength = (
        service.member.inputs.term(CRACKING_STRENGTH, "fct,eff"),
        tensile_strength(materials.concrete, materials.profile),
    )
    cuts = [cut for state in ("characteristic", "quasi-permanent") for cut in service.cuts(state, materials)]
    cracked = [(cut, np.flatnonzero(cut.tension > strength.value)) for cut in cuts]
    chosen = {
        (cut.shape, cut.N[row]): (cut, row)
        for cut, rows in cracked
        if len(rows)
        for row in [int(rows[cut.N[rows].argmin()])]
    }
    cases = list(chosen.values())
    if not cases and cuts:
        cut = max(cuts, key=lambda each: round(each.tension.max(), 4))
        cases = [(cut, int(cut.tension.argmax()))] if cut.tension.max() > 0.1 else []
    return worst_of(service.with_remedy(cut, row, under_load(cut, row, fct_eff)) for cut, row in cases)


def _whole_sections(service: Service, materials: Materials) -> Iterator[tuple[Shape, Text | None]]:
    """The middle of a beam or column; of a plate, its usual strip each way, but only the level one of a wall."""
    member = service.member
    if not isinstance(member, PlateMember):
        yield service.shape_at(0.0, materials), None
        return
    for axis, along in enumerate(member.layers.axes):
        if abs((along @ member.form.frame.axes[:2])[2]) < 0.7:
            shapes, shape_of = strip_shapes(
                member.cage, member.index, member.layers, along, member.field.points, materials
            )
            if (shape := shapes[np.bincount(shape_of).argmax()]) is None:
                raise Unverifiable(Text("Too little of it lies clear of other members to measure its meshes."))
            yield shape, Text("direction {n} of its mesh", n=axis + 1)


def _under_restraint(service: Service, shape: Shape, materials: Materials, w_lim: Term) -> Verdict:
    """The bars' size sets the stress at which the first crack stays narrow."""
    calc, face = Calculation(), shape.bottom or shape.top
    zone = zone_of(shape, fct_eff=service.member.inputs.term(CRACKING_STRENGTH, "fct,eff"), restraint=True)
    zone = control.Zone(given("b", shape.gross[0] / shape.h, "mm", OF_SECTION), zone.h, NO_FORCE, True, zone.fct_eff)
    common = {"concrete": materials.concrete, "steel": materials.steel, "profile": materials.profile}
    A_s = given("A_s", shape.steel[0], "mm²", OF_SECTION)
    minimum = control.crack_min_steel(calc, zone=zone, As=A_s, **common)
    if minimum.status is not Status.PASS or face is None:
        return minimum
    sigma_s = calc.step(
        "σ_s", given("A_s,min", minimum.demand or 0, "mm²", Text("at fyk")) * materials.steel.fyk / A_s, "MPa"
    )
    d, phi = effective_depth(shape if shape.bottom else shape.flipped), given("φ", face.diameter, "mm", OF_SECTION)
    narrow = control.bar_rules(calc, zone=zone, d=d, phi=phi, s=None, sigma_s=sigma_s, w_lim=w_lim, **common)
    return minimum.noting(narrow.message) if narrow.status is Status.PASS else narrow


@pack.rule(
    "crack-min-steel",
    title=Text("Minimum steel for crack control"),
    explains=Text(
        "The bars in the tension zone carry, without yielding, the force that the concrete drops when it cracks. It is "
        "checked where the service forces crack a face, or else where they stretch it most. A member marked as "
        "restrained is checked in pure tension, even without forces, and its bars must be thin enough for that stress."
    ),
    source=control.MINIMUM,
    needs=(CONCRETE, STEEL, RESTRAINED, CRACKING_STRENGTH),
    calculator=control.crack_min_steel,
)
def crack_min_steel(member: Served) -> Iterator[Finding | None]:
    if member.inputs.get(RESTRAINED):
        whole, limits = Service(member), width_limits(member, Calculation())

        def restrained(materials: Materials, w_lim: Term) -> Finding | None:
            sections = _whole_sections(whole, materials)
            return worst_of(
                Finding(_under_restraint(whole, shape, materials, w_lim), where) for shape, where in sections
            )

        yield whole.judged(lambda materials: over(limits, lambda w_lim: restrained(materials, w_lim), "exposure"))
    service = in_service(member)
    _ = service.lasting
    yield service.judged(lambda materials: min_steel_finding(service, materials))
