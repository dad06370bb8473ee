"""Finds the English that is left in the outputs of a review in Russian."""

import json
import re
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

from ifcrete.rules.keys import choices_of
from ifcrete.rules.packs import installed_packs, vocabulary

# What stays in Latin letters: formats, programs, makers, products and the functions and symbols of formulas.
_NAMES = """
    Ifcrete IFC BCF IDS CSV SAF XML JSON TOML UTF ZIP SHA CI Excel Blender Bonsai JavaScript WebGL Shift GlobalId
    EN en kz HALFEN HSD CRET RU SV Hilti HVB Lammi EMH LL FIS EM SB VS DM AM DCD AP DP REI EI XC XD XF XS
    NominalDiameter phi max abs cot cos sin exp ln fck fyk fyd fcd fcm fctm fctd fctk fywd fbd
    Ecm Es pl ds My Mz Vz true false
"""
# Quoted commands, the users' own words and selectors, flags, and names with a digit, an underscore or a dot in them.
_CODE = re.compile(
    r"`[^`]*`|«[^»]*»|\"[^\"]*\"|'[^']*'|\(Ifc.*\)|ifcrete-demo|min\("
    r"|\[+\w+\]+|--[a-z-]+|[A-Za-z$/\\-]*(?:[\d_]|\.[a-z])[!-~]*"
)
# Fields of the record that programs read.
_FOR_PROGRAMS = """
    check status unit kind role substance code state topic_state basis subject_kind id guid topic subject host elements
    at_fault bars_at_fault members dowels missing blocks inputs symbol formula numbers governs condition models
    ifc_class language profile
"""


def english_in(texts, users_words=""):
    """Each Latin word that is no name, key, value of a key or check id, with a text in which it stands."""
    packs = installed_packs()
    keys = vocabulary(packs).values()
    typed = [word for key in keys for word in (key.name, *choices_of(key))]
    typed += ["forces", "loose-bars", "pack-failed", "wide", "narrow"]
    typed += [check for pack in packs for check in (*(rule.id for rule in pack.rules), *pack.blockers)]
    allowed = {*typed, *_NAMES.split(), *re.findall("[A-Za-z]{2,}", users_words)}
    return {
        word: text
        for text in set(texts)
        for term in re.findall("[A-Za-z][A-Za-z-]+", _CODE.sub(" ", text))
        if term not in allowed
        for word in term.split("-")
        if len(word) > 1 and word not in allowed and not word.startswith("Ifc")
    }


def record_texts(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from record_texts([inner for field, inner in value.items() if field not in _FOR_PROGRAMS.split()])
    elif isinstance(value, list):
        for inner in value:
            yield from record_texts(inner)


def xml_texts(archive, *tags):
    """Of a workbook or a BCF."""
    with zipfile.ZipFile(archive) as zipped:
        roots = [ElementTree.fromstring(zipped.read(name)) for name in zipped.namelist() if name[-3:] in ("xml", "bcf")]
    nodes = [node for root in roots for node in root.iter() if node.tag.rpartition("}")[2] in tags]
    return [node.get("name") or node.text or "" for node in nodes]


def page_texts(page):
    """What the page says without its script, and the words that the script may show."""
    texts, parser = [], HTMLParser()
    parser.handle_data = texts.append
    parser.feed(re.sub(r"<(script|style)\b.*?</\1>", "", page, flags=re.DOTALL))
    data = json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])
    words = [re.sub(r"\{\w+\}", "", word) for part in ("words", "systems", "units") for word in data[part].values()]
    return texts + words


def output_texts(folder):
    """By file."""
    return {
        "results.json": list(record_texts(json.loads((folder / "results.json").read_bytes()))),
        "report.html": page_texts((folder / "report.html").read_text(encoding="utf-8")),
        "findings.xlsx": xml_texts(folder / "findings.xlsx", "t", "sheet"),
        "issues.bcf": xml_texts(folder / "issues.bcf", "Title", "Description", "Comment"),
    }


def names_in(folder):
    """What the model calls its elements, storeys and materials, and their GlobalIds."""
    elements = json.loads((folder / "results.json").read_bytes())["elements"]
    return " ".join(str(each.get(field)) for each in elements for field in ("id", "name", "storey", "material"))
