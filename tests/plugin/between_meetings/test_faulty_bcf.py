import os
import random
import re
import struct
import tracemalloc
import zipfile
from pathlib import Path

import pytest
from commands import ifcrete
from ifcrete.checks.errors import BadValue
from ifcrete.checks.text import ENGLISH
from ifcrete.ifc_bridge.bcf import archive
from ifcrete.ifc_bridge.bcf.archive import archive_in
from ifcrete.ifc_bridge.bcf.minutes import with_minutes
from ifcrete.ifc_bridge.bcf.threads import next_meeting
from ifcrete.ifc_bridge.writing.bcf import bcf_archive
from ifcrete.plugin.reviewing import run_on
from meetings import CHECKS, GOOD, THIN, entries, site, written, zipped

VERSION = {"bcf.version": '<Version VersionId="2.1"/>'}
MARKUP = '<Markup><Topic Guid="a"><Title>Балка</Title></Topic></Markup>'


def with_markup(content, name="a/markup.bcf"):
    return zipped(VERSION | {name: content})


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\r\n{MARKUP}'


@pytest.mark.parametrize(
    "data",
    [
        with_markup(declared("utf-8").encode("utf-8-sig")),
        with_markup(declared("utf-16").encode("utf-16")),
        with_markup(declared("utf-16").encode("utf-8")),
        with_markup(declared("windows-1251").encode("cp1251")),
        with_markup("\n " + declared("utf-8")),
        with_markup(MARKUP.replace("<Markup>", '<Markup xmlns="urn:bcf">')),
        with_markup(MARKUP, "a\\Markup.bcf"),
        zipped({"a/markup.bcf": MARKUP}),
        zipped({f"issues/{name}": content for name, content in entries(with_markup(MARKUP)).items()}),
    ],
    ids=range(9),
)
def test_a_bcf_is_read_however_a_tool_or_a_person_has_saved_it(data):
    read = archive_in(data, "old.bcf")
    assert (read.version, [(t.folder, t.markup.field("Title")) for t in read.topics]) == ("2.1", [("a", "Балка")])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a whole zip"),
        (with_markup(MARKUP)[:-30], "not a whole zip"),
        (zipped({"xl/workbook.xml": "<a/>"}), "not a BCF"),
        (zipped({"bcf.version": '<Version VersionId="2.0"/>'}), "BCF 2.0; export"),
        (with_markup(MARKUP[:-5]), "a/markup.bcf: it is not well-formed"),
        (with_markup("<Markup/>"), "no topic"),
        (with_markup("<a>" * 65 + "</a>" * 65), "nested more than 64"),
        (with_markup('<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>'), "DOCTYPE"),
        (with_markup('<!DOCTYPE a [<!ENTITY e SYSTEM "project.toml">]><a>&e;</a>'.encode("utf-16")), "DOCTYPE"),
        (with_markup('<!DOCTYPE a SYSTEM "project.toml"><a/>', "a/view.bcfv"), "DOCTYPE"),
        (with_markup("x", "../beside.txt"), "outside the archive"),
        (with_markup("x", "a\\..\\..\\beside.txt"), "outside the archive"),
        (with_markup("x", "C:/beside.txt"), "outside the archive"),
        (zipped(VERSION, zipfile.ZIP_BZIP2), "another method"),
    ],
    ids=range(14),
)
def test_a_faulty_bcf_stops_the_command_with_its_cause_and_stays_as_it_is(data, cause, tmp_path):
    (tmp_path / "issues.bcf").write_bytes(data)
    run = ifcrete("check", tmp_path / "unopened.ifc", "--out", tmp_path, "--previous", tmp_path / "issues.bcf")
    assert run.exit_code == 2 and cause in run.stderr and "issues.bcf" in run.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [data]


def test_a_reference_to_a_file_on_the_disk_is_not_followed(meetings):
    private = meetings.folder / "private.txt"
    private.write_text("not for the meeting", encoding="utf-8")
    meetings.review(site(THIN))
    reference = f"<DocumentReference><ReferencedDocument>{private}</ReferencedDocument></DocumentReference></Topic>"

    def pointing(name, data):
        return data.replace(b"</Topic>", reference.encode()).replace(b">snapshot.png", f">{private}".encode())

    meetings.rewrite(pointing)
    meetings.review(site(THIN), bcf_version="3.0")
    assert private.read_bytes() == b"not for the meeting" not in entries(meetings.bcf.read_bytes()).values()


def claiming(data, size):
    """The archive, with another unpacked size in the directory entry of its last file."""
    place = data.rindex(b"PK\x01\x02") + 24
    return data[:place] + struct.pack("<I", size) + data[place + 4 :]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: claiming(with_markup("x", "a/model.ifc"), 513 << 20), "more than 512 MB"),
        (lambda: claiming(with_markup(MARKUP), 33 << 20), "more than 32 MB"),
        (lambda: claiming(with_markup(bytes(40 << 20), "a/model.ifc"), 100), "not a whole zip"),
        (lambda: with_markup(MARKUP) + b"PK\x01\x02" * 100_001, "more than 100000 entries"),
    ],
    ids=["size", "one-part", "understated-size", "entries"],
)
def test_an_archive_past_a_limit_is_refused_without_being_unpacked(make, cause):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(BadValue, match=cause):
            archive_in(data, "old.bcf")
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


def test_too_many_tags_are_refused_before_any_is_parsed(monkeypatch):
    monkeypatch.setattr(archive, "parsed", None)
    with pytest.raises(BadValue, match="XML tags"):
        archive_in(with_markup("<" * 4_000_001), "old.bcf")


def mutated(data, chance):
    """Damages the zip itself, or the bytes, lines, values or name of one part."""

    def damaged(content):
        start = chance.randrange(len(content) + 1)
        return content[:start] + chance.randbytes(chance.randrange(3)) + content[start + chance.choice((1, 2, 40)) :]

    if chance.random() < 0.15:
        return damaged(data)
    files = {name: content[:8] if name.endswith(".png") else content for name, content in entries(data).items()}
    for _ in range(chance.randint(1, 3)):
        name = chance.choice([name for name in files if not name.endswith(".png")])
        content, way = files[name], chance.randrange(8)
        tags = re.findall(rb"<(\w+)", content) or [b"x"]
        if way == 0:
            files[name] = damaged(content)
        elif way == 1:
            files[chance.choice([name.upper(), f"other/{name}", f"other/{name.rpartition('/')[2]}"])] = content
        elif way == 2:
            del files[name]
        elif way < 5:
            whole = rb"<%s\b[^>]*/>|<%s\b.*?</%s>" % ((chance.choice(tags),) * 3)
            files[name] = re.sub(whole, chance.choice([b"", rb"\g<0>\g<0>"]), content, count=1, flags=re.DOTALL)
        elif way == 5:
            files[name] = re.sub(rb"(</?)%s\b" % chance.choice(tags), rb"\g<1>" + chance.choice(tags), content)
        elif values := list(re.finditer(rb'(?<=>)[^<\n]+(?=<)|(?<==")[^"]*', content)):
            value, odd = chance.choice(values), [b"", b"nan", b"-1e999", b"../..", b"markup.bcf", "{Ж}".encode()]
            files[name] = content[: value.start()] + chance.choice(odd) + content[value.end() :]
    return zipped(files)


def test_a_damaged_bcf_is_refused_or_gives_a_sound_one_in_which_no_failure_is_closed(meetings):
    """IFCRETE_MUTATIONS=20000 runs it for longer."""
    seeds = [(Path(__file__).parent / "written-by-0.1.0.bcf").read_bytes()]
    for version, model in (("2.1", site(THIN, THIN, size=122)), ("3.0", site(THIN, GOOD, size=122))):
        meetings.review(model, bcf_version=version)
        seeds.append(meetings.bcf.read_bytes())
    model = written(site(THIN, GOOD, size=134), meetings.folder / "site.ifc")
    run, read = run_on([model], meetings.folder / "project.toml", CHECKS), 0
    for seed in range(count := int(os.environ.get("IFCRETE_MUTATIONS", "120"))):
        chance = random.Random(seed)
        try:
            previous = archive_in(mutated(chance.choice(seeds), chance), "old.bcf")
        except BadValue:
            continue
        read += 1
        meeting = next_meeting(run.record, previous, run.structure.elements, CHECKS)
        record = with_minutes(run.record, meeting, ENGLISH)
        data = bcf_archive(record, run.structure, ENGLISH, meeting=meeting, version=chance.choice(["2.1", "3.0"]))
        topics = archive_in(data, "new.bcf").topics
        (failure,) = [result for result in record.results if result.status == "fail"]
        assert failure.topic_state in ("new", "open", "reopened"), seed
        assert next(t.markup.status for t in topics if t.markup.guid == failure.topic) != "Closed", seed
        assert len(topics) >= len(previous.topics), seed
    assert read > count / 3
