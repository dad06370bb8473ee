"""The rules on cracking."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete.service import control, formation, widths
from ...checks.concrete.service.analysis import OF_SECTION, effective_depth, stresses
from ...checks.concrete.service.deflection import Ageing
from ...checks.concrete.strengths import Materials
from ...checks.term import Term, given
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ..detailing.subjects import ConcreteMember
from ..finding import Finding
from ..vocabulary import CONCRETE, EXPOSURE, STEEL
from .actions import line_forces, plate_forces
from .pack import pack
from .service_cuts import Cut, Served, Service, in_service
from .service_inputs import AGEING_KEYS, CRACK_LIMIT, CREEP, ageings, over, width_limits, worst_of
from .service_min_steel import min_steel_finding, zone_of

BIAXIAL = Text("It is cracked and bent about both axes, which the method does not cover.")
_ONLY_PEAKS = Text("That is under characteristic forces, as no quasi-permanent ones are given.")
_NO_PEAKS = Text("But it may never crack: no characteristic forces are given at that place.")


def upper_bound(service: Service, finding: Finding | None) -> Finding | None:
    """Characteristic forces are no smaller than quasi-permanent ones, so they can prove a pass and nothing else."""
    if finding is None or service.lasting == "quasi-permanent":
        return finding
    if finding.verdict.status is Status.PASS:
        return replace(finding, verdict=finding.verdict.noting(_ONLY_PEAKS))
    return replace(finding, verdict=finding.verdict.unverified(_ONLY_PEAKS, missing=("forces",)))


@pack.rule(
    "crack-formation",
    title=Text("Whether the load cracks the member"),
    explains=Text(
        "States the cracking moment of the section that is nearest to cracking, under the characteristic forces. "
        "Cracking is no failure; an uncracked section needs no check of width for load."
    ),
    source=formation.SOURCE,
    needs=(CONCRETE,),
    calculator=formation.crack_formation,
)
def crack_formation(member: Served) -> Finding | None:
    service = in_service(member)
    _ = service.lasting

    def check(materials: Materials) -> Finding | None:
        cuts = service.cuts("characteristic", materials)
        if not cuts:
            cuts = service.cuts("quasi-permanent", materials)
            cuts = [
                cut
                for cut in cuts
                if cut.tension.max() > formation.tensile_strength(materials.concrete, member.profile).value
            ]
        if not cuts:
            return None
        cut = max(cuts, key=lambda each: round(each.tension.max(), 4))
        row = int(np.round(cut.tension, 4).argmax())
        if cut.skew[row]:
            return None
        verdict = formation.formation(Calculation(), cut.shape, materials.concrete, member.profile, *cut.terms(row))
        return cut.finding(verdict, row)

    return service.judged(check)


def _most_stretched(cut: Cut, n: float, among: np.ndarray) -> set[int]:
    """The rows with the greatest strain at the bars, and at the face."""
    top, bottom = cut.shape.cracked_stresses(n, cut.M[among], cut.N[among])
    at_bars = top + (bottom - top) * effective_depth(cut.shape).value / cut.shape.h
    return {int(among[np.round(each, 6).argmin()]) for each in (at_bars, bottom)}


def widest_crack(service: Service, cut: Cut, ageing: Ageing, w_lim: Term) -> Finding | None:
    materials, peak = cut.materials, service.peak_tension(cut)
    case = widths.Cracking(materials.concrete, materials.steel, materials.profile, w_lim)
    strength = formation.tensile_strength(materials.concrete, materials.profile).value
    cracked = np.fmax(peak, cut.tension) > strength
    may_crack = cracked | (np.isnan(peak) & (cut.tension > 0))
    rows = {int(np.round(np.fmax(peak, cut.tension), 4).argmax())}
    for among in (cracked & ~cut.skew, may_crack & ~cut.skew):
        rows |= _most_stretched(cut, ageing.n.value, np.flatnonzero(among)) if among.any() else set()
    rows |= set(np.flatnonzero(may_crack & cut.skew)[:1].tolist())

    def judge(row: int) -> Finding:
        if cut.skew[row] and may_crack[row]:
            return cut.finding(Verdict(Status.NOT_VERIFIED, BIAXIAL), row)
        origin = Text("of the uncracked section under the characteristic forces")
        sigma_ct = None if np.isnan(peak[row]) else given("σ_ct", peak[row], "MPa", origin)
        verdict = widths.width_at_bottom(Calculation(), cut.shape, case, ageing.n, *cut.terms(row), sigma_ct)
        if verdict.status is Status.FAIL and not cracked[row]:
            verdict = verdict.unverified(_NO_PEAKS, missing=("forces",))
        return service.with_remedy(cut, row, verdict)

    return worst_of(map(judge, sorted(rows)))


@pack.rule(
    "crack-width",
    title=Text("Width of cracks"),
    explains=Text(
        "Under the quasi-permanent forces, cracks are at most 0.4 mm wide in X0 and XC1 and 0.3 mm elsewhere. A "
        "section that the characteristic forces leave uncracked passes. Slabs and walls are checked along each "
        "direction of their bars, with the twisting moment added."
    ),
    source=widths.SOURCE,
    needs=(CONCRETE, STEEL, EXPOSURE, CRACK_LIMIT, *AGEING_KEYS),
    calculator=widths.crack_width,
)
def crack_width(member: ConcreteMember) -> Finding | Verdict | None:
    if not isinstance(member, Served):
        states = ("characteristic", "quasi-permanent")
        loaded = any(line_forces(member, state) or plate_forces(member, state) for state in states)
        uncovered = Text(
            "Footings, and members that are not of ordinary reinforced concrete, are not checked in service."
        )
        return Verdict(Status.NOT_VERIFIED, uncovered) if loaded else None
    service, calc = in_service(member), Calculation()
    state, limits = service.lasting, width_limits(member, calc)

    def check(materials: Materials) -> Finding | None:
        creeping = ageings(member, materials)

        def under(w_lim: Term) -> Finding | None:
            return over(
                creeping,
                lambda ageing: service.governing(
                    state, materials, lambda cut: widest_crack(service, cut, ageing, w_lim)
                ),
                CREEP.name,
            )

        return over(limits, under, EXPOSURE.name)

    finding = upper_bound(service, service.judged(check))
    return finding and replace(finding, verdict=finding.verdict.noting(*calc.notes))


@pack.rule(
    "crack-bar-rules",
    title=Text("Crack control by bar size or spacing"),
    explains=Text(
        "A shortcut that never fails: cracks need no calculation if the minimum steel is there and the bars are thin "
        "or close enough for their stress. Where it does not hold, crack-width decides and this rule gives no result."
    ),
    source=control.TABLES,
    needs=(CONCRETE, STEEL, EXPOSURE, CRACK_LIMIT, *AGEING_KEYS),
    calculator=control.crack_bar_rules,
)
def crack_bar_rules(member: Served) -> Finding | None:
    service = in_service(member)
    state, w_lim = service.lasting, width_limits(member, Calculation())[0]

    def by_tables(cut: Cut, n: Term) -> Finding | None:
        materials, face, calc = cut.materials, cut.shape.bottom, Calculation()
        cracked = np.fmax(service.peak_tension(cut), cut.tension) > 0
        if not cracked.any():
            return None
        row = min(_most_stretched(cut, n.value, np.flatnonzero(cracked)))
        if face is None or cut.skew[cracked].any():
            return cut.finding(Verdict(Status.NOT_VERIFIED, BIAXIAL), row)
        M, N = cut.terms(row)
        d = effective_depth(cut.shape)
        verdict = control.bar_rules(
            calc,
            zone=zone_of(cut.shape, N),
            d=d,
            phi=given("φ", face.diameter, "mm", OF_SECTION),
            s=given("s", face.spacing, "mm", OF_SECTION),
            sigma_s=calc.step("σ_s", stresses(calc, cut.shape, n, M, N).in_steel(d), "MPa"),
            w_lim=w_lim,
            concrete=materials.concrete,
            steel=materials.steel,
            profile=member.profile,
        )
        return cut.finding(verdict, row)

    def check(materials: Materials) -> Finding | None:
        minimum, n = min_steel_finding(service, materials), ageings(member, materials)[0].n
        if minimum and minimum.verdict.status is not Status.PASS:
            return None
        return service.governing(state, materials, lambda cut: by_tables(cut, n))

    finding = upper_bound(service, service.judged(check))
    return finding if finding and finding.verdict.status is Status.PASS else None
