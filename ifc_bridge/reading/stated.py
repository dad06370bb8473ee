"""Input keys, from what a model says in standard and exporters' properties, materials and names."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache

from ...checks.concrete.spelling import find_concrete, find_exposure, find_steel
from ...checks.errors import BadValue
from ...checks.text import Text
from ..structure import Remark, Statement
from .relations import Property
from .substances import Says, folded, material_says, words
from .units import Units

Stated = dict[str, Statement]

INPUT_SET = "ifcrete_input"
PRECAST_SETS = "Pset_PrecastConcrete"
_ELEMENT_NUMBER = re.compile(r"(?:^|:)\d{5,}(?:: ?\d+)?$")
# The names of properties, folded and without separators. Those under `material` may hold a class of any kind.
_PROPERTY_NAMES = {
    "concrete": words(
        "strengthclass concrete(?:strength)?(?:class|grade|quality) beton(?:kwaliteit|klasse|güte|qualität|sorte)",
        "(?:beton)?(?:druck)?festigkeitsklasse sterkteklasse classed[eou](?:concreto|béton|betão|résistance)",
        "classe(?:diresistenza|calcestruzzo) tipodehormigón klasabetonu lujuusluokka hållfasthetsklass",
        "(?:класс|марка)бетона(?:попрочности)? класспрочности (?:混凝土)?强度等级",
    ),
    "steel": words(
        "reinforcementstrengthclass (?:steel|rebar|reinforcement)grade stahl(?:güte|sorte) staalkwaliteit",
        "класс(?:арматуры|стали) маркастали",
    ),
    "exposure": words(
        "exposure(?:class(?:es)?)? environmentalclass expositionsklassen? milieuklassen? classed?exposition",
        "clasedeexposición classediesposizione klasaekspozycji rasitusluokka exponeringsklass",
        "класс(?:среды|экспозиции)",
    ),
    "cover_mm": words(
        "concretecover(?:atlinks)? nominalcover cnom cover betondeckung (?:beton)?dekking enrobage cobrimento",
        "recubrimiento copriferro otulina защитныйслой(?:бетона)? 保护层厚度",
    ),
    "main_cover": words("concretecoveratmainbars"),
    "aggregate_mm": words("max(?:imum)?aggregatesize aggregatesize größtkorn dmax крупностьзаполнителя"),
    "structural_class": words("structuralclass"),
    "precast": words("constructionmethod castingmethod castunittype"),
    "compressive": words("compressivestrength"),
    "yield": words("yieldstress"),
    "diameter": words(
        "(?:nominal|bar|rebar)?(?:diameter|size) (?:stab|nenn)?durchmesser diam[eè]tr[eo] bitola",
        "диаметр(?:стержня|арматуры)?",
    ),
    "existing": words("status"),
    "of_wall": words("firerating loadbearing"),
    "mortar": words(
        "(?:injection)?mortar(?:type|name)? adhesive (?:injektions|verbund)?mörtel (?:инъекционныи|клеевои)состав клеи"
    ),
    "product": words("manufacturer modelreference modellabel articlenumber"),
    "material": words("grade quality kwaliteit (?:structural)?material(?:name)? materiaal matériau материал"),
}
_FINDERS: dict[str, Callable[[str], object]] = {
    "concrete": find_concrete,
    "steel": find_steel,
    "exposure": find_exposure,
}
_PRECAST = words("pre~cast prefab préfab fertigteil pré~moldad сборн 预制")
_IN_SITU = words("in~situ cast~in~place ortbeton in~loco монолит 现浇")
_NO_VALUE = words(r"[^a-z0-9а-я]* 0 n/?a none unset undefined not~(?:defined|known) unknown default нет")
_PLAUSIBLE_MM = {"cover_mm": (10.0, 150.0), "aggregate_mm": (4.0, 63.0)}
# “s400” and “a 300” after a bar's size are its spacing, not its steel.
_SPACING = re.compile(r"\b(?:[sa] ?|[SA] )\d{3}\b")
_LENGTH_TEXT = re.compile(r"(\d+(?:[.,]\d+)?) ?(mm|мм|cm|см)?")


@cache
def key_of(property_name: str) -> str | None:
    plain = re.sub(r"[\W_]+|\(mm\)", "", folded(property_name))
    return next((key for key, names in _PROPERTY_NAMES.items() if names.fullmatch(plain)), None)


@lru_cache(maxsize=16384)
def is_wanted(set_name: str, name: str) -> bool:
    return key_of(name) is not None or set_name.lower() == INPUT_SET or set_name.startswith(PRECAST_SETS)


def says_nothing(text: str) -> bool:
    return bool(_NO_VALUE.fullmatch(folded(text)))


def without_id(name: str) -> str:
    """Revit ends a name with the element's number; without it, like bars have one name."""
    return _ELEMENT_NUMBER.sub("", name) if name[-5:].isdigit() or ":" in name else name


def origin_of(found: Property, holder: Text | None = None) -> Text:
    name = f"{found.set_name}.{found.name}" if found.set_name else found.name
    if holder is None:
        return Text("property {name}", name=name)
    return Text("property {name} of {holder}", name=name, holder=holder)


class StatedReader:
    """Reads for one file. What is not understood is collected in `complaints`, which the caller empties."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self.complaints: list[Text] = []

    def inputs(self, properties: Iterable[Property], holder: Text | None = None) -> Stated:
        inputs = {}
        for found in properties:
            if found.set_name.lower() == INPUT_SET:
                value = found.value
                if isinstance(value, int | float) and not isinstance(value, bool):
                    value = self._units.for_key(found.name, value, found.measure, found.unit)
                # A measure that cannot be converted must not pass for a number in the key's unit.
                shown = f"{found.value} ({found.measure})"
                inputs[found.name] = Statement(shown if value is None else value, origin_of(found, holder))
        return inputs

    def from_properties(self, properties: Iterable[Property], holder: Text | None, *, has_links: bool) -> Stated:
        """Specific properties win over general ones, and those of standard sets over exporters' own."""
        keyed = [(key_of(found.name) or "", found) for found in properties if found.set_name.lower() != INPUT_SET]
        keyed = [pair for pair in keyed if pair[0] not in ("", "diameter", "product", "mortar")]
        stated: Stated = {}
        for key, found in sorted(keyed, key=_precedence):
            if key == "main_cover":
                # Where there are links, they lie outside this cover.
                key = None if has_links else "cover_mm"
            if key is not None:
                stated.update(self._property(key, found, origin_of(found, holder)))
        return stated

    def from_material(self, name: str, origin: Text) -> Stated:
        says = material_says(name)
        keys = ("steel",) if says is Says.OTHER else _FINDERS
        stated = {key: Statement(name, origin) for key in keys if self._finds(key, name, origin, expected=False)}
        if says is Says.CONCRETE and _PRECAST.search(folded(name)):
            stated["precast"] = Statement(True, origin)
        return stated

    def from_names(self, names: Iterable[str], *, of_bar: bool) -> Stated:
        """B25 and C30 in an element's name are marks, so there a class counts only when written in full."""
        for name in map(without_id, names):
            try:
                found = find_steel(_SPACING.sub("", name)) if of_bar else find_concrete(name, in_full=True)
            except BadValue:
                continue
            if found is not None and of_bar:
                return {"steel": Statement(found.name, Text("the name “{name}”", name=name))}
            if found is not None:
                stated = {"concrete": Statement(found.name, Text("the name “{name}”", name=name))}
                if self._finds("exposure", name, stated["concrete"].origin, expected=False):
                    stated["exposure"] = Statement(name, stated["concrete"].origin)
                return stated
        return {}

    def _property(self, key: str, found: Property, origin: Text) -> Iterator[tuple[str, Statement]]:
        value = found.value
        text = f"{value:g}" if isinstance(value, float) else str(value)
        if key == "of_wall":
            yield from _of_wall(found, text, origin) if found.set_name == "Pset_WallCommon" else ()
            return
        if isinstance(value, bool) or says_nothing(text):
            return
        if key == "material":
            yield from self.from_material(text, origin).items()
        elif key in _FINDERS:
            if self._finds(key, text, origin, expected=True):
                yield key, Statement(text, origin)
        elif key in _PLAUSIBLE_MM:
            if statement := self._length(key, found, origin):
                yield key, statement
        elif key == "existing":
            if text.upper() in ("EXISTING", "NEW"):
                yield key, Statement(text.upper() == "EXISTING", origin)
        elif key == "structural_class":
            if re.fullmatch("S[1-6]", text.upper()):
                yield key, Statement(text.upper(), origin)
        elif key == "precast":
            if _PRECAST.search(folded(text)) or _IN_SITU.search(folded(text)):
                yield key, Statement(not _IN_SITU.search(folded(text)), origin)
        elif not isinstance(value, str):
            strength = self._units.for_key("_MPa", value, found.measure, found.unit) or 0
            if key == "compressive" and 12 <= strength < 100:
                yield "concrete", Statement(f"fck {int(strength + 0.01)}", origin)
            elif key == "yield" and round(strength) in (240, 400, 500, 600):
                yield "steel", Statement(f"S{round(strength)}", origin)

    def _finds(self, key: str, text: str, origin: Text, *, expected: bool) -> bool:
        try:
            if _FINDERS[key](text) is not None:
                return True
            if expected and not (key != "exposure" and material_says(text) is Says.OTHER):
                self._not_understood(key, text, origin)
        except BadValue as error:
            self.complaints.append(
                Text("{key} is not taken from {origin}: {why}.", key=key, origin=origin, why=error.text)
            )
        return False

    def _length(self, key: str, found: Property, origin: Text) -> Statement | None:
        least, most = _PLAUSIBLE_MM[key]
        value = found.value
        if isinstance(value, str):
            written = _LENGTH_TEXT.fullmatch(value.lower())
            if written is None:
                if re.search(r"\d", value):
                    self._not_understood(key, value, origin)
                return None
            value = float(written[1].replace(",", "."))
            converted = value * (10 if written[2] in ("cm", "см") else 1 if written[2] else self._units.millimetres)
        else:
            measure = found.measure if "Length" in found.measure else "IfcLengthMeasure"
            converted = self._units.for_key(key, value, measure, found.unit) or 0
        if least <= converted <= most:
            return Statement(round(converted, 6), origin)
        if least <= value <= most:
            return Statement(value, Text("{origin}, read as millimetres", origin=origin))
        self._not_understood(key, f"{value:g}", origin)
        return None

    def _not_understood(self, key: str, text: str, origin: Text) -> None:
        message = Text(
            "“{text}” ({origin}) is not understood as {key} and is not used.", text=text, origin=origin, key=key
        )
        self.complaints.append(message)


def _of_wall(found: Property, text: str, origin: Text) -> Iterator[tuple[str, Statement]]:
    """Exporters write LoadBearing as false where nobody set it, so only true says anything."""
    if found.value is True and found.name == "LoadBearing":
        yield "load_bearing", Statement(True, origin)
    elif rating := re.fullmatch(
        r"([RF]?)([EЕ]?)I?(?:-?M)?[ -]?(\d{2,3})(?: ?(?:min|мин)\w*\.?|-?M)?", text.strip().upper(), re.IGNORECASE
    ):
        yield "fire_rating_min", Statement(int(rating[3]), origin)
        if rating[1] == "R" or (rating[2] and not rating[1]):
            yield "load_bearing", Statement(rating[1] == "R", origin)
    elif hours := re.fullmatch(r"(\d(?:[.,]\d+)?)[ -]?(?:h|hrs?|hours?|ч|час\w*)\.?", text.strip(), re.IGNORECASE):
        yield "fire_rating_min", Statement(round(60 * float(hours[1].replace(",", "."))), origin)


def _precedence(keyed: tuple[str, Property]) -> tuple[bool, bool, bool]:
    key, found = keyed
    general = key in ("material", "compressive", "yield", "main_cover")
    return not general, found.set_name.startswith("Pset_"), found.name in ("ConcreteCover", "LoadBearing")


def conflict(lower: Stated, higher: Stated) -> Text | None:
    """Says so where a property overrules the concrete class of the material."""
    if "concrete" not in lower or "concrete" not in higher:
        return None
    overruled, used = lower["concrete"], higher["concrete"]
    first, second = find_concrete(str(overruled.value)), find_concrete(str(used.value))
    if first is None or second is None or first == second:
        return None
    return Text(
        "The model gives two concrete classes: {used} ({origin}) is used, not {other} ({other_origin}).",
        used=second.name,
        origin=used.origin,
        other=first.name,
        other_origin=overruled.origin,
    )


class Complaints:
    """Like remarks, grouped over the elements that they concern."""

    def __init__(self) -> None:
        self._elements: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._messages: dict[str, Text] = {}

    def add(self, code: str, message: Text, element_id: str) -> None:
        rendered = message.render()
        self._messages.setdefault(rendered, message)
        self._elements[code, rendered].append(element_id)

    @property
    def remarks(self) -> list[Remark]:
        return [
            Remark(code, self._messages[rendered], tuple(dict.fromkeys(elements)))
            for (code, rendered), elements in self._elements.items()
        ]
