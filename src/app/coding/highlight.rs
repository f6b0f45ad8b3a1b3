//! The colours of a protocol file's text.

use std::ops::Range;

use egui::{TextFormat, Ui, text::LayoutJob};

use crate::{
    app::ui::theme::{font, ink},
    figure::{Face, Ink},
    language::tokens::{Kind, Token, tokens},
};

pub(super) const SIZE: f32 = 13.0;

const KEYWORDS: [&str; 20] = [
    "fn", "let", "const", "if", "else", "switch", "for", "in", "while", "loop", "do", "until",
    "break", "continue", "return", "this", "true", "false", "try", "catch",
];

fn ink_of(token: &Token) -> Ink {
    match token.kind {
        Kind::Comment => Ink::Faint,
        Kind::Text => Ink::Success,
        Kind::Number => Ink::Boundary,
        Kind::Name if KEYWORDS.contains(&token.text) => Ink::Accent,
        Kind::Name | Kind::Sign => Ink::Text,
    }
}

/// Where a search finds its words, whatever their case, in bytes.
pub(super) fn matches(text: &str, wanted: &str) -> Vec<Range<usize>> {
    if wanted.is_empty() {
        return Vec::new();
    }
    // Lowering only ASCII keeps every byte in its place.
    let (text, wanted) = (text.to_ascii_lowercase(), wanted.to_ascii_lowercase());
    text.match_indices(&wanted)
        .map(|(start, _)| start..start + wanted.len())
        .collect()
}

pub(super) fn layout(ui: &Ui, text: &str, wanted: &str) -> LayoutJob {
    let (tokens, found) = (tokens(text), matches(text, wanted));
    let coloured: Vec<_> = tokens
        .iter()
        .filter(|token| ink_of(token) != Ink::Text)
        .collect();
    let ranges = coloured.iter().map(|token| &token.bytes).chain(&found);
    let mut cuts: Vec<_> = ranges
        .flat_map(|range| [range.start, range.end])
        .chain([0, text.len()])
        .collect();
    cuts.sort_unstable();
    cuts.dedup();
    let plain = TextFormat::simple(font(Face::Mono, SIZE), ink(ui, Ink::Text));
    let mut job = LayoutJob::default();
    for &[start, end] in cuts.array_windows() {
        let mut format = plain.clone();
        let token = coloured.get(coloured.partition_point(|token| token.bytes.end <= start));
        if let Some(token) = token.filter(|token| token.bytes.contains(&start)) {
            format.color = ink(ui, ink_of(token));
        }
        if found
            .get(found.partition_point(|range| range.end <= start))
            .is_some_and(|range| range.contains(&start))
        {
            format.background = ink(ui, Ink::AccentSoft);
        }
        job.append(&text[start..end], 0.0, format);
    }
    if text.is_empty() {
        job.append("", 0.0, plain);
    }
    job
}
