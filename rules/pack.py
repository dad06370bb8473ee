"""A pack: the keys, subjects and rules of one system."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, get_type_hints

from ..checks.schedule import Table
from ..checks.source import Basis
from ..checks.text import Text
from ..checks.verdict import Verdict
from ..ifc_bridge.structure import Element, Treatment
from .finding import Outcome, Subject
from .inputs import InputBook, Inputs
from .keys import Key

if TYPE_CHECKING:
    from .context import Context

Judge = TypeVar("Judge", bound=Callable[[Any], Outcome])
Finder = Callable[["Context"], Iterable[Subject]]
Recogniser = Callable[[Element, Inputs], str | None]
Treater = Callable[[Mapping[str, Element], InputBook], Mapping[str, Treatment]]
# A function of `checks`: a Calculation first, then annotated keywords. See rules/calculator.py.
# As "module:function" within `checks`, it is imported only when it is asked for.
Calculator = Callable[..., Verdict] | str
Scheduler = Callable[["Context"], Table | None]


@dataclass(frozen=True)
class Rule:
    id: str
    pack: str
    title: Text
    # For `ifcrete explain` and the manual: the limit, how it is measured, and the exceptions.
    explains: Text
    source: Text
    basis: Basis
    needs: tuple[Key[Any], ...]
    # None where the rule holds under every profile.
    profile: str | None
    calculator: Calculator | None
    judge: Callable[[Any], Outcome]
    # The class, or union of classes, in the annotation of the judge's parameter.
    concerns: Any


class Expectation(NamedTuple):
    """See `Pack.expects`."""

    keys: tuple[Key[Any], ...]
    classes: tuple[str, ...]
    named: tuple[str, ...]
    material: tuple[str, ...]
    having: Key[Any] | None


@dataclass
class Pack:
    name: str
    title: Text
    keys: list[Key[Any]] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    finders: list[Finder] = field(default_factory=list)
    recognisers: list[Recogniser] = field(default_factory=list)
    treaters: list[Treater] = field(default_factory=list)
    schedulers: list[Scheduler] = field(default_factory=list)
    # Titles of the ids that stand for several blocked rules.
    blockers: dict[str, Text] = field(default_factory=dict)
    # Informative quantities that `ifcrete calc` offers and that are no verdicts.
    calculators: dict[str, Calculator] = field(default_factory=dict)
    expectations: list[Expectation] = field(default_factory=list)
    # Of a pack that was installed separately: its distribution, and why it cannot be used, if so.
    package: str = ""
    fault: Text | None = None

    def rule(
        self,
        id: str,
        *,
        title: Text,
        explains: Text,
        source: Text,
        basis: Basis = Basis.PUBLISHED,
        needs: Sequence[Key[Any]] = (),
        profile: str | None = None,
        calculator: Calculator | None = None,
    ) -> Callable[[Judge], Judge]:
        """Registers a rule. It runs on every subject of the type that its one parameter is annotated with.

        `needs` lists the keys that the rule reads; naming one here adds it to the vocabulary.
        """

        def register(judge: Judge) -> Judge:
            concerns = next(iter(get_type_hints(judge).values()))
            needed = tuple(needs)
            self.keys.extend(key for key in needed if key not in self.keys)
            self.rules.append(
                Rule(id, self.name, title, explains, source, basis, needed, profile, calculator, judge, concerns)
            )
            return judge

        return register

    def subjects(self, finder: Finder) -> Finder:
        """Registers a function that finds this pack's subjects in a model."""
        self.finders.append(finder)
        return finder

    def embeds(self, recogniser: Recogniser) -> Recogniser:
        """Registers a function that names the kind of embedded product that an element is, if any."""
        self.recognisers.append(recogniser)
        return recogniser

    def bodies(self, treater: Treater) -> Treater:
        """Registers a function that says how to read this pack's members, where their class and material mislead."""
        self.treaters.append(treater)
        return treater

    def schedule(self, scheduler: Scheduler) -> Scheduler:
        """Registers a function that gives a table of quantities. It runs after all subjects have been found."""
        self.schedulers.append(scheduler)
        return scheduler

    def expects(
        self,
        *keys: Key[Any],
        classes: Sequence[str],
        named: Sequence[str] = (),
        material: Sequence[str] = (),
        having: Key[Any] | None = None,
    ) -> None:
        """Has the IDS require one of `keys` of the elements of these IFC classes.

        They may be narrowed to those whose name or material holds one of some words, or that give another key.
        """
        self.expectations.append(Expectation(keys, tuple(classes), tuple(named), tuple(material), having))


def rules_by_id(packs: Iterable[Pack]) -> Mapping[str, Rule]:
    return {rule.id: rule for pack in packs for rule in pack.rules}
