//! A cursor on the grid, for the keyboard. It works the same [`Pointer`] that a mouse does.

use bevy::prelude::*;
use egui::{Key, Modifiers, Sense, accesskit::Role};

use super::{Inking, Marker, Pointer, Stage, pointer::Reading, stage::Navigate, words};
use crate::{
    app::{
        document::DocumentChanged,
        frame::{EachFrame, Egui, Part, Phase},
        queue::Queue,
        session::{Looking, Selection, Shown},
        teaching::Teaching,
        ui::{
            Screen,
            speech::{self, Channel},
            widgets::{faint, keep_arrows, name},
        },
    },
    figure::{Form, Ink, Style, Subject},
    grid::{Cell, Direction},
    scene::Scene,
};

const KEYS: &str = "Arrows move, and Enter clicks. Shift with ← or → goes round the edges. Shift+F10 opens the menu.";

#[derive(Resource, Default)]
struct Cursor {
    /// `None` until it is first used on this document.
    cell: Option<Cell>,
    /// It is on this edge of the cell.
    edge: Option<Direction>,
    /// It holds the button down, for a drag.
    is_down: bool,
}

/// Where the cursor takes its keys, before they are read as shortcuts.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CursorKeys;

/// What has the focus while the cursor is in use.
fn widget() -> egui::Id {
    egui::Id::new("grid")
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Cursor>()
        .add_observer(|_: On<DocumentChanged>, mut cursor: ResMut<Cursor>| *cursor = default())
        .add_systems(
            EachFrame,
            (
                follow_keys
                    .in_set(CursorKeys)
                    .in_set(Phase::Input)
                    .after(Reading)
                    .before(Inking),
                // Before the top bar, so that Tab comes to it first.
                offer_focus.after(Part::Begin).before(Part::TopBar),
                explain.after(Part::Warnings).before(Part::WideDrawer),
                mark.in_set(Part::Marks),
            ),
        );
}

pub(crate) fn has_focus(egui: &egui::Context) -> bool {
    egui.memory(|memory| memory.has_focus(widget()))
}

/// Up and down zigzag, and so keep to a column.
fn neighbour(cell: Cell, key: Key) -> Cell {
    let is_even = cell.y() % 2 == 0;
    cell.neighbour(match key {
        Key::ArrowLeft => Direction::West,
        Key::ArrowRight => Direction::East,
        Key::ArrowUp if is_even => Direction::NorthEast,
        Key::ArrowUp => Direction::NorthWest,
        _ if is_even => Direction::SouthEast,
        _ => Direction::SouthWest,
    })
}

/// The selected particle, or else the one nearest to the middle of the view.
fn first_cell(stage: &Stage, shown: &Shown, selection: &Selection) -> Cell {
    let (subject, middle) = (
        shown.subject(),
        stage.main.cell_from_screen(stage.main.rect.center()),
    );
    let heads = subject
        .shape()
        .particles()
        .map(|particle| subject.place(particle).head);
    let selected = selection.focus().map(|name| subject.whereabouts(name).head);
    selected
        .or(heads.min_by_key(|head| head.distance_to(middle)))
        .unwrap_or(middle)
}

fn follow_keys(
    mut cursor: ResMut<Cursor>,
    mut pointer: ResMut<Pointer>,
    (egui, stage, selection): (Res<Egui>, Res<Stage>, Res<Selection>),
    shown: Shown,
    queue: Res<Queue>,
) {
    if !has_focus(&egui)
        || egui::Popup::is_any_open(&egui)
        || egui.input(|input| input.pointer.any_down())
    {
        cursor.is_down = false;
        return;
    }
    let Cursor {
        cell,
        edge,
        is_down,
    } = &mut *cursor;
    let cell = cell.get_or_insert_with(|| first_cell(&stage, &shown, &selection));
    let takes = |modifiers: Modifiers, key| {
        egui.input_mut(|input| {
            input.modifiers.matches_exact(modifiers) && input.consume_key(modifiers, key)
        })
    };
    let before = (*cell, *edge);
    for key in [
        Key::ArrowLeft,
        Key::ArrowRight,
        Key::ArrowUp,
        Key::ArrowDown,
    ] {
        if takes(Modifiers::NONE, key) {
            (*cell, *edge) = (neighbour(*cell, key), None);
            queue.follow(Navigate::Reveal(*cell));
        }
    }
    for (key, sixths) in [(Key::ArrowLeft, 1), (Key::ArrowRight, -1)] {
        if takes(Modifiers::SHIFT, key) {
            let first = edge.map_or(Direction::East, |way| way.turned(sixths));
            let is_edge = |way: &Direction| words::has_edge(shown.subject(), *cell, *way);
            *edge = (0..6).map(|turn| first.turned(turn * sixths)).find(is_edge);
        }
    }
    let aside = edge.map_or(hexx::Vec2::ZERO, |way| 0.5 * way.vector());
    let at = stage
        .main
        .screen_from_world(stage.main.world_from_cell(*cell) + aside);
    let has_shift = takes(Modifiers::SHIFT, Key::Enter);
    let (clicks, grips) = (
        has_shift || takes(Modifiers::NONE, Key::Enter),
        takes(Modifiers::COMMAND, Key::Enter),
    );
    let begins = (clicks || grips) && !*is_down;
    *is_down = if clicks || grips {
        grips && begins
    } else {
        *is_down
    };
    *pointer = Pointer {
        hover: Some(at),
        latest: Some(at),
        press: begins.then_some(at),
        click: (clicks && begins).then_some(at),
        secondary_click: takes(Modifiers::SHIFT, Key::F10).then_some(at),
        trail: Vec::from_iter((before != (*cell, *edge)).then_some(at)),
        is_down: *is_down,
        has_shift,
        selects: has_shift,
        box_start: pointer.box_start,
        ..default()
    };
}

fn offer_focus(screen: Res<Screen>, stage: Res<Stage>) {
    let Some(ui) = &screen.rest else { return };
    let grid = ui.interact(stage.main.rect, widget(), Sense::focusable_noninteractive());
    name(&grid, egui::WidgetType::Other, "Grid");
    ui.ctx().accesskit_node_builder(widget(), |node| {
        // So that a screen reader passes the arrows on.
        node.set_role(Role::Application);
        node.set_description(KEYS);
    });
    keep_arrows(&grid);
}

/// The words float over the canvas, since a strip would move the grid when the focus comes.
fn explain(
    screen: Res<Screen>,
    cursor: Res<Cursor>,
    stage: Res<Stage>,
    (shown, teaching): (Shown, Res<Teaching>),
    looking: Looking,
) {
    let (Some(ui), Some(cell)) = (
        screen.rest.as_ref().filter(|ui| has_focus(ui.ctx())),
        cursor.cell,
    ) else {
        return;
    };
    // An answer that is being drawn covers the run.
    let answer = teaching.drawing_on_show(&shown).map(|cells| {
        let scene = Scene::from_cells(cells.iter().copied());
        (scene.shape().grey_components(), scene.shape(), scene)
    });
    let subject = match &answer {
        Some((components, shape, scene)) => Subject::Draft(scene, shape, Some(components)),
        None => shown.subject(),
    };
    let look = looking.look();
    let (place, around) = match cursor.edge {
        Some(way) => (words::edge(subject, &look, cell, way), String::new()),
        None => (
            words::cell(subject, &look, cell),
            words::neighbours(subject, &look, cell),
        ),
    };
    speech::say(ui.ctx(), Channel::Cursor, format!("{place} {around}"));
    let drag = if cursor.is_down {
        "Enter lets go.".into()
    } else {
        format!(
            "{}+Enter begins a drag.",
            ui.ctx().format_modifiers(Modifiers::COMMAND)
        )
    };
    let area = egui::Area::new("cursor".into())
        .interactable(false)
        .fade_in(false)
        .pivot(egui::Align2::LEFT_BOTTOM);
    area.fixed_pos(stage.main.rect.left_bottom() + egui::vec2(8.0, -8.0))
        .show(ui.ctx(), |ui| {
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_width((stage.main.rect.width() - 40.0).clamp(100.0, 470.0));
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(place);
                ui.label(faint(format!("{KEYS} {drag}")));
            });
        });
}

fn mark(screen: Res<Screen>, cursor: Res<Cursor>, stage: Res<Stage>) {
    let (Some(ui), Some(cell)) = (
        screen.canvas.as_ref().filter(|ui| has_focus(ui.ctx())),
        cursor.cell,
    ) else {
        return;
    };
    let mut marker = Marker::new(&stage.main, 1.0);
    let (aside, radius) = cursor.edge.map_or((hexx::Vec2::ZERO, 0.4), |way| {
        (0.5 * way.vector(), 0.22_f32)
    });
    let (at, radius) = (marker.at(cell) + aside, radius.max(9.0 * marker.point));
    let corners = (0..8).map(|corner| at + radius * Direction::East.turned(corner).vector());
    marker.picture.add(
        Style::stroke("cursor", Ink::Accent, 3.0 * marker.point),
        Form::Path(corners.collect()),
    );
    marker.paint(ui);
}
