//! Reading all that is on show off the window, and putting it on show again.

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{
    command::Mode,
    document::{Beside, Document, Show, document_from},
    notice::Notice,
    platform::Settings,
    playback::Playback,
    queue::Queue,
    session::{Embedded, Shown},
    teaching::{Class, Teaching},
    viewpoint::{TakeView, Viewing},
};
use crate::{
    history::Timeline,
    observe::Setup,
    opened::Opened,
    scene::gallery,
    showing::{Choice, Showing, Unpacked},
};

#[derive(SystemParam)]
pub(super) struct OnShow<'w> {
    pub(super) shown: Shown<'w>,
    pub(super) beside: Res<'w, Beside>,
    teaching: Res<'w, Teaching>,
    playback: Res<'w, Playback>,
    viewing: Viewing<'w>,
}

impl OnShow<'_> {
    pub(super) fn showing(&self) -> Showing {
        let (document, class) = (&self.shown.document, self.teaching.0.as_ref());
        if let Some(stop) = class
            .filter(|class| class.is_on_its_way(&self.playback))
            .and_then(Class::as_written)
        {
            return stop;
        }
        // A run that is out of sight while drawing is still work.
        let matters = |run: &&Timeline| {
            !self.shown.is_drawing()
                || class.is_some()
                || run.is_touched()
                || !run.breakpoints.is_empty()
        };
        let (run, text) = (document.run().filter(matters), |run: &Timeline| {
            run.to_saved().to_ron()
        });
        Showing {
            file: run.map_or_else(|| document.scene().to_ron(), text),
            stop: 0,
            drawing: self.shown.is_drawing(),
            view: self.viewing.viewpoint(),
            beside: self.beside.run().map(text),
            beside_role: self.beside.role,
            beside_is_right: self.beside.is_right,
            choice: run
                .is_none()
                .then(|| Choice::of(document.algorithm(), document.schedule())),
            class: class.map(|class| class.place(document, &self.beside, &self.viewing.stage)),
        }
    }

    /// The same without what goes without saying. That makes a shorter link, which older releases
    /// can follow.
    pub(super) fn showing_in_short(&self) -> Showing {
        let (showing, usual) = (self.showing(), Setup::default());
        let is_untouched = |class: &&Class| class.is_untouched(&showing, &self.shown);
        if let Some(stop) = self
            .teaching
            .0
            .as_ref()
            .filter(is_untouched)
            .and_then(Class::as_written)
        {
            return stop;
        }
        let is_usual = showing.choice == Some(Choice::of(&usual.algorithm, &usual.schedule))
            && gallery::protocol_for(self.shown.document.scene()).is_none();
        Showing {
            choice: showing.choice.filter(|_| !is_usual),
            ..showing
        }
    }
}

/// Replaces both halves and any lesson, with no question.
#[derive(Event, Clone)]
pub(super) struct PutOnShow(pub(super) Unpacked);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(put_on_show);
}

fn put_on_show(
    request: On<PutOnShow>,
    (mut document, mut beside, mut teaching): (ResMut<Document>, ResMut<Beside>, ResMut<Teaching>),
    (mut mode, embedded): (ResMut<Mode>, Res<Embedded>),
    (settings, mut notice): (Res<Settings>, ResMut<Notice>),
    queue: Res<Queue>,
) {
    let (
        Unpacked {
            showing,
            opened,
            beside: left,
            choice,
            course,
        },
        budget,
    ) = (request.0.clone(), settings.budget());
    // A lesson and a task set all that is on show themselves.
    let new = document_from(&opened, None, &document, budget);
    let Some(mut new) = new.filter(|_| !matches!(opened, Opened::Task(_))) else {
        return queue.follow(Show::new(opened, None).at_stop(showing.stop));
    };
    if let Opened::Scene(import) = opened {
        if !import.notes.is_empty() {
            notice.tell(import.notes.join(" "));
        }
        if let Some((algorithm, schedule)) = choice {
            new = Document::new(Setup {
                scene: import.scene,
                algorithm,
                schedule,
            })
            .given();
        }
    }
    *document = if course.is_some() {
        new.standing_in_for(&document)
    } else {
        new
    };
    *beside = left
        .map(|left| Beside {
            is_right: showing.beside_is_right,
            ..Beside::of(left.restore(budget), showing.beside_role)
        })
        .unwrap_or_default();
    *mode = if showing.drawing && !embedded.0 {
        Mode::Draw
    } else {
        Mode::Run
    };
    let resume = |(course, place)| Class::resume(course, place, (&document, &beside), budget);
    teaching.0 = course.zip(showing.class).and_then(resume);
    queue.follow(TakeView(showing.view));
}
