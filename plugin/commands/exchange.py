"""The commands that tell other programs what Ifcrete needs and gives."""

from pathlib import Path
from typing import Annotated

import typer

from ...checks.errors import ReviewError
from ...checks.text import Text
from .. import terminal
from ..language import translations
from .frame import Language, app, guarded


@app.command(help=str(Text("Write an IDS of the information that the checks need in a model.")))
def ids(
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help=str(Text("The file to write.")))],
    language: Language = "en",
) -> None:
    with guarded(language):
        from ...rules.packs import installed_packs
        from ..folder import check_folder, write_all
        from ..ids import ids_document

        file, catalogue = out / "ifcrete.ids" if out.is_dir() else out, translations(language)
        if file.exists() and file.suffix.lower() not in (".ids", ".xml") and file.stat().st_size:
            raise ReviewError(Text("{file} exists and is left as it is; name another with --out.", file=str(file)))
        check_folder(file.parent)
        write_all(file.parent, {file.name: ids_document(installed_packs(), catalogue)})
        said = [Text("Wrote {file}.", file=str(file)), *(pack.fault for pack in installed_packs() if pack.fault)]
        terminal.show([terminal.Line(text.render(catalogue)) for text in said])


@app.command(help=str(Text("Write the JSON Schemas of the project file and of results.json.")))
def schemas(
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help=str(Text("Folder for the outputs.")))],
) -> None:
    with guarded():
        from ...rules.packs import installed_packs
        from ..folder import check_folder, write_all
        from ..schemas import schema_files

        check_folder(out)
        files = schema_files(installed_packs())
        write_all(out, files)
        terminal.show([terminal.Line(str(Text("Wrote {file}.", file=str(out / name)))) for name in files])
