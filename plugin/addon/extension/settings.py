"""What the user sets: the engine in the preferences, the files in the scene, the filters in the window."""
# Blender declares a property as an annotation.
# pyright: reportInvalidTypeForm=false

from typing import Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, IntProperty, PointerProperty, StringProperty

from . import session
from .engine import built
from .wording import Refusal, Text

# Each status with its switch, word and icon.
STATUSES = {
    "fail": ("failed", Text("Failed"), "CANCEL"),
    "warn": ("warned", Text("Warning"), "ERROR"),
    "not-verified": ("unverified", Text("Not verified"), "QUESTION"),
    "pass": ("passed", Text("Passed"), "CHECKMARK"),
}


class IfcretePreferences(bpy.types.AddonPreferences):
    bl_idname = __package__ or ""

    engine: StringProperty(
        name=Text("Engine"),
        description=Text("The installed `ifcrete` command. Empty: the one that built this add-on"),
        subtype="FILE_PATH",
    )

    def draw(self, context: Any) -> None:
        self.layout.prop(self, "engine", placeholder=built()["engine"])


class IfcreteFiles(bpy.types.PropertyGroup):
    model: StringProperty(
        name=Text("Model"),
        description=Text("An IFC file. Empty: the model that is open in Bonsai"),
        subtype="FILE_PATH",
    )
    config: StringProperty(
        name=Text("Project file"), description=Text("Project file with loads and classes."), subtype="FILE_PATH"
    )
    forces: StringProperty(
        name=Text("Forces"), description=Text("Analysis forces: CSV, workbook or SAF"), subtype="FILE_PATH"
    )
    previous: StringProperty(
        name=Text("Last BCF"),
        description=Text("BCF of the last meeting, whose topics go on. Empty: the one among the outputs"),
        subtype="FILE_PATH",
    )
    out: StringProperty(
        name=Text("Outputs"), description=Text("Folder for the outputs. Empty: beside the model"), subtype="DIR_PATH"
    )


class IfcreteRow(bpy.types.PropertyGroup):
    """Blender's list needs an item for each finding; its place says which."""


def _show_chosen(listing: Any, context: Any) -> None:
    if session.review is not None and 0 <= listing.chosen < len(session.review.findings):
        session.trouble = ""
        try:
            session.show_finding(listing.chosen)
        except Refusal as refusal:
            session.trouble = str(refusal)


def _checks(listing: Any, context: Any, typed: str) -> list[tuple[str, str]]:
    return list(session.review.checks.items()) if session.review else []


def _keys(listing: Any, context: Any, typed: str) -> list[tuple[str, str]]:
    return [(name, key["meaning"]) for name, key in built()["keys"].items()]


def _values(listing: Any, context: Any, typed: str) -> list[str]:
    return built()["keys"].get(listing.key, {}).get("values", [])


class IfcreteListing(bpy.types.PropertyGroup):
    """Kept by the window manager, which neither an undo nor a save touches: like the review itself."""

    rows: CollectionProperty(type=IfcreteRow)
    chosen: IntProperty(name=Text("Finding"), default=-1, update=_show_chosen)
    failed: BoolProperty(name=STATUSES["fail"][1], default=True)
    warned: BoolProperty(name=STATUSES["warn"][1], default=True)
    unverified: BoolProperty(name=STATUSES["not-verified"][1], default=True)
    passed: BoolProperty(name=STATUSES["pass"][1])
    check: StringProperty(name=Text("Check"), search=_checks)
    words: StringProperty(
        name=Text("Search"),
        description=Text("Words of a message, a name, a storey or a GlobalId"),
        options={"TEXTEDIT_UPDATE"},
    )
    on_selection: BoolProperty(name=Text("Only on the selected elements"))
    key: StringProperty(name=Text("Key"), search=_keys)
    value: StringProperty(name=Text("Value"), description=Text("Empty: remove the key"), search=_values)

    def matching(self) -> list[bool]:
        if session.review is None:
            return []
        statuses = [status for status, (switch, _, _) in STATUSES.items() if getattr(self, switch)]
        among = session.findings_on_selection(session.review) if self.on_selection else None
        return session.review.matching(statuses, self.check, self.words, among)


CLASSES = (IfcretePreferences, IfcreteFiles, IfcreteRow, IfcreteListing)
_HOLDERS: dict[Any, Any] = {bpy.types.Scene: IfcreteFiles, bpy.types.WindowManager: IfcreteListing}


def attach() -> None:
    for holder, group in _HOLDERS.items():
        holder.ifcrete = PointerProperty(type=group)


def detach() -> None:
    for holder in _HOLDERS:
        del holder.ifcrete
