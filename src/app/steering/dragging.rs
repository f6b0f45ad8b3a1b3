//! Moving a particle by dragging it, under a protocol whose particles wait to be told.

use bevy::prelude::*;
use egui::Pos2;
use hexx::Vec2;

use crate::{
    app::{
        canvas::{Marker, Pointer, Pointing, Stage},
        command::Command,
        debugging::Intervene,
        frame::{EachFrame, Part},
        queue::Queue,
        session::{Embedded, Looking, Select, Shown},
        ui::Screen,
    },
    figure::{Ink, Style},
    grid::Cell,
    history::{Action, Timeline},
    protocol::Move,
};

/// In points. A shorter drag is a click.
const LEAST_DRAG: f32 = 8.0;

#[derive(Clone, Copy)]
struct Grip {
    half: Cell,
    /// It is held between its halves, so either may be where it goes.
    is_on_neck: bool,
    start: Pos2,
    end: Pos2,
}

#[derive(Resource, Default)]
struct Dragging(Option<Grip>);

impl Grip {
    /// Putting a particle back where it was picked up does nothing.
    fn action(self, run: &Timeline, to: Cell) -> Option<Action> {
        Action::of_drag(run.view(), self.half, to).filter(|_| to != self.half || self.is_on_neck)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Dragging>()
        .add_observer(|command: On<Command>, mut dragging: ResMut<Dragging>| {
            if *command == Command::Escape {
                dragging.0 = None;
            }
        })
        .add_systems(
            EachFrame,
            (follow_pointer.in_set(Pointing), mark.in_set(Part::Marks)),
        );
}

fn follow_pointer(
    mut dragging: ResMut<Dragging>,
    mut pointer: ResMut<Pointer>,
    (stage, embedded): (Res<Stage>, Res<Embedded>),
    shown: Shown,
    queue: Res<Queue>,
) {
    let is_by_hand = |run: &&Timeline| run.setup().algorithm.description.is_by_hand;
    let Some(run) = shown
        .run()
        .filter(is_by_hand)
        .filter(|_| !embedded.0 && !pointer.pinches)
    else {
        return dragging.0 = None;
    };
    if let Some(start) = pointer.press.filter(|_| !pointer.has_shift) {
        let (view, half) = (&stage.main, stage.main.cell_from_screen(start));
        dragging.0 = run.view().occupant(half).map(|particle| {
            let place = run.view().place(particle);
            let neck = place.tail.map(|tail| {
                view.world_from_cell(tail)
                    .midpoint(view.world_from_cell(place.head))
            });
            let is_on_neck =
                neck.is_some_and(|neck| neck.distance(view.world_from_screen(start)) < 0.28);
            Grip {
                half,
                is_on_neck,
                start,
                end: start,
            }
        });
    }
    let Some(grip) = &mut dragging.0 else { return };
    grip.end = pointer.trail.last().copied().unwrap_or(grip.end);
    (pointer.draws, pointer.is_occupied) = (true, true);
    if let Some(grip) = dragging.0.take_if(|_| !pointer.is_down)
        && grip.start.distance(grip.end) >= LEAST_DRAG
        && let Some(action) = grip.action(run, stage.main.cell_from_screen(grip.end))
    {
        pointer.click = None;
        // A refusal has no step whose marks would show whom it is about.
        let refused = run
            .view()
            .occupant(grip.half)
            .filter(|_| action.refusal(run.execution()).is_some());
        queue.ask(Intervene::Act(action));
        queue.follow(Select {
            cells: Vec::from_iter(refused.map(|one| shown.document.shape().cell(one))),
            adds: false,
        });
    }
}

/// Rings and names each move that the engine would allow.
fn mark(
    screen: Res<Screen>,
    stage: Res<Stage>,
    dragging: Res<Dragging>,
    shown: Shown,
    looking: Looking,
) {
    let (Some(ui), Some(grip), Some(run)) = (&screen.canvas, dragging.0, shown.run()) else {
        return;
    };
    let mut marker = Marker::new(&stage.main, looking.look().weight);
    let (aim, end) = (
        stage.main.cell_from_screen(grip.end),
        stage.main.world_from_screen(grip.end),
    );
    let legal = |cell| grip.action(run, cell)?.as_move(run.view())?.ok();
    let ink = match legal(aim) {
        Some(_) => Ink::Success,
        None if aim == grip.half => Ink::Accent,
        None => Ink::Alarm,
    };
    marker
        .picture
        .segment(Style::stroke("drag", ink, 0.04), marker.at(grip.half), end);
    marker.picture.disc(Style::fill("drag", ink), end, 0.08);
    for cell in grip.half.hexagon(2) {
        let Some((_, movement)) = legal(cell) else {
            continue;
        };
        let (at, width) = (marker.at(cell), if cell == aim { 0.08 } else { 0.03 });
        marker
            .picture
            .disc(Style::stroke("legal", Ink::Success, width), at, 0.29);
        marker.tag(
            Ink::Success,
            at - (0.29 + 6.0 * marker.point) * Vec2::Y,
            name(movement).into(),
        );
        let place =
            egui::Rect::from_center_size(stage.main.screen_from_cell(cell), egui::Vec2::splat(8.0));
        let label = || {
            egui::WidgetInfo::labeled(
                egui::WidgetType::Label,
                true,
                format!("{} at {cell}", name(movement)),
            )
        };
        ui.interact(place, ui.id().with(("move", cell)), egui::Sense::hover())
            .widget_info(label);
    }
    marker.paint(ui);
}

fn name(movement: Move) -> &'static str {
    match movement {
        Move::Expand(_) => "expand",
        Move::Contract(_) => "contract",
        Move::Push(_) => "push",
        Move::Pull(..) => "pull",
    }
}
