//! The rules that every scene obeys, whichever file it comes from.

use std::collections::{HashMap, hash_map::Entry};

use super::Import;
use crate::{
    files::{FileError, Reading, Source},
    grid::{Cell, Chirality, Direction},
    scene::{MAX_COORDINATE, MAX_PARTICLES, Particle, Scene},
    words::count,
};

/// A pair of coordinates as a file gives it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Coordinates {
    /// The paper's (x, y).
    Paper(i64, i64),
    /// Steps East and North-East.
    Axial(i64, i64),
}

impl Coordinates {
    fn on_paper(self) -> (i64, i64) {
        match self {
            Self::Paper(x, y) => (x, y),
            Self::Axial(q, r) => (q.saturating_mul(2).saturating_add(r), r),
        }
    }
}

/// How the note on expanded particles begins.
pub(super) const CONTRACTED: &str = "Contracted";

/// Gathers a scene cell by cell. `offset` is always where in the text the cell stands.
pub(super) struct Collector<'a> {
    source: &'a Source,
    scene: Scene,
    /// Whether each cell holds a particle and not an obstacle, and where the file said so.
    taken: HashMap<Cell, (bool, usize)>,
    /// Of the particles that were expanded, each by its place in the scene.
    tails: Vec<(usize, Cell)>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self {
            source,
            scene: Scene::default(),
            taken: HashMap::new(),
            tails: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.scene.particles.len()
    }

    pub(super) fn particle(&mut self, offset: usize, at: Coordinates) -> Result<(), FileError> {
        self.turned_particle(offset, at, Chirality::default(), Direction::East)
    }

    pub(super) fn turned_particle(
        &mut self,
        offset: usize,
        at: Coordinates,
        chirality: Chirality,
        compass: Direction,
    ) -> Result<(), FileError> {
        let at = self.take(offset, at, true)?;
        self.scene.particles.push(Particle {
            at,
            chirality,
            compass,
        });
        Ok(())
    }

    /// Takes an expanded particle's head and tail, if the user has asked for that. The caller adds
    /// it next, on its head.
    pub(super) fn contract(
        &mut self,
        offset: usize,
        ends: [Coordinates; 2],
        reading: Reading,
    ) -> Result<(), FileError> {
        let [head, tail] = ends.map(Coordinates::on_paper);
        if !matches!(
            (head.0.abs_diff(tail.0), head.1.abs_diff(tail.1)),
            (2, 0) | (1, 1)
        ) {
            let error = self
                .source
                .error_at(offset, "this particle's tail is not next to its head");
            return Err(error.remedy(
                "Correct one of them. A contracted particle has no tail, or has it on its head.",
            ));
        }
        if !reading.contract {
            return Err(self
                .source
                .error_at(
                    offset,
                    "this particle is expanded, and a scene holds only contracted particles",
                )
                .remedy("To read each expanded particle as a contracted one, give --contract.")
                .offering([Reading {
                    contract: true,
                    ..reading
                }]));
        }
        let tail = self.take(offset, ends[1], true)?;
        self.tails.push((self.len(), tail));
        Ok(())
    }

    pub(super) fn obstacle(&mut self, offset: usize, at: Coordinates) -> Result<(), FileError> {
        let cell = self.take(offset, at, false)?;
        self.scene.obstacles.push(cell);
        Ok(())
    }

    fn take(
        &mut self,
        offset: usize,
        at: Coordinates,
        is_particle: bool,
    ) -> Result<Cell, FileError> {
        let source = self.source;
        let (count, what) = if is_particle {
            (self.len(), "particles")
        } else {
            (self.scene.obstacles.len(), "obstacles")
        };
        if count == MAX_PARTICLES {
            return Err(too_many(source, offset, what));
        }
        let (x, y) = at.on_paper();
        if x.unsigned_abs().max(y.unsigned_abs()) > MAX_COORDINATE as u64 {
            let cause = format!("the cell ({x}, {y}) is beyond the limit of ±1,000,000");
            return Err(source
                .error_at(offset, cause)
                .remedy("Move the shape nearer to (0, 0)."));
        }
        let cell = Cell::new(x as i32, y as i32).map_err(|odd| {
            let remedy = format!(
                "East is (+2, 0) and North-East is (+1, +1). Did you mean ({}, {y}) or ({}, {y})?",
                x - 1,
                x + 1
            );
            source.error_at(offset, odd).remedy(remedy)
        })?;
        match self.taken.entry(cell) {
            Entry::Vacant(free) => free.insert((is_particle, offset)),
            Entry::Occupied(taken) => {
                let (was_particle, earlier) = *taken.get();
                let line = source.line_of(earlier);
                let cause = if was_particle == is_particle {
                    format!("the cell {cell} is repeated: it is on line {line} too")
                } else {
                    format!("a particle is on an obstacle at {cell}: see line {line}")
                };
                return Err(source
                    .error_at(offset, cause)
                    .remedy("Remove or move one of the two."));
            }
        };
        Ok(cell)
    }

    /// Moves the expanded particles to their tails if that leaves fewer parts, and gives the note
    /// on them.
    fn choose_ends(&mut self) -> String {
        let mut on_tails = self.scene.clone();
        for &(place, tail) in &self.tails {
            on_tails.particles[place].at = tail;
        }
        let particles = count(self.tails.len(), "expanded particle");
        if on_tails.shape().parts().len() < self.scene.shape().parts().len() {
            self.scene = on_tails;
            return format!(
                "{CONTRACTED} {particles}, keeping tails, since keeping heads would split the \
                 shape."
            );
        }
        format!("{CONTRACTED} {particles}, keeping heads.")
    }

    pub(super) fn finish(mut self, mut notes: Vec<String>) -> Import {
        if !self.tails.is_empty() {
            notes.push(self.choose_ends());
        }
        Import {
            scene: self.scene,
            notes,
            native: false,
        }
    }
}

pub(super) fn too_many(source: &Source, offset: usize, what: &str) -> FileError {
    source
        .error_at(
            offset,
            format!("there are more than 250,000 {what}, which is the limit"),
        )
        .remedy("Use a smaller scene.")
}

/// A list that is refused as soon as it passes the limit, before it can take much memory.
pub(super) struct Bounded<T>(pub(super) Vec<T>);

impl<T> Default for Bounded<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Bounded<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de, T: serde::Deserialize<'de>> serde::de::Visitor<'de> for Bounded<T> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: serde::de::SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(entry) = entries.next_element()? {
            if self.0.len() == MAX_PARTICLES {
                return Err(serde::de::Error::custom(
                    "this list has more than 250,000 entries, which is the limit",
                ));
            }
            self.0.push(entry);
        }
        Ok(self)
    }
}
