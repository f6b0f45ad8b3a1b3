//! One particle's state and queues in large type, beside a presentation.

use bevy::prelude::*;
use egui::{Align, Layout, RichText, Ui};

use crate::{
    app::{
        command::{Command, Tab},
        frame::{EachFrame, Part},
        queue::Queue,
        session::{Presenting, Selection, Shown, StateOnSlide},
        ui::{
            Screen,
            form::sheet,
            widgets::{bold, column, ground, message_icon, row, scrolled, sign_button},
        },
    },
    figure::Ink,
    grid::ParticleId,
    history::Timeline,
    words::{title, underline_labels},
};

const SIZE: f32 = 18.0;
/// A longer inbox is counted, and not listed to its end.
const MOST_MESSAGES: usize = 20;

/// Opens it, or shuts it.
#[derive(Event, Clone)]
pub(super) struct ShowCard(pub(super) bool);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|request: On<ShowCard>, mut is_open: ResMut<StateOnSlide>| {
        is_open.0 = request.0
    })
    .add_observer(obey)
    .add_systems(EachFrame, show.in_set(Part::Side));
}

/// It takes the place of the Particle tab.
fn obey(command: On<Command>, presenting: Res<Presenting>, mut is_open: ResMut<StateOnSlide>) {
    if *command == Command::Tab(Tab::Particle) && presenting.0 {
        is_open.0 = !is_open.0;
    }
}

fn show(
    mut screen: ResMut<Screen>,
    is_open: Res<StateOnSlide>,
    shown: Shown,
    selection: Res<Selection>,
    queue: Res<Queue>,
) {
    let (
        Screen {
            rest: Some(ui),
            is_presenting: true,
            ..
        },
        Some(run),
    ) = (&mut *screen, shown.run().filter(|_| is_open.0))
    else {
        return;
    };
    let particle = selection.particle(&shown.document);
    let panel = sheet(ui, "card", 0.38 * ui.available_width()).frame(ground(ui, Ink::Panel, 10, 6));
    panel.show(ui, |ui| {
        ui.horizontal(|ui| {
            let name = |one| {
                format!(
                    "{}  {}",
                    run.view().place(one).head,
                    title(&run.view().role_word(one))
                )
            };
            ui.label(bold(
                particle.map_or("Select a particle".into(), name),
                SIZE + 2.0,
            ));
            if ui
                .with_layout(Layout::right_to_left(Align::Center), |ui| {
                    sign_button(ui, "×", "Put the state away", true)
                })
                .inner
                .clicked()
            {
                queue.ask(ShowCard(false));
            }
        });
        if let Some(particle) = particle {
            scrolled(ui, "card", |ui| {
                queues(ui, run, particle);
                fields(ui, run, particle);
            });
        }
    });
}

fn large(text: &str) -> RichText {
    RichText::new(underline_labels(text)).size(SIZE)
}

fn queues(ui: &mut Ui, run: &Timeline, particle: ParticleId) {
    let (view, description) = (run.view(), &run.setup().algorithm.description);
    let (standing, wait) = super::inspector::standing(view, particle);
    ui.label(large(&format!("{standing}: {wait}")));
    let inbox = view.inbox(particle);
    if inbox.is_empty() && !description.message_kinds.is_empty() {
        row(ui, Some(Ink::Well), |ui| {
            ui.label(large("No message waits").weak())
        });
    }
    for (place, mail) in inbox.iter().enumerate().take(MOST_MESSAGES) {
        if place == 0 || inbox[place - 1].port != mail.port {
            ui.label(
                large(&format!(
                    "At port {}, from {}",
                    mail.port,
                    view.place(mail.from).head
                ))
                .weak(),
            );
        }
        row(ui, Some(Ink::Well), |ui| {
            message_icon(ui, description.message_kind(mail.kind).letter);
            column(ui, ui.available_width(), |ui| {
                ui.label(large(&view.message_text(particle, place)))
            });
        });
    }
    if inbox.len() > MOST_MESSAGES {
        ui.label(large(&format!("and {} more", inbox.len() - MOST_MESSAGES)).weak());
    }
}

fn fields(ui: &mut Ui, run: &Timeline, particle: ParticleId) {
    let changed = run
        .view()
        .activation(particle)
        .map(|one| one.changed)
        .unwrap_or_default();
    for (field, name) in run.setup().algorithm.description.fields() {
        let Some(value) = run.view().field(particle, field) else {
            continue;
        };
        let is_new = changed.iter().any(|(own, _)| *own == field);
        row(ui, is_new.then_some(Ink::Highlight), |ui| {
            column(ui, 0.38 * ui.available_width(), |ui| {
                ui.label(large(&name.name).size(SIZE - 2.0).weak())
            });
            column(ui, ui.available_width(), |ui| ui.label(large(&value)));
        });
    }
}
