"""The formulas of webs.py and torsion.py for many sections at once. They only choose the one that is worked out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .strengths import K_1, Mix
from .torsion import Tube, angle_limits
from .webs import FLATTEST

Values = NDArray[np.float64]


def unlinked(mix: Mix, *, b_w: Values, d: Values, A_sl: Values, sigma: Values) -> Values:
    k, fck = np.minimum(1 + np.sqrt(200 / d), 2), mix.fck.value
    by_steel = 0.18 / mix.factor.value * k * np.cbrt(100 * np.minimum(A_sl / (b_w * d), 0.02) * fck)
    axial = K_1 * np.minimum(sigma, 0 if mix.profile.kazakh else 0.2 * mix.fcd.value)
    return np.maximum(np.maximum(by_steel, 0.035 * k**1.5 * np.sqrt(fck)) + axial, 0) * b_w * d / 1000


def unlinked_crushing(mix: Mix, *, b_w: Values, d: Values) -> Values:
    return 0.5 * b_w * d * mix.nu.value * mix.fcd.value / 1000


def linked(
    mix: Mix,
    *,
    b_w: Values,
    d: Values,
    pull: Values,
    alpha: Values,
    V_support: Values,
    bent: tuple[Values, Values] | None = None,
) -> tuple[Values, Values, Values]:
    """V_Rd, V_Rd,max and cot θ. `pull` is A_sw·fywd/s, in N/mm; `bent` is that of bent-up bars, and their angle."""
    struts, z = b_w * mix.nu.value * mix.fcd.value, 0.9 * d / 1000
    cot_alpha, across = np.tan(np.radians(90 - alpha)), pull * np.sin(np.radians(alpha))
    bent_pull, bent_angle = (0.0, np.pi / 2) if bent is None else (bent[0], np.radians(bent[1]))
    bent_across = bent_pull * np.sin(bent_angle)
    best = np.sqrt(np.maximum(struts / np.maximum(across + np.minimum(bent_across, across), 1e-9) - 1, 0))
    r = np.maximum(V_support / (struts * z), 1e-9)
    flattest = (1 + np.sqrt(np.maximum(1 - 4 * r * (r - cot_alpha), 0))) / (2 * r)
    cot_theta = np.clip(np.minimum(best, flattest), 1, FLATTEST)
    V_max = struts * z * (cot_theta + cot_alpha) / (1 + cot_theta**2)
    V_s = across * z * (cot_theta + cot_alpha)
    V_b = np.minimum(bent_across * z * (cot_theta + 1 / np.tan(bent_angle)), V_s)
    return np.minimum(V_s + V_b, V_max), V_max, cot_theta


def spare_bars(
    mix: Mix, pulled: Values, pressed: Values, *, M: Values, N: Values, b_w: Values, d: Values, fyd: float
) -> Values:
    z = d * (1 + np.sqrt(1 - 2 * np.minimum(1e6 * M / (b_w * d**2 * mix.fcd.value), 0.3))) / 2
    bending = 1e6 * M / (z * fyd)
    return np.maximum(2 * np.minimum(pulled - bending, pressed + bending) + 1000 * N / fyd, 0)


def twisted(
    mix: Mix,
    tubes: Sequence[Tube],
    tube: NDArray[np.intp],
    *,
    T: Values,
    V: Values,
    V_c: Values,
    b_w: Values,
    d: Values,
    leg_pull: Values,
    legs: Values,
    bar_pull: Values,
) -> tuple[Values, Values, Values, Values]:
    """The use of the threshold, of the struts and of the steel, and the cot θ at which the worse of those is least."""
    fcd, fctd, kazakh = mix.fcd.value, mix.fctd.value, mix.profile.kazakh
    sizes = {
        id(each): [
            *map(float, (each.thickness, each.A_k, each.u_k, each.area() ** 2 / each.perimeter())),
            not each.wall,
        ]
        for each in {id(each): each for each in tubes}.values()
    }
    t, A_k, u_k, modulus, solid = np.array([sizes[id(each)] for each in tubes])[tube].T
    if kazakh:
        ignored, as_shear = 1e6 * T / (0.25 * fcd * fctd / (fcd + fctd) * modulus), 4500 * T / b_w
        shared = np.maximum(utilisation(as_shear, V), utilisation(V + as_shear, V_c))
        limit = np.where(solid, np.minimum(ignored, shared), ignored)
    else:
        limit = np.where(solid, 1e6 * T / (2 * A_k * t * fctd) + utilisation(V, V_c), 2.0)
    low, high = angle_limits(mix.profile, with_shear=bool(V.any()))
    cot = np.linspace(low, high, 61)[:, None]
    flow, shear = 1e6 * T / (2 * A_k), 1000 * V / (0.9 * d)
    parts = np.array([flow / t, shear / b_w])[:, None] * (1 + cot**2) / (cot * mix.nu_torsion.value * fcd)
    struts = np.where(kazakh & (solid > 0), (parts**2).sum(axis=0), parts.sum(axis=0))
    steel = np.maximum(utilisation((flow + shear / legs) / cot, leg_pull), utilisation(flow * u_k * cot, bar_pull))
    # Short of steel, the struts are not failed too for an angle that only spares it.
    best = np.maximum(struts, steel) + 1e15 * np.maximum(struts - 1, 0)
    at = best.argmin(axis=0), np.arange(len(T))
    return limit, np.round(struts[at], 6), steel[at], cot[at[0], 0]


# Shares of the yield strength that a bar may be anchored for. No anchorage is shorter than that of the first.
STRESS_LEVELS = np.linspace(0.3, 1, 15)


def stress_level(*, M: Values, V: Values, N: Values, d: Values, yielding: Values) -> NDArray[np.intp]:
    """The row of STRESS_LEVELS that the tension bars reach. `N` is positive in tension, and `yielding` is in kN."""
    force = np.maximum(1000 * np.abs(M), V * d) / (0.9 * d) + np.maximum(N, 0) / 2
    return np.searchsorted(STRESS_LEVELS[:-1], utilisation(force, yielding))


def utilisation(demand: Values, capacity: Values) -> Values:
    """Rounded, so that equal sections keep their order in a turned model."""
    return np.round(demand / np.maximum(capacity, 1e-6), 6)
