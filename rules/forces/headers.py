"""Understands a table's header: which column is which, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ...checks.errors import BadValue
from ...checks.text import Text
from .sheets import word

# A unit's dimension is its powers of force and of length; its size is in kN and m.
Dimension = tuple[int, int]
_FORCE, _MOMENT, _LENGTH, _PER_METRE = (1, 0), (1, 1), (0, 1), (1, -1)
_FORCES = {"kn": 1, "mn": 1e3, "n": 1e-3, "dan": 1e-2, "tf": 9.80665, "t": 9.80665, "kgf": 9.80665e-3, "kip": 4.448222}
_FORCES |= {"kips": 4.448222, "lbf": 4.448222e-3, "кн": 1, "мн": 1e3, "н": 1e-3, "тс": 9.80665, "т": 9.80665}
_LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1, "ft": 0.3048, "in": 0.0254, "мм": 1e-3, "см": 1e-2, "м": 1}
_UNIT = re.compile(f"({'|'.join(_FORCES)})?({'|'.join(_LENGTHS)})?(?:/({'|'.join(_LENGTHS)}))?")
_DEGREES = ("", "deg", "degrees", "град")

_SPELLINGS = {
    "element": "element member globalid guid ifcguid elementid elementname элемент",
    "case": "case loadcase combination loadcombination combo сочетание загружение",
    "state": "state limitstate состояние",
    "action": "action воздействие",
    "group": "group группа",
    "position": "position pos station sectionat позиция",
    "angle": "angle угол",
    "R": "reaction punching dowelshear реакция",
    "T": "t mt",
    "Vy": "vy qy",
    "Vz": "vz qz",
    "Mx": "mx",
    "My": "my",
    "Mz": "mz",
    "N": "n",
} | {name: name for name in ("x", "y", "z", "mxy", "vx", "nx", "ny", "nxy")}
_NAMES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# A quick test that spares most rows the full one.
_OF_ELEMENTS = re.compile("element|member|global|guid|элемент")
WORDS = ("element", "case", "state", "action", "group")
_DIMENSIONS: dict[str, Dimension] = {}
_DIMENSIONS |= dict.fromkeys(("position", "x", "y", "z"), _LENGTH) | dict.fromkeys(("T", "My", "Mz"), _MOMENT)
_DIMENSIONS |= dict.fromkeys(("N", "Vy", "Vz", "R", "mx", "my", "mxy"), _FORCE)
_DIMENSIONS |= dict.fromkeys(("vx", "vy", "nx", "ny", "nxy"), _PER_METRE)
# Only the unit, or the company that it keeps, tells a section's force from one per metre.
_TWINS = {"Mx": ("T", "mx"), "My": ("My", "my"), "Vy": ("Vy", "vy")}
_LIKE_A_FORCE = re.compile(r"[nvqmtfpr][xyz123uv]{0,2}|moment.*|shear.*|axial.*|torsion.*|force.*")
FORCE_COLUMNS = (
    "N_kN, Vy_kN, Vz_kN, T_kNm, My_kNm, Mz_kNm, reaction_kN, mx_kNm_per_m, my_kNm_per_m, mxy_kNm_per_m, "
    "vx_kN_per_m, vy_kN_per_m, nx_kN_per_m, ny_kN_per_m, nxy_kN_per_m"
)


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    # Turns its numbers into mm, kN, kNm, or those per metre.
    factor: float = 1.0
    unit_given: bool = True


def _tokens(title: Any) -> list[str]:
    text = re.sub(r"[_ ]per[_ ]", "/", unicodedata.normalize("NFKC", word(title)).casefold())
    return [token for token in re.findall(r"[^\W_]+|/|%", text) if token not in ("ed", "sd")]


@lru_cache(maxsize=4096)
def _named(title: Any) -> tuple[str | None, list[str]]:
    """The column's name, and the rest of its title."""
    tokens = _tokens(title)
    for count in range(len(tokens), 0, -1):
        if name := _NAMES.get("".join(tokens[:count])):
            return (None, tokens) if name in WORDS and tokens[count:] else (name, tokens[count:])
    return None, tokens


def is_header(cells: Sequence[Any]) -> bool:
    if not _OF_ELEMENTS.search(str(cells).lower()):
        return False
    names = {_named(cell)[0] for cell in cells[:200]}
    return "element" in names and len(names - {None}) > 1


def is_unit_row(cells: Sequence[Any]) -> bool:
    spelt = [text for cell in cells if (text := "".join(_tokens(cell)))]
    return len(spelt) > 0 and all(_UNIT.fullmatch(text) or text in _DEGREES for text in spelt)


def unit_of(tokens: Sequence[str]) -> tuple[Dimension, float] | None:
    """Also where the unit is written twice, as in `My_kNm [kN·m]`."""
    text = "".join(tokens).lstrip("/")
    half = text[: len(text) // 2]
    if not (match := _UNIT.fullmatch(text) or (_UNIT.fullmatch(half) if text == 2 * half else None)) or not text:
        return None
    force, times, over = match.groups()
    size = _FORCES.get(force, 1) * _LENGTHS.get(times, 1) / _LENGTHS.get(over, 1)
    return (int(bool(force)), bool(times) - bool(over)), size


def columns_of(titles: Sequence[Any], units: Sequence[Any] = ()) -> tuple[dict[str, Column], list[str]]:
    """The known columns by name, and the titles of the others. One that may hold a force is never passed over."""
    named = [_named(title) for title in titles]
    names = {name for name, _ in named}
    at_points, along = {"x", "y"} <= names, "position" in names
    columns: dict[str, Column] = {}
    others = []
    for index, (name, rest) in enumerate(named):
        title, below = word(titles[index]), _tokens(units[index]) if index < len(units) else []
        if name is None:
            tails = (unit_of((rest + below)[start:]) for start in range(1, len(rest) + 1))
            if (rest and _LIKE_A_FORCE.fullmatch(rest[0])) or any(unit and unit[0][0] for unit in tails):
                raise BadValue(Text("the column “{title}” is none of {known}", title=title, known=FORCE_COLUMNS))
            others += [title] if title else []
            continue
        rest = [] if name in WORDS else rest + below
        unit = unit_of(rest)
        if name in _TWINS:
            per_metre = "/" in rest[1:] if rest else at_points and (not along or title[0].islower())
            name = _TWINS[name][per_metre]
        if name in columns:
            raise BadValue(Text("“{a}” and “{b}” are the same column", a=columns[name].title, b=title))
        if "".join(rest) not in _DEGREES if name == "angle" else rest and (not unit or unit[0] != _DIMENSIONS[name]):
            raise BadValue(Text("the unit of the column “{title}” is not understood", title=title))
        factor = unit[1] * (1000 if unit[0] == _LENGTH else 1) if unit else 1.0
        columns[name] = Column(index, title, factor, bool(rest) or name in (*WORDS, "angle"))
    return columns, others
