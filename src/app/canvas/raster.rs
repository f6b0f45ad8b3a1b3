//! A scene from afar: one texture in place of thousands of shapes.

use egui::{Color32, ColorImage, Rect, TextureHandle, TextureOptions, Ui, pos2};
use hexx::Vec2;

use bevy::prelude::{App, IntoScheduleConfigs, Local, Res};

use super::{Marker, Stage, viewport::Viewport};
use crate::{
    app::{
        document::{Beside, Document},
        frame::{EachFrame, Part},
        session::{Looking, Shown},
        ui::{
            Screen,
            theme::{colour, theme_of},
        },
    },
    figure::{self, Frame, Ink, Look, Overlay, Picture, ROW_HEIGHT, Subject, Theme},
    grid::{Direction, EdgeColour},
    protocol::Role,
};

/// Beyond this many particles in sight, or below this many points apart, shapes give way to texels.
const MAX_SHAPES: usize = 1500;
const MIN_SCALE: f32 = 8.0;
/// Leaders keep a readable size, unless there are more than this.
const MAX_STARS: usize = 64;

/// The editor's changes, and the moment of the run.
type Content = (crate::app::document::Serial, u64, Option<(u64, u64)>);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, show.after(Part::Canvas).before(Part::Marks));
}

fn through(ui: &Ui, viewport: &Viewport, picture: Picture) {
    let mut marker = Marker::new(viewport, 1.0);
    marker.picture = picture;
    marker.paint(ui);
}

fn show(
    screen: Res<Screen>,
    stage: Res<Stage>,
    shown: Shown,
    beside: Res<Beside>,
    looking: Looking,
    mut rasters: Local<[Raster; 2]>,
) {
    let (Some(ui), look) = (&screen.canvas, looking.look()) else { return };
    let content = |document: &Document, subject: Subject| {
        let moment = subject.view().map(|view| (view.counters().steps, view.counters().messages));
        (document.timeline_serial(), document.editor().changes(), moment)
    };
    ui.painter().rect_filled(ui.max_rect(), 0.0, colour(Ink::Paper, theme_of(ui)));
    rasters[0].draw(ui, shown.subject(), &stage.main, &look, content(&shown.document, shown.subject()));
    if let (Some(left), Some(run), true) = (&beside.document, beside.run(), stage.is_split()) {
        let (subject, look) = (Subject::Run(run.execution()), look.for_other_run());
        rasters[1].draw(ui, subject, &stage.beside, &look, content(left, subject));
    }
}

#[derive(Default)]
pub(super) struct Raster {
    made_for: Option<(Content, Frame, Theme, Look)>,
    /// The texture and its two corners in the plane; `None` if shapes will do.
    image: Option<(TextureHandle, Vec2, Vec2)>,
    stars: Picture,
}

impl Raster {
    pub(super) fn draw(&mut self, ui: &Ui, subject: Subject, camera: &Viewport, look: &Look, content: Content) {
        let (frame, theme) = (camera.frame(), theme_of(ui));
        let key = Some((content, frame, theme, look.clone()));
        if self.made_for != key {
            self.made_for = key;
            self.make(ui.ctx(), subject, frame, theme, look);
        }
        let Some((texture, low, high)) = &self.image else {
            return through(ui, camera, subject.draw(frame, look));
        };
        let rect = Rect::from_two_pos(camera.screen_from_world(*low), camera.screen_from_world(*high));
        ui.painter_at(camera.rect).image(
            texture.id(),
            rect,
            Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
            Color32::WHITE,
        );
        through(ui, camera, self.stars.clone());
    }

    fn make(&mut self, context: &egui::Context, subject: Subject, frame: Frame, theme: Theme, look: &Look) {
        let (visible, old) = (subject.visible(frame), self.image.take());
        if visible.len() <= MAX_SHAPES && frame.pixels >= MIN_SCALE {
            return;
        }
        let obstacles = subject.scene().obstacles.iter().filter(|&&cell| frame.shows(cell));
        let obstacles: Vec<_> = obstacles.map(|cell| cell.offset_from(frame.origin)).collect();
        let places = || visible.iter().map(|&(_, at)| at).chain(obstacles.iter().copied());
        let (Some(low), Some(high)) = (places().reduce(Vec2::min), places().reduce(Vec2::max)) else { return };
        // A particle is two texels wide and one high, unless texels would be smaller than points.
        let texel = Vec2::new(0.5, ROW_HEIGHT) * (2.0 / frame.pixels).ceil();
        let size = ((high - low) / texel).round() + Vec2::new(2.0, 1.0);
        let (width, height) = (size.x as usize, size.y as usize);
        let mut image = ColorImage::filled([width, height], Color32::TRANSPARENT);
        let mut set = |at: Vec2, colour: Color32| {
            let place = ((at - low) / texel).round();
            let first = (height - 1 - (place.y as usize).min(height - 1)) * width + (place.x as usize).min(width - 2);
            image.pixels[first..first + 2].fill(colour);
        };
        let ink = |ink| colour(ink, theme);
        obstacles.iter().for_each(|&at| set(at, ink(Ink::Obstacle)));
        let (view, mut leaders, mut marked) = (subject.view(), Vec::new(), Vec::new());
        let shows_mail = look.overlays.has(Overlay::Messages) && view.is_some_and(|view| view.counters().steps > 0);
        for &(particle, at) in &visible {
            let role = view.map_or(Role::Undecided, |view| view.role(particle));
            let tint = subject
                .component(particle)
                .filter(|_| look.overlays.has(Overlay::Components))
                .map_or(Ink::Grey, Ink::tint);
            set(
                at,
                if role == Role::Withdrawn {
                    ink(Ink::Border)
                } else {
                    ink(tint).lerp_to_gamma(ink(Ink::Particle), 0.35)
                },
            );
            if role == Role::Leader {
                leaders.push(at);
                marked.push((at, Ink::Leader));
            } else if shows_mail && view.is_some_and(|view| view.wait(particle).is_some()) {
                marked.push((at, Ink::message('L')));
            } else if subject.has_common_direction()
                && subject.shape().colour(particle, Direction::East) == Some(EdgeColour::DarkBlue)
            {
                marked.push((at + 0.5 * Vec2::X, Ink::DarkBlue));
            }
        }
        marked.into_iter().for_each(|(at, mark)| set(at, ink(mark)));
        self.stars = Picture::default();
        for &at in leaders.iter().filter(|_| leaders.len() <= MAX_STARS) {
            let mut star = Picture::default();
            figure::body(&mut star, Vec2::ZERO, Role::Leader);
            self.stars.place(star, (32.0 / frame.pixels).max(1.0), at);
        }
        let texture = match old {
            Some((mut texture, ..)) => {
                texture.set(image, TextureOptions::NEAREST);
                texture
            }
            None => context.load_texture("scene", image, TextureOptions::NEAREST),
        };
        let corner = low - Vec2::new(1.0, 0.5) * texel;
        self.image = Some((texture, corner, corner + size * texel));
    }
}
