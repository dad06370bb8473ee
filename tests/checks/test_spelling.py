import pytest
from ifcrete.checks.concrete.spelling import find_concrete, parse_concrete, parse_exposure, parse_steel
from ifcrete.checks.errors import BadValue


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("C30/37", "C30/37"),
        ("c 30 / 37", "C30/37"),
        ("Бетон С20/25", "C20/25"),
        ("CONCRETE/C45/55", "C45/55"),
        ("concrete_prefab_C45_55", "C45/55"),
        ("concrete_prefab_C35-45", "C35/45"),
        ("B25 (C20/25)", "C20/25"),
    ],
)
def test_a_class_in_full_is_taken_as_it_stands(text, name):
    concrete = parse_concrete(text)
    assert (concrete.name, concrete.reading) == (name, None)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("B15", "C12/15"),
        ("B22,5", "C16/20"),
        ("В25", "C20/25"),
        ("Бетон B25W6F150", "C20/25"),
        ("B35", "C25/30"),
        ("B60", "C50/60"),
        ("K30-2", "C25/30"),
        ("C53/65", "C50/60"),
        ("C32/40", "C30/37"),
        ("C30", "C30/37"),
        ("C-30", "C30/37"),
        ("混凝土 C30", "C25/30"),
        ("HA-25, Yc=1.5", "C25/30"),
        ("4000 psi", "C25/30"),
    ],
)
def test_a_translated_class_is_never_stronger_and_says_how_it_was_read(text, name):
    concrete = parse_concrete(text)
    assert concrete.name == name
    assert name in str(concrete.reading)


@pytest.mark.parametrize(
    "text", ["", "Beton", "B500B", "B500", "C24", "B12.5", "C8/10", "LC30/33", "C30/99", "C20/25 or C30/37", "C15X50"]
)
def test_what_is_no_usable_concrete_class_is_refused(text):
    with pytest.raises(BadValue):
        parse_concrete(text)


@pytest.mark.parametrize("mark", ["B25", "Column C30", "C20-25"])
def test_a_mark_in_a_name_is_no_class(mark):
    assert find_concrete(mark, in_full=True) is None


@pytest.mark.parametrize(
    ("text", "fyk", "ribbed", "wire"),
    [
        ("B500B", 500, True, False),
        ("B450C", 450, True, False),
        ("B 500 SD", 500, True, False),
        ("FeB500", 500, True, False),
        ("А500С", 500, True, False),
        ("Ø12 S400 (A400 GOST 5781)", 400, True, False),
        ("A-III", 400, True, False),
        ("Ат400СК", 400, True, False),
        ("Вр-I", 500, True, True),
        ("S240", 240, False, False),
        ("Rebar Bar:6.3 CA-50", 500, True, False),
        ("钢筋 - ASTM A615M - 等级 420 - 钢坯", 420, True, False),
        ("ASTM A615 Grade 60", 414, True, False),
        ("HPB300", 300, False, False),
    ],
)
def test_a_steel_has_the_strength_of_its_name(text, fyk, ribbed, wire):
    steel = parse_steel(text)
    assert (steel.strength, steel.ribbed, steel.wire) == (fyk, ribbed, wire)
    assert parse_steel(steel.name) == steel


@pytest.mark.parametrize("text", ["STEEL/S235JR", "S355", "B25", "C30/37", "ASTM A500", "A400 or A500", "Steel"])
def test_what_is_no_reinforcing_steel_is_refused(text):
    with pytest.raises(BadValue):
        parse_steel(text)


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("XC4, XD3, XF4", ("XC4", "XD3", "XF4")),
        ("xc1", ("XC1",)),
        ("ХС2", ("XC2",)),
        ("XC4/XF1", ("XC4", "XF1")),
        ("XC3/4", ("XC3", "XC4")),
        ("XC4XD1", ("XC4", "XD1")),
        ("X0", ("X0",)),
        ("XC4(CH)+XD2a", ("XC4", "XD2")),
    ],
)
def test_every_exposure_class_of_a_list_is_read(text, classes):
    assert parse_exposure(text).classes == classes


@pytest.mark.parametrize("text", ["2", "XC5", "XC1, XD4", "XC1, XZ1", "indoors"])
def test_an_exposure_with_one_unknown_class_is_refused(text):
    with pytest.raises(BadValue):
        parse_exposure(text)
