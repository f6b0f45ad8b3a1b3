//! What is on a cell and round it, in words. They say no more than the picture shows.

use crate::{
    figure::{Look, Overlay, Subject},
    grid::{Cell, Chirality, Direction, ParticleId},
    words::count,
};

fn way_name(way: Direction) -> &'static str {
    [
        "East",
        "North-East",
        "North-West",
        "West",
        "South-West",
        "South-East",
    ][way as usize]
}

fn role(subject: Subject, particle: ParticleId) -> String {
    subject.view().map_or("particle".into(), |view| {
        format!("particle, {}", view.role_word(particle))
    })
}

fn content(subject: Subject, cell: Cell) -> String {
    match subject.occupant(cell) {
        Some(particle) => role(subject, particle),
        None if subject.scene().obstacles.contains(&cell) => "obstacle".into(),
        None => "empty".into(),
    }
}

pub(super) fn cell(subject: Subject, look: &Look, cell: Cell) -> String {
    let mut parts = vec![content(subject, cell)];
    if let Some(particle) = subject.occupant(cell) {
        let place = subject.place(particle);
        parts.extend(
            place
                .tail
                .map(|tail| if tail == cell { "its tail" } else { "its head" }.into()),
        );
        if look.overlays.has(Overlay::CHIRALITY) {
            let is_clockwise = subject.orientation(particle).chirality == Chirality::Clockwise;
            parts.push(
                if is_clockwise {
                    "clockwise"
                } else {
                    "counter-clockwise"
                }
                .into(),
            );
        }
        let waiting = subject.view().map_or(0, |view| view.inbox(particle).len());
        parts.extend((waiting > 0).then(|| format!("{} waiting", count(waiting, "message"))));
    }
    format!("{cell}: {}.", parts.join(", "))
}

pub(super) fn has_edge(subject: Subject, cell: Cell, way: Direction) -> bool {
    subject
        .occupant(cell)
        .zip(subject.occupant(cell.neighbour(way)))
        .is_some_and(|(one, other)| one != other)
}

fn kind_of_edge(subject: Subject, look: &Look, cell: Cell, way: Direction) -> Option<String> {
    let port = subject
        .port_number(cell, cell.neighbour(way))
        .filter(|_| has_edge(subject, cell, way))?;
    let has_colours = !look.is_plain && subject.has_common_direction() && !subject.moves();
    let colour = subject
        .edge_colour(subject.occupant(cell)?, way)
        .filter(|_| has_colours);
    let mut words = colour.map_or("edge".into(), |colour| format!("{} edge", colour.name()));
    if look.overlays.has(Overlay::PORTS) {
        words += &format!(" at port {port}");
    }
    Some(words)
}

pub(super) fn edge(subject: Subject, look: &Look, cell: Cell, way: Direction) -> String {
    let kind = kind_of_edge(subject, look, cell, way).unwrap_or("gap".into());
    format!(
        "The {kind} from {cell} {}, to {}.",
        way_name(way),
        cell.neighbour(way)
    )
}

pub(super) fn neighbours(subject: Subject, look: &Look, cell: Cell) -> String {
    let sentence = |way| {
        let what = Some(content(subject, cell.neighbour(way))).filter(|what| what != "empty")?;
        let edge = kind_of_edge(subject, look, cell, way).map(|edge| format!(", {edge}"));
        Some(format!(
            "{}: {what}{}.",
            way_name(way),
            edge.unwrap_or_default()
        ))
    };
    let sentences: Vec<_> = Direction::ALL.into_iter().filter_map(sentence).collect();
    if sentences.is_empty() {
        "No neighbours.".into()
    } else {
        sentences.join(" ")
    }
}
