//! Writing to a terminal or a pipe, either of which may go away.

use std::{
    cell::Cell,
    fmt::Display,
    io::{self, ErrorKind, Write},
    sync::LazyLock,
    time::Duration,
};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::{
    files::FileError,
    observe::Execution,
    words::{count, grouped, printable},
};

/// Whatever bar is on show, so that a message can go above it.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

pub(super) fn print(text: &str) -> Result<(), FileError> {
    let mut out = io::stdout().lock();
    unless_closed(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}

/// A reader that has stopped listening, as `head` does, is no error.
pub(super) fn unless_closed(written: io::Result<()>) -> Result<(), FileError> {
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(FileError::new(
            "standard output",
            format!("cannot be written: {error}"),
        )),
        _ => Ok(()),
    }
}

pub(super) fn print_json(value: &impl Serialize) -> Result<(), FileError> {
    let mut text = String::new();
    for letter in serde_json::to_string(value)
        .expect("reports are plain data")
        .chars()
    {
        // JSON itself asks only for those below a space to be escaped.
        match letter.is_control() {
            true => text += &format!("\\u{:04x}", u32::from(letter)),
            false => text.push(letter),
        }
    }
    print(&(text + "\n"))
}

/// Prints names and values in two columns. The values may hold the user's text.
pub(super) fn print_table(rows: &[(&str, String)]) -> Result<(), FileError> {
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let line = |(name, value): &(&str, String)| {
        format!("{name:width$}  {}\n", value.replace(char::is_control, " "))
    };
    print(&rows.iter().map(line).collect::<String>())
}

pub(super) fn warn(warning: Option<String>) {
    if let Some(warning) = warning {
        say(format!("warning: {warning}"));
    }
}

pub(super) fn say(message: impl Display) {
    let text: String = message
        .to_string()
        .chars()
        .map(|letter| {
            if letter == '\n' {
                letter
            } else {
                printable(letter)
            }
        })
        .collect();
    // With standard error gone there is nobody left to tell.
    let _ = BARS.suspend(|| writeln!(io::stderr(), "{text}"));
}

/// A bar that appears only on a terminal, and only once the work has taken a moment.
pub(super) struct Bar {
    bar: ProgressBar,
    /// When it is next drawn. To tell how far a run is may take a look at every particle.
    due: Cell<Duration>,
}

impl Bar {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("{elapsed_precise} {bar:30} {wide_msg}");
        let bar = ProgressBar::new(1000).with_style(style.expect("the template is well formed"));
        Self {
            bar: BARS.add(bar),
            due: Duration::from_millis(400).into(),
        }
    }

    fn show(&self, fraction_and_message: impl FnOnce() -> (f32, String)) {
        if !self.bar.is_hidden() && self.bar.elapsed() > self.due.get() {
            let (fraction, message) = fraction_and_message();
            self.bar.set_message(message);
            self.bar.set_position((1000.0 * fraction) as u64);
            self.due
                .set(self.bar.elapsed() + Duration::from_millis(100));
        }
    }

    pub(super) fn show_run(&self, execution: &Execution) {
        let view = execution.view();
        let name = |stage| execution.setup().algorithm.description.stage_name(stage);
        self.show(|| {
            let (stage, messages) = (
                name(view.findings().stages().0),
                count(view.counters().messages, "message"),
            );
            (view.progress(), format!("{stage}, {messages}"))
        });
    }

    /// The total is 0 if it is not known.
    pub(super) fn show_counts(&self, (done, total): (u64, u64), things: &str) {
        self.show(|| match total {
            0 => (0.0, format!("{} {things}", grouped(done))),
            _ => (
                done as f32 / total as f32,
                format!("{} of {} {things}", grouped(done), grouped(total)),
            ),
        });
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
