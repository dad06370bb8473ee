"""The input keys of the rules for single bars."""

from ...checks.text import Text
from ..keys import choice_key, flag_key, number_key
from ..vocabulary import ON_BAR, ON_MEMBER, ON_MEMBER_OR_BAR

COVER_DEVIATION = number_key(
    "cover_deviation_mm",
    "mm",
    Text("Allowance for deviation Δc_dev. Unless it is given, 10 mm is taken and a cover inside it only warns"),
    ON_MEMBER,
    example=10,
    most=50,
)
DESIGN_LIFE = choice_key("design_life_years", ("50", "100"), Text("Design working life; 50 unless given"), ON_MEMBER)
QUALITY_CONTROL = flag_key("quality_control", Text("The concrete is under special quality control"), ON_MEMBER)
STRUCTURAL_CLASS = choice_key(
    "structural_class",
    ("S4", "S1", "S2", "S3", "S5", "S6"),
    Text("Structural class for cover, in place of the one that is worked out"),
    ON_MEMBER,
)
CAST_AGAINST = choice_key(
    "cast_against",
    ("blinding", "soil", "soil-all-round"),
    Text("What the underside is cast on; soil-all-round adds the sides, as does soil for a pile"),
    ON_MEMBER,
)
BAR_STRESS = number_key(
    "bar_stress_MPa",
    "MPa",
    Text("Design stress where the bar's laps and anchorages begin; negative for permanent compression"),
    ON_MEMBER_OR_BAR,
    example=300,
    least=-1000,
    most=1000,
)
BEND_FORCE = number_key(
    "bend_force_kN", "kN", Text("Force in one bar at the start of its bend"), ON_MEMBER_OR_BAR, example=60, most=2000
)
BOND = choice_key(
    "bond",
    ("good", "poor"),
    Text("Bond conditions, where the casting position does not tell: bonded bars, precast units, slipforming"),
    ON_MEMBER_OR_BAR,
)
PRESSURE = number_key(
    "transverse_pressure_MPa",
    "MPa",
    Text("Pressure across anchorages and laps; none unless given"),
    ON_MEMBER_OR_BAR,
    example=2,
    most=100,
)
END_DEVICE = flag_key("end_device", Text("The bar's ends are headed or end in an anchor plate"), ON_BAR)
WELDED = flag_key("welded", Text("The bar is welded to the bars that it crosses"), ON_MEMBER_OR_BAR)
WELD_STRENGTH = number_key(
    "weld_strength_kN", "kN", Text("Design strength of one welded crossing"), ON_MEMBER_OR_BAR, example=25, most=2000
)
WELD_AT_BEND = choice_key(
    "weld_at_bend",
    ("clear-of-bend", "in-bend", "in-bend-annex-b", "none"),
    Text("For a bar bent after welding, where the weld lies; annex-b is welding to EN ISO 17660 annex B"),
    ON_MEMBER_OR_BAR,
)
BUTT_WELDED = flag_key("butt_welded", Text("Bars that meet end to end are arc welded"), ON_MEMBER_OR_BAR)
FATIGUE = flag_key("fatigue", Text("The load is not mainly static"), ON_MEMBER_OR_BAR)
