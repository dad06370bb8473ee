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
    r"screed estrich dekvloer \bchape\b contrapiso massetto стяжк",
    r"blinding \blean\b magerbeton sauberkeit werkvloer propreté limpieza \bmagro подготовк подбетон 垫层",
    r"\bblocks?\b \bblo(?:co|que|k|kken)s?\b блок harkko",
)
_METAL = words(
    r"steel stahl staal acier acero \baço\b acciaio \bstal\b \bstål \bocel teräs стал[ьи] металл 钢 鋼 metal metaal",
    r"\biron\b alumin алюмин copper \bzinc \brvs\b \binox \bs~(?:235|275|355|420|460) \bq(?:235|345|355) \ba(?:36|992)\b",
    r"\bс(?:245|255|345)\b \b(?:he[abm]|ipe|ipn|up[en]|unp|[rsc]hs|hss)~\d двутавр швеллер",
)
_OTHER = words(
    r"timber wood lumber glulam \bclt\b \blvl\b \bosb\b \bgl~[23]\d holz hout \bbois\b madera madeira legno drewn",
    r"\bpuu \bträ\b \boak\b \bpine\b vuren multiplex дерев древес сосна фанер брус 木 ^c~(?:14|18|22|24|27)$",
    r"ziegel kalksand kalkzand baksteen brique ladrillo tijolo mattone cegła tiili tegel кирпич 砖 stone\b камень",
    r"tégla rafter batten sparren стропил обреш epox \bpu\b",
    r"insulat dämm isol aisla eriste утепл изоляц минерал минват пенопл 保温 wool wolle \b[ex]ps\b \bp[iu]r\b",
    r"polyst poliest полистир styro foam gyps gips гипс plaster putz\b stuc штукатур mortar mörtel morte[lr] argamassa",
    r"раствор grout \btiles?\b fliese плитка ceram keram керам carpet ковр parquet паркет laminat ламинат linole линоле",
    r"vinyl paint краск обои finish отделк membran мембран bitum битум roofing кровл черепиц vapou?r",
    r"\bglas стекл vidr \bverre\b plastic kunststof пласти \bpvc\b пвх rubber gummi neopre elastom",
    r"\bair\b \bluft \blucht воздух воздуш \bvoid casetón bovedilla cobiax hohlkörper",
    r"\bsoil\b \bearth\b gravel \bsand\b \bkies\b грунт песок песч щебень гравий",
)


@lru_cache(maxsize=4096)
def material_says(name: str) -> Says | None:
    text = folded(name)
    if _NOT_STRUCTURAL.search(text):
        return Says.OTHER
    if _DOUBTFUL.search(text):
        return Says.DOUBT
    if _CONCRETE.search(text):
        return Says.CONCRETE
    try:
        in_full = find_concrete(name, in_full=True)
        if (_OTHER.search(text) or _METAL.search(text)) and not in_full:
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
        return bool(_METAL.search(folded(name)) or find_steel(name))
    return True
