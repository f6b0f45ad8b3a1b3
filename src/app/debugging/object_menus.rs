//! What can be done to a particle, a field or a message. The canvas and the inspector show the same
//! entries.

use egui::{
    Button, Ui,
    containers::menu::{MenuButton, MenuConfig},
};

use super::{Follow, Intervene};
use crate::{
    app::{
        command::Command,
        editing::Edit,
        queue::Queue,
        session::Selection,
        ui::{
            Controls, form,
            widgets::{drop_down, faint, text_field, within_screen},
        },
    },
    figure::Overlay,
    grid::ParticleId,
    history::{Action, Timeline, trail::Hop},
    protocol::FieldId,
    scene::Turning,
    words::count,
};

/// A menu with a text field in it must outlast a click on that.
pub(super) fn config() -> MenuConfig {
    MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
}

/// The button "…" with its menu.
pub(super) fn more(ui: &mut Ui, about: &str, content: impl FnOnce(&mut Ui)) {
    let button = Button::new("…").frame_when_inactive(false);
    let (response, _) = MenuButton::from_button(button)
        .config(config())
        .ui(ui, |ui| within_screen(ui, content));
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("More on {about}"))
    });
}

fn act(ui: &mut Ui, queue: &Queue, words: &str, action: impl FnOnce() -> Action) {
    if ui.button(words).clicked() {
        queue.ask(Intervene::Act(action()));
        ui.close();
    }
}

/// For the selection, of which `particle` is the one of interest.
pub(super) fn scheduling(ui: &mut Ui, controls: &Controls, run: &Timeline, particle: ParticleId) {
    if run.setup().algorithm.description.is_by_hand {
        return;
    }
    let hold = if run.view().is_held(particle) {
        "Release"
    } else {
        "Hold back"
    };
    for (command, words) in [(Command::Activate, "Activate"), (Command::Hold, hold)] {
        if controls.named_button(ui, command, words, 0.0).clicked()
            && egui::containers::menu::is_in_menu(ui)
        {
            ui.close();
        }
    }
}

/// They change the scene, and so the whole run.
pub(super) fn turnings(ui: &mut Ui, controls: &Controls, run: &Timeline) {
    let has_east = run.setup().algorithm.description.assumes.common_direction;
    let ports = Command::Overlay(Overlay::PORTS);
    for (turning, words, is_possible) in [
        (Turning::Chirality, "Flip its chirality", true),
        (Turning::Compass, "Turn its compass", !has_east),
    ] {
        let button = ui.add_enabled(is_possible, Button::new(words));
        if button
            .on_disabled_hover_text("Under this protocol every port 0 is East")
            .clicked()
        {
            controls.ask(Edit::TurnInRun(turning));
            if !controls.availability.is_on(ports) {
                controls.follow(ports);
            }
            ui.close();
        }
    }
}

pub(super) fn particle_faults(
    ui: &mut Ui,
    queue: &Queue,
    run: &Timeline,
    selection: &Selection,
    particle: ParticleId,
) {
    let (view, shape) = (run.view(), &run.view().network().shape);
    let is_alive = |cell: &_| shape.at(*cell).is_some_and(|one| !view.has_crashed(one));
    let cells: Vec<_> = selection.cells().iter().copied().filter(is_alive).collect();
    ui.label(faint("Outside the model"));
    let whom = match cells.len() {
        0 | 1 => "it".into(),
        many => count(many, "particle"),
    };
    let description = &run.setup().algorithm.description;
    ui.add_enabled_ui(!cells.is_empty(), |ui| {
        if !description.is_by_hand && !view.held_for_ever().contains(&particle) {
            act(ui, queue, &format!("Hold {whom} for ever"), || {
                Action::HoldForEver(cells.clone())
            });
        }
        act(ui, queue, &format!("Crash {whom}"), || Action::Crash(cells))
    });
    let fields: Vec<_> = description
        .fields()
        .filter(|&(field, _)| can_set(run, particle, field))
        .collect();
    ui.add_enabled_ui(!fields.is_empty(), |ui| {
        drop_down(ui, "Set a field", |ui| {
            tighten(ui);
            egui::ScrollArea::vertical()
                .max_height(420.0)
                .show(ui, |ui| {
                    for (field, name) in fields {
                        drop_down(ui, &name.name, |ui| values(ui, queue, run, particle, field));
                    }
                });
        });
    });
}

/// A field of a protocol in Rust has no meaning while it is not shown.
pub(super) fn can_set(run: &Timeline, particle: ParticleId, field: FieldId) -> bool {
    let (view, is_file) = (run.view(), run.setup().algorithm.description.file.is_some());
    view.values(field).is_some() && (is_file || view.field(particle, field).is_some())
}

pub(super) fn values(
    ui: &mut Ui,
    queue: &Queue,
    run: &Timeline,
    particle: ParticleId,
    field: FieldId,
) {
    let (view, description) = (run.view(), &run.setup().algorithm.description);
    let (cell, name) = (
        view.network().shape.cell(particle),
        &description.fields[field.0].spelling,
    );
    tighten(ui);
    for value in view.values(field).into_iter().flatten().take(16) {
        act(ui, queue, &value.clone(), || {
            Action::Set(cell, name.clone(), value)
        });
    }
    if description.file.is_some()
        && let Some(value) = text_field(ui, "New value", "", |field| {
            field.hint_text("Another value").desired_width(150.0)
        })
    {
        queue.ask(Intervene::Act(Action::Set(cell, name.clone(), value)));
        ui.close();
    }
}

/// For one that waits, or has just been taken.
pub(super) fn message(ui: &mut Ui, queue: &Queue, run: &Timeline, hop: &Hop) {
    if ui.button("Follow it").clicked() {
        queue.ask(Follow::Begin(hop.clone()));
        ui.close();
    }
    let Some(place) = hop.place_in_inbox(run.view()) else {
        return;
    };
    let (particle, inbox) = (hop.to, run.view().inbox(hop.to));
    let port = inbox[place].port;
    ui.separator();
    let is_oldest = inbox[..place].iter().all(|mail| mail.port != port);
    let words = if is_oldest {
        "Lose it"
    } else {
        "Lose the oldest at its port"
    };
    ui.label(faint("Outside the model"));
    act(ui, queue, words, || {
        Action::Lose(run.view().network().shape.cell(particle), port.index())
    });
}

pub(super) fn tighten(ui: &mut Ui) {
    form::tighten(ui, 22.0, 2.0);
}
