//! The legend, which lists only what is in sight.

use std::collections::BTreeMap;

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{Rect, StrokeKind, Ui, UiBuilder, vec2};
use hexx::Vec2;

use super::stage::{LegendSpace, Stage, shield};
use crate::{
    app::{
        document::Beside,
        frame::{EachFrame, Part},
        platform::Settings,
        playback::Playback,
        session::{ChosenLook, Looking, Shown},
        ui::{
            Screen,
            form::is_handheld,
            paint,
            terms::Passage,
            theme::{font, ink},
        },
    },
    figure::{
        Face, Ink, Overlay, Picture, Style, Subject, afar,
        legend::{self, Entry, Extras},
    },
    protocol::KindId,
};

/// How long a kind of message stays in the legend after the last of it has gone, while playing.
const LINGER_SECONDS: f64 = 3.0;

#[derive(SystemParam)]
struct Legend<'w, 's> {
    stage: Res<'w, Stage>,
    shown: Shown<'w>,
    beside: Res<'w, Beside>,
    looking: Looking<'w>,
    chosen: Res<'w, ChosenLook>,
    playback: Res<'w, Playback>,
    settings: Res<'w, Settings>,
    /// When each kind of message was last in sight, so that the legend does not flicker.
    last_seen: Local<'s, BTreeMap<KindId, f64>>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, show.in_set(Part::Legend));
}

fn show(mut screen: ResMut<Screen>, mut legend: Legend) {
    if let Some(ui) = &mut screen.canvas {
        let entries = legend.entries(ui.input(|input| input.time));
        if !is_handheld(ui.ctx()) {
            draw(ui, &entries, legend.stage.legend);
        } else if legend.stage.legend.rect.height() > 1.0 {
            draw_scrolled(ui, &entries, legend.stage.legend);
        }
    }
}

impl Legend<'_, '_> {
    fn entries(&mut self, now: f64) -> Vec<Entry> {
        let (subject, frame, look) = (
            self.shown.subject(),
            self.stage.main.frame(),
            self.looking.look(),
        );
        let mut kinds = legend::kinds_in_sight(subject, frame);
        let protocol = self.shown.document.algorithm().vocabulary();
        if let Some(left) = self
            .beside
            .run()
            .filter(|left| left.setup().algorithm.vocabulary() == protocol)
        {
            kinds.extend(legend::kinds_in_sight(
                Subject::Run(left.execution()),
                self.stage.beside.frame(),
            ));
        }
        let linger = if self.playback.heading().is_some() {
            LINGER_SECONDS
        } else {
            0.0
        };
        self.last_seen
            .extend(kinds.into_iter().map(|kind| (kind, now)));
        self.last_seen.retain(|_, when| now - *when <= linger);
        let kinds = self.last_seen.keys().copied().collect();
        let extras = Extras {
            kinds,
            everything: false,
            is_fast: self.playback.is_fast(&self.settings),
            is_spare: self.chosen.is_lent,
        };
        let mut entries = legend::entries(subject, frame, &look, &extras);
        if let Some(left) = self.beside.run().filter(|left| {
            left.setup().algorithm.vocabulary() == protocol && !self.shown.is_drawing()
        }) {
            let mut more = legend::entries(
                Subject::Run(left.execution()),
                self.stage.beside.frame(),
                &look,
                &extras,
            );
            more.retain(|entry| entries.iter().all(|own| own.meaning != entry.meaning));
            entries.append(&mut more);
        }
        if afar::is_far(subject, frame)
            && look.overlays.has(Overlay::MESSAGES)
            && subject.view().is_some()
        {
            let mut sign = Picture::default();
            sign.disc(Style::fill("busy", Ink::message('L')), Vec2::ZERO, 0.12);
            entries.push(Entry {
                sign,
                meaning: "has work to do".into(),
            });
        }
        entries
    }
}

/// It scrolls, where a desk's legend would shrink its letters.
fn draw_scrolled(
    ui: &mut Ui,
    entries: &[Entry],
    LegendSpace {
        rect: space,
        font_size: size,
        ..
    }: LegendSpace,
) {
    ui.painter().rect_filled(space, 0.0, ink(ui, Ink::Panel));
    shield(ui, space, "legend");
    let mut ui = ui.new_child(
        UiBuilder::new()
            .id_salt("legend")
            .max_rect(space.shrink(2.0)),
    );
    (
        ui.spacing_mut().item_spacing,
        ui.spacing_mut().interact_size.y,
    ) = (vec2(4.0, 0.0), 1.65 * size);
    let area = egui::ScrollArea::vertical()
        .min_scrolled_height(0.0)
        .auto_shrink(false);
    area.show(&mut ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            for Entry { sign, meaning } in entries {
                let words = ui.painter().layout_no_wrap(
                    meaning.clone(),
                    font(Face::Regular, size),
                    ink(ui, Ink::Text),
                );
                let (rect, _) = ui.allocate_exact_size(
                    vec2(2.6 * size + words.size().x, 1.65 * size),
                    egui::Sense::hover(),
                );
                let (mut sign, scale) = (sign.clone(), 3.2 * size);
                sign.grow_to_type(size / scale);
                paint::placed(
                    ui,
                    ui.painter(),
                    &sign,
                    rect.left_center() + vec2(1.2 * size, 0.0),
                    scale,
                );
                let corner = rect.right_center() - words.size() * vec2(1.0, 0.5);
                Passage::new(ui).galley(corner, &words);
                ui.painter().galley(corner, words, ink(ui, Ink::Text));
            }
        });
    });
}

fn draw(
    ui: &Ui,
    entries: &[Entry],
    LegendSpace {
        rect: space,
        is_strip,
        font_size,
    }: LegendSpace,
) {
    let painter = ui.painter_at(space);
    let padding = if is_strip {
        vec2(8.0, 2.0)
    } else {
        vec2(10.0, 8.0)
    };
    let lay_out = |size: f32| {
        let (mut cursor, mut extent, mut placed) = (vec2(0.0, 0.0), vec2(0.0, 0.0), Vec::new());
        for Entry { meaning, .. } in entries {
            let galley = painter.layout_no_wrap(
                meaning.clone(),
                font(Face::Regular, size),
                ink(ui, Ink::Text),
            );
            let width = 2.3 * size + galley.size().x + 12.0;
            if cursor.x > 0.0 && (!is_strip || cursor.x + width > space.width() - 2.0 * padding.x) {
                cursor = vec2(0.0, cursor.y + 1.65 * size);
            }
            placed.push((cursor + size * vec2(1.15, 0.825), galley));
            cursor.x += width;
            extent = extent.max(cursor + vec2(0.0, 1.65 * size));
        }
        (size, extent + 2.0 * padding, placed)
    };
    let height = space.height() - if is_strip { -0.1 } else { 12.0 };
    let mut smaller = (0..7_u8).map(|less| lay_out(font_size - f32::from(less)));
    let Some((size, outer, placed)) = smaller
        .find(|(_, outer, _)| outer.y <= height)
        .filter(|_| !entries.is_empty())
    else {
        return;
    };
    let rect = if is_strip {
        space
    } else {
        Rect::from_min_size(space.max - outer - vec2(12.0, 12.0), outer)
    };
    let (radius, rim) = if is_strip { (0.0, 0.0) } else { (8.0, 1.0) };
    painter.rect(
        rect,
        radius,
        ink(ui, Ink::Panel),
        (rim, ink(ui, Ink::Border)),
        StrokeKind::Inside,
    );
    shield(ui, rect, "legend");
    let mut passage = Passage::new(ui);
    for ((offset, galley), Entry { sign, .. }) in placed.into_iter().zip(entries) {
        let middle = rect.center() - outer / 2.0 + padding + offset;
        paint::placed(ui, &painter, sign, middle, 3.2 * size);
        let corner = middle + vec2(1.15 * size + 4.0, -galley.size().y / 2.0);
        passage.galley(corner, &galley);
        painter.galley(corner, galley, ink(ui, Ink::Text));
    }
}
