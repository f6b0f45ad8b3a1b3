//! What tells the halves of a side-by-side view apart, and what they share.

use super::{Frame, Ink, Picture, Style};
use crate::{grid::Cell, history::Timeline, words::title};

pub(crate) fn name(run: &Timeline) -> &str {
    run.setup().scene.name.lines().next().unwrap_or("Untitled")
}

/// There is room to name only what tells a run from the other.
pub(crate) fn difference(run: &Timeline, other: &Timeline) -> String {
    let protocol = |run: &Timeline| {
        let algorithm = &run.setup().algorithm;
        let name = match algorithm.description.file {
            Some(_) => format!("{}.rhai", algorithm.name()),
            None => title(algorithm.name()),
        };
        algorithm
            .variant
            .flaw
            .map_or(name, |flaw| format!("Flaw {}", flaw.name))
            + &algorithm.values_in_words()
    };
    let schedule = |run: &Timeline| {
        let schedule = run.view().schedule();
        format!(
            "{}, seed {}",
            title(schedule.scheduler.name()),
            schedule.seed
        )
    };
    let branch = |run: &Timeline| run.branches()[run.current_branch()].name.clone();
    let model = |run: &Timeline| {
        run.script()
            .first_fault()
            .map_or("Sound run", |_| "Outside the model")
            .into()
    };
    let telling: [fn(&Timeline) -> String; 4] = [model, protocol, schedule, branch];
    telling
        .into_iter()
        .find(|words| words(run) != words(other))
        .unwrap_or(protocol)(run)
}

pub(super) fn ring_twins(picture: &mut Picture, frame: Frame, twins: &[Cell]) {
    for cell in twins.iter().filter(|&&cell| frame.shows(cell)) {
        picture.disc(
            Style::stroke("twin", Ink::Success, 0.05),
            cell.offset_from(frame.origin),
            0.24,
        );
    }
}
