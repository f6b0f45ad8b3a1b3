//! What panels are made of.

mod controls;
pub(super) mod dialog;
pub(super) mod paint;
pub(super) mod terms;
pub(super) mod theme;
pub(super) mod typing;
pub(super) mod widgets;

use bevy::prelude::{App, Resource};
pub(super) use controls::{Controls, shortcut};
use egui::Ui;

/// The places that are open for drawing in this frame.
#[derive(Resource, Default)]
pub(super) struct Screen {
    /// What the panels so far have left of the window.
    pub(super) rest: Option<Ui>,
    /// Whether the window has its panels: it is not presenting, embedded or too small.
    pub(super) is_workbench: bool,
    pub(super) is_presenting: bool,
    pub(super) is_embedded: bool,
    /// Whether a lesson needs the side panel, if it minds. Otherwise the user's choice holds.
    pub(super) lesson_wants_side: Option<bool>,
    /// The inside of the side panel.
    pub(super) side: Option<Ui>,
    pub(super) canvas: Option<Ui>,
}

impl Screen {
    /// Where strips of text go, unless the window is too small for them.
    pub(super) fn strips(&mut self) -> Option<&mut Ui> {
        self.rest
            .as_mut()
            .filter(|_| self.is_workbench || self.is_presenting || self.is_embedded)
    }
}

/// Whether [`Panel::Controls`](super::command::Panel::Controls) is on show in this frame.
#[derive(Resource, Default)]
pub(super) struct HasControls(pub(super) bool);

/// A field that gets whatever is typed, with no click first.
#[derive(Resource, Default)]
pub(super) struct AwaitedField(pub(super) Option<egui::Id>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Screen>()
        .init_resource::<AwaitedField>()
        .init_resource::<HasControls>()
        .add_plugins(dialog::plugin);
}
