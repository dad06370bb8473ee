"""Ifcrete in Blender. This folder is copied into the extension's zip, and imports nothing of the installed package.

Blender's modules are imported only on registering, so that what needs none can be tested without Blender.
"""

from typing import Any


def _classes() -> tuple[Any, ...]:
    from . import operators, panels, settings

    return (*settings.CLASSES, *operators.CLASSES, *panels.CLASSES)


def register() -> None:
    import bpy

    from . import session, settings

    for each in _classes():
        bpy.utils.register_class(each)
    settings.attach()
    bpy.app.handlers.load_pre.append(session.forget_on_load)


def unregister() -> None:
    import bpy

    from . import bonsai_adapter, session, settings, viewport

    bpy.app.handlers.load_pre.remove(session.forget_on_load)
    session.forget()
    viewport.restore_colours()
    bonsai_adapter.unregister()
    settings.detach()
    for each in reversed(_classes()):
        bpy.utils.unregister_class(each)
