//! The list of a lesson's stops, and which lessons have been finished.

use bevy::prelude::*;
use egui::{RichText, ScrollArea, Ui};

use super::{Class, Teach, Teaching};
use crate::{
    app::{
        command::Heading,
        document::{IfNothingIsLost, Stake},
        frame::{Settle, Settling},
        platform::Settings,
        queue::{Queue, Request},
        ui::form::{FINGER, tighten},
    },
    lesson::{Course, Lesson},
};

/// The speaker's notes are shown under the stops' text.
#[derive(Resource, Default)]
pub(super) struct ShowsNotes(pub(super) bool);

#[derive(Event, Clone)]
struct ToggleNotes;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ShowsNotes>()
        .add_observer(|_: On<ToggleNotes>, mut shows: ResMut<ShowsNotes>| shows.0 ^= true)
        .add_systems(Settle, note_finished.in_set(Settling::CatchUp));
}

/// A run that has been worked on stays within reach of Undo, so only a drawing is at stake.
pub(super) fn turn_to(index: usize) -> IfNothingIsLost {
    IfNothingIsLost(Stake::Drawing, Request::of(Teach::Stop(index)))
}

/// The heading of a stop, which opens the list.
pub(super) fn list(
    ui: &mut Ui,
    heading: RichText,
    class: &Class,
    shows_notes: bool,
    queue: &Queue,
) {
    let Course::Lesson(lesson) = &class.course else {
        ui.add(egui::Label::new(heading).truncate());
        return;
    };
    let button = egui::Button::new(heading)
        .right_text("▾")
        .min_size(egui::vec2(FINGER, 0.0))
        .truncate()
        .frame_when_inactive(false)
        .stroke(egui::Stroke::NONE);
    ui.spacing_mut().button_padding = egui::vec2(2.0, 0.0);
    egui::containers::menu::MenuButton::from_button(button).ui(ui, |ui| {
        tighten(ui, 21.0, 1.0);
        let row = ui.spacing().interact_size.y;
        let height = 0.6 * ui.ctx().content_rect().height();
        ScrollArea::vertical().max_height(height).show_rows(
            ui,
            row,
            lesson.stops.len(),
            |ui, rows| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                ui.set_width((ui.ctx().content_rect().width() - 30.0).min(300.0));
                for (index, stop) in rows.clone().zip(&lesson.stops[rows]) {
                    if ui
                        .selectable_label(
                            index == class.index,
                            format!("{}. {}", index + 1, stop.name()),
                        )
                        .clicked()
                    {
                        queue.ask(turn_to(index));
                    }
                }
            },
        );
        if lesson.has_notes() {
            ui.separator();
            if ui
                .checkbox(&mut { shows_notes }, "Show the speaker's notes")
                .clicked()
            {
                queue.ask(ToggleNotes);
            }
        }
    });
}

/// A lesson of the course is finished at its last stop, once any question there is answered.
fn note_finished(teaching: Res<Teaching>, mut settings: ResMut<Settings>) {
    if let Some(class) = teaching
        .0
        .as_ref()
        .filter(|class| class.staged.is_some() && !class.can_turn(Heading::Forward))
        && let Course::Lesson(lesson) = &class.course
        && !settings.finished.contains(&lesson.title)
        && Lesson::built_in().iter().any(|own| own.text == lesson.text)
    {
        settings.finished.insert(lesson.title.clone());
    }
}
