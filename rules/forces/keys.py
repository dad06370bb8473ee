"""The input keys that give or place forces."""

from ...checks.text import Text
from ..keys import Key, flag_key, number_key
from ..vocabulary import ON_MEMBER
from .rows import State

_ON_BEAM = Text("the beam")


def _line_load(name: str, meaning: Text, example: float) -> Key[float]:
    return number_key(name, "kN/m", meaning, _ON_BEAM, example=example, most=10_000)


LINE_LOAD = _line_load("line_load_kN_per_m", Text("Design load on a simply supported member, with its own weight"), 40)
LINE_LOADS: dict[State, Key[float]] = {
    "ultimate": LINE_LOAD,
    "characteristic": _line_load(
        "characteristic_load_kN_per_m", Text("The same line load in the characteristic combination"), 28
    ),
    "quasi-permanent": _line_load(
        "quasi_permanent_load_kN_per_m", Text("The same line load in the quasi-permanent combination"), 22
    ),
}
AXIS_REVERSED = flag_key(
    "axis_reversed", Text("The forces table measures positions from the other end of the member"), ON_MEMBER
)
