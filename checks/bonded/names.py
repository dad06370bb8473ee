"""The standard for bonded bars, and injection mortars as people and exporters spell them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from ..source import Document
from ..text import Text

STO = Document(Text("STO 36554501-041-2015"))
RATED = ("FIS EM", "FIS SB", "FIS V", "FIS VS")
NO_MORTAR = "none"

_LOOK_ALIKES = str.maketrans("АВСЕКМНОРТХІ‐‑–—−_", "ABCEKMHOPTXI----- ")
# FIS A is a threaded rod, FIS H a sleeve, FIS DM and the like are dispensers.
_FISCHER = r"(?<![A-Z0-9])FIS(?:[ -]+|(?=EM|SB|V))([EV][A-Z]?|SB|HB|PM?|GREEN|AB|RC)(?=PLUS|[^A-Z]|$)"
_VARIANT = r"(?<![A-Z])(PLUS|ZERO|HIGH[ -]?SPEED)(?![A-Z])"
# These are common words and marks, so they count only straight after the name.
_SUCCESSOR = r"^(?:[ -]+(?:II|PRO|HS)|-BOND)(?![A-Z])"
_OTHERS = (
    r"(?<![A-Z0-9])(?:HIT[ -]?(?:RE|HY|CT|FP)[ -]?\d+|ANCHORFIX|WIT[ -](?:PE|UH|VM)|CHEMSET|MAPEFIX|EPCON|PURE ?1\d0)"
)


def may_name_one(text: str) -> bool:
    """A quick screen, since every bar of every model is asked."""
    text = text.upper()
    if "FIS" in text or "HIT" in text or "WIT" in text or "FIX" in text:
        return True
    return "CHEMSET" in text or "EPCON" in text or "PURE" in text


def hints_at_one(raw: str) -> bool:
    """Of text as an IFC file spells it, where a backslash may begin a Cyrillic letter."""
    raw = raw.upper()
    clue = r"(?<![A-Z])FIS(?:[ _\\-]|EM|SB|V)|" + _OTHERS
    return may_name_one(raw) and re.search(clue, raw.replace("_", " ")) is not None


def mortars_in(texts: Iterable[str]) -> list[str]:
    """The distinct mortars that some texts name. A variant keeps its word, so FIS EM Plus is never FIS EM."""
    plain = "\n".join(texts).upper()
    if not plain.isascii():
        plain = unicodedata.normalize("NFKC", plain).replace("ПЛЮС", "PLUS")
    if not may_name_one(plain):
        return []
    plain = plain.translate(_LOOK_ALIKES)
    found = [match[0] for match in re.finditer(_OTHERS, plain)]
    for match in re.finditer(_FISCHER, plain):
        rest = re.split(r"\n|FIS", plain[match.end() :])[0]
        variant = "PLUS" if re.match(r"\+| \+ *(?:$|[,;:)]|\d{3} ?S)", rest) else None
        variant = variant or next(iter(re.findall(_VARIANT, rest)), "")
        suffix = f" {variant.title()}" if variant else "".join(re.findall(_SUCCESSOR, rest))
        found.append(f"FIS {match[1]}{suffix}")
    return list(dict.fromkeys(found))


@lru_cache(maxsize=1024)
def mortar_name(text: str) -> str:
    """What a value of the key `mortar` means: a name of RATED, NO_MORTAR, or any other text."""
    if text.strip().lower() in (NO_MORTAR, "cast-in", "нет", ""):
        return NO_MORTAR
    return " / ".join(mortars_in([text])) or text.strip()
