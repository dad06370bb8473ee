import json
import os
import re
import subprocess
import sys
import zipfile
from importlib.metadata import version
from pathlib import Path

import pytest
from commands import beam_with_bar, ifcrete
from ifcrete import plugin
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin import language, reviewing

OUTPUTS = ["beam.checked.ifc", "findings.xlsx", "issues.bcf", "report.html", "results.json"]


@pytest.fixture(autouse=True)
def in_a_folder_with_a_beam_that_lacks_cover(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    beam_with_bar(cover=5)[0].write(Path("beam.ifc"))


def contents(folder):
    return {path.name: path.read_bytes() for path in sorted(Path(folder).iterdir())}


def process(*arguments, **environment):
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=os.environ | environment, check=False)


def test_a_failure_exits_with_1_and_writes_every_output():
    run = ifcrete("check", "beam.ifc", "--out", "out/deep")
    assert run.exit_code == 1
    assert list(contents("out/deep")) == OUTPUTS
    assert re.search(r"Failed\n(  .*\n)*  cover: Beam B1", run.stdout)
    assert run.stderr == ""


def test_strict_turns_what_is_not_verified_into_exit_1():
    beam_with_bar(cover=30)[0].write(Path("fair.ifc"))
    arguments = ("check", "fair.ifc", "--out", "out", "--only", "cover")
    assert (ifcrete(*arguments).exit_code, ifcrete(*arguments, "--strict").exit_code) == (0, 1)
    Path("p.toml").write_text('[defaults]\nexposure = "XC1"', encoding="utf-8")
    assert ifcrete(*arguments, "--strict", "--config", "p.toml").exit_code == 0


def test_results_json_is_the_same_wherever_and_whenever_it_is_made(tmp_path):
    ifcrete("check", "beam.ifc", "--out", "one")
    process("-m", "ifcrete.plugin", "check", str(tmp_path / "beam.ifc"), "--out", "two", PYTHONHASHSEED="7")
    for name in ("results.json", "beam.checked.ifc", "report.html"):
        assert contents("one")[name] == contents("two")[name]


def test_the_python_call_gives_the_record_that_results_json_holds():
    record = plugin.review("beam.ifc", out="out", only="cover")
    assert record == plugin.load_record("out/results.json") == plugin.load_record("out")
    assert (record.version, record.language, record.results[0].status) == (version("ifcrete"), "en", "fail")
    assert plugin.review([Path("beam.ifc")], only=["cover"]) == record
    assert sorted(os.listdir()) == ["beam.ifc", "out"]
    assert all(getattr(plugin, name) for name in plugin.__all__)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["none.ifc"], "does not exist"),
        (["empty.ifc"], "empty"),
        (["cut.ifc"], "cut off"),
        (["p.toml"], "not an IFC file"),
        (["beam.ifc", "--config", "p.toml"], "p.toml: [[assign]] 1: The selector"),
        (["beam.ifc", "--only", "covr"], "covr"),
        (["beam.ifc", "--lang", "xx"], "no language “xx”"),
    ],
)
def test_a_review_that_cannot_run_exits_with_2_and_leaves_earlier_outputs(arguments, cause):
    Path("empty.ifc").touch()
    Path("cut.ifc").write_bytes(Path("beam.ifc").read_bytes()[:900])
    Path("p.toml").write_text("[[assign]]\nselect = 'IfcBeam,,'\ncover_mm = 20", encoding="utf-8")
    Path("out").mkdir()
    Path("out/results.json").write_bytes(b"earlier")
    run = ifcrete("check", *arguments, "--out", "out")
    assert (run.exit_code, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert cause in run.stderr
    assert contents("out") == {"results.json": b"earlier"}


@pytest.mark.parametrize(
    ("stop", "code", "said"), [(KeyError("x"), 2, "fault"), (KeyboardInterrupt, 130, "Interrupted")]
)
def test_a_crash_or_ctrl_c_is_one_sentence(monkeypatch, expect_crash, stop, code, said):
    def stopping(*_):
        raise stop

    monkeypatch.setattr(reviewing, "checked_copy", stopping)
    run = ifcrete("check", "beam.ifc", "--out", "out")
    assert (run.exit_code, run.stderr.count("\n"), said in run.stderr) == (code, 1, True)
    assert not Path("out").exists()


def test_a_locked_output_leaves_all_earlier_outputs(monkeypatch):
    Path("out").mkdir()
    for name in ("report.html", "beam.checked.ifc"):
        Path("out", name).write_bytes(b"earlier")
    earlier, replace = contents("out"), os.replace

    def locked(source, target):
        if "beam.checked.ifc" in (Path(source).name, Path(target).name):
            raise PermissionError(13, "in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    run = ifcrete("check", "beam.ifc", "--out", "out")
    assert run.exit_code == 2 and "beam.checked.ifc cannot be written: it is open in another program" in run.stderr
    assert contents("out") == earlier


def test_a_file_in_the_place_of_the_folder_and_a_folder_in_the_place_of_a_file_are_refused():
    assert "beam.ifc is a file" in ifcrete("check", "beam.ifc", "--out", "beam.ifc/out").stderr
    Path("out/issues.bcf").mkdir(parents=True)
    assert "issues.bcf cannot be written" in ifcrete("check", "beam.ifc", "--out", "out").stderr
    assert os.listdir("out") == ["issues.bcf"]


def test_no_input_is_overwritten_and_models_of_one_name_each_get_a_copy():
    Path("other").mkdir()
    beam_with_bar(model_name="Two", shift=(0, 9000, 0))[0].write(Path("other/beam.ifc"))
    beam_with_bar(model_name="Three", shift=(0, 19000, 0))[0].write(Path("beam.checked.ifc"))
    original = Path("beam.checked.ifc").read_bytes()
    assert ifcrete("check", "beam.ifc", "other/beam.ifc", "beam.checked.ifc", "--out", ".").exit_code == 1
    assert Path("beam.checked.ifc").read_bytes() == original
    copies = {"beam-2.checked.ifc": b"'Beam'", "beam-3.checked.ifc": b"'Two'", "beam.checked.checked.ifc": b"'Three'"}
    for name, project in copies.items():
        assert project in Path(name).read_bytes() and Path(name).read_bytes().count(b"Ifcrete_Result") == 2
    os.replace("beam.ifc", "report.html")
    assert "is an input" in ifcrete("check", "report.html", "--out", ".").stderr


def test_a_zipped_model_and_its_checked_copy_give_the_same_checked_copy():
    with zipfile.ZipFile("packed.ifczip", "w") as archive:
        archive.write("beam.ifc")
    ifcrete("check", "packed.ifczip", "--out", "out")
    ifcrete("check", "out/packed.checked.ifc", "--out", "out")
    assert contents("out")["packed.checked.ifc"] == contents("out")["packed.checked.checked.ifc"]


def test_a_model_with_nothing_to_check_does_not_look_like_a_pass():
    ModelBuilder().write(Path("void.ifc"))
    run = ifcrete("check", "void.ifc", "--out", "out")
    assert run.exit_code == 0 and "Nothing was checked" in run.stdout and "pass" not in run.stdout
    assert b"Nothing was checked" in contents("out")["report.html"]


@pytest.mark.parametrize("encoding", ["cp1252", "cp866"])
def test_a_legacy_console_shows_any_name(encoding):
    beam_with_bar(name="[red]梁 Балка ü")[0].write(Path("named.ifc"))
    run = process("-m", "ifcrete.plugin", "check", "named.ifc", "--out", "out", PYTHONIOENCODING=encoding)
    assert (run.returncode, run.stderr) == (1, b"")
    assert ("[red]? Балка u" if encoding == "cp866" else "[red]? Balka ü") in run.stdout.decode(encoding)


def test_a_catalogue_is_used_if_there_is_one(tmp_path, monkeypatch):
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8"\n'
    (tmp_path / "de.po").write_text(f'{header}\nmsgid "Failed"\nmsgstr "Nicht erfüllt"\n', encoding="utf-8")
    monkeypatch.setattr(language, "LOCALES", tmp_path)
    assert "Nicht erfüllt" in ifcrete("check", "beam.ifc", "--out", "out", "--lang", "DE").stdout
    assert json.loads(contents("out")["results.json"])["language"] == "de"


def test_help_and_version_import_nothing_heavy():
    run = process("-X", "importtime", "-m", "ifcrete.plugin", "--help")
    assert b"check" in run.stdout
    assert re.findall(rb"\| +(numpy|ifcopenshell|pydantic|shapely|PIL|jinja2)\r?\n", run.stderr) == []
    assert ifcrete("--version").stdout == f"ifcrete {version('ifcrete')}\n"


def test_the_demo_exits_with_0_though_it_has_failures():
    run = ifcrete("demo")
    assert run.exit_code == 0 and "Outputs in ifcrete-demo" in run.stdout
    assert {"overview.png", *OUTPUTS[1:]} < set(contents("ifcrete-demo"))
    first = contents("ifcrete-demo")["results.json"]
    assert ifcrete(*run.stdout.splitlines()[-1].split()[1:]).exit_code == 1
    assert contents("ifcrete-demo")["results.json"] == first
