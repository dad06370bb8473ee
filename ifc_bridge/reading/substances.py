"""What a name says that something is made of, in the languages in which models come."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from enum import Enum, auto
from functools import lru_cache

from ...checks.concrete.spelling import find_concrete, find_steel
from ...checks.errors import BadValue

_MIXED = re.compile("[ACEOPXaceopx](?=[а-я]{2})|(?<=[а-я]{2})[aceopx]")
_TO_CYRILLIC = str.maketrans("ACEOPXaceopx", "АСЕОРХасеорх")


class Says(Enum):
    CONCRETE = auto()
    OTHER = auto()
    # Probably not structural concrete; bars inside it prove otherwise.
    DOUBT = auto()


def folded(text: str) -> str:
    """Lower case, without accents, and with underscores as spaces."""
    if not text.isascii():
        # A Russian word is often typed with a Latin look-alike in it.
        text = _MIXED.sub(lambda letter: letter[0].translate(_TO_CYRILLIC), text)
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return text.casefold().replace("_", " ")


def words(*patterns: str) -> re.Pattern[str]:
    """Matches any of the space-separated patterns in a folded text. A `~` stands for an optional separator."""
    alternatives = (folded(word).replace("~", "[ -]?") for pattern in patterns for word in pattern.split())
    return re.compile("|".join(alternatives))


_CONCRETE = words(
    r"concret beton hormig calcestruzz betao \bcls\b żelbet vasbeton σκυρόδεμα бетон \bж/?б\b",
    r"混凝土 砼 コンクリート 콘크리트 خرسان בטון \bbe~tong \brcc?\b \bstb\b \bconc\b",
)
# These win over a word for concrete beside them.
_NOT_STRUCTURAL = words(
    r"aerated autoclav \baac\b cellular celular cellulaire cellenbeton porenbeton gasbeton gazobeton lättbetong ytong",
    r"foam~concrete schuimbeton schaumbeton газобетон пенобетон ячеист полистиролбетон 加气 asphalt asfalt асфальт",
    r"masonry \bcmu\b mauerwerk metselwerk maçonnerie alvenaria mamposter albañiler muratura кладк 砌",
    r"\bbrick betonstein betonsteen concrete~til betonstahl betonstaal betoniteräs",
)
_DOUBTFUL = words(
    r"screed estrich dekvloer \bchape\b contrapiso massetto стяжк blockwork block~wall",
    r"blinding \blean\b magerbeton sauberkeit werkvloer propreté limpieza \bmagro подготовк подбетон 垫层",
)
_METAL = words(
    r"steel stahl staal acier acero \baço\b acciaio \bstal\b \bstål \bocel teräs стал[ьи] металл 钢 鋼 metal metaal",
    r"\biron\b alumin алюмин copper \bzinc \brvs\b \binox \b(?:he[abm]|ipe|ipn|up[en]|unp|[rsc]hs|hss)~\d",
    r"двутавр швеллер",
)
_OTHER = words(
    r"timber wood\b lumber glulam \bclt\b \blvl\b \bosb\b holz (?<!wit)hout \bbois\b madera madeira legno drewn \bpuu",
    r"\bträ\b \boak\b \bpine\b vuren multiplex rafter batten sparren дерев древес сосна фанер брус стропил обреш 木",
    r"ziegel kalksand kalkzand baksteen brique ladrillo tijolo mattone cegła tiili tegel tégla кирпич 砖",
    r"stone\b камень insulat dämm isol(?:ati[eo]|a[nm]|i?er|\b) aisla[nm] eriste утепл изоляц минерал минват пенопл",
    r"保温 wool\b wolle \b[ex]ps\b \bp[iu]r\b polyst poliest полистир styro foam gyps gips гипс plaster putz\b stuc",
    r"штукатур mortar mörtel morte[lr] argamassa раствор grout \btiles?\b fliese плитка ceram keram керам carpet ковр",
    r"parquet паркет laminat ламинат linole линоле vinyl paint краск обои finish(?:es)?\b отделк membran мембран",
    r"bitum битум epox roofing кровл черепиц vapou?r \bglass?\b стекл vidr \bverre\b plastic kunststof пластик",
    r"\bpvc\b пвх rubber gummi neopre elastom \bair\b \bluft \blucht воздух воздуш void~former casetón bovedilla",
    r"cobiax hohlkörper \bsoil\b \bearth\b gravel \bsand\b \bkies\b грунт песок песч щебень гравий",
)
# In an element's name, these are as often a mark or a part of the building.
_BLOCKS = words(r"\bblocks?\b \bblo(?:co|que|k|kken)s?\b блок harkko")
_METAL_GRADES = words(r"\bs~(?:2[3-57]5|355|420|460) \bq(?:235|345|355) \ba(?:36|992)\b \b[cс](?:2[3-8]5|3[457]5)\b")
_OTHER_CODES = words(r"\bgl~[23]\d ^c~(?:14|18|22|24|27)$ \bpu\b \bvoid\b")


@lru_cache(maxsize=4096)
def material_says(name: str) -> Says | None:
    text = folded(name)
    if _NOT_STRUCTURAL.search(text):
        return Says.OTHER
    if _DOUBTFUL.search(text) or _BLOCKS.search(text):
        return Says.DOUBT
    if _CONCRETE.search(text):
        return Says.CONCRETE
    try:
        in_full = find_concrete(name, in_full=True)
        if not in_full and any(other.search(text) for other in (_OTHER, _OTHER_CODES, _METAL, _METAL_GRADES)):
            return Says.OTHER
        return Says.CONCRETE if find_concrete(name) else Says.OTHER if find_steel(name) else None
    except BadValue:
        return Says.CONCRETE


@lru_cache(maxsize=4096)
def name_says(name: str) -> Says | None:
    """An element's name may speak of its neighbours, so it never settles that it is not concrete."""
    text = folded(name)
    if _NOT_STRUCTURAL.search(text) or _DOUBTFUL.search(text):
        return Says.DOUBT
    return (
        Says.CONCRETE if _CONCRETE.search(text) else Says.DOUBT if _OTHER.search(text) or _METAL.search(text) else None
    )


def names_metal(name: str) -> bool:
    with suppress(BadValue):
        return bool(_METAL.search(folded(name)) or _METAL_GRADES.search(folded(name)) or find_steel(name))
    return True
