//! The file of a task. All that can be checked without a hand-in is checked on reading.

use std::sync::Arc;

use serde::Deserialize;

use super::{
    Task,
    plan::{Plan, Shapes},
};
use crate::{
    engine::SchedulerKind,
    files::{FileError, Source, ron_text::Outline, suggestion},
    language::{Bounds, Judge, Mistake, Terms},
    scene::{formats::has_field, gallery},
    words::{excerpt, grouped, printable},
};

const VERSION: u32 = 1;
const SEE_MANUAL: &str = "Compare it with the example in docs/tasks.md.";
const MOST_BYTES: usize = 256 << 10;
const USUAL_OPERATIONS: u64 = 300_000_000;
const MOST_OPERATIONS: u64 = 10_000_000_000;
/// One run may take this part of all the operations.
const PARTS: u64 = 20;

#[derive(Deserialize)]
#[serde(rename = "Task", deny_unknown_fields)]
struct TaskFile {
    #[serde(rename = "version")]
    _version: u32,
    title: String,
    statement: String,
    #[serde(default)]
    hints: Vec<String>,
    #[serde(default)]
    allows: Vec<String>,
    #[serde(default)]
    fields: Vec<String>,
    starter: String,
    checks: String,
    #[serde(default)]
    bounds: Bounds,
    #[serde(default)]
    shapes: Shapes,
    #[serde(default)]
    schedulers: Option<Vec<SchedulerKind>>,
    #[serde(default)]
    operations: Option<u64>,
    #[serde(default)]
    scene: Option<String>,
}

impl Task {
    pub(crate) fn is_in(source: &Source) -> bool {
        ["statement", "starter"]
            .iter()
            .any(|field| has_field(source, field))
    }

    /// Errors call it by `name`.
    pub(crate) fn of_text(name: &str, text: &str) -> Result<Arc<Self>, FileError> {
        Self::read(&Source::decode(name, text.as_bytes())?)
    }

    pub(crate) fn read(source: &Source) -> Result<Arc<Self>, FileError> {
        if source.text.len() > MOST_BYTES {
            return Err(source.error(format!("a task may have at most {} KiB", MOST_BYTES >> 10)));
        }
        let outline = Outline::of_file(source, VERSION)?;
        let file: TaskFile = outline
            .parse(source)
            .map_err(|error| error.or_remedy(SEE_MANUAL))?;
        let place = |field| outline.place_of(field).unwrap_or(0);
        let refuse = |(field, cause): (&'static str, String)| {
            source.error_at(place(field), cause).remedy(SEE_MANUAL)
        };
        // In a raw string, which is the usual way to write a program, its lines are the file's.
        let refuse_program =
            |field: &'static str, text: &str, Mistake { line, words, .. }| match source.text
                [place(field)..]
                .find(text)
            {
                Some(start) => {
                    let before = text.split_inclusive('\n').take(line - 1).map(str::len);
                    let offset = place(field) + start + before.sum::<usize>();
                    source.error_at(offset, format!("in `{field}`, {words}"))
                }
                None => refuse((field, format!("on line {line} of `{field}`, {words}"))),
            };

        let title = in_one_line(&file.title);
        if !(1..=80).contains(&title.chars().count()) {
            return Err(refuse(("title", "a title has from 1 to 80 letters".into())));
        }
        let operations = file.operations.unwrap_or(USUAL_OPERATIONS);
        if !(1..=MOST_OPERATIONS).contains(&operations) {
            let cause = format!("`operations` is from 1 to {}", grouped(MOST_OPERATIONS));
            return Err(refuse(("operations", cause)));
        }
        let plan = Plan::new(file.shapes, file.schedulers, operations).map_err(refuse)?;
        let terms = Terms {
            task: source.text.as_str().into(),
            allows: file.allows,
            fields: file.fields,
            bounds: file.bounds,
            operations_a_run: operations.div_ceil(PARTS),
            largest: plan.largest(),
        };
        if let Some(fault) = terms.fault() {
            return Err(refuse(fault));
        }
        let judge = Judge::new(&file.checks, terms)
            .map_err(|mistake| refuse_program("checks", &file.checks, mistake))?;
        let name = file.scene.as_deref().unwrap_or("hexagon");
        let scene = gallery::find(name).ok_or_else(|| {
            let cause = format!("there is no built-in scene `{}`", excerpt(name));
            source
                .error_at(place("scene"), cause)
                .remedy(suggestion(name, gallery::names()))
        })?;
        let task = Self {
            title,
            statement: paragraphs(&file.statement),
            hints: file.hints.iter().map(|hint| in_one_line(hint)).collect(),
            starter: without_margin(&file.starter),
            scene: match judge.allows("common chirality") {
                true => scene.with_chirality(Default::default()),
                false => scene,
            },
            judge,
            plan,
        };
        // As it is written, so that a mistake has the file's line.
        let starter = task
            .load("starter", &file.starter)
            .map_err(|mistake| refuse_program("starter", &file.starter, mistake))?;
        task.plan.check_against(&starter).map_err(refuse)?;
        Ok(Arc::new(task))
    }
}

fn in_one_line(text: &str) -> String {
    let words: Vec<_> = text.split_whitespace().collect();
    words.join(" ").chars().map(printable).collect()
}

fn paragraphs(text: &str) -> Vec<String> {
    let lines: Vec<_> = text.lines().collect();
    let blocks = lines.split(|line| line.trim().is_empty());
    let filled = blocks.filter(|block| !block.is_empty());
    filled.map(|block| in_one_line(&block.join(" "))).collect()
}

/// A program without the indentation that it has in the task's file.
fn without_margin(text: &str) -> String {
    let lines = || {
        text.trim_end()
            .lines()
            .skip_while(|line| line.trim().is_empty())
    };
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let filled = lines().filter(|line| !line.trim().is_empty());
    let margin = filled.map(indent).min().unwrap_or(0);
    lines()
        .flat_map(|line| [&line[margin.min(indent(line))..], "\n"])
        .collect()
}
