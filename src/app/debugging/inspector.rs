//! One particle: its ports, its state, its queues, and what the last step did to it.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{RichText, Sense, Ui, vec2};

use super::{Intervene, Why, object_menus};
use crate::{
    app::{
        command::{Command, Tab},
        document::{Beside, Document},
        frame::{EachFrame, Part},
        session::{ChosenLook, Selection, tab_is},
        ui::{
            Controls, Screen, paint, terms,
            widgets::{bold, column, faint, row, scrolled, section},
        },
    },
    figure::{Ink, Subject},
    grid::ParticleId,
    history::{Timeline, trail::Hop},
    observe::view::View,
    protocol::Role,
    words::{count, grouped, title},
};

#[derive(SystemParam)]
pub(super) struct Inspector<'w> {
    pub(super) controls: Controls<'w>,
    pub(super) document: Res<'w, Document>,
    pub(super) beside: Res<'w, Beside>,
    pub(super) selection: Res<'w, Selection>,
    pub(super) chosen: Res<'w, ChosenLook>,
    pub(super) why: Res<'w, Why>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        show.in_set(Part::SideContent).run_if(tab_is(Tab::Particle)),
    );
}

fn show(mut screen: ResMut<Screen>, panel: Inspector) {
    if let Some(ui) = &mut screen.side
        && let Some(run) = panel.document.run()
    {
        scrolled(ui, "particle", |ui| panel.inspector(ui, run));
    }
}

impl Inspector<'_> {
    fn inspector(&self, ui: &mut Ui, run: &Timeline) {
        let Some(particle) = self.selection.particle(&self.document) else {
            return self.overview(ui, run);
        };
        let view = run.view();
        let activation = view.activation(particle);
        let algorithm = self.document.algorithm();
        let role = match algorithm.description.file {
            Some(_) => view.role_word(particle),
            None => algorithm.role_name(view.role(particle)).into(),
        };
        let cells = self.selection.cells().iter();
        let selected = cells.filter_map(|&cell| self.document.shape().at(cell));
        let pair = <[ParticleId; 2]>::try_from(Vec::from_iter(selected.take(3))).ok();
        if pair.is_none() {
            ui.horizontal(|ui| {
                ui.label(bold(view.place(particle).head.to_string(), 18.0));
                let others = if self.selection.cells().len() > 1 {
                    format!(" · 1 of {} selected", self.selection.cells().len())
                } else {
                    String::new()
                };
                terms::label(ui, faint(format!("{}{others}", title(&role))));
            });
        }
        ui.horizontal_wrapped(|ui| {
            object_menus::scheduling(ui, &self.controls, run, particle);
            self.controls.button(ui, Command::BreakHere);
            if algorithm.description.needs_seed
                && view.network().seed != particle
                && ui.button("Make it the seed").clicked()
            {
                self.controls.ask(Intervene::Algorithm(
                    algorithm.seeded_at(|| view.network().shape.cell(particle)),
                ));
            }
            if view.role(particle) == Role::Leader
                && self.controls.availability.can(Command::Decider)
            {
                self.controls.button(ui, Command::Decider);
            }
            object_menus::more(ui, "this particle", |ui| {
                object_menus::turnings(ui, &self.controls, run);
                ui.separator();
                object_menus::particle_faults(ui, &self.controls, run, &self.selection, particle)
            });
        });
        if let Some(pair) = pair {
            return self.pair(ui, run, pair);
        }
        self.chain(ui);
        // When the user is following causes, the next "Why?" must be in sight.
        let (early, late) = if self.why.chain.is_empty() {
            (None, activation.as_ref())
        } else {
            (activation.as_ref(), None)
        };
        if let Some(activation) = early {
            self.taken(ui, activation);
        }
        ui.horizontal(|ui| {
            self.ports(ui, run, particle);
            column(ui, ui.available_width(), |ui| {
                self.facts(ui, view, particle)
            });
        });
        if let Some(activation) = late {
            self.taken(ui, activation);
        }
        if let Some(activation) = activation
            .as_ref()
            .filter(|activation| !activation.printed.is_empty())
        {
            section(ui, "Printed");
            ui.label(RichText::new(activation.printed.join("\n")).monospace());
        }
        let inbox = view.inbox(particle);
        if self
            .document
            .algorithm()
            .description
            .message_kinds()
            .next()
            .is_some()
        {
            section(
                ui,
                if inbox.is_empty() {
                    "Inbox: empty"
                } else {
                    "Inbox"
                },
            );
        }
        for (place, &mail) in inbox.iter().enumerate().take(100) {
            if let Some(hop) = Hop::waiting(view, particle, place) {
                self.message(ui, &hop, mail, Ink::Well);
            }
        }
        self.fields(ui, run, particle, activation.as_ref());
    }

    fn overview(&self, ui: &mut Ui, run: &Timeline) {
        ui.add_space(4.0);
        ui.label(bold(self.document.name(), 16.0));
        ui.label(
            self.document
                .scene()
                .description
                .chars()
                .take(600)
                .collect::<String>(),
        );
        ui.label(faint(
            "Click a particle to see its state and its queues. Shift adds to the selection, \
             by click or by box. A click on a message, or a right click on a particle, offers \
             what can be done to it.",
        ));
        section(ui, "So far");
        let counters = run.view().counters();
        for (name, value) in [
            ("Activations", counters.activations),
            ("Activation units", counters.activation_units),
            ("Messages sent", counters.messages),
            ("Longest queue", counters.longest_queue as u64),
        ]
        .into_iter()
        .chain(run.view().positions().map(|_| ("Moves", counters.moves)))
        {
            row(ui, None, |ui| {
                (
                    column(ui, 130.0, |ui| terms::label(ui, faint(name))),
                    ui.label(grouped(value)),
                )
            });
        }
        ui.add_space(8.0);
        ui.horizontal_wrapped(|ui| {
            [Command::Decider, Command::Trials].map(|command| self.controls.button(ui, command))
        });
    }

    /// The ports where they lie on the grid, in the particle's own numbers.
    fn ports(&self, ui: &mut Ui, run: &Timeline, particle: ParticleId) {
        let (rect, _) = ui.allocate_exact_size(vec2(176.0, 150.0), Sense::hover());
        let picture = Subject::Run(run.execution()).port_picture(particle, &self.chosen.look);
        paint::placed(ui, ui.painter(), &picture, rect.center(), 68.0);
    }

    fn facts(&self, ui: &mut Ui, view: &dyn View, particle: ParticleId) {
        let shape = &view.network().shape;
        let peers = view.component(particle).map(|own| {
            shape
                .particles()
                .filter(|&other| view.component(other) == Some(own))
                .count()
        });
        let (standing, wait) = standing(view, particle);
        for (name, value) in [
            (
                "Ports run",
                Some(
                    view.network()
                        .orientation(particle)
                        .chirality
                        .name()
                        .to_owned(),
                ),
            ),
            (
                "Began on",
                view.positions().map(|_| shape.cell(particle).to_string()),
            ),
            ("Component", peers.map(|peers| count(peers, "particle"))),
            (standing, Some(wait)),
        ] {
            if let Some(value) = value {
                ui.add_space(6.0);
                terms::label(ui, faint(name));
                terms::label(ui, value);
            }
        }
    }
}

/// How a particle stands with the scheduler, and how long it has waited.
pub(super) fn standing(view: &dyn View, particle: ParticleId) -> (&'static str, String) {
    let bound = grouped(view.schedule().bound(view.network().shape.len()));
    let (standing, is_bounded) = match view.wait(particle) {
        _ if view.has_crashed(particle) => return ("Crashed", "for good".into()),
        _ if view.held_for_ever().contains(&particle) => ("Held for ever", false),
        _ if view.is_held(particle) => ("Held back", true),
        Some(_) => ("Enabled", view.schedule().scheduler.is_adversarial()),
        None => ("Idle", false),
    };
    let wait = match view.wait(particle).map(|wait| count(wait, "step")) {
        Some(wait) if is_bounded => format!("for {wait} of at most {bound}"),
        Some(wait) => format!("for {wait}"),
        None => "nothing to do".into(),
    };
    (standing, wait)
}
