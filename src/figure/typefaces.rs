//! The embedded typefaces, and which signs they have. Their licence is beside them.

use std::{collections::HashMap, sync::LazyLock};

use harfrust::{FontRef, Shaper, ShaperData};
use skrifa::{
    MetadataProvider,
    prelude::{LocationRef, Size},
};
use unicode_normalization::UnicodeNormalization;

use super::Face;

/// In the order of [`Face`].
const FONTS: [&[u8]; 3] = [
    include_bytes!("../../assets/fonts/Inter-Regular.otf"),
    include_bytes!("../../assets/fonts/Inter-SemiBold.otf"),
    include_bytes!("../../assets/fonts/JetBrainsMono-Regular.ttf"),
];
/// Mathematics. Every face falls back on the regular one, and then on this.
const SIGNS: &[u8] = include_bytes!("../../assets/fonts/Signs.ttf");
/// In the order of [`Typeface`].
const FILES: [(&str, &[u8]); 4] = [
    ("regular", FONTS[0]),
    ("bold", FONTS[1]),
    ("mono", FONTS[2]),
    ("signs", SIGNS),
];
/// The size of letter that outlines are given in.
pub(super) const EM: f32 = 1000.0;
/// A warning names no more signs than this.
const MAX_NAMED: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Typeface {
    Regular,
    Bold,
    Mono,
    Signs,
}

struct Loaded {
    font: FontRef<'static>,
    shaping: ShaperData,
    /// Of each letter that it has, at size 1.
    widths: HashMap<char, f32>,
}

impl Loaded {
    fn new(bytes: &'static [u8]) -> Self {
        let font = FontRef::new(bytes).expect("the embedded fonts are sound");
        let metrics = font.glyph_metrics(Size::new(EM), LocationRef::default());
        let width =
            |(code, glyph)| Some((char::from_u32(code)?, metrics.advance_width(glyph)? / EM));
        Self {
            widths: font.charmap().mappings().filter_map(width).collect(),
            shaping: ShaperData::new(&font),
            font,
        }
    }
}

impl From<Face> for Typeface {
    fn from(face: Face) -> Self {
        [Self::Regular, Self::Bold, Self::Mono][face as usize]
    }
}

impl Typeface {
    /// The one that draws a letter of a face, if any does.
    pub(super) fn of(letter: char, face: Face) -> Option<Self> {
        Self::tried_for(face)
            .into_iter()
            .find(|one| one.loaded().widths.contains_key(&letter))
    }

    fn tried_for(face: Face) -> [Self; 3] {
        [face.into(), Self::Regular, Self::Signs]
    }

    fn loaded(self) -> &'static Loaded {
        static ALL: LazyLock<[Loaded; 4]> =
            LazyLock::new(|| FILES.map(|(_, bytes)| Loaded::new(bytes)));
        &ALL[self as usize]
    }

    pub(super) fn font(self) -> &'static FontRef<'static> {
        &self.loaded().font
    }

    pub(super) fn shaper(self) -> Shaper<'static> {
        self.loaded().shaping.shaper(self.font()).build()
    }
}

/// The name and the file of each font that a face's letters are looked for in, in order.
pub(crate) fn fonts_for(face: Face) -> [(&'static str, &'static [u8]); 3] {
    Typeface::tried_for(face).map(|typeface| FILES[typeface as usize])
}

/// The width of a letter of size 1.
pub(super) fn advance(letter: char, face: Face) -> f32 {
    Typeface::of(letter, face).map_or(1.0, |typeface| typeface.loaded().widths[&letter])
}

/// Soft hyphens, joiners, marks of direction and variation selectors, which are meant to leave no
/// ink.
pub(super) fn is_invisible(letter: char) -> bool {
    matches!(
        letter,
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}'
    )
}

/// A warning that names the signs which cannot be drawn, if the texts have any. It can follow
/// "warning:" or "But".
pub(crate) fn missing_signs<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let is_missing = |&letter: &char| {
        !letter.is_control()
            && !is_invisible(letter)
            && Typeface::of(letter, Face::Regular).is_none()
    };
    let mut seen = std::collections::HashSet::new();
    let letters = texts.into_iter().flat_map(|text| text.nfc());
    let missing: Vec<_> = letters
        .filter(is_missing)
        .filter(|&letter| seen.insert(letter))
        .collect();
    let name = |&letter: &char| format!("{letter} (U+{:04X})", u32::from(letter));
    let names = missing
        .iter()
        .take(MAX_NAMED)
        .map(name)
        .collect::<Vec<_>>()
        .join(", ");
    match missing.len() {
        0 => None,
        1 => Some(format!(
            "the typefaces lack {names}, so it cannot be drawn."
        )),
        2..=MAX_NAMED => Some(format!(
            "the typefaces lack {names}, so these cannot be drawn."
        )),
        all => Some(format!(
            "the typefaces lack {names} and {} more, so these cannot be drawn.",
            all - MAX_NAMED
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_sign_is_named_once_and_nothing_else_is() {
        assert_eq!(
            missing_signs(["∀ p ∈ S,\n√n\u{200B} ✔\u{FE0F}", "Лидер Erdo\u{30B}s"]),
            None
        );
        let warning = missing_signs(["a 中 ∀", "中א"]).unwrap();
        assert_eq!(
            warning,
            "the typefaces lack 中 (U+4E2D), א (U+05D0), so these cannot be drawn."
        );
        let many: String = ('\u{4E00}'..'\u{4E20}').collect();
        assert!(
            missing_signs([many.as_str()])
                .unwrap()
                .contains("(U+4E13) and 12 more")
        );
    }

    #[test]
    fn the_regular_face_draws_whatever_another_does() {
        let letters = [Typeface::Bold, Typeface::Mono]
            .into_iter()
            .flat_map(|one| one.loaded().widths.keys());
        let lacking: Vec<_> = letters
            .filter(|&&letter| Typeface::of(letter, Face::Regular).is_none())
            .collect();
        assert!(
            lacking
                .iter()
                .all(|&&letter| letter.is_control() || is_invisible(letter)),
            "{lacking:?}"
        );
    }
}
