//! Homework: a task says what a protocol file must do, and judges the files that are handed in.

mod built_in;
mod check;
mod file;
mod plan;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use check::{Costs, Verdict};
use plan::Plan;

use crate::{
    language::{self, Judge, Mistake},
    observe::Algorithm,
    scene::Scene,
};

pub(crate) struct Task {
    pub(crate) title: String,
    /// Its paragraphs.
    pub(crate) statement: Vec<String>,
    pub(crate) hints: Vec<String>,
    /// The program that a student begins with. It loads.
    pub(crate) starter: String,
    /// What the window opens on.
    pub(crate) scene: Scene,
    pub(crate) judge: Arc<Judge>,
    plan: Plan,
}

impl Task {
    /// A hand-in, with the task's checks in place of its own.
    pub(crate) fn load(&self, name: &str, text: &str) -> Result<Algorithm, Mistake> {
        language::load_for(Some(&self.judge), name, text)
    }

    /// What a student's program is called.
    pub(crate) fn program_name(&self) -> String {
        let words = self.title.split(|letter: char| !letter.is_alphanumeric());
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        match language::short_name(&words.join("-").to_lowercase()) {
            name if name.is_empty() => "answer".into(),
            name => name,
        }
    }

    /// Its file.
    pub(crate) fn text(&self) -> &str {
        self.judge.task()
    }
}
