//! The words under the canvas: the caption, a lesson's text, news, warnings and progress.

use egui::{Align, Layout, Panel, RichText, TextFormat, Ui, text::LayoutJob};

use super::ground;
use crate::{
    app::{
        Lab,
        command::Command,
        lab::{Class, Heading, Mode, Request},
        theme::{font, ink},
        widgets::{bold, faint, strong_button},
    },
    figure::{Caption, Face, Ink},
    history::Timeline,
    words::{count, grouped},
};

impl Lab {
    /// From the bottom up.
    pub(super) fn captions(&self, ui: &mut Ui) {
        let strip = |ui: &mut Ui, name: &str, colour: Ink, content: &dyn Fn(&mut Ui)| {
            Panel::bottom(egui::Id::new(name))
                .frame(ground(ui, colour, 16, 8))
                .show_separator_line(false)
                .show(ui, content);
        };
        let class = self.class.as_ref().filter(|_| self.mode == Mode::Run);
        let has_left_stop =
            class.is_none_or(|class| class.step.is_some() && class.step != self.run.as_ref().map(Timeline::step));
        // A slide has room for one of the two.
        if let Some(run) = self.shown_run().filter(|_| has_left_stop || !self.presenting) {
            strip(ui, "caption", Ink::AccentWash, &|ui| self.caption(ui, run, class.is_some() && !self.presenting));
        }
        if let Some(class) = class.filter(|_| !has_left_stop || !self.presenting) {
            strip(ui, "lesson", if self.presenting { Ink::AccentWash } else { Ink::Well }, &|ui| {
                self.lesson(ui, class)
            });
        }
        if self.mode == Mode::Draw {
            strip(ui, "hint", Ink::AccentWash, &|ui| drop(ui.label(RichText::new(self.drawing_hint()).size(16.0))));
        }
        let departure = self.shown_run().and_then(Timeline::departure).map(|departure| departure.to_string());
        let other = self
            .beside
            .as_ref()
            .and_then(|beside| beside.run.departure())
            .map(|departure| format!("On the left: {departure}"));
        let objection = self.objection.clone().filter(|_| self.mode == Mode::Run);
        for (place, warning) in [departure, other, objection].into_iter().enumerate() {
            if let Some(warning) = warning {
                strip(ui, &format!("warning {place}"), Ink::Highlight, &|ui| {
                    drop(ui.label(bold(format!("⚠  {warning}"), 15.0)))
                });
            }
        }
    }

    fn caption(&self, ui: &mut Ui, run: &Timeline, is_modest: bool) {
        let Caption { stage, sentence, procedure } = Caption::of(run.execution(), run.log(), self.is_hurried());
        let is_wide = ui.available_width() >= 1400.0;
        let size = if self.presenting {
            22.0
        } else if is_wide && !is_modest {
            18.0
        } else {
            15.5
        };
        let mut job = LayoutJob::default();
        job.append(&format!("{stage}.  "), 0.0, TextFormat::simple(font(Face::Bold, size), ink(ui, Ink::Accent)));
        job.append(
            &sentence.chars().take(600).collect::<String>(),
            0.0,
            TextFormat::simple(font(Face::Regular, size), ink(ui, Ink::Text)),
        );
        let source = TextFormat {
            valign: Align::Center,
            ..TextFormat::simple(font(Face::Regular, 0.75 * size), ink(ui, Ink::Faint))
        };
        job.append(&procedure.replace(' ', "\u{A0}"), size, source);
        // A fixed height, so that the canvas holds still as sentences come and go.
        let rows = if self.presenting {
            3
        } else if is_wide || is_modest {
            1
        } else {
            2
        };
        job.wrap = egui::text::TextWrapping { max_width: ui.available_width(), max_rows: rows, ..Default::default() };
        let (rect, response) = ui.allocate_exact_size(
            egui::vec2(ui.available_width(), (1.22 * size * rows as f32).max(26.0)),
            egui::Sense::hover(),
        );
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Label, true, &sentence));
        let galley = ui.painter().layout_job(job);
        galley.elided.then(|| response.on_hover_text(&sentence));
        ui.painter().galley(rect.left_center() - egui::vec2(0.0, galley.size().y / 2.0), galley, ink(ui, Ink::Text));
    }

    fn lesson(&self, ui: &mut Ui, class: &Class) {
        let (stop, size) = (class.stop(), if self.presenting { 20.0 } else { 15.5 });
        let heading = bold(
            format!("{}  ·  {} of {}", class.lesson.title, class.index + 1, class.lesson.stops.len()),
            0.75 * size + 1.5,
        );
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.spacing_mut().interact_size.y = 18.0;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if !self.presenting {
                    self.named_button(ui, Command::CloseLesson, "Close", 0.0);
                    let next = if class.open_question().is_some() { "Show the answer" } else { "Next stop" };
                    self.command_button(ui, Command::Page(Heading::Forward), strong_button(ui, next));
                    self.named_button(ui, Command::Page(Heading::Back), "Previous stop", 0.0);
                    self.button(ui, Command::ReturnToStop);
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(heading.color(ink(ui, Ink::Accent))).truncate())
                });
            });
        });
        // However much a lecturer has written, the canvas keeps most of the window.
        let most = 0.3 * ui.ctx().content_rect().height();
        egui::ScrollArea::vertical().max_height(most).min_scrolled_height(most).auto_shrink([false, true]).show(
            ui,
            |ui| {
                ui.label(RichText::new(&stop.text).size(size));
                let Some(question) = &stop.question else { return };
                let (text, colour) = match (&class.answers, class.guess) {
                    (Some(_), guess) => {
                        (format!("{}{}", if guess.is_some() { "Right. " } else { "" }, question.because), Ink::Success)
                    }
                    (None, Some(_)) => (format!("Not that one. {}", question.ask), Ink::Alarm),
                    (None, None) => (question.ask.clone(), Ink::Accent),
                };
                ui.label(bold(text, size).color(ink(ui, colour)));
            },
        );
    }

    /// News and progress float over the canvas, so that they move nothing.
    pub(in crate::app) fn news(&self, context: &egui::Context) {
        let run =
            self.shown_run().filter(|run| run.is_busy() && self.playback.heading.is_none() && self.playback.is_slow());
        if self.notice.is_none() && self.job.is_none() && run.is_none() {
            return;
        }
        let canvas = self.camera.canvas;
        let place =
            canvas.center_top() + egui::vec2(0.0, if self.presenting || self.mode == Mode::Draw { 12.0 } else { 48.0 });
        let area = egui::Area::new(egui::Id::new("news"))
            .order(egui::Order::Foreground)
            .pivot(egui::Align2::CENTER_TOP)
            .fixed_pos(place);
        area.interactable(self.job.is_some() || run.is_some()).show(context, |ui| {
            egui::Frame::popup(ui.style()).inner_margin(egui::Margin::symmetric(12, 7)).show(ui, |ui| {
                ui.set_max_width((canvas.width() - 60.0).clamp(100.0, 640.0));
                if let Some(notice) = &self.notice {
                    ui.label(
                        RichText::new(&notice.text)
                            .color(ink(ui, if notice.is_warning { Ink::Alarm } else { Ink::Text })),
                    );
                }
                if let Some(run) = run {
                    let share = match run.destination().filter(|&step| step <= run.length()) {
                        Some(step) => run.step() as f32 / step.max(1) as f32,
                        None => run.view().progress(),
                    };
                    let messages = count(run.view().counters().messages, "message");
                    self.progress(ui, "Running", share, messages, Command::Escape.into());
                }
                self.job_progress(ui);
            });
        });
    }

    pub(in crate::app) fn job_progress(&self, ui: &mut Ui) {
        if let Some(job) = &self.job {
            let (done, total) = job.progress.counts();
            let counts = if total == 0 { String::new() } else { format!("{} of {}", grouped(done), grouped(total)) };
            self.progress(ui, job.label, done as f32 / total.max(1) as f32, counts, Request::CancelJob);
        }
    }

    fn progress(&self, ui: &mut Ui, label: &str, share: f32, counts: String, cancel: Request) {
        ui.horizontal(|ui| {
            ui.label(label);
            if ui.button("Cancel").clicked() {
                self.ask(cancel);
            }
            ui.add(egui::ProgressBar::new(share).desired_width(120.0).desired_height(8.0).fill(ink(ui, Ink::Accent)));
            ui.add_sized([160.0, 20.0], egui::Label::new(faint(counts)));
        });
    }
}
