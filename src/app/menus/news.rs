//! News and progress. They float over the canvas, so that they move nothing.

use bevy::prelude::*;
use egui::{RichText, vec2};

use crate::{
    app::{
        canvas::Stage,
        command::Command,
        frame::{EachFrame, Part},
        jobs::Job,
        notice::Notice,
        playback::{Go, Playback},
        queue::Queue,
        session::Shown,
        ui::{
            Screen,
            speech::{self, Channel},
            theme::ink,
            widgets::progress_row,
        },
    },
    figure::Ink,
    words::count,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn show(
    screen: Res<Screen>,
    stage: Res<Stage>,
    notice: Res<Notice>,
    shown: Shown,
    playback: Res<Playback>,
    job: Res<Job>,
    queue: Res<Queue>,
) {
    let run = shown
        .run()
        .filter(|run| run.is_busy() && playback.heading().is_none() && playback.is_slow());
    let has_progress = job.kind().is_some() || run.is_some();
    let Some(ui) = screen
        .canvas
        .as_ref()
        .filter(|_| notice.0.is_some() || has_progress)
    else {
        return;
    };
    let canvas = stage.clear_of_card();
    let place = canvas.center_top() + vec2(0.0, stage.top() + 10.0);
    let area = egui::Area::new("news".into())
        .order(egui::Order::Foreground)
        .pivot(egui::Align2::CENTER_TOP);
    area.fixed_pos(place)
        .interactable(has_progress || notice.0.as_ref().is_some_and(|news| news.offers_undo))
        .show(ui.ctx(), |ui| {
            egui::Frame::popup(ui.style())
                .inner_margin(egui::Margin::symmetric(12, 7))
                .show(ui, |ui| {
                    ui.set_max_width((canvas.width() - 60.0).clamp(100.0, 640.0));
                    if let Some(news) = &notice.0 {
                        speech::say(ui.ctx(), Channel::News, &news.text);
                        let size = if screen.is_presenting && news.is_warning {
                            19.0
                        } else {
                            14.0
                        };
                        let colour = ink(
                            ui,
                            if news.is_warning {
                                Ink::Alarm
                            } else {
                                Ink::Text
                            },
                        );
                        ui.horizontal(|ui| {
                            if news.offers_undo && ui.button("Undo that").clicked() {
                                queue.ask(Command::Undo);
                            }
                            ui.add(
                                egui::Label::new(
                                    RichText::new(&news.text).size(size).color(colour),
                                )
                                .wrap(),
                            );
                        });
                    }
                    if let Some(run) = run {
                        let share = match run.destination().filter(|&step| step <= run.length()) {
                            Some(step) => run.step() as f32 / step.max(1) as f32,
                            None => run.view().progress(),
                        };
                        if progress_row(
                            ui,
                            "Running",
                            share,
                            count(run.view().counters().messages, "message"),
                        ) {
                            queue.ask(Go::Pause);
                        }
                    }
                    job.show_progress(ui, &queue);
                });
        });
}
