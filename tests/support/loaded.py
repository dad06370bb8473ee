"""Small members to put forces on. Each runs along X from the origin, with its underside at z = 0."""

import numpy as np
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.paths import link_corners, spread


def bars(model, length, across, z, phi, start=30):
    model.bar([(start, 0, z), (length - 30, 0, z)], phi, offsets=[(0, y, 0) for y in across])


def beam(
    model=None, *, b=300, h=700, length=6000, bottom=(5, 20), top=(2, 12), inset=40, pitch=200, name="B1", **details
):
    """`bottom` and `top` are the number and size of the bars, whose centres lie `inset` from the faces."""
    model = model or ModelBuilder()
    model.box("IfcBeam", name, (0, -b / 2, 0), (length, b / 2, h), **details)
    for (count, phi), z in ((bottom, inset), (top, h - inset)):
        if count:
            bars(model, length, np.linspace(inset - b / 2, b / 2 - inset, count), z, phi)
    link = [(0, y, h / 2 + z) for y, z in link_corners(b - 2 * inset + 36, h - 2 * inset + 36, 8)]
    model.bar(link, 8, offsets=[(x, 0, 0) for x in spread(50, length - 50, pitch)])
    return model


def slab(model=None, *, length=4000, width=2000, h=200, phi=12, pitch=100, **details):
    """Meshes at both faces; the bottom bars along X have `phi` and `pitch`, and a cover of 25."""
    model = model or ModelBuilder()
    model.box("IfcSlab", "S1", (0, 0, 0), (length, width, h), **details)
    bars(model, length, np.arange(pitch / 2, width, pitch), 25 + phi / 2, phi)
    bars(model, length, np.arange(100, width, 200), h - 30, 10)
    for z in (30 + phi, h - 40):
        model.bar([(0, 30, z), (0, width - 30, z)], 10, offsets=[(x, 0, 0) for x in np.arange(100, length, 200)])
    return model


def table(header, *rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def step(result, symbol):
    return next(line.value for line in result.steps if line.symbol == symbol)
