from dataclasses import field, replace

from ifcrete.checks.frozen import frozen_value


@frozen_value
class Bar:
    diameter: float
    label: str = field(default="", compare=False)


@frozen_value
class Wire:
    diameter: float


def test_values_with_equal_fields_are_one_key():
    assert {Bar(12, "a"): "found"}[Bar(12, "b")] == "found"


def test_values_differ_by_a_field_or_by_their_class():
    assert replace(Bar(12), diameter=16) != Bar(12) != Wire(12)


def test_a_value_shows_its_fields():
    assert repr(Bar(12, "a")) == "Bar(diameter=12, label='a')"
