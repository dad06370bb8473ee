"""Reviews of slabs, walls and footings alone."""

from ifcrete.fixtures.builder import ModelBuilder
from reviewing import review

PLATE_RULES = ("slab-*", "flat-slab-*", "punching-l*", "wall-*", "tie-*", "foundation-*")


def reviewed(build, *, model=None, given=None, profile="en", only=PLATE_RULES, **options):
    """`build` takes a builder and `options`; `given` are the project's defaults."""
    builder = ModelBuilder(**model or {})
    build(builder, **options)
    return review(builder, profile=profile, only=only, **given or {})


def statuses(record, name=None):
    """Of the checks on the first member, or on the one named."""
    name = name or next(element.name for element in record.elements)
    return {result.check: result.status.value for result in record.results if result.subject_name == name}


def alarms(record):
    return {result.check: result.status.value for result in record.results if result.status in ("fail", "warn")}
