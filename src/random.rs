//! The one source of random numbers, for schedulers, generators and the coins of protocols that ask
//! for them.

use std::{fmt, num::ParseIntError, str::FromStr};

use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde::{Deserialize, Serialize};

/// Names one random stream. The same seed gives the same stream on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Seed(pub u64);

impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Seed {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self)
    }
}

/// Uses only the raw output of a named generator: `rand` may change its ranges and shuffles
/// between versions, and a saved run must replay for ever.
#[derive(Clone, Debug)]
pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(crate) fn new(seed: Seed) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed.0))
    }

    /// Its stream is neither the scheduler's nor that of the [`Dice`].
    pub(crate) fn for_first_states(seed: Seed) -> Self {
        Self::new(Self::new(Self::new(seed).seed()).seed())
    }

    /// A number in `0..bound`. The bias is below `bound / 2^64`.
    #[inline]
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    #[inline]
    pub(crate) fn coin(&mut self) -> bool {
        self.0.next_u64() >> 63 == 1
    }

    /// The seed of another stream.
    pub(crate) fn seed(&mut self) -> Seed {
        Seed(self.0.next_u64())
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        shuffle(items, |sides| self.below(sides));
    }
}

/// One random choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Throw {
    pub(crate) outcome: usize,
    pub(crate) sides: usize,
}

/// The particles' coins, and the order within a step. A search can load them, to try every outcome.
#[derive(Clone, Debug)]
pub(crate) struct Dice {
    random: Random,
    /// The outcomes of the next step's throws. Any further ones come out as 0.
    loaded: Option<Vec<usize>>,
    /// Those that were made while it was last loaded.
    throws: Vec<Throw>,
}

impl Dice {
    /// Its stream is not the one that a scheduler with that seed has.
    pub(crate) fn new(seed: Seed) -> Self {
        Self {
            random: Random::new(Random::new(seed).seed()),
            loaded: None,
            throws: Vec::new(),
        }
    }

    pub(crate) fn load(&mut self, outcomes: Vec<usize>) {
        self.loaded = Some(outcomes);
        self.throws.clear();
    }

    pub(crate) fn unload(&mut self) {
        self.loaded = None;
    }

    pub(crate) fn throws(&self) -> &[Throw] {
        &self.throws
    }

    pub(crate) fn below(&mut self, sides: usize) -> usize {
        let Some(outcomes) = &self.loaded else {
            return self.random.below(sides);
        };
        let outcome = outcomes
            .get(self.throws.len())
            .map_or(0, |outcome| outcome % sides);
        self.throws.push(Throw { outcome, sides });
        outcome
    }

    pub(crate) fn chance(&mut self, probability: f64) -> bool {
        match probability {
            1.0.. => true,
            _ if self.loaded.is_some() && probability > 0.0 => self.below(2) == 1,
            // 53 bits are exact in an `f64`, so every machine agrees.
            _ => ((self.random.0.next_u64() >> 11) as f64) < probability * (1_u64 << 53) as f64,
        }
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        shuffle(items, |sides| self.below(sides));
    }
}

fn shuffle<T>(items: &mut [T], mut below: impl FnMut(usize) -> usize) {
    for last in (1..items.len()).rev() {
        items.swap(last, below(last + 1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_is_pinned() {
        let mut random = Random::new(Seed(0));
        // The first outputs of the reference xoshiro256++, seeded through SplitMix64.
        assert_eq!(random.0.next_u64(), 5_987_356_902_031_041_503);
        assert_eq!(random.below(1000), 382);
        assert!(!random.coin());
    }
}
