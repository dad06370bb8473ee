"""The rules on stresses in service, in the section and in the links."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.profile import NTP
from ...checks.concrete.service import control, stress_limits
from ...checks.concrete.service.analysis import OF_SECTION, effective_depth, short_term_ratio
from ...checks.concrete.service.formation import tensile_strength
from ...checks.concrete.shear.strengths import Mix
from ...checks.concrete.shear.webs import Web, unlinked_resistance
from ...checks.concrete.strengths import Materials
from ...checks.source import Basis
from ...checks.term import Term, given, measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.geometry.vectors import indices_by
from ..detailing.beam import Beam
from ..finding import Blocked, Finding
from ..vocabulary import CONCRETE, EXPOSURE, STEEL
from .actions import State, line_forces, require
from .pack import NO_SERVICE_FORCES, pack
from .service_cracks import BIAXIAL, upper_bound
from .service_cuts import Cut, Served, Service, in_service
from .service_inputs import AGEING_KEYS, CREEP, ageings, over, worst_of

Limit = Callable[[Calculation, stress_limits.Stressed, Term, Materials], Verdict]


def _most_stressed(service: Service, cut: Cut, n: Term, limit: Limit, *, in_steel: bool) -> Finding:
    strength = tensile_strength(cut.materials.concrete, cut.materials.profile).value
    cracked = np.fmax(service.peak_tension(cut), cut.tension) > strength
    if (cracked & cut.skew).any():
        return cut.finding(Verdict(Status.NOT_VERIFIED, BIAXIAL), int((cracked & cut.skew).argmax()))
    planes = np.array(cut.shape.whole_stresses(n.value, cut.M, cut.N))
    if cracked.any():
        planes[:, cracked] = cut.shape.cracked_stresses(n.value, cut.M[cracked], cut.N[cracked])
    at_bars = planes[0] + (planes[1] - planes[0]) * max(cut.shape.depths, default=cut.shape.h) / cut.shape.h
    row = int(np.round(-at_bars if in_steel else planes.max(axis=0) + cut.lateral, 6).argmax())
    lateral = (
        given("σ_c,z", cut.lateral[row], "MPa", Text("from bending about the other axis")) if cut.lateral[row] else None
    )
    case = stress_limits.Stressed(cut.shape, *cut.terms(row), bool(cracked[row]), lateral)
    if cracked[row] and cut.shape.bottom is None:
        return cut.finding(Verdict(Status.FAIL, Text("The load cracks a face that has no bars.")), row)
    return cut.finding(limit(Calculation(), case, n, cut.materials), row)


def _limited(
    service: Service, state: State, limit: Limit, *, in_steel: bool = False, lasting: bool = False
) -> Finding | None:
    """Characteristic stresses are the worse of those before and after creep."""

    def check(materials: Materials) -> Finding | None:
        def under(n: Term) -> Finding | None:
            return service.governing(
                state, materials, lambda cut: _most_stressed(service, cut, n, limit, in_steel=in_steel)
            )

        at_once = None if lasting else under(short_term_ratio(materials.concrete))
        return over(ageings(service.member, materials), lambda ageing: worst_of([under(ageing.n), at_once]), CREEP.name)

    return service.judged(check)


@pack.rule(
    "stress-limits",
    title=Text("Stresses in service"),
    explains=Text(
        "Under the characteristic forces the bars stay below 0.8 fyk (profile kz: below fyk, with a warning above "
        "0.8 fyk). It warns where the concrete passes 0.6 fck in XD, XF or XS, or where its quasi-permanent stress "
        "makes creep non-linear."
    ),
    source=stress_limits.SOURCE,
    basis=Basis.RECALLED,
    needs=(CONCRETE, STEEL, EXPOSURE, *AGEING_KEYS),
    calculator=stress_limits.stress_limits,
)
def stresses_in_service(member: Served) -> Iterator[Finding | Blocked | None]:
    service, profile, exposure = in_service(member), member.profile, member.inputs.get(EXPOSURE)
    lasting = service.lasting
    peak: State = "characteristic" if service.forces("characteristic") else lasting

    def creeping(calc: Calculation, case: stress_limits.Stressed, n: Term, materials: Materials) -> Verdict:
        return stress_limits.creep_stress(calc, case, n, stress_limits.creep_strength(materials.concrete, profile))

    def yielding(calc: Calculation, case: stress_limits.Stressed, n: Term, materials: Materials) -> Verdict:
        return stress_limits.steel_stress(calc, case, n, materials.steel, profile)

    def splitting(calc: Calculation, case: stress_limits.Stressed, n: Term, materials: Materials) -> Verdict:
        return stress_limits.splitting_stress(calc, case, n, materials.concrete)

    creep = upper_bound(service, _limited(service, lasting, creeping, lasting=True))
    steel = _limited(service, peak, yielding, in_steel=True)
    if peak != "characteristic":
        # The characteristic forces are no smaller, so what fails now would fail then.
        yield from (each for each in (creep, steel) if each and each.verdict.status in (Status.FAIL, Status.WARN))
        yield Blocked(NO_SERVICE_FORCES, Text("Its stresses wait for characteristic forces."), ("forces",))
        return
    yield from (creep, steel)
    if exposure is None or stress_limits.is_aggressive(exposure):
        split = _limited(service, peak, splitting)
        if split and exposure is None and split.verdict.status is not Status.PASS:
            split = replace(
                split, verdict=split.verdict.unverified(Text("No exposure is given."), missing=(EXPOSURE.name,))
            )
        yield split


@pack.rule(
    "crack-shear-links",
    title=Text("Spacing of links against inclined cracks"),
    explains=Text(
        "Links are at most 300 mm apart, and closer as the quasi-permanent shear passes three times the concrete's "
        "resistance. A web that the shear does not crack passes at any spacing."
    ),
    source=NTP.clause("8.1.5.1"),
    needs=(CONCRETE,),
    profile="kz",
    calculator=control.crack_shear_links,
)
def crack_shear_links(beam: Beam) -> Finding | None:
    service = in_service(beam)
    forces, links = require(line_forces(beam, service.lasting)), beam.linear.links

    def check(materials: Materials) -> Iterator[Finding]:
        for span in beam.spans():
            gaps = span.gaps[span.gaps.between_links]
            rows = np.flatnonzero((forces.x > span.span.start - span.depth) & (forces.x < span.span.end + span.depth))
            if not len(gaps) or not forces.Vz[rows].any():
                continue
            gap_of = np.minimum(np.searchsorted(gaps.end, forces.x[rows]), len(gaps) - 1)
            areas = np.minimum(links.shear_legs.area[gaps.before], links.shear_legs.area[gaps.after])
            for alike in indices_by((np.round(gaps.length) * 10_000 + np.round(areas)).astype(int)[gap_of]).values():
                at = alike[np.abs(forces.Vz[rows[alike]]).argmax()]
                row, gap, calc = int(rows[at]), int(gap_of[at]), Calculation()
                shape = service.shape_at((gaps.start[gap] + gaps.end[gap]) / 2, materials, hogging=forces.My[row] < 0)
                shape = shape.flipped if shape.top and (forces.My[row] < 0 or not shape.bottom) else shape
                web = Web(given("b_w", shape.web, "mm", OF_SECTION), effective_depth(shape))
                A_sl = given("A_sl", shape.bottom.area if shape.bottom else 0, "mm²", OF_SECTION)
                verdict = control.crack_shear_links(
                    calc,
                    V=forces.term("Vz", row, "V", np.sign(forces.Vz[row])),
                    V_Rd_c=unlinked_resistance(calc, web, A_sl, Mix.of(materials)),
                    A_sw=measured("A_sw", areas[gap], "mm²"),
                    s=measured("s", gaps.length[gap]),
                    b_w=web.b_w,
                    d=web.d,
                )
                bars = links.bars_of(np.array([gaps.before[gap], gaps.after[gap]]))
                yield beam.along(verdict, forces.where(row), gaps.start[gap], gaps.end[gap], bars)

    return upper_bound(service, service.judged(lambda materials: worst_of(check(materials))))
