//! Changing the scene: strokes, and pieces that float until they are placed.

use std::collections::HashSet;

use bevy::{ecs::system::SystemParam, prelude::*};

use super::brush::{Brush, Floating, Stroke};
use crate::{
    Seed,
    app::{command::Tool, document::Document, notice::Notice, session::Selection},
    grid::{Cell, Chirality},
    scene::{Particle, Scene, Turning, editor::Piece},
    words::count,
};

/// What the pointer does on the canvas.
#[derive(Event, Clone, Copy, Debug)]
pub(super) enum Touch {
    Press(Cell),
    Move(Cell),
    Release,
}

#[derive(SystemParam)]
pub(super) struct Hand<'w> {
    pub(super) brush: ResMut<'w, Brush>,
    pub(super) document: ResMut<'w, Document>,
    pub(super) selection: ResMut<'w, Selection>,
    pub(super) notice: ResMut<'w, Notice>,
}

impl Hand<'_> {
    /// Clears some cells and puts some pieces as one undo, or does none of it. Says whether the
    /// scene changed.
    fn edit(&mut self, cleared: &[Cell], pieces: &[Piece]) -> bool {
        let editor = self.document.editor_mut();
        for &cell in cleared {
            editor.clear(cell);
        }
        if let Err(cause) = pieces.iter().try_for_each(|&piece| editor.put(piece)) {
            editor.abandon();
            self.notice.warn(cause);
        }
        self.document.end_edit()
    }

    pub(super) fn touch(&mut self, touch: Touch) {
        match (touch, &mut self.brush.floating) {
            (Touch::Move(cell), Some(floating)) if floating.follows_pointer => {
                for piece in &mut floating.pieces {
                    *piece = piece.shifted(floating.handle, cell);
                }
                floating.handle = cell;
            }
            (Touch::Press(cell), Some(_)) => {
                self.touch(Touch::Move(cell));
                self.place();
            }
            (Touch::Press(cell), None) => self.begin_stroke(cell),
            (Touch::Move(cell), _) => self.extend_stroke(cell),
            (Touch::Release, _) => self.end_stroke(),
        }
    }

    fn begin_stroke(&mut self, cell: Cell) {
        if self.brush.tool == Tool::Flip && self.selection.cells().contains(&cell) {
            self.edit(&[], &self.turned(self.brush.turning));
            return;
        }
        let erases = matches!(
            (self.brush.tool, self.document.editor().at(cell)),
            (Tool::Particle, Some(Piece::Particle(_))) | (Tool::Obstacle, Some(Piece::Obstacle(_)))
        );
        self.brush.stroke = Some(Stroke {
            start: cell,
            last: cell,
            erases,
            touched: HashSet::new(),
        });
        if self.brush.tool == Tool::Select {
            self.brush.floating = self.lift().map(|floating| Floating {
                handle: cell,
                follows_pointer: true,
                ..floating
            });
        } else {
            self.selection.set([]);
            self.extend_stroke(cell);
        }
    }

    fn extend_stroke(&mut self, to: Cell) {
        let Some(mut stroke) = self.brush.stroke.take() else {
            return;
        };
        let piece = |cell| {
            if self.brush.tool == Tool::Obstacle {
                Piece::Obstacle(cell)
            } else {
                Piece::Particle(Particle::new(cell))
            }
        };
        let pieces: Vec<_> = stroke
            .last
            .line_to(to)
            .flat_map(|cell| self.brush.images(piece(cell)))
            .collect();
        for piece in pieces
            .into_iter()
            .filter(|piece| stroke.touched.insert(piece.cell()))
        {
            let result = match (self.brush.tool, self.document.editor().at(piece.cell())) {
                (Tool::Particle, Some(Piece::Particle(_)))
                | (Tool::Obstacle, Some(Piece::Obstacle(_))) => {
                    if stroke.erases {
                        self.document.editor_mut().clear(piece.cell());
                    }
                    Ok(())
                }
                (Tool::Particle | Tool::Obstacle, _) if !stroke.erases => {
                    self.document.editor_mut().put(piece)
                }
                (Tool::Flip, Some(Piece::Particle(old))) => self
                    .document
                    .editor_mut()
                    .put(Piece::Particle(self.brush.turning.of(old))),
                _ => Ok(()),
            };
            if let Err(cause) = result {
                self.notice.warn(cause);
            }
        }
        if self.brush.tool == Tool::Centre {
            self.brush.centre = to;
        }
        self.brush.stroke = Some(Stroke { last: to, ..stroke });
    }

    /// As if the button had come up.
    pub(super) fn end_stroke(&mut self) {
        let mut figure = self.brush.figure();
        if self.brush.stroke.take().is_none() {
            return;
        }
        if self.brush.floating.is_some() {
            return self.place();
        }
        figure.retain(|piece| self.document.editor().at(piece.cell()).is_none());
        self.edit(&[], &figure);
        if self.brush.tool == Tool::Centre {
            self.brush.tool = Tool::Particle;
        }
    }

    pub(super) fn drop_gesture(&mut self) {
        self.document.editor_mut().abandon();
        self.brush.stroke = None;
        self.brush.floating = None;
    }

    /// The selected pieces in the scene's order, or all if none is selected.
    pub(super) fn chosen_pieces(&self) -> Vec<Piece> {
        let (editor, selected) = (self.document.editor(), self.selection.cells());
        let cells = editor
            .cells()
            .filter(|cell| selected.is_empty() || selected.contains(cell));
        cells.filter_map(|cell| editor.at(cell)).collect()
    }

    fn lift(&self) -> Option<Floating> {
        let floating = Floating::of(self.chosen_pieces())?;
        Some(Floating {
            lifted: floating.pieces.iter().map(|piece| piece.cell()).collect(),
            ..floating
        })
    }

    pub(super) fn transform(&mut self, image: impl Fn(Piece, Cell) -> Piece) {
        self.brush.floating = self.brush.floating.take().or_else(|| self.lift());
        if let Some(Floating { pieces, handle, .. }) = &mut self.brush.floating {
            for piece in pieces {
                *piece = image(*piece, *handle);
            }
        }
    }

    pub(super) fn place(&mut self) {
        let Some(Floating { pieces, lifted, .. }) = self.brush.floating.take() else {
            return;
        };
        let has_moved = lifted.len() != pieces.len()
            || pieces
                .iter()
                .zip(&lifted)
                .any(|(&piece, &cell)| self.document.editor().at(cell) != Some(piece));
        let left: HashSet<_> = lifted.iter().copied().collect();
        let is_taken =
            |cell: &Cell| !left.contains(cell) && self.document.editor().at(*cell).is_some();
        let merged = pieces
            .iter()
            .map(|piece| piece.cell())
            .filter(is_taken)
            .count();
        if has_moved && self.edit(&lifted, &pieces) {
            self.selection.set(pieces.iter().map(|piece| piece.cell()));
            if merged > 0 {
                self.notice.tell(format!(
                    "It has merged with what was on {}. Undo parts them.",
                    count(merged, "cell")
                ));
            }
        }
    }

    pub(super) fn toggle(&mut self, cell: Cell) {
        match self.document.editor().at(cell) {
            Some(_) => self.edit(&[cell], &[]),
            None => self.edit(&[], &[Piece::Particle(Particle::new(cell))]),
        };
        self.selection.set([]);
    }

    pub(super) fn delete_selection(&mut self) {
        let cells: Vec<_> = self.selection.cells().iter().copied().collect();
        self.edit(&cells, &[]);
        self.selection.set([]);
    }

    /// The chosen particles as they would be.
    pub(super) fn turned(&self, turning: Turning) -> Vec<Piece> {
        let particles = scene_of(&self.chosen_pieces()).particles.into_iter();
        particles
            .map(|old| Piece::Particle(turning.of(old)))
            .collect()
    }

    pub(super) fn set_chirality(&mut self, chirality: Option<Chirality>) {
        let chosen = scene_of(&self.chosen_pieces());
        let turned = match chirality {
            Some(chirality) => chosen.with_chirality(chirality),
            None => chosen.with_random_chirality(Seed(self.document.editor().changes())),
        };
        self.edit(
            &[],
            &turned
                .particles
                .into_iter()
                .map(Piece::Particle)
                .collect::<Vec<_>>(),
        );
    }
}

pub(super) fn scene_of(pieces: &[Piece]) -> Scene {
    let mut scene = Scene::default();
    for &piece in pieces {
        match piece {
            Piece::Particle(particle) => scene.particles.push(particle),
            Piece::Obstacle(cell) => scene.obstacles.push(cell),
        }
    }
    scene
}
