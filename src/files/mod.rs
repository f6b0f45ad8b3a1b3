//! What all files have in common: reading them as text, saving them whole, and saying what is
//! wrong.

mod backslashes;
#[cfg_attr(target_family = "wasm", path = "downloads.rs")]
mod disk;
mod error;
mod link;
mod reading;
pub(crate) mod ron_text;
pub(crate) mod ron_writing;
pub(crate) mod seal;
mod source;

#[cfg(feature = "gui")]
pub(crate) use disk::Series;
#[cfg(not(target_family = "wasm"))]
pub(crate) use disk::{can_save, is_sealed, reserve};
pub(crate) use disk::{is_file, keep_copy, keep_copy_unless_ours, save};
pub use error::FileError;
pub(crate) use error::suggestion;
pub(crate) use link::Link;
pub(crate) use reading::{Layout, Reading};
pub(crate) use source::{Source, offset_in};

/// The largest file that is read.
pub(crate) const MAX_BYTES: u64 = 64 << 20;
/// How deep brackets or elements may nest.
pub(crate) const MAX_DEPTH: usize = 64;
