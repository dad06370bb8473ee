"""The data files that a project file names: a family of dowels, or the values of a national annex."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, ValidationError

from ..checks.concrete.cover import durability_rows
from ..checks.concrete.materials import Concrete
from ..checks.concrete.profile import Annex
from ..checks.dowels.catalogue import Family
from ..checks.dowels.listed import Listing
from ..checks.dowels.names import dowel_named, spelling_of
from ..checks.errors import BadValue, system_cause
from ..checks.text import Joined, Text
from ..ifc_bridge.limits import PROJECT_SIZE, read_within
from .inputs import unknown_key
from .keys import FLAG, read_number, refusal

_Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


def _in(unit: str) -> BeforeValidator:
    return BeforeValidator(lambda value: read_number(value, unit))


_Size = Annotated[float, Field(ge=5, le=3000, allow_inf_nan=False), _in("mm")]
_Width = Annotated[float, Field(ge=5, le=500, allow_inf_nan=False), _in("mm")]
_Force = Annotated[float, Field(ge=1, le=5000, allow_inf_nan=False), _in("kN")]
_Cover = Annotated[float, Field(ge=5, le=80, allow_inf_nan=False), _in("mm")]
_Presumed = Annotated[float, Field(ge=20, le=80, allow_inf_nan=False), _in("mm")]
_Allowance = Annotated[float, Field(ge=0, le=20, allow_inf_nan=False), _in("mm")]
_Factor = Annotated[float, Field(ge=1, le=3, allow_inf_nan=False), _in("")]
_Share = Annotated[float, Field(ge=0.8, le=1, allow_inf_nan=False), _in("")]
_Diameter = Annotated[float, Field(ge=4, le=80, allow_inf_nan=False), _in("mm")]
_Class = Annotated[Any, BeforeValidator(lambda name: Concrete.parse(str(name)))]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _Resistance(_Table):
    concrete: _Class
    h_mm: _Size
    V_Rd_kN: list[_Force]


class _Hangers(_Table):
    h_mm: _Size
    diameter_mm: _Diameter
    count: Annotated[int, Field(gt=0, le=40, strict=True)]


class _Dowel(_Table):
    name: _Words
    diameter_mm: _Diameter
    h_min_mm: _Size
    b_p_mm: _Size
    h_p_mm: _Size
    widths_mm: list[_Width]
    resistance: list[_Resistance]
    hangers: list[_Hangers] = []
    sideways: FLAG = False
    travel_mm: _Width | None = None
    cover_mm: _Presumed = 20
    b0_mm: _Size | None = None
    h0_mm: _Size | None = None


class _Annex(_Table):
    """Each title is the symbol under which the checks ask the profile for the value."""

    alpha_cc: _Share | None = Field(None, title="αcc")
    gamma_c: _Factor | None = Field(None, title="γc")
    gamma_s: _Factor | None = Field(None, title="γs")
    cover_deviation_mm: _Allowance | None = Field(None, title="Δc_dev")
    column_bar_min_mm: _Diameter | None = Field(None, title="φ_min")
    secondary_spacing_max_mm: _Size | None = Field(None, title="s_cap")
    durability_cover_mm: dict[str, list[_Cover]] = {}


class _File(_Table):
    source: _Words
    annex: _Annex | None = None
    dowel: list[_Dowel] = []


_TABLES: Mapping[str, type[_Table]] = {"annex": _Annex, "dowel": _Dowel, "resistance": _Resistance, "hangers": _Hangers}


def read_data_files(
    folder: Path, names: Iterable[str], parse: Callable[[bytes], dict[str, Any]]
) -> tuple[Annex | None, list[Listing]]:
    """`names` are relative to `folder`, and `parse` reads TOML. Any fault is a BadValue that names the file."""
    annex, dowels = None, []
    for name in dict.fromkeys(names):
        path = folder / name.replace("\\", "/")
        try:
            data = read_within(path, PROJECT_SIZE)
        except (OSError, ValueError) as error:
            cause = system_cause(error)
            raise BadValue(Text("{file} cannot be read: {cause}.", file=str(path), cause=cause)) from None
        try:
            file = _validated(parse(data))
            if file.annex is None and not file.dowel:
                raise BadValue(Text("it holds neither [annex] nor [[dowel]]."))
            if file.annex is not None:
                if annex is not None:
                    raise BadValue(Text("only one data file may hold an [annex]."))
                annex = _annex(file.annex, Text("{source} (data file {file})", source=file.source, file=path.name))
            dowels += _family(file, path.name, dowels)
        except BadValue as error:
            raise BadValue(Text("data file {file}: {cause}", file=path.name, cause=error.text)) from None
    return annex, dowels


def _validated(tables: Mapping[str, Any]) -> _File:
    try:
        return _File.model_validate(_respelt(tables, _File))
    except ValidationError as error:
        # A mistyped key is also a missing one, and the first tells more.
        problem = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    path = [str(part + 1) if isinstance(part, int) else part for part in problem["loc"]]
    if problem["type"] == "extra_forbidden":
        table = next((_TABLES[part] for part in reversed(path[:-1]) if part in _TABLES), _File)
        place = Joined(*path[:-1]) if path[:-1] else Text("at the top")
        if table is not _File and path[-1].lower() == "source":
            why = Text("{key} stands in {place}; move it to the top, above all tables.", key=path[-1], place=place)
            raise BadValue(why)
        raise BadValue(unknown_key(path[-1], place, table.model_fields))
    if problem["type"] == "missing":
        raise BadValue(Text("{key} is not given.", key=" ".join(path)))
    raise BadValue(
        Text("{key} cannot be used: {why}.", key=" ".join(path), why=refusal(problem, problem["input"]).text)
    )


def _respelt(value: Any, table: type[_Table]) -> Any:
    """With keys in any letter case, as in the project file."""
    if isinstance(value, list):
        return [_respelt(each, table) for each in value]
    if not isinstance(value, dict):
        return value
    spellings, respelt = {name.lower(): name for name in table.model_fields}, {}
    for written, inner in value.items():
        name: str = spellings.get(written.strip().lower()) or written
        if name in respelt:
            raise BadValue(Text("“{name}” stands twice, in different letter case.", name=written))
        if name == "dowel" and isinstance(inner, dict):
            inner = [inner]
        respelt[name] = _respelt(inner, _TABLES[name]) if name in _TABLES else inner
    return respelt


def _annex(annex: _Annex, origin: Text) -> Annex:
    values = {f.title: getattr(annex, name) for name, f in _Annex.model_fields.items() if f.title}
    table = {name: [float(row[f"S{n}"]) for n in range(1, 7)] for name, row in durability_rows().items()}
    for written, covers in annex.durability_cover_mm.items():
        name = written.strip().upper()
        if name not in table:
            why = Text("“{text}” is not one of {choices}", text=written, choices=list(table))
            raise BadValue(Text("{key} cannot be used: {why}.", key="durability_cover_mm", why=why))
        if len(covers) != 6 or covers != sorted(covers):
            raise BadValue(Text("{name} needs six covers that do not fall, for the classes S1 to S6.", name=name))
        table[name] = covers
        values |= {f"c_min,dur({name},S{n})": cover for n, cover in enumerate(covers, start=1)}
    # An unknown exposure is bounded by these classes.
    for name, covers in table.items():
        bounds = zip(table["X0"], covers, table["XD3"], table["XS3"], strict=True)
        if not all(mild <= cover <= max(harsh) for mild, cover, *harsh in bounds):
            raise BadValue(Text("the covers for {name} must lie between those for X0 and for XD3 or XS3.", name=name))
    return Annex(origin, tuple((symbol, value) for symbol, value in values.items() if value is not None))


def _family(file: _File, name: str, earlier: Sequence[Listing]) -> list[Listing]:
    family: list[Listing] = []
    for dowel in file.dowel:
        try:
            _check_name(dowel.name, [*earlier, *family])
            resistances = _resistances(dowel)
        except BadValue as error:
            raise BadValue(Text("{place}: {cause}", place=dowel.name, cause=error.text)) from None
        family.append(
            Listing(
                dowel.name,
                sideways=dowel.sideways or dowel.travel_mm is not None,
                sizes={key: value for key, value in dowel if isinstance(value, int | float) and key.endswith("_mm")},
                resistances=resistances,
                hangers={(row.h_mm, round(row.diameter_mm)): row.count for row in dowel.hangers},
                source=Joined(file.source),
                file=name,
                family=family,
            )
        )
    return family


def _check_name(name: str, others: Iterable[Listing]) -> None:
    words, known = spelling_of(name), dowel_named(name)
    if len("".join(words)) < 3 or all(word.isdigit() for word in words):
        raise BadValue(Text("the name is too short to be told from a mark; add the maker's name."))
    if any(spelling_of(other.name) == words for other in others) or (
        known and known.family is Family.CRET and known.rated
    ):
        raise BadValue(Text("a dowel of this name is known already."))


def _resistances(dowel: _Dowel) -> dict[float, dict[float, dict[float, float]]]:
    if not dowel.widths_mm or any(wide <= narrow for narrow, wide in pairwise(dowel.widths_mm)):
        raise BadValue(Text("widths_mm must rise from left to right."))
    if not dowel.resistance:
        raise BadValue(Text("{key} is not given.", key="resistance"))
    table: dict[float, dict[float, dict[float, float]]] = {}
    for number, row in enumerate(dowel.resistance, start=1):
        rows = table.setdefault(row.concrete.fck.value, {})
        if len(row.V_Rd_kN) != len(dowel.widths_mm) or row.h_mm in rows:
            raise BadValue(
                Text("resistance {n} needs a class and thickness of its own and a force per width.", n=number)
            )
        rows[row.h_mm] = dict(zip(dowel.widths_mm, row.V_Rd_kN, strict=True))
    # Reading the next thinner, weaker and wider cell is safe only in a table that is ordered so.
    cells = [(fck, h, f, V) for fck, rows in table.items() for h, row in rows.items() for f, V in row.items()]
    for fck, h, f, V in cells:
        if any(other[0] <= fck and other[1] <= h and other[2] >= f and other[3] > V for other in cells):
            raise BadValue(
                Text(
                    "{V} kN at h = {h} mm and f = {f} mm is less than in a thinner slab, weaker concrete or a wider "
                    "joint; is it mistyped?",
                    V=V,
                    h=h,
                    f=f,
                )
            )
    return table
