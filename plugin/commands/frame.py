"""What all sub-commands share: the application, its options and the way in which it stops."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from ...checks.errors import ReviewError
from ...checks.text import ENGLISH, Text
from .. import terminal
from ..exit_codes import COULD_NOT_RUN, INTERRUPTED
from ..language import translations


class _Commands(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        """The help is shown before any option is read, so its language is looked for here."""
        name, command, rest = super().resolve_command(ctx, args)
        words = [word for argument in rest for word in argument.split("=", 1)]
        if command is not None and "--lang" in words[:-1] and {"-h", "--help"}.intersection(words):
            with suppress(ReviewError):
                catalogue = translations(words[words.index("--lang") + 1])
                for part in (command, *command.params):
                    if said := getattr(part, "help", None):
                        vars(part)["help"] = catalogue.gettext(said)
        return name, command, rest


app = typer.Typer(
    cls=_Commands,
    help=str(Text("Reviews the concrete in IFC models: members, bars, joints and embedded products.")),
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


@contextmanager
def guarded(language: str = "en") -> Iterator[None]:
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
