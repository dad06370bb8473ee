"""The project file: the profile, the inputs that the model does not state, and waivers."""

from __future__ import annotations

import codecs
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import field, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, StringConstraints, ValidationError

from ..checks.concrete.profile import PROFILES, Profile
from ..checks.errors import BadValue, ReviewError, system_cause
from ..checks.frozen import frozen_value
from ..checks.text import Joined, Text
from ..ifc_bridge.limits import NESTING, PROJECT_SIZE, read_within
from ..ifc_bridge.structure import Statement
from .inputs import Assignment, ProjectInputs, unknown_key
from .keys import Key, also_meant
from .packs import installed_packs, vocabulary
from .vocabulary import GAMMA_C
from .waivers import Acceptance, read_waivers

_Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
_Tables = Annotated[list[dict[str, Any]], BeforeValidator(lambda one: [one] if isinstance(one, dict) else one)]
# UTF-32 comes first, as its mark begins like that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_UNDECODED = "\ufffd"


class Layout(BaseModel):
    """The tables of a project file. The keys inside them are checked against the vocabulary."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    profile: _Words = "en"
    data: Annotated[list[_Words], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)] = []
    defaults: dict[str, Any] = {}
    products: dict[_Words, _Words] = {}
    assign: _Tables = []
    waiver: _Tables = []


@frozen_value
class Project:
    """A project file, checked. The default is that of a review without one."""

    file: str = ""
    profile: Profile = PROFILES["en"]
    inputs: ProjectInputs = field(default_factory=lambda: ProjectInputs({}, {}, ()))
    waivers: tuple[Acceptance, ...] = ()

    def check_selectors(self, select: Callable[[str], Iterable[str]]) -> None:
        """Only the opened models can tell whether a selector is sound."""
        for number, assignment in enumerate(self.inputs.assignments, start=1):
            try:
                select(assignment.select)
            except (BadValue, ReviewError) as error:
                cause = Text("{place}: {cause}", place=_assign_place(number), cause=error.text)
                raise _faulty(self.file, cause) from None


def load_project(path: Path) -> Project:
    """Reads and checks a project file; any fault is a ReviewError that names the file, the place and the cause."""
    try:
        data = read_within(path, PROJECT_SIZE)
    except FileNotFoundError:
        raise ReviewError(Text("The project file {file} does not exist.", file=str(path))) from None
    except OSError as error:
        raise ReviewError(
            Text("The project file {file} cannot be read: {cause}.", file=str(path), cause=system_cause(error))
        ) from None
    try:
        return _project(path, _tables(_decoded(data)), vocabulary(installed_packs()))
    except BadValue as error:
        raise _faulty(path.name, error.text) from None


def _faulty(file: str, cause: Text) -> ReviewError:
    return ReviewError(Text("Project file {file}: {cause}", file=file, cause=cause))


def _decoded(data: bytes) -> str:
    encoding = next((name for marks, name in _MARKS if data.startswith(marks)), "utf-8")
    if encoding == "utf-8" and b"\0" in data:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    # Letters of a legacy code page do no harm in a comment; `_tables` refuses them anywhere else.
    text = data.decode(encoding, errors="replace").lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"\r+\n?", "\n", text)


def _tables(text: str) -> dict[str, Any]:
    lines = text.split("\n")
    too_deep = BadValue(Text("its brackets or keys are nested more than {n} deep.", n=NESTING))
    # The parser's work grows with the square of a dotted key's length.
    if any(line.count(".") > NESTING and _dots_in_key(line) > NESTING for line in lines):
        raise too_deep
    try:
        tables = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    # Besides the parser's own error, that of a number with thousands of digits.
    except ValueError as error:
        # Text pasted from a web page or an e-mail has spaces that only look like spaces.
        if "\xa0" in text:
            return _tables(text.replace("\xa0", " "))
        raise BadValue(_syntax_fault(str(error), lines)) from None
    if _depth(tables) > NESTING:
        raise too_deep
    if _UNDECODED in repr(tables):
        number = next((n for n, line in enumerate(lines, start=1) if _UNDECODED in line.partition("#")[0]), 1)
        raise BadValue(Text("line {n} has letters of an unknown code page; save the file as UTF-8.", n=number))
    return tables


def _dots_in_key(line: str) -> int:
    """A row of decimal numbers has commas between its dots."""
    bare = re.sub(r""""(?:[^"\\]|\\.)*+"?|'[^']*+'?|#.*""", "", line)
    return max(part.count(".") for part in bare.split(","))


def _depth(tables: dict[str, Any]) -> int:
    depth, level = 0, [tables]
    while level:
        inner = (part for each in level for part in (each.values() if isinstance(each, dict) else each))
        depth, level = depth + 1, [part for part in inner if isinstance(part, dict | list)]
    return depth


# By the start of the parser's complaint, which is in English only.
_TOML_FAULTS = (
    ("Cannot |Duplicate ", Text("the key or table is given twice")),
    ("Expected '='", Text("write key = value, with no space inside the key")),
    ("Expected ']|Unclosed ", Text("a bracket is not closed, or a comma is missing")),
    ("Unescaped |Invalid hex|Escaped ", Text("write a backslash twice, or use single quotes")),
    ("Unterminated |Illegal |Found invalid|Expected \"'", Text("a quote is not closed, or a character is not allowed")),
    ("Expected newline", Text("something stands after the value or the heading")),
    ("Invalid (value|date)|Exceeds ", Text("the value is missing or malformed")),
    ("", Text("it is no key = value and no heading")),
)


def _syntax_fault(complaint: str, lines: list[str]) -> Text:
    place = re.search(r"at line (\d+)", complaint)
    number = int(place[1]) if place else len("\n".join(lines).rstrip().split("\n"))
    line = lines[number - 1].strip()[:80]
    cause = next(said for start, said in _TOML_FAULTS if re.match(start, complaint))
    if re.search(r"=\s*[“”„«‘’]", line):
        cause = Text("use straight quotes")
    elif re.search(r"=\s*[-+]?\d+,\d", line):
        cause = Text("write the number with a decimal point")
    elif re.search(r"=\s*(?!true|false)[^\W\d]|=\s*[\d.]+ *[^\W\d]", line) and not re.search("[\"']", line):
        cause = Text("put the value in quotes")
    return Text("line {n} (“{line}”) is not valid TOML: {cause}.", n=number, line=line, cause=cause)


def _project(path: Path, tables: Mapping[str, Any], keys: Mapping[str, Key[Any]]) -> Project:
    try:
        layout = Layout.model_validate(_in_lower_case(tables))
    except ValidationError as error:
        raise BadValue(_layout_fault([str(part) for part in error.errors()[0]["loc"]], keys)) from None
    try:
        profile = Profile.parse(layout.profile)
    except BadValue as error:
        raise BadValue(Text("profile cannot be used: {why}.", why=error.text)) from None
    defaults = _values(layout.defaults, Text("[defaults]"), keys)
    assignments = [_assignment(table, _assign_place(n), keys) for n, table in enumerate(layout.assign, start=1)]
    inputs = ProjectInputs(defaults, layout.products, assignments)
    if layout.data:
        profile, inputs = _with_data(path.parent, layout.data, profile, inputs)
    return Project(path.name, profile, inputs, read_waivers(map(_in_lower_case, layout.waiver)))


def _with_data(
    folder: Path, files: list[str], profile: Profile, inputs: ProjectInputs
) -> tuple[Profile, ProjectInputs]:
    from .data_files import read_data_files

    annex, dowels = read_data_files(folder, files, lambda data: _tables(_decoded(data)))
    profile, defaults = replace(profile, annex=annex), dict(inputs.defaults)
    # The makers' methods know no profile, and take this factor from its key.
    if annex and (factor := profile.from_annex("γc")) is not None:
        defaults.setdefault(GAMMA_C.name, Statement(factor.value, annex.origin))
    return profile, replace(inputs, defaults=defaults, dowels=dowels)


def _in_lower_case(table: Mapping[str, Any]) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for name, value in table.items():
        if name.strip().lower() in lowered:
            raise BadValue(Text("“{name}” stands twice, in different letter case.", name=name))
        lowered[name.strip().lower()] = value
    return lowered


def _layout_fault(place: list[str], keys: Iterable[str]) -> Text:
    match place:
        case ["profile", *_]:
            return Text("profile must be one of {choices}, in quotes.", choices=list(PROFILES))
        case ["data", *_]:
            return Text('data must list files in quotes, such as data = ["dowels.toml"].')
        case ["products", pattern, *_]:
            return Text('[products] “{pattern}” must read "name pattern" = "catalogue name".', pattern=pattern)
        case ["defaults" | "products" as table]:
            return Text("{table} must be one table, headed [{table}].", table=table)
        case ["assign" | "waiver" as table, *_]:
            return Text("{table} must be tables, each headed [[{table}]].", table=table)
    name = place[0]
    if name in map(str.lower, keys):
        return Text("the key “{name}” must stand under [defaults] or [[assign]].", name=name)
    unknown = Text(
        "“{name}” is unknown; the file holds profile, data, [defaults], [products], [[assign]], [[waiver]].", name=name
    )
    close = get_close_matches(name, Layout.model_fields, n=1)
    return Joined(unknown, Text("Did you mean {key}?", key=close[0])) if close else unknown


def _assign_place(number: int) -> Text:
    return Text("[[assign]] {n}", n=number)


def _assignment(table: Mapping[str, Any], place: Text, keys: Mapping[str, Key[Any]]) -> Assignment:
    select = _in_lower_case(table).get("select")
    if not isinstance(select, str) or not select.strip():
        raise BadValue(Text("{place} needs a selector in quotes, such as select = 'IfcSlab'.", place=place))
    values = {name: value for name, value in table.items() if name.strip().lower() != "select"}
    return Assignment(select.strip(), _values(values, place, keys))


def _values(table: Mapping[str, Any], place: Text, keys: Mapping[str, Key[Any]]) -> dict[str, object]:
    """The values as written, under the keys' own spelling, once each is known to be readable."""
    by_lower_case = {name.lower(): key for name, key in keys.items()}
    for name in _in_lower_case(table).keys() & {"profile", "data"}:
        raise BadValue(Text("{key} stands in {place}; move it to the top, above all tables.", key=name, place=place))
    values = {}
    for name, value in table.items():
        key = by_lower_case.get(name.strip().lower())
        if key is None and any(pack.fault for pack in installed_packs()):
            # It may be a key of the pack that could not be loaded. The review names it in a notice.
            values[name] = value
            continue
        if key is None:
            raise BadValue(unknown_key(name, place, keys))
        try:
            (also_meant(key, value, keys.values()) or key).parse(value)
        except BadValue as error:
            fault = Text("{key} ({origin}) cannot be used: {why}.", key=key.name, origin=place, why=error.text)
            raise BadValue(fault) from None
        values[key.name] = value
    return values
