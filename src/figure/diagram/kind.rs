//! The kinds of diagram. A protocol may declare more.

use std::{
    fmt,
    hash::{Hash, Hasher},
};

use hexx::Vec2;

use super::{Facts, Sheet, algorithm, space_time};
use crate::observe::{Algorithm, EventKind};

#[derive(Clone, Copy)]
pub(crate) struct Diagram {
    /// On the command line and in lessons.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// With Alt, it opens the diagram in the drawer.
    pub(crate) key: Option<char>,
    pub(crate) draw: fn(&mut Sheet, Facts),
    /// The least space that it can be laid out in. With less, it is scaled down.
    pub(crate) least_size: Vec2,
    /// The space that it gets in an export.
    pub(crate) page_size: Vec2,
    pub(crate) usual_step: UsualStep,
    /// Its protocol is judged by it, so it opens with that protocol, in a low drawer.
    pub(crate) is_plot: bool,
    /// A lesson that shows it needs version 3, and a link version 2.
    pub(crate) needs_newer_version: bool,
}

/// The step that an export shows if none is asked for, since some diagrams are empty at the start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UsualStep {
    Start,
    /// The first that has one of these events.
    First(&'static [EventKind]),
    Last,
}

impl Diagram {
    pub(crate) const SPACE_TIME: Self = Self {
        key: Some('6'),
        page_size: Vec2::new(1000.0, 520.0),
        ..Self::new("space-time", "Space and time", space_time::draw)
    };
    pub(crate) const ALGORITHM: Self = Self {
        least_size: Vec2::new(330.0, 100.0),
        page_size: Vec2::new(520.0, 840.0),
        ..Self::new("algorithm", "Algorithm", algorithm::draw)
    };

    pub(crate) const fn new(
        name: &'static str,
        title: &'static str,
        draw: fn(&mut Sheet, Facts),
    ) -> Self {
        let (least_size, page_size) = (Vec2::new(560.0, 186.0), Vec2::new(1000.0, 300.0));
        Self {
            name,
            title,
            key: None,
            draw,
            least_size,
            page_size,
            usual_step: UsualStep::Start,
            is_plot: false,
            needs_newer_version: false,
        }
    }

    /// The algorithm has a tab of its own.
    pub(crate) fn in_drawer() -> impl Iterator<Item = Self> {
        Self::all()
            .iter()
            .copied()
            .filter(|&diagram| diagram != Self::ALGORITHM)
    }
}

impl Algorithm {
    /// Why it cannot be shown in a diagram, if it cannot.
    pub(crate) fn lacks(&self, diagram: Diagram) -> Option<String> {
        let has_it = diagram == Diagram::SPACE_TIME
            || (diagram == Diagram::ALGORITHM && !self.description.outline.chapters.is_empty())
            || self.description.pictures().diagrams.contains(&diagram);
        (!has_it).then(|| format!("{} has no view `{}`", self.name(), diagram.name))
    }
}

impl PartialEq for Diagram {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Diagram {}

impl Hash for Diagram {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.name.hash(hasher);
    }
}

impl fmt::Debug for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
