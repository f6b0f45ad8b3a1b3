//! The gallery and the generators.

use bevy::prelude::*;
use egui::{Rect, Sense, StrokeKind, Ui, vec2};

use crate::{
    Seed,
    app::{
        command::Command,
        document::Show,
        frame::{EachFrame, Egui, Part},
        queue::Queue,
        ui::{
            dialog::Dialog,
            paint,
            theme::{font, ink},
            widgets::{column, faint, number, picker, strong_button},
        },
    },
    figure::{Face, Frame, Ink, Look, Subject},
    scene::{Family, Scene, gallery},
    words::{count, title},
};

/// Larger shapes are not drawn while their size is being chosen.
const MAX_PREVIEW: usize = 1500;

struct Generator {
    family: Family,
    size: usize,
    seed: Seed,
    preview: Option<Scene>,
}

struct Gallery(Vec<Scene>);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(open)
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn open(command: On<Command>, mut dialog: ResMut<Dialog>) {
    match *command {
        Command::Gallery => dialog.open(Gallery(
            gallery::names().filter_map(gallery::find).collect(),
        )),
        Command::Generate => dialog.open(Generator {
            family: Family::Porous,
            size: 60,
            seed: Seed(0),
            preview: None,
        }),
        _ => {}
    }
}

fn show(mut dialog: ResMut<Dialog>, egui: Res<Egui>, queue: Res<Queue>) {
    let take = |chosen: Option<Scene>| {
        let Some(scene) = chosen else { return false };
        queue.ask(Show::scene(scene).guarded());
        true
    };
    dialog.show(&egui, ("Gallery", 960.0), |ui, Gallery(scenes)| {
        take(cards(ui, scenes))
    });
    dialog.show(&egui, ("Generate a shape", 620.0), |ui, draft| {
        take(generator(ui, draft))
    });
}

fn thumbnail(ui: &Ui, rect: Rect, scene: &Scene) {
    let frame = Frame::around(scene.particles.iter().map(|particle| particle.at), 0.5);
    let scale = (rect.width() / frame.size().x)
        .min(rect.height() / frame.size().y)
        .min(44.0);
    let (shape, middle) = (scene.shape(), frame.low.midpoint(frame.high));
    // So few pixels that only tints, edges and particles are drawn.
    let picture = Subject::Draft(scene, &shape, Some(&shape.grey_components())).draw(
        Frame {
            pixels: 1.0,
            ..frame
        },
        &Look::default(),
    );
    paint::placed(
        ui,
        ui.painter(),
        &picture,
        rect.center() - scale * vec2(middle.x, -middle.y),
        scale,
    );
}

fn cards(ui: &mut Ui, scenes: &[Scene]) -> Option<Scene> {
    let across = ((ui.available_width() / 225.0) as usize).max(1);
    let size = vec2((ui.available_width() - 8.0) / across as f32 - 6.0, 196.0);
    let card = |ui: &mut Ui, scene: &Scene| {
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, &scene.name));
        if ui.is_rect_visible(rect) {
            let (rim, painter, inner) = (
                if response.hovered() {
                    Ink::Accent
                } else {
                    Ink::Border
                },
                ui.painter(),
                rect.shrink(9.0),
            );
            painter.rect(
                rect,
                8.0,
                ink(ui, Ink::Paper),
                (1.0, ink(ui, rim)),
                StrokeKind::Inside,
            );
            thumbnail(ui, inner.with_max_y(inner.min.y + 96.0), scene);
            for (text, font, colour, down) in [
                (&scene.name, font(Face::Bold, 13.0), Ink::Text, 101.0),
                (
                    &scene.description,
                    font(Face::Regular, 12.0),
                    Ink::Faint,
                    120.0,
                ),
            ] {
                painter.galley(
                    inner.min + vec2(0.0, down),
                    painter.layout(text.clone(), font, ink(ui, colour), inner.width()),
                    ink(ui, colour),
                );
            }
        }
        response.clicked()
    };
    let mut chosen = None;
    for row in scenes.chunks(across) {
        ui.horizontal(|ui| {
            for scene in row {
                if card(ui, scene) {
                    chosen = Some(scene.clone());
                }
            }
        });
    }
    chosen
}

fn generator(
    ui: &mut Ui,
    Generator {
        family,
        size,
        seed,
        preview,
    }: &mut Generator,
) -> Option<Scene> {
    let before = (*family, *size, *seed);
    let controls = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 6.0;
        if let Some(other) = picker(
            ui,
            "Family",
            (*family, Family::ALL.iter().copied()),
            170.0,
            |family| title(family.name()),
        ) {
            *family = other;
            *size = other.size_for(60);
        }
        ui.horizontal(|ui| {
            number(
                ui,
                family.size_name(),
                egui::DragValue::new(size).range(1..=family.max_size()),
            );
            ui.label(family.size_name());
        });
        ui.horizontal(|ui| {
            number(
                ui,
                "Seed",
                egui::DragValue::new(&mut seed.0).range(0..=u32::MAX),
            );
            ui.label("seed");
            if ui.button("Another").clicked() {
                seed.0 += 1;
            }
        });
        ui.label(faint(count(family.particles(*size), "particle")));
        ui.add(strong_button(ui, "Use this shape")).clicked()
    };
    let shown = ui.horizontal_top(|ui| {
        (
            column(ui, 190.0, controls),
            ui.allocate_exact_size(vec2(ui.available_width(), 300.0), Sense::hover())
                .0,
        )
    });
    let (is_chosen, rect) = shown.inner;
    if before != (*family, *size, *seed) || preview.is_none() {
        *preview = (family.particles(*size) <= MAX_PREVIEW)
            .then(|| family.generate(*size, *seed).ok())
            .flatten();
    }
    ui.painter().rect_filled(rect, 8.0, ink(ui, Ink::Well));
    match preview {
        Some(scene) => thumbnail(ui, rect.shrink(8.0), scene),
        None => drop(ui.put(rect, egui::Label::new(faint("Too large to preview")))),
    }
    if is_chosen {
        family.generate(*size, *seed).ok()
    } else {
        None
    }
}
