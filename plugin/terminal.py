"""Writes to a console of any encoding. What users wrote is never read as markup or as a control sequence."""

from __future__ import annotations

import codecs
import io
import re
import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from gettext import NullTranslations
from typing import NamedTuple

from ..checks.text import ENGLISH, Text

STATUS_STYLES = {"fail": "bold red", "warn": "bold yellow", "not-verified": "bold blue", "pass": "bold green"}

# Control characters, line separators and the marks that reverse the direction of writing.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_STAND_INS = {
    **{"≤": "<=", "≥": ">=", "·": "*", "×": "x", "−": "-", "–": "-", "—": "-", "…": "...", "±": "+/-", "°": "deg"},
    **{"“": '"', "”": '"', "’": "'", "√": "sqrt", "∛": "cbrt", "∞": "inf", "Ø": "d", "ø": "d", "⌀": "d"},
    **{"«": '"', "»": '"'},
}
_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_IN_LATIN = "a b v g d e e zh z i y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya"
_PATIENCE_S = 1.0


class Line(NamedTuple):
    text: str = ""
    style: str = ""


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def _stand_in(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        greek = name.split()[-1].replace("LAMDA", "LAMBDA")
        return greek.title() if letter.isupper() else greek.lower()
    if letter.lower() in _RUSSIAN:
        latin = _IN_LATIN.split()[_RUSSIAN.index(letter.lower())]
        return latin.title() if letter.isupper() else latin
    return _STAND_INS.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def tolerate_any_encoding() -> None:
    """A letter that the console lacks is spelt out, so that a formula still reads true in cp1252 or cp866."""
    codecs.register_error("ifcrete", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ifcrete")


def width() -> int:
    """The columns to fill: those of the terminal, within what reads well."""
    return min(max(shutil.get_terminal_size((101, 24)).columns - 1, 60), 100)


def paragraph(text: str, width: int, indent: int = 0, style: str = "") -> list[Line]:
    margin = " " * indent
    lines = textwrap.wrap(
        text, max(width, indent + 30), initial_indent=margin, subsequent_indent=margin, break_on_hyphens=False
    )
    return [Line(line, style) for line in lines]


def show(lines: Iterable[Line]) -> None:
    if not sys.stdout.isatty():
        sys.stdout.write("".join(printable(line.text) + "\n" for line in lines))
        return
    from rich.console import Console
    from rich.text import Text as Styled

    styled = Styled("\n").join(Styled(printable(line.text), line.style) for line in lines)
    Console().print(styled, soft_wrap=True)


def complain(message: str) -> None:
    print(f"ifcrete: {printable(message)}", file=sys.stderr)


@contextmanager
def watched(language: NullTranslations = ENGLISH) -> Iterator[Callable[[Text, int, int], None]]:
    """Shows progress on stderr once the work has lasted a while, and only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console, RenderableType
    from rich.live import Live
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    console, started = Console(stderr=True), time.monotonic()
    bar = Progress(TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn(), console=console)
    task = bar.add_task("", total=1)

    def current() -> RenderableType:
        return bar.get_renderable() if time.monotonic() - started > _PATIENCE_S else ""

    def report(stage: Text, done: int, total: int) -> None:
        # A task that reaches its total stops its clock.
        bar.update(task, description=stage.render(language), completed=done, total=total + 1e-6)

    with Live(console=console, get_renderable=current, transient=True, refresh_per_second=4):
        yield report
