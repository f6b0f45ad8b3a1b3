//! A PDF of many pages, each put together from parts that are cut to their own frames.

use std::{collections::HashMap, error::Error};

use hexx::Vec2;
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str, TextStr, types::TextRenderingMode};

use super::{Page, slide::SIZE};
use crate::figure::{Anchor, Form, lettering};

const FONT: Name = Name(b"unseen");

pub(crate) struct Deck {
    pdf: Pdf,
    next: Ref,
    tree: Ref,
    font: Ref,
    pages: Vec<Ref>,
}

impl Deck {
    pub(crate) fn new(title: &str) -> Self {
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [catalogue, tree, font, about] = [(); 4].map(|()| next.bump());
        pdf.set_version(1, 5);
        pdf.catalog(catalogue).pages(tree);
        pdf.document_info(about).title(TextStr(title));
        pdf.type1_font(font).base_font(Name(b"Helvetica")).encoding_predefined(Name(b"WinAnsiEncoding"));
        Self { pdf, next, tree, font, pages: Vec::new() }
    }

    /// Each part has the place of its top left corner, measured downwards.
    pub(super) fn add(&mut self, parts: &[(Vec2, Page)]) -> Result<(), Box<dyn Error>> {
        let (mut content, mut objects) = (Content::new(), Vec::new());
        for (number, (corner, part)) in parts.iter().enumerate() {
            let (chunk, object) =
                svg2pdf::to_chunk(&part.tree()?, Default::default()).map_err(|error| error.to_string())?;
            let mut numbers = HashMap::new();
            self.pdf.extend(&chunk.renumber(|old| *numbers.entry(old).or_insert_with(|| self.next.bump())));
            let (name, size) = (format!("part{number}"), part.size());
            content.save_state().transform([size.x, 0.0, 0.0, size.y, corner.x, SIZE.y - corner.y - size.y]);
            content.x_object(Name(name.as_bytes())).restore_state();
            add_unseen_text(&mut content, *corner, part);
            objects.push((name, numbers[&object]));
        }
        let [page, stream] = [(); 2].map(|()| self.next.bump());
        self.pdf.stream(stream, &content.finish());
        let mut writer = self.pdf.page(page);
        writer.parent(self.tree).media_box(Rect::new(0.0, 0.0, SIZE.x, SIZE.y)).contents(stream);
        let mut resources = writer.resources();
        resources.x_objects().pairs(objects.iter().map(|(name, object)| (Name(name.as_bytes()), *object)));
        resources.fonts().pair(FONT, self.font);
        resources.finish();
        self.pages.push(page);
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        self.pdf.pages(self.tree).count(self.pages.len() as i32).kids(self.pages);
        self.pdf.finish()
    }
}

/// The letters are outlines, so this lies over them for searching and copying. It has Western European letters only.
fn add_unseen_text(content: &mut Content, corner: Vec2, part: &Page) {
    content.save_state().begin_text().set_text_rendering_mode(TextRenderingMode::Invisible);
    for mark in &part.picture.0 {
        let Form::Text { ref text, at, size, face, anchor } = mark.form else { continue };
        let before = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => 0.5 * lettering::width(text, (face, size)),
            Anchor::End => lettering::width(text, (face, size)),
        };
        let start = (at - Vec2::new(before + part.frame.low.x, 0.364 * size + part.frame.high.y)) * part.frame.pixels;
        let byte = |letter: char| match *encoding_rs::WINDOWS_1252.encode(&letter.to_string().replace('−', "-")).0 {
            [byte] => byte,
            _ => b'?',
        };
        content.set_font(FONT, size * part.frame.pixels);
        content.set_text_matrix([1.0, 0.0, 0.0, 1.0, corner.x + start.x, SIZE.y - corner.y + start.y]);
        content.show(Str(&text.chars().map(byte).collect::<Vec<_>>()));
    }
    content.end_text().restore_state();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        figure::{Face, Frame, Ink, Picture, Theme},
        grid::Cell,
    };

    #[test]
    fn unseen_text_begins_where_its_letters_do() {
        let (font, frame) = ((Face::Regular, 1.0), Frame::around([Cell::ORIGIN], 0.0));
        let start = |anchor| {
            let (mut picture, mut content) = (Picture::default(), Content::new());
            picture.text(Ink::Text, font, anchor, Vec2::ZERO, "leader");
            let page = Page { picture, frame, theme: Theme::Light, title: String::new(), transparent: false };
            add_unseen_text(&mut content, Vec2::ZERO, &page);
            let written = String::from_utf8(content.finish()).unwrap();
            let matrix = written.lines().find(|line| line.ends_with(" Tm")).unwrap();
            matrix.split(' ').nth(4).unwrap().parse::<f32>().unwrap()
        };
        let width = frame.pixels * lettering::width("leader", font);
        assert_eq!([Anchor::Start, Anchor::Middle, Anchor::End].map(start), [0.0, -width / 2.0, -width]);
    }
}
