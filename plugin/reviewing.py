"""A whole review, from paths to the record and the output files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from gettext import NullTranslations
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from ..checks.errors import ReviewError
from ..checks.record import Record
from ..checks.text import Text
from ..ifc_bridge.bcf.archive import read_bcf
from ..ifc_bridge.bcf.markup import VERSIONS
from ..ifc_bridge.bcf.threads import Meeting, next_meeting
from ..ifc_bridge.reading.model_file import ModelFile
from ..ifc_bridge.reading.models import Models, open_models
from ..ifc_bridge.structure import Structure
from ..ifc_bridge.writing.bcf import bcf_archive
from ..ifc_bridge.writing.checked_ifc import checked_copy
from ..rules.engine import Progress, selected_rules
from ..rules.packs import installed_packs
from ..rules.project import Project, load_project
from ..rules.review import Work, one_by_one, run_review
from ..rules.waivers import with_waivers
from .folder import check_folder, checked_names, write_all
from .language import translations
from .partners.partner import Partner
from .report import report_html
from .results_file import results_json
from .workbook import workbook

AnyPath = str | PathLike[str]
# From so many results on, the workbook takes longer to make than any other output.
_LONG_WORKBOOK = 2000


@dataclass(frozen=True)
class Run:
    """A finished review with all that its outputs are made from."""

    record: Record
    structure: Structure
    models: Models
    language: NullTranslations
    # Every file that was read, and so must not be written.
    inputs: tuple[Path, ...]
    # Where a previous BCF is given. That one may be written over, as all of it goes into the new one.
    meeting: Meeting | None = None


class Formats(NamedTuple):
    """The choices about the outputs."""

    bcf_version: str = VERSIONS[0]
    junit: bool = False
    strict: bool = False

    @classmethod
    def chosen(cls, bcf_version: str | float, junit: bool, strict: bool) -> Formats:
        asked = str(bcf_version).strip().replace(",", ".")
        version = next((version for version in VERSIONS if version in (asked, f"{asked}.0")), None)
        if version is None:
            raise ReviewError(Text("Ifcrete writes BCF 2.1 and 3.0, not “{version}”.", version=asked))
        return cls(version, junit, strict)


_USUAL = Formats()


def review(
    models: AnyPath | Iterable[AnyPath],
    *,
    out: AnyPath | None = None,
    config: AnyPath | None = None,
    forces: AnyPath | Iterable[AnyPath] | None = None,
    only: str | Iterable[str] = (),
    language: str = "en",
    previous: AnyPath | None = None,
    bcf_version: str = "2.1",
    junit: bool = False,
    strict: bool = False,
) -> Record:
    """Reviews one IFC file, or several as one model, as `ifcrete check` does.

    The output files are written only if the folder `out` is given. `config` is a project file, `forces` one or several
    forces tables, and `only` holds patterns of check ids. `previous` is the BCF of the meeting before. `strict` bears
    only on junit.xml. Raises ReviewError where the command would exit with 2.
    """
    paths = [Path(models)] if isinstance(models, str | PathLike) else [Path(model) for model in models]
    if out is not None:
        check_folder(Path(out))
    patterns = [only] if isinstance(only, str) else list(only)
    tables = [Path(forces)] if isinstance(forces, str | PathLike) else [Path(table) for table in forces or ()]
    formats = Formats.chosen(bcf_version, junit, strict)
    project, earlier = (None if path is None else Path(path) for path in (config, previous))
    run = run_on(paths, project, patterns, language, forces=tables, previous=earlier)
    if out is not None:
        write_outputs(run, Path(out), formats=formats)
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
    previous: Path | None = None,
    work: Work = one_by_one,
    opened: Sequence[ModelFile] | None = None,
) -> Run:
    catalogue = translations(language)
    if not paths:
        raise ReviewError(Text("No model is given."))
    project = Project() if config is None else load_project(config)
    # A mistyped pattern is refused before a large model is opened.
    checks = {rule.id for rule in selected_rules(installed_packs(), project.profile.name, only)}
    earlier = None if previous is None else read_bcf(previous)
    progress(Text("Opening the model"), 0, 1)
    models = open_models(paths, opened)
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
    keys = {*project.inputs.defaults, *(key for each in project.inputs.assignments for key in each.values)}
    record = reviewed.record.model_copy(
        update={
            "version": version("ifcrete"),
            "language": language.strip().lower(),
            "inputs": tuple(sorted(keys | {"forces"} if forces else keys)),
        }
    )
    if project.waivers:
        record = with_waivers(record, project.waivers, models.select, checks, catalogue)
    meeting = None
    if earlier is not None:
        from ..ifc_bridge.bcf.minutes import with_minutes

        meeting = next_meeting(record, earlier, reviewed.structure.elements, checks)
        record = with_minutes(record, meeting, catalogue)
    return Run(record, reviewed.structure, models, catalogue, (*paths, *forces, *filter(None, [config])), meeting)


def write_outputs(
    run: Run,
    folder: Path,
    progress: Progress = _unwatched,
    *,
    formats: Formats = _USUAL,
    overview: bool = False,
    partner: Partner | None = None,
) -> list[str]:
    """Returns the names of the files."""
    stage = Text("Writing the outputs")
    progress(stage, 0, 1)
    record, structure, language = run.record, run.structure, run.language
    makers: dict[str, Callable[[], Any]] = {
        "report.html": partial(report_html, record, language, structure),
        "results.json": partial(results_json, record),
        "findings.xlsx": partial(workbook, record, structure, language),
    }
    names = checked_names([file.path for file in run.models.files], folder)
    for name, file in zip(names, run.models.files, strict=True):
        makers[name] = partial(checked_copy, file, record, language)
    # A partner must not touch the terminal.
    drawn = partial(_unwatched if partner else progress, stage)
    makers["issues.bcf"] = partial(
        bcf_archive, record, structure, language, drawn, meeting=run.meeting, version=formats.bcf_version
    )
    if formats.junit:
        from .junit import junit_xml

        makers["junit.xml"] = partial(junit_xml, record, language, strict=formats.strict)
    if overview:
        from ..ifc_bridge.writing.overview import overview_png

        makers["overview.png"] = partial(overview_png, record, structure, language)
    plain = record if run.meeting is None and formats.bcf_version == _USUAL.bcf_version else None
    listed = list(makers)
    if len(record.results) > _LONG_WORKBOOK:
        # A partner begins with the last, which should be the slowest.
        makers["findings.xlsx"] = makers.pop("findings.xlsx")
    contents = partner.outputs(makers, plain) if partner else {name: make() for name, make in makers.items()}
    for name, file in zip(names, run.models.files, strict=True):
        contents[name] = contents[name].pieces(file)
    write_all(folder, contents, run.inputs)
    return listed
