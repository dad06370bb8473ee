"""Runs every rule on every subject that it concerns, and keeps the governing case of each."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from ..checks.errors import ReviewError, Unverifiable
from ..checks.source import Basis
from ..checks.text import Joined, Text
from ..checks.verdict import Status, Verdict
from .context import Context
from .finding import Blocked, Finding, Subject
from .pack import Finder, Pack, Rule

# The stage, and how much of it is done out of how much.
Progress = Callable[[Text, int, int], None]

INTERNAL_ERROR = "internal-error"
_log = logging.getLogger("ifcrete")


@dataclass(frozen=True)
class Judgement:
    """All cases of one check on one subject, the governing one first."""

    check: str
    title: Text
    subject: Subject
    findings: Sequence[Finding]
    source: Text | None = None
    basis: Basis = Basis.PUBLISHED
    blocks: tuple[str, ...] = ()


def selected_rules(packs: Sequence[Pack], profile: str, only: Sequence[str] = ()) -> list[Rule]:
    """The rules of a profile whose id or pack matches one of the patterns; all of them if there is no pattern."""
    rules = [rule for pack in packs for rule in pack.rules if rule.profile in (None, profile)]
    matches = {pattern: [rule for rule in rules if _matches(rule, pattern)] for pattern in only}
    for pattern, matched in matches.items():
        if not matched:
            raise ReviewError(
                Text(
                    "No check of profile {profile} matches “{pattern}”; `ifcrete rules` lists them.",
                    profile=profile,
                    pattern=pattern,
                )
            )
    return [rule for rule in rules if not only or any(rule in matched for matched in matches.values())]


def _matches(rule: Rule, pattern: str) -> bool:
    pattern = pattern.strip().lower()
    return fnmatchcase(rule.id, pattern) or rule.pack == pattern


@dataclass(frozen=True)
class Docket:
    """A subject with the rules to try on it. Rules change nothing, so dockets can be judged in any order."""

    subject: Subject
    stage: Text
    rules: Sequence[Rule]
    blockers: Mapping[str, Text]

    def judged(self) -> Iterator[Judgement]:
        return _judge_subject(self.subject, self.rules, self.blockers)


def dockets(context: Context, packs: Sequence[Pack], rules: Sequence[Rule], progress: Progress) -> Iterator[Docket]:
    # Packs may share a finder, and with it the subjects and all that is measured on them.
    packs_of: dict[Finder, list[Pack]] = {}
    for pack in packs:
        for finder in pack.finders:
            packs_of.setdefault(finder, []).append(pack)
    blockers = {check: title for pack in packs for check, title in pack.blockers.items()}
    for find, sharing in packs_of.items():
        own = [rule for rule in rules if any(rule.pack == pack.name for pack in sharing)]
        # Subjects are found even where no rule is selected, so that the record always lists the joints.
        progress(sharing[0].title, 0, 1)
        yield from (Docket(subject, sharing[0].title, own, blockers) for subject in find(context))


def _judge_subject(subject: Subject, rules: Iterable[Rule], blockers: Mapping[str, Text]) -> Iterator[Judgement]:
    waiting: list[tuple[str, Blocked]] = []
    for rule in rules:
        if not isinstance(subject, rule.concerns):
            continue
        findings = []
        for case in cases_of(rule, subject):
            if isinstance(case, Blocked):
                waiting.append((rule.id, case))
            else:
                findings.append(case)
        if findings:
            findings.sort(key=lambda finding: finding.verdict.gravity, reverse=True)
            yield Judgement(rule.id, rule.title, subject, findings, rule.source, rule.basis)
    if waiting:
        order = list(blockers)
        cases = sorted((case for _, case in waiting), key=lambda case: (case.working is None, order.index(case.check)))
        if not cases[0].missing and cases[0].working is None:
            # No input would get past this one, so none is asked for.
            cases = [case for case in cases if not case.missing]
        message = Joined(*dict.fromkeys(case.reason for case in cases))
        verdict = replace(
            cases[0].working or Verdict(Status.NOT_VERIFIED, message),
            status=Status.NOT_VERIFIED,
            message=message,
            missing=tuple(dict.fromkeys(key for case in cases for key in case.missing)),
        )
        blocks = tuple(dict.fromkeys(rule_id for rule_id, _ in waiting))
        yield Judgement(cases[0].check, blockers[cases[0].check], subject, [Finding(verdict)], blocks=blocks)


def cases_of(rule: Rule, subject: Subject) -> Iterator[Finding | Blocked]:
    """The rule's cases. If it stops half way, those before stand and the rest is not verified."""
    try:
        outcome = rule.judge(subject)
        for case in outcome if isinstance(outcome, Iterable) else [outcome]:
            if case is not None:
                yield Finding(case) if isinstance(case, Verdict) else case
    except Blocked as blocked:
        yield blocked
    except Unverifiable as stop:
        yield Finding(Verdict(Status.NOT_VERIFIED, stop.reason, missing=stop.missing))
    except Exception as error:
        _log.debug("%s: rule %s on %s", INTERNAL_ERROR, rule.id, subject.id, exc_info=True)
        reason = Text("This check met a fault in Ifcrete ({error}); please report it.", error=repr(error))
        yield Finding(Verdict(Status.NOT_VERIFIED, reason))
