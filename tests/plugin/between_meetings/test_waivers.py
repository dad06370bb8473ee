import pytest
from commands import ifcrete
from ifcrete.plugin import ReviewError, load_record
from meetings import GOOD, PROJECT, THIN, site

# XC1 and Ø20 need 20 mm at the least and 30 mm nominal; a cover of 5 mm is at 30 / 5.
ACCEPTED = "utilisation = 6"


def waiver(lines=ACCEPTED, select="IfcBeam, Name=B1", check="cover", project=PROJECT):
    return f"{project}\n[[waiver]]\ncheck = '{check}'\nselect = '{select}'\nreason = 'Coated'\nby = 'Lead'\n{lines}\n"


def cover(record, name="B1"):
    return next(result for result in record.results if result.check == "cover" and result.subject_name == name)


def test_a_waived_failure_leaves_the_exit_code_and_stays_in_sight(meetings):
    record = meetings.review(site(THIN), project=waiver())
    assert cover(record).status == "fail" and not record.failed(strict=True)
    assert cover(load_record(meetings.bcf.parent)).waiver.reason == "Coated"
    assert "Waived by Lead: Coated" in meetings.topic().description and "waived" in meetings.topic().topic.labels
    folder = meetings.folder
    run = ifcrete("check", folder / "site.ifc", "--config", folder / "project.toml", "--out", folder, "--only", "cover")
    assert run.exit_code == 0 and "cover: Waived by Lead: Coated – B1" in run.stdout and "Failed" not in run.stdout


def test_a_waiver_covers_only_the_members_that_it_selects(meetings):
    record = meetings.review(site(THIN, THIN), project=waiver())
    assert cover(record).waived and cover(record, "B2").waiver is None and record.failed()


@pytest.mark.parametrize(("cover_mm", "holds"), [(THIN + 1, True), (THIN - 0.1, False), (-3, False)])
def test_a_waiver_lapses_when_the_cover_gets_thinner(meetings, cover_mm, holds):
    record = meetings.review(site(cover_mm), project=waiver())
    assert (cover(record).waived, record.failed()) == (holds, not holds)


def test_a_waiver_lapses_when_more_bars_are_at_fault(meetings):
    model = site(THIN)
    model.bar([(60, -1750, 15), (2940, -1750, 15)], 20)
    record = meetings.review(model, project=waiver(f"{ACCEPTED}\nat_fault = 1"))
    assert record.failed() and "accepts at_fault = 1, and that is now 2" in cover(record).waiver.lapsed


def test_a_waived_warning_lapses_when_it_becomes_a_failure(meetings):
    project = waiver("status = 'warn'\nutilisation = 9")
    assert not meetings.review(site(25), project=project).failed(strict=True)
    assert meetings.review(site(THIN), project=project).failed()


def test_a_waiver_without_a_bound_does_not_hold_and_says_what_to_write(meetings):
    record = meetings.review(site(THIN), project=waiver(""))
    assert record.failed() and "utilisation = 6, at_fault = 1" in cover(record).waiver.lapsed


def test_a_joint_is_waived_by_both_its_members(meetings):
    for select, holds in (("IfcSlab, Name=S1", False), ("IfcSlab", True)):
        project = waiver('utilisation = "2,5"', select, "dowel-resistance")
        assert meetings.review(site(size=122), project=project).failed() is not holds


def test_a_closed_topic_stays_closed_until_its_waiver_lapses(meetings):
    meetings.review(site(THIN))
    meetings.edit(topic_status="Closed")
    meetings.review(site(THIN), project=waiver())
    assert meetings.topic().status == "Closed"
    meetings.review(site(THIN - 1), project=waiver())
    assert meetings.topic().status == "ReOpened" and "has lapsed" in meetings.topic().description


def test_a_waiver_that_is_not_needed_is_a_notice_unless_its_check_was_not_run(meetings):
    for only, codes in (("cover", ["waiver-unused"]), ("dowels", [])):
        record = meetings.review(site(GOOD), project=waiver(), only=only)
        assert [notice.code for notice in record.notices if "waiver" in notice.code] == codes


@pytest.mark.parametrize(
    ("project", "cause"),
    [
        (waiver().replace("'Coated'", "' '"), "needs reason"),
        (waiver().replace("by = 'Lead'", ""), "needs by"),
        (waiver(check="covre"), "Did you mean cover"),
        (waiver("utilization = 6"), "is not one of"),
        (waiver("utilisation = nan"), "not a number"),
        (waiver("status = 'pass'"), "is not one of"),
        (waiver(select="IfcBeam,,"), "selector"),
    ],
    ids=range(7),
)
def test_a_faulty_waiver_is_refused_with_its_place(meetings, project, cause):
    with pytest.raises(ReviewError, match=cause) as refusal:
        meetings.review(site(THIN), project=project)
    assert "[[waiver]] 1" in str(refusal.value)
