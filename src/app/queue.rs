//! Requests, carried out one at a time in the order in which the user made them.
//!
//! A request is any event. The plugin that declares the event observes it.

use std::{
    any::Any,
    sync::{Arc, Mutex, PoisonError},
};

use bevy::prelude::*;

use super::{
    availability::Availability,
    command::Command,
    frame::{EachFrame, NextFrame, Part, Phase, Settle},
};

#[derive(Clone)]
pub(super) struct Request {
    trigger: Arc<dyn Fn(&mut World) + Send + Sync>,
    command: Option<Command>,
}

impl Request {
    pub(super) fn of<E: for<'a> Event<Trigger<'a>: Default> + Clone>(event: E) -> Self {
        let command = (&event as &dyn Any).downcast_ref().copied();
        Self {
            trigger: Arc::new(move |world| world.trigger(event.clone())),
            command,
        }
    }
}

/// Comes just before each thing that the user asks for, with its command if it is one.
#[derive(Event, Clone)]
pub(super) struct Acted(pub(super) Option<Command>);

/// It can be added to through a shared reference, so that panels need nothing mutable.
#[derive(Resource, Default)]
pub(crate) struct Queue(Mutex<Vec<Request>>);

impl Queue {
    /// For something that the user has done.
    pub(super) fn ask<E: for<'a> Event<Trigger<'a>: Default> + Clone>(&self, event: E) {
        self.ask_for(Request::of(event));
    }

    pub(super) fn ask_for(&self, request: Request) {
        self.follow(Acted(request.command));
        self.follow_with(request);
    }

    /// For what follows from that, or merely happens. It leaves the news and a stroke alone.
    pub(super) fn follow<E: for<'a> Event<Trigger<'a>: Default> + Clone>(&self, event: E) {
        self.follow_with(Request::of(event));
    }

    pub(super) fn follow_with(&self, request: Request) {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(request);
    }

    fn requests(&mut self) -> &mut Vec<Request> {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Queue>().add_systems(
        EachFrame,
        (
            apply.in_set(Phase::Apply),
            (apply, settle)
                .chain()
                .after(Phase::Drive)
                .before(Phase::Sync),
            wake_for_requests.after(Part::End),
        ),
    );
}

/// What a request queues is carried out before the request after it.
pub(super) fn apply(world: &mut World) {
    for request in std::mem::take(world.resource_mut::<Queue>().requests()) {
        if request
            .command
            .is_none_or(|command| world.resource::<Availability>().can(command))
        {
            (request.trigger)(world);
            world.flush();
            settle(world);
            apply(world);
        }
    }
}

fn settle(world: &mut World) {
    world.run_schedule(Settle);
}

fn wake_for_requests(mut queue: ResMut<Queue>, mut next_frame: ResMut<NextFrame>) {
    if !queue.requests().is_empty() {
        next_frame.at_latest(NextFrame::Now);
    }
}
