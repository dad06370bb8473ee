"""Sentences in the language of the zip. The two names are those that the catalogue is extracted by."""

import io
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

_FILE = Path(__file__).with_name("ifcrete.mo")
_CATALOGUE = GNUTranslations(io.BytesIO(_FILE.read_bytes())) if _FILE.is_file() else NullTranslations()


class Refusal(Exception):
    """Something cannot be done; the message says what to do instead."""


def Text(template: str, /, **values: object) -> str:
    return _CATALOGUE.gettext(template).format_map(values)


def Plural(template: str, plural: str, /, *, n: int, **values: object) -> str:
    return _CATALOGUE.ngettext(template, plural, n).format_map({"n": n, **values})
