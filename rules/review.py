"""A whole review, from opened models to the record."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from gettext import NullTranslations

from ..checks.concrete.profile import PROFILES, Profile
from ..checks.dowels.listed import knowing
from ..checks.record import ModelEntry, Record, Result
from ..checks.text import ENGLISH, Text
from ..ifc_bridge.reading.models import Models
from ..ifc_bridge.structure import Element, Kind, Remark, Statement, Structure, Substance, Treatment
from .context import Context
from .engine import Docket, Progress, dockets, selected_rules
from .faults import contained
from .forces.book import ForceBook, Table
from .forces.feeding import feed_inputs
from .inputs import InputBook, Inputs, ProjectInputs
from .pack import Pack
from .pack_runs import PackRuns, results_of
from .packs import installed_packs, vocabulary
from .recording import diameter_remarks, element_entries, notice_of
from .vocabulary import DIAMETER, MATERIAL, MEMBER_KIND

NO_INPUTS = ProjectInputs({}, {}, ())
_PLAIN = Treatment()


@dataclass(frozen=True)
class Reviewed:
    record: Record
    structure: Structure


class Tasks:
    """The judging of the subjects, each down to its results. Each is run once at most, in any order."""

    def __init__(self, dockets: Iterable[Docket], structure: Structure, language: NullTranslations) -> None:
        self._dockets = dict(enumerate(dockets))
        self.subjects = [docket.subject.id for docket in self._dockets.values()]
        self.stages = [docket.stage for docket in self._dockets.values()]
        self.structure, self.language = structure, language

    def __len__(self) -> int:
        return len(self.subjects)

    def run(self, place: int) -> tuple[Result, ...]:
        # With the docket goes all that was measured on its subject alone.
        return tuple(results_of(self._dockets.pop(place), self.structure, self.language))


# Gives the results of the tasks in their order, wherever it has them worked.
Work = Callable[[Tasks], Iterable[tuple[Result, ...]]]


def one_by_one(tasks: Tasks) -> Iterable[tuple[Result, ...]]:
    return map(tasks.run, range(len(tasks)))


def run_review(
    models: Models,
    project: ProjectInputs = NO_INPUTS,
    profile: Profile = PROFILES["en"],
    *,
    forces: Table | None = None,
    only: Sequence[str] = (),
    language: NullTranslations = ENGLISH,
    progress: Progress = lambda stage, done, total: None,
    work: Work = one_by_one,
) -> Reviewed:
    packs = installed_packs()
    runs = PackRuns(packs)
    rules = selected_rules(packs, profile.name, only)
    if only and (forces is not None or any(rule.pack == "strength" for rule in rules)):
        # Or a member whose forces were dropped could show only a pass.
        rules = selected_rules(packs, profile.name, [*only, "forces-unmatched", "forces-not-used"])
    with knowing(project.dowels):
        context = review_context(models, project, profile, packs, progress, runs)
        structure = context.structure
        context.forces.own_axes = models.own_axes
        if forces is not None:
            context.forces = ForceBook.of(forces, structure, models.own_axes, profile.name)
            context.remarks += [*context.forces.remarks, *forces.remarks]
            feed_inputs(context)
        tasks = Tasks(dockets(context, packs, rules, progress), structure, language)
        results: list[Result] = []
        for done, own in enumerate(work(tasks)):
            results += own
            progress(tasks.stages[done], done + 1, len(tasks))
        schedules = tuple(runs.schedules(context, language))
    results += runs.failures(structure, language)
    if profile.annex:
        says = Text(
            "Values of profile {name} are replaced from {origin}.", name=profile.name, origin=profile.annex.origin
        )
        context.remarks.append(Remark("national-annex", says))
    remarks = (*structure.remarks, *context.inputs.remarks, *context.remarks, *diameter_remarks(structure))
    record = Record(
        profile=profile.name,
        only=tuple(only),
        models=tuple(
            ModelEntry(file=file.path.name, ifc_schema=file.schema, sha256=file.sha256, project=file.project_id)
            for file in models.files
        ),
        elements=element_entries(context, language),
        joints=tuple(context.joints),
        results=tuple(results),
        notices=tuple(notice_of(remark, language) for remark in remarks),
        schedules=schedules,
    )
    context.release()
    return Reviewed(record, structure)


def review_context(
    models: Models,
    project: ProjectInputs,
    profile: Profile,
    packs: Sequence[Pack],
    progress: Progress,
    runs: PackRuns | None = None,
) -> Context:
    """Inputs come first, because they can say what an element is before its shape is read."""
    book = InputBook(models.elements, vocabulary(packs), project, models.select)
    structure = models.structure(
        _treatments(models.elements, book, runs or PackRuns(packs)),
        lambda done, total: progress(Text("Reading shapes"), done, total),
    )
    return Context(structure, book, profile, models.on_demand(structure))


def _treatments(elements: Mapping[str, Element], book: InputBook, runs: PackRuns) -> dict[str, Treatment]:
    treatments: dict[str, Treatment] = {}
    by_inputs: dict[Inputs, Treatment] = {}
    for element in elements.values():
        inputs = book.of(element.id)
        if inputs not in by_inputs:
            by_inputs[inputs] = _treatment(inputs)
        if embed := runs.embed_kind(element, inputs):
            treatments[element.id] = replace(by_inputs[inputs], embed=embed)
        elif by_inputs[inputs] is not _PLAIN:
            treatments[element.id] = by_inputs[inputs]
    for pack in runs.packs:
        for treat in pack.treaters:
            with contained(pack, lambda why, pack=pack: runs.report(pack, why)):
                treatments |= treat(elements, book)
    return treatments


def _treatment(inputs: Inputs) -> Treatment:
    kind, material, diameter = inputs.readable(MEMBER_KIND), inputs.readable(MATERIAL), inputs.readable(DIAMETER)
    if not (kind or material or diameter):
        return _PLAIN
    return Treatment(
        kind=kind and Kind(kind.value),
        substance=material and Substance(material.value),
        diameter=diameter and Statement(diameter.value, diameter.origin),
    )
