"""Waivers: findings that somebody has accepted, for as long as they get no worse."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches
from gettext import NullTranslations
from typing import Any, NamedTuple

from ..checks.errors import BadValue, ReviewError
from ..checks.record import Notice, Record, Result, Waiver
from ..checks.text import Joined, Text
from ..checks.verdict import Status
from .keys import read_number
from .packs import installed_packs

WORDS = ("check", "select", "reason", "by")
BOUNDS = ("utilisation", "shortfall", "at_fault")
# Figures are copied with two decimals.
_ROUNDING = 0.005 + 1e-9


class Acceptance(NamedTuple):
    """One [[waiver]] of the project file."""

    place: Text
    check: str
    select: str
    reason: str
    by: str
    status: Status
    # The worst that was accepted of each measure.
    bounds: Mapping[str, float]


def read_waivers(tables: Iterable[Mapping[str, Any]]) -> tuple[Acceptance, ...]:
    """The keys are in lower case. Raises BadValue."""
    return tuple(_acceptance(table, Text("[[waiver]] {n}", n=n)) for n, table in enumerate(tables, start=1))


def _acceptance(table: Mapping[str, Any], place: Text) -> Acceptance:
    def unusable(key: str, why: Text) -> BadValue:
        return BadValue(Text("{key} ({origin}) cannot be used: {why}.", key=key, origin=place, why=why))

    keys = (*WORDS, "status", *BOUNDS)
    if unknown := [name for name in table if name not in keys]:
        raise unusable(unknown[0], Text("“{text}” is not one of {choices}", text=unknown[0], choices=keys))
    if absent := [key for key in WORDS if not isinstance(table.get(key), str) or not table[key].strip()]:
        raise BadValue(Text("{place} needs {keys}, in quotes.", place=place, keys=absent))
    check, select, reason, by = (table[key].strip() for key in WORDS)
    packs = installed_packs()
    checks = [check for pack in packs for check in (*(rule.id for rule in pack.rules), *pack.blockers)]
    if check.lower() not in checks:
        fault = Text("{place} names the unknown check “{check}”.", place=place, check=check)
        close = get_close_matches(check.lower(), checks, n=1)
        raise BadValue(Joined(fault, Text("Did you mean {key}?", key=close[0])) if close else fault)
    status = str(table.get("status", Status.FAIL)).strip().lower()
    if status not in (statuses := [each.value for each in Status if each is not Status.PASS]):
        raise unusable("status", Text("“{text}” is not one of {choices}", text=status, choices=statuses))
    bounds = {}
    for key in filter(table.__contains__, BOUNDS):
        try:
            bounds[key] = read_number(table[key])
        except BadValue as error:
            raise unusable(key, error.text) from None
        if not abs(bounds[key]) < 1e15:
            raise unusable(key, Text("“{value}” is not a number", value=str(table[key])))
    return Acceptance(place, check.lower(), select, reason, by, Status(status), bounds)


def measures(result: Result) -> dict[str, float]:
    """How bad a finding is. A waiver must bound the first of these, and may bound the others."""
    found: dict[str, float] = {}
    if result.utilisation is not None:
        found["utilisation"] = result.utilisation
    if result.demand is not None and result.capacity is not None:
        found["shortfall"] = result.demand - result.capacity
    return found | {"at_fault": sum(len(result.bars_at_fault.get(element, ())) or 1 for element in result.at_fault)}


def with_waivers(
    record: Record,
    waivers: Sequence[Acceptance],
    select: Callable[[str], Iterable[str]],
    checks: Collection[str],
    language: NullTranslations,
) -> Record:
    """`checks` holds the ids of those that were run."""
    results, notices = list(record.results), list(record.notices)
    members = {joint.id: joint.members for joint in record.joints}
    findings: dict[str, list[int]] = defaultdict(list)
    for index, result in enumerate(results):
        if result.status is not Status.PASS:
            findings[result.check].append(index)
    for waiver in waivers:
        try:
            selected = set(select(waiver.select))
        except ReviewError as error:
            raise ReviewError(Text("{place}: {cause}", place=waiver.place, cause=error.text)) from None
        named = [i for i in findings[waiver.check] if _is_named(results[i], selected, members)]
        # One that has become milder is no longer what was accepted.
        matched = [i for i in named if results[i].status.severity >= waiver.status.severity]
        for index in matched:
            if not results[index].waived:
                why = _lapse(waiver, results[index])
                given = Waiver(reason=waiver.reason, by=waiver.by, lapsed=why and why.render(language))
                results[index] = results[index].model_copy(update={"waiver": given})
        if not matched and (named or waiver.check in checks):
            said = Text(
                "{place} matches no result of {check} with the status {status}.",
                place=waiver.place,
                check=waiver.check,
                status=waiver.status.value,
            )
            notices.append(Notice(code="waiver-unused", message=said.render(language)))
    return record.model_copy(update={"results": tuple(results), "notices": tuple(notices)})


def _is_named(result: Result, selected: set[str], members: Mapping[str, Sequence[str]]) -> bool:
    """By its member, by both members of its joint, or by all that is at fault."""
    ways = (members.get(result.subject, (result.subject,)), result.at_fault or result.elements)
    return any(elements and selected.issuperset(elements) for elements in ways)


def _lapse(waiver: Acceptance, result: Result) -> Text | None:
    def lapsed(key: str, accepted: str, now: str) -> Text:
        return Text(
            "The waiver by {name} has lapsed: it accepts {key} = {accepted}, and that is now {now}.",
            name=waiver.by,
            key=key,
            accepted=accepted,
            now=now,
        )

    if result.status is not waiver.status:
        return lapsed("status", waiver.status.value, result.status.value)
    now = measures(result)
    for key, accepted in waiver.bounds.items():
        if key in now and now[key] > accepted + _ROUNDING:
            return lapsed(key, _figure(accepted), _figure(now[key]))
    first = next(iter(now))
    if first in waiver.bounds or result.status is Status.NOT_VERIFIED:
        return None
    return Text(
        "The waiver by {name} must say how much it accepts; for the finding as it is, write {lines}.",
        name=waiver.by,
        lines=[f"{key} = {_figure(now[key])}" for key in dict.fromkeys((first, "at_fault"))],
    )


def _figure(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
