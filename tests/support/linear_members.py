"""Reviews of beams and columns under their own rules alone."""

from ifcrete.fixtures.builder import ModelBuilder
from reviewing import review

RULES = ["beam-*", "column-*", "bar-layer-alignment", "bored-pile-steel", "deep-beam-mesh"]
KZ_RULES = ["bar-max-spacing", "member-slenderness"]


def built(*parts, **options):
    """A part is a fixture, or a function that adds to the model."""
    model = ModelBuilder(**options)
    for part in parts:
        getattr(part, "add_to", part)(model)
    return model


def reviewed(*parts, profile="en", options=None, **defaults):
    only = RULES + KZ_RULES * (profile == "kz")
    return review(built(*parts, **(options or {})), profile=profile, only=only, **defaults)


def alarms(record, name=None):
    """Every result that is no pass, but for the members that only serve as supports."""
    return sorted(
        (r.check, str(r.status))
        for r in record.results
        if r.status != "pass"
        and (r.subject_name == name if name else r.check != "bars-not-modelled" or "holds some" in r.message)
    )


def passed(record):
    return {r.check for r in record.results if r.status == "pass"}


def bar(corners, diameter, offsets=None, **details):
    return lambda model: model.bar(corners, diameter, offsets=offsets, **details)


def box(ifc_class, name, low, high, **details):
    return lambda model: model.box(ifc_class, name, low, high, **details)
