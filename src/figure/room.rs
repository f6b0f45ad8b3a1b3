//! Finding a place for a tag where it covers little.

use hexx::Vec2;

use super::{Frame, RADIUS, Subject};

pub(super) struct Room {
    frame: Frame,
    particles: Vec<Vec2>,
    /// What must stay in sight: the middle and half the size of each.
    pub(super) taken: Vec<(Vec2, Vec2)>,
}

impl Room {
    pub(super) fn among(subject: Subject, frame: Frame, taken: Vec<(Vec2, Vec2)>) -> Self {
        Self { frame, particles: subject.visible(frame).into_iter().map(|(_, at)| at).collect(), taken }
    }

    /// The best place round a mark, at one of some distances from it. Sizes are halves.
    pub(super) fn seat(&mut self, at: Vec2, mark: Vec2, tag: Vec2, gaps: &[f32]) -> Vec2 {
        let round = |(rank, gap): (usize, &f32)| {
            let (beyond, flush) = (mark + tag + *gap, (tag.x - 0.5 * mark.y).max(0.0));
            let above_or_below =
                [0.0, -flush, flush].into_iter().flat_map(move |x| [Vec2::new(x, beyond.y), Vec2::new(x, -beyond.y)]);
            above_or_below.chain([beyond.x * Vec2::X, -beyond.x * Vec2::X]).map(move |shift| (rank, at + shift))
        };
        let harm = |&(rank, seat): &(usize, Vec2)| {
            let touches = |other: Vec2, half: Vec2| (seat - other).abs().cmplt(tag + half).all();
            let is_cut = (seat - tag).cmplt(self.frame.low).any() || (seat + tag).cmpgt(self.frame.high).any();
            let taken = self.taken.iter().filter(|&&(other, half)| touches(other, half)).count();
            let near = |margin| self.particles.iter().filter(|&&at| touches(at, Vec2::splat(margin))).count();
            (is_cut, taken, near(RADIUS), rank, near(0.6))
        };
        let seat = gaps.iter().enumerate().flat_map(round).min_by_key(harm).map_or(at, |(_, seat)| seat);
        self.taken.push((seat, tag));
        seat
    }
}
