//! Branches and bookmarks, who is held back, and the limits on waiting and on memory.

use egui::Ui;

use crate::{
    app::{
        Lab,
        command::Command,
        lab::Request,
        widgets::{faint, link, picker, row, section, text_field},
    },
    engine::Schedule,
    history::Timeline,
    words::{count, grouped},
};

impl Lab {
    pub(super) fn branches(&self, ui: &mut Ui, run: &Timeline) {
        ui.label(faint(
            "Activating or holding a particle, or changing the scheduler, opens a branch and keeps the old future.",
        ));
        for (index, branch) in run.branches().iter().enumerate() {
            ui.horizontal(|ui| {
                let radio = ui.radio(index == run.current_branch(), "");
                radio.widget_info(|| {
                    egui::WidgetInfo::labeled(egui::WidgetType::RadioButton, true, format!("Switch to {}", branch.name))
                });
                radio.clicked().then(|| self.ask(Request::SwitchBranch(index)));
                let renamed = text_field(ui, &format!("Name of branch {index}"), &branch.name, |field| {
                    field.desired_width(120.0)
                });
                renamed.into_iter().for_each(|name| self.ask(Request::RenameBranch(index, name)));
                if ui
                    .add_enabled(run.branches().len() > 1, egui::Button::new("×"))
                    .on_hover_text("Delete this branch")
                    .clicked()
                {
                    self.ask(Request::DeleteBranch(index));
                }
                ui.add(egui::Label::new(faint(format!("from {}", grouped(branch.from)))).truncate());
            });
        }
        section(ui, "Bookmarks");
        for bookmark in run.bookmarks() {
            ui.horizontal(|ui| {
                let renamed = text_field(ui, &format!("Bookmark at {}", bookmark.step), &bookmark.name, |field| {
                    field.desired_width(150.0)
                });
                renamed.into_iter().for_each(|name| self.ask(Request::Bookmark(bookmark.step, Some(name))));
                ui.button("×")
                    .on_hover_text("Delete this bookmark")
                    .clicked()
                    .then(|| self.ask(Request::Bookmark(bookmark.step, None)));
                link(ui, &grouped(bookmark.step)).clicked().then(|| self.ask(Request::Seek(bookmark.step)));
            });
        }
        ui.add_enabled_ui(run.bookmarks().iter().all(|bookmark| bookmark.step != run.step()), |ui| {
            self.button(ui, Command::Bookmark)
        });
        self.fairness(ui, run);
        section(ui, "Memory for history");
        ui.horizontal(|ui| {
            let choices = (self.settings.history_mib, [64, 256, 1024, 4096]);
            picker(ui, "Memory for history", choices, 100.0, |mib| format!("{mib} MiB"))
                .into_iter()
                .for_each(|mib| self.ask(Request::HistoryMib(mib)));
            ui.label(faint(format!("{:.1} MiB in use", run.bytes() as f64 / f64::from(1 << 20))));
        });
    }

    fn fairness(&self, ui: &mut Ui, run: &Timeline) {
        let (view, shape) = (run.view(), self.editor.shape());
        let bound = view.schedule().bound(shape.len());
        section(ui, "Held back");
        ui.horizontal(|ui| {
            ui.label("None waits more than");
            if let Some(text) = text_field(ui, "Bound on waiting", &grouped(bound), |field| field.desired_width(84.0)) {
                self.ask(match text.replace([',', ' ', '_'], "").parse() {
                    Ok(steps) => Request::Schedule(Schedule { max_wait: Some(steps), ..view.schedule().clone() }),
                    Err(_) => Request::Complain(format!("“{text}” is no number of steps.")),
                });
            }
            ui.label("steps");
        });
        let held: Vec<_> = shape.particles().filter(|&particle| view.is_held(particle)).collect();
        for &particle in held.iter().take(20) {
            row(ui, None, |ui| {
                let cell = shape.cell(particle);
                link(ui, &cell.to_string())
                    .clicked()
                    .then(|| self.ask(Request::Select { cells: vec![cell], adds: false }));
                let wait = view.wait(particle).unwrap_or(0);
                ui.add(
                    egui::ProgressBar::new(wait as f32 / bound.max(1) as f32).desired_width(80.0).desired_height(14.0),
                );
                ui.label(faint(view.wait(particle).map_or("idle".into(), |wait| count(wait, "step"))));
            });
        }
        if held.len() > 20 {
            ui.label(faint(format!("and {} more", grouped(held.len() as u64 - 20))));
        }
    }
}
