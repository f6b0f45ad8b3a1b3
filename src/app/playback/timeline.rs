//! The timeline: bands for the stages, marks for the events, the activity, and the handle.

use egui::{Align2, Painter, Rangef, Rect, Sense, Ui, pos2, vec2};
use hexx::Vec2;

use super::{Go, Playback, Span, handiwork};
use crate::{
    app::{
        queue::Queue,
        ui::{
            form::FINGER,
            paint,
            theme::{font, ink},
            widgets::{arrow_keys, zoom_factor},
        },
    },
    figure::{Face, Form, Ink, Picture, Style, Symbol},
    history::Timeline,
    observe::{Event, EventKind, Sign},
    words::grouped,
};

/// Its height without the events and the activity.
pub(super) const SLIM: f32 = FINGER;

/// So many presses of an arrow cross it.
const KEY_PRESSES: u64 = 50;

/// Between steps and places on the screen.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub(crate) first: f64,
    pub(crate) steps: f64,
    pub(crate) across: Rangef,
}

impl Axis {
    pub(crate) fn x(self, step: u64) -> f32 {
        let share = ((step as f64 - self.first) / self.steps).clamp(-1.0, 2.0);
        self.across.min + self.across.span() * share as f32
    }

    pub(crate) fn step(self, x: f32) -> u64 {
        (self.first + self.steps * f64::from((x - self.across.min) / self.across.span().max(1.0)))
            .round() as u64
    }
}

/// The sign of a kind of event, about 12 points across. Each has a shape of its own.
pub(crate) fn event_sign(kind: EventKind) -> Picture {
    let (mut sign, zero) = (Picture::default(), Vec2::ZERO);
    let fill = |ink| Style::fill("event", ink);
    match kind.sign {
        Sign::Square => sign.add(
            fill(Ink::Boundary),
            Form::Box(Vec2::splat(-3.5), Vec2::splat(3.5), 1.0),
        ),
        Sign::GreenHexagon => sign.symbol(fill(Ink::Success), Symbol::Hexagon, zero, 4.0 * Vec2::X),
        Sign::Star => sign.symbol(fill(Ink::Leader), Symbol::Star, zero, 7.0 * Vec2::X),
        Sign::ArrowUp => sign.symbol(fill(Ink::Success), Symbol::Arrowhead, zero, 5.0 * Vec2::Y),
        Sign::Bar => sign.segment(
            Style::stroke("event", Ink::Faint, 1.5),
            -5.0 * Vec2::Y,
            5.0 * Vec2::Y,
        ),
        Sign::Equals => {
            for y in [-2.0, 2.0] {
                sign.segment(
                    Style::stroke("event", Ink::Faint, 2.0),
                    Vec2::new(-4.5, y),
                    Vec2::new(4.5, y),
                );
            }
        }
        Sign::ArrowRight => sign.symbol(
            fill(Ink::message('?')),
            Symbol::Arrowhead,
            zero,
            5.5 * Vec2::X,
        ),
        Sign::GoldDisc | Sign::FaintDisc => {
            let ground = if kind.sign == Sign::GoldDisc {
                Ink::Leader
            } else {
                Ink::Border
            };
            sign.disc(fill(ground), zero, 5.5);
            sign.disc(fill(Ink::OnLeader), zero, 1.8);
        }
        Sign::JoinHexagon => sign.symbol(
            fill(Ink::message('J')),
            Symbol::Hexagon,
            zero,
            5.5 * Vec2::X,
        ),
        Sign::Ring => sign.disc(Style::stroke("event", Ink::Faint, 1.5), zero, 3.5),
        Sign::Dot => sign.disc(fill(Ink::Text), zero, 4.5),
        Sign::Cross => {
            for slope in [-5.0, 5.0] {
                sign.segment(
                    Style::stroke("event", Ink::Alarm, 2.5),
                    Vec2::new(-5.0, -slope),
                    Vec2::new(5.0, slope),
                );
            }
        }
    }
    sign
}

pub(super) fn show(ui: &mut Ui, run: &Timeline, playback: &Playback, queue: &Queue, is_slim: bool) {
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), if is_slim { SLIM } else { 88.0 }),
        Sense::click_and_drag(),
    );
    response.widget_info(|| egui::WidgetInfo::slider(true, run.step() as f64, "Timeline"));
    if let Some(heading) = arrow_keys(&response) {
        let stride = i64::from(heading) * (run.length() / KEY_PRESSES).max(1) as i64;
        queue.ask(Go::Seek(
            run.step().saturating_add_signed(stride).min(run.length()),
        ));
    }
    let Span { first, steps } = playback.span(run);
    let (axis, painter) = (
        Axis {
            first,
            steps,
            across: rect.x_range().shrink(6.0),
        },
        ui.painter_at(rect),
    );
    let zoom = ui.input(zoom_factor);
    if let Some(pointer) = response.hover_pos().filter(|_| zoom != 1.0) {
        queue.follow(Go::Zoom(
            f64::from(zoom * zoom),
            Some(axis.step(pointer.x) as f64),
        ));
    }
    let band = Rangef::new(
        rect.min.y + 14.0,
        rect.min.y + if is_slim { 34.0 } else { 42.0 },
    );
    bands(ui, &painter, run, axis, band);
    let mut marks = Vec::new();
    if !is_slim {
        activity(
            ui,
            &painter,
            run,
            axis,
            Rangef::new(band.max + 20.0, rect.max.y),
        );
        marks = event_marks(ui, &painter, run, axis, band.max + 10.0);
    }
    let accent = ink(ui, Ink::Accent);
    let crowds = handiwork::show(
        ui,
        &painter,
        run,
        axis,
        Rangef::new(rect.min.y, band.min - 1.0),
    );
    for bookmark in run.bookmarks() {
        let top = pos2(axis.x(bookmark.step), rect.min.y);
        painter.add(egui::Shape::convex_polygon(
            vec![top, top + vec2(10.0, 4.5), top + vec2(0.0, 9.0)],
            accent,
            egui::Stroke::NONE,
        ));
        painter.vline(top.x, Rangef::new(top.y, band.max), (1.0, accent));
    }
    let x = axis.x(run.step());
    painter.vline(x, Rangef::new(band.min, rect.max.y), (2.5, accent));
    painter.circle_filled(pos2(x, band.min + 3.0), 5.5, accent);

    let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else {
        return;
    };
    let is_on_marks = (pointer.y - band.max - 10.0).abs() < 9.0 && !response.dragged();
    let mark = marks
        .into_iter()
        .find(|event| is_on_marks && (axis.x(event.step) - pointer.x).abs() < 6.0);
    let crowd = crowds
        .iter()
        .find(|crowd| crowd.rect.contains(pointer) && !response.dragged());
    let step = mark
        .map(|event| event.step)
        .or(crowd.map(|crowd| crowd.step()))
        .unwrap_or(axis.step(pointer.x).min(run.length()));
    if response.is_pointer_button_down_on() || response.clicked() {
        if run.destination() != Some(step) || playback.heading().is_some() {
            queue.ask(Go::Seek(step));
        }
    } else if let Some(crowd) = crowd {
        response.on_hover_text_at_pointer(crowd.words());
    } else {
        let bookmark = run
            .bookmarks()
            .iter()
            .find(|bookmark| (axis.x(bookmark.step) + 4.0 - pointer.x).abs() < 6.0);
        let words = mark
            .map(|event| event.text.clone())
            .or(bookmark.map(|bookmark| bookmark.name.clone()));
        response.on_hover_text_at_pointer(format!(
            "Step {}. {}",
            grouped(step),
            words.unwrap_or_else(|| stages_at(run, step))
        ));
    }
}

fn stages_at(run: &Timeline, step: u64) -> String {
    let stages = &run.log().stages;
    let name = |stage| run.setup().algorithm.description.stage_name(stage);
    let front = stages
        .partition_point(|span| span.begun <= step)
        .saturating_sub(1);
    let rear = stages
        .partition_point(|span| span.ended.is_some_and(|ended| ended.steps <= step))
        .min(front);
    match rear == front {
        _ if step > run.frontier().step() => "Not computed yet.".into(),
        true => format!("{}.", name(front)),
        false => format!(
            "The furthest particle: {}. The slowest: {}.",
            name(front),
            name(rear)
        ),
    }
}

/// Components need not be in the same stage. The wide lane follows the furthest particle and the
/// narrow one the slowest, so wherever their colours differ the system is in several stages.
fn bands(ui: &Ui, painter: &Painter, run: &Timeline, axis: Axis, band: Rangef) {
    let (stages, known) = (&run.log().stages, run.frontier().step());
    let name = |stage| run.setup().algorithm.description.stage_name(stage);
    let (wide, narrow) = (
        Rangef::new(band.min, band.max - 6.0),
        Rangef::new(band.max - 5.0, band.max),
    );
    painter.rect_filled(
        Rect::from_x_y_ranges(axis.across, band),
        4.0,
        ink(ui, Ink::Well),
    );
    let left = |stage: usize| {
        stage.checked_sub(1).map_or(0, |before| {
            stages[before].ended.map_or(known, |ended| ended.steps)
        })
    };
    for (stage, span) in stages.iter().enumerate() {
        let ground = ink(
            ui,
            [Ink::Border, Ink::Tint(1), Ink::AccentSoft, Ink::Tint(3)]
                [if stage < 2 { stage } else { 2 + stage % 2 }],
        );
        let lane = |from, to, down| {
            Rect::from_x_y_ranges(
                Rangef::new(axis.x(from), axis.x(to)).intersection(axis.across),
                down,
            )
        };
        let furthest = lane(
            span.begun,
            stages.get(stage + 1).map_or(known, |next| next.begun),
            wide,
        );
        for rect in [furthest, lane(left(stage), left(stage + 1), narrow)]
            .into_iter()
            .filter(|rect| rect.width() > 0.0)
        {
            painter.rect_filled(
                rect.shrink2(vec2(if rect.width() > 4.0 { 0.5 } else { 0.0 }, 0.0)),
                3.0,
                ground,
            );
        }
        let full = name(stage);
        let short = full
            .rsplit(' ')
            .next()
            .filter(|number| number.parse::<u64>().is_ok())
            .map(String::from);
        let write = |text: &String, rect: Rect| {
            let fits = 7.0 * text.len() as f32 + 10.0 < rect.width();
            if fits {
                let at = rect.left_center() + vec2(6.0, 0.0);
                painter.text(
                    at,
                    Align2::LEFT_CENTER,
                    text,
                    font(Face::Regular, 12.5),
                    ink(ui, Ink::Text),
                );
            }
            fits
        };
        // Until the slowest particle has caught up, the band names its stage too, if there is room.
        let rear = stages.partition_point(|earlier| {
            earlier.ended.is_some_and(|ended| ended.steps <= span.begun)
        });
        let (behind, level) = furthest
            .split_left_right_at_x(axis.x(left(stage)).max(furthest.min.x).min(furthest.max.x));
        let names_both = rear < stage
            && write(
                &format!("{} to {}", name(rear), full.to_lowercase()),
                behind,
            );
        let rest = if names_both { level } else { furthest };
        if !write(&full, rest)
            && let Some(short) = short
        {
            write(&short, rest);
        }
    }
}

/// Bars of the messages that are waiting.
fn activity(ui: &Ui, painter: &Painter, run: &Timeline, axis: Axis, down: Rangef) {
    let samples = run.samples();
    let most = samples
        .iter()
        .map(|sample| sample.waiting)
        .max()
        .unwrap_or(0)
        .max(1) as f32;
    let mut bars = egui::Mesh::default();
    for bar in 0..(axis.across.span() / 5.0) as usize {
        let x = (axis.across.min + 5.0 * bar as f32).round();
        let [from, to] =
            [x, x + 5.0].map(|x| samples.partition_point(|sample| sample.step <= axis.step(x)));
        let waiting = samples[from.saturating_sub(1)..to]
            .iter()
            .map(|sample| sample.waiting)
            .max()
            .unwrap_or(0);
        if waiting > 0 && axis.step(x) <= run.frontier().step() {
            // The root, so that the long quiet stretches of an election are not flat.
            let height = (down.span() * (waiting as f32 / most).sqrt()).max(1.0);
            bars.add_colored_rect(
                Rect::from_min_max(pos2(x, down.max - height), pos2(x + 3.0, down.max)),
                ink(ui, Ink::Border),
            );
        }
    }
    painter.add(bars);
}

/// Where events crowd, the weightiest stands for them.
fn event_marks<'a>(
    ui: &Ui,
    painter: &Painter,
    run: &'a Timeline,
    axis: Axis,
    y: f32,
) -> Vec<&'a Event> {
    let events = &run.log().events;
    let weight = |event: &Event| event.kind.weight;
    let (mut rest, mut marks) = (
        &events[events.partition_point(|event| (event.step as f64) < axis.first)..],
        Vec::new(),
    );
    while let Some(first) = rest
        .first()
        .filter(|event| axis.x(event.step) <= axis.across.max + 1.0)
    {
        let (crowd, later) = rest
            .split_at(rest.partition_point(|event| axis.x(event.step) < axis.x(first.step) + 11.0));
        let weighed = crowd
            .iter()
            .rev()
            .take(64)
            .filter(|event| event.kind.sign != Sign::Bar);
        if let Some(event) = weighed.max_by_key(|event| weight(event)) {
            if marks.last().is_some_and(|last: &&Event| {
                axis.x(event.step) - axis.x(last.step) < 9.0 && weight(last) <= weight(event)
            }) {
                marks.pop();
            }
            marks.push(event);
        }
        rest = later;
    }
    for event in &marks {
        paint::placed(
            ui,
            painter,
            &event_sign(event.kind),
            pos2(axis.x(event.step), y),
            1.0,
        );
    }
    marks
}
