"""Uses the add-on inside the real Blender, and writes down what it sees for tests/plugin/test_addon_in_blender.py.

Run by a Python that has `bpy`, with the folder that holds ifcrete.zip and the demo as its argument.
"""

import json
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import bpy

MODULE = "bl_ext.user_default.ifcrete"


class Layout:
    """Without a screen Blender draws nothing. This holds each call against Blender's own description of a layout."""

    def __init__(self, drawn):
        self.__dict__["drawn"] = drawn

    def __setattr__(self, name, value):
        assert name in bpy.types.UILayout.bl_rna.properties, name

    def __getattr__(self, name):
        parameters = bpy.types.UILayout.bl_rna.functions[name].parameters

        def call(*arguments, **keywords):
            for keyword, value in keywords.items():
                assert parameters[keyword].type != "ENUM" or value in parameters[keyword].enum_items, value
                assert parameters[keyword].type != "STRING" or isinstance(value, str), value
            if name == "prop":
                assert arguments[1] in arguments[0].bl_rna.properties, arguments
            elif name == "operator":
                getattr(bpy.ops.ifcrete, arguments[0].removeprefix("ifcrete.")).get_rna_type()
                self.drawn.append(arguments[0])
            elif name == "template_list":
                self._rows(getattr(bpy.types, arguments[0]), *arguments[2:4])
            elif name in ("label", "progress"):
                self.drawn.append(keywords["text"])
            return self

        return call

    def _rows(self, kind, data, name):
        flags, _ = kind.filter_items(SimpleNamespace(bitflag_filter_item=1), bpy.context, data, name)
        for index, (row, shown) in enumerate(zip(getattr(data, name), flags, strict=True)):
            if shown:
                kind.draw_item(None, bpy.context, self, data, row, 0, data, "chosen", index)


def sidebar():
    drawn = []
    for panel in (getattr(bpy.types, name) for name in dir(bpy.types) if name.startswith("IFCRETE_PT_")):
        if not hasattr(panel, "poll") or panel.poll(bpy.context):
            panel.draw(SimpleNamespace(layout=Layout(drawn)), bpy.context)
    return " ".join(drawn)


def session():
    return sys.modules[f"{MODULE}.session"]


def finish():
    """Without a window no timer fires, so this stands in for Blender's loop. Returns each state of the progress."""
    stages = []
    while session().running and bpy.app.timers.is_registered(session().watch):
        stages.append(session().running[0].stage)
        with bpy.context.temp_override(window=None):
            time.sleep(session().watch() or 0)
    session().cancel()
    return list(dict.fromkeys(stages))


def refusal():
    bpy.ops.ifcrete.review()
    finish()
    return {"said": session().trouble, "sidebar": sidebar()}


def view():
    return next(area.spaces.active for area in bpy.context.screen.areas if area.type == "VIEW_3D")


def looks():
    return {"colours": {body.name: list(body.color) for body in bpy.data.objects}, "by": view().shading.color_type}


def selection():
    return {
        "selected": {body.name: list(body.dimensions) for body in bpy.context.view_layer.objects.selected},
        "places": [list(body.location) for body in bpy.context.view_layer.objects.selected],
        "centre": list(view().region_3d.view_location),
        "distance": view().region_3d.view_distance,
        "sidebar": sidebar(),
    }


def listed(listing):
    findings = session().review.findings
    return [[f.check, f.status, f.subject] for f, shown in zip(findings, listing.matching(), strict=True) if shown]


def install(archive):
    bpy.ops.extensions.package_install_files(filepath=str(archive), repo="user_default", enable_on_install=True)


def use(folder):
    seen, search_path = {}, list(sys.path)
    install(folder / "ifcrete.zip")
    seen["enabled"] = MODULE in bpy.context.preferences.addons
    files, listing = bpy.context.scene.ifcrete, bpy.context.window_manager.ifcrete
    preferences = bpy.context.preferences.addons[MODULE].preferences
    type(preferences).draw(SimpleNamespace(layout=Layout([]), bl_rna=preferences.bl_rna), bpy.context)
    seen["no model"] = refusal()
    files.model, preferences.engine = str(folder / "absent.ifc"), str(folder / "no engine")
    seen["no engine"] = refusal()
    preferences.engine = ""
    seen["no file"] = refusal()

    files.model, files.out = f'"{folder / "demo.ifc"}"', str(folder / "cancelled")
    files.config, files.forces = str(folder / "project.toml"), str(folder / "forces.csv")
    bpy.ops.ifcrete.review()
    job, running = session().running[0], sidebar()
    seen["cancel"] = {"ran": job.process.poll() is None, "sidebar": running, "twice": bpy.ops.ifcrete.review.poll()}
    bpy.ops.ifcrete.cancel()
    seen["cancel"] |= {"ended": job.process.poll() is not None, "left": job.scratch.exists()}

    files.out, seen["before"] = "", looks()
    bpy.ops.ifcrete.review()
    seen["stages"], seen["trouble"], seen["coloured"] = finish(), session().trouble, looks()
    groups = bpy.data.collections["Ifcrete"].children
    seen["groups"] = {group.name: [body.name for body in group.objects] for group in groups}
    seen["listed"] = listed(listing)
    listing.warned, listing.unverified, listing.check = False, False, "dowel-resistance"
    seen["failed joints"] = listed(listing)
    listing.chosen = listing.matching().index(True)
    seen["chosen"] = selection()
    bpy.ops.ifcrete.show_fault()
    seen["fault"] = selection()
    listing.passed, listing.check, listing.on_selection = True, "", True
    seen["on selection"] = listed(listing)

    bpy.ops.ifcrete.restore_colours()
    seen["restored"] = looks()
    bpy.ops.ifcrete.colour()
    bpy.ops.ifcrete.colour()
    opened = []
    sys.modules["webbrowser"] = SimpleNamespace(open=opened.append)
    bpy.ops.ifcrete.open_report()
    seen["opened"] = opened

    files.model, files.config, files.forces = str(folder / "beam.ifc"), "", ""
    bpy.ops.ifcrete.review("EXEC_DEFAULT", True)
    finish()
    listing.on_selection, listing.passed, listing.words = False, False, "COVER"
    listing.chosen = listing.matching().index(True)
    bpy.ops.ifcrete.show_fault()
    seen["bar"] = selection() | {"objects": sorted(body.name for body in bpy.data.objects)}
    bpy.ops.ed.undo()
    bpy.ops.ifcrete.show_fault()
    seen["undone"], seen["chosen after undo"] = sorted(body.name for body in bpy.data.objects), session().trouble
    bpy.ops.ed.redo()

    bpy.ops.preferences.addon_disable(module=MODULE)
    seen["disabled"] = looks() | {
        "types": [name for name in dir(bpy.types) if "ifcrete" in name.lower()],
        "properties": [hasattr(kind, "ifcrete") for kind in (bpy.types.Scene, bpy.types.WindowManager)],
        "handlers": [each.__name__ for each in bpy.app.handlers.load_pre if MODULE in each.__module__],
        "added to the path": [place for place in sys.path if place not in search_path],
        "imported": [name for name in sys.modules if name.split(".")[0] in ("ifcrete", "ifcopenshell")],
    }
    bpy.ops.preferences.addon_enable(module=MODULE)
    bpy.ops.ifcrete.clear()
    seen["cleared"] = sorted(body.name for body in bpy.data.objects)
    bpy.ops.ifcrete.review()
    job = session().running[0]
    bpy.ops.preferences.addon_disable(module=MODULE)
    seen["ended by disabling"] = job.process.poll() is not None
    return seen


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    (folder / "seen.json").write_text(json.dumps(use(folder)), encoding="utf-8")
