"""The commands that review a model."""

from pathlib import Path
from typing import Annotated

import typer

from ...checks.errors import ReviewError
from ...checks.text import Plural, Text
from .. import terminal
from ..exit_codes import FAILED
from ..language import translations
from .frame import Language, Models, Strict, app, guarded


@app.command(help=str(Text("Review a model; write a report, BCF issues, a workbook, a checked IFC and results.json.")))
def check(
    models: Models,
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help=str(Text("Folder for the outputs.")))],
    config: Annotated[
        Path | None, typer.Option("--config", metavar="FILE", help=str(Text("Project file with loads and classes.")))
    ] = None,
    forces: Annotated[
        list[Path] | None,
        typer.Option("--forces", metavar="FILE", help=str(Text("Analysis forces: CSV, workbook or SAF; repeatable."))),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option("--only", metavar="PATTERN", help=str(Text('Run only checks such as "dowel-*"; repeatable.'))),
    ] = None,
    previous: Annotated[
        Path | None,
        typer.Option("--previous", metavar="FILE", help=str(Text("BCF of the last meeting, whose topics go on."))),
    ] = None,
    bcf_version: Annotated[
        str, typer.Option("--bcf-version", metavar="VERSION", help=str(Text("Of issues.bcf: 2.1 or 3.0.")))
    ] = "2.1",
    junit: Annotated[bool, typer.Option("--junit", help=str(Text("Also write junit.xml, for a CI server.")))] = False,
    strict: Strict = False,
    language: Language = "en",
) -> None:
    failed = False
    with guarded(language):
        from ..partners.partner import Request, partner_for
        from ..startup import keep_to_the_exit, parsed_while_importing

        request = Request(models, config, only or (), language, forces or ())
        with partner_for(request) as partner:
            opened = parsed_while_importing(models)
            from ..folder import check_folder
            from ..reviewing import Formats, one_by_one, run_on, write_outputs
            from ..summary import summary

            check_folder(out)
            formats = Formats.chosen(bcf_version, junit, strict)
            with terminal.watched(translations(language)) as progress:
                work = partner.work_through if partner else one_by_one
                run = run_on(
                    models,
                    config,
                    request.only,
                    language,
                    progress,
                    forces=request.forces,
                    previous=previous,
                    work=work,
                    opened=opened,
                )
                files = write_outputs(run, out, progress, formats=formats, partner=partner)
        keep_to_the_exit(run)
        failed = run.record.failed(strict=strict)
        terminal.show(summary(run.record, out, files, run.language, terminal.width()))
    raise typer.Exit(FAILED if failed else 0)


@app.command(help=str(Text("Build a small building in ./ifcrete-demo and review it.")))
def demo(language: Language = "en") -> None:
    with guarded(language):
        from ..demo import run_demo

        terminal.show(run_demo(Path("ifcrete-demo"), language))


@app.command(help=str(Text("Write a project file that names the inputs that a model lacks.")))
def init(
    models: Models,
    out: Annotated[
        Path, typer.Option("--out", metavar="FILE", help=str(Text("The file to write; never overwritten.")))
    ] = Path("project.toml"),
    language: Language = "en",
) -> None:
    with guarded(language):
        from ...rules.packs import installed_packs, vocabulary
        from ..folder import write_all
        from ..reviewing import run_on
        from ..starter import missing_keys, starter_file

        file = out / "project.toml" if out.is_dir() else out
        if file.exists():
            raise ReviewError(Text("{file} exists and is left as it is; name another with --out.", file=str(file)))
        with terminal.watched(translations(language)) as progress:
            run = run_on(models, language=language, progress=progress)
        keys = vocabulary(installed_packs())
        write_all(file.parent, {file.name: starter_file(run.record, keys, run.models.select, run.language).encode()})
        said = Text("Wrote {file}. No result of this model waits for an input.", file=str(file))
        if missing := missing_keys(run.record, keys):
            said = Plural(
                "Wrote {file} with {n} key to fill in: {keys}. Then run `ifcrete check` with --config.",
                "Wrote {file} with {n} keys to fill in: {keys}. Then run `ifcrete check` with --config.",
                n=len(missing),
                file=str(file),
                keys=missing,
            )
        terminal.show([terminal.Line(said.render(run.language))])
