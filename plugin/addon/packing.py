"""Builds the extension's zip from the installed package."""

from __future__ import annotations

import hashlib
import io
import json
import os
import sys
import zipfile
from importlib.metadata import distribution, version
from pathlib import Path
from typing import Any

from ..language import compiled, translations

EXTENSION = Path(__file__).parent / "extension"
# The checkout's root. A wheel carries the manifest and the licence at the same place, beside `plugin/`.
_ROOT = Path(__file__).parents[2]


def stamp() -> str:
    """Tells an add-on of another Ifcrete, also between two commits of one version."""
    digest = hashlib.sha256(b"".join(_sources().values()).replace(b"\r\n", b"\n"))
    return f"{version('ifcrete')}+{digest.hexdigest()[:7]}"


def extension_zip(language: str) -> bytes:
    """The same installation always gives the same bytes."""
    language = language.strip().lower()
    built = {"engine": str(engine_path()), "stamp": stamp(), "language": language, "keys": _keys(language)}
    contents = {
        "blender_manifest.toml": (_ROOT / "manifest.toml").read_bytes(),
        "LICENSE": (_ROOT / "LICENSE").read_bytes(),
        "built.json": json.dumps(built, indent=1).encode("ascii"),
        **_sources(),
    }
    if catalogue := compiled(language):
        contents["ifcrete.mo"] = catalogue
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def engine_path() -> Path:
    """The command of this installation; where the installer made none, its Python."""
    package = distribution("ifcrete")
    scripts = [Path(str(file.locate())) for file in package.files or () if file.name in ("ifcrete", "ifcrete.exe")]
    python = Path(sys.executable)
    candidates = (*scripts, python.with_name("ifcrete.exe"), python.with_name("ifcrete"))
    # Not `resolve`: a virtual environment's Python is a link, and works only under its own name.
    return Path(os.path.abspath(next((path for path in candidates if path.is_file()), python)))


def _sources() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted(EXTENSION.glob("*.py"), key=lambda path: path.name)}


def _keys(language: str) -> dict[str, dict[str, Any]]:
    """What the panel suggests. The engine judges each value, so a key of a pack installed later works too."""
    from ...rules.keys import choices_of
    from ...rules.packs import installed_packs, vocabulary
    from ..manual import describe_key

    catalogue = translations(language)
    return {
        name: {
            "meaning": describe_key(key).render(catalogue),
            "values": [str(choice) for choice in choices_of(key)] or [key.example.strip('"')],
        }
        for name, key in vocabulary(installed_packs()).items()
    }
