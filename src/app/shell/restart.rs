//! Starting afresh when the graphics device is lost, as after a driver's reset.
//!
//! Bevy may panic in the frame that loses it, so it cannot be replaced in place. Unsaved work is on
//! disk already, and the new window takes it up.

use std::{env, process, sync::OnceLock, time::Duration};

use web_time::Instant;

/// A device that is lost sooner would be lost again and again.
const LEAST_LIFE: Duration = Duration::from_secs(10);

static STARTED: OnceLock<Instant> = OnceLock::new();

/// For a program that opens the window when it is given no arguments.
pub(in crate::app) fn allow() {
    STARTED.get_or_init(Instant::now);
}

pub(super) fn after_lost_device() -> ! {
    eprintln!(
        "error: the graphics device was lost. Unsaved work is kept, and comes back at the next start."
    );
    if STARTED
        .get()
        .is_some_and(|start| start.elapsed() > LEAST_LIFE)
        && let Ok(program) = env::current_exe()
    {
        // Replacing this process frees its hold on the work before the next one looks for it.
        #[cfg(unix)]
        let _ = std::os::unix::process::CommandExt::exec(&mut process::Command::new(program));
        #[cfg(not(unix))]
        if process::Command::new(program).spawn().is_ok() {
            process::exit(0);
        }
    }
    process::exit(2)
}
