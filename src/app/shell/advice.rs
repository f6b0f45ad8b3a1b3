//! What to tell someone whose machine cannot open the window.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::{
        OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

use crate::system::System;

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
            if panic
                .location()
                .is_some_and(|place| place.file().contains("wgpu"))
            {
                super::restart::after_lost_device();
            }
        } else if cfg!(panic = "abort") {
            eprintln!("error: {}", NoWindow(advise(cause, System::NATIVE)));
            std::process::exit(2);
        } else {
            FIRST_PANIC.get_or_init(|| cause.to_owned());
        }
    }));
    panic::catch_unwind(AssertUnwindSafe(open)).map_err(|panic| match FIRST_PANIC.get() {
        Some(cause) => NoWindow(advise(cause, System::NATIVE)),
        None => panic::resume_unwind(panic),
    })
}

fn advise(cause: &str, system: System) -> String {
    let says = |words: &[&str]| words.iter().any(|word| cause.to_lowercase().contains(word));
    if system == System::Linux && says(&["xkbcommon", "libraryopenerror", ".so"]) {
        format!(
            "a library that the window needs is missing: {cause}\nInstall it with your package \
             manager. On Debian or Ubuntu the window needs libxkbcommon-x11-0, libxcursor1, \
             libxi6, libxrandr2 and libx11-xcb1."
        )
    } else if says(&["gpu", "adapter", "vulkan"]) {
        let remedy = match system {
            System::Linux => {
                "Install your card's driver for Vulkan or OpenGL. Mesa's also draws with no card at \
                 all: it is mesa-vulkan-drivers on Debian, Ubuntu and Fedora, and vulkan-swrast on Arch."
            }
            System::Mac => "The window needs Metal, which a virtual Mac may lack.",
            System::Windows => {
                "The window needs Direct3D 12 or Vulkan. Get your card's driver from Windows Update."
            }
        };
        format!("no graphics driver was found.\n{remedy}")
    } else if says(&["display", "event loop"]) {
        let remedy = match system {
            System::Linux => {
                "Start it from a desktop, or connect with `ssh -X`. DISPLAY or WAYLAND_DISPLAY must \
                 name a display that is running."
            }
            System::Mac | System::Windows => "Start it from the desktop, and not over SSH.",
        };
        format!("there is no display to open the window on.\n{remedy}")
    } else {
        format!("the window could not be opened: {cause}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_names_only_the_users_own_system() {
        for (system, own) in [
            (System::Linux, "Debian"),
            (System::Mac, "Metal"),
            (System::Windows, "Windows Update"),
        ] {
            assert!(advise("Unable to find a GPU!", system).contains(own));
            for cause in [
                "Unable to find a GPU!",
                "Failed to build event loop",
                "libX11.so",
            ] {
                let advice = advise(cause, system);
                assert_eq!(
                    advice.contains("Debian") || advice.contains("ssh -X"),
                    system == System::Linux,
                    "{advice}"
                );
            }
        }
    }
}
