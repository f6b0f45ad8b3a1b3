//! A scene that is being drawn, with undo and redo.

use std::{collections::HashMap, mem};

use super::{MAX_COORDINATE, MAX_PARTICLES, Particle, Scene};
use crate::grid::{Cell, Census, Shape};

/// What stands on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Particle(Particle),
    Obstacle(Cell),
}

impl Piece {
    pub(crate) fn cell(self) -> Cell {
        match self {
            Self::Particle(particle) => particle.at,
            Self::Obstacle(cell) => cell,
        }
    }

    fn map(self, cell: impl Fn(Cell) -> Cell, turn: impl Fn(Particle) -> Particle) -> Self {
        match self {
            Self::Particle(particle) => Self::Particle(Particle {
                at: cell(particle.at),
                ..turn(particle)
            }),
            Self::Obstacle(at) => Self::Obstacle(cell(at)),
        }
    }

    pub(crate) fn shifted(self, from: Cell, to: Cell) -> Self {
        self.map(|cell| cell.shifted(from, to), |particle| particle)
    }

    pub(crate) fn rotated(self, centre: Cell, sixths: i32) -> Self {
        self.map(
            |cell| cell.rotated(centre, sixths),
            |old| Particle {
                compass: old.compass.turned(sixths),
                ..old
            },
        )
    }

    /// A mirror image turns the other way.
    pub(crate) fn mirrored(self, centre: Cell) -> Self {
        let image = |old: Particle| Particle {
            chirality: old.chirality.flipped(),
            compass: old.compass.turned(3 - 2 * old.compass as i32),
            ..old
        };
        self.map(|cell| cell.mirrored(centre), image)
    }
}

/// Doing one gives the one that undoes it, down to the order of the particles.
enum Change {
    /// Puts a piece at a place in its list, and what was there at the end.
    Insert(Piece, usize),
    /// Takes a piece out, and moves the last of its list to its place.
    Remove(Cell),
    Turn(Particle),
    Describe(String, String),
}

/// One undo: its changes, and whatever the window had beside the scene.
struct Entry<T> {
    changes: Vec<Change>,
    companion: T,
}

pub(crate) struct Editor<T> {
    scene: Scene,
    shape: Shape,
    /// Each obstacle's place in the scene's list.
    obstacles: HashMap<Cell, usize>,
    census: Census,
    /// What undoes the edit in progress.
    open: Vec<Change>,
    undo: Vec<Entry<T>>,
    redo: Vec<Entry<T>>,
    /// Counts every change, for whatever is derived from the scene.
    changes: u64,
    counted: u64,
}

impl<T> Editor<T> {
    pub(crate) fn new(scene: Scene) -> Self {
        let shape = scene.shape();
        Self {
            obstacles: scene.obstacles.iter().copied().zip(0..).collect(),
            census: Census::of(&shape),
            scene,
            shape,
            open: Vec::new(),
            undo: Vec::new(),
            redo: Vec::new(),
            changes: 0,
            counted: 0,
        }
    }

    pub(crate) fn scene(&self) -> &Scene {
        &self.scene
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// As of the last [`Editor::recount`].
    pub(crate) fn census(&self) -> &Census {
        &self.census
    }

    pub(crate) fn recount(&mut self) {
        if self.counted != self.changes {
            self.counted = self.changes;
            self.census = Census::of(&self.shape);
        }
    }

    pub(crate) fn changes(&self) -> u64 {
        self.changes
    }

    pub(crate) fn at(&self, cell: Cell) -> Option<Piece> {
        let particle = self
            .shape
            .at(cell)
            .map(|particle| Piece::Particle(self.scene.particles[particle.index()]));
        particle.or(self
            .obstacles
            .contains_key(&cell)
            .then_some(Piece::Obstacle(cell)))
    }

    /// Puts a piece on a free cell, or turns the particle that is there. The error says why not.
    pub(crate) fn put(&mut self, piece: Piece) -> Result<(), &'static str> {
        let (cell, length) = (piece.cell(), self.length(piece));
        let change = match (self.at(cell), piece) {
            (Some(old), _) if old == piece => return Ok(()),
            (Some(Piece::Particle(_)), Piece::Particle(turned)) => Change::Turn(turned),
            (Some(_), _) => return Err("A particle and an obstacle cannot share a cell."),
            _ if cell.x().abs().max(cell.y().abs()) > MAX_COORDINATE => {
                return Err("The grid ends at ±1,000,000.");
            }
            _ if length == MAX_PARTICLES => {
                return Err("A scene holds at most 250,000 particles, and as many obstacles.");
            }
            (None, _) => Change::Insert(piece, length),
        };
        self.record(change);
        Ok(())
    }

    pub(crate) fn clear(&mut self, cell: Cell) {
        if self.at(cell).is_some() {
            self.record(Change::Remove(cell));
        }
    }

    pub(crate) fn describe(&mut self, name: String, description: String) {
        if (&name, &description) != (&self.scene.name, &self.scene.description) {
            self.record(Change::Describe(name, description));
        }
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = Cell> {
        self.scene
            .particles
            .iter()
            .map(|particle| particle.at)
            .chain(self.scene.obstacles.iter().copied())
    }

    /// Changes the whole scene into another, which must be a sound one.
    pub(crate) fn replace(&mut self, scene: Scene) {
        for cell in self.cells().collect::<Vec<_>>() {
            self.clear(cell);
        }
        let particles = scene.particles.into_iter().map(Piece::Particle);
        for piece in particles.chain(scene.obstacles.into_iter().map(Piece::Obstacle)) {
            self.record(Change::Insert(piece, self.length(piece)));
        }
        self.describe(scene.name, scene.description);
    }

    pub(crate) fn is_editing(&self) -> bool {
        !self.open.is_empty()
    }

    /// Makes one undo of the changes since the last, with what was beside the scene before them.
    pub(crate) fn commit(&mut self, companion: T) {
        self.undo.push(Entry {
            changes: mem::take(&mut self.open),
            companion,
        });
        self.redo.clear();
    }

    /// Takes back the changes since the last commit.
    pub(crate) fn abandon(&mut self) {
        let open = mem::take(&mut self.open);
        self.revert(open);
    }

    /// How many edits can be undone.
    pub(crate) fn depth(&self) -> usize {
        self.undo.len()
    }

    pub(crate) fn can_travel(&self, back: bool) -> bool {
        !(if back { &self.undo } else { &self.redo }).is_empty()
    }

    /// Undoes or redoes, trading the present companion for the one of that time.
    pub(crate) fn travel(&mut self, back: bool, companion: T) -> T {
        self.abandon();
        let Some(entry) = (if back { &mut self.undo } else { &mut self.redo }).pop() else {
            return companion;
        };
        let changes = self.revert(entry.changes);
        (if back { &mut self.redo } else { &mut self.undo }).push(Entry { changes, companion });
        entry.companion
    }

    /// What undo would bring back, the nearest first.
    pub(crate) fn companions(&self) -> impl Iterator<Item = &T> {
        self.undo.iter().rev().map(|entry| &entry.companion)
    }

    fn length(&self, like: Piece) -> usize {
        if matches!(like, Piece::Particle(_)) {
            self.scene.particles.len()
        } else {
            self.scene.obstacles.len()
        }
    }

    fn record(&mut self, change: Change) {
        let inverse = self.apply(change);
        self.open.push(inverse);
    }

    fn revert(&mut self, changes: Vec<Change>) -> Vec<Change> {
        changes
            .into_iter()
            .rev()
            .map(|change| self.apply(change))
            .collect()
    }

    fn apply(&mut self, change: Change) -> Change {
        let Scene {
            particles,
            obstacles,
            name,
            description,
        } = &mut self.scene;
        self.changes += 1;
        match change {
            Change::Insert(piece @ Piece::Particle(particle), place) => {
                let last = particles.len();
                particles.push(particle);
                particles.swap(place, last);
                self.shape.push(particle.at);
                self.shape.swap(place, last);
                Change::Remove(piece.cell())
            }
            Change::Insert(Piece::Obstacle(cell), place) => {
                let last = obstacles.len();
                obstacles.push(cell);
                obstacles.swap(place, last);
                self.obstacles
                    .extend([place, last].map(|place| (obstacles[place], place)));
                Change::Remove(cell)
            }
            Change::Remove(cell) => match self.obstacles.remove(&cell) {
                Some(place) => {
                    obstacles.swap_remove(place);
                    self.obstacles
                        .extend(obstacles.get(place).map(|&moved| (moved, place)));
                    Change::Insert(Piece::Obstacle(cell), place)
                }
                None => {
                    let place = self
                        .shape
                        .at(cell)
                        .expect("only pieces are removed")
                        .index();
                    self.shape.swap(place, particles.len() - 1);
                    self.shape.pop();
                    Change::Insert(Piece::Particle(particles.swap_remove(place)), place)
                }
            },
            Change::Turn(turned) => {
                let place = self
                    .shape
                    .at(turned.at)
                    .expect("only particles are turned")
                    .index();
                Change::Turn(mem::replace(&mut particles[place], turned))
            }
            Change::Describe(new, about) => {
                Change::Describe(mem::replace(name, new), mem::replace(description, about))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{grid::EdgeColour, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn undo_and_redo_give_back_every_scene_exactly(
            strokes in prop::collection::vec(prop::collection::vec((0..5_u8, 0..4, 0..4), 1..8), 1..12),
        ) {
            let mut editor = Editor::new(Scene::from_cells(Cell::ORIGIN.hexagon(1)));
            let mut scenes = vec![editor.scene().clone()];
            for stroke in strokes {
                for (kind, q, r) in stroke {
                    let (cell, particle) = (Cell::from_axial(q, r), Piece::Particle(Particle::new(Cell::from_axial(q, r))));
                    match kind {
                        0 => editor.clear(cell),
                        1 => editor.put(Piece::Obstacle(cell)).unwrap_or_default(),
                        2 => editor.put(particle.mirrored(cell)).unwrap_or_default(),
                        _ => editor.put(particle).unwrap_or_default(),
                    }
                }
                editor.commit(scenes.len() - 1);
                scenes.push(editor.scene().clone());
            }
            let mut now = scenes.len() - 1;
            for back in [true, false, true] {
                while editor.can_travel(back) {
                    now = editor.travel(back, now);
                    editor.recount();
                    let fresh = scenes[now].shape();
                    prop_assert_eq!(editor.scene(), &scenes[now]);
                    prop_assert!(editor.shape().edges().eq(fresh.edges()));
                    prop_assert_eq!(editor.census().edges, EdgeColour::ALL.map(|colour| fresh.count_edges(colour)));
                    prop_assert_eq!(editor.census().parts, fresh.parts().len());
                }
                prop_assert_eq!(now, if back { 0 } else { scenes.len() - 1 });
            }
        }
    }
}
