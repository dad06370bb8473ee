"""Text in pictures, in a font of the system or else in the packaged Roboto: Pillow's own has no Cyrillic."""

from __future__ import annotations

from functools import cache
from io import BytesIO
from itertools import accumulate

from PIL import Image, ImageDraw, ImageFont

Colour = tuple[int, int, int]

_SYSTEM_FONTS = ("segoeui.ttf", "Arial.ttf", "DejaVuSans.ttf", "LiberationSans-Regular.ttf", "NotoSans-Regular.ttf")
_STAND_INS = str.maketrans({"⌀": "Ø", **dict.fromkeys((*range(0x20), *range(0x7F, 0xA0)), " ")})


@cache
def _font() -> ImageFont.FreeTypeFont:
    for name in _SYSTEM_FONTS:
        try:
            return ImageFont.truetype(name, layout_engine=ImageFont.Layout.BASIC)
        except OSError:
            continue
    import fontpkg_roboto

    upright = min(file for file in fontpkg_roboto.ROOT.rglob("*.ttf") if "Italic" not in file.name)
    # FreeType cannot open every path that Windows allows.
    return ImageFont.truetype(BytesIO(upright.read_bytes()), layout_engine=ImageFont.Layout.BASIC)


class Lettering:
    """Writes in one size. Each letter is rendered once: FreeType would else cost more than the drawing."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._font = _font().font_variant(size=size)
        self._glyph = cache(self._rendered)

    def width(self, text: str) -> float:
        return sum(self._glyph(letter)[1] for letter in text.translate(_STAND_INS))

    def write(self, draw: ImageDraw.ImageDraw, x: float, y: float, text: str, colour: Colour) -> None:
        """(x, y) is the top left corner."""
        for letter in text.translate(_STAND_INS):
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


@cache
def lettering(size: int) -> Lettering:
    return Lettering(size)
