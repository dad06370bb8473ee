"""The commands for the Blender add-on."""

from pathlib import Path
from typing import Annotated

import typer

from ...checks.errors import ReviewError
from ...checks.text import Text
from .. import terminal
from ..language import translations
from .frame import Language, app, guarded


@app.command(help=str(Text("Build the Blender add-on, which runs this installation of Ifcrete.")))
def addon(
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help=str(Text("The .zip to write.")))] = Path(
        "ifcrete.zip"
    ),
    language: Language = "en",
) -> None:
    with guarded(language):
        from ..addon.packing import extension_zip
        from ..folder import check_folder, write_all

        file = out / "ifcrete.zip" if out.is_dir() else out
        if file.suffix.lower() != ".zip":
            raise ReviewError(Text("Blender installs only a file whose name ends in .zip, not {file}.", file=str(file)))
        check_folder(file.parent)
        write_all(file.parent, {file.name: extension_zip(language)})
        said = Text(
            "Wrote {file}. In Blender choose Edit > Preferences > Get Extensions > Install from Disk.", file=str(file)
        )
        terminal.show([terminal.Line(said.render(translations(language)))])


@app.command(hidden=True)
def addon_request(request: Path) -> None:
    """What the add-on runs. It is no public interface: the add-on and the engine must be of one version."""
    with guarded():
        from ..addon.serving import serve

        serve(request)
