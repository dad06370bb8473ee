"""The panel's buttons."""

from typing import Any

import bpy

from . import bonsai_adapter as bonsai
from . import own_model, session, viewport
from .wording import Plural, Refusal, Text

_UNDOABLE: Any = {"UNDO"}


class _Button(bpy.types.Operator):
    """A refusal stays in the panel, where there is room to read it."""

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.review is not None

    def press(self, context: Any) -> None:
        raise NotImplementedError

    def execute(self, context: Any) -> Any:
        session.trouble = ""
        viewport.redraw()
        try:
            self.press(context)
        except Refusal as refusal:
            session.trouble = str(refusal)
            self.report({"WARNING"}, session.trouble)
            return {"CANCELLED"}
        return {"FINISHED"}


class IFCRETE_OT_review(_Button):
    bl_idname = "ifcrete.review"
    bl_label = Text("Review")
    bl_description = Text("Review the saved model in the background")
    bl_options = _UNDOABLE

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.running is None

    def press(self, context: Any) -> None:
        session.start(context.scene.ifcrete)


class IFCRETE_OT_cancel(_Button):
    bl_idname = "ifcrete.cancel"
    bl_label = Text("Cancel")
    bl_description = Text("Stop the review")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.running is not None

    def press(self, context: Any) -> None:
        session.cancel()


class IFCRETE_OT_show_fault(_Button):
    bl_idname = "ifcrete.show_fault"
    bl_label = Text("Zoom to the fault")
    bl_description = Text("Select and frame only what is at fault")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.review is not None and 0 <= session.listing().chosen < len(session.review.findings)

    def press(self, context: Any) -> None:
        session.show_finding(session.listing().chosen, fault_only=True)


class IFCRETE_OT_colour(_Button):
    bl_idname = "ifcrete.colour"
    bl_label = Text("Colour by status")
    bl_description = Text("Give each element the colour of its worst result; materials stay as they are")
    bl_options = _UNDOABLE

    def press(self, context: Any) -> None:
        session.colour_by_status()


class IFCRETE_OT_restore_colours(_Button):
    bl_idname = "ifcrete.restore_colours"
    bl_label = bl_description = Text("Restore the colours")
    bl_options = _UNDOABLE

    @classmethod
    def poll(cls, context: Any) -> bool:
        return True

    def press(self, context: Any) -> None:
        viewport.restore_colours()


class IFCRETE_OT_clear(_Button):
    bl_idname = "ifcrete.clear"
    bl_label = Text("Clear")
    bl_description = Text("Remove the findings, their colours and the review's own objects")
    bl_options = _UNDOABLE

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.running is None

    def press(self, context: Any) -> None:
        session.forget()
        viewport.restore_colours()
        own_model.remove()


class IFCRETE_OT_open_report(_Button):
    bl_idname = "ifcrete.open_report"
    bl_label = bl_description = Text("Open the report")

    def press(self, context: Any) -> None:
        bpy.ops.wm.url_open(url=session.output("report.html").as_uri())


class IFCRETE_OT_load_bcf(_Button):
    bl_idname = "ifcrete.load_bcf"
    bl_label = Text("Load the BCF into Bonsai")
    bl_description = Text("Replaces the BCF project that Bonsai has loaded")
    bl_options = _UNDOABLE

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.review is not None and bonsai.is_enabled()

    def invoke(self, context: Any, event: Any) -> Any:
        return context.window_manager.invoke_confirm(self, event, message=self.bl_description)

    def press(self, context: Any) -> None:
        bonsai.load_bcf(session.output("issues.bcf"))


class IFCRETE_OT_write_results(_Button):
    bl_idname = "ifcrete.write_results"
    bl_label = Text("Write the results into the model")
    bl_description = Text("Put the set Ifcrete_Result on each judged element of the open model")
    bl_options = _UNDOABLE

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.review is not None and session.review.source.in_bonsai and bonsai.has_model()

    def press(self, context: Any) -> None:
        session.write_results()
        self.report({"INFO"}, Text("The results are in the model. Save it to keep them."))


class IFCRETE_OT_set_input(_Button):
    bl_idname = "ifcrete.set_input"
    bl_label = Text("Set on the selected elements")
    bl_description = Text("Write the key into the set Ifcrete_Input of each selected element")
    bl_options = _UNDOABLE

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bonsai.has_model()

    def press(self, context: Any) -> None:
        key, n = session.set_input(session.listing().key, session.listing().value)
        self.report({"INFO"}, Plural("Changed {key} on {n} element.", "Changed {key} on {n} elements.", n=n, key=key))


CLASSES = tuple(_Button.__subclasses__())
