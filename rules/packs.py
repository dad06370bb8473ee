"""Finds the packs: every sub-package of this folder that has a module `pack` with a Pack named `pack`."""

from __future__ import annotations

import pkgutil
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from .keys import Key
from .pack import Pack
from .vocabulary import SHARED_KEYS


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
    return tuple(packs)


def vocabulary(packs: Iterable[Pack]) -> dict[str, Key[Any]]:
    """Every input key, by name."""
    own = [key for pack in packs for key in sorted(pack.keys, key=lambda key: key.name)]
    return {key.name: key for key in (*SHARED_KEYS, *own)}
