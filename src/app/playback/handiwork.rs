//! The timeline's lane for what was done by hand. Entries that would touch become one, with a count.

use egui::{Align2, Painter, Rangef, Rect, Ui, vec2};

use super::Axis;
use crate::{
    app::ui::theme::{font, ink},
    figure::{Face, Ink},
    history::{Action, Timeline},
    words::grouped,
};

/// In points. A count of three digits fits.
const WIDTH: f32 = 22.0;
/// The first word of an entry fits.
const WORD: f32 = 54.0;
const MOST_LISTED: usize = 6;

pub(super) struct Crowd<'a> {
    pub(super) rect: Rect,
    entries: &'a [(u64, Action)],
}

impl Crowd<'_> {
    pub(super) fn words(&self) -> String {
        let line = |(before, action): &(u64, Action)| {
            format!("Step {}. {action}", grouped(action.shows_at(*before)))
        };
        let mut lines: Vec<_> = self.entries.iter().take(MOST_LISTED).map(line).collect();
        if self.entries.len() > MOST_LISTED {
            lines.push(format!(
                "and {} more by hand",
                grouped((self.entries.len() - MOST_LISTED) as u64)
            ));
        }
        lines.join("\n")
    }

    /// The step of the last of them.
    pub(super) fn step(&self) -> u64 {
        self.entries
            .last()
            .map_or(0, |(before, action)| action.shows_at(*before))
    }
}

fn crowds(entries: &[(u64, Action)], axis: Axis, down: Rangef) -> Vec<Crowd<'_>> {
    let x = |(before, action): &(u64, Action)| axis.x(action.shows_at(*before));
    let (mut rest, mut crowds) = (
        &entries[entries.partition_point(|entry| x(entry) < axis.across.min - 1.0)..],
        Vec::new(),
    );
    let mut free = axis.across.min - 6.0;
    while let Some(first) = rest
        .first()
        .filter(|&entry| x(entry) <= axis.across.max + 1.0)
    {
        let left = (x(first) - WIDTH / 2.0)
            .max(free)
            .min(axis.across.max + 6.0 - WIDTH);
        free = left + WIDTH + 2.0;
        // Nothing more fits after the last place.
        let reach = if free + WIDTH > axis.across.max + 6.0 {
            axis.across.max + 1.0
        } else {
            free
        };
        let (entries, later) = rest.split_at(rest.partition_point(|entry| x(entry) <= reach));
        crowds.push(Crowd {
            rect: Rect::from_x_y_ranges(left..=left + WIDTH, down),
            entries,
        });
        rest = later;
    }
    crowds
}

pub(super) fn show<'a>(
    ui: &Ui,
    painter: &Painter,
    run: &'a Timeline,
    axis: Axis,
    down: Rangef,
) -> Vec<Crowd<'a>> {
    let mut crowds = crowds(&run.script().0, axis, down);
    for place in 0..crowds.len() {
        let end = crowds
            .get(place + 1)
            .map_or(axis.across.max + 6.0, |next| next.rect.min.x - 2.0);
        let start = place
            .checked_sub(1)
            .map_or(axis.across.min - 6.0, |before| {
                crowds[before].rect.max.x + 2.0
            });
        let Crowd { rect, entries } = &mut crowds[place];
        let has_room_for_word = entries.len() == 1 && end - start >= WORD;
        if has_room_for_word {
            let left = (rect.center().x - WORD / 2.0).clamp(start, end - WORD);
            *rect = rect.with_min_x(left).with_max_x(left + WORD);
        }
        let colour = ink(
            ui,
            if entries.iter().any(|(_, action)| action.is_fault()) {
                Ink::Alarm
            } else {
                Ink::Accent
            },
        );
        let text = match entries {
            [(_, action)] if has_room_for_word => action
                .to_string()
                .split(' ')
                .next()
                .unwrap_or_default()
                .into(),
            many if many.len() < 1000 => many.len().to_string(),
            _ => "…".into(),
        };
        painter.rect(
            *rect,
            4.0,
            ink(ui, Ink::Panel),
            (1.0, colour),
            egui::StrokeKind::Inside,
        );
        painter.text(
            rect.center() + vec2(0.0, 0.5),
            Align2::CENTER_CENTER,
            text,
            font(Face::Bold, 12.0),
            colour,
        );
    }
    crowds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_never_touch_and_count_every_entry() {
        let entries = Vec::from_iter((0..500).map(|step| (step, Action::Activate(Vec::new()))));
        for steps in [500.0, 520.0, 3000.0, 1e6] {
            let axis = Axis {
                first: 0.0,
                steps,
                across: Rangef::new(6.0, 700.0),
            };
            let crowds = crowds(&entries, axis, Rangef::new(0.0, 13.0));
            assert!(
                crowds
                    .windows(2)
                    .all(|pair| pair[0].rect.max.x < pair[1].rect.min.x)
            );
            assert_eq!(
                crowds
                    .iter()
                    .map(|crowd| crowd.entries.len())
                    .sum::<usize>(),
                500
            );
        }
    }
}
