import json
import tomllib
from pathlib import Path

import pytest
from commands import ifcrete
from ifcrete.checks.text import ENGLISH
from ifcrete.plugin.manual import Manual
from ifcrete.rules.packs import installed_packs

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = Manual(installed_packs(), ENGLISH)
SPACING = ("calc", "dowel-max-spacing", "h_mm=200")


@pytest.mark.parametrize(("page", "flags"), [("checks.md", []), ("keys.md", ["--keys"])])
def test_the_generated_pages_are_current(page, flags):
    assert (DOCS / page).read_text(encoding="utf-8") == ifcrete("rules", "--markdown", *flags).stdout, "run `make docs`"


def test_rules_lists_every_check_and_every_key():
    assert set(MANUAL.rules) <= set(ifcrete("rules").stdout.split())
    assert set(MANUAL.keys) <= set(ifcrete("rules", "--keys").stdout.split())


def test_every_check_blocker_quantity_and_key_is_explained():
    for name in (*MANUAL.rules, *MANUAL.blockers, *MANUAL.targets, *MANUAL.keys):
        lines = MANUAL.explanation(name.upper())
        assert lines[0].text.startswith(name) and len(lines) > 1


def test_the_example_of_every_key_is_a_value_that_it_takes():
    for key in MANUAL.keys.values():
        assert key.parse(tomllib.loads(f"value = {key.example}")["value"]) is not None


def test_explain_gives_the_clause_and_the_inputs_and_suggests_a_near_id():
    explained = ifcrete("explain", "cover").stdout
    assert "EN 1992-1-1:2004" in explained and "exposure" in explained
    near = ifcrete("explain", "bar-clear-space")
    assert near.exit_code == 2 and "bar-clear-spacing" in near.stderr


def test_calc_prints_the_sheet_and_exits_as_check_does():
    run = ifcrete(*SPACING, "a_D_mm=2500")
    assert run.exit_code == 1 and "= 10·h = 10·200 = 2000 mm" in run.stdout and "(given)" in run.stdout
    assert ifcrete(*SPACING, "a_D_mm=900", "--strict").exit_code == 0
    assert [ifcrete(*SPACING, "a_D_mm=1500", *flag).exit_code for flag in ([], ["--strict"])] == [0, 1]
    lacking = ifcrete(*SPACING)
    assert lacking.exit_code == 2 and "needs a_D_mm" in lacking.stderr


def test_calc_gives_json_as_in_the_record():
    result = json.loads(ifcrete(*SPACING, "a_D_mm=2500", "--json").stdout)
    assert (result["status"], result["demand"], result["capacity"], result["utilisation"]) == ("fail", 2500, 2000, 1.25)
