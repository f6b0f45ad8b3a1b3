//! Draw mode: strokes, the selection, and pieces that float until they are placed.

use std::collections::HashSet;

use super::{Lab, Mode, Parked};
use crate::{
    Seed,
    app::dialogs::Dialog,
    grid::{Cell, Chirality},
    scene::{
        Particle, Scene,
        editor::{Editor, Piece},
    },
    words::count,
};

/// The largest hexagon that fits in a scene is somewhat larger.
const MAX_RADIUS: u32 = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Tool {
    #[default]
    Particle,
    Obstacle,
    Flip,
    Line,
    Hexagon,
    Ring,
    Select,
    /// Moves the centre of symmetry.
    Centre,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Symmetry {
    #[default]
    None,
    Fold(i32),
    Mirror,
}

impl Symmetry {
    pub(in crate::app) const ALL: [Self; 5] = [Self::None, Self::Fold(2), Self::Fold(3), Self::Fold(6), Self::Mirror];
}

/// What the pointer does on the canvas.
#[derive(Clone, Copy, Debug)]
pub(in crate::app) enum Touch {
    Press(Cell),
    Move(Cell),
    Release,
}

pub(in crate::app) struct Stroke {
    start: Cell,
    last: Cell,
    /// It began on a piece of its tool's kind.
    erases: bool,
    /// So that going back over a particle does not flip it back.
    touched: HashSet<Cell>,
}

/// A preview of pieces that are being moved, turned or pasted. The scene is as it was until they are placed.
pub(in crate::app) struct Floating {
    pub(in crate::app) pieces: Vec<Piece>,
    /// What they turn about, and are carried by.
    handle: Cell,
    /// The cells that they leave.
    pub(in crate::app) lifted: Vec<Cell>,
    pub(in crate::app) follows_pointer: bool,
}

pub(in crate::app) struct Brush {
    pub(in crate::app) tool: Tool,
    pub(in crate::app) symmetry: Symmetry,
    pub(in crate::app) centre: Cell,
    pub(in crate::app) stroke: Option<Stroke>,
    pub(in crate::app) floating: Option<Floating>,
    /// For where the system has no clipboard.
    copied: Option<String>,
}

impl Default for Brush {
    fn default() -> Self {
        Self {
            tool: Tool::default(),
            symmetry: Symmetry::None,
            centre: Cell::ORIGIN,
            stroke: None,
            floating: None,
            copied: None,
        }
    }
}

impl Brush {
    /// A piece and its images under the symmetry.
    pub(in crate::app) fn images(&self, piece: Piece) -> Vec<Piece> {
        match self.symmetry {
            Symmetry::None => vec![piece],
            Symmetry::Fold(order) => (0..order).map(|turn| piece.rotated(self.centre, turn * 6 / order)).collect(),
            Symmetry::Mirror => vec![piece, piece.mirrored(self.centre)],
        }
    }

    /// What the line, hexagon or ring that is being dragged out would add.
    pub(in crate::app) fn figure(&self) -> Vec<Piece> {
        let Some(Stroke { start, last, .. }) = self.stroke else { return Vec::new() };
        let radius = start.distance_to(last).min(MAX_RADIUS);
        let cells: Vec<_> = match self.tool {
            Tool::Line => start.line_to(last).collect(),
            Tool::Hexagon => start.hexagon(radius).collect(),
            Tool::Ring => start.ring(radius).collect(),
            _ => Vec::new(),
        };
        cells.into_iter().flat_map(|cell| self.images(Piece::Particle(Particle::new(cell)))).collect()
    }
}

impl Lab {
    /// Makes one undo of a change, or none of it if it fails.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Editor<Parked>) -> Result<(), &'static str>) {
        if let Err(cause) = change(&mut self.editor) {
            self.editor.abandon();
            self.warn(cause);
        }
        self.commit();
    }

    fn commit(&mut self) {
        if self.editor.is_editing() {
            let parked = self.park();
            self.editor.commit(parked);
        }
    }

    pub(super) fn travel(&mut self, back: bool) {
        self.brush.floating = None;
        let now = self.park();
        let then = self.editor.travel(back, now);
        self.unpark(then);
        self.select([]);
    }

    pub(super) fn touch(&mut self, touch: Touch) {
        if self.mode != Mode::Draw {
            return;
        }
        self.camera.target = None;
        match (touch, &mut self.brush.floating) {
            (Touch::Move(cell), Some(floating)) if floating.follows_pointer => {
                let from = std::mem::replace(&mut floating.handle, cell);
                floating.pieces.iter_mut().for_each(|piece| *piece = piece.shifted(from, cell));
            }
            (Touch::Press(cell), Some(_)) => {
                self.touch(Touch::Move(cell));
                self.place();
            }
            (Touch::Press(cell), None) => self.begin_stroke(cell),
            (Touch::Move(cell), _) => self.extend_stroke(cell),
            (Touch::Release, _) => self.end_stroke_unless(false),
        }
    }

    fn begin_stroke(&mut self, cell: Cell) {
        let erases = matches!(
            (self.brush.tool, self.editor.at(cell)),
            (Tool::Particle, Some(Piece::Particle(_))) | (Tool::Obstacle, Some(Piece::Obstacle(_)))
        );
        self.brush.stroke = Some(Stroke { start: cell, last: cell, erases, touched: HashSet::new() });
        if self.brush.tool == Tool::Select {
            self.brush.floating =
                self.lift().map(|floating| Floating { handle: cell, follows_pointer: true, ..floating });
        } else {
            self.select([]);
            self.extend_stroke(cell);
        }
    }

    fn extend_stroke(&mut self, to: Cell) {
        let Some(mut stroke) = self.brush.stroke.take() else { return };
        let piece = |cell| {
            if self.brush.tool == Tool::Obstacle { Piece::Obstacle(cell) } else { Piece::Particle(Particle::new(cell)) }
        };
        let pieces: Vec<_> = stroke.last.line_to(to).flat_map(|cell| self.brush.images(piece(cell))).collect();
        for piece in pieces.into_iter().filter(|piece| stroke.touched.insert(piece.cell())) {
            let result = match (self.brush.tool, self.editor.at(piece.cell())) {
                (Tool::Particle, Some(Piece::Particle(_))) | (Tool::Obstacle, Some(Piece::Obstacle(_))) => {
                    stroke.erases.then(|| self.editor.clear(piece.cell()));
                    Ok(())
                }
                (Tool::Particle | Tool::Obstacle, _) if !stroke.erases => self.editor.put(piece),
                (Tool::Flip, Some(Piece::Particle(old))) => {
                    self.editor.put(Piece::Particle(Particle { chirality: old.chirality.flipped(), ..old }))
                }
                _ => Ok(()),
            };
            result.unwrap_or_else(|cause| self.warn(cause));
        }
        if self.brush.tool == Tool::Centre {
            self.brush.centre = to;
        }
        self.brush.stroke = Some(Stroke { last: to, ..stroke });
    }

    /// Ends the stroke as if the button had come up, unless it is carrying pieces that are to be `turned`.
    pub(super) fn end_stroke_unless(&mut self, turned: bool) {
        if self.brush.stroke.is_none() || (turned && self.brush.floating.is_some()) {
            return;
        }
        let figure = self.brush.figure();
        self.brush.stroke = None;
        if self.brush.floating.is_some() {
            return self.place();
        }
        self.edit(|editor| {
            figure
                .into_iter()
                .try_for_each(|piece| editor.at(piece.cell()).map_or_else(|| editor.put(piece), |_| Ok(())))
        });
        if self.brush.tool == Tool::Centre {
            self.brush.tool = Tool::Particle;
        }
    }

    /// Drops a stroke or a preview, and says whether there was one.
    pub(super) fn cancel_gesture(&mut self) -> bool {
        self.editor.abandon();
        self.brush.stroke.take().is_some() | self.brush.floating.take().is_some()
    }

    pub(in crate::app) fn all_cells(&self) -> Vec<Cell> {
        let scene = self.editor.scene();
        scene.particles.iter().map(|particle| particle.at).chain(scene.obstacles.iter().copied()).collect()
    }

    /// The selected pieces in the scene's order, or all if none is selected.
    fn chosen_pieces(&self) -> Vec<Piece> {
        let takes_all = self.selection.is_empty() || self.mode == Mode::Run;
        let cells = self.all_cells().into_iter().filter(|cell| takes_all || self.selection.contains(cell));
        cells.filter_map(|cell| self.editor.at(cell)).collect()
    }

    fn lift(&self) -> Option<Floating> {
        let floating = float(self.chosen_pieces())?;
        Some(Floating { lifted: floating.pieces.iter().map(|piece| piece.cell()).collect(), ..floating })
    }

    pub(super) fn transform(&mut self, image: impl Fn(Piece, Cell) -> Piece) {
        self.brush.floating = self.brush.floating.take().or_else(|| self.lift());
        if let Some(Floating { pieces, handle, .. }) = &mut self.brush.floating {
            pieces.iter_mut().for_each(|piece| *piece = image(*piece, *handle));
        }
    }

    pub(super) fn place(&mut self) {
        let Some(Floating { pieces, lifted, .. }) = self.brush.floating.take() else { return };
        let has_moved = lifted.len() != pieces.len()
            || pieces.iter().zip(&lifted).any(|(&piece, &cell)| self.editor.at(cell) != Some(piece));
        let revision = self.editor.revision();
        self.edit(|editor| {
            lifted.iter().filter(|_| has_moved).for_each(|&cell| editor.clear(cell));
            pieces.iter().try_for_each(|&piece| editor.put(piece))
        });
        if self.editor.revision() != revision {
            self.select(pieces.iter().map(|piece| piece.cell()));
        }
    }

    pub(super) fn delete_selection(&mut self) {
        let cells = std::mem::take(&mut self.selection);
        self.edit(|editor| {
            cells.into_iter().for_each(|cell| editor.clear(cell));
            Ok(())
        });
        self.select([]);
    }

    pub(super) fn set_chirality(&mut self, chirality: Option<Chirality>) {
        let chosen = scene_of(&self.chosen_pieces());
        let turned = match chirality {
            Some(chirality) => chosen.with_chirality(chirality),
            None => chosen.with_random_chirality(Seed(self.editor.changes())),
        };
        self.edit(|editor| turned.particles.into_iter().try_for_each(|particle| editor.put(Piece::Particle(particle))));
    }

    pub(super) fn copy(&mut self) {
        let chosen = scene_of(&self.chosen_pieces());
        let Scene { name, description, .. } = self.editor.scene();
        self.brush.copied =
            Some(Scene { name: name.clone(), description: description.clone(), ..chosen.clone() }.to_ron());
        self.outside.copy.clone_from(&self.brush.copied);
        self.tell(format!("Copied {} as text.", count(chosen.particles.len(), "particle")));
    }

    pub(super) fn paste(&mut self, text: Option<String>) {
        let Some(text) = text.filter(|text| !text.is_empty()).or_else(|| self.brush.copied.clone()) else {
            return self.warn("The clipboard holds no text.");
        };
        match Scene::from_bytes("clipboard", text.as_bytes()) {
            Err(error) => self.dialog = Some(Dialog::Error("The clipboard holds no scene", error.to_string())),
            Ok(import) => {
                let Scene { particles, obstacles, .. } = import.scene;
                let pieces =
                    particles.into_iter().map(Piece::Particle).chain(obstacles.into_iter().map(Piece::Obstacle));
                self.set_mode(Mode::Draw);
                self.brush.floating =
                    float(pieces.collect()).map(|floating| Floating { follows_pointer: true, ..floating });
                self.tell(format!("Click or press Enter to place it. {}", import.notes.join(" ")));
            }
        }
    }
}

/// Pieces held by their middle; `None` if there are none.
fn float(pieces: Vec<Piece>) -> Option<Floating> {
    let frame = crate::figure::Frame::around(pieces.iter().map(|piece| piece.cell()), 0.0);
    let handle = Cell::nearest(frame.origin, frame.low.midpoint(frame.high));
    (!pieces.is_empty()).then_some(Floating { pieces, handle, lifted: Vec::new(), follows_pointer: false })
}

fn scene_of(pieces: &[Piece]) -> Scene {
    let mut scene = Scene::default();
    for &piece in pieces {
        match piece {
            Piece::Particle(particle) => scene.particles.push(particle),
            Piece::Obstacle(cell) => scene.obstacles.push(cell),
        }
    }
    scene
}
