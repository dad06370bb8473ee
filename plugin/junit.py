"""junit.xml: a test suite per check and a test case per result. It fails exactly when the command does."""

from __future__ import annotations

from collections import Counter
from gettext import NullTranslations
from xml.etree.ElementTree import Element, SubElement

from ..checks.record import Record, Result
from ..checks.verdict import Status
from ..ifc_bridge.bcf.nodes import legal, xml_bytes
from ..ifc_bridge.writing.standing import STATUS_WORDS, waiver_note
from .digest import grouped, standing


def junit_xml(record: Record, language: NullTranslations, *, strict: bool = False) -> bytes:
    root = Element("testsuites", name="ifcrete")
    for check, results in grouped(record.results, lambda result: result.check).items():
        suite, seen = SubElement(root, "testsuite", name=check), Counter[str]()
        for result in results:
            # CI servers follow a case by its name, and members often share theirs.
            name = " ".join(filter(None, (result.subject_name, result.subject and f"[{result.subject}]"))) or check
            seen[name] += 1
            name = legal(name if seen[name] == 1 else f"{name} {seen[name]}")
            _judge(SubElement(suite, "testcase", classname=check, name=name, time="0"), result, language, strict)
    if not record.results:
        case = SubElement(SubElement(root, "testsuite", name="review"), "testcase", classname="review", name="review")
        SubElement(case, "skipped", message=standing(record)[1].render(language))
    for node in (root, *root):
        for total, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
            node.set(total, str(sum(1 for _ in node.iter(tag))))
        node.set("time", "0")
    return xml_bytes(root)


def _judge(case: Element, result: Result, language: NullTranslations, strict: bool) -> None:
    if result.status is Status.PASS:
        return
    waiver = (note := waiver_note(result)) and note.render(language)
    if not result.waived and (strict or result.status is Status.FAIL):
        outcome = SubElement(case, "failure", message=legal(result.message), type=result.status.value)
    else:
        why = waiver if result.waived else STATUS_WORDS[result.status].render(language)
        outcome = SubElement(case, "skipped", message=legal(f"{why} – {result.message}"))
    lines = (result.message, result.remedy, waiver, result.condition, *result.notes, result.source)
    outcome.text = legal("\n".join(filter(None, lines)))
