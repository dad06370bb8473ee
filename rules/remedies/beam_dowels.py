"""The grid of dowels with the least steel for a beam's end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...checks.calculation import Calculation
from ...checks.concrete.arrangements import excess, rounded_down
from ...checks.dowels import beam, layout, slab_bars
from ...checks.dowels.catalogue import Dowel, rated_dowels
from ...checks.term import Term, measured
from ...checks.text import Joined, Text
from ...checks.verdict import Status, Verdict
from ...ifc_bridge.joints.seats import Role
from ..dowels.beam_joint import BeamJoint, BeamSide
from ..dowels.joint_inputs import gamma_c_of
from ..dowels.sides import Side
from ..dowels.subjects import AnyJoint
from ..dowels.vocabulary import DOWEL_LOAD
from ..vocabulary import CONCRETE
from .slab_dowels import presuming

# From a beam's face to its main bars, where they are not known.
_USUAL_INSET = 80.0


def _crushes(side: Side, d: Term, V_Ed: Term) -> bool:
    b_w, concrete = measured("b_w", side.seats[0].width), side.inputs.get(CONCRETE) or slab_bars.WEAKEST_LISTED
    strut = beam.beam_strut(Calculation(), b_w=b_w, d=d, concrete=concrete, V_Ed=V_Ed, gamma_c=gamma_c_of(side.inputs))
    return strut.status is Status.FAIL


def _depth(joint: AnyJoint, side: Side) -> Term:
    groups: Sequence[BeamSide] = joint.groups if isinstance(joint, BeamJoint) else ()
    measured_depth = next((group.cage.d for group in groups if group.side is side), None)
    return measured("d", measured_depth or side.seats[0].h - _USUAL_INSET)


def least_steel(joint: AnyJoint) -> Text | None:
    """At least two dowels, in a grid that is centred where the two members face each other."""
    dowels, V_Ed = joint.dowels if isinstance(joint, BeamJoint) else (), joint.total_load
    if V_Ed is None or len(joint.sides) != 2 or any(each.inputs.get(DOWEL_LOAD) is not None for each in dowels):
        return None
    if not all(each.product.rated for each in dowels):
        return None
    if any(side.role is Role.BEAM_END and _crushes(side, _depth(joint, side), V_Ed) for side in joint.sides):
        says = Text("No dowels would pass, as the beam's strut crushes: use a larger section or stronger concrete.")
        return presuming(says, joint, cover=False)
    top, bottom, left, right = (
        min(getattr(side.seats[0], way) for side in joint.sides) for way in ("top", "bottom", "left", "right")
    )
    height, width, f = top + bottom, left + right, joint.width(joint.joint.gap).f
    products = sorted((each.product for each in dowels), key=lambda product: not product.sideways)
    sizes = products[0].alternatives if products else rated_dowels(sideways=False)

    def pitches(rows: int, columns: int) -> tuple[int, int]:
        return rounded_down(height / rows, 1), rounded_down(width / columns, 1)

    def verdicts(size: Dowel, rows: int, columns: int) -> Iterator[Verdict]:
        s_v, s_h = pitches(rows, columns)
        e, side = measured("e", (height - (rows - 1) * s_v) / 2), measured("a", (width - (columns - 1) * s_h) / 2)
        upright, level = measured("s_v", s_v) if rows > 1 else None, measured("s_h", s_h) if columns > 1 else None
        yield beam.beam_layout(Calculation(), size=size, side=side, e=e, horizontal_pitch=level, vertical_pitch=upright)
        for each in joint.sides:
            concrete, n = each.inputs.get(CONCRETE) or slab_bars.WEAKEST_LISTED, measured("n", rows * columns, "")
            yield beam.beam_resistance(
                Calculation(), size=size, n=n, f=f, concrete=concrete, e=e, vertical_pitch=upright, V_Ed=V_Ed
            )

    grids = [
        (size, rows, columns)
        for size in sizes
        for rows in range(1, int((height + 1) / size.h0.value) + 1)
        for columns in range(1, int((width + 1) / size.b0.value) + 1)
    ]
    for size, rows, columns in sorted(grids, key=lambda grid: layout.steel_of(grid[0]) * grid[1] * grid[2]):
        if not excess(verdicts(size, rows, columns)):
            s_v, s_h = pitches(rows, columns)
            says = Text(
                "{n} dowels {name}, {columns} across and {rows} high, each centred in {b} × {h} mm of the beam's end, "
                "would pass with the least steel.",
                n=rows * columns,
                name=size.name,
                columns=columns,
                rows=rows,
                b=s_h,
                h=s_v,
            )
            return presuming(Joined(says, Text("The bars round them must be detailed to suit.")), joint, cover=False)
    says = Text("No grid of tabulated dowels would pass: narrow the joint, or enlarge the beam.")
    return presuming(says, joint, cover=False)
