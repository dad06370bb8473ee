"""Runs every rule on every subject that it concerns, and keeps the governing case of each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from fnmatch import fnmatchcase

from ..checks.errors import ReviewError, Unverifiable
from ..checks.frozen import frozen_value
from ..checks.source import Basis
from ..checks.text import Joined, Text
from ..checks.verdict import Status, Verdict
from .context import Context
from .faults import FAULTS, PACK_FAILED, PACK_FAILED_TITLE, contained, fault_in, pack_subject
from .finding import Blocked, Finding, Subject
from .pack import Finder, Pack, Rule

# The stage, and how much of it is done out of how much.
Progress = Callable[[Text, int, int], None]


@frozen_value
class Judgement:
    """All cases of one check on one subject, the governing one first."""

    check: str
    title: Text
    subject: Subject
    findings: Sequence[Finding]
    source: Text | None = None
    basis: Basis = Basis.PUBLISHED
    blocks: tuple[str, ...] = ()
    # The separately installed package that the check comes from, if any.
    package: str = ""


def failure(subject: Subject, reason: Text, blocks: Iterable[str] = ()) -> Judgement:
    """Says that a pack did not do all of its work."""
    findings = [Finding(Verdict(Status.NOT_VERIFIED, reason))]
    return Judgement(PACK_FAILED, PACK_FAILED_TITLE, subject, findings, blocks=tuple(blocks))


def selected_rules(packs: Sequence[Pack], profile: str, only: Sequence[str] = ()) -> list[Rule]:
    """The rules of a profile whose id or pack matches one of the patterns; all of them if there is no pattern."""
    rules = [rule for pack in packs for rule in pack.rules if rule.profile in (None, profile)]
    matches = {pattern: [rule for rule in rules if _matches(rule, pattern)] for pattern in only}
    for pattern, matched in matches.items():
        # The pattern may mean a check of a pack that could not be loaded, and the review will say so.
        if not matched and not any(pack.fault for pack in packs):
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


@frozen_value
class Docket:
    """A subject with the rules to try on it. Rules change nothing, so dockets can be judged in any order."""

    subject: Subject
    stage: Text
    rules: Sequence[Rule]
    blockers: Mapping[str, Text]
    # By pack, the package that installed it.
    packages: Mapping[str, str] = field(default_factory=dict)
    # Why the rules cannot be tried at all.
    fault: Text | None = None

    def judged(self) -> Iterator[Judgement]:
        if self.fault is not None:
            return iter([failure(self.subject, self.fault, (rule.id for rule in self.rules))])
        return _judge_subject(self.subject, self.rules, self.blockers, self.packages)


def dockets(context: Context, packs: Sequence[Pack], rules: Sequence[Rule], progress: Progress) -> Iterator[Docket]:
    # Packs may share a finder, and with it the subjects and all that is measured on them.
    packs_of: dict[Finder, list[Pack]] = {}
    for pack in packs:
        for finder in pack.finders:
            packs_of.setdefault(finder, []).append(pack)
    blockers = {check: title for pack in packs for check, title in pack.blockers.items()}
    packages = {pack.name: pack.package for pack in packs}
    yield from (Docket(pack_subject(pack), pack.title, (), {}, fault=pack.fault) for pack in packs if pack.fault)
    for find, sharing in packs_of.items():
        own = [rule for rule in rules if any(rule.pack == pack.name for pack in sharing)]
        # Subjects are found even where no rule is selected, so that the record always lists the joints.
        pack, faults = sharing[0], []
        concerned: dict[type[Subject], list[Rule]] = {}
        progress(pack.title, 0, 1)
        with contained(pack, faults.append):
            for subject in find(context):
                if not isinstance(subject, Subject):
                    raise TypeError(f"a finder gives subjects, not {subject!r}")
                if type(subject) not in concerned:
                    concerned[type(subject)] = [rule for rule in own if isinstance(subject, rule.concerns)]
                yield Docket(subject, pack.title, concerned[type(subject)], blockers, packages)
        for fault in faults:
            reason = Joined(Text("Not all of its subjects were found."), fault)
            yield Docket(pack_subject(pack), pack.title, own, {}, fault=reason)


def _judge_subject(
    subject: Subject, rules: Iterable[Rule], blockers: Mapping[str, Text], packages: Mapping[str, str]
) -> Iterator[Judgement]:
    waiting: list[tuple[str, Blocked]] = []
    for rule in rules:
        findings, package = [], packages.get(rule.pack, "")
        for case in cases_of(rule, subject, package):
            if not isinstance(case, Blocked):
                findings.append(case)
            elif case.check in blockers:
                waiting.append((rule.id, case))
            else:
                findings.append(Finding(Verdict(Status.NOT_VERIFIED, case.reason, missing=case.missing)))
        if len(findings) > 1:
            findings.sort(key=lambda finding: finding.verdict.gravity, reverse=True)
        if findings:
            yield Judgement(rule.id, rule.title, subject, findings, rule.source, rule.basis, package=package)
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


def cases_of(rule: Rule, subject: Subject, package: str = "") -> Iterator[Finding | Blocked]:
    """The rule's cases. If it stops half way, those before stand and the rest is not verified."""
    try:
        outcome = rule.judge(subject)
        for case in outcome if isinstance(outcome, Iterable) else [outcome]:
            if case is not None:
                case = Finding(case) if isinstance(case, Verdict) else case
                if (
                    package
                    and not isinstance(case, Blocked)
                    and not (isinstance(case, Finding) and case.verdict.gravity)
                ):
                    raise TypeError(f"a rule gives verdicts or findings, not {case!r}")
                yield case
    except Blocked as blocked:
        yield blocked
    except Unverifiable as stop:
        yield Finding(Verdict(Status.NOT_VERIFIED, stop.reason, missing=stop.missing))
    except FAULTS as error:
        yield Finding(Verdict(Status.NOT_VERIFIED, fault_in(package, error)))
