"""The rules for the bars in a slab's edge."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from ...checks.calculation import Calculation
from ...checks.concrete.materials import Steel
from ...checks.dowels import resistance, slab_bars
from ...checks.dowels.catalogue import HSD
from ...checks.dowels.conditions import between
from ...checks.dowels.slab import SlabEdge
from ...checks.errors import Unverifiable
from ...checks.frozen import frozen
from ...checks.source import Basis
from ...checks.term import Quantity, Term, measured
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict, governing
from ...ifc_bridge.joints.edge_cage import Along
from ...ifc_bridge.joints.seats import Role
from .. import remedies
from ..finding import Finding
from ..vocabulary import CONCRETE, COVER, FYD, STEEL
from .pack import pack
from .slab_joint import Seated, SlabJoint
from .subjects import each
from .vocabulary import LINE_LOAD, LOAD_KEYS, PLANK, TOTAL_LOAD, WIDTH_KEYS


@pack.rule(
    "dowel-hanger-bars",
    title=Text("Hangers beside each dowel"),
    explains=Text(
        "Each dowel needs the tabulated number of upright U-bars in both slabs, half on each side of it, with legs of "
        "d/2 + l_bd, and they must carry its force. Bars count within half the spread width or half the spacing. The "
        "bars in a supporting wall or beam are outside the method."
    ),
    source=HSD.page("10, 13"),
    needs=(*LOAD_KEYS, CONCRETE, STEEL, COVER, FYD),
    calculator=slab_bars.hanger_bars,
)
def hanger_bars(joint: SlabJoint) -> Iterator[Finding]:
    found = each(
        joint.in_slabs,
        _hangers,
        lambda case: (case.loaded_kind, case.least_cover, case.side.steels(case.hanger_bars)),
        lambda case: case.hanger_bars,
    )
    for finding in found:
        yield remedies.offering(finding, lambda f=finding: remedies.slab_dowels.hangers(joint, f.elements[0]))
    yield from (Finding(side.not_covered()) for side in joint.sides if side.role is Role.SUPPORT)


def _hangers(case: Seated) -> Verdict:
    case.joint.require_apart(case.dowel)
    best, worst, missing = case.slabs()
    if not case.hangers:
        return _absent(case, replace(worst, cover=resistance.TABLE_COVER) if COVER.name in missing else worst, missing)
    steels, V_Ed = case.side.steels(case.hanger_bars), case.joint.force(case.dowel)

    def verdict(slab: SlabEdge, steel: Steel) -> Verdict:
        """The best that any one diameter and leg length among the bars achieves."""
        options = []
        for diameter, leg in sorted({(hanger.diameter, hanger.leg) for hanger in case.hangers}):
            counted = [hanger for hanger in case.hangers if hanger.diameter >= diameter and hanger.leg >= leg]
            calc, left = Calculation(), measured("n_left", sum(hanger.left for hanger in counted), "")
            own = replace(slab, ds=measured("ds", diameter), hangers=measured("n", len(counted), ""))
            load = V_Ed or case.resistance(calc, best.concrete, best.cover).V_Rd
            found = slab_bars.hanger_bars(
                calc,
                size=case.size,
                slab=own,
                left=left,
                leg=measured("l", leg),
                V_Ed=load,
                steel=steel,
                fyd=steels.fyd,
            )
            # Thinner bars among the hangers must not turn a shortage into a case outside the table.
            if diameter == case.main_hangers[0].diameter or found.status is Status.PASS:
                options.append(found)
        return min(options, key=lambda option: option.gravity)

    low = verdict(worst, steels.worst)
    unknown = (*missing, *steels.missing)
    found = between(verdict(best, steels.best) if unknown else low, low, missing=unknown)
    if V_Ed is None:
        found = _without_force(case, found)
    elif found.unit == "kN":
        found = case.joint.as_far_as_read(found)
    cover = case.side.cover(min(case.least_cover or best.cover.value, best.cover.value)) or best.cover
    height = measured("h_U", min(hanger.height for hanger in case.main_hangers))
    spanned = slab_bars.hanger_height(
        Calculation(), height=height, h=measured("h", case.depth_for_hangers), cover=cover
    )
    return case.side.as_far_as_known(found if spanned.status is Status.PASS else governing([found, spanned]))


def _without_force(case: Seated, verdict: Verdict) -> Verdict:
    """The dowel's own resistance stood in for its force: hangers that carry that much hold under any load it passes."""
    if verdict.status is Status.FAIL and verdict.unit == "kN":
        withdrawn = verdict.unverified(Text("That force is the dowel's resistance, as its load is not known."))
        return case.joint.awaiting_force(withdrawn, case.dowel)
    return verdict.noting(Text("The load is not known, so the hangers are checked for the dowel's whole resistance."))


def _absent(case: Seated, slab: SlabEdge, missing: tuple[str, ...]) -> Verdict:
    ds = slab_bars.usual_diameter(size=case.size, h=case.h)
    concrete = slab_bars.WEAKEST_LISTED if CONCRETE.name in missing else slab.concrete
    required = slab_bars.hanger_bars(Calculation(), size=case.size, slab=replace(slab, ds=ds, concrete=concrete))
    if reason := case.side.bars_unknown:
        return required.unverified(reason)
    says = Joined(Text("It has no hangers."), required.message)
    return replace(required, status=Status.FAIL, message=says, capacity=0.0, remedy=required.message)


@frozen
class _Section:
    """A place along the edge where a moment peaks, with the bars at the face that it stretches."""

    case: Seated
    face: Literal["top", "bottom"]
    M: Quantity
    along: Along
    bars: list[int]

    @property
    def elements(self) -> tuple[str, ...]:
        return self.case.elements

    def finding(self, verdict: Verdict) -> Finding:
        return self.case.finding(verdict)


def _sections(joint: SlabJoint) -> Iterator[_Section]:
    for case in joint.in_slabs:
        edge, i = joint.edge_of(case.dowel)
        if edge.loaded is None:
            continue
        peaks = [(edge.line.stations[i], edge.moment(i)), edge.peak(i)]
        if i > 0 and not (i - 1 in edge.own and edge.own[i - 1].segment is case.dowel.segment):
            peaks.append(edge.peak(i - 1))
        for station, moment in filter(None, peaks):
            own = edge.line.on_segment(case.dowel.segment, station)
            if abs(moment.value) > 1e-6 and own is not None:
                face, M = slab_bars.stretching(moment)
                yield _Section(case, face, M, *case.cage.along(case.dowel.index, case.reach, own, top=face == "top"))


@pack.rule(
    "dowel-edge-bars",
    title=Text("Bars along the joint"),
    explains=Text(
        "The bars along the joint, inside the hangers' legs, carry the moments of the edge beam: A_s ≥ M/(0.9·d·fyd), "
        "at the top over each dowel and at the bottom in each span."
    ),
    source=HSD.page("10, 13"),
    basis=Basis.OWN,
    needs=(LINE_LOAD, TOTAL_LOAD, STEEL, COVER, FYD),
    calculator=slab_bars.edge_bars,
)
def edge_bars(joint: SlabJoint) -> Iterator[Finding | Verdict]:
    yield from each(
        _sections(joint),
        _edge_bars,
        lambda s: (s.case.kind, s.face, round(s.M.value, 4), s.along, s.case.side.steels(s.bars)),
        lambda section: section.bars,
    )
    for edge in joint.edges.values():
        if edge.own and edge.loaded is None:
            says = edge.unsolvable or Text(
                "The moments along the edge follow from the joint's load, which is not given."
            )
            yield Verdict(Status.NOT_VERIFIED, says, missing=() if edge.unsolvable else (LINE_LOAD.name,))


def _edge_bars(section: _Section) -> Verdict:
    case, steels = section.case, section.case.side.steels(section.bars)
    best, worst, missing = case.slabs()
    missing = (*(key for key in missing if key == COVER.name), *(() if steels.fyd else steels.missing))

    def verdict(slab: SlabEdge, steel: Steel, area: float | None) -> Verdict:
        return slab_bars.edge_bars(
            Calculation(),
            M=section.M,
            h=slab.h,
            cover=slab.cover,
            ds=slab.ds,
            A_sy=None if area is None else measured("A_sy", area, "mm²"),
            face=section.face,
            steel=steel,
            fyd=steels.fyd,
        )

    def bounded(area: float) -> Verdict:
        low = verdict(worst, steels.worst, area)
        return between(verdict(best, steels.best, area), low, missing=missing) if missing else low

    if not case.side.modelled:
        usual = replace(best, cover=resistance.TABLE_COVER) if missing else best
        return case.side.as_far_as_known(verdict(usual, steels.worst, None))
    if case.side.only_hangers and not section.bars:
        says = Text("Only hangers are modelled at the joint in {name}.", name=case.side.member.element.label)
        return verdict(best, steels.worst, None).unverified(says)
    found = bounded(section.along.inside)
    if found.status is Status.FAIL and bounded(section.along.within_legs).status is not Status.FAIL:
        found = found.at_most(Status.WARN, Text("The bars that would make up for it lie outside the hangers."))
    return case.joint.as_far_as_read(case.side.as_far_as_known(found))


@pack.rule(
    "dowel-filigree",
    title=Text("Dowel in a precast plank's topping"),
    explains=Text(
        "The topping is at least h_min - 10 mm thick, the axis at least h_min/2 below its top, and bars that tie the "
        "plank to the topping carry a third of V_Rd at each dowel. It applies where a plank is modelled under the "
        "slab, or its thickness is given."
    ),
    source=HSD.page(11),
    needs=(PLANK, *WIDTH_KEYS, CONCRETE, STEEL, COVER, FYD),
    calculator=slab_bars.filigree,
)
def filigree(joint: SlabJoint) -> list[Finding]:
    def ties(case: Seated) -> tuple[float, list[int]]:
        return case.cage.ties(case.dowel.index, case.reach, case.plank.value if case.plank else 0)

    def judge(case: Seated) -> Verdict:
        (best, _, missing), (area, bars) = case.slabs(), ties(case)
        steels, plank = case.side.steels(bars), case.plank or measured("t_p", 0)
        if not case.size.rated:
            raise Unverifiable(case.size.why_unrated)

        def verdict(steel: Steel, A_s: Term | None) -> Verdict:
            calc = Calculation()
            return slab_bars.plank_and_topping(
                calc,
                size=case.size,
                topping=slab_bars.topping_of(case.h, plank),
                top=measured("e_top", case.seat.top),
                V_Rd=case.resistance(calc, best.concrete, best.cover).V_Rd,
                A_s=A_s,
                fyd=slab_bars.design_strength(steel, steels.fyd),
            )

        layers = verdict(steels.worst, None)
        if layers.status is Status.FAIL:
            return layers
        if not (case.side.modelled or bars):
            return case.side.as_far_as_known(layers)
        # The ties are worked out for the greatest V_Rd that the unknowns allow, so only none at all is sure to fail.
        A_s, unknown = measured("A_s", area, "mm²"), (*case.width.missing, *missing)
        high, low = verdict(steels.best, A_s), verdict(steels.worst, A_s)
        if unknown and area > 0 and high.status is Status.FAIL:
            return low.unverified(Text("Not given: {keys}.", keys=unknown), missing=unknown)
        found = between(high, low, missing=(*unknown, *(() if steels.fyd else steels.missing)))
        return case.side.as_far_as_known(found) if case.side.unread else found

    planked = [case for case in joint.in_slabs if case.plank]
    return each(
        planked, judge, lambda case: (case.kind, ties(case)[0], case.side.steels(ties(case)[1])), lambda c: ties(c)[1]
    )
