//! One slide, laid out as presenter mode is: the canvas, a board or a diagram, and the words below.

use hexx::Vec2;

use super::{Deck, Page, framing};
use crate::{
    figure::{
        Anchor, Diagram, Face, Form, Frame, Ink, Look, Picture, Style, Subject, Theme, card,
        diagram::{Choices, Facts, Medium, Sheet, Table, zoom_on_slide},
        halves,
        legend::{self, Extras},
        lettering::wrap,
    },
    grid::Cell,
    history::Timeline,
};

/// In points.
const SIZE: Vec2 = Vec2::new(800.0, 600.0);
const MARGIN: f32 = 14.0;
const HEADING: f32 = 34.0;
/// The most points between neighbours.
const MAX_SCALE: f32 = 190.0;
/// With fewer than this, particles cannot be told apart.
const LEAST_SCALE: f32 = 2.0;

/// The canvas, or one of its halves.
pub(crate) struct Scenery<'a> {
    pub(crate) run: &'a Timeline,
    pub(crate) look: Look,
    /// What must be in sight, if not the scene.
    pub(crate) frame: Option<Frame>,
    /// Shown only if there are two.
    pub(crate) heading: String,
    pub(crate) twins: Vec<Cell>,
}

pub(crate) struct Slide<'a> {
    pub(crate) heading: String,
    pub(crate) text: &'a str,
    pub(crate) question: String,
    pub(crate) left: Option<Scenery<'a>>,
    pub(crate) main: Scenery<'a>,
    pub(crate) board: Option<&'a Table>,
    pub(crate) diagram: Option<Diagram>,
    pub(crate) lanes: &'a [Cell],
    /// Each with its heading. They lengthen the page below the slide.
    pub(crate) asides: Vec<(&'static str, String)>,
    pub(crate) theme: Theme,
}

/// The parts so far, and the size of the room that they have left in the top left corner.
struct Layout {
    parts: Vec<(Vec2, Page)>,
    space: Vec2,
    theme: Theme,
}

impl Layout {
    fn add(&mut self, corner: Vec2, size: Vec2, picture: Picture, scale: f32) {
        self.parts
            .push((corner, Page::of_sheet(picture, scale, size, self.theme)));
    }

    fn take_foot(&mut self, height: f32, picture: Picture, scale: f32) {
        self.space.y -= height;
        self.add(
            Vec2::new(0.0, self.space.y),
            Vec2::new(self.space.x, height),
            picture,
            scale,
        );
    }

    /// Gives the top left corner and the size of the room within its margins.
    fn take_side(&mut self, share: f32) -> (Vec2, Vec2) {
        let width = share * self.space.x;
        self.space.x -= width;
        (
            Vec2::new(self.space.x, 0.0) + MARGIN,
            (Vec2::new(width, self.space.y) - 2.0 * MARGIN).max(Vec2::ONE),
        )
    }
}

impl Slide<'_> {
    pub(crate) fn add_to(&self, deck: &mut Deck) -> Result<(), Box<dyn std::error::Error>> {
        let mut layout = Layout {
            parts: Vec::new(),
            space: SIZE,
            theme: self.theme,
        };
        layout.add(Vec2::ZERO, SIZE, Picture::default(), 1.0);
        let mut sizes = (5..=19_u8).rev().map(|size| self.words(size.into()));
        let (words, height) = sizes
            .find(|(_, height)| *height <= 0.5 * SIZE.y)
            .ok_or("its text does not fit a page")?;
        layout.take_foot(height, words, 1.0);
        if let Some(table) = self.board {
            let (corner, size) = layout.take_side(if table.is_wide() { 1.0 } else { 0.45 });
            layout.add(corner, size, table.draw(size).picture, 1.0);
        }
        if layout.space.x > 0.0 {
            self.add_diagram(&mut layout);
            self.add_canvas(&mut layout);
        }
        let asides = self.asides();
        let size = SIZE + asides.size.y * Vec2::Y;
        if size.y > 4.0 * SIZE.y {
            return Err("its note does not fit a page".into());
        } else if !self.asides.is_empty() {
            layout.add(SIZE.y * Vec2::Y, asides.size, asides.picture, 1.0);
        }
        deck.add(
            size,
            layout.parts.iter().map(|(corner, part)| (*corner, part)),
        )
    }

    fn asides(&self) -> Sheet {
        let (mut sheet, mut down) = (Sheet::default(), 0.0);
        for (heading, text) in &self.asides {
            down += MARGIN;
            sheet.paragraph(
                Ink::Accent,
                (Face::Bold, 15.0),
                Vec2::new(MARGIN, down),
                70.0,
                heading,
            );
            down += sheet.paragraph(
                Ink::Text,
                (Face::Regular, 15.0),
                Vec2::new(MARGIN + 70.0, down),
                SIZE.x - 2.0 * MARGIN - 70.0,
                text,
            );
        }
        Sheet {
            size: Vec2::new(
                SIZE.x,
                if down > 0.0 {
                    (down + MARGIN).ceil()
                } else {
                    0.0
                },
            ),
            ..sheet
        }
    }

    fn words(&self, size: f32) -> (Picture, f32) {
        let (mut lines, mut down) = (Picture::default(), 8.0);
        let heading = (Ink::Accent, (Face::Bold, 0.8 * size), self.heading.as_str());
        let question = (Ink::Accent, (Face::Bold, size), self.question.as_str());
        for (ink, font, text) in [
            heading,
            (Ink::Text, (Face::Regular, size), self.text),
            question,
        ] {
            for line in text
                .lines()
                .flat_map(|paragraph| wrap(paragraph, font, SIZE.x - 2.0 * MARGIN))
            {
                lines.text(
                    ink,
                    font,
                    Anchor::Start,
                    Vec2::new(MARGIN, -down - 0.65 * size),
                    line,
                );
                down += 1.3 * size;
            }
        }
        let mut picture = Picture::default();
        picture.add(
            Style::fill("ground", Ink::AccentWash),
            Form::Box(Vec2::ZERO, Vec2::new(SIZE.x, -SIZE.y), 0.0),
        );
        picture.place(lines, 1.0, Vec2::ZERO);
        (picture, (down + 10.0).ceil())
    }

    fn add_diagram(&self, layout: &mut Layout) {
        let Some(diagram) = self.diagram else { return };
        let run = self.main.run;
        let selection = self
            .lanes
            .iter()
            .filter_map(|&cell| run.view().network().shape.at(cell))
            .collect();
        let choices = &Choices {
            selection,
            medium: Medium::Slide,
            ..Choices::default()
        };
        let traffic = (diagram == Diagram::SPACE_TIME).then(|| run.record_traffic(1.0).finish());
        let facts = Facts {
            run,
            look: &self.main.look,
            choices,
            traffic: traffic.as_ref(),
        };
        if diagram == Diagram::ALGORITHM {
            let (corner, size) = layout.take_side(0.45);
            let sheet = facts.draw(
                diagram,
                Vec2::new(size.x / zoom_on_slide(&self.main.look), 100.0),
            );
            layout.add(
                corner,
                size,
                sheet.picture,
                (size / sheet.size).min_element(),
            );
        } else {
            let size = Vec2::new(layout.space.x, 0.48 * layout.space.y);
            let scale = (size / diagram.least_size).min_element().min(1.0);
            layout.take_foot(size.y, facts.draw(diagram, size / scale).picture, scale);
        }
    }

    fn add_canvas(&self, layout: &mut Layout) {
        let (subject, look) = (Subject::Run(self.main.run.execution()), &self.main.look);
        let entries = legend::entries(
            subject,
            self.main.fitted(layout.space).0,
            look,
            &Extras {
                is_spare: true,
                ..Extras::default()
            },
        );
        let legend = Page::of_legend(entries, layout.space.x, self.theme);
        layout.space.y -= legend.size().y;
        layout.parts.push((Vec2::new(0.0, layout.space.y), legend));
        let Some(left) = &self.left else {
            if let Some((picture, _)) = card::draw(subject, look) {
                let (corner, size) = layout.take_side(0.4);
                layout.add(corner, size, picture, size.x / card::SIZE.x);
            }
            return layout
                .parts
                .push((Vec2::ZERO, self.main.page(layout.space, self.theme)));
        };
        let size = Vec2::new(layout.space.x / 2.0, layout.space.y - HEADING);
        for (half, x) in [(left, 0.0), (&self.main, size.x)] {
            let mut heading = Picture::default();
            heading.text(
                Ink::Text,
                (Face::Bold, 16.0),
                Anchor::Middle,
                Vec2::new(size.x, -HEADING) / 2.0,
                &half.heading,
            );
            layout.add(Vec2::new(x, 0.0), Vec2::new(size.x, HEADING), heading, 1.0);
            layout
                .parts
                .push((Vec2::new(x, HEADING), half.page(size, self.theme)));
        }
    }
}

impl Scenery<'_> {
    /// With a warning if obstacles are left out.
    fn fitted(&self, size: Vec2) -> (Frame, Option<String>) {
        let scene = &self.run.setup().scene;
        let cells = scene
            .particles
            .iter()
            .map(|particle| particle.at)
            .chain(self.run.reach().into_iter().flatten());
        let (target, left_out) = match self.frame {
            Some(frame) => (frame, None),
            None => framing::around(&cells.collect::<Vec<_>>(), &scene.obstacles, 0.6),
        };
        let size = size.max(Vec2::ONE);
        let pixels = (size / target.size()).min_element().min(MAX_SCALE);
        let (middle, half) = (target.low.midpoint(target.high), size / pixels / 2.0);
        (
            Frame {
                low: middle - half,
                high: middle + half,
                pixels,
                ..target
            },
            left_out,
        )
    }

    fn page(&self, size: Vec2, theme: Theme) -> Page {
        let (frame, left_out) = self.fitted(size);
        let mut picture = Subject::Run(self.run.execution()).draw(frame, &self.look);
        halves::mark_twins(&mut picture, frame, &self.twins);
        let too_small = (frame.pixels < LEAST_SCALE)
            .then(|| "a scene is too large to be made out on its slide.".into());
        let cautions = left_out.into_iter().chain(too_small).collect();
        Page {
            transparent: true,
            cautions,
            ..Page::new(picture, frame, theme)
        }
    }
}
