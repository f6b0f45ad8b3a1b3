//! What the user chooses about the order of activations.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Seed, grid::Cell, words::stored_by_name};

/// A rule for choosing among the enabled particles.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum,
)]
#[serde(try_from = "String", into = "&str")]
#[non_exhaustive]
pub enum SchedulerKind {
    /// Every enabled particle, at once.
    Synchronous,
    /// One particle a step, in the scene's order.
    RoundRobin,
    /// One particle a step, at random.
    #[default]
    Random,
    /// Each enabled particle with probability one half.
    RandomSubset,
    /// Like random, but holds some particles back for as long as it may.
    Starve,
    /// Whoever was sent a message last, so that one chain of messages races ahead.
    NewestFirst,
}

impl SchedulerKind {
    /// Every scheduler.
    pub const ALL: &[Self] = &[
        Self::Synchronous,
        Self::RoundRobin,
        Self::Random,
        Self::RandomSubset,
        Self::Starve,
        Self::NewestFirst,
    ];

    /// The name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Synchronous => "synchronous",
            Self::RoundRobin => "round-robin",
            Self::Random => "random",
            Self::RandomSubset => "random-subset",
            Self::Starve => "starve",
            Self::NewestFirst => "newest-first",
        }
    }

    /// Whether only [`Schedule::max_wait`] keeps it fair.
    pub fn is_adversarial(self) -> bool {
        matches!(self, Self::Starve | Self::NewestFirst)
    }

    /// Whether a step is one activation, as a rule.
    pub(crate) fn is_one_at_a_time(self) -> bool {
        !matches!(self, Self::Synchronous | Self::RandomSubset)
    }
}

stored_by_name!(SchedulerKind, "scheduler");

/// A scheduler with its settings. With a scene and a protocol it fixes an execution exactly.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Schedule {
    /// The rule.
    pub scheduler: SchedulerKind,
    /// Seeds its random choices.
    pub seed: Seed,
    /// The most steps that an adversary may leave an enabled particle waiting. If unset, it is
    /// 100 for each particle of the scene.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_wait: Option<u64>,
    /// Whom `starve` holds back. If empty, it is the quarter of the particles nearest to one that
    /// the seed picks.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub starve: Vec<Region>,
}

impl Schedule {
    /// A scheduler with its default settings.
    pub fn new(scheduler: SchedulerKind, seed: Seed) -> Self {
        Self {
            scheduler,
            seed,
            ..Self::default()
        }
    }

    /// The bound on waiting in a scene of this many particles.
    pub(crate) fn bound(&self, particles: usize) -> u64 {
        self.max_wait.unwrap_or(100 * particles as u64)
    }
}

/// The cells within some steps of a centre. On the command line it is `X,Y` or `X,Y,RADIUS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Region {
    /// The middle cell.
    pub centre: Cell,
    /// 0 for that cell alone.
    pub radius: u32,
}

impl Region {
    /// Whether a cell lies in the region.
    pub(crate) fn contains(self, cell: Cell) -> bool {
        // Wide, since the centre is whatever the user typed.
        let across = u64::from(cell.x().abs_diff(self.centre.x()));
        let up = u64::from(cell.y().abs_diff(self.centre.y()));
        up + across.saturating_sub(up) / 2 <= u64::from(self.radius)
    }
}

impl FromStr for Region {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers: Result<Vec<i32>, _> = text
            .split(',')
            .map(|number| number.trim().parse())
            .collect();
        let (x, y, radius) = match numbers.as_deref() {
            Ok(&[x, y]) => (x, y, 0),
            Ok(&[x, y, radius]) if radius >= 0 => (x, y, radius.unsigned_abs()),
            _ => return Err("write a cell as X,Y, or a region as X,Y,RADIUS".into()),
        };
        Ok(Self {
            centre: Cell::new(x, y).map_err(|odd| odd.to_string())?,
            radius,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_region_is_a_hexagon() {
        let region: Region = "-3, 1, 2".parse().unwrap();
        for cell in region.centre.hexagon(4) {
            assert_eq!(region.contains(cell), cell.distance_to(region.centre) <= 2);
        }
        assert!("1,2".parse::<Region>().unwrap_err().contains("even"));
        assert!(
            !"2147483647,-2147483647"
                .parse::<Region>()
                .unwrap()
                .contains(Cell::ORIGIN)
        );
    }
}
