import json
import re
import tomllib

import pytest
from commands import beam_with_bar, ifcrete
from ifcrete.rules.packs import installed_packs, vocabulary
from joints import row, two_slabs
from jsonschema import Draft202012Validator
from manual_examples import DOCS, FILES


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("schemas")
    assert ifcrete("schemas", "--out", folder).exit_code == 0
    return folder


def validator(folder, name):
    schema = json.loads((folder / f"{name}.schema.json").read_bytes())
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


@pytest.fixture(scope="module")
def project(folder):
    return validator(folder, "project")


@pytest.mark.parametrize("name", ["project.schema.json", "results.schema.json"])
def test_the_published_schemas_are_current(folder, name):
    published = json.loads((DOCS / "schemas" / name).read_bytes())
    assert published == json.loads((folder / name).read_bytes()), "run `make docs`"


def test_the_project_files_of_the_manual_and_every_key_with_its_example_are_valid(project):
    shown = re.findall(r"```toml\n(.*?)```", (DOCS / "inputs.md").read_text("utf-8"), re.DOTALL)
    every = "\n".join(f"{key.name} = {key.example}" for key in vocabulary(installed_packs()).values())
    spelt = '[defaults]\ncover_mm = "32,5 mm"\nexposure = ["XC4", "XD3"]\ndesign_life_years = 100'
    waiver = '[[waiver]]\ncheck = "cover"\nselect = "IfcBeam"\nreason = "Coated"\nby = "AB"\nutilisation = 1.2'
    for text in (*shown, FILES["project.toml"], f"[defaults]\n{every}", spelt, waiver):
        project.validate(tomllib.loads(text))


@pytest.mark.parametrize(
    "text",
    [
        'profile = "de"',
        "[default]",
        "[defaults]\ncovr_mm = 30",
        "[defaults]\ncover_mm = 0.03",
        '[defaults]\ncover_mm = "thick"',
        "[defaults]\nconcrete = 30",
        '[defaults]\nbond = "fair"',
        "[[assign]]\ncover_mm = 30",
        '[[waiver]]\ncheck = "cover"',
    ],
)
def test_a_mistyped_project_file_is_not_valid(project, text):
    assert not project.is_valid(tomllib.loads(text))


def test_real_results_are_valid_and_mistyped_ones_are_not(folder, tmp_path):
    model, _, _ = beam_with_bar()
    row(two_slabs(model, length=2000), (500, 1500))
    assert ifcrete("check", model.write(tmp_path / "model.ifc"), "--out", tmp_path).exit_code == 1
    text, results = (tmp_path / "results.json").read_text("utf-8"), validator(folder, "results")
    results.validate(json.loads(text))
    for right, wrong in (('"fail"', '"failed"'), ('"demand"', '"demands"'), ('"format": 1', '"format": 2')):
        assert not results.is_valid(json.loads(text.replace(right, wrong)))
    assert not results.is_valid({})
