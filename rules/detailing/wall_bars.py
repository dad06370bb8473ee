"""The meshes and links of walls."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...checks.calculation import Calculation
from ...checks.concrete import columns, walls
from ...checks.concrete.profile import clause
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.cage.plates.layers import Layer, Side, layers_of
from ...ifc_bridge.cage.plates.mesh_samples import densest, total
from ...ifc_bridge.cage.plates.pitches import wall_pitches
from ...ifc_bridge.cage.plates.wall_steel import clear_heights, cover_of, lies_outermost, link_gaps
from ...ifc_bridge.geometry.vectors import Floats
from .. import remedies
from ..finding import Blocked, Finding
from .cases import worst_first
from .pack import SHAPE, pack
from .wall import HORIZONTAL, VERTICAL, Wall


def _weakest(ratio: Floats) -> int:
    if np.isnan(ratio).all():
        raise Blocked(SHAPE, Text("Too little of it lies clear of other members to measure its meshes."))
    return int(np.nanargmin(np.round(ratio, 4)))


def _with_remedy(wall: Wall, found: Finding, direction: Floats, point: Floats) -> Finding:
    return remedies.offering(found, lambda: remedies.meshes.of_wall(wall, direction, point))


def _at(wall: Wall, verdict: Verdict, layers: list[Layer], point: Floats) -> Finding:
    bars = [bar for layer in layers for bar in layer.bars_around(point).tolist()]
    return Finding(wall.softened(verdict), bars=bars, spot=wall.spot_at(point))


@pack.rule(
    "wall-vertical-steel",
    title=Text("Vertical steel of a wall"),
    explains=Text(
        "The vertical bars of both faces together give 0.2 % to 4 % of the section, or up to 8 % at laps. Each face "
        "has half of the minimum; that only warns where the wall has over 1.5 times the minimum, as does one central "
        "mesh. The steel is measured all over the wall, clear of openings, with lapped bars counted once."
    ),
    source=clause(en="9.6.2(1)-(2)", ntp="9.17.2.1-2"),
    calculator=walls.vertical_steel,
)
def vertical_steel(wall: Wall) -> Iterator[Finding]:
    layers, points = wall.vertical, wall.field.points
    t, steel = wall.plate.thickness_at(points), total(layers, points)
    faces = np.min(
        [total([each for each in layers if each.side is side], points) for side in (Side.BOTTOM, Side.TOP)], 0
    )
    central = any(layer.side is Side.CENTRE for layer in layers)
    for row in dict.fromkeys((_weakest(steel / t), _weakest(faces / t + 0 * steel))):
        verdict = walls.vertical_steel(
            Calculation(),
            A_sv=measured("A_s,v", steel[row], "mm²/m"),
            t=measured("t", t[row]),
            A_face=measured("A_face", faces[row], "mm²/m"),
            central=central,
        )
        yield _with_remedy(wall, _at(wall, verdict, layers, points[row]), VERTICAL, points[row])
    if (most := wall.most_vertical) is not None and most.steel > walls.HEAVY * 1000 * most.thickness:
        whole = layers_of(wall.cage, wall.index, wall.field, once=False)
        for found, at_lap in ((most, False), (densest(whole, both_faces=True, direction=VERTICAL), True)):
            if found is not None:
                A_sv, thickness = measured("A_s,v", found.steel, "mm²/m"), measured("t", found.thickness)
                verdict = walls.most_vertical_steel(Calculation(), A_sv=A_sv, t=thickness, at_lap=at_lap)
                yield _at(wall, verdict, layers, found.point)


@pack.rule(
    "wall-horizontal-steel",
    title=Text("Horizontal steel of a wall"),
    explains=Text(
        "The horizontal bars of both faces together give at least a quarter of the vertical steel and 0.1 % of the "
        "section, and each face that has vertical bars has horizontal ones. The vertical steel is that of most of the "
        "wall, so that trimming bars and end zones do not raise the limit. The long legs of closed links count."
    ),
    source=clause(en="9.6.3(1)", ntp="9.17.3.1"),
    calculator=walls.horizontal_steel,
)
def horizontal_steel(wall: Wall) -> Finding:
    layers, points = wall.horizontal, wall.field.points
    t, steel, vertical = wall.plate.thickness_at(points), total(layers, points), wall.usual_vertical
    row = _weakest(steel / np.maximum(vertical / 4, t))
    meshed = [{layer.side for layer in each if layer.coverage > 0.2} for each in (wall.vertical, layers)]
    verdict = walls.horizontal_steel(
        Calculation(),
        A_sh=measured("A_s,h", steel[row], "mm²/m"),
        A_sv=measured("A_s,v", vertical[row], "mm²/m"),
        t=measured("t", t[row]),
        bare_face=len(meshed[0]) == 2 and len(meshed[1]) == 1,
    )
    return _with_remedy(wall, _at(wall, verdict, layers, points[row]), HORIZONTAL, points[row])


@pack.rule(
    "wall-bar-spacing",
    title=Text("Pitch of the bars in a wall"),
    explains=Text(
        "At each face, vertical bars are at most min(3t, 400) apart and horizontal ones 400. Under the profile kz, "
        "vertical bars over 2t apart warn. Interleaved sets are merged, and no pitch is taken across an opening or "
        "another member. A strip of over 450 mm without bars beside an edge counts as a gap."
    ),
    source=clause(en="9.6.2(3), 9.6.3(2)", ntp="9.17.2.3, 9.17.3.2"),
    calculator=walls.bar_spacing,
)
def bar_spacing(wall: Wall) -> Iterator[Finding]:
    for layer in (*wall.vertical, *wall.horizontal):
        yield from _spacing(wall, layer)


def _spacing(wall: Wall, layer: Layer) -> Iterator[Finding]:
    pitches, error = wall_pitches(layer, wall.layers), wall.chord_error(layer.legs.bar)
    gaps = pitches.gaps
    t = np.round(wall.plate.thickness_at(middles := layer.middles(gaps)))

    def judge(row: int) -> Verdict:
        s, horizontal = measured("s", gaps.width[row]), not layer.runs_along(VERTICAL)
        return walls.bar_spacing(
            Calculation(), s=s, t=measured("t", t[row]), profile=wall.profile, horizontal=horizontal, chord_error=error
        )

    for verdict, rows in worst_first(t.tolist(), -gaps.width, judge):
        bars = pitches.bars(rows[:1] if verdict.status is Status.PASS else rows)
        found = Finding(wall.softened(verdict), bars=bars, spot=wall.spot_across(layer, gaps[rows[0]]))
        yield _with_remedy(wall, found, layer.direction, middles[rows[0]])


@pack.rule(
    "wall-links",
    title=Text("Links of a wall"),
    explains=Text(
        "Where the vertical bars give over 2 % of the section, with laps counted once, links follow the rules for "
        "columns in diameter and pitch, closing up within 4t of a floor. Where the vertical bars lie outermost, there "
        "are at least 4 links per m², unless they are welded mesh, or at most Ø16 with a cover of over 2φ."
    ),
    source=clause(en="9.6.4", ntp="9.17.4"),
    calculator=walls.link_density,
)
def links(wall: Wall) -> Iterator[Finding]:
    yield from _as_in_a_column(wall)
    for layer in wall.vertical:
        bars = layer.legs.bar[layer.legs.main]
        if layer.side is not Side.CENTRE and layer.coverage > 0.2 and lies_outermost(layer, wall.horizontal):
            phi, mesh = float(np.median(wall.cage.bars.diameter[bars])), bool(wall.cage.wire[bars].mean() > 0.5)
            if walls.needs_links_at_face(phi=phi, cover=cover_of(layer, phi), welded_mesh=mesh):
                area = measured("A", wall.field.shape.area / 1e6, "m²")
                verdict = walls.link_density(Calculation(), n=measured("n", len(wall.links), ""), area=area)
                yield Finding(wall.softened(verdict), bars=wall.links.bar if len(wall.links) else bars)
                return


def _as_in_a_column(wall: Wall) -> Iterator[Finding]:
    points = wall.field.points
    t, steel = wall.plate.thickness_at(points), np.nan_to_num(total(wall.vertical, points))
    heavy = steel > walls.HEAVY * 1000 * t * 1.005
    # A lap that was not recognised, or a few trimming bars, makes no column of a wall.
    if not len(points) or heavy.mean() < 0.1 or np.ptp(points[heavy, 1]) < 0.6 * np.ptp(points[:, 1]):
        return
    row = int(np.round(steel / t, 4).argmax())
    verdict = walls.no_links(Calculation(), A_sv=measured("A_s,v", steel[row], "mm²/m"), t=measured("t", t[row]))
    place, found = _at(wall, verdict, wall.vertical, points[row]), wall.links_beside(points[heavy])
    if not len(found):
        yield place
        return
    diameter = wall.cage.bars.diameter
    main = diameter[np.asarray(place.bars, dtype=int)]
    verdict = columns.link_diameter(
        Calculation(),
        phi_w=measured("φ_w", diameter[found.bar].min()),
        phi_max=measured("φ_max", main.max()),
        welded_mesh=bool(wall.cage.wire[found.bar].all()),
    )
    yield replace(place, verdict=wall.softened(verdict), bars=found.bar)
    for low, high, floor_below, floor_above in clear_heights(wall.cage, wall.index):
        gaps = link_gaps(found, low, high)
        at_end = (floor_below & (gaps[:, 1] <= low + 4 * t[row])) | (floor_above & (gaps[:, 0] >= high - 4 * t[row]))
        for end in set(at_end.tolist()):
            start, stop = max(gaps[at_end == end].tolist(), key=lambda gap: round(gap[1] - gap[0]))
            verdict = columns.link_spacing(
                Calculation(),
                s=measured("s", stop - start),
                phi_min=measured("φ_min", main.min()),
                b=measured("t", t[row]),
                zone="end" if end else "ordinary",
                chord_error=wall.chord_error(found.bar),
            )
            beside = found.bar[(found.point[:, 1] > start - 30) & (found.point[:, 1] < stop + 30)]
            yield Finding(
                wall.softened(verdict), bars=beside, spot=wall.spot_at(np.r_[points[row, 0], (start + stop) / 2])
            )
