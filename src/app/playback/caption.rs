//! The words under the canvas: the caption, and warnings about the run.

use bevy::prelude::*;
use egui::{Align, TextFormat, Ui, text::LayoutJob};

use super::Playback;
use crate::{
    app::{
        document::Beside,
        frame::{EachFrame, Part},
        platform::Settings,
        session::{Presenting, Shown},
        ui::{
            Screen,
            theme::{font, ink},
            widgets::{bold, strip},
        },
    },
    figure::{Caption, Face, Ink},
    history::Timeline,
};

/// How much room a lesson's text leaves the caption.
#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum CaptionRoom {
    #[default]
    All,
    OneRow,
    None,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CaptionRoom>()
        .add_systems(EachFrame, (show.in_set(Part::Caption), warn.in_set(Part::Warnings)));
}

fn show(
    mut screen: ResMut<Screen>,
    shown: Shown,
    playback: Res<Playback>,
    settings: Res<Settings>,
    presenting: Res<Presenting>,
    room: Res<CaptionRoom>,
) {
    if let (Some(ui), Some(run)) = (screen.strips(), shown.run())
        && *room != CaptionRoom::None
    {
        let words = Caption::of(run.execution(), run.log(), playback.is_hurried(&settings));
        strip(ui, "caption", Ink::AccentWash, |ui| caption(ui, words, presenting.0, *room == CaptionRoom::OneRow));
    }
}

fn warn(mut screen: ResMut<Screen>, shown: Shown, beside: Res<Beside>) {
    let Some(ui) = screen.strips().filter(|_| !shown.is_drawing()) else { return };
    let warnings = [
        shown.run().and_then(Timeline::departure).map(|departure| departure.to_string()),
        beside.run().and_then(Timeline::departure).map(|departure| format!("On the left: {departure}")),
        shown.document.objection().map(String::from),
    ];
    for (place, warning) in warnings.into_iter().enumerate() {
        if let Some(warning) = warning {
            strip(ui, &format!("warning {place}"), Ink::Highlight, |ui| {
                ui.label(bold(format!("⚠  {warning}"), 15.0));
            });
        }
    }
}

fn caption(ui: &mut Ui, Caption { stage, sentence, procedure, .. }: Caption, is_presenting: bool, is_modest: bool) {
    let is_wide = ui.available_width() >= 1400.0;
    let size = if is_presenting {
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
    let rows = if is_presenting {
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
    if galley.elided {
        response.on_hover_text(&sentence);
    }
    ui.painter().galley(rect.left_center() - egui::vec2(0.0, galley.size().y / 2.0), galley, ink(ui, Ink::Text));
}
