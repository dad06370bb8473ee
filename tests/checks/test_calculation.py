import gettext
import math

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st
from ifcrete.checks.calculation import Calculation
from ifcrete.checks.sheet import sheet_condition, sheet_steps
from ifcrete.checks.term import given, greatest, least, measured, sqrt
from ifcrete.checks.text import ENGLISH, Plural, Text, figure
from ifcrete.checks.verdict import Status, Verdict, bounded

SAYS = Text("It holds or not.")
TYPED = Text("typed")


def test_a_step_shows_its_formula_its_numbers_and_the_branch_that_governs():
    calc = Calculation()
    d = given("d", 240, "mm", TYPED)
    k = calc.step("k", least(1 + sqrt(200 / d), 2))
    given_d, step_k = sheet_steps(calc.require(k <= 2, SAYS), ENGLISH)
    assert (given_d.symbol, given_d.origin, given_d.formula) == ("d", "typed", None)
    assert (step_k.formula, step_k.numbers) == ("min(1 + √(200/d), 2)", "min(1 + √(200/240), 2)")
    assert step_k.governs == "1 + √(200/d)"
    assert step_k.value == pytest.approx(1 + math.sqrt(200 / 240))


def test_a_quantity_from_another_sheet_brings_its_working():
    area = Calculation().step("A", given("b", 300, "mm", TYPED) * given("h", 500, "mm", TYPED), "mm²")
    verdict = Calculation().require(area <= 2e5, SAYS)
    assert [step.symbol for step in verdict.steps] == ["b", "h", "A"]


def terms():
    leaves = st.integers(-9, 9).filter(bool).map(lambda n: given("x", n, "", TYPED))

    def grown(smaller):
        pairs = st.tuples(smaller, smaller)
        return st.one_of(
            pairs.map(lambda p: p[0] + p[1]),
            pairs.map(lambda p: p[0] - p[1]),
            pairs.map(lambda p: p[0] * p[1]),
            pairs.filter(lambda p: abs(p[1].value) > 1e-6).map(lambda p: p[0] / p[1]),
            pairs.map(lambda p: greatest(*p)),
            smaller.map(lambda term: term**2),
            smaller.map(lambda term: -term),
        )

    return st.recursive(leaves, grown, max_leaves=8)


@for_all(terms())
def test_the_line_on_the_sheet_gives_the_value_when_worked_by_hand(term):
    line = term.written(numbers=True).replace("·", "*").replace("^", "**")
    assert eval(line) == pytest.approx(term.value)


def test_a_shortfall_within_tolerance_passes_and_is_shown():
    verdict = Calculation().require(given("c_nom", 25, "mm", TYPED) <= measured("c", 24.4), SAYS, tolerance=1)
    assert (verdict.status, verdict.demand, verdict.capacity) == (Status.PASS, 25, 25)
    assert sheet_condition(verdict.condition) == "c_nom ≤ c + δ: 25 ≤ 24.4 + 0.6"


def test_a_shortfall_beyond_tolerance_fails_with_its_remedy():
    verdict = Calculation().require(measured("c", 23.9) >= 25, SAYS, tolerance=1, remedy=TYPED)
    assert (verdict.status, verdict.utilisation, verdict.remedy) == (Status.FAIL, 25 / 23.9, TYPED)


@pytest.mark.parametrize(
    ("best", "worst", "status", "missing"),
    [
        ("pass", "pass", "pass", ()),
        ("pass", "fail", "not-verified", ("steel",)),
        ("pass", "warn", "not-verified", ("steel",)),
        ("warn", "fail", "warn", ("steel",)),
        ("fail", "fail", "fail", ()),
    ],
)
def test_an_unknown_input_fails_only_at_best_and_passes_only_at_worst(best, worst, status, missing):
    verdict = bounded(Verdict(Status(best), SAYS), Verdict(Status(worst), SAYS), missing=["steel"])
    assert (verdict.status, verdict.missing) == (status, missing)


def test_a_sentence_is_translated_before_its_values_are_put_in():
    class Shouting(gettext.NullTranslations):
        def gettext(self, message):
            return {"Beam {name}: {why}": "BEAM {name}: {why}", "too thin": "TOO THIN"}[message]

    text = Text("Beam {name}: {why}", name="{too thin}", why=Text("too thin"))
    assert text.render(Shouting()) == "BEAM {too thin}: TOO THIN"


def test_a_count_chooses_its_form():
    assert [str(Plural("{n} bar", "{n} bars", n=n)) for n in (1, 2)] == ["1 bar", "2 bars"]


@pytest.mark.parametrize(
    ("value", "text"), [(101.44, "101.4"), (12000.4, "12000"), (0.000876, "0.000876"), (20.0, "20")]
)
def test_figures_have_four_digits_and_no_exponent(value, text):
    assert figure(value) == text
