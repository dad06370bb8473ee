"""Loads on a small area, and loads hung from the lower part of a beam."""

from __future__ import annotations

import math

from ...calculation import Calculation
from ...errors import Unverifiable
from ...frozen import frozen_value
from ...term import Term, least, sqrt, within
from ...text import Text
from ...units import KN, Count, Mm, Mm2, MmOrZero, MPa
from ...verdict import Verdict, bounded
from ..materials import Steel
from ..profile import EN, NTP, Profile
from ..strengths import Materials, steel_strength
from .strengths import Mix, link_strength

UNIFORM_KEY = "local_load_uniform"
_BEARING = NTP.clause("7.4.1")
# The length of a beam's seating that counts.
_SEATING = 200


@frozen_value
class Meshes:
    """Like meshes at a pitch `s_mesh` under a load: `n` bars each way, of area `A_bar` and length `l`."""

    n_x: Count
    l_x: Mm
    n_y: Count
    l_y: Mm
    A_bar: Mm2
    s_mesh: Mm
    steel: Steel
    fywd: MPa | None = None


def local_compression(
    calc: Calculation,
    *,
    N_Ed: KN,
    a_1: Mm,
    a_2: Mm,
    e_1: MmOrZero,
    e_2: MmOrZero,
    mix: Mix,
    depth: Mm | None = None,
    uniform: bool | None = None,
    beam_end: bool = False,
    meshes: Meshes | None = None,
) -> Verdict:
    """`e_1` and `e_2` are the least clear distances to an edge along `a_1` and `a_2`. A `beam_end` sits along `a_1`."""
    if not mix.profile.kazakh:
        calc.note(Text("The limits on the spread area are unconfirmed, and the steel against bursting is not checked."))
        ratios = [1 + 2 * e_1 / a_1, 1 + 2 * e_2 / a_2, *([] if depth is None else [1 + depth / a_1, 1 + depth / a_2])]
        gain = calc.step("√(A_c1/A_c0)", least(*ratios, 3), "", EN.clause("6.7(2)"))
        A_c0 = calc.step("A_c0", a_1 * a_2, "mm²")
        return _bearing(calc, N_Ed, calc.step("F_Rdu", A_c0 * mix.fcd * gain / 1000, "kN", EN.clause("6.7(2)")))
    if beam_end:
        a_1, uniform = calc.step("a_1,ef", least(a_1, _SEATING), "mm", _BEARING), False

    def judged(calc: Calculation, even: bool) -> Verdict:
        calc.note(Text("The spread area is inferred from the manual's wording and example."))
        pressure = Text("uniform pressure") if even else Text("uneven pressure")
        psi = calc.lookup("ψ", 1 if even else 0.75, "", pressure, _BEARING)
        A_c0 = calc.step("A_c0", a_1 * a_2, "mm²")
        A_c1 = calc.step("A_c1", (a_1 + 2 * least(a_2, e_1)) * (a_2 + 2 * least(a_1, e_2)), "mm²", _BEARING)
        omega = calc.step("ω", within(0.8 * sqrt(A_c1 / A_c0), 1, 2.5), "", _BEARING)
        N_Rd = calc.step("N_Rd,0", psi * omega * mix.fcd * A_c0 / 1000, "kN", _BEARING)
        if meshes is not None:
            A_ef = calc.step("A_ef", meshes.l_x * meshes.l_y, "mm²")
            steel = (meshes.n_x * meshes.l_x + meshes.n_y * meshes.l_y) * meshes.A_bar
            mu = calc.step("μ_xy", steel / (A_ef * meshes.s_mesh), "", _BEARING)
            fywd = meshes.fywd or link_strength(calc, Materials(mix.concrete, meshes.steel, mix.profile))
            stress = omega * mix.fcd + 2 * sqrt(least(A_ef, A_c1) / A_c0) * fywd * mu
            confined = calc.step("N_Rd,xy", psi * stress * A_c0 / 1000, "kN", _BEARING)
            N_Rd = calc.step("N_Rd", least(confined, 2 * N_Rd), "kN", _BEARING)
        return _bearing(calc, N_Ed, N_Rd)

    if uniform is not None:
        return judged(calc, uniform)
    return bounded(judged(Calculation(), True), judged(calc, False), missing=[UNIFORM_KEY])


def _bearing(calc: Calculation, N_Ed: Term, N_Rd: Term) -> Verdict:
    says = Text("The local load is {N_Ed} kN; the concrete under it resists {N_Rd} kN.", N_Ed=N_Ed, N_Rd=N_Rd)
    return calc.require(N_Ed <= N_Rd, says, remedy=Text("Spread it over a larger area, or use stronger concrete."))


def hanger_steel(
    calc: Calculation,
    *,
    F_Ed: KN,
    d_s: MmOrZero,
    d: Mm,
    A_sw: Mm2,
    steel: Steel,
    profile: Profile,
    fyd: MPa | None = None,
) -> Verdict:
    """The load enters `d_s` above the tension bars. `A_sw` is the legs beyond the shear links, within 2 d_s + b."""
    if d_s > d:
        raise Unverifiable(Text("A load {d_s} mm above the bars lies outside a depth of {d} mm.", d_s=d_s, d=d))
    strength = fyd or steel_strength(calc, steel, profile)
    if profile.kazakh:
        calc.note(Text("The length over which hangers count is the safer reading of an illegible formula."))
        strength = calc.step("fywd", 0.8 * strength, "MPa", NTP.table("6.4"))
        hung = calc.step("F_hung", F_Ed * (1 - d_s / d), "kN", NTP.clause("7.4.2.3"))
    else:
        calc.note(Text("That all of the load is hung is recalled from the standard and is unconfirmed."))
        hung = calc.step("F_hung", F_Ed, "kN", EN.clause("6.2.1(9)"))
    needed = calc.step("A_sw,req", 1000 * hung / strength, "mm²")
    says = Text(
        "Hanging up {F} kN needs link legs of {needed} mm² beyond those for shear; there are {A_sw} mm².",
        F=hung,
        needed=needed,
        A_sw=A_sw,
    )
    remedy = Text("Add links with legs of {more} mm² at the load.", more=math.ceil(needed.value - A_sw.value))
    return calc.require(needed <= A_sw, says, remedy=remedy)
