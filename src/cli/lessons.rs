//! What `info` and `export` do with a lesson.

use serde_json::json;

use super::{Outcome, console};
use crate::{
    history::DEFAULT_BUDGET,
    lesson::{Lesson, Rehearsal},
    words::{count, grouped},
};

/// Plays every stop, and fails if one is not as it says.
pub(super) fn info(lesson: &Lesson, as_json: bool) -> Outcome {
    console::warn(lesson.missing_signs());
    let mut rehearsal = Rehearsal::new(DEFAULT_BUDGET);
    let stops: Vec<_> = lesson
        .stops
        .iter()
        .map(|stop| rehearsal.try_out(stop))
        .collect();
    let unreached = stops.iter().filter(|stop| !stop.faults.is_empty()).count();
    if as_json {
        let rows = (1..).zip(&stops).map(|(number, stop)| {
            json!({ "stop": number, "reached": stop.faults.is_empty(), "from": stop.from, "step": stop.to, "text": stop.text, "faults": stop.faults })
        });
        console::print_json(&json!({ "title": lesson.title, "stops": rows.collect::<Vec<_>>() }))?;
        return Ok(unreached == 0);
    }
    let names: Vec<_> = (1..=stops.len())
        .map(|number| format!("Stop {number}"))
        .collect();
    let rows = names.iter().zip(&stops).map(|(name, stop)| {
        let [from, to] = [stop.from, stop.to].map(grouped);
        let steps = if from == to {
            format!("step {to}")
        } else {
            format!("steps {from} to {to}")
        };
        (
            name.as_str(),
            if stop.faults.is_empty() {
                steps
            } else {
                format!("cannot be reached. {}", stop.faults.join(" "))
            },
        )
    });
    let heading = (
        "Lesson",
        format!("{} ({})", lesson.title, count(stops.len(), "stop")),
    );
    let summary = ("Unreached", grouped(unreached as u64));
    console::print_table(
        &[heading]
            .into_iter()
            .chain(rows)
            .chain([summary])
            .collect::<Vec<_>>(),
    )?;
    Ok(unreached == 0)
}
