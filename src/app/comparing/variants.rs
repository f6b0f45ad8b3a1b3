//! Putting a variant of the run on show beside it, in one action.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::Ui;

use super::FindDifference;
use crate::{
    Seed,
    app::{
        command::Command,
        document::{Beside, BesideRole, Document, OwnProtocols, ReplaceBeside},
        notice::Notice,
        platform::Settings,
        queue::{Queue, Request},
        ui::widgets::drop_down,
    },
    engine::{Schedule, SchedulerKind},
    history::{Script, Timeline},
    language::shipped,
    observe::{Algorithm, Execution, Setup, groups::Group},
    protocol,
    words::title,
};

#[derive(Event, Clone)]
pub(crate) enum Variant {
    /// This very run, frozen at the step on show.
    Before,
    NextSeed,
    Scheduler(SchedulerKind),
    /// Under the same schedule and interventions.
    Algorithm(Algorithm),
    /// The branch within the model from which this one has strayed.
    Sound,
}

impl Variant {
    pub(crate) fn ask(self, queue: &Queue) {
        queue.ask(ReplaceBeside(Request::of(self)));
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(put_beside);
}

fn put_beside(
    variant: On<Variant>,
    document: Res<Document>,
    mut beside: ResMut<Beside>,
    settings: Res<Settings>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    let (Some(run), budget) = (document.run(), settings.budget()) else {
        return;
    };
    let (now, first) = (document.setup(), run.setup().clone());
    let afresh = |setup, mut script: Script| {
        Execution::new(setup).map(|start| {
            script.keep_what_fits(&start);
            Timeline::scripted(start, script, budget)
        })
    };
    let under = |schedule| {
        afresh(
            Setup {
                schedule,
                ..now.clone()
            },
            Script::default(),
        )
    };
    let other = match &*variant {
        Variant::Before | Variant::Sound => Ok(run.to_saved().restore(budget)),
        Variant::NextSeed => under(Schedule {
            seed: Seed(now.schedule.seed.0.wrapping_add(1)),
            ..now.schedule.clone()
        }),
        &Variant::Scheduler(scheduler) => under(Schedule {
            scheduler,
            ..now.schedule.clone()
        }),
        Variant::Algorithm(algorithm) => afresh(
            Setup {
                algorithm: algorithm.clone(),
                ..first
            },
            run.script().clone(),
        ),
    };
    let mut other = match other {
        Ok(other) => other,
        Err(cause) => return notice.warn(format!("That cannot run: {cause}.")),
    };
    let role = if let Variant::Before = *variant {
        BesideRole::Before
    } else {
        BesideRole::InStep
    };
    if let Variant::Sound = *variant {
        other.switch_to_sound_branch();
        queue.follow(FindDifference::WhatIsMissing);
    }
    *beside = Beside::of(other, role);
    queue.follow(Command::Fit);
}

/// The entries of a menu.
#[derive(SystemParam)]
pub(crate) struct Variants<'w> {
    document: Res<'w, Document>,
    own: Res<'w, OwnProtocols>,
    queue: Res<'w, Queue>,
}

impl Variants<'_> {
    /// Reading a file takes a moment, so each variant is made only when it is chosen.
    fn entry(&self, ui: &mut Ui, words: &str, variant: impl FnOnce() -> Option<Variant>) {
        if ui.button(words).clicked()
            && let Some(variant) = variant()
        {
            variant.ask(&self.queue);
            ui.close();
        }
    }

    pub(crate) fn show(&self, ui: &mut Ui) {
        let (algorithm, own) = (self.document.algorithm(), &self.own.0);
        self.entry(ui, "This moment, as a Before", || Some(Variant::Before));
        if let Some(earlier) = self.document.program_before_last_edit() {
            self.entry(ui, "The program before its last edit", || {
                earlier.renamed("before", own).ok().map(Variant::Algorithm)
            });
        }
        self.entry(ui, "Another seed", || Some(Variant::NextSeed));
        drop_down(ui, "Another scheduler", |ui| {
            for &kind in SchedulerKind::ALL
                .iter()
                .filter(|&&kind| kind != self.document.schedule().scheduler)
            {
                self.entry(ui, &title(kind.name()), || Some(Variant::Scheduler(kind)));
            }
        });
        let flaws = [None]
            .into_iter()
            .chain(algorithm.description.flaws.iter().copied().map(Some));
        for flaw in flaws.filter(|&flaw| flaw != algorithm.variant.flaw) {
            let words = flaw.map_or("Without its flaw".into(), |flaw| {
                format!("With the flaw {}", flaw.name)
            });
            let flawed = protocol::Variant {
                flaw,
                ..algorithm.variant.clone()
            };
            self.entry(ui, &words, || {
                algorithm
                    .clone()
                    .varied(&flawed)
                    .ok()
                    .map(Variant::Algorithm)
            });
        }
        drop_down(ui, "Another protocol", |ui| self.protocols(ui));
    }

    fn protocols(&self, ui: &mut Ui) {
        let own = &self.own.0;
        for group in Group::STILL.into_iter().chain(Group::OTHERS) {
            drop_down(ui, group.heading(), |ui| self.named(ui, group.members()));
        }
        self.named(ui, own.iter().map(Algorithm::name));
    }

    fn named(&self, ui: &mut Ui, names: impl Iterator<Item = &'static str>) {
        let own = &self.own.0;
        for name in names {
            let built_in = || {
                Algorithm::among(own, name, &default())
                    .ok()
                    .map(Variant::Algorithm)
            };
            self.entry(ui, &title(name), built_in);
            if shipped::text(name).is_some() {
                self.entry(ui, &format!("{}, as a file", title(name)), || {
                    shipped::find(name).map(Variant::Algorithm)
                });
            }
        }
    }
}
