//! What has just happened, in one plain sentence.

use crate::{
    grid::ParticleId,
    history::Telling,
    observe::{Event, EventKind, Execution, Log, Setup, view::View},
    protocol::Listing,
    scene::gallery,
    words::{count, grouped},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Caption {
    /// The phase or round.
    pub(crate) stage: String,
    pub(crate) sentence: String,
    /// Where the paper describes it.
    pub(crate) procedure: String,
    /// Says that the story is skipping ahead, and how fast.
    pub(crate) speed_note: Option<String>,
}

/// Of several failures the first is the cause, and the one that `verify` names.
fn weightiest<'a>(events: impl Iterator<Item = &'a Event> + Clone) -> Option<&'a Event> {
    events
        .clone()
        .find(|event| event.kind == EventKind::FAILED_CHECK)
        .or(events.max_by_key(|event| event.kind.weight))
}

impl Caption {
    /// While steps fly past, only the last event can be read.
    pub(crate) fn of(execution: &Execution, log: &Log, is_fast: bool) -> Self {
        let activated = execution
            .view()
            .activated()
            .filter(|_| !is_fast)
            .unwrap_or_default();
        let recent = if activated.is_empty() {
            log.until(execution.step()).last()
        } else {
            None
        };
        // A release takes no step, and so outdates what has been logged of its hold.
        let findings = execution.view().findings();
        let still_holds = |event: &&Event| match event.kind {
            EventKind::STALL => findings.is_stalled,
            EventKind::FAULT => findings.outside_model.is_some(),
            _ => true,
        };
        let event = weightiest(log.at(execution.step()).iter().filter(still_holds))
            .or(recent.filter(still_holds));
        let forced = execution.view().forced().map(|forced| forced.particle);
        let actor = forced.or(execution.view().foremost()).filter(|_| !is_fast);
        Self::telling_of(execution, event, actor, activated.len(), is_fast)
    }

    /// What one particle did in the last step, whatever the others did; `None` if it did not act.
    pub(crate) fn about(execution: &Execution, log: &Log, particle: ParticleId) -> Option<Self> {
        execution
            .view()
            .activated()
            .filter(|activated| activated.contains(&particle))?;
        let here = log.at(execution.step()).iter();
        let own = here
            .clone()
            .filter(|event| event.particle == Some(particle) && !event.kind.concerns_all());
        let mut caption = Self::telling_of(execution, weightiest(own), Some(particle), 1, false);
        // These two concern every particle.
        if let Some(event) = weightiest(here.filter(|event| event.kind.concerns_all())) {
            caption.sentence = format!("{} {}", caption.sentence, event.text);
        }
        Some(caption)
    }

    /// Tells of an event, or else of one of so many `actors`.
    fn telling_of(
        execution: &Execution,
        event: Option<&Event>,
        actor: Option<ParticleId>,
        actors: usize,
        is_fast: bool,
    ) -> Self {
        let view = execution.view();
        let name = |stage| execution.setup().algorithm.description.stage_name(stage);
        let (rear, front) = view.findings().stages();
        let subject = event.map_or(actor.filter(|_| actors == 1), |event| event.particle);
        let stage = match subject {
            _ if execution.step() == 0 => "Start".into(),
            _ if execution.setup().algorithm.description.is_by_hand => name(0),
            _ if execution.is_silent() => "Silence".into(),
            Some(particle) if !is_fast => match view.findings().stage_of(particle) {
                // The timeline names the furthest particle's stage.
                own if own < front => format!(
                    "{} here, {} elsewhere",
                    name(own),
                    name(front).to_lowercase()
                ),
                own => name(own),
            },
            _ if rear == front => name(rear),
            _ => format!("{} to {}", name(rear), name(front).to_lowercase()),
        };
        let activation = actor.and_then(|particle| view.activation(particle));
        let (sentence, procedure) = match (event, activation) {
            (Some(event), _) => (event.text.clone(), event.kind.procedure.into()),
            (None, Some(activation)) => {
                let (cell, action) = (activation.cell, activation.sentence);
                let sentence = match actors {
                    1 => format!("{cell} {}.", action.predicate),
                    many => format!(
                        "{} act at once; {cell}, for one, {}.",
                        count(many, "particle"),
                        action.predicate
                    ),
                };
                (sentence, action.procedure)
            }
            (None, None) if execution.step() == 0 => (opening(execution.setup()), "".into()),
            (None, None) if view.counters().moves > 0 => (
                format!(
                    "The particles have made {}.",
                    count(view.counters().moves, "move")
                ),
                "".into(),
            ),
            (None, None) => (
                format!(
                    "The particles have sent {} messages.",
                    grouped(view.counters().messages)
                ),
                "".into(),
            ),
        };
        let sentence = match view
            .forced()
            .filter(|forced| Some(forced.particle) == actor)
        {
            Some(forced) => format!("{} {sentence}", forced.sentence(view)),
            None => sentence,
        };
        let stage = match view.findings().outside_model {
            Some(_) => format!("{stage}, outside the model"),
            None => stage,
        };
        Self {
            procedure: if stage == procedure {
                String::new()
            } else {
                procedure.into()
            },
            stage,
            sentence,
            speed_note: None,
        }
    }

    /// With a word on how far the activation unit has come.
    pub(crate) fn with_unit(mut self, view: &dyn View) -> Self {
        let awaited = view
            .network()
            .shape
            .particles()
            .filter(|&one| view.is_yet_to_act(one));
        let words = match view.has_ended_unit() {
            true => format!(
                "That ends activation unit {}: all who were enabled at its start have had a turn.",
                grouped(view.counters().activation_units)
            ),
            false => format!(
                "This activation unit still waits for {}.",
                count(awaited.count(), "particle")
            ),
        };
        self.sentence = format!("{} {words}", self.sentence);
        self
    }

    pub(crate) fn told(execution: &Execution, telling: &Telling) -> Self {
        let (outline, remark) = (
            &execution.setup().algorithm.description.outline,
            &telling.remark,
        );
        let (stage, procedure) = match remark.procedure.and_then(|id| outline.get(id)) {
            Some(procedure) if outline.chapters.len() == 1 => {
                (procedure.title.clone(), String::new())
            }
            Some(&Listing { chapter, .. }) => (
                format!("Phase {} of {}", chapter + 1, outline.chapters.len()),
                outline.chapters[chapter].title.clone(),
            ),
            None => (remark.topic.into(), String::new()),
        };
        // One digit, or the number would flicker.
        let unit = 10_f64.powf(telling.steps_a_second.max(1.0).log10().floor());
        let speed_note = match telling.is_waiting {
            true => "Hurrying: still computing".into(),
            false => format!(
                "Hurrying: {} steps/s",
                grouped(((telling.steps_a_second / unit).round() * unit) as u64)
            ),
        };
        Self {
            stage,
            sentence: remark.text.clone(),
            procedure,
            speed_note: telling.is_fast().then_some(speed_note),
        }
    }
}

/// What is said before the first step.
fn opening(
    Setup {
        scene, algorithm, ..
    }: &Setup,
) -> String {
    let own_words = scene.description.trim();
    if algorithm.description.is_by_hand {
        "Nobody acts unless told to. Drag a particle, and the moves that it can make are marked."
            .into()
    } else if algorithm.description.file.is_some()
        && (own_words.is_empty() || gallery::described_as(own_words).is_some())
    {
        // A built-in scene's words tell what a built-in protocol does there, and a file's first
        // states may differ.
        "No particle has been activated yet.".into()
    } else if own_words.is_empty() {
        "Every particle is in the same state, and none has been activated.".into()
    } else {
        own_words.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Seed,
        catalogue::common_direction::events,
        engine::{Schedule, SchedulerKind},
        history::{DEFAULT_BUDGET, Timeline},
        observe::{Algorithm, Setup, view::Activation},
        protocol::Flaw,
        scene::{Family, gallery},
    };

    #[test]
    fn the_first_of_several_failures_is_told() {
        let algorithm = Algorithm::named("common-direction", Some(Flaw::StaleDraws)).unwrap();
        let setup = Setup {
            scene: gallery::find("row-of-four").unwrap(),
            algorithm,
            ..Setup::default()
        };
        let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
        run.seek(u64::MAX);
        let [first, _, ..] = run.execution().failures() else {
            panic!("several checks fail")
        };
        assert!(
            Caption::of(run.execution(), run.log(), false)
                .sentence
                .contains(first.check)
        );
    }

    #[test]
    fn a_particle_that_is_behind_is_said_to_be() {
        let scene = Family::Porous.generate(300, Seed(0)).unwrap();
        let mut execution = Execution::new(Setup {
            scene,
            ..Setup::default()
        })
        .unwrap();
        execution.run_until(5000);
        assert_eq!(
            Caption::of(&execution, &Log::new(0), false).stage,
            "Grey election here, trees elsewhere"
        );
    }

    #[test]
    fn a_caption_about_one_particle_passes_over_the_events_of_others() {
        let schedule =
            crate::engine::Schedule::new(crate::engine::SchedulerKind::Synchronous, Seed(0));
        let setup = Setup {
            scene: gallery::find("figure-1").unwrap(),
            schedule,
            ..Setup::default()
        };
        let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
        run.seek(u64::MAX);
        let event = run
            .log()
            .events
            .iter()
            .find(|event| event.kind == events::GREY_LEADER)
            .unwrap()
            .clone();
        run.seek(event.step);
        let about = |particle| {
            Caption::about(run.execution(), run.log(), particle).map(|caption| caption.sentence)
        };
        assert!(run.view().activations().count() > 1);
        for particle in run.view().network().shape.particles() {
            let own = run
                .view()
                .activation(particle)
                .map(|own| format!("{} {}.", own.cell, own.sentence.predicate));
            assert_eq!(
                about(particle),
                if event.particle == Some(particle) {
                    Some(event.text.clone())
                } else {
                    own
                }
            );
        }
    }

    fn at_step(scene: &str, protocol: &str, scheduler: SchedulerKind, step: u64) -> Timeline {
        let (scene, algorithm) = (
            gallery::find(scene).unwrap(),
            Algorithm::named(protocol, None).unwrap(),
        );
        let setup = Setup {
            scene,
            algorithm,
            schedule: Schedule::new(scheduler, Seed(0)),
        };
        let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
        run.seek(step);
        run
    }

    fn sentence(run: &Timeline) -> String {
        Caption::of(run.execution(), run.log(), false).sentence
    }

    #[test]
    fn a_leader_that_steps_down_is_the_news_of_its_step() {
        let mut run = at_step("figure-1", "common-direction", SchedulerKind::Random, 3521);
        assert_eq!(run.view().leaders().len(), 2);
        run.seek(3522);
        assert_eq!(
            (run.view().leaders().len(), run.log().at(3522).len()),
            (1, 1)
        );
        assert!(
            sentence(&run).starts_with("(14, 6) steps down"),
            "{}",
            sentence(&run)
        );
    }

    #[test]
    fn a_particle_that_leads_from_its_first_step_is_said_to() {
        let run = at_step("pair", "common-direction", SchedulerKind::Random, 1);
        assert!(
            run.log().at(1).len() > 1 && sentence(&run).ends_with("and so its leader."),
            "{}",
            sentence(&run)
        );
    }

    #[test]
    fn a_pusher_is_named_by_the_cell_that_it_pushes_from() {
        let mut run = at_step("huddle", "form-line", SchedulerKind::Random, 564);
        assert_eq!(run.view().handovers().len(), 1);
        let (told, pusher) = (sentence(&run), run.view().activated().unwrap()[0]);
        run.seek(563);
        assert!(
            told.starts_with(&format!("{} pushes", run.view().place(pusher).head)),
            "{told}"
        );
    }

    #[test]
    fn of_several_that_act_at_once_one_that_moves_is_told_of_before_one_that_does_not() {
        let (mut run, mut mixed) = (
            at_step("thread", "compression", SchedulerKind::Synchronous, 0),
            0,
        );
        for step in 1..40 {
            run.seek(step);
            let movers: Vec<_> = run
                .view()
                .activations()
                .filter(|one| !one.moved.is_empty())
                .collect();
            if !movers.is_empty() && run.log().at(step).is_empty() {
                let is_told = |one: &Activation| {
                    format!("{}, for one, {}.", one.cell, one.sentence.predicate)
                };
                assert!(
                    movers
                        .iter()
                        .any(|one| sentence(&run).ends_with(&is_told(one))),
                    "{}",
                    sentence(&run)
                );
                mixed += usize::from(run.view().activations().next().unwrap().moved.is_empty());
            }
        }
        assert!(mixed > 0);
    }
}
