import posixpath
from functools import cache
from xml.etree import ElementTree

import pytest
from ifcrete.checks.record import Record
from ifcrete.checks.text import ENGLISH
from ifcrete.ifc_bridge.bcf.archive import archive_in
from ifcrete.ifc_bridge.bcf.threads import next_meeting
from ifcrete.ifc_bridge.writing.bcf import bcf_archive
from meetings import GOOD, THIN, entries, site, topics_in, xml_of, zipped
from reviewing import SHARED, needs_shared

CASES = sorted((SHARED / "bcf" / "cases").glob("*/*.bcf"))
SCHEMAS = {"bcf.version": "version", ".bcfp": "project", "markup.bcf": "markup", ".bcfv": "visinfo"}
SCHEMAS |= {"extensions.xml": "extensions", "documents.xml": "documents"}
GUID = "AAAAAAAA-BBBB-4CCC-8DDD-EEEEEEEEEEEE"
POINT = "<X>0</X><Y>1</Y><Z>0</Z>"
# What the published cases lack: a bitmap, colours, no camera, an attached document, and blank values.
RARE = {
    "bcf.version": '<Version VersionId="2.1"/>',
    f"{GUID}/markup.bcf": f"""<Markup><Topic Guid="{GUID}"><Title>Duct</Title><Priority/>
        <CreationDate>2026-01-01T00:00:00Z</CreationDate><CreationAuthor/><Description/>
        <DocumentReference><ReferencedDocument>plan.pdf</ReferencedDocument></DocumentReference></Topic>
        <Comment Guid="{GUID}"><Date>2026-01-01T00:00:00Z</Date><Author>site</Author><Comment/></Comment>
        <Viewpoints Guid="{GUID}"><Viewpoint>v.bcfv</Viewpoint></Viewpoints></Markup>""",
    f"{GUID}/v.bcfv": f"""<VisualizationInfo Guid="{GUID}"><Components><ViewSetupHints SpacesVisible="true"/>
        <Visibility DefaultVisibility="true"/><Coloring><Color Color="FF0000"><Component IfcGuid="{"1" * 22}">
        <OriginatingSystem/></Component></Color></Coloring></Components><Bitmap><Bitmap>PNG</Bitmap>
        <Reference>b.png</Reference><Location>{POINT}</Location><Normal>{POINT}</Normal><Up>{POINT}</Up>
        <Height>1</Height></Bitmap></VisualizationInfo>""",
    f"{GUID}/plan.pdf": "the plan",
    f"{GUID}/b.png": "a bitmap",
}


@cache
def schema(version, name):
    import xmlschema

    return xmlschema.XMLSchema(str(SHARED / "bcf" / "schemas" / version / f"{name}.xsd"))


def validate(data, version):
    assert [root.get("VersionId") for root in xml_of(data, "bcf.version")] == [version]
    for name, content in entries(data).items():
        for kind in (kind for suffix, kind in SCHEMAS.items() if name.endswith(suffix)):
            schema(version, kind).validate(ElementTree.fromstring(content))


def passed_through(data, version):
    meeting = next_meeting(Record(), archive_in(data, "old.bcf"), (), ())
    assert meeting.threads == []
    return bcf_archive(Record(), None, ENGLISH, meeting=meeting, version=version)


def gist(data):
    """Three of the published cases break the schemas, so that bcf-client cannot read them."""
    tags = ("Title", "Description", "Comment", "Author", "AssignedTo", "DueDate", "Priority", "Labels", "Label")
    return {
        root.find("Topic").get("Guid").lower(): (
            sorted(text for tag in tags for node in root.iter(tag) if (text := (node.text or "").strip())),
            [node.get("Guid").lower() for node in root.iter() if node.tag.startswith("Related") and node.attrib],
        )
        for root in xml_of(data, "markup.bcf")
    }


def components(data):
    return sorted(node.get("IfcGuid", "") for root in xml_of(data, ".bcfv") for node in root.iter("Component"))


@needs_shared
@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}-{case.stem}")
def test_other_peoples_topics_pass_through_untouched_or_converted_whole(case, tmp_path):
    given, own = case.read_bytes(), case.parent.name
    kept = entries(passed_through(given, own))
    rewritten = ("bcf.version", "project.bcfp", "extensions.xsd", "extensions.xml")
    assert all(kept[name] == content for name, content in entries(given).items() if name not in rewritten)

    data = given
    for version in ("3.0", "2.1") if own == "2.1" else ("2.1", "3.0"):
        data = passed_through(data, version)
        validate(data, version)
        (tmp_path / "new.bcf").write_bytes(data)
        assert gist(data) == gist(given)
        assert {topic.guid for topic in topics_in(tmp_path / "new.bcf")} == set(gist(given))
        assert components(data) == components(given)
        attached = (content for name, content in entries(given).items() if name.endswith((".png", ".ifc", ".json")))
        assert set(attached) <= set(entries(data).values())


@needs_shared
def test_bitmaps_colours_documents_and_blanks_are_valid_in_either_version():
    validate(zipped(RARE), "2.1")
    newer = passed_through(zipped(RARE), "3.0")
    validate(newer, "3.0")
    guid = xml_of(newer, "markup.bcf")[0].findtext(".//DocumentGuid")
    assert entries(newer)[f"documents/{guid}"] == b"the plan"
    older = passed_through(newer, "2.1")
    validate(older, "2.1")
    path = posixpath.normpath("topic/" + xml_of(older, "markup.bcf")[0].findtext(".//ReferencedDocument"))
    assert path.endswith("/plan.pdf") and entries(older)[path] == b"the plan"
    assert components(older) == ["1" * 22]


@needs_shared
@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_our_topics_beside_other_peoples_are_valid_at_every_meeting(meetings, version):
    import xmlschema

    meetings.start_from((SHARED / "bcf" / "cases" / "3.0" / "labels.bcf").read_bytes())
    for model in (site(THIN, size=122), site(GOOD)):
        meetings.review(model, bcf_version=version)
        data = meetings.bcf.read_bytes()
        validate(data, version)
    assert [topic.status for topic in meetings.topics()][:2] in (["Closed", "Missing"], ["Missing", "Closed"])
    assert len(meetings.topics()) == 3
    if version == "2.1":
        folder = SHARED / "bcf" / "schemas" / "2.1"
        extended = xmlschema.XMLSchema(entries(data)["extensions.xsd"].decode(), base_url=str(folder))
        assert all(extended.is_valid(markup) for markup in xml_of(data, "markup.bcf"))
    else:
        listed = {node.text for node in xml_of(data, "extensions.xml")[0].iter()}
        assert {"Missing", "Error", "cover", *meetings.topics()[-1].topic.labels.label} <= listed


def test_another_version_than_those_two_is_refused_before_the_review(tmp_path):
    from commands import ifcrete

    run = ifcrete("check", tmp_path / "absent.ifc", "--out", tmp_path, "--bcf-version", "2.0")
    assert run.exit_code == 2 and "2.1 and 3.0" in run.stderr
