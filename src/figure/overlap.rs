//! Keeping marks off each other.
//!
//! Every number, letter and queue has a position of its own, but twelve overlays do not fit between
//! three particles. A mark whose position is taken by one of a lower layer moves a little, and if
//! that is not enough it shrinks.

use std::{collections::HashMap, f32::consts::TAU, sync::LazyLock};

use hexx::Vec2;

use super::{Form, Ink, Item, Layer, Mark, RADIUS, Symbol};

/// The sizes and shifts that a mark may take, the least harmful first. A message's are along its
/// edge and across it.
static CHOICES: LazyLock<Vec<(f32, Vec2)>> = LazyLock::new(|| {
    let round = |distance: f32| {
        (0..12_u8).map(move |hour| distance * Vec2::from_angle(f32::from(hour) * TAU / 12.0))
    };
    let shifts = || {
        [Vec2::ZERO]
            .into_iter()
            .chain([0.035, 0.07, 0.11, 0.16, 0.22].into_iter().flat_map(round))
    };
    let scales = [1.0, 0.85, 0.7, 0.55, 0.35].into_iter();
    let mut choices: Vec<_> = scales
        .flat_map(|scale| shifts().map(move |shift| (scale, shift)))
        .collect();
    choices.sort_by_key(|(scale, shift)| {
        (1000.0 * (shift.length() + 0.5 * (1.0 - scale))).round() as u32
    });
    choices
});

/// A box with rounded corners.
#[derive(Clone, Copy, Debug)]
struct Footprint {
    at: Vec2,
    half: Vec2,
    radius: f32,
}

impl Footprint {
    fn placed(self, scale: f32, shift: Vec2) -> Self {
        Self {
            at: scale * self.at + shift,
            half: scale * self.half,
            radius: scale * self.radius,
        }
    }

    fn overlaps(self, other: Self) -> bool {
        let gap = (self.at - other.at).abs() - self.half - other.half;
        gap.max_element() < 0.0 || gap.max(Vec2::ZERO).length() < self.radius + other.radius
    }

    /// The squares of side 1 that it may reach into.
    fn squares(self) -> impl Iterator<Item = (i32, i32)> {
        let [low, high] = [-1.0, 1.0].map(|side| {
            (self.at + side * (self.half + self.radius))
                .floor()
                .as_ivec2()
        });
        (low.x..=high.x).flat_map(move |x| (low.y..=high.y).map(move |y| (x, y)))
    }
}

/// What an item covers, round its origin. Lines and halos may be covered.
fn footprints(item: &Item) -> Vec<Footprint> {
    let disc = |at, radius| Footprint {
        at,
        half: Vec2::ZERO,
        radius,
    };
    if item.name.layer == Layer::Particle {
        return vec![disc(Vec2::ZERO, RADIUS)];
    }
    let mut footprints = Vec::new();
    for Mark { style, form } in &item.picture.0 {
        match *form {
            Form::Symbol { .. } if style.ink == Ink::Paper => {}
            Form::Segment(..)
            | Form::Path(_)
            | Form::Symbol {
                symbol: Symbol::Star,
                ..
            } => {}
            Form::Disc(at, radius) => footprints.push(disc(at, radius)),
            Form::Box(low, high, _) => {
                footprints.push(Footprint {
                    at: low.midpoint(high),
                    half: (high - low).abs() / 2.0,
                    radius: 0.0,
                });
            }
            Form::Symbol { at, heading, .. } => {
                let discs = [
                    (-0.2, 0.0, 0.6),
                    (0.65, 0.0, 0.3),
                    (-0.6, 0.6, 0.27),
                    (-0.6, -0.6, 0.27),
                ];
                let place = |(x, y, radius): (_, _, f32)| {
                    disc(
                        at + heading.rotate(Vec2::new(x, y)),
                        radius * heading.length(),
                    )
                };
                footprints.extend(discs.map(place));
            }
            // The letters on a disc or a box lie within it.
            Form::Text { .. }
                if matches!(style.ink, Ink::OnMessage | Ink::OnLeader | Ink::Paper) => {}
            Form::Text {
                ref text, at, size, ..
            } => {
                let half = size * Vec2::new(0.31 * text.chars().count() as f32, 0.42);
                footprints.push(Footprint {
                    at,
                    half,
                    radius: 0.0,
                });
            }
        }
    }
    footprints
}

#[derive(Default)]
struct Floor(HashMap<(i32, i32), Vec<Footprint>>);

impl Floor {
    fn is_free(&self, footprint: Footprint) -> bool {
        let mut near = footprint
            .squares()
            .filter_map(|square| self.0.get(&square))
            .flatten();
        !near.any(|taken| taken.overlaps(footprint))
    }

    fn take(&mut self, footprint: Footprint) {
        for square in footprint.squares() {
            self.0.entry(square).or_default().push(footprint);
        }
    }

    /// Gives an item a free position, and says whether there was one.
    fn place(&mut self, item: &mut Item) -> bool {
        let footprints = footprints(item);
        let fits = |&(scale, shift): &(f32, Vec2)| {
            footprints
                .iter()
                .all(|footprint| self.is_free(footprint.placed(scale, item.at + shift)))
        };
        let axis = item
            .journey
            .map_or(Vec2::X, |[sender, receiver]| sender - receiver);
        // A message keeps to its own side of its edge.
        let is_allowed = |(_, shift): &&(f32, Vec2)| item.journey.is_none() || shift.y > -0.1;
        let mut choices = CHOICES
            .iter()
            .filter(is_allowed)
            .map(|&(scale, shift)| (scale, axis.rotate(shift)));
        let position = if item.name.layer < Layer::Port {
            choices.next()
        } else {
            choices.find(fits)
        };
        let Some((scale, shift)) = position else {
            return false;
        };
        item.at += shift;
        item.journey = item.journey.map(|ends| ends.map(|end| end - shift));
        if scale < 1.0 {
            let whole = std::mem::take(&mut item.picture);
            item.picture.place(whole, scale, Vec2::ZERO);
        }
        for footprint in footprints {
            self.take(footprint.placed(scale, item.at));
        }
        true
    }
}

/// Whether others must keep off it. Of a boundary, that is its arrowhead.
fn is_solid(item: &Item) -> bool {
    matches!(item.name.layer, Layer::Boundary | Layer::Arrow) || item.name.layer >= Layer::Particle
}

/// Places items that are in the order of their layers. One with no room at any size is left out.
pub(super) fn arrange(items: &mut Vec<Item>) {
    if items
        .last()
        .is_some_and(|item| item.name.layer >= Layer::Port)
    {
        let mut floor = Floor::default();
        items.retain_mut(|item| !is_solid(item) || floor.place(item));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        engine::{Schedule, SchedulerKind},
        figure::{Frame, Look, Overlay, Subject},
        observe::{Execution, Setup},
        scene::gallery,
    };

    /// The items of many moments, with the number of messages that should be drawn in each.
    fn all_but_sees() -> Vec<Overlay> {
        Overlay::all()
            .iter()
            .copied()
            .filter(|&one| one != Overlay::SEES)
            .collect()
    }

    fn moments(overlays: &[Overlay], weight: f32) -> Vec<(Vec<Item>, usize)> {
        let look = Look {
            overlays: overlays.to_vec().into(),
            weight,
            ..Look::default()
        };
        let mut moments = Vec::new();
        for scheduler in [SchedulerKind::Synchronous, SchedulerKind::Random] {
            let (scene, schedule) = (
                gallery::find("figure-1").unwrap(),
                Schedule {
                    scheduler,
                    ..Schedule::default()
                },
            );
            let frame = Frame::around(scene.particles.iter().map(|particle| particle.at), 1.0);
            let mut run = Execution::new(Setup {
                scene,
                schedule,
                ..Setup::default()
            })
            .unwrap();
            while !run.is_silent() {
                run.run_until(run.step() + 1 + run.step() / 8);
                let inboxes = run
                    .view()
                    .network()
                    .shape
                    .particles()
                    .map(|particle| run.view().inbox(particle));
                let drawn = inboxes.map(|inbox| {
                    inbox
                        .chunk_by(|a, b| a.port == b.port)
                        .map(|queue| queue.len().min(3))
                        .sum::<usize>()
                });
                moments.push((Subject::Run(&run).items(frame, &look), drawn.sum()));
            }
        }
        moments
    }

    #[test]
    fn no_mark_covers_another_and_no_message_is_left_out() {
        let all = &all_but_sees();
        for (overlays, weight) in [(&all[..4], 1.0), (&all[..4], 1.3), (all, 1.0)] {
            for (items, messages) in moments(overlays, weight) {
                let solid = items.iter().filter(|item| is_solid(item));
                let mut earlier: Vec<(Footprint, &Item)> = Vec::new();
                for item in solid {
                    let own: Vec<_> = footprints(item)
                        .iter()
                        .map(|one| one.placed(0.999, item.at))
                        .collect();
                    let covered = earlier
                        .iter()
                        .find(|(other, _)| own.iter().any(|one| one.overlaps(*other)));
                    // The arrowheads of two boundaries may meet between two particles.
                    let covered = covered.filter(|_| item.name.layer != Layer::Boundary);
                    assert_eq!(
                        covered.map(|(_, other)| other.name),
                        None,
                        "under {:?}",
                        item.name
                    );
                    earlier.extend(own.into_iter().map(|one| (one, item)));
                }
                assert_eq!(
                    items
                        .iter()
                        .filter(|item| item.name.layer == Layer::Message)
                        .count(),
                    messages,
                    "{} overlays",
                    overlays.len()
                );
            }
        }
    }

    #[test]
    fn a_ports_number_never_moves() {
        let places = |items: &[Item]| -> Vec<_> {
            items
                .iter()
                .filter(|item| item.name.layer == Layer::Port)
                .map(|item| item.at)
                .collect()
        };
        let moments = moments(&all_but_sees(), 1.0);
        assert_eq!(places(&moments[0].0).len(), 6 * 25);
        assert!(
            moments
                .iter()
                .all(|(items, _)| places(items) == places(&moments[0].0))
        );
    }
}
