"""Edits a STEP file as text, so that all that is not touched stays byte for byte."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

# `\S\` takes the next character as it is, even an apostrophe.
_STRING_OR_COMMENT = re.compile(rb"'[^'\\]*(?:(?:\\\\|\\S\\'(?![',)])|\\)[^'\\]*)*'|/\*.*?(?:\*/|\Z)", re.DOTALL)
_STATEMENT = re.compile(rb"#(\d+)\s*=[^;]*;")
_NUMBER = re.compile(rb"#(\d+)")
_PLAIN_END = re.compile(rb"ENDSEC;\s*END-ISO-10303-21;\s*\Z")
_LINE_END = re.compile(rb"\r\n|\n|\r")


def step_string(text: str) -> str:
    """A string literal in plain ASCII, as ISO 10303-21 encodes it."""
    plain = text if text.isprintable() else re.sub(r"[\x00-\x1f\x7f]+", " ", text)
    plain = plain.replace("\\", "\\\\").replace("'", "''")
    # A range of 65,000 letters takes the regex compiler 10 ms, and its complement none.
    plain = plain if plain.isascii() else re.sub(r"[^\x00-\x7f]+", _escaped, plain)
    return f"'{plain}'"


def _escaped(run: re.Match[str]) -> str:
    parts = []
    for wide, letters in groupby(run[0], lambda letter: letter > "\uffff"):
        directive, encoding = ("X4", "utf-32-be") if wide else ("X2", "utf-16-be")
        parts.append(f"\\{directive}\\{''.join(letters).encode(encoding, errors='replace').hex().upper()}\\X0\\")
    return "".join(parts)


@dataclass(frozen=True)
class StepText:
    # As in the file, whatever its code page.
    text: bytes

    @cached_property
    def bare(self) -> bytes:
        """The text with its strings and comments filled in by `_`, so that a search finds only syntax."""
        bare = _STRING_OR_COMMENT.sub(lambda found: (b" " if found[0][:1] == b"/" else b"_") * len(found[0]), self.text)
        # A stray apostrophe turns strings and syntax inside out; the text itself is then the better guide.
        return self.text if b"'" in bare[: bare.rfind(b"ENDSEC")] or b"END-ISO-10303-21" not in bare else bare

    @property
    def line_end(self) -> str:
        first = _LINE_END.search(self.text)
        return first[0].decode() if first else "\n"

    def highest_number(self) -> int:
        """Counts entities that a parser would drop, and references to entities that are missing."""
        # Filling in the strings is slow, and matters only where one of them might hold the highest number.
        highest = _highest_number(self.text)
        defined = self.text.rfind(b"\n#%d=" % highest) >= 0
        return highest if defined else _highest_number(self.bare)

    def without(self, numbers: Collection[int], referrers: Collection[int]) -> StepText:
        """Drops the properties, sets and their relations `numbers`, and their mention in the lists of `referrers`."""
        if not numbers:
            return self
        edits: list[tuple[int, int, bytes]] = []
        for statement in _STATEMENT.finditer(self.bare):
            start, end = statement.span()
            # A damaged file may give the same number to something else too.
            if int(statement[1]) in numbers and b"PROPERT" in statement[0].partition(b"(")[0].upper():
                line_end = _LINE_END.match(self.text, end)
                edits.append((start, line_end.end() if line_end and self.text[start - 1] in b"\r\n" else end, b""))
            elif int(statement[1]) in referrers:
                for listed in re.finditer(rb"\(\s*#[#\d,\s]*\)", statement[0]):
                    members = _NUMBER.findall(listed[0])
                    kept = [b"#" + member for member in members if int(member) not in numbers]
                    if len(kept) < len(members):
                        shorter = b"(%s)" % b",".join(kept) if kept else b"$"
                        edits.append((start + listed.start(), start + listed.end(), shorter))
        return StepText(_edited(self.text, edits))

    def appended(self, lines: bytes | bytearray) -> tuple[int, bytes]:
        """With whole new lines at the end of the last data section: how many bytes stay, and what follows them."""
        plain_end = _PLAIN_END.search(self.text, max(len(self.text) - 200, 0))
        end = plain_end.start() if plain_end else self.bare.rindex(b"ENDSEC")
        while end and self.text[end - 1] in b" \t":
            end -= 1
        gap = self.line_end.encode() if lines and not self.text.endswith((b"\r", b"\n"), 0, end) else b""
        return end, b"".join((gap, lines, self.text[end:]))


def _highest_number(text: bytes) -> int:
    # The last number is seldom far from the highest, so only those that begin as high are looked at.
    last = _NUMBER.match(text, max(text.rfind(b"\n#") + 1, 0))
    digits = str(int(last[1])) if last else "0"
    rivals = re.findall(rf"#0*([{digits[0]}-9]\d{{{len(digits) - 1},}}|\d{{{len(digits) + 1},}})".encode(), text)
    return max(map(int, rivals), default=0)


def _edited(text: bytes, edits: Iterable[tuple[int, int, bytes]]) -> bytes:
    whole, pieces, done = memoryview(text), [], 0
    for start, end, replacement in edits:
        pieces += [whole[done:start], replacement]
        done = end
    return b"".join([*pieces, whole[done:]])
