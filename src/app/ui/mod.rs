//! What panels are made of.

mod controls;
pub(super) mod dialog;
mod focus;
pub(super) mod form;
pub(super) mod paint;
pub(super) mod speech;
pub(super) mod terms;
pub(super) mod theme;
mod touch;
pub(super) mod typing;
pub(super) mod widgets;

use bevy::prelude::{App, Resource};
pub(super) use controls::{Controls, shortcut};
use egui::{Panel, Ui};
use form::Form;

use crate::figure::Ink;

/// The places that are open for drawing in this frame.
#[derive(Resource, Default)]
pub(super) struct Screen {
    /// What the panels so far have left of the window.
    pub(super) rest: Option<Ui>,
    /// Whether the window has its panels: it is not presenting, embedded or too small.
    pub(super) is_workbench: bool,
    pub(super) form: Form,
    /// Where the buttons go in [`Form::Sideways`].
    pub(super) rail: Option<Ui>,
    pub(super) is_presenting: bool,
    pub(super) is_embedded: bool,
    /// Whether a lesson needs the side panel, if it minds. Otherwise the user's choice holds.
    pub(super) lesson_wants_side: Option<bool>,
    /// The inside of the side panel.
    pub(super) side: Option<Ui>,
    pub(super) canvas: Option<Ui>,
}

impl Screen {
    /// A row of buttons above a handheld's canvas.
    pub(super) fn top_buttons(&mut self, content: impl FnOnce(&mut Ui)) {
        self.row(Panel::top("top buttons"), content);
    }

    /// A row of buttons under a handheld's words.
    pub(super) fn buttons(&mut self, name: &'static str, content: impl FnOnce(&mut Ui)) {
        self.row(Panel::bottom(name).show_separator_line(false), content);
    }

    fn row(&mut self, panel: Panel, content: impl FnOnce(&mut Ui)) {
        let row = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::splat(3.0);
            ui.spacing_mut().button_padding.x = 10.0;
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.horizontal_wrapped(content);
        };
        match (&mut self.rail, &mut self.rest) {
            (Some(rail), _) => row(rail),
            (None, Some(ui)) => drop(
                panel
                    .frame(widgets::ground(ui, Ink::Panel, 6, 4))
                    .show(ui, row),
            ),
            (None, None) => {}
        }
    }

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
        .add_plugins((dialog::plugin, focus::plugin, speech::plugin));
}
