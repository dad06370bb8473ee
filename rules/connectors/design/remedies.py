"""Layouts and bars that would mend a failure. Each is put through all the beam's checks before it is proposed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from ....checks.connectors.catalogue import Position, connector_types
from ....checks.errors import Unverifiable
from ....checks.term import given
from ....checks.text import Joined, Text
from ....checks.verdict import Status, Verdict
from ...finding import Blocked
from . import beam_cases
from .checks import CHECKS, OF_THE_BEAM
from .layout import evenly, layout_of, rib_pitch, set_out
from .loading import Loads
from .scheme import Scheme

_SLAB_SHEAR = "composite-slab-shear"
# No layout of connectors mends these, so they do not hold back a remedy for the rest.
_APART = ("connector-flange-thickness", _SLAB_SHEAR)
_SPACINGS = (600, 500, 400, 300, 250, 200, 175, 150, 125, 100)


def _status(scheme: Scheme, check: str) -> Status | None:
    """None where the check does not concern the scheme."""
    try:
        if check in OF_THE_BEAM:
            beam_cases.section_of(scheme)
        statuses = {finding.verdict.status for finding in CHECKS[check](scheme)}
    except (Unverifiable, Blocked):
        return Status.NOT_VERIFIED
    return next((s for s in (Status.FAIL, Status.NOT_VERIFIED, Status.WARN, Status.PASS) if s in statuses), None)


@dataclass(frozen=True, eq=False)
class Remedies:
    scheme: Scheme
    readings: Sequence[Loads]

    def for_failure(self, check: str, verdict: Verdict) -> Text | None:
        if check == _SLAB_SHEAR:
            return self._bars(verdict)
        if check in _APART:
            return None
        if self._layout is None:
            return Text("No even layout of these connectors passes every check; change the beam, the slab or the deck.")
        scheme, says = self._layout
        return None if _status(scheme, check) is Status.NOT_VERIFIED else says

    def _bars(self, verdict: Verdict) -> Text | None:
        meshes = sorted((1000 * math.pi * d**2 / 4 / s, d, s) for d in (6, 8, 10, 12, 16) for s in (200, 150, 100))
        for area, diameter, spacing in meshes if verdict.unit == "mm²/m" else ():
            # Where the position in the rib is unknown, the strongest asks most of the bars.
            unknown = not (self.scheme.stated_position or self.scheme.shows_position)
            bars = given("A_sf", area, "mm²/m", Text("given"))
            scheme = replace(self.scheme, cross_bars=bars, position="strong" if unknown else None)
            if area >= (verdict.demand or 0) and _status(scheme, _SLAB_SHEAR) is Status.PASS:
                return Text("Bars of Ø{d} at {s} mm across the beam would pass.", d=diameter, s=spacing)
        return None

    @cached_property
    def _layout(self) -> tuple[Scheme, Text] | None:
        before = {check: _status(self.scheme, check) for check in CHECKS}

        def acceptable(scheme: Scheme, check: str) -> bool:
            status = _status(scheme, check)
            if status is Status.FAIL:
                return check in _APART and before[check] is Status.FAIL
            return status is not Status.NOT_VERIFIED or (before[check] is Status.NOT_VERIFIED and self._open(check))

        for scheme, says in self._candidates():
            schemes = [scheme, *(replace(scheme, loads=loads) for loads in self.readings[1:])]
            if all(acceptable(each, check) for each in schemes for check in CHECKS):
                return scheme, says
        return None

    def _open(self, check: str) -> bool:
        """Whether a check may stay unverified: not a moment that waits only for more connectors."""
        return check != "composite-moment" or _status(self.scheme, "composite-deflection") is Status.NOT_VERIFIED

    def _candidates(self) -> Iterator[tuple[Scheme, Text]]:
        """The same type first, and the fewest connectors first."""
        scheme, floor = self.scheme, self.scheme.floor
        ribs, own = floor.ribs, scheme.types[-1]
        position: Position | None = None
        middle = Text("Set them in the middle of the ribs.")
        if ribs and ribs.ribs == "transverse":
            # No credit is taken for the strong position, which no test covers.
            position = "mid" if ribs.width.value / 2 > 55 else "weak"
        turns = [0.0, 90.0] if ribs is None or ribs.ribs == "parallel" or ribs.ratio < 1 else [90.0, 0.0]
        patterns = sorted(product(self._stations(), (1, 2, 3)), key=lambda each: len(each[0][1]) * each[1])
        for kind in sorted(connector_types(), key=lambda each: (each != own, not each.verified, -each.resistance)):
            if floor.H.value - kind.height < 19.5:
                continue
            for ((spacing, stations), per_row), turn in product(patterns, turns):
                connectors = set_out(kind, stations, per_row, turn)
                layout = layout_of(floor, connectors, placed=scheme.layout.placed)
                says = Text(
                    "{total} connectors {name} would pass: {n} in each row, with the rows {s} mm apart.",
                    total=len(connectors),
                    name=kind.name,
                    n=per_row,
                    s=round(spacing),
                )
                feet = Text("Lay their feet across the beam.") if turn else Text("Lay their feet along the beam.")
                yield (
                    replace(scheme, layout=layout, position=position),
                    Joined(says, feet, *([middle] if position else [])),
                )

    def _stations(self) -> list[tuple[float, list[float]]]:
        """Spacings, each with the places of its rows."""
        floor, rows = self.scheme.floor, self.scheme.layout.rows
        if floor.ribs is None or floor.ribs.ribs == "parallel":
            return [(spacing, evenly(floor, spacing)) for spacing in _SPACINGS]
        pitch = rib_pitch(floor) or (rows[-1].x - rows[0].x) / max(len(rows) - 1, 1)
        if pitch < 50:
            return []
        places = evenly(floor, pitch)
        if self.scheme.shows_position and floor.bay.profile:
            centres = ((trough.start + trough.end) / 2 for trough in floor.bay.profile.troughs)
            first, last = floor.bay.span
            places = [x for x in centres if first < x < last and abs(x) < floor.bay.girder.length / 2 - 30]
        return [(step * pitch, places[::step]) for step in (1, 2) if places]
