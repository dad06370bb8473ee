"""Faults in a file that the parser passes over, and that would leave a wrong shape which looks right."""

from __future__ import annotations

import re
from collections.abc import Iterable

# Beyond every usable number, so that what holds it is unread.
_ABSURD = "1.E300"
# As C, Java, .NET and Python print them, and what is too large for a double.
_NOT_FINITE = (
    r"'[^']*+'|(?<=[(,])\s*+[-+]?"
    r"(\d\.#(?:Q?S?NAN|IND|INF)\d*|NAN(?:\(\w+\))?\.?|INF(?:INITY)?\.?|\d++\.?\d*+E\+?0*(?:30[89]|3[1-9]\d|[4-9]\d\d|[1-9]\d{3,}))"
    r"(?=\s*[,)])"
)
_DANGLING = r"reference #\d+ used by instance #(\d+)"
_OVERWRITTEN = r"Overwriting instance with name #(\d+)"
_NUMBERS = r"#(\d+)\s*=\s*IFC(?:CARTESIANPOINT(?:LIST[23]D)?|DIRECTION)\s*\(\s*(\([^;]*)"


def finite(text: str) -> str:
    """The parser leaves such a number out, so that the next takes its place, or it gives up on the file."""
    return re.sub(_NOT_FINITE, lambda found: _ABSURD if found[1] else found[0], text, flags=re.IGNORECASE)


def damaged_entities(text: str, log: Iterable[str]) -> frozenset[int]:
    """Those that refer to one that is missing, that stand twice and differ, or have a coordinate that is no number."""
    complaints = "\n".join(log)
    numbers = set(map(int, re.findall(_DANGLING, complaints)))
    if twice := set(re.findall(_OVERWRITTEN, complaints)):
        first: dict[str, str] = {}
        for number, statement in re.findall(r"#(\d+)\s*=\s*([^;]*)", text):
            if number in twice and first.setdefault(number, statement) != statement:
                numbers.add(int(number))
    if re.search("ggregate|not found in schema", complaints):
        for number, rest in re.findall(_NUMBERS, text, flags=re.IGNORECASE):
            if not re.fullmatch(r"[-+\d.eE,()\s]*\)\s*(,\s*(\$|\(\s*'.*))?\s*\)\s*", rest, flags=re.DOTALL):
                numbers.add(int(number))
    return frozenset(numbers)
