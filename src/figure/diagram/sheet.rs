//! A picture with places that can be pointed at. It is drawn in pixels, rightwards and downwards
//! from its corner.

use hexx::Vec2;

use crate::{
    figure::{Anchor, Face, Form, Ink, Picture, Style, Symbol, lettering},
    grid::ParticleId,
    protocol::{Line, ProcedureId},
};

pub(crate) const SMALL: (Face, f32) = (Face::Regular, 12.5);
pub(crate) const BODY: (Face, f32) = (Face::Regular, 13.5);
pub(crate) const STRONG: (Face, f32) = (Face::Bold, 13.5);

/// What a click does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Act {
    Seek(u64),
    /// Goes to a step, and shades what could have caused a particle's state there.
    Point(u64, ParticleId),
    /// Goes to a step that runs a line.
    Run(Line),
    Break(Line),
    Open(ProcedureId),
    Inspect,
    /// Goes to the comparison that made the selected particle a leader.
    Decider,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spot {
    pub(crate) low: Vec2,
    pub(crate) high: Vec2,
    pub(crate) words: String,
    /// What it stands for on the canvas.
    pub(crate) particles: Vec<ParticleId>,
    pub(crate) act: Option<Act>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sheet {
    /// With y up, as in any picture, so it lies below its origin.
    pub(crate) picture: Picture,
    pub(crate) spots: Vec<Spot>,
    pub(crate) size: Vec2,
}

/// The font, or a smaller one if the text would be too wide in it.
pub(crate) fn fitted(font @ (face, size): (Face, f32), text: &str, space: f32) -> (Face, f32) {
    (face, size * (space / lettering::width(text, font)).min(1.0))
}

pub(crate) fn at(x: f32, down: f32) -> Vec2 {
    Vec2::new(x, down)
}

pub(crate) fn up(point: Vec2) -> Vec2 {
    Vec2::new(point.x, -point.y)
}

impl Sheet {
    pub(crate) fn new(size: Vec2) -> Self {
        Self {
            size,
            ..Self::default()
        }
    }

    /// Of the spots under a point, the one whose middle is nearest.
    pub(crate) fn spot_at(&self, point: Vec2) -> Option<&Spot> {
        let under = self
            .spots
            .iter()
            .filter(|spot| point.cmpge(spot.low).all() && point.cmple(spot.high).all());
        under.min_by_key(|spot| {
            (spot.low.midpoint(spot.high).distance(point) + spot.low.distance(spot.high)) as u32
        })
    }

    pub(crate) fn spot(
        &mut self,
        [low, high]: [Vec2; 2],
        words: String,
        particles: &[ParticleId],
        act: Option<Act>,
    ) {
        self.spots.push(Spot {
            low,
            high,
            words,
            particles: particles.to_vec(),
            act,
        });
    }

    /// Gives its width.
    pub(crate) fn text(
        &mut self,
        ink: Ink,
        font: (Face, f32),
        anchor: Anchor,
        at: Vec2,
        text: &str,
    ) -> f32 {
        self.picture.text(ink, font, anchor, up(at), text);
        lettering::width(text, font)
    }

    /// From a top left corner. Gives its height.
    pub(crate) fn paragraph(
        &mut self,
        ink: Ink,
        font: (Face, f32),
        corner: Vec2,
        width: f32,
        text: &str,
    ) -> f32 {
        let (lines, pitch) = (lettering::wrap(text, font, width), 1.3 * font.1);
        for (row, line) in lines.iter().enumerate() {
            self.text(
                ink,
                font,
                Anchor::Start,
                corner + at(0.0, (row as f32 + 0.5) * pitch),
                line,
            );
        }
        lines.len() as f32 * pitch
    }

    /// In place of a diagram.
    pub(crate) fn notice(&mut self, text: &str) {
        self.paragraph(Ink::Faint, BODY, at(8.0, 12.0), self.size.x - 16.0, text);
    }

    pub(crate) fn ground(&mut self, ink: Ink, [low, high]: [Vec2; 2], radius: f32) {
        self.picture.add(
            Style::fill("ground", ink),
            Form::Box(up(low), up(high), radius),
        );
    }

    pub(crate) fn rim(&mut self, ink: Ink, [low, high]: [Vec2; 2], radius: f32) {
        self.picture.add(
            Style::stroke("rule", ink, 1.5),
            Form::Box(up(low), up(high), radius),
        );
    }

    pub(crate) fn line(&mut self, style: Style, from: Vec2, to: Vec2) {
        self.picture.segment(style, up(from), up(to));
    }

    pub(crate) fn rule(&mut self, ink: Ink, width: f32, from: Vec2, to: Vec2) {
        self.line(Style::stroke("rule", ink, width), from, to);
    }

    pub(crate) fn disc(&mut self, ink: Ink, middle: Vec2, radius: f32) {
        self.picture
            .disc(Style::fill("ground", ink), up(middle), radius);
    }

    pub(crate) fn ring(&mut self, ink: Ink, width: f32, middle: Vec2, radius: f32) {
        self.picture
            .disc(Style::stroke("rule", ink, width), up(middle), radius);
    }

    pub(crate) fn symbol(&mut self, ink: Ink, symbol: Symbol, middle: Vec2, heading: Vec2) {
        self.picture
            .symbol(Style::fill("ground", ink), symbol, up(middle), up(heading));
    }

    /// Draws something, dimmed if it has not happened yet.
    pub(crate) fn dimmed_if(&mut self, is_dim: bool, draw: impl FnOnce(&mut Self)) {
        let first = self.picture.0.len();
        draw(self);
        if is_dim {
            self.picture.dim_from(first);
        }
    }
}
