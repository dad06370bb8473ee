import json
import subprocess
import sys
import zipfile

import pytest
from commands import ifcrete
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin import extending, load_record
from ifcrete.rules.packs import installed_packs
from manual_examples import DOCS, FILES, write_examples
from reviewing import result, results

EXAMPLE = FILES["acme-rules/acme_rules.py"]


@pytest.fixture(scope="module")
def target(tmp_path_factory):
    """The manual's package, installed by pip."""
    folder = write_examples(tmp_path_factory.mktemp("acme"))
    options = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check"]
    command = [sys.executable, "-m", "pip", "install", *options, "--target", folder / "site", folder / "acme-rules"]
    subprocess.run(command, check=True)
    return folder / "site"


@pytest.fixture
def install(target, tmp_path, monkeypatch):
    """Puts the installed package on the path; with a `source`, that stands in for its module."""

    def installed(source=None):
        monkeypatch.syspath_prepend(target)
        if source:
            (tmp_path / "acme_rules.py").write_text(source, encoding="utf-8")
            monkeypatch.syspath_prepend(tmp_path)
        installed_packs.cache_clear()

    yield installed
    sys.modules.pop("acme_rules", None)
    installed_packs.cache_clear()


def checked(folder, *options):
    """Walls of 3 m³, so 75 kN and 90 kN to lift: W1 has a crane of 100 kN, W2 of 80 kN and W3 none."""
    model = ModelBuilder()
    for n, inputs in enumerate([{"crane_kN": 100}, {"crane_kN": 80}, {}]):
        model.box("IfcWall", f"W{n + 1}", (0, 1000 * n, 0), (5000, 1000 * n + 200, 3000), inputs=inputs)
    model.bar([(50, 100, 100), (4950, 100, 100)], 12)
    run = ifcrete("check", model.write(folder / "walls.ifc"), "--out", folder / "out", *options)
    assert run.exit_code in (0, 1), run.stderr
    return load_record(folder / "out")


def lifting(record):
    return [found.status for found in results(record, "acme-lifting")]


def test_an_installed_pack_is_in_every_output(install, tmp_path):
    install()
    record = checked(tmp_path, "--only", "acme")
    assert lifting(record) == ["pass", "fail", "not-verified"]
    assert (record.results[1].demand, record.results[2].missing) == (pytest.approx(90), ("crane_kN",))
    weights = next(schedule for schedule in record.schedules if schedule.id == "acme-weights")
    assert [row["weight_kN"] for row in weights.rows] == pytest.approx([75] * 3)
    for name in ("report.html", "walls.checked.ifc"):
        assert "acme-lifting" in (tmp_path / "out" / name).read_text("utf-8")
    with zipfile.ZipFile(tmp_path / "out" / "issues.bcf") as archive:
        assert any(b"Lifting takes 90 kN" in archive.read(name) for name in archive.namelist())


def test_an_installed_pack_is_in_the_commands_that_need_no_model(install, tmp_path):
    install()
    assert "acme-lifting" in ifcrete("rules").stdout
    assert "Acme works standard" in ifcrete("explain", "acme-lifting").stdout
    worked = json.loads(ifcrete("calc", "acme-lifting", "weight_kN=50", "crane_kN=80", "--json").stdout)
    assert (worked["status"], worked["demand"]) == ("pass", 60)
    ifcrete("ids", "--out", tmp_path / "a.ids")
    assert 'name="crane_kN: What the crane lifts"' in (tmp_path / "a.ids").read_text("utf-8")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import no_such_library", "no_such_library"),
        ("import sys; sys.exit(3)", "SystemExit"),
        ("pack = 3", "does not name a Pack"),
        (EXAMPLE.replace('"acme-lifting"', '"cover"'), "is called cover"),
        (EXAMPLE.replace('"crane_kN"', '"Cover_mm"'), "is called Cover_mm"),
        (EXAMPLE.replace('Pack("acme"', 'Pack("dowels"'), "is called dowels"),
        (EXAMPLE.replace("(member: Member) ->", "(member: int) ->"), "kind of subject"),
        (EXAMPLE.replace("Acme's precast rules", "Rules of {whom}"), "whom"),
    ],
    ids=range(8),
)
def test_a_pack_that_cannot_be_loaded_is_not_verified_and_stops_nothing(install, tmp_path, expect_crash, source, words):
    install(source)
    (tmp_path / "project.toml").write_text("[defaults]\ncrane_kN = 80\nexposure = 'XC1'", encoding="utf-8")
    record = checked(tmp_path, "--config", tmp_path / "project.toml", "--only", "cover", "--only", "acme-lifting")
    failed = result(record, "pack-failed")
    assert failed.status == "not-verified"
    assert words in failed.message
    assert "acme-rules" in failed.message
    assert result(record, "cover").status == "pass"
    assert words in ifcrete("rules").stdout


@pytest.mark.parametrize(
    "body",
    [
        "1 / 0",
        "raise SystemExit",
        "return True",
        "return Verdict(Status.PASS, Text('{unfilled}'))",
        "return Finding(Verdict(Status.PASS, Text('Fine.')), elements=['nothing'])",
    ],
)
def test_a_rule_at_fault_on_one_wall_is_not_verified_there(install, tmp_path, expect_crash, body):
    source = EXAMPLE.replace(
        "    calc = Calculation()\n", f"    if member.name == 'W1': {body}\n    calc = Calculation()\n"
    )
    install(source.replace("import members,", "import Finding, Status, members,"))
    record = checked(tmp_path, "--only", "acme")
    assert lifting(record) == ["not-verified", "fail", "not-verified"]
    assert "acme-rules" in record.results[0].message


@pytest.mark.parametrize(
    "addition",
    [
        "pack.subjects(lambda context: 1 / 0)",
        "pack.embeds(lambda element, inputs: 1 / 0)",
        "pack.schedule(lambda context: 1 / 0)",
        "pack.schedule(lambda context: Table('odd', Text('Odd'), {'a': Text('A')}, [{'a': object()}]))",
        "from ifcrete.plugin.extending import Finding\nsound = lifting\n"
        "def lifting(*calc, **terms): return Finding(sound(*calc, **terms), propose=lambda: 1 / 0)",
    ],
    ids=["finder", "recogniser", "schedule", "cell", "remedy"],
)
def test_a_fault_beside_the_rules_is_not_verified_and_leaves_their_verdicts(install, tmp_path, expect_crash, addition):
    install(EXAMPLE + addition)
    record = checked(tmp_path, "--only", "acme")
    assert lifting(record) == ["pass", "fail", "not-verified"]
    assert result(record, "pack-failed").status == "not-verified"


OTHER_SUBJECTS = """
from ifcrete.plugin.extending import *
pack = Pack("acme", Text("Acme"))
about = dict(title=Text("Title"), explains=Text("Why."), source=Text("Source"))
pack.embeds(lambda element, inputs: "panel" if element.name == "W3" else None)

@pack.rule("acme-panel", **about)
def panel(product: Product):
    return Calculation().require(product.sides[2] <= product.height, Text("Thin."))

@pack.rule("acme-bar", **about)
def bar(member: Member):
    for bar in member.bars:
        yield Finding(Calculation().require(bar.diameter >= 16, Text("Thick.")), bars=[bar.number])
"""


def test_a_pack_judges_its_own_products_and_the_bars_of_members(install, tmp_path):
    install(OTHER_SUBJECTS)
    record = checked(tmp_path, "--only", "acme")
    panel, (thin, bare) = result(record, "acme-panel"), results(record, "acme-bar")
    assert (panel.subject_name, panel.demand, panel.capacity) == ("W3", 200, 3000)
    assert (thin.status, thin.capacity, len(thin.bars_at_fault), bare.status) == ("fail", 12, 1, "not-verified")


def test_the_manual_lists_every_public_name():
    page = (DOCS / "extending.md").read_text("utf-8")
    assert [name for name in extending.__all__ if f"`{name}`" not in page] == []
