//! Starting in a browser, and keeping the page round the canvas up to date.

use bevy::prelude::*;
use bevy_egui::{EguiOutput, EguiPostUpdateSet};
use egui::output::OutputEvent;
use wasm_bindgen::closure::Closure;

use crate::{
    app::{
        command::Command,
        document::{Beside, ProtocolFiles},
        frame::{Egui, MayBeLastFrame},
        platform::{Store, Waker},
        playback::Playback,
        queue::Queue,
        reloading::KeptPlace,
        session::{Embedded, Presenting, Shown},
        start::Start,
        teaching::Authoring,
        ui::speech::Speech,
    },
    page,
    words::{count, grouped},
};

const PLACE: &str = "place";

/// Starts the program on the canvas of `web/index.html`, and returns.
pub fn browse() {
    let store = Store::of_user();
    let place = page::stored(PLACE, false).filter(|place| !place.is_empty());
    // A reload goes back to what was done since the link was followed.
    let link = page::take_link()
        .filter(|_| !(page::was_reloaded() && (place.is_some() || store.has_abandoned_work())));
    let start = link
        .map(Start::Link)
        .or(place.map(Start::Reload))
        .unwrap_or(Start::Usual);
    let extend = |app: &mut App| {
        std::panic::set_hook(Box::new(|panic| page::fail(&panic.to_string())));
        app.insert_resource(Embedded(page::is_embedded()))
            .add_systems(PostStartup, listen)
            .add_systems(PreUpdate, note_hidden)
            .add_systems(
                PostUpdate,
                (
                    follow,
                    follow_keys,
                    speak.after(EguiPostUpdateSet::ProcessOutput),
                    store_place.run_if(resource_changed::<KeptPlace>),
                ),
            );
    };
    if let Err(error) = super::run(store, start, extend) {
        page::fail(&error.to_string());
    }
}

fn listen(waker: Res<Waker>) {
    if let Some(wake) = waker.0.clone() {
        page::listen(Closure::<dyn Fn()>::new(move || wake()).into_js_value());
    }
}

fn follow(
    shown: Shown,
    (beside, authoring, files): (Res<Beside>, Res<Authoring>, Res<ProtocolFiles>),
    (presenting, playback): (Res<Presenting>, Res<Playback>),
    store: Res<Store>,
    queue: Res<Queue>,
) {
    if page::take_left_full_screen() && presenting.0 {
        queue.ask(Command::Present);
    }
    let has_unsaved_work = authoring.is_unsaved()
        || files.unsaved().next().is_some()
        || store.has_abandoned_work()
        || !(shown.document.unsaved().is_empty() && beside.unsaved(&shown.document).is_empty());
    let status = status(&shown, playback.heading().is_some());
    page::follow(
        &shown.document.title(),
        &status,
        presenting.0,
        has_unsaved_work,
    );
}

fn store_place(place: Res<KeptPlace>) {
    // If there is no room for it, an older one must not come back in its stead.
    if !place.is_added() && page::store(PLACE, false, &place.0).is_some() {
        page::store(PLACE, false, "");
    }
}

fn follow_keys(egui: Option<Res<Egui>>) {
    if let Some(egui) = egui {
        page::follow_keys(
            egui.text_edit_focused(),
            egui.memory(|memory| memory.focused().is_some()),
        );
    }
}

fn note_hidden(mut is_last: ResMut<MayBeLastFrame>) {
    is_last.0 = page::is_hidden();
}

/// A desktop's screen reader finds these in the accessibility tree, which a page does not have.
fn speak(speech: Res<Speech>, output: Single<&EguiOutput>, mut said: Local<Speech>) {
    for channel in said.0.keys().chain(speech.0.keys()) {
        if said.0.get(channel) != speech.0.get(channel) {
            page::say(
                &format!("{channel:?}"),
                speech.0.get(channel).map_or("", String::as_str),
            );
        }
    }
    said.clone_from(&speech);
    for event in &output.platform_output.events {
        if let OutputEvent::FocusGained(control) | OutputEvent::ValueChanged(control) = event {
            page::say("Focus", &control.description());
        }
    }
}

/// The canvas's description.
fn status(shown: &Shown, is_playing: bool) -> String {
    let particles = count(shown.document.shape().len(), "particle");
    let state = match shown.run() {
        None => shown
            .document
            .objection()
            .filter(|_| !shown.is_drawing())
            .unwrap_or("Drawing.")
            .into(),
        Some(run) if is_playing || run.is_busy() => "Playing.".into(),
        Some(run) => {
            let (now, departure) = (
                run.execution(),
                run.departure().map(|departure| format!(" {departure}")),
            );
            let (step, leaders) = (grouped(run.step()), count(now.leaders().len(), "leader"));
            let silent = if now.is_silent() { ", silent" } else { "" };
            format!(
                "Step {step}{silent}, {leaders}, digest {}.{}",
                now.digest(),
                departure.unwrap_or_default()
            )
        }
    };
    format!("{}, {particles}. {state}", shown.document.name())
}
