//! The observer's checks, and the results of trying many schedules.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{RichText, Ui};

use super::{
    Search,
    trials::{TrialRequest, Tried},
};
use crate::{
    app::{
        command::{Command, Tab},
        document::Document,
        frame::{EachFrame, Part},
        playback::Go,
        session::tab_is,
        ui::{
            Controls, Screen,
            theme::ink,
            widgets::{bold, column, faint, link, row, scrolled, section},
        },
    },
    figure::Ink,
    history::Timeline,
    observe::Failure,
    protocol::Goal,
    study::{
        Case,
        trials::{RUNS, Trials},
    },
    words::{count, grouped},
};

#[derive(SystemParam)]
struct CheckList<'w> {
    controls: Controls<'w>,
    document: Res<'w, Document>,
    tried: Res<'w, Tried>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        show.in_set(Part::SideContent).run_if(tab_is(Tab::Checks)),
    );
}

fn show(mut screen: ResMut<Screen>, panel: CheckList) {
    if let Some(ui) = &mut screen.side
        && let Some(run) = panel.document.run()
    {
        scrolled(ui, "checks", |ui| panel.checks(ui, run));
    }
}

impl CheckList<'_> {
    fn checks(&self, ui: &mut Ui, run: &Timeline) {
        ui.horizontal(|ui| {
            self.controls.button(ui, Command::Trials);
            // A file's editor has this button, which applies the text first.
            let is_built_in = self.document.algorithm().description.file.is_none();
            if is_built_in
                && ui
                    .button("Find a failure")
                    .on_hover_text("Tries every small shape, the smallest first")
                    .clicked()
            {
                self.controls.ask(Search::Failure);
            }
            if self.tried.trials.is_some() && ui.button("Clear").clicked() {
                self.controls.ask(TrialRequest::Clear);
            }
        });
        if let Some(trials) = &self.tried.trials {
            self.trial_results(ui, trials);
        }
        let known = run.frontier();
        section(
            ui,
            &if known.is_silent() {
                "The whole run".into()
            } else {
                format!("Up to step {}", grouped(known.step()))
            },
        );
        if let Some(step) = known.view().findings().outside_model {
            let step = grouped(step);
            ui.label(format!("This branch is outside the model from step {step} on, so a check that fails after that says nothing against the protocol."));
        }
        // Those that have failed come first, and in the order of their failing.
        let mut checks: Vec<_> = self
            .document
            .algorithm()
            .description
            .checks
            .iter()
            .collect();
        checks.sort_by_key(|check| {
            known
                .failures()
                .iter()
                .take_while(|failure| failure.check != check.name)
                .count()
        });
        for check in checks {
            let failure = known
                .failures()
                .iter()
                .find(|failure| failure.check == check.name);
            let (sign, colour, moment) = match failure {
                Some(failure) => (
                    "✗",
                    Ink::Alarm,
                    Some((
                        format!("Fails at step {}", grouped(failure.step)),
                        failure.step,
                        failure.at,
                    )),
                ),
                None if check.at_silence && !known.is_silent() => ("…", Ink::Faint, None),
                None => (
                    "✓",
                    Ink::Success,
                    check
                        .at_silence
                        .then(|| ("Holds at the end".into(), known.step(), None)),
                ),
            };
            row(ui, failure.map(|_| Ink::Well), |ui| {
                column(ui, 14.0, |ui| {
                    ui.label(RichText::new(sign).color(ink(ui, colour)))
                });
                column(ui, ui.available_width(), |ui| {
                    ui.horizontal_wrapped(|ui| {
                        ui.label(bold(check.paper.unwrap_or(check.name), 13.5));
                        if check.paper.is_some() {
                            ui.add(egui::Label::new(faint(check.name)).extend());
                        }
                    });
                    ui.label(faint(&*check.claim));
                    if let Some(failure) = failure {
                        ui.label(RichText::new(format!("But {}.", failure.detail)).size(13.0));
                    }
                    if let Some((_, step, at)) =
                        moment.filter(|(words, ..)| link(ui, words).clicked())
                    {
                        self.controls.ask(Go::Visit(step, at));
                    }
                    if let Some(first) =
                        failure.filter(|&own| Some(own) == known.failures().first())
                    {
                        self.simplify(ui, run, first);
                    }
                });
            });
        }
    }

    /// A fault belongs to one schedule of one scene, so a run that has one is left as it is.
    fn simplify(&self, ui: &mut Ui, run: &Timeline, failure: &Failure) {
        if run.script().first_fault().is_none() {
            ui.horizontal(|ui| {
                if link(ui, "Shorten the schedule").clicked() {
                    self.controls.ask(Search::Shorter(failure.clone()));
                }
                ui.label(faint("·"));
                if link(ui, "Find a smaller scene").clicked() {
                    self.controls.ask(Search::Smaller(failure.clone()));
                }
            });
        }
    }

    fn trial_results(
        &self,
        ui: &mut Ui,
        Trials {
            wins,
            winners: won,
            slowest,
            failures,
        }: &Trials,
    ) {
        let winners = count(wins.iter().filter(|&&wins| wins > 0).count(), "particle");
        let goal = self.document.algorithm().description.goal;
        let outcome = match goal {
            Goal::Leader => format!("{winners} won at least once; the canvas shows how often."),
            Goal::Endless => {
                "This protocol never ends, so only the start of each run was tried.".into()
            }
            _ => format!(
                "{} ran to their end.",
                count(RUNS - failures.len(), "schedule")
            ),
        };
        let verdict = if failures.is_empty() {
            "No run failed a check.".into()
        } else {
            format!("{} failed.", count(failures.len(), "run"))
        };
        ui.label(format!("{outcome} {verdict}"));
        let mut open = |words: String, case: &Case, step: u64| {
            let schedule = &case.setup.schedule;
            if link(
                ui,
                &format!(
                    "{words} ({}, seed {})",
                    schedule.scheduler.name(),
                    schedule.seed
                ),
            )
            .clicked()
            {
                self.controls
                    .ask(TrialRequest::Open(Box::new(case.clone()), step));
            }
        };
        if goal != Goal::Endless {
            open(
                format!("Open the slowest, of {}", count(slowest.1, "activation")),
                &slowest.0,
                0,
            );
        }
        for (&winner, case) in won.iter().filter(|_| goal == Goal::Leader) {
            let (cell, runs) = (
                self.document.shape().cell(winner),
                count(wins[winner.index()], "run"),
            );
            open(format!("{cell} wins {runs}: open one"), case, u64::MAX);
        }
        for (case, failure) in failures.iter().take(3) {
            open(
                format!("Open where {} fails", failure.check),
                case,
                failure.step,
            );
        }
        if failures.len() > 3 {
            ui.collapsing(format!("{} more", failures.len() - 3), |ui| {
                for (case, failure) in &failures[3..] {
                    let schedule = &case.setup.schedule;
                    if link(
                        ui,
                        &format!("{}, seed {}", schedule.scheduler.name(), schedule.seed),
                    )
                    .clicked()
                    {
                        self.controls
                            .ask(TrialRequest::Open(Box::new(case.clone()), failure.step));
                    }
                }
            });
        }
    }
}
