"""The keys of block walls."""

from ...checks.text import Text
from ..keys import choice_key, flag_key, number_key

_ON_WALL = Text("the block wall")

AXIAL = number_key(
    "axial_kN_per_m", "kN/m", Text("Greatest design load along the wall, per metre"), _ON_WALL, example=60, most=5000
)
LEAST_AXIAL = number_key(
    "least_axial_kN_per_m",
    "kN/m",
    Text("Least design load along the wall: 0.9 of the permanent load"),
    _ON_WALL,
    example=40,
    most=5000,
)
ECCENTRICITY = number_key(
    "eccentricity_mm",
    "mm",
    Text("Eccentricity of the load at the top of the leaf; 10 unless given"),
    _ON_WALL,
    example=10,
    most=300,
)
WIND = number_key(
    "wind_kN_per_m2", "kN/m²", Text("Design wind pressure on the wall; 0 for none"), _ON_WALL, example=0.8, most=20
)
LEAVES = choice_key(
    "loaded_leaves", ("inner", "both"), Text("The leaves that carry the load; the inner unless given"), _ON_WALL
)
INSIDE = number_key(
    "inside_direction_deg",
    "°",
    Text("Direction from the wall to the indoors, anticlockwise from X, where floors and cross walls do not show it"),
    _ON_WALL,
    example=90,
    least=-360,
    most=360,
)
CLEAR_HEIGHT = number_key(
    "clear_height_mm",
    "mm",
    Text("Height between the wall's sideways supports, where the model misleads"),
    _ON_WALL,
    example=2600,
    least=200,
    most=20_000,
)
VERTICAL_BARS = flag_key(
    "vertical_bars", Text("The loaded leaf has central vertical Ø8 at 400, where bars are not modelled"), _ON_WALL
)
SMALL_HOUSE = flag_key("small_house", Text("The building is a small house, so piers may be 200 mm wide"), _ON_WALL)
FILL = number_key(
    "fill_height_mm",
    "mm",
    Text("Difference in ground level across the wall; 0 for none"),
    _ON_WALL,
    example=1800,
    most=2e4,
)
SURCHARGE = number_key(
    "surcharge_kN_per_m2",
    "kN/m²",
    Text("Load on the ground beside the wall; 2.5 unless given"),
    _ON_WALL,
    example=2.5,
    most=200,
)
LINTEL_LOAD = number_key(
    "lintel_load_kN_per_m", "kN/m", Text("Design load on the wall's lintels"), _ON_WALL, example=10, most=2000
)
LINTEL_KIND = choice_key(
    "lintel_kind",
    ("plain", "links", "profile"),
    Text("How the wall's lintels are made, where that is not modelled"),
    _ON_WALL,
)
FIRE_RATING = number_key(
    "fire_rating_min", "min", Text("Fire resistance required of the wall"), _ON_WALL, example=60, most=480
)
LOAD_BEARING = flag_key("load_bearing", Text("The wall bears load in a fire; true where a load is given"), _ON_WALL)

LOAD_KEYS = (AXIAL, ECCENTRICITY, LEAVES, CLEAR_HEIGHT, VERTICAL_BARS, INSIDE)
