from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

import pytest
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.concrete.materials import Concrete
from ifcrete.checks.concrete.profile import Profile
from ifcrete.checks.errors import ReviewError, Unverifiable
from ifcrete.checks.term import sqrt
from ifcrete.checks.text import ENGLISH, Text
from ifcrete.checks.units import KN, KNPerM, Mm, Ratio
from ifcrete.checks.verdict import Status
from ifcrete.rules.calculator import Target, calculate, targets
from ifcrete.rules.packs import installed_packs

SAYS = Text("Done.")
REGISTERED = targets(installed_packs())


class Bond(StrEnum):
    GOOD = "good"
    POOR = "very-poor"


@dataclass(frozen=True)
class Section:
    b: Mm
    concrete: Concrete
    h: Mm | None = None


def squash(calc: Calculation, *, section: Section, N: KN, profile: Profile):
    resistance = calc.step("N_Rd", profile.alpha_cc * section.concrete.fck * section.b**2 / 1000, "kN")
    return calc.require(resistance >= N, SAYS)


def run(function, line):
    return calculate(Target("trial", function), line.split(), ENGLISH)


def test_a_dataclass_is_flattened_and_keys_carry_their_units():
    result = run(squash, "b_mm=200 concrete=C30/37 N_kN=600")
    assert (result.status, result.capacity, result.utilisation) == (Status.PASS, 1200, 0.5)
    assert {step.symbol: step.origin for step in result.steps}["b"] == "given"


def test_keys_match_in_any_letter_case_and_numbers_may_have_a_decimal_comma():
    result = run(squash, "B_MM=200 Concrete=c30/37 n_kn=1020,5 profile=KZ")
    assert (result.status, result.demand, result.capacity) == (Status.FAIL, 1020.5, pytest.approx(1020))


def test_every_kind_of_parameter_arrives_in_its_type():
    seen = {}

    def check(
        calc: Calculation,
        *,
        spans: Sequence[Mm],
        rows: int,
        bond: Bond,
        end: Literal["free", "fixed"],
        hooked: bool = False,
        note: str = "none",
        load: KNPerM | None,
        other: Section | None = None,
    ):
        seen.update(spans=[s.value for s in spans], rest=(rows, bond, end, hooked, note, load, other))
        return calc.conclude(Status.PASS, SAYS)

    run(check, "spans_mm=1,2.5 rows=3 bond=Very_Poor end=FREE")
    assert seen == {"spans": [1, 2.5], "rest": (3, Bond.POOR, "free", False, "none", None, None)}
    assert seen["rest"][1] is Bond.POOR
    run(check, "spans_mm=1,5;2 rows=3 bond=good end=fixed hooked=yes load_kN_per_m=0")
    assert (seen["spans"], seen["rest"][3], seen["rest"][5].unit) == ([1.5, 2], True, "kN/m")
    with pytest.raises(ReviewError, match="needs concrete"):
        run(check, "spans_mm=1 rows=3 bond=good end=fixed b_mm=100")
    with pytest.raises(ReviewError, match="whole number"):
        run(check, "spans_mm=1 rows=2.5 bond=good end=fixed")


def test_two_dataclasses_of_one_kind_get_keys_of_their_own():
    def check(calc: Calculation, *, left: Section, right: Section):
        return calc.require(left.b <= right.b, SAYS)

    assert run(check, "left_b_mm=1 right_b_mm=4 left_concrete=C20/25 right_concrete=C20/25").utilisation == 0.25


def test_keys_that_differ_only_in_case_must_be_typed_exactly():
    def check(calc: Calculation, *, v: Mm, V: Mm):
        return calc.require(v <= V, SAYS)

    assert run(check, "v_mm=1 V_mm=2").utilisation == 0.5
    with pytest.raises(ReviewError, match="letter case"):
        run(check, "v_MM=1 V_mm=2")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("b_mm=200", "needs concrete, N_kN. Its keys, optional ones in brackets: b_mm, concrete, [h_mm], N_kN"),
        ("b=200", "“b” (trial) is unknown"),
        ("b_mm", "not key=value"),
        ("b_mm=1 b_mm=2", "twice"),
        ("b_mm=-200 concrete=C30/37 N_kN=1", "b_mm cannot be used"),
        ("b_mm=nan concrete=C30/37 N_kN=1", "b_mm cannot be used"),
        ("b_mm=200 concrete=soft N_kN=1", "concrete cannot be used"),
        ("b_mm=1e200 concrete=C30/37 N_kN=1", "cannot be worked out"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(line, words):
    with pytest.raises(ReviewError) as refusal:
        run(squash, line)
    assert words in str(refusal.value)


def test_values_outside_a_formula_are_refused_and_those_outside_a_method_are_not_verified():
    def check(calc: Calculation, *, x: Ratio):
        if x > 9:
            raise Unverifiable(SAYS)
        return calc.require(calc.step("y", 1 / sqrt(x - 2)) <= 1, SAYS)

    assert run(check, "x=10").status is Status.NOT_VERIFIED
    for line in ("x=1", "x=2"):
        with pytest.raises(ReviewError, match="cannot be worked out"):
            run(check, line)


def test_the_signature_of_every_registered_calculator_is_understood():
    assert REGISTERED
    assert [name for name, target in REGISTERED.items() if not target.keys()] == []
