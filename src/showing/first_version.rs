//! The line of a link of version 1. It is still written whenever it holds all, so that older
//! releases can follow.

use serde::{Deserialize, Serialize};

use super::Showing;
use crate::{
    figure::{Diagram, Overlays, Viewpoint},
    grid::{Cell, Chirality},
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(rename = "View", default, deny_unknown_fields)]
pub(super) struct FirstLine {
    stop: usize,
    drawing: bool,
    overlays: Overlays,
    round: Chirality,
    field: Option<String>,
    hidden: Vec<String>,
    focus: Option<Cell>,
    around: Vec<Cell>,
    diagram: Option<Diagram>,
    #[serde(skip_serializing_if = "Option::is_none")]
    beside: Option<String>,
}

impl FirstLine {
    /// `None` if something would be lost.
    pub(super) fn holding(showing: &Showing) -> Option<Self> {
        let Showing {
            stop,
            drawing,
            view,
            beside,
            ..
        } = showing.clone();
        let Viewpoint {
            overlays,
            round,
            field,
            hidden,
            focus,
            around,
            diagram,
            ..
        } = view;
        let line = Self {
            stop,
            drawing,
            overlays,
            round,
            field,
            hidden,
            focus,
            around,
            diagram,
            beside,
        };
        let is_whole = Showing::from(line.clone()) == *showing;
        let is_newer = line.overlays.need_newer_version()
            || diagram.is_some_and(|diagram| diagram.needs_newer_version);
        (is_whole && !is_newer).then_some(line)
    }
}

impl From<FirstLine> for Showing {
    fn from(line: FirstLine) -> Self {
        let FirstLine {
            stop,
            drawing,
            overlays,
            round,
            field,
            hidden,
            focus,
            around,
            diagram,
            beside,
        } = line;
        let view = Viewpoint {
            overlays,
            round,
            field,
            hidden,
            focus,
            around,
            diagram,
            ..Viewpoint::default()
        };
        Self {
            stop,
            drawing,
            view,
            beside,
            ..Self::default()
        }
    }
}
