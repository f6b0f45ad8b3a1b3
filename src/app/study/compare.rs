//! Every election on the scene, in a table whose rows open their runs.

use std::sync::Arc;

use bevy::prelude::*;
use egui::{Grid, Ui};

use crate::{
    app::{
        availability::Availability,
        command::Command,
        debugging::Intervene,
        document::{Document, OwnProtocols},
        frame::{EachFrame, Egui, Part, Settle, Settling},
        jobs::{Job, JobKind, Jobs},
        queue::{Queue, Request},
        session::Shown,
        ui::{
            dialog::Dialog,
            widgets::{bold, column, faint, link},
        },
    },
    history::Action,
    study::compare::{HEADINGS, Row, TERMINATES, WHOSE, compare, left_out},
    words::title,
};

/// The dialog's draft, and what the job hands in.
#[derive(Event, Clone, Default)]
struct Table(Arc<[Row]>);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(start)
        .add_observer(take)
        .add_systems(Settle, update_availability.in_set(Settling::Availability))
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn start(
    command: On<Command>,
    document: Res<Document>,
    own: Res<OwnProtocols>,
    mut jobs: Jobs,
    mut dialog: ResMut<Dialog>,
) {
    if *command == Command::Compare {
        let (setup, own) = (document.setup(), own.0.clone());
        jobs.start(JobKind::Compare, |progress| async move {
            Ok(Request::of(Table(
                compare(&setup, &own, &progress).await.into(),
            )))
        });
        dialog.open(Table::default());
    }
}

fn take(table: On<Table>, mut dialog: ResMut<Dialog>) {
    if let Some(draft) = dialog.draft::<Table>() {
        *draft = table.clone();
    }
}

fn update_availability(
    shown: Shown,
    mut job: ResMut<Job>,
    mut dialog: ResMut<Dialog>,
    mut availability: ResMut<Availability>,
) {
    // With the dialog closed the scene may change, and the table would be of another.
    if job.kind() == Some(JobKind::Compare) && dialog.draft::<Table>().is_none() {
        job.cancel();
    }
    availability.allow(
        [Command::Compare],
        shown.run().is_some() && job.kind().is_none(),
    );
}

fn show(
    mut dialog: ResMut<Dialog>,
    egui: Res<Egui>,
    document: Res<Document>,
    job: Res<Job>,
    queue: Res<Queue>,
) {
    dialog.show(&egui, ("Compare elections", 900.0), |ui, Table(rows)| {
        job.show_progress(ui, &queue);
        for remark in left_out(&document.setup())
            .into_iter()
            .chain(interventions_left_out(&document))
        {
            ui.label(remark);
        }
        let chosen = if rows.is_empty() {
            None
        } else {
            table(ui, rows)
        };
        if let Some(row) = chosen {
            queue.ask(Intervene::Algorithm(row.algorithm.clone()));
        }
        chosen.is_some()
    });
}

fn interventions_left_out(document: &Document) -> Option<String> {
    let is_lost = |(_, action): &(u64, Action)| !matches!(action, Action::Reschedule(_));
    let has_some = document.run()?.script().0.iter().any(is_lost);
    has_some.then(|| "Left out: what you have done to particles and messages.".into())
}

fn table<'a>(ui: &mut Ui, rows: &'a [Row]) -> Option<&'a Row> {
    let (mut chosen, width) = (None, (ui.available_width() - 540.0).max(150.0));
    Grid::new("elections")
        .striped(true)
        .spacing([14.0, 8.0])
        .show(ui, |ui| {
            for heading in ["Protocol, and what it assumes"]
                .into_iter()
                .chain(HEADINGS)
            {
                ui.label(bold(heading, 13.0));
            }
            ui.end_row();
            for row in rows {
                column(ui, width, |ui| {
                    if link(ui, &title(row.algorithm.name())).clicked() {
                        chosen = Some(row);
                    }
                    ui.add(egui::Label::new(faint(row.needs())).wrap());
                    if let Some(remark) = row.remark() {
                        ui.add(egui::Label::new(remark).wrap());
                    }
                });
                for cell in row.cells().unwrap_or_else(|| HEADINGS.map(|_| "–".into())) {
                    ui.label(cell);
                }
                ui.end_row();
            }
        });
    ui.add_space(6.0);
    ui.label(faint(format!(
        "Each ran on this scene, under this scheduler and seed. Click one to open its run. \
         {TERMINATES} {WHOSE}"
    )));
    chosen
}
