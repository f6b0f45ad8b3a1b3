//! The strip that says that a run is outside the model, with the way back.

use bevy::prelude::*;

use super::Intervene;
use crate::{
    app::{
        comparing::Variant,
        document::{Beside, CloseBeside, ReplaceBeside},
        frame::{EachFrame, Part},
        queue::{Queue, Request},
        session::Shown,
        ui::{
            Screen,
            widgets::{bold, strip_with_buttons},
        },
    },
    figure::Ink,
    history::Timeline,
    observe::EventKind,
    words::grouped,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, show.in_set(Part::Warnings));
}

fn show(mut screen: ResMut<Screen>, shown: Shown, beside: Res<Beside>, queue: Res<Queue>) {
    let has_buttons = !screen.is_embedded;
    let (Some(ui), Some(run)) = (screen.strips(), shown.run()) else {
        return;
    };
    let Some(words) = words(run) else { return };
    let is_sound = |other: &Timeline| {
        other.script().first_fault().is_none()
            && other.setup().schedule == run.setup().schedule
            && other.setup().algorithm.behaviour() == run.setup().algorithm.behaviour()
    };
    let has_sound_beside = beside.run().is_some_and(is_sound);
    strip_with_buttons(
        ui,
        "outside the model",
        Ink::Highlight,
        bold(words, 15.0),
        |ui| {
            if has_buttons && ui.button("Back to the sound run").clicked() {
                queue.ask(Intervene::SoundBranch);
                if has_sound_beside {
                    queue.follow(ReplaceBeside(Request::of(CloseBeside)));
                }
            }
            let hint = "Puts the sound run beside this one, at the first thing that it does and this one never does";
            if has_buttons
                && !has_sound_beside
                && ui
                    .button("What does not happen?")
                    .on_hover_text(hint)
                    .clicked()
            {
                Variant::Sound.ask(&queue);
            }
        },
    );
}

fn words(run: &Timeline) -> Option<String> {
    let findings = run.view().findings();
    let misfit = findings
        .misfit
        .as_ref()
        .map(|why| format!("⚠  An intervention does nothing: {why}."));
    let Some(since) = findings.outside_model else {
        return misfit;
    };
    let is_fault = |event: &&crate::observe::Event| event.kind == EventKind::FAULT;
    let fault = run
        .log()
        .at(since)
        .iter()
        .find(is_fault)
        .map_or("", |event| &event.text);
    let news = match (run.execution().is_silent(), findings.failures.is_empty()) {
        _ if findings.is_stalled => "It has stalled.",
        (true, false) => "It has fallen silent early.",
        (true, true) => "It has ended well all the same.",
        (false, _) => fault,
    };
    misfit.or(Some(format!(
        "⚠  Outside the model since step {}. {news}",
        grouped(since)
    )))
}
