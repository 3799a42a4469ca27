"""Writes the fonts of this folder. Needs `pip install fonttools brotli` and Debian's Noto fonts."""

from pathlib import Path

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont
from fontTools.ttLib.tables.TupleVariation import TupleVariation

HERE = Path(__file__).parent
NOTO = Path("/usr/share/fonts/truetype/noto")


def cut(source: str, text: str, name: str, flavor: str | None = None) -> TTFont:
    font = TTFont(NOTO / source, recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(hinting=False, name_IDs=["*"]))
    subsetter.populate(text=text)
    subsetter.subset(font)
    font.flavor = flavor
    font.save(HERE / name)
    return font


def variable() -> None:
    """One letter, 500 units wide at the default weight of 100, and 900 at 900."""
    builder = FontBuilder(1000)
    builder.setupGlyphOrder([".notdef", "a"])
    builder.setupCharacterMap({ord("a"): "a"})
    builder.setupGlyf({name: TTGlyphPen(None).glyph() for name in (".notdef", "a")})
    builder.setupHorizontalMetrics({".notdef": (500, 0), "a": (500, 0)})
    builder.setupHorizontalHeader()
    builder.setupNameTable({"familyName": "Test Thin", "styleName": "Regular", "typographicFamily": "Test"})
    builder.setupFvar([("wght", 100, 100, 900, "Weight")], [])
    builder.setupGvar({"a": [TupleVariation({"wght": (0, 1, 1)}, [(0, 0), (400, 0), (0, 0), (0, 0)])]})
    builder.save(HERE / "variable.ttf")


letters = "".join(map(chr, [0x20, *range(0x621, 0x653), *range(0xFE80, 0xFEFD)]))
cut("NotoSansArabic-Regular.ttf", letters, "arabic.woff2", "woff2")
cut("NotoSansThai-Regular.ttf", "ที่นี่น้ำพุ\u0e4d\u0e32", "thai.woff", "woff")
fonts = TTCollection()
fonts.fonts = [
    cut("NotoSansMalayalam-Regular.ttf", "അൽ ഐൻകൊച്ചി", "malayalam.ttf"),
    cut("NotoColorEmoji.ttf", " 1‼\ufe0f👩\u200d🍳🏽", "emoji.ttf"),
]
fonts.save(HERE / "collection.ttc")
variable()
