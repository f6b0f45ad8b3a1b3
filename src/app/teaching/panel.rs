//! A stop's text and question under the canvas, and its answers on it.

use bevy::prelude::*;
use egui::{Align, Layout, RichText, Ui};
use hexx::Vec2;

use super::{Class, Teaching};
use crate::{
    app::{
        canvas::{Marker, Stage},
        command::{Command, Heading},
        document::{Beside, BesideRole},
        frame::{EachFrame, Part, Phase},
        playback::CaptionRoom,
        session::{Looking, Presenting, Shown},
        ui::{
            Controls, Screen,
            theme::ink,
            widgets::{bold, strip, strong_button},
        },
    },
    figure::Ink,
    lesson::{self, Pick, Staged},
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, (share_room.in_set(Phase::Sync), show.in_set(Part::Guidance), mark.in_set(Part::Marks)));
}

/// A slide has room for the stop's text or for the caption, and shows the text until the run moves on.
fn share_room(teaching: Res<Teaching>, shown: Shown, presenting: Res<Presenting>, mut room: ResMut<CaptionRoom>) {
    *room = match &teaching.0 {
        None => CaptionRoom::All,
        Some(_) if !presenting.0 => CaptionRoom::OneRow,
        Some(class) if class.has_left(&shown) => CaptionRoom::All,
        Some(_) => CaptionRoom::None,
    };
}

fn show(mut screen: ResMut<Screen>, teaching: Res<Teaching>, shown: Shown, room: Res<CaptionRoom>, controls: Controls) {
    let is_presenting = screen.is_presenting;
    if let (Some(ui), Some(class)) = (screen.strips(), &teaching.0)
        && *room != CaptionRoom::All
        && !shown.is_drawing()
    {
        let ground = if is_presenting { Ink::AccentWash } else { Ink::Well };
        strip(ui, "lesson", ground, |ui| words(ui, class, &controls, is_presenting));
    }
}

fn words(ui: &mut Ui, class: &Class, controls: &Controls, is_presenting: bool) {
    let (stop, size) = (class.stop(), if is_presenting { 20.0 } else { 15.5 });
    let heading = bold(
        format!("{}  ·  {} of {}", class.lesson.title, class.index + 1, class.lesson.stops.len()),
        0.75 * size + 1.5,
    );
    ui.spacing_mut().item_spacing.y = 4.0;
    ui.spacing_mut().interact_size.y = 18.0;
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if !is_presenting {
                controls.named_button(ui, Command::CloseLesson, "Close", 0.0);
                let next = if class.open_question().is_some() { "Show the answer" } else { "Next stop" };
                controls.command_button(ui, Command::Page(Heading::Forward), strong_button(ui, next));
                controls.named_button(ui, Command::Page(Heading::Back), "Previous stop", 0.0);
                let again = if stop.until.is_some() { "Play it again" } else { Command::ReturnToStop.entry().label };
                controls.named_button(ui, Command::ReturnToStop, again, 0.0);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(heading.color(ink(ui, Ink::Accent))).truncate())
            });
        });
    });
    // However much a lecturer has written, the canvas keeps most of the window.
    let most = 0.3 * ui.ctx().content_rect().height();
    egui::ScrollArea::vertical().max_height(most).min_scrolled_height(most).auto_shrink([false, true]).show(ui, |ui| {
        let text = class.staged.as_ref().map_or_else(|| Staged::pending(stop).text, |staged| staged.text.clone());
        ui.label(RichText::new(text).size(size));
        let Some(question) = &stop.question else { return };
        let (text, colour) = match (&class.answers, class.guess) {
            (Some(_), guess) => {
                (format!("{}{}", if guess.is_some() { "Right. " } else { "" }, question.because), Ink::Success)
            }
            (None, Some(_)) => (format!("Not that one. {}", question.ask), Ink::Alarm),
            (None, None) => (question.ask.clone(), Ink::Accent),
        };
        ui.label(bold(text, size).color(ink(ui, colour)));
    });
}

fn mark(
    screen: Res<Screen>,
    stage: Res<Stage>,
    teaching: Res<Teaching>,
    shown: Shown,
    beside: Res<Beside>,
    looking: Looking,
) {
    let (Some(ui), Some(class), Some(run)) = (&screen.canvas, &teaching.0, shown.run()) else { return };
    let mut marker = Marker::new(&stage.main, looking.look().weight);
    if let Some(left) = beside.run().filter(|_| beside.role == BesideRole::Twins) {
        let twins = lesson::twins(run.execution(), left.execution());
        marker.outline(Ink::Success, twins.iter().map(|&(cell, _)| cell), Marker::RING);
    }
    let right = class.answers.iter().flatten().map(|&pick| (pick, Ink::Success, "✓"));
    let wrong = class.guess.filter(|_| class.answers.is_none()).map(|pick| (pick, Ink::Alarm, "✗"));
    for (pick, ink, sign) in right.chain(wrong) {
        let at = match pick {
            Pick::Particle(cell) => {
                marker.outline(ink, [cell], Marker::RING);
                marker.at(cell) + 0.35 * Vec2::Y
            }
            Pick::Edge(west, east) => marker.at(west).midpoint(marker.at(east)) + 0.12 * Vec2::Y,
        };
        marker.tag(ink, at + 14.0 * marker.point * Vec2::Y, sign.into());
    }
    marker.paint(ui);
}
