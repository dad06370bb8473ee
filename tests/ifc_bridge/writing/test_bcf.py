import io
import math
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from commands import beam_with_bar, made_result
from ifcrete.checks.record import ElementEntry, JointEntry, Location, ModelEntry, Record
from ifcrete.checks.text import ENGLISH
from ifcrete.ifc_bridge.writing.bcf import bcf_archive
from ifcrete.ifc_bridge.writing.overview import overview_png
from ifcrete.ifc_bridge.writing.topics import topics_of
from PIL import Image
from reviewing import SHARED, needs_shared, opened

MODELS = (ModelEntry(file="m.ifc", ifc_schema="IFC4", sha256="0", project="0" * 22),)


def thin_cover(name="B1", located=True, **options):
    """A record in which the bar's cover fails, its structure, and where the defect is in the world."""
    model, beam, bar = beam_with_bar(**options)
    model.bar([(60, 150, 200), (2940, 150, 200)], 20)
    point, face, ahead = (model.world(p) for p in ((1500, 150, 5), (1500, 150, 0), (1501, 150, 5)))
    location = Location(point_mm=point, size_mm=500, look_along=ahead - point, measured_to_mm=face)
    failure = made_result(
        "fail",
        (beam, bar),
        message=f"Beam {name}: thin cover.",
        subject_name=name,
        at_fault=(bar,),
        bars_at_fault={bar: (0,)},
        location=location if located else None,
    )
    return Record(models=MODELS, results=(failure,)), opened(model).structure(), point


def archive_of(record, structure):
    return zipfile.ZipFile(io.BytesIO(bcf_archive(record, structure, ENGLISH)))


def part(archive, name):
    return archive.read(next(entry for entry in archive.namelist() if entry.endswith(name)))


def vector(root, path):
    return np.array([float(axis.text) for axis in root.find(path)])


def red_pixels(png):
    red, green, blue = np.asarray(Image.open(io.BytesIO(png)), dtype=int).transpose(2, 0, 1)
    return (red > 180) & (green < 70) & (blue < 70)


def members(count, storeys=1, check="cover"):
    elements = [ElementEntry(id=f"{n:022}", kind="beam", read=True, storey=f"L{n % storeys}") for n in range(count)]
    results = [made_result("fail", (e.id,), check, subject_kind="beam", utilisation=2 + int(e.id)) for e in elements]
    return Record(models=MODELS, elements=elements, results=results)


@needs_shared
@pytest.mark.parametrize("located", [True, False])
def test_every_part_is_valid_by_the_published_schemas(located):
    import xmlschema

    archive = archive_of(*thin_cover("<b>&\x01\ufffe Балка", located)[:2])
    schemas = {"bcf.version": "version", "project.bcfp": "project", "markup.bcf": "markup", ".bcfv": "visinfo"}
    folder = SHARED / "bcf" / "schemas" / "2.1"
    for name, schema in schemas.items():
        xmlschema.validate(part(archive, name).decode(), str(folder / f"{schema}.xsd"))
    extended = xmlschema.XMLSchema(part(archive, "extensions.xsd").decode(), base_url=str(folder))
    extended.validate(part(archive, "markup.bcf").decode())


def test_bcf_client_reads_the_topic_back(tmp_path):
    from bcf.bcfxml import load

    record, structure, _ = thin_cover("<b>&\x01 Балка")
    (tmp_path / "issues.bcf").write_bytes(bcf_archive(record, structure, ENGLISH))
    with load(tmp_path / "issues.bcf") as bcf:
        ((guid, handler),) = bcf.topics.items()
        (viewpoint,) = handler.viewpoints.values()
        assert (handler.topic.topic_type, handler.topic.topic_status) == ("Error", "Open")
        assert handler.topic.title == "cover: <b>&\ufffd Балка"
        assert viewpoint.get_selected_guids() == list(record.results[0].at_fault)
        assert viewpoint.snapshot.startswith(b"\x89PNG")
    names = [f"{guid.lower()}/{name}" for name in ("", "markup.bcf", "viewpoint.bcfv", "snapshot.png")]
    assert zipfile.ZipFile(tmp_path / "issues.bcf").namelist()[3:] == names


def test_a_review_without_failures_gives_an_archive_without_topics():
    _, structure, _ = thin_cover()
    record = Record(models=MODELS, results=(made_result("warn"), made_result("not-verified")))
    assert archive_of(record, structure).namelist() == ["bcf.version", "project.bcfp", "extensions.xsd"]


@pytest.mark.parametrize("options", [{}, {"unit": "foot", "turn": 37, "shift": (4e8, 5e9, 3e5)}])
def test_the_camera_is_in_world_metres_and_looks_at_the_defect_which_the_snapshot_shows(options):
    record, structure, point = thin_cover(**options)
    archive = archive_of(record, structure)
    root = ElementTree.fromstring(part(archive, ".bcfv"))
    eye, direction, up = (vector(root, f"*/Camera{name}") for name in ("ViewPoint", "Direction", "UpVector"))
    sight = point / 1000 - eye
    assert 0.3 < np.linalg.norm(sight) < 2
    assert direction == pytest.approx(sight / np.linalg.norm(sight), abs=1e-5)
    assert up @ direction == pytest.approx(0, abs=1e-6) and up[2] > 0.5
    assert (point / 1000 - vector(root, "*/*/Location")) @ vector(root, "*/*/Direction") < 0, "the defect is cut away"

    red = red_pixels(part(archive, "snapshot.png"))[:, 10:]
    height, width = red.shape
    rows, columns = np.nonzero(red)
    assert abs(rows.mean() - height / 2) < 30 and abs(columns.mean() - width / 2) < 40
    bar_in_pixels = 0.020 / (2 * np.linalg.norm(sight) * math.tan(math.radians(22.5))) * height
    assert bar_in_pixels**2 / 2 < red.sum() < 6 * bar_in_pixels**2


def test_a_bar_that_ends_in_a_face_is_seen_from_the_side():
    record, structure, _ = thin_cover()
    at_the_end = Location(point_mm=(0, 150, 15), size_mm=500, look_along=(1, 0, 0), measured_to_mm=(0, 150, 15))
    record = Record(results=(record.results[0].model_copy(update={"location": at_the_end}),))
    root = ElementTree.fromstring(part(archive_of(record, structure), ".bcfv"))
    assert abs(vector(root, "*/CameraDirection")[1]) > 0.9


def test_only_the_bars_at_fault_of_a_group_are_red():
    model, beam, _ = beam_with_bar()
    group = model.bar([(60, 50, 250), (2940, 50, 250)], 20, offsets=[(0, 0, 0), (0, 200, 0)])
    structure, location = (
        opened(model).structure(),
        Location(point_mm=(1500, 150, 250), size_mm=400, look_along=(1, 0, 0)),
    )
    sides = []
    for ordinal in (0, 1):
        failure = made_result("fail", (beam,), at_fault=(group,), bars_at_fault={group: (ordinal,)}, location=location)
        red = red_pixels(part(archive_of(Record(results=(failure,)), structure), ".png"))[:, 10:]
        sides.append(set(np.nonzero(red)[1] < red.shape[1] / 2))
    # Looking along +x with z up, +y is on the left.
    assert sides == [{False}, {True}]


def test_like_failures_share_a_topic_whose_guid_outlives_the_mending_of_some():
    record = members(30, storeys=2)
    topics = topics_of(record)
    assert [(len(t.results), t.governing.utilisation) for t in topics] == [(30, 31)]
    mended = topics_of(record.model_copy(update={"results": record.results[:1]}))
    assert [topic.guid for topic in mended] == [topics[0].guid]
    assert {t.guid for t in topics}.isdisjoint(t.guid for t in topics_of(members(30, 2, "laps")))


def test_every_joint_has_its_own_topic():
    joints = [JointEntry(id=name, members=("A", "B"), dowels=(), length_mm=1, gap_mm=1) for name in "JK"]
    results = [made_result("fail", ("A", "B"), subject=joint.id, subject_kind="joint") for joint in joints]
    assert len({topic.guid for topic in topics_of(Record(joints=joints, results=results))}) == 2


def test_no_viewpoint_has_a_thousand_components_and_no_failing_member_is_lost():
    record = members(1100)
    archive = archive_of(record, thin_cover()[1])
    views = [ElementTree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith(".bcfv")]
    assert max(len(view.findall(".//Component")) for view in views) < 1000
    selected = {component.get("IfcGuid") for view in views for component in view.findall(".//Selection/Component")}
    assert selected == {element.id for element in record.elements}


def test_the_overview_tints_a_member_by_its_status():
    record, structure, _ = thin_cover()
    passed = Record(results=(made_result("pass", record.results[0].elements),))
    tints = []
    for shown in (record, passed):
        picture = np.asarray(Image.open(io.BytesIO(overview_png(shown, structure, size=(300, 200)))), dtype=float)
        tints.append(int(picture[:200].mean(axis=(0, 1)).argmax()))
    assert tints == [0, 1]
