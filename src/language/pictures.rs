//! What a file's special fields draw, beyond the signs for roles that every protocol has: a colour,
//! a letter, and the mark of the seed.

use std::collections::BTreeMap;

use hexx::Vec2;

use crate::{
    figure::{
        Anchor, Drawing, Face, Form, Ink, Layer, Marks, Picture, Pictures, RADIUS, Style, Subject,
        legend::Legend,
    },
    grid::ParticleId,
    protocol::Role,
};

pub(super) fn all() -> Pictures {
    Pictures {
        marks: Marks { draw, explain },
        ..Pictures::NONE
    }
}

fn field(subject: Subject, particle: ParticleId, name: &str) -> Option<String> {
    let run = subject.execution()?;
    run.view().field(
        particle,
        run.setup().algorithm.description.field_named(name)?,
    )
}

/// Its ink, and what the legend calls that. The field `colour` goes before a role of the file's
/// own.
fn colour(subject: Subject, particle: ParticleId) -> Option<(Ink, String)> {
    if let Some(number) =
        field(subject, particle, "colour").and_then(|text| text.parse::<i64>().ok())
    {
        return Some((
            Ink::hue(number.rem_euclid(8) as usize),
            format!("colour {}", number.rem_euclid(8)),
        ));
    }
    let role = field(subject, particle, "role")?;
    let own_roles = &subject.execution()?.setup().algorithm.description.own_roles;
    let place = own_roles.iter().position(|known| *known == role);
    let is_own = Role::named(&role).is_none();
    is_own.then(|| (Ink::hue(place.unwrap_or(own_roles.len())), role))
}

fn seed(subject: Subject) -> Option<ParticleId> {
    let run = subject
        .execution()
        .filter(|run| run.setup().algorithm.description.needs_seed)?;
    Some(run.view().network().seed)
}

fn seed_mark(picture: &mut Picture, half: f32) {
    let corners = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y, Vec2::X].map(|corner| half * corner);
    picture.add(
        Style::stroke("seed", Ink::Success, 0.035),
        Form::Path(corners.into()),
    );
}

fn draw(drawing: &mut Drawing) {
    let subject = drawing.subject;
    let Some(view) = subject.view() else { return };
    for (particle, cell, at) in drawing.in_sight() {
        let colour = colour(subject, particle).map(|(ink, _)| ink);
        let letter = field(subject, particle, "letter").filter(|_| drawing.frame.pixels >= 24.0);
        let is_leader = view.role(particle) == Role::Leader;
        drawing.add(Layer::Paint, cell, 0, at, |picture| {
            if seed(subject) == Some(particle) {
                seed_mark(picture, 0.38);
            }
            let ground = if is_leader {
                Ink::Leader
            } else {
                Ink::Particle
            };
            match colour {
                // The star stays in sight.
                Some(ink) if is_leader => {
                    picture.disc(Style::stroke("colour's rim", ink, 0.06), Vec2::ZERO, RADIUS)
                }
                Some(ink) => picture.disc(Style::fill("colour", ink), Vec2::ZERO, RADIUS),
                None => {}
            }
            let Some(letter) = letter.filter(|letter| !letter.is_empty()) else {
                return;
            };
            if colour.is_none() || is_leader {
                picture.disc(
                    Style::fill("letter's ground", ground),
                    Vec2::ZERO,
                    0.86 * RADIUS,
                );
            }
            let ink = match colour {
                _ if is_leader => Ink::OnLeader,
                Some(_) => Ink::OnMessage,
                None => Ink::Paper,
            };
            let letter: String = letter.chars().take(3).collect();
            let size = 0.28_f32.min(0.5 / letter.chars().count() as f32);
            picture.text(ink, (Face::Bold, size), Anchor::Middle, Vec2::ZERO, letter);
        });
    }
}

fn explain(legend: &mut Legend) {
    let subject = legend.subject;
    if seed(subject).is_some() {
        legend.add("seed", |sign| seed_mark(sign, 0.26));
    }
    let colours = legend
        .in_sight
        .iter()
        .filter_map(|&particle| colour(subject, particle));
    for (name, ink) in BTreeMap::from_iter(colours.map(|(ink, name)| (name, ink)))
        .into_iter()
        .take(12)
    {
        legend.add(name, |sign| {
            sign.disc(Style::fill("colour", ink), Vec2::ZERO, RADIUS)
        });
    }
}
