"""Sharing a review with a second process changes no result."""

import os
import zipfile
from io import BytesIO
from time import sleep

import pytest
from commands import ifcrete
from ifcrete.fixtures.demo import write_demo
from ifcrete.plugin.partners import partner
from ifcrete.plugin.partners.partner import Request
from ifcrete.plugin.partners.spawned import spawned
from ifcrete.plugin.reviewing import run_on
from reviewing import SHARED, needs_shared

needs_fork = pytest.mark.skipif(not partner.CAN_FORK, reason="only Linux forks a partner")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    return write_demo(tmp_path_factory.mktemp("demo"))


def all_by_the_partner(request, monkeypatch):
    with spawned(request) as second:
        alone = run_on(request.models, request.config, forces=request.forces).record
        second.wait()
        monkeypatch.setattr("ifcrete.rules.review.Tasks.run", lambda *_: pytest.fail("the partner left a task"))
        return alone, run_on(request.models, request.config, forces=request.forces, work=second.work_through).record


def test_the_demo_with_its_forces_is_judged_alike_from_either_end(demo, monkeypatch):
    model, config, forces = demo
    alone, shared = all_by_the_partner(Request([model], config, (), "en", [forces]), monkeypatch)
    assert shared.model_dump_json() == alone.model_dump_json()


@needs_shared
@pytest.mark.parametrize("name", ["revit2025-frame-rebar.ifc", "tekla2026-bridge.ifc"])
def test_a_real_model_is_judged_alike_from_either_end(name, monkeypatch):
    alone, shared = all_by_the_partner(Request([SHARED / "models" / name], None, (), "en", ()), monkeypatch)
    assert shared.model_dump_json() == alone.model_dump_json()


def test_the_command_does_all_the_work_when_its_partner_fails(demo, tmp_path):
    model, config, _ = demo
    with spawned(Request([model], tmp_path / "absent.toml", (), "en", ())) as second:
        second.wait()
        record = run_on([model], config, ["dowels"], work=second.work_through).record
    assert [result.check for result in record.results if result.status == "fail"] == ["dowel-resistance"]


def test_the_partner_draws_the_issues(demo):
    model, config, _ = demo
    with spawned(Request([model], config, ["dowels"], "en", ())) as second:
        record = run_on([model], config, ["dowels"]).record
        for _ in range(600):
            sleep(0 if second.finished else 0.1)
        contents = second.outputs({"issues.bcf": lambda: pytest.fail("the partner left the BCF")}, record)
    archive = zipfile.ZipFile(BytesIO(contents["issues.bcf"]))
    (markup,) = (archive.read(name) for name in archive.namelist() if name.endswith("markup.bcf"))
    assert b"HSD-CRET 122 carries" in markup


@needs_fork
def test_the_command_writes_the_same_files_with_a_forked_partner_and_alone(demo, tmp_path, monkeypatch):
    model, config, forces = demo
    for cores in (1, 2):
        monkeypatch.setattr(partner, "SMALLEST", 0)
        monkeypatch.setattr(partner, "_cores", lambda cores=cores: cores)
        done = ifcrete("check", model, "--config", config, "--forces", forces, "--out", tmp_path / str(cores))
        assert done.exit_code == 1
    for name in ("results.json", "demo.checked.ifc", "findings.xlsx"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()


def answers(count, job):
    """The first job waits until the partner has begun."""
    from ifcrete.plugin.partners.forked import shared

    ours, (begun, begin) = os.getpid(), os.pipe()

    def watched(place):
        if place == count - 1:
            os.write(begin, b"!")
        elif place == 0 and os.getpid() == ours:
            os.read(begun, 1)
        return job(place, os.getpid() == ours)

    return list(shared(count, watched))


@needs_fork
def test_answers_come_in_order_from_both_processes():
    found = answers(1000, lambda place, ours: (place, ours))
    assert [place for place, _ in found] == list(range(1000))
    assert not found[-1][1]


@needs_fork
def test_the_command_does_the_job_at_which_its_forked_partner_dies():
    assert answers(5, lambda place, ours: place if ours else os._exit(1)) == [0, 1, 2, 3, 4]
