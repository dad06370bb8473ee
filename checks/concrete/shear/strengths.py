"""The design strengths that the shear checks share."""

from __future__ import annotations

from functools import cached_property

from ...calculation import Calculation
from ...frozen import frozen_value
from ...term import Quantity, Term, cbrt, greatest, least, sqrt
from ...text import Text
from ...units import Ratio
from ..materials import WEAKEST_STEEL, Concrete
from ..profile import EN, NTP, Profile
from ..strengths import Materials

# How much of the axial stress adds to the resistance: in one-way shear, and in punching.
K_1, K_1_PUNCHING = 0.15, 0.10
_UNLINKED = EN.clause("6.2.2(1)")


@frozen_value
class Mix:
    """Concrete under a profile, for the checks that no steel grade enters."""

    concrete: Concrete
    profile: Profile
    gamma_c: Ratio | None = None

    @classmethod
    def of(cls, materials: Materials) -> Mix:
        return cls(materials.concrete, materials.profile, materials.gamma_c)

    @property
    def fck(self) -> Quantity:
        return self.concrete.fck

    @property
    def _with_any_steel(self) -> Materials:
        return Materials(self.concrete, WEAKEST_STEEL, self.profile, self.gamma_c)

    @cached_property
    def factor(self) -> Term:
        return self._with_any_steel.concrete_factor(Calculation())

    @cached_property
    def fcd(self) -> Term:
        return self._with_any_steel.compressive_strength(Calculation())

    @property
    def fctd(self) -> Quantity:
        return Quantity("fctd", self.concrete.fctk / self.factor, "MPa", source=EN.clause("3.1.6(2)"))

    @property
    def nu(self) -> Quantity:
        """The share of its strength that concrete keeps when cracked in shear."""
        return Quantity("ν", 0.6 * (1 - self.fck / 250), source=EN.clause("6.2.2(6)"))

    @property
    def nu_torsion(self) -> Quantity:
        if not self.profile.kazakh:
            return self.nu
        return Quantity("ν_t", greatest(0.7 * (0.7 - self.fck / 200), 0.35), source=NTP.table("7.11"))


def link_strength(calc: Calculation, materials: Materials, *, welded_thin: bool = False) -> Term:
    """`welded_thin` links are welded to main bars of over three times their diameter."""
    fyd = materials.steel_strength(calc)
    if not materials.profile.kazakh:
        return calc.step("fywd", fyd, "MPa")
    return calc.step("fywd", 0.9 * 0.8 * fyd if welded_thin else 0.8 * fyd, "MPa", NTP.table("6.4"))


def unlinked_strength(calc: Calculation, *, d: Term, rho: Term, fck: Term, gamma_c: Term) -> Term:
    """The shear stress that concrete without links resists, before any axial force."""
    k = calc.step("k", least(1 + sqrt(200 / d), 2), "", _UNLINKED)
    v_min = calc.step("v_min", 0.035 * k**1.5 * sqrt(fck), "MPa", _UNLINKED)
    return greatest(0.18 / gamma_c * k * cbrt(100 * rho * fck), v_min)


def concrete_resistance(
    calc: Calculation, mix: Mix, *, d: Term, rho: Term, sigma: Term | None = None, k_1: float = K_1
) -> Quantity:
    """v_Rd,c. `sigma` is the mean axial stress, positive in compression."""
    rho_l = calc.step("ρ_l", least(rho, 0.02), "", _UNLINKED)
    v = unlinked_strength(calc, d=d, rho=rho_l, fck=mix.fck, gamma_c=mix.factor)
    if sigma is not None:
        if mix.profile.kazakh:
            calc.note(Text("Profile kz counts axial tension but not compression, which is Ifcrete's own rule."))
        sigma_cp = calc.step("σ_cp", least(sigma, 0 if mix.profile.kazakh else 0.2 * mix.fcd), "MPa", _UNLINKED)
        v = greatest(v + k_1 * sigma_cp, 0)
    return calc.step("v_Rd,c", v, "MPa", _UNLINKED)
