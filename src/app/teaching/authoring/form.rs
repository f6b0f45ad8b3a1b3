//! The dialog in which a lesson's stops are worded and put in order.

use bevy::prelude::*;
use egui::{Align, Button, Layout, TextEdit, Ui};

use super::{Author, Authoring};
use crate::{
    app::{
        command::Command,
        frame::{EachFrame, Egui, Part},
        queue::{Queue, Request},
        ui::{
            dialog::{Dialog, Prompt},
            typing,
            widgets::{faint, section, sign_button, strong_button},
        },
    },
    lesson::{Draft, DraftStop, QuestionForm},
    words::{grouped, printable},
};

/// More notes than this would hide the rest of the form.
const NOTES_SHOWN: usize = 6;

pub(super) struct Form {
    /// The stop whose fields are on show.
    pub(super) open: usize,
    /// Why the lesson could not be saved.
    mistake: Option<String>,
}

impl Form {
    pub(super) fn at(open: usize) -> Self {
        Self {
            open,
            mistake: None,
        }
    }

    pub(super) fn at_mistake(open: usize, cause: &str) -> Self {
        let mistake = format!(
            "It is not saved yet. In stop {}, {}.",
            open + 1,
            cause.trim_end().trim_end_matches('.')
        );
        Self {
            open,
            mistake: Some(mistake),
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn show(
    mut dialog: ResMut<Dialog>,
    egui: Res<Egui>,
    mut authoring: ResMut<Authoring>,
    queue: Res<Queue>,
) {
    dialog.show(&egui, ("My lesson", 620.0), |ui, form: &mut Form| {
        let is_done = ui.horizontal(|ui| buttons(ui, &authoring, &queue)).inner;
        if let Some(mistake) = &form.mistake {
            ui.colored_label(ui.visuals().error_fg_color, mistake);
        }
        field(ui, "Title", &mut authoring.draft.title, line);
        section(ui, "Stops");
        let Authoring {
            draft: Draft { stops, .. },
            removed,
            ..
        } = &mut *authoring;
        if stops.is_empty() {
            ui.label(format!(
                "None yet. Go to a moment of a run, and choose Lessons ▸ {}",
                Command::AddStop.entry().label
            ));
        }
        egui::ScrollArea::vertical()
            .id_salt("stops")
            .max_height(130.0)
            .stick_to_bottom(true)
            .show(ui, |ui| removed.extend(list(ui, stops, form)));
        if !removed.is_empty()
            && ui.button("Bring back the stop that was removed").clicked()
            && let Some((place, stop)) = removed.pop()
        {
            form.open = place.min(stops.len());
            stops.insert(form.open, stop);
        }
        if form.open < stops.len() {
            let (earlier, rest) = stops.split_at_mut(form.open);
            section(ui, &format!("Stop {}", form.open + 1));
            ui.push_id(form.open, |ui| fields(ui, &mut rest[0], earlier.last()));
        }
        is_done
    });
}

/// Says whether one was clicked.
fn buttons(ui: &mut Ui, authoring: &Authoring, queue: &Queue) -> bool {
    let (path, has_stops) = (
        authoring.file.as_ref().map(|(path, _)| path),
        !authoring.draft.stops.is_empty(),
    );
    let save = |path: Option<&_>, then_shows| {
        Request::of(Author::Save {
            path: path.cloned(),
            then_shows,
        })
    };
    let leave = |then: Author| match authoring.is_unsaved() {
        false => Request::of(then),
        true => {
            let question = Prompt::question(
                "Save your lesson?",
                "It has changes that are in no file yet.",
            );
            Request::of(
                question
                    .answer("Save", save(path, false))
                    .answer("Discard", Request::of(then)),
            )
        }
    };
    let choices = [
        (strong_button(ui, "Save"), has_stops, save(path, false)),
        (Button::new("Save and show it"), has_stops, save(path, true)),
        (Button::new("Save as…"), has_stops, save(None, false)),
        (
            Button::new("Edit another…"),
            true,
            leave(Author::ChooseAnother),
        ),
        (
            Button::new("Start another"),
            has_stops,
            leave(Author::Switch(None)),
        ),
    ];
    let mut is_done = false;
    for (button, can, request) in choices {
        if ui.add_enabled(can, button).clicked() {
            queue.ask_for(request);
            is_done = true;
        }
    }
    is_done
}

/// Gives a stop that was removed, with its place.
fn list(ui: &mut Ui, stops: &mut Vec<DraftStop>, form: &mut Form) -> Option<(usize, DraftStop)> {
    let (count, mut removed) = (stops.len(), None);
    ui.spacing_mut().item_spacing.y = 2.0;
    for place in 0..count {
        let row = |ui: &mut Ui| {
            if ui.button("Remove").clicked() {
                removed = Some(place);
            }
            for (sign, meaning, other) in [
                ("↓", "Move it later", place + 1),
                ("↑", "Move it earlier", place.wrapping_sub(1)),
            ] {
                if sign_button(ui, sign, meaning, other < count).clicked() {
                    stops.swap(place, other);
                    form.open = other;
                }
            }
            let start: String = stops[place]
                .text_mut()
                .chars()
                .take(120)
                .map(printable)
                .collect();
            let name = Button::selectable(
                form.open == place,
                format!("{}. {}: {start}", place + 1, stops[place].summary()),
            );
            if ui
                .with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(name.truncate())
                })
                .inner
                .clicked()
            {
                form.open = place;
            }
        };
        ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row));
    }
    let place = removed?;
    form.open = form.open.min(count.saturating_sub(2));
    Some((place, stops.remove(place)))
}

fn line(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text)
}

fn field(ui: &mut Ui, name: &str, text: &mut String, make: impl FnOnce(&mut String) -> TextEdit) {
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(
            egui::vec2(120.0, 24.0),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(120.0);
                ui.label(faint(name));
            },
        );
        typing::edit(ui, (ui.make_persistent_id(name), name), text, |text| {
            make(text)
                .desired_width(f32::INFINITY)
                .margin(egui::vec2(6.0, 4.0))
        });
    });
}

fn fields(ui: &mut Ui, stop: &mut DraftStop, before: Option<&DraftStop>) {
    field(ui, "Text", stop.text_mut(), |text| {
        TextEdit::multiline(text).desired_rows(3)
    });
    for (name, text) in ["Name in the list", "Speaker's note"]
        .into_iter()
        .zip(stop.asides_mut())
    {
        field(ui, name, text, line);
    }
    let mut cells = Vec::new();
    for (cell, note) in stop.notes_mut().take(NOTES_SHOWN) {
        // A field is known by its name, and several marks may begin on one cell.
        let earlier = cells.iter().filter(|&&other| other == cell).count();
        let number = if earlier == 0 {
            String::new()
        } else {
            format!(" {}", earlier + 1)
        };
        field(ui, &format!("Note{number} at {cell}"), note, line);
        cells.push(cell);
    }
    let before = before.filter(|before| stop.can_play_from(before));
    let offer = before.map(|_| "Play on from the stop before".into());
    if let Some(label) = stop
        .first_step()
        .map(|step| format!("Play from step {}", grouped(step)))
        .or(offer)
        && ui.checkbox(&mut before.is_none(), label).changed()
    {
        stop.play_from(before);
    }
    let Some(form) = &mut stop.form else {
        return drop(ui.label(faint("It keeps the question that its file gives it.")));
    };
    field(ui, "Question", &mut form.ask, |text| {
        line(text).hint_text("None")
    });
    if *form != QuestionForm::default() {
        field(ui, "Right answer", &mut form.right, line);
        let hint = "One a line. With none, the class types its answer.";
        field(ui, "Wrong answers", &mut form.wrong, |text| {
            TextEdit::multiline(text).desired_rows(2).hint_text(hint)
        });
        field(ui, "Because", &mut form.because, line);
    }
}
