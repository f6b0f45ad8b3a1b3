//! A protocol's pseudocode as a value, and places in it.

use std::fmt;

use super::Chapter;

/// A place among all the procedures of an outline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ProcedureId(pub(crate) usize);

/// One line of pseudocode. It prints as a trace names it: "tree 2".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Line {
    pub(crate) procedure: ProcedureId,
    /// From 1 in each procedure, or as in a protocol's file.
    pub(crate) number: usize,
    procedure_name: &'static str,
}

impl Line {
    /// The line that has this text, among the chapters of a protocol that is written in Rust.
    #[cold]
    pub(super) fn find(chapters: &[Chapter], text: &str) -> Option<Self> {
        let procedures = chapters.iter().flat_map(|chapter| chapter.procedures);
        procedures.enumerate().find_map(|(id, procedure)| {
            let place = procedure.lines.iter().position(|&line| line == text)?;
            Some(Self {
                procedure: ProcedureId(id),
                number: place + 1,
                procedure_name: procedure.name,
            })
        })
    }

    /// The reverse of that.
    pub(super) fn text(self, chapters: &[Chapter]) -> Option<&'static str> {
        let procedure = chapters
            .iter()
            .flat_map(|chapter| chapter.procedures)
            .nth(self.procedure.0)?;
        procedure.lines.get(self.number - 1).copied()
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.procedure_name, self.number)
    }
}

/// It owns its words, so it can be made while the program runs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) chapters: Vec<Heading>,
    pub(crate) listings: Vec<Listing>,
}

/// What an outline keeps of a [`Chapter`].
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    pub(crate) title: String,
    pub(crate) cost: String,
}

/// What an outline keeps of a [`Procedure`](super::Procedure).
#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    /// The place of its chapter.
    pub(crate) chapter: usize,
    pub(crate) name: &'static str,
    pub(crate) title: String,
    pub(crate) gist: String,
    pub(crate) lines: Vec<String>,
    /// How many lines of its file come before these. Lines are numbered as in that file.
    pub(crate) lines_before: usize,
    pub(crate) checks: Vec<&'static str>,
}

impl Outline {
    pub(crate) fn new(chapters: &[Chapter]) -> Self {
        let mut outline = Self::default();
        for (place, chapter) in chapters.iter().enumerate() {
            outline.chapters.push(Heading {
                title: chapter.title.into(),
                cost: chapter.cost.into(),
            });
            outline
                .listings
                .extend(chapter.procedures.iter().map(|procedure| Listing {
                    chapter: place,
                    name: procedure.name,
                    title: procedure.title.into(),
                    gist: procedure.gist.into(),
                    lines: procedure.lines.iter().map(|&line| line.into()).collect(),
                    lines_before: 0,
                    checks: procedure.checks.into(),
                }));
        }
        outline
    }

    /// Whether its lines are those of a protocol file.
    pub(crate) fn is_source(&self) -> bool {
        self.listings.iter().any(|listing| listing.lines_before > 0)
    }

    pub(crate) fn procedures(&self) -> impl Iterator<Item = (ProcedureId, &Listing)> {
        (0..).map(ProcedureId).zip(&self.listings)
    }

    /// A user's protocol may give a place that its outline lacks.
    pub(crate) fn get(&self, id: ProcedureId) -> Option<&Listing> {
        self.listings.get(id.0)
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Line> {
        self.procedures().flat_map(|(procedure, listing)| {
            (1..=listing.lines.len()).map(move |place| Line {
                procedure,
                number: listing.lines_before + place,
                procedure_name: listing.name,
            })
        })
    }

    /// Empty for a line that only another protocol has.
    pub(crate) fn text(&self, line: Line) -> &str {
        self.get(line.procedure)
            .and_then(|listing| {
                listing
                    .lines
                    .get(line.number.checked_sub(listing.lines_before + 1)?)
            })
            .map_or("", String::as_str)
    }
}

/// Adds a line to those that an activation has run, unless it is there already.
pub(crate) fn add_once(lines: &mut Vec<Line>, line: Option<Line>) {
    if let Some(line) = line.filter(|line| !lines.contains(line)) {
        lines.push(line);
    }
}
