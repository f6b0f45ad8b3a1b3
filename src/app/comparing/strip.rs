//! The strip under two runs that are side by side.

use bevy::prelude::*;
use egui::RichText;

use super::{FindDifference, difference::Comparison};
use crate::{
    app::{
        command::Command,
        document::{Beside, BesideRole},
        frame::{EachFrame, Part},
        queue::Queue,
        session::{ChosenLook, Shown},
        ui::{
            Screen,
            widgets::{faint, sign_button, strip_with_buttons},
        },
    },
    figure::Ink,
};

/// Keeps the other half at its step, or lets it follow again.
#[derive(Event, Clone)]
struct Freeze(bool);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(freeze)
        .add_systems(EachFrame, show.in_set(Part::Guidance));
}

fn freeze(request: On<Freeze>, mut beside: ResMut<Beside>) {
    beside.role = if request.0 {
        BesideRole::Frozen
    } else {
        BesideRole::InStep
    };
}

fn show(
    mut screen: ResMut<Screen>,
    shown: Shown,
    comparison: Comparison,
    chosen: Res<ChosenLook>,
    queue: Res<Queue>,
) {
    let (beside, sentence) = (&comparison.beside, comparison.sentence());
    // A lesson has its own words for what it puts side by side, and needs the room.
    let is_wanted = !screen.is_embedded && (!chosen.is_lent || sentence.is_some());
    let size = if screen.is_presenting { 18.0 } else { 15.0 };
    let Some(ui) = screen
        .strips()
        .filter(|_| is_wanted && shown.run().and(beside.run()).is_some())
    else {
        return;
    };
    let words = match sentence {
        Some(sentence) => RichText::new(sentence).size(size),
        None => faint("Click in a half to work in it."),
    };
    strip_with_buttons(ui, "side by side", Ink::Panel, words, |ui| {
        if sign_button(ui, "×", "Close the left half", true).clicked() {
            queue.ask(Command::PinBeside);
        }
        let is_frozen = beside.role.is_frozen();
        let (words, hint) = match is_frozen {
            true => (
                "Keep in step",
                "The other half is frozen at its step. This lets it follow again.",
            ),
            false => ("Freeze", "Keeps the other half at its step"),
        };
        if ui.button(words).on_hover_text(hint).clicked() {
            queue.ask(Freeze(!is_frozen));
        }
        if comparison.has_earlier_step() {
            let hint = "The two programs do different things before that decision";
            if ui
                .button("First step that differs")
                .on_hover_text(hint)
                .clicked()
            {
                queue.ask(FindDifference::Step);
            }
        } else if ui.button("First difference").clicked() {
            queue.ask(FindDifference::Decision);
        }
    });
}
