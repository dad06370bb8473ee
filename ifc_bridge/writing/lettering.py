"""Text in pictures, in a font of the system where there is one: Pillow's own has little beyond ASCII."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from itertools import accumulate

from PIL import Image, ImageDraw, ImageFont

Colour = tuple[int, int, int]

_SYSTEM_FONTS = ("segoeui.ttf", "Arial.ttf", "DejaVuSans.ttf", "LiberationSans-Regular.ttf", "NotoSans-Regular.ttf")
_STAND_INS = str.maketrans({"Ø": "d", "ø": "d", "⌀": "d", "≤": "<=", "≥": ">=", "×": "x", "“": '"', "”": '"', "—": "-"})


@cache
def _system_font() -> ImageFont.FreeTypeFont | None:
    for name in _SYSTEM_FONTS:
        try:
            return ImageFont.truetype(name, layout_engine=ImageFont.Layout.BASIC)
        except OSError:
            continue
    return None


class Lettering:
    """Writes in one size. Each letter is rendered once: FreeType would else cost more than the drawing."""

    def __init__(self, size: int) -> None:
        system = _system_font()
        self.size = size
        self._font = system.font_variant(size=size) if system else ImageFont.load_default(size)
        self._glyph = cache(self._rendered)

    def width(self, text: str) -> float:
        return sum(self._glyph(letter)[1] for letter in self._legible(text))

    def write(self, draw: ImageDraw.ImageDraw, x: float, y: float, text: str, colour: Colour) -> None:
        """(x, y) is the top left corner."""
        for letter in self._legible(text):
            bitmap, advance = self._glyph(letter)
            draw.bitmap((round(x) - 2, round(y)), bitmap, fill=colour)
            x += advance

    def wrapped(self, text: str, width: float, most: int) -> list[str]:
        lines = [""]
        for word in text[: 200 * most].split():
            if lines[-1] and self.width(f"{lines[-1]} {word}") > width:
                lines.append(word)
            else:
                lines[-1] = f"{lines[-1]} {word}".lstrip()
        if len(lines) > most or self.width(lines[-1]) > width:
            rest = " ".join(lines[min(most, len(lines)) - 1 :])
            fitting = sum(end <= width - self.size for end in accumulate(map(self.width, rest)))
            lines[min(most, len(lines)) - 1 :] = [rest[:fitting].rstrip() + "…"]
        return lines

    def _rendered(self, letter: str) -> tuple[Image.Image, float]:
        bitmap = Image.new("L", (3 * self.size // 2 + 4, 3 * self.size // 2))
        ImageDraw.Draw(bitmap).text((2, 0), letter, fill=255, font=self._font)
        return bitmap, self._font.getlength(letter)

    def _legible(self, text: str) -> str:
        text = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
        if _system_font() is not None:
            return text
        plain = unicodedata.normalize("NFKD", text.translate(_STAND_INS))
        return "".join(c if c.isascii() or c in "·°" else "?" for c in plain if not unicodedata.combining(c))


@cache
def lettering(size: int) -> Lettering:
    return Lettering(size)
