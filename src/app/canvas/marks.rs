//! What the window lays over the picture: the selection, previews, causes, answers and hints.

use egui::{Align2, Rect, Response, StrokeKind, Ui, vec2};
use hexx::Vec2;

use super::paint;
use crate::{
    app::{
        Lab,
        lab::{Mode, Symmetry, Tab, Tool},
        theme::{font, ink},
    },
    figure::{self, Anchor, Face, Form, Ink, Picture, RADIUS, Style, Symbol},
    grid::{Cell, Direction},
    lesson::{self, Pick},
    scene::{Particle, editor::Piece},
    study::trials::RUNS,
    words::grouped,
};

/// More marks of one kind than this are thinned out.
const MAX_MARKS: usize = 2000;

/// Marks in the making. They keep a readable size however far out the view is.
struct Overlay<'a> {
    lab: &'a Lab,
    picture: Picture,
    /// One point, in the units of the plane.
    point: f32,
}

impl Overlay<'_> {
    fn at(&self, cell: Cell) -> Vec2 {
        self.lab.camera.world_from_cell(cell)
    }

    /// The places of those cells that are in sight.
    fn places(&self, cells: impl IntoIterator<Item = Cell>) -> Vec<Vec2> {
        let frame = self.lab.camera.frame();
        let shown: Vec<_> = cells.into_iter().filter(|&cell| frame.shows(cell)).collect();
        shown.iter().step_by(shown.len() / MAX_MARKS + 1).map(|&cell| self.at(cell)).collect()
    }

    fn outline(&mut self, ink: Ink, cells: impl IntoIterator<Item = Cell>, radius: f32) {
        let style = Style::stroke("outline", ink, (0.04 * self.lab.look.weight).max(1.5 * self.point));
        for at in self.places(cells) {
            self.picture.disc(style, at, radius.max(3.5 * self.point));
        }
    }

    /// Words on a coloured tag.
    fn tag(&mut self, ink: Ink, at: Vec2, text: String) {
        let size = 12.5 * self.point * self.lab.look.weight;
        let half = size * Vec2::new(0.31 * text.chars().count() as f32 + 0.45, 0.72);
        self.picture.add(Style::fill("tag", ink), Form::Box(at - half, at + half, 0.4 * size));
        self.picture.text(Ink::Panel, (Face::Bold, size), Anchor::Middle, at, text);
    }

    fn ghosts(&mut self, pieces: &[Piece]) {
        for piece in pieces.iter().step_by(pieces.len() / MAX_MARKS + 1) {
            let (style, at) = (Style::fill("preview", Ink::Accent), self.at(piece.cell()));
            match piece {
                Piece::Obstacle(_) => self.picture.symbol(style, Symbol::Hexagon, at, 0.3 * Vec2::X),
                Piece::Particle(particle) => {
                    self.picture.disc(style, at, RADIUS.max(1.5 * self.point));
                    if self.lab.camera.scale >= 34.0 {
                        figure::turning(&mut self.picture, at, particle.chirality, 1.0);
                    }
                }
            }
        }
    }

    fn drawing(&mut self, hovered: Option<Cell>) {
        let brush = &self.lab.brush;
        if brush.symmetry != Symmetry::None || brush.tool == Tool::Centre {
            let (centre, style) = (self.at(brush.centre), Style::stroke("axis", Ink::Accent, 1.5 * self.point));
            let arms: Vec<_> = match brush.symmetry {
                Symmetry::Fold(order) => {
                    (0..order).map(|turn| Direction::East.turned(turn * 6 / order).vector()).collect()
                }
                _ => vec![Vec2::Y, -Vec2::Y],
            };
            arms.into_iter()
                .for_each(|arm| self.picture.segment(style, centre, centre + (40.0 * self.point).max(0.7) * arm));
            self.picture.disc(Style::fill("centre", Ink::Accent), centre, 4.0 * self.point);
        }
        self.ghosts(&brush.figure());
        if let Some(floating) = &brush.floating {
            for at in self.places(floating.lifted.iter().copied()) {
                self.picture.disc(Style::fill("lifted", Ink::Border), at, 1.05 * RADIUS);
            }
            self.ghosts(&floating.pieces);
        } else if let Some(cell) = hovered.filter(|_| brush.tool != Tool::Select) {
            let images = brush.images(Piece::Particle(Particle::new(cell)));
            self.outline(Ink::AccentSoft, images.into_iter().map(Piece::cell), 0.29);
        }
    }

    fn parts(&mut self) {
        let (census, shape) = (self.lab.editor.census(), self.lab.editor.shape());
        for (number, &first) in (1..).zip(&census.firsts).take(200).filter(|_| census.parts > 1) {
            self.tag(
                Ink::Alarm,
                self.at(shape.cell(first)) + (0.25 + 12.0 * self.point) * Vec2::Y,
                format!("part {number}"),
            );
        }
    }

    /// An arrow from each cause to its effect, beside the edge, with the cause's step.
    fn causes(&mut self) {
        let chain = &self.lab.why.chain;
        self.outline(Ink::Accent, chain.iter().map(|link| link.cell), 0.25);
        for pair in chain.windows(2).filter(|pair| pair[0].cell != pair[1].cell) {
            let (effect, cause) = (self.at(pair[0].cell), self.at(pair[1].cell));
            let way = (effect - cause).normalize_or_zero();
            let [from, to] = [cause + 0.25 * way, effect - 0.35 * way].map(|end| end + 0.15 * way.perp());
            self.picture.segment(Style::stroke("cause", Ink::Accent, 0.045), from, to);
            self.picture.symbol(Style::fill("cause", Ink::Accent), Symbol::Arrowhead, to, 0.09 * way);
        }
        // The earliest step at each particle lies on top.
        for link in chain.iter().skip(1) {
            self.tag(Ink::Accent, self.at(link.cell) + (0.3 + 10.0 * self.point) * Vec2::Y, grouped(link.step));
        }
    }

    fn wins(&mut self) {
        // Only beside the panel that says what the shading means.
        let (Some(trials), Tab::Checks) = (&self.lab.trials, self.lab.tab) else { return };
        let shape = self.lab.editor.shape();
        for (particle, &wins) in shape.particles().zip(&trials.wins).filter(|&(_, &wins)| wins > 0) {
            let (at, width) = (self.at(shape.cell(particle)), 0.03 + 0.14 * (wins as f32 / RUNS as f32).sqrt());
            self.picture.disc(Style::stroke("wins", Ink::Leader, width), at, RADIUS + 0.02 + width / 2.0);
            self.tag(Ink::Text, at - (RADIUS + width + 6.0 * self.point) * Vec2::Y, wins.to_string());
        }
    }

    fn lesson(&mut self) {
        if let (Some(beside), Some(run)) = (self.lab.beside.as_ref().filter(|beside| beside.marks_twins), &self.lab.run)
        {
            let twins = lesson::twins(run.execution(), beside.run.execution());
            self.outline(Ink::Success, twins.iter().map(|&(cell, _)| cell), 0.265);
        }
        let Some(class) = &self.lab.class else { return };
        let right = class.answers.iter().flatten().map(|&pick| (pick, Ink::Success, "✓"));
        let wrong = class.guess.filter(|_| class.answers.is_none()).map(|pick| (pick, Ink::Alarm, "✗"));
        for (pick, ink, sign) in right.chain(wrong) {
            let at = match pick {
                Pick::Particle(cell) => {
                    self.outline(ink, [cell], 0.265);
                    self.at(cell) + 0.35 * Vec2::Y
                }
                Pick::Edge(west, east) => self.at(west).midpoint(self.at(east)) + 0.12 * Vec2::Y,
            };
            self.tag(ink, at + 14.0 * self.point * Vec2::Y, sign.into());
        }
    }
}

impl Lab {
    pub(super) fn draw_marks(&self, ui: &Ui, response: &Response) {
        let pointer = response.hover_pos().filter(|&at| self.camera.canvas.contains(at));
        let is_idle = self.brush.stroke.is_none() && self.brush.floating.is_none() && !response.dragged();
        let is_asked = self.class.as_ref().is_some_and(|class| class.open_question().is_some());
        let explains = is_idle && !is_asked && self.camera.scale >= 24.0 && self.subject().has_common_direction();
        let edge = pointer.filter(|_| explains).and_then(|at| self.edge_at(at, 0.2));
        let mut overlay = Overlay { lab: self, picture: Picture::default(), point: 1.0 / self.camera.scale };
        if self.mode == Mode::Draw {
            overlay.drawing(pointer.filter(|_| edge.is_none()).map(|at| self.camera.cell_from_screen(at)));
        } else {
            overlay.wins();
            overlay.causes();
            overlay.lesson();
        }
        overlay.parts();
        if self.brush.floating.is_none() {
            overlay.outline(Ink::Accent, self.selection.iter().copied(), 0.265);
        }
        let reason = edge.map(|(west, east)| {
            let (common, reason) = self.explain_edge(west, east);
            overlay.outline(Ink::Success, common, 0.3);
            reason
        });
        paint::through(ui, &self.camera, &overlay.picture);
        let painter = ui.painter_at(self.camera.canvas);
        if let (Some(start), Some(end)) = (self.canvas.box_start, ui.ctx().pointer_latest_pos()) {
            painter.rect_stroke(Rect::from_two_pos(start, end), 0.0, (1.5, ink(ui, Ink::Accent)), StrokeKind::Middle);
        }
        if let (Some(reason), Some(at)) = (reason, pointer) {
            let galley = painter.layout(reason.into(), font(Face::Regular, 14.0), ink(ui, Ink::Text), 300.0);
            // Clear of the common neighbours, and inside the canvas.
            let below = Align2::CENTER_TOP.anchor_size(at + vec2(0.0, 1.2 * self.camera.scale + 14.0), galley.size());
            let room = self.camera.canvas.shrink(14.0);
            let above = below.translate(vec2(0.0, 2.0 * (at.y - below.center().y)));
            let place = if below.max.y > room.max.y { above } else { below };
            let place =
                place.translate(vec2((room.min.x - place.min.x).max(0.0) + (room.max.x - place.max.x).min(0.0), 0.0));
            painter.rect(place.expand(9.0), 8.0, ink(ui, Ink::Panel), (1.0, ink(ui, Ink::Border)), StrokeKind::Inside);
            painter.galley(place.min, galley, ink(ui, Ink::Text));
        }
    }

    /// An edge's common neighbours, and why it has its colour.
    pub(in crate::app) fn explain_edge(&self, west: Cell, east: Cell) -> (Vec<Cell>, &'static str) {
        let common: Vec<_> = west
            .ring(1)
            .filter(|&cell| cell.distance_to(east) == 1 && self.editor.shape().at(cell).is_some())
            .collect();
        let reason = match (west.y() == east.y(), common.len()) {
            (false, _) => "Grey, as every diagonal edge is: its two port numbers tell each end how the other turns.",
            (true, 0) => "Dark blue: horizontal, with no common neighbour. Its ends cannot learn how each other turns.",
            (true, 1) => {
                "Light blue: horizontal, with one common neighbour, who tells its ends whether they turn alike."
            }
            (true, _) => "Grey: horizontal, with two common neighbours, so it lies on no boundary.",
        };
        (common, reason)
    }
}
