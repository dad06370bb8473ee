import re
from pathlib import Path

import pytest
from commands import ifcrete, made_result
from ifcrete.checks.record import ElementEntry, ModelEntry, Record
from ifcrete.checks.text import ENGLISH
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.ifc_bridge.bcf.archive import archive_in
from ifcrete.ifc_bridge.bcf.threads import next_meeting
from ifcrete.ifc_bridge.writing.bcf import bcf_archive
from ifcrete.plugin import load_record
from meetings import GOOD, PROJECT, THIN, entries, site, states, topics_in, written, zipped
from reviewing import opened

# Of site(THIN, THIN, GOOD, size=122), by the release whose topics held no memory.
RELEASED = (Path(__file__).parent / "written-by-0.1.0.bcf").read_bytes()
JOINT = "S1/S2"


@pytest.mark.parametrize("versions", [("2.1", "2.1"), ("2.1", "3.0"), ("3.0", "2.1"), ("3.0", "3.0")])
def test_a_finding_keeps_its_topic_with_what_people_added_in_another_tool(meetings, versions):
    first = meetings.review(site(THIN), bcf_version=versions[0])
    assert (first.previous, first.topics, states(first)) == (None, (), {})
    guid = meetings.topic().guid
    meetings.edit(
        comment="Ждём <чертёж> & more", assigned_to="detailer", due_date="2026-03-09T00:00:00Z", topic_status="Active"
    )
    record = meetings.review(site(THIN + 3), bcf_version=versions[1])
    seen = meetings.topic()
    assert (seen.guid, seen.status, seen.comments) == (guid, "Active", ["Ждём <чертёж> & more"])
    assert (seen.topic.assigned_to, str(seen.topic.due_date)) == ("detailer", "2026-03-09T00:00:00Z")
    assert "Cover is 8 mm" in seen.description
    assert sorted(name.partition("/")[2] for name in entries(meetings.bcf.read_bytes()) if "/" in name) == [
        *("markup.bcf", "snapshot.png", "viewpoint.bcfv")
    ]
    (entry,) = record.topics
    assert (entry.guid, entry.state, entry.assigned_to, entry.due_date) == (guid, "open", "detailer", "2026-03-09")
    assert entry.comments == ("site, 2026-03-02: Ждём <чертёж> & more",)
    assert load_record(meetings.bcf.parent).topics == record.topics


def test_a_fixed_finding_is_closed_once_and_reopened_when_it_returns(meetings):
    story = []
    for cover in (THIN, GOOD, GOOD, THIN, THIN):
        record = meetings.review(site(cover))
        story.append((meetings.topic().status, states(record).get("B1"), len(meetings.topic().comments)))
    assert "Cover is 40 mm" in meetings.topic().comments[0]
    assert story == [
        *(("Open", None, 0), ("Closed", "fixed", 1), ("Closed", None, 1)),
        *(("ReOpened", "reopened", 2), ("ReOpened", "open", 2)),
    ]


def test_a_topic_that_a_person_resolved_is_reopened_while_it_still_fails(meetings):
    meetings.review(site(THIN))
    meetings.edit(topic_status="Resolved")
    assert [topic.state for topic in meetings.review(site(THIN)).topics] == ["reopened"]
    assert meetings.topic().status == "ReOpened"


@pytest.mark.parametrize("without", [("B1", "bottom 1", "top 1"), ("bottom 1",), ("bottom 1", "top 1")])
def test_a_finding_whose_member_or_bar_has_vanished_is_missing_until_it_is_back(meetings, without):
    meetings.review(site(THIN, GOOD))
    meetings.edit(topic_status="Resolved")
    for _ in range(2):
        record = meetings.review(site(THIN, GOOD, without=without))
        assert (meetings.topic().status, len(meetings.topic().comments)) == ("Missing", 1)
        assert [(topic.state, topic.findings) for topic in record.topics] == [("missing", {"missing": 1})]
    meetings.review(site(GOOD, GOOD))
    assert meetings.topic().status == "Closed"


@pytest.mark.parametrize("gone", ["B1", "bottom 1"])
def test_the_comment_on_a_missing_finding_gives_the_id_of_what_is_gone(meetings, gone):
    ids = {element.name: element.id for element in meetings.review(site(THIN, GOOD)).elements}
    meetings.review(site(THIN, GOOD, without=(gone,)))
    assert f"B1 ({ids[gone]})" in str(next(t for t in topics_in(meetings.bcf) if t.status == "Missing").comments)


def test_a_missing_finding_that_a_person_closed_stays_closed(meetings):
    meetings.review(site(THIN, GOOD))
    meetings.review(site(THIN, GOOD, without=["bottom 1"]))
    meetings.edit(topic_status="Closed")
    assert meetings.review(site(THIN, GOOD, without=["bottom 1"])).topics == ()
    assert meetings.topic().status == "Closed"


def test_a_bar_that_is_drawn_anew_in_the_right_place_is_fixed(meetings):
    meetings.review(site(THIN))
    assert states(meetings.review(site(GOOD, redrawn=["bottom 1"]))) == {"B1": "fixed"}


def test_a_joint_is_fixed_by_larger_dowels_and_missing_without_any(meetings):
    meetings.review(site(size=122))
    first = meetings.bcf.read_bytes()
    meetings.review(site(size=134, redrawn=["HALFEN HSD-CRET 134"]))
    assert meetings.topic(JOINT).status == "Closed"
    meetings.start_from(first)
    meetings.review(site(size=122, without=["HALFEN HSD-CRET 122"]))
    assert meetings.topic(JOINT).status == "Missing"


def test_the_members_of_a_grouped_topic_are_followed_one_by_one(meetings):
    meetings.review(site(THIN, THIN, GOOD, THIN))
    record = meetings.review(site(GOOD, THIN, THIN, THIN, without=["B4", "bottom 4", "top 4"]))
    assert states(record) == {"B1": "fixed", "B2": "open", "B3": "new"}
    assert record.topics[0].findings == {"new": 1, "open": 1, "fixed": 1, "missing": 1}
    assert record.topics[0].names == {"fixed": ("B1",), "missing": ("B4",)}
    seen = meetings.topic()
    assert seen.status == "Open" and "New: B3\nFixed: B1\nMissing from the model: B4" in seen.comments[0]
    meetings.review(site(GOOD, GOOD, GOOD))
    assert meetings.topic().status == "Missing", "B4 was never seen to be mended"


def test_checks_that_were_not_run_close_nothing(meetings):
    meetings.review(site(THIN, size=122))
    guid, before = meetings.topic().guid, entries(meetings.bcf.read_bytes())
    record = meetings.review(site(GOOD, size=134), only="dowel-resistance")
    assert {topic.check: topic.state for topic in record.topics} == {
        "cover": "not-verified",
        "dowel-resistance": "fixed",
    }
    after = entries(meetings.bcf.read_bytes())
    assert all(after[name] == content for name, content in before.items() if name.startswith(guid))


def test_a_finding_that_can_no_longer_be_verified_is_not_fixed(meetings):
    harsh = PROJECT.replace("XC1", "XD3")
    meetings.review(site(25, size=122), project=harsh)
    record = meetings.review(site(25, size=122), project="")
    assert [topic.state for topic in record.topics] == ["not-verified"] * 2
    assert [topic.status for topic in meetings.topics()] == ["Open"] * 2
    assert states(meetings.review(site(25, size=122), project=harsh)) == {"B1": "open"}


def test_a_member_that_is_no_longer_taken_for_concrete_is_not_fixed(meetings):
    meetings.review(site(THIN, GOOD))
    steel = PROJECT + "[[assign]]\nselect = 'IfcBeam, Name=B1'\nmaterial = 'other'\n"
    assert [topic.state for topic in meetings.review(site(THIN, GOOD), project=steel).topics] == ["not-verified"]


def test_a_bar_that_is_moved_into_the_concrete_is_fixed_though_no_result_says_so(meetings):
    for z in (900, 250):
        model = site(GOOD)
        model.bar([(60, -1850, z), (2940, -1850, z)], 20)
        record = meetings.review(model, only="bar-outside-concrete")
    assert [topic.state for topic in record.topics] == ["fixed"]


def test_a_changed_title_stays_and_a_changed_description_becomes_a_comment(meetings):
    meetings.review(site(THIN))
    meetings.edit(new_title="Cover on grid A", description="Agreed to use spacers.")
    for _ in range(2):
        meetings.review(site(THIN))
        seen = meetings.topic()
        assert seen.title == "Cover on grid A" and "Cover is 5 mm" in seen.description
        assert len(seen.comments) == 1 and seen.comments[0].endswith("Agreed to use spacers.")


def test_a_persons_copy_of_our_topic_is_theirs(meetings):
    meetings.review(site(THIN))
    ours, theirs = meetings.topic().guid, "aaaaaaaa-bbbb-4ccc-8ddd-eeeeeeeeeeee"
    files = entries(meetings.bcf.read_bytes())
    copy = {n.replace(ours, theirs): c.replace(ours.encode(), theirs.encode()) for n, c in files.items() if ours in n}
    meetings.start_from(zipped(files | copy))
    meetings.review(site(GOOD))
    assert {topic.guid: topic.status for topic in meetings.topics()} == {ours: "Closed", theirs: "Open"}


def test_topics_of_the_first_release_are_recognised_member_by_member(meetings):
    meetings.start_from(RELEASED)
    guids = {topic.guid for topic in meetings.topics()}
    record = meetings.review(site(GOOD, THIN, THIN, size=134))
    assert states(record) == {"B1": "fixed", "B2": "open", "B3": "new"}
    assert {topic.guid for topic in meetings.topics()} == guids
    assert (meetings.topic().status, meetings.topic(JOINT).status) == ("Open", "Closed")


def test_topics_of_the_first_release_are_missing_where_their_elements_are(meetings):
    meetings.start_from(RELEASED)
    record = meetings.review(site(GOOD, GOOD, GOOD, without=["B1", "bottom 1", "top 1"]))
    assert [topic.status for topic in meetings.topics()] == ["Missing"] * 2
    assert {t.check: t.findings for t in record.topics}["cover"] == {"fixed": 1, "missing": 1}


@pytest.mark.parametrize(
    "lossy",
    [
        lambda text: re.sub("<ReferenceLink>.*</ReferenceLink>", "", text),
        lambda text: re.sub("(<ReferenceLink>.{60}).*(</ReferenceLink>)", r"\1\2", text),
        lambda text: re.sub("<(ReferenceLink|Labels)>.*", "", text).replace(">Ifcrete<", ">importer<"),
        lambda text: re.sub('Guid="[^"]*"', lambda match: f"Guid{match[0][4:].upper()}", text),
    ],
)
def test_a_tool_may_drop_or_change_what_it_does_not_know(meetings, lossy):
    meetings.review(site(THIN, THIN, size=122))
    meetings.rewrite(lambda name, data: lossy(data.decode()) if name.endswith("markup.bcf") else data)
    record = meetings.review(site(GOOD, THIN, size=134))
    assert states(record) == {"B1": "fixed", "B2": "open"}
    assert [topic.status for topic in meetings.topics()] == ["Open", "Closed"]


def test_no_failure_changes_its_topic_when_a_group_is_split_over_several(meetings):
    def record_of(numbers, project):
        elements = [ElementEntry(id=f"{n:022}", kind="beam", read=True) for n in numbers]
        results = [made_result("fail", (e.id,), subject_kind="beam", utilisation=2 + int(e.id)) for e in elements]
        models = [ModelEntry(file="m.ifc", ifc_schema="IFC4", sha256="0", project=project)]
        return Record(models=models, elements=elements, results=results)

    model = ModelBuilder()
    model.box("IfcBeam", "B", (0, 0, 0), (3000, 300, 500))
    previous = archive_in(bcf_archive(record_of(range(500), "0" * 22), opened(model).structure(), ENGLISH), "a.bcf")
    record = record_of(range(600), "1" * 22)
    threads = next_meeting(record, previous, {element.id for element in record.elements}, {"cover"}).threads
    held = {str(thread.guid): {int(r.subject) for r in thread.topic.results} for thread in threads}
    assert [held[topic.folder] for topic in previous.topics] == [set(range(50, 500)), {*range(50), *range(500, 600)}]
    assert len(held) == 2


def test_the_terminal_shows_new_still_open_and_fixed(meetings):
    meetings.review(site(THIN, THIN, GOOD))
    model, project = written(site(GOOD, THIN, THIN), meetings.folder / "site.ifc"), meetings.folder / "project.toml"
    run = ifcrete("check", model, "--config", project, "--out", meetings.bcf.parent, "--previous", meetings.bcf)
    assert run.exit_code == 1 and len(run.stdout.splitlines()) <= 28
    assert re.search(r"Since issues.bcf: \d+ new, 1 still open, 1 fixed.", run.stdout)
    for shown in (r"Failed, new\n(  .*\n)*  cover: Beam B3", "still open\n  cover: Beam B2", "Fixed\n  cover: B1\n"):
        assert re.search(shown, run.stdout)
