//! Marking one hand-in in a process of its own. Whatever becomes of that, the others go on, and all
//! its memory is given back.

use std::{
    io::{self, Read, Write},
    process::{Command, Stdio},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use futures_lite::future::block_on;
use serde::{Deserialize, Serialize};

use crate::{
    Seed,
    cli::{Outcome, console},
    language::Mistake,
    study::Progress,
    task::{Costs, Task},
    words::full_stop,
};

/// How often a waiting thread looks whether the marking has been stopped.
const GLANCE: Duration = Duration::from_millis(50);

#[derive(Serialize, Deserialize)]
pub(super) struct Request {
    pub(super) task: String,
    pub(super) name: String,
    pub(super) text: String,
    pub(super) seed: Seed,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Answer {
    pub(super) passed: bool,
    pub(super) words: String,
    pub(super) costs: Costs,
    /// The file of a run that shows the failure.
    pub(super) run: Option<String>,
}

impl Answer {
    pub(super) fn failed(words: String) -> Self {
        Self {
            words,
            ..Self::default()
        }
    }
}

/// The child's side.
pub(in crate::cli) fn answer_request() -> Outcome {
    let request: Request = serde_json::from_reader(io::stdin().lock())?;
    let task = Task::of_text("the task", &request.task)?;
    let answer = match task.load(&request.name, &request.text) {
        Err(Mistake { line, words, .. }) => {
            Answer::failed(format!("On line {line}, {words}{}", full_stop(&words)))
        }
        Ok(hand_in) => {
            let verdict = block_on(task.check(&hand_in, request.seed, &Progress::default()));
            let verdict = verdict.expect("nothing cancels it");
            Answer {
                passed: verdict.passed,
                words: verdict.words,
                costs: verdict.costs,
                run: verdict
                    .failure
                    .map(|(case, failure)| case.to_saved_failure(&failure)),
            }
        }
    };
    console::print_json(&answer)?;
    Ok(true)
}

impl Request {
    /// Gives `None` if the marking is stopped first. An error is no fault of the hand-in's.
    pub(super) fn ask(&self, progress: &Progress) -> io::Result<Option<Answer>> {
        let mut command = Command::new(std::env::current_exe()?);
        command
            .arg("mark-one")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        // Or Ctrl-C would reach it too, and look like a crash.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        let (mut input, mut output) = child
            .stdin
            .take()
            .zip(child.stdout.take())
            .expect("both are piped");
        let (request, (sender, receiver)) = (serde_json::to_vec(self)?, mpsc::channel());
        thread::spawn(move || {
            // If the child is gone, its status says so.
            input.write_all(&request).unwrap_or_default();
            drop(input);
            let mut bytes = Vec::new();
            output.read_to_end(&mut bytes).unwrap_or_default();
            sender.send(bytes).unwrap_or_default();
        });
        let bytes = loop {
            match receiver.recv_timeout(GLANCE) {
                Err(RecvTimeoutError::Timeout) if progress.is_cancelled() => child.kill()?,
                Err(RecvTimeoutError::Timeout) => {}
                received => break received.unwrap_or_default(),
            }
        };
        let status = child.wait()?;
        Ok(serde_json::from_slice(&bytes).ok().or_else(|| {
            // A signal to every process may reach the child a moment before it is seen here.
            thread::sleep(2 * GLANCE);
            let words = format!("The process that was marking it ended early ({status}).");
            (!progress.is_cancelled()).then(|| Answer::failed(words))
        }))
    }
}
