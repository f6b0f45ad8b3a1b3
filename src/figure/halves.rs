//! What tells the halves of a side-by-side view apart, and what they share.

use hexx::Vec2;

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

/// An equals sign on each particle that is in the state of its twin.
pub(crate) fn mark_twins(picture: &mut Picture, frame: Frame, twins: &[Cell]) {
    let radius = 0.15_f32.max(6.5 / frame.pixels);
    for cell in twins.iter().filter(|&&cell| frame.shows(cell)) {
        let at = cell.offset_from(frame.origin) + Vec2::new(-0.2, 0.2);
        picture.disc(Style::fill("twin", Ink::Success), at, radius);
        for side in [-0.27, 0.27] {
            let [from, to] = [-0.55, 0.55].map(|x| at + radius * Vec2::new(x, side));
            picture.segment(Style::stroke("equals", Ink::Panel, 0.24 * radius), from, to);
        }
    }
}
