//! The terms that explain themselves. They are read from the manual's page, so the two cannot differ.

use std::{ops::Range, sync::LazyLock};

use hexx::Vec2;

use super::{Lesson, Rehearsal, Stop};
use crate::{
    figure::{Frame, Look, Picture, Subject},
    history::DEFAULT_BUDGET,
    observe::Algorithm,
};

const PAGE: &str = include_str!("../../docs/glossary.md");
/// Under this heading stand the words that mean something else, or nothing, in other protocols.
const PAPERS_OWN: &str = "## The paper's election";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub(crate) name: &'static str,
    pub(crate) meaning: &'static str,
    /// As it may stand in a text, in lower case.
    forms: Vec<String>,
    is_papers_own: bool,
    /// The number of its lesson, from 1, and the title of its stop.
    lesson: usize,
    stop: &'static str,
}

/// Which terms a text can be expected to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    #[default]
    Model,
    Paper,
}

impl Scope {
    pub(crate) fn of(algorithm: &Algorithm) -> Self {
        if algorithm.name() == Algorithm::NAMES[0] {
            Self::Paper
        } else {
            Self::Model
        }
    }
}

static TERMS: LazyLock<Vec<Term>> = LazyLock::new(|| {
    let (model, paper) = PAGE.split_once(PAPERS_OWN).unwrap_or((PAGE, ""));
    let terms = |part: &'static str, is_papers_own| {
        let rows = part.lines().filter(|line| line.starts_with('|')).skip(2);
        rows.map(move |row| Term::read(row, is_papers_own).expect("the tests read every row"))
    };
    terms(model, false).chain(terms(paper, true)).collect()
});

impl Term {
    /// A comment after the name lists its forms, where those are not just the name and its plural.
    fn read(row: &'static str, is_papers_own: bool) -> Option<Self> {
        let cells: Vec<_> = row.trim_matches('|').split('|').map(str::trim).collect();
        let [term, meaning, place] = cells[..] else {
            return None;
        };
        let (name, forms) = term.split_once(" <!--").unwrap_or((term, term));
        let (lesson, stop) = place.split_once(". ")?;
        let forms = forms.trim_end_matches("-->").split(',');
        Some(Self {
            name,
            meaning,
            forms: forms.map(|form| form.trim().to_ascii_lowercase()).collect(),
            is_papers_own,
            lesson: lesson.parse().ok()?,
            stop,
        })
    }

    /// The terms of a text, each with its bytes. Of two that begin together, the longer counts.
    pub(crate) fn all_in(text: &str, scope: Scope) -> Vec<(Range<usize>, &'static Self)> {
        let text = text.to_ascii_lowercase();
        let is_letter = |letter: char| letter.is_alphanumeric() || "-_".contains(letter);
        let (mut found, mut is_in_word) = (Vec::<(Range<usize>, _)>::new(), false);
        for (start, letter) in text.char_indices() {
            let begins_word = !std::mem::replace(&mut is_in_word, is_letter(letter)) && is_in_word;
            if !begins_word || found.last().is_some_and(|(last, _)| last.end > start) {
                continue;
            }
            let end_of = |form: &String| {
                let rest = text[start..].strip_prefix(form)?;
                let rest = rest.strip_prefix('s').unwrap_or(rest);
                (!rest.starts_with(is_letter)).then(|| text.len() - rest.len())
            };
            let terms = TERMS
                .iter()
                .filter(|term| scope == Scope::Paper || !term.is_papers_own);
            let ends =
                terms.filter_map(|term| Some((term.forms.iter().filter_map(end_of).max()?, term)));
            found.extend(
                ends.max_by_key(|&(end, _)| end)
                    .map(|(end, term)| (start..end, term)),
            );
        }
        found
    }

    /// Its lesson's number, that lesson, and the index of its stop there.
    pub(crate) fn lesson(&self) -> (usize, &'static Lesson, usize) {
        let lesson = &Lesson::built_in()[self.lesson - 1];
        let index = lesson.stops.iter().position(|stop| stop.title == self.stop);
        (
            self.lesson,
            lesson,
            index.expect("the tests find every term's stop"),
        )
    }

    /// The scene of its stop, to fit a space of this many pixels.
    pub(crate) fn picture(&self, space: Vec2) -> (Picture, Frame) {
        let (_, lesson, index) = self.lesson();
        lesson.stops[index].picture(space)
    }
}

impl Stop {
    fn picture(&self, space: Vec2) -> (Picture, Frame) {
        let mut rehearsal = Rehearsal::new(DEFAULT_BUDGET);
        let (staged, runs) = rehearsal.stage(self);
        let (run, mut look) = (
            runs.run.execution(),
            Look {
                weight: 0.85,
                ..self.look()
            },
        );
        staged.annotate(self, staged.to, &mut look);
        let subject = Subject::Run(run);
        let cells = subject
            .shape()
            .particles()
            .flat_map(|particle| subject.place(particle).cells());
        let needed = self.frame(run).unwrap_or_else(|| Frame::around(cells, 0.6));
        let pixels = (space / needed.size()).min_element();
        let (middle, half) = (needed.low.midpoint(needed.high), space / pixels / 2.0);
        let frame = Frame {
            low: middle - half,
            high: middle + half,
            pixels,
            ..needed
        };
        (subject.draw(frame, &look), frame)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str, scope: Scope) -> Vec<(&str, &str)> {
        let found = Term::all_in(text, scope).into_iter();
        found
            .map(|(bytes, term)| (&text[bytes], term.name))
            .collect()
    }

    #[test]
    fn a_term_is_found_whole_and_in_its_own_sense() {
        let text =
            "Ports → a boundary label goes round, to report the head cell's labels to the LFC";
        assert_eq!(
            names(text, Scope::Paper),
            [
                ("Ports", "Port"),
                ("boundary label", "Boundary label"),
                ("head cell", "Head cell, tail cell"),
                ("labels", "Label"),
                ("LFC", "LFC")
            ]
        );
        assert_eq!(names("its head and its tour", Scope::Model), []);
    }

    #[test]
    fn every_term_has_a_sentence_a_picture_and_forms_of_its_own() {
        assert!(TERMS.len() > 30);
        for term in TERMS.iter() {
            assert!(
                term.meaning.ends_with('.') && term.meaning.len() < 220,
                "{}",
                term.name
            );
            let (picture, frame) = term.picture(Vec2::new(320.0, 190.0));
            let has_particles = picture
                .0
                .iter()
                .any(|mark| ["particle", "leader"].contains(&mark.style.name));
            assert!(
                has_particles && frame.pixels > 16.0,
                "{}: {}",
                term.name,
                frame.pixels
            );
            for form in &term.forms {
                assert_eq!(names(form, Scope::Paper), [(&**form, term.name)]);
            }
        }
    }
}
