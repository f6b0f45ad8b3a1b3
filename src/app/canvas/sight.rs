//! What each half of the canvas sees, in a form that tells when it has changed.

use bevy::{ecs::system::SystemParam, prelude::Res};

use super::{easing::Ease, meshes::Finish, stage::Half};
use crate::{
    app::{
        command::Heading,
        document::{Beside, Document, Serial},
        frame::Egui,
        session::{Looking, Shown},
        ui::form::{LEAST_TYPE, is_handheld},
    },
    engine::Digest,
    figure::{Frame, Look, Subject},
    history::Timeline,
};

/// Differs whenever what a document shows does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Version {
    timeline: Serial,
    edits: u64,
    moment: Option<Moment>,
}

#[derive(Clone, Copy, PartialEq)]
struct Moment {
    step: u64,
    branch: usize,
    handiwork: Option<Digest>,
    is_traced: bool,
}

impl Version {
    fn of(document: &Document, run: Option<&Timeline>) -> Self {
        let moment = run.map(|run| Moment {
            step: run.step(),
            branch: run.current_branch(),
            handiwork: run.handiwork(),
            is_traced: run.view().activated().is_some(),
        });
        Self {
            timeline: document.timeline_serial(),
            edits: document.editor().changes(),
            moment,
        }
    }

    /// Whether the two are moments of one history.
    pub(crate) fn has_history_of(self, other: Self) -> bool {
        let history = |version: Self| {
            (
                version.timeline,
                version
                    .moment
                    .map(|moment| (moment.branch, moment.handiwork)),
            )
        };
        history(self) == history(other)
    }
}

/// All that the entities of one half depend on.
#[derive(PartialEq)]
pub(super) struct Sight {
    pub(super) version: Version,
    pub(super) frame: Frame,
    pub(super) look: Look,
    pub(super) finish: Finish,
}

impl Sight {
    /// Whether what is on its way in or out can go on. The view may shift meanwhile, as when a
    /// caption grows.
    pub(super) fn continues(&self, before: &Self) -> bool {
        let same = |sight: &Self| {
            (
                sight.version.timeline,
                sight.finish.theme,
                sight.finish.atlas,
            )
        };
        same(self) == same(before)
    }

    /// Only a move through time is eased.
    pub(super) fn ease_from(&self, before: &Self, seconds: f32) -> Option<Ease> {
        let (now, then) = (self.version.moment?.step, before.version.moment?.step);
        let heading = if now > then {
            Heading::Forward
        } else {
            Heading::Back
        };
        (now != then && self.continues(before)).then_some(Ease { heading, seconds })
    }
}

/// What each half of the canvas looks at.
#[derive(SystemParam)]
pub(crate) struct Subjects<'w> {
    shown: Shown<'w>,
    beside: Res<'w, Beside>,
    looking: Looking<'w>,
    egui: Res<'w, Egui>,
}

impl Subjects<'_> {
    pub(crate) fn run(&self, half: Half) -> Option<&Timeline> {
        let main = self.shown.run()?;
        if half == Half::Main {
            Some(main)
        } else {
            self.beside.run()
        }
    }

    fn look(&self) -> Look {
        Look {
            least_type: is_handheld(&self.egui).then_some(LEAST_TYPE),
            ..self.looking.look()
        }
    }

    pub(crate) fn of(&self, half: Half) -> Option<(Subject<'_>, Version, Look)> {
        if half == Half::Main {
            return Some((
                self.shown.subject(),
                Version::of(&self.shown.document, self.shown.run()),
                self.look(),
            ));
        }
        let (document, run) = (self.beside.document.as_ref()?, self.beside.run()?);
        let is_same_protocol =
            document.algorithm().vocabulary() == self.shown.document.algorithm().vocabulary();
        let look = self.look().for_other_run(is_same_protocol);
        Some((
            Subject::Run(run.execution()),
            Version::of(document, Some(run)),
            look,
        ))
    }
}
