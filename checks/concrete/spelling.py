"""Concrete classes, steel grades and exposure classes as people and exporters spell them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from ..errors import BadValue
from ..text import Text
from .materials import Concrete, Exposure, Steel, concrete_classes

_LOOK_ALIKES = str.maketrans("АВСЕКМНОРТХІ‐‑–—−\\", "ABCEKMHOPTXI-----/")
_MPA_PER_PSI = 0.00689476
# Underscores and Chinese letters may touch a class; other letters and digits make it part of another word.
_BEFORE = r"(?<![A-ZА-Я0-9])"
_AFTER = r"(?![A-ZА-Я0-9]|[.,]\d)"


def _word(pattern: str) -> re.Pattern[str]:
    return re.compile(f"{_BEFORE}(?:{pattern}){_AFTER}")


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).upper().translate(_LOOK_ALIKES)


_PAIR = _word(r"(L?)C[ _-]?(\d{1,3}) ?[/_ -] ?(\d{2,3})")
_SINGLE = _word(r"C[ _-]?(\d[05]|12|16)(?! ?/ ?\d)")
_CUBE = _word(r"B[ _-]?(\d{1,2}(?:[.,]5)?|100)(?! ?/ ?\d)(?:[WFПP]\d+)*|K(\d[05])-[123]")
_CYLINDER = _word(r"H[AMP][ -]?(\d[05])|F'?CK? ?[=:]? ?(\d\d)(?: ?MPA)?")
_PSI = _word(r"(\d{4,5}) ?PSI")
_CHINESE = re.compile(r"[\u4e00-\u9fff]")


def parse_concrete(text: str) -> Concrete:
    found = find_concrete(text)
    if found is None:
        raise BadValue(Text("“{text}” is not a concrete class such as C30/37 or B25", text=text))
    return found


@lru_cache(maxsize=4096)
def find_concrete(text: str, *, in_full: bool = False) -> Concrete | None:
    """The class inside a longer name. Raises BadValue for one that is there but cannot be used.

    With `in_full`, only a class such as C30/37 counts: in an element's name, B25 and C30 are marks.
    """
    plain = _plain(text)
    found = list(_pairs(plain, in_full))
    if not found and not in_full:
        found = list(_single_strengths(plain))
    if len(set(found)) > 1:
        raise BadValue(Text("“{text}” names more than one concrete class", text=text))
    return found[0] if found else None


def _pairs(plain: str, in_full: bool) -> Iterator[Concrete]:
    for match in _PAIR.finditer(plain):
        cylinder, cube = int(match[2]), int(match[3])
        name = f"C{cylinder}/{cube}"
        if not match[1] and Concrete(name) in concrete_classes():
            if not in_full or "/" in match[0]:
                yield Concrete(name)
        elif not in_full and cylinder < cube <= 1.35 * cylinder:
            if match[1]:
                raise BadValue(Text("“{text}” is lightweight concrete, which is not covered", text=match[0]))
            below = _class_not_above(name, cylinder, cube)
            reading = Text("{text} is no class of EN 1992-1-1 and is read as {name} below it", text=name, name=below)
            yield Concrete(below, reading=reading)


def _single_strengths(plain: str) -> Iterator[Concrete]:
    for match in _CUBE.finditer(plain):
        strength = float((match[1] or match[2]).replace(",", "."))
        if strength % 2.5 == 0 and strength > 0:
            yield _by_cube(match[0], strength)
    for match in _SINGLE.finditer(plain):
        yield (_by_cube if _CHINESE.search(plain) else _by_ambiguous)(match[0], float(match[1]))
    for match in _CYLINDER.finditer(plain):
        yield _by_cylinder(match[0], float(match[1] or match[2]))
    for match in _PSI.finditer(plain):
        yield _by_cylinder(match[0], int(match[1]) * _MPA_PER_PSI)


def _by_cube(text: str, cube: float) -> Concrete:
    name = _class_not_above(text, cube, cube)
    reading = Text("{text} is read as a cube strength of {f} MPa, which gives {name}", text=text, f=cube, name=name)
    return Concrete(name, reading=reading, b_class=cube if text.startswith("B") else None)


def _by_cylinder(text: str, fck: float) -> Concrete:
    name = _class_not_above(text, fck, 2 * fck)
    reading = Text("{text} is read as a cylinder strength of {f} MPa, which gives {name}", text=text, f=fck, name=name)
    return Concrete(name, reading=reading)


def _by_ambiguous(text: str, fck: float) -> Concrete:
    name = _class_not_above(text, fck, 2 * fck)
    reading = Text(
        "{text} is read as a cylinder strength, which gives {name}; if it is a cube strength, state the class in full",
        text=text,
        name=name,
    )
    return Concrete(name, reading=reading)


def _class_not_above(text: str, cylinder: float, cube: float) -> str:
    for concrete in reversed(concrete_classes()):
        its_cylinder, its_cube = map(int, concrete.name[1:].split("/"))
        if its_cylinder <= cylinder and its_cube <= cube:
            return concrete.name
    raise BadValue(Text("“{text}” is weaker than C12/15, the lowest class of EN 1992-1-1", text=text))


# Each has the yield strength in MPa as its one group.
_STEELS_BY_STRENGTH = tuple(
    map(
        _word,
        (
            r"(?:B|BST|FEB|FE E|RB|K)[ _-]?(220|4[0-5]0|5[05]0|6[07]0|700)"
            r"(?:[ _-]?(?:N?[ABC]|SD|SP|[STMWK]|H[WK][LN]?))?",
            r"S[ _-]?(220|240|400|500|600)(?:[ABCH])?",
            r"(?<!ASTM )(?<!ASTM_)(?<!ASTM-)A[TC]?[ _-]?(240|300|400|500|600|800|1000)"
            r"(?:CП|CK|SP|HW|NR|[CKSH])?(?![ ,]*GR)",
            r"BP[ _-]?(500)",
            r"H(?:RBF?|PB)[ _-]?(235|300|335|400|500|600)E?",
            r"SD[ _-]?(295|345|390|400|490|500|600)",
            r"FE[ _-]?(415|500|550|600)D?",
            r"D?(500)[ENL]",
        ),
    )
)
_ROMAN = _word(r"AT?(?:[ _-]|(?=I[IV]))(IIIN|III|II|IV|I|V)[CK]?")
_ROMAN_STRENGTHS = {"I": 240, "II": 300, "III": 400, "IIIN": 500, "IV": 600, "V": 800}
_WIRE = _word(r"BP[ _-]?[I1]")
_BRAZILIAN = _word(r"CA[ _-]?(25|50|60)[AB]?")
_AMERICAN = re.compile(r"A ?(?:615|706)M?(?!\d).*?(?<!\d)(40|60|75|80|250|280|300|350|400|420|520|550)(?!\d)")
_GRADE = _word(r"(?:GR(?:ADE|\.)?|等级) ?(40|60|75|80|250|280|420|460|500|520)[ABC]?")
_STRONGEST_SMOOTH = 250


def parse_steel(text: str) -> Steel:
    found = find_steel(text)
    if found is None:
        raise BadValue(Text("“{text}” is not a reinforcing steel such as B500B or A400", text=text))
    return found


@lru_cache(maxsize=4096)
def find_steel(text: str) -> Steel | None:
    """The reinforcing steel inside a longer name. Raises BadValue where it names steels of different strength."""
    plain = _plain(text)
    found = list(_steels(plain)) or list(_graded_steels(plain))
    if len({steel.strength for steel in found}) > 1:
        raise BadValue(Text("“{text}” names more than one reinforcing steel", text=text))
    # In a callout such as S500 (Bp-I), the wire is what tells more.
    return max(found, key=lambda steel: steel.wire, default=None)


def _steels(plain: str) -> Iterator[Steel]:
    for pattern in _STEELS_BY_STRENGTH:
        for match in pattern.finditer(plain):
            name, strength = re.sub("[ _-]", "", match[0]), float(match[1])
            ribbed = strength > _STRONGEST_SMOOTH and not name.startswith("HPB")
            name = re.sub("^(FE|BST|AT|BP)", lambda m: {"BST": "BSt"}.get(m[0], m[0].title()), name)
            yield Steel(name, strength, ribbed, wire=name.startswith("Bp"))
    for match in _ROMAN.finditer(plain):
        yield _translated(f"A-{match[1]}", _ROMAN_STRENGTHS[match[1]])
    for match in _BRAZILIAN.finditer(plain):
        yield _translated(f"CA-{match[1]}", 10 * int(match[1]))
    if _WIRE.search(plain):
        yield _translated("Bp-I", 500, wire=True)


def _graded_steels(plain: str) -> Iterator[Steel]:
    if match := _AMERICAN.search(plain) or _GRADE.search(plain):
        grade = int(match[1])
        yield _translated(f"Grade {grade}", grade if grade > 100 else round(1000 * grade * _MPA_PER_PSI))


def _translated(name: str, strength: float, *, wire: bool = False) -> Steel:
    reading = Text("{name} is read as a yield strength of {f} MPa", name=name, f=strength)
    return Steel(name, float(strength), strength > _STRONGEST_SMOOTH, wire, reading=reading)


_EXPOSURES = {"XC": 4, "XD": 3, "XS": 3, "XF": 4, "XA": 3, "XM": 3}
# National annexes add a letter (XD2a), and lists are shortened (XC3/4).
_EXPOSURE = re.compile(rf"{_BEFORE}(?:X[0O]|(X[A-Z]) ?(\d+(?:/\d)*)[ABLT]?)(?![0-9A-WYZ])")


def parse_exposure(text: str) -> Exposure:
    found = find_exposure(text)
    if found is None:
        raise BadValue(Text("“{text}” is not an exposure class such as XC1 or “XC4, XD3”", text=text))
    return found


@lru_cache(maxsize=4096)
def find_exposure(text: str) -> Exposure | None:
    """The exposure classes inside a longer name. Raises BadValue for one that does not exist, such as XC5."""
    classes: list[str] = []
    for match in _EXPOSURE.finditer(re.sub(r"(?<=\d)(?=X[CDSFAM]\d)", " ", _plain(text))):
        if match[1] is None:
            classes.append("X0")
            continue
        for level in match[2].split("/"):
            if not 1 <= int(level) <= _EXPOSURES.get(match[1], 0):
                raise BadValue(Text("“{text}” is not an exposure class such as XC1 or “XC4, XD3”", text=match[0]))
            classes.append(f"{match[1]}{int(level)}")
    return Exposure(", ".join(dict.fromkeys(classes))) if classes else None
