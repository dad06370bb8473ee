"""Seeded damage to files, and the small model that takes it. IFCRETE_MUTATIONS=20000 runs each test for longer."""

import os
import random
import re

from ifcrete.fixtures.builder import ModelBuilder

_REFERENCE = re.compile(r"(?<=[(,])#\d+")
_REAL = re.compile(r"-?\d+\.\d*(?:E[-+]?\d+)?(?=[,)])")
_VALUE = re.compile(r"'[^']*'|(?<=[(,])[^(),']+(?=[,)])|\([^()']*\)")
_ABSURD = ("1.E308", "-1.E30", "1.E999", "NAN", "INF", "9.E11", "1.E9")
_WRONG = ("$", "*", "()", "''", "'x'", ".T.", ".X.", "-1", "0", "99999999999999999999", "(())", "IFCLABEL('x')", "(1.)")
_ODD = ("\0", "'", '"', "(", ")", ";", ",", "#", "=", "/*", "*/", "\\", "\\X2\\", "\\S\\", "\n", "\r", "{x}", "é", "Б")


def chances(usual):
    """The seed and its generator, for each mutation."""
    return ((seed, random.Random(seed)) for seed in range(int(os.environ.get("IFCRETE_MUTATIONS", usual))))


def site(schema="IFC4", bars="swept"):
    """A beam with sound bars and one group that has 5 mm of cover, and a sound slab with an opening, far from it.

    Returns the builder, and the GlobalIds of the beam, the group and the slab.
    """
    model = ModelBuilder(schema=schema)
    given = {"exposure": "XC1", "cover_mm": 25.0}
    beam = model.box("IfcBeam", "B1", (0, 0, 0), (3000, 300, 500), inputs=given)
    model.bar([(60, 150, 300), (60, 150, 440), (2940, 150, 440)], 12)
    model.bar_shape = bars
    thin = model.bar([(60, 100, 15), (2940, 100, 15)], 20, offsets=[(0, 0, 0), (0, 100, 0)])
    model.bar_shape = "swept"
    slab = model.box("IfcSlab", "S1", (0, 5000, 0), (2000, 7000, 200), inputs=given)
    model.opening(slab, (900, 5900, -10), (1100, 6100, 210))
    model.bar([(50, 5200, 50), (1950, 5200, 50)], 12)
    return model, beam, thin, slab


def damaged_step(text, chance):
    """One fault that no sound file has, so that the result cannot be another, valid design."""
    lines = text.split("\n")
    entities = {line.partition("=")[0]: n for n, line in enumerate(lines) if re.match(r"#\d+=\w", line)}
    while True:
        number = chance.choice(list(entities))
        line, other = lines[entities[number]], chance.choice(list(entities))
        unlike = _class_of(lines[entities[other]])
        match chance.randrange(9):
            case 0:
                changed = ""
            case 1:
                changed = _swapped(line, _REFERENCE, lambda _, own=number: chance.choice(("#999999", own)), chance)
            case 2:
                changed = _swapped(
                    line,
                    _REFERENCE,
                    lambda old, o=other, u=unlike: old if _class_of(lines[entities[old]]) == u else o,
                    chance,
                )
            case 3:
                changed = _swapped(line, _REAL, lambda _: chance.choice(_ABSURD), chance)
            case 4 | 5:
                changed = _swapped(line, _VALUE, lambda _: chance.choice(_WRONG), chance)
            case 6:
                changed = line.replace(_class_of(line), chance.choice((unlike, "IFCUNKNOWN")), 1)
            case 7:
                changed = f"{line}\n{other}={line.partition('=')[2]}"
            case _:
                at = chance.randrange(len(line))
                changed = line[:at] + chance.choice((chance.choice(_ODD) + line[at:], ""))
        if changed != line:
            lines[entities[number]] = changed
            return "\n".join(lines)


def _class_of(line):
    return re.search(r"=(\w+)", line)[1]


def _swapped(line, pattern, new, chance):
    if not (places := list(pattern.finditer(line))):
        return line
    place = chance.choice(places)
    return line[: place.start()] + new(place[0]) + line[place.end() :]


def garbled(text, chance, words=()):
    """One to three slips of the keyboard or the clipboard."""
    odd = (*_ODD, *_ABSURD, *words, "[", "]", "{", "}", ".", "-", " ", "\t", "\xa0", "²", "٣", "ß", "İ", "9" * 5000)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(text) + 1)
        piece = chance.choice((chance.choice(odd), chance.choice(odd), "", text[chance.randrange(at + 1) : at]))
        text = text[:at] + piece + text[at + chance.choice((0, 0, 1, 2, 8)) :]
    return text


def scrambled(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        data[chance.randrange(len(data))] = chance.choice((0, 255, chance.randrange(256)))
    return bytes(data[: chance.choice((len(data),) * 5 + (chance.randrange(len(data)),))])
