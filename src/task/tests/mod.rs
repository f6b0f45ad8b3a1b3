mod course;
mod judging;
mod reading;

use futures_lite::future::block_on;

use super::{Task, Verdict};
use crate::{Seed, study::Progress};

fn solution(task: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/solutions");
    std::fs::read_to_string(format!("{folder}/{task}.rhai")).unwrap()
}

fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.into(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

fn verdict(task: &Task, text: &str) -> Verdict {
    let hand_in = task.load("test", text).unwrap();
    block_on(task.check(&hand_in, Seed(0), &Progress::default())).unwrap()
}

/// Of a task's file with some edits.
fn variant(name: &str, edits: &[(&str, &str)]) -> Result<std::sync::Arc<Task>, String> {
    let text = edited(Task::named(name).unwrap().text(), edits);
    Task::of_text("task.ron", &text).map_err(|error| error.to_string())
}
