//! Branches, interventions and bookmarks, who is held back, and the memory for history.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::Ui;

use super::Intervene;
use crate::{
    app::{
        command::{Command, Tab},
        document::Document,
        frame::{EachFrame, Part},
        platform::Settings,
        playback::Go,
        session::{Select, Selection, tab_is},
        steering::list,
        ui::{
            Controls, Screen,
            widgets::{
                faint, link, picker, progress_bar, row, scrolled, section, sign_button, text_field,
            },
        },
    },
    history::Timeline,
    words::{count, grouped},
};

#[derive(SystemParam)]
struct BranchList<'w> {
    controls: Controls<'w>,
    document: Res<'w, Document>,
    settings: Res<'w, Settings>,
    selection: Res<'w, Selection>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        show.in_set(Part::SideContent).run_if(tab_is(Tab::Branches)),
    );
}

fn show(mut screen: ResMut<Screen>, panel: BranchList) {
    if let Some(ui) = &mut screen.side
        && let Some(run) = panel.document.run()
    {
        scrolled(ui, "branches", |ui| panel.branches(ui, run));
    }
}

impl BranchList<'_> {
    fn branches(&self, ui: &mut Ui, run: &Timeline) {
        ui.label(faint(
            "Acting on a particle or a message, or changing the scheduler, opens a branch and \
             keeps the old future.",
        ));
        for (index, branch) in run.branches().iter().enumerate() {
            ui.horizontal(|ui| {
                let radio = ui.radio(index == run.current_branch(), "");
                radio.widget_info(|| {
                    egui::WidgetInfo::labeled(
                        egui::WidgetType::RadioButton,
                        true,
                        format!("Switch to {}", branch.name),
                    )
                });
                if radio.clicked() {
                    self.controls.ask(Intervene::SwitchBranch(index));
                }
                let renamed = text_field(
                    ui,
                    &format!("Name of branch {index}"),
                    &branch.name,
                    |field| field.desired_width(120.0),
                );
                if let Some(name) = renamed {
                    self.controls.ask(Intervene::RenameBranch(index, name));
                }
                if sign_button(ui, "×", "Delete this branch", run.branches().len() > 1).clicked() {
                    self.controls.ask(Intervene::DeleteBranch(index));
                }
                ui.add(
                    egui::Label::new(faint(format!("from {}", grouped(branch.from)))).truncate(),
                );
            });
        }
        section(ui, "Done by hand");
        list::show(ui, &self.controls, run, &self.selection);
        section(ui, "Bookmarks");
        for bookmark in run.bookmarks() {
            ui.horizontal(|ui| {
                let renamed = text_field(
                    ui,
                    &format!("Bookmark at {}", bookmark.step),
                    &bookmark.name,
                    |field| field.desired_width(150.0),
                );
                let is_deleted = sign_button(ui, "×", "Delete this bookmark", true).clicked();
                if renamed.is_some() || is_deleted {
                    self.controls.ask(Intervene::Bookmark {
                        branch: run.current_branch(),
                        step: bookmark.step,
                        name: renamed,
                    });
                }
                if link(ui, &grouped(bookmark.step)).clicked() {
                    self.controls.ask(Go::Seek(bookmark.step));
                }
            });
        }
        ui.add_enabled_ui(
            run.bookmarks()
                .iter()
                .all(|bookmark| bookmark.step != run.step()),
            |ui| self.controls.button(ui, Command::Bookmark),
        );
        self.fairness(ui, run);
        ui.add_space(8.0);
        ui.collapsing("Memory", |ui| self.memory(ui, run));
    }

    fn memory(&self, ui: &mut Ui, run: &Timeline) {
        ui.horizontal(|ui| {
            let choices = (self.settings.history_mib, [64, 256, 1024, 4096]);
            if let Some(mib) = picker(ui, "Memory for history", choices, 100.0, |mib| {
                format!("{mib} MiB")
            }) {
                self.controls.ask(Intervene::HistoryMib(mib));
            }
            ui.label(faint(format!(
                "{:.1} MiB in use",
                run.bytes() as f64 / f64::from(1 << 20)
            )));
        });
    }

    fn fairness(&self, ui: &mut Ui, run: &Timeline) {
        let (view, shape) = (run.view(), self.document.shape());
        let bound = view.schedule().bound(shape.len());
        let held: Vec<_> = shape
            .particles()
            .filter(|&particle| view.is_held(particle))
            .collect();
        if !held.is_empty() {
            section(ui, "Held back");
        }
        for &particle in held.iter().take(20) {
            row(ui, None, |ui| {
                let cell = shape.cell(particle);
                if link(ui, &cell.to_string()).clicked() {
                    self.controls.ask(Select {
                        cells: vec![cell],
                        adds: false,
                    });
                }
                let wait = view.wait(particle).unwrap_or(0);
                if view.held_for_ever().contains(&particle) {
                    ui.label(faint("for ever ·"));
                } else {
                    ui.horizontal(|ui| progress_bar(ui, wait as f32 / bound.max(1) as f32, 80.0));
                }
                ui.label(faint(
                    view.wait(particle)
                        .map_or("idle".into(), |wait| count(wait, "step")),
                ));
            });
        }
        if held.len() > 20 {
            ui.label(faint(format!(
                "and {} more",
                grouped(held.len() as u64 - 20)
            )));
        }
    }
}
