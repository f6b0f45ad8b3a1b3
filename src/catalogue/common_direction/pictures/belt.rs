//! The label ring as a conveyor belt: agents stand still in a row, and labels ride past them.

use std::ops::Range;

use hexx::Vec2;

use super::card;
use crate::{
    catalogue::common_direction::{
        Election, events,
        facts::{self, Contest},
        unrolled::{self, Load, Station},
    },
    figure::{
        Anchor, Diagram, Face, Form, Ink, Style, Symbol, Target,
        diagram::{
            Facts, Sheet, UsualStep,
            sheet::{at, fitted, up},
        },
    },
    grid::ParticleId,
    protocol::common_direction::Side,
    words::{count, grouped},
};

pub(crate) const DIAGRAM: Diagram = Diagram {
    usual_step: UsualStep::First(&[events::WIN, events::DRAW]),
    // Room for the seven agents of a tree of four.
    least_size: Vec2::new(7.0 * PITCH[0] + 2.0 * MARGIN + 1.0, HEIGHT),
    page_size: Vec2::new(1000.0, HEIGHT),
    needs_newer_version: true,
    ..Diagram::new("belt", "Label belt", draw)
};

const HEIGHT: f32 = 200.0;
/// The least and the most room for an agent.
const PITCH: [f32; 2] = [122.0, 170.0];
/// Half the size of a label.
const LABEL: Vec2 = Vec2::new(58.0, 16.0);
/// How far down the belt's two runs lie.
const UPPER: f32 = 112.0;
const LOWER: f32 = 184.0;
const MARGIN: f32 = 44.0;

struct Belt<'a> {
    facts: Facts<'a>,
    stations: Vec<Station>,
    initiator: usize,
    /// The stations that there is room for.
    shown: Range<usize>,
    /// The top left corner of those, and the room for each.
    corner: Vec2,
    pitch: f32,
}

fn draw(sheet: &mut Sheet, facts: Facts) {
    let Some((stations, end)) = chosen_ring(facts) else {
        return super::encodings::nothing_yet(sheet, facts);
    };
    let initiator = stations
        .iter()
        .position(|station| station.particle == end)
        .unwrap_or(0);
    let width = sheet.size.x - 2.0 * MARGIN;
    let columns = ((width / PITCH[0]) as usize).clamp(1, stations.len());
    // Labels come from the right, so most of the room is on that side.
    let first = initiator
        .saturating_sub(columns / 3)
        .min(stations.len() - columns);
    let pitch = (width / columns as f32).min(PITCH[1]);
    let corner = (sheet.size - at(pitch * columns as f32, HEIGHT)).max(Vec2::ZERO) / 2.0;
    let belt = Belt {
        facts,
        stations,
        initiator,
        shown: first..first + columns,
        corner,
        pitch,
    };
    belt.heading(sheet);
    belt.band(sheet);
    for number in belt.shown.clone() {
        belt.station(sheet, number);
    }
}

/// That of the selected particle's side of a comparison, with the particle at its active edge.
fn chosen_ring(facts: Facts) -> Option<(Vec<Station>, ParticleId)> {
    let view = facts.run.view();
    let Contest { ends, .. } = card::choose(facts.run.execution(), facts.look)?;
    let holds_focus = |end| {
        facts
            .focus()
            .is_some_and(|focus| view.component(focus) == view.component(end))
    };
    let prefers_east = facts.look.incoming || (holds_focus(ends[1]) && !holds_focus(ends[0]));
    let end = usize::from(prefers_east);
    let (world, tour) = (
        &Election::behind(view)?.world,
        facts::tour(view, ends[end])?,
    );
    Some((
        unrolled::stations(world, &tour, Side::BOTH[end])?,
        ends[end],
    ))
}

impl Belt<'_> {
    fn middle(&self, number: usize) -> f32 {
        self.corner.x + self.pitch * ((number - self.shown.start) as f32 + 0.5)
    }

    /// A lesson's letter for a particle, or else its cell.
    fn name(&self, particle: ParticleId) -> String {
        let mut notes = self.facts.look.notes.list.iter();
        match notes.find(|note| note.target == Target::Named(particle)) {
            Some(note) => note.words.clone(),
            None => self
                .facts
                .run
                .view()
                .network()
                .shape
                .cell(particle)
                .to_string(),
        }
    }

    fn heading(&self, sheet: &mut Sheet) {
        let all = grouped(self.stations.len() as u64);
        let agents = if self.shown.len() < self.stations.len() {
            format!(
                "Agents {} to {} of {all}",
                grouped(self.shown.start as u64 + 1),
                grouped(self.shown.end as u64)
            )
        } else {
            format!("The {}", count(self.stations.len(), "agent"))
        };
        let words = format!(
            "{agents}, in tour order. Label 1 is the root-label. A hollow label is on its way."
        );
        let font = fitted((Face::Regular, 16.0), &words, sheet.size.x - 8.0);
        sheet.text(
            Ink::Faint,
            font,
            Anchor::Middle,
            at(sheet.size.x / 2.0, self.corner.y + 14.0),
            &words,
        );
    }

    /// Labels ride leftwards along the top, and come round underneath.
    fn band(&self, sheet: &mut Sheet) {
        let (left, right) = (
            self.corner.x,
            self.corner.x + self.pitch * self.shown.len() as f32,
        );
        let (upper, lower) = (self.corner.y + UPPER, self.corner.y + LOWER);
        let (ink, radius) = (Ink::message('L'), (lower - upper) / 2.0);
        let outline = Form::Box(
            up(at(left - radius, upper)),
            up(at(right + radius, lower)),
            radius,
        );
        sheet
            .picture
            .add(Style::stroke("label ring", ink, 4.0), outline);
        for gap in 0..=self.shown.len() {
            let x = left + self.pitch * gap as f32;
            sheet.symbol(ink, Symbol::Arrowhead, at(x, upper), at(-10.0, 0.0));
            sheet.symbol(ink, Symbol::Arrowhead, at(x, lower), at(10.0, 0.0));
        }
    }

    fn station(&self, sheet: &mut Sheet, number: usize) {
        let (station, x) = (&self.stations[number], self.middle(number));
        let (name, top) = (self.name(station.particle), self.corner.y + UPPER);
        let is_initiator = number == self.initiator;
        let ink = if is_initiator {
            Ink::DarkBlue
        } else {
            Ink::Text
        };
        let corners = [at(x - LABEL.x, top + 10.0), at(x + LABEL.x, top + 60.0)];
        sheet.ground(
            if is_initiator { Ink::Halo } else { Ink::Well },
            corners,
            8.0,
        );
        sheet.text(
            Ink::Text,
            fitted((Face::Bold, 20.0), &name, 1.9 * LABEL.x),
            Anchor::Middle,
            at(x, top + 25.0),
            &name,
        );
        let part = match number {
            _ if is_initiator => "initiator",
            0 => "root",
            _ if station.is_first => "",
            _ => "again",
        };
        sheet.text(
            ink,
            (Face::Regular, 15.0),
            Anchor::Middle,
            at(x, top + 48.0),
            part,
        );
        let words = format!("Agent {}, kept by {name}", grouped(number as u64 + 1));
        sheet.spot(corners, words, &[station.particle], None);
        for (&load, height) in station.loads.iter().zip([0.0, 1.0]) {
            label(sheet, at(x, top - 24.0 - 36.0 * height), load);
        }
    }
}

fn label(sheet: &mut Sheet, middle: Vec2, load: Load) {
    let corners = [middle - LABEL, middle + LABEL];
    let (ground, letters) = match load.place {
        0 => (Ink::Leader, Ink::OnLeader),
        _ => (Ink::message('L'), Ink::OnMessage),
    };
    let letters = if load.is_on_its_way {
        Ink::Text
    } else {
        letters
    };
    if load.is_on_its_way {
        sheet.rim(ground, corners, 6.0);
    } else {
        sheet.ground(ground, corners, 6.0);
    }
    let number = (load.place + 1).to_string();
    sheet.text(
        letters,
        fitted((Face::Bold, 20.0), &number, 28.0),
        Anchor::Middle,
        middle - at(41.0, 0.0),
        &number,
    );
    sheet.picture.label(
        letters,
        21.0,
        up(middle + at(14.0, 0.0)),
        &load.label.to_string(),
    );
}
