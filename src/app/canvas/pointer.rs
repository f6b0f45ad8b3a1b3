//! The pointer on the canvas. Features see it first, and what they leave pans, zooms and selects.

use bevy::prelude::*;
use egui::{PointerButton, Pos2, Rect};

use super::{
    hovered_edge,
    stage::{Navigate, Stage, widget},
};
use crate::app::{
    command::{Command, Panel, Tab},
    document::{Beside, TurnToOtherHalf},
    frame::{EachFrame, Egui, Phase},
    platform::Settings,
    queue::Queue,
    session::{ChosenLook, Embedded, Presenting, Select, Shown},
    ui::widgets::zoom_factor,
};
use crate::grid::Cell;

/// What the pointer does on the canvas in this frame. A feature takes what it has a use for.
#[derive(Resource, Default)]
pub(crate) struct Pointer {
    /// Over the main half.
    pub(crate) hover: Option<Pos2>,
    /// Where the primary button has just gone down.
    pub(crate) press: Option<Pos2>,
    pub(crate) click: Option<Pos2>,
    /// With the right button, or a long touch.
    pub(crate) secondary_click: Option<Pos2>,
    /// Every place that it has been, so that a fast stroke keeps its curve.
    pub(crate) trail: Vec<Pos2>,
    /// Where it is, or last was.
    pub(super) latest: Option<Pos2>,
    pub(crate) is_finger: bool,
    pub(crate) is_down: bool,
    pub(crate) has_shift: bool,
    /// Two fingers are down, which move the view and do nothing else.
    pub(crate) pinches: bool,
    /// A press begins a box.
    pub(crate) selects: bool,
    /// A drag with the primary button does not pan.
    pub(crate) draws: bool,
    /// Hints under the pointer would be in the way.
    pub(crate) is_occupied: bool,
    /// The selection has been lifted, and is not where its cells are.
    pub(crate) carries: bool,
    pub(super) box_start: Option<Pos2>,
}

/// Where the [`Pointer`] is filled in from the mouse or a finger.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Reading;

/// Where a tool that lies over all else takes the [`Pointer`] first.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Inking;

/// Where features look at the [`Pointer`].
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pointing;

/// Where a click that no feature has taken may open the menu of what it is on.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Picking;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Pointer>()
        .configure_sets(
            EachFrame,
            (Inking, Pointing, Picking).chain().in_set(Phase::Input),
        )
        .add_systems(
            EachFrame,
            (
                (read, linger).chain().in_set(Reading).before(Inking),
                (select, turn, navigate).chain().after(Picking),
            )
                .in_set(Phase::Input),
        );
}

fn read(
    egui: Res<Egui>,
    stage: Res<Stage>,
    mut pointer: ResMut<Pointer>,
    mut put_off: Local<Option<Pos2>>,
) {
    let was_typing = egui.text_edit_focused();
    let Some(response) = egui.read_response(widget()) else {
        return;
    };
    let is_inside = |at: &Pos2| stage.main.rect.contains(*at);
    let (hover, is_clicked, is_dragged) =
        (response.hover_pos(), response.clicked(), response.dragged());
    let secondary_click = response
        .interact_pointer_pos()
        .filter(|_| response.secondary_clicked());
    let moved_to = |event: &egui::Event| {
        if let egui::Event::PointerMoved(at) = *event {
            Some(at)
        } else {
            None
        }
    };
    *pointer = egui.input(|input| {
        // Down and up may come within one frame.
        let press = if is_clicked {
            response.interact_pointer_pos()
        } else {
            input.pointer.press_origin()
        };
        let is_pressed =
            input.pointer.primary_pressed() && (is_clicked || response.is_pointer_button_down_on());
        Pointer {
            hover: hover.filter(is_inside),
            press: press.filter(|at| is_pressed && is_inside(at)),
            click: response
                .interact_pointer_pos()
                .filter(|at| is_clicked && is_inside(at)),
            secondary_click: secondary_click.filter(is_inside),
            trail: input.events.iter().filter_map(moved_to).collect(),
            latest: input.pointer.latest_pos(),
            is_finger: input.any_touches()
                || input
                    .events
                    .iter()
                    .any(|event| matches!(event, egui::Event::Touch { .. })),
            is_down: input.pointer.primary_down(),
            has_shift: input.modifiers.shift,
            pinches: input.multi_touch().is_some(),
            selects: input.modifiers.shift,
            draws: false,
            carries: false,
            is_occupied: is_dragged,
            box_start: pointer.box_start,
        }
    });
    // A press ends the typing, and the field must hand in its text before a stroke begins.
    if was_typing {
        *put_off = pointer.press.take();
    } else if let Some(press) = put_off.take() {
        pointer.press = Some(press);
    }
}

/// A finger cannot hover, so it goes on pointing where it has touched, until the next touch.
fn linger(
    mut pointer: ResMut<Pointer>,
    egui: Res<Egui>,
    stage: Res<Stage>,
    shown: Shown,
    mut touched: Local<Option<(Cell, hexx::Vec2)>>,
) {
    let view = &stage.main;
    if !pointer.is_finger && !pointer.trail.is_empty()
        || egui.input(|input| input.pointer.any_pressed())
    {
        *touched = None;
    }
    // While drawing, a tap has done something else.
    let tap = pointer
        .secondary_click
        .or(pointer.click.filter(|_| !shown.is_drawing()));
    if let Some(at) = tap.filter(|_| pointer.is_finger) {
        *touched = Some((view.origin, view.world_from_screen(at)));
    }
    if let Some((origin, offset)) = *touched {
        pointer.hover = Some(view.screen_from_world(view.world_from_cell(origin) + offset))
            .filter(|&at| view.rect.contains(at));
    }
}

fn select(
    mut pointer: ResMut<Pointer>,
    stage: Res<Stage>,
    (shown, settings, presenting): (Shown, Res<Settings>, Res<Presenting>),
    queue: Res<Queue>,
) {
    if pointer.is_finger && !pointer.selects && hovered_edge(&pointer, &stage, &shown).is_some() {
        return;
    }
    if pointer.selects && pointer.press.is_some() {
        pointer.box_start = pointer.press;
    }
    let start = if pointer.is_down {
        None
    } else {
        pointer.box_start.take()
    };
    let (editor, subject) = (shown.document.editor(), shown.subject());
    let name = |cell| {
        subject
            .occupant(cell)
            .map(|particle| subject.shape().cell(particle))
    };
    let mut cells = match (pointer.click, start) {
        (Some(at), _) if !shown.is_drawing() || start.is_some() => {
            let cell = stage.main.cell_from_screen(at);
            Vec::from_iter(if subject.moves() {
                name(cell)
            } else {
                Some(cell)
            })
        }
        (_, Some(start)) => {
            let rect = Rect::from_two_pos(start, pointer.latest.unwrap_or(start));
            editor
                .cells()
                .filter(|&cell| {
                    rect.contains(stage.main.screen_from_cell(subject.whereabouts(cell).head))
                })
                .collect()
        }
        _ => return,
    };
    cells.retain(|&cell| {
        editor.shape().at(cell).is_some() || (shown.is_drawing() && editor.at(cell).is_some())
    });
    let asks_for_details = !cells.is_empty()
        && !shown.is_drawing()
        && !presenting.0
        && !settings.panels.contains(&Panel::Details);
    queue.ask(Select {
        cells,
        adds: pointer.has_shift,
    });
    if asks_for_details {
        queue.follow(Command::Tab(Tab::Particle));
    }
}

/// A click in the other half turns to it, unless that would end a lesson.
fn turn(
    egui: Res<Egui>,
    stage: Res<Stage>,
    beside: Res<Beside>,
    (chosen, embedded): (Res<ChosenLook>, Res<Embedded>),
    queue: Res<Queue>,
) {
    let response = egui
        .read_response(widget())
        .filter(|one| one.clicked() || one.secondary_clicked());
    let click = response
        .and_then(|one| one.interact_pointer_pos())
        .filter(|&at| stage.beside.rect.contains(at));
    if let Some((at, run)) = click
        .zip(beside.run())
        .filter(|_| !chosen.is_lent && !embedded.0)
    {
        let particle = run.view().occupant(stage.beside.cell_from_screen(at));
        let cells = Vec::from_iter(particle.map(|one| run.view().network().shape.cell(one)));
        queue.ask(TurnToOtherHalf);
        queue.follow(Select { cells, adds: false });
    }
}

fn navigate(pointer: Res<Pointer>, egui: Res<Egui>, queue: Res<Queue>) {
    let Some(response) = egui.read_response(widget()) else {
        return;
    };
    if let Some(fingers) = egui
        .multi_touch()
        .filter(|fingers| response.rect.contains(fingers.start_pos))
    {
        queue.follow(Navigate::Pan(fingers.center_pos, fingers.translation_delta));
        return queue.follow(Navigate::Zoom(fingers.zoom_delta, fingers.center_pos));
    }
    let (origin, zoom) = egui.input(|input| (input.pointer.press_origin(), zoom_factor(input)));
    if let Some(about) = response.hover_pos().filter(|_| zoom != 1.0) {
        queue.follow(Navigate::Zoom(zoom, about));
    }
    let is_taken = response.dragged_by(PointerButton::Primary)
        && (pointer.draws || pointer.box_start.is_some());
    if let Some(origin) = origin.filter(|_| response.dragged() && !is_taken) {
        queue.follow(Navigate::Pan(origin, response.drag_delta()));
    }
}
