"""Many solids, for clipping each of many segments by a solid of its own."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .solid import Solid, behind_planes
from .vectors import Floats, Ints, all_three, each_once, indices_by


class SolidSet:
    def __init__(self, solids: Sequence[Solid]) -> None:
        self._solids, count = solids, len(solids)
        self.low, self.high = np.array([solid.bounds for solid in solids]).reshape(-1, 2, 3).transpose(1, 0, 2).copy()
        # The planes of six-sided solids, filled in on first use: normal and offset, by plane and by solid.
        self._planes = np.zeros((4, 6, count))
        self._looked_at, self._six_sided = np.zeros((2, count), dtype=bool)

    def clip(self, which: Ints, starts: Floats, ends: Floats) -> tuple[Ints, Floats, Floats]:
        """As `Solid.clip`, each segment by the solid `which`."""
        low, high = self.low.take(which, 0), self.high.take(which, 0)
        near = all_three((np.maximum(starts, ends) >= low) & (np.minimum(starts, ends) <= high)).nonzero()[0]
        self._look_at(which[near])
        plain = self._six_sided[which[near]]
        rows, others = near[plain], near[~plain]
        nx, ny, nz, offsets = self._planes.take(which[rows], 2)
        heights = [nx * x + ny * y + nz * z - offsets for x, y, z in (starts.take(rows, 0).T, ends.take(rows, 0).T)]
        index, enter, leave = behind_planes(*heights)
        found = [(rows[index], enter, leave)]
        if not len(others):
            return found[0]
        for solid, own in indices_by(which[others]).items():
            index, enter, leave = self._solids[solid].clip(starts[others[own]], ends[others[own]])
            found.append((others[own[index]], enter, leave))
        index, enter, leave = map(np.concatenate, zip(*found, strict=True))
        order = index.argsort(kind="stable")
        return index[order], enter[order], leave[order]

    def _look_at(self, which: Ints) -> None:
        for index in each_once(which[~self._looked_at[which]]).tolist():
            if (solid := self._solids[index]).six_sided:
                normals, offsets, _ = solid.planes
                self._planes[:3, :, index], self._planes[3, :, index], self._six_sided[index] = normals.T, offsets, True
            self._looked_at[index] = True
