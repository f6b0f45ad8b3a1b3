//! The diagrams that an execution can be shown in.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&str")]
pub(crate) enum Diagram {
    SpaceTime,
    Encodings,
    Tournament,
    Algorithm,
    Perimeter,
}

impl Diagram {
    pub(crate) const ALL: &[Self] =
        &[Self::SpaceTime, Self::Encodings, Self::Tournament, Self::Algorithm, Self::Perimeter];

    #[cfg(feature = "gui")]
    pub(crate) const IN_DRAWER: [Self; 4] = [Self::SpaceTime, Self::Encodings, Self::Tournament, Self::Perimeter];

    /// On the command line and in lessons.
    pub(crate) fn name(self) -> &'static str {
        ["space-time", "encodings", "tournament", "algorithm", "perimeter"][self as usize]
    }

    pub(crate) const fn title(self) -> &'static str {
        ["Space and time", "Encodings", "Tournament", "Algorithm", "Perimeter"][self as usize]
    }
}

crate::words::stored_by_name!(Diagram, "view");
