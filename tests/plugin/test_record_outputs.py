"""The outputs that are made from the record alone: results.json and the terminal summary."""

import json
import math
from pathlib import Path

import pytest
from commands import made_result
from hypothesis import given
from hypothesis import strategies as st
from ifcrete.checks.record import ElementEntry, ModelEntry, Notice, Record
from ifcrete.checks.text import ENGLISH
from ifcrete.plugin import ReviewError, Status, load_record
from ifcrete.plugin.results_file import results_json
from ifcrete.plugin.summary import summary
from ifcrete.plugin.terminal import show

MODELS = (ModelEntry(file="m.ifc", ifc_schema="IFC4", sha256="0"),)


def screen(record, width=80):
    return [line.text for line in summary(record, Path("out"), ["results.json"], ENGLISH, width)]


def test_results_json_always_has_the_fields_of_the_contract_and_no_unset_extra():
    bar = ElementEntry(id="A", kind="rebar", read=True, count=1)
    result = made_result("not-verified", message="Балка", demand=math.inf, subject="")
    written = results_json(Record(elements=(bar,), results=(result,)))
    data = json.loads(written.decode("utf-8"), parse_constant=pytest.fail)
    assert "Балка".encode() in written
    assert (data["format"], data["joints"]) == (1, [])
    assert data["elements"] == [
        {"id": "A", "kind": "rebar", "read": True, "count": 1, "diameter_mm": None, "length_mm": None, "host": None}
    ]
    assert data["results"] == [
        {"check": "cover", "status": "not-verified", "elements": ["A"], "message": "Балка", "unit": "", "source": ""}
        | dict.fromkeys(("demand", "capacity", "utilisation", "remedy"))
        | {"missing": [], "steps": []}
    ]


@pytest.mark.parametrize("content", ["", "{}", '{"format": 2, "results": []}', "[1]"])
def test_other_json_is_not_taken_for_a_record(tmp_path, content):
    (tmp_path / "results.json").write_text(content, encoding="utf-8")
    with pytest.raises(ReviewError, match="not a results"):
        load_record(tmp_path)


@given(st.lists(st.integers(0, 40), min_size=6, max_size=6), st.integers(0, 400), st.sampled_from([79, 100]))
def test_the_summary_fits_a_screen_however_much_is_found(counts, words, width):
    message = "word " * words
    results = [
        made_result(status, check=f"check-{n}", message=message, missing=(f"key_{n}",) * (n % 2))
        for status, count in zip(Status, counts, strict=False)
        for n in range(count)
    ]
    unread = [ElementEntry(id=str(n), kind="rebar", read=False, reason=f"{n} {message}") for n in range(counts[4])]
    notices = [Notice(code=str(n), message=message) for n in range(counts[5])]
    lines = screen(Record(models=MODELS, results=results, elements=unread, notices=notices), width)
    assert len(lines) <= 28 and max(map(len, lines)) <= width
    for heading, count in zip(("Not verified", "Warnings", "Failed", "Not read", "Notices"), counts[1:], strict=True):
        assert any(line.startswith(heading) for line in lines) == (count > 0)


def test_the_summary_gives_failures_first_and_then_what_each_input_would_unlock():
    results = [
        *(made_result("not-verified", check=check, missing=("exposure",)) for check in ("cover", "cover", "laps")),
        made_result("fail", check="laps", utilisation=1.2, message="Mild."),
        made_result("fail", check="laps", utilisation=3, message="Grave.", remedy="Mend it."),
        made_result("pass"),
    ]
    lines = screen(Record(models=MODELS, results=results))
    assert lines[2] == "Results: 2 failed, 0 warnings, 3 not verified, 1 passed."
    assert lines[4:6] == ["Failed", "  2× laps: Grave. Mend it."]
    assert lines[7] == "  give exposure for 3 results: cover, laps"


def test_passes_beside_an_unread_element_are_not_shown_as_a_clean_pass():
    unread = ElementEntry(id="A", kind="rebar", read=False, reason="Odd shape.")
    verdict = summary(Record(results=(made_result("pass"),), elements=(unread,)), Path(), [], ENGLISH, 80)[2]
    assert "not every element was read" in verdict.text and "green" not in verdict.style


@pytest.mark.parametrize("terminal", [False, True])
def test_markup_and_control_characters_in_a_name_stay_text(capsys, monkeypatch, terminal):
    monkeypatch.setattr("sys.stdout.isatty", lambda: terminal)
    record = Record(results=(made_result(message="[/bold] :smile: \x1b[2J\r{x}"),))
    show(summary(record, Path(), [], ENGLISH, 80))
    shown = capsys.readouterr().out
    assert "[/bold] :smile:  [2J {x}" in shown and "\x1b[2J" not in shown
