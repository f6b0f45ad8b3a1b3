//! Sequential erosion: its description and its observer.

use crate::{
    catalogue::erosion::CANDIDATES_CONNECTED,
    engine::{MovingWorld, Record, World},
    observe::{
        Algorithm, Description, END, EventKind, ONE_LEADER, Observer, Remark, STALL, Witness,
        the_leader,
    },
    protocol::{
        FlawKind, Moving, ProcedureId,
        sequential_erosion::{SequentialErosion, Standing},
    },
};

type Particles = MovingWorld<Moving<SequentialErosion>>;

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        terminates: Some(true),
        checks: vec![CANDIDATES_CONNECTED, ONE_LEADER],
        events: vec![EventKind::WITHDRAWAL, EventKind::LEADER],
        flaws: vec![FlawKind::SIMULTANEOUS],
        ..Description::of_moving(name, &SequentialErosion)
    };
    Algorithm::mobile::<_, CandidateObserver>(description, [], |_| {
        Moving::new(SequentialErosion, SequentialErosion::SETTERS)
    })
}

#[derive(Clone)]
pub(super) struct CandidateObserver {
    withdrawn: Vec<bool>,
    left: usize,
}

impl Observer<Particles> for CandidateObserver {
    fn new(world: &Particles) -> Self {
        let left = world.network().shape.len();
        Self {
            withdrawn: vec![false; left],
            left,
        }
    }

    fn after(
        &mut self,
        world: &Particles,
        record: &Record<Moving<SequentialErosion>>,
        witness: &mut Witness,
    ) {
        let (particle, cell) = (record.particle, world.head(record.particle));
        if *world.state(particle) != Standing::Withdrawn {
            return;
        }
        self.withdrawn[particle.index()] = true;
        self.left -= 1;
        let stays = |cell| {
            world
                .cells()
                .at(cell)
                .is_some_and(|other| !self.withdrawn[other.index()])
        };
        if self.left == 0 {
            witness.fail(
                CANDIDATES_CONNECTED,
                Some(particle),
                format!("the last candidate, {cell}, withdraws"),
            );
        } else if !cell.leaves_joined(stays) {
            witness.fail(
                CANDIDATES_CONNECTED,
                Some(particle),
                format!("the candidates fall apart as {cell} withdraws"),
            );
        }
        let within = |remark: Remark| remark.within(ProcedureId(0));
        witness.tell("withdrawal", || {
            let text =
                "The candidates round this one lie in one arc, so they still touch each other \
                 when it has withdrawn.";
            within(Remark::at_step(text)).marking(particle, "withdraws")
        });
        witness.tell("wearing away", || {
            within(Remark::passage(
                "Each withdrawal lays more of the inside bare, and so the candidates shrink.",
            ))
        });
        if self.left == 1 {
            witness.tell("last pair", || {
                let text = "The last two saw just the same. Only the scheduler told them apart: \
                     it woke one first, and that one withdrew.";
                within(Remark::at_step(text)).marking(particle, "woke first")
            });
        }
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        match the_leader(world, witness) {
            Some(leader) => witness.tell(END, || {
                Remark::at_step(format!(
                    "{} has no candidate beside it, so it knows that it is the one leader.",
                    world.head(leader)
                ))
                .marking(leader, "leader")
            }),
            None if self.left > 1 => witness.tell(STALL, || {
                Remark::at_step(
                    "The candidates that are left enclose a hole. Each has others on two \
                     sides, so none may withdraw, and nobody leads.",
                )
            }),
            None => {}
        }
    }

    fn bytes(&self) -> usize {
        self.withdrawn.len()
    }
}
