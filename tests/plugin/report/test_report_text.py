"""The report as it reads without a browser."""

import base64
import json
import re
import zlib
from gettext import NullTranslations
from html.parser import HTMLParser

import numpy as np
import pytest
from commands import made_result
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.checks.record import ElementEntry, ModelEntry, Notice, Record, Schedule, Step, TopicEntry, Waiver
from ifcrete.checks.text import ENGLISH
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin.digest import standing
from ifcrete.plugin.report import report_html
from ifcrete.rules.inputs import ProjectInputs
from ifcrete.rules.review import run_review
from reviewing import opened

STEPS = (
    Step(symbol="b", value=200, unit="mm", origin="measured in the model"),
    Step(symbol="A", value=40000, unit="mm²", formula="b^2", numbers="200^2", source="Euclid"),
)


class Page(HTMLParser):
    def __init__(self, record, structure=None, language=ENGLISH):
        super().__init__()
        self.tags, self.attributes, self.texts, self.code = [], set(), [], []
        self.feed(report_html(record, language, structure).decode("utf-8"))
        self.text, self.data = " ".join(self.texts), json.loads(self.code[1])

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attrs}

    def handle_data(self, data):
        (self.code if self.cdata_elem in ("script", "style") else self.texts).append(data)


def test_every_finding_reads_without_script_and_failures_come_first():
    statuses = ("pass", "not-verified", "fail", "warn")
    results = [made_result(status, message=f"Beam is {status}.", remedy=f"Mend {status}.") for status in statuses]
    text = Page(Record(results=results)).text
    said = ["1 failed, 1 warning, 1 not verified, 1 passed", "is fail.", "Mend fail.", "is warn.", "is not-verified."]
    places = [text.index(part) for part in (*said, "is pass.")]
    assert places == sorted(places)


def test_like_results_share_one_sheet_and_unlike_ones_do_not():
    like = [made_result(message=f"Beam B{n}.", steps=STEPS) for n in range(50)]
    other = made_result(steps=(STEPS[0].model_copy(update={"origin": "typed"}), STEPS[1]))
    data = Page(Record(results=(*like, other))).data
    assert (len(data["findings"]), len(data["sheets"]), len(data["steps"])) == (51, 2, 3)


def test_each_failure_and_warning_has_its_sheet_as_text_and_like_ones_share_it():
    sheet = {"steps": STEPS, "condition": "A ≤ A_max: 40000 > 30000", "unit": "mm²", "source": "Rule 7"}
    like = [made_result(message=f"Beam B{n}.", **sheet) for n in range(3)]
    warning = made_result("warn", steps=(Step(symbol="h", value=90, unit="mm", origin="typed"),))
    sound = made_result("pass", steps=(Step(symbol="w", value=1, origin="unseen"),))
    text = Page(Record(results=(*like, warning, sound))).text
    for once in ("b = 200 mm   (measured in the model)", "A = b^2 = 200^2 = 40000 mm²   (Euclid)", "40000 > 30000 mm²"):
        assert text.count(once) == 1
    assert text.count("Calculation 1") == 3 and "Calculation 1: Rule 7" in text
    assert "h = 90 mm   (typed)" in text and "unseen" not in text


def test_the_input_that_most_results_wait_for_comes_first():
    waiting = [("exposure",), ("exposure", "concrete"), ("concrete",), ("concrete",)]
    text = Page(Record(results=[made_result("not-verified", missing=keys) for keys in waiting])).text
    assert text.index("3 results concrete") < text.index("2 results exposure")


def test_an_unread_element_is_named_even_where_all_else_passes():
    unread = ElementEntry(id="A", kind="rebar", read=False, name="Spiral", reason="Its curve is open")
    text = Page(Record(elements=(unread,), results=(made_result("pass"),))).text
    assert "not every element was read" in text and "Spiral" in text and "Its curve is open" in text


@pytest.mark.parametrize(
    ("lapsed", "status", "counts"),
    [(None, "warn", "0 failed, 0 warnings, 0 not verified, 1 passed, 1 waived."), ("It grew.", "fail", "1 failed, ")],
)
def test_a_waived_failure_is_counted_apart_and_is_never_a_pass(lapsed, status, counts):
    waiver = Waiver(reason="It is coated", by="Engineer", lapsed=lapsed)
    record = Record(results=(made_result(waiver=waiver), made_result("pass")))
    text = Page(record).text
    assert standing(record)[0] == status
    assert counts in text and "It is coated" in text and ("Waiver lapsed" in text) == bool(lapsed)


def test_a_topic_that_is_partly_fixed_stands_under_both_states():
    topic = TopicEntry(
        guid="g", state="open", check="cover", title="Cover", findings={"open": 2, "fixed": 1}, names={"fixed": ("B7",)}
    )
    text = " ".join(Page(Record(previous="old.bcf", topics=(topic,))).text.split())
    assert "2 Still open 2 Cover 1 Fixed 1 Cover B7" in text


def test_names_stay_text_and_nothing_is_loaded():
    name = '"></title></script><!--<script><img src=x onerror=alert(1)>{n}'
    record = Record(
        models=(ModelEntry(file=name, ifc_schema="IFC4", sha256="0"),),
        elements=(ElementEntry(id="A", kind="rebar", read=False, name=name, reason=name),),
        results=(made_result(message=name, remedy=name, steps=(Step(symbol="x", value=None, origin=name),)),),
        notices=(Notice(code="odd", message=name),),
        schedules=(Schedule(id="s", title=name, columns={"a": name}, rows=({"a": name},)),),
    )
    page = Page(record)
    assert page.tags.count("script") == 2 and page.attributes.isdisjoint({"src", "href", "onerror"})
    assert page.text.count(name) == 12 and name in page.data["texts"]


def test_every_word_of_the_script_goes_through_the_catalogue():
    class Marking(NullTranslations):
        def gettext(self, message):
            return f"§{message}"

    page = Page(Record(), language=Marking())
    assert all(word.startswith("§") for word in page.data["words"].values())
    asked = set(re.findall(r"\bwords\.(\w+)", page.code[2]))
    assert len(asked) > 30 and asked - set(page.data["words"]) == set()


def test_bars_that_are_moved_copies_are_stored_once_and_come_back_in_their_places():
    model = ModelBuilder("Mat")
    model.box("IfcSlab", "S", (0, 0, 0), (2000, 3100, 200))
    model.bar([(50, 50, 40), (1950, 50, 40)], 12, offsets=[(0, 100 * n, 0) for n in range(30)])
    model.bar([(50, 50, 160), (1950, 50, 160)], 16)
    model.bar([(50, 150, 160), (1949, 150, 160)], 16)
    run = run_review(opened(model), ProjectInputs({}, {}, ()), PROFILES["en"], only=["cover"])
    shapes = Page(run.record, run.structure).data["shapes"]
    numbers = np.frombuffer(zlib.decompress(base64.b64decode(shapes["deflated"])), "<i4")
    arrays = dict(zip(shapes["lengths"], np.split(numbers, np.cumsum(list(shapes["lengths"].values()))), strict=False))
    starts = arrays["barPlace"].reshape(-1, 3).cumsum(axis=0)
    ends = (starts + arrays["shapePoints"].reshape(-1, 3)[arrays["barShape"]]) / 10 + shapes["origin"]
    expected = [(1950, 50 + 100 * n, 40) for n in range(30)] + [(1950, 50, 160), (1949, 150, 160)]
    assert sorted(arrays["shapeDiameter"]) == [120, 160, 160]
    assert np.array(sorted(ends.round(1).tolist())) == pytest.approx(np.array(sorted(expected)), abs=0.1)
