//! Erosion by messages: its description and its observer.

use crate::{
    engine::{StillWorld, World},
    grid::{ParticleId, Port, PortSet},
    observe::{Algorithm, Check, Description, END, EventKind, Observer, Remark, Witness},
    protocol::{ProcedureId, Role, Still, erosion::Erosion},
    words::count,
};

type Particles = StillWorld<Still<Erosion>>;

pub(super) const CANDIDATES_CONNECTED: Check = Check::always(
    "candidates-connected",
    "No withdrawal splits or empties the set of candidates.",
);
const ADJACENT: Check = Check::at_silence(
    "adjacent-leaders",
    "At silence there are 1, 2 or 3 leaders, all neighbours, and everyone else has withdrawn.",
);

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        source: "The idea is that of Di Luna and others. The messages are ours.".into(),
        terminates: Some(true),
        checks: vec![CANDIDATES_CONNECTED, ADJACENT],
        events: vec![EventKind::WITHDRAWAL, EventKind::LEADER],
        ..Description::of_still::<Erosion>(name)
    };
    Algorithm::still::<_, ErosionObserver>(description, [], |_| {
        Still::new(Erosion, Erosion::SETTERS)
    })
}

#[derive(Clone)]
pub(super) struct ErosionObserver {
    withdrawn: Vec<bool>,
}

impl Observer<Particles> for ErosionObserver {
    fn new(world: &Particles) -> Self {
        Self {
            withdrawn: vec![false; world.network().shape.len()],
        }
    }

    fn after(&mut self, world: &Particles, activated: &[ParticleId], witness: &mut Witness) {
        let network = world.network();
        for &particle in activated {
            let withdraws = world.role(particle) == Role::Withdrawn;
            if !withdraws || self.withdrawn[particle.index()] {
                continue;
            }
            self.withdrawn[particle.index()] = true;
            witness.tell("withdrawal", || {
                let text = "A neighbour touches all the candidates that this one does, so \
                     nothing falls apart when it withdraws.";
                Remark::at_step(text)
                    .within(ProcedureId(0))
                    .marking(particle, "withdraws")
            });
            witness.tell("wearing away", || {
                let text = "Each withdrawal lays new corners bare, and so the candidates shrink \
                     towards the middle.";
                Remark::passage(text).within(ProcedureId(0))
            });
            // If the candidates round it form one unbroken arc, every path through it has a detour.
            let stays = |&port: &Port| {
                network
                    .neighbour(particle, port)
                    .is_some_and(|next| !self.withdrawn[next.index()])
            };
            let around: PortSet = Port::ALL.into_iter().filter(stays).collect();
            if !around.is_arc() {
                let detail = format!(
                    "{} withdraws though it is not at a corner",
                    network.shape.cell(particle)
                );
                witness.fail(CANDIDATES_CONNECTED, Some(particle), detail);
            }
        }
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        let shape = &world.network().shape;
        let cells: Vec<_> = world
            .leaders()
            .into_iter()
            .map(|leader| shape.cell(leader))
            .collect();
        let left = self
            .withdrawn
            .iter()
            .filter(|&&withdrawn| !withdrawn)
            .count();
        let adjacent = cells
            .iter()
            .all(|one| cells.iter().all(|&other| one.distance_to(other) <= 1));
        if cells.is_empty() || cells.len() != left || !adjacent {
            let detail = format!(
                "it ends with {} among {}",
                count(cells.len(), "leader"),
                count(left, "candidate")
            );
            return witness.fail(ADJACENT, None, detail);
        }
        witness.tell(END, || {
            let remark = Remark::at_step(match cells[..] {
                [leader] => format!("{leader} is the last candidate, and so the one leader."),
                _ => format!(
                    "The last {} candidates all cover each other. Nothing can choose among \
                     them, so all lead.",
                    cells.len()
                ),
            });
            remark.marking_all(world.leaders(), "leader")
        });
    }

    fn bytes(&self) -> usize {
        self.withdrawn.len()
    }
}
