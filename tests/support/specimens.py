"""Small models for the rules on single bars. A beam runs along x, 300 wide about y = 0, from z = 0 to 500."""

from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.paths import link_corners, rounded, spread


def beam(*, length=4000, depth=500, columns=False, links=None, model=None, **details):
    model = model or ModelBuilder()
    model.host = model.box("IfcBeam", "B", (0, -150, 0), (length, 150, depth), **details)
    if columns:
        for x in (-400, length):
            model.box("IfcColumn", "C", (x, -200, -2500), (x + 400, 200, depth + 500))
    if links:
        link(model, stations=spread(60, length - 60, links), depth=depth)
    return model


def link(model, *, stations=(2000,), diameter=8, depth=500, tail=None, corners=None, **details):
    corners = link_corners(240, depth - 60, diameter, tail=tail) if corners is None else corners
    path = [(0, y, z + depth / 2) for y, z in corners]
    return model.bar(path, diameter, offsets=[(x, 0, 0) for x in stations], **details)


def straight(model, diameter=16, *, y=0, z=55, x=(50, 3950), **details):
    return model.bar([(x[0], y, z), (x[1], y, z)], diameter, **details)


def with_bars(model, *bars):
    """Each bar is the keywords of `straight`."""
    model.bars = [straight(model, **each) for each in bars]
    return model


def corner_bars(model, diameter=16):
    return with_bars(model, *({"y": y, "z": z, "diameter": diameter} for y in (-100, 100) for z in (50, 450)))


def lapped(length, *, diameter=16, places=(0,), gap=0, z=55, model=None, **details):
    model = model or beam()
    for y in places:
        straight(model, diameter, y=y, z=z, x=(50, 2000 + length / 2), **details)
        straight(model, diameter, y=y + diameter + gap, z=z, x=(2000 - length / 2, 3950), **details)
    return model


def slab(*, depth=200, model=None, **details):
    model = model or ModelBuilder()
    model.host = model.box("IfcSlab", "S", (0, 0, 0), (4000, 3000, depth), **details)
    return model


def sheet(model, xs, ys, *, z=35, along=(10, 100), across=(6, 150), **details):
    """A welded mesh: wires along x, with wires along y on top. Each is given as diameter and pitch."""
    (phi_x, pitch_x), (phi_y, pitch_y) = along, across
    above = z + (phi_x + phi_y) / 2
    wires = [(phi_x, (xs[0], y, z), (xs[1], y, z)) for y in range(ys[0] + 25, ys[1], pitch_x)]
    wires += [(phi_y, (x, ys[0], above), (x, ys[1], above)) for x in range(xs[0] + 25, xs[1], pitch_y)]
    items = [model.shapes.bar(rounded(ends, 0), phi, "swept") for phi, *ends in wires]
    return model.element("IfcReinforcingMesh", "Sheet", items, material="B500B", **details)
