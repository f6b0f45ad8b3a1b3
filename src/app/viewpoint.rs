//! Reading the [`Viewpoint`] off the window, and setting the window to one.

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{
    canvas::{Navigate, Stage},
    command::Tab,
    debugging::{AskAgain, Why},
    diagrams::Diagrams,
    document::Document,
    queue::Queue,
    session::{ChosenLook, Looking, Selection},
};
use crate::{
    figure::{Diagram, Frame, Look, Viewpoint},
    lesson::check_range,
};

#[derive(SystemParam)]
pub(super) struct Viewing<'w> {
    document: Res<'w, Document>,
    pub(super) looking: Looking<'w>,
    selection: Res<'w, Selection>,
    pub(super) why: Res<'w, Why>,
    diagrams: Res<'w, Diagrams>,
    pub(super) stage: Res<'w, Stage>,
}

impl Viewing<'_> {
    pub(super) fn viewpoint(&self) -> Viewpoint {
        let focus = self.selection.focus();
        let (lanes, order) = self.diagrams.lanes();
        Viewpoint {
            selected: self
                .selection
                .cells()
                .iter()
                .copied()
                .filter(|&cell| Some(cell) != focus)
                .collect(),
            why: self.why.stored(),
            around: self.stage.chosen_corners(&self.document),
            diagram: self.diagrams.on_slide(),
            lanes,
            order,
            ..Viewpoint::of(&self.looking.look(), self.document.algorithm())
        }
    }
}

/// What the document does not have is left out, as it is when the protocol changes.
#[derive(Event, Clone)]
pub(super) struct TakeView(pub(super) Viewpoint);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(take);
}

fn take(
    request: On<TakeView>,
    document: Res<Document>,
    (mut chosen, mut selection): (ResMut<ChosenLook>, ResMut<Selection>),
    (mut diagrams, mut tab): (ResMut<Diagrams>, ResMut<Tab>),
    queue: Res<Queue>,
) {
    let TakeView(view) = &*request;
    chosen.look = Look {
        focus: None,
        ..view.look(document.algorithm())
    };
    selection.set_with_focus_first(
        view.selection()
            .filter(|&cell| document.editor().at(cell).is_some())
            .collect(),
    );
    diagrams.show_only(view);
    if view.diagram == Some(Diagram::ALGORITHM) {
        *tab = Tab::Algorithm;
    } else if view.why.is_some() || (selection.focus().is_some() && *tab == Tab::Algorithm) {
        *tab = Tab::Particle;
    }
    if let Some(chain) = &view.why {
        queue.follow(AskAgain(chain.clone()));
    }
    if !view.around.is_empty() && check_range(view.around.iter().copied()).is_ok() {
        queue.follow(Navigate::Follow(Some(Frame::around(
            view.around.iter().copied(),
            0.75,
        ))));
    }
}
