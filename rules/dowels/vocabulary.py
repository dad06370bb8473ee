"""The keys of dowelled joints."""

from ...checks.text import Text
from ..keys import Key, flag_key, number_key
from .pack import pack

_ON_JOINT = Text("the joint's dowels, or either member")
_ON_DOWEL = Text("the dowel")

LINE_LOAD = number_key(
    "joint_shear_kN_per_m", "kN/m", Text("Design shear per metre of joint"), _ON_JOINT, example=50, most=5000
)
TOTAL_LOAD = number_key(
    "joint_shear_kN", "kN", Text("Design shear on the whole joint"), _ON_JOINT, example=750, most=100_000
)
DOWEL_LOAD = number_key(
    "dowel_shear_kN",
    "kN",
    Text("Design force on one dowel, from an analysis; it replaces the dowel's share of the joint's load"),
    _ON_DOWEL,
    example=80,
    least=-5000,
    most=5000,
)
OPENING = number_key(
    "joint_opening_mm", "mm", Text("Greatest opening of the joint in service"), _ON_JOINT, example=10, most=500
)
DESIGN_WIDTH = number_key(
    "joint_design_width_mm",
    "mm",
    Text("Design width of the joint, in place of gap + opening + 10 mm"),
    _ON_JOINT,
    example=30,
    least=1,
    most=500,
)
MOVEMENT = number_key(
    "joint_movement_deg",
    "°",
    Text("Direction of the opening in plan, anticlockwise from X; across the longest segment unless given"),
    _ON_JOINT,
    example=90,
    least=-360,
    most=360,
)
BOTH_WAYS = flag_key("joint_moves_both_ways", Text("The parts move in both directions in plan"), _ON_JOINT)
SIDEWAYS = number_key(
    "joint_sideways_mm", "mm", Text("Greatest movement across the direction of opening"), _ON_JOINT, example=8, most=500
)
FIRE_RATING = number_key(
    "joint_fire_rating_min", "min", Text("Fire resistance required of the joint"), _ON_JOINT, example=90, most=480
)
FIRE_PAD = number_key(
    "fire_pad_mm",
    "mm",
    Text("Total thickness of a dowel's HSD-F pads, where they are not modelled; 0 for none"),
    _ON_DOWEL,
    example=20,
    most=200,
)
PLANK = number_key(
    "filigree_plank_mm",
    "mm",
    Text("Thickness of the precast plank within a slab that is modelled as one body"),
    Text("the slab"),
    example=60,
    most=300,
)
JOINT_NAME: Key[str] = Key(
    "joint_name",
    str,
    Text("Declares a joint between the members that share this name; several names are separated by commas"),
    Text("both members"),
    '"J1"',
)

# Where equally ranked sources disagree on one of these, the greater value is the more onerous.
JOINT_KEYS = (LINE_LOAD, TOTAL_LOAD, OPENING, DESIGN_WIDTH, BOTH_WAYS, SIDEWAYS, FIRE_RATING, MOVEMENT)
WIDTH_KEYS = (OPENING, DESIGN_WIDTH)
LOAD_KEYS = (LINE_LOAD, TOTAL_LOAD, DOWEL_LOAD)

pack.keys += [*JOINT_KEYS, DOWEL_LOAD, FIRE_PAD, PLANK, JOINT_NAME]
