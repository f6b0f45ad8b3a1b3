//! Telling a long touch from a slow tap.
//!
//! A press is a click however long it lasts, since on a slow machine a frame may pass between a
//! quick press and its release. So a touch is long only once a frame has seen it still held.

use egui::{Context, Event, RawInput, TouchPhase};

const LONG_SECONDS: f64 = 0.55;

pub(super) struct LongTouch;

impl egui::Plugin for LongTouch {
    fn debug_name(&self) -> &'static str {
        "long touch"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        let changes = |event: &Event| matches!(event, Event::Touch { phase, .. } if *phase != TouchPhase::Move);
        let held = context.input(|last| {
            let is_resting = last.any_touches()
                && last.multi_touch().is_none()
                && last.pointer.could_any_button_be_click();
            last.pointer
                .press_start_time()
                .filter(|_| is_resting)
                .map(|start| last.time - start)
        });
        let is_long =
            held.is_some_and(|seconds| seconds > LONG_SECONDS) && !input.events.iter().any(changes);
        context.options_mut(|options| {
            let longest = &mut options.input_options.max_click_duration;
            // It stays long until the finger is lifted, so that the release is no click.
            if is_long {
                *longest = LONG_SECONDS;
            } else if input
                .events
                .iter()
                .any(|event| matches!(event, Event::PointerButton { pressed: true, .. }))
            {
                *longest = f64::INFINITY;
            }
        });
    }

    fn on_end_pass(&mut self, ui: &mut egui::Ui) {
        // A resting finger makes no events.
        if ui.input(|input| input.any_touches() && input.pointer.could_any_button_be_click()) {
            ui.ctx().request_repaint();
        }
    }
}
