//! A screen reader's requests. bevy_egui sends it the tree, but passes nothing back.

use std::{thread, time::Duration};

use bevy::{
    a11y::{AccessibilityRequested, ActionRequest},
    prelude::*,
    winit::accessibility::WinitActionRequestHandlers,
};
use bevy_egui::{EguiInput, EguiPreUpdateSet};

use crate::app::platform::Waker;

const PATIENCE: Duration = Duration::from_millis(200);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        (
            watch,
            pass_on
                .after(EguiPreUpdateSet::ProcessInput)
                .before(EguiPreUpdateSet::BeginPass),
        ),
    );
}

fn pass_on(mut requests: MessageReader<ActionRequest>, mut input: Single<&mut EguiInput>) {
    input.events.extend(
        requests
            .read()
            .map(|request| egui::Event::AccessKitActionRequest(request.0.clone())),
    );
}

/// Bevy stores a reader's arrival and its requests without waking, so a thread looks out for them.
fn watch(
    handlers: Res<WinitActionRequestHandlers>,
    requested: Res<AccessibilityRequested>,
    waker: Res<Waker>,
    mut is_watched: Local<bool>,
) {
    let (false, Some(requests), Some(wake)) = (*is_watched, handlers.values().next(), &waker.0)
    else {
        return;
    };
    *is_watched = true;
    let (requests, requested, wake, mut had_reader) =
        (requests.clone(), requested.clone(), wake.clone(), false);
    thread::spawn(move || {
        loop {
            thread::sleep(PATIENCE);
            let has_come = requested.get() && !std::mem::replace(&mut had_reader, true);
            if has_come || requests.lock().is_ok_and(|waiting| !waiting.is_empty()) {
                wake();
                // One frame takes the request, and the next hands it to egui.
                thread::sleep(PATIENCE);
                wake();
            }
        }
    });
}
