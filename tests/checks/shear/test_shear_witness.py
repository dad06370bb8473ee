"""Random sections against structuralcodes, and the screening arithmetic against the traced formulas."""

import math

import numpy as np
import pytest
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.concrete.materials import Steel, concrete_classes
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.checks.concrete.shear import screening, torsion, webs
from ifcrete.checks.concrete.shear.strengths import Mix
from ifcrete.checks.concrete.strengths import Materials
from ifcrete.checks.term import given
from ifcrete.checks.text import Text
from structuralcodes.codes import ec2_2004


def term(value):
    return given("x", value, "kN", Text("given"))


def random_cases(profiles=("en",)):
    random = np.random.default_rng(4)
    for _ in range(200):
        concrete = concrete_classes()[random.integers(len(concrete_classes()))]
        materials = Materials(concrete, Steel("B500B"), PROFILES[random.choice(profiles)])
        yield random, materials, random.uniform(150, 1000), random.uniform(120, 1200)


def steps(verdict):
    return {step.symbol: step.value for step in verdict.steps}


def test_concrete_without_links_agrees_with_structuralcodes():
    for random, materials, b, d in random_cases():
        A_sl, N, fck = random.uniform(0, 0.03) * b * d, random.uniform(-1.5, 12) * b * d, materials.concrete.fck.value
        axial, web = webs.Axial(term(N / 1000), term(1.1 * b * d)), webs.Web(term(b), term(d))
        ours = steps(
            webs.without_links(
                Calculation(), V_Ed=term(1), web=web, A_sl=term(A_sl), mix=Mix.of(materials), axial=axial
            )
        )
        assert 1000 * ours["V_Rd,c"] == pytest.approx(ec2_2004.VRdc(fck, d, A_sl, b, N, 1.1 * b * d, fck / 1.5))
        assert 1000 * ours["V_Rd,max"] == pytest.approx(ec2_2004.VEdmax_unreinf(b, d, fck, fck / 1.5))


def test_the_truss_agrees_with_structuralcodes():
    for random, materials, b, d in random_cases():
        A, s, alpha, theta = random.uniform((50, 50, 45, 21.9), (600, 400, 90, 45))
        fck, web, cot = (
            materials.concrete.fck.value,
            webs.Web(term(b), term(d)),
            term(1 / math.tan(math.radians(theta))),
        )
        links = webs.Links(term(A), term(s), term(alpha))
        ours = steps(
            webs.with_links(Calculation(), V_Ed=term(1), web=web, links=links, materials=materials, cot_theta=cot)
        )
        assert 1000 * ours["V_Rd,s"] == pytest.approx(ec2_2004.VRds(A, s, 0.9 * d, theta, 500, alpha))
        assert 1000 * ours["V_Rd,max"] == pytest.approx(
            ec2_2004.VRdmax(b, 0.9 * d, fck, theta, 0, b * d, fck / 1.5, alpha)
        )
        needed = webs.required_links(
            Calculation(), V_Ed=term(10), web=web, materials=materials, alpha=term(alpha), cot_theta=cot
        )
        assert needed.demand == pytest.approx(1000 * ec2_2004.Asw_s_required(1e4, 0.9 * d, theta, 500 / 1.15, alpha))


def test_no_other_strut_angle_resists_more_than_the_default():
    for random, materials, b, d in random_cases(("en", "kz")):
        links = webs.Links(*map(term, random.uniform((50, 50, 45), (1500, 300, 90))))
        resists = [
            webs.with_links(
                Calculation(),
                V_Ed=None,
                web=webs.Web(term(b), term(d)),
                links=links,
                materials=materials,
                cot_theta=cot,
            ).capacity
            for cot in (None, *map(term, np.linspace(1, 2.5, 7)))
        ]
        assert resists[0] >= max(resists) - 1e-6


def test_screening_gives_the_traced_resistances():
    for random, materials, b, d in random_cases(("en", "kz")):
        A_sl, sigma, A, alpha, V, bent = random.uniform(
            (0, -2, 50, 45, 0, 0), (0.03 * b * d, 10, 900, 90, b * d / 200, 500)
        )
        mix, web, one = Mix.of(materials), webs.Web(term(b), term(d)), np.atleast_1d
        traced = webs.unlinked_resistance(Calculation(), web, term(A_sl), mix, webs.Axial(term(sigma), term(1000)))
        assert screening.unlinked(mix, b_w=one(b), d=one(d), A_sl=one(A_sl), sigma=one(sigma)) == pytest.approx(
            traced.value
        )
        links, bent_up = (
            webs.Links(term(A), term(100), term(alpha), term(400)),
            webs.BentUp(term(bent), term(100), term(45)),
        )
        traced = webs.with_links(
            Calculation(), V_Ed=None, web=web, links=links, materials=materials, V_support=term(V), bent_up=bent_up
        )
        screened = screening.linked(
            mix,
            b_w=one(b),
            d=one(d),
            pull=one(4 * A),
            alpha=one(alpha),
            V_support=one(V),
            bent=(one(4 * bent), one(45)),
        )
        assert screened[0] == pytest.approx(traced.capacity)


def test_screening_gives_the_traced_use_in_torsion():
    for random, materials, b, d in random_cases(("en", "kz")):
        T, V, A_t, A_sl = random.uniform((1, 1, 50, 200), (80, 300, 150, 2000))
        mix, web, one = Mix.of(materials), webs.Web(term(b), term(d)), np.atleast_1d
        tube = torsion.Tube(term(b), term(d + 50), term(40), term(60) if random.random() < 0.3 else None)
        V_c = webs.unlinked_resistance(Calculation(), web, term(A_sl), mix).value
        values = {
            "T": T,
            "V": V,
            "V_c": V_c,
            "b_w": b,
            "d": d,
            "leg_pull": 4 * A_t,
            "legs": 2,
            "bar_pull": A_sl * 500 / 1.15,
        }
        limit, struts, steel, cot = screening.twisted(mix, [tube], one(0), **{k: one(v) for k, v in values.items()})
        both = {"T_Ed": term(T), "V_Ed": term(V), "tube": tube, "web": web}
        assert (limit <= 1) == (torsion.threshold(Calculation(), **both, A_sl=term(A_sl), mix=mix).status == "pass")
        both["cot_theta"] = term(cot[0])
        assert struts == pytest.approx(torsion.struts(Calculation(), **both, mix=mix).utilisation, abs=1e-5)
        traced = torsion.steel(
            Calculation(), **both, A_t=term(A_t), s=term(100), A_sl=term(A_sl), materials=materials, fywd=term(400)
        )
        assert steel == pytest.approx(traced.utilisation, abs=1e-5)
