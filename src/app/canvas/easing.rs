//! Letting the eye follow a step: first the messages that it took go in, and then those it sent
//! come out.

use std::ops::Range;

use bevy::{mesh::MeshTag, prelude::*};
use hexx::Vec2;

use crate::{
    app::{
        command::Heading,
        frame::{Elapsed, NextFrame},
    },
    figure::Item,
};

/// However slow the frames, an easing gets a few of them.
const LONGEST_FRAME_SECONDS: f32 = 0.08;

/// How a step is eased.
#[derive(Clone, Copy)]
pub(super) struct Ease {
    pub(super) heading: Heading,
    pub(super) seconds: f32,
}

/// An entity on its way in, out or to another position.
#[derive(Component, Clone)]
pub(super) struct Easing {
    /// From 0 to 1.
    progress: f32,
    seconds: f32,
    /// The part of that in which it moves, and the part in which it fades.
    moves: Range<f32>,
    fades: Range<f32>,
    /// Its first and last distance from its position.
    path: [Vec2; 2],
    /// It fades out, and is despawned at the end.
    leaves: bool,
}

impl Ease {
    fn easing(self, moves: Range<f32>, fades: Range<f32>, path: [Vec2; 2], leaves: bool) -> Easing {
        Easing {
            progress: 0.0,
            seconds: self.seconds,
            moves,
            fades,
            path,
            leaves,
        }
    }

    /// Where a message comes from and where it goes. Backwards, its receiver gives it up and its
    /// sender takes it back.
    fn ends(self, item: &Item) -> Option<[Vec2; 2]> {
        item.journey.map(|[sender, receiver]| {
            if self.heading == Heading::Forward {
                [sender, receiver]
            } else {
                [receiver, sender]
            }
        })
    }

    pub(super) fn arrive(self, item: &Item) -> Easing {
        match self.ends(item) {
            Some([from, _]) => self.easing(0.4..1.0, 0.4..0.55, [from, Vec2::ZERO], false),
            None => self.fade_in(),
        }
    }

    /// `offset` is how far from its position it still is.
    pub(super) fn leave(self, item: &Item, offset: Vec2) -> Easing {
        match self.ends(item) {
            Some([_, to]) => self.easing(0.0..0.45, 0.3..0.45, [offset, to], true),
            None => self.fade_out(),
        }
    }

    pub(super) fn fade_in(self) -> Easing {
        self.easing(0.0..1.0, 0.15..0.55, [Vec2::ZERO; 2], false)
    }

    /// Later than [`Ease::fade_in`], so that the ground never shows through where one look replaces
    /// another.
    fn fade_out(self) -> Easing {
        self.easing(0.0..1.0, 0.4..0.8, [Vec2::ZERO; 2], true)
    }

    pub(super) fn slide(self, from: Vec2) -> Easing {
        self.easing(0.0..0.6, -1.0..0.0, [from, Vec2::ZERO], false)
    }

    /// It is gone once it has come under something else.
    pub(super) fn slide_under(self, from: Vec2, to: Vec2) -> Easing {
        self.easing(0.0..0.6, 0.55..0.65, [from, to], true)
    }
}

impl Easing {
    fn share(&self, part: &Range<f32>) -> f32 {
        EaseFunction::SmoothStep
            .sample_clamped((self.progress - part.start) / (part.end - part.start))
    }

    pub(super) fn offset(&self) -> Vec2 {
        self.path[0].lerp(self.path[1], self.share(&self.moves))
    }

    /// Its opacity, as the shader takes it.
    fn tag(&self) -> MeshTag {
        let share = self.share(&self.fades);
        MeshTag((255.0 * if self.leaves { 1.0 - share } else { share }) as u32)
    }

    pub(super) fn end(&self, mut entity: EntityCommands) {
        if self.leaves {
            entity.despawn();
        } else {
            entity.remove::<Self>().insert(MeshTag(255));
        }
    }
}

pub(super) fn advance(
    mut entities: Query<(Entity, &mut Easing, &mut MeshTag)>,
    elapsed: Res<Elapsed>,
    mut next_frame: ResMut<NextFrame>,
    mut commands: Commands,
) {
    for (entity, mut easing, mut tag) in &mut entities {
        easing.progress += elapsed.0.as_secs_f32().min(LONGEST_FRAME_SECONDS) / easing.seconds;
        *tag = easing.tag();
        if easing.progress >= 1.0 {
            easing.end(commands.entity(entity));
        }
        next_frame.at_latest(NextFrame::Now);
    }
}
