//! The perimeter against time, between the least and the most that it could be.

use hexx::Vec2;

use super::{Compressing, Perimeter};
use crate::{
    figure::{
        Anchor, Diagram, Ink, Style,
        diagram::{
            Act, Facts, Sheet,
            sheet::{SMALL, STRONG, at},
        },
    },
    protocol::compression::BIAS,
    words::grouped,
};

pub(super) const DIAGRAM: Diagram = Diagram {
    key: Some('9'),
    least_size: Vec2::new(400.0, 120.0),
    is_plot: true,
    ..Diagram::new("perimeter", "Perimeter", draw)
};

const LEFT: f32 = 44.0;
const TOP: f32 = 24.0;
const AXIS: f32 = 20.0;

fn draw(sheet: &mut Sheet, Facts { run, .. }: Facts) {
    let Some(Perimeter { now, least }) =
        Compressing::behind(run.view()).map(|run| run.observer.measure())
    else {
        return;
    };
    let samples: Vec<_> = run
        .samples()
        .iter()
        .filter_map(|sample| Some((sample.step, sample.gauge?)))
        .collect();
    let most = 2 * (run.view().network().shape.len() as u64 - 1);
    let top = samples
        .iter()
        .map(|&(_, perimeter)| perimeter)
        .fold(most.max(1), u64::max);
    let (right, bottom, length) = (
        sheet.size.x - 10.0,
        sheet.size.y - AXIS,
        run.length().max(1),
    );
    let point = |step: u64, perimeter: u64| {
        at(
            LEFT + (right - LEFT) * (step as f64 / length as f64) as f32,
            bottom - (bottom - TOP) * perimeter as f32 / top as f32,
        )
    };
    for (level, words) in [(most, "a row"), (least, "the least possible"), (0, "")] {
        let style = Style::stroke("level", Ink::Border, 1.0);
        sheet.line(
            if level > 0 { style.dashed() } else { style },
            point(0, level),
            point(length, level),
        );
        sheet.text(
            Ink::Faint,
            SMALL,
            Anchor::End,
            point(0, level) - at(6.0, 0.0),
            &grouped(level),
        );
        sheet.text(
            Ink::Faint,
            SMALL,
            Anchor::End,
            point(length, level) + at(0.0, 9.0),
            words,
        );
    }
    for (step, anchor) in [(0, Anchor::Start), (length, Anchor::End)] {
        sheet.text(
            Ink::Faint,
            SMALL,
            anchor,
            point(step, 0) + at(0.0, 11.0),
            &format!("step {}", grouped(step)),
        );
    }
    let shown: Vec<_> = samples
        .iter()
        .step_by(1 + 2 * samples.len() / sheet.size.x as usize)
        .chain(samples.last())
        .collect();
    for pair in shown.windows(2) {
        let (&(step, perimeter), to) = (pair[0], point(pair[1].0, pair[1].1));
        let from = point(step, perimeter);
        sheet.line(
            Style::stroke("perimeter", Ink::Text, 1.5).dimmed(step >= run.step()),
            from,
            to,
        );
        let words = format!("Step {}: perimeter {}", grouped(step), grouped(perimeter));
        sheet.spot(
            [at(from.x, TOP), at(to.x, bottom)],
            words,
            &[],
            Some(Act::Seek(step)),
        );
    }
    sheet.rule(
        Ink::Accent,
        1.8,
        point(run.step(), 0),
        point(run.step(), top),
    );
    sheet.disc(Ink::Accent, point(run.step(), now), 4.5);
    let bias = run.setup().algorithm.variant.value(&BIAS);
    sheet.text(
        Ink::Text,
        STRONG,
        Anchor::Start,
        at(LEFT, 9.0),
        &format!("Perimeter {}, with λ = {bias}", grouped(now)),
    );
}
