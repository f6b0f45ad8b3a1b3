//! The Algorithm tab and the drawer of diagrams: what is open in them, and what a click on them does.

mod sheets;
mod tab;

use bevy::prelude::*;
pub(super) use sheets::Choosing;
#[cfg(test)]
pub(super) use sheets::Sheets;

use super::{
    command::{Command, Heading, Tab},
    debugging::Intervene,
    document::{Document, RunChanged},
    playback::Go,
    queue::Queue,
    session::Presenting,
};
use crate::{
    figure::diagram::Act,
    observe::{ProcedureId, Trigger},
};

#[derive(Resource, Default)]
pub(super) struct Diagrams {
    /// A presentation has no tabs, and shows the algorithm only when asked.
    pub(super) is_algorithm_on_slide: bool,
    /// It stays on show until the run is moved in some other way.
    procedure: Option<ProcedureId>,
}

#[derive(Event, Clone)]
struct Clicked {
    act: Act,
    heading: Heading,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Diagrams>()
        .add_plugins((sheets::plugin, tab::plugin))
        .add_observer(obey)
        .add_observer(act)
        .add_observer(|_: On<RunChanged>, mut diagrams: ResMut<Diagrams>| diagrams.procedure = None);
}

fn obey(command: On<Command>, presenting: Res<Presenting>, mut diagrams: ResMut<Diagrams>) {
    use Command::*;
    match *command {
        Tab(self::Tab::Algorithm) if presenting.0 => diagrams.is_algorithm_on_slide ^= true,
        Play | PlayBackwards | Step(..) | Start | End | ToBreakpoint(_) | ToBookmark(_) => diagrams.procedure = None,
        _ => {}
    }
}

fn act(click: On<Clicked>, document: Res<Document>, mut diagrams: ResMut<Diagrams>, queue: Res<Queue>) {
    match click.act {
        Act::Seek(step) => queue.follow(Go::Seek(step)),
        Act::Point(step, particle) => queue.follow(Go::Visit(step, Some(document.shape().cell(particle)))),
        Act::Run(line) => {
            diagrams.procedure = Some(line.procedure);
            queue.follow(Go::ToLine(line, click.heading));
        }
        Act::Break(line) => queue.follow(Intervene::Breakpoint(Trigger::Line(line))),
        Act::Open(procedure) => diagrams.procedure = Some(procedure),
        Act::Inspect => queue.follow(Command::Tab(Tab::Particle)),
    }
}
