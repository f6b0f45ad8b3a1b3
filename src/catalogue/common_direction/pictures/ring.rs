//! The ring of agents, with the labels on it.

use hexx::Vec2;

use crate::{
    catalogue::common_direction::{
        Election,
        marks::{self, AgentMark},
    },
    figure::{Drawing, Form, Ink, Layer, Marks, Overlay, Picture, Style, legend::Legend},
    protocol::common_direction::Side,
};

pub(super) const OVERLAY: Overlay = Overlay::new(
    "Ring",
    "Label ring",
    "The ring of agents, with the labels on it",
)
.on_key('7')
.drawing(Marks { draw, explain });

const AGENT_DISTANCE: f32 = 0.33;

fn draw(drawing: &mut Drawing) {
    let Some(run) = drawing
        .subject
        .view()
        .and_then(Election::behind)
        .filter(|_| drawing.frame.pixels >= 30.0)
    else {
        return;
    };
    let preferred = if drawing.look.incoming {
        [Side::Incoming, Side::Outgoing]
    } else {
        Side::BOTH
    };
    let weight = drawing.look.weight;
    for (particle, cell, at) in drawing.in_sight() {
        let copies = preferred.map(|copy| marks::agents(&run.world, particle, copy));
        for (number, mark) in copies
            .iter()
            .find(|agents| !agents.is_empty())
            .into_iter()
            .flatten()
            .enumerate()
        {
            let mut outward = Vec2::ZERO;
            drawing.add(Layer::Ring, cell, number, at, |picture| {
                outward = agent(picture, mark, weight)
            });
            for (place, &is_root) in mark.labels.iter().enumerate() {
                let at = at + (AGENT_DISTANCE + 0.16 * weight * place as f32) * outward;
                drawing.add(Layer::HeldLabel, cell, 2 * number + place, at, |picture| {
                    held_label(picture, Vec2::ZERO, is_root, weight);
                });
            }
        }
    }
}

fn explain(legend: &mut Legend) {
    legend.add("label on the ring", |sign| {
        held_label(sign, Vec2::ZERO, false, 2.0)
    });
    legend.add("root-label", |sign| held_label(sign, Vec2::ZERO, true, 2.0));
}

/// An agent sits between the edge that its labels come in by and the one they leave by. Gives
/// its direction.
fn agent(picture: &mut Picture, mark: &AgentMark, weight: f32) -> Vec2 {
    let enters = mark
        .next
        .map(|way| 0.5 * way.vector() + 0.165 * way.vector().perp());
    let leaves = mark
        .pre
        .map(|way| 0.5 * way.vector() - 0.165 * way.vector().perp());
    let between = enters.unwrap_or_default() + leaves.unwrap_or_default();
    let is_leaf = mark.pre == mark.next;
    let outward = between.normalize_or(Vec2::Y) * if is_leaf { -1.0 } else { 1.0 };
    let position = AGENT_DISTANCE * outward;
    let detour = |side: f32| is_leaf.then(|| 0.3 * side * outward.perp() + 0.1 * outward);
    let points = [enters, detour(-1.0), Some(position), detour(1.0), leaves]
        .into_iter()
        .flatten();
    let ink = Ink::message('L');
    picture.add(
        Style::stroke("label ring", ink, 0.02 * weight),
        Form::Path(points.collect()),
    );
    picture.disc(Style::fill("agent", ink), position, 0.03);
    outward
}

/// A label that an agent holds. The root-label is gold.
fn held_label(picture: &mut Picture, at: Vec2, is_root: bool, weight: f32) {
    let half = weight * if is_root { 0.08 } else { 0.055 };
    picture.add(
        Style::fill("held label", Ink::message('L')),
        Form::Box(at - half, at + half, 0.015),
    );
    if is_root {
        picture.add(
            Style::fill("root label", Ink::Leader),
            Form::Box(at - 0.7 * half, at + 0.7 * half, 0.0),
        );
    }
}
