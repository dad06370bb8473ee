"""Deep beams: short beams, and walls that span between supports."""

from __future__ import annotations

from collections.abc import Iterator

from ...checks.calculation import Calculation
from ...checks.concrete import beams
from ...checks.concrete.profile import clause
from ...checks.source import Basis
from ...checks.term import measured
from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.cage.lines.beam_spans import Action
from ...ifc_bridge.cage.lines.deep_beams import FaceMesh, face_meshes, wall_meshes, wall_spans
from ..finding import Finding, Spot
from .beam import DEEP_BEAM, Beam
from .pack import pack
from .wall import Wall


@pack.rule(
    "deep-beam-mesh",
    title=Text("Mesh of a deep beam"),
    explains=Text(
        "A beam or wall that spans less than three times its depth has bars each way at each face: at most "
        "min(2t, 300 mm) apart, and giving max(0.001 A_c, 150 mm²/m), of which a shortfall warns. A wall that bears "
        "on something over half of its length is not concerned. A corbel, or a short piece of a longer line of "
        "beams, only warns. The ties' anchorage is left to anchorage-length."
    ),
    source=clause(en="9.7", ntp="9.18"),
    basis=Basis.UNCONFIRMED,
    needs=(DEEP_BEAM,),
    calculator=beams.deep_beam_mesh,
)
def deep_beam_mesh(member: Beam | Wall) -> Iterator[Finding]:
    if isinstance(member, Beam):
        yield from _of_beam(member)
    elif _spans_as_deep_beam(member):
        yield from (_judged(member, mesh, member.plate.thickness) for mesh in wall_meshes(member.layers))


def _of_beam(beam: Beam) -> Iterator[Finding]:
    beam.require_measurable()
    for span in beam.spans() if beam.deep else ():
        doubtful = span.action is Action.CANTILEVER or any(end.inner for end in span.ends if beam.is_one_span)
        doubt = Text("It may be a corbel, or part of an ordinary beam; deep_beam would say.")
        for mesh in face_meshes(span):
            stated = beam.inputs.get(DEEP_BEAM)
            yield _judged(beam, mesh, span.middle.outline.web_width, doubt if doubtful and not stated else None)


def _spans_as_deep_beam(wall: Wall) -> bool:
    if (stated := wall.inputs.get(DEEP_BEAM)) is not None:
        return stated
    return any(span < beams.DEEP_BEAM_RATIO * wall.form.size[1] for span in wall_spans(wall.cage, wall.index))


def _judged(member: Beam | Wall, mesh: FaceMesh, thickness: float, doubt: Text | None = None) -> Finding:
    verdict = beams.deep_beam_mesh(
        Calculation(),
        a_s=measured("a_s", mesh.steel, "mm²/m"),
        t=measured("t", thickness),
        s=None if mesh.pitch is None else measured("s", mesh.pitch),
        direction="vertical" if mesh.vertical else "horizontal",
    )
    verdict = verdict if doubt is None else verdict.at_most(Status.WARN, doubt)
    across = member.form.frame.axes[1] if isinstance(member, Beam) else member.form.normal
    return Finding(member.softened(verdict), bars=mesh.bars, spot=Spot(mesh.point, 1500, across, mesh.other))
