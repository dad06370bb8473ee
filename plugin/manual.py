"""What the rules say about themselves: `ifcrete rules`, `ifcrete explain`, and the manual's generated tables."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from gettext import NullTranslations
from typing import Any

from ..checks.errors import ReviewError
from ..checks.source import Basis
from ..checks.term import Term
from ..checks.text import Joined, Text, figure
from ..rules.calculator import Parameter, Target, targets
from ..rules.keys import Key, choices_of
from ..rules.pack import Pack, Rule, rules_by_id
from ..rules.packs import vocabulary
from .terminal import Line, paragraph

_LIMITS = {
    Basis.PUBLISHED: Text("confirmed"),
    Basis.RECALLED: Text("recalled"),
    Basis.UNCONFIRMED: Text("unconfirmed"),
    Basis.GUESSED: Text("guessed"),
    Basis.OWN: Text("own rule"),
}
_GENERATED = Text("`make docs` writes this page from the rules; do not edit it.")
_BLOCKER = Text(
    "This is no check of its own. It is the one `not-verified` result that stands for all the checks that cannot "
    "start on a member or joint for the same reason; the result's `blocks` lists them."
)


class Manual:
    def __init__(self, packs: Sequence[Pack], language: NullTranslations, width: int = 100) -> None:
        self.packs, self.language, self.width = packs, language, width
        self.rules, self.keys, self.targets = rules_by_id(packs), vocabulary(packs), targets(packs)
        self.blockers = {check: title for pack in packs for check, title in pack.blockers.items()}

    def check_list(self) -> Iterator[Line]:
        column = max(map(len, self.rules), default=0)
        for pack in self.packs:
            yield Line(f"{self._said(pack.title)} ({pack.name})", "bold")
            for rule in pack.rules:
                only = Text("profile {name}", name=rule.profile) if rule.profile else None
                marks = [mark for mark in (only, rule.basis.caveat and _LIMITS[rule.basis]) if mark]
                title = Text("{title} [{marks}]", title=rule.title, marks=marks) if marks else rule.title
                yield Line(f"  {rule.id:<{column}}  {self._said(title)}")
            yield Line()
        yield from self._paragraph(Text("`ifcrete explain CHECK` gives the limit, the clause and the inputs."))

    def key_list(self) -> Iterator[Line]:
        for key in self.keys.values():
            yield Line(f"{key.name} = {key.example}", "bold")
            yield from self._paragraph(describe_key(key), 4)

    def explanation(self, name: str) -> list[Line]:
        wanted = name.strip().lower()
        lines: list[Line] = []
        if wanted in self.rules:
            lines += self._about_rule(self.rules[wanted])
        elif wanted in self.blockers:
            lines += [Line(f"{wanted}: {self._said(self.blockers[wanted])}", "bold"), *self._paragraph(_BLOCKER)]
        elif wanted in self.targets:
            lines += [Line(wanted, "bold"), *self._paragraph(Text("A quantity to work out; it gives no verdict."))]
        if wanted in self.targets:
            lines += self._about_calculator(self.targets[wanted])
        for key in self.keys.values():
            if key.name.lower() == wanted:
                lines += self._about_key(key)
        if not lines:
            raise _unknown(name, [*self.rules, *self.blockers, *self.targets, *self.keys])
        return lines

    def target(self, name: str) -> Target:
        wanted = name.strip().lower()
        if wanted in self.targets:
            return self.targets[wanted]
        if wanted in self.rules or wanted in self.blockers:
            raise ReviewError(Text("{check} needs a model: run `ifcrete check --only {check}`.", check=wanted))
        raise _unknown(name, self.targets)

    def checks_page(self) -> str:
        intro = Text(
            "`ifcrete explain CHECK` gives a check's limit and exceptions. [Input keys](keys.md) has the keys."
        )
        blocks = [f"# {self._said(Text('Checks'))}", self._said(Joined(intro, _GENERATED))]
        published = Text("The limit stands in the cited source.")
        legend = [(word, basis.caveat or published) for basis, word in _LIMITS.items()]
        blocks.append(self._table((Text("Limit"), Text("Meaning")), legend))
        heads = (Text("Check"), Text("Title"), Text("Clause"), Text("Keys"), Text("Profile"), Text("Limit"), "`calc`")
        for pack in self.packs:
            blocks += [f"## {self._said(pack.title)}", self._table(heads, map(_rule_row, pack.rules))]
            if pack.blockers:
                stand_ins = Text("One `not-verified` stands for all the checks that cannot start, under these ids:")
                rows = [(_code([check]), title) for check, title in pack.blockers.items()]
                blocks += [self._said(stand_ins), self._table((Text("Id"), Text("Title")), rows)]
            if pack.calculators:
                blocks.append(self._said(Text("`ifcrete calc` also works out {ids}.", ids=_code(pack.calculators))))
        return "\n\n".join(blocks) + "\n"

    def keys_page(self) -> str:
        intro = Text(
            "A key may stand in the project file or in the property set `Ifcrete_Input`. Its name holds its unit."
        )
        heads = (Text("Key"), Text("Meaning"), Text("Stands on"), Text("Values, or an example"))
        rows = [
            (_code([key.name]), key.meaning, key.stands_on, _code(choices_of(key) or [key.example]))
            for key in self.keys.values()
        ]
        title = f"# {self._said(Text('Input keys'))}"
        return "\n\n".join((title, self._said(Joined(intro, _GENERATED)), self._table(heads, rows))) + "\n"

    def _about_rule(self, rule: Rule) -> Iterator[Line]:
        yield Line(f"{rule.id}: {self._said(rule.title)}", "bold")
        yield from self._paragraph(rule.source)
        yield Line()
        yield from self._paragraph(rule.explains)
        if rule.profile:
            yield from self._paragraph(Text("It applies under profile {name} only.", name=rule.profile))
        if rule.basis.caveat:
            yield from self._paragraph(rule.basis.caveat)
        if rule.needs:
            yield from (Line(), Line(self._said(Text("Inputs")), "bold"))
            yield from self._columns([(key.name, key.meaning) for key in rule.needs])

    def _about_calculator(self, target: Target) -> Iterator[Line]:
        yield from (
            Line(),
            Line(Text("ifcrete calc {check} key=value...", check=target.id).render(self.language), "bold"),
        )
        yield from self._columns([(key, _takes(*leaf)) for key, leaf in target.keys().items()])

    def _about_key(self, key: Key[Any]) -> Iterator[Line]:
        yield Line(f"{key.name} = {key.example}", "bold")
        yield from self._paragraph(describe_key(key))
        if readers := [rule.id for rule in self.rules.values() if key in rule.needs]:
            yield from self._paragraph(Text("Read by: {checks}.", checks=readers))

    def _columns(self, rows: Sequence[tuple[str, Text]]) -> Iterator[Line]:
        column = max((len(name) for name, _ in rows), default=0) + 4
        for name, text in rows:
            first, *rest = self._paragraph(text, column)
            yield from (Line(f"  {name}".ljust(column) + first.text[column:]), *rest)

    def _table(self, heads: Sequence[Text | str], rows: Iterable[Sequence[Text | str]]) -> str:
        cells = [[re.sub(r"([|*<])", r"\\\1", " ".join(self._said(c).split())) for c in row] for row in (heads, *rows)]
        lines = [f"| {' | '.join(row)} |" for row in cells]
        return "\n".join([lines[0], "|" + "---|" * len(heads), *lines[1:]])

    def _paragraph(self, text: Text, indent: int = 0) -> list[Line]:
        return paragraph(self._said(text), self.width, indent)

    def _said(self, text: Text | str) -> str:
        return text.render(self.language) if isinstance(text, Text) else text


def describe_key(key: Key[Any]) -> Text:
    described = Text("{meaning}. Stands on {where}.", meaning=key.meaning, where=key.stands_on)
    choices = choices_of(key)
    return Joined(described, Text("One of: {choices}.", choices=choices)) if choices else described


def _rule_row(rule: Rule) -> tuple[Text | str, ...]:
    needs, calculable = _code(key.name for key in rule.needs), Text("yes") if rule.calculator else ""
    return (
        _code([rule.id]),
        rule.title,
        rule.source,
        needs,
        rule.profile or Text("all"),
        _LIMITS[rule.basis],
        calculable,
    )


def _takes(parameter: Parameter, required: bool) -> Text:
    default = parameter.default
    if required:
        return Joined(parameter.takes)
    if parameter.required or default is None or default == ():
        return Text("{takes}; optional", takes=parameter.takes)
    if isinstance(default, bool):
        default = str(default).lower()
    elif isinstance(default, Term):
        default = figure(default.value)
    elif not isinstance(default, str):
        default = getattr(default, "name", default)
    return Text("{takes}; {default} unless given", takes=parameter.takes, default=default)


def _code(names: Iterable[object]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _unknown(name: str, known: Iterable[str]) -> ReviewError:
    by_lower_case, wanted = {word.lower(): word for word in known}, name.strip().lower()
    near = [
        *get_close_matches(wanted, by_lower_case, n=5),
        *(word for word in by_lower_case if wanted and wanted in word),
    ]
    if not near:
        return ReviewError(Text("“{name}” is unknown; `ifcrete rules` lists the checks.", name=name))
    words = [by_lower_case[word] for word in dict.fromkeys(near)][:6]
    return ReviewError(Text("“{name}” is unknown. Did you mean {near}?", name=name, near=words))
