"""The `ifcrete` command. Each sub-command imports what it needs when it runs, so that `--help` stays quick."""

import gc
import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..checks.errors import ReviewError
from ..checks.text import ENGLISH, Plural, Text
from . import terminal
from .language import translations
from .startup import tune_process

if TYPE_CHECKING:
    from .manual import Manual

FAILED, COULD_NOT_RUN, INTERRUPTED = 1, 2, 130

app = typer.Typer(
    help=str(Text("Reviews the concrete in IFC models: members, bars and dowelled joints.")),
    epilog=str(Text("Exit 0: nothing failed. 1: something failed. 2: the review could not run.")),
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Models = Annotated[
    list[Path], typer.Argument(metavar="MODEL", help=str(Text(".ifc or .ifczip; several files are one model.")))
]
Check = Annotated[str, typer.Argument(metavar="CHECK", help=str(Text("An id that `ifcrete rules` lists.")))]
Language = Annotated[str, typer.Option("--lang", metavar="LANGUAGE", help=str(Text("Language of the results.")))]
Strict = Annotated[bool, typer.Option("--strict", help=str(Text("Exit with 1 on warn and not-verified too.")))]


def main() -> None:
    terminal.tolerate_any_encoding()
    tune_process()
    try:
        app(prog_name="ifcrete")
    finally:
        # Spares the collection at the exit.
        gc.freeze()


@contextmanager
def _guarded(language: str = "en") -> Iterator[None]:
    """Whatever stops a command ends in one sentence, and never in the exit code of a failed check."""
    catalogue = ENGLISH
    try:
        catalogue = translations(language)
        yield
        return
    except ReviewError as error:
        message, code = error.text, COULD_NOT_RUN
    except KeyboardInterrupt:
        message, code = Text("Interrupted."), INTERRUPTED
    except BrokenPipeError:
        return
    except MemoryError:
        message, code = Text("There is not enough memory for this model."), COULD_NOT_RUN
    except Exception as error:
        logging.getLogger("ifcrete").debug("internal-error: the command", exc_info=True)
        message = Text("Ifcrete stopped on a fault of its own ({error}); please report it.", error=repr(error)[:300])
        code = COULD_NOT_RUN
    terminal.complain(message.render(catalogue))
    raise typer.Exit(code)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"ifcrete {version('ifcrete')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help=str(Text("Show the version.")))
    ] = False,
) -> None:
    pass


@app.command(help=str(Text("Review a model; write results.json, a checked IFC, BCF issues and a report.")))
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
    strict: Strict = False,
    language: Language = "en",
) -> None:
    failed = False
    with _guarded(language):
        from .partner import Request, partner_for

        request = Request(models, config, only or (), language, forces or ())
        with partner_for(request) as partner:
            from .folder import check_folder
            from .reviewing import one_by_one, run_on, write_outputs
            from .summary import summary

            check_folder(out)
            with terminal.watched(translations(language)) as progress:
                work = partner.work_through if partner else one_by_one
                run = run_on(models, config, request.only, language, progress, forces=request.forces, work=work)
                files = write_outputs(run, out, progress, partner=partner)
        failed = run.record.failed(strict=strict)
        terminal.show(summary(run.record, out, files, run.language, terminal.width()))
    raise typer.Exit(FAILED if failed else 0)


@app.command(help=str(Text("Build a small building in ./ifcrete-demo and review it.")))
def demo(language: Language = "en") -> None:
    with _guarded(language):
        from .demo import run_demo

        terminal.show(run_demo(Path("ifcrete-demo"), language))


@app.command(help=str(Text("Write a project file that names the inputs that a model lacks.")))
def init(
    models: Models,
    out: Annotated[
        Path, typer.Option("--out", metavar="FILE", help=str(Text("The file to write; never overwritten.")))
    ] = Path("project.toml"),
    language: Language = "en",
) -> None:
    with _guarded(language):
        from ..rules.packs import installed_packs, vocabulary
        from .folder import write_all
        from .reviewing import run_on
        from .starter import missing_keys, starter_file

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


@app.command(help=str(Text("List the checks, or the input keys.")))
def rules(
    keys: Annotated[bool, typer.Option("--keys", help=str(Text("List the input keys instead.")))] = False,
    markdown: Annotated[bool, typer.Option("--markdown", help=str(Text("As the manual's tables.")))] = False,
    language: Language = "en",
) -> None:
    with _guarded(language):
        manual = _manual(language)
        if markdown:
            print(manual.keys_page() if keys else manual.checks_page(), end="")
        else:
            terminal.show(manual.key_list() if keys else manual.check_list())


@app.command(help=str(Text("Explain a check or an input key.")))
def explain(check: Check, language: Language = "en") -> None:
    with _guarded(language):
        terminal.show(_manual(language).explanation(check))


@app.command(help=str(Text("Work out one check from numbers, without a model.")))
def calc(
    check: Check,
    values: Annotated[
        list[str] | None, typer.Argument(metavar="KEY=VALUE", help=str(Text("`ifcrete explain CHECK` lists the keys.")))
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help=str(Text("Print the result as in results.json.")))] = False,
    strict: Strict = False,
    language: Language = "en",
) -> None:
    failed = False
    with _guarded(language):
        from ..checks.record import Record
        from ..rules.calculator import calculate
        from .results_file import result_json
        from .sheet_text import sheet_lines

        manual = _manual(language)
        result = calculate(manual.target(check), values or (), manual.language)
        failed = Record(results=(result,)).failed(strict=strict)
        if as_json:
            # Escaped to ASCII, so that no console's encoding can change it.
            print(json.dumps(json.loads(result_json(result)), indent=2))
        else:
            terminal.show(sheet_lines(result, manual.language, manual.width))
    raise typer.Exit(FAILED if failed else 0)


def _manual(language: str) -> "Manual":
    from ..rules.packs import installed_packs
    from .manual import Manual

    return Manual(installed_packs(), translations(language), terminal.width())
