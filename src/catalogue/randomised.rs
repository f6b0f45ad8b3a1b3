//! The randomised election: its description and its observer.

use std::sync::Arc;

use crate::{
    engine::{MovingWorld, Record, World},
    grid::{Chirality, Gap, ParticleId},
    observe::{
        Algorithm, Check, Description, END, EventKind, ONE_LEADER, Observer, Remark, Witness,
        the_leader,
    },
    protocol::{
        Moving, ProcedureId,
        randomised::{NO_HALVING, Randomised, Standing},
    },
};

type Particles = MovingWorld<Moving<Randomised>>;

const REMAINS: Check = Check::always("candidate-remains", "No boundary loses its last candidate.");
const ALONE: Check = Check::always(
    "alone-is-true",
    "A candidate that finds itself alone is so, and leads just if its boundary is the outer one.",
);

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        terminates: Some(true),
        checks: vec![REMAINS, ALONE, ONE_LEADER],
        events: vec![EventKind::WITHDRAWAL, EventKind::LEADER],
        flaws: vec![NO_HALVING],
        ..Description::of_moving(name, &Randomised { flaw: None })
    };
    Algorithm::mobile::<_, BoundaryObserver>(description, [], |variant| {
        Moving::new(Randomised { flaw: variant.flaw }, Randomised::SETTERS)
    })
}

#[derive(Clone)]
pub(super) struct BoundaryObserver {
    /// For each particle, the boundary that each of its empty sides belongs to.
    boundary_of: Arc<[[usize; 6]]>,
    outer: usize,
    /// How many are left on each boundary.
    candidates: Vec<usize>,
}

impl BoundaryObserver {
    fn boundary(&self, world: &Particles, particle: ParticleId, gap: Gap) -> usize {
        self.boundary_of[particle.index()][world
            .network()
            .orientation(particle)
            .direction(gap.before.plus(1)) as usize]
    }

    fn on_withdrawal(&mut self, boundary: usize, particle: ParticleId, witness: &mut Witness) {
        self.candidates[boundary] = self.candidates[boundary].saturating_sub(1);
        let cell = witness.network.shape.cell(particle);
        witness.event(EventKind::WITHDRAWAL, Some(particle), || {
            format!("{cell} withdraws on one of its boundaries.")
        });
        witness.tell("withdrawal", || {
            let text = "This one tossed heads, and the candidate before it tails. So it \
                 withdraws, and from now on only passes messages on.";
            Remark::at_step(text)
                .within(ProcedureId(1))
                .marking(particle, "withdraws")
        });
        witness.tell("thinning", || {
            Remark::passage(
                "Each round removes about a quarter of the candidates, and the probes have \
                 further and further to go.",
            )
            .within(ProcedureId(1))
        });
        match self.candidates[boundary] {
            0 => witness.fail(
                REMAINS,
                Some(particle),
                format!("{cell}, the last candidate of a boundary, withdraws"),
            ),
            1 if boundary == self.outer => witness.tell("last", || {
                let text = "One candidate is left outside. Its probes go right round, and show \
                     that the steps to the next candidate add up to nothing: it is alone.";
                Remark::passage(text).within(ProcedureId(0))
            }),
            _ => {}
        }
    }
}

impl Observer<Particles> for BoundaryObserver {
    fn new(world: &Particles) -> Self {
        let boundaries = world.network().shape.boundaries(false);
        let mut boundary_of = vec![[0; 6]; world.network().shape.len()];
        for (number, boundary) in boundaries.iter().enumerate() {
            for &(particle, gap) in &boundary.positions {
                for port in gap.ports().iter() {
                    boundary_of[particle.index()]
                        [Chirality::CounterClockwise.direction(port) as usize] = number;
                }
            }
        }
        Self {
            boundary_of: boundary_of.into(),
            outer: boundaries
                .iter()
                .position(|boundary| boundary.is_outer())
                .unwrap_or(0),
            candidates: boundaries
                .iter()
                .map(|boundary| boundary.positions.len())
                .collect(),
        }
    }

    fn after(
        &mut self,
        world: &Particles,
        record: &Record<Moving<Randomised>>,
        witness: &mut Witness,
    ) {
        let (particle, cell) = (record.particle, world.head(record.particle));
        let Some([before, after]) = record.changes.first().map(|change| change.states) else {
            return;
        };
        for (before, agent) in before
            .agents
            .into_iter()
            .zip(after.agents)
            .filter_map(|(before, after)| Some((before, after?)))
        {
            let boundary = self.boundary(world, particle, agent.gap);
            match agent.standing {
                standing if before.is_some_and(|before| before.standing == standing) => {}
                Standing::Candidate(_) => {}
                Standing::Relay => self.on_withdrawal(boundary, particle, witness),
                standing
                    if self.candidates[boundary] != 1
                        || (standing == Standing::Leader) != (boundary == self.outer) =>
                {
                    let side = if boundary == self.outer {
                        "the outer boundary"
                    } else {
                        "a hole"
                    };
                    let detail = format!(
                        "{cell} takes itself to be alone, as one of {} on {side}",
                        self.candidates[boundary]
                    );
                    witness.fail(ALONE, Some(particle), detail);
                }
                Standing::Stopped => witness.tell("hole", || {
                    let text = "This candidate is alone on its boundary, but the turns add up to \
                         −6. That is a hole, so it stops.";
                    Remark::at_step(text)
                        .within(ProcedureId(0))
                        .marking(particle, "on a hole")
                }),
                Standing::Leader => witness.tell("leader", || {
                    let text = "The turns add up to +6, so its boundary is the outer one. There \
                         is only one such, and this particle leads.";
                    Remark::at_step(text)
                        .within(ProcedureId(0))
                        .marking(particle, "leader")
                }),
            }
        }
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        let Some(leader) = the_leader(world, witness) else {
            return;
        };
        witness.tell(END, || {
            let text = format!(
                "{} leads by luck alone: with another seed the coins may choose any particle \
                 on the outside.",
                world.head(leader)
            );
            Remark::at_step(text).marking(leader, "leader")
        });
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.candidates[..])
    }
}
