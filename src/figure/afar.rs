//! A scene from afar, as pixels. Detail gives way in order: grey edges and dots go first, and the
//! blue edges and the leaders never do.

use hexx::Vec2;

use super::{
    Frame, Ink, Item, Layer, Look, Name, Overlay, Picture, RADIUS, Subject, Theme, edges::EASTWARD,
    messages, movement::GROUND, tints::Tints,
};
use crate::{
    grid::{Direction, EdgeColour, ParticleId, Place},
    protocol::Role,
};

/// Below this many points between neighbours, a scene is always seen from afar.
const ALWAYS: f32 = 8.0;
/// So it is with more particles in sight than this, unless messages would have room.
const CROWD: usize = 1500;
/// Below this many pixels between neighbours, grey edges and dots would be a blur.
const FINE: f32 = 5.0;
/// Leaders get a star of a readable size, unless there are more than this.
const MAX_STARS: usize = 64;
/// Places within a pixel, along each axis.
const PHASES: usize = 3;

pub(crate) fn is_far(subject: Subject, frame: Frame) -> bool {
    let shape = subject.shape();
    let mut in_sight = shape
        .particles()
        .filter(|&particle| frame.shows(subject.place(particle).head));
    frame.pixels < ALWAYS || (frame.pixels < messages::FROM_PIXELS && in_sight.nth(CROWD).is_some())
}

pub(crate) struct Bitmap {
    /// Its top left corner in the frame.
    pub(crate) corner: Vec2,
    /// Pixels to the distance between neighbours.
    pub(crate) density: f32,
    pub(crate) width: usize,
    /// Row by row from the top, as red, green, blue and alpha.
    pub(crate) pixels: Vec<[u8; 4]>,
}

/// How much of each pixel a shape covers, for each place that its origin may have within a pixel.
struct Stamp([Vec<(isize, u16)>; PHASES * PHASES]);

impl Bitmap {
    fn place(&self, at: Vec2) -> Vec2 {
        (at - self.corner) * Vec2::new(self.density, -self.density)
    }

    /// A line with round ends from the origin, at least `least` pixels wide.
    fn stamp(&self, to: Vec2, width: f32, least: f32) -> Stamp {
        let (to, radius) = (
            to * Vec2::new(self.density, -self.density),
            (width * self.density).max(least) / 2.0,
        );
        let reach = (to.abs().max_element() + radius) as i16 + 2;
        Stamp(std::array::from_fn(|phase| {
            let origin =
                (Vec2::new((phase % PHASES) as f32, (phase / PHASES) as f32) + 0.5) / PHASES as f32;
            let square = (-reach..=reach)
                .flat_map(|down| (-reach..=reach).map(move |across| (across, down)));
            let covered = square.map(|(across, down)| {
                let point = Vec2::new(across.into(), down.into()) + 0.5 - origin;
                let nearest = to * (point.dot(to) / to.length_squared().max(1e-6)).clamp(0.0, 1.0);
                let coverage = (radius + 0.5 - point.distance(nearest)).clamp(0.0, 1.0)
                    * (2.0 * radius).min(1.0);
                (
                    isize::from(down) * self.width as isize + isize::from(across),
                    (256.0 * coverage) as u16,
                )
            });
            covered.filter(|&(_, coverage)| coverage > 0).collect()
        }))
    }

    fn print(&mut self, stamp: &Stamp, at: Vec2, colour: [u8; 4]) {
        let fine = (self.place(at) * PHASES as f32).as_uvec2();
        let (across, down) = (fine.x as usize, fine.y as usize);
        let origin = down / PHASES * self.width + across / PHASES;
        for &(offset, coverage) in &stamp.0[down % PHASES * PHASES + across % PHASES] {
            if let Some(pixel) = self.pixels.get_mut(origin.wrapping_add_signed(offset)) {
                *pixel =
                    std::array::from_fn(|channel| mix(pixel[channel], colour[channel], coverage));
            }
        }
    }
}

/// `share` is out of 256.
fn mix(old: u8, new: u8, share: u16) -> u8 {
    ((u16::from(old) * (256 - share) + u16::from(new) * share) >> 8) as u8
}

/// The bitmap, if anything is in sight, and the leaders' stars to lay over it.
pub(crate) fn draw(
    subject: Subject,
    frame: Frame,
    look: &Look,
    theme: Theme,
    density: f32,
) -> Option<(Bitmap, Vec<Item>)> {
    let rgba = |ink: Ink| (ink.rgb(theme) << 8 | 0xFF).to_be_bytes();
    let (visible, view) = (subject.visible(frame), subject.view());
    let obstacles = subject
        .scene()
        .obstacles
        .iter()
        .filter(|&&cell| frame.shows(cell));
    let obstacles: Vec<_> = obstacles
        .map(|cell| cell.offset_from(frame.origin))
        .collect();
    let places = || {
        visible
            .iter()
            .map(|&(_, at)| at)
            .chain(obstacles.iter().copied())
    };
    // Wide enough that no stamp reaches the rim, where it would wrap round.
    let margin = 1.2 + 6.0 / density;
    let (low, high) = (
        places().reduce(Vec2::min)? - margin,
        places().reduce(Vec2::max)? + margin,
    );
    let size = ((high - low) * density).ceil();
    let pixels = vec![rgba(Ink::Paper); size.x as usize * size.y as usize];
    let mut bitmap = Bitmap {
        corner: Vec2::new(low.x, high.y),
        density,
        width: size.x as usize,
        pixels,
    };

    let (ground, dot) = (
        bitmap.stamp(Vec2::ZERO, 1.16, 2.0),
        bitmap.stamp(Vec2::ZERO, 2.0 * RADIUS, 1.5),
    );
    for &at in &obstacles {
        bitmap.print(&ground, at, rgba(Ink::Obstacle));
    }
    for cell in view
        .filter(|_| look.overlays.has(Overlay::COMPONENTS))
        .into_iter()
        .flat_map(|view| view.ground())
    {
        let at = cell.offset_from(frame.origin);
        if at.cmpge(low + margin).all() && at.cmple(high - margin).all() {
            bitmap.print(&ground, at, rgba(GROUND));
        }
    }
    let is_fine = density >= FINE;
    let role = |particle| view.map_or(Role::Undecided, |view| view.role(particle));
    let tints = look
        .overlays
        .has(Overlay::COMPONENTS)
        .then(|| Tints::new(subject));
    for &(particle, at) in &visible {
        let plain = if role(particle) == Role::Retired {
            Ink::Success
        } else {
            Ink::Well
        };
        let tint = rgba(
            tints
                .as_ref()
                .and_then(|tints| tints.of(particle))
                .unwrap_or(plain),
        );
        // With no dots, the ground itself must stand out from the paper.
        let shade = if is_fine || role(particle) == Role::Withdrawn {
            0
        } else {
            50
        };
        bitmap.print(
            &ground,
            at,
            std::array::from_fn(|channel| mix(tint[channel], rgba(Ink::Particle)[channel], shade)),
        );
    }
    let edges = |bitmap: &mut Bitmap, colour, least| {
        let (style, least) = (
            subject.edge_style(look, colour),
            if look.is_plain { 0.6 } else { least },
        );
        for way in if colour == EdgeColour::Grey {
            &EASTWARD[..]
        } else {
            &EASTWARD[1..2]
        } {
            let stamp = bitmap.stamp(way.vector(), style.width, least);
            for &(_, at) in visible
                .iter()
                .filter(|&&(particle, _)| subject.edge_colour(particle, *way) == Some(colour))
            {
                bitmap.print(&stamp, at, rgba(style.ink));
            }
        }
    };
    if is_fine {
        edges(&mut bitmap, EdgeColour::Grey, 0.6);
    }
    for way in Direction::ALL.into_iter().filter(|_| subject.moves()) {
        let neck = bitmap.stamp(way.vector(), 1.4 * RADIUS, 1.0);
        let points_there = |place: Place| place.tail == Some(place.head.neighbour(way));
        for &(_, at) in visible
            .iter()
            .filter(|&&(particle, _)| points_there(subject.place(particle)))
        {
            bitmap.print(&neck, at, rgba(Ink::Particle));
        }
    }
    let shows_work =
        look.overlays.has(Overlay::MESSAGES) && view.is_some_and(|view| view.counters().steps > 0);
    let has_work = |particle| shows_work && view.is_some_and(|view| view.wait(particle).is_some());
    for &(particle, at) in &visible {
        match role(particle) {
            _ if has_work(particle) => bitmap.print(&dot, at, rgba(Ink::message('L'))),
            Role::Withdrawn if is_fine => bitmap.print(&dot, at, rgba(Ink::Border)),
            _ if is_fine => bitmap.print(&dot, at, rgba(Ink::Particle)),
            _ => {}
        }
    }
    if is_fine || !look.is_plain {
        edges(
            &mut bitmap,
            EdgeColour::LightBlue,
            if is_fine { 2.5 } else { 1.5 },
        );
        edges(
            &mut bitmap,
            EdgeColour::DarkBlue,
            if is_fine { 4.0 } else { 2.5 },
        );
    }

    let leaders: Vec<_> = visible
        .into_iter()
        .filter(|&(particle, _)| role(particle) == Role::Leader)
        .collect();
    let gold = bitmap.stamp(Vec2::ZERO, 3.0 * RADIUS, 3.5);
    for &(_, at) in &leaders {
        bitmap.print(&gold, at, rgba(Ink::Leader));
    }
    let stars = leaders
        .iter()
        .filter(|_| leaders.len() <= MAX_STARS)
        .map(|&leader| star(subject, frame, leader));
    Some((
        bitmap,
        stars
            .chain(super::spotlight::items(subject, frame, look, &[]))
            .collect(),
    ))
}

fn star(subject: Subject, frame: Frame, (leader, at): (ParticleId, Vec2)) -> Item {
    let (mut small, mut picture) = (Picture::default(), Picture::default());
    subject.body(&mut small, leader, Vec2::ZERO);
    picture.place(small, (36.0 / frame.pixels).max(1.0), Vec2::ZERO);
    Item {
        name: Name {
            layer: Layer::Particle,
            cell: subject.shape().cell(leader),
            number: 0,
        },
        at,
        picture,
        journey: None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Seed,
        observe::{Execution, Setup},
        scene::{Family, gallery},
    };

    #[test]
    fn every_dark_blue_edge_keeps_its_colour_and_light_blue_shows() {
        let scene = Family::Porous.generate(12_000, Seed(0)).unwrap();
        let shape = scene.shape();
        let parts = shape.grey_components();
        for pixels in [7.0, 3.0, 1.5] {
            let frame = Frame {
                pixels,
                ..Frame::around(scene.particles.iter().map(|particle| particle.at), 1.0)
            };
            let subject = Subject::Draft(&scene, &shape, Some(&parts));
            assert!(is_far(subject, frame));
            let (bitmap, _) = draw(subject, frame, &Look::default(), Theme::Light, pixels).unwrap();
            for edge in shape.edges().filter(|edge| edge.colour != EdgeColour::Grey) {
                let place = bitmap
                    .place(shape.cell(edge.ends[0]).offset_from(frame.origin) + 0.5 * Vec2::X);
                let [red, green, blue, _] =
                    bitmap.pixels[place.y as usize * bitmap.width + place.x as usize];
                assert!(
                    blue > 180 && red < 140,
                    "{edge:?} is {red}, {green}, {blue} at {pixels}"
                );
                assert!(edge.colour == EdgeColour::LightBlue || green < 60);
            }
        }
    }

    #[test]
    fn a_leader_keeps_its_star() {
        let scene = gallery::find("figure-1").unwrap();
        let frame = Frame {
            pixels: 2.0,
            ..Frame::around(scene.particles.iter().map(|particle| particle.at), 1.0)
        };
        let mut run = Execution::new(Setup {
            scene,
            ..Setup::default()
        })
        .unwrap();
        run.run_until(u64::MAX);
        let (_, stars) = draw(
            Subject::Run(&run),
            frame,
            &Look::default(),
            Theme::Dark,
            2.0,
        )
        .unwrap();
        assert_eq!(
            stars.iter().map(|star| star.name.cell).collect::<Vec<_>>(),
            run.leaders()
        );
    }
}
