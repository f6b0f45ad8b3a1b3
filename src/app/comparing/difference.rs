//! Going to where the two halves part, and marking the particles that decide differently.

use std::sync::Arc;

use bevy::{ecs::system::SystemParam, prelude::*};

use crate::{
    app::{
        canvas::{Half, Marker, Stage, Subjects},
        document::{Beside, BesideRole, Document},
        frame::{EachFrame, Part},
        jobs::{JobKind, Jobs},
        notice::News,
        playback::Go,
        queue::{Queue, Request},
        ui::Screen,
    },
    engine::Digest,
    figure::Ink,
    history::Timeline,
    study::diff::{Difference, Divergence, Side, diff},
};

#[derive(Event, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FindDifference {
    Decision,
    /// The first that the other half takes and this one never does.
    WhatIsMissing,
    /// The first step in which two programs do different things.
    Step,
}

/// A result, which holds for as long as the same two branches are side by side.
#[derive(Event, Clone)]
struct Parted {
    /// Of the branches, in the order of the result.
    branches: [Digest; 2],
    divergence: Arc<Divergence>,
    wanted: FindDifference,
}

#[derive(Resource, Default)]
struct LastResult(Option<Parted>);

/// Two branches with the same digest take the same steps.
fn digest(document: &Document, run: &Timeline) -> Digest {
    let setup = run.setup();
    Digest::of(&(
        document.scene_digest(),
        setup.algorithm.behaviour(),
        &setup.schedule,
        run.script(),
    ))
}

/// The digests of the main half and of the other.
fn on_show(document: &Document, beside: &Beside) -> Option<[Digest; 2]> {
    Some([
        digest(document, document.run()?),
        digest(beside.document.as_ref()?, beside.run()?),
    ])
}

impl Parted {
    /// The place of the main half in the result, if that is about the two on show.
    fn place_of_main(&self, document: &Document, beside: &Beside) -> Option<usize> {
        let [main, other] = on_show(document, beside)?;
        [[main, other], [other, main]]
            .iter()
            .position(|order| *order == self.branches)
    }

    fn difference(&self) -> Option<&Difference> {
        let Divergence {
            first,
            first_missing,
            parting,
            ..
        } = &*self.divergence;
        match self.wanted {
            FindDifference::Decision => first.as_ref().or(parting.as_ref()),
            FindDifference::WhatIsMissing => first_missing.as_ref().or(first.as_ref()),
            FindDifference::Step => parting.as_ref(),
        }
    }
}

/// What is known of the two halves.
#[derive(SystemParam)]
pub(crate) struct Comparison<'w> {
    last: Res<'w, LastResult>,
    document: Res<'w, Document>,
    pub(super) beside: Res<'w, Beside>,
}

impl Comparison<'_> {
    fn result(&self) -> Option<(&Parted, usize)> {
        let parted = self.last.0.as_ref()?;
        Some((parted, parted.place_of_main(&self.document, &self.beside)?))
    }

    pub(super) fn sentence(&self) -> Option<String> {
        let (parted, main) = self.result()?;
        let mut places = ["on the right", "on the left"];
        places.rotate_left(main ^ usize::from(self.beside.is_right));
        let extent = if parted.divergence.is_complete {
            ""
        } else {
            " as far as their step limits"
        };
        Some(match parted.difference() {
            None => format!(
                "Every particle decides the same in both runs{extent}. They differ in timing at most."
            ),
            Some(one) if parted.divergence.parting.as_ref() == Some(one) => {
                format!("Every earlier step is the same. {}", one.sentence(places))
            }
            Some(one) => one.sentence(places),
        })
    }

    pub(crate) fn has_result(&self) -> bool {
        self.result().is_some()
    }

    /// Whether the steps part before the decision that is told of.
    pub(super) fn has_earlier_step(&self) -> bool {
        self.result().is_some_and(|(parted, _)| {
            parted
                .divergence
                .parting
                .as_ref()
                .is_some_and(|step| Some(step) != parted.difference())
        })
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LastResult>()
        .add_observer(find)
        .add_observer(go_there)
        .add_systems(EachFrame, mark.in_set(Part::Marks));
}

fn find(request: On<FindDifference>, comparison: Comparison, mut jobs: Jobs, queue: Res<Queue>) {
    let (
        wanted,
        Comparison {
            document, beside, ..
        },
    ) = (*request, &comparison);
    if let Some((known, _)) = comparison
        .result()
        .filter(|_| wanted != FindDifference::WhatIsMissing)
    {
        return queue.follow(Parted {
            wanted,
            ..known.clone()
        });
    }
    let (Some(run), Some(other), Some(branches)) =
        (document.run(), beside.run(), on_show(document, beside))
    else {
        return;
    };
    match Side::both([run, other]) {
        Err(why) => queue.follow(News::warning(crate::words::sentence(&why))),
        Ok(sides) => jobs.start(JobKind::Diff, |progress| async move {
            let divergence = Arc::new(diff(&sides, &progress).await);
            Ok(Request::of(Parted {
                branches,
                divergence,
                wanted,
            }))
        }),
    }
}

fn go_there(
    parted: On<Parted>,
    mut last: ResMut<LastResult>,
    document: Res<Document>,
    mut beside: ResMut<Beside>,
    queue: Res<Queue>,
) {
    let Some(main) = parted.place_of_main(&document, &beside) else {
        return queue.follow(News::warning(
            "A run has changed while the two were being compared. Try again.",
        ));
    };
    last.0 = Some(parted.clone());
    if let Some(&Difference { at, steps, .. }) = parted.difference() {
        beside.role = if steps[0] == steps[1] {
            BesideRole::InStep
        } else {
            BesideRole::Frozen
        };
        if let Some(other) = beside.run_mut() {
            other.head_for(steps[1 - main]);
        }
        queue.follow(Go::Visit(steps[main], Some(at)));
    }
}

/// Rings those whose decisions have differed by the steps on show, alike in both halves.
fn mark(screen: Res<Screen>, stage: Res<Stage>, subjects: Subjects, comparison: Comparison) {
    let (Some(ui), Some((parted, main))) = (&screen.canvas, comparison.result()) else {
        return;
    };
    let mut halves = [Half::Main, Half::Beside];
    halves.rotate_left(main);
    let now = halves.map(|half| subjects.run(half).map_or(0, Timeline::step));
    let has_shown = |steps: &[Option<u64>; 2]| {
        (0..2).any(|side| steps[side].is_some_and(|step| step <= now[side]))
    };
    let differing = parted
        .divergence
        .differing
        .iter()
        .filter(|(_, steps)| has_shown(steps));
    let told = parted
        .difference()
        .filter(|one| one.steps == now)
        .map(|one| one.at);
    // The sentence is about one of them, which must stand out.
    let others: Vec<_> = differing
        .map(|(&name, _)| name)
        .filter(|&name| Some(name) != told)
        .collect();
    for half in halves {
        let Some((subject, _, look)) = subjects.of(half) else {
            continue;
        };
        for (names, weight) in [(&others[..], 0.8), (told.as_slice(), 2.0)] {
            let mut marker = Marker::new(stage.viewport(half), weight * look.weight);
            let cells = names
                .iter()
                .flat_map(|&name| subject.whereabouts(name).cells());
            marker.outline(Ink::Alarm, cells, 0.33);
            marker.paint(ui);
        }
    }
}
