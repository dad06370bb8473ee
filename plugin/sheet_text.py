"""A result's calculation sheet as lines for a terminal."""

from __future__ import annotations

from gettext import NullTranslations

from ..checks.record import Result, Step
from ..checks.text import Text, figure
from ..checks.units import unit_in
from ..ifc_bridge.writing.standing import STATUS_WORDS
from .terminal import STATUS_STYLES, Line, paragraph


def sheet_lines(result: Result, language: NullTranslations, width: int) -> list[Line]:
    lines = [Line(f"{result.check}: {result.title}" if result.title else result.check, "bold")]
    lines += [*paragraph(result.source, width), Line()]
    column = max((len(step.symbol) for step in result.steps), default=0)
    for step in result.steps:
        lines += _step_lines(step, column, language, width)
    if result.condition:
        lines += [Line(), Line(f"  {result.condition} {unit_in(language, result.unit)}".rstrip())]
    status = STATUS_WORDS[result.status]
    if result.utilisation is not None:
        status = Text("{status}, utilisation {utilisation}", status=status, utilisation=result.utilisation)
    lines += [Line(), Line(status.render(language), STATUS_STYLES[result.status])]
    for said in (result.message, result.remedy, *result.notes):
        lines += paragraph(said or "", width)
    return lines


def step_parts(step: Step, language: NullTranslations) -> tuple[list[str], str, str]:
    """The formula in symbols and in numbers, the value with its unit, and where it comes from."""
    value = f"{'?' if step.value is None else figure(step.value)} {unit_in(language, step.unit)}".rstrip()
    sides = [side for side in dict.fromkeys((step.formula, step.numbers)) if side and side != value.split()[0]]
    governs = Text("{branch} governs", branch=step.governs).render(language) if step.governs else None
    return sides, value, "; ".join(filter(None, (governs, step.origin, step.source)))


def _step_lines(step: Step, column: int, language: NullTranslations, width: int) -> list[Line]:
    sides, value, remark = step_parts(step, language)
    start = f"  {step.symbol:<{column}} = "
    texts = [start + " = ".join((*sides, value))]
    if len(texts[0]) > width and len(sides) > 1:
        texts = [start + sides[0], f"{'= ':>{len(start)}}{sides[1]} = {value}"]
    if remark and len(texts[-1]) + len(remark) + 5 <= width:
        return [*map(Line, texts[:-1]), Line(f"{texts[-1]}   ({remark})")]
    return [*map(Line, texts), *paragraph(f"({remark})" if remark else "", width, len(start), "dim")]
