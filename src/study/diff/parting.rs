//! The first step in which two protocols do different things under one schedule. Decisions come
//! later, when the changed order of steps has blurred the cause.

use super::{Difference, Side};
use crate::{
    observe::{Execution, Limit, view::Activation},
    study::Progress,
    words::{count, underline_labels},
};

/// Every step is traced, which is slow.
const MOST_ACTIVATIONS: u64 = 2_000_000;

pub(super) async fn first_parting(sides: &[Side; 2], progress: &Progress) -> Option<Difference> {
    let [one, other] = sides.each_ref().map(|side| side.start.setup());
    let has_one_schedule = one.schedule == other.schedule && sides[0].script == sides[1].script;
    if !has_one_schedule
        || one.scene.particles != other.scene.particles
        || one.algorithm.behaviour() == other.algorithm.behaviour()
    {
        return None;
    }
    let is_same_language = one.algorithm.vocabulary() == other.algorithm.vocabulary();
    let mut runs = sides.each_ref().map(|side| side.start.clone());
    let limit = Limit {
        activations: MOST_ACTIVATIONS,
        ..Limit::step(sides[0].horizon)
    };
    while runs.iter().all(|run| !limit.stops(run.view())) && progress.goes_on().await {
        let step = runs[0].step() + 1;
        for run in &mut runs {
            sides[0].script.advance(run, Limit::step(step), &[], None);
        }
        for (one, other) in runs[0]
            .view()
            .activations()
            .zip(runs[1].view().activations())
        {
            if one.particle != other.particle {
                return None;
            }
            let [first, second] = [(&runs[0], &one), (&runs[1], &other)]
                .map(|(run, activation)| deeds(run, activation, is_same_language));
            if let Some(deeds) = first
                .into_iter()
                .zip(second)
                .find(|(one, other)| one != other)
            {
                let at = runs[0].view().network().shape.cell(one.particle);
                return Some(Difference {
                    at,
                    steps: [step; 2],
                    deeds: deeds.into(),
                });
            }
        }
    }
    None
}

/// What an activation has done, aspect by aspect. Fields and messages can be compared only if both
/// protocols have the same words for them.
fn deeds(run: &Execution, activation: &Activation, is_same_language: bool) -> Vec<String> {
    let (view, particle) = (run.view(), activation.particle);
    let head = |one| view.place(one).head;
    let mut deeds = Vec::new();
    if is_same_language {
        let value = |(field, name): (_, &crate::observe::FieldName)| {
            let value = view.field(particle, field).unwrap_or("nothing".into());
            format!(
                "leaves “{}” as {}",
                name.name,
                underline_labels(&value.replace('\n', ", "))
            )
        };
        deeds.extend(run.setup().algorithm.description.fields().map(value));
    }
    deeds.push(format!(
        "is left in the role “{}”",
        view.role_word(particle)
    ));
    deeds.push(
        view.parent(particle)
            .map_or("has no parent".into(), |port| {
                format!("has its parent at port {port}")
            }),
    );
    if is_same_language {
        let sent = activation.sent.iter();
        deeds.extend(
            sent.map(|(to, _, text)| {
                format!("sends “{}” to {}", underline_labels(text), head(*to))
            }),
        );
    } else {
        let mut receivers: Vec<_> = activation.sent.iter().map(|(to, ..)| *to).collect();
        receivers.sort_unstable();
        let to_each = receivers.chunk_by(|one, other| one == other);
        deeds.extend(to_each.map(|same| {
            format!(
                "sends {} to {}",
                count(same.len(), "message"),
                head(same[0])
            )
        }));
    }
    deeds.push("sends no such message".into());
    deeds
}
