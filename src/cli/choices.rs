//! The flags that choose chiralities and a schedule, and what flags change about a saved run.
//!
//! None has a default value, so that one that is given can always be told from one that is not.

use std::collections::BTreeSet;

use crate::{
    Seed,
    engine::{Region, Schedule, SchedulerKind},
    grid::{Cell, Chirality},
    observe::Setup,
};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Chiralities {
    /// As the scene has them
    Scene,
    /// All counter-clockwise
    Same,
    /// A coin for each, from the seed
    Random,
}

#[derive(Default, PartialEq, Eq, clap::Args)]
pub(super) struct Turning {
    /// Which way the particles' ports run [default: scene]
    #[arg(long, value_enum)]
    chirality: Option<Chiralities>,
    /// Seeds every random choice [default: 0]
    #[arg(long)]
    seed: Option<Seed>,
}

#[derive(Default, PartialEq, Eq, clap::Args)]
pub(super) struct Scheduling {
    /// Who is activated when [default: random]
    #[arg(long, value_enum)]
    scheduler: Option<SchedulerKind>,
    /// The most steps that an adversary may leave a particle waiting [default: 100 for each
    /// particle]
    #[arg(long, value_name = "STEPS")]
    max_wait: Option<u64>,
    /// A cell or region for `starve` to hold back; may be repeated [default: a seeded quarter]
    #[arg(long, value_name = "X,Y[,RADIUS]", allow_hyphen_values = true)]
    starve: Vec<Region>,
}

impl Turning {
    /// What the flags make of a set-up.
    pub(super) fn over(&self, old: Setup, scheduling: &Scheduling) -> Result<Setup, String> {
        let schedule = self.schedule_over(&old.schedule, scheduling)?;
        let is_empty = |region: &&Region| {
            !old.scene
                .particles
                .iter()
                .any(|one| region.contains(one.at))
        };
        if let Some(region) = scheduling.starve.iter().find(is_empty) {
            return Err(format!(
                "--starve names the region at {}, where there is no particle",
                region.centre
            ));
        }
        let scene = match self.chirality {
            None | Some(Chiralities::Scene) => old.scene,
            Some(Chiralities::Same) => old.scene.with_chirality(Chirality::CounterClockwise),
            Some(Chiralities::Random) => old.scene.with_random_chirality(schedule.seed),
        };
        Ok(Setup {
            scene,
            schedule,
            ..old
        })
    }

    /// Another scheduler keeps the seed, and none of the old one's settings.
    pub(super) fn schedule_over(
        &self,
        old: &Schedule,
        scheduling: &Scheduling,
    ) -> Result<Schedule, String> {
        let Scheduling {
            scheduler,
            max_wait,
            starve,
        } = scheduling;
        let scheduler = scheduler.unwrap_or(old.scheduler);
        if !starve.is_empty() && scheduler != SchedulerKind::Starve {
            return Err("--starve needs --scheduler starve".into());
        }
        if max_wait.is_some() && !scheduler.is_adversarial() {
            return Err("--max-wait needs --scheduler starve or newest-first".into());
        }
        let kept = if scheduler == old.scheduler {
            old
        } else {
            &Schedule::default()
        };
        Ok(Schedule {
            scheduler,
            seed: self.seed.unwrap_or(old.seed),
            max_wait: max_wait.or(kept.max_wait),
            starve: if starve.is_empty() {
                &kept.starve
            } else {
                starve
            }
            .clone(),
        })
    }
}

/// A clause for each way in which a set-up differs from an older one.
pub(super) fn changes(old: &Setup, new: &Setup) -> Vec<String> {
    let parameters: BTreeSet<_> = [old, new]
        .iter()
        .flat_map(|setup| setup.algorithm.variant.values.0.keys())
        .collect();
    let change = |((what, old), (_, new))| match (old, new) {
        (old, new) if old == new => None,
        (Some(old), Some(new)) => Some(format!("the {what} is {new}, not {old}")),
        (Some(old), None) => Some(format!("the {what} {old} is left out")),
        (None, new) => Some(format!("the {what} {} is added", new?)),
    };
    let code = |setup: &Setup| {
        setup
            .algorithm
            .description
            .file
            .as_ref()
            .map(|file| file.behaviour)
    };
    let is_edited = old.algorithm.name() == new.algorithm.name() && code(old) != code(new);
    let edited = is_edited.then(|| "the protocol's source is another".into());
    let turned = (old.scene != new.scene).then(|| "the chiralities are changed".into());
    choices(old, &parameters)
        .into_iter()
        .zip(choices(new, &parameters))
        .filter_map(change)
        .chain(edited)
        .chain(turned)
        .collect()
}

fn choices<'a>(setup: &Setup, parameters: &BTreeSet<&'a String>) -> Vec<(&'a str, Option<String>)> {
    let Setup {
        algorithm,
        schedule,
        ..
    } = setup;
    let regions = schedule
        .starve
        .iter()
        .map(|Region { centre, radius }| format!("{},{},{radius}", centre.x(), centre.y()));
    let mut choices = vec![
        ("protocol", Some(algorithm.name().into())),
        ("flaw", algorithm.variant.flaw.map(|flaw| flaw.name.into())),
    ];
    choices.extend(parameters.iter().map(|&name| {
        (
            name.as_str(),
            algorithm.variant.values.0.get(name).map(f64::to_string),
        )
    }));
    choices.extend([
        (
            "seed particle",
            algorithm.variant.seed_at.map(|cell| cell.to_string()),
        ),
        ("scheduler", Some(schedule.scheduler.name().into())),
        ("seed", Some(schedule.seed.to_string())),
        (
            "longest wait",
            schedule.max_wait.map(|steps| steps.to_string()),
        ),
        (
            "starved region",
            regions.reduce(|first, second| format!("{first} and {second}")),
        ),
    ]);
    choices
}

pub(super) fn cell(text: &str) -> Result<Cell, String> {
    if text.split(',').count() == 2 {
        Ok(text.parse::<Region>()?.centre)
    } else {
        Err("write a cell as X,Y".into())
    }
}
