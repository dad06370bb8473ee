"""Runs the parts of the packs that are no rules, and records judgements, so that no fault in them stops a review."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from gettext import NullTranslations
from typing import TypeVar

from ..checks.errors import Unverifiable
from ..checks.record import Result, Schedule
from ..checks.text import Joined, Text
from ..checks.verdict import Status, Verdict
from ..ifc_bridge.structure import Element, Structure
from .context import Context
from .engine import Docket, Judgement, failure
from .faults import FAULTS, contained, fault_in, pack_subject
from .finding import Finding
from .inputs import Inputs
from .pack import Pack
from .recording import result_of

Extra = TypeVar("Extra")
_NO_EXTRA = Text("A remedy, drawing or schedule is missing.")


class PackRuns:
    """Collects the faults of one review."""

    def __init__(self, packs: Sequence[Pack]) -> None:
        self.packs = packs
        self._recognisers = [(pack, recognise) for pack in packs for recognise in pack.recognisers]
        self._reasons: dict[str, Text] = {}
        self._elements: dict[str, list[str]] = defaultdict(list)

    def report(self, pack: Pack, reason: Text, *elements: str) -> None:
        self._reasons.setdefault(pack.name, reason)
        self._elements[pack.name] += elements

    def embed_kind(self, element: Element, inputs: Inputs) -> str | None:
        for pack, recognise in self._recognisers:
            try:
                if kind := recognise(element, inputs):
                    if not isinstance(kind, str):
                        raise TypeError(f"a recogniser gives the name of a kind, not {kind!r}")
                    return kind
            except Unverifiable as stop:
                self.report(pack, stop.reason, element.id)
            except FAULTS as error:
                self.report(pack, fault_in(pack.package, error), element.id)
        return None

    def schedules(self, context: Context, language: NullTranslations) -> Iterator[Schedule]:
        for pack in self.packs:
            for scheduler in pack.schedulers:
                with contained(pack, lambda why, pack=pack: self.report(pack, Joined(_NO_EXTRA, why))):
                    if (table := scheduler(context)) and table.rows:
                        schedule = table.schedule(language)
                        if pack.package:
                            # A cell that results.json cannot hold must fail here, not when the outputs are written.
                            schedule.model_dump_json()
                        yield schedule

    def failures(self, structure: Structure, language: NullTranslations) -> Iterator[Result]:
        for pack in self.packs:
            if reason := self._reasons.get(pack.name):
                yield result_of(failure(pack_subject(pack, self._elements[pack.name]), reason), structure, language)


def results_of(docket: Docket, structure: Structure, language: NullTranslations) -> Iterator[Result]:
    for judgement in docket.judged():
        faults: list[Text] = []
        try:
            result = result_of(_with_guarded_extras(judgement, language, faults), structure, language)
            if judgement.package and (unknown := set(result.elements).difference(structure.elements)):
                raise KeyError(f"no element has the id {min(unknown)}")
        except FAULTS as error:
            # Even the subject's own label and place may be what is faulty.
            own = judgement.subject
            elements = tuple(element for element in own.elements if element in structure.elements)
            subject = replace(own, label=Joined(str(own.name)), spot=None, elements=elements)
            finding = Finding(Verdict(Status.NOT_VERIFIED, fault_in(judgement.package, error)))
            result = result_of(replace(judgement, subject=subject, findings=[finding]), structure, language)
        yield result
        if faults:
            # The verdict stands: a failure must not be lost with its remedy.
            yield result_of(failure(judgement.subject, Joined(_NO_EXTRA, faults[0])), structure, language)


def _with_guarded_extras(judgement: Judgement, language: NullTranslations, faults: list[Text]) -> Judgement:
    governing = judgement.findings[0]
    if governing.draw is None and (governing.propose is None or governing.verdict.status is Status.PASS):
        return judgement

    def guarded(make: Callable[[], Extra | None] | None, use: Callable[[Extra], object]) -> Callable[[], Extra | None]:
        def made() -> Extra | None:
            try:
                extra = make() if make else None
                if extra is not None and judgement.package:
                    use(extra)
                return extra
            except Unverifiable:
                return None
            except FAULTS as error:
                faults.append(fault_in(judgement.package, error))
                return None

        return made

    propose = guarded(governing.propose, lambda remedy: remedy.render(language))
    draw = guarded(governing.draw, lambda sketch: sketch.drawing(language))
    return replace(judgement, findings=[replace(governing, propose=propose, draw=draw), *judgement.findings[1:]])
