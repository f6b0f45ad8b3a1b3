//! `mark`, and `info` on a task.

mod apart;
mod hand_ins;
mod table;

use std::{
    error::Error,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

pub(super) use apart::answer_request;
use apart::{Answer, Request};
use clap::value_parser;
use hand_ins::{Found, HandIn};
use rayon::prelude::*;
use serde_json::json;
pub(super) use table::HEADER;
use table::Row;

use super::{
    Outcome, console,
    input::name_of,
    output::{Content, Overwriting},
    stop::TimeLimit,
};
use crate::{
    Seed,
    files::{FileError, Source, suggestion},
    language,
    opened::read_argument,
    study::Progress,
    task::Task,
    words::count,
};

#[derive(clap::Args)]
pub(super) struct Mark {
    #[arg(help = format!("A task's file or link, or one of {}", Task::names().join(", ")))]
    task: PathBuf,
    /// Protocol files, or folders and ZIP files that hold them
    #[arg(value_name = "FILE or FOLDER", required = true)]
    hand_ins: Vec<PathBuf>,
    /// Write the marks as CSV too, or with - only as CSV
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Where to save a run of each failure [default: NAME-failures beside NAME.csv, or failures]
    #[arg(long, value_name = "FOLDER")]
    failures: Option<PathBuf>,
    /// Seeds the larger shapes and the schedules. Check my work uses 0
    #[arg(long, default_value_t)]
    seed: Seed,
    /// How many to mark at a time [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    time_limit: TimeLimit,
    #[command(flatten)]
    overwriting: Overwriting,
    /// Print the marks as JSON
    #[arg(long)]
    json: bool,
}

impl Mark {
    pub(super) fn execute(self) -> Outcome {
        let is_piped = self.output.as_ref().is_some_and(|path| path == "-");
        if is_piped && self.json {
            return Err("--json and -o - would both write to standard output".into());
        }
        let task = find_task(&self.task)?;
        let prepare = |path| {
            self.overwriting
                .prepare(path, Content::Table, Some(&self.task))
        };
        let output = self.output.as_deref().map(prepare).transpose()?;
        let found = Found::among(&self.hand_ins)?;
        if found.hand_ins.is_empty() || is_piped {
            for skipped in &found.skipped {
                console::say(format!("{} is skipped: {}.", skipped.file, skipped.reason));
            }
        }
        if found.hand_ins.is_empty() {
            return Err("there is no hand-in to mark".into());
        }

        let pool = crate::threads::pool(self.threads.unwrap_or(0).into())?;
        let stop = self.time_limit.start();
        let rows = stop
            .watch("hand-ins", |progress| {
                pool.install(|| self.mark_all(&task, &found.hand_ins, progress))
            })
            .map_err(|cause| format!("no process can be started for a hand-in: {cause}"))?;
        let unmarked = found.hand_ins.len() - rows.len();
        let cause = stop.cause().filter(|_| unmarked > 0);

        if self.json {
            console::print_json(&json!({
                "complete": unmarked == 0, "stopped_by": cause, "task": task.title,
                "seed": self.seed, "submissions": rows, "skipped": found.skipped,
            }))?;
        } else if !is_piped {
            console::print(&table::in_words(&rows, &found.skipped))?;
        }
        for folder in found.barren_folders() {
            console::say(format!(
                "warning: {} holds no hand-in, and so has no row.",
                folder.display()
            ));
        }
        if let Some(cause) = cause {
            cause.say(&format!("leaves out {}", count(unmarked, "hand-in")));
        }
        match output {
            Some(output) if unmarked > 0 => output.write_incomplete(&table::to_csv(&rows)?)?,
            Some(output) => output.write(&table::to_csv(&rows)?)?,
            None => {}
        }
        Ok(unmarked == 0 && rows.iter().all(|row| row.passed))
    }

    /// The rows that were finished, in the order of the hand-ins.
    fn mark_all(
        &self,
        task: &Task,
        hand_ins: &[HandIn],
        progress: &Progress,
    ) -> io::Result<Vec<Row>> {
        progress.expect(hand_ins.len() as u64);
        let wanted = hand_ins
            .par_iter()
            .with_max_len(1)
            .enumerate()
            .filter(|_| !progress.is_cancelled());
        let rows = wanted.filter_map(|(place, hand_in)| {
            let answer = self.judge(task, hand_in, progress).transpose()?;
            progress.add(1);
            Some(answer.map(|answer| self.row(place, hand_in, answer)))
        });
        rows.collect()
    }

    fn judge(
        &self,
        task: &Task,
        hand_in: &HandIn,
        progress: &Progress,
    ) -> io::Result<Option<Answer>> {
        let decode = |bytes: &Vec<u8>| {
            let source = Source::decode(&hand_in.file, bytes);
            source
                .and_then(|source| source.check_filled().map(|()| source.text))
                .map_err(|error| format!("It cannot be read: {}", error.in_words()))
        };
        match hand_in
            .bytes
            .as_ref()
            .map_err(String::clone)
            .and_then(decode)
        {
            Err(words) => Ok(Some(Answer::failed(words))),
            Ok(text) => {
                let name = language::name_in(&hand_in.file)
                    .unwrap_or("untitled")
                    .into();
                Request {
                    task: task.text().into(),
                    name,
                    text,
                    seed: self.seed,
                }
                .ask(progress)
            }
        }
    }

    /// The run is saved at once, so that a large class takes no more memory than a small one.
    fn row(&self, place: usize, hand_in: &HandIn, answer: Answer) -> Row {
        let save = |run: String| {
            let saved = self.save_run(place, &hand_in.file, &run);
            saved
                .inspect_err(|error| console::say(format!("error: {error}")))
                .ok()
        };
        Row {
            file: hand_in.file.clone(),
            passed: answer.passed,
            reason: (!answer.passed).then_some(answer.words),
            costs: answer.costs,
            run: answer
                .run
                .and_then(save)
                .map(|path| path.display().to_string()),
        }
    }

    fn save_run(&self, place: usize, file: &str, run: &str) -> Result<PathBuf, FileError> {
        let beside = |table: &PathBuf| {
            let stem = table.file_stem().unwrap_or_default().display();
            table.with_file_name(format!("{stem}-failures"))
        };
        let table = self
            .output
            .as_ref()
            .filter(|path| *path != "-" && !path.starts_with("/dev"));
        let folder = self
            .failures
            .clone()
            .or(table.map(beside))
            .unwrap_or("failures".into());
        // If this fails, saving says why.
        std::fs::create_dir_all(&folder).unwrap_or_default();
        // The end of a long name tells most. The number keeps two like names apart.
        let words = file.split(|letter: char| !letter.is_alphanumeric());
        let words: Vec<_> = words
            .filter(|word| !["", "rhai", "txt", "zip"].contains(word))
            .collect();
        let name = words.join("-");
        let name = &name[name.ceil_char_boundary(name.len().saturating_sub(120))..];
        let output = self.overwriting.output(
            &folder.join(format!("{:03}-{name}.ron", place + 1)),
            Content::Run,
        );
        output.write(run.as_bytes()).map(|()| output.path)
    }
}

fn find_task(path: &Path) -> Result<Arc<Task>, Box<dyn Error>> {
    let name = name_of(path);
    if let Some(task) = Task::named(&name).filter(|_| !path.is_file()) {
        return Ok(task);
    } else if !path.is_file() && path == &*name && !name.contains(['.', '/', '\\']) {
        let error = FileError::new(
            &name,
            "there is no such file, and no built-in task of that name",
        );
        return Err(error.remedy(suggestion(&name, Task::names())).into());
    }
    let source = read_argument(path)?;
    source.check_filled()?;
    if !Task::is_in(&source) {
        let error = source.error("this is not a task");
        return Err(error
            .remedy("Name the task first, and then the hand-ins.")
            .into());
    }
    Ok(Task::read(&source)?)
}

pub(super) fn info(task: &Task, json: bool) -> Outcome {
    if json {
        console::print_json(&json!({
            "title": task.title, "statement": task.statement, "checks": task.judge.claims(),
            "hints": task.hints, "starter": task.starter, "file": task.text(),
        }))?;
        return Ok(true);
    }
    let labelled = |label, lines: Vec<String>| {
        std::iter::once(label)
            .chain(std::iter::repeat(""))
            .zip(lines)
    };
    let hints =
        (!task.hints.is_empty()).then(|| format!("{}, which --json shows", task.hints.len()));
    let rows = labelled("Task", vec![task.title.clone()])
        .chain(labelled("Statement", task.statement.clone()))
        .chain(labelled("Allows", vec![task.judge.allowed_in_words()]))
        .chain(labelled("Must hold", task.judge.claims()))
        .chain(labelled("Tries", vec![task.trials_in_words()]))
        .chain(labelled("Hints", Vec::from_iter(hints)))
        .chain(labelled(
            "Starter",
            task.starter.lines().map(String::from).collect(),
        ));
    console::print_table(&Vec::from_iter(rows))?;
    Ok(true)
}
