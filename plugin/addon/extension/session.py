"""The run in progress and the last review, and all that the panel does with them."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import bpy

from . import bonsai_adapter as bonsai
from . import own_model, viewport
from .engine import Job, find_engine
from .review import Review, Source, state_of
from .wording import Refusal, Text

_POLL_S = 0.2
_SEE_THROUGH = 0.3

running: tuple[Job, Source] | None = None
review: Review | None = None
# The last thing that could not be done.
trouble = ""
# Reviewing this model again leaves the view where the user has put it.
_framed: Path | None = None


def _context() -> Any:
    return bpy.context


def listing() -> Any:
    return _context().window_manager.ifcrete


def engine() -> str:
    addon = _context().preferences.addons.get(__package__)
    return find_engine(_typed_path(addon.preferences.engine) if addon else "")


def _typed_path(typed: str) -> str:
    """Windows puts quotes round a copied path."""
    typed = typed.strip().strip('"')
    return os.path.abspath(os.path.expanduser(bpy.path.abspath(typed))) if typed else ""


def _is_open_in_bonsai(model: Path) -> bool:
    opened = bonsai.model_path()
    return opened is not None and opened.exists() and model.exists() and opened.samefile(model)


def _model(chosen: str) -> Path:
    if chosen:
        return Path(chosen)
    if not bonsai.has_model():
        raise Refusal(Text("Choose an IFC file as the model, or open one in Bonsai."))
    path = bonsai.model_path()
    if path is None or bonsai.has_unsaved_changes():
        raise Refusal(Text("The model has unsaved changes. Save it with File > Save IFC Project, then review it."))
    return path


def start(files: Any) -> None:
    global running
    model = _model(_typed_path(files.model))
    out = Path(_typed_path(files.out) or model.parent / f"{model.stem}-review")
    source = Source(model, out, _is_open_in_bonsai(model), state_of(model))
    inputs = {name: _typed_path(getattr(files, name)) for name in ("config", "forces", "previous")}
    running = Job(engine(), job="review", model=str(model), out=str(out), shapes=not source.in_bonsai, **inputs), source
    # Verdicts of the run before must not be taken for those of a run that fails.
    _drop_review()
    bpy.app.timers.register(watch, first_interval=_POLL_S)


def watch() -> float | None:
    """Blender's timer calls this until it returns None."""
    global trouble
    if running is None:
        return None
    job, source = running
    viewport.redraw()
    try:
        if (answer := job.poll()) is None:
            return _POLL_S
        _adopt(Review(answer, source), job.scratch / "shapes.npz")
    except Refusal as refusal:
        trouble = str(refusal)
    except Exception as error:
        trouble = Text("Ifcrete stopped on a fault of its own ({error}); please report it.", error=repr(error)[:300])
    _end_job()
    return None


def _adopt(finished: Review, shapes: Path) -> None:
    global review, _framed
    review, rows = finished, listing().rows
    for _ in finished.findings:
        rows.add()
    if finished.source.in_bonsai or not finished.shapes:
        return
    # A timer has no window of its own, and without one there is no undo step.
    with _context().temp_override(window=_context().window_manager.windows[0]):
        own_model.remove()
        own_model.build(finished, shapes, bpy.context.scene)
        colour_by_status()
        if _framed != finished.source.model:
            _framed = finished.source.model
            _context().view_layer.update()
            viewport.frame([body for _, body in own_model.objects_of(finished)])
        bpy.ops.ed.undo_push(message="Ifcrete")


def _end_job() -> None:
    global running
    if running is not None:
        running[0].close()
    running = None


def cancel() -> None:
    _end_job()
    if bpy.app.timers.is_registered(watch):
        bpy.app.timers.unregister(watch)


def _drop_review() -> None:
    global review
    review = None
    listing().rows.clear()
    listing().chosen = -1
    viewport.restore_colours()
    own_model.remove()


def forget() -> None:
    global review, trouble, _framed
    cancel()
    review, trouble, _framed = None, "", None
    listing().rows.clear()


@bpy.app.handlers.persistent
def forget_on_load(*_: object) -> None:
    forget()


def shown_review() -> Review:
    """The review, if its model is the one in the scene."""
    if review is None:
        raise Refusal(Text("Review the model first."))
    if review.source.in_bonsai and not _is_open_in_bonsai(review.source.model):
        raise Refusal(Text("These findings are of {file}. Open that model in Bonsai.", file=review.source.model))
    return review


def show_finding(place: int, *, fault_only: bool = False) -> None:
    """Selects and frames its elements, or only those at fault."""
    shown = shown_review()
    finding = shown.findings[place]
    if shown.source.in_bonsai:
        at_fault, others = (
            [body for _, body in bonsai.objects_of(ids)] for ids in (finding.at_fault, finding.elements)
        )
    else:
        own = own_model.objects_of(shown)
        at_fault, others = ([b for n, b in own if place in shown.shapes[n][role]] for role in ("at_fault", "findings"))
    chosen = viewport.select(at_fault if fault_only and at_fault else at_fault + others)
    if finding.spot and not shown.source.in_bonsai and (fault_only or not chosen):
        (point, size), scale = finding.spot, own_model.units_per_mm(bpy.context.scene)
        viewport.look_at([scale * mm for mm in point], scale * size / 2)
    elif chosen:
        viewport.frame(chosen)
    if not chosen:
        raise Refusal(Text("No element of this finding is in the scene: it has no shape, or is not loaded."))


def findings_on_selection(shown: Review) -> frozenset[int]:
    bodies = list(_context().view_layer.objects.selected)
    elements = [found for body in bodies if (found := bonsai.global_id_of(body))] if bonsai.has_model() else []
    shapes = [shape for body in bodies if (shape := own_model.shape_of(body, shown)) is not None]
    return shown.findings_on(elements, shapes)


def colour_by_status() -> None:
    """What was not judged turns grey, so that no green of its own reads as a pass."""
    shown = shown_review()
    if shown.source.in_bonsai:
        judged = shown.status_of_element
        # A part has its own status, or else the worst of its assemblies'.
        statuses = {body: judged[element] for element, body in bonsai.objects_of(judged)}
        own = ((body, bonsai.global_id_of(body)) for body in bpy.data.objects)
        statuses = {body: judged.get(element, statuses.get(body, "")) for body, element in own if element}
        solid = {body for _, body in bonsai.objects_of(shown.steel)}
    else:
        bodies = own_model.objects_of(shown)
        statuses = {body: shown.status_of_shape(shape) for shape, body in bodies}
        solid = {body for shape, body in bodies if shown.shapes[shape]["kind"] != "member"}
    viewport.colour((body, shown.colours[s], 1.0 if body in solid else _SEE_THROUGH) for body, s in statuses.items())


def output(name: str) -> Path:
    if review is None or not (file := review.source.out / name).is_file():
        raise Refusal(Text("Review the model first."))
    return file


def write_results() -> None:
    shown = shown_review()
    if not shown.source.is_current() or bonsai.has_unsaved_changes():
        raise Refusal(Text("The model has changed since the review. Save it and review it again."))
    bonsai.write_results(shown.sets)


def set_input(key: str, typed: str) -> tuple[str, int]:
    """Returns the key as Ifcrete spells it, and the number of elements."""
    elements = bonsai.elements_among(_context().view_layer.objects.selected)
    if not elements or not key.strip():
        raise Refusal(Text("Select elements of the IFC model, and choose a key."))
    answer = Job(engine(), job="input", key=key, value=typed).wait(30)
    bonsai.set_input(elements, answer["key"], answer["value"])
    return answer["key"], len(elements)
