//! Being the scheduler: a click activates a particle, or gathers it into a step.

use bevy::prelude::*;
use egui::{Button, RichText};

use crate::{
    app::{
        canvas::{Pointer, Pointing, Stage},
        command::Command,
        debugging::Intervene,
        document::DocumentChanged,
        frame::{EachFrame, Part},
        notice::News,
        playback::Go,
        queue::Queue,
        session::{Scheduling, Select, Selection, Shown},
        ui::{
            Controls, Screen,
            widgets::{sign_button, strip_with_buttons, strong_button},
        },
    },
    figure::{Ink, RADIUS},
    history::{Action, Timeline},
};

#[derive(Event, Clone)]
pub(crate) struct Schedules(pub(crate) Scheduling);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(change)
        .add_observer(
            |_: On<DocumentChanged>, mut scheduling: ResMut<Scheduling>| {
                *scheduling = Scheduling::Off
            },
        )
        .add_systems(
            EachFrame,
            (take_click.in_set(Pointing), show.in_set(Part::Guidance))
                .run_if(not(resource_equals(Scheduling::Off))),
        );
}

fn change(
    request: On<Schedules>,
    mut scheduling: ResMut<Scheduling>,
    mut selection: ResMut<Selection>,
    queue: Res<Queue>,
) {
    if std::mem::replace(&mut *scheduling, request.0) != request.0 && request.0 != Scheduling::Off {
        selection.set([]);
        queue.follow(Go::Pause);
    }
}

/// Particles that are moved by hand have no scheduler.
fn scheduled<'a>(shown: &'a Shown) -> Option<&'a Timeline> {
    shown
        .run()
        .filter(|run| !run.setup().algorithm.description.is_by_hand)
}

fn take_click(
    mut pointer: ResMut<Pointer>,
    stage: Res<Stage>,
    scheduling: Res<Scheduling>,
    shown: Shown,
    queue: Res<Queue>,
) {
    let Some((at, run)) = pointer
        .click
        .filter(|_| !pointer.has_shift)
        .zip(scheduled(&shown))
    else {
        return;
    };
    let cell = stage.main.cell_from_screen(at);
    // Further out lie the messages, which have a menu of their own.
    let is_on_ring = stage
        .main
        .world_from_screen(at)
        .distance(stage.main.world_from_cell(cell))
        < 1.45 * RADIUS;
    let Some(particle) = run.view().occupant(cell).filter(|_| is_on_ring) else {
        return;
    };
    let cells = vec![shown.document.shape().cell(particle)];
    pointer.click = None;
    match run.view().wait(particle) {
        _ if run.is_at_end() => queue.ask(News::plain(
            "The run has ended. Go back to an earlier step first.",
        )),
        None => queue.ask(News::plain(format!(
            "{cell} is not enabled: it has nothing to do now."
        ))),
        Some(_) if *scheduling == Scheduling::Gathering => queue.ask(Select { cells, adds: true }),
        Some(_) => queue.ask(Intervene::Act(Action::Activate(cells))),
    }
}

fn show(
    mut screen: ResMut<Screen>,
    shown: Shown,
    scheduling: Res<Scheduling>,
    selection: Res<Selection>,
    controls: Controls,
) {
    let size = if screen.is_presenting { 18.0 } else { 15.0 };
    let Some(ui) = screen.strips().filter(|_| scheduled(&shown).is_some()) else {
        return;
    };
    let (gathers, several) = (
        *scheduling == Scheduling::Gathering,
        selection.cells().len() > 1,
    );
    let words = match gathers {
        true => "Click the particles that are to act in one step.",
        false => "You are the scheduler. Click a ringed particle to activate it.",
    };
    strip_with_buttons(
        ui,
        "scheduling",
        Ink::Panel,
        RichText::new(words).size(size),
        |ui| {
            if sign_button(ui, "×", "Stop being the scheduler", true).clicked() {
                controls.ask(Schedules(Scheduling::Off));
            }
            let gather = if gathers {
                strong_button(ui, "Gather several")
            } else {
                Button::new("Gather several")
            };
            if ui.add(gather).clicked() {
                controls.ask(Schedules(if gathers {
                    Scheduling::OneByOne
                } else {
                    Scheduling::Gathering
                }));
            }
            if (gathers || several)
                && controls
                    .named_button(ui, Command::Activate, "Activate them together", 0.0)
                    .clicked()
            {
                controls.follow(Select {
                    cells: Vec::new(),
                    adds: false,
                });
            }
        },
    );
}
