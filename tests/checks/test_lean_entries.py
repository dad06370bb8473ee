from ifcrete.checks.lean import lean, like
from ifcrete.checks.record import ElementEntry


def test_a_like_entry_equals_one_made_anew_and_leaves_its_pattern_alone():
    pattern = lean(ElementEntry(id="a", kind="rebar", read=True, count=1))
    copy = like(pattern, id="b", count=3)
    assert copy == ElementEntry(id="b", kind="rebar", read=True, count=3)
    assert copy.model_copy(update={"host": "slab"}).host == "slab"
    assert pattern.model_dump(exclude_unset=True) == {"id": "a", "kind": "rebar", "read": True, "count": 1}
