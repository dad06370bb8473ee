"""Small bonded joints, reviewed for the bonded checks alone."""

from ifcrete.fixtures import bonded
from ifcrete.fixtures.builder import ModelBuilder
from reviewing import review

SOUND = {
    "mortar": "FIS EM",
    "bar_force_kN": 20,
    "bond": "good",
    "drill_guide": True,
    "ends_at_support": True,
    "concrete_temperature_C": 15,
}


def _stated(changes):
    return {key: value for key, value in (SOUND | changes).items() if value is not None}


def on_wall(inputs=None, *, model=None, only="bonded", **shape):
    """The record and the joint. `inputs` change those of a sound joint; None takes one away."""
    model = model or ModelBuilder()
    joint = bonded.slab_on_wall(model, inputs=_stated(inputs or {}), **shape)
    return review(model, only=only, exposure="XC1", aggregate_mm=16), joint


def extension(inputs=None, *, model=None, only="bonded", **shape):
    model = model or ModelBuilder()
    stated = _stated({"ends_at_support": None, **(inputs or {})})
    joint = bonded.slab_extension(model, inputs=stated, **{"depth": 600, **shape})
    return review(model, only=only, exposure="XC1", aggregate_mm=16), joint


def statuses(record):
    return {result.check: result.status for result in record.results if result.check.startswith("bonded-")}
