"""Design strengths."""

from __future__ import annotations

from ..calculation import Calculation
from ..frozen import frozen_value
from ..term import Term, given, least
from ..text import Text
from ..units import MPa, Ratio
from .materials import Concrete, Steel, concrete_classes
from .profile import EN, NTP, Profile


def steel_strength(calc: Calculation, steel: Steel, profile: Profile) -> Term:
    gamma_s = profile.choice("γs", 1.2 if profile.kazakh and steel.wire else 1.15)
    return calc.step("fyd", steel.fyk / gamma_s, "MPa", EN.clause("3.2.7"))


@frozen_value
class Materials:
    """A bar in its concrete, with the factors that a project may set."""

    concrete: Concrete
    steel: Steel
    profile: Profile
    gamma_c: Ratio | None = None
    fyd: MPa | None = None

    def steel_strength(self, calc: Calculation) -> Term:
        return self.fyd or steel_strength(calc, self.steel, self.profile)

    def compressive_strength(self, calc: Calculation, *, highest_fck: float | None = None) -> Term:
        fck = self.concrete.fck if highest_fck is None else least(self.concrete.fck, highest_fck)
        alpha_cc = self.profile.choice("αcc", self.profile.alpha_cc)
        gamma_c = self.concrete_factor(calc) if highest_fck is None else self._gamma_c
        return calc.step("fcd", alpha_cc * fck / gamma_c, "MPa", EN.clause("3.1.6(1)"))

    def concrete_factor(self, calc: Calculation) -> Term:
        """γc, which the Kazakh manual raises above C50/60."""
        if not (self.profile.kazakh and self.concrete.fck > 50):
            return self._gamma_c
        return calc.step("γc,hs", self._gamma_c / (1.1 - self.concrete.fck / 500), "", NTP.clause("(6.3), (6.4)"))

    def tensile_strength_for_bond(self, calc: Calculation) -> Term:
        """Stronger concrete is more brittle, so bond counts no class above the profile's highest."""
        fctk: Term = self.concrete.fctk
        if self.concrete.fck > self.profile.highest_bond_fck:
            highest = next(each for each in concrete_classes() if each.fck.value == self.profile.highest_bond_fck)
            origin = Text("{name}, the highest class counted for bond", name=highest.name)
            fctk = least(fctk, given("fctk,max", highest.fctk.value, "MPa", origin))
        return calc.step("fctd", fctk / self._gamma_c, "MPa", EN.clause("3.1.6(2)"))

    @property
    def _gamma_c(self) -> Term:
        return self.gamma_c or self.profile.choice("γc", 1.5)
