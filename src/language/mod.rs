//! Protocol files: a text in Rhai becomes an [`Algorithm`] like any other.
//!
//! `docs/writing-a-protocol.md` defines the language. Its names are a promise, since files are
//! stored for ever.

mod assignment;
mod call;
mod condition;
mod declared;
mod describe;
mod interpreter;
mod judge;
mod library;
pub(crate) mod limits;
mod me;
mod mistake;
mod names;
mod observer;
mod pictures;
mod program;
pub(crate) mod reference;
mod rules;
mod setting;
pub(crate) mod shipped;
mod state;
mod survey;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;
mod value;
mod watched;

use std::{path::Path, sync::Arc};

pub(crate) use judge::{Bounds, Judge, Terms};
pub(crate) use mistake::Mistake;
pub(crate) use names::short_name;
use observer::FileObserver;
use program::Program;
pub(crate) use program::check_size;
use rules::FileRules;
use value::Numbers;

use crate::{
    files::{FileError, Source},
    observe::Algorithm,
    protocol::Powers,
};

pub(crate) fn load(name: &str, text: &str) -> Result<Algorithm, Mistake> {
    load_for(None, name, text)
}

/// The same, as the answer to any task.
pub(crate) fn load_for(
    judge: Option<&Arc<Judge>>,
    name: &str,
    text: &str,
) -> Result<Algorithm, Mistake> {
    let program = Program::new(text, judge.map_or(Numbers::Usual, |judge| judge.numbers()))?;
    let mut description = describe::describe(name, text, &program)?;
    if let Some(judge) = judge {
        judge.admit(&program)?;
        describe::put_under(judge, &mut description);
    }
    let powers = description.powers;
    let rules = FileRules::new(program, judge.cloned(), &description);
    // The two worlds have different digests, so which runs which files can never change.
    Ok(if powers == Powers::NONE {
        Algorithm::still::<_, FileObserver>(description, [], move |_| rules.clone())
    } else {
        Algorithm::mobile::<_, FileObserver>(description, [], move |_| rules.clone())
    })
}

/// The name of the protocol, if this is the name of a protocol file. A browser may have added
/// ".txt".
pub(crate) fn name_in(path: &str) -> Option<&str> {
    let file = path.rsplit(['/', '\\']).next()?;
    let cut = |ending: &str| {
        let (stem, end) = file.split_at_checked(file.len().checked_sub(ending.len())?)?;
        end.eq_ignore_ascii_case(ending).then_some(stem)
    };
    cut(".rhai")
        .or_else(|| cut(".rhai.txt"))
        .map(|stem| if stem.is_empty() { "untitled" } else { stem })
}

pub(crate) fn read(source: &Source) -> Result<Algorithm, FileError> {
    source.check_filled()?;
    load(name_in(&source.name).unwrap_or("untitled"), &source.text).map_err(|mistake| {
        let lines = source.text.split_inclusive('\n').take(mistake.line - 1);
        let start: usize = lines.map(str::len).sum();
        let within: usize = source.text[start..]
            .chars()
            .take(mistake.column - 1)
            .map(char::len_utf8)
            .sum();
        source.error_at(start + within, mistake.words)
    })
}

pub(crate) fn open(path: &Path) -> Result<Algorithm, FileError> {
    read(&Source::read(path)?)
}
