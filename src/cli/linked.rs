//! What a link holds besides its file.

use std::path::Path;

use super::{console, protocols};
use crate::{
    figure::{Viewpoint, export::Left},
    files::{FileError, Link},
    history::{Timeline, why::Chain},
    opened::link_in_file,
    showing::{BesideRole, Showing},
};

/// `None` if the argument is no link, and no file with one.
pub(super) fn showing(argument: &Path) -> Result<Option<Showing>, FileError> {
    let address = Link::in_argument(argument)
        .map(String::from)
        .or_else(|| link_in_file(argument));
    address
        .map(|address| Showing::of_link(&Link::read(&address)?))
        .transpose()
}

/// How a link looks at its run. For any other input it is the usual way.
#[derive(Default)]
pub(super) struct LinkedView {
    pub(super) view: Viewpoint,
    /// It shows the scene, though it may hold a run too.
    pub(super) is_drawing: bool,
    left: Option<Timeline>,
    role: BesideRole,
    is_right: bool,
}

impl LinkedView {
    pub(super) fn of(argument: &Path, budget: usize) -> Result<Self, FileError> {
        let Some(showing) = showing(argument)? else {
            return Ok(Self::default());
        };
        if showing.class.is_some() {
            console::say(
                "Left out of the link: the words and marks of its lesson. The window exports \
                 those too.",
            );
        }
        let unpacked = showing.unpack("The link", protocols::own())?;
        let Showing {
            view,
            drawing: is_drawing,
            beside_role: role,
            beside_is_right: is_right,
            ..
        } = unpacked.showing;
        let view = if is_drawing {
            Viewpoint {
                why: None,
                diagram: None,
                ..view
            }
        } else {
            view
        };
        let left = unpacked
            .beside
            .filter(|_| !is_drawing)
            .map(|left| left.restore(budget));
        Ok(Self {
            view,
            is_drawing,
            left,
            role,
            is_right,
        })
    }

    pub(super) fn chain(&self, run: &mut Timeline) -> Result<Chain, String> {
        self.view
            .why
            .as_ref()
            .map_or(Ok(Chain::default()), |stored| stored.rebuild(run))
    }

    /// Unless it is only an earlier step of the run on the right.
    pub(super) fn other_run(&mut self) -> Option<&mut Timeline> {
        self.left
            .as_mut()
            .filter(|_| self.role != BesideRole::Before)
    }

    /// Heads it for where the window has it beside a run. Once that has ended, a longer one
    /// finishes too.
    pub(super) fn aim_left(&mut self, right: &Timeline) -> Option<&mut Timeline> {
        if let Some(left) = self.left.as_mut().filter(|_| !self.role.is_frozen()) {
            left.head_for(if right.is_at_end() {
                u64::MAX
            } else {
                right.step()
            });
        }
        self.left.as_mut()
    }

    pub(super) fn left(&self) -> Option<Left<'_>> {
        self.left.as_ref().map(|run| Left {
            run,
            is_before: self.role == BesideRole::Before,
            is_right: self.is_right,
        })
    }
}
