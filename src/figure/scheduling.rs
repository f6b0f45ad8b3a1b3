//! What the scheduler has to do with: who is enabled, who is kept waiting, and who has yet to act.

use hexx::Vec2;

use super::{Form, Ink, Layer, Overlay, Picture, Style, Symbol, legend::Legend, moment::Drawing};
use crate::{grid::ParticleId, observe::view::View, words::grouped};

fn enabled(picture: &mut Picture, at: Vec2) {
    picture.disc(
        Style::stroke("enabled", Ink::Success, 0.045).dashed(),
        at,
        0.28,
    );
}

fn held(picture: &mut Picture, at: Vec2) {
    picture.add(
        Style::stroke("held back", Ink::Alarm, 0.035),
        Form::Box(at - 0.26, at + 0.26, 0.06),
    );
}

fn yet_to_act(picture: &mut Picture, at: Vec2) {
    picture.symbol(
        Style::fill("yet to act", Ink::Accent),
        Symbol::Hexagon,
        at,
        0.34 * Vec2::X,
    );
}

/// The marks that go round a particle's body.
pub(super) fn rims(
    picture: &mut Picture,
    view: &dyn View,
    particle: ParticleId,
    shows_enabled: bool,
) {
    if shows_enabled && view.wait(particle).is_some() {
        enabled(picture, Vec2::ZERO);
    }
    if view.is_held(particle) {
        held(picture, Vec2::ZERO);
    }
}

/// A wait against its bound. An adversary that holds nobody starves whom it passes over, which
/// shows once half of the bound has gone.
fn wait_in_words(view: &dyn View, particle: ParticleId) -> Option<String> {
    let (wait, bound) = (
        view.wait(particle)?,
        view.schedule().bound(view.network().shape.len()),
    );
    let is_starved = view.schedule().scheduler.is_adversarial() && wait > bound / 2;
    let bound = if view.held_for_ever().contains(&particle) {
        "∞".into()
    } else {
        grouped(bound)
    };
    (view.is_held(particle) || is_starved).then(|| format!("{}/{bound}", grouped(wait)))
}

impl Drawing<'_> {
    pub(super) fn waits(&mut self) {
        let Some(view) = self.subject.view() else {
            return;
        };
        let size = 0.16 * self.look.weight.min(1.15);
        for (particle, cell, at) in self.in_sight() {
            if self.shows(Overlay::UNIT, 0.0) && view.is_yet_to_act(particle) {
                self.add(Layer::Tint, cell, 3, at, |picture| {
                    yet_to_act(picture, Vec2::ZERO)
                });
            }
            if let Some(words) = wait_in_words(view, particle).filter(|_| self.frame.pixels >= 34.0)
            {
                self.add(Layer::Wait, cell, 0, at - 0.4 * Vec2::Y, |picture| {
                    picture.pill(Ink::Alarm, size, Vec2::ZERO, &words)
                });
            }
        }
    }
}

pub(super) fn explain(legend: &mut Legend, view: &dyn View) {
    if legend.look.overlays.has(Overlay::ENABLED) {
        legend.add_smaller("enabled", enabled);
    }
    if legend.look.overlays.has(Overlay::UNIT) {
        legend.add_smaller("yet to act in this unit", yet_to_act);
    }
    let in_sight = |has: &dyn Fn(ParticleId) -> bool| {
        !legend.lists_everything && legend.in_sight.iter().any(|&one| has(one))
    };
    let has_held = in_sight(&|one| view.is_held(one));
    let has_waits = has_held || in_sight(&|one| wait_in_words(view, one).is_some());
    if has_held {
        legend.add_smaller("held back", held);
    }
    if has_waits {
        legend.add("steps waited/bound", |sign| {
            sign.pill(Ink::Alarm, 0.24, Vec2::ZERO, "2/9")
        });
    }
}
