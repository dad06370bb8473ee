"""Small dowelled joints for tests. The joint runs along Y at x = 0, and the slabs' tops are at z = 0."""

from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.dowels import dowel
from reviewing import review

STATIONS = tuple(range(800, 10_000, 1400))
GIVEN = {"joint_shear_kN_per_m": 50, "joint_opening_mm": 0, "cover_mm": 20}


def two_slabs(model=None, *, gap=20, length=10_000, **details):
    model = model or ModelBuilder()
    model.box("IfcSlab", "S1", (-4000, 0, -280), (-gap / 2, length, 0), **details)
    model.box("IfcSlab", "S2", (gap / 2, 0, -280), (4000, length, 0), **details)
    return model


def row(model, stations=STATIONS, *, x=0, z=-140, **options):
    return [dowel(model, (x, y, z), **{"form": "bar", **options}) for y in stations]


def checked(model, **inputs):
    """The dowel rules alone, with a load, an opening and a cover unless they are set to None."""
    defaults = {key: value for key, value in (GIVEN | inputs).items() if value is not None}
    return review(model, only="dowels", **defaults)


def statuses(record):
    return {result.check: result.status for result in record.results}


def alarms(record):
    return [(result.check, result.message) for result in record.results if result.status in ("fail", "warn")]


def step(result, symbol):
    return next(line.value for line in result.steps if line.symbol == symbol)
