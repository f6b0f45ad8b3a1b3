//! Writing to a terminal or a pipe, either of which may go away.

use std::{
    fmt::Display,
    io::{self, ErrorKind, Write},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use signal_hook::{
    consts::{SIGINT, SIGTERM},
    flag::{register, register_conditional_default},
};

use crate::{
    files::FileError,
    history::Timeline,
    study::Progress,
    words::{count, grouped, printable},
};

pub(super) fn print(text: &str) -> Result<(), FileError> {
    let mut out = io::stdout().lock();
    unless_closed(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}

/// A reader that has stopped listening, as `head` does, is no error.
pub(super) fn unless_closed(written: io::Result<()>) -> Result<(), FileError> {
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(FileError::new("standard output", format!("cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn print_json(value: &impl Serialize) -> Result<(), FileError> {
    let mut text = String::new();
    for letter in serde_json::to_string(value).expect("reports are plain data").chars() {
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
    let line = |(name, value): &(&str, String)| format!("{name:width$}  {}\n", value.replace(char::is_control, " "));
    print(&rows.iter().map(line).collect::<String>())
}

pub(super) fn say(message: impl Display) {
    let text: String =
        message.to_string().chars().map(|letter| if letter == '\n' { letter } else { printable(letter) }).collect();
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{text}");
}

pub(super) fn say_cut_short(steps: u64) {
    say(format!("The limit of {} ended the run before it fell silent.", count(steps, "step")));
}

/// A bar that appears only on a terminal, and only once the work has taken a moment.
pub(super) struct Bar(ProgressBar);

impl Bar {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("{elapsed_precise} {bar:30} {wide_msg}");
        Self(ProgressBar::new(1000).with_style(style.expect("the template is well formed")))
    }

    fn show(&self, fraction: f32, message: impl FnOnce() -> String) {
        if !self.0.is_hidden() && self.0.elapsed() > Duration::from_millis(400) {
            self.0.set_message(message());
            self.0.set_position((1000.0 * fraction) as u64);
        }
    }

    pub(super) fn show_run(&self, execution: &crate::observe::Execution) {
        let (view, name) = (execution.view(), execution.setup().algorithm.stage_name);
        let stage = || name(view.findings().stages().0);
        self.show(view.progress(), || format!("{}, {}", stage(), count(view.counters().messages, "message")));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

/// Lets a timeline reach its goal.
pub(super) fn finish(timeline: &mut Timeline) {
    let bar = Bar::new();
    while timeline.work(1 << 20).is_none() {
        bar.show_run(timeline.execution());
    }
}

/// Takes a timeline to its end, and each step only once.
pub(super) fn run_out(timeline: &mut Timeline) {
    let bar = Bar::new();
    while !timeline.run_on(1 << 20) {
        bar.show_run(timeline.execution());
    }
}

/// Ctrl-C, or a cluster's time limit, sets the flag. A second one ends the program.
fn catch_interrupts() -> Arc<AtomicBool> {
    let flag = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        // Where they cannot be caught, they end the program as usual.
        let _ =
            register_conditional_default(signal, Arc::clone(&flag)).and_then(|_| register(signal, Arc::clone(&flag)));
    }
    flag
}

/// Does work that counts `things`, shows how far it is, and cancels it at an interrupt.
pub(super) fn watch<T: Send>(things: &str, work: impl FnOnce(&Progress) -> T + Send) -> T {
    let (progress, bar, watcher) = (Progress::default(), Bar::new(), thread::current());
    let (interrupted, finished) = (catch_interrupts(), AtomicBool::new(false));
    thread::scope(|scope| {
        let worker = scope.spawn(|| {
            let result = work(&progress);
            finished.store(true, Relaxed);
            watcher.unpark();
            result
        });
        while !finished.load(Relaxed) && !worker.is_finished() {
            thread::park_timeout(Duration::from_millis(100));
            if interrupted.load(Relaxed) {
                progress.cancel();
            }
            let (done, total) = progress.counts();
            let of = if total == 0 { String::new() } else { format!(" of {}", grouped(total)) };
            bar.show(if total == 0 { 0.0 } else { done as f32 / total as f32 }, || {
                format!("{}{of} {things}", grouped(done))
            });
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
