//! A test bench for one particle.

use std::sync::Arc;

use super::{Outbox, Output, Protocol, Received, Still};
use crate::{
    Seed,
    engine::{Network, StillWorld, World},
    grid::{Port, PortSet},
    scene::gallery,
};

pub(super) fn port(number: usize) -> Port {
    Port::ALL[number]
}

pub(super) struct Particle<P: Protocol> {
    pub(super) protocol: P,
    pub(super) state: P::State,
    pub(super) occupied: PortSet,
}

impl<P: Protocol> Particle<P> {
    /// The first particle to be in such a state, when those of a built-in scene take turns.
    pub(super) fn find(protocol: P, scene: &str, wanted: impl Fn(&P::State) -> bool) -> Self {
        let network = Arc::new(Network::new(&gallery::find(scene).unwrap(), P::ASSUMES).unwrap());
        let mut world = StillWorld::new(
            Still::new(protocol.clone(), &[]),
            Arc::clone(&network),
            Seed(0),
        );
        for turn in network
            .shape
            .particles()
            .collect::<Vec<_>>()
            .into_iter()
            .cycle()
        {
            assert!(
                !world.is_silent(),
                "no particle of {scene} comes to that state"
            );
            if world.claim_turn(turn) {
                world.step(&mut [turn], false, &mut Vec::new(), |_, _| ());
            }
            if wanted(world.state(turn)) {
                return Self {
                    protocol,
                    state: *world.state(turn),
                    occupied: network.occupied(turn),
                };
            }
        }
        unreachable!("a scene that runs has particles")
    }

    /// What a copy of it finds impossible about these messages at one port.
    pub(super) fn objection(&self, port: Port, messages: &[P::Message]) -> Option<String> {
        let inbox = messages.iter().map(|&message| Received {
            port,
            sender_port: port.plus(3),
            message,
        });
        let (mut state, mut out) = (self.state, Outbox(Output::new()));
        self.protocol
            .activate(&mut state, self.occupied, inbox, &mut out);
        out.0.impossible.map(String::from)
    }

    #[track_caller]
    pub(super) fn refuses(&self, port: Port, messages: &[P::Message], words: &str) {
        let objection = self.objection(port, messages);
        assert!(
            objection.as_ref().is_some_and(|what| what.contains(words)),
            "{objection:?} lacks “{words}”"
        );
    }
}
