"""Twisting moments and in-plane shear of a plate, as equivalent forces along two directions of bars."""

from __future__ import annotations

import numpy as np

from ...calculation import Calculation
from ...term import Quantity, Term, given, greatest, least, sqrt
from ...text import Text
from ...verdict import Verdict
from ..profile import EN
from ..strengths import Materials
from .section import Array


def twist_split(m_x: Array, m_y: Array, m_xy: Array, R_x: Array, R_y: Array) -> Array:
    """Wood and Armer's k for one face, chosen so that m_x + k·|m_xy| and m_y + |m_xy|/k use both resistances alike.

    Any k above zero satisfies the yield criterion (R_x - m_x)(R_y - m_y) ≥ m_xy²; this one does whenever any does.
    """
    floor = 1e-6 * np.maximum(np.abs(m_xy), 1e-9)
    R_x, R_y = np.fmax(R_x, floor), np.fmax(R_y, floor)
    half, twist = (m_x / R_x - m_y / R_y) / 2, np.maximum(np.abs(m_xy), 1e-12) / np.sqrt(R_x * R_y)
    return np.clip(np.sqrt(R_x / R_y) * np.exp(-np.arcsinh(half / twist)), 1e-4, 1e4)


def design_moment(calc: Calculation, m: Term, m_xy: Term, k: float, face: int) -> Quantity:
    """Along one direction, for the bottom (`face` 1) or the top (-1)."""
    if not m_xy.value:
        return calc.step("m_Ed", m, "kNm/m")
    share = given("k", k, "", Text("shares the twist between both directions; the other takes |m_xy|/k"))
    source = Text("Wood and Armer's yield criterion")
    return calc.step("m_Ed", m + share * abs(m_xy) if face > 0 else m - share * abs(m_xy), "kNm/m", source)


def shear_split(n_x: Array, n_y: Array, n_xy: Array) -> Array:
    """cot θ of the struts, for n_x + |n_xy|·cot θ and n_y + |n_xy|/cot θ: 1, unless a compression helps."""
    shear = np.maximum(np.abs(n_xy), 1e-9)
    by_x, by_y = np.maximum(-n_x / shear, 1), np.maximum(-n_y / shear, 1)
    return np.where(n_x <= n_y, by_x, 1 / by_y)


def design_force(calc: Calculation, n: Term, n_xy: Term, cot: float) -> Quantity:
    slope = given("cot θ", cot, "", Text("of the struts that carry the in-plane shear"))
    return calc.step("n_Ed", n + abs(n_xy) * slope, "kN/m", EN.clause("F.1"))


def strut_usage(n_x: Array, n_y: Array, n_xy: Array) -> Array:
    """The force of `struts` for many rows; where nothing cracks, reduced as if by the greatest ν."""
    pressed = np.maximum(-np.minimum(n_x, n_y), np.maximum(np.abs(n_xy), 1e-9))
    cracked = (np.maximum(n_x, n_y) >= 0) | (n_x * n_y < n_xy**2)
    principal = np.hypot((n_x - n_y) / 2, n_xy) - (n_x + n_y) / 2
    return np.where(n_xy == 0, 0, np.where(cracked, pressed + n_xy**2 / pressed, 0.53 * principal))


def struts(calc: Calculation, materials: Materials, n_x: Term, n_y: Term, n_xy: Term, h: Term) -> Verdict:
    """The concrete of a plate under in-plane shear."""
    fcd, source = materials.compressive_strength(calc), EN.clause("F.1")
    if max(n_x.value, n_y.value) < 0 and n_x * n_y >= n_xy**2:
        force = sqrt(((n_x - n_y) / 2) ** 2 + n_xy**2) - (n_x + n_y) / 2
        limit = calc.step("σ_Rd", fcd, "MPa", source)
    else:
        pressed = calc.step("n_c", greatest(-least(n_x, n_y), abs(n_xy)), "kN/m")
        force = pressed + n_xy**2 / pressed
        limit = calc.step("σ_Rd", calc.step("ν", 0.6 * (1 - materials.concrete.fck / 250)) * fcd, "MPa", source)
    sigma = calc.step("σ_cd", force / h, "MPa", source)
    calc.note(Text("The rule for in-plane shear is recalled from the standard and is unconfirmed."))
    says = Text(
        "The in-plane shear stresses the concrete to {sigma} MPa; {limit} MPa is the most.", sigma=sigma, limit=limit
    )
    return calc.require(sigma <= limit, says, remedy=Text("Thicken it, or use stronger concrete."))
