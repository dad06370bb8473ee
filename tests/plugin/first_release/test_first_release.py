"""What commit 5f2e5f6 offered and wrote keeps working. Both stored files come from that commit; never remake them.

`names.json` lists its interface. In `files.zip`, the model is the fixtures' slab joint with two overloaded dowels, and
a beam with one bar too near its soffit. `starter.toml` is from `init`, and the outputs are from `check` with
`project.toml` and `forces.csv`.
"""

import inspect
import json
import tomllib
import zipfile
from pathlib import Path

import ifcopenshell
import pytest
import typer
from commands import ifcrete
from ifcopenshell.util.element import get_pset
from ifcrete import plugin
from ifcrete.checks.text import ENGLISH
from ifcrete.plugin.cli import app
from ifcrete.plugin.manual import Manual
from ifcrete.plugin.results_file import results_json
from ifcrete.rules.packs import installed_packs
from meetings import topics_in

HERE = Path(__file__).parent
NAMES = json.loads((HERE / "names.json").read_text(encoding="utf-8"))
MANUAL = Manual(installed_packs(), ENGLISH)


@pytest.fixture(scope="module")
def then(tmp_path_factory):
    folder = tmp_path_factory.mktemp("then")
    with zipfile.ZipFile(HERE / "files.zip") as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def now(then, tmp_path_factory):
    """Today's review of the release's checked IFC, with its project file, forces and BCF."""
    out = tmp_path_factory.mktemp("now")
    inputs = ("--config", then / "project.toml", "--forces", then / "forces.csv", "--previous", then / "issues.bcf")
    assert ifcrete("check", then / "model.checked.ifc", "--out", out, *inputs).exit_code == 1
    return out


def test_every_released_check_and_pack_is_still_there():
    assert set(NAMES["checks"]) <= {*MANUAL.rules, *MANUAL.blockers}
    assert set(NAMES["packs"]) <= {pack.name for pack in MANUAL.packs}


def test_every_released_key_still_takes_its_values():
    for name, values in NAMES["keys"].items():
        assert all(MANUAL.keys[name].parse(tomllib.loads(f"v = {value}")["v"]) is not None for value in values), name


def test_calc_takes_every_released_key_and_requires_no_other():
    for check, listed in NAMES["calc"].items():
        keys, released = MANUAL.targets[check].keys(), listed.split()
        assert {key.strip("[]") for key in released} <= keys.keys(), check
        assert {key for key, (_, required) in keys.items() if required} <= set(released), check


def test_every_released_command_keeps_its_flags():
    program = typer.main.get_command(app)
    for name, flags in NAMES["flags"].items():
        command = program.commands[name] if name else program
        assert set(flags) <= {flag for parameter in command.params for flag in parameter.opts}, name


def test_python_keeps_its_released_names_and_arguments():
    assert all(getattr(plugin, name) for name in NAMES["python"])
    assert list(inspect.signature(plugin.review).parameters)[: len(NAMES["review"])] == NAMES["review"]


def test_the_exit_codes_keep_their_meaning_under_a_released_starter_file(then, tmp_path):
    check = ("check", "--config", then / "starter.toml", "--out", tmp_path, "--only", "dowel-resistance")
    runs = ([then / "model.ifc"], [then / "model.ifc", "--strict"], [then / "absent.ifc"])
    assert [ifcrete(*check, *more).exit_code for more in runs] == [0, 1, 2]


def test_a_released_record_loads_with_nothing_lost(then):
    stored = json.loads((then / "results.json").read_bytes())
    again = json.loads(results_json(plugin.load_record(then)))
    assert {field: again[field] for field in stored} == stored


def test_the_released_inputs_give_the_released_verdicts(then, now):
    before, after = ({(r.check, r.subject): r.status for r in plugin.load_record(f).results} for f in (then, now))
    assert len(before) == 28 and before.items() <= after.items()


def test_the_sets_of_a_released_checked_ifc_are_replaced(then, now):
    before, after = (ifcopenshell.open(next(folder.glob("*.checked.ifc"))) for folder in (then, now))

    def statuses(file):
        return {each.GlobalId: get_pset(each, "Ifcrete_Result", "Status") for each in file.by_type("IfcElement")}

    assert statuses(after) == statuses(before) and "fail" in statuses(after).values()
    assert len(after.by_type("IfcPropertySet")) == len(before.by_type("IfcPropertySet"))


def test_the_topics_of_a_released_bcf_go_on(then, now):
    before, after = ({topic.guid for topic in topics_in(folder / "issues.bcf")} for folder in (then, now))
    assert len(before) == 3 and after == before
    assert [topic.state for topic in plugin.load_record(now).topics] == ["open"] * 3
