//! All that has been done to a branch by hand, as a list whose entries can be changed.

use egui::{Button, Label, Ui};

use crate::{
    app::{
        debugging::Intervene,
        playback::Go,
        queue::Queue,
        session::Selection,
        ui::widgets::{column, drop_down, faint, link, row},
    },
    figure::Ink,
    history::{Action, Amendment, Timeline},
    words::grouped,
};

/// So many are listed, round the step on show.
const ROWS: usize = 12;

fn step_of((before, action): &(u64, Action)) -> u64 {
    action.shows_at(*before)
}

pub(crate) fn show(ui: &mut Ui, queue: &Queue, run: &Timeline, selection: &Selection) {
    let entries = &run.script().0;
    if entries.is_empty() {
        ui.label(faint("Nothing has been done by hand on this branch."));
    }
    let done = entries.partition_point(|entry| step_of(entry) <= run.step());
    let first = done
        .saturating_sub(ROWS / 2)
        .min(entries.len().saturating_sub(ROWS));
    let end = entries.len().min(first + ROWS);
    let more = |ui: &mut Ui, number: usize, words, next: usize| {
        if number > 0 && link(ui, &format!("{} {words}", grouped(number as u64))).clicked() {
            queue.ask(Go::Seek(step_of(&entries[next])));
        }
    };
    more(ui, first, "earlier", first.saturating_sub(1));
    for (place, entry) in (first..).zip(&entries[first..end]) {
        row(
            ui,
            (step_of(entry) == run.step()).then_some(Ink::Highlight),
            |ui| {
                if column(ui, 52.0, |ui| link(ui, &grouped(step_of(entry)))).clicked() {
                    queue.ask(Go::Seek(step_of(entry)));
                }
                column(ui, ui.available_width() - 84.0, |ui| {
                    ui.add(Label::new(entry.1.to_string()).wrap())
                });
                let menu = drop_down(ui, "Change", |ui| changes(ui, queue, run, place, selection));
                let name = || {
                    egui::WidgetInfo::labeled(
                        egui::WidgetType::Button,
                        true,
                        format!("Change entry {}", place + 1),
                    )
                };
                menu.response.widget_info(name);
            },
        );
    }
    more(ui, entries.len() - end, "later", end);
}

fn changes(ui: &mut Ui, queue: &Queue, run: &Timeline, place: usize, selection: &Selection) {
    let (script, selected) = (
        run.script(),
        Vec::from_iter(selection.cells().iter().copied()),
    );
    let can_regroup = !selected.is_empty()
        && script.0[place]
            .1
            .group()
            .is_some_and(|own| *own != selected);
    for (words, is_possible, amendment) in [
        ("Remove it", true, Amendment::Remove),
        (
            "Swap it with the next",
            script.is_followed_at_once(place),
            Amendment::Swap,
        ),
        (
            "Do it to the selected particles instead",
            can_regroup,
            Amendment::Regroup(selected),
        ),
    ] {
        if ui.add_enabled(is_possible, Button::new(words)).clicked() {
            queue.ask(Intervene::Amend(place, amendment));
            ui.close();
        }
    }
}
