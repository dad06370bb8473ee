"""Every call to Bonsai. It is looked up at each use, since it may be absent or be enabled after this add-on."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import bpy

from .property_sets import PropertySets
from .review import Properties
from .wording import Refusal, Text

_OPERATORS: Any = bpy.ops
_registered: list[Any] = []


def _ifc() -> Any:
    return sys.modules["bonsai.tool"].Ifc


def _scene() -> Any:
    return bpy.context.scene


def is_enabled() -> bool:
    # A disabled Bonsai stays imported, but takes its properties with it.
    return "bonsai.tool" in sys.modules and hasattr(_scene(), "BIMProperties")


def has_model() -> bool:
    return is_enabled() and _ifc().get() is not None


def model_path() -> Path | None:
    """None without an open model, and for one that was never saved."""
    path = _ifc().get_path() if has_model() else ""
    return Path(bpy.path.abspath(path)) if path else None


def has_unsaved_changes() -> bool:
    ifc, model = _ifc(), _ifc().get()
    # Some of Bonsai's operators raise the flag without changing anything, and loading a model may run one.
    forgotten = len(model.history) >= model.history_size
    if _scene().BIMProperties.is_dirty and (forgotten or any(t.operations for t in (*model.history, *model.future))):
        return True
    # A moved or reshaped object reaches the IFC only on saving.
    linked = ((body, ifc.get_entity(body)) for body in bpy.data.objects if body.data and not body.library)
    return any(ifc.is_moved(body) or ifc.is_edited(body) for body, e in linked if e and e.is_a("IfcElement"))


def objects_of(global_ids: Iterable[str]) -> Iterator[tuple[str, Any]]:
    """The loaded objects of each element, those of its parts included."""
    model = _ifc().get()
    for global_id in global_ids:
        try:
            waiting, seen = [model.by_guid(global_id)], set()
        except RuntimeError:
            continue
        for element in waiting:
            if element.id() not in seen:
                seen.add(element.id())
                waiting += [part for whole in element.IsDecomposedBy for part in whole.RelatedObjects]
                if body := _ifc().get_object(element):
                    yield global_id, body


def global_id_of(body: Any) -> str | None:
    return getattr(_ifc().get_entity(body), "GlobalId", None)


def load_bcf(file: Path) -> None:
    _OPERATORS.bim.load_bcf_project(filepath=str(file))


def inputs_of(body: Any) -> dict[str, object]:
    return _sets().inputs_of(_ifc().get_entity(body))


def elements_among(bodies: Iterable[Any]) -> list[Any]:
    entities = (_ifc().get_entity(body) for body in bodies)
    return [entity for entity in entities if entity and entity.is_a("IfcElement")]


def set_input(elements: list[Any], key: str, value: tuple[str, Any] | None) -> None:
    _undoably(lambda: _sets().set_input(elements, key, value))


def write_results(sets: Iterable[tuple[list[str], Properties]]) -> None:
    _undoably(lambda: _sets().write_results(sets))


def _sets() -> PropertySets:
    return PropertySets(_ifc().get(), _ifc().run)


def unregister() -> None:
    while _registered:
        bpy.utils.unregister_class(_registered.pop())


def _undoably(change: Callable[[], None]) -> None:
    """Bonsai records what one of its operators does, and takes it back with the calling operator's undo step."""
    if not _registered:

        class IFCRETE_OT_edit_ifc(bpy.types.Operator, _ifc().Operator):
            bl_idname, bl_label, bl_options = "ifcrete.edit_ifc", "Ifcrete", {"INTERNAL"}

            def _execute(self, context: Any) -> None:
                _registered[0].change()

        bpy.utils.register_class(IFCRETE_OT_edit_ifc)
        _registered.append(IFCRETE_OT_edit_ifc)
    _registered[0].change = change
    try:
        _OPERATORS.ifcrete.edit_ifc()
    except RuntimeError as error:
        bpy.ops.ed.undo_push(message="Ifcrete")
        cause = next(line for line in reversed(str(error).splitlines()) if "Error" in line)
        raise Refusal(Text("Bonsai could not finish the change ({cause}). Undo takes it back.", cause=cause)) from None
