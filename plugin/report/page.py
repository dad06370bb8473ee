"""Puts the page together: the text that reads without script, then the data and the script that enliven it."""

from __future__ import annotations

from collections.abc import Iterable
from gettext import NullTranslations
from pathlib import Path

from ...checks.record import Record
from ...ifc_bridge.structure import Structure
from .listing import sections
from .markup import document, html
from .page_data import element_numbers, page_data
from .readable import Readable

_STYLES = ("screen", "sheet", "print")
# They become one module, so each may use what those before it define.
_SCRIPTS = (
    *("markup", "vectors", "review", "model", "picking", "distance", "section", "drawing"),
    *("camera", "batches", "renderer", "painting", "viewer", "sheet", "list", "printout", "main"),
)


def report_html(record: Record, language: NullTranslations, structure: Structure | None = None) -> bytes:
    """Without the structure, the page has no 3D view and no sections."""
    listed, parts = sections(record), Readable(record, language, element_numbers(record))
    head = html(
        "head",
        html("meta", charset="utf-8"),
        html("meta", name="viewport", content="width=device-width, initial-scale=1"),
        html("title", f"{parts.words['title']}: {parts.files}"),
        html("style", _joined(_STYLES, "css")),
    )
    body = html(
        "body",
        parts.verdict(listed),
        html("noscript", html("p", parts.words["noScript"], class_="aside")),
        html("main", parts.overview(), parts.findings(listed)),
        parts.quantities(),
        parts.footer(),
        html("script", page_data(record, listed, parts.words, language, structure), id="data", type="application/json"),
        html("script", _joined(_SCRIPTS, "js"), type="module"),
    )
    return document(html("html", head, body, lang=record.language))


def _joined(names: Iterable[str], suffix: str) -> str:
    folder = Path(__file__).parent / "templates"
    return "\n".join((folder / f"{name}.{suffix}").read_text(encoding="utf-8") for name in names)
