//! Text in the embedded typefaces: its glyphs, its width and its line breaks.

use harfrust::{Direction, ShapeOptions, UnicodeBuffer};
use hexx::Vec2;
use skrifa::{
    GlyphId, MetadataProvider,
    outline::{DrawSettings, OutlinePen, pen::SvgPen},
    prelude::{LocationRef, Size},
};
use unicode_normalization::UnicodeNormalization;

use super::{
    Face,
    typefaces::{EM, Typeface, advance},
};
use crate::words::printable;

/// More lines than this do not fit a page.
const MAX_LINES: usize = 40;
/// The height of a small letter, for which accents are drawn.
const X_HEIGHT: f32 = 0.55;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Glyph {
    typeface: Typeface,
    number: u32,
}

impl Glyph {
    pub(super) fn name(self) -> String {
        format!(
            "{}{}",
            ["r", "b", "m", "s"][self.typeface as usize],
            self.number
        )
    }

    /// With y up, for letters of size [`EM`].
    pub(super) fn draw(self, pen: &mut impl OutlinePen) {
        if let Some(glyph) = self
            .typeface
            .font()
            .outline_glyphs()
            .get(GlyphId::new(self.number))
        {
            let settings = DrawSettings::unhinted(Size::new(EM), LocationRef::default());
            glyph
                .draw(settings, pen)
                .expect("the embedded fonts are sound");
        }
    }

    /// As the data of an SVG path.
    pub(super) fn outline(self) -> String {
        let mut pen = SvgPen::with_precision(0);
        self.draw(&mut pen);
        pen.to_string()
    }

    /// The middle of its top edge, for letters of size 1.
    fn top(self) -> Vec2 {
        let metrics = self
            .typeface
            .font()
            .glyph_metrics(Size::new(EM), LocationRef::default());
        let bounds = metrics
            .bounds(GlyphId::new(self.number))
            .unwrap_or_default();
        Vec2::new(bounds.x_min.midpoint(bounds.x_max), bounds.y_max) / EM
    }
}

/// One line of text, for letters of size 1.
pub(super) struct Line {
    pub(super) glyphs: Vec<(Glyph, Vec2)>,
    pub(super) width: f32,
}

impl Line {
    pub(super) fn new(text: &str, face: Face) -> Self {
        let with_typeface = |letter| (letter, Typeface::of(letter, face).unwrap_or(face.into()));
        let letters: Vec<_> = text.nfc().map(printable).map(with_typeface).collect();
        let mut line = Self {
            glyphs: Vec::new(),
            width: 0.0,
        };
        for run in letters.chunk_by(|one, other| one.1 == other.1) {
            line.add(
                &run.iter().map(|&(letter, _)| letter).collect::<String>(),
                run[0].1,
            );
        }
        line
    }

    fn add(&mut self, text: &str, typeface: Typeface) {
        let (shaper, mut buffer) = (typeface.shaper(), UnicodeBuffer::new());
        buffer.push_str(text);
        // One Hebrew word, which cannot be drawn anyway, would turn the letters round it backwards.
        buffer.set_direction(Direction::LeftToRight);
        buffer.guess_segment_properties();
        let (shaped, em) = (
            shaper.shape(buffer, ShapeOptions::new()),
            shaper.units_per_em() as f32,
        );
        for (glyph, place) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            let glyph = Glyph {
                typeface,
                number: glyph.glyph_id,
            };
            let at = match self.glyphs.last() {
                Some(&(base, at)) if typeface == Typeface::Signs && place.x_advance == 0 => {
                    at + accent_on(base, glyph)
                }
                _ => Vec2::new(
                    self.width + place.x_offset as f32 / em,
                    place.y_offset as f32 / em,
                ),
            };
            self.glyphs.push((glyph, at));
            self.width += place.x_advance as f32 / em;
        }
    }
}

/// Where an accent goes, measured from its letter. The two may be of different typefaces, so no
/// shaper knows.
fn accent_on(base: Glyph, accent: Glyph) -> Vec2 {
    let (base, accent) = (base.top(), accent.top());
    Vec2::new(
        base.x - accent.x,
        if accent.y > X_HEIGHT {
            (base.y - X_HEIGHT).max(0.0)
        } else {
            0.0
        },
    )
}

/// The width of each letter in turn. Kerning is left out: it only narrows a line a little, and
/// shaping is slow.
fn advances(text: &str, (face, size): (Face, f32)) -> impl Iterator<Item = f32> {
    text.chars().map(move |letter| size * advance(letter, face))
}

pub(crate) fn width(text: &str, font: (Face, f32)) -> f32 {
    advances(text, font).sum()
}

/// Breaks text into lines that fit, between words where it can.
pub(crate) fn wrap(text: &str, font: (Face, f32), space: f32) -> Vec<String> {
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
            if used > space && most > 0 {
                break;
            }
            most += letter.len_utf8();
        }
        let is_between_words = most == rest.len() || rest[most..].starts_with(' ');
        let end = if is_between_words {
            most
        } else {
            rest[..most].rfind(' ').unwrap_or(most)
        };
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
            assert!(
                lines
                    .iter()
                    .all(|line| 20.0 * Line::new(line, font.0).width <= 200.0)
            );
            assert_eq!(lines.concat().replace(' ', ""), word.trim().repeat(30));
            lines.len()
        });
        assert!(wide > 2 * narrow && unbroken > 1);
    }

    #[test]
    fn the_signs_of_mathematics_have_outlines_in_every_face() {
        for face in [Face::Regular, Face::Bold, Face::Mono] {
            for sign in "∀∈√⌊⌋⌈⌉⇒∞∉∃⊆∪∩∅∑∧∨≡⇔ℕℤℓ⟨⟩⟦↦⟶⊢≺⊕𝒪𝔽ᵢⱼᵏₙ⁻▸✔"
                .chars()
                .map(String::from)
            {
                let Line { glyphs, width } = Line::new(&sign, face);
                assert!(
                    glyphs
                        .iter()
                        .all(|(glyph, _)| glyph.number != 0 && !glyph.outline().is_empty()),
                    "{sign}"
                );
                assert!(
                    width > 0.0 && (width - super::width(&sign, (face, 1.0))).abs() < 0.01,
                    "{sign}"
                );
            }
        }
    }

    #[test]
    fn an_accent_stands_over_its_letter_however_tall() {
        for text in ["x\u{304}", "W\u{304}"] {
            let [letter, bar] = [0, 1].map(|nth| Line::new(text, Face::Regular).glyphs[nth]);
            let gap = bar.0.top() + bar.1 - letter.0.top();
            assert!(
                gap.x.abs() < 0.01 && (0.1..0.2).contains(&gap.y),
                "{text}: {gap}"
            );
        }
    }
}
