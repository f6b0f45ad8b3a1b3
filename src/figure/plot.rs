//! A sweep as a log-log plot, with the fitted exponents beside the paper's bounds.

use hexx::Vec2;

use super::{Anchor, Face, Form, Ink, Picture, Style, Symbol};
use crate::{
    study::sweep::{Measure, Sweep},
    words::{count, grouped, title},
};

/// The plot's bottom left corner is its origin, and its units are about a pixel.
pub(crate) const SIZE: Vec2 = Vec2::new(760.0, 440.0);
const LOW: Vec2 = Vec2::new(104.0, 56.0);
const HIGH: Vec2 = Vec2::new(550.0, 384.0);

pub(crate) fn draw(sweep: &Sweep, measure: Measure) -> Picture {
    let mut plot = Picture::default();
    let plan = &sweep.plan;
    let mark = if sweep.unfinished > 0 {
        " (incomplete)"
    } else {
        ""
    };
    let heading = format!(
        "{} of {} on {}{mark}",
        title(measure.name()),
        plan.algorithm.name(),
        plan.family.name()
    );
    let method = format!(
        "Scheduler {}; mean of {}; a phase ends with its slowest component",
        plan.scheduler.name(),
        count(plan.seeds, "seed")
    );
    plot.text(
        Ink::Text,
        (Face::Bold, 16.0),
        Anchor::Start,
        Vec2::new(LOW.x, 422.0),
        heading,
    );
    plot.text(
        Ink::Faint,
        (Face::Regular, 13.0),
        Anchor::Start,
        Vec2::new(LOW.x, 401.0),
        method,
    );
    plot.text(
        Ink::Faint,
        (Face::Regular, 13.0),
        Anchor::Middle,
        Vec2::new(LOW.midpoint(HIGH).x, 16.0),
        "particles, n",
    );
    let points = |phase| {
        sweep
            .points(phase, measure)
            .into_iter()
            .map(|[x, y]| Vec2::new(x as f32, y as f32))
    };
    let all = || sweep.phases().into_iter().flat_map(points);
    let Some(least) = all().reduce(Vec2::min) else {
        return plot;
    };
    let Some(most) = all().reduce(Vec2::max) else {
        return plot;
    };
    let (least, most) = (
        Vec2::new(least.x - 0.06, least.y.floor()),
        Vec2::new(most.x + 0.06, most.y.floor() + 1.0),
    );
    let place = |point: Vec2| LOW + (point - least) / (most - least) * (HIGH - LOW);
    axes(&mut plot, least, most, &place);
    let whole = sweep.phases().len() - 1;
    let phases = sweep
        .phases()
        .into_iter()
        .enumerate()
        .filter(|&(_, phase)| points(phase).next().is_some());
    for (row, (number, phase)) in phases.enumerate() {
        // Three looks for the phases in turn, and a fourth for the whole run.
        let look = if number == whole { 3 } else { number % 3 };
        let key = Vec2::new(HIGH.x + 26.0, HIGH.y - 12.0 - 70.0 * row as f32);
        let ink = [
            Ink::Boundary,
            Ink::message('R'),
            Ink::message('?'),
            Ink::Text,
        ][look];
        for at in points(phase).map(place).chain([key]) {
            marker(&mut plot, look, ink, at);
        }
        plot.text(
            Ink::Text,
            (Face::Bold, 14.0),
            Anchor::Start,
            key + 14.0 * Vec2::X,
            title(phase.name),
        );
        let fit = sweep.fit(phase, measure);
        if let Some((exponent, intercept)) = fit {
            let line = points(phase)
                .map(|at| Vec2::new(at.x, (intercept + exponent * f64::from(at.x)) as f32));
            plot.add(
                Style::stroke("fit", ink, 1.5),
                Form::Path(line.map(|at| place(at.clamp(least, most))).collect()),
            );
        }
        let fitted = fit.map(|(exponent, _)| format!("fitted exponent {exponent:.2}"));
        let bound = sweep
            .bound(phase, measure)
            .map(|bound| format!("the paper's bound: {bound}"));
        for (line, text) in fitted.into_iter().chain(bound).enumerate() {
            plot.text(
                Ink::Faint,
                (Face::Regular, 13.0),
                Anchor::Start,
                key + Vec2::new(14.0, -19.0 - 17.0 * line as f32),
                text,
            );
        }
    }
    plot
}

fn axes(plot: &mut Picture, least: Vec2, most: Vec2, place: &dyn Fn(Vec2) -> Vec2) {
    let (grid, font) = (
        Style::stroke("grid", Ink::Lattice, 1.0),
        (Face::Regular, 12.0),
    );
    for power in least.y as u32..=most.y as u32 {
        let at = place(Vec2::new(least.x, power as f32));
        plot.segment(grid, at, Vec2::new(HIGH.x, at.y));
        plot.text(
            Ink::Faint,
            font,
            Anchor::End,
            at - 8.0 * Vec2::X,
            grouped(10_u64.saturating_pow(power)),
        );
    }
    for count in (0..6).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power))) {
        let x = (count as f32).log10();
        if (least.x..=most.x).contains(&x) {
            let at = place(Vec2::new(x, least.y));
            plot.segment(grid, at, Vec2::new(at.x, HIGH.y));
            plot.text(
                Ink::Faint,
                font,
                Anchor::Middle,
                at - 14.0 * Vec2::Y,
                grouped(count),
            );
        }
    }
    plot.add(
        Style::stroke("axes", Ink::Border, 1.0),
        Form::Box(LOW, HIGH, 0.0),
    );
}

fn marker(plot: &mut Picture, look: usize, ink: Ink, at: Vec2) {
    let style = Style::fill("measured", ink);
    match look {
        0 => plot.disc(style, at, 4.5),
        1 => plot.symbol(style, Symbol::Arrowhead, at, 6.0 * Vec2::Y),
        2 => plot.add(style, Form::Box(at - 4.0, at + 4.0, 0.0)),
        _ => plot.disc(Style::stroke("measured in all", ink, 1.5), at, 7.0),
    }
}
