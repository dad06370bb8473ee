"""A small site that goes through several meetings, and what people do to its BCF in between."""

import io
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.fixtures.dowels import dowel
from ifcrete.plugin import review

GOOD, THIN = 40, 5
CHECKS = ("cover", "dowel-resistance")
PROJECT = """
[defaults]
exposure = "XC1"
joint_shear_kN_per_m = 100
joint_opening_mm = 0

[[assign]]
select = "IfcSlab"
cover_mm = 30
"""


def site(*covers, size=None, without=(), redrawn=(), name="Site"):
    """Beams B1, B2… with a bar at each cover, and a joint with dowels of `size`: 122 fails and 134 holds.

    Elements named in `without` are deleted, and those in `redrawn` get another GlobalId.
    """
    model = ModelBuilder(name)
    for n, cover in enumerate(covers, start=1):
        y = -2000 * n
        model.box("IfcBeam", f"B{n}", (0, y, 0), (3000, y + 300, 500))
        for bar, z in ((f"bottom {n}", cover + 10), (f"top {n}", 440)):
            model.bar([(60, y + 150, z), (2940, y + 150, z)], 20, name=bar)
    if size:
        model.box("IfcSlab", "S1", (-4000, 0, -350), (-10, 3000, 0))
        model.box("IfcSlab", "S2", (10, 0, -350), (4000, 3000, 0))
        for y in (750, 2250):
            dowel(model, (0, y, -175), size=size, form="bar")
    model.changes = without, redrawn
    return model


def written(model, path):
    import ifcopenshell.api.root

    # The relations come into being as the model is first written.
    model.write(path)
    without, redrawn = model.changes
    for element in model.file.by_type("IfcElement"):
        if element.Name in without:
            ifcopenshell.api.root.remove_product(model.file, product=element)
        elif element.Name in redrawn:
            element.GlobalId = "0" + element.GlobalId[:0:-1]
    return model.write(path)


class Seen(NamedTuple):
    """A topic as bcf-client reads it."""

    guid: str
    status: str
    title: str
    description: str
    comments: list
    topic: object


class Meetings:
    """Each review takes the issues.bcf of the one before, and writes over it."""

    def __init__(self, folder):
        self.folder, self.bcf = folder, folder / "out" / "issues.bcf"

    def review(self, model, *, project=PROJECT, only=CHECKS, **options):
        (self.folder / "project.toml").write_text(project, encoding="utf-8")
        options.setdefault("previous", self.bcf if self.bcf.exists() else None)
        path = written(model, self.folder / "site.ifc")
        return review(path, out=self.bcf.parent, config=self.folder / "project.toml", only=only, **options)

    def start_from(self, data):
        self.bcf.parent.mkdir(exist_ok=True)
        self.bcf.write_bytes(data)

    def topics(self):
        return topics_in(self.bcf)

    def topic(self, title="over"):
        (found,) = [topic for topic in self.topics() if title in topic.title]
        return found

    def edit(self, title="over", *, comment=None, **fields):
        """As a person does, in a tool that saves only what it knows."""
        from bcf.bcfxml import load
        from xsdata.models.datatype import XmlDateTime

        with load(self.bcf) as bcf:
            (handler,) = [each for each in bcf.topics.values() if title in each.topic.title]
            for field, value in fields.items():
                value = XmlDateTime.from_string(value) if field == "due_date" else value
                setattr(handler.topic, field.removeprefix("new_"), value)
            if comment:
                from importlib import import_module

                kind = import_module(f"bcf.v{bcf.version.version_id[0]}.model").Comment
                date, guid = XmlDateTime(2026, 3, 2, 9, 0, 0), "11111111-2222-4333-8444-555555555555"
                handler.comments = [*handler.comments, kind(date=date, author="site", comment=comment, guid=guid)]
            bcf.save(self.folder / "edited.bcf")
        (self.folder / "edited.bcf").replace(self.bcf)

    def rewrite(self, change):
        """`change` gets the name and content of each entry, and gives the new content or None."""
        changed = {name: change(name, content) for name, content in entries(self.bcf.read_bytes()).items()}
        self.bcf.write_bytes(zipped({name: content for name, content in changed.items() if content is not None}))


def topics_in(path):
    from bcf.bcfxml import load

    with load(path) as bcf:
        for handler in bcf.topics.values():
            assert all(view.visualization_info.guid for view in handler.viewpoints.values())
        return [
            Seen(t.guid.lower(), t.topic_status, t.title, t.description, [c.comment for c in handler.comments], t)
            for handler in bcf.topics.values()
            for t in [handler.topic]
        ]


def states(record, check="cover"):
    return {r.subject_name: r.topic_state for r in record.results if r.check == check and r.topic_state}


def entries(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def xml_of(data, suffix):
    return [ElementTree.fromstring(content) for name, content in entries(data).items() if name.endswith(suffix)]
