//! The particles, and what is written beside them.

use std::collections::BTreeSet;

use hexx::Vec2;

use super::{
    Face, Form, Ink, Layer, Look, Overlay, Picture, Style, Subject, Symbol, moment::Drawing,
    scheduling,
};
use crate::{
    grid::{Chirality, ParticleId},
    protocol::Role,
    words::underline_labels,
};

pub(crate) const RADIUS: f32 = 0.21;
pub(super) const CHIRALITY_FROM_PIXELS: f32 = 34.0;

/// A particle in a role. Each role has a shape of its own as well as a colour.
pub(crate) fn body(picture: &mut Picture, at: Vec2, role: Role) {
    match role {
        Role::Leader => {
            picture.disc(Style::fill("leader", Ink::Leader), at, RADIUS);
            picture.disc(
                Style::stroke("leader rim", Ink::Particle, 0.028),
                at,
                RADIUS,
            );
            picture.disc(Style::fill("leader's pip", Ink::OnLeader), at, 0.3 * RADIUS);
        }
        Role::Withdrawn => {
            picture.disc(Style::fill("withdrawn", Ink::Paper), at, 0.7 * RADIUS);
            picture.disc(
                Style::stroke("withdrawn rim", Ink::Faint, 0.025),
                at,
                0.7 * RADIUS,
            );
        }
        Role::Candidate => {
            let half = 1.12 * RADIUS;
            picture.add(
                Style::fill("candidate", Ink::Leader),
                Form::Box(at - half, at + half, 0.03),
            );
            picture.disc(Style::fill("particle", Ink::Particle), at, RADIUS);
        }
        Role::Root => {
            for (style, size) in [
                (Style::fill("walker", Ink::Success), 1.6),
                (Style::fill("walker's gap", Ink::Paper), 1.35),
            ] {
                picture.symbol(style, Symbol::Hexagon, at, size * RADIUS * Vec2::X);
            }
            picture.disc(Style::fill("particle", Ink::Particle), at, RADIUS);
        }
        Role::Retired => picture.symbol(
            Style::fill("retired", Ink::Success),
            Symbol::Hexagon,
            at,
            1.25 * RADIUS * Vec2::X,
        ),
        Role::Undecided | Role::Follower => {
            picture.disc(Style::fill("particle", Ink::Particle), at, RADIUS)
        }
    }
}

/// The star is kept for the one leader that is left. Its rays show round a lesson's letter too.
pub(crate) fn last_leader(picture: &mut Picture, at: Vec2) {
    let star = |picture: &mut Picture, style, radius: f32| {
        picture.symbol(style, Symbol::Star, at, radius * Vec2::X)
    };
    star(
        picture,
        Style::fill("leader's rays", Ink::Leader),
        1.55 * RADIUS,
    );
    body(picture, at, Role::Leader);
    star(picture, Style::fill("leader star", Ink::OnLeader), 0.165);
}

impl Subject<'_> {
    /// A particle as it is now, round the origin.
    pub(super) fn body(self, picture: &mut Picture, particle: ParticleId, at: Vec2) {
        match self
            .view()
            .map_or(Role::Undecided, |view| view.role(particle))
        {
            Role::Leader if !self.has_rival(particle) => last_leader(picture, at),
            role => body(picture, at, role),
        }
    }

    /// Whether anyone else leads, or may yet.
    pub(super) fn has_rival(self, leader: ParticleId) -> bool {
        let may_lead = |role| matches!(role, Role::Leader | Role::Candidate | Role::Undecided);
        self.view().is_some_and(|view| {
            self.shape()
                .particles()
                .any(|other| other != leader && may_lead(view.role(other)))
        })
    }
}

/// The sign of a chirality.
pub(crate) fn turning(picture: &mut Picture, at: Vec2, chirality: Chirality, weight: f32) {
    let symbol = if chirality == Chirality::Clockwise {
        Symbol::Clockwise
    } else {
        Symbol::CounterClockwise
    };
    let style = Style::stroke("chirality", Ink::Paper, 0.021 * weight);
    picture.symbol(
        style,
        symbol,
        at - 0.012 * Vec2::Y,
        0.092 * weight.sqrt() * Vec2::X,
    );
}

/// The cross on a particle that has crashed.
pub(crate) fn crashed(picture: &mut Picture, at: Vec2) {
    for style in [
        Style::stroke("crashed gap", Ink::Paper, 0.12),
        Style::stroke("crashed", Ink::Alarm, 0.07),
    ] {
        for end in [Vec2::new(0.23, 0.23), Vec2::new(0.23, -0.23)] {
            picture.segment(style, at - end, at + end);
        }
    }
}

/// What lies behind a particle that the last step activated.
pub(crate) fn glow(picture: &mut Picture, at: Vec2) {
    picture.disc(Style::fill("activated", Ink::Highlight), at, 0.29);
}

/// On a particle that moves, a needle would read as where it is going, so there it comes only with
/// the ports.
pub(super) fn shows_compass(subject: Subject, look: &Look) -> bool {
    !subject.has_common_direction() && (!subject.moves() || look.overlays.has(Overlay::PORTS))
}

/// The needle that shows where port 0 points.
pub(crate) fn compass(picture: &mut Picture, at: Vec2, way: Vec2) {
    picture.symbol(
        Style::fill("compass", Ink::Particle),
        Symbol::Arrowhead,
        at + 0.25 * way,
        0.1 * way,
    );
}

impl Drawing<'_> {
    pub(super) fn particles(&mut self) {
        let (subject, view, weight) = (self.subject, self.subject.view(), self.look.weight);
        let activated = view
            .and_then(|view| view.activated())
            .filter(|_| self.shows(Overlay::MESSAGES, 16.0));
        let activated: BTreeSet<_> = activated.into_iter().flatten().collect();
        let (chirality, enabled) = (
            self.shows(Overlay::CHIRALITY, CHIRALITY_FROM_PIXELS),
            self.shows(Overlay::ENABLED, 0.0),
        );
        let has_needle = chirality && shows_compass(subject, self.look);
        for (particle, cell, at) in self.in_sight() {
            if activated.contains(&particle) {
                self.add(Layer::Glow, cell, 0, at, |picture| {
                    glow(picture, Vec2::ZERO)
                });
            }
            let role = view.map_or(Role::Undecided, |view| view.role(particle));
            let orientation = subject.orientation(particle);
            self.add(Layer::Particle, cell, 0, at, |picture| {
                if has_needle && role != Role::Withdrawn {
                    let (half, way) = subject.ports(particle)[0];
                    compass(
                        picture,
                        half.offset_from(subject.place(particle).head),
                        way.vector(),
                    );
                }
                subject.body(picture, particle, Vec2::ZERO);
                if chirality && !matches!(role, Role::Leader | Role::Withdrawn) {
                    turning(picture, Vec2::ZERO, orientation.chirality, weight);
                }
                if let Some(view) = view {
                    scheduling::rims(picture, view, particle, enabled);
                }
                if view.is_some_and(|view| view.has_crashed(particle)) {
                    crashed(picture, Vec2::ZERO);
                }
            });
        }
    }

    /// They are the observer's, so what a particle sees has none.
    pub(super) fn coordinates(&mut self) {
        if !self.shows(Overlay::COORDINATES, 40.0) || self.subject.seer(self.look).is_some() {
            return;
        }
        let size = 0.16 * self.look.weight.min(1.15);
        for (particle, cell, at) in self.in_sight() {
            let head = self.subject.place(particle).head;
            self.add(
                Layer::Coordinates,
                cell,
                0,
                at - 0.33 * Vec2::Y,
                |picture| {
                    picture.tag(
                        (Face::Regular, size),
                        Vec2::ZERO,
                        &format!("{}, {}", head.x(), head.y()),
                    );
                },
            );
        }
    }

    /// A field's value under every particle.
    pub(super) fn field(&mut self) {
        let Some(view) = self.subject.view() else {
            return;
        };
        let Some(field) = self.look.field else { return };
        if self.frame.pixels < 40.0 {
            return;
        }
        let size = 0.15 * self.look.weight.min(1.15);
        for (particle, cell, at) in self.in_sight() {
            let value = underline_labels(&view.field(particle, field).unwrap_or_default());
            self.add(Layer::Field, cell, 0, at - 0.32 * Vec2::Y, |picture| {
                for (row, line) in value
                    .lines()
                    .flat_map(|line| line.split(", "))
                    .take(3)
                    .enumerate()
                {
                    // Narrow enough to stay clear of the neighbour's.
                    let size = size.min(0.88 / (0.56 * line.chars().count() as f32));
                    picture.tag((Face::Regular, size), -0.15 * row as f32 * Vec2::Y, line);
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        figure::Frame,
        observe::{Execution, Setup},
        scene::gallery,
    };

    #[test]
    fn coordinates_stand_under_their_particles() {
        let scene = gallery::find("triangle").unwrap();
        let (shape, frame) = (
            scene.shape(),
            Frame::around(scene.particles.iter().map(|one| one.at), 1.0),
        );
        let look = Look {
            overlays: vec![Overlay::COORDINATES].into(),
            ..Look::default()
        };
        let marks = Subject::Draft(&scene, &shape, None).draw(frame, &look).0;
        let read = marks.iter().filter_map(|mark| match &mark.form {
            Form::Text { text, at, .. } => Some((
                format!("({text})"),
                crate::grid::Cell::nearest(frame.origin, *at).to_string(),
            )),
            _ => None,
        });
        let (written, nearest): (Vec<_>, Vec<_>) = read.unzip();
        assert_eq!((written.len(), written), (3, nearest));
    }

    #[test]
    fn only_the_last_leader_left_has_a_star() {
        let scene = gallery::find("row-of-four").unwrap();
        let frame = Frame::around(scene.particles.iter().map(|one| one.at), 1.0);
        let mut run = Execution::new(Setup {
            scene,
            ..Setup::default()
        })
        .unwrap();
        let mut seen = BTreeSet::new();
        while !run.is_silent() {
            run.run_until(run.step() + 1);
            let picture = Subject::Run(&run).draw(frame, &Look::default());
            let stars = picture
                .0
                .iter()
                .filter(|mark| mark.style.name == "leader star");
            seen.insert((run.leaders().len().min(2), stars.count()));
        }
        // The first to wake leads alone for a while, but is not the last.
        assert_eq!(Vec::from_iter(seen), [(1, 0), (1, 1), (2, 0)]);
    }

    #[test]
    fn a_label_under_its_particle_has_the_active_d_underlined() {
        let setup = Setup {
            scene: gallery::find("figure-1").unwrap(),
            ..Setup::default()
        };
        let look = Look {
            field: setup.algorithm.description.field_named("Label"),
            ..Look::default()
        };
        let frame = Frame {
            pixels: 80.0,
            ..Frame::around(setup.scene.particles.iter().map(|one| one.at), 1.0)
        };
        let mut execution = Execution::new(setup).unwrap();
        execution.run_until(3000);
        let picture = Subject::Run(&execution).draw(frame, &look);
        let with = |letter| {
            picture.0.iter().filter(|mark| matches!(&mark.form, Form::Text { text, .. } if text.chars().count() == 6 && text.contains(letter))).count()
        };
        assert_eq!([with('Ḏ'), with('d')], [2, 0]);
        assert_eq!(crate::figure::typefaces::missing_signs(["Ḏ"]), None);
    }
}
