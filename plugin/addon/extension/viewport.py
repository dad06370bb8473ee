"""Selecting, framing and colouring objects, whoever made them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import bpy
import numpy as np

# What to restore is kept in the .blend's own data, so that it survives an undo and a save.
_EARLIER = "ifcrete_earlier"
_SHADING = {"type": "SOLID", "color_type": "OBJECT", "wireframe_color_type": "OBJECT"}
_LEAST_RADIUS_M = 0.4
# A viewport's film is 72 mm wide, and about 36 mm high beside the sidebar.
_HALF_FILM = 18.0


def _views(screens: Iterable[Any]) -> Iterator[Any]:
    return (area.spaces.active for screen in screens for area in screen.areas if area.type == "VIEW_3D")


def _open_screens() -> list[Any]:
    return [window.screen for manager in bpy.data.window_managers for window in manager.windows]


def redraw() -> None:
    for screen in _open_screens():
        for area in screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()


def select(bodies: Sequence[Any]) -> list[Any]:
    """Returns those that are in the view layer; the first becomes active."""
    layer: Any = bpy.context.view_layer
    layer.update()
    present = set(layer.objects)
    chosen = [body for body in dict.fromkeys(bodies) if body in present]
    for body in list(layer.objects.selected):
        body.select_set(False)
    for body in chosen:
        if body.hide_get():
            body.hide_set(False)
        body.select_set(True)
    if chosen and bpy.context.mode == "OBJECT":
        layer.objects.active = chosen[0]
    return chosen


def frame(bodies: Sequence[Any]) -> None:
    # An assembly is an empty, which may stand far from its parts.
    solid = [body for body in bodies if body.data] or bodies
    matrices = np.array([np.array(body.matrix_world) for body in solid])
    boxes = np.array([np.array(body.bound_box) for body in solid])
    corners = (boxes @ matrices[:, :3, :3].transpose(0, 2, 1) + matrices[:, None, :3, 3]).reshape(-1, 3)
    low, high = corners.min(axis=0), corners.max(axis=0)
    look_at(((low + high) / 2).tolist(), float(np.linalg.norm(high - low)) / 2)


def look_at(point: Sequence[float], radius: float) -> None:
    scene: Any = bpy.context.scene
    radius = max(radius, _LEAST_RADIUS_M / scene.unit_settings.scale_length)
    for view in _views(_open_screens()):
        if view.region_3d.view_perspective == "CAMERA":
            view.region_3d.view_perspective = "PERSP"
        view.region_3d.view_location = point
        view.region_3d.view_distance = radius * max(view.lens / _HALF_FILM, 1.5)
        view.clip_end = max(view.clip_end, 2 * view.region_3d.view_distance)
    redraw()


def colour(colours: Iterable[tuple[Any, Sequence[int], float]]) -> None:
    """Each object with an sRGB colour and an opacity. Materials are left alone."""
    for body, srgb, opacity in colours:
        if not body.library:
            if _EARLIER not in body:
                body[_EARLIER] = list(body.color)
            body.color = (*((channel / 255) ** 2.2 for channel in srgb), opacity)
    for screen in _open_screens():
        if _EARLIER not in screen:
            shadings = [view.shading for view in _views([screen])]
            screen[_EARLIER] = [{name: getattr(shading, name) for name in _SHADING} for shading in shadings]
        for view in _views([screen]):
            for name, value in _SHADING.items():
                setattr(view.shading, name, value)


def is_coloured() -> bool:
    return any(_EARLIER in screen for screen in bpy.data.screens)


def restore_colours() -> None:
    for body in bpy.data.objects:
        if _EARLIER in body and not body.library:
            body.color = list(body[_EARLIER])
            del body[_EARLIER]
    for screen in bpy.data.screens:
        if _EARLIER in screen:
            for view, earlier in zip(_views([screen]), screen[_EARLIER], strict=False):
                # The type comes last: which colour types exist depends on it.
                view.shading.type = "SOLID"
                for name in reversed(_SHADING):
                    setattr(view.shading, name, earlier[name])
            del screen[_EARLIER]
