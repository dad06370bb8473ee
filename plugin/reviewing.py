"""A whole review, from paths to the record and the output files."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from gettext import NullTranslations
from importlib.metadata import version
from os import PathLike
from pathlib import Path

from ..checks.errors import ReviewError
from ..checks.record import Record
from ..checks.text import Text
from ..ifc_bridge.reading.models import Models, open_models
from ..ifc_bridge.structure import Structure
from ..ifc_bridge.writing.bcf import bcf_archive
from ..ifc_bridge.writing.checked_ifc import checked_ifc
from ..rules.engine import Progress, selected_rules
from ..rules.packs import installed_packs
from ..rules.project import Project, load_project
from ..rules.review import Work, one_by_one, run_review
from .folder import check_folder, checked_names, write_all
from .language import translations
from .partner import Partner
from .report import report_html
from .results_file import results_json

AnyPath = str | PathLike[str]


@dataclass(frozen=True)
class Run:
    """A finished review with all that its outputs are made from."""

    record: Record
    structure: Structure
    models: Models
    language: NullTranslations
    # Every file that was read, and so must not be written.
    inputs: tuple[Path, ...]


def review(
    models: AnyPath | Iterable[AnyPath],
    *,
    out: AnyPath | None = None,
    config: AnyPath | None = None,
    forces: AnyPath | Iterable[AnyPath] | None = None,
    only: str | Iterable[str] = (),
    language: str = "en",
) -> Record:
    """Reviews one IFC file, or several as one model, as `ifcrete check` does.

    The output files are written only if the folder `out` is given. `config` is a project file, `forces` one or several
    forces tables, and `only` holds patterns of check ids. Raises ReviewError where the command would exit with 2.
    """
    paths = [Path(models)] if isinstance(models, str | PathLike) else [Path(model) for model in models]
    if out is not None:
        check_folder(Path(out))
    patterns = [only] if isinstance(only, str) else list(only)
    tables = [Path(forces)] if isinstance(forces, str | PathLike) else [Path(table) for table in forces or ()]
    run = run_on(paths, None if config is None else Path(config), patterns, language, forces=tables)
    if out is not None:
        write_outputs(run, Path(out))
    return run.record


def _unwatched(stage: Text, done: int, total: int) -> None:
    pass


def run_on(
    paths: Sequence[Path],
    config: Path | None = None,
    only: Sequence[str] = (),
    language: str = "en",
    progress: Progress = _unwatched,
    *,
    forces: Sequence[Path] = (),
    work: Work = one_by_one,
) -> Run:
    catalogue = translations(language)
    if not paths:
        raise ReviewError(Text("No model is given."))
    project = Project() if config is None else load_project(config)
    # A mistyped pattern is refused before a large model is opened.
    selected_rules(installed_packs(), project.profile.name, only)
    progress(Text("Opening the model"), 0, 1)
    models = open_models(paths)
    table = None
    if forces:
        from ..rules.forces.reading import read_forces

        progress(Text("Reading the forces"), 0, 1)
        table = read_forces(forces, {name for each in models.elements.values() for name in (each.name, each.tag)})
    try:
        reviewed = run_review(
            models,
            project.inputs,
            project.profile,
            forces=table,
            only=only,
            language=catalogue,
            progress=progress,
            work=work,
        )
    except ReviewError:
        # If a selector is the cause, say where in the project file it stands.
        project.check_selectors(models.select)
        raise
    record = reviewed.record.model_copy(update={"version": version("ifcrete"), "language": language.strip().lower()})
    return Run(record, reviewed.structure, models, catalogue, (*paths, *forces, *filter(None, [config])))


def write_outputs(
    run: Run, folder: Path, progress: Progress = _unwatched, *, overview: bool = False, partner: Partner | None = None
) -> list[str]:
    """Returns the names of the files."""
    stage = Text("Writing the outputs")
    progress(stage, 0, 1)
    partners_issues = partner.start_issues(run.record) if partner else lambda: None
    contents = {
        "report.html": report_html(run.record, run.language, run.structure),
        "results.json": results_json(run.record),
    }
    names = checked_names([file.path for file in run.models.files], folder)
    for name, file in zip(names, run.models.files, strict=True):
        contents[name] = checked_ifc(file, run.record, run.language)
    contents["issues.bcf"] = partners_issues() or bcf_archive(
        run.record, run.structure, run.language, lambda *done: progress(stage, *done)
    )
    if overview:
        from ..ifc_bridge.writing.overview import overview_png

        contents["overview.png"] = overview_png(run.record, run.structure, run.language)
    write_all(folder, contents, run.inputs)
    return list(contents)
