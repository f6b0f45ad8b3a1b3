//! The status of each dark-blue edge: always as a sign under it, and in words if they are asked
//! for.

use hexx::Vec2;

use crate::{
    catalogue::common_direction::{Election, marks},
    figure::{
        Drawing, Face, Ink, Layer, Marks, Overlay, Picture, Style, Subject,
        legend::{self, Legend},
    },
    grid::{EdgeColour, ParticleId},
    protocol::common_direction::EdgeStatus,
};

pub(super) const MARKS: Marks = Marks { draw, explain };
pub(super) const WORDS: Overlay = Overlay::new(
    "Status",
    "Edge status",
    "Each dark-blue edge's status in words",
)
.on_key('9');

pub(super) fn of(subject: Subject, west: ParticleId) -> Option<EdgeStatus> {
    marks::edge_status(&Election::behind(subject.view()?)?.world, west)
}

fn draw(drawing: &mut Drawing) {
    let (subject, look) = (drawing.subject, drawing.look);
    for (particle, cell, at) in drawing.in_sight() {
        let Some(status) = of(subject, particle).filter(|_| !look.is_plain) else {
            continue;
        };
        drawing.add(Layer::Status, cell, 0, at, |sign| {
            status_sign(sign, Vec2::ZERO, Vec2::X, status, look.weight)
        });
        if drawing.shows(WORDS, 45.0) {
            drawing.add(
                Layer::StatusWord,
                cell,
                0,
                at + Vec2::new(0.5, 0.4),
                |picture| {
                    picture.tag(
                        (Face::Bold, 0.135 * look.weight.min(1.1)),
                        Vec2::ZERO,
                        status.name(),
                    );
                },
            );
        }
    }
}

fn explain(legend: &mut Legend) {
    for status in [EdgeStatus::Chosen, EdgeStatus::Active, EdgeStatus::Compared] {
        let has_it = |&particle: &ParticleId| of(legend.subject, particle) == Some(status);
        if legend.lists_everything || (!legend.look.is_plain && legend.in_sight.iter().any(has_it))
        {
            legend.add(status.name(), |sign| {
                status_sign(sign, legend::WEST, legend::EAST, status, 1.3);
                legend::edge(sign, EdgeColour::DarkBlue);
            });
        }
    }
}

/// What lies under a dark-blue edge to show its status.
fn status_sign(picture: &mut Picture, west: Vec2, east: Vec2, status: EdgeStatus, weight: f32) {
    match status {
        EdgeStatus::Active => picture.segment(Style::stroke("active", Ink::Halo, 0.3), west, east),
        EdgeStatus::Chosen => {
            picture.segment(Style::stroke("chosen", Ink::Halo, 0.3).dashed(), west, east)
        }
        EdgeStatus::Compared => {
            for tick in [-0.05, 0.05].map(|shift| west.midpoint(east) + shift * Vec2::X) {
                let style = Style::stroke("compared", Ink::DarkBlue, 0.035 * weight);
                picture.segment(style, tick - 0.16 * Vec2::Y, tick + 0.16 * Vec2::Y);
            }
        }
        EdgeStatus::NotCompared => {}
    }
}
