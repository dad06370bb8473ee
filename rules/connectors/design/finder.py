"""Finds the composite beams: by the connectors on them, named or not, or by their inputs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from ....checks.connectors.catalogue import ConnectorType, type_of_height
from ....checks.errors import Unverifiable
from ....checks.text import Text
from ....checks.verdict import Status, Verdict
from ....ifc_bridge.composite.bays import Survey
from ....ifc_bridge.composite.fittings import Fitting
from ....ifc_bridge.geometry.vectors import Floats
from ....ifc_bridge.structure import Element, Kind, Member, Substance
from ...context import Context
from ...finding import Finding, Spot
from ...forces.keys import LINE_LOAD
from ...inputs import Rank, stated_product
from ..pack import SOLID
from ..recognition import CONNECTOR, FITTING_CLASSES, named_type
from ..subjects import CompositeBeam
from ..vocabulary import DECK, TYPE
from .floor import Floor
from .judging import Judge
from .layout import Modelled

_STUD = re.compile(r"\bstuds?\b|nelson|kopfbolzen|goujon|стад|болт.?упор|упор.?болт", re.IGNORECASE)
_SOME_CONNECTOR = re.compile(r"shear.?connector|schubverbinder|verbundmittel|упор", re.IGNORECASE)
# Fewer like fittings than this, with no name to go by, are cleats or brackets.
_FEWEST_UNNAMED = 4


def find(context: Context, under_slabs: Sequence[Member], declared: Sequence[str]) -> list[CompositeBeam]:
    structure = context.structure
    survey = Survey(structure, context.on_demand)
    embeds = [each for each in structure.embeds if each.kind == CONNECTOR]
    beams = {each.id: each for each in structure.members if _may_be_steel_beam(each)}
    on, loose = survey.place(list(beams.values()), [p for e in embeds for p in survey.pieces(e.element, e.solid)])
    listed = {each.id for each in structure.members}
    wanted = [context.on_demand.bounds(each) for each in declared if each not in listed]
    boxes = [np.array([v.min(axis=0) - 10, v.max(axis=0)]) for _, v in loose]
    if free := survey.free_beams([*boxes, *(box for box in wanted if box is not None)]):
        beams |= {each.id: each for each in free}
        more, loose = survey.place(free, loose)
        on |= more
    chosen = {*on, *declared, *(each.id for each in under_slabs)}
    candidates = [each for each in beams.values() if each.id in chosen]
    unnamed, _ = survey.place(candidates, list(_other_pieces(context, survey, candidates)))
    modelled = {each.id: _modelled(context, each, on.get(each.id, []), unnamed.get(each.id, [])) for each in candidates}
    likely = [each for each in candidates if modelled[each.id] or each.id in declared or _has_inputs(context, each)]
    bays = survey.bays(likely, lambda beam: (each.fitting for each in modelled[beam]))
    unread = [each for each in structure.unread if each.kind in (CONNECTOR, "rebar", "mesh")]
    boxes = [np.array([[-1e12] * 3, [1e12] * 3]) if each.bounds is None else each.bounds for each in unread]
    found = []
    for bay, near in zip(bays, survey.meeting(bays, boxes), strict=True):
        beam, kept = bay.girder.member.id, set(bay.fittings)
        own = list({each.fitting: each for each in modelled[beam] if each.fitting in kept}.values())
        floor = Floor(context, bay, own, {unread[index].kind for index in near})
        if own or beam in declared or (bay.topping and (TYPE.name in floor.inputs.values or _on_deck(floor))):
            found.append(_subject(floor, [each.fitting.element for each in modelled[beam]]))
    placed = {element for subject in found for element in subject.elements}
    placed -= {element for element, _ in loose}
    return found + _strays(context, placed, dict(loose), set(declared) - set(beams) - listed)


def _may_be_steel_beam(member: Member) -> bool:
    is_steel = member.kind is Kind.BEAM and member.substance is Substance.OTHER
    return is_steel and bool(np.ptp(member.solid.bounds[:, :2], axis=0).max() > 500)


def _has_inputs(context: Context, beam: Member) -> bool:
    return bool({TYPE.name, LINE_LOAD.name} & context.inputs.of(beam.id).values.keys())


def _on_deck(floor: Floor) -> bool:
    """A loaded beam under a named deck was meant to be checked."""
    load, deck = floor.inputs.values.get(LINE_LOAD.name), floor.slab_inputs.readable(DECK)
    return bool(load and load.rank > Rank.DEFAULTS and deck and deck.value.height)


def _other_pieces(context: Context, survey: Survey, beams: Sequence[Member]) -> Iterator[tuple[str, Floats]]:
    girders = map(survey.girder, beams)
    bodies = survey.unlisted(
        (*FITTING_CLASSES, "IfcMember", "IfcPlate"), [g.box(0, g.width / 2, 20, 30) for g in girders]
    )
    small = (each for each in context.structure.members if np.ptp(each.solid.bounds, axis=0).max() < 300)
    for element, solid in (*bodies, *((each.element, each.solid) for each in small)):
        product = stated_product(context.inputs.of(element.id))
        if np.ptp(solid.bounds[:, 2]) < 1500 and (product or "").lower() != "none":
            yield from survey.pieces(element, solid)


def _modelled(context: Context, beam: Member, named: list[Fitting], unnamed: list[Fitting]) -> list[Modelled]:
    elements, stated = context.structure.elements, context.inputs.of(beam.id).readable(TYPE)

    def typed(fitting: Fitting) -> ConnectorType | None:
        return stated.value if stated else type_of_height(fitting.height)

    found = [
        Modelled(each, named_type(elements[each.element], context.inputs.of(each.element)) or typed(each))
        for each in named
    ]
    guessed = []
    for each in unnamed:
        element = elements[each.element]
        if _says(element, _STUD) or (each.round and _says(element, _SOME_CONNECTOR)):
            found.append(Modelled(each, None, stud=True))
        elif _says(element, _SOME_CONNECTOR) or element.predefined_type == "SHEARCONNECTOR":
            found.append(
                Modelled(each, None if each.turn is None else typed(each), stud=each.round, guessed=not stated)
            )
        elif each.through:
            continue
        elif each.round:
            guessed.append(Modelled(each, None, stud=True))
        elif type_of_height(each.height):
            # A square peg may be a crudely drawn stud.
            guessed.append(Modelled(each, typed(each) if stated or each.turn is not None else None, guessed=not stated))
    return found + (guessed if len(guessed) >= _FEWEST_UNNAMED else [])


def _says(element: Element, words: re.Pattern[str]) -> bool:
    typed_stud = words is _STUD and element.predefined_type == "STUDSHEARCONNECTOR"
    return typed_stud or any(map(words.search, element.names))


def _subject(floor: Floor, connectors: Sequence[str]) -> CompositeBeam:
    context, girder = floor.context, floor.bay.girder
    beam = girder.member.element
    context.forces.untaken.pop(beam.id, None)
    context.descriptions[beam.id] |= {"kind": "beam", "construction": "composite"}
    for each in floor.modelled:
        entry = context.descriptions[each.fitting.element]
        entry |= {"kind": CONNECTOR, "host": beam.id, "count": entry.get("count", 0) + 1}
        if each.type:
            entry["product"] = each.type.name
    with suppress(Unverifiable):
        # The deck is such a slab's bottom steel, so the minima of reinforced slabs do not concern it.
        for slab in floor.topping.slabs if floor.ribs else ():
            context.descriptions[slab.id]["construction"] = "composite"
    judge = Judge(floor)
    return CompositeBeam(
        id=beam.id,
        kind="beam",
        name=beam.label,
        label=Text("Beam {name}", name=beam.label),
        elements=(beam.id, *dict.fromkeys(connectors)),
        spot=Spot(girder.frame.origin, girder.length, girder.frame.axes[1]),
        inputs=floor.inputs,
        judge=judge.cases,
        quantities=judge.quantities,
    )


def _strays(
    context: Context, placed: set[str], loose: dict[str, Floats], unread_beams: set[str]
) -> list[CompositeBeam]:
    """Each gets a result, so that none is taken for checked."""
    structure = context.structure
    strays: list[tuple[Element, Text, Floats | None]] = []
    for embed in structure.embeds:
        if embed.kind == CONNECTOR and (element := embed.element).id not in placed:
            points = loose.get(element.id, embed.solid.vertices)
            strays.append((element, Text("It does not stand on the top flange of a steel beam."), points))
            if product := named_type(element, context.inputs.of(element.id)):
                context.descriptions[element.id]["product"] = product.name
    for each in structure.unread:
        if each.kind == CONNECTOR:
            strays.append((each.element, Text("Its shape could not be read: {why}", why=each.reason), each.bounds))
    for element in (structure.elements[each] for each in sorted(unread_beams)):
        if element.ifc_class.startswith("IfcBeam"):
            strays.append((element, Text("It is given connectors, but its shape could not be read."), None))
    if not strays:
        return []
    findings = [
        Finding(
            Verdict(Status.NOT_VERIFIED, says),
            Text("element {name}", name=element.label),
            (element.id,),
            spot=None if points is None else Spot(points.mean(axis=0)),
        )
        for element, says, points in strays
    ]
    first = strays[0][0]
    subject = CompositeBeam(
        id=first.id,
        kind=CONNECTOR,
        name=first.label,
        label=Text("Connectors"),
        elements=tuple(element.id for element, _, _ in strays),
        spot=findings[0].spot,
        inputs=context.inputs.of(first.id),
        judge=lambda check: findings if check == SOLID else None,
    )
    return [subject]
