#!/usr/bin/env python3
"""Makes Blank.ttf, and Signs.ttf from Debian's fonts-noto-core 20201225, with `pip install fonttools`.

    assets/fonts/make.py /usr/share/fonts/truetype/noto
"""

import sys
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.subset import parse_unicodes
from fontTools.ttLib import TTFont

HERE = Path(__file__).parent
# A sign comes from the first of these that has it.
SOURCES = ["NotoSansMath", "NotoSans", "NotoSansSymbols", "NotoSansSymbols2"]
SIGNS = """
    0149 0218-021B 1E0E 1E9E 2000-200A 202F 205F 20AC 2122 FFFD
    02B0-02B8 02B9-02BC 02C6-02C7 02DC 02E1-02E3 1D2C-1D6A 1D9C 1DA0 1DBB 1DBF 2C7C 2070-209C
    0300-030C 0323 0327-0328 0332 20D7
    2044 2057 2102-2138 2145-2149 2150-215E
    2190-21FF 27F5-27FF 2900-2903 2913 2919-291C 2933-2937
    2200-22FF 27C2 27E6-27EF 2308-230B 231C-231F 2322-2323 2329-232A 2983-2984 29F5
    2A00-2A06 2A2F 2A3F 2A7D-2A7E 2A85-2A88 2AAF-2AB0 2AC5-2AC6 2ACB-2ACC 2AEB
    25A0-25CF 25E6 25EF 25FB-25FC 2605-2606 2660-2667 266D-266F 2713-2718 2B21-2B22
    1D400-1D467 1D49C-1D4E9 1D504-1D56B 1D7D8-1D7E1
"""
NOTICE = "Copyright 2015-2020 Google LLC. Under the SIL Open Font License, Version 1.1."


def save(name, glyphs, letters, notice):
    """`glyphs` has an outline and a width for each glyph's name, and `letters` a name for each code point."""
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap(letters)
    font.setupGlyf({key: outline for key, (outline, _) in glyphs.items()})
    font.setupHorizontalMetrics({key: (width, getattr(outline, "xMin", 0)) for key, (outline, width) in glyphs.items()})
    # Those of Inter, or the window would set the signs off the baseline.
    font.setupHorizontalHeader(ascent=969, descent=-241)
    font.setupOS2(sTypoAscender=969, sTypoDescender=-241, usWinAscent=969, usWinDescent=241, fsType=0)
    font.setupNameTable({"copyright": notice, "familyName": name, "styleName": "Regular", "psName": name}, mac=False)
    font.setupPost(keepGlyphNames=False)
    # With no date, the same sources give the same bytes.
    font.updateHead(created=2082844800, modified=2082844800)
    font.font.recalcTimestamp = False
    font.save(HERE / f"{name}.ttf")


def make_signs(folder):
    sources = [TTFont(folder / f"{name}-Regular.ttf") for name in SOURCES]
    sources = [(font.getBestCmap(), font.getGlyphSet()) for font in sources]
    known = TTFont(HERE / "Inter-Regular.otf").getBestCmap()
    glyphs, letters = {".notdef": (TTGlyphPen(None).glyph(), 500)}, {}
    for code in sorted(set(parse_unicodes(SIGNS)) - set(known)):
        for names, outlines in sources:
            if code in names:
                parts, pen = DecomposingRecordingPen(outlines), TTGlyphPen(None)
                outlines[names[code]].draw(parts)
                parts.replay(pen)
                glyph, width = pen.glyph(), outlines[names[code]].width
                if width == 0:
                    # An accent is moved back over a letter of middling width, since the anchors are not kept.
                    left, _, right, _ = glyph.coordinates.calcIntBounds()
                    glyph.coordinates.translate((-290 - (left + right) // 2, 0))
                letters[code] = f"u{code:04X}"
                glyphs[letters[code]] = (glyph, width)
                break
    save("Signs", glyphs, letters, NOTICE)


def make_blank():
    """The font of a PDF's unseen text, which has no ink."""
    glyphs = {name: (TTGlyphPen(None).glyph(), 500) for name in [".notdef", "blank"]}
    save("Blank", glyphs, dict.fromkeys([*range(0x20, 0x7F), *range(0xC0, 0x100)], "blank"), "")


make_signs(Path(sys.argv[1]))
make_blank()
