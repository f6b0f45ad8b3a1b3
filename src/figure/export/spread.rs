//! All that a window shows on one page: both halves, a diagram under them, and a lesson's board.

use hexx::Vec2;

use super::{Layout, Page, framing::USUAL_SCALE};
use crate::{
    figure::{
        Anchor, Diagram, Face, Frame, Ink, Picture, Subject, diagram::Choices, halves, lettering,
    },
    history::Timeline,
};

/// In pixels.
const GAP: f32 = 24.0;
const HEADING: f32 = 17.0;
const BOARD: Vec2 = Vec2::new(460.0, 520.0);

/// The run on the left of a side-by-side view.
#[derive(Clone, Copy)]
pub(crate) struct Left<'a> {
    pub(crate) run: &'a Timeline,
    /// It is the run on the right, kept at an earlier step.
    pub(crate) is_before: bool,
    /// The halves have changed places, since the user is at work in the left one.
    pub(crate) is_right: bool,
}

impl Page {
    /// The moment on show, with all that the layout asks for.
    pub(crate) fn of_runs(run: &Timeline, left: Option<Left>, layout: &Layout) -> Self {
        let has_both = layout.with_canvas && layout.diagram.is_some();
        if left.is_none() && layout.board.is_none() && !has_both {
            return Self::of_run(run, layout);
        }
        let part = Layout {
            words: false,
            width: None,
            ..layout.clone()
        };
        let right = Self::of_half(run, &part);
        let mut parts = match left {
            Some(left) => {
                let [left_heading, right_heading] = headings(left, run);
                let half = Self::of_half(left.run, &part.for_left_half(left.run, run));
                let [first, second] = if left.is_right {
                    [right, half]
                } else {
                    [half, right]
                };
                vec![first.headed(&left_heading), second.headed(&right_heading)]
            }
            None => vec![right],
        };
        parts.extend(layout.board.iter().map(|board| {
            let sheet = board.draw(if board.is_wide() {
                BOARD * Vec2::new(2.0, 1.0)
            } else {
                BOARD
            });
            Self::of_sheet(sheet.picture, 1.0, sheet.size, layout.theme)
        }));
        let mut page = Self::joined(parts, Vec2::X, layout);
        page.title.clone_from(&run.setup().scene.name);
        if layout.words {
            let pixel = layout.scale.unwrap_or(USUAL_SCALE).max(64.0) / 80.0 / USUAL_SCALE;
            page.add_caption(
                Subject::Run(run.execution()),
                Some(run.log()),
                layout,
                pixel,
            );
        }
        page.with_width(layout.width)
    }

    fn of_half(run: &Timeline, layout: &Layout) -> Self {
        let page = Self::of_run(run, layout);
        let Some((diagram, _)) = layout.diagram.as_ref().filter(|_| layout.with_canvas) else {
            return page;
        };
        let canvas = Self::of_run(
            run,
            &Layout {
                diagram: None,
                ..layout.clone()
            },
        );
        Self::joined(
            vec![canvas, page],
            if *diagram == Diagram::ALGORITHM {
                Vec2::X
            } else {
                Vec2::NEG_Y
            },
            layout,
        )
    }

    fn headed(mut self, heading: &str) -> Self {
        let pixel = 1.0 / self.frame.pixels;
        let font = (Face::Bold, HEADING * pixel);
        let shortfall =
            (lettering::width(heading, font) + GAP * pixel - self.frame.size().x).max(0.0) / 2.0;
        let at = Vec2::new(
            self.frame.low.x.midpoint(self.frame.high.x),
            self.frame.high.y + HEADING * pixel,
        );
        self.picture
            .text(Ink::Text, font, Anchor::Middle, at, heading);
        self.frame.low.x -= shortfall;
        self.frame.high += Vec2::new(shortfall, 2.0 * HEADING * pixel);
        self
    }

    /// One after another, each at its own size in pixels: in a row with their tops level, or
    /// centred in a column.
    fn joined(parts: Vec<Self>, way: Vec2, layout: &Layout) -> Self {
        let nothing = Frame {
            pixels: USUAL_SCALE,
            ..Frame::around([], 0.0)
        };
        let mut page = Self {
            transparent: layout.transparent,
            ..Self::new(Picture::default(), nothing, layout.theme)
        };
        let mut reached = 0.0;
        for Self {
            picture,
            frame,
            cautions,
            ..
        } in parts
        {
            let scale = frame.pixels / USUAL_SCALE;
            let size = scale * frame.size();
            let low = if way == Vec2::X {
                Vec2::new(reached, -size.y)
            } else {
                Vec2::new(-size.x / 2.0, -reached - size.y)
            };
            page.picture.place(picture, scale, low - scale * frame.low);
            (page.frame.low, page.frame.high) =
                (page.frame.low.min(low), page.frame.high.max(low + size));
            page.cautions.extend(cautions);
            reached += size.dot(way.abs()) + GAP / USUAL_SCALE;
        }
        page
    }
}

fn headings(left: Left, right: &Timeline) -> [String; 2] {
    let heading = |(run, other): (&Timeline, _)| {
        format!("{} · {}", halves::name(run), halves::difference(run, other))
    };
    if left.is_before {
        ["Before".into(), "After".into()]
    } else if left.is_right {
        [(right, left.run), (left.run, right)].map(heading)
    } else {
        [(left.run, right), (right, left.run)].map(heading)
    }
}

impl Layout {
    /// Without what belongs to the run on the right.
    fn for_left_half(&self, left: &Timeline, right: &Timeline) -> Self {
        let is_same_protocol =
            left.setup().algorithm.vocabulary() == right.setup().algorithm.vocabulary();
        let order = |choices: &Choices| choices.order.filter(|_| choices.selection.is_empty());
        let diagram = |(diagram, choices): &(Diagram, _)| {
            (
                *diagram,
                Choices {
                    order: order(choices),
                    ..Choices::default()
                },
            )
        };
        Self {
            look: self.look.for_other_run(is_same_protocol),
            diagram: self.diagram.as_ref().map(diagram),
            reach: left.reach().filter(|_| self.steady),
            telling: None,
            selection: Vec::new(),
            twins: Vec::new(),
            chain: Default::default(),
            ..self.clone()
        }
    }
}
