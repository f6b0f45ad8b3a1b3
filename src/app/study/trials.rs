//! Trying many schedules on the scene, and showing who won.

use std::sync::Arc;

use bevy::prelude::*;
use hexx::Vec2;

use crate::{
    app::{
        availability::Availability,
        canvas::{Marker, Stage},
        command::{Command, Tab},
        document::Document,
        frame::{EachFrame, Part, Settle, Settling},
        jobs::{Job, JobKind, Jobs},
        notice::Notice,
        platform::Settings,
        queue::{Queue, Request},
        session::{Looking, Shown, tab_is},
        ui::Screen,
    },
    engine::Digest,
    figure::{Ink, RADIUS, Style},
    protocol::Goal,
    study::{
        Case,
        trials::{RUNS, Trials, try_schedules},
    },
};

#[derive(Resource, Default)]
pub(crate) struct Tried {
    pub(crate) trials: Option<Arc<Trials>>,
    /// Of the scene and the protocol that the results, or those to come, are for.
    subject: Option<Digest>,
}

#[derive(Event, Clone)]
pub(super) enum TrialRequest {
    Take(Arc<Trials>),
    Clear,
    /// A run, at a step.
    Open(Box<Case>, u64),
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Tried>()
        .add_observer(start)
        .add_observer(carry_out)
        .add_systems(
            Settle,
            (
                drop_stale.in_set(Settling::CatchUp),
                update_availability.in_set(Settling::Availability),
            ),
        )
        // Only beside the panel that says what the shading means.
        .add_systems(
            EachFrame,
            mark_wins.in_set(Part::Marks).run_if(tab_is(Tab::Checks)),
        );
}

fn start(command: On<Command>, document: Res<Document>, mut jobs: Jobs) {
    if *command == Command::Trials {
        let setup = document.setup();
        jobs.start(JobKind::Trials, |progress| async move {
            let trials = try_schedules(&setup, &progress)
                .await
                .ok_or("It was cancelled.")?;
            Ok(Request::of(TrialRequest::Take(Arc::new(trials))))
        });
    }
}

fn carry_out(
    request: On<TrialRequest>,
    mut tried: ResMut<Tried>,
    mut document: ResMut<Document>,
    settings: Res<Settings>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    match &*request {
        TrialRequest::Take(trials) => {
            tried.trials = Some(Arc::clone(trials));
            queue.follow(Command::Tab(Tab::Checks));
        }
        TrialRequest::Clear => tried.trials = None,
        TrialRequest::Open(case, step) => {
            if let Ok(run) = case.replay(*step, settings.budget()) {
                notice.part_with(document.run());
                document.restart_with(run);
            }
        }
    }
}

fn drop_stale(document: Res<Document>, mut tried: ResMut<Tried>, mut job: ResMut<Job>) {
    let algorithm = document.algorithm();
    let subject = Some(Digest::of(&(
        document.scene_digest(),
        algorithm.behaviour(),
    )));
    if tried.subject != subject {
        *tried = Tried {
            trials: None,
            subject,
        };
        if job.kind() == Some(JobKind::Trials) {
            job.cancel();
        }
    }
}

fn update_availability(shown: Shown, job: Res<Job>, mut availability: ResMut<Availability>) {
    availability.allow(
        [Command::Trials],
        shown.run().is_some() && job.kind().is_none(),
    );
}

fn mark_wins(
    screen: Res<Screen>,
    stage: Res<Stage>,
    shown: Shown,
    looking: Looking,
    tried: Res<Tried>,
) {
    let Some(ui) = &screen.canvas else { return };
    let Some(trials) = &tried.trials else { return };
    let shape = shown.document.shape();
    if shown.document.algorithm().description.goal != Goal::Leader {
        return;
    }
    let mut marker = Marker::new(&stage.main, looking.look().weight);
    for (particle, &wins) in shape
        .particles()
        .zip(&trials.wins)
        .filter(|&(_, &wins)| wins > 0)
    {
        let (at, width) = (
            marker.at(shown.subject().place(particle).head),
            0.03 + 0.14 * (wins as f32 / RUNS as f32).sqrt(),
        );
        marker.picture.disc(
            Style::stroke("wins", Ink::Leader, width),
            at,
            RADIUS + 0.02 + width / 2.0,
        );
        marker.tag(
            Ink::Text,
            at - (RADIUS + width + 6.0 * marker.point) * Vec2::Y,
            wins.to_string(),
        );
    }
    marker.paint(ui);
}
