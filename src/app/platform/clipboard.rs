//! The clipboard. A browser answers later, and may refuse, so both ways end in a request.

use bevy::prelude::*;

/// Puts text on the clipboard. The news is told only once it is there.
#[derive(Event, Clone)]
pub(crate) struct CopyText {
    pub(crate) text: String,
    pub(crate) news: String,
}

/// The answer to the Paste command.
#[derive(Event, Clone)]
pub(crate) struct Pasted(pub(crate) String);
