"""The add-on's zip, and what the add-on and the engine say to each other. None of this needs Blender."""

import ast
import json
import sys
import tomllib
import zipfile
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest
from commands import beam_with_bar, ifcrete
from ifcrete.plugin.addon.extension import engine
from ifcrete.plugin.addon.extension.review import Review, Source
from ifcrete.plugin.addon.extension.wording import Refusal
from ifcrete.plugin.addon.packing import engine_path, stamp

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    file = tmp_path_factory.mktemp("addon") / "new folder" / "Ifcrete.ZIP"
    assert ifcrete("addon", "--out", file).exit_code == 0
    with zipfile.ZipFile(file) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


@pytest.fixture
def built(archive, monkeypatch):
    recorded = json.loads(archive["built.json"])
    monkeypatch.setattr(engine, "built", lambda: recorded)
    return recorded


def asked(folder, **request):
    """The engine's lines, merged."""
    (folder / "request.json").write_text(json.dumps({"stamp": stamp(), "language": "en", **request}), encoding="ascii")
    lines = ifcrete("addon-request", folder / "request.json").stdout.split("\n")
    return {name: value for line in filter(None, lines) for name, value in json.loads(line).items()}


def reviewed(folder, model):
    files = {"model": str(model.write(folder / "model.ifc")), "out": str(folder / "out")}
    answer = asked(folder, job="review", shapes=True, config="", forces="", previous="", **files)["answer"]
    return Review(answer, Source(folder / "model.ifc", folder / "out", False, None))


def test_the_zip_holds_the_manifest_of_the_root_and_no_wheel(archive):
    assert archive["blender_manifest.toml"] == (ROOT / "manifest.toml").read_bytes()
    manifest = tomllib.loads(archive["blender_manifest.toml"].decode())
    assert manifest["version"] == version("ifcrete") and "wheels" not in manifest
    assert {name for name in archive if not name.endswith(".py")} == {"blender_manifest.toml", "LICENSE", "built.json"}


def test_the_extension_imports_only_itself_and_what_blender_brings(archive):
    nodes = [node for name, source in archive.items() if name.endswith(".py") for node in ast.walk(ast.parse(source))]
    modules = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
    assert {module.split(".")[0] for module in modules} - sys.stdlib_module_names == {"bpy", "numpy"}
    assert max(node.level for node in nodes if isinstance(node, ast.ImportFrom)) == 1


def test_a_name_that_blender_would_not_install_is_refused(tmp_path):
    (tmp_path / "model.ifc").write_text("mine", encoding="utf-8")
    done = ifcrete("addon", "--out", tmp_path / "model.ifc")
    assert done.exit_code == 2 and ".zip" in done.stderr and (tmp_path / "model.ifc").read_bytes() == b"mine"


def test_the_engine_is_the_recorded_one_unless_the_preference_names_another(built, monkeypatch, tmp_path):
    command = engine_path()
    monkeypatch.setenv("PATH", str(tmp_path))
    assert Path(engine.find_engine("")) == command and command.stem == "ifcrete"
    built["engine"] = str(tmp_path / "moved away")
    with pytest.raises(Refusal, match=r"moved away.*Preferences"):
        engine.find_engine("")
    assert Path(engine.find_engine(str(command.parents[1]))) == command
    monkeypatch.setenv("PATH", str(command.parent))
    assert Path(engine.find_engine("")) == command
    with pytest.raises(Refusal, match="mistyped"):
        engine.find_engine(str(tmp_path / "mistyped"))


def test_an_engine_of_another_version_does_nothing_and_says_how_to_match(built):
    built["stamp"] = "0.0.1+abcdef0"
    with pytest.raises(Refusal, match=r"0\.0\.1\+abcdef0, but .* `ifcrete addon"):
        engine.Job(sys.executable, job="review").wait(120)


def test_an_engine_that_breaks_down_is_reported_with_its_last_words(built):
    with pytest.raises(Refusal, match=r"stopped before it had finished \(.*KeyError.*`ifcrete check`"):
        engine.Job(built["engine"], job="input").wait(120)


def test_a_program_that_is_no_engine_is_named(built, tmp_path):
    (tmp_path / "notes.txt").write_text("no program", encoding="utf-8")
    with pytest.raises(Refusal, match=r"notes\.txt does not answer as Ifcrete"):
        engine.Job(str(tmp_path / "notes.txt"), job="input").wait(120)


@pytest.mark.parametrize(
    ("key", "typed", "answer"),
    [
        ("JOINT_SHEAR_KN", " 12,5 kN", {"key": "joint_shear_kN", "value": ["IfcReal", 12.5]}),
        ("precast", "да", {"key": "precast", "value": ["IfcBoolean", True]}),
        ("concrete", "C30/37", {"key": "concrete", "value": ["IfcLabel", "C30/37"]}),
        ("misspelt", "", {"key": "misspelt", "value": None}),
    ],
)
def test_a_typed_input_becomes_a_typed_property(tmp_path, key, typed, answer):
    assert asked(tmp_path, job="input", key=key, value=typed)["answer"] == answer


@pytest.mark.parametrize(("key", "typed", "words"), [("cover_mm", "0.03", "below"), ("cover", "30", "cover_mm?")])
def test_an_input_that_the_review_could_not_use_is_refused(tmp_path, key, typed, words):
    assert words in asked(tmp_path, job="input", key=key, value=typed)["error"]


def test_only_the_bar_at_fault_is_a_red_tube_and_the_filters_find_it(tmp_path):
    model, beam, bar = beam_with_bar(cover=5)
    model.bar([(60, 150, 400), (2940, 150, 400)], 12)
    review = reviewed(tmp_path, model)
    (cover,) = np.flatnonzero(review.matching(["fail"], "cover", "b1 COVER")).tolist()
    assert review.findings[cover].at_fault == [bar] and review.status_of_element[beam] == "fail"
    assert not any(review.matching(["fail"], "cover", "B2")) and not review.matching(["pass"])[cover]
    (tube,) = [n for n, shape in enumerate(review.shapes) if cover in shape["at_fault"]]
    assert review.status_of_shape(tube) == "fail" and cover in review.findings_on([], [tube])
    with np.load(tmp_path / "shapes.npz") as arrays:
        counts = arrays["counts"]
        vertices = np.split(arrays["vertices"], np.cumsum(counts[:, 0]))[tube].astype(float)
        a, b, c = vertices[np.split(arrays["cells"], np.cumsum(counts[:, 1] * counts[:, 2]))[tube].reshape(-1, 3).T]
    # A closed prism, faces outward, on an octagon of radius 10.
    assert np.sum(a * np.cross(b, c)) / 6 == pytest.approx(2880 * 2 * 2**0.5 * 10**2, rel=1e-3)


def test_every_finding_has_something_to_select_even_about_bars_outside_the_concrete(tmp_path):
    model, _, _ = beam_with_bar(cover=60)
    for y in (2000, 2100):
        model.bar([(0, y, 0), (3000, y, 0)], 12)
    review = reviewed(tmp_path, model)
    assert any(review.matching(["pass"], "bar-clear-spacing"))
    assert review.findings_on([], range(len(review.shapes))) == set(range(len(review.findings)))


def test_a_second_run_keeps_the_topics_of_the_bcf_that_it_replaces(tmp_path):
    def topics():
        with zipfile.ZipFile(tmp_path / "out" / "issues.bcf") as bcf:
            return {name for name in bcf.namelist() if name.endswith("markup.bcf")}

    reviewed(tmp_path, beam_with_bar(cover=5)[0])
    earlier = topics()
    review = reviewed(tmp_path, beam_with_bar(cover=60)[0])
    assert not any(review.matching(["fail"], "cover")) and topics() >= earlier > set()
