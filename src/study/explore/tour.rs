//! The steps of a livelock: a way round a component in which each particle has its turn.

use std::collections::{HashSet, VecDeque};

use super::{
    Search, Stop,
    cycles::{ENTRY_BYTES, Key},
    frame::Frame,
};
use crate::{grid::ParticleId, history::Script, observe::Execution};

/// Some steps, and where they lead.
pub(super) struct Walk {
    pub(super) script: Script,
    pub(super) end: Execution,
    /// Whom all of them have passed over.
    starved: Vec<ParticleId>,
}

impl Walk {
    fn bytes(&self) -> usize {
        2 * (self.end.view().bytes() + 2 * size_of_val(&self.script.0[..])) + ENTRY_BYTES
    }
}

impl Search<'_> {
    /// A fair cycle from the configuration at a depth of the path. Its component must hold one.
    pub(super) async fn tour(&mut self, depth: usize) -> Result<Walk, Stop> {
        let start = &self.path[depth].execution;
        let (home, everybody) = (
            start.view().configuration(),
            start.view().network().shape.particles().collect(),
        );
        let mut walk = Walk {
            script: Script::default(),
            end: start.clone(),
            starved: everybody,
        };
        while !walk.starved.is_empty() {
            let starved = walk.starved.len();
            walk = self
                .walk_on(walk, |further, _| further.starved.len() < starved)
                .await?;
        }
        if walk.end.view().configuration() == home {
            Ok(walk)
        } else {
            self.walk_on(walk, |_, key| key == home).await
        }
    }

    /// Adds the fewest steps within the component that meet a goal.
    async fn walk_on(
        &mut self,
        from: Walk,
        is_goal: impl Fn(&Walk, Key) -> bool,
    ) -> Result<Walk, Stop> {
        let (mut seen, mut bytes) = (
            HashSet::from([from.end.view().configuration()]),
            from.bytes(),
        );
        let mut waiting = VecDeque::from([from]);
        loop {
            let walk = waiting
                .pop_front()
                .expect("the configurations of a component lead to each other");
            bytes -= walk.bytes() - ENTRY_BYTES;
            let mut frame = Frame::new(walk.end);
            while frame.next_choice() {
                self.pause().await?;
                let end = frame.take_step();
                let key = end.view().configuration();
                if !self.cycles.is_in_last(&key) {
                    continue;
                }
                let script = Script(
                    walk.script
                        .0
                        .iter()
                        .cloned()
                        .chain(frame.actions())
                        .collect(),
                );
                let starved = frame
                    .passed_over()
                    .into_iter()
                    .filter(|one| walk.starved.contains(one))
                    .collect();
                let further = Walk {
                    script,
                    end,
                    starved,
                };
                if is_goal(&further, key) {
                    return Ok(further);
                } else if seen.insert(key) {
                    bytes += further.bytes();
                    waiting.push_back(further);
                    self.check_memory(bytes)?;
                }
            }
        }
    }
}
