"""The keys that all packs share. A pack declares its own beside its rules."""

from ..checks.concrete.materials import Concrete, Exposure, Steel
from ..checks.text import Text
from ..ifc_bridge.structure import Kind
from .keys import Key, choice_key, flag_key, number_key, parsed_key

ON_MEMBER = Text("the member")
ON_BAR = Text("the bar")
ON_MEMBER_OR_BAR = Text("the member or the bar")

CONCRETE = parsed_key("concrete", Concrete, Text("Strength class of the concrete"), ON_MEMBER, example="C30/37")
STEEL = parsed_key("steel", Steel, Text("Grade of the reinforcing steel"), ON_MEMBER_OR_BAR, example="B500B")
EXPOSURE = parsed_key("exposure", Exposure, Text("Exposure classes"), ON_MEMBER_OR_BAR, example="XC1")
COVER = number_key(
    "cover_mm",
    "mm",
    Text("The specified cover: itself a limit, and c_nom where no bars are modelled"),
    ON_MEMBER_OR_BAR,
    example=30,
    least=5,
    most=300,
)
AGGREGATE = number_key(
    "aggregate_mm", "mm", Text("Largest size of the aggregate"), ON_MEMBER, example=16, least=1, most=150
)
GAMMA_C = number_key(
    "gamma_c", "", Text("Partial factor for concrete; 1.5 unless given"), ON_MEMBER, example=1.5, least=1, most=3
)
FYD = number_key(
    "fyd_MPa",
    "MPa",
    Text("Design strength of the bars; fyk/1.15 unless given"),
    ON_MEMBER_OR_BAR,
    example=435,
    least=100,
    most=1000,
)
PRECAST = flag_key("precast", Text("The member is a precast unit"), ON_MEMBER)
MATERIAL = choice_key(
    "material", ("concrete", "other"), Text("Whether a body is concrete, where the model misleads"), ON_MEMBER
)
MEMBER_KIND = choice_key("member_kind", tuple(Kind), Text("What a member is, where its IFC class misleads"), ON_MEMBER)
DIAMETER = number_key(
    "diameter_mm", "mm", Text("Nominal diameter, where the model misleads"), ON_BAR, example=12, least=2, most=80
)
BAR_ROLE = choice_key(
    "bar_role", ("secondary", "main", "link"), Text("What a bar is for, where its shape misleads"), ON_BAR
)
PRODUCT: Key[str] = Key(
    "product",
    str,
    Text("Catalogue name of an embedded product that the model calls something else"),
    Text("the product"),
    '"HSD-CRET 124"',
)

SHARED_KEYS = (CONCRETE, STEEL, EXPOSURE, COVER, AGGREGATE, GAMMA_C, FYD, PRECAST)
SHARED_KEYS += (MATERIAL, MEMBER_KIND, DIAMETER, BAR_ROLE, PRODUCT)
