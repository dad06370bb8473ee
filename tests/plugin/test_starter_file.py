import re
from pathlib import Path

import pytest
from commands import beam_with_bar, ifcrete, made_result
from ifcrete.checks.record import JointEntry
from ifcrete.checks.text import ENGLISH
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin import review
from ifcrete.plugin.reviewing import run_on
from ifcrete.plugin.starter import starter_file
from ifcrete.rules.packs import installed_packs, vocabulary
from ifcrete.rules.project import load_project


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def uncommented(text):
    Path("filled.toml").write_text(re.sub(r"(?m)^#", "", text), encoding="utf-8")
    return Path("filled.toml")


def missing(record):
    return {key for result in record.results for key in result.missing}


@pytest.mark.parametrize("inputs", [{}, {"exposure": "soggy"}])
def test_the_file_changes_nothing_as_it_stands_and_supplies_what_was_missing_once_uncommented(inputs):
    model, beam, _ = beam_with_bar(cover=30, name="B1\n[defaults]")
    model.properties(beam, "Ifcrete_Input", inputs | {"aggregate_mm": 16})
    before = review(model.write(Path("beam.ifc")))
    assert ifcrete("init", "beam.ifc").exit_code == 0
    text = Path("project.toml").read_text(encoding="utf-8")
    assert "exposure" in missing(before)
    assert set(re.findall(r"(?m)^# (\w+) =", text)) - {"profile", "select"} == missing(before) - {"forces"}
    assert "--forces" in text
    assert review("beam.ifc", config="project.toml") == before
    assert missing(review("beam.ifc", config=uncommented(text))) & missing(before) == {"forces"}


def test_an_existing_file_is_never_overwritten():
    beam_with_bar()[0].write(Path("beam.ifc"))
    Path("mine.toml").write_bytes(b"mine")
    run = ifcrete("init", "beam.ifc", "--out", "mine.toml")
    assert (run.exit_code, Path("mine.toml").read_bytes()) == (2, b"mine")
    assert "mine.toml exists" in run.stderr


def test_each_selector_finds_just_the_elements_that_lack_the_key():
    model = ModelBuilder()

    def row(ifc_class, storey, count, name=None):
        corners = [((0, 900 * n, 0), (3000, 900 * n + 300, 300)) for n in range(count)]
        return [model.box(ifc_class, name or f"M{n}", *box, storey=storey) for n, box in enumerate(corners)]

    walls, _ = row("IfcWall", "Bob's floor, 2", 3), row("IfcWall", "Roof", 2)
    beams, slabs = row("IfcBeam", 'The "top"', 40), row("IfcSlab", "Roof", 3, "S")
    model.file.by_guid(beams[0]).GlobalId = beams[0] = "9$$$$$$$$$$$$$$$$$$$_$"
    run = run_on([model.write(Path("m.ifc"))], only=["cover"])
    joint = JointEntry(id="J", members=slabs[:2], dowels=(), length_mm=1, gap_mm=1)
    results = [made_result("not-verified", (member,), missing=("cover_mm",)) for member in (*walls, *beams[:-1])]
    results.append(made_result("not-verified", joint.members, subject="J", missing=("gamma_c",)))
    record = run.record.model_copy(update={"results": results, "joints": (joint,)})
    text = starter_file(record, vocabulary(installed_packs()), run.models.select, ENGLISH)
    assignments = load_project(uncommented(text)).inputs.assignments
    assert [(set(run.models.select(a.select)), list(a.values)) for a in assignments] == [
        (set(slabs[:2]), ["gamma_c"]),
        (set(walls), ["cover_mm"]),
        (set(beams[:-1]), ["cover_mm"]),
    ]
    assert assignments[1].select == 'IfcWall, location="Bob\'s floor, 2"'
