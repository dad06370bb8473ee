"""The benchmarks' buildings are what their names say."""

from ifcrete.fixtures.tower import ExportLike, tower
from reviewing import review


def reviewed(*, mapped=True, faulty=False):
    model = ExportLike("Tower", mapped=mapped)
    tower(model, 100, faulty=faulty)
    return model, review(model, exposure="XC1", aggregate_mm=16)


def verdicts(record):
    return [(result.subject_name, result.check, result.status) for result in record.results]


def test_the_sound_building_gets_the_same_verdicts_with_groups_and_with_single_bars():
    (model, grouped), (_, single) = reviewed(), reviewed(mapped=False)
    assert verdicts(grouped) == verdicts(single)
    assert not grouped.failed()
    assert sum(element.count or 0 for element in grouped.elements) == model.physical_bars
    assert sum(element.kind == "rebar" for element in single.elements) == model.physical_bars


def test_all_above_the_footings_fails_in_the_faulty_building():
    _, record = reviewed(faulty=True)
    failing = {result.subject for result in record.results if result.status == "fail"}
    assert {each.id for each in record.elements if each.kind in ("beam", "column", "slab", "wall")} <= failing
