//! A PDF's letters are outlines, so unseen text lies over them for searching and copying.

use std::{borrow::Cow, collections::HashMap};

use hexx::Vec2;
use pdf_writer::{
    Content, Finish, Name, Pdf, Rect, Ref, Str,
    types::{FontFlags, SystemInfo, TextRenderingMode, UnicodeCmap},
};
use unicode_bidi::{BidiInfo, Level};

use super::Page;
use crate::{
    figure::{
        Anchor, Face, Form,
        lettering::{self, Line},
        typefaces::{EM, advance},
    },
    words::printable,
};

/// A font with no ink. Publishers refuse a figure whose fonts are not embedded.
const BLANK: &[u8] = include_bytes!("../../../assets/fonts/Blank.ttf");
const NAME: Name = Name(b"Blank");
/// ASCII keeps its own codes. Other letters get those from this one up, in as many fonts as it
/// takes.
const FIRST_SPARE_CODE: u8 = 0xC0;
const SPARE_CODES: usize = 0x100 - FIRST_SPARE_CODE as usize;

/// The letters that a document has used.
#[derive(Default)]
pub(super) struct UnseenText {
    letters: Vec<char>,
    places: HashMap<char, usize>,
}

impl UnseenText {
    /// `corner` is where the part's top left corner stands on the page, with y up.
    pub(super) fn add(&mut self, content: &mut Content, corner: Vec2, part: &Page) {
        content
            .save_state()
            .begin_text()
            .set_text_rendering_mode(TextRenderingMode::Invisible);
        for mark in &part.picture.0 {
            let Form::Text {
                ref text,
                at,
                size,
                face,
                anchor,
            } = mark.form
            else {
                continue;
            };
            let text: String = text.chars().map(printable).collect();
            let (drawn, own) = (
                Line::new(&text, face).width,
                lettering::width(&text, (Face::Regular, 1.0)),
            );
            if own == 0.0 {
                continue;
            }
            let before = match anchor {
                Anchor::Start => 0.0,
                Anchor::Middle => drawn / 2.0,
                Anchor::End => drawn,
            };
            let within = at
                - size * Vec2::new(before, 0.364)
                - Vec2::new(part.frame.low.x, part.frame.high.y);
            let start = corner + within * part.frame.pixels;
            content
                .set_text_matrix([1.0, 0.0, 0.0, 1.0, start.x, start.y])
                .set_horizontal_scaling(100.0 * drawn / own);
            let codes: Vec<_> = left_to_right(&text)
                .chars()
                .map(|letter| self.code(letter))
                .collect();
            for run in codes.chunk_by(|one, other| one.0 == other.0) {
                content.set_font(
                    Name(font_name(run[0].0).as_bytes()),
                    size * part.frame.pixels,
                );
                content.show(Str(&run.iter().map(|&(_, code)| code).collect::<Vec<_>>()));
            }
        }
        content.end_text().restore_state();
    }

    /// The number of a font, and the letter's code in it.
    fn code(&mut self, letter: char) -> (usize, u8) {
        if letter.is_ascii() {
            return (0, letter as u8);
        }
        let place = *self.places.entry(letter).or_insert_with(|| {
            self.letters.push(letter);
            self.letters.len() - 1
        });
        (
            place / SPARE_CODES,
            FIRST_SPARE_CODE + (place % SPARE_CODES) as u8,
        )
    }

    /// Writes the fonts, and under `list` the dictionary that names them.
    pub(super) fn finish(self, pdf: &mut Pdf, list: Ref, next: &mut Ref) {
        let [file, descriptor] = [(); 2].map(|()| next.bump());
        pdf.stream(file, BLANK)
            .pair(Name(b"Length1"), BLANK.len() as i32);
        let mut about = pdf.font_descriptor(descriptor);
        about
            .name(NAME)
            .flags(FontFlags::NON_SYMBOLIC)
            .bbox(Rect::new(0.0, -241.0, EM, 969.0))
            .italic_angle(0.0);
        about
            .ascent(969.0)
            .descent(-241.0)
            .cap_height(727.0)
            .stem_v(80.0)
            .font_file2(file);
        about.finish();
        let mut fonts = Vec::new();
        for number in 0..=self.letters.len().saturating_sub(1) / SPARE_CODES {
            let ascii = (b' '..=b'~').map(|code| (code, char::from(code)));
            let others = (FIRST_SPARE_CODE..=u8::MAX)
                .zip(self.letters.iter().copied().skip(number * SPARE_CODES));
            fonts.push((
                font_name(number),
                write_font(pdf, descriptor, ascii.chain(others), next),
            ));
        }
        pdf.indirect(list).dict().pairs(
            fonts
                .iter()
                .map(|(name, font)| (Name(name.as_bytes()), *font)),
        );
    }
}

fn font_name(number: usize) -> String {
    format!("unseen{number}")
}

fn write_font(
    pdf: &mut Pdf,
    descriptor: Ref,
    letters: impl Iterator<Item = (u8, char)>,
    next: &mut Ref,
) -> Ref {
    let system = SystemInfo {
        registry: Str(b"Adobe"),
        ordering: Str(b"UCS"),
        supplement: 0,
    };
    let (mut meanings, mut widths) = (UnicodeCmap::<u8>::new(Name(b"Unseen"), system), [0; 0x100]);
    for (code, letter) in letters {
        meanings.pair(code, letter);
        widths[usize::from(code)] = (EM * advance(letter, Face::Regular)).round() as i32;
    }
    let [font, map] = [(); 2].map(|()| next.bump());
    pdf.stream(map, &meanings.finish());
    let mut entries = pdf.indirect(font).dict();
    entries
        .pair(Name(b"Type"), Name(b"Font"))
        .pair(Name(b"Subtype"), Name(b"TrueType"))
        .pair(Name(b"BaseFont"), NAME);
    entries
        .pair(Name(b"Encoding"), Name(b"WinAnsiEncoding"))
        .pair(Name(b"ToUnicode"), map);
    entries
        .pair(Name(b"FontDescriptor"), descriptor)
        .pair(Name(b"FirstChar"), 0)
        .pair(Name(b"LastChar"), 0xFF);
    entries.insert(Name(b"Widths")).array().items(widths);
    font
}

/// A reader takes letters to stand as the eye sees them, and turns Hebrew and Arabic round again.
fn left_to_right(line: &str) -> Cow<'_, str> {
    let order = BidiInfo::new(line, Some(Level::ltr()));
    let parts = order
        .paragraphs
        .iter()
        .map(|part| order.reorder_line(part, part.range.clone()));
    if order.has_rtl() {
        Cow::Owned(parts.collect())
    } else {
        line.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::{Ink, Picture, Theme};

    #[test]
    fn unseen_text_begins_where_its_letters_do() {
        let start = |anchor| {
            let (mut picture, mut content) = (Picture::default(), Content::new());
            picture.text(
                Ink::Text,
                (Face::Regular, 80.0),
                anchor,
                Vec2::ZERO,
                "leader",
            );
            UnseenText::default().add(
                &mut content,
                Vec2::ZERO,
                &Page::of_sheet(picture, 1.0, Vec2::ONE, Theme::Light),
            );
            let written = String::from_utf8(content.finish()).unwrap();
            let matrix = written.lines().find(|line| line.ends_with(" Tm")).unwrap();
            matrix.split(' ').nth(4).unwrap().parse::<f32>().unwrap()
        };
        let width = 80.0 * Line::new("leader", Face::Regular).width;
        assert_eq!(
            [Anchor::Start, Anchor::Middle, Anchor::End].map(start),
            [0.0, -width / 2.0, -width]
        );
    }
}
