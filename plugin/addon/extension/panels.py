"""The tab Ifcrete in the 3D view's sidebar."""

import textwrap
from typing import Any

import bpy

from . import bonsai_adapter as bonsai
from . import session, viewport
from .engine import built
from .property_sets import INPUT_SET
from .review import Finding
from .settings import STATUSES
from .wording import Plural, Text

# Of an average letter, and of the panel's margins, in pixels at scale 1.
_LETTER, _MARGINS = 6.4, 60
_MOST_NOTICES = 20


def _paragraph(layout: Any, context: Any, text: str, icon: str = "NONE") -> None:
    """Blender's labels do not wrap, and it would translate a user's words that it knows."""
    pixels = (context.region.width if context.region else 300) / (context.preferences.system.ui_scale or 1)
    letters = int((pixels - _MARGINS) / _LETTER) - (0 if icon == "NONE" else 3)
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in textwrap.wrap(text, max(letters, 16), break_on_hyphens=False):
        column.label(text=line, icon=icon, translate=False)
        icon = "NONE" if icon == "NONE" else "BLANK1"


def _heading(finding: Finding) -> str:
    return Text("{check}: {name}", check=finding.title, name=finding.subject) if finding.subject else finding.title


class IFCRETE_UL_findings(bpy.types.UIList):
    def draw_item(  # pyright: ignore[reportIncompatibleMethodOverride]
        self, context: Any, layout: Any, data: Any, item: Any, icon: int, owner: Any, name: str, index: int
    ) -> None:
        if session.review is None or index >= len(session.review.findings):
            return
        finding = session.review.findings[index]
        columns = layout.split(factor=0.82)
        columns.alert = finding.status == "fail"
        columns.label(text=_heading(finding), icon=STATUSES[finding.status][2], translate=False)
        # That of an unverified finding is only a bound.
        known = finding.utilisation is not None and finding.status != "not-verified"
        columns.label(text=f"{finding.utilisation:.2f}" if known else "")

    def draw_filter(self, context: Any, layout: Any) -> None:
        """The filters stand above the list."""

    def filter_items(self, context: Any, data: Any, property: Any) -> Any:
        shown = self.bitflag_filter_item
        return [shown if passed else 0 for passed in data.matching()], []


class _Sidebar(bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Ifcrete"


class IFCRETE_PT_review(_Sidebar):
    bl_label = Text("Review")

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        files, opened = context.scene.ifcrete, bonsai.model_path()
        fields = layout.column()
        fields.enabled = session.running is None
        fields.prop(files, "model", placeholder=opened.name if opened else "")
        for name in ("config", "forces", "previous", "out"):
            fields.prop(files, name)
        row = layout.row(align=True)
        if session.running:
            job = session.running[0]
            row.progress(factor=job.share, text=job.stage, translate=False)
            row.operator("ifcrete.cancel", text="", icon="X")
        else:
            row.operator("ifcrete.review", icon="PLAY")
            row.operator("ifcrete.clear", text="", icon="TRASH")
        if session.trouble:
            box = layout.box()
            box.alert = True
            _paragraph(box, context, session.trouble, "ERROR")
        buttons = layout.column(align=True)
        if session.review:
            for sentence in session.review.headline:
                _paragraph(layout, context, sentence)
            if not session.review.source.is_current():
                changed = Text("The model has changed since the review. Save it and review it again.")
                _paragraph(layout, context, changed, "ERROR")
            buttons.operator("ifcrete.open_report", icon="URL")
            buttons.operator("ifcrete.colour", icon="COLOR")
        if session.review or viewport.is_coloured():
            buttons.operator("ifcrete.restore_colours", icon="LOOP_BACK")


class IFCRETE_PT_findings(_Sidebar):
    bl_label = Text("Findings")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.review is not None

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        review, listing = session.review, session.listing()
        assert review is not None
        switches = layout.row(align=True)
        for status, (switch, _, icon) in STATUSES.items():
            switches.prop(listing, switch, text=str(review.counts[status]), icon=icon, toggle=True)
        layout.prop(listing, "check", text="", icon="FILTER", placeholder=Text("Check"))
        layout.prop(listing, "words", text="", icon="VIEWZOOM", placeholder=Text("Search"))
        layout.prop(listing, "on_selection")
        layout.template_list("IFCRETE_UL_findings", "", listing, "rows", listing, "chosen", rows=8)
        if not 0 <= listing.chosen < len(review.findings):
            return
        finding, box = review.findings[listing.chosen], layout.box()
        _, word, icon = STATUSES[finding.status]
        _paragraph(box, context, Text("{check}: {name}", check=word, name=finding.title), icon)
        _paragraph(box, context, finding.message)
        if finding.remedy:
            _paragraph(box, context, finding.remedy, "MODIFIER")
        for remark in finding.remarks:
            _paragraph(box, context, remark, "DOT")
        box.operator("ifcrete.show_fault", icon="ZOOM_SELECTED")


class IFCRETE_PT_notices(_Sidebar):
    bl_label = Text("Notices")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(session.review and session.review.notices)

    def draw(self, context: Any) -> None:
        notices = session.review.notices if session.review else []
        for notice in notices[:_MOST_NOTICES]:
            _paragraph(self.layout, context, notice, "INFO")
        if (n := len(notices) - _MOST_NOTICES) > 0:
            more = Plural("… and {n} more, in report.html", "… and {n} more, in report.html", n=n)
            _paragraph(self.layout, context, more)


class IFCRETE_PT_bonsai(_Sidebar):
    bl_label = "Bonsai"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        if not bonsai.is_enabled():
            _paragraph(layout, context, Text("Enable Bonsai to set inputs, write results into the model and load BCF."))
            return
        layout.operator("ifcrete.load_bcf", icon="IMPORT")
        layout.operator("ifcrete.write_results", icon="GREASEPENCIL")
        if not bonsai.has_model():
            return
        box, listing = layout.box(), session.listing()
        box.label(text=INPUT_SET, translate=False)
        for key, value in bonsai.inputs_of(context.active_object).items() if context.active_object else ():
            box.label(text=f"{key} = {value}", icon="DOT", translate=False)
        box.prop(listing, "key")
        if known := built()["keys"].get(listing.key):
            _paragraph(box, context, known["meaning"])
        box.prop(listing, "value")
        box.operator("ifcrete.set_input", icon="PROPERTIES")


CLASSES = (IFCRETE_UL_findings, *_Sidebar.__subclasses__())
