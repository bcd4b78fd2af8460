"""The PDF's typeface, and what becomes of letters that it lacks."""

import unicodedata
from functools import cache
from importlib.resources import files
from itertools import groupby
from xml.sax.saxutils import escape

from anyascii import anyascii
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

FONT, BOLD = "SourceSansPro-Regular", "SourceSansPro-Semibold"

# PDF readers supply these themselves. Each has the characters of a national encoding.
_EAST_ASIAN = {"HeiseiKakuGo-W5": "shift_jis", "STSong-Light": "gbk"}


@cache
def register_fonts() -> frozenset[int]:
    """Registers the fonts, and returns the embedded one's characters: Latin, Greek and Cyrillic."""
    for name in _EAST_ASIAN:
        registerFont(UnicodeCIDFont(name))
    folder = files("font_source_sans_pro") / "files"
    regular, bold = (TTFont(name, str(folder / f"{name}.ttf")) for name in (FONT, BOLD))
    registerFont(regular)
    registerFont(bold)
    return frozenset(regular.face.charToGlyph) & frozenset(bold.face.charToGlyph)


def in_one_font(text: str) -> str:
    """Spells in Latin letters any that the typeface lacks, so that none prints as a box."""
    known = register_fonts()
    letters = unicodedata.normalize("NFC", text)
    return "".join(each if ord(each) in known else anyascii(each) for each in letters)


def marked_up(text: str) -> str:
    """Returns a paragraph's markup, which keeps Chinese and Japanese as they are written."""
    runs = []
    for font, letters in groupby(unicodedata.normalize("NFC", text), _east_asian_font):
        run = "".join(letters)
        runs.append(
            f'<font name="{font}">{escape(run)}</font>' if font else escape(in_one_font(run))
        )
    return "".join(runs)


def _east_asian_font(letter: str) -> str | None:
    if ord(letter) in register_fonts():
        return None
    return next((f for f, code in _EAST_ASIAN.items() if letter.encode(code, "ignore")), None)
