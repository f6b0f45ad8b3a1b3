//! Finding a place for a tag where it covers little.

use hexx::Vec2;

use super::{Frame, RADIUS, Subject};

pub(super) struct TagPlacer {
    frame: Frame,
    particles: Vec<Vec2>,
    /// Small signs, which it is half as bad to cover as a particle.
    badges: Vec<Vec2>,
    /// What must stay in sight: the middle and half the size of each.
    pub(super) taken: Vec<(Vec2, Vec2)>,
}

impl TagPlacer {
    pub(super) fn among(subject: Subject, frame: Frame, badges: Vec<Vec2>) -> Self {
        let particles = subject
            .visible(frame)
            .into_iter()
            .map(|(_, at)| at)
            .collect();
        Self {
            frame,
            particles,
            badges,
            taken: Vec::new(),
        }
    }

    /// The best place round a mark, at one of some distances from it. Sizes are halves.
    pub(super) fn place(&mut self, at: Vec2, mark: Vec2, tag: Vec2, gaps: &[f32]) -> Vec2 {
        let round = |(rank, gap): (usize, &f32)| {
            let (beyond, flush) = (mark + tag + *gap, (tag.x - 0.5 * mark.y).max(0.0));
            let above_or_below = [0.0, -flush, flush]
                .into_iter()
                .flat_map(move |x| [Vec2::new(x, beyond.y), Vec2::new(x, -beyond.y)]);
            above_or_below
                .chain([beyond.x * Vec2::X, -beyond.x * Vec2::X])
                .map(move |shift| (rank, at + shift))
        };
        let harm = |&(rank, position): &(usize, Vec2)| {
            let touches =
                |other: Vec2, half: Vec2| (position - other).abs().cmplt(tag + half).all();
            let is_cut = (position - tag).cmplt(self.frame.low).any()
                || (position + tag).cmpgt(self.frame.high).any();
            let is_covered = position.x + tag.x > self.frame.high.x - self.frame.covered;
            let taken = self
                .taken
                .iter()
                .filter(|&&(other, half)| touches(other, half))
                .count();
            let near = self
                .particles
                .iter()
                .filter(|&&at| touches(at, Vec2::splat(0.6)))
                .count();
            // In tenths, since to graze a sign does less harm than to hide it.
            let hidden = |signs: &[Vec2], half: f32| -> u32 {
                let share = |at: Vec2| {
                    ((tag + half - (position - at).abs()) / (2.0 * half))
                        .clamp(Vec2::ZERO, Vec2::ONE)
                };
                signs
                    .iter()
                    .map(|&at| (10.0 * share(at).element_product()).ceil() as u32)
                    .sum()
            };
            (
                is_cut,
                is_covered,
                taken,
                2 * hidden(&self.particles, RADIUS) + hidden(&self.badges, 0.1),
                rank,
                near,
            )
        };
        let position = gaps
            .iter()
            .enumerate()
            .flat_map(round)
            .min_by_key(harm)
            .map_or(at, |(_, position)| position);
        self.taken.push((position, tag));
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Cell;

    #[test]
    fn a_tag_hides_as_little_as_it_can_and_keeps_from_under_the_cards() {
        let position = |(covered, apart): (f32, f32)| {
            let frame = Frame {
                covered,
                ..Frame::around([Cell::ORIGIN], 3.0)
            };
            let (particles, badges) = (
                vec![apart * Vec2::Y, -apart * Vec2::Y],
                vec![Vec2::X, -Vec2::X],
            );
            let mut tags = TagPlacer {
                frame,
                particles,
                badges,
                taken: Vec::new(),
            };
            tags.place(
                Vec2::ZERO,
                Vec2::splat(0.25),
                Vec2::new(0.75, 0.125),
                &[0.0],
            )
        };
        // On a badge and not on a particle, unless it would only graze that.
        assert_eq!(
            [(0.0, 0.375), (2.0, 0.375), (0.0, 0.68)].map(position),
            [Vec2::X, -Vec2::X, 0.375 * Vec2::Y]
        );
    }
}
