"""The commands that need no model: they list, explain and work out the checks."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from ...checks.text import Text
from .. import terminal
from ..exit_codes import FAILED
from ..language import translations
from .frame import Check, Language, Strict, app, guarded

if TYPE_CHECKING:
    from ..manual import Manual


@app.command(help=str(Text("List the checks, or the input keys.")))
def rules(
    keys: Annotated[bool, typer.Option("--keys", help=str(Text("List the input keys instead.")))] = False,
    markdown: Annotated[bool, typer.Option("--markdown", help=str(Text("As the manual's tables.")))] = False,
    language: Language = "en",
) -> None:
    with guarded(language):
        manual = _manual(language)
        if markdown:
            print(manual.keys_page() if keys else manual.checks_page(), end="")
        else:
            terminal.show(manual.key_list() if keys else manual.check_list())


@app.command(help=str(Text("Explain a check or an input key.")))
def explain(check: Check, language: Language = "en") -> None:
    with guarded(language):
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
    with guarded(language):
        from ...checks.record import Record
        from ...rules.calculator import calculate
        from ..results_file import result_json
        from ..sheet_text import sheet_lines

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
    from ...rules.packs import installed_packs
    from ..manual import Manual

    return Manual(installed_packs(), translations(language), terminal.width())
