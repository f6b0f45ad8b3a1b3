//! The user's operating system, as a value. A browser tells it only at run time, and tests set it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum System {
    /// Or any other that is not one of the two below.
    Linux,
    /// Or an iPhone or iPad, whose keyboards have the same keys.
    Mac,
    Windows,
}

impl System {
    /// The one that this program was built for.
    pub(crate) const NATIVE: Self = if cfg!(target_os = "macos") {
        Self::Mac
    } else if cfg!(windows) {
        Self::Windows
    } else {
        Self::Linux
    };
}
