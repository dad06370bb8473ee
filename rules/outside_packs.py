"""Loads the packs of separately installed packages. One that cannot be used leaves a stand-in that says why."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib.metadata import EntryPoint
from typing import get_args

from ..checks.concrete.profile import PROFILES
from ..checks.errors import BadValue
from ..checks.text import Text
from .calculator import targets
from .faults import FAULTS, PACK_FAILED, PACK_FAILED_TITLE, fault_in
from .finding import Subject
from .pack import Pack
from .parts import Member, Product, members, products
from .vocabulary import SHARED_KEYS

_ID = re.compile(r"[a-z0-9]+(?:[-_][a-z0-9]+)*")
_KEY = re.compile(r"[A-Za-z]\w*", re.ASCII)
# The project file has other uses for these.
_RESERVED_KEYS = ("select", "profile", "data")


def with_outside_packs(own: Sequence[Pack], entries: Iterable[EntryPoint]) -> list[Pack]:
    packs = list(own)
    for entry in sorted(entries, key=lambda entry: (entry.name, entry.value)):
        package = entry.dist.name if entry.dist else entry.module
        try:
            packs.append(_adopted(entry.load(), package, packs))
            continue
        except BadValue as error:
            why = Text("The package {package} cannot be used: {why}.", package=package, why=error.text)
        except FAULTS as error:
            why = fault_in(package, error)
        name = entry.name.lower()
        while any(pack.name == name for pack in packs):
            name += f"-{package.lower()}"
        packs.append(Pack(name, why, blockers={PACK_FAILED: PACK_FAILED_TITLE}, package=package, fault=why))
    return packs


def _adopted(pack: object, package: str, earlier: Sequence[Pack]) -> Pack:
    if not isinstance(pack, Pack):
        raise BadValue(Text("its entry point does not name a Pack"))
    pack = replace(pack, package=package, finders=list(pack.finders), keys=list(pack.keys))
    pack.keys += [key for wanted in pack.expectations for key in wanted.keys if key not in pack.keys]
    _check_names(pack, earlier)
    _check_descriptions(pack)
    for rule in pack.rules:
        concerned = get_args(rule.concerns) or (rule.concerns,)
        if not all(isinstance(kind, type) and issubclass(kind, Subject) for kind in concerned):
            raise BadValue(Text("the parameter of {check} is not annotated with a kind of subject", check=rule.id))
        for kind, finder in ((Member, members), (Product, products)):
            if kind in concerned and finder not in pack.finders:
                pack.finders.append(finder)
        if not pack.finders:
            raise BadValue(Text("nothing finds the subjects of {check}", check=rule.id))
        if rule.profile not in (None, *PROFILES):
            raise BadValue(Text("“{text}” is not one of {choices}", text=rule.profile, choices=list(PROFILES)))
    return replace(pack, blockers={**pack.blockers, PACK_FAILED: PACK_FAILED_TITLE})


def _ids(pack: Pack) -> Iterator[str]:
    return iter((*(rule.id for rule in pack.rules), *pack.blockers, *pack.calculators))


def _check_names(pack: Pack, earlier: Sequence[Pack]) -> None:
    """Results and project files refer to these names, so none may mean two things."""
    ids, keys = list(_ids(pack)), [key.name.lower() for key in dict.fromkeys(pack.keys)]
    odd = [name for name in (pack.name, *ids) if not _ID.fullmatch(name)]
    if odd := odd + [key.name for key in pack.keys if not _KEY.fullmatch(key.name)]:
        raise BadValue(Text("“{name}” is not a name such as wall-min-thickness or load_kN", name=odd[0]))
    taken = {PACK_FAILED, *(name for other in earlier for name in _ids(other))}
    known = {key.name.lower(): key for key in (*SHARED_KEYS, *(key for other in earlier for key in other.keys))}
    clashes = [other.name for other in earlier if other.name == pack.name]
    clashes += [name for name, n in Counter(ids).items() if n > 1 or name in taken]
    clashes += [name for name, n in Counter(keys).items() if n > 1 or name in _RESERVED_KEYS]
    clashes += [key.name for key in pack.keys if known.get(key.name.lower(), key) is not key]
    if clashes:
        raise BadValue(Text("another pack, check or key is called {names}", names=list(dict.fromkeys(clashes))))


def _check_descriptions(pack: Pack) -> None:
    """A fault here would otherwise stop `rules`, `explain` and `ids` for every pack."""
    texts = [pack.title, *pack.blockers.values(), *(text for key in pack.keys for text in (key.meaning, key.stands_on))]
    for text in (*texts, *(text for rule in pack.rules for text in (rule.title, rule.explains, rule.source))):
        if not isinstance(text, Text):
            raise BadValue(Text("“{text}” must be wrapped in Text", text=str(text)))
        text.render()
    for target in targets([pack]).values():
        target.keys()
