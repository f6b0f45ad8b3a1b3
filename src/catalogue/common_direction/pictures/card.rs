//! The card that shows two encodings side by side, up to their first difference.

use hexx::Vec2;

use super::status;
use crate::{
    catalogue::common_direction::facts::{self, Contest},
    figure::{
        Anchor, Face, Form, Ink, Look, Overlay, Picture, Style, Subject, Tints,
        card::{Card, SIZE},
    },
    grid::EdgeColour,
    observe::{Execution, Winner},
    protocol::common_direction::EdgeStatus,
    words::grouped,
};

pub(super) const CARD: Card = Card {
    overlay: Overlay::new(
        "Comparison",
        "Comparison",
        "The two encodings that are being compared",
    )
    .on_key('0')
    .usual(),
    edges: EdgeColour::DarkBlue,
    draw: |execution, look| {
        choose(execution, look).map(|contest| (draw(execution, &contest), contest.ends))
    },
};
const COLUMNS: usize = 3;

/// The comparison to show: the one that is being told of, or the nearest to the particle of
/// interest, or else the one that matters most now.
pub(super) fn choose(execution: &Execution, look: &Look) -> Option<Contest> {
    let view = execution.view();
    let shape = &view.network().shape;
    let activated = view.activated().unwrap_or_default();
    let rank = |contest: &Contest| {
        let distance = look.focus.and_then(|focus| {
            contest
                .ends
                .iter()
                .map(|&end| shape.cell(end).distance_to(focus))
                .min()
        });
        let has_just_ended =
            contest.winner.is_some() && contest.ends.iter().any(|end| activated.contains(end));
        let is_active =
            status::of(Subject::Run(execution), contest.ends[0]) == Some(EdgeStatus::Active);
        let is_told = look.remark.as_ref().is_some_and(|remark| {
            remark
                .spotlight
                .edges
                .iter()
                .any(|edge| edge.0 == contest.ends[0])
        });
        (
            !is_told,
            distance,
            !is_active,
            !has_just_ended,
            contest.winner.is_some(),
        )
    };
    facts::contests(view).into_iter().min_by_key(rank)
}

fn draw(execution: &Execution, contest: &Contest) -> Picture {
    let (view, tints) = (execution.view(), Tints::new(Subject::Run(execution)));
    let mut card = Picture::default();
    let (at, corner) = (
        |x: f32, down: f32| Vec2::new(x, -down),
        Vec2::new(SIZE.x, -SIZE.y),
    );
    card.add(
        Style::fill("card", Ink::Panel),
        Form::Box(Vec2::ZERO, corner, 8.0),
    );
    card.add(
        Style::stroke("card rim", Ink::Border, 1.0),
        Form::Box(Vec2::ZERO, corner, 8.0),
    );
    let [west, east] = contest.ends.map(|end| view.network().shape.cell(end));
    card.text(
        Ink::Text,
        (Face::Bold, 15.0),
        Anchor::Start,
        at(16.0, 22.0),
        format!("Comparison on {west}–{east}"),
    );
    let first = (contest.place + 1).saturating_sub(COLUMNS);
    for (row, name) in ["West", "East"].into_iter().enumerate() {
        let down = 59.0 + 38.0 * row as f32;
        card.text(
            Ink::Faint,
            (Face::Regular, 14.0),
            Anchor::Start,
            at(16.0, down),
            name,
        );
        let Some(encoding) = &contest.encodings[row] else {
            card.text(
                Ink::Faint,
                (Face::Regular, 14.0),
                Anchor::Start,
                at(66.0, down),
                "is still fixing its labels",
            );
            continue;
        };
        let tint = tints.of(contest.ends[row]).unwrap_or(Ink::Well);
        for (place, label) in encoding.iter().enumerate().skip(first).take(COLUMNS) {
            let (middle, half) = (
                at(107.0 + 93.0 * (place - first) as f32, down),
                Vec2::new(43.0, 15.0),
            );
            card.add(
                Style::fill("label box", tint),
                Form::Box(middle - half, middle + half, 5.0),
            );
            if place == contest.place {
                card.add(
                    Style::stroke("current label", Ink::Accent, 1.5),
                    Form::Box(middle - half, middle + half, 5.0),
                );
            }
            if let Some((port, _)) = contest
                .difference()
                .filter(|_| place == contest.place && contest.has_pair())
            {
                let (letter, half) = (
                    middle + (port as f32 - 2.5) * 10.2 * Vec2::X,
                    Vec2::new(5.5, 12.0),
                );
                card.add(
                    Style::fill("difference", Ink::Highlight),
                    Form::Box(letter - half, letter + half, 2.0),
                );
            }
            card.label(
                if place >= contest.arrived[row] {
                    Ink::Faint
                } else {
                    Ink::Text
                },
                17.0,
                middle,
                &label.to_string(),
            );
        }
    }
    let [Some(west), Some(east)] = contest.encodings.each_ref().map(|labels| labels.as_deref())
    else {
        let waiting = "The comparison begins when both are ready";
        card.text(
            Ink::Text,
            (Face::Regular, 13.5),
            Anchor::Start,
            at(16.0, 139.0),
            waiting,
        );
        return card;
    };
    let [place, west, east] =
        [contest.place + 1, west.len(), east.len()].map(|number| grouped(number as u64));
    let progress = format!("At label {place} of {west} (West) and of {east} (East)");
    card.text(
        Ink::Faint,
        (Face::Regular, 13.5),
        Anchor::Start,
        at(16.0, 129.0),
        progress,
    );
    card.text(
        Ink::Text,
        (Face::Regular, 13.5),
        Anchor::Start,
        at(16.0, 149.0),
        verdict(contest),
    );
    card
}

/// How a comparison stands, in a few words.
pub(super) fn verdict(contest: &Contest) -> String {
    if !contest.has_pair() {
        let waiting = if contest.place == 0 {
            "The roots' labels are on their way"
        } else {
            "Equal so far; the next are on their way"
        };
        return waiting.into();
    }
    let Some((port, [west, east])) = contest.difference() else {
        return if contest.winner == Some(Winner::Draw) {
            "Equal to the end: a draw"
        } else {
            "No difference so far"
        }
        .into();
    };
    let letter = port + 1;
    let (greater, smaller) = (west.max(east).name(), west.min(east).name());
    match contest.winner {
        Some(Winner::West) => {
            format!("In letter {letter}, {greater} beats {smaller}: the West wins")
        }
        Some(Winner::East) => {
            format!("In letter {letter}, {greater} beats {smaller}: the East wins")
        }
        _ => format!("Letter {letter} differs; not seen by both yet"),
    }
}
