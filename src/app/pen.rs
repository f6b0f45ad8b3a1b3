//! A presentation's pointer, pen and eraser.

use bevy::prelude::*;
use egui::{Button, CursorIcon, vec2};

use super::{
    canvas::{Inking, Marker, Pointer, Stage},
    document::DocumentChanged,
    frame::{EachFrame, Part},
    notice::News,
    queue::Queue,
    session::{ChosenLook, Presenting},
    ui::{Screen, theme::ink, widgets::strong_button},
};
use crate::{
    figure::{Ink, Stroke, Strokes},
    grid::Cell,
    words::sentence,
};

/// The tools stay away from a talk that is given with a clicker, and go when the mouse has rested.
const SECONDS_ON_SHOW: f32 = 5.0;
/// In points.
const ERASER: f32 = 14.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tool {
    Pointer,
    Pen,
    Eraser,
}

#[derive(Resource, Default)]
struct Hand {
    tool: Option<Tool>,
    /// From a press to its release. The eraser's has only its last point.
    stroke: Option<Stroke>,
}

/// Takes a tool, or puts it down.
#[derive(Event, Clone)]
struct Take(Tool);

#[derive(Event, Clone)]
pub(super) struct SetStrokes(pub(super) Strokes);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Hand>()
        .add_observer(|take: On<Take>, mut hand: ResMut<Hand>| {
            hand.tool = Some(take.0).filter(|&tool| hand.tool != Some(tool))
        })
        .add_observer(|new: On<SetStrokes>, mut chosen: ResMut<ChosenLook>| {
            chosen.look.strokes = new.0.clone()
        })
        .add_observer(|_: On<DocumentChanged>, mut chosen: ResMut<ChosenLook>| {
            chosen.look.strokes = default()
        })
        .add_systems(
            EachFrame,
            (
                follow_pointer.in_set(Inking),
                (show_tools, show_tip).in_set(Part::Dialogs),
            ),
        );
}

fn follow_pointer(
    mut hand: ResMut<Hand>,
    mut pointer: ResMut<Pointer>,
    (stage, presenting): (Res<Stage>, Res<Presenting>),
    chosen: Res<ChosenLook>,
    queue: Res<Queue>,
) {
    hand.tool = hand.tool.filter(|_| presenting.0);
    let Some(tool) = hand.tool.filter(|_| !pointer.pinches) else {
        return hand.stroke = None;
    };
    let (view, press) = (&stage.main, pointer.press.take());
    (pointer.click, pointer.draws, pointer.is_occupied) = (None, true, true);
    if let Some(at) = press.filter(|_| tool != Tool::Pointer) {
        hand.stroke = Some(Stroke::beside(view.cell_from_screen(at)));
    }
    let Some(stroke) = &mut hand.stroke else {
        return;
    };
    // In the frame of a press, the trail is the way to it.
    let path = press.map_or(pointer.trail.clone(), |at| vec![at]);
    let (points, old) = (
        path.into_iter().map(|at| view.world_from_screen(at)),
        &chosen.look.strokes,
    );
    if tool == Tool::Eraser {
        // A quick hand jumps from frame to frame, so the way between is wiped too.
        let (reach, mut left) = (ERASER / view.scale, old.clone());
        for to in points {
            let from = stroke.end(view.origin).unwrap_or(to);
            let hops = (from.distance(to) / reach) as u16 + 1;
            for hop in 1..=hops {
                left = left.erased(
                    view.origin,
                    from.lerp(to, f32::from(hop) / f32::from(hops)),
                    reach,
                );
            }
            *stroke = Stroke::beside(Cell::nearest(view.origin, to));
            stroke.extend(view.origin, to, 0.0);
        }
        queue.follow(SetStrokes(left));
    } else {
        points.for_each(|at| stroke.extend(view.origin, at, 3.0 / view.scale));
    }
    let finished = match stroke.sequel() {
        _ if !pointer.is_down => hand.stroke.take(),
        Some(sequel) => hand.stroke.replace(sequel),
        None => None,
    };
    match finished
        .filter(|_| tool == Tool::Pen)
        .map(|stroke| old.with(stroke))
    {
        Some(Ok(strokes)) => queue.follow(SetStrokes(strokes)),
        Some(Err(why)) => queue.follow(News::warning(sentence(&why))),
        None => {}
    }
}

fn show_tools(screen: Res<Screen>, hand: Res<Hand>, chosen: Res<ChosenLook>, queue: Res<Queue>) {
    let Some(ui) = screen
        .canvas
        .as_ref()
        .filter(|_| screen.is_presenting && !screen.is_embedded)
    else {
        return;
    };
    let rested = ui.input(|input| {
        input
            .pointer
            .time_since_last_movement()
            .min(input.pointer.time_since_last_click())
    });
    let is_tabbing = ui.input(|input| input.key_pressed(egui::Key::Tab))
        || (ui.memory(|memory| memory.focused().is_some()) && !ui.ctx().text_edit_focused());
    if hand.tool.is_none() && !is_tabbing {
        if rested > SECONDS_ON_SHOW {
            return;
        }
        ui.ctx()
            .request_repaint_after_secs(SECONDS_ON_SHOW - rested + 0.1);
    }
    let area = egui::Area::new("pen".into()).fixed_pos(ui.max_rect().min + vec2(6.0, 6.0));
    area.fade_in(false).show(ui.ctx(), |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for (tool, name) in [
            (Tool::Pointer, "Pointer"),
            (Tool::Pen, "Pen"),
            (Tool::Eraser, "Eraser"),
        ] {
            let button = if hand.tool == Some(tool) {
                strong_button(ui, name)
            } else {
                Button::new(name)
            };
            if ui.add(button.min_size(vec2(72.0, 0.0))).clicked() {
                queue.ask(Take(tool));
            }
        }
        if !chosen.look.strokes.is_empty()
            && ui
                .add(Button::new("Wipe").min_size(vec2(72.0, 0.0)))
                .clicked()
        {
            queue.ask(SetStrokes(default()));
        }
    });
}

/// The stroke under way, and the tool in place of the mouse's arrow.
fn show_tip(screen: Res<Screen>, hand: Res<Hand>, stage: Res<Stage>) {
    let (Some(ui), Some(tool)) = (&screen.rest, hand.tool) else {
        return;
    };
    if let Some(stroke) = &hand.stroke {
        let mut marker = Marker::new(&stage.main, 1.0);
        stroke.draw(&mut marker.picture, stage.main.origin, stage.main.scale);
        marker.paint(ui);
    }
    let is_on_slide = |at: &egui::Pos2| {
        ui.ctx()
            .layer_id_at(*at)
            .is_none_or(|layer| layer.order == egui::Order::Background)
    };
    let Some(at) = ui.ctx().pointer_hover_pos().filter(is_on_slide) else {
        return;
    };
    let (painter, red) = (
        ui.ctx()
            .layer_painter(egui::LayerId::new(egui::Order::Tooltip, "tip".into())),
        ink(ui, Ink::Alarm),
    );
    match tool {
        Tool::Pointer => {
            painter.circle_filled(at, 22.0, red.gamma_multiply(0.25));
            painter.circle_filled(at, 7.0, red)
        }
        Tool::Pen => painter.circle_filled(at, 4.0, red),
        Tool::Eraser => painter.circle_stroke(at, ERASER, (1.5, ink(ui, Ink::Text))),
    };
    ui.ctx().set_cursor_icon(CursorIcon::None);
}
