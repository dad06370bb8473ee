"""Finds the packs: the sub-packages of this folder that have a module `pack`, and those of the entry points."""

from __future__ import annotations

import pkgutil
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from .keys import Key
from .pack import Pack
from .vocabulary import SHARED_KEYS

ENTRY_POINTS = "ifcrete.packs"


@cache
def installed_packs() -> tuple[Pack, ...]:
    """A pack's rules register as its modules are imported; they are listed by module, then as written."""
    packs = []
    folder = Path(__file__).parent
    for system in sorted(module.name for module in pkgutil.iter_modules([str(folder)]) if module.ispkg):
        modules = sorted(module.name for module in pkgutil.iter_modules([str(folder / system)]))
        if "pack" in modules:
            loaded = {name: import_module(f"{__package__}.{system}.{name}") for name in modules}
            pack: Pack = loaded["pack"].pack
            pack.rules.sort(key=lambda rule: rule.judge.__module__)
            packs.append(pack)
    if entries := entry_points(group=ENTRY_POINTS):
        from .outside_packs import with_outside_packs

        packs = with_outside_packs(packs, entries)
    return tuple(packs)


def vocabulary(packs: Iterable[Pack]) -> dict[str, Key[Any]]:
    """Every input key, by name."""
    own = [key for pack in packs for key in sorted(pack.keys, key=lambda key: key.name)]
    return {key.name: key for key in (*SHARED_KEYS, *own)}
