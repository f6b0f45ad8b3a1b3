//! The tournament: a line for each grey component, which ends where it joins another.

use std::collections::HashMap;

use hexx::Vec2;

use super::bracket::{Bracket, Entry, Meeting};
use crate::{
    catalogue::common_direction::{
        events,
        facts::{Entrant, tournament},
    },
    figure::{
        Anchor, Diagram, Face, Ink, Style, Symbol,
        diagram::{
            Act, Facts, Sheet, UsualStep,
            sheet::{SMALL, at},
        },
        lettering,
    },
    grid::ParticleId,
    observe::Winner,
    protocol::Role,
    words::{count, grouped},
};

pub(crate) const DIAGRAM: Diagram = Diagram {
    key: Some('8'),
    page_size: Vec2::new(1000.0, 520.0),
    usual_step: UsualStep::Last,
    ..Diagram::new("tournament", "Tournament", draw)
};

const TOP: f32 = 24.0;
const KEY: f32 = 22.0;
/// The least and the most room for a line.
const PITCH: [f32; 2] = [2.0, 56.0];
/// Where the lines end, before the leader's star.
const RIGHT: f32 = 28.0;

struct Chart<'a> {
    facts: Facts<'a>,
    entrants: &'a [Entrant],
    row_of: HashMap<usize, usize>,
    pitch: f32,
    left: f32,
    column: f32,
}

/// An entry where it stands, with the width that its words may take.
struct Placed<'a> {
    entry: Entry<'a>,
    x: f32,
    space: f32,
}

fn draw(sheet: &mut Sheet, facts: Facts) {
    let tournament = tournament(facts.run.frontier().view());
    let Bracket { meetings, order } = Bracket::new(&tournament);
    let space = sheet.size.y - TOP - KEY;
    let holds_focus = |&entrant: &usize| {
        facts
            .focus()
            .is_some_and(|focus| tournament.entrants[entrant].members.contains(&focus))
    };
    let mut pages = order.chunks(((space / PITCH[0]) as usize).max(2));
    let rows = pages
        .clone()
        .find(|page| page.iter().any(holds_focus))
        .or(pages.next())
        .unwrap_or_default();
    let pitch = (space / rows.len() as f32).min(PITCH[1]);
    let left = if pitch >= 9.0 { 150.0 } else { 8.0 };
    let columns = columns(&meetings, (sheet.size.x - left) / 70.0);
    let chart = Chart {
        facts,
        entrants: &tournament.entrants,
        row_of: rows.iter().copied().zip(0..).collect(),
        pitch,
        left,
        column: (sheet.size.x - left - RIGHT) / columns.len().max(1) as f32,
    };
    sheet.size.y = TOP + pitch * rows.len() as f32 + KEY;
    chart.headings(sheet, &columns);
    let placed = chart.place(&columns);
    for &entrant in rows {
        let end = placed
            .iter()
            .find(|one| one.entry.joiner() == Some(entrant));
        chart.entrant(sheet, entrant, end.map(|end| end.x));
    }
    for one in &placed {
        chart.entry(sheet, one);
    }
    chart.key(sheet, rows.len());
}

/// A column for each round. If they are too many, rounds in a row in which components met only
/// themselves share one.
fn columns(meetings: &[Meeting], space: f32) -> Vec<&[Meeting]> {
    let rounds: Vec<_> = meetings
        .chunk_by(|one, other| one.bout.result.round == other.bout.result.round)
        .collect();
    if rounds.len() as f32 <= space {
        return rounds;
    }
    let is_idle = |round: &[Meeting]| round.iter().all(Meeting::is_internal);
    let lengths = rounds
        .chunk_by(|one, other| is_idle(one) && is_idle(other))
        .map(|rounds| rounds.iter().map(|one| one.len()).sum());
    let mut rest = meetings;
    lengths
        .filter_map(|length: usize| rest.split_off(..length))
        .collect()
}

impl Chart<'_> {
    fn y(&self, entrant: usize) -> Option<f32> {
        Some(TOP + (*self.row_of.get(&entrant)? as f32 + 0.5) * self.pitch)
    }

    fn headings(&self, sheet: &mut Sheet, columns: &[&[Meeting]]) {
        let mut free = 0.0;
        for (place, meetings) in columns.iter().enumerate() {
            let x = self.left + self.column * place as f32;
            if place % 2 == 0 {
                sheet.ground(
                    Ink::Well,
                    [at(x, 0.0), at(x + self.column, sheet.size.y - KEY)],
                    0.0,
                );
            }
            let [first, last] = [0, meetings.len() - 1].map(|end| meetings[end].bout.result.round);
            let number = if first == last {
                first.to_string()
            } else {
                format!("{first} to {last}")
            };
            let full = format!("Round{} {number}", if first == last { "" } else { "s" });
            let fits = |text: &&String| lettering::width(text, SMALL) + 4.0 < self.column;
            let short = first.to_string();
            if x >= free {
                let text = [&full, &number].into_iter().find(fits).unwrap_or(&short);
                free = x + lettering::width(text, SMALL) + 6.0;
                sheet.text(
                    Ink::Faint,
                    SMALL,
                    Anchor::Middle,
                    at(x + self.column / 2.0, 11.0),
                    text,
                );
            }
        }
    }

    /// Entries side by side within their column.
    fn place<'m>(&self, columns: &[&'m [Meeting]]) -> Vec<Placed<'m>> {
        let mut placed = Vec::new();
        for (place, column) in columns.iter().enumerate() {
            let entries = Entry::all(column);
            let (left, gap) = (
                self.left + self.column * place as f32,
                self.column / (entries.len() + 1) as f32,
            );
            let space = 0.95 * if entries.len() == 1 { self.column } else { gap };
            placed.extend((1_usize..).zip(entries).map(|(nth, entry)| Placed {
                entry,
                x: left + gap * nth as f32,
                space,
            }));
        }
        placed
    }

    fn entrant(&self, sheet: &mut Sheet, entrant: usize, end: Option<f32>) {
        let Some(y) = self.y(entrant) else { return };
        let Entrant { members, leader } = &self.entrants[entrant];
        let (run, right) = (self.facts.run, sheet.size.x - RIGHT);
        let cell = leader.map(|leader| run.view().network().shape.cell(leader));
        let size = count(members.len(), "particle");
        if self.left > 100.0 {
            let half = (self.pitch / 2.0 - 0.5).min(11.0);
            sheet.ground(
                Ink::tint(entrant),
                [at(0.0, y - half), at(self.left - 4.0, y + half)],
                4.0,
            );
            let font = (Face::Regular, (self.pitch - 0.5).min(12.5));
            sheet.text(Ink::Text, font, Anchor::Start, at(5.0, y), &size);
            let name = cell.map(|cell| cell.to_string()).filter(|name| {
                lettering::width(&format!("{size} {name}"), font) < self.left - 14.0
            });
            sheet.text(
                Ink::Faint,
                font,
                Anchor::End,
                at(self.left - 9.0, y),
                &name.unwrap_or_default(),
            );
        }
        let leads = |&member: &ParticleId| run.frontier().view().role(member) == Role::Leader;
        let has_won = run.frontier().is_silent() && members.iter().any(leads);
        let (ink, width) = if has_won {
            (Ink::Leader, 4.0)
        } else {
            (Ink::Faint, (self.pitch / 4.0).min(2.0))
        };
        sheet.rule(
            ink,
            width,
            at(self.left - 4.0, y),
            at(end.unwrap_or(right), y),
        );
        if has_won {
            sheet.dimmed_if(!run.view().is_silent(), |sheet| {
                sheet.disc(Ink::Leader, at(right + 12.0, y), 11.0);
                sheet.symbol(
                    Ink::OnLeader,
                    Symbol::Star,
                    at(right + 12.0, y),
                    at(8.5, 0.0),
                );
            });
        }
        let words = format!(
            "A grey component of {size}{}",
            cell.map(|cell| format!(", which elects {cell}"))
                .unwrap_or_default()
        );
        let elected = run
            .log()
            .events
            .iter()
            .find(|event| event.particle == *leader && event.kind == events::GREY_LEADER);
        let corners = [
            at(0.0, y - self.pitch / 2.0),
            at(end.unwrap_or(sheet.size.x), y + self.pitch / 2.0),
        ];
        sheet.spot(
            corners,
            words,
            members,
            elected.map(|event| Act::Seek(event.step)),
        );
    }

    fn entry(&self, sheet: &mut Sheet, &Placed { entry, x, space }: &Placed) {
        let (meeting, now) = (entry.meetings[0], self.facts.run.step());
        let size = (self.pitch / 2.0).clamp(2.0, 6.5);
        let [Some(one), Some(other)] = meeting
            .decided()
            .unwrap_or(meeting.sides)
            .map(|side| self.y(side))
        else {
            return;
        };
        let is_join_ahead = entry.join.is_some_and(|step| step > now);
        let is_result_ahead = entry
            .meetings
            .iter()
            .any(|meeting| meeting.bout.result.step > now);
        let is_ahead = if entry.has_result {
            is_result_ahead
        } else {
            is_join_ahead
        };
        if entry.join.is_some() {
            let width = (size / 2.5).max(1.2);
            sheet.dimmed_if(is_join_ahead, |sheet| {
                sheet.rule(Ink::message('J'), width, at(x, one), at(x, other))
            });
        }
        sheet.dimmed_if(is_ahead, |sheet| {
            if entry.join.is_none() && one != other {
                sheet.line(
                    Style::stroke("meeting", Ink::Faint, 1.3).dashed(),
                    at(x, one),
                    at(x, other),
                );
            }
            match meeting.decided() {
                _ if !entry.has_result => {}
                Some(_) => win_sign(sheet, at(x, one), size),
                // Between two lines, and never on a third.
                None => draw_sign(
                    sheet,
                    at(x, one + (other - one).clamp(-self.pitch, self.pitch) / 2.0),
                    size,
                ),
            }
            // Between a win and its join, the words for the two would tell of the join as past.
            let told = Entry {
                join: entry.join.filter(|_| is_ahead || !is_join_ahead),
                ..entry
            };
            let words = action(told)
                .into_iter()
                .find(|words| lettering::width(words, SMALL) < space);
            if let Some(words) = words.filter(|_| self.pitch >= 36.0) {
                let above = if one <= other { -16.0 } else { 16.0 };
                sheet.text(Ink::Text, SMALL, Anchor::Middle, at(x, one + above), &words);
            }
        });
        self.spot(
            sheet,
            entry,
            [
                at(x - 8.0, one.min(other) - 8.0),
                at(x + 8.0, one.max(other) + 8.0),
            ],
        );
    }

    fn spot(&self, sheet: &mut Sheet, entry: Entry, corners: [Vec2; 2]) {
        let meeting = entry.meetings[0];
        let [west, east] = meeting
            .bout
            .ends
            .map(|end| self.facts.run.view().network().shape.cell(end));
        let (result, [action, _]) = (meeting.bout.result, action(entry));
        let who = match result.winner {
            Winner::West => "the West",
            Winner::East => "the East",
            Winner::Draw if meeting.is_internal() => "a component",
            Winner::Draw => "two components",
        };
        let (step, later) = match entry.join {
            Some(join) if entry.has_result => (result.step, format!(" at step {}", grouped(join))),
            join => (join.unwrap_or(result.step), String::new()),
        };
        let words = format!(
            "Round {}, step {}: on {west}–{east}, {who} {action}{later}",
            result.round,
            grouped(step)
        );
        sheet.spot(corners, words, &meeting.bout.ends, Some(Act::Seek(step)));
    }

    fn key(&self, sheet: &mut Sheet, rows: usize) {
        let (y, mut x) = (sheet.size.y - 9.0, 8.0);
        win_sign(sheet, at(x, y), 5.5);
        x += sheet.text(Ink::Faint, SMALL, Anchor::Start, at(x + 10.0, y), "wins") + 26.0;
        sheet.rule(Ink::message('J'), 2.5, at(x, y - 6.0), at(x, y + 6.0));
        x += sheet.text(Ink::Faint, SMALL, Anchor::Start, at(x + 8.0, y), "joins") + 28.0;
        draw_sign(sheet, at(x, y), 5.5);
        sheet.text(Ink::Faint, SMALL, Anchor::Start, at(x + 11.0, y), "draw");
        let part = if rows < self.entrants.len() {
            format!("{rows} of ")
        } else {
            String::new()
        };
        let state = match self.facts.run.end() {
            None => ", as far as is computed",
            Some(_) if self.facts.run.frontier().view().leaders().is_empty() => {
                ", and no leader in the end"
            }
            Some(_) => "",
        };
        let words = format!(
            "{part}{}{state}",
            count(self.entrants.len(), "grey component")
        );
        sheet.text(
            Ink::Faint,
            SMALL,
            Anchor::End,
            at(sheet.size.x - 4.0, y),
            &words,
        );
    }
}

/// What is done at an entry, in full and in short.
fn action(entry: Entry) -> [String; 2] {
    let meeting = entry.meetings[0];
    let [full, short] = match meeting.decided() {
        _ if !entry.has_result => ["is joined", ""],
        Some(_) if entry.join.is_some() => ["wins, and is joined", "wins"],
        Some(_) if meeting.bout.joined.is_some() || !meeting.has_loser_joined => ["wins", ""],
        Some(_) => ["wins, but the loser does not join here", "wins"],
        None if meeting.is_internal() => ["draws with itself", ""],
        None => ["draw", ""],
    };
    let times = if entry.meetings.len() > 1 {
        format!(" ×{}", entry.meetings.len())
    } else {
        String::new()
    };
    [full, short].map(|words| format!("{words}{times}"))
}

fn win_sign(sheet: &mut Sheet, middle: Vec2, size: f32) {
    sheet.symbol(
        Ink::message('?'),
        Symbol::Arrowhead,
        middle,
        at(1.1 * size, 0.0),
    );
}

fn draw_sign(sheet: &mut Sheet, middle: Vec2, size: f32) {
    sheet.disc(Ink::Panel, middle, 1.25 * size);
    for down in [-0.36, 0.36].map(|share| share * size) {
        sheet.rule(
            Ink::Text,
            0.3 * size,
            middle + at(-0.8 * size, down),
            middle + at(0.8 * size, down),
        );
    }
}
