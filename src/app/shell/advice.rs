//! What to tell someone whose machine cannot open the window.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::{
        OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

/// Why the window could not be opened, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}\nEvery command, such as `amoebot-lab run figure-1`, works without a window.")]
pub struct NoWindow(String);

static HAS_DRAWN: AtomicBool = AtomicBool::new(false);
static FIRST_PANIC: OnceLock<String> = OnceLock::new();

/// From now on a panic is a fault of ours, and is shown as one.
pub(super) fn note_first_frame() {
    HAS_DRAWN.store(true, Ordering::Relaxed);
}

/// Bevy and winit panic when a display, a library or a driver is missing. This turns a panic
/// before the first frame into advice. Where panics abort, it prints that and ends the program.
pub(super) fn guard(open: impl FnOnce()) -> Result<(), NoWindow> {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let cause = panic.payload_as_str().unwrap_or_default();
        if HAS_DRAWN.load(Ordering::Relaxed) {
            usual(panic);
        } else if cfg!(panic = "abort") {
            eprintln!("error: {}", NoWindow(advise(cause)));
            std::process::exit(2);
        } else {
            FIRST_PANIC.get_or_init(|| cause.to_owned());
        }
    }));
    panic::catch_unwind(AssertUnwindSafe(open)).map_err(|panic| match FIRST_PANIC.get() {
        Some(cause) => NoWindow(advise(cause)),
        None => panic::resume_unwind(panic),
    })
}

fn advise(cause: &str) -> String {
    let says = |words: &[&str]| words.iter().any(|word| cause.to_lowercase().contains(word));
    if says(&["xkbcommon", "libraryopenerror", ".so"]) {
        format!(
            "a library that the window needs is missing: {cause}\nOn Debian or Ubuntu, \
             install libxkbcommon-x11-0, libxcursor1, libxi6, libxrandr2 and libx11-xcb1."
        )
    } else if says(&["gpu", "adapter", "vulkan"]) {
        "no graphics driver was found.\nInstall your card's Vulkan driver. On Debian or \
         Ubuntu that is libvulkan1 and mesa-vulkan-drivers, which also draws with no card at \
         all."
            .into()
    } else if says(&["display", "event loop"]) {
        "there is no display to open the window on.\nStart it from a desktop, or connect with \
         `ssh -X`. DISPLAY or WAYLAND_DISPLAY must name a display that is running."
            .into()
    } else {
        format!("the window could not be opened: {cause}")
    }
}
