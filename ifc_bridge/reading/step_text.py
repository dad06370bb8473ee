"""From a path to the STEP bytes, and from those to a text that the parser reads without loss."""

from __future__ import annotations

import codecs
import io
import re
import zipfile
from pathlib import Path

import numpy as np

from ...checks.errors import ReviewError, system_cause
from ...checks.text import Text
from ..limits import MODEL_SIZE, NESTING, read_within, require_unpackable, stream_within

_STRING_OR_COMMENT = re.compile(r"'[^']*'|/\*.*?(?:\*/|\Z)", re.DOTALL)
_GAP = rb"(?:\s|/\*.*?\*/)*+"
_BLANK = re.compile(rb"(?:\xef\xbb\xbf)?\s*+")
_START = re.compile(rb"(?:\xef\xbb\xbf)?" + _GAP + rb"ISO-10303-21\s*;", re.DOTALL)
_END = re.compile(rb"END-ISO-10303-21\s*;?(?:[\s\x00\x1a]|/\*.*?\*/)*+", re.DOTALL)
_SCHEMA = re.compile(r"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)'[^)]*", re.IGNORECASE)
_NO_BRACKET = bytes(set(range(256)) - set(b"()"))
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
        data = read_within(path, MODEL_SIZE)
    except FileNotFoundError:
        raise ReviewError(Text("{file} does not exist.", file=name)) from None
    except OSError as error:
        raise ReviewError(Text("{file} cannot be read: {why}.", file=name, why=system_cause(error))) from None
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
            require_unpackable(name, len(data), archive.getinfo(models[0]).file_size, MODEL_SIZE)
            with archive.open(models[0]) as model:
                return stream_within(model, name, MODEL_SIZE)
    except (ReviewError, MemoryError):
        raise
    # Each way of packing has errors of its own.
    except Exception:
        raise ReviewError(Text("{file} is a damaged, cut-off or encrypted zip archive.", file=name)) from None


def _require_whole_step(data: bytes, name: str) -> None:
    if _BLANK.fullmatch(data):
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
        if "END-ISO-10303-21" not in text:
            raise ReviewError(Text("{file} has a comment that is never closed.", file=name))
    if not text.isascii():
        # The parser drops letters that are not escaped.
        text = re.sub(r"[^\x00-\x7f]+", _escaped, text)
    # Brackets in names seldom matter, and it takes time to leave them out.
    if _depth(text) > NESTING and _depth(_STRING_OR_COMMENT.sub("", text)) > NESTING:
        raise ReviewError(Text("{file} has brackets nested more than {n} deep.", file=name, n=NESTING))
    header = _SCHEMA.search(text)
    if header is None:
        raise ReviewError(Text("{file} names no schema in its header.", file=name))
    schema = header[2].strip()
    read_as = next((known for known, headers in _READ_AS.items() if headers.fullmatch(schema.upper())), None)
    if read_as is None:
        raise ReviewError(
            Text("{file} has the schema “{schema}”; IFC2X3, IFC4 and IFC4X3 are read.", file=name, schema=schema)
        )
    head = f"{text[: header.start()].lstrip()}FILE_SCHEMA(('{read_as}'"
    return text if head == text[: header.end()] else head + text[header.end() :], schema


def _depth(text: str) -> int:
    """Of the brackets. The parser calls itself for each, until its stack runs over."""
    brackets = np.frombuffer(text.encode().translate(None, _NO_BRACKET), dtype=np.int8)
    depths = np.cumsum(81 - 2 * brackets, dtype=np.int32)
    return int((depths - np.minimum.accumulate(depths)).max(initial=0))


def _decoded(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    # Programs that edit a file mix their encodings, so each text is UTF-8 if it can be.
    texts = set(re.findall(rb"(?<=')[^'\x80-\xff]*+[\x80-\xff][^']*+", data))
    legacy = {text for text in texts if "\ufffd" in text.decode("utf-8", errors="replace")}
    words = b" ".join(legacy)
    # Russian letters stand in runs, or before the figures of a class or mark; accents stand among plain letters.
    # Ø and × stand before figures too.
    russian = sum(map(len, re.findall(rb"(?<![A-Za-z])(?:[\xc0-\xff]{2,}|[\xc0-\xd6\xd9-\xdf](?=-? ?\d))", words)))
    page = "cp1251" if 2 * russian > len(re.findall(rb"[\xc0-\xff]", words)) else "cp1252"
    # A short word of a code page may be UTF-8 by chance.
    if 10 * (len(texts) - len(legacy)) < len(legacy):
        return data.decode(page, errors="replace")
    pieces = data.split(b"'")
    return "'".join(piece.decode(page if piece in legacy else "utf-8", errors="replace") for piece in pieces)


def _escaped(letters: re.Match[str]) -> str:
    if max(letters[0]) > "\uffff":
        return f"\\X4\\{letters[0].encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{letters[0].encode('utf-16-be').hex().upper()}\\X0\\"
