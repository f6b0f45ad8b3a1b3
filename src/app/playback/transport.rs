//! The buttons that move time, and the counters.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{Align, Layout, Panel, Ui, vec2};

use super::{CaptionSpace, Go, Playback, SPEEDS, speed_name, speed_notch, timeline};
use crate::{
    app::{
        command::{self, Command, Heading, Stride},
        frame::{EachFrame, Egui, Part},
        menus::PresenterBar,
        notice::News,
        platform::Settings,
        session::{Presenting, Shown},
        ui::{
            Controls, HasControls, Screen,
            form::{FINGER, Form},
            widgets::{faint, field_id, ground, name, picker, strong_button, text_field},
        },
    },
    figure::Ink,
    history::Timeline,
    protocol::Goal,
    words::{count, grouped},
};

/// In a lower window, the canvas needs the room of the timeline's marks and bars.
const LOW_WINDOW: f32 = 640.0;

#[derive(SystemParam)]
struct Transport<'w> {
    controls: Controls<'w>,
    playback: Res<'w, Playback>,
    settings: Res<'w, Settings>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(focus_step_field)
        .add_systems(EachFrame, show.in_set(Part::Time));
}

fn focus_step_field(command: On<Command>, egui: Res<Egui>, mut presenting: ResMut<Presenting>) {
    if *command == Command::GoTo {
        // Presenter mode has no field to type in.
        presenting.0 = false;
        egui.memory_mut(|memory| memory.request_focus(field_id("Step")));
    }
}

fn show(
    mut screen: ResMut<Screen>,
    shown: Shown,
    presenting: Res<Presenting>,
    (space, has_controls): (Res<CaptionSpace>, Res<HasControls>),
    (transport, bar): (Transport, PresenterBar),
) {
    if screen.form != Form::Desk {
        let has_controls = transport
            .controls
            .availability
            .is_on(Command::Panel(command::Panel::Controls));
        if let Some(run) = shown
            .run()
            .filter(|_| has_controls || *space != CaptionSpace::None)
        {
            transport.handheld(&mut screen, run, has_controls);
        }
        return;
    }
    let (
        Screen {
            rest: Some(ui),
            is_workbench,
            is_embedded,
            ..
        },
        Some(run),
    ) = (&mut *screen, shown.run())
    else {
        return;
    };
    let is_slim = presenting.0 || (*is_workbench && ui.ctx().content_rect().height() < LOW_WINDOW);
    let timeline =
        |ui: &mut Ui| timeline::show(ui, run, &transport.playback, &transport.controls, is_slim);
    // Under a lesson's text it would name phases that the class has not met.
    if presenting.0 && *space != CaptionSpace::None {
        Panel::bottom("slim time")
            .frame(ground(ui, Ink::Panel, 12, 3))
            .show_separator_line(false)
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.set_min_height(timeline::SLIM);
                    if !*is_embedded {
                        bar.show(ui, run);
                    }
                    timeline(ui)
                })
            });
    } else if *is_workbench && !has_controls.0 {
        if *space != CaptionSpace::None {
            let panel = Panel::bottom("plain time").frame(ground(ui, Ink::Panel, 14, 8));
            panel
                .show_separator_line(false)
                .show(ui, |ui| ui.horizontal(|ui| transport.plain_row(ui, run)));
        }
    } else if *is_workbench || (*is_embedded && !presenting.0) {
        Panel::bottom("time")
            .frame(ground(ui, Ink::Panel, 14, 8))
            .show_separator_line(false)
            .show(ui, |ui| {
                transport.rows(ui, run);
                timeline(ui);
            });
    }
}

impl Transport<'_> {
    fn handheld(&self, screen: &mut Screen, run: &Timeline, has_controls: bool) {
        screen.buttons("time buttons", |ui| {
            let step = |ui: &mut Ui, heading, sign| {
                let command = Command::Step(heading, None);
                let button = self.controls.named_button(ui, command, sign, FINGER);
                name(&button, egui::WidgetType::Button, command.entry().label);
            };
            let wide = ui.available_width();
            if wide > 250.0 {
                self.play_button(ui, run, vec2((wide - 2.0 * FINGER - 78.0).min(200.0), 0.0));
            } else {
                self.play_button(ui, run, vec2(wide, 0.0));
            }
            step(ui, Heading::Back, "◀");
            step(ui, Heading::Forward, "▶");
            if run.is_at_end() && self.controls.availability.can(Command::Decider) {
                self.controls
                    .named_button(ui, Command::Decider, "Why?", 0.0);
            } else {
                self.controls.named_button(ui, Command::End, "End", 0.0);
            }
        });
        let Some(ui) = screen.strips() else { return };
        if has_controls
            || run.step() > 0
            || self.playback.heading().is_some()
            || run.has_handiwork()
        {
            let panel = Panel::bottom("handheld time").frame(ground(ui, Ink::Panel, 6, 0));
            panel.show_separator_line(false).show(ui, |ui| {
                if has_controls {
                    ui.horizontal(|ui| {
                        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                            self.counter_row(ui, run, &counters(run))
                        })
                    });
                }
                timeline::show(ui, run, &self.playback, &self.controls, true);
            });
        }
    }

    /// Play, and the ways to more. The timeline comes once something has happened.
    fn plain_row(&self, ui: &mut Ui, run: &Timeline) {
        ui.set_min_height(timeline::SLIM);
        self.play_button(ui, run, vec2(130.0, timeline::SLIM));
        if run.is_at_end() && self.controls.availability.can(Command::Decider) {
            self.controls.button(ui, Command::Decider);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for command in [command::Panel::Details, command::Panel::Controls].map(Command::Panel) {
                if !self.controls.availability.is_on(command) {
                    self.controls.button(ui, command);
                }
            }
            if run.step() > 0 || self.playback.heading().is_some() || run.has_handiwork() {
                timeline::show(ui, run, &self.playback, &self.controls, true);
            }
        });
    }

    fn play_button(&self, ui: &mut Ui, run: &Timeline, size: egui::Vec2) {
        let play = match self.playback.heading() {
            Some(_) => "Pause",
            None if run.is_at_end() => "↺ Replay",
            None => "▶ Play",
        };
        self.controls
            .command_button(ui, Command::Play, strong_button(ui, play).min_size(size));
    }

    fn rows(&self, ui: &mut Ui, run: &Timeline) {
        let counters = counters(run);
        let is_plain = self.settings.tells_story() && self.playback.stride == Stride::Step;
        let has_one_row = ui.available_width() > if is_plain { 990.0 } else { 1270.0 };
        ui.horizontal(|ui| {
            self.time_buttons(ui, run);
            if has_one_row {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    self.counter_row(ui, run, &counters)
                });
            }
        });
        if !has_one_row {
            ui.horizontal(|ui| {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    self.counter_row(ui, run, &counters)
                })
            });
        }
    }

    fn time_buttons(&self, ui: &mut Ui, run: &Timeline) {
        self.controls
            .named_button(ui, Command::Start, "To start", 0.0);
        self.controls
            .named_button(ui, Command::Step(Heading::Back, None), "◀ Step", 0.0);
        self.play_button(ui, run, vec2(88.0, 0.0));
        self.controls
            .named_button(ui, Command::Step(Heading::Forward, None), "Step ▶", 0.0);
        self.controls.named_button(ui, Command::End, "To end", 0.0);
        ui.add_space(4.0);
        // Only as a reminder that the buttons no longer go by single steps.
        if self.playback.stride != Stride::Step {
            ui.label(faint("by"));
            let strides = (self.playback.stride, Stride::ALL);
            if let Some(stride) =
                picker(ui, "Step by", strides, 84.0, |stride| stride.name().into())
            {
                self.controls.ask(Go::Stride(stride));
            }
            ui.add_space(4.0);
        }
        self.pace(ui);
    }

    fn pace(&self, ui: &mut Ui) {
        let is_story = self.settings.tells_story();
        let words = |is_story| if is_story { "The whole story" } else { "Fixed" }.into();
        if is_story {
            ui.label(faint("pace"));
        }
        if picker(ui, "Pace", (is_story, [true, false]), 60.0, words).is_some() {
            self.controls.ask(Command::Story);
        }
        if is_story {
            return;
        }
        let mut notch = speed_notch(&self.settings);
        ui.spacing_mut().slider_width = 80.0;
        let slider = ui
            .add(egui::Slider::new(&mut notch, 0..=SPEEDS.len() - 1).show_value(false))
            .on_hover_text("Speed  (↑ and ↓)");
        name(&slider, egui::WidgetType::Slider, "Speed");
        if slider.changed() {
            self.controls.ask(Go::Speed(SPEEDS[notch]));
        }
        ui.label(speed_name(SPEEDS[notch]));
    }

    /// Laid out from the right.
    fn counter_row(&self, ui: &mut Ui, run: &Timeline, counters: &[String]) {
        let length = grouped(run.length());
        let total = if run.end().is_some() {
            format!("of {length}")
        } else {
            format!("of {length} so far")
        };
        let field_width = 8.4 * length.len().max(5) as f32 + 16.0;
        // What does not fit gives way, least important first.
        let space = ui.available_width() - field_width - 50.0;
        let line = |kept: usize| {
            [&total]
                .into_iter()
                .chain(&counters[..kept])
                .cloned()
                .collect::<Vec<_>>()
                .join("  ·  ")
        };
        let width = |text: &String| {
            ui.painter()
                .layout_no_wrap(
                    text.clone(),
                    egui::FontId::proportional(14.0),
                    Default::default(),
                )
                .size()
                .x
        };
        let text = (0..=counters.len())
            .rev()
            .map(line)
            .find(|text| width(text) <= space)
            .unwrap_or(total);
        // A steady width, or the field would jitter as the counters change.
        let steady = ((width(&text) / 60.0).ceil() * 60.0)
            .max(space.min(470.0))
            .min(space.max(1.0));
        ui.allocate_ui_with_layout(
            vec2(steady, 28.0),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(steady);
                ui.add(egui::Label::new(text).truncate());
            },
        );
        if let Some(text) = text_field(ui, "Step", &grouped(run.step()), |field| {
            field
                .desired_width(field_width)
                .horizontal_align(Align::Max)
        }) {
            match text.replace([',', ' ', '_'], "").parse() {
                Ok(step) => self.controls.ask(Go::Seek(step)),
                Err(_) => self.controls.ask(News::warning(format!(
                    "“{text}” is no step. Type a whole number."
                ))),
            }
        }
        ui.label("step");
    }
}

fn counters(run: &Timeline) -> Vec<String> {
    let (view, description) = (run.view(), &run.setup().algorithm.description);
    let gauge = view
        .gauge()
        .map(|gauge| format!("{} {}", gauge.name, grouped(gauge.value)));
    let leaders = view.leaders().len();
    let leaders =
        (leaders > 0 || description.goal == Goal::Leader).then(|| count(leaders, "leader"));
    let traffic = match view.positions() {
        Some(_) => count(view.counters().moves, "move"),
        None => format!("{} waiting", count(view.waiting(), "message")),
    };
    let unit = (!description.is_by_hand).then(|| {
        format!(
            "activation unit {}",
            grouped(view.counters().activation_units)
        )
    });
    [gauge.or(leaders), Some(traffic), unit]
        .into_iter()
        .flatten()
        .collect()
}
