//! What has just happened, in one plain sentence.

use crate::{
    history::Telling,
    observe::{EventKind, Execution, Log},
    words::{count, grouped},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Caption {
    /// The phase or round.
    pub(crate) stage: String,
    pub(crate) sentence: String,
    /// Where the paper describes it.
    pub(crate) procedure: &'static str,
    /// Says that the story is hurrying, and how much.
    pub(crate) hurry: Option<String>,
}

impl Caption {
    /// While steps fly past `hurried`, only the last event can be read.
    pub(crate) fn of(execution: &Execution, log: &Log, hurried: bool) -> Self {
        let (view, name) = (execution.view(), execution.setup().algorithm.stage_name);
        let (rear, front) = view.findings().stages();
        let activated = view.activated().filter(|_| !hurried).unwrap_or_default();
        let recent = if activated.is_empty() { log.until(execution.step()).last() } else { None };
        // Kinds are in order of weight.
        let here = log.at(execution.step());
        // Of several failures the first is the cause, and the one that `verify` names.
        let failure = here.iter().find(|event| event.kind == EventKind::FailedCheck);
        let event = failure.or(here.iter().max_by_key(|event| event.kind)).or(recent);
        let subject = event.map_or(activated.first().copied().filter(|_| activated.len() == 1), |event| event.particle);
        let stage = match subject {
            _ if execution.step() == 0 => "Start".into(),
            _ if execution.is_silent() => "Silence".into(),
            Some(particle) if !hurried => match view.findings().stage_of(particle) {
                // The timeline names the furthest particle's stage.
                own if own < front => format!("{} here, {} elsewhere", name(own), name(front).to_lowercase()),
                own => name(own),
            },
            _ if rear == front => name(rear),
            _ => format!("{} to {}", name(rear), name(front).to_lowercase()),
        };
        let activation = activated.first().and_then(|&particle| view.activation(particle));
        let (sentence, procedure) = match (event, activation) {
            (Some(event), _) => (event.text.clone(), event.kind.procedure()),
            (None, Some(activation)) => {
                let (cell, deed) = (view.place(activation.particle).head, activation.sentence);
                let sentence = match activated.len() {
                    1 => format!("{cell} {}.", deed.predicate),
                    many => format!("{} act at once; {cell}, for one, {}.", count(many, "particle"), deed.predicate),
                };
                (sentence, deed.procedure)
            }
            (None, None) if execution.step() == 0 => match execution.setup().scene.description.trim() {
                "" => ("Every particle is in the same state, and none has been activated.".into(), ""),
                description => (description.to_owned(), ""),
            },
            (None, None) if view.counters().moves > 0 => {
                (format!("The particles have made {}.", count(view.counters().moves, "move")), "")
            }
            (None, None) => (format!("The particles have sent {} messages.", grouped(view.counters().messages)), ""),
        };
        Self { procedure: if stage == procedure { "" } else { procedure }, stage, sentence, hurry: None }
    }

    pub(crate) fn told(execution: &Execution, telling: &Telling) -> Self {
        let (outline, beat) = (execution.setup().algorithm.outline, &telling.beat);
        let (stage, procedure) = match beat.procedure.and_then(|id| outline.get(id)) {
            Some((_, procedure)) if outline.0.len() == 1 => (procedure.title.into(), ""),
            Some((chapter, _)) => (format!("Phase {} of {}", chapter + 1, outline.0.len()), outline.0[chapter].title),
            None => (beat.topic.into(), ""),
        };
        // One digit, or the number would flicker.
        let unit = 10_f64.powf(telling.steps_a_second.max(1.0).log10().floor());
        let hurry = match telling.is_waiting {
            true => "Hurrying: still computing".into(),
            false => format!("Hurrying: {} steps/s", grouped(((telling.steps_a_second / unit).round() * unit) as u64)),
        };
        Self { stage, sentence: beat.text.clone(), procedure, hurry: telling.is_hurried().then_some(hurry) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Seed,
        history::{DEFAULT_BUDGET, Timeline},
        observe::{Algorithm, Setup},
        protocol::Flaw,
        scene::{Family, gallery},
    };

    #[test]
    fn the_first_of_several_failures_is_told() {
        let algorithm = Algorithm::named("common-direction", Some(Flaw::StaleDraws)).unwrap();
        let setup = Setup { scene: gallery::find("row-of-four").unwrap(), algorithm, ..Setup::default() };
        let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
        run.seek(u64::MAX);
        let [first, _, ..] = run.execution().failures() else { panic!("several checks fail") };
        assert!(Caption::of(run.execution(), run.log(), false).sentence.contains(first.check));
    }

    #[test]
    fn a_particle_that_is_behind_is_said_to_be() {
        let scene = Family::Porous.generate(300, Seed(0)).unwrap();
        let mut execution = Execution::new(Setup { scene, ..Setup::default() }).unwrap();
        execution.run_until(5000);
        assert_eq!(Caption::of(&execution, &Log::new(0), false).stage, "Grey election here, trees elsewhere");
    }
}
