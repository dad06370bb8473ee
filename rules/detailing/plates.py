"""What slabs and walls have in common as subjects."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...checks.term import Quantity, measured
from ...checks.text import Text
from ...ifc_bridge.cage.cage import NOTHING
from ...ifc_bridge.cage.plates.gaps import Gaps
from ...ifc_bridge.cage.plates.layers import Layer, Layers, layers_of
from ...ifc_bridge.cage.plates.mesh_samples import Sample
from ...ifc_bridge.cage.plates.plate import Field, Plate
from ...ifc_bridge.geometry.vectors import Floats, Ints
from ..finding import Blocked, Spot
from .pack import NO_BARS, SHAPE
from .subjects import ConcreteMember

# A layer that covers this share of a plate is its mesh, whichever member hosts the bars.
_WHOLE = 0.6


class PlateMember(ConcreteMember):
    @cached_property
    def plate(self) -> Plate:
        return Plate(self.member, self.form)

    @property
    def field(self) -> Field:
        raise NotImplementedError

    @property
    def layers(self) -> Layers:
        """Asking for them blocks the rule where the meshes are not modelled, or cannot be measured."""
        if isinstance(self._layers, Blocked):
            raise self._layers
        return self._layers

    @cached_property
    def _layers(self) -> Layers | Blocked:
        try:
            return self._measure_layers()
        except Blocked as blocked:
            return blocked

    def _measure_layers(self) -> Layers:
        if not (len(self.cage.touching_bars(self.index)) and self.plate.plane and self.plate.solid):
            _ = self.bars
            self.require_plane()
            raise Blocked(SHAPE, Text("It is ribbed or hollow, so the rules for solid plates are not applied."))
        self.require_all_bars_read()
        layers = layers_of(self.cage, self.index, self.field)
        if layers.regular and layers.coverage >= _WHOLE:
            return layers
        _ = self.bars
        if not layers.regular:
            raise Blocked(SHAPE, Text("Its bars fan out or curve, so they cannot be measured as layers."))
        if not any(len(layer.gaps) for layer in layers) and (len(layers) or not len(self.field.points)):
            raise Blocked(SHAPE, Text("Too little of it lies clear of other members to measure its meshes."))
        if not layers.modelled:
            raise Blocked(NO_BARS, Text("It holds some bars, but its meshes are not modelled."))
        return layers

    def require_plane(self) -> None:
        if not self.plate.plane:
            raise Blocked(SHAPE, Text("It is curved, stepped or turns a corner, so it cannot be measured as a plate."))

    def spot_at(self, point: Floats, level: float = 0.0, size: float = 1500.0) -> Spot:
        """Seen from the side that `level` is on."""
        return Spot(self.plate.world(point, level), size, self.form.normal * (1 if level < 0 else -1))

    def spot_across(self, layer: Layer, gap: Gaps) -> Spot:
        """From one side of a gap to the other."""
        a, b = (self.plate.world(np.array([gap.station, end]) @ layer.axes, layer.level) for end in (gap.low, gap.high))
        return Spot(a, max(3 * float(gap.width), 1000.0), self.form.normal * (1 if layer.level < 0 else -1), b)

    def spot_of(self, sample: Sample) -> Spot:
        return self.spot_at(sample.point, sample.side * sample.thickness / 2)

    def bars_of(self, sample: Sample) -> Ints:
        """The bars from which one sample's steel was found."""
        if sample.layer < 0:
            return NOTHING
        return self.layers[sample.layer].bars_around(sample.point)

    @property
    def mesh_bars(self) -> Ints:
        return self.layers[0].legs.bar

    def chord_error(self, bars: Ints) -> Quantity | None:
        """By how much more a distance between two of some bars may be out, where they are meshes."""
        error = 2 * float(self.cage.bars.error[bars].max(initial=0.0))
        return measured("δ_chord", error) if error else None
