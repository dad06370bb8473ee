"""The keys of composite beams."""

from dataclasses import replace
from typing import get_args

from ...checks.connectors.catalogue import ConnectorType, Deck, Direction, Grade, Method, Position
from ...checks.text import Text
from ..keys import Key, choice_key, flag_key, number_key, number_type, parsed_key
from .pack import pack

_BEAM = Text("the steel beam")
_SLAB = Text("the slab, or the steel beam under it")


def _size(name: str, meaning: Text, stands_on: Text, example: float, least: float, most: float) -> Key[float]:
    return number_key(name, "mm", meaning, stands_on, example=example, least=least, most=most)


def _strength(name: str, meaning: Text, stands_on: Text, example: float, least: float, most: float) -> Key[float]:
    return number_key(name, "MPa", meaning, stands_on, example=example, least=least, most=most)


TYPE = parsed_key(
    "connector_type", ConnectorType, Text("Connectors that are not modelled or not named"), _BEAM, example="X-HVB 125"
)
SPACING = _size("connector_spacing_mm", Text("Spacing of the rows of unmodelled connectors"), _BEAM, 211, 30, 3000)
PER_ROW: Key[float] = Key(
    "connectors_per_row",
    number_type("", ge=1, le=6, multiple_of=1),
    Text("Unmodelled connectors in each row; 1 unless given"),
    _BEAM,
    "2",
)
ORIENTATION = choice_key(
    "connector_orientation", get_args(Direction), Text("How the feet lie to the beam, where no shape shows it"), _BEAM
)
POSITION = choice_key("connector_position", get_args(Position), Text("Position of the connectors in the rib"), _BEAM)
METHOD = choice_key(
    "connector_method", get_args(Method), Text("Method for the resistance on a deck; konrad unless given"), _BEAM
)
GRADE = parsed_key("structural_steel", Grade, Text("Grade of the steel beam"), _BEAM, example="S355")
GRADE = replace(GRADE, also_written="steel")
STEEL_STRENGTH = _strength("Ry_MPa", Text("Design strength of the beam; f_y unless given"), _BEAM, 240, 150, 700)
PROPPED = flag_key("propped", Text("The beam is propped until the slab has hardened"), _BEAM)
NARROW = flag_key("narrow_effective_width", Text("The effective width is at most b_f + 12·t_c"), _BEAM)

DECK = parsed_key("deck", Deck, Text("The deck as it is laid; none for a solid slab"), _SLAB, example="N60 wide")
DECK_HEIGHT = _size("deck_height_mm", Text("Rib height of a deck that is not in the table"), _SLAB, 60, 10, 300)
RIB_WIDTH = _size("deck_rib_width_mm", Text("Width of its concrete ribs at mid-height"), _SLAB, 141, 10, 1000)
RIBS = choice_key("deck_ribs", get_args(Direction), Text("How unmodelled ribs lie to the beam"), _SLAB)
SHEET = _size("deck_sheet_mm", Text("Thickness of the deck's sheet"), _SLAB, 0.8, 0.2, 6)
SHEET_STRENGTH = _strength("deck_strength_MPa", Text("Tensile strength of the deck's sheet"), _SLAB, 360, 100, 1000)
RIB_BARS = flag_key("rib_bars", Text("The ribs hold 6 mm bars that are bent to their shape"), _SLAB)
SLAB_STRENGTH = _strength("Rb_MPa", Text("Design strength of a composite beam's concrete"), _SLAB, 14.5, 3, 60)
CROSS_BARS = number_key(
    "transverse_steel_mm2_per_m",
    "mm²/m",
    Text("Bars that cross a composite beam, in place of the modelled ones"),
    _SLAB,
    example=251,
    most=20_000,
)

# One of these on a beam says that it is composite.
SIGNS = (TYPE, SPACING, PER_ROW, ORIENTATION, POSITION)
DECK_KEYS = (DECK, DECK_HEIGHT, RIB_WIDTH, RIBS)

pack.keys += [*SIGNS, *DECK_KEYS]
