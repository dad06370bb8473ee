"""The record of a review, as stored in results.json. Every other output is made from it.

Coordinates are millimetres in the IFC world frame. Fields may be added; none is renamed or removed.
"""

from __future__ import annotations

from collections import Counter
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from .source import Basis
from .verdict import Status

Point = tuple[float, float, float]
MarkKind = Literal["line", "area", "circle", "arrow", "dimension", "label"]
MarkRole = Literal["concrete", "steel", "fault", "load", "limit", "note"]
# `not-verified`: it failed before, and this review cannot tell whether it still does.
TopicState = Literal["new", "open", "reopened", "fixed", "missing", "not-verified"]


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="allow", defer_build=True)


class Step(_Entry):
    """One line of a calculation. A given value has an `origin`; a derived one has a `formula`."""

    symbol: str
    value: float | None
    unit: str = ""
    formula: str | None = None
    numbers: str | None = None
    governs: str | None = None
    origin: str | None = None
    source: str | None = None


class Location(_Entry):
    """Where to look: a point, the size of what matters around it, and the best direction to look along."""

    point_mm: Point
    size_mm: float
    look_along: Point | None = None
    measured_to_mm: Point | None = None
    measured_via_mm: tuple[Point, ...] = ()

    @property
    def path(self) -> tuple[Point, ...]:
        """The offending distance from end to end, or the point alone."""
        return self.point_mm, *self.measured_via_mm, *([self.measured_to_mm] if self.measured_to_mm else [])


class Mark(_Entry):
    """A line or area runs through its points, an arrow or dimension from the first to the second.

    A circle or label stands at each point. A circle without a radius is a dot of fixed size.
    """

    kind: MarkKind
    role: MarkRole
    points: tuple[tuple[float, float], ...]
    text: str = ""
    radius: float = 0.0


class Drawing(_Entry):
    """x runs to the right and y up. With the titles of `axes` it is a chart; without, it is to scale, in mm."""

    caption: str
    marks: tuple[Mark, ...]
    axes: tuple[str, str] | None = None


class Waiver(_Entry):
    """Somebody has accepted a finding. `lapsed` says why that no longer holds."""

    reason: str
    by: str
    lapsed: str | None = None


class Result(_Entry):
    """The governing case of one check on one member or joint."""

    check: str
    status: Status
    elements: tuple[str, ...]
    demand: float | None = None
    capacity: float | None = None
    unit: str = ""
    utilisation: float | None = None
    message: str
    missing: tuple[str, ...] = ()
    source: str = ""
    steps: tuple[Step, ...] = ()
    remedy: str | None = None
    title: str = ""
    subject: str = ""
    subject_kind: str = ""
    subject_name: str = ""
    at_fault: tuple[str, ...] = ()
    # For each reinforcing element at fault, which of its physical bars, counted from 0.
    bars_at_fault: dict[str, tuple[int, ...]] = {}
    condition: str | None = None
    notes: tuple[str, ...] = ()
    basis: Basis = Basis.PUBLISHED
    # The checks that this one `not-verified` stands for.
    blocks: tuple[str, ...] = ()
    location: Location | None = None
    drawing: Drawing | None = None
    waiver: Waiver | None = None
    # Against the BCF of the meeting before, where one is given.
    topic_state: TopicState | None = None
    # The GUID of its entry in `Record.topics`.
    topic: str | None = None

    @property
    def waived(self) -> bool:
        return self.waiver is not None and self.waiver.lapsed is None


class ElementEntry(_Entry):
    """An element that the review read, or could not read."""

    id: str
    kind: str
    read: bool
    reason: str | None = None
    name: str = ""
    ifc_class: str = ""
    storey: str | None = None
    model: int = 0
    count: int | None = None
    diameter_mm: float | None = None
    length_mm: float | None = None
    host: str | None = None
    material: str | None = None
    concrete: str | None = None
    steel: str | None = None
    exposure: str | None = None
    product: str | None = None


class JointEntry(_Entry):
    id: str
    members: tuple[str, ...]
    dowels: tuple[str, ...]
    length_mm: float
    gap_mm: float


class ModelEntry(_Entry):
    file: str
    ifc_schema: str
    sha256: str
    project: str | None = None


class Notice(_Entry):
    """Something about the model or the inputs that is no verdict: an unknown key, a line that the parser refused."""

    code: str
    message: str
    elements: tuple[str, ...] = ()


class Schedule(_Entry):
    """Quantities of one system. `columns` gives the title of each key of the rows; a row may also have `elements`."""

    id: str
    title: str
    columns: dict[str, str]
    rows: tuple[dict[str, Any], ...]
    notes: tuple[str, ...] = ()


class TopicEntry(_Entry):
    """A BCF topic of ours, against the meeting before."""

    guid: str
    state: TopicState
    check: str
    title: str
    elements: tuple[str, ...] = ()
    assigned_to: str | None = None
    due_date: str | None = None
    comments: tuple[str, ...] = ()
    # How many of its findings are in each state.
    findings: dict[TopicState, int] = {}
    # The names of the members or joints that no longer fail, by state.
    names: dict[TopicState, tuple[str, ...]] = {}


class Record(_Entry):
    """A whole review."""

    format: Literal[1] = 1
    version: str = ""
    profile: str = "en"
    language: str = "en"
    only: tuple[str, ...] = ()
    # The keys that the project file gives; `forces` stands for a forces table.
    inputs: tuple[str, ...] = ()
    # The name of the BCF of the meeting before.
    previous: str | None = None
    models: tuple[ModelEntry, ...] = ()
    elements: tuple[ElementEntry, ...] = ()
    joints: tuple[JointEntry, ...] = ()
    results: tuple[Result, ...] = ()
    notices: tuple[Notice, ...] = ()
    schedules: tuple[Schedule, ...] = ()
    topics: tuple[TopicEntry, ...] = ()

    def counts(self) -> dict[Status, int]:
        """The number of results of each status, worst first."""
        counted = Counter(result.status for result in self.results)
        return {status: counted[status] for status in reversed(Status)}

    def failed(self, *, strict: bool = False) -> bool:
        """Whether the command would exit with 1."""
        worst_allowed = Status.PASS if strict else Status.WARN
        return any(result.status.severity > worst_allowed.severity and not result.waived for result in self.results)
