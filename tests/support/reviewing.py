"""Reviews a built model in the test's own process."""

import tempfile
from pathlib import Path

import pytest
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.ifc_bridge.reading.models import open_models
from ifcrete.rules.forces.reading import read_forces
from ifcrete.rules.inputs import Assignment, ProjectInputs
from ifcrete.rules.packs import installed_packs
from ifcrete.rules.review import review_context, run_review

SHARED = Path(__file__).parents[3] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason=f"the real exports are not in {SHARED}")


def opened(*models):
    """Opens builders or paths."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [m if isinstance(m, Path) else m.write(Path(folder, f"model{i}.ifc")) for i, m in enumerate(models)]
        return open_models(paths)


def review(*models, profile="en", only=(), assign=(), products=None, forces=None, **defaults):
    """The record. `forces` is the text of a CSV table.

    `assign` is a list of (selector, values); other keywords are the project's defaults.
    """
    project = ProjectInputs(defaults, products or {}, [Assignment(*pair) for pair in assign])
    patterns = [only] if isinstance(only, str) else only
    return run_review(
        opened(*models), project, PROFILES[profile], forces=forces and table_of(forces), only=patterns
    ).record


def table_of(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "forces.csv").write_text(text, encoding="utf-8")
        return read_forces([Path(folder, "forces.csv")])


def context_of(*models, **defaults):
    project = ProjectInputs(defaults, {}, ())
    return review_context(opened(*models), project, PROFILES["en"], installed_packs(), lambda *_: None)


def results(record, check, element=None):
    return [r for r in record.results if r.check == check and (element is None or element in r.elements)]


def result(record, check, element=None):
    """The one result of a check."""
    found = results(record, check, element)
    assert len(found) == 1, [r.message for r in found]
    return found[0]


def failures(record):
    return [(r.check, r.message) for r in record.results if r.status == "fail"]
