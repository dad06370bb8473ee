"""Finds the catalogue of a language: `locale/<language>.po` beside this file."""

from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

from ..checks.errors import ReviewError
from ..checks.text import ENGLISH, Text

LOCALES = Path(__file__).parent / "locale"


def translations(language: str) -> NullTranslations:
    catalogue = compiled(language)
    return ENGLISH if catalogue is None else _loaded(catalogue)


def compiled(language: str) -> bytes | None:
    """As an .mo file; None for English."""
    name = language.strip().lower()
    if name == "en":
        return None
    catalogues = {path.stem: path for path in sorted(LOCALES.glob("*.po"))}
    if name not in catalogues:
        raise ReviewError(
            Text("Ifcrete has no language “{name}”; it has: {names}.", name=language, names=["en", *catalogues])
        )
    return _compiled(catalogues[name])


@cache
def _compiled(path: Path) -> bytes:
    import polib

    return polib.pofile(path.read_text(encoding="utf-8"), encoding="utf-8").to_binary()


@cache
def _loaded(catalogue: bytes) -> NullTranslations:
    return GNUTranslations(BytesIO(catalogue))
