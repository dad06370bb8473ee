"""All that a beam's checks take from the model and the inputs, apart from the connectors' layout and the load."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, get_args

from ....checks.concrete.materials import Concrete
from ....checks.connectors import section
from ....checks.connectors.catalogue import Deck, Grade, Position, deck_like, grade_named
from ....checks.connectors.resistance import Ribs, outside
from ....checks.errors import Unverifiable
from ....checks.term import Quantity, Term, given, measured
from ....checks.text import Text
from ....ifc_bridge.composite.bays import Bay
from ....ifc_bridge.composite.ribs import Profile
from ....ifc_bridge.composite.steel import ISection
from ....ifc_bridge.composite.surroundings import Flank, Topping, flanks
from ....ifc_bridge.structure import Member
from ...context import Context
from ...detailing.beam import CANTILEVER
from ...inputs import Given, Inputs, Rank
from ...vocabulary import CONCRETE, PRECAST
from .. import vocabulary as keys

if TYPE_CHECKING:
    from .layout import Modelled

_DECK_WORDS = re.compile(r"deck|comflor|holorib|cofra|trapez|профнаст|профлист|профилиров", re.IGNORECASE)
# A sheet, and the rounding of levels, may lie between the steel and a solid slab.
_CONTACT = 6.0


@dataclass(frozen=True, eq=False)
class Floor:
    """A property raises Unverifiable where its value is unknown or outside the method."""

    context: Context
    bay: Bay
    modelled: Sequence[Modelled]
    # The kinds of element near the beam that could not be read.
    unread: set[str]

    @cached_property
    def inputs(self) -> Inputs:
        return self.context.inputs.of(self.bay.girder.member.id)

    @cached_property
    def _of_slabs(self) -> list[Inputs]:
        return [self.context.inputs.of(slab.id) for slab in (self.bay.topping.slabs if self.bay.topping else ())]

    @cached_property
    def slab_inputs(self) -> Inputs:
        """The slabs' inputs, filled from the beam's."""
        inputs = self.inputs
        for own in self._of_slabs:
            inputs = own.over(inputs)
        return inputs

    @cached_property
    def given_position(self) -> Given[str] | None:
        """It may stand on the slab or on the connectors too. Of connectors that differ, the weakest counts."""
        elements = dict.fromkeys(each.fitting.element for each in self.modelled)
        inputs = [self.context.inputs.of(each).over(self.slab_inputs) for each in elements] or [self.slab_inputs]
        found = [each.given(keys.POSITION) for each in inputs]
        return min(found, key=lambda each: get_args(Position).index(each.value) if each else -1)

    @cached_property
    def topping(self) -> Topping:
        topping = self.bay.topping
        if topping is None:
            raise Unverifiable(Text("No concrete slab was found on the beam."))
        if any(each.get(PRECAST) for each in self._of_slabs):
            raise Unverifiable(Text("The slab is precast; the method covers only slabs that are cast in place."))
        return topping

    @cached_property
    def H(self) -> Term:
        return measured("H", self.topping.depth)

    @cached_property
    def concrete(self) -> Concrete | None:
        """Of several slabs, the weakest."""
        return self._weakest_concrete(self._of_slabs)

    def _weakest_concrete(self, slabs: Iterable[Inputs]) -> Concrete | None:
        classes = [each.over(self.inputs).get(CONCRETE) for each in slabs]
        return min(classes, key=lambda each: each.fck.value if each else 0, default=None)

    @cached_property
    def sizes(self) -> ISection:
        if isinstance(found := self.bay.section, Text):
            raise Unverifiable(found)
        return found

    @cached_property
    def t_f(self) -> Term:
        return measured("t_f", self.sizes.flange)

    @cached_property
    def b_f(self) -> Term:
        return measured("b_f", self.sizes.width)

    @cached_property
    def grade(self) -> tuple[Grade, Text] | None:
        element = self.bay.girder.member.element
        stated = self.inputs.given(keys.GRADE)
        named = [(grade_named(name), Text("material “{name}”", name=name)) for name in element.materials]
        in_model = min(((grade, origin) for grade, origin in named if grade), key=lambda e: e[0].strength, default=None)
        return (stated.value, stated.origin) if stated and (stated.rank > Rank.DEFAULTS or not in_model) else in_model

    @cached_property
    def steel(self) -> section.SteelBeam:
        sizes, R_y, f_y = self.sizes, self.inputs.term(keys.STEEL_STRENGTH, "R_y"), None
        if self.grade:
            grade, origin = self.grade
            f_y = given("f_y", grade.strength, "MPa", origin)
            if R_y is None and sizes.flange > grade.thickest + 0.5:
                says = Text("{name} is weaker in a flange of {t} mm than its name says.", name=grade.name, t=self.t_f)
                raise Unverifiable(says, missing=(keys.STEEL_STRENGTH.name,))
        elif R_y is None:
            raise Unverifiable(Text("{key} is not given.", key=keys.GRADE.name), missing=(keys.GRADE.name,))
        R_y = R_y or Quantity("R_y", f_y or 0, "MPa")
        h_a, t_w, r_a = measured("h_a", sizes.depth), measured("t_w", sizes.web), measured("r_a", sizes.root)
        steel = section.SteelBeam(h_a, self.b_f, self.t_f, t_w, R_y, f_y, r_a)
        if sizes.properties is None:
            return steel
        A, I, W = sizes.properties
        return replace(
            steel, A_a=measured("A_a", A, "mm²"), I_a=measured("I_a", I, "mm4"), W_pl=measured("W_pl", W, "mm3")
        )

    @cached_property
    def ribs(self) -> Ribs | None:
        """None for a solid slab."""
        inputs, topping = self.slab_inputs, self.topping
        deck, t = inputs.get(keys.DECK), inputs.term(keys.SHEET, "t")
        if t is None and self.bay.sheet_thickness:
            t = measured("t", self.bay.sheet_thickness)
        bars = bool(inputs.get(keys.RIB_BARS))
        if profile := self.bay.profile:
            return replace(self._measured_ribs(profile, deck), t=t, rib_bars=bars)
        if len({each.over(self.inputs).get(keys.DECK) for each in self._of_slabs}) > 1:
            raise Unverifiable(Text("The slabs on the beam are given different decks."), missing=(keys.DECK.name,))
        h_p, b_0 = inputs.term(keys.DECK_HEIGHT, "h_p"), inputs.term(keys.RIB_WIDTH, "b_0")
        if h_p or b_0 or (deck and deck.height):
            along = inputs.get(keys.RIBS) == "parallel"
            ribs = Ribs(deck, h_p, b_0, t, "parallel" if along else "transverse", bars)
            if topping.gap <= ribs.height.value + _CONTACT:
                return ribs
        if topping.gap > _CONTACT:
            says = Text("The slab lies {gap} mm above the steel, and no deck fills that.", gap=round(topping.gap))
            raise Unverifiable(says, missing=(keys.DECK.name,))
        texts = (text for slab in topping.slabs for text in (*slab.element.names, *slab.element.materials))
        has_sheet = self.bay.sheets or (t and inputs.values[keys.SHEET.name].rank > Rank.DEFAULTS)
        if deck is None and (has_sheet or any(map(_DECK_WORDS.search, texts))):
            says = Text("The slab seems to lie on a deck, but no ribs are modelled.")
            raise Unverifiable(says, missing=(keys.DECK.name,))
        return None

    def _measured_ribs(self, profile: Profile, stated: Deck | None) -> Ribs:
        if profile.skew > 15:
            raise Unverifiable(outside("α ≤ 15°", measured("α", profile.skew, "°")))
        closed = [trough for trough in profile.troughs if math.isfinite(trough.end - trough.start)]
        places = [each.fitting.x if profile.across else each.fitting.y for each in self.modelled]
        used = {profile.trough_at(place) for place in places or [0.0] * (not profile.across)}
        if not closed:
            raise Unverifiable(Text("The slab's underside is stepped, but has no ribs that can be measured."))
        usual = sorted(trough.end - trough.start for trough in closed)[len(closed) // 2]
        width = min((trough.end - trough.start for trough in closed if trough in used), default=usual)
        width *= math.cos(math.radians(profile.skew))
        direction = "transverse" if profile.across else "parallel"
        deck = deck_like(profile.height, width)
        if deck and self.bay.sheets:
            # A sheet's thickness must not tip a tabulated deck over the limit of ductility.
            return Ribs(deck, ribs=direction)
        if deck is None and stated and not stated.rib_width and abs((stated.height or 0) - profile.height) < 2:
            deck = stated
        return Ribs(deck, measured("h_p", profile.height), measured("b_0", width), ribs=direction)

    @cached_property
    def deck_notes(self) -> list[Text]:
        stated, ribs = self.slab_inputs.get(keys.DECK), self.ribs
        if ribs is None:
            return [] if stated else [Text("No deck is modelled or given, so the slab is taken as solid.")]
        if self.bay.profile is None:
            assumed = self.slab_inputs.get(keys.RIBS) is None
            return [Text("The ribs are not modelled and are taken to cross the beam.")] if assumed else []
        if stated and stated != ribs.deck:
            return [Text("The modelled ribs are used, which are not those of the deck {name}.", name=stated.name)]
        return []

    @cached_property
    def L(self) -> Term:
        supports, (first, last) = self.bay.supports, self.bay.span
        if supports.between:
            raise Unverifiable(Text("The beam is continuous or overhangs; the method covers only a simple span."))
        one_end = (supports.first is None) != (supports.last is None)
        free = self.inputs.get(CANTILEVER)
        if (one_end and free is None) or (free and None in supports[:2]):
            says = Text("The beam may be a cantilever, as an end has no support; the method covers only a simple span.")
            raise Unverifiable(says, missing=(CANTILEVER.name,) if free is None else ())
        if not self.topping.whole:
            raise Unverifiable(Text("The slab does not cover the whole span."))
        return measured("L", last - first)

    @cached_property
    def span_notes(self) -> list[Text]:
        notes = [Text("The beam is taken as simply supported between the centres of its supports.")]
        if None in self.bay.supports[:2]:
            notes = [Text("Where no support is modelled, the span runs to the beam's end.")]
        if self.bay.supports.partition:
            notes.append(Text("A wall between its ends is not of concrete, and is taken to carry nothing."))
        if len(self.acting_slabs) < len(self.bay.slabs) and self._flanks != self._flanks_of(self.bay.slabs):
            notes.append(Text("A slab beside it that is thinner or precast is left out of the effective width."))
        return notes

    @cached_property
    def acting_slabs(self) -> list[Member]:
        """The slabs on the beam, and those near it that are cast in place and reach down as far."""
        soffit = (self.ribs.height.value if self.ribs else 0.0) + _CONTACT

        def acts(slab: Member) -> bool:
            inputs = self.context.inputs.of(slab.id)
            deck, precast = inputs.readable(keys.DECK), inputs.readable(PRECAST)
            lowest = self.bay.girder.frame.local(slab.solid.vertices)[:, 2].min()
            return max(lowest, (deck and deck.value.height) or 0) <= soffit and not (precast and precast.value)

        return [slab for slab in self.bay.slabs if slab in self.topping.slabs or acts(slab)]

    def _flanks_of(self, slabs: Sequence[Member]) -> list[Flank]:
        return flanks(self.bay.girder, slabs, self.topping.depth, self.bay.span)

    @cached_property
    def _flanks(self) -> list[Flank]:
        return self._flanks_of(self.acting_slabs)

    @cached_property
    def side_widths(self) -> list[Quantity]:
        return [
            section.side_width(
                f"b_{side}",
                self.L,
                None if s is None else measured(f"s_{side}", s),
                None if edge is None else measured(f"edge_{side}", edge),
            )
            for side, s, (edge, _) in zip((1, 2), self.bay.neighbours, self._flanks, strict=True)
        ]

    @cached_property
    def slab(self) -> section.Slab:
        b_1, b_2 = self.side_widths
        sides = zip(self._flanks, self.side_widths, strict=True)
        beside = (self.context.inputs.of(slab.id) for side, b in sides for at, slab in side.slabs if b > at + 1)
        concrete = self._weakest_concrete((*self._of_slabs, *beside))
        if concrete is None:
            raise Unverifiable(Text("{key} is not given.", key=CONCRETE.name), missing=(CONCRETE.name,))
        h_p, R_b = self.ribs.height if self.ribs else None, self.slab_inputs.term(keys.SLAB_STRENGTH, "R_b")
        slab = section.Slab(self.H, section.whole_width(b_1, b_2), concrete, h_p, R_b)
        if slab.b_eff <= 0:
            raise Unverifiable(Text("The slab does not cover the whole span."))
        if self.inputs.get(keys.NARROW):
            return replace(slab, b_eff=section.whole_width(b_1, b_2, (self.b_f, slab.t_c)))
        return slab
