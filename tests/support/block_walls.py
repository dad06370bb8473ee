"""Reviews small models of block walls."""

from ifcrete.fixtures.block_walls import block_wall
from ifcrete.fixtures.builder import ModelBuilder
from reviewing import review


def reviewed(also=None, *, builder=None, only="block-*", defaults=None, wall=None, **inputs):
    """One wall, with `inputs` on it and the options `wall`; `also` adds to the model."""
    model = ModelBuilder(**(builder or {}))
    built = block_wall(model, inputs=inputs, **(wall or {}))
    if also:
        also(model, built)
    return review(model, only=only, **(defaults or {}))


def of(record, check, name=None):
    """The one result of `block-<check>`, on the subject of that name."""
    found = [r for r in record.results if r.check == f"block-{check}" and name in (None, r.subject_name)]
    assert len(found) == 1, [r.message for r in found or record.results]
    return found[0]


def alarms(record):
    return [(result.check, result.message) for result in record.results if result.status in ("fail", "warn")]


def footing(model, wall):
    model.box("IfcFooting", "F", (0, -200, -500), (4000, 700, 0))
