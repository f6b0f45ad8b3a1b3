//! The Algorithm tab and the drawer of diagrams: what is open in them, and what a click on them
//! does.

mod drawer;
mod recording;
mod sheets;
mod tab;

use std::ops::RangeInclusive;

use bevy::prelude::*;

use super::{
    availability::Availability,
    command::{Command, Heading, Tab},
    debugging::Intervene,
    document::{Beside, Document, RunChanged},
    frame::{Settle, Settling},
    playback::Go,
    queue::Queue,
    session::{Presenting, Select, Selection, Shown},
};
use crate::{
    figure::{
        Diagram, Viewpoint,
        diagram::{Act, LaneOrder},
    },
    grid::{Cell, ParticleId},
    observe::Trigger,
    protocol::ProcedureId,
};

pub(super) use sheets::Choosing;
#[cfg(test)]
pub(super) use sheets::Sheets;

/// How far space and time can be zoomed out and in.
const ZOOM: RangeInclusive<f32> = 0.125..=16.0;

#[derive(Resource)]
pub(super) struct Diagrams {
    /// In the drawer.
    open: Option<Diagram>,
    /// A presentation has no tabs, and shows the algorithm only when asked.
    is_algorithm_on_slide: bool,
    /// It stays on show until the run is moved in some other way.
    procedure: Option<ProcedureId>,
    order: Option<LaneOrder>,
    /// A lesson's, in place of the selection.
    lanes: Vec<Cell>,
    zoom: f32,
    /// The one among several selected particles whose causes are shaded.
    point: Option<ParticleId>,
}

impl Default for Diagrams {
    fn default() -> Self {
        Self {
            open: None,
            is_algorithm_on_slide: false,
            procedure: None,
            order: None,
            lanes: Vec::new(),
            zoom: 1.0,
            point: None,
        }
    }
}

impl Diagrams {
    pub(super) fn on_slide(&self) -> Option<Diagram> {
        self.open
            .or(self.is_algorithm_on_slide.then_some(Diagram::ALGORITHM))
    }

    pub(super) fn lanes(&self) -> (Vec<Cell>, Option<LaneOrder>) {
        (self.lanes.clone(), self.order)
    }

    pub(super) fn show_only(&mut self, view: &Viewpoint) {
        let is_algorithm_on_slide = view.diagram == Some(Diagram::ALGORITHM);
        let open = view.diagram.filter(|_| !is_algorithm_on_slide);
        *self = Self {
            open,
            is_algorithm_on_slide,
            lanes: view.lanes.clone(),
            order: view.order,
            ..Self::default()
        };
    }
}

#[derive(Event, Clone)]
enum Adjust {
    Order(Option<LaneOrder>),
    Zoom(f32),
}

#[derive(Event, Clone)]
struct Clicked {
    act: Act,
    heading: Heading,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Diagrams>()
        .add_plugins((
            sheets::plugin,
            tab::plugin,
            recording::plugin,
            drawer::plugin,
        ))
        .add_observer(obey)
        .add_observer(act)
        .add_observer(adjust)
        .add_observer(|_: On<Select>, mut diagrams: ResMut<Diagrams>| {
            (diagrams.point, diagrams.lanes) = (None, Vec::new())
        })
        .add_observer(|_: On<RunChanged>, mut diagrams: ResMut<Diagrams>| {
            (diagrams.procedure, diagrams.point) = (None, None)
        })
        .add_systems(
            Settle,
            (
                follow_protocol.in_set(Settling::CatchUp),
                update_availability.in_set(Settling::Availability),
            ),
        );
}

fn obey(command: On<Command>, presenting: Res<Presenting>, mut diagrams: ResMut<Diagrams>) {
    use Command::*;
    match *command {
        Tab(self::Tab::Algorithm) if presenting.0 => diagrams.is_algorithm_on_slide ^= true,
        Diagram(diagram) => {
            diagrams.open = Some(diagram).filter(|_| diagrams.open != Some(diagram))
        }
        Play | PlayBackwards | Step(..) | Start | End | ToBreakpoint(_) | ToBookmark(_) => {
            diagrams.procedure = None
        }
        _ => {}
    }
}

fn act(
    click: On<Clicked>,
    document: Res<Document>,
    selection: Res<Selection>,
    mut diagrams: ResMut<Diagrams>,
    queue: Res<Queue>,
) {
    match click.act {
        Act::Seek(step) => queue.follow(Go::Seek(step)),
        // Selecting it alone would take the others' lanes away.
        Act::Point(step, particle) if selection.cells().len() > 1 => {
            diagrams.point = Some(particle);
            queue.follow(Go::Seek(step));
        }
        Act::Point(step, particle) => {
            queue.follow(Go::Visit(step, Some(document.shape().cell(particle))))
        }
        Act::Run(line) => {
            diagrams.procedure = Some(line.procedure);
            queue.follow(Go::ToLine(line, click.heading));
        }
        Act::Break(line) => queue.follow(Intervene::Breakpoint(Trigger::Line(line))),
        Act::Open(procedure) => diagrams.procedure = Some(procedure),
        Act::Decider => queue.follow(Command::Decider),
        Act::Inspect => queue.follow(Command::Tab(Tab::Particle)),
    }
}

fn adjust(request: On<Adjust>, mut diagrams: ResMut<Diagrams>) {
    match *request {
        Adjust::Order(order) => diagrams.order = order,
        Adjust::Zoom(factor) => {
            diagrams.zoom = (diagrams.zoom * factor).clamp(*ZOOM.start(), *ZOOM.end())
        }
    }
}

/// A protocol that never ends is judged by its plot, so that comes and goes with it.
fn follow_protocol(
    document: Res<Document>,
    mut old_plot: Local<Option<Diagram>>,
    mut diagrams: ResMut<Diagrams>,
) {
    let plot = document
        .algorithm()
        .description
        .pictures()
        .diagrams
        .iter()
        .copied()
        .find(|diagram| diagram.is_plot);
    if plot != *old_plot && (plot.is_some() || diagrams.open == *old_plot) {
        diagrams.open = plot;
    }
    *old_plot = plot;
}

fn update_availability(
    shown: Shown,
    beside: Res<Beside>,
    diagrams: Res<Diagrams>,
    mut availability: ResMut<Availability>,
) {
    for diagram in Diagram::in_drawer() {
        let is_open = diagrams.open == Some(diagram);
        let has_it = shown
            .run()
            .into_iter()
            .chain(beside.run())
            .any(|run| run.setup().algorithm.lacks(diagram).is_none());
        availability.allow(
            [Command::Diagram(diagram)],
            shown.run().is_some() && (has_it || is_open),
        );
        availability.switch(Command::Diagram(diagram), is_open);
    }
}
