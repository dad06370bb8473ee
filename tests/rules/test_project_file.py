import pytest
from ifcrete.checks.errors import ReviewError
from ifcrete.rules.project import load_project

PROJECT = """# Проект
profile = "kz"

[defaults]
exposure = "XC1"

[products]
"Dorn*" = "HSD-CRET 124"

[[assign]]
select = 'IfcSlab, location="Этаж 2"'
cover_mm = 25
"""


def loaded(tmp_path, content):
    path = tmp_path / "site.toml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_project(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_project_file_reads_alike_however_notepad_saved_it(tmp_path, encoding, line_end):
    project = loaded(tmp_path, PROJECT.replace("\n", line_end).encode(encoding))
    assert project.profile.name == "kz"
    assert project.inputs.defaults == {"exposure": "XC1"}
    assert project.inputs.products == {"Dorn*": "HSD-CRET 124"}
    assert [(a.select, a.values) for a in project.inputs.assignments] == [
        ('IfcSlab, location="Этаж 2"', {"cover_mm": 25})
    ]


def test_tables_and_keys_match_in_any_letter_case(tmp_path):
    project = loaded(tmp_path, 'Profile = "KZ"\n[DEFAULTS]\nFYD_mpa = "434,8"\n[[Assign]]\nSelect = "IfcSlab"')
    assert (project.profile.name, project.inputs.defaults) == ("kz", {"fyd_MPa": "434,8"})
    assert project.inputs.assignments[0].select == "IfcSlab"


def test_no_break_spaces_of_pasted_text_count_as_spaces(tmp_path):
    assert loaded(tmp_path, PROJECT.replace(" ", "\xa0")) == loaded(tmp_path, PROJECT)


def test_an_empty_project_file_changes_nothing(tmp_path):
    project = loaded(tmp_path, "")
    assert (project.profile.name, project.inputs.defaults, list(project.inputs.assignments)) == ("en", {}, [])


def test_a_legacy_code_page_is_harmless_in_a_comment_and_refused_in_a_value(tmp_path):
    assert loaded(tmp_path, '# Проект\nprofile = "kz"'.encode("cp1251")).profile.name == "kz"
    with pytest.raises(ReviewError, match=r"line 11 .* UTF-8"):
        loaded(tmp_path, PROJECT.encode("cp1251"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("[defaults\n", ["line 1", "not valid TOML"]),
        ("[defaults]\nexposure = XC1", ["line 2", "quotes"]),
        ("[defaults]\nexposure = “XC1”", ["line 2", "straight quotes"]),
        ("[defaults]\ncover_mm = 12,5", ["line 2", "decimal point"]),
        ('[defaults]\nexposure = "XC1', ["line 2"]),
        ("[default]\ncover_mm = 30", ["“default”", "Did you mean defaults"]),
        ("cover_mm = 30", ["cover_mm", "under [defaults]"]),
        ('[defaults]\nprofile = "kz"', ["profile", "top"]),
        ('profile = "de"', ["“de”", "en, kz"]),
        ("profile = 1", ["profile", "en, kz"]),
        ("[defaults]\ncover = 30", ["“cover”", "[defaults]", "cover_mm"]),
        ("[defaults]\ncover_mm = 0.03", ["cover_mm", "[defaults]", "0.03"]),
        ("[defaults]\ncover_mm = nan", ["cover_mm"]),
        ("[defaults]\ncover_mm = true", ["cover_mm", "not a number"]),
        ("[defaults]\ncover_mm = 30\nCover_mm = 40", ["twice"]),
        ("[[defaults]]\ncover_mm = 30", ["one table"]),
        ("assign = 3", ["[[assign]]"]),
        ("[[assign]]\ncover_mm = 30", ["[[assign]] 1", "select"]),
        ('[[assign]]\nselect = "IfcSlab"\n[[assign]]\nselect = "IfcBeam"\nexposure = "wet"', ["[[assign]] 2", "wet"]),
        ("[products]\nDorn = 124", ["[products]", "Dorn"]),
    ],
)
def test_a_faulty_project_file_is_refused_with_its_place_and_cause(tmp_path, content, words):
    with pytest.raises(ReviewError) as refusal:
        loaded(tmp_path, content)
    assert [word for word in ["site.toml", *words] if word not in str(refusal.value)] == [], refusal.value
    assert "\n" not in str(refusal.value)


def test_a_missing_project_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(ReviewError, match="does not exist"):
        load_project(tmp_path / "none.toml")
    with pytest.raises(ReviewError, match="cannot be read"):
        load_project(tmp_path)
