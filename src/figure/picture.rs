//! Shapes in a plane with y up. In a picture of a scene, neighbours are 1 apart.

use std::{
    f32::consts::TAU,
    hash::{Hash, Hasher},
};

use hexx::Vec2;

use super::{Ink, Theme, lettering};

/// How a shape is painted. The name is what an exported figure calls it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Style {
    pub(crate) name: &'static str,
    pub(crate) ink: Ink,
    /// Of the outline; 0 fills the shape.
    pub(crate) width: f32,
    pub(crate) dashed: bool,
    /// Mixed with the paper, so that something else stands out.
    pub(crate) dimmed: bool,
}

impl Style {
    /// How much of its ink is left in a dimmed mark.
    pub(crate) const DIMMED_PERCENT: u32 = 30;

    pub(crate) const fn fill(name: &'static str, ink: Ink) -> Self {
        Self::stroke(name, ink, 0.0)
    }

    pub(crate) const fn stroke(name: &'static str, ink: Ink, width: f32) -> Self {
        Self {
            name,
            ink,
            width,
            dashed: false,
            dimmed: false,
        }
    }

    pub(crate) const fn dashed(self) -> Self {
        Self {
            dashed: true,
            ..self
        }
    }

    pub(crate) const fn dimmed(self, dimmed: bool) -> Self {
        Self { dimmed, ..self }
    }

    /// As 0xRRGGBB.
    pub(crate) fn rgb(self, theme: Theme) -> u32 {
        let [ink, paper] =
            [self.ink, Ink::Paper].map(|ink| ink.rgb(theme).to_be_bytes().map(u32::from));
        let strength = if self.dimmed {
            Self::DIMMED_PERCENT
        } else {
            100
        };
        (0..4).fold(0, |rgb, at| {
            rgb << 8 | ((strength * ink[at] + (100 - strength) * paper[at]) / 100)
        })
    }

    /// The length of a dash, and of the gap after it.
    pub(crate) fn dash(self) -> f32 {
        (2.5 * self.width).min(0.1_f32.max(self.width / 2.0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Face {
    Regular,
    Bold,
    Mono,
}

/// Which part of a line of text stands at its point. It is always centred in height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// A small shape of radius 1 that points along +x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Star,
    Arrowhead,
    Hexagon,
    /// These two are lines; the others are filled.
    CounterClockwise,
    Clockwise,
}

impl Symbol {
    pub(crate) fn name(self) -> &'static str {
        [
            "star",
            "arrowhead",
            "hexagon",
            "counter-clockwise",
            "clockwise",
        ][self as usize]
    }

    pub(crate) fn outline(self) -> Vec<Vec2> {
        let round = |corners: u8, radius: fn(u8) -> f32| {
            let corner = |nth| {
                radius(nth) * Vec2::from_angle(TAU * (0.25 + f32::from(nth) / f32::from(corners)))
            };
            (0..corners).map(corner).collect()
        };
        match self {
            Self::Star => round(10, |nth| if nth % 2 == 0 { 1.0 } else { 0.382 }),
            Self::Hexagon => round(6, |_| 1.0),
            Self::Arrowhead => vec![Vec2::X, Vec2::new(-0.8, 0.85), Vec2::new(-0.8, -0.85)],
            Self::CounterClockwise => {
                let arc =
                    (0..=20_u8).map(|nth| Vec2::from_angle(TAU * (0.45 + 0.04 * f32::from(nth))));
                let tip = Vec2::new(-0.2, 1.0);
                arc.chain([
                    tip,
                    tip + Vec2::new(0.55, 0.45),
                    tip,
                    tip + Vec2::new(0.42, -0.6),
                ])
                .collect()
            }
            Self::Clockwise => Self::CounterClockwise
                .outline()
                .iter()
                .map(|at| Vec2::new(-at.x, at.y))
                .collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Segment(Vec2, Vec2),
    Path(Vec<Vec2>),
    Disc(Vec2, f32),
    /// Two opposite corners, and the radius of all four.
    Box(Vec2, Vec2, f32),
    /// `heading` is where it points, and as long as its radius.
    Symbol {
        symbol: Symbol,
        at: Vec2,
        heading: Vec2,
    },
    Text {
        text: String,
        at: Vec2,
        size: f32,
        face: Face,
        anchor: Anchor,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub(crate) style: Style,
    pub(crate) form: Form,
}

/// So that pictures which look alike can share what is made of them.
impl Hash for Mark {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Style {
            ink,
            width,
            dashed,
            dimmed,
            ..
        } = self.style;
        (ink, dashed, dimmed, std::mem::discriminant(&self.form)).hash(hasher);
        let (points, size): (&[Vec2], f32) = match self.form {
            Form::Segment(from, to) => (&[from, to], 0.0),
            Form::Path(ref points) => (points, 0.0),
            Form::Disc(at, radius) => (&[at], radius),
            Form::Box(low, high, radius) => (&[low, high], radius),
            Form::Symbol {
                symbol,
                at,
                heading,
            } => {
                symbol.hash(hasher);
                (&[at, heading], 0.0)
            }
            Form::Text {
                ref text,
                at,
                size,
                face,
                anchor,
            } => {
                (text, face, anchor).hash(hasher);
                (&[at], size)
            }
        };
        for number in points.iter().flat_map(Vec2::to_array).chain([size, width]) {
            number.to_bits().hash(hasher);
        }
    }
}

/// Marks from the bottom up.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub(crate) struct Picture(pub(crate) Vec<Mark>);

impl Picture {
    pub(crate) fn add(&mut self, style: Style, form: Form) {
        self.0.push(Mark { style, form });
    }

    pub(crate) fn segment(&mut self, style: Style, from: Vec2, to: Vec2) {
        self.add(style, Form::Segment(from, to));
    }

    pub(crate) fn disc(&mut self, style: Style, at: Vec2, radius: f32) {
        self.add(style, Form::Disc(at, radius));
    }

    pub(crate) fn symbol(&mut self, style: Style, symbol: Symbol, at: Vec2, heading: Vec2) {
        self.add(
            style,
            Form::Symbol {
                symbol,
                at,
                heading,
            },
        );
    }

    pub(crate) fn text(
        &mut self,
        ink: Ink,
        (face, size): (Face, f32),
        anchor: Anchor,
        at: Vec2,
        text: impl ToString,
    ) {
        self.add(
            Style::fill("words", ink),
            Form::Text {
                text: text.to_string(),
                at,
                size,
                face,
                anchor,
            },
        );
    }

    /// Centred words on a ground of their own, so that they read over anything.
    pub(crate) fn tag(&mut self, font @ (_, size): (Face, f32), at: Vec2, text: &str) {
        let half = size * Vec2::new(0.28 * text.chars().count() as f32 + 0.25, 0.6);
        self.add(
            Style::fill("tag", Ink::Panel),
            Form::Box(at - half, at + half, 0.3 * size),
        );
        self.text(Ink::Text, font, Anchor::Middle, at, text);
    }

    /// Half the size of a [`Picture::pill`].
    pub(crate) fn half_pill(size: f32, text: &str) -> Vec2 {
        Vec2::new(
            lettering::width(text, (Face::Bold, size)) / 2.0 + 0.45 * size,
            0.72 * size,
        )
    }

    /// Centred words on a coloured ground.
    pub(crate) fn pill(&mut self, ink: Ink, size: f32, at: Vec2, text: &str) {
        let half = Self::half_pill(size, text);
        self.add(
            Style::fill("pill", ink),
            Form::Box(at - half, at + half, 0.4 * size),
        );
        self.text(Ink::Panel, (Face::Bold, size), Anchor::Middle, at, text);
    }

    /// Dims the marks from this place on.
    pub(crate) fn dim_from(&mut self, first: usize) {
        for mark in &mut self.0[first..] {
            mark.style.dimmed = true;
        }
    }

    /// Letters of a label, centred, with the paper's underlined D for `d`.
    pub(crate) fn label(&mut self, ink: Ink, size: f32, at: Vec2, label: &str) {
        self.text(
            ink,
            (Face::Mono, size),
            Anchor::Middle,
            at,
            label.replace('d', "D"),
        );
        let advance = 0.6 * size;
        for (place, _) in label.match_indices('d') {
            let start = at
                + Vec2::new(
                    (place as f32 - label.len() as f32 / 2.0) * advance,
                    -0.55 * size,
                );
            self.segment(
                Style::stroke("underline", ink, 0.09 * size),
                start,
                start + advance * Vec2::X,
            );
        }
    }

    /// Adds another picture, scaled and then shifted.
    pub(crate) fn place(&mut self, other: Self, scale: f32, shift: Vec2) {
        let moved = |point: Vec2| scale * point + shift;
        for Mark { style, form } in other.0 {
            let form = match form {
                Form::Segment(from, to) => Form::Segment(moved(from), moved(to)),
                Form::Path(points) => Form::Path(points.into_iter().map(moved).collect()),
                Form::Disc(at, radius) => Form::Disc(moved(at), scale * radius),
                Form::Box(low, high, radius) => Form::Box(moved(low), moved(high), scale * radius),
                Form::Symbol {
                    symbol,
                    at,
                    heading,
                } => Form::Symbol {
                    symbol,
                    at: moved(at),
                    heading: scale * heading,
                },
                Form::Text {
                    text,
                    at,
                    size,
                    face,
                    anchor,
                } => Form::Text {
                    text,
                    at: moved(at),
                    size: scale * size,
                    face,
                    anchor,
                },
            };
            self.add(
                Style {
                    width: scale * style.width,
                    ..style
                },
                form,
            );
        }
    }
}
