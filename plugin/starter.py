"""`ifcrete init`: a project file that names just the inputs that a model lacks.

Every setting is commented out with one `#` and every remark with two, so that the file changes nothing as it stands
and still loads when one `#` is taken off every line.
"""

from __future__ import annotations

import re
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from gettext import NullTranslations
from typing import Any

from ..checks.record import ElementEntry, Record
from ..checks.text import Joined, Plural, Text
from ..ifc_bridge.structure import global_id
from ..rules.keys import Key
from ..rules.vocabulary import AGGREGATE, CONCRETE, DIAMETER, EXPOSURE, PRODUCT, STEEL
from .digest import grouped
from .manual import describe_key
from .terminal import printable

Select = Callable[[str], Iterable[str]]

# These mostly hold for a whole project. As defaults they never override what the model states.
_PROJECT_WIDE = {key.name for key in (CONCRETE, STEEL, EXPOSURE, AGGREGATE)}
# These stand on the bar or the product itself, not on the member or joint that a result is about.
_ON_THE_PART = {DIAMETER.name, PRODUCT.name}
_PLAIN_GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")
_MOST_IDS_LISTED = 8


def missing_keys(record: Record, keys: Mapping[str, Key[Any]]) -> list[str]:
    missing = {name for result in record.results for name in result.missing}
    return [name for name in keys if name in missing]


def starter_file(record: Record, keys: Mapping[str, Key[Any]], select: Select, language: NullTranslations) -> str:
    lines = []
    for line in _content(record, keys, select):
        if isinstance(line, Text):
            lines += [
                f"## {part}" for part in textwrap.wrap(printable(line.render(language)), 110, break_on_hyphens=False)
            ]
        else:
            lines.append(line and f"# {line}")
    return "\n".join(lines) + "\n"


def _content(record: Record, keys: Mapping[str, Key[Any]], select: Select) -> Iterator[Text | str]:
    """Remarks are Texts, settings are strings."""
    yield Text("Ifcrete project file for {models}.", models=[model.file for model in record.models])
    yield Text(
        "To give an input, take the # off its line and off the head of its table, and write your project's value: "
        "the values below are only examples. Loads are design values."
    )
    yield from ("", Text("en: the Eurocode's recommended values. kz: those of the Kazakh manual."), 'profile = "en"')
    defaults, assignments = _wanted(record)
    if not missing_keys(record, keys):
        yield from ("", Text("No result waits for an input. `ifcrete rules --keys` lists all that can be given."))
    if any("forces" in result.missing for result in record.results):
        yield from ("", Text("Members are verified for strength once `ifcrete check` is given a table with --forces."))
    if defaults & set(keys):
        yield from ("", Text("For every element of which the model does not say otherwise."), "[defaults]")
        for name in filter(defaults.__contains__, keys):
            yield from (describe_key(keys[name]), f"{name} = {keys[name].example}")
    described: set[str] = set()
    for about, elements, names in assignments:
        if known := [name for name in keys if name in names]:
            yield from ("", about, "[[assign]]", f"select = {_toml_string(_selector(elements, select))}")
            for name in known:
                if name not in described:
                    described.add(name)
                    yield describe_key(keys[name])
                yield f"{name} = {keys[name].example}"


def _wanted(record: Record) -> tuple[set[str], list[tuple[Text, list[ElementEntry], frozenset[str]]]]:
    """The keys for [defaults]; and for each [[assign]] what it is about, its elements and its keys."""
    elements = {element.id: element for element in record.elements}
    joints = {joint.id: joint for joint in record.joints}
    # A default would lose to the value in the model that could not be read.
    garbled = {element for notice in record.notices if notice.code == "bad-value" for element in notice.elements}
    defaults: set[str] = set()
    of_joint: dict[tuple[str, str], set[str]] = defaultdict(set)
    of_element: dict[str, set[str]] = defaultdict(set)
    for result in record.results:
        for name in result.missing:
            if name in _PROJECT_WIDE and garbled.isdisjoint(result.elements):
                defaults.add(name)
                continue
            if name in _ON_THE_PART and result.at_fault:
                places = result.at_fault
            elif result.subject in joints and name not in _PROJECT_WIDE:
                of_joint[result.subject, result.subject_name].add(name)
                continue
            else:
                places = [result.subject] if result.subject in elements else result.elements
            for element in filter(elements.__contains__, places):
                of_element[element].add(name)

    assignments = []
    for (joint, name), names in of_joint.items():
        # A member may border several joints; a dowel is in one.
        parts = [elements[part] for part in joints[joint].dowels or joints[joint].members if part in elements]
        assignments.append((Text("Joint {name}", name=name or joint), parts, frozenset(names)))
    waiting = [elements[element] for element in of_element]
    for (_, storey, names), like in grouped(
        waiting, lambda e: (e.ifc_class, e.storey, frozenset(of_element[e.id]))
    ).items():
        listed = list(dict.fromkeys(element.name or element.id for element in like))
        about = Plural(
            "{n} element: {names}", "{n} elements: {names}", n=len(like), names=listed[:4] + ["…"][: len(listed) > 4]
        )
        assignments.append((Joined(storey, about, separator=", ") if storey else about, like, names))
    return defaults, assignments


def _selector(elements: Sequence[ElementEntry], select: Select) -> str:
    """The most readable selector that finds these elements and no other."""
    ids, first = {element.id for element in elements}, elements[0]
    ifc_class, candidates = first.ifc_class, []
    if len(elements) > 1:
        candidates.append(ifc_class)
        if _quotable(first.storey) and all(element.storey == first.storey for element in elements):
            candidates.append(f'{ifc_class}, location="{first.storey}"')
    if _quotable(first.name) and all(element.name == first.name for element in elements):
        candidates.append(f'{ifc_class}, Name="{first.name}"')
    for candidate in candidates:
        if set(select(candidate)) == ids:
            return candidate
    guids = list(dict.fromkeys(global_id(element.id) for element in elements))
    if len(guids) <= _MOST_IDS_LISTED and all(
        _PLAIN_GLOBAL_ID.fullmatch(guid) and guid[1:4] != "Ifc" for guid in guids
    ):
        return ", ".join(guids)
    # The selector's parser takes seconds over a long list, and no time over one pattern.
    pattern = "|".join(re.escape(guid).replace("/", ".") for guid in guids)
    return f"IfcElement, GlobalId=/({pattern})$/"


def _quotable(text: str | None) -> bool:
    return bool(text) and text.isprintable() and not re.search(r"[\"\\]", text)


def _toml_string(text: str) -> str:
    return f"'{text}'" if "'" not in text else '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
