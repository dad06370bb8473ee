"""From a path to the STEP bytes, and from those to a text that the parser reads without loss."""

from __future__ import annotations

import codecs
import io
import re
import zipfile
import zlib
from pathlib import Path

from ...checks.errors import ReviewError
from ...checks.text import Text

_STRING_OR_COMMENT = re.compile(r"'[^']*'|/\*.*?\*/", re.DOTALL)
_GAP = rb"(?:\s|/\*.*?\*/)*+"
_START = re.compile(rb"(?:\xef\xbb\xbf)?" + _GAP + rb"ISO-10303-21\s*;", re.DOTALL)
_END = re.compile(rb"END-ISO-10303-21\s*;?(?:[\s\x00\x1a]|/\*.*?\*/)*+", re.DOTALL)
_SCHEMA = re.compile(r"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)'[^)]*", re.IGNORECASE)
# The schemas that ifcopenshell holds, and the headers that each can stand for.
_READ_AS = {
    "IFC4X3_ADD2": re.compile(r"IFC4X[34].*"),
    "IFC4": re.compile(r"IFC4(X[012])?(_.*)?|IFC2X4.*"),
    "IFC2X3": re.compile(r"IFC2X[23]?(_.*)?"),
}


def step_bytes(path: Path) -> bytes:
    """The file's bytes, or those of the IFC file in a zip."""
    name = str(path)
    try:
        if path.is_dir():
            raise ReviewError(Text("{file} is a folder, not an IFC file.", file=name))
        if path.exists() and not path.is_file():
            raise ReviewError(Text("{file} is not a regular file.", file=name))
        data = path.read_bytes()
    except FileNotFoundError:
        raise ReviewError(Text("{file} does not exist.", file=name)) from None
    except OSError as error:
        raise ReviewError(Text("{file} cannot be read: {why}.", file=name, why=error.strerror or str(error))) from None
    if data.startswith(b"PK") or (data and path.suffix.lower() in (".ifczip", ".zip") and not _START.match(data)):
        data = _unzipped(data, name)
    _require_whole_step(data, name)
    return data


def _unzipped(data: bytes, name: str) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [entry for entry in archive.namelist() if not entry.startswith("__MACOSX/")]
            models = [entry for entry in names if entry.lower().endswith(".ifc")]
            models = models or [entry for entry in names if entry.lower().endswith(".ifcxml")]
            if not models:
                raise ReviewError(Text("{file} is a zip archive with no IFC file in it.", file=name))
            if len(models) > 1:
                raise ReviewError(Text("{file} holds several IFC files; unpack it and name each one.", file=name))
            return archive.read(models[0])
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError):
        raise ReviewError(Text("{file} is a damaged, cut-off or encrypted zip archive.", file=name)) from None


def _require_whole_step(data: bytes, name: str) -> None:
    if not data.removeprefix(codecs.BOM_UTF8).strip():
        raise ReviewError(Text("{file} is empty.", file=name))
    if not _START.match(data):
        head = data[:2000].lower()
        if b"<" in head[:10] and (b"ifcxml" in head or b"iso_10303_28" in head):
            raise ReviewError(Text("{file} is ifcXML, which is not read; export it as .ifc.", file=name))
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            raise ReviewError(Text("{file} is UTF-16 text, which IFC does not allow; save it as UTF-8.", file=name))
        if head.startswith(b"version https://git-lfs"):
            raise ReviewError(Text("{file} is a Git LFS pointer, not the IFC file itself.", file=name))
        raise ReviewError(Text("{file} is not an IFC file: it does not begin with ISO-10303-21.", file=name))
    end = data.rfind(b"END-ISO-10303-21")
    if end < 0 or not _END.fullmatch(data, end):
        raise ReviewError(Text("{file} is cut off: it does not end with END-ISO-10303-21.", file=name))


def parser_text(data: bytes, name: str) -> tuple[str, str]:
    """Plain ASCII without comments, under a header that the parser accepts; and the schema as the file names it."""
    text = _decoded(data.removeprefix(codecs.BOM_UTF8))
    if "/*" in text:
        # Most files have comments in the header alone.
        body = text.find("DATA;")
        end = body if max(text.rfind("/*"), text.rfind("*/")) < body else len(text)
        text = _STRING_OR_COMMENT.sub(lambda found: found[0] if found[0][0] == "'" else " ", text[:end]) + text[end:]
    if not text.isascii():
        # The parser drops letters that are not escaped.
        text = re.sub(r"[^\x00-\x7f]+", _escaped, text)
    header = _SCHEMA.search(text)
    if header is None:
        raise ReviewError(Text("{file} names no schema in its header.", file=name))
    schema = header[2].strip()
    read_as = next((known for known, headers in _READ_AS.items() if headers.fullmatch(schema.upper())), None)
    if read_as is None:
        raise ReviewError(
            Text("{file} has the schema “{schema}”; IFC2X3, IFC4 and IFC4X3 are read.", file=name, schema=schema)
        )
    return f"{text[: header.start()].lstrip()}FILE_SCHEMA(('{read_as}'{text[header.end() :]}", schema


def _decoded(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Russian words are runs of high bytes; Western accents stand alone between plain letters.
        runs = re.findall(rb"[\xc0-\xff]+", data)
        cyrillic = 2 * sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs))
        return data.decode("cp1251" if cyrillic else "cp1252", errors="replace")


def _escaped(letters: re.Match[str]) -> str:
    if max(letters[0]) > "\uffff":
        return f"\\X4\\{letters[0].encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{letters[0].encode('utf-16-be').hex().upper()}\\X0\\"
