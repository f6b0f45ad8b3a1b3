//! The shapes and schedules on which a task tries a hand-in.

use std::collections::HashSet;

use clap::ValueEnum;
use serde::Deserialize;

use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    files::suggestion,
    grid::Cell,
    observe::{Algorithm, Setup},
    random::Random,
    scene::{Family, Scene},
    study::{Case, shapes_up_to},
    words::excerpt,
};

const MOST_FOR_EVERY: usize = 7;
const MOST_FOR_EVERY_SCHEDULE: usize = 4;
const MOST_PARTICLES: usize = 1000;
/// In each list of shapes.
const MOST_ENTRIES: usize = 20;
/// A search of every schedule takes each shape with its particles turned in so many ways.
const TURNINGS: usize = 2;

/// As a task's file has them.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Shapes {
    every: usize,
    every_schedule: Option<usize>,
    families: Vec<String>,
    sizes: Vec<usize>,
    drawn: Vec<Vec<Cell>>,
}

impl Default for Shapes {
    fn default() -> Self {
        let families = ["blob", "tree", "porous", "line", "hexagon", "ring"];
        Self {
            every: 5,
            every_schedule: None,
            families: families.map(String::from).into(),
            sizes: vec![7, 12, 20, 40],
            drawn: Vec::new(),
        }
    }
}

pub(super) struct Plan {
    /// Every shape of up to so many particles is tried.
    pub(super) every: usize,
    pub(super) every_schedule: usize,
    /// Each with its size, from the fewest particles to the most.
    seeded: Vec<(Family, usize)>,
    drawn: Vec<Vec<Cell>>,
    pub(super) schedulers: Vec<SchedulerKind>,
    /// For all the runs together.
    pub(super) operations: u64,
}

/// The field of the file that is at fault, and why.
type Fault = (&'static str, String);

impl Plan {
    pub(super) fn new(
        shapes: Shapes,
        schedulers: Option<Vec<SchedulerKind>>,
        operations: u64,
    ) -> Result<Self, Fault> {
        let refuse = |cause: String| Err(("shapes", cause));
        let mut kinds = SchedulerKind::ALL.to_vec();
        kinds.retain(|kind| schedulers.as_ref().is_none_or(|named| named.contains(kind)));
        let has_all = kinds == SchedulerKind::ALL;
        let usual = if has_all { shapes.every.min(3) } else { 0 };
        let every_schedule = shapes.every_schedule.unwrap_or(usual);
        let mut sizes = shapes
            .sizes
            .iter()
            .copied()
            .chain(shapes.drawn.iter().map(Vec::len));
        if kinds.is_empty() {
            return Err(("schedulers", "name at least one scheduler".into()));
        } else if shapes.every > MOST_FOR_EVERY {
            return refuse(format!("`every` is at most {MOST_FOR_EVERY}"));
        } else if every_schedule > MOST_FOR_EVERY_SCHEDULE {
            return refuse(format!(
                "`every_schedule` is at most {MOST_FOR_EVERY_SCHEDULE}"
            ));
        } else if sizes.any(|size| !(1..=MOST_PARTICLES).contains(&size)) {
            return refuse(format!("a shape has from 1 to {MOST_PARTICLES} particles"));
        } else if shapes
            .families
            .len()
            .max(shapes.sizes.len())
            .max(shapes.drawn.len())
            > MOST_ENTRIES
        {
            return refuse(format!("each list has at most {MOST_ENTRIES} entries"));
        }
        let mut seeded = Vec::new();
        for name in &shapes.families {
            let Ok(family) = Family::from_str(name, true) else {
                let advice = suggestion(name, Family::ALL.iter().map(|family| family.name()));
                return refuse(format!("there is no family `{}`. {advice}", excerpt(name)));
            };
            seeded.extend(
                shapes
                    .sizes
                    .iter()
                    .map(|&size| (family, family.size_for(size))),
            );
        }
        seeded.sort_by_key(|&(family, size)| family.particles(size));
        seeded.dedup();
        Ok(Self {
            every: shapes.every,
            every_schedule,
            seeded,
            drawn: shapes.drawn,
            schedulers: kinds,
            operations,
        })
    }

    /// Refuses a plan that does not fit the task's assumptions, which any hand-in has.
    pub(super) fn check_against(&self, hand_in: &Algorithm) -> Result<(), Fault> {
        for (number, cells) in (1..).zip(&self.drawn) {
            let scene = Scene::from_cells(cells.iter().copied());
            let fault = if HashSet::<_>::from_iter(cells).len() < cells.len() {
                "has a cell twice"
            } else if scene.shape().parts().len() != 1 {
                "is not connected"
            } else if hand_in.objection(&scene).is_some() {
                "has a hole, and the task allows \"no holes\""
            } else {
                continue;
            };
            return Err(("shapes", format!("drawn shape {number} {fault}")));
        }
        if self.every == 0 && self.larger(hand_in, Seed(0)).next().is_none() {
            return Err(("shapes", "no shape would be tried".into()));
        }
        Ok(())
    }

    pub(super) fn largest(&self) -> usize {
        let seeded = self
            .seeded
            .iter()
            .map(|&(family, size)| family.particles(size));
        let drawn = self.drawn.iter().map(Vec::len);
        seeded
            .chain(drawn)
            .fold(self.every.max(self.every_schedule), usize::max)
    }

    /// Every small shape, with each particle as the seed, under each scheduler.
    pub(super) fn small(&self, hand_in: &Algorithm, seed: Seed) -> impl Iterator<Item = Case> {
        every_start(self.every, &self.schedulers, hand_in, seed)
    }

    /// The starts from which every schedule is searched.
    pub(super) fn smallest(&self, hand_in: &Algorithm, seed: Seed) -> impl Iterator<Item = Case> {
        every_start(
            self.every_schedule,
            &[SchedulerKind::Random; TURNINGS],
            hand_in,
            seed,
        )
    }

    /// The drawn shapes and the seeded ones. A family gives each scheduler a shape of its own.
    pub(super) fn larger(&self, hand_in: &Algorithm, seed: Seed) -> impl Iterator<Item = Case> {
        let (mut shapes, mut random) = (Random::new(seed), Random::for_first_states(seed));
        let drawn = self.drawn.iter().flat_map(|cells| {
            let scene = Scene::from_cells(cells.iter().copied());
            self.schedulers
                .iter()
                .map(move |&kind| (scene.clone(), kind))
        });
        let seeded = self
            .seeded
            .iter()
            .flat_map(|&sized| self.schedulers.iter().map(move |&kind| (sized, kind)));
        let seeded = seeded.map(move |((family, size), kind)| {
            let scene = family.generate(size, shapes.seed());
            (scene.expect("the size has been checked"), kind)
        });
        drawn.chain(seeded).filter_map(move |(scene, kind)| {
            let seed_at = scene.particles[random.below(scene.particles.len())].at;
            case(hand_in, scene, seed_at, kind, &mut random)
        })
    }

    /// Whether a simpler case is still one that the task is about.
    pub(super) fn covers(&self, simpler: &Case, found: &Case) -> bool {
        let size = |case: &Case| case.setup.scene.particles.len();
        // A task that tries no small shapes is about the shapes that it names.
        (self.every > 0 || size(simpler) == size(found))
            && self.schedulers.contains(&simpler.setup.schedule.scheduler)
    }
}

fn every_start(
    largest: usize,
    schedulers: &[SchedulerKind],
    hand_in: &Algorithm,
    seed: Seed,
) -> impl Iterator<Item = Case> {
    let mut random = Random::new(seed);
    shapes_up_to(largest).into_iter().flat_map(move |cells| {
        let seeds = if hand_in.description.needs_seed {
            cells.len()
        } else {
            1
        };
        let mut cases = Vec::new();
        for &seed_at in &cells[..seeds] {
            for &kind in schedulers {
                let scene = Scene::from_cells(cells.iter().copied());
                cases.extend(case(hand_in, scene, seed_at, kind, &mut random));
            }
        }
        cases
    })
}

/// `None` if the scene breaks the task's assumptions.
fn case(
    hand_in: &Algorithm,
    scene: Scene,
    seed_at: Cell,
    scheduler: SchedulerKind,
    random: &mut Random,
) -> Option<Case> {
    let setup = Setup {
        scene: hand_in.turn_at_random(scene, random),
        algorithm: hand_in.seeded_at(|| seed_at),
        schedule: Schedule::new(scheduler, random.seed()),
    };
    hand_in
        .objection(&setup.scene)
        .is_none()
        .then(|| setup.into())
}
