//! Measuring a family of shapes, and the plot of what came out.

use std::{path::PathBuf, sync::Arc};

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{DragValue, Sense, Ui, vec2};

use crate::{
    app::{
        command::Command,
        document::{ChooseFile, Document},
        frame::{EachFrame, Egui, Part},
        jobs::{Job, JobKind, Jobs},
        notice::News,
        platform::Settings,
        queue::{Queue, Request},
        ui::{
            Controls,
            dialog::Dialog,
            paint,
            widgets::{faint, number, picker, strong_button},
        },
    },
    engine::SchedulerKind,
    figure::{export::Page, plot},
    files,
    scene::Family,
    study::sweep::{Measure, Plan, Sweep},
    words::{count, title},
};

struct Choices {
    family: Family,
    scheduler: SchedulerKind,
    largest: usize,
    seeds: u64,
    measure: Measure,
}

impl Default for Choices {
    fn default() -> Self {
        let scheduler = SchedulerKind::Synchronous;
        Self {
            family: Family::Porous,
            scheduler,
            largest: 120,
            seeds: 3,
            measure: Measure::default(),
        }
    }
}

#[derive(Resource, Default)]
pub(crate) struct Measured {
    latest: Option<Arc<Sweep>>,
    /// The last one whose plot or table has been written.
    exported: Option<Arc<Sweep>>,
}

impl Measured {
    pub(crate) fn is_unsaved(&self) -> bool {
        self.latest.as_ref().map(Arc::as_ptr) != self.exported.as_ref().map(Arc::as_ptr)
    }
}

#[derive(Event, Clone)]
enum SweepRequest {
    Start(Box<Plan>),
    Take(Arc<Sweep>),
    /// The plot of a measure, or else the table.
    Export(Option<Measure>, PathBuf),
    /// With the copy that was kept of an older file.
    Exported(Arc<Sweep>, PathBuf, Option<PathBuf>),
}

#[derive(SystemParam)]
struct SweepDialog<'w> {
    controls: Controls<'w>,
    document: Res<'w, Document>,
    job: Res<'w, Job>,
    measured: Res<'w, Measured>,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Measured>()
        .add_observer(open)
        .add_observer(carry_out)
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn open(command: On<Command>, mut dialog: ResMut<Dialog>) {
    if *command == Command::Sweep {
        dialog.open(Choices::default());
    }
}

fn carry_out(
    request: On<SweepRequest>,
    mut measured: ResMut<Measured>,
    mut jobs: Jobs,
    dialog: Res<Dialog>,
    settings: Res<Settings>,
    queue: Res<Queue>,
) {
    match request.clone() {
        SweepRequest::Start(plan) => jobs.start(JobKind::Sweep, |progress| async move {
            let sweep = plan
                .run(&progress)
                .await
                .map_err(|error| error.to_string())?;
            Ok(Request::of(SweepRequest::Take(Arc::new(sweep))))
        }),
        SweepRequest::Take(sweep) => {
            measured.latest = Some(sweep);
            if !dialog.is_open() {
                queue.follow(Command::Sweep);
            }
        }
        SweepRequest::Export(measure, path) => {
            let Some(sweep) = measured.latest.clone() else {
                return;
            };
            let theme = settings.theme;
            jobs.start(JobKind::Export, |_| async move {
                let save = || {
                    let bytes = match measure {
                        Some(measure) => Page::of_plot(&sweep, measure, theme).to_bytes(&path)?,
                        None => sweep.to_csv().into_bytes(),
                    };
                    let copy = files::keep_copy_unless_ours(&path)?;
                    files::save(&path, &bytes).map(|()| copy)
                };
                let copy = save().map_err(|error| error.to_string())?;
                Ok(Request::of(SweepRequest::Exported(sweep, path, copy)))
            });
        }
        SweepRequest::Exported(sweep, path, copy) => {
            measured.exported = Some(sweep);
            let kept =
                copy.map(|copy| format!(" What was there before is kept as {}.", copy.display()));
            queue.follow(News::plain(format!(
                "Exported {}.{}",
                path.display(),
                kept.unwrap_or_default()
            )));
        }
    }
}

fn show(mut dialog: ResMut<Dialog>, egui: Res<Egui>, panel: SweepDialog) {
    dialog.show(&egui, ("Measure a family", 760.0), |ui, choices| {
        panel.sweep_dialog(ui, choices)
    });
}

impl SweepDialog<'_> {
    fn sweep_dialog(
        &self,
        ui: &mut Ui,
        Choices {
            family,
            scheduler,
            largest,
            seeds,
            measure,
        }: &mut Choices,
    ) -> bool {
        ui.horizontal_wrapped(|ui| {
            *family = picker(
                ui,
                "Family",
                (*family, Family::ALL.iter().copied()),
                120.0,
                |one| title(one.name()),
            )
            .unwrap_or(*family);
            let kinds = (*scheduler, SchedulerKind::ALL.iter().copied());
            *scheduler = picker(ui, "Scheduler to measure", kinds, 140.0, |one| {
                title(one.name())
            })
            .unwrap_or(*scheduler);
            number(
                ui,
                "Most particles",
                DragValue::new(largest)
                    .range(8..=5000)
                    .prefix("up to ")
                    .suffix(" particles"),
            );
            number(
                ui,
                "Seeds",
                DragValue::new(seeds).range(1..=100).suffix(" seeds"),
            );
            if ui
                .add_enabled(self.job.kind().is_none(), strong_button(ui, "Measure"))
                .clicked()
            {
                let (particles, algorithm) = (
                    Plan::sizes_up_to(*largest),
                    self.document.algorithm().clone(),
                );
                self.controls.ask(SweepRequest::Start(Box::new(Plan {
                    family: *family,
                    algorithm,
                    scheduler: *scheduler,
                    particles,
                    seeds: *seeds,
                })));
            }
        });
        self.job.show_progress(ui, &self.controls);
        let Some(sweep) = &self.measured.latest else {
            ui.label(faint(format!(
                "This runs {} at six sizes, and fits an exponent to the cost of each phase.",
                self.document.algorithm().name()
            )));
            return false;
        };
        let scale = (ui.available_width() / plot::SIZE.x)
            .min((ui.ctx().content_rect().height() - 200.0) / plot::SIZE.y)
            .max(0.1);
        let (rect, _) =
            ui.allocate_exact_size(scale * vec2(plot::SIZE.x, plot::SIZE.y), Sense::hover());
        paint::placed(
            ui,
            ui.painter(),
            &plot::draw(sweep, *measure),
            rect.left_bottom(),
            scale,
        );
        if let Some(first) = sweep.faults.first() {
            ui.label(faint(format!(
                "Left out: {}, such as {first}.",
                count(sweep.faults.len(), "run")
            )));
        }
        ui.horizontal(|ui| {
            *measure = picker(
                ui,
                "Measure shown",
                (
                    *measure,
                    Measure::ALL
                        .into_iter()
                        .filter(|one| one.suits(&sweep.plan.algorithm)),
                ),
                150.0,
                |one| title(one.name()),
            )
            .unwrap_or(*measure);
            for (label, ending, measure) in [
                ("Save the plot…", ".svg", Some(*measure)),
                ("Save the table…", ".csv", None),
            ] {
                if ui.button(label).clicked() {
                    self.controls
                        .ask(ChooseFile::to_save("Export", ending, move |path| {
                            Request::of(SweepRequest::Export(measure, path))
                        }));
                }
            }
        });
        false
    }
}
