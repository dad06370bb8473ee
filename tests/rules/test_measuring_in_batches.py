"""Members are measured a batch at a time; who shares a batch must change nothing."""

from contextlib import nullcontext
from dataclasses import replace

import numpy as np
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.tower import tower
from ifcrete.ifc_bridge.cage import batches
from ifcrete.ifc_bridge.cage.details.anchorage_zones import anchorage_zones
from ifcrete.ifc_bridge.cage.details.lap_zones import lap_zones
from ifcrete.ifc_bridge.cage.details.link_ends import link_ends
from reviewing import context_of


def measures(cage):
    for member in range(len(cage.members)):
        covers, links = cage.covers(cage.hosted_bars(member)), link_ends(cage, member)
        yield from (covers.bar, covers.cover, covers.on_face, links.ending, links.holds_a_bar)
        laps, ends = lap_zones(cage, member), anchorage_zones(cage, member)
        yield from (laps.lapped_share, laps.gap_to_next, laps.may_be_chance) if laps else ()
        yield from (ends.ends.length, ends.touching_count, ends.may_be_curtailed) if ends else ()
        for bond in (zones.bond for zones in (laps, ends) if zones):
            yield from (bond.good, bond.cd, bond.K, bond.cross_area, bond.passes.row)


def test_a_frame_measures_the_same_when_each_member_is_taken_alone(monkeypatch):
    model = ModelBuilder()
    tower(model, 500, faulty=True)
    cage = context_of(model).cage
    # A batch that crashes is measured again member by member, which would hide the crash.
    monkeypatch.setattr(batches, "suppress", nullcontext)
    together = list(measures(replace(cage, measures={})))
    monkeypatch.setattr(batches, "BATCH", 1)
    assert len(together) > 10 * len(cage.members)
    for one, other in zip(together, measures(replace(cage, measures={})), strict=True):
        assert one.shape == other.shape and np.allclose(one, other, rtol=0, atol=1e-6)
