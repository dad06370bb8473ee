"""The input keys of the rules for bending and buckling."""

from typing import get_args

from ...checks.concrete.bending.slender import Restraint
from ...checks.text import Text
from ..keys import choice_key, flag_key, number_key
from ..vocabulary import ON_MEMBER

_ON_STRUT = Text("the column or wall")

BRACED = flag_key("braced", Text("Other members keep its ends from swaying"), _ON_STRUT)
END_RESTRAINT = choice_key(
    "end_restraint",
    get_args(Restraint),
    Text("How its ends are held against turning, in place of an effective length; all but cantilever need braced"),
    _ON_STRUT,
)
CREEP_RATIO = number_key(
    "phi_ef", "", Text("Effective creep ratio for buckling; 2.14 unless given"), _ON_STRUT, example=1.5, most=10
)
SECOND_ORDER_INCLUDED = flag_key(
    "second_order_included", Text("Its forces already hold imperfections and second-order effects"), _ON_STRUT
)
REDISTRIBUTION = number_key(
    "redistribution_ratio",
    "",
    Text("Its support moments after redistribution, over the elastic ones"),
    Text("the beam or slab"),
    example=0.85,
    least=0.3,
    most=1,
)
DETERMINATE = flag_key("statically_determinate", Text("The member is statically determinate"), ON_MEMBER)
LONG_TERM_SHARE = number_key(
    "long_term_share", "", Text("The lasting share of the load on plain concrete"), _ON_STRUT, example=0.8, most=1
)
UNCRACKED = flag_key("uncracked", Text("The plain concrete must not crack"), _ON_STRUT)
