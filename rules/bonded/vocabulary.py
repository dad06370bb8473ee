"""The keys of bonded bars."""

from ...checks.text import Text
from ..keys import Key, choice_key, flag_key, number_key
from .pack import pack

_ON_BAR = Text("the bonded bar, or either member")
_ON_DRILLED = Text("the drilled member")

MORTAR: Key[str] = Key(
    "mortar", str, Text("Injection mortar of a post-installed bar; none for a cast-in bar"), _ON_BAR, '"FIS EM"'
)
EXISTING = flag_key("existing", Text("The element stands already, and is not part of the new work"), _ON_DRILLED)
FORCE = number_key(
    "bar_force_kN",
    "kN",
    Text("Design force in one bonded bar, negative in compression; tension at fyd unless given"),
    _ON_BAR,
    example=25,
    least=-2000,
    most=2000,
)
DRILLING = choice_key(
    "drilling", ("hammer", "pneumatic", "diamond"), Text("How the holes are drilled; hammer unless given"), _ON_BAR
)
GUIDE = flag_key("drill_guide", Text("The drill runs in a guide; none unless given"), _ON_BAR)
DISPENSER = choice_key(
    "dispenser",
    ("manual", "battery", "pneumatic-small", "pneumatic-large"),
    Text("What injects the mortar; unless it is given, those that reach are listed"),
    _ON_BAR,
)
CLASS_MAPPING = choice_key(
    "class_mapping",
    ("cube", "label"),
    Text("How a B-class finds its bond strength: as a cube strength, or by the higher labels of the standard's tables"),
    _ON_DRILLED,
)
AT_SUPPORT = flag_key(
    "ends_at_support", Text("The bonded bar ends at a support or in a compression zone, and needs no lap"), _ON_BAR
)
TEMPERATURE = number_key(
    "concrete_temperature_C",
    "°C",
    Text("Temperature of the drilled concrete while the mortar cures"),
    _ON_BAR,
    example=15,
    least=-60,
    most=100,
)
WET = flag_key("wet_concrete", Text("The drilled concrete is wet; dry unless given"), _ON_BAR)
FIRE_RATING = number_key(
    "bar_fire_rating_min", "min", Text("Fire resistance required of the bonded bar"), _ON_BAR, example=90, most=480
)
FIRE_FORCE = number_key(
    "bar_fire_force_kN", "kN", Text("Tension in one bonded bar in a fire"), _ON_BAR, example=15, most=2000
)
FIRE_FROM = choice_key(
    "bar_fire_from",
    ("below", "above", "all-round"),
    Text("Which level faces a fire heats; it always heats the upright ones"),
    _ON_BAR,
)
CRACK = number_key(
    "existing_crack_mm", "mm", Text("Widest crack in the drilled concrete"), _ON_DRILLED, example=0.2, most=20
)
RIB = number_key("rib_height_mm", "mm", Text("Height of a bonded bar's ribs"), _ON_BAR, example=0.8, most=10)
SEISMIC = flag_key("seismic", Text("It is designed for earthquakes"), Text("the bonded bar or the composite beam"))
COLDEST, HOTTEST, LONG_TERM = (
    number_key(name, "°C", meaning, _ON_BAR, example=example, least=-100, most=300)
    for name, meaning, example in (
        ("service_temperature_min_C", Text("Lowest temperature of the mortar in service"), -20),
        ("service_temperature_max_C", Text("Highest temperature of the mortar in service"), 40),
        ("service_temperature_long_term_C", Text("Highest lasting temperature of the mortar in service"), 25),
    )
)

pack.keys += [MORTAR, EXISTING]
