"""Patterns of XML Schema for the IDS. They match a whole text, and know neither negation nor look-ahead."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..rules.keys import Key
from ..rules.vocabulary import CONCRETE, EXPOSURE, STEEL

_LETTER = "A-Za-zА-Яа-я"
_GAP = r"[ _\-]?"


def any_case(word: str) -> str:
    """In any letter case, with any or no separator where it has one."""

    def spelt(letter: str) -> str:
        if letter in " _-":
            return r"[ _\-]*"
        cases = dict.fromkeys(case for case in (letter.upper(), letter.lower()) if len(case) == 1)
        return f"[{''.join(cases)}]" if len(cases) > 1 else re.sub(r"([\\|.?*+(){}\[\]^])", r"\\\1", letter)

    return "".join(map(spelt, word))


def with_word(words: Iterable[str]) -> str:
    """Texts in which a word starts with one of these."""
    return f"(.*[^{_LETTER}])?({'|'.join(map(any_case, words))}).*"


def _with_code(*codes: str) -> str:
    return f"(.*[^{_LETTER}0-9])?({'|'.join(codes)})([^0-9].*)?"


def without(lead: str, between: str, then: str, times: int = 1, tight: bool = True, *, plain_words: bool = True) -> str:
    """Texts in which no `lead` is followed, after at most one `between`, by `times` of `then`.

    The three are the insides of character classes, and share no character. Unless `tight`, `between` must be there.
    Unless `plain_words`, a text of small letters alone is left out too: IDS cannot tell a material's name from its
    category, such as “concrete”.
    """
    fewer = f"[{between}]?" + (f"[{then}]{{0,{times - 1}}}" if times > 1 else "")
    begun = f"[{lead}]({fewer}[{lead}])*"
    broken = f"([^{lead}{between}{then if tight else ''}]|[{between}][^{lead}{then}]"
    broken += f"|[{between}]?[{then}]{{1,{times - 1}}}[^{lead}{then}])" if times > 1 else ")"
    rest = f"([^{lead}]|{begun}{broken})*({begun}{fewer})?"
    if plain_words:
        return rest
    capital = f"[{re.sub('[a-z]', '', lead) or 'A'}]({fewer}[{lead}])*"
    return f"[a-z]*(([^{lead}a-z0-9]|{capital}{broken}){rest}|{capital}{fewer})"


class Spelling(NamedTuple):
    """How a model states a key outside Ifcrete_Input."""

    key: Key[Any]
    # Those of Pset_ConcreteElementGeneral.
    properties: tuple[str, ...]
    # Texts that hold a value.
    stated: str
    # The arguments of `without` that together leave only texts that hold none: in a material, and in an attribute.
    in_material: tuple[tuple[Any, ...], ...]
    in_attribute: tuple[tuple[Any, ...], ...]


_SEPARATOR = r" _\-"
_STEEL_CODES = (("ABDEKPSTabstАВТт级", _SEPARATOR, "0-9", 3), ("AEe", _SEPARATOR, "0-9", 2), ("AА", r"\-", "IV"))
_EXPOSURE_CODES = (("XxХ", "CDSFAMcdsfamС", "0-9"),)
# In a member's name, an x before a digit is mostly a size: 20x35.
_EXPOSURE_IN_NAMES = ((*_EXPOSURE_CODES[0], 1, False), ("XХ", "_", "0"))
SPELLINGS = (
    Spelling(
        CONCRETE,
        ("StrengthClass",),
        _with_code(
            rf"[CcСс]{_GAP}(1[26]|[1-9][05]|[1-9][0-9] ?[/_\- ] ?[1-9][0-9]{{1,2}})",
            rf"[BbВв]{_GAP}([1-9][05]|[1-9][27][.,]5|100)",
            "[KК][1-9][05]-[123]",
            r"H[AMP][ \-]?[1-9][05]",
            "[Ff]'?[Cc][Kk]? ?[=:]? ?[1-9][0-9]",
            "[0-9]{4,5} ?[Pp][Ss][Ii]",
        ),
        (("ABCKMPbckСВсв", _SEPARATOR, "0-9", 2), ("Pp", _SEPARATOR, "Ss")),
        (("/", " ", "0-9", 2),),
    ),
    Spelling(
        EXPOSURE,
        ("ExposureClass", "EnvironmentalClass"),
        _with_code("[XxХ]([0O]|[CcСFf] ?[1-4]|[DdSsAaMm] ?[1-3])"),
        _EXPOSURE_CODES,
        _EXPOSURE_IN_NAMES,
    ),
    Spelling(
        STEEL,
        ("ReinforcementStrengthClass",),
        _with_code(
            f"([BbВ]|B[Ss][Tt]|F[Ee] ?[BE]|RB|K){_GAP}(220|4[0-5]0|5[05]0|6[07]0|700)",
            f"[Ss]{_GAP}(220|240|[456]00)",
            f"[AaА][TtТтCС]?{_GAP}(240|[3-68]00|1000)",
            f"([BВ][PpРр]|H(RBF?|PB)|SD|F[Ee]){_GAP}[2-6][0-9][05]",
            r"[AА][ _\-]?(III?|IV)|[AА]-[IV]|[BВ][PpРр]-?[I1]|D?500[ENL]",
            f"CA{_GAP}(25|50|60)|A ?(615|706)|(G[Rr]([Aa][Dd][Ee]|\\.)?|等级) ?(40|60|75|80|[245][0-9]0)",
        ),
        _STEEL_CODES,
        _STEEL_CODES,
    ),
)
_CONCRETE_WORDS = (
    *("concret", "beton", "béton", "stahlbeton", "ortbeton", "magerbeton", "hormig", "calcestruzz", "betão"),
    *("żelbet", "vasbeton", "бетон", "железобетон", "混凝土"),
)
OF_CONCRETE = f"{with_word(_CONCRETE_WORDS)}|{SPELLINGS[0].stated}"
