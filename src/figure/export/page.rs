//! Laying a picture out with its title, caption and card.

use hexx::Vec2;

use super::{
    Layout,
    framing::{self, USUAL_SCALE},
};
use crate::{
    figure::{
        Anchor, Caption, Diagram, Face, Frame, Ink, Picture, Subject, Theme, card,
        diagram::{Choices, Facts},
        halves,
        legend::{self, Entry, Extras},
        lettering::{self, wrap},
        plot,
    },
    history::{Telling, Timeline},
    observe::Log,
    study::sweep::{Measure, Sweep},
};

pub(crate) struct Page {
    pub(super) picture: Picture,
    pub(super) frame: Frame,
    pub(super) theme: Theme,
    pub(super) title: String,
    pub(super) transparent: bool,
    /// How it falls short of what was asked for.
    pub(super) cautions: Vec<String>,
}

impl Page {
    /// With a ground, and no title.
    pub(super) fn new(picture: Picture, frame: Frame, theme: Theme) -> Self {
        Self {
            picture,
            frame,
            theme,
            title: String::new(),
            transparent: false,
            cautions: Vec::new(),
        }
    }

    /// The moment on show, on the canvas or in a diagram.
    pub(crate) fn of_run(run: &Timeline, layout: &Layout) -> Self {
        let subject = Subject::Run(run.execution());
        let Some((diagram, choices)) = &layout.diagram else {
            return Self::of_moment(subject, Some(run.log()), layout);
        };
        let space = diagram.page_size;
        let traffic = (*diagram == Diagram::SPACE_TIME).then(|| run.record_traffic(1.0).finish());
        let is_fast = layout
            .telling
            .as_ref()
            .map_or(layout.is_fast, Telling::is_fast);
        let choices = &Choices {
            is_fast,
            ..choices.clone()
        };
        let sheet = Facts {
            run,
            look: &layout.look(),
            choices,
            traffic: traffic.as_ref(),
        }
        .draw(*diagram, space);
        let (size, pixel) = (if layout.steady { space } else { sheet.size }, 1.0 / 80.0);
        let (low, high) = (
            Vec2::new(-14.0, -size.y - 14.0),
            Vec2::new(size.x + 14.0, 14.0),
        );
        let pixels = layout.scale.unwrap_or(USUAL_SCALE);
        let frame = Frame {
            low: low * pixel,
            high: high * pixel,
            pixels,
            ..Frame::around([], 0.0)
        };
        let mut picture = Picture::default();
        picture.place(sheet.picture, pixel, Vec2::ZERO);
        let title = subject.scene().name.clone();
        let mut page = Self {
            title,
            transparent: layout.transparent,
            ..Self::new(picture, frame, layout.theme)
        };
        if layout.words {
            page.add_caption(subject, Some(run.log()), layout, pixel);
        }
        page.with_width(layout.width)
    }

    pub(crate) fn of_plot(sweep: &Sweep, measure: Measure, theme: Theme) -> Self {
        let frame = Frame {
            low: Vec2::ZERO,
            high: plot::SIZE / 80.0,
            ..Frame::around([], 0.0)
        };
        let mut picture = Picture::default();
        picture.place(plot::draw(sweep, measure), 1.0 / 80.0, Vec2::ZERO);
        Self {
            title: format!("Cost of {}", sweep.plan.family.name()),
            ..Self::new(picture, frame, theme)
        }
    }

    /// Of a picture in pixels that hangs from its top left corner.
    pub(super) fn of_sheet(sheet: Picture, scale: f32, size: Vec2, theme: Theme) -> Self {
        let [low, high] = [-Vec2::Y, Vec2::X].map(|corner| corner * size / 80.0);
        let mut picture = Picture::default();
        picture.place(sheet, scale / 80.0, Vec2::ZERO);
        Self::new(
            picture,
            Frame {
                low,
                high,
                ..Frame::around([], 0.0)
            },
            theme,
        )
    }

    pub(super) fn of_legend(entries: Vec<Entry>, width: f32, theme: Theme) -> Self {
        let mut page = Self::of_sheet(Picture::default(), 1.0, width * Vec2::X, theme);
        page.add_legend(entries, 0.85 / 80.0);
        page
    }

    /// The scene alone.
    fn of_scene(subject: Subject, layout: &Layout) -> Self {
        let scene = subject.scene();
        let held = subject
            .shape()
            .particles()
            .flat_map(|particle| subject.place(particle).cells());
        // The first is the origin, which must be the same in all frames.
        let cells: Vec<_> = layout
            .reach
            .into_iter()
            .flatten()
            .chain(held)
            .chain(layout.look.strokes.cells())
            .collect();
        let (frame, left_out) = match layout.crop {
            Some(frame) => (
                Frame {
                    covered: 0.0,
                    ..frame
                },
                None,
            ),
            None => framing::around(&cells, &scene.obstacles, 0.8),
        };
        let (pixels, shrunk) = match layout.scale {
            Some(scale) => framing::limited_scale(frame.size(), scale),
            None => framing::usual_scale(frame.size(), layout.width),
        };
        let (frame, mut look) = (Frame { pixels, ..frame }, layout.look());
        look.mark(layout.selection.iter().copied(), &layout.chain, subject);
        let mut picture = subject.draw(frame, &look);
        halves::mark_twins(&mut picture, frame, &layout.twins);
        if layout.crop.is_some()
            && (layout.words || layout.legend || card::wanted(subject, &look).is_some())
        {
            frame.mask(&mut picture);
        }
        Self {
            title: scene.name.clone(),
            transparent: layout.transparent,
            cautions: left_out.into_iter().chain(shrunk).collect(),
            ..Self::new(picture, frame, layout.theme)
        }
    }

    pub(crate) fn of_moment(subject: Subject, log: Option<&Log>, layout: &Layout) -> Self {
        let (mut page, look) = (Self::of_scene(subject, layout), &layout.look());
        let frame = page.frame;
        // Words and the card keep their size in pixels, however small the cells have become.
        let pixel = layout.scale.unwrap_or(USUAL_SCALE).max(64.0) / 80.0 / frame.pixels;
        let drawn = card::draw(subject, look);
        let may_come = || {
            card::wanted(subject, look)
                .is_some_and(|card| subject.shape().count_edges(card.edges) > 0)
        };
        if drawn.is_some() || (layout.steady && may_come()) {
            let corner = Vec2::new(frame.high.x + 12.0 * pixel, frame.high.y - 12.0 * pixel);
            if let Some((picture, _)) = drawn {
                page.picture.place(picture, pixel, corner);
            }
            page.frame.high.x += (card::SIZE.x + 24.0) * pixel;
            page.frame.low.y = frame.low.y.min(corner.y - (card::SIZE.y + 12.0) * pixel);
        }
        if layout.words || layout.legend {
            let shortfall = (520.0 * pixel - page.frame.size().x).max(0.0) / 2.0;
            page.frame.low.x -= shortfall;
            page.frame.high.x += shortfall;
        }
        if layout.legend {
            let extras = Extras {
                everything: layout.steady,
                ..Extras::default()
            };
            page.add_legend(
                legend::entries(subject, frame, &layout.look, &extras),
                pixel,
            );
        }
        if layout.words {
            page.add_caption(subject, log, layout, pixel);
        }
        page.with_width(layout.width)
    }

    pub(super) fn with_width(mut self, width: Option<u32>) -> Self {
        if let Some(width) = width {
            let asked = 2.0 * width.div_ceil(2).max(1) as f32;
            let (pixels, limited) =
                framing::limited_scale(self.frame.size(), asked / self.frame.size().x);
            self.frame.pixels = pixels;
            self.cautions.extend(limited);
        }
        self
    }

    /// What it draws, and the part of the plane that it takes in.
    pub(crate) fn contents(&self) -> (&Picture, Frame) {
        (&self.picture, self.frame)
    }

    /// The width and the height that a PNG or a GIF of it has.
    pub(crate) fn pixels(&self) -> [u32; 2] {
        self.size().as_uvec2().to_array()
    }

    /// In pixels. Both sides are even, as video encoders need them.
    pub(super) fn size(&self) -> Vec2 {
        // The allowance keeps an error in rounding from taking a side past its limit.
        (self.frame.size() * self.frame.pixels / 2.0 - 0.005)
            .ceil()
            .max(Vec2::ONE)
            * 2.0
    }

    /// In rows below the picture.
    fn add_legend(&mut self, entries: Vec<Entry>, pixel: f32) {
        let (font, left) = (
            (Face::Regular, 14.0 * pixel),
            self.frame.low.x + 16.0 * pixel,
        );
        let mut x = f32::INFINITY;
        for Entry { sign, meaning } in entries {
            let width = 34.0 * pixel + lettering::width(&meaning, font);
            if x + width > self.frame.high.x - 16.0 * pixel {
                x = left;
                self.frame.low.y -= 26.0 * pixel;
            }
            let at = Vec2::new(x, self.frame.low.y + 9.0 * pixel);
            self.picture
                .place(sign, 46.0 * pixel, at + 13.0 * pixel * Vec2::X);
            self.picture.text(
                Ink::Text,
                font,
                Anchor::Start,
                at + 34.0 * pixel * Vec2::X,
                meaning,
            );
            x += width + 18.0 * pixel;
        }
        self.frame.low.y -= 12.0 * pixel;
    }

    pub(super) fn add_caption(
        &mut self,
        subject: Subject,
        log: Option<&Log>,
        layout: &Layout,
        pixel: f32,
    ) {
        let description = &subject.scene().description;
        let caption = match (subject, &layout.telling, log) {
            _ if let Some(text) = &layout.text => {
                return self.add_words(text, pixel, layout.steady);
            }
            (Subject::Run(execution), Some(telling), _) => Caption::told(execution, telling),
            (Subject::Run(execution), _, Some(log))
                if execution.step() > 0 || layout.steady || description.is_empty() =>
            {
                let cause = layout
                    .chain
                    .cause_at(execution.step())
                    .filter(|_| !layout.is_fast);
                let about = cause.and_then(|particle| Caption::about(execution, log, particle));
                about.unwrap_or_else(|| Caption::of(execution, log, layout.is_fast))
            }
            _ => return self.add_words(description, pixel, layout.steady),
        };
        self.add_words(
            &format!("{}. {}", caption.stage, caption.sentence),
            pixel,
            layout.steady,
        );
        if layout.telling.is_some() {
            self.frame.low.y -= 22.0 * pixel;
            let (y, size) = (self.frame.low.y + 22.0 * pixel, 14.0 * pixel);
            let start = Vec2::new(self.frame.low.x + 16.0 * pixel, y);
            self.picture.text(
                Ink::Accent,
                (Face::Bold, size),
                Anchor::Start,
                start,
                caption.procedure,
            );
            if let Some(speed_note) = caption.speed_note {
                let x = self.frame.high.x - 16.0 * pixel - Picture::half_pill(size, &speed_note).x;
                self.picture
                    .pill(Ink::Faint, size, Vec2::new(x, y), &speed_note);
            }
        }
    }

    fn add_words(&mut self, caption: &str, pixel: f32, steady: bool) {
        let (left, width) = (
            self.frame.low.x + 16.0 * pixel,
            self.frame.size().x / pixel - 32.0,
        );
        for line in wrap(&self.title, (Face::Bold, 20.0), width)
            .into_iter()
            .rev()
        {
            let at = Vec2::new(left, self.frame.high.y + 16.0 * pixel);
            self.picture.text(
                Ink::Text,
                (Face::Bold, 20.0 * pixel),
                Anchor::Start,
                at,
                line,
            );
            self.frame.high.y += 28.0 * pixel;
        }
        self.frame.high.y += 10.0 * pixel;
        let mut lines: Vec<_> = caption
            .lines()
            .flat_map(|line| wrap(line, (Face::Regular, 17.0), width))
            .collect();
        if steady {
            // Room for about 180 letters.
            let space = (1600.0 / width).ceil() as usize;
            if lines.len() > space {
                lines[space - 1] = wrap(&lines[space - 1], (Face::Regular, 17.0), width - 20.0)
                    .swap_remove(0)
                    + " …";
            }
            lines.resize(space, String::new());
        }
        for line in lines {
            self.frame.low.y -= 24.0 * pixel;
            let at = Vec2::new(left, self.frame.low.y + 6.0 * pixel);
            self.picture.text(
                Ink::Text,
                (Face::Regular, 17.0 * pixel),
                Anchor::Start,
                at,
                line,
            );
        }
        self.frame.low.y -= 16.0 * pixel;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        figure::export::{Format, framing::MAX_SIDE},
        scene::gallery,
    };

    #[test]
    fn a_page_has_the_width_that_is_asked_for_or_a_warning() {
        let scene = gallery::find("figure-1").unwrap();
        let shape = scene.shape();
        let parts = shape.grey_components();
        let page = |width| {
            Page::of_moment(
                Subject::Draft(&scene, &shape, Some(&parts)),
                None,
                &Layout {
                    width,
                    ..Layout::default()
                },
            )
        };
        let usual = page(None).size();
        for width in (1..6000).step_by(97) {
            let page = page(Some(width));
            assert_eq!(
                (page.pixels()[0], page.warning(Format::Png)),
                (width.next_multiple_of(2), None)
            );
            assert!(
                (page.size().y - usual.y * page.size().x / usual.x).abs()
                    < 2.0 + page.size().x / 300.0
            );
        }
        let drawn = page(Some(300)).rasterise().unwrap();
        assert_eq!([drawn.width(), drawn.height()], page(Some(300)).pixels());
        let huge = page(Some(u32::MAX));
        assert!(
            huge.pixels()[0] <= MAX_SIDE
                && huge
                    .warning(Format::Png)
                    .unwrap()
                    .contains("the limit is 12,000")
        );
    }
}
