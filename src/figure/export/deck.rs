//! A PDF, whose pages are put together from parts that are cut to their own frames.

use std::{collections::HashMap, error::Error};

use hexx::Vec2;
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, TextStr};

use super::{Format, Page, Warnings, pdf_text::UnseenText};
use crate::files::seal;

pub(crate) struct Deck {
    pdf: Pdf,
    next: Ref,
    tree: Ref,
    fonts: Ref,
    pages: Vec<Ref>,
    /// Their titles, and their pages.
    bookmarks: Vec<(String, Ref)>,
    text: UnseenText,
    warnings: Warnings,
}

impl Deck {
    pub(crate) fn new(title: &str) -> Self {
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [tree, fonts, about] = [(); 3].map(|()| next.bump());
        // It uses nothing newer, and pdflatex warns of a figure that claims more.
        pdf.set_version(1, 5);
        pdf.document_info(about).title(TextStr(title));
        let (text, warnings) = Default::default();
        Self {
            pdf,
            next,
            tree,
            fonts,
            pages: Vec::new(),
            bookmarks: Vec::new(),
            text,
            warnings,
        }
    }

    /// Adds a page of a size in points. Each part has the place of its top left corner, measured
    /// downwards.
    pub(super) fn add<'a>(
        &mut self,
        size: Vec2,
        parts: impl IntoIterator<Item = (Vec2, &'a Page)>,
    ) -> Result<(), Box<dyn Error>> {
        let (mut content, mut objects) = (Content::new(), Vec::new());
        for (number, (corner, part)) in parts.into_iter().enumerate() {
            let (chunk, object) = svg2pdf::to_chunk(&part.tree()?, Default::default())
                .map_err(|error| error.to_string())?;
            let mut numbers = HashMap::new();
            self.pdf.extend(
                &chunk.renumber(|old| *numbers.entry(old).or_insert_with(|| self.next.bump())),
            );
            let (name, corner, extent) = (
                format!("part{number}"),
                Vec2::new(corner.x, size.y - corner.y),
                part.size(),
            );
            content.save_state().transform([
                extent.x,
                0.0,
                0.0,
                extent.y,
                corner.x,
                corner.y - extent.y,
            ]);
            content.x_object(Name(name.as_bytes())).restore_state();
            self.text.add(&mut content, corner, part);
            self.warnings.add(part);
            objects.push((name, numbers[&object]));
        }
        let [page, stream] = [(); 2].map(|()| self.next.bump());
        self.pdf.stream(stream, &content.finish());
        let mut writer = self.pdf.page(page);
        writer
            .parent(self.tree)
            .media_box(Rect::new(0.0, 0.0, size.x, size.y))
            .contents(stream);
        let mut resources = writer.resources();
        resources.x_objects().pairs(
            objects
                .iter()
                .map(|(name, object)| (Name(name.as_bytes()), *object)),
        );
        resources.pair(Name(b"Font"), self.fonts);
        resources.finish();
        self.pages.push(page);
        Ok(())
    }

    /// Lists the latest page in a reader's side bar.
    pub(crate) fn bookmark(&mut self, title: String) {
        self.bookmarks
            .extend(self.pages.last().map(|&page| (title, page)));
    }

    /// What the user should know of the pages so far.
    pub(crate) fn warning(&self) -> Option<String> {
        self.warnings.in_words(Format::Pdf)
    }

    fn write_bookmarks(&mut self) -> Option<Ref> {
        let items: Vec<_> = self.bookmarks.iter().map(|_| self.next.bump()).collect();
        let (first, last, outline) = (*items.first()?, *items.last()?, self.next.bump());
        self.pdf
            .outline(outline)
            .first(first)
            .last(last)
            .count(items.len() as i32);
        for (place, (title, page)) in self.bookmarks.iter().enumerate() {
            let mut item = self.pdf.outline_item(items[place]);
            item.title(TextStr(title))
                .parent(outline)
                .dest()
                .page(*page)
                .fit();
            if place > 0 {
                item.prev(items[place - 1]);
            }
            if let Some(&next) = items.get(place + 1) {
                item.next(next);
            }
        }
        Some(outline)
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        let outline = self.write_bookmarks();
        self.pdf
            .catalog(self.next.bump())
            .pages(self.tree)
            .pairs(outline.map(|outline| (Name(b"Outlines"), outline)));
        self.text.finish(&mut self.pdf, self.fonts, &mut self.next);
        self.pdf
            .pages(self.tree)
            .count(self.pages.len() as i32)
            .kids(self.pages);
        seal::add(self.pdf.finish())
    }
}
