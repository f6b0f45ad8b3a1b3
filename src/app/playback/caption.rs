//! The words under the canvas: the caption, and warnings about the run.

use bevy::prelude::*;
use egui::{Align, TextFormat, Ui, text::LayoutJob, vec2};

use super::Playback;
use crate::{
    app::{
        command::{Command, Mode},
        comparing::Comparison,
        document::Beside,
        frame::{EachFrame, Part},
        platform::Settings,
        queue::Queue,
        session::{ChosenLook, Presenting, Select, Shown},
        ui::{
            Screen,
            form::Form,
            paint,
            speech::{self, Channel},
            terms::Passage,
            theme::{font, ink},
            widgets::{bold, link, strip},
        },
    },
    figure::{Caption, Face, Ink, Overlay, Picture},
    grid::{Chirality, ParticleId},
    history::Timeline,
};

/// How much room a lesson's text leaves the caption.
#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum CaptionSpace {
    #[default]
    All,
    OneRow,
    None,
}

/// The particle that the caption is to be about, whatever else its step did.
#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct CaptionSubject(pub(crate) Option<ParticleId>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CaptionSpace>()
        .init_resource::<CaptionSubject>()
        .add_systems(
            EachFrame,
            (show.in_set(Part::Caption), warn.in_set(Part::Warnings)),
        );
}

fn show(
    mut screen: ResMut<Screen>,
    shown: Shown,
    playback: Res<Playback>,
    settings: Res<Settings>,
    presenting: Res<Presenting>,
    (space, comparison): (Res<CaptionSpace>, Comparison),
    (subject, chosen): (Res<CaptionSubject>, Res<ChosenLook>),
) {
    if let Some(ui) = screen.strips()
        && let Some(run) = shown.run()
        && *space != CaptionSpace::None
    {
        let words = match playback.telling() {
            Some(telling) => Caption::told(run.execution(), telling),
            None if playback.is_fast(&settings) => Caption::of(run.execution(), run.log(), true),
            None => (subject
                .0
                .and_then(|particle| Caption::about(run.execution(), run.log(), particle)))
            .unwrap_or_else(|| Caption::of(run.execution(), run.log(), false)),
        };
        let follows_unit = chosen.look.overlays.has(Overlay::UNIT)
            && playback.telling().is_none()
            && !playback.is_fast(&settings);
        let words = if follows_unit && !run.execution().is_over() {
            words.with_unit(run.view())
        } else {
            words
        };
        // Words that change with every frame would drown a listener.
        if !playback.is_fast(&settings) {
            speech::say(
                ui.ctx(),
                Channel::Caption,
                format!("{}. {}", words.stage, words.sentence),
            );
        }
        let few_rows = match *space {
            _ if playback.telling().is_some() => None,
            CaptionSpace::OneRow => Some(1.0),
            _ => comparison.has_result().then_some(2.0),
        };
        strip(ui, "caption", Ink::AccentWash, |ui| {
            caption(ui, &words, presenting.0, few_rows)
        });
    }
}

fn warn(mut screen: ResMut<Screen>, shown: Shown, beside: Res<Beside>, queue: Res<Queue>) {
    let can_edit = screen.is_workbench;
    let Some(ui) = screen.strips().filter(|_| !shown.is_drawing()) else {
        return;
    };
    let warnings = [
        shown
            .run()
            .and_then(Timeline::departure)
            .map(|departure| departure.to_string()),
        beside
            .run()
            .and_then(Timeline::departure)
            .map(|departure| format!("In the other half: {departure}")),
    ];
    for (place, warning) in warnings.into_iter().enumerate() {
        if let Some(warning) = warning {
            strip(ui, &format!("warning {place}"), Ink::Highlight, |ui| {
                ui.label(bold(format!("⚠  {warning}"), 15.0));
            });
        }
    }
    if let Some(objection) = shown.document.objection() {
        speech::say(ui.ctx(), Channel::Caption, objection);
        strip(ui, "objection", Ink::Highlight, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.label(bold(format!("⚠  {objection}"), 15.0));
                let is_mixed = |run: &Timeline| {
                    run.setup()
                        .algorithm
                        .minds_chiralities_of(&run.setup().scene)
                };
                if can_edit
                    && shown.run().is_some_and(is_mixed)
                    && link(ui, "Turn them one way").clicked()
                {
                    turn_one_way(&queue);
                }
            });
        });
    }
}

fn turn_one_way(queue: &Queue) {
    // Draw would take the shape that the particles have moved into.
    queue.ask(Command::Start);
    queue.ask(Command::Mode(Mode::Draw));
    queue.ask(Select {
        cells: Vec::new(),
        adds: false,
    });
    queue.ask(Command::SetChirality(Some(Chirality::CounterClockwise)));
    queue.ask(Command::Mode(Mode::Run));
}

/// A heading, and under it the sentence. With `few_rows`, the sentence runs on from the heading.
fn caption(ui: &mut Ui, words: &Caption, is_presenting: bool, few_rows: Option<f32>) {
    let form = Form::of(ui.ctx());
    let is_modest = few_rows.is_some() || form != Form::Desk;
    let Caption {
        stage,
        sentence,
        procedure,
        speed_note,
    } = words;
    // A fixed height, so that the canvas holds still as sentences come and go.
    let (size, rows) = match ui.available_width() {
        width if form != Form::Desk => (
            14.0,
            (1500.0 / width)
                .ceil()
                .clamp(2.0, 6.0)
                .min(2.0 * few_rows.unwrap_or(3.0)),
        ),
        _ if let Some(rows) = few_rows => (15.5, rows),
        _ if is_presenting => (21.0, 3.4),
        1400.0.. => (18.5, 2.0),
        _ => (15.5, 3.0),
    };
    let space = vec2(ui.available_width(), (1.24_f32 * size * rows).max(26.0));
    let (rect, response) = ui.allocate_exact_size(space, egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Label, true, sentence));
    let format = |face, size, colour| TextFormat {
        valign: Align::Center,
        ..TextFormat::simple(font(face, size), ink(ui, colour))
    };
    let lay_out = |share: f32, max_rows| {
        let mut job = LayoutJob::default();
        let sentence: String = sentence.chars().take(600).collect();
        if is_modest {
            job.append(
                &format!("{stage}.  "),
                0.0,
                format(Face::Bold, share * size, Ink::Accent),
            );
        } else {
            job.append(stage, 0.0, format(Face::Bold, 0.88 * size, Ink::Accent));
            job.append(
                &format!("{procedure}\n"),
                0.7 * size,
                format(Face::Regular, 0.88 * size, Ink::Accent),
            );
        }
        job.append(
            &sentence,
            0.0,
            format(Face::Regular, share * size, Ink::Text),
        );
        job.wrap = egui::text::TextWrapping {
            max_width: space.x,
            max_rows,
            ..Default::default()
        };
        ui.painter().layout_job(job)
    };
    // A long sentence is set a little smaller before it is cut short.
    let mut wholes = [1.0, 0.93, 0.86]
        .into_iter()
        .map(|share| lay_out(share, usize::MAX));
    let galley = wholes
        .find(|galley| galley.size().y <= space.y + 2.0)
        .unwrap_or_else(|| lay_out(1.0, rows as usize));
    if galley.elided {
        response.on_hover_text(sentence);
    }
    let spare = if is_modest {
        (space.y - galley.size().y) / 2.0
    } else {
        0.0
    };
    let corner = rect.min + vec2(0.0, spare);
    Passage::new(ui).galley(corner, &galley);
    ui.painter().galley(corner, galley, ink(ui, Ink::Text));
    if let Some(speed_note) = speed_note {
        let small = (0.7 * size).max(12.0);
        let (mut badge, half) = (Picture::default(), Picture::half_pill(small, speed_note));
        badge.pill(Ink::Accent, small, hexx::Vec2::ZERO, speed_note);
        let middle = rect.right_top()
            + vec2(
                -half.x,
                if form == Form::Desk {
                    0.45 * size
                } else {
                    -size - 2.0
                },
            );
        // On a handheld it stands above the strip, whose rows are full.
        let painter = ui
            .ctx()
            .layer_painter(egui::LayerId::new(egui::Order::Middle, "hurry".into()));
        paint::placed(ui, &painter, &badge, middle, 1.0);
        let place = egui::Rect::from_center_size(middle, vec2(half.x, half.y));
        let label =
            || egui::WidgetInfo::labeled(egui::WidgetType::ProgressIndicator, true, speed_note);
        ui.interact(place, ui.id().with("hurry"), egui::Sense::hover())
            .widget_info(label);
    }
}
