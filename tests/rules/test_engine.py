from dataclasses import dataclass

import pytest
from ifcrete.checks.errors import ReviewError
from ifcrete.checks.text import ENGLISH, Text
from ifcrete.checks.verdict import Status, Verdict
from ifcrete.rules.engine import dockets
from ifcrete.rules.finding import Blocked, Finding, Subject
from ifcrete.rules.inputs import Inputs
from ifcrete.rules.pack import Pack
from ifcrete.rules.recording import result_of
from ifcrete.rules.vocabulary import CONCRETE
from reviewing import context_of, result, review
from specimens import beam, with_bars

WORDS = Text("Words.")


@dataclass(frozen=True, eq=False, kw_only=True)
class Widget(Subject):
    pass


@dataclass(frozen=True, eq=False, kw_only=True)
class Gadget(Subject):
    pass


def judged(*rules):
    """The results of a new pack, which the engine has never heard of."""
    pack = Pack("widgets", WORDS, blockers={"waiting": WORDS})
    widget = Widget(
        id="w", kind="widget", name="W", label=Text("Widget W"), elements=("w",), spot=None, inputs=Inputs({})
    )
    pack.subjects(lambda context: [widget])
    for number, rule in enumerate(rules):
        pack.rule(f"rule-{number}", title=WORDS, explains=WORDS, source=WORDS)(rule)
    context = context_of(beam())
    (docket,) = dockets(context, [pack], pack.rules, lambda *_: None)
    return [result_of(each, context.structure, ENGLISH) for each in docket.judged()]


def case(status, demand, element):
    return Finding(Verdict(Status(status), WORDS, demand, 100), elements=[element])


def test_the_governing_case_is_kept_and_names_every_element_at_fault():
    def rule(widget: Widget):
        return [case("pass", 90, "a"), case("fail", 110, "b"), case("warn", 150, "c"), case("fail", 120, "d")]

    (found,) = judged(rule)
    assert (found.status, found.utilisation, found.elements) == ("fail", 1.2, ("w", "d", "b"))
    assert "1 lesser case" in found.notes[0]


def test_a_rule_runs_only_on_the_subjects_that_it_is_annotated_with():
    def rule(gadget: Gadget):
        return case("fail", 200, "a")

    assert judged(rule) == []


def test_a_missing_input_is_named():
    def rule(widget: Widget):
        widget.inputs.need(CONCRETE)

    (found,) = judged(rule)
    assert (found.status, found.missing) == ("not-verified", ("concrete",))


def test_blocked_rules_make_one_line():
    def first(widget: Widget):
        raise Blocked("waiting", WORDS, ("a",))

    def second(widget: Widget):
        return Blocked("waiting", WORDS, ("b",))

    (found,) = judged(first, second)
    assert (found.check, found.blocks, found.missing) == ("waiting", ("rule-0", "rule-1"), ("a", "b"))


def test_a_rule_that_crashes_passes_nothing_and_stops_nothing(expect_crash):
    def broken(widget: Widget):
        yield case("pass", 50, "a")
        raise ZeroDivisionError

    def sound(widget: Widget):
        return case("pass", 50, "a")

    assert [found.status for found in judged(broken, sound)] == ["not-verified", "pass"]


def test_a_member_without_bars_gets_one_line_for_all_that_this_blocks():
    (found,) = review(beam(material="Concrete")).results
    assert (found.check, found.status) == ("bars-not-modelled", "not-verified")
    assert {"cover", "bar-clear-spacing", "beam-min-steel"} <= set(found.blocks)


def test_a_pattern_that_selects_nothing_is_an_error():
    with pytest.raises(ReviewError, match="cuver"):
        review(beam(), only="cuver")


def exposure_origin(record):
    return next(step.origin for step in result(record, "cover").steps if step.symbol.startswith("c_min,dur"))


@pytest.mark.parametrize(
    ("sources", "winner"),
    [
        (1, "XC1, [defaults]"),
        (2, "XC2, "),
        (3, "XC3, "),
        (4, "XC4, "),
        (5, "XD1, [[assign]] 1"),
        (6, "XD2, [[assign]] 2"),
    ],
)
def test_later_sources_of_an_input_win_and_are_named(sources, winner):
    model = with_bars(beam(), {})
    if sources >= 2:
        model.properties(model.host, "Pset_ConcreteElementGeneral", {"ExposureClass": "XC2"})
    if sources >= 3:
        sets = [model.property_set("Ifcrete_Input", {"exposure": "XC3"})]
        kind = model.root("IfcBeamType", Name="T", HasPropertySets=sets, PredefinedType="BEAM")
        model.root("IfcRelDefinesByType", RelatedObjects=[model.file.by_guid(model.host)], RelatingType=kind)
    if sources >= 4:
        model.properties(model.host, "Ifcrete_Input", {"Exposure": "xc4"})
    assign = [("IfcBeam", {"exposure": "XD1"}), ("Name=B", {"exposure": "XD2"})][: max(sources - 4, 0)]
    assert winner in exposure_origin(review(model, only="cover", assign=assign, exposure="XC1"))


def test_an_unreadable_value_in_the_model_is_not_replaced_by_a_default():
    record = review(with_bars(beam(inputs={"exposure": "wet"}), {}), only="cover", exposure="XC1")
    assert (result(record, "cover").status, result(record, "cover").missing) == ("not-verified", ("exposure",))
    assert [notice.code for notice in record.notices] == ["bad-value"]


def test_an_unknown_key_and_an_idle_selector_are_reported():
    record = review(beam(inputs={"cover": 30}), assign=[("IfcWall", {"exposure": "XC1"})])
    messages = {notice.code: notice.message for notice in record.notices}
    assert "Did you mean cover_mm?" in messages["unknown-key"]
    assert "IfcWall" in messages["selector-matches-nothing"]
