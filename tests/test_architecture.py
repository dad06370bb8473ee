"""The shape of the source: who imports whom, what is packaged, and that every sentence can be translated."""

import ast
import tomllib
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "checks": set(),
    "ifc_bridge": {"checks"},
    "rules": {"checks", "ifc_bridge"},
    "plugin": {"checks", "ifc_bridge", "rules", "fixtures"},
    "fixtures": set(),
}
SETUPTOOLS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]


def files(folder):
    return [path for path in sorted((ROOT / folder).rglob("*")) if path.is_file() and "__pycache__" not in path.parts]


@cache
def nodes(folder):
    sources = [path for path in files(folder) if path.suffix == ".py"]
    return [(path.relative_to(ROOT), node) for path in sources for node in ast.walk(ast.parse(path.read_bytes()))]


def imports(folder):
    """(file, top-level folder or library, whether the import is relative)."""
    for path, node in nodes(folder):
        if isinstance(node, ast.Import):
            yield from ((path, alias.name.split(".")[0], False) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = path.parts[: len(path.parts) - node.level] if node.level else ()
            for alias in node.names:
                yield path, (*base, *(node.module or alias.name).split("."))[0], node.level > 0


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_those_below_it(folder):
    allowed = MAY_IMPORT[folder] | {folder}
    assert [(path, name) for path, name, relative in imports(folder) if relative and name not in allowed] == []


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_our_folders_import_each_other_relatively(folder):
    ours = {"ifcrete", *MAY_IMPORT}
    assert [(path, name) for path, name, relative in imports(folder) if not relative and name in ours] == []


def test_only_the_bridge_and_the_fixtures_import_ifcopenshell():
    importers = {folder for folder in MAY_IMPORT for _, name, _ in imports(folder) if name == "ifcopenshell"}
    assert importers == {"ifc_bridge", "fixtures"}


def test_the_product_imports_none_of_the_libraries_that_only_tests_install():
    for_tests = {
        "bcf",
        "ifctester",
        "jsonschema",
        "playwright",
        "hypothesis",
        "matplotlib",
        "pytest",
        "scipy",
        "structuralcodes",
        "xmlschema",
    }
    assert [(path, name) for folder in MAY_IMPORT for path, name, _ in imports(folder) if name in for_tests] == []


def test_every_sub_package_is_packaged():
    folders = {path.parent for folder in MAY_IMPORT for path in files(folder) if path.suffix == ".py"}
    assert {".".join(("ifcrete", *folder.relative_to(ROOT).parts)) for folder in folders} == set(SETUPTOOLS["packages"])
    assert [folder for folder in folders if not (folder / "__init__.py").exists()] == []


def test_every_data_file_is_packaged():
    packages = [ROOT.joinpath(*name.split(".")[1:]) for name in SETUPTOOLS["packages"]]
    packaged = {path for p in packages for pattern in SETUPTOOLS["package-data"]["*"] for path in p.glob(pattern)}
    assert {path for folder in MAY_IMPORT for path in files(folder) if path.suffix != ".py"} - packaged == set()


def sentence_faults(call):
    templates = call.args
    if len(templates) != (2 if call.func.id == "Plural" else 1):
        return "wrong number of templates"
    if not all(isinstance(template, ast.Constant) and isinstance(template.value, str) for template in templates):
        return "the template is not a literal"
    places = {name for t in templates for _, name, _, _ in Formatter().parse(t.value) if name is not None}
    keywords = {keyword.arg for keyword in call.keywords}
    if None in keywords:
        return None
    if call.func.id == "Plural":
        places.add("n")
    return None if places == keywords else f"placeholders {sorted(places)} but keywords {sorted(keywords)}"


@pytest.mark.parametrize("folder", [folder for folder in MAY_IMPORT if folder != "fixtures"])
def test_every_sentence_is_a_literal_whose_placeholders_match_its_keywords(folder):
    calls = [
        (path, node)
        for path, node in nodes(folder)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in ("Text", "Plural")
    ]
    assert calls
    assert [f"{path}:{call.lineno}: {fault}" for path, call in calls if (fault := sentence_faults(call))] == []
