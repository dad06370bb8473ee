"""`ifcrete demo`: builds the demo building and reviews it."""

from __future__ import annotations

import tempfile
from pathlib import Path

from ..checks.text import Text
from . import terminal
from .folder import check_folder, write_all
from .language import translations
from .reviewing import run_on, write_outputs
from .summary import summary
from .terminal import Line


def run_demo(folder: Path, language: str) -> list[Line]:
    """Returns what to show."""
    from ..fixtures.demo import write_demo

    check_folder(folder)
    with terminal.watched(translations(language)) as progress:
        progress(Text("Building the demo"), 0, 1)
        with tempfile.TemporaryDirectory() as scratch:
            model, config, forces = (folder / path.name for path in write_demo(Path(scratch)))
            write_all(folder, {path.name: path.read_bytes() for path in Path(scratch).iterdir()})
        run = run_on([model], config, language=language, progress=progress, forces=[forces])
        files = write_outputs(run, folder, progress, overview=True)
    command = f"ifcrete check {model} --config {config} --forces {forces} --out {folder}"
    if language != "en":
        command += f" --lang {language}"
    again = Text("The demo has defects on purpose. To review it again:").render(run.language)
    return [*summary(run.record, folder, files, run.language, terminal.width()), Line(again), Line(f"  {command}")]
