//! Space and time: a lane for each particle, and a line for each message.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use hexx::Vec2;

use super::{
    Act, Facts, Medium, Sheet,
    lanes::Lanes,
    sheet::{SMALL, at, fitted, up},
};
use crate::{
    figure::{Anchor, Face, Ink, Picture, Style, envelope, lettering},
    grid::ParticleId,
    history::{Delivery, Traffic},
    protocol::KindId,
    words::{count, grouped},
};

const LEFT: f32 = 64.0;
const TOP: f32 = 24.0;
const AXIS: f32 = 20.0;
/// The least and the most room for a lane.
const PITCH: [f32; 2] = [7.5, 44.0];
const TICKS: (Face, f32) = (Face::Regular, 11.0);

struct Chart<'a> {
    facts: Facts<'a>,
    traffic: &'a Traffic,
    lanes: &'a [ParticleId],
    lane_of: HashMap<ParticleId, usize>,
    is_ring: bool,
    pitch: f32,
    right: f32,
}

pub(super) fn draw(sheet: &mut Sheet, facts: Facts) {
    let Some(traffic) = facts.traffic else {
        return sheet.notice("Following the messages…");
    };
    let mut all = Lanes::new(facts);
    if all.particles.is_empty() {
        return sheet.notice(
            "Select particles to give them lanes: Shift adds to the selection, by click or by box.",
        );
    }
    let (point, space) = (
        facts.choices.point.or(facts.focus()),
        sheet.size.y - TOP - AXIS,
    );
    let (everyone, most) = (all.particles.len(), ((space / PITCH[0]) as usize).max(2));
    if everyone > most && facts.run.view().positions().is_some() {
        // Of particles that move, most have retired or are waiting, and their lanes would be empty.
        let busy: BTreeSet<_> = traffic
            .deliveries
            .iter()
            .flat_map(|one| [one.to, one.mail.from])
            .chain(point)
            .collect();
        if all.particles.iter().any(|particle| busy.contains(particle)) {
            all.particles.retain(|particle| busy.contains(particle));
        }
    }
    // Pages of equal length, so that choosing a point on one does not turn it.
    let pages = all.particles.len().div_ceil(most);
    let mut pages = all.particles.chunks(all.particles.len().div_ceil(pages));
    let lanes = pages
        .clone()
        .find(|page| point.is_some_and(|point| page.contains(&point)))
        .or(pages.next())
        .unwrap_or_default();
    let is_whole = lanes.len() == everyone;
    let chart = Chart {
        facts,
        traffic,
        lanes,
        lane_of: lanes.iter().copied().zip(0..).collect(),
        is_ring: all.is_ring && is_whole && lanes.len() > 3,
        pitch: (space / lanes.len() as f32).min(PITCH[1]),
        right: sheet.size.x - 10.0,
    };
    let point =
        point.filter(|_| traffic.steps.contains(&facts.run.step()) && !facts.choices.is_fast);
    if let Some(point) = point {
        chart.shade_causes(sheet, point);
    }
    chart.lanes(sheet, point);
    chart.axis(sheet);
    let kinds = chart.messages(sheet);
    chart.trail(sheet);
    chart.now(sheet, point);
    let part = format!(
        "{}: {} of {}",
        all.title,
        lanes.len(),
        count(everyone, "particle")
    );
    chart.key(
        sheet,
        if is_whole { all.title } else { &part },
        &kinds,
        point.is_some(),
    );
    sheet.size.y = chart.bottom() + AXIS;
}

impl Chart<'_> {
    fn x(&self, step: u64) -> f32 {
        let (first, last) = (*self.traffic.steps.start(), *self.traffic.steps.end());
        LEFT + (self.right - LEFT) * ((step as f64 - first as f64) / (last - first) as f64) as f32
    }

    fn y(&self, lane: usize) -> f32 {
        TOP + (lane as f32 + 0.5) * self.pitch
    }

    fn bottom(&self) -> f32 {
        TOP + self.lanes.len() as f32 * self.pitch
    }

    fn shade_causes(&self, sheet: &mut Sheet, point: ParticleId) {
        let run = self.facts.run;
        let causes = self
            .traffic
            .causes(run.view().network().shape.len(), (point, run.step()));
        for (lane, particle) in self.lanes.iter().enumerate() {
            if let Some(last) =
                causes[particle.index()].filter(|last| self.traffic.steps.contains(last))
            {
                let half = self.pitch / 2.0 + 0.3;
                sheet.ground(
                    Ink::AccentSoft,
                    [
                        at(LEFT, self.y(lane) - half),
                        at(self.x(last) + 1.0, self.y(lane) + half),
                    ],
                    0.0,
                );
            }
        }
    }

    fn lanes(&self, sheet: &mut Sheet, point: Option<ParticleId>) {
        let shape = &self.facts.run.view().network().shape;
        let every = (10.5 / self.pitch).ceil() as usize;
        let named = point
            .and_then(|point| self.lane_of.get(&point))
            .unwrap_or(&0)
            % every;
        for (lane, &particle) in self.lanes.iter().enumerate() {
            let (y, name) = (self.y(lane), shape.cell(particle).to_string());
            sheet.rule(Ink::Border, 1.0, at(LEFT, y), at(self.right, y));
            if lane % every == named {
                let (ink, face) = if point == Some(particle) {
                    (Ink::Accent, Face::Bold)
                } else {
                    (Ink::Faint, Face::Regular)
                };
                sheet.text(
                    ink,
                    fitted((face, TICKS.1), &name, LEFT - 8.0),
                    Anchor::End,
                    at(LEFT - 6.0, y),
                    &name,
                );
            }
            let act = Act::Point(self.facts.run.step(), particle);
            sheet.spot(
                [
                    at(0.0, y - self.pitch / 2.0),
                    at(self.right, y + self.pitch / 2.0),
                ],
                name,
                &[particle],
                Some(act),
            );
        }
    }

    fn axis(&self, sheet: &mut Sheet) {
        let (first, last, y) = (
            *self.traffic.steps.start(),
            *self.traffic.steps.end(),
            self.bottom() + 12.0,
        );
        let width = lettering::width(&grouped(last), TICKS);
        let round_numbers =
            (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        let gap = round_numbers
            .into_iter()
            .find(|&gap| self.x(first.saturating_add(gap)) - LEFT > width + 50.0)
            .unwrap_or(1);
        sheet.text(Ink::Faint, TICKS, Anchor::Start, at(2.0, y), "step");
        for step in (first.div_ceil(gap)..=last / gap).map(|nth| nth * gap) {
            let x = self.x(step);
            sheet.rule(
                Ink::Border,
                1.0,
                at(x, self.bottom()),
                at(x, self.bottom() + 4.0),
            );
            if (30.0 + width / 2.0..sheet.size.x - width / 2.0).contains(&x) {
                sheet.text(Ink::Faint, TICKS, Anchor::Middle, at(x, y), &grouped(step));
            }
        }
    }

    /// The lines of a message. One that leaves the lanes, or goes round from the last to the first,
    /// has a stub at each end.
    fn strokes(&self, Delivery { mail, to, taken }: &Delivery) -> Vec<[Vec2; 2]> {
        let [from, to] = [mail.from, *to].map(|particle| self.lane_of.get(&particle).copied());
        let (sent, taken) = (
            self.x(mail.sent),
            taken.map_or(self.right + 0.25 * (self.right - LEFT), |step| self.x(step)),
        );
        let stub = |lane: usize, x: f32, onwards: f32| {
            let (end, outwards) = (
                at(x, self.y(lane)),
                if 2 * lane < self.lanes.len() {
                    -1.0
                } else {
                    1.0
                },
            );
            [
                end,
                end + at(
                    onwards * ((taken - sent) / 2.0).min(7.0),
                    outwards * (0.45 * self.pitch).min(9.0),
                ),
            ]
        };
        match (from, to) {
            (Some(from), Some(to)) if !self.is_ring || from.abs_diff(to) + 1 < self.lanes.len() => {
                vec![[at(sent, self.y(from)), at(taken, self.y(to))]]
            }
            _ => from
                .map(|lane| stub(lane, sent, 1.0))
                .into_iter()
                .chain(to.map(|lane| stub(lane, taken, -1.0)))
                .collect(),
        }
    }

    /// The part of a line that lies within the span.
    fn clip(&self, [one, other]: [Vec2; 2]) -> Option<[Vec2; 2]> {
        let on_line = |x: f32| {
            one.lerp(
                other,
                (x.clamp(LEFT, self.right) - one.x) / (other.x - one.x),
            )
        };
        let is_outside = one.x.max(other.x) <= LEFT || one.x.min(other.x) >= self.right;
        (!is_outside).then(|| {
            if one.x == other.x {
                [one, other]
            } else {
                [on_line(one.x), on_line(other.x)]
            }
        })
    }

    /// Draws them, and gives the kinds that it has drawn.
    fn messages(&self, sheet: &mut Sheet) -> BTreeSet<KindId> {
        let (run, mut kinds) = (self.facts.run, BTreeSet::new());
        let shows_time =
            self.facts.choices.medium != Medium::Figure || self.facts.look.focus.is_some();
        let mut activations: BTreeMap<(u64, ParticleId), [usize; 2]> = BTreeMap::new();
        let is_near = |one: &&Delivery| {
            self.lane_of.contains_key(&one.to) || self.lane_of.contains_key(&one.mail.from)
        };
        for delivery @ Delivery { mail, to, taken } in
            self.traffic.deliveries.iter().filter(is_near)
        {
            activations.entry((mail.sent, mail.from)).or_default()[1] += 1;
            activations
                .entry((taken.unwrap_or(u64::MAX), *to))
                .or_default()[0] += 1;
            if self.facts.look.hidden_kinds.contains(&mail.kind) {
                continue;
            }
            let ink = Ink::message(
                run.setup()
                    .algorithm
                    .description
                    .message_kind(mail.kind)
                    .letter,
            );
            let style = Style::stroke("message line", ink, 1.1)
                .dimmed(shows_time && mail.sent > run.step());
            for [from, to] in self
                .strokes(delivery)
                .into_iter()
                .filter_map(|stroke| self.clip(stroke))
            {
                kinds.insert(mail.kind);
                sheet.line(style, from, to);
            }
        }
        for ((step, particle), [takes, sends]) in activations
            .into_iter()
            .filter(|((step, _), _)| self.traffic.steps.contains(step))
        {
            let Some(&lane) = self.lane_of.get(&particle) else {
                continue;
            };
            let (middle, half) = (at(self.x(step), self.y(lane)), at(30.0, self.pitch / 2.0));
            sheet.dimmed_if(shows_time && step > run.step(), |sheet| {
                sheet.disc(Ink::Particle, middle, (self.pitch / 7.0).min(2.5))
            });
            let cell = run.view().network().shape.cell(particle);
            let action = match run.setup().algorithm.description.powers.memory {
                true => format!("hears of {}", count(takes, "change")),
                false => format!("takes {} and sends {sends}", count(takes, "message")),
            };
            let words = format!("Step {}: {cell} {action}", grouped(step));
            sheet.spot(
                [middle - half, middle + half],
                words,
                &[particle],
                Some(Act::Point(step, particle)),
            );
        }
        kinds
    }

    fn trail(&self, sheet: &mut Sheet) {
        let is_followed = |Delivery { mail, to, .. }: &&Delivery| {
            let mut hops = self.facts.choices.trail.iter();
            hops.any(|hop| {
                (hop.from, hop.to, hop.sent, hop.kind) == (mail.from, *to, mail.sent, mail.kind)
            })
        };
        let strokes = self
            .traffic
            .deliveries
            .iter()
            .filter(is_followed)
            .flat_map(|one| self.strokes(one));
        for [from, to] in strokes.filter_map(|stroke| self.clip(stroke)) {
            sheet.line(Style::stroke("trail", Ink::Accent, 3.5), from, to);
        }
    }

    fn now(&self, sheet: &mut Sheet, point: Option<ParticleId>) {
        let step = self.facts.run.step();
        if !self.traffic.steps.contains(&step) {
            return;
        }
        sheet.rule(
            Ink::Accent,
            1.8,
            at(self.x(step), TOP - 2.0),
            at(self.x(step), self.bottom() + 3.0),
        );
        if let Some(&lane) = point.and_then(|point| self.lane_of.get(&point)) {
            sheet.disc(Ink::Panel, at(self.x(step), self.y(lane)), 5.0);
            sheet.ring(Ink::Accent, 2.2, at(self.x(step), self.y(lane)), 5.0);
        }
    }

    /// The title, and as much of the key as fits. Names give way before letters do.
    fn key(&self, sheet: &mut Sheet, title: &str, kinds: &BTreeSet<KindId>, is_shaded: bool) {
        let (algorithm, y) = (&self.facts.run.setup().algorithm, 9.0);
        let left = sheet.text(Ink::Text, SMALL, Anchor::Start, at(2.0, y), title) + 16.0;
        let mut x = self.right;
        if is_shaded {
            x -= sheet.text(
                Ink::Faint,
                SMALL,
                Anchor::End,
                at(x, y),
                "could have caused it",
            ) + 5.0;
            sheet.ground(
                Ink::AccentSoft,
                [at(x - 11.0, y - 5.5), at(x, y + 5.5)],
                0.0,
            );
            x -= 22.0;
        }
        let kinds: Vec<_> = kinds
            .iter()
            .map(|&kind| algorithm.description.message_kind(kind))
            .collect();
        let has_names = kinds
            .iter()
            .map(|kind| lettering::width(&kind.name, SMALL) + 32.0)
            .sum::<f32>()
            < x - left;
        for kind in kinds.into_iter().rev() {
            if has_names {
                x -= sheet.text(Ink::Faint, SMALL, Anchor::End, at(x, y), &kind.name) + 3.0;
            }
            if x - 20.0 > left {
                let mut sign = Picture::default();
                envelope(&mut sign, Vec2::ZERO, Vec2::X, kind.letter, 1.0, true);
                sheet.picture.place(sign, 78.0, up(at(x - 12.0, y)));
            }
            x -= if has_names { 29.0 } else { 22.0 };
        }
    }
}
