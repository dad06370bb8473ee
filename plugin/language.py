"""Finds the catalogue of a language: `locale/<language>/LC_MESSAGES/ifcrete.mo` beside this file."""

from gettext import GNUTranslations, NullTranslations
from pathlib import Path

from ..checks.errors import ReviewError
from ..checks.text import ENGLISH, Text

LOCALES = Path(__file__).parent / "locale"


def translations(language: str) -> NullTranslations:
    name = language.strip().lower()
    if name == "en":
        return ENGLISH
    catalogues = {path.parents[1].name: path for path in sorted(LOCALES.glob("*/LC_MESSAGES/ifcrete.mo"))}
    if name not in catalogues:
        raise ReviewError(
            Text("Ifcrete has no language “{name}”; it has: {names}.", name=language, names=["en", *catalogues])
        )
    with catalogues[name].open("rb") as file:
        return GNUTranslations(file)
