"""The report in Chromium, by mouse and keyboard."""

import io
import re
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from browsing import CHROMIUM, chromium, settle
from commands import beam_with_bar, made_result
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.checks.record import Drawing, Mark, Record, Schedule, Step, TopicEntry, Waiver
from ifcrete.checks.text import ENGLISH
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin.report import report_html
from ifcrete.rules.inputs import ProjectInputs
from ifcrete.rules.review import run_review
from PIL import Image
from reviewing import opened

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on PATH")

HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    """Opens a report. A script error, a dialog or a request for anything else fails the test."""
    folder = tmp_path_factory.mktemp("reports")

    @contextmanager
    def visiting(content, before=""):
        file, incidents = folder / f"{len(list(folder.iterdir()))}.html", []
        file.write_bytes(content)
        page = browser.new_page(viewport={"width": 1100, "height": 600}, reduced_motion="reduce")
        for event in ("pageerror", "dialog"):
            page.on(event, lambda incident: incidents.append(incident))
        page.on("request", lambda request: request.url.startswith(file.as_uri()) or incidents.append(request.url))
        page.add_init_script(before)
        page.goto(file.as_uri())
        page.wait_for_selector("#panel > *")
        yield page
        page.close()
        assert incidents == []

    with chromium() as browser:
        yield visiting


@pytest.fixture(scope="module")
def beams():
    """Three 300 x 500 beams, one above another. The outer two have 5 mm of cover below a Ø20 bar."""
    model = ModelBuilder("Beams")
    for name, z, cover, storey in (("B1", 0, 5, "Low"), ("B2", 900, 40, "Low"), (HOSTILE, 1800, 5, "High")):
        beam = model.box("IfcBeam", name, (0, 0, z), (3000, 300, z + 500), storey=storey)
        model.bar([(60, 150, z + cover + 10), (2940, 150, z + cover + 10)], 20, name=f"{name} bar", storey=storey)
    run = run_review(opened(model), ProjectInputs({"exposure": "XC1"}, {}, ()), PROFILES["en"], only=["cover"])
    schedule = Schedule(id="s", title="Pours", columns={"m3": "Volume"}, rows=({"m3": 0.45, "elements": [beam]},))
    return report_html(run.record.model_copy(update={"schedules": (schedule,)}), ENGLISH, run.structure)


def test_a_hooked_anchorage_is_drawn_along_the_bar_with_its_length(visit):
    model = ModelBuilder("Hook")
    model.box("IfcColumn", "C1", (-400, -300, -3000), (0, 300, 600))
    model.box("IfcBeam", "B1", (0, -150, 0), (2000, 150, 500))
    model.bar([(1960, 0, 450), (-200, 0, 450), (-200, 0, 300)], 16, radius=50)
    inputs = ProjectInputs({"bar_stress_MPa": 430}, {}, ())
    run = run_review(opened(model), inputs, PROFILES["en"], only=["anchorage-length"])
    with visit(report_html(run.record, ENGLISH, run.structure)) as page:
        page.keyboard.press("j")
        (figure,) = page.locator("#panel figure text.fault").all_text_contents()
        assert float(figure) == pytest.approx(150 + np.pi * 50 / 2 + 100, abs=0.1)


@pytest.fixture(scope="module")
def opened_once(visit, beams):
    with visit(beams) as page:
        yield page


@pytest.fixture
def page(opened_once):
    """The beams' report, back at its overview."""
    if opened_once.is_visible(".filters .link"):
        opened_once.click(".filters .link")
    opened_once.get_by_role("button", name="Whole model").click()
    return opened_once


def picture(page):
    """The 3D view between its buttons and its legend."""
    settle(page)
    box = page.locator("#stage").bounding_box()
    clip = box | {"y": box["y"] + 50, "height": box["height"] - 150}
    return np.asarray(Image.open(io.BytesIO(page.screenshot(clip=clip))).convert("RGB")).astype(int)


def coloured(pixels):
    """The numbers of red and of green pixels."""
    red, green, _ = pixels.transpose(2, 0, 1)
    return int((red > green + 70).sum()), int((green > red + 30).sum())


def listed(page):
    return [text.split(",")[0] for text in page.locator("#list .said").all_inner_texts()]


def test_it_opens_on_the_verdict_with_the_model_coloured_by_status(page):
    assert page.inner_text("h1") == "Results: 2 failed, 0 warnings, 0 not verified, 1 passed."
    red, green = coloured(picture(page))
    assert green > 3000 and 1.3 < red / green < 3


def test_a_click_on_a_finding_flies_to_its_bar_and_shows_the_section_with_the_cover(page):
    whole_red, _ = coloured(picture(page))
    page.locator("#list .row").first.click()
    red, green = coloured(picture(page))
    assert 300 < red < whole_red / 2 and green == 0
    assert page.text_content(".overlay text") == "5"
    assert sorted(page.locator("#panel figure text.label").all_text_contents()) == ["300", "5", "500"]
    beam, bar = (
        page.locator(f"#panel figure {mark}").first.evaluate("n => { const b = n.getBBox(); return [b.y, b.height] }")
        for mark in (".area.concrete path", ".circle.fault circle")
    )
    scale = beam[1] / 500
    assert (bar[1] / scale, (sum(beam) - sum(bar)) / scale) == pytest.approx((20, 5), abs=0.5)
    sheet = page.inner_text("#panel")
    assert "EN 1992-1-1:2004" in sheet and "measured in the model" in sheet and "= max(" in sheet


def test_a_click_on_a_member_lists_its_findings(page):
    settle(page)
    page.click("#stage canvas")
    assert page.inner_text("#panel h2") == "B2"
    page.click("#panel .row")
    assert page.inner_text("#panel .tag") == "Passed"
    assert page.inner_text("#list [aria-current]").startswith("Beam B2")


def test_the_filters_narrow_the_list_and_the_view_together(page):
    page.click(".tile.pass")
    red, green = coloured(picture(page))
    assert listed(page) == ["Beam B2"] and red == 0 < green
    page.click(".tile.pass")
    page.get_by_label("All storeys").select_option("Low")
    page.get_by_label("All systems").select_option("Detailing of reinforcement")
    assert listed(page) == ["Beam B1", "Beam B2"]
    page.get_by_label("Search").fill("b1 COVER")
    page.get_by_text("Listed: 1 of 3").wait_for()
    assert listed(page) == ["Beam B1"]


def test_the_keyboard_walks_the_findings_and_turns_the_model(page):
    page.keyboard.press("/")
    for key in ("Enter", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp"):
        page.keyboard.press(key)
    assert page.inner_text("#panel .bar span") == "2 / 3"
    assert page.evaluate("document.activeElement.dataset.finding") == "2"
    page.keyboard.press("Escape")
    assert page.is_visible("#overview")
    page.focus("#stage canvas")
    before = picture(page)
    page.keyboard.press("ArrowLeft")
    assert (picture(page) != before).any(axis=2).mean() > 0.02
    page.keyboard.press("Home")
    assert (picture(page) != before).any(axis=2).mean() < 0.005


def test_dragging_turns_the_model_and_chooses_nothing_and_the_wheel_zooms(page):
    before = picture(page)
    page.hover("#stage canvas")
    page.mouse.down()
    page.mouse.move(420, 330, steps=2)
    page.mouse.up()
    turned = picture(page)
    assert (turned != before).any(axis=2).mean() > 0.02 and page.is_visible("#overview")
    page.mouse.wheel(0, 300)
    page.wait_for_selector("#stage canvas[aria-busy=true]")
    assert sum(coloured(picture(page))) < 0.7 * sum(coloured(turned))


def test_a_row_of_a_schedule_leads_to_its_element_whose_hostile_name_stays_text(page):
    page.get_by_role("button", name="Quantities").click()
    page.get_by_text("0.45").click()
    assert page.inner_text("#panel h2") == HOSTILE
    page.click("#panel .row")
    assert HOSTILE in page.inner_text("#panel figcaption") and page.locator("img").count() == 0


def test_like_failures_print_on_one_a4_sheet_after_a_page_to_sign(page):
    page.evaluate("addEventListener('beforeprint', () => window.paper = document.querySelector('#printout'))")
    pdf = page.pdf(prefer_css_page_size=True)
    sizes = np.array(re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf), dtype=float) / 72 * 25.4
    assert sizes == pytest.approx(np.array([[210, 297]] * 2), abs=0.5)
    messages = page.evaluate("[...paper.querySelectorAll('.sheet')].map(s => s.querySelectorAll('.message').length)")
    assert messages == [2] and "Signature" in page.evaluate("paper.textContent")


def test_a_finding_prints_alone_with_a_place_to_sign(page):
    page.click(".tile.pass")
    page.click("#list .row")
    page.evaluate("window.print = () => dispatchEvent(new Event('beforeprint')); 0")
    page.locator("#panel").get_by_role("button", name="Print").click()
    paper = page.text_content("#printout")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert "Beam B2" in paper and "Beam B1" not in paper and "Signature" in paper and "SHA-256" in paper


def test_no_filter_hides_an_unread_element(visit):
    model = beam_with_bar()[0]
    model.element("IfcReinforcingBar", "Spiral")
    run = run_review(opened(model), ProjectInputs({}, {}, ()), PROFILES["en"], only=["cover"])
    boxed = replace(run.structure.unread[0], bounds=run.structure.members[0].solid.bounds + np.array([0, 0, 700]))
    with visit(report_html(run.record, ENGLISH, replace(run.structure, unread=(boxed,)))) as page:
        page.click(".tile.pass")
        red, green, blue = picture(page).transpose(2, 0, 1)
        assert ((red > green + 40) & (blue > green + 20)).sum() > 300
        assert page.inner_text("#unread-flag") == "Not read, and so not checked: 1"
        page.click("#unread summary")
        page.click("#unread li")
        assert page.inner_text("#panel h2") == "Spiral"


def test_without_webgl_a_sentence_says_so_and_the_sections_are_still_drawn(visit, beams):
    with visit(beams, before="HTMLCanvasElement.prototype.getContext = () => null") as page:
        assert "no WebGL" in page.inner_text("#stage")
        page.locator("#list .row").first.click()
        assert page.is_visible("#panel figure .circle.fault")


def test_a_checks_chart_a_waiver_and_the_last_meetings_comments_are_shown(visit):
    marks = (
        Mark(kind="area", role="limit", points=((0, 0), (100, 0), (100, 400), (0, 400))),
        Mark(kind="circle", role="fault", points=((150, 100),), text=HOSTILE),
    )
    results = (
        made_result(
            drawing=Drawing(caption="N-M", marks=marks, axes=("Moment", "Force")),
            steps=(Step(symbol="M_Rd", value=100, unit="kNm", formula="a^2", numbers="10^2", source="Euclid"),),
            utilisation=1.0004,
            topic="g",
            topic_state="reopened",
        ),
        made_result(message="Accepted.", waiver=Waiver(reason="It is coated", by="Engineer")),
    )
    topic = TopicEntry(guid="g", state="reopened", check="cover", title="T", assigned_to="Site", comments=("Again?",))
    with visit(report_html(Record(results=results, topics=(topic,), previous="old.bcf"), ENGLISH)) as page:
        page.click("#list .fail .row")
        shown = page.inner_text("#panel")
        assert all(part in shown for part in ("Reopened", "Site", "Again?", "1.0004", "Euclid", "100 kNm"))
        area, dot = (page.locator(mark).bounding_box() for mark in (".area.limit", ".circle.fault"))
        across = (dot["x"] + dot["width"] / 2 - area["x"]) / area["width"]
        down = (dot["y"] + dot["height"] / 2 - area["y"]) / area["height"]
        assert (across, down) == pytest.approx((1.5, 0.75), abs=0.03)
        assert page.text_content("figure text.label") == HOSTILE
        page.click("#list .waived .row")
        assert "It is coated" in page.inner_text("#panel .waiver")
