"""The steel of slabs at supports, in corners and along free edges."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from ...checks.calculation import Calculation
from ...checks.concrete import slabs
from ...checks.concrete.profile import clause
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.cage.plates.bands import Band
from ...ifc_bridge.cage.plates.edges import NOT_CONCRETE
from ...ifc_bridge.cage.plates.layers import Side
from ...ifc_bridge.cage.plates.mesh_samples import heaviest
from ...ifc_bridge.cage.plates.slab_ends import BayEnd, bay_ends, edge_steel, held_corners
from .. import remedies
from ..finding import Blocked, Finding, Spot
from ..keys import flag_key
from ..vocabulary import PRECAST
from .pack import SHAPE, pack
from .slab import ON_SLAB, Slab

CORNERS_RESTRAINED = flag_key("corners_restrained", Text("The slab's corners are held down against lifting"), ON_SLAB)


def _supports_unknown() -> Blocked:
    return Blocked(SHAPE, Text("The model does not show what carries it, so its edges are not verified."))


@pack.rule(
    "slab-support-steel",
    title=Text("Steel of a slab at its supports"),
    explains=Text(
        "Half of the bottom steel of a span reaches the wall or beam at its end. Where the slab is cast with that "
        "support, top bars of 15 % of the span's steel, or 25 % over an inner support, reach a fifth of the span from "
        "the face. The steel provided stands in for the steel required, so a shortfall only warns."
    ),
    source=clause(en="9.3.1.2", ntp="9.14.1.2.1-2"),
    needs=[PRECAST],
    calculator=slabs.support_steel,
)
def support_steel(slab: Slab) -> Iterator[Finding | Blocked]:
    if not slab.panels.understood:
        yield _supports_unknown()
    precast = slab.cage.precast
    for end in bay_ends(slab.panels, slab.face_legs(Side.BOTTOM), slab.face_legs(Side.TOP)):
        if end.mid_span.total > 0:
            if not end.inner:
                yield _at_support(slab, end, end.reaching, "bottom")
            if end.support.member != NOT_CONCRETE and not (precast[slab.index] or precast[end.support.member]):
                yield _at_support(slab, end, end.top, "top-at-inner" if end.inner else "top-at-end")


def _at_support(slab: Slab, end: BayEnd, there: Band, bars: Literal["bottom", "top-at-end", "top-at-inner"]) -> Finding:
    verdict = slabs.support_steel(
        Calculation(),
        A_s=measured("A_s", 1000 * there.total / end.width, "mm²/m"),
        A_span=measured("A_span", 1000 * end.mid_span.total / end.width, "mm²/m"),
        bars=bars,
    )
    support = end.support.member
    where = None if support == NOT_CONCRETE else Text("at {name}", name=slab.cage.members[support].element.label)
    level = slab.plate.usual_faces[int(bars != "bottom")]
    found = Finding(verdict, where, bars=there.bar, spot=slab.spot_at(end.point, level, 0.6 * end.span))
    if bars == "bottom":
        return found
    return remedies.offering(found, lambda: remedies.meshes.at_support(slab, end, bars))


@pack.rule(
    "slab-corner-steel",
    title=Text("Steel in the restrained corners of a slab"),
    explains=Text(
        "Where corners_restrained says that the corners cannot lift, each corner between two supported edges has top "
        "bars. The clause gives no amount, so only their presence is checked."
    ),
    source=clause(en="9.3.1.3", ntp="9.14.1.3"),
    needs=[CORNERS_RESTRAINED],
    calculator=slabs.corner_steel,
)
def corner_steel(slab: Slab) -> Iterator[Finding | Blocked]:
    if not slab.inputs.get(CORNERS_RESTRAINED):
        return
    layers = slab.layers
    if not slab.panels.understood:
        yield _supports_unknown()
    corners = heaviest(layers.of(Side.TOP), layers, Side.TOP, held_corners(slab.surroundings), exactly=True)
    for corner in map(corners.one, range(len(corners))):
        near = len(slab.bars_of(corner)) > 0 and corner.steel >= 1
        verdict = slabs.corner_steel(Calculation(), A_top=measured("A_top", corner.steel * near, "mm²/m"))
        yield Finding(slab.softened(verdict), spot=slab.spot_of(corner))


@pack.rule(
    "slab-free-edge",
    title=Text("Steel along the free edges of a slab"),
    explains=Text(
        "An unsupported edge has a bar along it at each face, and U-bars whose legs are at least 2h long. Main bars "
        "bent round the edge count. An edge on a wall or beam, against other concrete or carried by shear dowels is "
        "not free, and sides shorter than 1 m or 5h are left out."
    ),
    source=clause(en="9.3.1.4", ntp="9.14.1.4"),
    calculator=slabs.free_edge,
)
def free_edge(slab: Slab) -> Iterator[Finding | Blocked]:
    bottom, top = slab.face_legs(Side.BOTTOM), slab.face_legs(Side.TOP)
    for edge in slab.surroundings.free_edges:
        found = edge_steel(slab.surroundings, edge, bottom, top)
        verdict = slabs.free_edge(
            Calculation(),
            h=measured("h", found.thickness),
            leg=measured("l", found.leg),
            open_length=measured("l_open", found.open_length),
            edge_bars=found.faces_with_bar == 2,
        )
        if verdict.status is not Status.PASS and not (edge.of_opening or slab.panels.understood):
            yield _supports_unknown()
        else:
            inwards = edge.axes[1] @ slab.form.frame.axes[:2]
            spot = Spot(slab.plate.world(edge.point(found.open_at)), 1500.0, inwards - slab.form.normal)
            where = Text("edge of an opening") if edge.of_opening else Text("free edge")
            yield Finding(verdict, where, bars=found.shortest, spot=spot)
