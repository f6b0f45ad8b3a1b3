//! What the user should know before using an export.

use super::{Format, Page, tikz};
use crate::{
    figure::{Form, typefaces::missing_signs},
    words::count,
};

/// Gathered from one page, or from all the frames or slides of an export.
#[derive(Default)]
pub(super) struct Warnings {
    /// Those with a sign that cannot be drawn.
    texts: Vec<String>,
    cautions: Vec<String>,
    most_marks: usize,
}

impl Warnings {
    pub(super) fn add(&mut self, page: &Page) {
        for mark in &page.picture.0 {
            if let Form::Text { text, .. } = &mark.form
                && missing_signs([text.as_str()]).is_some()
            {
                add_once(&mut self.texts, text);
            }
        }
        for caution in &page.cautions {
            add_once(&mut self.cautions, caution);
        }
        self.most_marks = self.most_marks.max(page.picture.0.len());
    }

    /// It can follow "warning:" or "But".
    pub(super) fn in_words(&self, format: Format) -> Option<String> {
        let signs = missing_signs(self.texts.iter().map(String::as_str));
        let memory = (format == Format::Tikz && self.most_marks > tikz::MAX_MARKS).then(|| {
            let marks = count(self.most_marks, "mark");
            format!(
                "this figure has {marks}, and pdflatex runs out of memory at about \
                 13,000. Use lualatex, fewer overlays, or a PDF."
            )
        });
        let all: Vec<_> = signs
            .into_iter()
            .chain(self.cautions.iter().cloned())
            .chain(memory)
            .collect();
        (!all.is_empty()).then(|| all.join(" Also, "))
    }
}

fn add_once(list: &mut Vec<String>, text: &str) {
    if !list.iter().any(|known| known == text) {
        list.push(text.into());
    }
}
