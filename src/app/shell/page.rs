//! Starting in a browser, and keeping the page round the canvas up to date.

use bevy::prelude::*;
use wasm_bindgen::closure::Closure;

use crate::{
    app::{
        command::Command,
        document::Beside,
        frame::Egui,
        platform::{Store, Waker},
        playback::Playback,
        queue::Queue,
        session::{Embedded, Presenting, Shown},
        start::Start,
        teaching::Authoring,
    },
    page,
    words::{count, grouped},
};

/// Starts the program on the canvas of `web/index.html`, and returns.
pub fn browse() {
    let store = Store::of_user();
    // A reload goes back to the work that was done since the link was followed.
    let link = page::take_link().filter(|_| !(page::was_reloaded() && store.has_abandoned_work()));
    let extend = |app: &mut App| {
        std::panic::set_hook(Box::new(|panic| page::fail(&panic.to_string())));
        app.insert_resource(Embedded(page::is_embedded()))
            .add_systems(PostStartup, listen)
            .add_systems(PostUpdate, (follow, follow_typing));
    };
    if let Err(error) = super::run(store, link.map_or(Start::Usual, Start::Link), extend) {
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
    (beside, authoring): (Res<Beside>, Res<Authoring>),
    (presenting, playback): (Res<Presenting>, Res<Playback>),
    store: Res<Store>,
    queue: Res<Queue>,
) {
    if page::take_left_full_screen() && presenting.0 {
        queue.ask(Command::Present);
    }
    let has_unsaved_work = authoring.is_unsaved()
        || store.has_abandoned_work()
        || !(shown.document.unsaved().is_empty() && beside.unsaved(&shown.document).is_empty());
    page::follow(&shown.document.title(), &status(&shown, playback.heading.is_some()), presenting.0, has_unsaved_work);
}

fn follow_typing(egui: Option<Res<Egui>>) {
    page::follow_typing(egui.is_some_and(|egui| egui.text_edit_focused()));
}

/// For a screen reader, to which the canvas says nothing.
fn status(shown: &Shown, is_playing: bool) -> String {
    let particles = count(shown.document.shape().len(), "particle");
    let state = match shown.run() {
        None => "Drawing.".into(),
        Some(run) if is_playing || run.is_busy() => "Playing.".into(),
        Some(run) => {
            let (now, departure) = (run.execution(), run.departure().map(|departure| format!(" {departure}")));
            let (step, leaders) = (grouped(run.step()), count(now.leaders().len(), "leader"));
            let silent = if now.is_silent() { ", silent" } else { "" };
            format!("Step {step}{silent}, {leaders}, digest {}.{}", now.digest(), departure.unwrap_or_default())
        }
    };
    format!("{}, {particles}. {state}", shown.document.name())
}
