"""An even layout of dowels that carries a load, for a joint that has none."""

from __future__ import annotations

import math

from ..calculation import Calculation
from ..concrete.materials import Concrete
from ..term import Term, given
from ..text import Text
from ..verdict import Status
from .catalogue import rated_dowels
from .forces import EdgeBeam
from .resistance import dowel_resistance, in_slab

_TRIED = Text("tried")


def even_layout(*, v_Ed: Term, L: Term, h: Term, cover: Term, f: Term, concrete: Concrete) -> Text | None:
    """The fewest dowels, at most 5h apart and half a pitch from the ends, that pass the resistance check."""
    options = []
    for size in rated_dowels(sideways=False):
        resistance = in_slab(Calculation(), size=size, h=h, cover=cover, f=f, concrete=concrete)
        if resistance.outside is not None:
            continue
        fewest = max(
            2, math.ceil(L.value / (5 * h.value)), math.ceil(v_Ed.value * L.value / 1000 / resistance.V_Rd.value)
        )
        for n in range(fewest, int(L.value / (2 * size.h_min.value)) + 1):
            pitch = given("a_D", L.value / n, "mm", _TRIED)
            beam = EdgeBeam([(i + 0.5) * pitch.value for i in range(n)], L.value, [v_Ed] * (n + 1), _TRIED)
            V_Ed = given("V_Ed,i", max(beam.reactions), "kN", _TRIED)
            verdict = dowel_resistance(
                Calculation(), size=size, h=h, f=f, concrete=concrete, cover=cover, V_Ed=V_Ed, a_D=pitch
            )
            if verdict.status is Status.PASS:
                options.append((n, size.name, pitch))
                break
    if not options:
        return None
    n, name, pitch = min(options, key=lambda option: option[:2])
    return Text("{n} dowels {name} at {pitch} mm would resist this load.", n=n, name=name, pitch=pitch)
