"""`--lang ru`: the catalogue is whole, and no English gets past it."""

import re
import shutil
from string import Formatter

import polib
import pytest
from catalogue import messages_in, source_messages, update
from commands import beam_with_bar, ifcrete
from ifcrete.checks.text import Plural
from ifcrete.ifc_bridge.writing import lettering
from ifcrete.plugin import load_record, terminal
from ifcrete.plugin.language import LOCALES, translations
from latin_words import english_in, names_in, output_texts
from meetings import GOOD, PROJECT, THIN, Meetings, site
from PIL import Image, ImageDraw

RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
KAZAKH = "әғқңөұүһі"


@pytest.fixture(scope="module")
def catalogue():
    return polib.pofile((LOCALES / "ru.po").read_text(encoding="utf-8"))


def forms(entry):
    return list(entry.msgstr_plural.values()) if entry.msgid_plural else [entry.msgstr]


def placeholders(template):
    return {part[1:] for part in Formatter().parse(template) if part[1] is not None}


def test_the_catalogue_translates_every_message_of_the_source_and_no_other(catalogue):
    """Run `make locale`, then translate the empty entries."""
    said = source_messages()
    translated = {(e.msgid, e.msgid_plural) for e in catalogue if e.translated() and all(map(str.strip, forms(e)))}
    assert len(said) > 2000 and [message for message in said if message not in translated] == []
    assert {(e.msgid, e.msgid_plural) for e in catalogue} - set(said) == set()
    assert len(catalogue) == len(said) and catalogue.obsolete_entries() == []


def test_every_form_of_a_translation_takes_the_values_of_its_message(catalogue):
    faulty = [
        entry.msgid
        for entry in catalogue
        if len(forms(entry)) != (3 if entry.msgid_plural else 1)
        or any(placeholders(form) != placeholders(entry.msgid_plural or entry.msgid) for form in forms(entry))
    ]
    assert faulty == []


def test_no_translation_is_the_english_sentence_again(catalogue):
    def bare(template):
        return re.sub(r"\{.*?\}|\[+\w+\]+", "", template)

    wordy = [entry for entry in catalogue if re.search("[a-z]{3}", bare(entry.msgid))]
    assert [e.msgid for e in wordy if not all(re.search("[а-яА-Я]", form) for form in forms(e))] == []


def test_counts_take_the_three_russian_forms():
    said = [Plural("{n} bar", "{n} bars", n=n).render(translations("ru")) for n in (1, 3, 5, 11, 21, 112)]
    assert said == ["1 стержень", "3 стержня", "5 стержней", "11 стержней", "21 стержень", "112 стержней"]


def test_make_locale_adds_new_messages_empty_and_drops_unused_ones(tmp_path):
    path = shutil.copy(LOCALES / "ru.po", tmp_path / "ru.po")
    source = 'Text("Remedy", of=[Text("a {b}" " c", b=Plural("{n} ox", "{n} oxen", n=2))])'
    assert update(path, list(messages_in(source))) == 2
    entries = {entry.msgid: forms(entry) for entry in polib.pofile(path.read_text(encoding="utf-8"))}
    assert entries == {"Remedy": ["Рекомендация"], "a {b} c": [""], "{n} ox": ["", "", ""]}


def test_the_scan_tells_english_from_keys_names_and_symbols():
    said = "Балка Main: cover_mm = 30 mm по EN 1992-1-1, table 5; проверка dowel-resistance, `ifcrete init`, fck"
    assert set(english_in([said], "Main")) == {"mm", "table"}


def test_no_english_is_left_in_the_outputs_of_the_demo(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    *shown, command = ifcrete("demo", "--lang", "ru").stdout.splitlines()
    folder = tmp_path / "ifcrete-demo"
    outputs = {"terminal": shown, **output_texts(folder)}
    assert all(re.search("[а-я]", "".join(texts)) for texts in outputs.values())
    names = names_in(folder)
    assert {file: left for file, texts in outputs.items() if (left := english_in(texts, names))} == {}
    assert command.endswith("--lang ru")
    # Programs read these.
    results = load_record(folder).results
    assert {"mm", "kN"} < {result.unit for result in results} and "fail" in {result.status for result in results}


def test_a_calculation_sheet_has_russian_units_and_sources():
    run = ifcrete("calc", "mandrel-diameter", "phi_mm=20", "r_mm=50", "--lang", "ru")
    assert "140 мм" in run.stdout and english_in(run.stdout.splitlines()) == {}


@pytest.mark.parametrize(("encoding", "shown"), [("cp866", 'Ещё "шов" - 5 мм2'), ("cp1252", "Eshche «shov» — 5 mm²")])
def test_russian_can_be_read_on_a_legacy_console(encoding, shown):
    terminal.tolerate_any_encoding()
    assert "Ещё «шов» — 5 мм²".encode(encoding, "ifcrete").decode(encoding) == shown


def test_the_help_of_a_command_follows_the_language():
    assert "Папка результатов" in ifcrete("check", "--help", "--lang=ru").stdout
    assert "Folder for the outputs" in ifcrete("check", "--help").stdout


@pytest.mark.parametrize(
    ("option", "content", "cause"),
    [
        ("--previous", None, "нет такого файла"),
        ("--forces", None, "нет такого файла"),
        ("--config", 'data = ["absent.toml"]', "нет такого файла"),
        ("--config", "[defaults]\ncover_mm = 1\ncover_mm = 2", "дважды"),
        ("--config", "[defaults]\ncover_mm = '3 cm'", "не число в мм"),
    ],
)
def test_what_the_system_or_a_parser_refuses_is_said_in_russian(tmp_path, monkeypatch, option, content, cause):
    monkeypatch.chdir(tmp_path)
    beam_with_bar()[0].write(tmp_path / "beam.ifc")
    if content:
        (tmp_path / "given.toml").write_text(content, encoding="utf-8")
    run = ifcrete("check", "beam.ifc", "--out", "out", option, "given.toml", "--lang", "ru")
    assert run.exit_code == 2 and cause in run.stderr and english_in([run.stderr], "ifcrete") == {}


def test_topics_and_waivers_go_on_whichever_language_each_meeting_uses(tmp_path):
    meetings = Meetings(tmp_path)
    waiver = "[[waiver]]\ncheck = 'cover'\nselect = 'Name=B2'\nreason = 'Покрытие'\nby = 'ГИП'\nutilisation = 6"

    def meet(language, *covers):
        record = meetings.review(site(*covers), project=PROJECT + waiver, only=["cover"], language=language)
        (topic,) = meetings.topics()
        return record, topic

    _, first = meet("en", THIN, THIN)
    meetings.edit(comment="Исправим к пятнице")
    record, second = meet("ru", THIN, THIN)
    assert [(r.topic_state, r.waived) for r in record.results] == [("open", False), ("open", True)]
    # Our own English is not mistaken for somebody's edit, which would be kept.
    assert second.title.startswith("Защитный слой") and second.comments == ["Исправим к пятнице"]
    record, third = meet("ru", GOOD, THIN)
    assert not record.failed() and "Устранено: B1" in third.comments[-1]
    folder = meetings.bcf.parent
    texts = [text for texts in output_texts(folder).values() for text in texts]
    assert english_in(texts, f"{names_in(folder)} site") == {}
    record, fourth = meet("en", THIN, THIN)
    assert [result.topic_state for result in record.results] == ["reopened", "open"]
    assert fourth.title == first.title and first.guid == second.guid == third.guid == fourth.guid


@pytest.mark.parametrize("system_fonts", [lettering._SYSTEM_FONTS, ()], ids=["this machine", "no fonts"])
def test_each_cyrillic_letter_of_a_snapshot_is_a_glyph_of_its_own(monkeypatch, system_fonts):
    monkeypatch.setattr(lettering, "_SYSTEM_FONTS", system_fonts)
    monkeypatch.setattr(lettering, "_font", lettering._font.__wrapped__)
    writer = lettering.Lettering(15)

    def picture(letter):
        image = Image.new("RGB", (30, 30))
        writer.write(ImageDraw.Draw(image), 4, 2, letter, (255, 255, 255))
        return image.tobytes()

    # A font draws all the letters that it lacks alike: as it does the unassigned U+0378.
    letters = RUSSIAN + RUSSIAN.upper() + KAZAKH + "«»Ø²≤" + "? \u0378"
    assert len(set(map(picture, letters))) == len(letters)
