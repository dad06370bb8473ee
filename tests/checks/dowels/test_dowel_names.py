import pytest
from ifcrete.checks.dowels.names import combined, dowel_named, only_mentions, pad_named


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("HSD-CRET 124", "HSD-CRET 124"),
        ("HSD-CRET-124 V", "HSD-CRET 124 V"),
        ("HALFEN HSD CRET 124V", "HSD-CRET 124 V"),
        ("halfen_hsd_cret_128_v", "HSD-CRET 128 V"),
        ("HSDCRET122", "HSD-CRET 122"),
        ("HSD‑CRET® 140", "HSD-CRET 140"),
        ("Дюбель НSD-СRЕТ 134", "HSD-CRET 134"),
        ("HALFEN HSD-CRET:124 V:128345", "HSD-CRET 124 V"),
        ("HSD-CRET 122-140:HSD-CRET 128:140", "HSD-CRET 128"),
        ("HSD-CRET:Standard:124567", "HSD-CRET"),
        ("HSD-CRET 124 V4A", "HSD-CRET 124"),
        ("HSD-CRET 126", "HSD-CRET"),
        ("HSD-CRET sleeve V 124", "HSD-CRET 124 V"),
        ("HSD-SET 22 V-A4", "HSD-D 22 SV"),
        ("HSD-D 20-FV + HSD-S 20", "HSD-D 20 FV S"),
        ("CRET-122", "CRET-122"),
        ("Schöck Stacon LD-20-S-A4", "LD-20"),
        ("Ancon DSDQ 65", "DSDQ 65"),
        ("Ancon ED", "ED"),
        ("Peikko TERADOWEL 6", "TERADOWEL"),
    ],
)
def test_a_product_is_read_in_any_spelling(text, name):
    assert dowel_named(text).name == name
    assert dowel_named(text).rated == (name.startswith("HSD-CRET 1"))


@pytest.mark.parametrize(
    "text", ["ED", "LD 20", "Wall ED-12", "OLD 20", "CONCRETE 122", "Y-DOOK", "HALFEN 38/17", "HSD-F 124", "SECRET 124"]
)
def test_other_names_are_no_dowels(text):
    assert dowel_named(text) is None


@pytest.mark.parametrize(
    ("text", "mention"),
    [
        ("Slab with HSD-CRET 124", True),
        ("Hanger for HSD-CRET", True),
        ("HSD-CRET 124 hanger", True),
        ("Плита с HSD-CRET 124", True),
        ("Slab dowel HSD-CRET 124", False),
        ("HSD-CRET 124 for slab S1", False),
        ("Sleeve for HSD-CRET 124", False),
        ("D7 HSD-CRET 124", False),
    ],
)
def test_a_name_may_only_mention_the_dowel(text, mention):
    assert only_mentions(text) is mention


def test_a_fire_pad_names_its_dowel():
    assert pad_named("HSD-F-CRET 124 V-30").name == "HSD-CRET 124 V"


def test_names_that_contradict_each_other_rate_nothing():
    assert not combined(map(dowel_named, ["HSD-CRET 124", "HSD-CRET 128"])).rated
    assert not combined(map(dowel_named, ["HSD-CRET 124", "CRET-124"])).rated
    assert combined(map(dowel_named, ["HSD-CRET", "HSD-CRET 128"])).rated
