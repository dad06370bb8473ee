"""Runs a check on a beam for every value that its unknowns can take."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ....checks.connectors.resistance import other_position
from ....checks.errors import Unverifiable
from ....checks.text import Joined, Text
from ....checks.verdict import Status, bounded
from ...finding import Blocked, Finding
from ...forces.keys import LINE_LOAD
from ..pack import MOMENT, ON_DECK, SOLID
from ..recognition import CONNECTOR
from ..vocabulary import POSITION
from . import beam_cases, quantities, remedies, sketches
from .checks import CHECKS, OF_THE_BEAM
from .floor import Floor
from .layout import connectors_of, layout_of, rows_with_a_rib, too_many_rows
from .loading import Loads, readings, uniform
from .scheme import Scheme

# A missing connector could mend these.
_COUNTING = (*OF_THE_BEAM, "connector-spacing")


def _gravest(findings: list[Finding]) -> Finding:
    return max(findings, key=lambda finding: finding.verdict.gravity)


@dataclass(frozen=True, eq=False)
class Judge:
    floor: Floor

    @cached_property
    def _loads(self) -> list[Loads] | Unverifiable:
        try:
            return readings(self.floor)
        except Unverifiable as stop:
            return stop

    @cached_property
    def scheme(self) -> Scheme:
        """With the weak position where that is unknown. Raises Blocked where no check can start."""
        floor, check = self.floor, SOLID
        try:
            connectors = connectors_of(floor)
            _ = floor.topping, floor.sizes
            check = ON_DECK
            layout = layout_of(floor, connectors, placed=bool(floor.modelled))
        except Unverifiable as stop:
            raise Blocked(check, stop.reason, stop.missing) from None
        loads = Loads((uniform(floor, None),), ()) if isinstance(self._loads, Unverifiable) else self._loads[0]
        return Scheme(floor, layout, loads)

    @cached_property
    def _variants(self) -> list[tuple[Scheme, tuple[str, ...]]]:
        """The other schemes that the inputs allow, each with the keys that would rule it out."""
        scheme, ribs = self.scheme, self.floor.ribs
        assert not isinstance(self._loads, Unverifiable)
        found = [(replace(scheme, loads=loads), loads.missing) for loads in self._loads[1:]]
        if ribs and scheme.position_matters and not (scheme.stated_position or scheme.shows_position):
            farthest = ribs.width.value - scheme.types[0].foot_width / 2
            for position, e in (("mid", 55), ("strong", 100)):
                found += [(replace(scheme, position=position), (POSITION.name,))] * (farthest > e)
        return found

    @cached_property
    def _doubts(self) -> list[tuple[Scheme, Status, Text]]:
        """Where the model and the inputs disagree: the other scheme, and what a pass becomes if that one fails."""
        scheme, found = self.scheme, []
        if (thinned := rows_with_a_rib(self.floor, scheme.layout)) is not scheme.layout:
            found.append((replace(scheme, layout=thinned), Status.NOT_VERIFIED, too_many_rows(self.floor)))
        if scheme.position_matters and scheme.shows_position and scheme.stated_position:
            modelled = replace(scheme, as_modelled=True)
            seats = {each.seat for loading in scheme.loads.ultimate for each in modelled.acting(loading)}
            if shown := {seat.position for seat in seats if seat.position not in (None, scheme.stated_position)}:
                found.append((modelled, Status.WARN, other_position(sorted(filter(None, shown)))))
        return found

    def _doubted(self, check: str, found: list[Finding]) -> list[Finding]:
        for scheme, status, why in self._doubts:
            if found and (own := _gravest(found)).verdict.status is Status.PASS:
                other = _gravest(list(CHECKS[check](scheme))).verdict
                if other.status is not Status.PASS:
                    says = Joined(own.verdict.message, why, Text("The pass depends on that."))
                    return [replace(own, verdict=replace(own.verdict, status=status, message=says))]
        return found

    @cached_property
    def _notes(self) -> list[Text]:
        notes, modelled = list(self.floor.deck_notes), self.floor.modelled
        if any(each.guessed for each in modelled):
            notes.append(Text("The connectors' type is taken from their height."))
        odd = [each for each in modelled if each.type and abs(each.fitting.height - each.type.height) > 8]
        if odd and odd[0].type:
            height, name = round(odd[0].fitting.height), odd[0].type.name
            notes.append(Text("A connector is taken for {name}, but is drawn {h} mm high.", name=name, h=height))
        return notes

    def cases(self, check: str) -> Iterator[Finding]:
        scheme = self.scheme
        for found in self._doubted(check, self._of_beam(check)) if check in OF_THE_BEAM else CHECKS[check](scheme):
            verdict = found.verdict.noting(*self._notes)
            if CONNECTOR in self.floor.unread and check in _COUNTING and verdict.status is Status.FAIL:
                verdict = verdict.unverified(Text("A connector that may stand on it could not be read."))
            yield replace(
                found,
                verdict=verdict,
                propose=(lambda v=verdict: self._remedies.for_failure(check, v))
                if verdict.status is Status.FAIL
                else None,
                draw=lambda found=found: sketches.sketch(scheme, check, found),
            )

    @cached_property
    def _remedies(self) -> remedies.Remedies:
        return remedies.Remedies(self.scheme, [] if isinstance(self._loads, Unverifiable) else self._loads)

    def _of_beam(self, check: str) -> list[Finding]:
        if isinstance(self._loads, Unverifiable):
            raise Blocked(MOMENT, self._loads.reason, self._loads.missing)
        try:
            beam_cases.section_of(self.scheme)
        except Unverifiable as stop:
            # Asking for the load too saves the user a round.
            load = (LINE_LOAD.name,) if stop.missing and not self.scheme.loads.ultimate[0].known else ()
            raise Blocked(MOMENT, stop.reason, (*stop.missing, *load)) from None
        found = list(CHECKS[check](self.scheme))
        if not found or not self._variants:
            return found
        own = _gravest(found)
        others = [(_gravest(list(CHECKS[check](scheme))), missing) for scheme, missing in self._variants]
        keys = dict.fromkeys(
            key for other, missing in others if other.verdict.status is not own.verdict.status for key in missing
        )
        every = [own, *(other for other, _ in others)]
        if not keys:
            unknown = tuple(dict.fromkeys(key for _, missing in others for key in missing))
            if POSITION.name in unknown:
                note = Text("The position in the rib is not known, so the weak one is taken.")
                return [replace(each, verdict=each.verdict.noting(note)) for each in found]
            return found
        worst, best = _gravest(every), min(every, key=lambda finding: finding.verdict.gravity)
        return [replace(worst, verdict=bounded(best.verdict, worst.verdict, missing=keys))]

    def quantities(self) -> dict[str, object] | None:
        try:
            return quantities.row_of(self.scheme, loads_read=not isinstance(self._loads, Unverifiable))
        except Blocked:
            return None
