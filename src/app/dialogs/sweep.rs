//! Measuring a family of shapes, and the plot of what came out.

use egui::{DragValue, Sense, Ui, vec2};

use super::Dialog;
use crate::{
    app::{
        Lab,
        canvas::paint,
        lab::{ExportOptions, Request},
        widgets::{faint, picker, strong_button},
    },
    engine::SchedulerKind,
    figure::plot,
    scene::Family,
    study::sweep::{Measure, Plan},
    words::{count, title},
};

pub(in crate::app) struct Choices {
    family: Family,
    scheduler: SchedulerKind,
    largest: usize,
    seeds: u64,
    measure: Measure,
}

impl Dialog {
    pub(in crate::app) fn sweep() -> Self {
        let scheduler = SchedulerKind::Synchronous;
        Self::Sweep(Choices { family: Family::Porous, scheduler, largest: 120, seeds: 3, measure: Measure::default() })
    }
}

impl Lab {
    pub(super) fn sweep_dialog(
        &self,
        ui: &mut Ui,
        Choices { family, scheduler, largest, seeds, measure }: &mut Choices,
    ) -> bool {
        ui.horizontal_wrapped(|ui| {
            *family = picker(ui, "Family", (*family, Family::ALL.iter().copied()), 120.0, |one| title(one.name()))
                .unwrap_or(*family);
            let kinds = (*scheduler, SchedulerKind::ALL.iter().copied());
            *scheduler =
                picker(ui, "Scheduler to measure", kinds, 140.0, |one| title(one.name())).unwrap_or(*scheduler);
            ui.add(DragValue::new(largest).range(8..=5000).prefix("up to ").suffix(" particles"));
            ui.add(DragValue::new(seeds).range(1..=100).suffix(" seeds"));
            if ui.add_enabled(self.job.is_none(), strong_button(ui, "Measure")).clicked() {
                let (particles, algorithm) = (Plan::sizes_up_to(*largest), self.algorithm.clone());
                self.ask(Request::Sweep(Plan {
                    family: *family,
                    algorithm,
                    scheduler: *scheduler,
                    particles,
                    seeds: *seeds,
                }));
            }
        });
        self.job_progress(ui);
        let Some(sweep) = &self.sweep else {
            ui.label(faint(format!(
                "This runs {} at six sizes, and fits an exponent to the cost of each phase.",
                self.algorithm.name()
            )));
            return false;
        };
        let scale = (ui.available_width() / plot::SIZE.x)
            .min((ui.ctx().content_rect().height() - 200.0) / plot::SIZE.y)
            .max(0.1);
        let (rect, _) = ui.allocate_exact_size(scale * vec2(plot::SIZE.x, plot::SIZE.y), Sense::hover());
        paint::placed(ui, ui.painter(), &plot::draw(sweep, *measure), rect.left_bottom(), scale);
        if let Some(first) = sweep.faults.first() {
            ui.label(faint(format!("Left out: {}, such as {first}.", count(sweep.faults.len(), "run"))));
        }
        ui.horizontal(|ui| {
            *measure = picker(ui, "Measure shown", (*measure, Measure::ALL), 150.0, |one| title(one.name()))
                .unwrap_or(*measure);
            ui.button("Save the plot…").clicked().then(|| self.ask(Request::Export(ExportOptions::Plot(*measure))));
            ui.button("Save the table…").clicked().then(|| self.ask(Request::Export(ExportOptions::Csv)));
        });
        false
    }
}
