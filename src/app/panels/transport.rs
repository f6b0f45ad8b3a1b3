//! The buttons that move time, and the counters.

use egui::{Align, Layout, Ui, vec2};

use crate::{
    app::{
        Lab,
        command::Command,
        lab::{Heading, Request, SPEEDS, Stride},
        widgets::{faint, field_id, picker, strong_button, text_field},
    },
    history::Timeline,
    words::{count, grouped},
};

impl Lab {
    pub(super) fn transport(&mut self, ui: &mut Ui) {
        if std::mem::take(&mut self.playback.wants_step_field) {
            ui.memory_mut(|memory| memory.request_focus(field_id("Step")));
        }
        let Some(run) = &self.run else { return };
        let counters = counters(run);
        let has_one_row = ui.available_width() > 1300.0;
        ui.horizontal(|ui| {
            self.time_buttons(ui, run);
            if has_one_row {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.counter_row(ui, run, &counters));
            }
        });
        if !has_one_row {
            ui.horizontal(|ui| {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.counter_row(ui, run, &counters))
            });
        }
    }

    fn time_buttons(&self, ui: &mut Ui, run: &Timeline) {
        self.named_button(ui, Command::Start, "Start", 0.0);
        let is_reversing = self.playback.heading == Some(Heading::Back);
        self.command_button(ui, Command::PlayBackwards, egui::Button::new("◀◀").selected(is_reversing));
        self.named_button(ui, Command::Step(Heading::Back, None), "◀ Back", 0.0);
        let play = match self.playback.heading {
            Some(_) => "Pause",
            None if run.is_at_end() => "↺ Replay",
            None => "▶ Play",
        };
        self.command_button(ui, Command::Play, strong_button(ui, play).min_size(vec2(88.0, 0.0)));
        self.named_button(ui, Command::Step(Heading::Forward, None), "Next ▶", 0.0);
        self.named_button(ui, Command::End, "End", 0.0);
        ui.add_space(4.0);
        ui.label(faint("by"));
        if let Some(stride) =
            picker(ui, "Step by", (self.playback.stride, Stride::ALL), 84.0, |stride| stride.name().into())
        {
            self.ask(Request::Stride(stride));
        }
        ui.add_space(4.0);
        let mut notch = self.speed_notch();
        ui.spacing_mut().slider_width = 92.0;
        let slider = ui
            .add(egui::Slider::new(&mut notch, 0..=SPEEDS.len() - 1).show_value(false))
            .on_hover_text("Speed  (↑ and ↓)");
        if slider.changed() {
            self.ask(Request::Speed(SPEEDS[notch]));
        }
        ui.label(SPEEDS[notch].map_or("flat out".into(), |speed| format!("{}/s", count(speed, "step"))));
    }

    /// Laid out from the right.
    fn counter_row(&self, ui: &mut Ui, run: &Timeline, counters: &[String]) {
        let length = grouped(run.length());
        let total = if run.end().is_some() { format!("of {length}") } else { format!("of {length} so far") };
        let field_width = 8.4 * length.len().max(5) as f32 + 16.0;
        // What does not fit gives way, least important first.
        let room = ui.available_width() - field_width - 50.0;
        let line =
            |kept: usize| [&total].into_iter().chain(&counters[..kept]).cloned().collect::<Vec<_>>().join("  ·  ");
        let width = |text: &String| {
            ui.painter().layout_no_wrap(text.clone(), egui::FontId::proportional(14.0), Default::default()).size().x
        };
        let text = (0..=counters.len()).rev().map(line).find(|text| width(text) <= room).unwrap_or(total);
        // A steady width, or the field would jitter as the counters change.
        let steady = ((width(&text) / 60.0).ceil() * 60.0).max(room.min(470.0)).min(room.max(1.0));
        ui.allocate_ui_with_layout(vec2(steady, 28.0), Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(steady);
            ui.add(egui::Label::new(text).truncate());
        });
        if let Some(text) = text_field(ui, "Step", &grouped(run.step()), |field| {
            field.desired_width(field_width).horizontal_align(Align::Max)
        }) {
            self.ask(match text.replace([',', ' ', '_'], "").parse() {
                Ok(step) => Request::Seek(step),
                Err(_) => Request::Complain(format!("“{text}” is no step. Type a whole number.")),
            });
        }
        ui.label("step");
    }
}

fn counters(run: &Timeline) -> [String; 3] {
    let view = run.view();
    [
        count(view.leaders().len(), "leader"),
        format!("{} waiting", count(view.waiting(), "message")),
        format!("activation unit {}", grouped(view.counters().activation_units)),
    ]
}
