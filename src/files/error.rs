//! An error that names the file, the place, the cause and a remedy.

use std::fmt;

use super::Reading;
use crate::words::{full_stop, printable};

/// Why a file could not be read or written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: String,
    place: Option<Place>,
    cause: String,
    remedy: Option<String>,
    readings: Vec<Reading>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    /// The offending line, cut to a readable length, and where in that the fault is.
    excerpt: String,
    caret: usize,
}

/// Letters of context on either side of a fault.
const CONTEXT: usize = 36;

impl FileError {
    pub(crate) fn new(file: impl fmt::Display, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        // A cause may quote the file, which can hold anything.
        let mut short: String = cause.chars().take(400).map(printable).collect();
        if cause.chars().nth(400).is_some() {
            short.push('…');
        }
        Self(Box::new(Details {
            file: file.to_string().chars().map(printable).collect(),
            place: None,
            cause: short,
            remedy: None,
            readings: Vec::new(),
        }))
    }

    pub(crate) fn remedy(mut self, remedy: impl Into<String>) -> Self {
        self.0.remedy = Some(remedy.into().chars().map(printable).collect());
        self
    }

    /// For an error that has no remedy yet.
    pub(crate) fn or_remedy(self, remedy: &str) -> Self {
        if self.0.remedy.is_some() {
            self
        } else {
            self.remedy(remedy)
        }
    }

    /// For a refusal that any of these choices would resolve. The remedy names their flags.
    pub(crate) fn offering(mut self, readings: impl IntoIterator<Item = Reading>) -> Self {
        self.0.readings.extend(readings);
        self
    }

    /// The ways to read the file that would get past this error; mostly none.
    #[cfg(any(test, feature = "gui"))]
    pub(crate) fn readings(&self) -> &[Reading] {
        &self.0.readings
    }

    /// For a dialog, whose buttons take the place of advice on flags.
    #[cfg(any(test, feature = "gui"))]
    pub(crate) fn without_remedy(mut self) -> Self {
        self.0.remedy = None;
        self
    }

    /// Places the error at a byte of the file's text.
    pub(super) fn at(mut self, text: &str, offset: usize) -> Self {
        let (before, after) = text.split_at(text.floor_char_boundary(offset));
        let start_of_line = before.rsplit('\n').next().unwrap_or_default();
        let column = start_of_line.chars().count();
        let lead = start_of_line.chars().skip(column.saturating_sub(CONTEXT));
        let rest = after
            .chars()
            .take_while(|&letter| letter != '\n')
            .take(CONTEXT);
        self.0.place = Some(Place {
            line: before.matches('\n').count() + 1,
            column: column + 1,
            excerpt: lead.chain(rest).map(printable).collect(),
            caret: column.min(CONTEXT),
        });
        self
    }

    /// Its cause and its remedy, for a message that names the file itself.
    pub(crate) fn in_words(&self) -> String {
        let Details { cause, remedy, .. } = &*self.0;
        let remedy = remedy
            .as_ref()
            .map_or(String::new(), |remedy| format!(" {remedy}"));
        format!("{cause}{}{remedy}", full_stop(cause))
    }

    /// The line and column of the fault, both from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0
            .place
            .as_ref()
            .map(|place| (place.line, place.column))
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details {
            file,
            place,
            cause,
            remedy,
            ..
        } = &*self.0;
        match place {
            Some(Place {
                line,
                column,
                excerpt,
                caret,
            }) => {
                write!(
                    f,
                    "{file}:{line}:{column}: {cause}\n    {excerpt}\n    {:caret$}^",
                    ""
                )?;
            }
            None => write!(f, "{file}: {cause}")?,
        }
        remedy.iter().try_for_each(|remedy| write!(f, "\n{remedy}"))
    }
}

impl std::error::Error for FileError {}

/// A remedy for a word that is none of the known ones.
pub(crate) fn suggestion<'a>(found: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<_> = known.into_iter().collect();
    let found: String = found
        .chars()
        .take(64)
        .flat_map(char::to_lowercase)
        .collect();
    let distance = |word: &&&str| strsim::damerau_levenshtein(&found, &word.to_lowercase());
    match known.iter().min_by_key(distance) {
        Some(nearest) if distance(&nearest) <= nearest.len().div_ceil(3) => {
            format!("Did you mean `{nearest}`?")
        }
        _ => format!("Use one of: {}.", known.join(", ")),
    }
}
