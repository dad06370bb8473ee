"""The files of a review, opened as one model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

import numpy as np

from ...checks.errors import ReviewError
from ...checks.text import Text
from ..bars import Bars
from ..geometry.solid import Solid
from ..geometry.vectors import Floats
from ..structure import Element, Embed, Structure, Treatment, Unread
from .elements import Register
from .embeds import embed_parts, read_embed
from .members import MemberReader
from .model_file import ModelFile, open_file
from .on_demand import OnDemand
from .own_axes import OwnAxes, own_axes
from .reinforcement import ReinforcementReader
from .selection import select

_PLAIN = Treatment()
_REINFORCEMENT = frozenset(("IfcReinforcingBar", "IfcReinforcingMesh", "IfcTendon"))
_DROPPED_KINDS = {"IFCREINFORCINGBAR": "rebar", "IFCREINFORCINGMESH": "mesh", "IFCTENDON": "tendon"}
# A model within a kilometre of the world's origin keeps its coordinates.
_NEAR = 1e6


def open_models(paths: Sequence[Path], opened: Sequence[ModelFile] | None = None) -> Models:
    """`opened` holds the files, if they have been parsed already."""
    if not paths:
        raise ReviewError(Text("No model is given."))
    files: dict[str, ModelFile] = {}
    for file in opened or map(open_file, map(Path, paths)):
        if (earlier := files.setdefault(file.sha256, file)) is not file:
            raise ReviewError(
                Text("{file} is the same model as {other}; give it once.", file=str(file.path), other=str(earlier.path))
            )
    return Models(tuple(files.values()))


class Models:
    def __init__(self, files: tuple[ModelFile, ...]) -> None:
        self.files = files
        self._register = Register(files)
        self.elements: Mapping[str, Element] = self._register.elements

    def select(self, query: str) -> Iterable[str]:
        """Ids of the elements that an IfcOpenShell selector picks, in all files."""
        return select(self.files, query)

    def own_axes(self, element_id: str) -> OwnAxes:
        return own_axes(self._register.sources[element_id])

    def on_demand(self, structure: Structure) -> OnDemand:
        return OnDemand(self._register, structure)

    def structure(
        self,
        treatments: Mapping[str, Treatment] = MappingProxyType({}),
        progress: Callable[[int, int], None] = lambda done, total: None,
    ) -> Structure:
        """Reads the shapes."""
        sources = self._register.sources
        parts = embed_parts(self._register, treatments)
        taken = {*parts, *(part.id for own in parts.values() for part in own)}
        rest = [source for element_id, source in sources.items() if element_id not in taken]
        steel = [source for source in rest if not source.classes.isdisjoint(_REINFORCEMENT)]
        steel = [source for source in steel if source.has_body or source.id not in self._register.with_solid_parts]
        others = [source for source in rest if "IfcReinforcingElement" not in source.classes]
        total = len(steel) + len(others) + len(parts)

        reinforcement = ReinforcementReader(each for each in steel if each.element.ifc_class == "IfcReinforcingMesh")
        for done, source in enumerate(steel):
            progress(done, total)
            reinforcement.add(source, treatments.get(source.id, _PLAIN).diameter)
        bars = reinforcement.bars()
        reader = MemberReader(self._register, bars)
        for done, source in enumerate(others, len(steel)):
            progress(done, total)
            reader.add(source, treatments.get(source.id, _PLAIN))
        members = reader.members()
        if misplaced := reinforcement.absurd(bars) + reinforcement.misplaced_sheets(bars, members):
            reinforcement, left_out = ReinforcementReader(), {each.element.id for each in misplaced}
            for source in (source for source in steel if source.id not in left_out):
                reinforcement.add(source, treatments.get(source.id, _PLAIN).diameter)
            reinforcement.unread += misplaced
            bars = reinforcement.bars()
        products = []
        for done, (owner, own) in enumerate(parts.items(), total - len(parts)):
            progress(done, total)
            if own:
                products.append(read_embed(sources[owner], treatments[owner].embed or "", own))
        progress(total, total)
        embeds = [product for product in products if isinstance(product, Embed)]
        unread = [*reinforcement.unread, *reader.unread, *(p for p in products if isinstance(p, Unread))]
        unread += map(_dropped, self._register.dropped)
        origin = _origin(bars, [body.solid for body in (*members, *embeds)])
        return Structure(
            origin=origin,
            elements=self.elements,
            members=tuple(replace(member, solid=_shifted(member.solid, origin)) for member in members),
            embeds=tuple(replace(embed, solid=_shifted(embed.solid, origin)) for embed in embeds),
            reinforcing=tuple(reinforcement.reinforcing),
            bars=replace(bars, start=bars.start - origin, end=bars.end - origin) if origin.any() else bars,
            unread=tuple(_shifted_unread(each, origin) for each in unread),
            remarks=(
                *(remark for file in self.files for remark in file.remarks),
                *self._register.remarks,
                *reader.remarks,
            ),
        )


def _dropped(element: Element) -> Unread:
    kind = next((kind for name, kind in _DROPPED_KINDS.items() if element.ifc_class.upper().startswith(name)), "member")
    return Unread(element, kind, Text("The parser could not read its line in the file."))


def _origin(bars: Bars, solids: Sequence[Solid]) -> Floats:
    """Whole metres near the middle of the model. One stray element does not pull it away."""
    points = np.concatenate([bars.start[bars.first_segment[:-1]], *(solid.vertices[:1] for solid in solids)])
    middle = np.median(points, axis=0) if len(points) else np.zeros(3)
    return np.round(middle, -3) if np.abs(middle).max() > _NEAR else np.zeros(3)


def _shifted_unread(unread: Unread, origin: Floats) -> Unread:
    bounds, traces = (None if box is None else box - origin for box in (unread.bounds, unread.traces))
    return replace(unread, bounds=bounds, traces=traces)


def _shifted(solid: Solid, origin: Floats) -> Solid:
    return Solid(solid.vertices - origin, solid.triangles) if origin.any() else solid
