"""Sharing a review with a second process changes no result."""

import zipfile
from io import BytesIO
from time import sleep

import pytest
from ifcrete.fixtures.demo import write_demo
from ifcrete.plugin import partner
from ifcrete.plugin.partner import Request, partner_for
from ifcrete.plugin.reviewing import run_on
from reviewing import SHARED, needs_shared


@pytest.fixture(autouse=True)
def whatever_the_size(monkeypatch):
    monkeypatch.setattr(partner, "_SMALLEST", 0)
    monkeypatch.setattr(partner.os, "cpu_count", lambda: 2)


def all_by_the_partner(request, monkeypatch):
    with partner_for(request) as second:
        alone = run_on(request.models, request.config, forces=request.forces).record
        second.wait()
        monkeypatch.setattr("ifcrete.rules.review.Task.run", lambda task: pytest.fail("the partner left a task"))
        return alone, run_on(request.models, request.config, forces=request.forces, work=second.work_through).record


def test_the_demo_with_its_forces_is_judged_alike_from_either_end(tmp_path, monkeypatch):
    model, config, forces = write_demo(tmp_path)
    alone, shared = all_by_the_partner(Request([model], config, (), "en", [forces]), monkeypatch)
    assert shared.model_dump_json() == alone.model_dump_json()


@needs_shared
@pytest.mark.parametrize("name", ["revit2025-frame-rebar.ifc", "tekla2026-bridge.ifc"])
def test_a_real_model_is_judged_alike_from_either_end(name, monkeypatch):
    alone, shared = all_by_the_partner(Request([SHARED / "models" / name], None, (), "en", ()), monkeypatch)
    assert shared.model_dump_json() == alone.model_dump_json()


def test_the_command_does_all_the_work_when_its_partner_fails(tmp_path):
    model, config, _ = write_demo(tmp_path)
    with partner_for(Request([model], tmp_path / "absent.toml", (), "en", ())) as second:
        second.wait()
        record = run_on([model], config, ["dowels"], work=second.work_through).record
    assert [result.check for result in record.results if result.status == "fail"] == ["dowel-resistance"]


def test_the_partner_draws_the_issues(tmp_path):
    model, config, _ = write_demo(tmp_path)
    with partner_for(Request([model], config, ["dowels"], "en", ())) as second:
        record = run_on([model], config, ["dowels"]).record
        for _ in range(600):
            sleep(0 if second.finished else 0.1)
        archive = zipfile.ZipFile(BytesIO(second.start_issues(record)()))
    (markup,) = (archive.read(name) for name in archive.namelist() if name.endswith("markup.bcf"))
    assert b"HSD-CRET 122 carries" in markup
