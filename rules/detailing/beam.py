"""A beam as the rules see it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property

from ...checks.concrete.beams import DEEP_BEAM_RATIO
from ...checks.term import Quantity, measured
from ...checks.text import Text
from ...ifc_bridge.cage.lines.beam_spans import BeamSpan, beam_spans
from ...ifc_bridge.structure import Kind
from ..finding import Blocked
from ..keys import flag_key
from .linear import NO_MAIN_BARS, LinearMember
from .pack import NO_BARS, SHAPE
from .subjects import of_kind

ON_BEAM = Text("the beam")
CANTILEVER = flag_key("cantilever", Text("A span with an end that has no modelled support is a cantilever"), ON_BEAM)
MINOR_BEAM = flag_key(
    "minor_beam", Text("A minor lintel, or a rib of a slab that shares its load: it needs no links"), ON_BEAM
)
DEEP_BEAM = flag_key(
    "deep_beam",
    Text("It acts as a deep beam; by default, if it spans less than three depths"),
    Text("the beam or wall"),
)

LONGEST_LINTEL = 2000.0
_LINTEL = re.compile(r"lintel|sturz|latei|linteau|dintel|\bverga\b|перемычк", re.IGNORECASE)
_RIB = re.compile(r"\b(ribs?|joists?|rippen?|nervura|nervio|ребро)\b", re.IGNORECASE)


@of_kind(Kind.BEAM)
class Beam(LinearMember):
    @cached_property
    def all_spans(self) -> list[BeamSpan]:
        return beam_spans(self.linear, self.inputs.get(CANTILEVER))

    @cached_property
    def _spans(self) -> list[tuple[BeamSpan, bool]]:
        return [(span, self.linear.has_main_bars(span.span.start, span.span.end)) for span in self.all_spans]

    def spans(self) -> Iterator[BeamSpan]:
        """The spans whose main bars are modelled; after them, any other span blocks the rule."""
        self.require_measurable()
        if not self._spans:
            raise Blocked(SHAPE, Text("It bears on other concrete along its length, so it has no span to measure."))
        yield from (span for span, modelled in self._spans if modelled)
        if not all(modelled for _, modelled in self._spans):
            raise Blocked(NO_BARS, NO_MAIN_BARS)

    def ordinary_spans(self) -> Iterator[BeamSpan]:
        """None of a deep beam, whose mesh takes the place of links and of the minimum tension steel."""
        self.require_measurable()
        if not self.deep:
            yield from self.spans()

    @cached_property
    def deep(self) -> bool:
        """One short span does not make a continuous beam deep."""
        if (stated := self.inputs.get(DEEP_BEAM)) is not None:
            return stated
        ratios = [span.effective_length / span.depth for span, _ in self._spans]
        return round(max(ratios, default=DEEP_BEAM_RATIO), 4) < DEEP_BEAM_RATIO

    def is_minor(self, span: BeamSpan) -> bool | None:
        """None for a short beam that no column or beam carries, which may be a lintel."""
        if (stated := self.inputs.get(MINOR_BEAM)) is not None:
            return stated
        element, short = self.member.element, span.length <= LONGEST_LINTEL + 1
        names = "\n".join(element.names)
        if short and (element.predefined_type == "LINTEL" or _LINTEL.search(names)):
            return True
        bearers = {self.cage.members[index].kind for end in span.ends for index in end.support.members}
        maybe_rib = element.predefined_type == "JOIST" or _RIB.search(names)
        return None if maybe_rib or (short and bearers <= {Kind.WALL}) else False

    @property
    def is_one_span(self) -> bool:
        return len(self._spans) == 1

    def where(self, span: BeamSpan) -> Text | None:
        return Text("span {n}", n=span.number) if not self.is_one_span else None


def effective_depth(span: BeamSpan, change: float = 0.0) -> Quantity:
    """`change` is how much deeper the beam is here than at the span's critical section."""
    if span.d is None:
        return measured("d", 0.9 * span.depth + change, "mm", Text("0.9 h, as no bar lies near either face"))
    if change:
        return measured("d", span.d + change, "mm", Text("measured in the model, following the height of the links"))
    return measured("d", span.d)
