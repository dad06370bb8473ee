"""Answers one request of the add-on, as lines of JSON on stdout.

The first line holds this Ifcrete's `stamp`. Lines of progress follow, then one with `answer` or `error`.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from ...checks.errors import BadValue, ReviewError
from ...checks.text import Text
from ..language import translations
from .packing import stamp

_LONGEST_LABEL = 255


def serve(request_file: Path) -> None:
    ours = stamp()
    _say(stamp=ours)
    request = json.loads(request_file.read_bytes())
    if request.get("stamp") != ours:
        return
    try:
        _say(answer=_review(request, request_file.parent) if request["job"] == "review" else _input(request))
    except ReviewError as error:
        _say(error=error.text.render(translations(request["language"])))


def _say(**fields: object) -> None:
    # Escaped to ASCII, and on a line of its own whatever a library has printed before.
    print("\n" + json.dumps(fields), flush=True)


def _review(request: dict[str, Any], scratch: Path) -> dict[str, Any]:
    from ..folder import check_folder
    from ..reviewing import run_on, write_outputs
    from .findings import review_for_panel
    from .shapes import shapes_npz, shapes_of

    language, out, said = translations(request["language"]), Path(request["out"]), []

    def progress(stage: Text, done: int, total: int) -> None:
        now = [stage.template, round(done / max(total, 1), 2)]
        if now != said:
            said[:] = now
            _say(stage=stage.render(language), share=now[1])

    check_folder(out)
    config, forces, previous = (Path(request[n]) if request[n] else None for n in ("config", "forces", "previous"))
    if previous is None and (out / "issues.bcf").is_file():
        # Bonsai saves its comments into this very file.
        previous = out / "issues.bcf"
    tables = [forces] if forces else []
    run = run_on([Path(request["model"])], config, (), request["language"], progress, forces=tables, previous=previous)
    write_outputs(run, out, progress)
    shapes = shapes_of(run.record, run.structure, run.language) if request["shapes"] else []
    (scratch / "shapes.npz").write_bytes(shapes_npz(shapes))
    return review_for_panel(run, shapes)


def _input(request: dict[str, Any]) -> dict[str, Any]:
    """The key in its own spelling, and the value as an IFC type and its content. No value gives None."""
    from ...rules.inputs import unknown_key
    from ...rules.packs import installed_packs, vocabulary

    keys = {name.lower(): key for name, key in vocabulary(installed_packs()).items()}
    name, typed, origin = request["key"].strip(), request["value"].strip(), Text("typed in Blender")
    key = keys.get(name.lower())
    if not typed:
        # A mistyped key that is in the model must be removable too.
        return {"key": key.name if key else name, "value": None}
    if key is None:
        raise ReviewError(unknown_key(name, origin, [key.name for key in keys.values()]))
    try:
        value = key.parse(typed)
    except BadValue as error:
        problem = Text("{key} ({origin}) cannot be used: {why}.", key=key.name, origin=origin, why=error.text)
        raise ReviewError(problem) from None
    kind = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal"}.get(type(value))
    text = ("IfcLabel" if len(typed) <= _LONGEST_LABEL else "IfcText", typed)
    return {"key": key.name, "value": (kind, value) if kind else text}
