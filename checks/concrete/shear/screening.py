"""The resistances of webs.py for many sections at once, in kN. They only choose the section that is worked out."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .strengths import K_1, Mix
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
    mix: Mix, *, b_w: Values, d: Values, pull: Values, alpha: Values, V_support: Values
) -> tuple[Values, Values, Values]:
    """V_Rd, V_Rd,max and cot θ. `pull` is A_sw·fywd/s, in N/mm."""
    struts, z = b_w * mix.nu.value * mix.fcd.value, 0.9 * d / 1000
    cot_alpha, across = np.tan(np.radians(90 - alpha)), pull * np.sin(np.radians(alpha))
    best = np.sqrt(np.maximum(struts / np.maximum(across, 1e-9) - 1, 0))
    r = np.maximum(V_support / (struts * z), 1e-9)
    flattest = (1 + np.sqrt(np.maximum(1 - 4 * r * (r - cot_alpha), 0))) / (2 * r)
    cot_theta = np.clip(np.minimum(best, flattest), 1, FLATTEST)
    V_max = struts * z * (cot_theta + cot_alpha) / (1 + cot_theta**2)
    return np.minimum(across * z * (cot_theta + cot_alpha), V_max), V_max, cot_theta


def utilisation(demand: Values, capacity: Values) -> Values:
    """Rounded, so that equal sections keep their order in a turned model."""
    return np.round(demand / np.maximum(capacity, 1e-6), 6)
