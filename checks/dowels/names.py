"""Reads dowels and their fire pads from the names that models give them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from .catalogue import Dowel, Family, light_sizes, sizes
from .listed import LISTED, Listing

_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХЅ", "ABEKMHOPCTXS")
_START, _END, _GAP = r"(?<![A-Z0-9])", r"(?![A-Z0-9])", r"[ :.-]*"


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    """Upper case, Latin for Cyrillic look-alikes, one kind of dash and of space."""
    text = unicodedata.normalize("NFKC", text.replace("®", " ").replace("™", " ")).upper().translate(_LOOK_ALIKES)
    return re.sub(r"[\s_]+", " ", re.sub(r"[\u2010-\u2015\u2212]", "-", text)).strip()


def _words(*stems: str) -> re.Pattern[str]:
    """Matches a word that starts with one of the stems; `$` after a stem asks for the whole word."""
    spelt = (re.escape(_plain(stem.removesuffix("$"))) + (r"\b" if stem.endswith("$") else "") for stem in stems)
    return re.compile(rf"\b(?:{'|'.join(spelt)})")


_SLEEVE = _words("sleeve", "socket", "hülse", "huelse", "gleithülse", "gaine", "huls", "гильз", "втулк")
_DOWEL_STEMS = ("dowel", "dorn", "querkraftdorn", "schubdorn", "goujon", "deuvel", "дюбел", "штыр")
_PLAINLY_DOWEL = _words(*_DOWEL_STEMS)
_DOWEL = _words(*_DOWEL_STEMS, "connector", "pin$", "штифт", "анкер")
_MAKER = _words("halfen", "leviat", "schöck", "schoeck", "schock", "schck", "stacon", "ancon", "peikko", "халфен")
_HOST = _words(
    *("slab", "floor", "plank", "beam", "wall", "column", "landing", "stair", "balcony", "footing", "deck"),
    *("decke", "platte", "balken", "wand", "плит", "перекрыт", "балк", "стен", "колонн"),
)
_BESIDE = _words(
    *("hanger", "stirrup", "u-bar", "u bar", "ubar", "link$", "links$", "rebar", "reinforcement", "edge bar"),
    *("opening", "recess", "void", "pocket", "filler", "sealant", "fire pad", "bügel", "steckbügel", "aussparung"),
    *("bewehrung", "хомут", "арматур", "проем", "проём", "манжет"),
)
_RELATED = _words("with$", "for$", "at$", "near$", "around$", "incl", "mit$", "für$", "с$", "для$")

# Most names in a model have none of these, and need no closer look.
_ANY_HINT = re.compile("SD|LD|ED|CRET|DOWEL|DORN|JOINT|STACON")
_CRET = re.compile(rf"(?:{_START}|(?<=HALFEN))HSD{_GAP}CRET(?![A-UW-Z])")
_PAD = re.compile(rf"{_START}HSD{_GAP}F(?:{_GAP}CRET)?(?![A-Z])")
_LIGHT = re.compile(rf"{_START}HSD{_GAP}(SET|SV|D|S|P)(?![A-Z]){_GAP}(\d\d(?!\d))?")
_BARE_HSD = re.compile(rf"{_START}HSD(?![A-Z])")
# Not part of a longer number, such as a Revit id, nor an end of a range, such as 122-140.
_SIZE = re.compile(r"(?<!\d)(?<!1\d\d-)(1\d\d)(?!\d|-1[2-5]\d(?!\d))")
_V = re.compile(r"(?<![A-Z])V(?![A-Z0-9]|\.\d)")
_DISTINCT = re.compile(
    rf"{_START}(?:CRET{_GAP}\d{{2,3}}(?:{_GAP}V\d*)?|(?:TERA|ULTRA) ?DOWEL|OPTIMA ?JOINT|STACON"
    rf"|(?:SLD|DSD|ESD|HLD)(?:-?Q)?[ -]?\d{{2,3}}|LD(?:-?Q)?[ -]?\d\d-[SP]-(?:A4|ZN)|LD-?Q[ -]?\d\d){_END}"
)
# These letters mean a dowel only beside a maker's name or a word for a dowel.
_SHORT = re.compile(rf"{_START}(?:SLD|DSD|ESD|HLD|LD|ED)(?:-?Q)?(?:[ -]?\d{{2,3}})?{_END}")
_OTHER_SIDEWAYS = re.compile(rf"D-?Q(?![A-Z])|CRET{_GAP}\d+{_GAP}V")


def dowel_named(text: str) -> Dowel | None:
    """The dowel that a text mentions, if any."""
    if (listed := LISTED.get()) and (found := _listed(_plain(text), listed)):
        return found[0]
    return _built_in(text)


def may_name_one(texts: Iterable[str]) -> bool:
    """A quick screen for a dowel or its pad, since every element of every model is asked."""
    joined = "\n".join(texts)
    return bool(LISTED.get() or _ANY_HINT.search(joined.upper() if joined.isascii() else _plain(joined)))


def spelling_of(name: str) -> list[str]:
    """The words and numbers of a product's name, whatever stands between them."""
    return re.findall(r"[^\W\d]+|\d+", _plain(name))


@lru_cache(maxsize=4096)
def _listed(plain: str, listed: Sequence[Listing]) -> tuple[Dowel, int] | None:
    """The listed product of the longest name, and where it starts. “SD 25 Q” and “SD 25/2” are others than “SD 25”."""
    for listing in sorted(listed, key=lambda listing: -len(spelling_of(listing.name))):
        words = spelling_of(listing.name)
        name = "".join(a + ("[ :./-]+" if (a + b).isdigit() else "[ :./-]*") for a, b in pairwise(words)) + words[-1]
        if match := re.search(rf"(?<!\w){name}([.,/]\d+|[ -]?[A-Z]{{1,2}})?(?!\w)", plain):
            return Dowel(Family.OTHER, designation=match[0]) if match[1] else Dowel.listed(listing), match.start()
    return None


@lru_cache(maxsize=4096)
def _built_in(text: str) -> Dowel | None:
    plain = _plain(text)
    if not _ANY_HINT.search(plain) or _PAD.search(plain):
        return None
    if match := _CRET.search(plain):
        return _cret(plain, match.end())
    if matches := list(_LIGHT.finditer(plain)):
        return combined(_light(match, plain) for match in matches)
    if _BARE_HSD.search(plain) and (_MAKER.search(plain) or _DOWEL.search(plain)):
        return Dowel(Family.OTHER)
    if match := _other_maker(plain):
        return Dowel(Family.OTHER, sideways=bool(_OTHER_SIDEWAYS.search(plain)), designation=match[0])
    return None


@lru_cache(maxsize=4096)
def pad_named(text: str) -> Dowel | None:
    """The dowel that an HSD-F fire pad is made for; its size is None where the name has none."""
    plain = _plain(text)
    match = _PAD.search(plain)
    return match and _cret(plain, match.end())


@lru_cache(maxsize=4096)
def names_some_dowel(text: str) -> bool:
    """Whether a text calls a thing a dowel, of whatever make: “Slab dowel”, but not “Dowelled slab”."""
    head = _RELATED.split(_plain(text))[0]
    word = _PLAINLY_DOWEL.search(head)
    return bool(word and not _HOST.search(head, word.start()) and not _BESIDE.search(head))


def only_mentions(text: str) -> bool:
    """Whether a text names something else that has a dowel: “Slab with HSD-CRET 124”, “Hanger for HSD-CRET”."""
    plain = _plain(text)
    at = _position(plain)
    before, after = plain[:at], plain[at:]
    if _BESIDE.search(before) or _BESIDE.search(_RELATED.split(after)[0]):
        return True
    head = _RELATED.split(before)[0]
    if _DOWEL.search(head) or _SLEEVE.search(head):
        return False
    return bool(_HOST.search(head) or (head != before and head.strip()))


def names_accessory(text: str) -> bool:
    """Whether a text names a bar, a recess or a filler, whatever product it may mention."""
    return bool(_BESIDE.search(_RELATED.split(_plain(text))[0]))


def opens_with_product(text: str) -> bool:
    """Whether the product is what a text is about: only its maker or a word for a dowel may come before it."""
    plain = _plain(text)
    at = _position(plain)
    words = re.findall(r"\w+", plain[:at])
    named = any(_DOWEL.search(word) or _SLEEVE.search(word) for word in words)
    plainly = named or all(_MAKER.search(word) for word in words)
    return plainly and not only_mentions(text) and not _HOST.search(_RELATED.split(plain[at:])[0])


def names_sleeve(text: str) -> bool:
    """Whether a text names the sleeve alone."""
    plain = _RELATED.split(_plain(text))[0]
    if light := _LIGHT.search(plain):
        return light[1] in ("S", "SV", "P")
    return bool(_SLEEVE.search(plain)) and not re.search(r"[+&]|\bAND\b", plain)


def names_v_sleeve(text: str) -> bool:
    """For the parts of an assembly, which need not repeat its product: “Sleeve V”."""
    return names_sleeve(text) and bool(_V.search(_plain(text)))


def combined(parts: Iterable[Dowel]) -> Dowel:
    """One product from what several names, or a body and its sleeve, say. A contradiction leaves the size unknown."""
    found = list(dict.fromkeys(parts))
    known = [part for part in found if part.family is not Family.OTHER or part.designation] or found
    # A family name such as “HSD-CRET” says less than a type name, and contradicts nothing.
    telling = [part for part in known if part.size or part.designation] or known
    if listed := [part for part in telling if part.listing]:
        # A shorter name beside it, such as the maker's family, contradicts nothing.
        agreed = len(listed) == 1 and all(part.listing or part.family is Family.OTHER for part in telling)
        return listed[0] if agreed else Dowel(Family.OTHER)
    if len({part.family for part in telling}) > 1:
        return Dowel(Family.OTHER)
    stated = {part.size for part in telling}
    return replace(
        telling[0],
        size=stated.pop() if len(stated) == 1 else None,
        sideways=any(part.sideways for part in known),
        sleeve=next((part.sleeve for part in known if part.sleeve), None),
        galvanised=any(part.galvanised for part in known),
    )


def _cret(plain: str, after: int) -> Dowel:
    rest = plain[after:]
    # In Family:Type:id the type knows best, and the id knows nothing.
    fields = re.sub(r"(:[^:]+):\d+$", r"\1", rest).split(":")
    numbers = next((found for field in reversed(fields) if (found := _SIZE.findall(field))), [])
    size = int(numbers[0]) if numbers and int(numbers[0]) in sizes() else None
    sideways = _V.search(_RELATED.split(rest)[0]) or re.search(r"\bV[ -]?(?:SLEEVE|HÜLSE)|SLEEVE V\b", plain)
    return Dowel(Family.CRET, size, bool(sideways))


def _light(match: re.Match[str], plain: str) -> Dowel:
    part, rest = match[1], plain[match.end() :]
    sleeve = part if part in ("S", "SV", "P") else None
    if suffix := re.search(rf"{_START}(SV|S|P|V){_END}", rest) if sleeve is None else None:
        sleeve = "SV" if suffix[1] == "V" else suffix[1]
    size = int(match[2]) if match[2] and int(match[2]) in light_sizes() else None
    return Dowel(Family.LIGHT, size, sleeve == "SV", sleeve, galvanised=bool(re.search(r"(?<![A-Z])FV\b", rest)))


def _other_maker(plain: str) -> re.Match[str] | None:
    hinted = _MAKER.search(plain) or _DOWEL.search(plain)
    return (
        (hinted and _SHORT.search(plain))
        or _DISTINCT.search(plain)
        or re.search(r"\b(?:SCH(?:Ö|OE?)?CK|ANCON|PEIKKO)\b.*\b(?:DORN|DOWEL)\b", plain)
    )


def _position(plain: str) -> int:
    """Where the product starts in a text."""
    if (listed := LISTED.get()) and (found := _listed(plain, listed)):
        return found[1]
    match = _PAD.search(plain) or _CRET.search(plain) or _BARE_HSD.search(plain) or _other_maker(plain)
    return match.start() if match else 0
