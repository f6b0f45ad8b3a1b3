//! Text in the embedded typefaces: its glyphs, its width and its line breaks.

use std::{collections::HashMap, sync::LazyLock};

use harfrust::{FontRef, ShapeOptions, ShaperData, UnicodeBuffer};
use hexx::Vec2;
use skrifa::{
    GlyphId, MetadataProvider,
    outline::{DrawSettings, pen::SvgPen},
    prelude::{LocationRef, Size},
};

use super::Face;
use crate::words::printable;

/// The typefaces, in the order of [`Face`]. Their licence is beside them.
pub(crate) const FONTS: [&[u8]; 3] = [
    include_bytes!("../../assets/fonts/Inter-Regular.otf"),
    include_bytes!("../../assets/fonts/Inter-SemiBold.otf"),
    include_bytes!("../../assets/fonts/JetBrainsMono-Regular.ttf"),
];
/// The size of letter that outlines are given in.
pub(super) const EM: f32 = 1000.0;
/// More lines than this do not fit a page.
const MAX_LINES: usize = 40;

static TYPEFACES: LazyLock<[(FontRef, ShaperData); 3]> = LazyLock::new(|| {
    FONTS.map(|bytes| FontRef::new(bytes).expect("the embedded fonts are sound")).map(|font| {
        let data = ShaperData::new(&font);
        (font, data)
    })
});

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Glyph {
    face: Face,
    number: u32,
}

impl Glyph {
    pub(super) fn name(self) -> String {
        format!("{}{}", ["r", "b", "m"][self.face as usize], self.number)
    }

    /// As the data of an SVG path, with y up.
    pub(super) fn outline(self) -> String {
        let mut pen = SvgPen::with_precision(0);
        if let Some(glyph) = TYPEFACES[self.face as usize].0.outline_glyphs().get(GlyphId::new(self.number)) {
            let settings = DrawSettings::unhinted(Size::new(EM), LocationRef::default());
            glyph.draw(settings, &mut pen).expect("the embedded fonts are sound");
        }
        pen.to_string()
    }
}

/// One line of text, for letters of size 1.
pub(super) struct Line {
    pub(super) glyphs: Vec<(Glyph, Vec2)>,
    pub(super) width: f32,
}

impl Line {
    pub(super) fn new(text: &str, face: Face) -> Self {
        let (font, data) = &TYPEFACES[face as usize];
        let (shaper, mut buffer) = (data.shaper(font).build(), UnicodeBuffer::new());
        buffer.push_str(text);
        buffer.guess_segment_properties();
        let (shaped, em) = (shaper.shape(buffer, ShapeOptions::new()), shaper.units_per_em() as f32);
        let mut line = Self { glyphs: Vec::new(), width: 0.0 };
        for (glyph, place) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            let at = Vec2::new(line.width + place.x_offset as f32 / em, place.y_offset as f32 / em);
            line.glyphs.push((Glyph { face, number: glyph.glyph_id }, at));
            line.width += place.x_advance as f32 / em;
        }
        line
    }
}

/// The width of each letter in turn. Kerning is left out: it only narrows a line a little, and shaping is slow.
fn advances(text: &str, (face, size): (Face, f32)) -> impl Iterator<Item = f32> {
    static WIDTHS: LazyLock<[HashMap<char, f32>; 3]> = LazyLock::new(|| {
        TYPEFACES.each_ref().map(|(font, _)| {
            let metrics = font.glyph_metrics(Size::new(EM), LocationRef::default());
            let width = |(code, glyph)| Some((char::from_u32(code)?, metrics.advance_width(glyph)? / EM));
            font.charmap().mappings().filter_map(width).collect()
        })
    });
    text.chars().map(move |letter| size * WIDTHS[face as usize].get(&letter).unwrap_or(&1.0))
}

pub(crate) fn width(text: &str, font: (Face, f32)) -> f32 {
    advances(text, font).sum()
}

/// Breaks text into lines that fit, between words where it can.
pub(crate) fn wrap(text: &str, font: (Face, f32), room: f32) -> Vec<String> {
    let text: String = text.chars().take(500 * MAX_LINES).map(printable).collect();
    let (mut rest, mut lines) = (text.trim(), Vec::new());
    while !rest.is_empty() {
        if lines.len() == MAX_LINES {
            lines.push("…".into());
            break;
        }
        let (mut most, mut used) = (0, 0.0);
        for (letter, advance) in rest.chars().zip(advances(rest, font)) {
            used += advance;
            if used > room && most > 0 {
                break;
            }
            most += letter.len_utf8();
        }
        let is_between_words = most == rest.len() || rest[most..].starts_with(' ');
        let end = if is_between_words { most } else { rest[..most].rfind(' ').unwrap_or(most) };
        lines.push(rest[..end].trim_end().into());
        rest = rest[end..].trim_start();
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_fit_by_their_measured_width_and_lose_no_letter() {
        let font = (Face::Bold, 20.0);
        let [wide, narrow, unbroken] = ["WWW ", "iii ", "W"].map(|word| {
            let lines = wrap(&word.repeat(30), font, 200.0);
            assert!(lines.iter().all(|line| 20.0 * Line::new(line, font.0).width <= 200.0));
            assert_eq!(lines.concat().replace(' ', ""), word.trim().repeat(30));
            lines.len()
        });
        assert!(wide > 2 * narrow && unbroken > 1);
    }
}
