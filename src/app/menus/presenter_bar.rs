//! What runs, beside a presentation's timeline. It stands in for the top bar.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::Ui;

use super::{run_choice, scheduler_choice::SchedulerChoice};
use crate::{
    app::{
        command::{Command, Mode},
        document::{OwnProtocols, ProtocolFiles},
        entries::OVERLAYS,
        session::Selection,
        steering::list,
        ui::{
            Controls,
            widgets::{drop_down, faint},
        },
    },
    history::Timeline,
    words::grouped,
};

#[derive(SystemParam)]
pub(crate) struct PresenterBar<'w> {
    controls: Controls<'w>,
    own: Res<'w, OwnProtocols>,
    files: Res<'w, ProtocolFiles>,
    selection: Res<'w, Selection>,
    scheduler: SchedulerChoice<'w>,
}

impl PresenterBar<'_> {
    pub(crate) fn show(&self, ui: &mut Ui, run: &Timeline) {
        let algorithm = &run.setup().algorithm;
        ui.spacing_mut().item_spacing.x = 4.0;
        drop_down(ui, "More", |ui| self.more(ui, run));
        run_choice::protocol(ui, algorithm, (&self.own.0, &self.files), &self.controls);
        if !algorithm.description.is_by_hand {
            ui.label(faint("Scheduler"));
            self.scheduler.show(ui, false);
        }
        // As wide as the last step needs, so that the timeline holds still.
        let width = 34.0 + 8.0 * grouped(run.length()).len() as f32;
        ui.add_sized(
            [width, 20.0],
            egui::Label::new(format!("step {}", grouped(run.step()))).extend(),
        );
    }

    fn more(&self, ui: &mut Ui, run: &Timeline) {
        ui.set_min_width(190.0);
        self.controls
            .entries(ui, &[Command::Play, Command::Start, Command::End]);
        ui.separator();
        drop_down(ui, "Overlays", |ui| {
            ui.set_min_width(250.0);
            self.controls.menu_entries(ui, *OVERLAYS)
        });
        drop_down(ui, "Done by hand", |ui| {
            ui.set_width(330.0);
            list::show(ui, &self.controls, run, &self.selection)
        });
        ui.separator();
        self.controls.entries(
            ui,
            &[Command::Undo, Command::Mode(Mode::Draw), Command::Present],
        );
    }
}
