"""The information that the checks need, as an IDS 1.0 made from the packs.

IDS has no “or”, and cannot select an element by what it lacks. But a facet with several names holds only if all
that it finds have the value asked for. So “this set has numbers, and no class among them” selects the elements whose
sets lack a class, and of those the material is required to name it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from gettext import NullTranslations
from importlib.metadata import version
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..checks.text import Joined, Text
from ..rules.keys import Key, choices_of
from ..rules.pack import Expectation, Pack
from ..rules.packs import vocabulary
from ..rules.vocabulary import SHARED_KEYS, STEEL
from .ids_patterns import OF_CONCRETE, SPELLINGS, Spelling, any_case, with_word, without
from .manual import describe_key
from .terminal import printable

INPUT, STANDARD = "Ifcrete_Input", "Pset_ConcreteElementGeneral"
_NAMESPACES = {
    "xmlns": "http://standards.buildingsmart.org/IDS",
    "xmlns:xs": "http://www.w3.org/2001/XMLSchema",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": "http://standards.buildingsmart.org/IDS http://standards.buildingsmart.org/IDS/1.0/ids.xsd",
}
_MEMBERS = ("IfcSlab", "IfcBeam", "IfcColumn", "IfcWall", "IfcFooting", "IfcPile")
_OTHER_BODIES = (
    *("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight", "IfcMember", "IfcPlate"),
    *("IfcBuildingElementPart", "IfcBuildingElementProxy"),
)
_BARS = ("IfcReinforcingBar", "IfcReinforcingMesh")
# Sets that most exporters write, and names of their properties that occur in neither of the two above.
_USUAL_SETS = ("Qto_.*|BaseQuantities", "Pset_.*Common")
_USUAL_PROPERTIES = "([BG-KM-QT-Z]|Reference|Status|Span|Slope|Length|LoadBearing|Depth|Count|Cross|Extend)[A-Za-z]*"
# A facet needs one attribute that has a value, and GlobalId always has.
_NAMES = "GlobalId|Name|ObjectType|Tag|Description|SteelGrade"
_FACET_ORDER = ("entity", "attribute", "property", "material")


def ids_document(packs: Sequence[Pack], language: NullTranslations) -> bytes:
    writer, keys = _Writer(language), vocabulary(packs)
    for spelling in SPELLINGS:
        writer.spelt_key(spelling, keys)
    writer.materials()
    for pack in packs:
        for expectation in pack.expectations:
            writer.expected(expectation)
    readers = {name: [r.id for pack in packs for r in pack.rules if key in r.needs] for name, key in keys.items()}
    writer.optional_keys(Text("Input keys"), SHARED_KEYS, readers)
    listed = set(SHARED_KEYS)
    for pack in packs:
        writer.optional_keys(pack.title, [key for key in keys.values() if key in {*pack.keys} - listed], readers)
        listed.update(pack.keys)
    indent(writer.root)
    return tostring(writer.root, encoding="utf-8", xml_declaration=True) + b"\n"


class _Writer:
    def __init__(self, language: NullTranslations) -> None:
        self._language = language
        self.root = Element("ids", _NAMESPACES)
        info = SubElement(self.root, "info")
        SubElement(info, "title").text = self._said(Text("What Ifcrete's checks need of a model"))
        SubElement(info, "version").text = version("ifcrete")
        SubElement(info, "description").text = self._said(Text("A project file may give these inputs instead."))
        self._specifications = SubElement(self.root, "specifications")

    def spelt_key(self, spelling: Spelling, keys: Mapping[str, Key[Any]]) -> None:
        """A key that a material, a standard property or Ifcrete_Input may give; a specification per way to lack it."""
        key, own = spelling.key, "|".join((any_case(spelling.key.name), *spelling.properties))
        how = Text(
            "State it in the material's name, or as {properties}.",
            properties=[*([] if key is STEEL else [f"{STANDARD}.{spelling.properties[0]}"]), f"{INPUT}.{key.name}"],
        )

        def specify(applicability: Iterable[Element], requirement: Element) -> None:
            if key is STEEL:
                elements = [_entity(_BARS)]
            else:
                elements = [_entity((*_MEMBERS, *_OTHER_BODIES)), _with_body(), _material(OF_CONCRETE)]
            elements += [*_unnamed(spelling), *applicability]
            self._specify(_title(key.name, key.meaning), elements, [requirement], Joined(self._about(key), how))

        either = f"{INPUT}|{STANDARD}"
        silent = [_material(without(*code, plain_words=False)) for code in spelling.in_material]
        specify(silent, _property("|".join((either, *_USUAL_SETS)), ".+"))
        for usual in _USUAL_SETS:
            specify([_property(f"{either}|{usual}", _USUAL_PROPERTIES)], _material(spelling.stated))
        others = [other for other in SPELLINGS if other is not spelling]
        worded = [name for name, other in keys.items() if choices_of(other)]
        worded += [name for other in others for name in (other.key.name, *other.properties)]
        words = "|".join((own, *worded, "StructuralClass|ConstructionMethod|CastingMethod"))
        other_values = "|".join((*(other.stated for other in others), "[^0-9]+|S[1-6]"))
        numbered = (name for name, other in keys.items() if not other.example.startswith('"'))
        numbers = "|".join((own, *numbered, "ConcreteCover.*"))
        ways = [[(either, True)], [(either, False)]]
        if key is not STEEL:
            ways += [[(INPUT, True), (STANDARD, False)], [(INPUT, False), (STANDARD, True)]]
        for way in ways:
            lacking = (
                _property(sets, numbers, _number()) if by_number else _property(sets, words, _pattern(other_values))
                for sets, by_number in way
            )
            specify(lacking, _material(spelling.stated))

    def materials(self) -> None:
        """No facet selects the elements that have no material, so none may be without."""
        why = Text("Give it a material, so that this IDS can tell what it needs.")
        steel = next(spelling for spelling in SPELLINGS if spelling.key is STEEL)
        self._specify(Text("Members have a material"), [_entity(_MEMBERS), _with_body()], [Element("material")], why)
        title = Text("Bars have a material, or name their steel")
        self._specify(title, [_entity(_BARS), *_unnamed(steel)], [Element("material")], why)

    def expected(self, wanted: Expectation) -> None:
        elements = [_entity(wanted.classes)]
        if wanted.named:
            elements.append(_attribute("Name", with_word(wanted.named)))
        if wanted.material:
            elements.append(_material(with_word(wanted.material)))
        if wanted.having:
            elements.append(_property(INPUT, wanted.having.name))
        names = [key.name for key in wanted.keys]
        how = Text("State one of {keys} in {set}.", keys=names, set=INPUT)
        about = Joined(self._about(wanted.keys[0]), how)
        self._specify(_title(names[0], wanted.keys[0].meaning), elements, [_property(INPUT, "|".join(names))], about)

    def optional_keys(self, title: Text, keys: Sequence[Key[Any]], readers: Mapping[str, Sequence[str]]) -> None:
        """Lists each key with its use, and refuses a word that it does not take."""
        facets, spelt = [], {spelling.key: spelling.stated for spelling in SPELLINGS}
        for key in keys:
            choices = [str(choice) for choice in choices_of(key)]
            # A pattern would refuse a choice that is given as a number.
            words = "" if any(map(str.isdigit, choices)) else "|".join(map(any_case, choices))
            facet = _property(INPUT, key.name, _pattern(values) if (values := spelt.get(key, words)) else None)
            use = [Text("Read by: {checks}.", checks=readers[key.name])] if readers.get(key.name) else []
            facet.attrib |= {"cardinality": "optional", "instructions": self._said(Joined(self._about(key), *use))}
            facets.append(facet)
        if facets:
            holders = _property(INPUT, "|".join(key.name for key in keys))
            self._specify(_title(INPUT, title), [holders], facets, Text("Give these where they apply."))

    def _specify(self, name: Text, elements: Sequence[Element], requirements: Sequence[Element], how: Text) -> None:
        attributes = {
            "name": self._said(name),
            "ifcVersion": "IFC2X3 IFC4 IFC4X3_ADD2",
            "instructions": self._said(how),
        }
        specification = SubElement(self._specifications, "specification", attributes)
        applicability = SubElement(specification, "applicability", minOccurs="0", maxOccurs="unbounded")
        applicability.extend(sorted(elements, key=lambda facet: _FACET_ORDER.index(facet.tag)))
        for requirement in requirements:
            requirement.attrib = {"cardinality": "required", "instructions": self._said(how)} | requirement.attrib
        SubElement(specification, "requirements").extend(requirements)

    def _about(self, key: Key[Any]) -> Text:
        return Joined(describe_key(key), Text("Example: {example}.", example=key.example))

    def _said(self, text: Text) -> str:
        return printable(text.render(self._language))


def _title(name: str, meaning: Text) -> Text:
    return Joined(name, meaning, separator=": ")


def _unnamed(spelling: Spelling) -> Iterator[Element]:
    return (_attribute(_NAMES, without(*code) + "|[0-9A-Za-z_$]{22}") for code in spelling.in_attribute)


def _with_body() -> Element:
    return _facet("attribute", name=_names("Representation"))


def _entity(classes: Iterable[str]) -> Element:
    names = "|".join(name.upper() for name in classes)
    return _facet("entity", name=_pattern(f"({names})(STANDARDCASE|ELEMENTEDCASE)?"))


def _attribute(names: str, pattern: str) -> Element:
    return _facet("attribute", name=_names(names), value=_pattern(pattern))


def _property(sets: str, names: str, value: Element | None = None) -> Element:
    return _facet("property", propertySet=_names(sets), baseName=_names(names), value=value)


def _material(pattern: str) -> Element:
    return _facet("material", value=_pattern(pattern))


def _facet(kind: str, **parts: Element | None) -> Element:
    facet = Element(kind)
    for tag, value in parts.items():
        if value is not None:
            SubElement(facet, tag).append(value)
    return facet


def _names(names: str) -> Element:
    if not names.isidentifier():
        return _pattern(names)
    plain = Element("simpleValue")
    plain.text = names
    return plain


def _pattern(pattern: str) -> Element:
    restriction = Element("xs:restriction", base="xs:string")
    SubElement(restriction, "xs:pattern", value=pattern)
    return restriction


def _number() -> Element:
    restriction = Element("xs:restriction", base="xs:double")
    SubElement(restriction, "xs:minInclusive", value="-1e15")
    return restriction
